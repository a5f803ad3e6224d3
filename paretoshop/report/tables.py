"""Schedules and the front as rows."""

from collections import Counter
from collections.abc import Iterable
from operator import add
from typing import Any

from jssp_instances.model.shop import Job, Shop
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.objectives import objectives_of
from jssp_instances.schedules.schedule import Schedule, own_objectives_of, timeline_of
from jssp_instances.schedules.timeline import Timeline

COLUMNS = ("job", "step", "machine", "start", "end", "duration")
#: Tables of the front have their other columns after this many objectives, and the rest last.
LEADING_OBJECTIVES = 6


class DatedTimeline(Timeline):
    """A schedule's timeline together with its `moments`, which is what every report reads."""

    def __init__(self, schedule: Schedule) -> None:
        shop, times = schedule.shop, timeline_of(schedule)
        super().__init__(shop, times.resolution, times.starts, times.machines, times.workers)
        self.moments = Moments(self)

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
        second.
    """
    return [dict(zip(COLUMNS, row, strict=True)) for row in DatedTimeline(schedule).rows()]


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
