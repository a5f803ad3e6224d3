"""One change to the standing data: a row is added, changed, removed or put back."""

from contextlib import suppress
from datetime import datetime

from jssp_instances.errors import InputError, quoted, quoted_names, shown
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.time_conversion import read_time
from paretoshop.report.time_wording import day_text, moment_text
from paretoshop.workspace.form import Form
from paretoshop.workspace.standing.building import edited_shop
from paretoshop.workspace.standing.rows import families, read_row
from paretoshop.workspace.standing.tables import (
    LAYOUTS,
    Tables,
    edited_tables,
    key_of,
    names_in,
    tables_of,
    unstaffed,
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
        _confirm(table, row, shop, before, form)
    else:
        key = form.choice("key", before[table])
        verb, row = "Removed", before[table][key]
        _remove(edits, table, key, given)
        if table == "orders":
            edits["deadlines"].pop(key, None)
    edits = {name: rows for name, rows in edits.items() if rows}
    _refuse_impossible(shop, state.edits, edits, is_mending=not form.has("row"))
    if lost := unstaffed(before, edited_tables(given, edits)):
        doubt = f"nobody else can run {quoted_names(lost)}, so it would run without anybody"
        form.confirm("needsNobody", doubt, "Let it run without anybody")
    return state.unplanned(f"{verb} {row_text(table, row, shop)}", edits=edits)


def with_usual_hours(edits: Edits, shop: Shop) -> Edits:
    """Let the machines and people whose own hours are just the usual ones follow those."""
    tables, own = edited_tables(tables_of(shop), edits), dict(edits)
    usual = [row["hours"] for row in tables["hours"].values()]
    for table in ("machines", "people"):
        for key, row in tables[table].items():
            if row["hours"] in usual:
                own[table] = own.get(table, {}) | {key: row | {"hours": ""}}
    return own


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
    if table in ("machines", "people"):
        row["rate"] = 0 if old is None else before[table][old]["rate"]
    if row.get("like") and old is None:
        _copy(edits, table, row, before)
    edits[table][key] = row
    stated = {field: value for field, value in row.items() if field != "like" or value}
    if stated == given[table].get(key):
        del edits[table][key]


def _with_article(noun: str) -> str:
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"


def _remove(edits: Edits, table: str, key: str, given: Tables) -> None:
    if key in given[table]:
        edits[table][key] = None
    else:
        del edits[table][key]


def _copy(edits: Edits, table: str, row: Row, tables: Tables) -> None:
    """Give a new machine or person the hours, rate, skills and changeovers of its model."""
    model = tables[table][key_of(table, {"name": row["like"]})]
    row["hours"], row["rate"] = row["hours"] or model["hours"], model["rate"]
    if table == "machines":
        row["unlimited"] |= model["unlimited"]
    field = "machine" if table == "machines" else "person"
    for other in ("skills", "changeovers"):
        for each in tables[other].values():
            if each.get(field) == row["like"]:
                copy = each | {field: row["name"], "carried": False}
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


def _confirm(table: str, row: Row, shop: Shop, before: Tables, form: Form) -> None:
    """Ask about a new row that is likely a slip."""
    if table == "changeovers":
        for name in {row["from"], row["to"]} - {"", *families(shop)}:
            doubt = f"no order has the family {quoted(name)}, so this changeover does not apply"
            form.confirm("anyFamily", doubt, "Save it anyway")
    if "name" not in row or form.has("key"):
        return
    others = names_in(before, table) + [job.name for job in shop.jobs if table == "orders"]
    for name in (name for name in others if name.casefold() == row["name"].casefold()):
        form.confirm("anyName", f"there is {quoted(name)} already", "Add it as another")
    if table == "machines" and row["name"] in shop.idle_machines:
        doubt = (
            f"your files have {quoted(row['name'])}, but as no order needs it, its hours and "
            "people were not read; enter those here"
        )
        form.confirm("isIdle", doubt, "Add it")
