"""Units that stand apart from their numbers' headings: in a second header row, or in a column."""

import re

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.cells.grid import Row
from jssp_instances.formats.tables.cells.shapes import is_amount, is_date, unit_of
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.vocabulary import measure_of, search, unit_measure
from jssp_instances.formats.tables.reading.measures import Measure
from jssp_instances.formats.tables.reading.table import Column, InputTable
from jssp_instances.formats.tables.reading.terms import PEOPLE, RUN_TIMES, SIDE_TIMES


def guess_measure(column: Column) -> Measure:
    """Return what a column's numbers mean. A statement such as "per lot" leaves the unit open."""
    heading, stated = column.bare, column.stated.unit if column.stated else None
    if stated and (stated.unit or column.table.stated.complete or not stated.has_basis):
        return stated
    if column.role == "cost-rate":
        units = ("hours" if re.search("hour|stunden", w) else unit_of(w) for w in words(heading))
        return Measure(next(filter(None, units), "hours" if column.table.kind in PEOPLE else None))
    guessed = measure_of(heading)
    return stated._replace(unit=guessed.unit) if stated else guessed


def join_units_row(table: InputTable) -> None:
    """Join a second header row that only gives units, such as "(min)", to the first."""
    if not table.rows or table.kind in ("", *PEOPLE, "shifts", "tools"):
        return
    if any(map(is_date, table.rows[0].cells.values())):  # as beside "May Day"
        return
    row, header = table.rows[0], table.header.row
    texts = {at: str(cell)[:200].strip("()[] ") for at, cell in row.cells.items()}
    units = {at: text for at, text in texts.items() if measure_of(text).unit}
    named = [at for role in ("job", "machine") for at in table.header.matches.get(role, ())]
    if units and texts.keys().isdisjoint(named) and not any(map(is_amount, row.cells.values())):
        cells = {at: f"{c} ({units[at]})" if at in units else c for at, c in header.cells.items()}
        table.header = table.header._replace(row=Row(row.number, cells, header.width))
        table.rows = table.rows[1:]


def find_unit_columns(table: InputTable) -> None:
    """Give the columns of times the columns that hold their units.

    A column of units is for the time that it names or follows. A single one is for all.
    """
    times = [table.roles[role] for role in (*RUN_TIMES, *SIDE_TIMES) if role in table.roles]
    for computed in table.formulas:
        _takes_stated_units(computed)
    times = [time for time in times if not _takes_stated_units(time)]
    owned = {column.units for column in (*table.columns, *table.formulas)}
    units = [c for c in table.columns if times and c not in owned and _holds_units(c)]
    for column in units:
        table.give(column, None)
        column.role, column.used = "unit", True
        named = {*words(column.heading)} - {"time", "unit", "of", "per"}
        owners = [time for time in times if named & {*words(time.heading)}]
        if not owners and len(units) > 1:
            beside = [t for t in times if abs(t.index - column.index) == 1 and not t.units]
            owners = sorted(beside, key=lambda time: time.index)[:1]
        for time in owners or [time for time in times if not (time.units or time.measure.unit)]:
            time.units = column


def _takes_stated_units(time: Column) -> bool:
    """Give a time the column of units that is stated for it. Tell whether that is settled."""
    stated, table = time.stated, time.table
    if stated and stated.unit_column and (units := table.column(stated.unit_column)):
        table.give(units, None)
        time.units, units.role, units.used = units, "unit", True
    elif stated and stated.unit_column and not (table.system or table.stated.complete):
        raise InputError(f"{stated.origin()}: there is no column {quoted(stated.unit_column)}")
    return time.units is not None or bool(stated and stated.unit and stated.unit.unit)


def _holds_units(column: Column) -> bool:
    """Tell whether a column holds units of time.

    A column headed "Unit" may also count pieces, and its "m" be metres.
    """
    if column.role not in (None, "quantity") or column.stated:
        return column.role == "unit"
    stated = [str(cell).lower() for cell in column.cells[:100] if unit_measure(cell)]
    is_pure = len(stated) == len(column.cells) > 0
    if search("measures", "unit_column", column.heading):
        return any(len(text) > 1 for text in stated) or (is_pure and stated != ["m"])
    return is_pure and any(len(text) > 2 for text in stated)
