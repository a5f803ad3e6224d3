"""The rule of `Timeline` for one operation whose start is in no schedule yet.

The operation must have no choice of machines or workers. Times are exact, in the shop's unit.
"""

from fractions import Fraction

import numpy as np

from jssp_instances.model.constraints import Constraints
from jssp_instances.model.shop import Shop, constraints_of, modes_of
from jssp_instances.times.clocks import Clock


def attended_end_of(shop: Shop, job: int, position: int, start: Fraction) -> Fraction:
    """Return when an operation's worker is free again. With nobody, that is its end."""
    step = shop.jobs[job].operations[position]
    if not (real := constraints_of(shop)):
        return start + step.duration
    operation = shop.ticks.first[job] + position
    if real.handover and real.handover.begun[operation]:
        ends = real.staff_handover.attended_ends if real.staff_handover else real.handover.ends
        return int(ends[operation]) * shop.ticks.tick
    attended = step.duration - _unattended(shop, real, operation)
    return _later(_shared_clock(shop, real, operation), shop, start, attended, end=True)


def end_of(shop: Shop, job: int, position: int, start: Fraction) -> Fraction:
    """Return when an operation ends."""
    left_alone = attended_end_of(shop, job, position, start)
    if not ((real := constraints_of(shop)) and real.needs):
        return left_alone
    operation = shop.ticks.first[job] + position
    if real.handover and real.handover.begun[operation]:
        return int(real.handover.ends[operation]) * shop.ticks.tick
    clock = real.clocks[real.clock_of[shop.ticks.machine[operation]]]
    rest = _unattended(shop, real, operation)
    return _later(clock, shop, left_alone, rest, end=True) if rest else left_alone


def ready_after(shop: Shop, job: int, position: int, start: Fraction) -> Fraction:
    """Return when the job can go on after an operation."""
    end = end_of(shop, job, position, start)
    step = shop.jobs[job].operations[position]
    if not (real := constraints_of(shop)) or not step.wait:
        return end
    operations = shop.ticks.first[[job]] + position
    tick = shop.ticks.tick
    ready = real.wall_readies(np.array([end]), np.array([step.duration > 0]), tick, operations)
    return Fraction(real.from_wall(ready, tick)[0])


def first_start(
    shop: Shop,
    job: int,
    position: int,
    ready: Fraction,
    last: tuple[int, int, Fraction] | None,
    resources_free: Fraction,
) -> Fraction:
    """Return when an operation can start at the soonest, if its job is `ready`.

    `last` is the job, position and start of the operation before it on its machine, if any. Its
    worker and its tool are there from `resources_free`.
    """
    free = end_of(shop, *last) if last else Fraction(0)
    if not (real := constraints_of(shop)):
        return max(ready, free)
    step = shop.jobs[job].operations[position]
    machine, ready = step.machine, max(ready, step.earliest_start)
    first, tick = shop.ticks.first, shop.ticks.tick
    operation = first[job] + position
    before = first[last[0]] + last[1] if last else -1
    done = 0
    if handover := real.handover:
        if handover.begun[operation]:
            return int(handover.starts[operation]) * tick
        ready = max(ready, int(handover.earliest[operation]) * tick)
        if before < 0 or handover.begun[before]:
            before, free = -1, int(handover.free[machine]) * tick
            if handover.changing_for[machine] == operation:
                done = int(handover.changed[machine])
    family = real.first_families[machine] if before < 0 else real.families[before]
    ticks = max(real.changeover(machine, family, real.families[operation]) - done, 0)
    waits = (ready, Fraction(0)), (max(free, resources_free), ticks * tick)
    clock = _shared_clock(shop, real, operation)
    return max(_later(clock, shop, time, work, end=False) for time, work in waits)


def _shared_clock(shop: Shop, real: Constraints, operation: int) -> Clock:
    """Return the clock that runs while an operation's machine and worker both work."""
    if real.needs is None:
        return real.clocks[int(real.clock_of[shop.ticks.machine[operation]])]
    return real.clocks[int(real.mode_clocks[_mode(shop, operation)])]


def _unattended(shop: Shop, real: Constraints, operation: int) -> Fraction:
    if real.needs is None:
        return Fraction(0)
    attended = real.needs.attended[_mode(shop, operation)]
    return int(shop.ticks.duration[operation] - attended) * shop.ticks.tick


def _mode(shop: Shop, operation: int) -> int:
    return int(np.searchsorted(modes_of(shop).operation, operation))


def _later(clock: Clock, shop: Shop, time: Fraction, work: Fraction, *, end: bool) -> Fraction:
    if len(clock.begins) == 2:  # It never stops.
        return time + work
    worked = clock.working_time(np.array([time]), shop.ticks.tick) + work
    return Fraction(clock.moment(worked, end and work > 0, shop.ticks.tick)[0])
