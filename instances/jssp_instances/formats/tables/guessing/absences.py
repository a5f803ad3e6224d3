"""Tells the shop's own stops from what only looks like them: leave, overtime and other tables."""

from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import is_amount, is_blank, is_date
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.overtime import (
    ask_if_overtime,
    find_overtime_among_stops,
    mentions_overtime,
)
from jssp_instances.formats.tables.guessing.people.names import is_about_workers, people_named
from jssp_instances.formats.tables.guessing.vocabulary import names_stops, search
from jssp_instances.formats.tables.reading.answers import about_column
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of


def look_at_downtime(table: InputTable, tables: list[InputTable], findings: Findings) -> None:
    """Find a column of people in a table of downtime, and ask unless it clearly holds stops."""
    find_overtime_among_stops(table)
    spare = [column for column in table.columns if not column.role and not column.ignored]
    remarks = [text_of(cell) for column in spare for cell in column.cells[:200]]
    is_named = is_named_as_stops(table) or search("doubts", "untelling", table.own_name[:40])
    if mentions_overtime(table) and (table.stated.complete or not table.stated.kind):
        ask_if_overtime(table, "it speaks of overtime", findings)
    elif not (is_named or table.stated.kind):
        ask_if_overtime(table, "it may hold others, such as overtime", findings)
    workers = Keys(people_named(tables))
    names = [c for c in spare if c.is_free and _may_name_people(c, workers)]
    if names and "person" not in table.roles:
        is_leave = any(search("unused", "leave", text) for text in remarks)
        _guess_person(max(names, key=lambda c: c.overlap(workers)), is_leave, workers, findings)
    if "surname" in table.roles and "person" not in table.roles:
        table.give(table.roles["surname"], "person")
    if column := table.roles.get("person"):
        column.values |= {cell: None for cell in column.cells if _is_holiday(cell, workers)}


def is_named_as_stops(table: InputTable) -> bool:
    """Tell whether a table's name, headings or remarks speak of downtime, holidays or leave."""
    remarks = (
        text_of(cell)
        for c in table.columns
        if c.role in (None, "overtime")
        for cell in c.cells[:200]
    )
    titles = (table.name, *table.keys.values(), *remarks)
    return any(map(names_stops, titles))


def _guess_person(names: Column, is_leave: bool, workers: Keys, findings: Findings) -> None:
    table = names.table
    is_leave = is_leave or search("people", "leave", table.name) is not None
    others = [cell for cell in names.cells if not _is_holiday(cell, workers)]
    if others and (is_leave or is_about_workers(names) or names.overlap(workers)):
        table.give(names, "person")
    elif others and "machine" not in table.roles:
        findings.doubt(
            "leave",
            names,
            f"The whole shop stops for {quoted_names(others)} in the column {names.title}, "
            "which may be people.",
            "they are holidays",
            about_column("people", "only they are away", names, role="person"),
        )


def _is_holiday(cell: Cell, workers: Keys) -> bool:
    """Tell "Boxing Day" from Sue Day."""
    return bool(search("unused", "holidays", str(cell))) and not workers.find(text_of(cell))


def _may_name_people(column: Column, workers: Keys) -> bool:
    """Beside a column of machines, a name must have a row to itself: else it may be a fitter's."""
    is_headed = words(column.heading) in (["name"], ["who"], ["wer"]) or is_about_workers(column)
    is_known = 2 * column.overlap(workers) > len(column.cells)
    has_names = not any(is_amount(cell) or is_date(cell) for cell in column.cells)
    if machine := column.table.roles.get("machine"):
        rows = (row.cells for row in column.table.rows)
        if not any(column.index in own and is_blank(own.get(machine.index)) for own in rows):
            return False
    return (is_headed or is_known) and (has_names or (is_known and is_about_workers(column)))
