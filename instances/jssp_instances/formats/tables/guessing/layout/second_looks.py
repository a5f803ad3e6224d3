"""Roles that show only beside a table's other columns, or in a column's cells."""

import re
from collections import defaultdict

from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import is_amount, is_date
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.vocabulary import (
    concern,
    roles_of,
    says,
    search,
    title_hint,
)
from jssp_instances.formats.tables.reading.roles import HINT
from jssp_instances.formats.tables.reading.table import Column, InputTable
from jssp_instances.formats.tables.reading.terms import RUN_TIMES

_OF_JOBS = {"job", "jobs", "order", "orders", "parent"}


def look_again(table: InputTable) -> None:
    """Revise the roles that headings alone have given."""
    if table.kind == "orders":
        _prefer_order_number(table)
    if table.kind == "operations":
        _find_outside_column(table)
        _find_branches(table)
        _find_quantity(table)
        _find_other_time(table)
    if table.kind == "operations" or "step" in table.roles:
        _find_starts_of_steps(table)
    for column in (
        column for column in table.columns if not table.stated.complete or not column.stated
    ):
        if column.role in ("after", "before") and not _OF_JOBS.isdisjoint(words(column.heading)):
            column.joins = "job"
        if column.role in ("duration", "piece-time", "speed") and not column.includes:
            holds_setup = search("measures", "with_setup", column.heading)
            column.includes = ("setup", "teardown") if holds_setup else ()
        if column.role == "part" and column.stated is None:
            rank = roles_of("work").fits(column.heading).get("part", (0, 0))
            column.may_be_material = rank[0] > HINT


def names_parts(column: Column) -> bool:
    """Tell whether a column of jobs is headed as one of parts or routings."""
    return not roles_of("work").fits(column.heading).keys().isdisjoint(("part", "routing"))


def _prefer_order_number(table: InputTable) -> None:
    """Choose the column that names the jobs in a table of orders.

    In a table of orders, "Reference" or "No." names the job, and "Product" its part.
    """
    job, number = table.roles.get("job"), table.roles.get("id")
    if any(column and column.stated for column in (job, number)):
        return
    if job is None and {"after", "before"} <= table.roles.keys():
        table.give(table.roles["before"], "job")  # a parent, which waits for its children
        if "quantity" in table.roles:
            table.give(table.roles["quantity"], None)
        return
    is_orders = title_hint(table.name) == "orders" or not table.roles.keys().isdisjoint(
        ("due", "finish-by", "quantity")
    )
    if number and (job is None or (is_orders and names_parts(job))):
        table.give(number, "job")
        if job:
            fits = roles_of("work").fits(job.heading)
            table.give(job, "part" if "part" in fits else "routing")


def _find_starts_of_steps(table: InputTable) -> None:
    """Let "Earliest start" be each step's, if those of one job differ. Else it is its release."""
    column, job = table.roles.get("release"), table.roles.get("job")
    if column is None or job is None or column.stated or table.having("earliest-start"):
        return
    if "earliest-start" not in roles_of("work").fits(column.heading):
        return
    keys = [job, *table.having("part", "order-line")]
    names: list[Cell | None] = [None] * len(keys)
    starts: dict[tuple[Cell | None, ...], Cell | None] = {}
    for cells in (row.cells for row in table.rows):
        names = [cells.get(key.index, above) for key, above in zip(keys, names, strict=True)]
        cell = cells.get(column.index)
        if (is_date(cell) or is_amount(cell)) and starts.setdefault(tuple(names), cell) != cell:
            table.give(column, "earliest-start")
            return


def _find_outside_column(table: InputTable) -> None:
    """Find a column that marks subcontracted steps, by its cells.

    Whatever its heading, a column may say of each step whether it is internal or external.
    """
    for column in (c for c in table.columns if c.is_free and "outside" not in table.roles):
        is_outside = [says(cell, "outside") for cell in column.cells if not says(cell, "inside")]
        if is_outside and all(is_outside) and not search("unused", "remarks", column.heading):
            table.give(column, "outside")
            return


def _find_branches(table: InputTable) -> None:
    """Let a numbered "Operation" be the step, if "Sequence" only numbers sequences of them."""
    job, step = table.roles.get("job"), table.roles.get("step")
    if job is None or step is None or step.stated:
        return
    for rival in table.columns:
        is_named = rival.role in (None, "operation") and "step" in roles_of("work").fits(
            rival.heading
        )
        if not is_named or rival.stated or not rival.cells or not all(map(is_amount, rival.cells)):
            continue
        numbers: dict[tuple[Cell | None, ...], set[Cell | None]] = defaultdict(set)
        for cells in (row.cells for row in table.rows):
            numbers[cells.get(job.index), cells.get(step.index)].add(cells.get(rival.index))
        has_one_each = len(numbers) == len({name for name, _ in numbers})
        counts_from_zero = any(not str(cell).strip("0") for cell in step.cells)
        is_coarser = any(len(own) > 1 for own in numbers.values())
        if is_coarser and (has_one_each or (rival.role and counts_from_zero)):
            table.give(step, "branch")
            table.give(rival, "step")
            return


def _find_quantity(table: InputTable) -> None:
    """Let "Litres" be the quantity, beside a speed in litres an hour."""
    counted = {
        match[1]
        for column in table.columns
        if (match := re.search(r"(?i)([^\W\d_]+) ?(?:/| per )", column.heading))
        if search("measures", "per_time", column.heading)
    }
    for column in (c for c in table.columns if c.is_free and "quantity" not in table.roles):
        if any(words(column.heading) == words(name) for name in counted):
            table.give(column, "quantity")


def _find_other_time(table: InputTable) -> None:
    """Let "Cook time" be the duration, if it is filled in just the rows that have no other time."""
    times = [column.index for column in table.having(*RUN_TIMES)]
    for column in table.columns:
        if "duration" in table.roles or not (times and column.is_free and column.cells):
            continue
        is_timed = search("titles", "times", column.heading) and not concern(column.heading)
        rows = (row.cells for row in table.rows)
        if is_timed and all((column.index in own) == own.keys().isdisjoint(times) for own in rows):
            table.give(column, "duration")
