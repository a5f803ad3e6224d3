"""The rule of `Timeline` for one operation after another, each behind the last on what it needs."""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from jssp_instances.model.resources import NONE
from jssp_instances.schedules.holds import Holds
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.times.clocks import ScalarClock

#: "machine", "worker" or "tool", its index, and which copy of it.
Resource = tuple[str, int, int]


class Times(NamedTuple):
    start: int
    attended_end: int
    end: int


class Use(NamedTuple):
    """The operation that had a resource last, and when it let go."""

    operation: int
    end: int


class OperationTimer:
    """Times a schedule's operations anew from `now` on, in steps of its resolution.

    `under_way` has the beginnings of the changeovers that may go on from before then.
    """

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
            Times(*row)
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

    def times_of(self, operation: int, ready: int, uses: Mapping[Resource, Use]) -> Times:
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
        return Times(start, attended_end, own_clock.after_work(attended_end, rest))

    def ready_after(self, operation: int, end: int) -> int:
        """Return when the wait after an operation is over."""
        wait = self._waits[operation]
        if not (wait and self._wall):
            return int(end + wait)
        elapsed = self._wall.moment(end, end=self._durations[operation] > 0)
        return self._wall.working_time(elapsed + wait)

    def uses_of(self, operation: int, times: Times) -> dict[Resource, Use]:
        """Return until when an operation holds each of its resources."""
        return {
            each: Use(operation, times.attended_end if each[0] == "worker" else times.end)
            for each in self.resources[operation]
        }

    def _changeover(self, operation: int, last: Use | None) -> int:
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

    def _passes_in_no_time(self, operation: int, start: int, last: Use) -> bool:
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
