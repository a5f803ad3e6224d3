"""What tables say in place of --start, --unit, --working-hours and --lateness."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from jssp_instances.building.builder import checked_lateness
from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import InputError, located, quoted
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.grid import Cell, label
from jssp_instances.formats.tables.cells.shapes import unit_of
from jssp_instances.formats.tables.guessing.vocabulary import setting_name
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.rota import Rota
from jssp_instances.formats.tables.reading.shifts import shift_text
from jssp_instances.formats.tables.reading.table import InputTable, Line, name_of
from jssp_instances.formats.tables.reading.terms import OFF, PEOPLE
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.reading.written import WrittenValues
from jssp_instances.times.calendar import parse_unit
from jssp_instances.times.dates import parse_date
from jssp_instances.times.shifts import parse_working_hours


def with_settings(
    options: ReadOptions, tables: list[InputTable], findings: Findings
) -> ReadOptions:
    """Add the settings of tables that have a name and then a value in each row."""
    found: dict[str, Any] = {}
    for table in tables:
        for row in table.rows:
            (at, key) = next(iter(row.cells.items()))
            place = table.sheet.place(row.number)
            name, cell = setting_name(key), row.cells.get(at + 1)
            if cell is not None and name is None:
                text = f"{place}: the setting {quoted(key)} was not used."
                findings.ask("setting", table, text, "pass over it", names=[key])
            elif cell is not None and name and getattr(options, name) is None:
                with located(place):
                    found[name] = _setting(name, cell, options)
    if found:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in found)
        findings.note(RoutineNote(f"Used the settings in {tables[0].title} ({flags})."))
    return replace(options, **found)


def with_shop_hours(options: ReadOptions, lines: list[Line], findings: Findings) -> ReadOptions:
    """Add the shifts that name no machine, which are the whole shop's."""
    rows = [line.fields for line in lines if "machine" not in line.table.roles]
    if not rows:
        return options
    values = Values(WrittenValues([], [], ReadOptions()), ReadOptions(), findings)
    hours = "; ".join(filter(None, (shift_text(fields, None, values) for fields in rows)))
    findings.refuse_faults()
    if hours and options.working_hours:
        text = f"The shifts {quoted(hours)} were not used, as --working-hours is given."
        findings.ask("working-hours", lines[0].table, text, "the given hours apply")
    return replace(options, working_hours=options.working_hours or hours or None)


def with_usual_hours(options: ReadOptions, lines: list[Line], findings: Findings) -> ReadOptions:
    """Give a dated shop without hours those of most of its machines, if all have some."""
    hours = Counter(name_of(line.fields.get("working-hours")) for line in lines)
    if options.working_hours or not options.start or not hours or "" in hours:
        return options
    ((usual, _),) = hours.most_common(1)
    with suppress(InputError):
        parse_working_hours(usual)
        findings.note(f"The shop works as most machines do: {quoted(usual)} (--working-hours).")
        return replace(options, working_hours=usual)
    return options


def with_peoples_hours(
    options: ReadOptions, lines: dict[InputTable, list[Line]], findings: Findings
) -> ReadOptions:
    """Let a dated shop without hours work whenever one of its people or their shifts does."""
    if options.working_hours or not options.start:
        return options
    values = Values(WrittenValues([], [], ReadOptions()), ReadOptions(), findings)
    shifts, people = (
        [line for table in lines if table.kind in kinds for line in lines[table]]
        for kinds in (("shifts",), PEOPLE)
    )
    rota = Rota(shifts, None, values)
    texts = dict.fromkeys([*rota.shifts.values(), *map(rota.hours, people)])
    hours = "; ".join(text for text in texts if text not in ("", OFF))
    findings.refuse_faults()
    if hours:
        findings.note("The shop works whenever one of its people does (--working-hours).")
    return replace(options, working_hours=hours or None)


def _setting(name: str, cell: Cell, options: ReadOptions) -> object:
    if name == "start":
        return cell if isinstance(cell, date) else parse_date(label(cell), options.date_order)
    if name == "unit":
        return unit_of(label(cell)) or parse_unit(label(cell))
    if name == "lateness":
        return checked_lateness(label(cell).lower().removesuffix(" time"))
    parse_working_hours(label(cell))
    return label(cell)
