"""A shop's standing data as tables of text, which the page's forms edit row by row.

An edit is kept by its row's key, and not in the shop, so that it holds for the next export too.
"""

import json
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.model.machines import Machine
from jssp_instances.model.shop import Shop
from jssp_instances.times.calendar import usual_week_of
from jssp_instances.times.numbers import lossless
from paretoshop.workspace.state import Edits, Row
from paretoshop.workspace.times import finish_field, length_field, moment_field, time_field

#: By table and key.
Tables = dict[str, dict[str, Row]]


class Layout(NamedTuple):
    """What one of a table's rows is called, the fields that tell it from others, and the rest."""

    noun: str
    keys: tuple[str, ...]
    values: tuple[str, ...] = ()


LAYOUTS = {
    "hours": Layout("the usual hours", (), ("hours",)),
    "machines": Layout("machine", ("name",), ("hours", "like")),
    "people": Layout("person", ("name",), ("hours", "like")),
    "skills": Layout("skill", ("person", "machine")),
    "changeovers": Layout("changeover", ("machine", "from", "to"), ("time",)),
    "holidays": Layout("holiday", ("from", "to")),
    "downtime": Layout("downtime", ("machine", "from", "to")),
    "absences": Layout("absence", ("person", "from", "to")),
    "overtime": Layout("overtime", ("machine", "person", "from", "to")),
    "deadlines": Layout("promised date", ("order",), ("by",)),
    "orders": Layout("order", ("name",), ("due", "weight")),
}


def key_of(table: str, row: Row) -> str:
    """Return what tells a row from the others of its table."""
    return json.dumps([row[field] for field in LAYOUTS[table].keys])


def tables_of(shop: Shop) -> Tables:
    """Return what a shop's files say. Its orders are in no table, but those that are added."""
    tables: Tables = {name: {} for name in LAYOUTS}
    for rows in (_hours, _machines, _people, _changeovers, _stops, _dated_rows, _deadlines):
        for table, row in rows(shop):
            tables[table][key_of(table, row)] = row
    return tables


def edited_tables(given: Tables, edits: Edits) -> Tables:
    """Apply the edits. A row that names a machine or person whom the shop lacks is left out."""
    tables: Tables = {
        name: {key: row for key, row in (given[name] | edits.get(name, {})).items() if row}
        for name in LAYOUTS
    }
    machines, people = ({"", *names_in(tables, each)} for each in ("machines", "people"))
    return {
        name: {
            key: row
            for key, row in rows.items()
            if row.get("machine", "") in machines and row.get("person", "") in people
        }
        for name, rows in tables.items()
    }


def unstaffed(before: Tables, after: Tables) -> list[str]:
    """List the machines that have lost all their people, and so would run without anybody."""
    staffed, still = ({row["machine"] for row in t["skills"].values()} for t in (before, after))
    return [name for name in names_in(after, "machines") if name in staffed - still]


def names_in(tables: Tables, table: str) -> list[str]:
    """List the machines, the people or the added orders."""
    return [row["name"] for row in tables[table].values()]


def _hours(shop: Shop) -> Iterator[tuple[str, Row]]:
    if calendar := shop.calendar:
        yield "hours", {"hours": str(usual_week_of(calendar))}


def _machines(shop: Shop) -> Iterator[tuple[str, Row]]:
    special, rates = dict(shop.plant.machines), dict(shop.rates)
    for index, name in enumerate(shop.machines):
        hours, _, unlimited = special.get(index, Machine())
        row = {
            "name": name,
            "hours": str(hours or ""),
            "rate": lossless(rates.get(index, Fraction(0))),
        }
        yield "machines", row | {"unlimited": unlimited}


def _people(shop: Shop) -> Iterator[tuple[str, Row]]:
    for name, hours, rate in shop.resources.workers:
        yield "people", {"name": name, "hours": str(hours or ""), "rate": lossless(rate)}
    for machine, workers in shop.resources.skills:
        for name in shop.resources.names(workers):
            yield "skills", {"person": name, "machine": shop.machines[machine]}


def _changeovers(shop: Shop) -> Iterator[tuple[str, Row]]:
    for machine, source, target, time in shop.plant.changeovers:
        name = "" if machine is None else shop.machines[machine]
        row = {"machine": name, "from": source or "", "to": target}
        yield "changeovers", row | {"time": length_field(time, shop)}


def _stops(shop: Shop) -> Iterator[tuple[str, Row]]:
    """Yield downtime and absences, but not those whose own dates `_dated_rows` has."""
    calendar = shop.calendar
    dated = {
        (row.machine, row.worker, max(calendar.time(row.begin), 0), calendar.time(row.end))
        for row in shop.stops_after_hours
        if calendar
    }

    def span(begin: Fraction, end: Fraction) -> Row:
        return {"from": time_field(begin, shop, end=False), "to": time_field(end, shop, end=True)}

    for machine, begin, end in shop.plant.downtime:
        name = "" if machine is None else shop.machines[machine]
        if (name, None, begin, end) not in dated:
            yield "downtime", {"machine": name} | span(begin, end)
    for worker, begin, end in shop.resources.absences:
        if (None, shop.workers[worker], begin, end) not in dated:
            yield "absences", {"person": shop.workers[worker]} | span(begin, end)


def _dated_rows(shop: Shop) -> Iterator[tuple[str, Row]]:
    for begin, end in shop.calendar.holidays if shop.calendar else ():
        yield "holidays", {"from": moment_field(begin), "to": moment_field(end)}
    for machine, worker, begin, end in shop.stops_after_hours:
        table, owner = ("downtime", "machine") if machine else ("absences", "person")
        yield (
            table,
            {owner: machine or worker, "from": moment_field(begin), "to": moment_field(end)},
        )
    for machine, worker, begin, end in shop.overtime:
        owners = {"machine": machine or "", "person": worker or ""}
        yield "overtime", owners | {"from": moment_field(begin), "to": moment_field(end)}


def _deadlines(shop: Shop) -> Iterator[tuple[str, Row]]:
    for job in shop.jobs:
        if job.finish_by is not None:
            yield "deadlines", {"order": job.name, "by": finish_field(job, shop)}
