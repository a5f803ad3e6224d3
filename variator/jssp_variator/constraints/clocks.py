"""Between the shop's clock and a machine's own. A conversion costs the same whatever the time."""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from pisa_protocol.kernels import inline_kernel, kernel, wide


@inline_kernel
def own_time(constraints: ConstraintArrays | None, mode: int, time: int) -> int:
    """Return what the clock of a mode's machine shows at a time of the shop."""
    if constraints is None:
        return time
    return _convert(constraints, wide(constraints.modes[np.uint32(mode)].clock), time)


@inline_kernel
def shop_start(constraints: ConstraintArrays | None, mode: int, start: int) -> int:
    """Bring a start back to the shop's clock. On the edge of a pause, it falls after it."""
    if constraints is None:
        return start
    return _convert(constraints, constraints.modes[np.uint32(mode)].clock + 1, start)


@inline_kernel
def shop_end(constraints: ConstraintArrays | None, mode: int, end: int) -> int:
    """Bring an end back to the shop's clock. It falls before a pause, unless it is a start too."""
    if constraints is None:
        return end
    lead = wide(constraints.modes[np.uint32(mode)].lead)
    return shop_start(constraints, mode, end - lead) + lead


@inline_kernel
def time_on(constraints: ConstraintArrays | None, clock: int, time: int) -> int:
    """Return what any clock shows at a time of the shop."""
    return time if constraints is None else _convert(constraints, clock, time)


@inline_kernel
def moment_on(constraints: ConstraintArrays | None, clock: int, shown: int) -> int:
    """Return when any clock shows a time. On the edge of a pause, that is after it."""
    return shown if constraints is None else _convert(constraints, clock + 1, shown)


@inline_kernel
def after_wait(constraints: ConstraintArrays | None, mode: int, end: int) -> int:
    """Return when a job can go on, given its operation's end. Both are on the shop's clock."""
    if constraints is None:
        return end
    rules = constraints.modes[np.uint32(mode)]
    if constraints.wall < 0 or rules.wait == 0:
        return wide(end + rules.wait)
    return _by_wall(constraints, end - rules.lead, rules.lead + rules.wait)


@inline_kernel
def before_wait(constraints: ConstraintArrays | None, mode: int, ready: int) -> int:
    """Return the latest end after which an operation's job can go on at `ready`."""
    if constraints is None:
        return ready
    wait = wide(constraints.modes[np.uint32(mode)].wait)
    return (
        ready - wait if constraints.wall < 0 or wait == 0 else _by_wall(constraints, ready, -wait)
    )


@kernel
def _by_wall(constraints: ConstraintArrays, time: int, elapsed: int) -> int:
    return _convert(
        constraints, constraints.wall, _convert(constraints, constraints.wall + 1, time) + elapsed
    )


@inline_kernel
def _convert(constraints: ConstraintArrays, index: int, time: int) -> int:
    conversion, gained = constraints.conversions[np.uint32(index)], 0
    if time >= conversion.limit:
        laps = (time - conversion.limit) // conversion.period + 1
        time, gained = time - laps * conversion.period, laps * conversion.gain
    bucket = conversion.first_bucket + (max(time, 0) >> conversion.shift)
    bucket = min(bucket, conversion.last_bucket)
    at = wide(constraints.buckets[np.uint64(bucket)])
    # Few buckets hold more than one edge, so one step without a branch mostly does.
    at += constraints.stretches[np.uint64(at + 1)].begin <= time
    if constraints.stretches[np.uint64(at + 1)].begin <= time:
        high = wide(constraints.buckets[bucket + 1])
        while at < high:
            middle = (at + high + 1) >> 1
            at, high = (
                (middle, high) if constraints.stretches[middle].begin <= time else (at, middle - 1)
            )
    stretch = constraints.stretches[np.uint64(at)]
    return wide(min(time + stretch.offset, stretch.cap) + gained)
