"""Each operation's earliest start and latest end, if its job had the machines to itself."""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.assemblies import job_in_turn
from jssp_variator.constraints.clocks import after_wait, moment_on, own_time, shop_start
from jssp_variator.constraints.pins import has_pins
from jssp_variator.constraints.resources import ResourceArrays, is_staffed
from jssp_variator.core.arrays import NEVER, Alternatives, Longs, ShopArrays
from jssp_variator.core.modes import choices, mode_number, num_modes
from jssp_variator.core.precedence import num_successors, successor
from jssp_variator.core.timing import (
    completion,
    earliest_start,
    end_time,
    job_opens,
    job_ready,
    last_free,
    staffed_ends,
    staffed_start,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


@allocating_kernel
def unhindered_ends(shop: ShopArrays, heads: Longs) -> Longs:
    """Return when each job would end with the machines to itself, and note each earliest start."""
    ends = np.empty(len(shop.due), np.int64)
    for index in range(len(ends)):
        job = job_in_turn(shop.constraints, index)
        ends[job] = job_opens(shop.constraints, shop.release, job)
        for operation in range(shop.first[job], shop.first[job + 1]):
            if is_staffed(shop.resources):
                soonest = _soonest_staffed(shop, shop.resources, ends, operation)
            else:
                soonest = _soonest(shop, shop.alternatives, shop.constraints, ends, operation)
            heads[operation], ends[job] = soonest
    return ends


@inline_kernel
def _soonest(
    shop: ShopArrays,
    alternatives: Alternatives | None,
    constraints: ConstraintArrays | None,
    ends: Longs,
    operation: int,
) -> tuple[int, int]:
    """Return an operation's earliest start and completion, on any of its machines."""
    start = job_ready(shop, ends, operation)
    done = start + shop.duration[operation]
    if constraints is not None and alternatives is not None:
        ready, start, done = start, NEVER, NEVER
        for mode in alternatives.modes[choices(alternatives, operation)]:
            opens = constraints.modes[constraints.openings + shop.machine[mode]].earliest
            own = earliest_start(own_time(constraints, mode, ready), opens)
            start = min(start, shop_start(constraints, mode, own))
            done = min(done, completion(constraints, mode, end_time(own, shop.duration[mode])))
    return start, done


@inline_kernel
def _soonest_staffed(
    shop: ShopArrays, resources: ResourceArrays | None, ends: Longs, operation: int
) -> tuple[int, int]:
    """Return the same, with any of its workers."""
    constraints, ready = shop.constraints, job_ready(shop, ends, operation)
    start, done = NEVER, NEVER
    if resources is not None:
        for index in range(num_modes(shop.alternatives, operation)):
            mode = mode_number(shop.alternatives, operation, index)
            clock = wide(resources.modes[mode].clock)
            free = last_free(shop, resources, resources.free, mode)
            shared = staffed_start(constraints, clock, ready, free, 0)
            end = staffed_ends(constraints, resources, mode, shop.duration[mode], shared)[1]
            start = min(start, moment_on(constraints, clock, shared))
            done = min(done, after_wait(constraints, mode, end))
    return start, done


@kernel
def set_limits(shop: ShopArrays, deadlines: Longs, limits: Longs) -> None:
    """Work out each operation's latest end, given its job's deadline and the pins."""
    for index in range(len(deadlines) - 1, -1, -1):
        job = job_in_turn(shop.constraints, index)
        last = shop.first[job + 1] - 1
        for operation in range(last, shop.first[job] - 1, -1):
            latest = deadlines[job] if operation == last else 2 * NEVER
            for arc in range(num_successors(shop, operation)):
                following = successor(shop, operation, arc)
                latest = min(latest, limits[following] - shop.duration[following])
            latest -= certain_wait(shop.constraints, operation)
            limits[operation] = min(latest, _latest_finish(shop.constraints, operation))


@inline_kernel
def _latest_finish(constraints: ConstraintArrays | None, operation: int) -> int:
    if constraints is None:
        return 2 * NEVER
    if not has_pins(constraints):
        return 2 * NEVER
    return wide(constraints.pins[operation].latest_finish)


@inline_kernel
def certain_wait(constraints: ConstraintArrays | None, operation: int) -> int:
    """Return the wait after an operation, unless it may pass while the shop is closed."""
    if constraints is None:
        return 0
    return wide(constraints.modes[operation].wait) if constraints.wall < 0 else 0
