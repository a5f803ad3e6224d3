"""The answers to a question, each as the statement that it adds to the reading."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from jssp_instances.formats.tables.reading.stated import StatedColumn, StatedReading, StatedTable
from jssp_instances.formats.tables.reading.table import Column, InputTable
from jssp_instances.formats.tables.reading.terms import DESCRIBES, IGNORE


class Amendment(NamedTuple):
    """An answer's name, its explanation, and what it states."""

    name: str
    text: str
    statement: StatedReading


def about_table(name: str, text: str, table: InputTable, **keys: Any) -> Amendment:
    """Return an answer that states some keys of a table."""
    return Amendment(name, text, StatedReading((_stated(table, **keys),)))


def about_column(name: str, text: str, column: Column, **keys: Any) -> Amendment:
    """Return an answer that changes some keys of a column, and confirms the rest."""
    return about_columns(name, text, {column: keys})


def about_columns(name: str, text: str, changes: dict[Column, dict[str, Any]]) -> Amendment:
    """Return an answer that changes some keys of several columns."""
    tables = (
        _stated(column.table, columns={column.key: replace(as_stated(column), **keys)})
        for column, keys in changes.items()
    )
    return Amendment(name, text, StatedReading(tuple(tables)))


def as_role(column: Column, role: str, text: str = "") -> Amendment:
    """Return the answer that gives a column a role."""
    return about_column(role, text or f"it is the {role}", column, role=role, unit=None)


def spelling(name: str, text: str, columns: Iterable[Column], values: dict[str, str]) -> Amendment:
    """Return an answer that says what some cells of these columns stand for."""
    changes = {column: {"values": {**as_stated(column).values, **values}} for column in columns}
    return about_columns(name, text, changes)


def ignoring(*columns: Column) -> Amendment:
    """Return the answer that passes over some columns."""
    nothing: dict[str, Any] = {"role": IGNORE, "joins": None, "group": None, "values": {}}
    return about_columns(IGNORE, "pass over the whole column", dict.fromkeys(columns, nothing))


def describing(column: Column) -> Amendment:
    """Return the answer that plans without a column, but leaves it in the work lists."""
    return about_column(IGNORE, "plan without the column", column, role=DESCRIBES, values={})


def ignoring_table(table: InputTable) -> Amendment:
    """Return the answer that passes over a table."""
    return about_table(IGNORE, "pass over the table", table, kind=IGNORE)


def with_layouts(answer: StatedReading, tables: list[InputTable]) -> StatedReading:
    """Add the layouts to an answer about a column in a group, which means nothing without them."""
    if all(c.group is None for table in answer.tables for c in table.columns.values()):
        return answer
    layouts = (
        _stated(
            table,
            kind=table.kind,
            layout=table.layout,
            columns={c.key: _in_its_group(c) for c in table.columns if c.group or c.role == "job"},
        )
        for table in tables
        if table.layout
    )
    return replace(answer, tables=(*answer.tables, *layouts))


def _in_its_group(column: Column) -> StatedColumn:
    """Leave a unit open that is not known."""
    stated = as_stated(column)
    return stated if column.measure.unit or column.group is None else replace(stated, unit=None)


def as_stated(column: Column) -> StatedColumn:
    """Return the statement under which a column is read just as it is now."""
    stated = column.stated or StatedColumn()
    return StatedColumn(
        column.role,
        column.measure,
        column.units.key if column.units else None,
        stated.values,
        column.includes,
        column.joins,
        column.group,
        column.may_be_material,
        column.formula,
        stated.optional,
    )


def _stated(table: InputTable, **keys: Any) -> StatedTable:
    return StatedTable(table.own_name or None, recognise=((*table.keys.values(),),), **keys)
