"""The names by which the tables call people, and what these can do."""

from collections.abc import Iterable

from jssp_instances.formats.tables.cells.lists import items
from jssp_instances.formats.tables.cells.shapes import is_amount
from jssp_instances.formats.tables.guessing.vocabulary import concern, roles_of
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of
from jssp_instances.formats.tables.reading.terms import DATED, PEOPLE


def listed(columns: Iterable[Column]) -> set[str]:
    """Return the cells of some columns, and the items of those that are lists."""
    texts = {text_of(cell) for column in columns for cell in column.cells}
    return texts.union(*map(items, texts))


def people_listed(tables: list[InputTable]) -> set[str]:
    """Return the names and numbers that the tables of people have for them."""
    people = [table for table in tables if table.kind in PEOPLE]
    names = listed(column for table in people for column in table.having("person", "id"))
    for table in (table for table in people if {"person", "surname"} <= table.roles.keys()):
        columns = table.having("person", "surname")
        names |= {" ".join(text_of(c.at(row).cell) for c in columns) for row in table.rows}
    grids = (table for table in tables if "person" not in table.roles)
    return names | {c.group for table in grids for c in table.having("skilled") if c.group}


def people_named(tables: list[InputTable]) -> set[str]:
    """Return the names in those tables, and in any column that is about workers."""
    columns = (
        column
        for table in tables
        for column in table.columns
        if column.role == "workers" or (column.role is None and is_about_workers(column))
        if table.kind not in DATED
    )
    return people_listed(tables) | {name for name in listed(columns) if not is_amount(name)}


def skills_needed(tables: Iterable[InputTable]) -> set[str]:
    """Return what operations and machines call for under a heading such as "Skill"."""
    fits = roles_of("needs").fits
    return listed(
        column
        for table in tables
        for column in table.columns
        if column.role == "skill" or (column.is_free and "skill" in fits(column.heading))
        if table.kind not in PEOPLE
    )


def is_about_workers(column: Column) -> bool:
    """Tell whether a column's heading speaks of workers."""
    return (found := concern(column.heading)) is not None and found.topic == "workers"
