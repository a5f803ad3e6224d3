"""Fixed starts and the times by which jobs must be complete, as kernels read them.

A fixed start is also an earliest one, so either kind of pin is kept by starting soon enough.
"""

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.handover import Flags
from jssp_instances.model.pins import UNPINNED, Pins
from jssp_instances.model.ticks import Modes, Ticks
from jssp_instances.times.clocks import Longs
from jssp_variator.constraints.arrays import PIN, ConstraintArrays, Records
from pisa_protocol.kernels import inline_kernel, wide


@inline_kernel
def has_pins(constraints: ConstraintArrays | None) -> bool:
    """Tell whether any operation of the shop has a pin."""
    if constraints is None:
        return False
    return len(constraints.pinned) > 0


@inline_kernel
def pinned_start(constraints: ConstraintArrays | None, mode: int, latest: int) -> int:
    """Bring a mode's latest start forward as far as its pins ask."""
    if constraints is None:
        return latest
    if not has_pins(constraints):
        return latest
    return wide(min(latest, constraints.pins[np.uint32(mode)].latest_start))


@inline_kernel
def pinned_tail(constraints: ConstraintArrays | None, mode: int, tail: int, aim: int) -> int:
    """Lengthen the tail after a mode as far as its pins ask."""
    if constraints is None:
        return tail
    if not has_pins(constraints):
        return tail
    return wide(max(tail, aim - constraints.pins[np.uint32(mode)].latest_end))


@inline_kernel
def miss_of(constraints: ConstraintArrays, mode: int, start: int, done: int) -> int:
    """Return by how much a mode that starts too late misses its pins. After hours, that is a tick.

    `start` is on the shop's clock, as is `done`, when its job can go on.
    """
    pin = constraints.pins[np.uint32(mode)]
    return wide(max(max(start - pin.fixed_start, 0) + max(done - pin.finish_by, 0), 1))


def lay_out_pins(
    real: Constraints, ticks: Ticks, modes: Modes, rows: Longs, horizon: int
) -> tuple[Records, Longs]:
    """Return the pins of the modes with these `rows` in the shop's list, and their operations."""
    if (pins := real.pins) is None:
        return np.empty(0, PIN), rows[:0]
    finish_by, wall_finish_by = np.full((2, len(real.waits)), UNPINNED)
    finish_by[ticks.first[1:] - 1], wall_finish_by[ticks.first[1:] - 1] = pins[1:]
    is_pinned = pins.are_fixed | (finish_by != UNPINNED)
    records = np.zeros(len(rows), PIN)
    records["fixed_start"] = pins.fixed_starts[modes.operation]
    records["finish_by"] = finish_by[modes.operation]
    records["latest_start"] = records["latest_finish"] = UNPINNED
    own = np.flatnonzero(is_pinned[modes.operation])
    pinned = Modes._make(column[own] for column in modes)
    timing = _Timing(real, pinned, rows[own], Pins(pins.fixed_starts, finish_by, wall_finish_by))
    records["latest_start"][own] = starts = timing.latest_starts(horizon)
    finishes = np.zeros(len(real.waits), np.int64)
    np.maximum.at(finishes, pinned.operation, timing.finishes(starts))
    records["latest_finish"][own] = finishes[pinned.operation]
    records["latest_end"] = records["latest_start"] + modes.duration
    records["longest_setup"] = real.longest_changeovers(modes.operation)
    records["is_awaited"] = _with_awaited(real, ticks.first, is_pinned)[modes.operation]
    return records, np.flatnonzero(is_pinned)


class _Timing:
    """Times some modes from starts on their own clocks. Here all `pins` are by operation."""

    def __init__(self, real: Constraints, modes: Modes, rows: Longs, pins: Pins) -> None:
        self._real, self._modes = real, modes
        self._pins = Pins._make(times[modes.operation] for times in pins)
        self._own_clocks = real.clock_of[modes.machine]
        self._clocks = real.mode_clocks[rows] if real.needs else self._own_clocks
        self._attended = real.needs.attended[rows] if real.needs else modes.duration

    def latest_starts(self, horizon: int) -> Longs:
        """Bisect for the last starts that keep the pins, or -1. Pauses allow no formula."""
        low, high = np.full(len(self._clocks), -1), np.full(len(self._clocks), horizon + 1)
        high = self._real.times_on(self._clocks, high) + 1
        while (high - low > 1).any():
            middle = (low + high + 1) // 2
            is_kept = self._keep_pins(middle) & (middle < high)
            low, high = np.where(is_kept, middle, low), np.where(is_kept, high, middle)
        return low

    def finishes(self, starts: Longs) -> Longs:
        """Return the ends, on the shop's clock."""
        real, attended = self._real, self._attended
        left_alone = real.moments_on(self._clocks, starts + attended, attended > 0)
        return real.after_work(self._own_clocks, left_alone, self._modes.duration - attended)

    def _keep_pins(self, starts: Longs) -> Flags:
        real, (operations, _, durations) = self._real, self._modes
        readies = real.wall_readies(self.finishes(starts), durations > 0, 1, operations)
        is_kept = real.moments_on(self._clocks, starts, False) <= self._pins.fixed_starts
        is_kept &= real.from_wall(readies) <= self._pins.finish_by
        return np.asarray(is_kept & (readies <= self._pins.wall_finish_by))


def _with_awaited(real: Constraints, first: Longs, is_pinned: Flags) -> Flags:
    """Add to some operations all that they wait for."""
    is_awaited = is_pinned.copy()
    assemblies: dict[int, list[int]] = {}
    for operation, part in real.parts.tolist():
        assemblies.setdefault(part, []).append(operation)
    for job in real.job_order[::-1].tolist():
        own = is_awaited[first[job] : first[job + 1]]
        own[-1] |= is_awaited[assemblies.get(job, [])].any()
        own[:] = np.logical_or.accumulate(own[::-1])[::-1]
    return is_awaited
