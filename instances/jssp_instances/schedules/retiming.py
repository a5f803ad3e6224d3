"""Makes room for an operation that a planner has moved, by list scheduling.

All other work keeps its machine and its worker, and starts as soon as it can, in the order of its
planned starts. Work that is pushed later takes its turn by when it can start, so that others do not
wait for it. Work that would delay a fixed start goes behind that. If a pin is missed even so, a
second pass also keeps the planned places of all work that leads up to a pin.
"""

from collections import defaultdict, deque
from collections.abc import Mapping
from fractions import Fraction
from heapq import heappop, heappush
from math import ceil
from typing import NamedTuple

import numpy as np

from jssp_instances.model.resources import NONE
from jssp_instances.schedules.holds import Holds
from jssp_instances.schedules.ordering import own_arcs, reached
from jssp_instances.schedules.schedule import Schedule, schedule_in_steps, timeline_of
from jssp_instances.times.clocks import ScalarClock

#: "machine", "worker" or "tool", its index, and which copy of it.
Resource = tuple[str, int, int]
#: An operation lets others pass only so often, or a long queue would take quadratic time.
_MOST_DEFERRALS = 8


class Retimed(NamedTuple):
    """A schedule, which may miss pins, and any operation that holds what the moved one needs."""

    schedule: Schedule
    obstacle: int | None


class _Times(NamedTuple):
    start: int
    attended_end: int
    end: int


class _Use(NamedTuple):
    """The operation that had a resource last, and when it let go."""

    operation: int
    end: int


def retimed(plan: Schedule, schedule: Schedule, moved: int, now: Fraction) -> Retimed:
    """Time a schedule anew: the `plan`, but that `moved` is fixed where it may overlap other work.

    Work that starts before `now` stays. The moved operation starts later than it is fixed if it
    needs a changeover, or meets an obstacle. The result is not checked.
    """
    under_way = _changeovers_under_way(plan, now)
    under_way.pop(moved, None)
    rules, times = _Rules(schedule, now, under_way), timeline_of(schedule)

    def keeping(places: set[int]) -> Retimed:
        scheduler = _ListScheduler(rules, moved, places)
        starts = scheduler.run()
        new = schedule_in_steps(times.shop, times.resolution, starts, times.machines, times.workers)
        return Retimed(new, scheduler.obstacle)

    first = keeping(set())
    if first.obstacle is not None or not _misses_a_pin(first.schedule, moved):
        return first
    second = keeping(_leading_up_to_pins(rules, moved))
    return first if _misses_a_pin(second.schedule, moved) else second


def _misses_a_pin(schedule: Schedule, moved: int) -> bool:
    times = timeline_of(schedule)
    return bool(np.delete(times.start_misses, moved).any() or times.finish_misses.any())


def _leading_up_to_pins(rules: "_Rules", moved: int) -> set[int]:
    """Return the work that a pin waits for, but for that which must make way for the move."""
    shop, pins = rules.times.shop, rules.real.pins
    assert pins
    arcs = own_arcs(shop)
    last_steps = (shop.ticks.first[1:] - 1)[pins.must_finish]
    pinned = {*np.flatnonzero(pins.are_fixed).tolist(), *last_steps.tolist()} - {moved}
    awaited = reached(pinned, [(after, before) for before, after in arcs])
    start, _, end = rules.planned[moved]
    return {
        operation
        for operation in awaited - reached({moved}, arcs)
        if set(rules.resources[operation]).isdisjoint(rules.resources[moved])
        or not (rules.planned[operation].start < end and start < rules.planned[operation].end)
    }


def _changeovers_under_way(plan: Schedule, now: Fraction) -> dict[int, Fraction]:
    """Return since when each is, by operation. No other may begin in the past."""
    times = timeline_of(plan)
    begins, limit = Holds(times).begins, ceil(now / times.resolution)
    operations = np.flatnonzero((begins < limit) & (times.starts >= limit)).tolist()
    return {operation: int(begins[operation]) * times.resolution for operation in operations}


class _Rules:
    """The rule of `Timeline` for one operation after another, in steps of its resolution."""

    def __init__(
        self, schedule: Schedule, now: Fraction, under_way: Mapping[int, Fraction]
    ) -> None:
        times, shop = timeline_of(schedule), schedule.shop
        assert times.constraints, "a fixed start is a constraint"
        self.times, self.real, self.holds = times, times.constraints, Holds(times)
        self.tick = int(shop.ticks.tick / times.resolution)
        # Work starts on a tick of the shop, unless the plan has some between now and the next.
        later = times.starts[times.starts >= ceil(now / times.resolution)].tolist()
        self.now = min([ceil(now / shop.ticks.tick) * self.tick, *later])
        self.planned = [
            _Times(*row)
            for row in np.column_stack((times.starts, times.attended_ends, times.ends)).tolist()
        ]
        self.have_begun = (times.begun | (times.starts < ceil(now / times.resolution))).tolist()
        self.turns = self.real.turns.tolist()
        self.hold_begins = self.holds.begins.tolist()
        self.resources = self._resources()
        self._clocks = [ScalarClock(clock, self.tick) for clock in self.real.clocks]
        self._wall = self.real.wall and ScalarClock(self.real.wall, self.tick)
        self._shared = times.shared_clocks.tolist()
        self._machines, self._families = times.machines.tolist(), self.real.families.tolist()
        self._durations, self._attended = times.durations.tolist(), times.attended.tolist()
        self._waits = times.from_ticks(self.real.waits).tolist()
        self._openings = {k: int(begin / times.resolution) for k, begin in under_way.items()}

    def earliest_starts(self) -> list[int]:
        """Return when each operation may start, whatever the others do."""
        times, real = self.times, self.real
        earliest = np.maximum(real.earliest_starts, times.shop.ticks.release[times.jobs])
        if real.handover:
            earliest = np.maximum(earliest, real.handover.earliest)
        return list(np.maximum(times.from_ticks(earliest), self.now).tolist())

    def times_of(self, operation: int, ready: int, uses: Mapping[Resource, _Use]) -> _Times:
        """Time an operation whose job is `ready`, after the last `uses` of its resources."""
        machine, clock = self._machines[operation], self._clocks[self._shared[operation]]
        last = uses.get(("machine", machine, 0))
        free = [uses[each].end for each in self.resources[operation] if each in uses]
        if handover := self.real.handover:
            free.append(int(handover.free[machine]) * self.tick)
        changed = clock.working_time(max([self._openings.get(operation, self.now), *free]))
        changed += self._changeover(operation, last)
        start = clock.moment(max(changed, clock.working_time(ready)))
        if last and self._passes_in_no_time(operation, start, last):
            start = clock.moment(clock.working_time(start) + self.tick)
        attended_end = clock.after_work(start, self._attended[operation])
        rest = self._durations[operation] - self._attended[operation]
        own_clock = self._clocks[self.real.clock_of[machine]]
        return _Times(start, attended_end, own_clock.after_work(attended_end, rest))

    def ready_after(self, operation: int, end: int) -> int:
        """Return when the wait after an operation is over."""
        wait = self._waits[operation]
        if not (wait and self._wall):
            return int(end + wait)
        elapsed = self._wall.moment(end, end=self._durations[operation] > 0)
        return self._wall.working_time(elapsed + wait)

    def uses_of(self, operation: int, times: _Times) -> dict[Resource, _Use]:
        """Return until when an operation holds each of its resources."""
        return {
            each: _Use(operation, times.attended_end if each[0] == "worker" else times.end)
            for each in self.resources[operation]
        }

    def _changeover(self, operation: int, last: _Use | None) -> int:
        real, machine = self.real, self._machines[operation]
        if not real.changeovers:
            return 0
        is_first = last is None or self.times.begun[last.operation]
        before = real.first_families[machine]
        if last and not is_first:
            before = self._families[last.operation]
        ticks = real.changeover(machine, before, self._families[operation])
        if is_first and real.handover and real.handover.changing_for[machine] == operation:
            ticks = max(ticks - int(real.handover.changed[machine]), 0)
        return ticks * self.tick

    def _passes_in_no_time(self, operation: int, start: int, last: _Use) -> bool:
        """Operations that take no time and start together count in the order of their `turns`."""
        are_instant = not (self._durations[operation] or self._durations[last.operation])
        is_out_of_turn = self.turns[operation] < self.turns[last.operation]
        return bool(
            are_instant
            and is_out_of_turn
            and start == last.end
            and self.real.changeovers
            and not self.times.begun[last.operation]
        )

    def _resources(self) -> list[list[Resource]]:
        times = self.times
        machines = np.where(self.real.unlimited[times.machines], NONE, times.machines)
        copies = self.holds.tools.copies if times.needs else times.tools
        rows = np.column_stack((machines, times.workers, times.tools, copies)).tolist()
        return [
            [
                each
                for each in (("machine", machine, 0), ("worker", worker, 0), ("tool", tool, copy))
                if each[1] != NONE
            ]
            for machine, worker, tool, copy in rows
        ]


class _ListScheduler:
    """Places the operations one by one, in the order of their planned starts.

    It keeps the `places` of some as it does fixed starts, but not from the moved operation.
    """

    def __init__(self, rules: _Rules, moved: int, places: set[int]) -> None:
        self._rules, self._moved = rules, moved
        self.obstacle: int | None = None
        self._starts = [times.start for times in rules.planned]
        self._ready = rules.earliest_starts()
        self._uses: dict[Resource, _Use] = {}
        self._successors: dict[int, list[int]] = defaultdict(list)
        self._awaited = [0] * len(self._starts)
        for before, after in own_arcs(rules.times.shop):
            self._successors[before].append(after)
            self._awaited[after] += 1
        self._deferrals = [0] * len(self._starts)
        self._queue: list[tuple[bool, int, tuple[int, ...], int]] = []
        #: By fixed start, the operations that have made way for it.
        self._held_back: dict[int, list[int]] = defaultdict(list)
        assert rules.real.pins
        self._pinned = set(np.flatnonzero(rules.real.pins.are_fixed).tolist())
        self._fixed = {each for each in self._pinned | places if not rules.have_begun[each]}
        self._reservations: dict[Resource, deque[int]] = defaultdict(deque)
        for operation in sorted(self._fixed, key=self._starts.__getitem__):
            for resource in rules.resources[operation]:
                self._reservations[resource].append(operation)

    def run(self) -> list[int]:
        """Return the starts."""
        for operation in np.flatnonzero(np.array(self._awaited) == 0).tolist():
            self._offer(operation)
        while self._queue or self._held_back:
            if self._queue:
                self._try(heappop(self._queue)[-1])
            else:  # A fixed start needs the very work that waits for it, so it will be missed.
                self._release(min(self._held_back, key=self._starts.__getitem__))
        return self._starts

    def _offer(self, operation: int, deferred_to: int | None = None) -> None:
        rules = self._rules
        start, attended_end, end = rules.planned[operation]
        # Of those that start together, any that let go of their worker or machine at once go first.
        rank = (start, attended_end, rules.hold_begins[operation], end, rules.turns[operation])
        is_open = not rules.have_begun[operation]
        heappush(
            self._queue, (is_open, start if deferred_to is None else deferred_to, rank, operation)
        )

    def _try(self, operation: int) -> None:
        rules = self._rules
        if rules.have_begun[operation]:
            self._place(operation, rules.planned[operation])
            return
        times = rules.times_of(operation, self._ready[operation], self._uses)
        if operation == self._moved:
            self._try_moved(times)
        elif operation in self._fixed:
            self._place(operation, times)
        elif self._lets_others_pass(operation, times.start):
            self._deferrals[operation] += 1
            self._offer(operation, times.start)
        elif (fixed := self._delayed(operation, times)) is not None:
            self._held_back[fixed].append(operation)
        else:
            self._place(operation, times)

    def _try_moved(self, times: _Times) -> None:
        """It goes behind any fixed start that it would delay, to tell when it could start."""
        operation = self._moved
        if self.obstacle is None:
            self.obstacle = self._holder(operation)
        self._fixed.discard(operation)
        if (fixed := self._delayed(operation, times)) is None or fixed not in self._pinned:
            self._place(operation, times)
        else:
            self.obstacle = fixed if self.obstacle is None else self.obstacle
            self._held_back[fixed].append(operation)
            self._release(operation)

    def _lets_others_pass(self, operation: int, start: int) -> bool:
        has_slipped = start > self._rules.planned[operation].start
        is_next = not self._queue or start <= self._queue[0][1]
        return has_slipped and not is_next and self._deferrals[operation] < _MOST_DEFERRALS

    def _holder(self, operation: int) -> int | None:
        """Return an operation that still has one of its resources when this one is to start."""
        uses = (self._uses.get(each) for each in self._rules.resources[operation])
        start = self._starts[operation]
        return next((use.operation for use in uses if use and use.end > start), None)

    def _delayed(self, operation: int, times: _Times) -> int | None:
        """Return a fixed start that would be missed, if an operation had these times."""
        rules, uses = self._rules, self._rules.uses_of(operation, times)
        has_slipped = times.end > rules.planned[operation].end or operation == self._moved
        for resource, use in uses.items():
            for fixed in self._next_reserved(resource):
                start = self._starts[fixed]
                if use.end > start:
                    return fixed
                needs_room = has_slipped and fixed != self._moved  # for its changeover
                if needs_room and rules.times_of(fixed, start, self._uses | uses).start > start:
                    return fixed
        return None

    def _next_reserved(self, resource: Resource) -> list[int]:
        """Return the first fixed start on a resource that is still to be placed, if any."""
        reserved = self._reservations.get(resource)
        while reserved and reserved[0] not in self._fixed:
            reserved.popleft()
        return [reserved[0]] if reserved else []

    def _place(self, operation: int, times: _Times) -> None:
        self._starts[operation] = times.start
        for resource, use in self._rules.uses_of(operation, times).items():
            if resource not in self._uses or use.end >= self._uses[resource].end:
                self._uses[resource] = use
        ready = self._rules.ready_after(operation, times.end)
        for after in self._successors[operation]:
            self._ready[after] = max(self._ready[after], ready)
            self._awaited[after] -= 1
            if not self._awaited[after]:
                self._offer(after)
        self._release(operation)

    def _release(self, fixed: int) -> None:
        """Give up any reservation for an operation, and let on the work that waits for it."""
        self._fixed.discard(fixed)
        for operation in self._held_back.pop(fixed, ()):
            self._offer(operation)
