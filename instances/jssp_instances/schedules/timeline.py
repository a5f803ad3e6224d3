"""The timing rule outside the search: when operations end, wait, queue and change over.

The checker, the objectives, the reports, `check` and replanning all ask here. `Timeline` answers
for a whole schedule, and `one_operation` for a start that is in no schedule yet.

A changeover and the attended part advance on the *shared* clock of machine and worker, and the rest
on the machine's *own*. With nobody, the two are the same.
"""

from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.limits import MAX_TICKS
from jssp_instances.model.handover import Flags, tick_array
from jssp_instances.model.pins import UNPINNED
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import (
    Shop,
    constraints_of,
    handover_of,
    has_rates,
    modes_of,
    needs_of,
    rates_of,
)

Steps = NDArray[Any]
Operations = NDArray[np.intp] | slice
ALL = slice(None)


class Arrivals(NamedTuple):
    """By operation: when it lacks only its machine, worker and tool, and what held it up till then.

    That is one of the `parts` for some time, and after that its earliest start.
    """

    times: Steps
    parts: NDArray[np.int64]
    for_parts: Steps
    for_earliest_starts: Steps


def working_time(shop: Shop, machine: int, begin: Fraction, end: Fraction) -> Fraction:
    """Return how long a machine works between two times."""
    if not (real := constraints_of(shop)):
        return end - begin
    clock = real.clocks[real.clock_of[machine]]
    first, last = clock.working_time(np.array([begin, end]), shop.ticks.tick)
    return Fraction(last - first)


class Timeline:
    """Times counted in `resolution`, which divides the shop's tick. Operations go job by job."""

    def __init__(
        self,
        shop: Shop,
        resolution: Fraction,
        starts: Steps,
        machines: NDArray[np.int64],
        workers: NDArray[np.int64],
    ) -> None:
        self.shop = shop
        self.resolution = resolution
        self.starts = starts
        self.machines = machines
        self.workers = workers
        self.needs = needs_of(shop)
        self.constraints = constraints_of(shop)
        self.handover = handover_of(shop)
        self._tick = int(shop.ticks.tick / resolution)

    @cached_property
    def jobs(self) -> NDArray[np.intp]:
        """Each operation's job."""
        return np.repeat(np.arange(self.shop.num_jobs), np.diff(self.shop.ticks.first))

    @cached_property
    def modes(self) -> NDArray[np.int64]:
        """Each operation's row in the shop's modes; -1 if its machine cannot do it.

        With a worker who cannot, it is that of the machine's first worker.
        """
        modes = modes_of(self.shop)
        rows = np.full(len(self.machines), -1)
        chosen = np.flatnonzero(modes.machine == self.machines[modes.operation])[::-1]
        rows[modes.operation[chosen]] = chosen
        if self.needs:
            chosen = chosen[self.needs.workers[chosen] == self.workers[modes.operation[chosen]]]
            rows[modes.operation[chosen]] = chosen
        return rows

    @cached_property
    def durations(self) -> Steps:
        """Each operation's length on its machine or, on a wrong one, its first machine."""
        lengths = modes_of(self.shop).duration[self.modes]
        return self.from_ticks(np.where(self.modes < 0, self.shop.ticks.duration, lengths))

    @cached_property
    def attended(self) -> Steps:
        """How much of each duration needs the worker. With nobody, that is all."""
        if self.needs is None:
            return self.durations
        attended = self.from_ticks(self.needs.attended[self.modes])
        return np.where(self.modes < 0, self.durations, attended)

    @property
    def tools(self) -> NDArray[np.int64]:
        """Each operation's tool, or `NONE`."""
        return self.needs.tools if self.needs else np.full(len(self.machines), NONE)

    @property
    def workloads(self) -> Steps:
        """How long each machine works. One without a limit does not count."""
        loads = np.zeros(self.shop.num_machines, self.starts.dtype)
        np.add.at(loads, self.machines, self.durations)
        return np.where(self.constraints.unlimited, 0, loads) if self.constraints else loads

    @property
    def cost(self) -> int:
        """The rates, as `rates_of` counts them, times the work and the changeovers."""
        if not has_rates(self.shop):
            return 0
        _, by_machine, by_worker = rates_of(self.shop)
        machines = by_machine[self.machines] * (self.durations + self.changeovers)
        return int((machines + by_worker[self.workers] * (self.attended + self.changeovers)).sum())

    @cached_property
    def begun(self) -> Flags:
        """Which operations had begun when the shop was replanned."""
        return self.handover.begun if self.handover else np.zeros(len(self.machines), np.bool_)

    @cached_property
    def ends(self) -> Steps:
        """When each operation ends."""
        if self.constraints and self.needs:
            clocks, rest = self.constraints.clock_of[self.machines], self.durations - self.attended
            ends = self.constraints.after_work(clocks, self.attended_ends, rest, self._tick)
        else:
            ends = self.shop_times(self.own_starts + self.durations, self.durations > 0)
        if self.handover is None:
            return ends
        return np.where(self.begun, self.from_ticks(self.handover.ends), ends)

    @cached_property
    def attended_ends(self) -> Steps:
        """When each operation's `attended` part ends, so that its worker is free."""
        if not (self.needs and (real := self.constraints)):
            return self.ends
        ends = real.after_work(self.shared_clocks, self.starts, self.attended, self._tick)
        if real.staff_handover is None:
            return ends
        return np.where(self.begun, self.from_ticks(real.staff_handover.attended_ends), ends)

    @cached_property
    def shared_clocks(self) -> NDArray[np.int64]:
        """By operation: the clock that runs while its machine and its worker both work."""
        if (real := self.constraints) is None:
            return np.zeros_like(self.machines)
        own = real.clock_of[self.machines]
        if self.needs is None:
            return own
        return np.where(self.has_right_worker, real.mode_clocks[self.modes], own)

    @cached_property
    def has_right_worker(self) -> Flags:
        """Which operations have a worker who can do them there, or nobody if they need none."""
        allowed = self.needs.workers[self.modes] if self.needs else NONE
        return np.asarray((self.modes >= 0) & (self.workers == allowed))

    @cached_property
    def shared_starts(self) -> Steps:
        """The starts on the `shared_clocks`."""
        return self.shared_times(self.starts) if self.needs else self.own_starts

    def shared_times(self, times: Steps, operations: Operations = ALL) -> Steps:
        """Bring a time for each of some operations from the shop's clock to its shared one."""
        real = self.constraints
        return real.times_on(self.shared_clocks[operations], times, self._tick) if real else times

    def from_shared(
        self, shared: Steps, end: Flags | bool = False, operations: Operations = ALL
    ) -> Steps:
        """Bring a time for each of some operations from its shared clock to the shop's."""
        if (real := self.constraints) is None:
            return shared
        return real.moments_on(self.shared_clocks[operations], shared, end, self._tick)

    @cached_property
    def own_starts(self) -> Steps:
        """The starts on the machines' own clocks, which count only their working time."""
        return self.own_times(self.starts)

    def own_times(self, times: Steps) -> Steps:
        """Bring a time for each operation from the shop's clock to its machine's."""
        real = self.constraints
        return real.own_times(self.machines, times, self._tick) if real else times

    def shop_times(self, own: Steps, end: Flags | bool = False) -> Steps:
        """Bring a time for each operation from its machine's clock to the shop's.

        On the edge of a pause, an `end` falls before the pause.
        """
        real = self.constraints
        return real.moments(self.machines, own, end, self._tick) if real else own

    @cached_property
    def pauses(self) -> Steps:
        """How long each operation stands still between its start and its end."""
        return np.asarray(self.ends - self.starts - self._work_between(self.starts, self.ends))

    def _work_between(self, begins: Steps, ends: Steps) -> Steps:
        """Return how much of each operation is done between a time after its start, and its end."""
        if self.needs is None:
            return np.asarray(self.own_times(ends) - self.own_times(begins))
        left_alone = np.maximum(self.attended_ends, begins)
        attended = self.shared_times(left_alone) - self.shared_times(begins)
        return np.asarray(attended + self.own_times(ends) - self.own_times(left_alone))

    def pauses_of(self, clock: int, until: int) -> Steps:
        """Return a row of begin and end for each of a clock's pauses that begins by a time."""
        if self.constraints is None:
            return np.empty((0, 2), self.starts.dtype)
        return self.from_ticks(self.constraints.clocks[clock].pauses(until // self._tick + 1))

    @cached_property
    def readies(self) -> Steps:
        """When each operation's wait is over, so that its job can go on."""
        real = self.constraints
        return real.from_wall(self.wall_readies, self._tick) if real else self.ends

    @cached_property
    def wall_readies(self) -> Steps:
        """When each operation's wait is over, on the wall clock if the shop has one."""
        real = self.constraints
        return real.wall_readies(self.ends, self.durations > 0, self._tick) if real else self.ends

    def wall_readies_if_ended_by(self, at: Fraction) -> dict[int, Fraction]:
        """Return the `wall_readies` of the operations with a wait, had none ended after `at`.

        Both `at` and the results are in the shop's unit, since `at` may lie between two steps.
        """
        real = self.constraints
        if real is None or not real.waits.any():
            return {}
        operations = np.flatnonzero(real.waits)
        planned = self.ends[operations].astype(object) * self.resolution
        ends = np.minimum(planned, np.array([at]))
        takes_time = ((self.durations[operations] > 0) | (planned > at)) & (ends > 0)
        readies = real.wall_readies(ends, takes_time, self.shop.ticks.tick, operations)
        return dict(zip(operations.tolist(), readies.tolist(), strict=True))

    @cached_property
    def predecessors(self) -> NDArray[np.intp]:
        """The operation before each on its machine; -1 for a first, or if there is no limit."""
        order = self.work_order()
        before = np.full(len(self.machines), -1)
        before[order[1:]] = np.where(np.diff(self.machines[order]) == 0, order[:-1], -1)
        if self.constraints:
            before[self.constraints.unlimited[self.machines]] = -1
        return before

    @cached_property
    def are_first(self) -> Flags:
        """Which operations are the first on their machines, begun ones aside."""
        return ((self.predecessors < 0) | self.begun[self.predecessors]) & ~self.begun

    @cached_property
    def families_before(self) -> NDArray[np.int64]:
        """The family that each operation finds its machine in; 0 for none, or if none is known."""
        if (real := self.constraints) is None:
            return np.zeros_like(self.machines)
        before = np.where(self.predecessors >= 0, real.families[self.predecessors], 0)
        return np.where(self.are_first, real.first_families[self.machines], before)

    @cached_property
    def changeovers(self) -> Steps:
        """The whole time that each operation's machine needs to change to its family."""
        real, ticks = self.constraints, np.zeros_like(self.machines)
        if real and real.changeovers:
            before = self.families_before
            count = max(before.max(), real.families.max()) + 1
            keys = (self.machines * count + before) * count + real.families
            _, examples, kinds, _ = np.unique_all(keys)
            changes = np.column_stack((self.machines, before, real.families))[examples].tolist()
            ticks = np.array([real.changeover(*change) for change in changes])[kinds]
        if self.handover:
            ticks = np.where(self.begun, self.handover.changeovers, ticks)
        return self.from_ticks(ticks)

    @cached_property
    def changeover_starts(self) -> Steps:
        """When each changeover begins, so as to end just as its operation starts."""
        return self.from_shared(self.shared_starts - self.changeovers)

    @cached_property
    def head_starts(self) -> Steps:
        """How much of each operation's changeover was done when the shop was replanned."""
        if self.handover is None:
            return np.zeros_like(self.starts)
        is_next = self.handover.changing_for[self.machines] == np.arange(len(self.machines))
        done = np.where(is_next & self.are_first, self.handover.changed[self.machines], 0)
        return np.asarray(np.minimum(self.from_ticks(done), self.changeovers))

    @cached_property
    def machines_free(self) -> Steps:
        """When each operation's machine is free to change over for it."""
        opening = np.zeros_like(self.machines)
        if self.handover:
            opening = self.handover.free[self.machines]
        return np.where(self.are_first, self.from_ticks(opening), self.ends[self.predecessors])

    @cached_property
    def changeovers_left(self) -> Steps:
        """The changeovers, less what was done before a replanning."""
        return np.where(self.begun, 0, self.changeovers - self.head_starts)

    def starts_once_free(self, free: Steps) -> Steps:
        """Return each start, on its shared clock, after a changeover that may begin at `free`."""
        return np.asarray(self.shared_times(free) + self.changeovers_left)

    def from_now(self, times: Steps) -> Steps:
        """Put off the times that lie before a replanning, as a replan tells little of the past."""
        return np.maximum(times, self.handover.at * self._tick) if self.handover else times

    @cached_property
    def arrivals(self) -> Arrivals:
        """When each operation's job and parts are there and it may start, `from_now`."""
        own = np.roll(self.readies, 1)
        own[self.shop.ticks.first[:-1]] = self.releases
        if self.handover:
            earliest = np.maximum(self.from_ticks(self.handover.earliest), self.releases[self.jobs])
            own = np.where(self.begun, self.from_now(self.starts), np.maximum(own, earliest))
        times, parts = own.copy(), np.full(len(own), -1)
        allowed = times
        if real := self.constraints:
            operations, jobs = real.parts.T
            np.maximum.at(times, operations, self.completions[jobs])
            is_last = self.completions[jobs] == times[operations]
            parts[operations[is_last]] = jobs[is_last]
            allowed = np.maximum(times, self.from_ticks(real.earliest_starts * ~self.begun))
        return Arrivals(allowed, parts, times - own, allowed - times)

    @cached_property
    def queueing(self) -> Steps:
        """How long each operation waits for its machine, worker and tool, `from_now`."""
        return np.asarray(self.from_now(self.starts) - self.arrivals.times)

    @property
    def queueing_in_pauses(self) -> Steps:
        """The part of each operation's `queueing` in which its machine does not work."""
        working = self.own_times(self.from_now(self.starts)) - self.own_times(self.arrivals.times)
        return np.asarray(self.queueing - working)

    @cached_property
    def resumptions(self) -> Steps:
        """When what a replanning has left of each operation begins. It may await its worker."""
        if (replanning := self.shop.replanning) is None:
            return self.starts
        resumed = tick_array((each.resumed for each in replanning.operations), self.shop.ticks.tick)
        starts = np.maximum(self.starts, np.minimum(self.from_ticks(resumed), self.attended_ends))
        return self.from_now(starts)

    @cached_property
    def work_left(self) -> Steps:
        """The durations, less what was done before a replanning."""
        if self.handover is None:
            return self.durations
        return self._work_between(self.resumptions, self.from_now(self.ends))

    @property
    def attended_left(self) -> Steps:
        """The `attended` parts, less what was done before a replanning."""
        if self.handover is None:
            return self.attended
        ends = self.shared_times(self.from_now(self.attended_ends))
        return np.asarray(ends - self.shared_times(self.resumptions))

    @property
    def pauses_left(self) -> Steps:
        """How long each operation stands still between its start and its end, `from_now`."""
        return np.asarray(self.from_now(self.ends) - self.from_now(self.starts) - self.work_left)

    @property
    def pauses_for_workers(self) -> Steps:
        """The part of `pauses_left` in which the machine works, but the worker is away."""
        starts, ends = self.from_now(self.starts), self.from_now(self.ends)
        return np.asarray(self.own_times(ends) - self.own_times(starts) - self.work_left)

    def working_times(self, until: int) -> tuple[Steps, Steps]:
        """Return how long each machine, and each worker, could work up to a time, `from_now`."""
        times = self.from_now(np.array([0, until], self.starts.dtype))
        real = self.constraints
        if real is None:
            return np.diff(times).repeat(self.shop.num_machines), times[:0]
        edges = [clock.working_time(times, self._tick) for clock in real.single_clocks]
        spans = np.diff(edges).ravel()
        return spans[real.clock_of], spans[real.worker_clocks]

    @cached_property
    def moved(self) -> Flags:
        """Which operations a replan has moved: as few as explain the new lists."""
        if not (self.handover and self.constraints):
            return np.zeros_like(self.begun)
        return self.handover.moved(self.machines, self.work_order(), self.constraints.unlimited)

    @property
    def releases(self) -> Steps:
        """When each job may begin."""
        return self.from_ticks(self.shop.ticks.release)

    @property
    def dues(self) -> Steps:
        """When each job is due."""
        return self.from_ticks(self.shop.ticks.due)

    @property
    def completions(self) -> Steps:
        """When each job ends, its last wait included."""
        return self.readies[self.shop.ticks.first[1:] - 1]

    @cached_property
    def overruns(self) -> Flags:
        """Which jobs are complete after their due dates, but before the shop's clock goes on."""
        real = self.constraints
        if real is None or real.wall is None:
            return np.zeros(self.shop.num_jobs, np.bool_)
        finishes = self.wall_readies[self.shop.ticks.first[1:] - 1]
        is_later = real.ends_by_wall & (finishes > self.from_ticks(real.wall_dues))
        return np.asarray(is_later & (self.completions == self.dues))

    @cached_property
    def lateness(self) -> Steps:
        """How long after its due date each job is complete. An overrun counts as one tick."""
        overruns = self.from_ticks(self.overruns.astype(np.int64))
        return np.asarray(self.completions - self.dues + overruns)

    @cached_property
    def tardiness(self) -> Steps:
        """Each job's lateness above zero, as the objectives count it: if so, on the wall clock."""
        real = self.constraints
        if not (real and real.wall and real.counts_elapsed):
            return np.maximum(self.lateness, 0)
        by_wait = self.wall_readies[self.shop.ticks.first[1:] - 1]
        by_work = real.wall.moment(self.completions, True, self._tick)
        finishes = np.where(real.ends_by_wall, by_wait, by_work)
        return np.asarray(np.maximum(finishes - self.from_ticks(real.wall_dues), 0))

    @property
    def start_misses(self) -> Steps:
        """How long after its fixed start each operation starts; 0 if it has none."""
        if not (pins := self.constraints and self.constraints.pins):
            return np.zeros_like(self.starts)
        return np.where(pins.are_fixed, self.starts - self.from_ticks(pins.fixed_starts), 0)

    @property
    def finish_misses(self) -> Steps:
        """How long after its `finish_by` each job is complete. After hours, that is one tick."""
        if not (pins := self.constraints and self.constraints.pins):
            return np.zeros_like(self.completions)
        late = np.where(pins.must_finish, self.completions - self.from_ticks(pins.finish_by), 0)
        finishes = self.wall_readies[self.shop.ticks.first[1:] - 1]
        overruns = (pins.wall_finish_by != UNPINNED) & (
            finishes > self.from_ticks(pins.wall_finish_by)
        )
        return np.asarray(np.maximum(late, self.from_ticks(overruns.astype(np.int64))))

    @cached_property
    def frozen(self) -> Flags:
        """Which operations a replan has frozen."""
        frozen = self.constraints and self.constraints.frozen
        return frozen.are_frozen if frozen else np.zeros(len(self.machines), np.bool_)

    def work_order(self) -> NDArray[np.intp]:
        """Return the operations machine by machine, and on each in order of time."""
        turns = [self.constraints.turns] if self.constraints else []
        return np.lexsort((*turns, self.ends, self.starts, ~self.begun, self.machines))

    def numbers(self, steps: Steps) -> list[int | float]:
        """Return times or lengths of time in the shop's unit."""
        top, bottom = self.resolution.as_integer_ratio()
        if top == 1 and bottom < MAX_TICKS and not (steps % bottom).any():
            return list((steps // bottom).tolist())  # the usual case, and ten times as fast
        scaled = (count * top for count in steps.tolist())
        return [n / bottom if n % bottom else n // bottom for n in scaled]

    def from_ticks(self, ticks: NDArray[np.int64]) -> Steps:
        """Count the shop's ticks in `resolution`."""
        return np.asarray(ticks.astype(self.starts.dtype) * self._tick)
