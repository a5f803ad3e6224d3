"""What each worker does, day by day. `assets/worker_lists.js` lists the same."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from jssp_instances.model.resources import NONE
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.work_lists import absences

#: What a worker does before an operation, at all of one, and at one that then runs unattended.
CHANGE_OVER, RUN, START_UP = "Change over", "Run", "Start up"

Time = int | Fraction


class Duty(NamedTuple):
    """One day's share of a task. It begins and ends at moments, and takes `busy` steps."""

    worker: int
    day: date | None
    begin: Time
    end: Time
    busy: Time
    task: str
    operation: int


class Leave(NamedTuple):
    """A day on which a worker is away, from a moment on."""

    worker: int
    day: date | None
    begin: Time
    text: str


class _Days:
    """Cuts stretches of a timeline at midnight. A shop without dates has one endless day."""

    def __init__(self, timeline: DatedTimeline) -> None:
        self._days: list[date | None] = [None]
        self._midnights: list[Time] = []
        if calendar := timeline.shop.calendar:
            first = calendar.start.date()
            last = calendar.moment(int(timeline.ends.max()) * timeline.resolution, end=False).date()
            later = [first + timedelta(days=n + 1) for n in range((last - first).days)]
            times = (calendar.time(datetime.combine(day, time())) for day in later)
            self._days = [first, *later]
            self._midnights = [each / timeline.resolution for each in times]

    def cut(self, begin: Time, end: Time) -> Iterator[tuple[date | None, Time, Time]]:
        """Yield each day of a stretch, with its part of that. A mere moment has one day."""
        first = bisect_right(self._midnights, begin)
        edges = [begin, *self._midnights[first : bisect_left(self._midnights, end)], end]
        for day, (opens, closes) in enumerate(pairwise(edges), first):
            if opens < closes or begin == end:
                yield self._days[day], opens, closes


def worker_lists(timeline: DatedTimeline) -> list[Duty | Leave]:
    """List the duties and absences worker by worker, in order of time; in a replan, those left."""
    days = _Days(timeline)
    rows: list[Duty | Leave] = [*_leave(timeline, days), *_duties(timeline, days)]
    return sorted(rows, key=lambda row: (row.worker, row.begin))


def _tasks(timeline: DatedTimeline) -> Iterator[tuple[str, int, int, int]]:
    """Yield each task that is not yet done, with its operation, begin and end, in order of time."""
    starts, ends = timeline.resumptions, timeline.attended_ends
    taken = np.where(timeline.begun, starts, timeline.holds.begins)
    is_done = timeline.begun & (ends <= timeline.from_now(np.zeros_like(ends)))
    is_listed, left_alone = (timeline.workers != NONE) & ~is_done, timeline.are_left_alone
    for k in np.lexsort((ends, taken)).tolist():
        if is_listed[k]:
            if taken[k] < starts[k]:
                yield CHANGE_OVER, k, int(taken[k]), int(starts[k])
            yield START_UP if left_alone[k] else RUN, k, int(starts[k]), int(ends[k])


def _duties(timeline: DatedTimeline, days: _Days) -> list[Duty]:
    """Narrow each day's part of a task to when both its machine and its worker work."""
    parts = [
        (task, operation, begin == end, *part)
        for task, operation, begin, end in _tasks(timeline)
        for part in days.cut(begin, end)
    ]
    if not parts:
        return []
    tasks, operations, are_instant, dates, *edges = zip(*parts, strict=True)
    rows = np.array(operations)
    first, last = (timeline.shared_times(np.array(each, object), rows) for each in edges)
    takes_time = last > first
    begins = timeline.moments.dated(timeline.from_shared(first, False, rows), end=False)
    ends = timeline.moments.dated(timeline.from_shared(last, takes_time, rows), end=takes_time)
    columns = timeline.workers[rows].tolist(), dates, begins.tolist(), ends.tolist(), last - first
    duties = map(Duty, *columns, tasks, operations)
    return [
        duty
        for duty, is_instant in zip(duties, are_instant, strict=True)
        if duty.busy or is_instant
    ]


def _leave(timeline: DatedTimeline, days: _Days) -> Iterator[Leave]:
    """Yield each day of each absence, until the last operation ends."""
    now, last = timeline.from_now(np.array([0, timeline.ends.max()])).tolist()
    for worker, stops in absences(timeline.shop, last * timeline.resolution).items():
        for stop in stops:
            begin, end = (int(edge / timeline.resolution) for edge in (stop.begin, stop.end))
            if end > now:
                for day, opens, _ in days.cut(max(begin, now), min(end, last)):
                    moment = timeline.moments.dated(np.array([opens], object), end=False)
                    yield Leave(worker, day, moment.item(), stop.text)
