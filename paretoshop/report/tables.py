"""Schedules and the front as rows."""

from collections import Counter
from collections.abc import Iterable
from operator import add
from typing import Any

import numpy as np

from jssp_instances.model.handover import Flags
from jssp_instances.model.jobs import Job
from jssp_instances.model.shop import Shop, modes_of, needs_of
from jssp_instances.replanning.steps import steps_of
from jssp_instances.schedules.holds import Holds
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.objectives import objectives_of
from jssp_instances.schedules.schedule import Schedule, own_objectives_of, timeline_of
from jssp_instances.schedules.timeline import Timeline

COLUMNS = ("job", "step", "machine", "start", "end", "duration")
#: Tables of the front have their other columns after this many objectives, and the rest last.
LEADING_OBJECTIVES = 6


class DatedTimeline(Timeline):
    """A schedule's timeline together with its `moments` and `holds`, as every report reads it."""

    def __init__(self, schedule: Schedule) -> None:
        shop, times = schedule.shop, timeline_of(schedule)
        super().__init__(shop, times.resolution, times.starts, times.machines, times.workers)
        self.moments = Moments(self)
        self.holds = Holds(self)

    @property
    def are_left_alone(self) -> Flags:
        """Which operations run on unattended."""
        return np.asarray(self.attended < self.durations)

    def worker_names(self) -> list[str | None]:
        """Return each operation's worker; None for nobody."""
        names = [*self.shop.workers, None]
        return [names[worker] for worker in self.workers.tolist()]

    def rows(self) -> list[tuple[Any, ...]]:
        """Return each operation's `COLUMNS`, job by job."""
        starts, ends = map(self.moments.values, (self.moments.starts, self.moments.ends))
        machines = map(self.shop.machines.__getitem__, self.machines.tolist())
        rest = zip(machines, starts, ends, self.numbers(self.durations), strict=True)
        return list(map(add, operation_names(self.shop), rest))


def schedule_table(schedule: Schedule) -> list[dict[str, Any]]:
    """List a schedule's operations as rows, which `pandas.DataFrame` takes as they are.

    Parameters
    ----------
    schedule
        Any `Schedule`.

    Returns
    -------
    list of dict
        A row for each operation, job by job, with the keys `job`, `step` (from 1), `machine`,
        `start`, `end` and `duration`. With a calendar, `start` and `end` are datetimes, to the
        second. A shop with workers adds `worker`, one with tools `tool`, and one with work that
        runs on unattended `worker_free_at`. Each is None where it does not apply.
    """
    shop, timeline = schedule.shop, DatedTimeline(schedule)
    further: dict[str, list[Any]] = {}
    if shop.workers:
        further["worker"] = timeline.worker_names()
    if shop.resources.tools:
        further["tool"] = tool_names(shop)
    if has_unattended_work(shop):
        moments = timeline.moments.values(timeline.moments.attended_ends)
        pairs = zip(moments, timeline.are_left_alone.tolist(), strict=True)
        further["worker_free_at"] = [at if is_left_alone else None for at, is_left_alone in pairs]
    keys, rows = (*COLUMNS, *further), zip(timeline.rows(), *further.values(), strict=True)
    return [dict(zip(keys, (*row, *rest), strict=True)) for row, *rest in rows]


def tool_names(shop: Shop) -> list[str | None]:
    """Return each operation's tool, job by job; None if it needs none."""
    tools = shop.resources.tools
    return [None if step.tool is None else tools[step.tool].name for step in steps_of(shop)]


def has_unattended_work(shop: Shop) -> bool:
    """Tell whether some operation may need its worker for only a part of its duration."""
    needs = needs_of(shop)
    return needs is not None and bool((needs.attended < modes_of(shop).duration).any())


def operation_names(shop: Shop) -> list[tuple[str, int]]:
    """Return each operation's job and step, job by job."""
    return [(job.name, k + 1) for job in shop.jobs for k in range(len(job.operations))]


def step_labels(job: Job) -> list[str]:
    """Return what people call a job's steps: the user's own numbers, made distinct, or 1, 2, 3."""
    labels = [step.step or str(place) for place, step in enumerate(job.operations, 1)]
    if len(set(labels)) == len(labels):
        return labels
    counts, seen = Counter(labels), Counter[str]()
    for place, label in enumerate(labels):
        seen[label] += 1
        labels[place] = f"{label} ({seen[label]})" if counts[label] > 1 else label
    return labels


def front_row(by_objective: Iterable[Any], *others: Any) -> list[Any]:
    """Lay out a row of the front, so that a new objective moves no column."""
    cells = list(by_objective)
    return [*cells[:LEADING_OBJECTIVES], *others, *cells[LEADING_OBJECTIVES:]]


def scores(schedule: Schedule) -> dict[str, int | float]:
    """Return the value of every objective, whether the search aimed at it or not."""
    names = [*objectives_of(schedule.shop), *own_objectives_of(schedule)]
    return {name: schedule.value(name) for name in names}
