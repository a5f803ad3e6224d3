"""Makes room for an operation that a planner has moved, by list scheduling.

All other work keeps its machine and its worker, and starts as soon as it can, in the order of its
planned starts. Work that is pushed later takes its turn by when it can start, so that others do not
wait for it. Work that would delay a fixed start goes behind that. If a pin is missed even so, a
second pass also keeps the planned places of all work that leads up to a pin.
"""

from collections import defaultdict, deque
from fractions import Fraction
from heapq import heappop, heappush
from math import ceil
from typing import NamedTuple

import numpy as np

from jssp_instances.schedules.holds import Holds
from jssp_instances.schedules.ordering import own_arcs, reached
from jssp_instances.schedules.schedule import Schedule, schedule_in_steps, timeline_of
from jssp_instances.schedules.timer import OperationTimer, Resource, Times, Use

#: An operation lets others pass only so often, or a long queue would take quadratic time.
_MOST_DEFERRALS = 8


class Retimed(NamedTuple):
    """A schedule, which may miss pins, and any operation that holds what the moved one needs."""

    schedule: Schedule
    obstacle: int | None


def retimed(plan: Schedule, schedule: Schedule, moved: int, now: Fraction) -> Retimed:
    """Time a schedule anew: the `plan`, but that `moved` is fixed where it may overlap other work.

    Work that starts before `now` stays. The moved operation starts later than it is fixed if it
    needs a changeover, or meets an obstacle. The result is not checked.
    """
    under_way = _changeovers_under_way(plan, now)
    under_way.pop(moved, None)
    timer, times = OperationTimer(schedule, now, under_way), timeline_of(schedule)

    def keeping(places: set[int]) -> Retimed:
        scheduler = _ListScheduler(timer, moved, places)
        starts = scheduler.run()
        new = schedule_in_steps(times.shop, times.resolution, starts, times.machines, times.workers)
        return Retimed(new, scheduler.obstacle)

    first = keeping(set())
    if first.obstacle is not None or not _misses_a_pin(first.schedule, moved):
        return first
    second = keeping(_leading_up_to_pins(timer, moved))
    return first if _misses_a_pin(second.schedule, moved) else second


def _misses_a_pin(schedule: Schedule, moved: int) -> bool:
    times = timeline_of(schedule)
    return bool(np.delete(times.start_misses, moved).any() or times.finish_misses.any())


def _leading_up_to_pins(timer: OperationTimer, moved: int) -> set[int]:
    """Return the work that a pin waits for, but for that which must make way for the move."""
    shop, pins = timer.times.shop, timer.real.pins
    assert pins
    arcs = own_arcs(shop)
    last_steps = (shop.ticks.first[1:] - 1)[pins.must_finish]
    pinned = {*np.flatnonzero(pins.are_fixed).tolist(), *last_steps.tolist()} - {moved}
    awaited = reached(pinned, [(after, before) for before, after in arcs])
    start, _, end = timer.planned[moved]
    return {
        operation
        for operation in awaited - reached({moved}, arcs)
        if set(timer.resources[operation]).isdisjoint(timer.resources[moved])
        or not (timer.planned[operation].start < end and start < timer.planned[operation].end)
    }


def _changeovers_under_way(plan: Schedule, now: Fraction) -> dict[int, Fraction]:
    """Return since when each is, by operation. No other may begin in the past."""
    times = timeline_of(plan)
    begins, limit = Holds(times).begins, ceil(now / times.resolution)
    operations = np.flatnonzero((begins < limit) & (times.starts >= limit)).tolist()
    return {operation: int(begins[operation]) * times.resolution for operation in operations}


class _ListScheduler:
    """Places the operations one by one, in the order of their planned starts.

    It keeps the `places` of some as it does fixed starts, but not from the moved operation.
    """

    def __init__(self, timer: OperationTimer, moved: int, places: set[int]) -> None:
        self._timer, self._moved = timer, moved
        self.obstacle: int | None = None
        self._starts = [times.start for times in timer.planned]
        self._ready = timer.earliest_starts()
        self._uses: dict[Resource, Use] = {}
        self._successors: dict[int, list[int]] = defaultdict(list)
        self._awaited = [0] * len(self._starts)
        for before, after in own_arcs(timer.times.shop):
            self._successors[before].append(after)
            self._awaited[after] += 1
        self._deferrals = [0] * len(self._starts)
        self._queue: list[tuple[bool, int, tuple[int, ...], int]] = []
        #: By fixed start, the operations that have made way for it.
        self._held_back: dict[int, list[int]] = defaultdict(list)
        assert timer.real.pins
        self._pinned = set(np.flatnonzero(timer.real.pins.are_fixed).tolist())
        self._fixed = {each for each in self._pinned | places if not timer.have_begun[each]}
        self._reservations: dict[Resource, deque[int]] = defaultdict(deque)
        for operation in sorted(self._fixed, key=self._starts.__getitem__):
            for resource in timer.resources[operation]:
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
        timer = self._timer
        start, attended_end, end = timer.planned[operation]
        # Of those that start together, any that let go of their worker or machine at once go first.
        rank = (start, attended_end, timer.hold_begins[operation], end, timer.turns[operation])
        is_open = not timer.have_begun[operation]
        heappush(
            self._queue, (is_open, start if deferred_to is None else deferred_to, rank, operation)
        )

    def _try(self, operation: int) -> None:
        timer = self._timer
        if timer.have_begun[operation]:
            self._place(operation, timer.planned[operation])
            return
        times = timer.times_of(operation, self._ready[operation], self._uses)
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

    def _try_moved(self, times: Times) -> None:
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
        has_slipped = start > self._timer.planned[operation].start
        is_next = not self._queue or start <= self._queue[0][1]
        return has_slipped and not is_next and self._deferrals[operation] < _MOST_DEFERRALS

    def _holder(self, operation: int) -> int | None:
        """Return an operation that still has one of its resources when this one is to start."""
        uses = (self._uses.get(each) for each in self._timer.resources[operation])
        start = self._starts[operation]
        return next((use.operation for use in uses if use and use.end > start), None)

    def _delayed(self, operation: int, times: Times) -> int | None:
        """Return a fixed start that would be missed, if an operation had these times."""
        timer, uses = self._timer, self._timer.uses_of(operation, times)
        has_slipped = times.end > timer.planned[operation].end or operation == self._moved
        for resource, use in uses.items():
            for fixed in self._next_reserved(resource):
                start = self._starts[fixed]
                if use.end > start:
                    return fixed
                needs_room = has_slipped and fixed != self._moved  # for its changeover
                if needs_room and timer.times_of(fixed, start, self._uses | uses).start > start:
                    return fixed
        return None

    def _next_reserved(self, resource: Resource) -> list[int]:
        """Return the first fixed start on a resource that is still to be placed, if any."""
        reserved = self._reservations.get(resource)
        while reserved and reserved[0] not in self._fixed:
            reserved.popleft()
        return [reserved[0]] if reserved else []

    def _place(self, operation: int, times: Times) -> None:
        self._starts[operation] = times.start
        for resource, use in self._timer.uses_of(operation, times).items():
            if resource not in self._uses or use.end >= self._uses[resource].end:
                self._uses[resource] = use
        ready = self._timer.ready_after(operation, times.end)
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
