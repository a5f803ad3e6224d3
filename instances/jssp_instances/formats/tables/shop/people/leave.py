"""The rows of downtime that are about one person."""

from collections import defaultdict
from itertools import filterfalse

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.cells.lists import names_in
from jssp_instances.formats.tables.cells.shapes import is_date
from jssp_instances.formats.tables.reading.answers import about_table
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.stated import StatedColumn
from jssp_instances.formats.tables.reading.table import Column, Field, Line, name_of
from jssp_instances.formats.tables.reading.terms import DESCRIBES, OFF, PEOPLE
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.machines.downtime import is_overtime, periods
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.people.roster import Roster


def add_leave(
    tables: ReadTables, builder: ShopBuilder, roster: Roster | None, machines: Machines
) -> list[Line]:
    """Add the absences, and return the other downtime. Without a `roster`, nobody is needed."""
    values, stops = tables.values, []
    away = [(x, x.fields["person"]) for x in tables.lines(*PEOPLE) if _has_leave(x)]
    for column in (c for table in tables.of_kind("downtime") for c in table.having("overtime")):
        column.used = True
    for line in filterfalse(is_overtime, tables.lines("downtime")):
        if given := _person(line, roster, machines):
            away.append((line, given))
        else:
            stops.append(line)
    absences = _absences(away, roster, values)
    stretches = periods([line for line, _ in absences], values)
    for (line, people), (begin, end) in zip(absences, stretches, strict=True):
        with values.findings.collecting_faults(line):
            for person in people:
                builder.add_downtime(begin, end, worker=person)
    _ask_about_lengths([line for line, _ in absences], values)
    _ask_about_stops(stops, values.findings)
    return stops


def _has_leave(line: Line) -> bool:
    return "person" in line.fields and not line.fields.keys().isdisjoint(("from", "to"))


def _person(line: Line, roster: Roster | None, machines: Machines) -> Field | None:
    """Return the cell that names who is away. A column such as Resource may name either kind."""
    given = line.fields.get("machine")
    if given is None:
        return line.fields.get("person")
    name = name_of(given)
    return given if roster and roster.find(name) and machines.find(name) is None else None


def _absences(
    away: list[tuple[Line, Field]], roster: Roster | None, values: Values
) -> list[tuple[Line, list[str]]]:
    """Return the rows that take workers away, each with those. Ask about the others."""
    unused: dict[Column, dict[str, None]] = defaultdict(dict)
    absences = []
    for line, given in away:
        surname = values.findings.text(line.fields.get("surname"))
        named = _people(f"{values.findings.text(given)} {surname}".strip(), roster)
        if not values.measures.calendar and any(is_date(f.cell) for f in line.fields.values()):
            named = dict.fromkeys(named)
        unused[given.column] |= dict.fromkeys(name for name in named if not named[name])
        if people := [who for who in named.values() if who and roster and roster.hours(who) != OFF]:
            absences.append((line, people))
        else:
            line.table.left_out.add(line.row.number)
    for column in (column for column in unused if unused[column]):
        _ask_about_unused(column, list(unused[column]), roster, values.findings)
    return absences


def _people(text: str, roster: Roster | None) -> dict[str, str | None]:
    """Return each name in a cell, with the worker whom it means."""
    if roster is None:
        return {text: None}
    is_list = not roster.find(text) and any(map(roster.find, names_in(text)))
    return {name: roster.find(name) for name in (names_in(text) if is_list else [text])}


def _ask_about_unused(
    column: Column, names: list[str], roster: Roster | None, findings: Findings
) -> None:
    opening = f"The column {column.title} gives the leave of {quoted_names(names, 20)}"
    if roster is None:
        text = f"{opening}, but no table says who runs the machines."
        stated = {"kind": "downtime", "columns": {column.key: StatedColumn(DESCRIBES)}}
        holidays = about_table("holidays", "the whole shop stops", column.table, **stated)
        findings.ask("unplanned", column, text, "the machines work on", holidays)
    elif any(map(roster.find, names)):
        text = f"{opening}, but the shop has no dates (--start)."
        findings.ask("leave", column, text, "they are there")
    else:
        text = f"{opening}, but the shop has no such worker."
        findings.ask("unmatched", column, text, "those rows are not used", names=names)


def _ask_about_lengths(absences: list[Line], values: Values) -> None:
    """Days of leave are mostly counted without the weekend, but those of downtime are not."""
    for fields in (line.fields for line in absences if "to" not in line.fields):
        given = fields.get("length")
        if given and values.measure(given).unit == "days" and name_of(given) != "1":
            text = f"The column {given.column.title} may count only working days."
            values.findings.ask("leave", given, text, "weekends count too")


def _ask_about_stops(stops: list[Line], findings: Findings) -> None:
    """Ask about rows that name both a machine and a person, or neither in a list of people."""
    for line in stops:
        column = line.table.roles.get("person")
        if given := line.fields.get("person"):
            given.column.used = True
            text = f"{line.place} names both a machine and a person."
            findings.ask("leave", given, text, "only the machine stops")
        elif column and "machine" not in line.table.roles and column.index not in line.row.cells:
            text = f"{line.place} names nobody, so the whole shop stops."
            findings.ask("leave", column.at(line.row), text, "it is a holiday")
