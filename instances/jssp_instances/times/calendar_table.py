"""Dates whole arrays of working times, as `Calendar.moment` dates one, but to the second."""

from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.times.calendar import Calendar, extra_hours_of, stops_of
from jssp_instances.times.clocks import without
from jssp_instances.times.shifts import WEEK

#: Dates, as seconds since 1970 on the shop's wall clock.
Seconds = NDArray[np.int64]

_EPOCH, _SECOND = datetime(1970, 1, 1), timedelta(seconds=1)


def seconds_of(moment: datetime) -> int:
    """Return the nearest whole second to a date, counted from 1970."""
    return (moment - _EPOCH + _SECOND / 2) // _SECOND


def date_of(seconds: int) -> datetime:
    """Return the date of a second that is counted from 1970."""
    return _EPOCH + seconds * _SECOND


class CalendarTable(NamedTuple):
    """A calendar in seconds.

    Attributes
    ----------
    monday
        The Monday on which the first week begins, counted from 1970.
    origin, tick, week
        The working time from then to time 0, of one step, and of a week.
    spans
        The stretches of work, counted from Monday.
    holidays
        The stretches that are lost, in the working time that would have passed without them.
    overtime
        The stretches that are gained: each one's date, the time worked by then, and its length.
    """

    monday: int
    origin: float
    tick: float
    week: int
    spans: list[tuple[int, int]]
    holidays: list[tuple[int, int]]
    overtime: list[tuple[int, int, int]]

    def dates(self, steps: NDArray[Any], end: NDArray[np.bool_] | bool) -> Seconds:
        """Date working times. On the edge of a break, an `end` falls before the break."""
        before = (end & (steps != 0)).astype(np.int64)
        worked = np.floor(self.origin + steps.astype(float) * self.tick + 0.5).astype(np.int64)
        if not self.overtime:
            return self._without_overtime(worked, before)
        begins, readings, lengths = np.array(self.overtime).T
        last = np.searchsorted(readings, worked - before, side="right") - 1
        into = worked - readings[last]
        regular = self._without_overtime(worked - np.append(np.cumsum(lengths), 0)[last], before)
        return np.where((last >= 0) & (into - before < lengths[last]), begins[last] + into, regular)

    def breaks(self, first: int, last: int) -> Seconds:
        """Return rows of begin and end that cover the time off between two dates."""
        weeks = np.arange((first - self.monday) // WEEK, (last - self.monday) // WEEK + 1)
        edges = np.array([0, *(edge for span in self.spans for edge in span), WEEK])
        weekly = (self.monday + WEEK * weeks[:, None] + edges).reshape(-1, 2)
        closes, opens = self._holiday_edges()
        holidays = self._without_holidays(closes, 1), self._without_holidays(opens, 0)
        breaks = np.vstack((weekly, np.column_stack(holidays)))
        worked = np.array([(at, at + length) for at, _, length in self.overtime], np.int64)
        return without(breaks, worked) if self.overtime else breaks

    def _without_overtime(self, worked: Seconds, before: Seconds) -> Seconds:
        closes, opens = self._holiday_edges()
        lost = np.concatenate(([0], np.cumsum(opens - closes)))
        past = np.searchsorted(closes - lost[:-1], worked - before, side="right")
        return self._without_holidays(worked + lost[past], before)

    def _holiday_edges(self) -> Seconds:
        return np.array(self.holidays, np.int64).reshape(-1, 2).T

    def _without_holidays(self, worked: Seconds, before: Seconds | int) -> Seconds:
        weeks, left = np.divmod(worked - before, self.week)
        begins, stops = np.array(self.spans).T
        done = np.cumsum(stops - begins)
        span = np.searchsorted(done, left, side="right")
        return np.asarray(self.monday + weeks * WEEK + stops[span] - (done[span] - left) + before)


def calendar_table(calendar: Calendar, step: Fraction) -> CalendarTable:
    """Return the table for times that are counted in `step`."""
    table = _regular_table(replace(calendar, overtime=()), step)
    extra = [(max(a, calendar.start), b) for a, b in extra_hours_of(calendar) if b > calendar.start]
    overtime = [
        (
            seconds_of(begin),
            round(table.origin + calendar.time(begin) * calendar.unit_seconds),
            seconds_of(end) - seconds_of(begin),
        )
        for begin, end in extra
    ]
    return table._replace(overtime=overtime)


def _regular_table(calendar: Calendar, step: Fraction) -> CalendarTable:
    opening = calendar.moment(Fraction(0), end=False)
    monday = datetime.combine(opening, datetime.min.time()) - timedelta(days=opening.weekday())
    unit, stops = calendar.unit_seconds, stops_of(calendar)
    origin = replace(calendar, start=monday, holidays=()).time(opening) * unit
    origin -= sum(lost for at, lost in stops if at <= 0)
    earlier = accumulate((lost for _, lost in stops), initial=origin)
    return CalendarTable(
        monday=seconds_of(monday),
        origin=float(origin),
        tick=float(step * unit),
        week=calendar.week.seconds,
        spans=calendar.week.spans,
        holidays=[
            (round(at + shift), round(at + shift + lost))
            for (at, lost), shift in zip(stops, earlier, strict=False)
        ],
        overtime=[],
    )
