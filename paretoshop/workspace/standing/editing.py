"""One change to the standing data: a row is added, changed, removed or put back."""

from contextlib import suppress
from datetime import datetime

from jssp_instances.errors import InputError, quoted_names, shown
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.time_conversion import read_time
from paretoshop.report.time_wording import day_text, moment_text
from paretoshop.workspace.form import CounterOfferError, Form
from paretoshop.workspace.standing.building import edited_shop
from paretoshop.workspace.standing.modes import durations_in
from paretoshop.workspace.standing.rows import read_row, refuse_unknown_families
from paretoshop.workspace.standing.tables import (
    LAYOUTS,
    Tables,
    edited_tables,
    key_of,
    names_in,
    tables_of,
)
from paretoshop.workspace.state import Edits, Row, State


def with_edit(state: State, shop: Shop, form: Form) -> State:
    """Apply the form to one `table` of a shop as it was read.

    Its `row` replaces the one with the `key`; either may be missing. With `reset`, that one is as
    the files have it again.
    """
    table, given = form.choice("table", LAYOUTS), tables_of(shop)
    before = edited_tables(given, state.edits)
    edits = {name: dict(state.edits.get(name, {})) for name in LAYOUTS}
    if form.flag("reset"):
        key = form.choice("key", edits[table])
        edited = edits[table].pop(key)
        verb, row = "Put back", given[table].get(key) or edited or {}
    elif form.has("row"):
        verb = "Changed" if form.has("key") else "Added"
        row = read_row(table, form.form("row"), shop, before)
        _put(edits, table, row, given, before, form)
        if table == "changeovers" and not form.flag("confirmed"):
            refuse_unknown_families(row, shop)
    else:
        key = form.choice("key", before[table])
        verb, row = "Removed", before[table][key]
        _remove(edits, table, key, given)
    edits = {name: rows for name, rows in edits.items() if rows}
    _refuse_impossible(shop, state.edits, edits, is_mending=not form.has("row"))
    if not form.flag("confirmed"):
        _refuse_unstaffed(before, edited_tables(given, edits))
    return state.unplanned(f"{verb} {row_text(table, row, shop)}", edits=edits)


def row_text(table: str, row: Row, shop: Shop) -> str:
    """Name a row: "downtime of Mill from Wed 17 Mar, 10:00"."""
    noun = LAYOUTS[table].noun
    if "name" in row:
        return f"{noun} {shown(row['name'])}"
    if table == "skills":
        return f"{shown(row['person'])}'s skill on {shown(row['machine'])}"
    if table == "changeovers":
        return f"{noun} to {shown(row['to'])}"
    owners = " and ".join(shown(row[key]) for key in ("machine", "person", "order") if row.get(key))
    words = [noun, owners and f"of {owners}"]
    if "from" in row:
        words.append(f"from {_time_text(row['from'], shop)}")
    return " ".join(filter(None, words))


def _time_text(field: str, shop: Shop) -> str:
    if shop.calendar is None or not isinstance(moment := read_time(shop, field), datetime):
        return field
    return moment_text(moment, shop) if moment.hour or moment.minute else day_text(moment, shop)


def _put(edits: Edits, table: str, row: Row, given: Tables, before: Tables, form: Form) -> None:
    old = form.choice("key", before[table]) if form.has("key") else None
    if (key := key_of(table, row)) != old and key in before[table]:
        raise InputError(f"there is such {_with_article(LAYOUTS[table].noun)} already")
    if old is not None and old != key:
        if "name" in row:
            raise InputError("a name cannot be changed; add another, and remove this one")
        _remove(edits, table, old, given)
    if row.get("like") and old is None:
        _copy(edits, table, row, before)
    edits[table][key] = row
    if {field: value for field, value in row.items() if field != "like"} == given[table].get(key):
        del edits[table][key]


def _with_article(noun: str) -> str:
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"


def _remove(edits: Edits, table: str, key: str, given: Tables) -> None:
    if key in given[table]:
        edits[table][key] = None
    else:
        del edits[table][key]


def _copy(edits: Edits, table: str, row: Row, tables: Tables) -> None:
    """Give a new machine or person the hours, skills and changeovers of the one that it is like."""
    model = tables[table][key_of(table, {"name": row["like"]})]
    row["hours"] = row["hours"] or model["hours"]
    if table == "machines":
        row["unlimited"] |= model["unlimited"]
    field = "machine" if table == "machines" else "person"
    for other in ("skills", "changeovers"):
        for each in tables[other].values():
            if each.get(field) == row["like"]:
                copy = each | {field: row["name"]}
                edits[other][key_of(other, copy)] = copy


def _refuse_impossible(shop: Shop, old: Edits, new: Edits, *, is_mending: bool) -> None:
    """A later export may clash with several edits, which can only be taken back one by one."""
    try:
        edited_shop(shop, new)
    except InputError as error:
        with suppress(InputError):
            edited_shop(shop, old)
            is_mending = False
        if not is_mending:
            raise error from None


def _refuse_unstaffed(before: Tables, after: Tables) -> None:
    staffed, still = ({row["machine"] for row in t["skills"].values()} for t in (before, after))
    if lost := [name for name in names_in(after, "machines") if name in staffed - still]:
        cause = f"nobody else can run {quoted_names(lost)}, so it would run without anybody"
        raise CounterOfferError(cause, "Let it run without anybody", confirmed=True)


def carried_over(edits: Edits, earlier: Shop, export: Shop) -> Edits:
    """Return the edits for the next export.

    An order that was added is left to the export once that has it. The others keep their machines,
    which an export lacks as soon as none of its own orders needs them.
    """
    names = {job.name for job in export.jobs}
    orders = {
        k: row for k, row in edits.get("orders", {}).items() if row and row["name"] not in names
    }
    needed = {
        name for row in orders.values() for op in row["operations"] for name in durations_in(op)
    }
    lost = needed & set(earlier.machines) - set(export.machines)
    kept: Edits = {name: dict(rows) for name, rows in edits.items()} | {"orders": dict(orders)}
    for table, rows in tables_of(earlier).items():
        for key, row in rows.items():
            if row.get("name" if table == "machines" else "machine") in lost:
                kept.setdefault(table, {}).setdefault(key, row)
    return {name: rows for name, rows in kept.items() if rows}
