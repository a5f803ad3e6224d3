"""Schedules as rows, and where their operations lose time."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from operator import add
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.model.shop import Job, Shop
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.objectives import objectives_of
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.schedules.timeline import Steps, Timeline

COLUMNS = ("job", "step", "machine", "start", "end", "duration")
#: Tables of the front have their other columns after this many objectives, and the rest last.
LEADING_OBJECTIVES = 6


class Arrivals(NamedTuple):
    """By operation: when it lacks only its machine, and the part that it waits for and how long."""

    times: Steps
    parts: NDArray[np.int64]
    for_parts: Steps


class Timetable(Timeline):
    """A timeline with its `moments`, and with the lengths of time that explain it."""

    def __init__(self, schedule: Schedule) -> None:
        shop, times = schedule.shop, timeline_of(schedule)
        super().__init__(shop, times.resolution, times.starts, times.machines)
        self.moments = Moments(self)

    @cached_property
    def arrivals(self) -> Arrivals:
        """When each operation's job and parts are there, `from_now`."""
        own = np.roll(self.readies, 1)
        own[self.shop.ticks.first[:-1]] = self.releases
        if self.handover:
            earliest = np.maximum(self.from_ticks(self.handover.earliest), self.releases[self.jobs])
            own = np.where(self.begun, self.from_now(self.starts), np.maximum(own, earliest))
        times, parts = own.copy(), np.full(len(own), -1)
        if self.constraints:
            operations, jobs = self.constraints.parts.T
            np.maximum.at(times, operations, self.completions[jobs])
            is_last = self.completions[jobs] == times[operations]
            parts[operations[is_last]] = jobs[is_last]
        return Arrivals(times, parts, times - own)

    def working_times(self, until: int) -> Steps:
        """Return how long each machine could work up to a time, `from_now`."""
        times, real = self.from_now(np.array([0, until], self.starts.dtype)), self.constraints
        if real is None:
            return np.diff(times).repeat(self.shop.num_machines)
        spans = [np.diff(clock.working_time(times, self._tick)) for clock in real.clocks]
        return np.concatenate(spans)[real.clock_of]

    def from_now(self, times: Steps) -> Steps:
        """Put off the times that lie before a replanning, as a replan tells little of the past."""
        return np.maximum(times, self.handover.at * self._tick) if self.handover else times

    @cached_property
    def work_left(self) -> Steps:
        """The durations, less what was done before a replanning."""
        if self.handover is None:
            return self.durations
        return np.asarray(
            self.own_times(self.from_now(self.ends)) - self.own_times(self.from_now(self.starts))
        )

    @cached_property
    def queueing(self) -> Steps:
        """How long each operation waits for its machine, `from_now`."""
        return np.asarray(self.from_now(self.starts) - self.arrivals.times)

    def rows(self) -> list[tuple[Any, ...]]:
        """Return each operation's `COLUMNS`, job by job."""
        starts, ends = map(self.moments.values, (self.moments.starts, self.moments.ends))
        machines = map(self.shop.machines.__getitem__, self.machines.tolist())
        rest = zip(machines, starts, ends, self.numbers(self.durations), strict=True)
        return list(map(add, operation_names(self.shop), rest))


def schedule_table(schedule: Schedule) -> list[dict[str, Any]]:
    """Return one row for each operation, job by job; `pandas.DataFrame` takes the list as it is.

    The keys are job, step (from 1), machine, start, end and duration. Start and end are datetimes,
    to the second, if the shop has a calendar, and numbers in the shop's unit if not.
    """
    return [dict(zip(COLUMNS, row, strict=True)) for row in Timetable(schedule).rows()]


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


def around(by_objective: Iterable[Any], *others: Any) -> list[Any]:
    """Lay out a row of the front, so that a new objective moves no column."""
    cells = list(by_objective)
    return [*cells[:LEADING_OBJECTIVES], *others, *cells[LEADING_OBJECTIVES:]]


def scores(schedule: Schedule) -> dict[str, int | float]:
    """Return the value of every objective, whether the search aimed at it or not."""
    return {objective: schedule.value(objective) for objective in objectives_of(schedule.shop)}
