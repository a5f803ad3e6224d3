"""Dates whole arrays of working times, as `Calendar.moment` dates one, but to the second."""

from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.times.calendar import Calendar, stops_of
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
    """

    monday: int
    origin: float
    tick: float
    week: int
    spans: list[tuple[int, int]]
    holidays: list[tuple[int, int]]

    def dates(self, steps: NDArray[Any], end: NDArray[np.bool_] | bool) -> Seconds:
        """Date working times. On the edge of a break, an `end` falls before the break."""
        before = (end & (steps != 0)).astype(np.int64)
        worked = np.floor(self.origin + steps.astype(float) * self.tick + 0.5).astype(np.int64)
        closes, opens = self._holiday_edges()
        lost = np.concatenate(([0], np.cumsum(opens - closes)))
        worked += lost[np.searchsorted(closes - lost[:-1], worked - before, side="right")]
        return self._without_holidays(worked, before)

    def breaks(self, first: int, last: int) -> Seconds:
        """Return rows of begin and end that cover the time off between two dates."""
        weeks = np.arange((first - self.monday) // WEEK, (last - self.monday) // WEEK + 1)
        edges = np.array([0, *(edge for span in self.spans for edge in span), WEEK])
        weekly = (self.monday + WEEK * weeks[:, None] + edges).reshape(-1, 2)
        closes, opens = self._holiday_edges()
        holidays = self._without_holidays(closes, 1), self._without_holidays(opens, 0)
        return np.vstack((weekly, np.column_stack(holidays)))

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
    )
