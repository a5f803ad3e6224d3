"""All that a real shop adds to the classic rules, in ticks."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_FAMILY_PAIRS
from jssp_instances.model.assemblies import parts_first
from jssp_instances.model.handover import Flags, Handover, StaffHandover
from jssp_instances.model.machines import Plant
from jssp_instances.model.needs import Needs, check_staffed_size, copies_by_mode, scarce_copies
from jssp_instances.model.overtime import Overtime
from jssp_instances.model.pauses import ClockList, WallClock, calendar_step
from jssp_instances.model.pins import UNPINNED, Frozen, Pins, pin_ticks
from jssp_instances.model.replanning import Replanning
from jssp_instances.model.resources import NONE, Resources
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.clocks import Clock, Longs, Times, clock_with
from jssp_instances.times.numbers import in_steps
from jssp_instances.times.shifts import DAY

#: In a changeover's rule, any machine or any other family. Family 0 is none.
ANY = -1


class JobConstraints(NamedTuple):
    """The jobs' part of the rules. From `families` on, all but the last are by operation."""

    names: Sequence[str]
    first: Sequence[int]
    families: Sequence[str | None]
    waits: Sequence[Fraction]
    after: Sequence[tuple[int, ...]]
    earliest_starts: Sequence[Fraction]
    fixed_starts: Sequence[Fraction | None]
    finish_by: Sequence[Fraction | None]

    @property
    def pins(self) -> list[Fraction]:
        """The times of the fixed starts, and those by which jobs must be complete."""
        return [time for time in (*self.fixed_starts, *self.finish_by) if time is not None]


class Dating(NamedTuple):
    """A dated shop's calendar and overtime, and whether its tardiness is elapsed time.

    `dates` are the moments, besides the calendar's, that must fall on a tick of the wall clock.
    """

    calendar: Calendar
    overtime: Overtime
    counts_elapsed: bool
    dates: Sequence[datetime]

    def needs_wall(self, resources: Resources) -> bool:
        """Tell whether the shop's clock must be laid against the wall's, even without waits."""
        calendar = self.calendar
        has_own_hours = calendar.usual_week or resources.weeks or calendar.overtime
        return bool(has_own_hours or self.counts_elapsed)


def further_times(
    demands: JobConstraints, plant: Plant, resources: Resources, dating: Dating | None
) -> list[Fraction]:
    """List the times, besides the classic ones, that a tick must divide."""
    times = [elapsed_scale(dating and dating.calendar) * wait for wait in demands.waits if wait]
    if dating and (times or dating.needs_wall(resources)):
        times.append(calendar_step(dating.calendar, plant, resources, dating.dates))
    times += filter(None, demands.earliest_starts)
    times += demands.pins
    times += [rule.time for rule in plant.changeovers]
    return times + [edge for row in (*plant.downtime, *resources.absences) for edge in row[1:]]


def elapsed_scale(calendar: Calendar | None) -> Fraction:
    """Return the shop's units of working time in one unit of elapsed time, such as a wait.

    An elapsed day is 24 hours, which may be several working days.
    """
    if calendar and calendar.unit == "days":
        return Fraction(DAY, calendar.unit_seconds)
    return Fraction(1)


class Constraints:
    """A shop's waits, assemblies, clocks, changeovers and replanning, as arrays of ticks.

    Families are numbered from 1.

    Attributes
    ----------
    waits, families, earliest_starts
        By operation. An earliest start is no sooner than a fixed one.
    pins
        The `Pins`, or None if the shop has none.
    frozen
        The work that a replan has `Frozen`, or None.
    counts_elapsed
        Whether tardiness is measured on the `wall` clock.
    parts
        A row for each operation and job that it waits for.
    job_order
        The jobs, each after its parts.
    wall
        The shop's clock against the wall clock, on which waits run; None if they are the same.
    ends_by_wall, wall_dues
        By job, if there is a `wall`: whether a wait decides when it is complete, and when it is due
        on the wall clock.
    clocks, clock_of
        The distinct clocks against the shop's, and each machine's index among them.
    needs
        The workers and tools that the modes need, or None if the shop has neither.
    worker_clocks, mode_clocks
        If there are `needs`: each worker's index among the `clocks`, and by mode that of the clock
        which runs while its machine and its worker both work.
    unlimited, first_families
        By machine.
    changeovers
        The rules' times by machine, family before and family after.
    handover
        If the shop is replanned, where it stands. `first_families` are then those of that time,
        and `parts` leaves begun operations out.
    staff_handover
        Where the workers of a replanned shop stand, if there are `needs`.
    """

    def __init__(
        self,
        demands: JobConstraints,
        plant: Plant,
        resources: Resources,
        dating: Dating | None,
        tick: Fraction,
        machines: Sequence[str],
        replanning: Replanning | None = None,
    ) -> None:
        num_machines, calendar = len(machines), dating.calendar if dating else None
        self.handover: Handover | None = None
        self.staff_handover: StaffHandover | None = None
        self.needs: Needs | None = None
        self.earliest_starts = np.zeros(len(demands.waits), np.int64)
        if any(demands.earliest_starts):
            self.earliest_starts[:] = in_steps(demands.earliest_starts, tick)
        self.frozen: Frozen | None = None
        self.pins: Pins | None = None
        if demands.pins:
            self._take_pins(demands, tick)
        self.waits = np.array(in_steps(demands.waits, tick / elapsed_scale(calendar)), np.int64)
        pairs = [(index, job) for index, jobs in enumerate(demands.after) for job in jobs]
        self.parts = np.array(pairs, np.int64).reshape(-1, 2)
        self._first = first = demands.first
        parts = [list(chain(*demands.after[a:b])) for a, b in pairwise(first)]
        self.job_order = np.array(parts_first(parts, demands.names), np.int64)

        self.counts_elapsed = dating is not None and dating.counts_elapsed
        has_wall = dating and (dating.needs_wall(resources) or self.waits.any())
        edges = [Fraction(0), *(end for _, _, end in (*plant.downtime, *resources.absences))]
        if calendar and dating and has_wall:
            edges += [calendar.time(end) for own in dating.overtime.workers for _, end in own]
        wall = WallClock(calendar, max(edges), tick) if calendar and has_wall else None
        self._wall = wall if self.waits.any() or self.counts_elapsed else None
        self.wall = self._wall.clock if self._wall else None
        self.ends_by_wall = np.zeros(len(parts), np.bool_)
        self.wall_dues = np.zeros(len(parts), np.int64)
        self._after = demands.after
        self._clock_list = ClockList(calendar, wall, tick)
        self.clocks = self._clock_list.clocks
        no_overtime = Overtime([()] * num_machines, [()] * len(resources.workers))
        overtime = dating.overtime if dating else no_overtime
        self.clock_of = self._clock_list.of_machines(plant, overtime.machines)
        self.worker_clocks = self._clock_list.of_workers(resources, overtime.workers)
        self.mode_clocks = np.empty(0, np.int64)
        if wall and calendar:
            edges += [calendar.time(end) for _, end in (*calendar.holidays, *calendar.overtime)]
        self._opening = int(self.earliest_starts.max())  # by when any work may start
        self._last_stop_end = max(in_steps(edges, tick))

        numbers: dict[str | None, int] = {None: 0}
        self.families = np.array([numbers.setdefault(f, len(numbers)) for f in demands.families])
        self.unlimited = np.zeros(num_machines, np.bool_)
        self.unlimited[[machine for machine, own in plant.machines if own.unlimited]] = True
        if replanning:
            stated: Mapping[str, str | None] = dict(replanning.families)
        else:
            stated = {machines[machine]: own.family for machine, own in plant.machines}
        families = map(stated.get, machines)
        self.first_families = np.array([numbers.setdefault(f, len(numbers)) for f in families])
        self.changeovers = {
            (
                ANY if rule.machine is None else rule.machine,
                ANY if rule.source is None else numbers[rule.source],
                numbers[rule.target],
            ): int(rule.time / tick)
            for rule in plant.changeovers
            if rule.source in numbers and rule.target in numbers
        }

    @property
    def single_clocks(self) -> list[Clock]:
        """The first of the `clocks`: those of machines and of workers, but not of pairs."""
        return self.clocks[: self.worker_clocks.max(initial=self.clock_of.max()) + 1]

    def changeover(self, machine: int, before: int, after: int) -> int:
        """Return the time between two families on a machine, by the first rule that exists."""
        keys = [(machine, before, after), (ANY, before, after)]
        if before != after:
            keys += (machine, ANY, after), (ANY, ANY, after)
        times = (self.changeovers[key] for key in keys if key in self.changeovers)
        return 0 if self.unlimited[machine] else next(times, 0)

    def own_times(self, machines: Longs, times: Times, tick: int = 1) -> Times:
        """Bring times from the shop's clock to their machines'. So many steps make a `tick`."""
        return self.times_on(self.clock_of[machines], times, tick)

    def moments(self, machines: Longs, own: Times, end: Flags | bool, tick: int = 1) -> Times:
        """Bring times from their machines' clocks to the shop's. So many steps make a `tick`.

        On the edge of a pause, an `end` falls before the pause.
        """
        return self.moments_on(self.clock_of[machines], own, end, tick)

    def times_on(self, clocks: Longs, times: Times, tick: int = 1) -> Times:
        """Convert as `own_times` does, to any of the `clocks`."""
        own = times.copy()
        for clock, rows in self.on_each(clocks):
            own[rows] = clock.working_time(times[rows], tick)
        return own

    def moments_on(self, clocks: Longs, own: Times, end: Flags | bool, tick: int = 1) -> Times:
        """Convert as `moments` does, from any of the `clocks`."""
        times, ends = own.copy(), np.broadcast_to(end, own.shape)
        for clock, rows in self.on_each(clocks):
            times[rows] = clock.moment(own[rows], ends[rows], tick)
        return times

    def after_work(self, clocks: Longs, begins: Times, work: Times, tick: int = 1) -> Times:
        """Return when work that advances on some of the `clocks` ends. None ends as it begins."""
        ends = self.moments_on(clocks, self.times_on(clocks, begins, tick) + work, True, tick)
        return np.where(work > 0, ends, begins)

    def shared_clocks(self, machines: Longs, workers: Longs) -> Longs:
        """Return the `clocks` that run while these machines and workers, or nobody, both work."""
        of_workers = np.append(self.worker_clocks, NONE)[workers]
        return self._clock_list.of_pairs(self.clock_of[machines], of_workers)

    def set_needs(self, needs: Needs, operations: Longs, machines: Longs) -> None:
        """Take in the `needs` of the modes with these operations and machines."""
        self.needs = needs
        self.mode_clocks = self.shared_clocks(machines, needs.workers)
        jobs = np.searchsorted(self._first, operations, "right")
        users = np.where(self.unlimited[machines], jobs * len(self.unlimited), 0) + machines
        copies = scarce_copies(needs, operations, users)
        check_staffed_size(int(copies_by_mode(needs, operations, copies).sum()))

    def wall_readies(
        self,
        ends: Times,
        takes_time: Flags,
        tick: int | Fraction = 1,
        operations: NDArray[np.intp] | None = None,
    ) -> Times:
        """Return when the wait after each end is over, on the `wall` clock if there is one.

        `ends` and `takes_time` are those of the `operations`, by default all. On the edge of a
        break, an operation that takes time has ended before the break, and any other after it.
        """
        elapsed = self.wall.moment(ends, takes_time, tick) if self.wall else ends
        waits = self.waits if operations is None else self.waits[operations]
        return np.asarray(elapsed + waits.astype(ends.dtype) * tick)

    def from_wall(self, times: Times, tick: int | Fraction = 1) -> Times:
        """Bring times from the `wall` clock, if there is one, to the shop's."""
        return self.wall.working_time(times, tick) if self.wall else times

    def set_wall_dates(
        self,
        dues: Longs,
        due_moments: Sequence[datetime | None],
        finish_moments: Sequence[datetime | None],
        instant: Longs,
    ) -> None:
        """Work out `ends_by_wall`, `wall_dues` and the pins' dates on the wall clock.

        The moments are by job: the dates that the shop's clock cannot tell. `instant` lists the
        operations that may take no time.
        """
        if self._wall is None:
            return
        self.wall_dues = _on_wall(self._wall, dues, due_moments)
        may_be_instant = set(instant.tolist())
        for job in self.job_order.tolist():
            self.ends_by_wall[job] = self._ends_with_wait(job, may_be_instant)
        if pins := self.pins:
            is_watched = pins.must_finish & self.ends_by_wall
            dates = _on_wall(self._wall, pins.finish_by * is_watched, finish_moments)
            self.pins = pins._replace(wall_finish_by=np.where(is_watched, dates, UNPINNED))

    def _take_pins(self, demands: JobConstraints, tick: Fraction) -> None:
        starts, ends = pin_ticks(demands.fixed_starts, tick), pin_ticks(demands.finish_by, tick)
        self.pins = Pins(starts, ends, np.full_like(ends, UNPINNED))
        self.earliest_starts = np.maximum(self.earliest_starts, starts * self.pins.are_fixed)

    def _ends_with_wait(self, job: int, instant: set[int]) -> bool:
        """Tell whether nothing need take time after one of a job's waits, or one of its parts'."""
        for operation in reversed(range(self._first[job], self._first[job + 1])):
            if self.waits[operation]:
                return True
            if operation not in instant:
                return False
            if any(self.ends_by_wall[part] for part in self._after[operation]):
                return True
        return False

    def take_over(self, handover: Handover, staff: StaffHandover | None) -> None:
        """Take in where a replanned shop stands."""
        self.handover, self.staff_handover = handover, staff
        self.parts = self.parts[~handover.begun[self.parts[:, 0]]]
        self._opening = max(
            self._opening, int(handover.earliest.max()), int(handover.readies.max())
        )
        if self.pins:
            pins = self.pins.without_begun(handover.begun, self._first)
            self.pins = pins if pins.are_fixed.any() or pins.must_finish.any() else None

    @cached_property
    def turns(self) -> Longs:
        """By operation: the order of those that take no time and start together on a machine."""
        jobs = np.repeat(np.argsort(self.job_order), np.diff(self._first))
        if self.frozen and self.handover:
            return np.argsort(np.lexsort((jobs, self.frozen.turns, ~self.handover.begun)))
        return np.argsort(np.argsort(jobs, kind="stable"))

    def horizon(self, release: int, operations: Longs, machines: Longs, durations: Longs) -> int:
        """Bound the makespan without needless idle time, given the last release and all modes."""
        work, span = self._most_work(operations, durations), 0
        clocks = self.mode_clocks if self.needs else self.clock_of[machines]
        for clock, on_clock in self.on_each(clocks):
            # Clocks without a period all take the work as it is, so they count as one, below.
            if clock.period > clock.gain:
                own = _longest_sum(operations[on_clock], work[on_clock])
                span += clock.longest_span(own, len(np.unique(operations[on_clock]))) - own
        span += _longest_sum(operations, work) + sum(self.waits.tolist())
        return max(release, self._opening, self._last_stop_end) + span

    def near_horizon(
        self, release: int, operations: Longs, machines: Longs, durations: Longs
    ) -> int:
        """Bound the makespan as `horizon` does, but skip downtime after all work is done."""
        far = self.horizon(release, operations, machines, durations)
        work = _longest_sum(operations, self._most_work(operations, durations))
        work += max(release, self._opening) + sum(self.waits.tolist())
        all_work = clock_with(np.vstack([clock.pauses(far) for clock in self.clocks]))
        return min(far, int(all_work.moment(np.array([work]))[0]))

    def check_pairs(self, operations: Longs, machines: Longs) -> None:
        """Refuse modes whose machines' tables of changeovers would not fit into memory."""
        at, families = np.unique(np.vstack((machines, self.families[operations])), axis=1)
        sources = np.isin(families, [key[1] for key in self.changeovers])
        if (np.bincount(at) * (np.bincount(at, sources) + 1)).sum() > MAX_FAMILY_PAIRS:
            raise InputError(
                f"the machines have more than {MAX_FAMILY_PAIRS:,} pairs of families to change "
                "between, which is the limit"
            )

    def on_each(self, clocks: Longs) -> Iterator[tuple[Clock, NDArray[np.intp]]]:
        """Yield each clock that an array names, with its places there."""
        order = np.argsort(clocks, kind="stable")
        for rows in np.split(order, np.flatnonzero(np.diff(clocks[order])) + 1):
            yield self.clocks[clocks[rows[0]]], rows

    def longest_changeovers(self, operations: Longs) -> Longs:
        """Bound the changeover before each of some operations."""
        into = np.zeros(max(self.families.max(), self.first_families.max()) + 1, np.int64)
        for (_, _, family), time in self.changeovers.items():
            into[family] = max(into[family], time)
        return np.asarray(into[self.families[operations]])

    def _most_work(self, operations: Longs, durations: Longs) -> Longs:
        most: Longs = durations + self.longest_changeovers(operations)
        return np.where(durations == 0, most + 1, most)  # see `turns`


def _on_wall(wall: WallClock, times: Longs, moments: Sequence[datetime | None]) -> Longs:
    dates: Longs = wall.clock.moment(times, end=True)
    for index, moment in enumerate(moments):
        if moment:
            dates[index] = wall.ticks_until(moment)
    return dates


def _longest_sum(operations: Longs, work: Longs) -> int:
    longest = np.zeros(operations.max(initial=0) + 1, np.int64)
    np.maximum.at(longest, operations, work)
    return int(sum(longest.tolist()))
