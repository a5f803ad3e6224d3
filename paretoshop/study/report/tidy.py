"""A study's data as tidy tables: a row for each point or operation, for analysis elsewhere."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import repeat

from jssp_instances.schedules.schedule import timeline_of
from paretoshop.report.tables import COLUMNS, operation_names
from paretoshop.study.comparison import Comparison, Run
from paretoshop.study.report.table import Table, TableValue

_KEYS = ("shop", "entrant", "run")

Rows = Iterator[list[TableValue]]


def tidy_tables(
    instances: Mapping[str, Comparison], objectives: Sequence[str], seeds: Sequence[int]
) -> list[Table]:
    """Return the runs' fronts, their histories and any schedules. A run goes by its seed."""
    runs = [
        ((name, entrant, seed), run)
        for name, shop in instances.items()
        for entrant, made in shop.runs.items()
        for seed, run in zip(seeds, made, strict=True)
    ]
    kinds = (
        ("fronts", "Each run's front", ["point", *objectives], _points),
        (
            "history",
            "Each run's front by generation",
            ["generation", "evaluations", "seconds", "point", *objectives],
            _history,
        ),
        ("schedules", "Each point's schedule", ["point", *COLUMNS], _operations),
    )
    tables = [
        Table(
            name,
            title,
            "",
            [*_KEYS, *headers],
            [[*key, *row] for key, run in runs for row in rows(run)],
        )
        for name, title, headers, rows in kinds
    ]
    return [table for table in tables if table.rows]


def _points(run: Run) -> Rows:
    for number, point in enumerate(run.front, 1):
        yield [number, *point]


def _history(run: Run) -> Rows:
    counts, times = run.history_evaluations or repeat(None), run.history_seconds or repeat(None)
    for (generation, front), count, seconds in zip(run.history, counts, times, strict=False):
        for number, point in enumerate(front, 1):
            yield [generation, count, seconds, number, *point]


def _operations(run: Run) -> Rows:
    for number, schedule in enumerate(run.schedules or (), 1):
        shop, times = schedule.shop, timeline_of(schedule)
        machines = [shop.machines[index] for index in times.machines.tolist()]
        numbers = map(times.numbers, (times.starts, times.ends, times.durations))
        for name, *cells in zip(operation_names(shop), machines, *numbers, strict=True):
            yield [number, *name, *cells]
