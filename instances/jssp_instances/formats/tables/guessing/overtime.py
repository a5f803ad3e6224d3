"""Tells overtime from downtime, whose rows look the same."""

import re

from jssp_instances.errors import quoted
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import is_date
from jssp_instances.formats.tables.guessing.vocabulary import (
    names_overtime,
    names_stops,
    says,
    search,
)
from jssp_instances.formats.tables.reading.answers import about_table, ignoring_table
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of

_CLOCK = r"\d{1,2}(?:[:.]\d\d)? ?(?:[ap]m)?"
_HOURS = re.compile(rf"(?i){_CLOCK} ?(?:[-–]|to|bis) ?{_CLOCK}(?:[,;] ?.+)?")


def look_at_overtime(table: InputTable, findings: Findings) -> None:
    """Complete the roles of a table of overtime, and ask if some of its rows may be stops."""
    for column in table.columns:
        is_open = column.role in (None, "length") and not column.stated
        if is_open and "working-hours" not in table.roles and _holds_hours(column):
            table.give(column, "working-hours")
        elif column.is_free and _holds_weekdays(column):
            column.describes = True
    if stop := next(filter(_names_a_stop, _remarks(table)), None):
        text = f"Read all of {table.title} as overtime, though it says {quoted(stop)}."
        findings.ask("table-kind", table, text, "it is overtime", ignoring_table(table))


def find_overtime_among_stops(table: InputTable) -> None:
    """Find the column, such as Type, in which some rows of downtime say just "Overtime"."""
    for column in _spare(table):
        if "overtime" not in table.roles and any(says(cell, "overtime") for cell in column.cells):
            table.give(column, "overtime")


def mentions_overtime(table: InputTable) -> bool:
    """Tell whether a table of downtime speaks of overtime, other than to mark a row as such."""
    cells = (cell for column in table.having("overtime") for cell in column.cells)
    others = [text_of(cell) for cell in cells if not says(cell, "overtime")]
    titles = [text_of(cell) for row in table.remarks[:200] for cell in row.cells.values()]
    texts = (*_remarks(table), *others, *titles)
    return any(map(names_overtime, texts))


def ask_if_overtime(table: InputTable, why: str, findings: Findings) -> None:
    """Ask about a table that was taken for downtime."""
    findings.ask(
        "table-kind",
        table,
        f"Read {table.title} as times at which no work is done, but {why}.",
        "it is downtime",
        about_table("overtime", "it is overtime", table, kind="overtime"),
        ignoring_table(table),
    )


def _spare(table: InputTable) -> list[Column]:
    """Return the columns without a role. A saved reading knew only the last export's cells."""
    return [
        column
        for column in table.columns
        if column.is_free or (table.stated.complete and not (column.role or column.ignored))
    ]


def _remarks(table: InputTable) -> list[str]:
    return [text_of(cell) for column in _spare(table) for cell in column.cells[:200]]


def _names_a_stop(text: str) -> bool:
    """Tell "Holiday" from a reason such as "Catch up after the holiday"."""
    return says(text, "finished") or (names_stops(text[:200]) and len(text.split()) <= 2)


def _holds_hours(column: Column) -> bool:
    return any(_is_hours(cell) for cell in column.cells) and not any(map(is_date, column.cells))


def _is_hours(cell: Cell) -> bool:
    return isinstance(cell, str) and _HOURS.fullmatch(cell[:200]) is not None


def _holds_weekdays(column: Column) -> bool:
    return all(search("people", "weekday", text_of(cell)[:200]) for cell in column.cells)
