"""From working hours, holidays and downtime to clocks, at a cost by the pause and not the tick."""

from collections import defaultdict
from datetime import datetime
from fractions import Fraction

import numpy as np

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_PAUSES, MAX_TICKS, MAX_YEARS
from jssp_instances.model.machines import Plant
from jssp_instances.times.calendar import Calendar, exact_seconds
from jssp_instances.times.clocks import Clock, Longs, clock_with
from jssp_instances.times.numbers import common_step, in_steps
from jssp_instances.times.shifts import WEEK, WorkingWeek

#: Tables hold at least this many weeks, since a time within them is found fastest.
_WEEKS = 53


def calendar_step(calendar: Calendar, plant: Plant) -> Fraction:
    """Return the time, in the shop's unit, that divides every edge of a shift or holiday."""
    weeks = {calendar.week, *(own.working_hours for _, own in plant.machines if own.working_hours)}
    edges = [Fraction(edge) for week in weeks for span in week.spans for edge in (*span, WEEK)]
    moments = [calendar.start, *(moment for row in calendar.holidays for moment in row)]
    edges += [exact_seconds(moment - datetime.min) for moment in moments]
    return common_step(edges) / calendar.unit_seconds


class WallClock:
    """A dated shop's weeks, in ticks from its start, until all holidays and downtime are over."""

    def __init__(self, calendar: Calendar, plant: Plant, tick: Fraction) -> None:
        self._start = calendar.start
        self._tick = tick * calendar.unit_seconds
        last = max((row.end for row in plant.downtime), default=0) * calendar.unit_seconds
        holidays = [self._seconds(moment) for row in calendar.holidays for moment in row]
        weeks = last // calendar.week.seconds + max([Fraction(0), *holidays]) // WEEK + 3
        if weeks > 2 * MAX_YEARS * _WEEKS:
            raise InputError(f"some downtime ends more than {MAX_YEARS} years after the start")
        self._weeks, self._week = max(int(weeks), _WEEKS), int(WEEK / self._tick)
        if (self._weeks + 2) * self._week >= MAX_TICKS:
            raise InputError("the times have too many decimals for a calendar; round them")
        limit = self._weeks * self._week
        days_off = _rows([max(moment, Fraction(0)) for moment in holidays], self._tick)
        self.clock = clock_with(np.vstack((self._off(calendar.week), days_off)), limit, self._week)

    def machine_clock(self, week: WorkingWeek, downtime: Longs) -> Clock:
        """Return the clock, against the shop's, of a machine with these hours."""
        pauses = np.vstack((self.clock.working_time(self._off(week)), downtime))
        return clock_with(pauses, int(self.clock.worked[-1]), self.clock.gain)

    def ticks_until(self, moment: datetime) -> int:
        """Return the whole ticks of the wall clock from the start to a moment."""
        return self._seconds(moment) // self._tick

    def _seconds(self, moment: datetime) -> Fraction:
        return exact_seconds(moment - self._start)

    def _off(self, week: WorkingWeek) -> Longs:
        monday = -(exact_seconds(self._start - datetime.min) % WEEK)
        edges = [0, *(edge for span in week.spans for edge in span), WEEK]
        first = _rows([monday + edge for edge in edges], self._tick)
        return (first + self._week * np.arange(self._weeks + 1)[:, None, None]).reshape(-1, 2)


def machine_clocks(
    plant: Plant,
    calendar: Calendar | None,
    wall: WallClock | None,
    tick: Fraction,
    num_machines: int,
) -> tuple[list[Clock], Longs]:
    """Return the distinct clocks, and each machine's index among them."""
    times: dict[int | None, list[Fraction]] = defaultdict(list)
    for machine, begin, end in plant.downtime:
        times[machine] += begin, end
    shared = _rows(times[None], tick)
    described = dict(plant.machines)
    clocks: list[Clock] = []
    indices: dict[tuple[WorkingWeek | None, bytes], int] = {}
    clock_of, size = np.empty(num_machines, np.int64), 0
    for machine in range(num_machines):
        week = described[machine].working_hours if machine in described else None
        week = week or (calendar.usual_week if calendar else None)
        own = _rows(times.get(machine, []), tick)
        clock_of[machine] = indices.setdefault((week, own.tobytes()), len(clocks))
        if clock_of[machine] == len(clocks):
            down = np.vstack((shared, own))
            clocks.append(wall.machine_clock(week, down) if wall and week else clock_with(down))
            if (size := size + len(clocks[-1].begins)) > MAX_PAUSES:
                raise InputError(f"the machines pause more than {MAX_PAUSES:,} times, the limit")
    return clocks, clock_of


def _rows(edges: list[Fraction], tick: Fraction) -> Longs:
    return np.array(in_steps(edges, tick), np.int64).reshape(-1, 2)
