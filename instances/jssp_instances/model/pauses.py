"""From working hours, holidays and downtime to clocks, at a cost by the pause and not the tick."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_PAUSES, MAX_TICKS, MAX_YEARS
from jssp_instances.model.machines import Plant
from jssp_instances.model.overtime import Span
from jssp_instances.model.resources import NONE, Resources
from jssp_instances.times.calendar import Calendar, exact_seconds, extra_hours_of, usual_week_of
from jssp_instances.times.clocks import Clock, Longs, clock_with, without
from jssp_instances.times.numbers import common_step, in_steps
from jssp_instances.times.shifts import WEEK, WorkingWeek

#: Tables hold at least this many weeks, since a time within them is found fastest.
_WEEKS = 53


class _Rota(NamedTuple):
    """A machine's or a worker's hours: every week, and once."""

    week: WorkingWeek
    overtime: tuple[Span, ...]


def calendar_step(
    calendar: Calendar, plant: Plant, resources: Resources, dates: Iterable[datetime]
) -> Fraction:
    """Return the time, in the shop's unit, that divides some `dates` and each shift and holiday."""
    weeks = {calendar.week, *(own.working_hours for _, own in plant.machines if own.working_hours)}
    weeks |= resources.weeks
    edges = [Fraction(edge) for week in weeks for span in week.spans for edge in (*span, WEEK)]
    moments = [calendar.start, *dates, *(moment for row in calendar.holidays for moment in row)]
    edges += [exact_seconds(moment - datetime.min) for moment in moments]
    return common_step(edges) / calendar.unit_seconds


class WallClock:
    """A dated shop's weeks, in ticks from its start, until all that happens only once is over."""

    def __init__(self, calendar: Calendar, last_stop: Fraction, tick: Fraction) -> None:
        self._start = calendar.start
        self._tick = tick * calendar.unit_seconds
        last = last_stop * calendar.unit_seconds
        holidays = [self._seconds(moment) for row in calendar.holidays for moment in row]
        overtime = [self._seconds(end) for _, end in calendar.overtime]
        weeks = last // calendar.week.seconds + max([Fraction(0), *holidays, *overtime]) // WEEK + 3
        if weeks > 2 * MAX_YEARS * _WEEKS:
            raise InputError(f"some downtime ends more than {MAX_YEARS} years after the start")
        self._weeks, self._week = max(int(weeks), _WEEKS), int(WEEK / self._tick)
        if (self._weeks + 2) * self._week >= MAX_TICKS:
            raise InputError("the times have too many decimals for a calendar; round them")
        limit = self._weeks * self._week
        closed = np.vstack((self._off(calendar.week), self._stretches(calendar.holidays)))
        closed = without(closed, self._stretches(extra_hours_of(calendar)))
        self.clock = clock_with(closed, limit, self._week)

    def clock_within(self, rotas: Iterable[_Rota], downtime: Longs) -> Clock:
        """Return the clock, against the shop's, that runs only in the hours of all these rotas."""
        off = (without(self._off(week), self._stretches(overtime)) for week, overtime in rotas)
        pauses = np.vstack([*map(self.clock.working_time, off), downtime])
        return clock_with(pauses, int(self.clock.worked[-1]), self.clock.gain)

    def ticks_until(self, moment: datetime) -> int:
        """Return the whole ticks of the wall clock from the start to a moment."""
        return self._seconds(moment) // self._tick

    def _seconds(self, moment: datetime) -> Fraction:
        return exact_seconds(moment - self._start)

    def _stretches(self, spans: Iterable[Span]) -> Longs:
        edges = [max(self._seconds(moment), Fraction(0)) for span in spans for moment in span]
        return _rows(edges, self._tick)

    def _off(self, week: WorkingWeek) -> Longs:
        monday = -(exact_seconds(self._start - datetime.min) % WEEK)
        edges = [0, *(edge for span in week.spans for edge in span), WEEK]
        first = _rows([monday + edge for edge in edges], self._tick)
        return (first + self._week * np.arange(self._weeks + 1)[:, None, None]).reshape(-1, 2)


class _Hours(NamedTuple):
    """When a machine, a worker or both together work: in all of the `rotas`, but for `stops`."""

    rotas: frozenset[_Rota]
    stops: Longs


class ClockList:
    """A shop's distinct clocks, against its own. Methods return indices into `clocks`."""

    def __init__(self, calendar: Calendar | None, wall: WallClock | None, tick: Fraction) -> None:
        self.clocks: list[Clock] = []
        self._wall, self._tick = wall, tick
        self._usual_week = None  # if that is not whenever the shop's clock runs
        if calendar and (calendar.usual_week or calendar.overtime):
            self._usual_week = usual_week_of(calendar)
        self._hours: list[_Hours] = []
        self._indices: dict[tuple[frozenset[_Rota], bytes], int] = {}
        self._num_pauses = 0

    def of_machines(self, plant: Plant, overtime: Sequence[tuple[Span, ...]]) -> Longs:
        """Return each machine's clock, given each one's overtime."""
        described = {machine: own.working_hours for machine, own in plant.machines}
        weeks = list(map(described.get, range(len(overtime))))
        return self._of_each(weeks, overtime, plant.downtime)

    def of_workers(self, resources: Resources, overtime: Sequence[tuple[Span, ...]]) -> Longs:
        """Return each worker's clock, given each one's overtime."""
        weeks = [own.working_hours for own in resources.workers]
        return self._of_each(weeks, overtime, resources.absences)

    def of_pairs(self, machines: Longs, workers: Longs) -> Longs:
        """Return the clocks that run while two others both do. A worker's may be `NONE`."""
        count = len(self.clocks)
        keys = machines * count + np.where(workers == NONE, machines, workers)
        distinct, places = np.unique_inverse(keys)
        shared = [self._of_both(*divmod(key, count)) for key in distinct.tolist()]
        return np.array(shared, np.int64)[places]

    def _of_each(
        self,
        weeks: Sequence[WorkingWeek | None],
        overtime: Sequence[tuple[Span, ...]],
        stops: Iterable[tuple[int | None, Fraction, Fraction]],
    ) -> Longs:
        times: dict[int | None, list[Fraction]] = defaultdict(list)
        for owner, begin, end in stops:
            times[owner] += begin, end
        shared, indices = _rows(times[None], self._tick), []
        known: dict[tuple[WorkingWeek | None, tuple[Span, ...], bytes], int] = {}
        for owner, week in enumerate(weeks):
            own = _rows(times.get(owner, []), self._tick)
            if (key := (week, overtime[owner], own.tobytes())) not in known:
                in_force = week or self._usual_week
                rotas = frozenset([_Rota(in_force, overtime[owner])] if in_force else [])
                known[key] = self._index(_Hours(rotas, np.vstack((shared, own))))
            indices.append(known[key])
        return np.array(indices, np.int64)

    def _of_both(self, first: int, second: int) -> int:
        if first == second:
            return first
        one, other = self._hours[first], self._hours[second]
        return self._index(_Hours(one.rotas | other.rotas, np.vstack((one.stops, other.stops))))

    def _index(self, hours: _Hours) -> int:
        index = self._indices.setdefault((hours.rotas, hours.stops.tobytes()), len(self.clocks))
        if index == len(self.clocks):
            wall = self._wall if hours.rotas else None
            self.clocks.append(wall.clock_within(*hours) if wall else clock_with(hours.stops))
            self._hours.append(hours)
            self._num_pauses += len(self.clocks[-1].begins)
            if self._num_pauses > MAX_PAUSES:
                raise InputError(f"the machines pause more than {MAX_PAUSES:,} times, the limit")
        return index


def _rows(edges: list[Fraction], tick: Fraction) -> Longs:
    return np.array(in_steps(edges, tick), np.int64).reshape(-1, 2)
