"""A timeline's moments as people are told them. Every table and work list takes its own from here.

The shop's clock stands still after hours, so one of its readings may stand for closing time, the
next opening, or the end of a wait in between. Only this module decides which.
"""

from datetime import datetime, timedelta
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from jssp_instances.model.handover import Flags
from jssp_instances.model.jobs import due_after_hours
from jssp_instances.schedules.stretches import Stretches, interruptions_of, stretches_of
from jssp_instances.schedules.timeline import Steps, Timeline
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.calendar_table import calendar_table, date_of, seconds_of
from jssp_instances.times.clocks import merged


class Moments:
    """A timeline's moments: seconds since 1970 in a dated shop, and otherwise its own steps."""

    def __init__(self, times: Timeline) -> None:
        self._times, self._calendar = times, times.shop.calendar
        self._table = calendar_table(self._calendar, times.resolution) if self._calendar else None

    @cached_property
    def starts(self) -> Steps:
        """When each operation starts."""
        times = self._times
        is_done_ahead = (times.durations > 0) & (times.ends == times.starts)
        return self.dated(times.starts, end=self._close_their_jobs | is_done_ahead)

    @cached_property
    def ends(self) -> Steps:
        """When each operation ends."""
        times = self._times
        return self.dated(times.ends, end=(times.durations > 0) | self._close_their_jobs)

    @property
    def attended_ends(self) -> Steps:
        """When each operation's worker is free again."""
        times = self._times
        return np.where(times.attended > 0, self.dated(times.attended_ends, end=True), self.starts)

    @cached_property
    def readies(self) -> Steps:
        """When each operation's wait is over, which may be at night. Without one, its end."""
        times, real = self._times, self._times.constraints
        if self._calendar is None:
            return times.readies
        if real is None or real.wall is None:
            return self.ends
        step = float(times.resolution * self._calendar.unit_seconds)
        elapsed = np.floor(times.wall_readies.astype(float) * step + 0.5).astype(np.int64)
        return np.where(real.waits > 0, seconds_of(self._calendar.start) + elapsed, self.ends)

    @property
    def completions(self) -> Steps:
        """When each job is complete: as its last operation ends, or the wait after that."""
        return self.readies[self._times.shop.ticks.first[1:] - 1]

    @property
    def releases(self) -> Steps:
        """When each job may begin."""
        return self.dated(self._times.releases, end=False)

    @cached_property
    def dues(self) -> Steps:
        """When each job is due."""
        dues = self.dated(self._times.dues, end=True)
        for index, job in enumerate(self._times.shop.jobs):
            if moment := due_after_hours(job, self._calendar):
                dues[index] = seconds_of(moment)
        return dues

    @property
    def changeover_starts(self) -> Steps:
        """When the changeover before each operation begins."""
        return self.dated(self._times.changeover_starts, end=False)

    @property
    def interruptions(self) -> tuple[Steps, Steps]:
        """For the operations with pauses: when the first begins, and when the last is over."""
        stops, resumptions = interruptions_of(self._times)
        return self.dated(stops, end=True), self.dated(resumptions, end=False)

    @cached_property
    def stretches(self) -> dict[int, list[tuple[int, int]]]:
        """For the operations with pauses: from when to when each is worked on without a break."""
        stretches = stretches_of(self._times)
        if self._table and len(stretches.operations):
            begins = self.dated(stretches.begins, end=False)
            ends = self.dated(stretches.ends, end=True)
            breaks = merged(self._table.breaks(begins.min(), ends.max()))
            stretches = Stretches(stretches.operations, begins, ends).without(breaks)
        return stretches.by_operation()

    def finishes_after_hours(self) -> dict[int, datetime]:
        """Return when those jobs are complete that are so only once the shop has closed."""
        is_later = self.completions != self.dated(self._times.completions, end=True)
        jobs = np.flatnonzero(is_later).tolist()
        return dict(zip(jobs, map(date_of, self.completions[is_later].tolist()), strict=True))

    def readies_if_ended_by(self, at: Fraction, calendar: Calendar | None) -> dict[int, Fraction]:
        """Return when each wait is over, had no operation ended after `at`, by operation.

        The times are exact, and on the clock of `calendar`, which may work where this shop rests.
        """
        readies = self._times.wall_readies_if_ended_by(at)
        if self._calendar is None or calendar is None:
            return readies
        start = self._calendar.start
        microseconds = self._calendar.unit_seconds * 10**6
        return {
            operation: calendar.time(start + timedelta(microseconds=round(ready * microseconds)))
            for operation, ready in readies.items()
        }

    def values(self, moments: Steps) -> list[Any]:
        """Return moments as datetimes, or as numbers in the shop's unit."""
        if self._calendar is None:
            return self._times.numbers(moments)
        return list(moments.astype("datetime64[s]").tolist())

    def texts(self, moments: Steps) -> list[str]:
        """Return moments as text that spreadsheets understand: dates, or numbers in the unit."""
        if self._calendar is None:
            return list(map(str, self._times.numbers(moments)))
        dates = np.datetime_as_string(moments.astype("datetime64[s]")).tolist()
        return [text.replace("T", " ") for text in dates]

    def dated(self, steps: Steps, *, end: Flags | bool) -> Steps:
        """Return the moments of any times. On the edge of a break, an `end` falls before it."""
        return self._table.dates(steps, end) if self._table else steps

    @cached_property
    def _close_their_jobs(self) -> Flags:
        """Last operations that take no time are done at closing time, as their jobs are."""
        times, real = self._times, self._times.constraints
        has_length = times.durations > 0
        timed = np.cumsum(has_length)
        timed_later: Steps = timed[times.shop.ticks.first[1:] - 1][times.jobs] - timed
        opening = times.releases[times.jobs]
        if times.handover:
            earliest = np.maximum(opening, times.from_ticks(times.handover.earliest))
            opening = np.where(times.begun, opening, earliest)
        closing = ~has_length & (timed_later == 0) & (times.starts > opening)
        return np.asarray(closing & ~real.ends_by_wall[times.jobs] if real else closing)
