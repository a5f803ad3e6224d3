"""Clocks that stop: a machine's against the shop's, and the shop's against the wall clock."""

from bisect import bisect_right
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.limits import MAX_TICKS

Longs = NDArray[np.int64]
#: Times in any exact type, of which `tick` make one tick.
Times = NDArray[Any]

_FAR = 2 * MAX_TICKS


class Clock(NamedTuple):
    """Working time against an outer time, in ticks.

    Stretch k of work starts at `begins[k]`, when the clock shows `worked[k]`, and lasts until it
    shows `worked[k + 1]`. The last entry ends the table. From there on, the last `period` repeats,
    in which the clock gains `gain`.
    """

    begins: Longs
    worked: Longs
    period: int = 1
    gain: int = 1

    def working_time(self, times: Times, tick: int | Fraction = 1) -> Times:
        """Return what the clock shows at outer times."""
        whole = times // tick
        before, after = self._shown(whole), self._shown(whole + 1)
        return np.asarray(before * tick + (times - whole * tick) * (after - before))

    def moment(self, worked: Times, end: Any = False, tick: int | Fraction = 1) -> Times:
        """Return the outer times at which the clock shows `worked`.

        On the edge of a pause, an `end` falls before the pause.
        """
        whole = np.where(end, -(-worked // tick) - 1, worked // tick)
        laps = np.maximum((whole - self.worked[-1]) // self.gain + 1, 0)
        stretch = _stretch(self.worked, whole - laps * self.gain)
        paused = (self.begins - self.worked)[stretch].astype(whole.dtype)
        return np.asarray(worked + (paused + laps * (self.period - self.gain)) * tick)

    def pauses(self, until: int) -> Longs:
        """Return a row of begin and end for each pause that begins before `until`."""
        rows = np.column_stack((self.begins[:-1] + np.diff(self.worked), self.begins[1:]))
        if self.period > self.gain:
            last = np.maximum(rows, self.begins[-1] - self.period)
            laps = np.arange(1, (until - self.begins[-1]) // self.period + 2)[:, None, None]
            repeated = last[last[:, 0] < last[:, 1]] + laps * self.period
            rows = np.concatenate((rows, repeated.reshape(-1, 2)))
        return merged(rows[rows[:, 0] < until])

    def longest_span(self, work: int, count: int) -> int:
        """Bound the outer time that `count` pieces of `work` take, once only `period` is left."""
        if self.period == self.gain:
            return work
        corners = self.pauses(int(self.begins[-1]) + self.period).ravel()
        corners = corners[corners >= self.begins[-1] - self.period].astype(object)
        lags = corners * self.gain - self.working_time(corners) * self.period
        return int(work * self.period + count * (lags.max() - lags.min())) // self.gain + count

    def _shown(self, times: Times) -> Times:
        laps = np.maximum((times - self.begins[-1]) // self.period + 1, 0)
        folded = times - laps * self.period
        stretch = _stretch(self.begins, folded)
        shown = folded - (self.begins - self.worked)[stretch].astype(times.dtype)
        limits = self.worked[stretch + 1].astype(times.dtype)
        return np.asarray(np.minimum(shown, limits) + laps * self.gain)


class ScalarClock:
    """A `Clock` for one time after another, without the overhead of arrays.

    Its times are whole steps, of which so many make a `tick`.
    """

    def __init__(self, clock: Clock, tick: int) -> None:
        self._begins: list[int] = [time * tick for time in clock.begins.tolist()]
        self._worked: list[int] = [time * tick for time in clock.worked.tolist()]
        self._period, self._gain = int(clock.period) * tick, int(clock.gain) * tick

    def working_time(self, time: int) -> int:
        """Return what the clock shows at an outer time."""
        laps = max((time - self._begins[-1]) // self._period + 1, 0)
        folded = time - laps * self._period
        stretch = bisect_right(self._begins, folded) - 1
        shown = folded - self._begins[stretch] + self._worked[stretch]
        return min(shown, self._worked[stretch + 1]) + laps * self._gain

    def moment(self, worked: int, *, end: bool = False) -> int:
        """Return the outer time at which the clock shows `worked`."""
        inside = worked - 1 if end else worked
        laps = max((inside - self._worked[-1]) // self._gain + 1, 0)
        stretch = bisect_right(self._worked, inside - laps * self._gain) - 1
        paused = self._begins[stretch] - self._worked[stretch]
        return worked + paused + laps * (self._period - self._gain)

    def after_work(self, begin: int, work: int) -> int:
        """Return when some work ends. None ends as it begins."""
        return self.moment(self.working_time(begin) + work, end=True) if work else begin


def clock_with(pauses: Longs, limit: int = _FAR, period: int = 0) -> Clock:
    """Make the clock that stops in `pauses`. The `period` before `limit`, if any, repeats."""
    rows = merged(np.clip(pauses, 0, limit))
    paused = np.cumsum(np.concatenate(([0], rows[:, 1] - rows[:, 0], [0])))
    begins = np.concatenate(([-_FAR], rows[:, 1], [limit]))
    clock = Clock(begins, begins - paused)
    if not period:
        return clock
    gain = clock.worked[-1] - clock.working_time(np.array([limit - period]))[0]
    return clock._replace(period=period, gain=int(gain))


def _stretch(edges: Longs, times: Times) -> NDArray[np.intp]:
    inside = np.clip(times, edges[0], edges[-1]).astype(np.int64)
    return np.searchsorted(edges, inside, "right") - 1


def merged(rows: Longs) -> Longs:
    """Join the rows of begin and end that touch, and drop the empty ones."""
    rows = rows[rows[:, 0] < rows[:, 1]]
    if not len(rows):
        return rows
    begins, ends = rows[np.argsort(rows[:, 0], kind="stable")].T
    ends = np.maximum.accumulate(ends)
    is_apart = begins[1:] > ends[:-1]
    return np.column_stack((begins[np.r_[True, is_apart]], ends[np.r_[is_apart, True]]))


def without(rows: Longs, others: Longs) -> Longs:
    """Return the parts of some rows of begin and end that none of the `others` covers."""
    if not len(others):
        return rows
    gaps = np.concatenate(([-_FAR], merged(rows).ravel(), [_FAR])).reshape(-1, 2)
    return merged(np.vstack((gaps, others))).ravel()[1:-1].reshape(-1, 2)
