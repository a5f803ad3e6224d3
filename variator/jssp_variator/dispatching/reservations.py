"""Keeping room for the pins while a schedule is built from left to right.

Some order is known to keep them. Its operations that have a pin, or that such a one awaits, reserve
their machines, workers and tools from their latest starts on. Any mode may go next that leaves
those reservations alone. So the rest of that order could always follow, and keep the pins.

That takes a changeover to be no longer for an operation's leaving, so the result is still scored.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, Records, record
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import moment_on, own_time, shop_end, time_on
from jssp_variator.constraints.pins import has_pins, pinned_start
from jssp_variator.constraints.resources import ResourceArrays, is_staffed
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.modes import horizon_in, operation_of
from jssp_variator.core.precedence import awaited_job, num_awaited
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import (
    Timetable,
    arrival_time,
    clear,
    earliest_start,
    end_time,
    latest_end,
    latest_staffed_start,
    next_start,
    num_resources,
    place,
    shared_clock,
    staffed_ends,
    start_time,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: What an operation holds. In a shop without workers or tools, only the first counts.
MACHINE, WORKER, TOOL = range(3)

RESERVATION = record(
    mode=np.int64,  # -1 if the operation has no reservation
    is_open=np.int64,  # 1 until it is placed
    setup=np.int64,  # the longest for which its worker and tool are reserved
    manned=np.int64,  # when those are free at the soonest, on the clock of the next
    latest=np.int64,  # its latest start, on the clock of its machine and its worker
    latest_start=np.int64,  # that on the shop's clock, as is the next
    latest_end=np.int64,  # as far as its job and its assemblies go
)


class Reservations(NamedTuple):
    """A shop without pins has no room for any."""

    of_operations: Records
    following: Ints  # by hold and operation: the next to reserve the same resource, or -1
    firsts: Ints  # by resource
    fronts: Ints  # by resource: the first reservation that may still be open
    order: Ints  # the modes with a reservation come first


@allocating_kernel
def new_reservations(shop: ShopArrays) -> Reservations:
    """Make room, with nothing reserved."""
    size = shop.num_operations if has_pins(shop.constraints) else 0
    count = max(len(shop.machine_first) - 1, num_resources(shop.resources)) if size else 0
    by_resource = np.empty((2, count), np.int32)
    held = Reservations(
        np.empty(size, RESERVATION),
        np.empty((3, size), np.int32),
        by_resource[0],
        by_resource[1],
        np.empty(size, np.int32),
    )
    _cancel_all(held)
    return held


@inline_kernel
def _cancel_all(held: Reservations) -> None:
    for operation in range(len(held.of_operations)):
        held.of_operations[operation].mode = -1
    for resource in range(len(held.firsts)):
        held.firsts[resource] = -1


@kernel
def reserve(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    order: Ints,
    table: Timetable,
    held: Reservations,
) -> None:
    """Make the reservations of an order. `table` is scratch."""
    if constraints is None:
        return
    if not has_pins(constraints):
        return
    _cancel_all(held)
    clear(shop, table)
    count = 0
    for mode in order:
        if constraints.pins[mode].is_awaited:
            own = held.of_operations[operation_of(shop.alternatives, mode)]
            own.mode, own.manned = mode, _manned(constraints, shop.resources, table, wide(mode))
            own.setup = setup_time(constraints, table.last[shop.machine[mode]], mode)
            place(shop, table, wide(mode))
            held.order[count], count = mode, count + 1
    for job in range(len(table.job_ends)):
        table.job_ends[job] = horizon_in(shop.alternatives)
    for position in range(count - 1, -1, -1):
        _reserve_before_the_rest(
            shop, constraints, wide(held.order[position]), table.job_ends, held
        )


@inline_kernel
def _reserve_before_the_rest(
    shop: ShopArrays, constraints: ConstraintArrays, mode: int, limits: Longs, held: Reservations
) -> None:
    """`limits` hold by when each job must be ready for the reservations made so far."""
    operation, horizon = operation_of(shop.alternatives, mode), horizon_in(shop.alternatives)
    own = held.of_operations[operation]
    own.latest_end = latest_end(constraints, mode, limits[shop.job[mode]])
    end, attended_end = own.latest_end, horizon
    for hold in range(3):
        resource = _resource(shop, shop.resources, mode, hold)
        if resource >= 0:
            other = held.following[hold, operation] = held.firsts[resource]
            held.firsts[resource] = operation
            begin = _latest_begin(shop, constraints, held, wide(other), mode, hold)
            end, attended_end = end if hold == WORKER else min(end, begin), min(attended_end, begin)
    own.latest = _latest_start(shop, constraints, shop.resources, mode, attended_end, end)
    own.setup = max(own.setup, min(constraints.pins[mode].longest_setup, own.latest - own.manned))
    clock = shared_clock(constraints, shop.resources, mode)
    own.latest_start = moment_on(constraints, clock, own.latest)
    for arc in range(num_awaited(shop, mode)):
        job = awaited_job(shop, mode, arc)
        limits[job] = min(limits[job], own.latest_start)


@inline_kernel
def reopen(held: Reservations) -> None:
    """Go back to the empty schedule."""
    copy_into(held.fronts, held.firsts)
    for operation in range(len(held.of_operations)):
        held.of_operations[operation].is_open = held.of_operations[operation].mode >= 0


@inline_kernel
def release(held: Reservations, operation: int) -> bool:
    """Note that an operation is placed, and tell whether it had a reservation."""
    own = held.of_operations[operation]
    own.is_open = 0
    return bool(own.mode >= 0)


@kernel
def first_open(shop: ShopArrays, held: Reservations) -> int:
    """Return the first mode whose reservation is open. There must be one."""
    position = 0
    while not held.of_operations[operation_of(shop.alternatives, held.order[position])].is_open:
        position += 1
    return wide(held.order[position])


@inline_kernel
def is_too_long(shop: ShopArrays, held: Reservations, table: Timetable, mode: int) -> bool:
    """Tell at a glance that a mode cannot end before another's reservation of its machine."""
    machine, operation = np.uint32(shop.machine[mode]), operation_of(shop.alternatives, mode)
    other = held.fronts[machine] = _first_open(held, MACHINE, wide(held.fronts[machine]))
    if other < 0 or other == operation:
        return False
    own = held.of_operations[other]
    if is_staffed(shop.resources):
        return bool(table.held[machine] + shop.duration[mode] > own.latest_start)
    return bool(table.free[machine] + shop.duration[mode] > own.latest)


@kernel
def leaves_room(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    held: Reservations,
    table: Timetable,
    mode: int,
) -> bool:
    """Tell whether a mode may be placed next. One that is next by all its reservations may."""
    if constraints is None:
        return True
    operation = operation_of(shop.alternatives, mode)
    own = held.of_operations[operation]
    start, left_alone, end = _next_times(shop, constraints, shop.resources, table, mode)
    is_in_time, is_next = True, own.mode == mode
    if own.mode >= 0:
        is_in_time = end <= own.latest_end and start == pinned_start(constraints, mode, start)
    for hold in range(3):
        resource = _resource(shop, shop.resources, mode, hold)
        if resource >= 0:
            other = held.fronts[resource] = _first_open(held, hold, wide(held.fronts[resource]))
            is_next &= other == operation
            if other == operation:
                other = _first_open(held, hold, wide(held.following[hold, operation]))
            begin = _latest_begin(shop, constraints, held, wide(other), mode, hold)
            if hold == MACHINE and other >= 0:
                is_in_time &= _is_set_up_in_time(
                    constraints, shop.resources, held.of_operations, other, mode
                )
            is_in_time &= (left_alone if hold == WORKER else end) <= begin
    return bool(is_in_time or is_next)


@inline_kernel
def _manned(
    constraints: ConstraintArrays, resources: ResourceArrays | None, table: Timetable, mode: int
) -> int:
    """Return when a mode's worker and tool are free, on its clock."""
    if resources is None:
        return 0
    need = resources.modes[mode]
    return time_on(
        constraints, wide(need.clock), max(table.held[need.worker], table.held[need.tool])
    )


@inline_kernel
def _is_set_up_in_time(
    constraints: ConstraintArrays,
    resources: ResourceArrays | None,
    reservations: Records,
    operation: int,
    before: int,
) -> bool:
    """Tell whether an operation's worker and tool are reserved for its changeover from a mode."""
    own = reservations[operation]
    return not is_staffed(resources) or setup_time(constraints, before, own.mode) <= own.setup


@inline_kernel
def _first_open(held: Reservations, hold: int, operation: int) -> int:
    while operation >= 0 and not held.of_operations[operation].is_open:
        operation = wide(held.following[hold, operation])
    return operation


@inline_kernel
def _latest_begin(
    shop: ShopArrays,
    constraints: ConstraintArrays,
    held: Reservations,
    operation: int,
    before: int,
    hold: int,
) -> int:
    """Return by when an operation, if any, needs a resource that the mode `before` holds."""
    if operation < 0:
        return horizon_in(shop.alternatives)
    own = held.of_operations[operation]
    setup = setup_time(constraints, before, own.mode) if hold == MACHINE else own.setup
    clock = shared_clock(constraints, shop.resources, own.mode)
    return moment_on(constraints, clock, own.latest - setup)


@inline_kernel
def _resource(shop: ShopArrays, resources: ResourceArrays | None, mode: int, hold: int) -> int:
    """Return a mode's machine, worker or tool, or -1 if it has none."""
    if hold == MACHINE:
        return wide(shop.machine[mode])
    if resources is None:
        return -1
    resource = wide(resources.modes[mode].worker if hold == WORKER else resources.modes[mode].tool)
    return -1 if resource == resources.nobody else resource


@inline_kernel
def _latest_start(
    shop: ShopArrays,
    constraints: ConstraintArrays,
    resources: ResourceArrays | None,
    mode: int,
    attended_end: int,
    end: int,
) -> int:
    duration = shop.duration[mode]
    if resources is None:
        return pinned_start(
            constraints, mode, start_time(own_time(constraints, mode, end), duration)
        )
    return latest_staffed_start(constraints, resources, mode, duration, attended_end, end)


@inline_kernel
def _next_times(
    shop: ShopArrays,
    constraints: ConstraintArrays,
    resources: ResourceArrays | None,
    table: Timetable,
    mode: int,
) -> tuple[int, int, int]:
    """Return when a mode that is placed next would start, be left alone, and end."""
    if resources is None:
        machine = shop.machine[mode]
        set_up = table.free[machine] + setup_time(constraints, table.last[machine], mode)
        start = earliest_start(arrival_time(shop, table.job_ends, mode), set_up)
        end = shop_end(constraints, mode, end_time(start, shop.duration[mode]))
        return start, end, end
    start = next_start(shop, resources, table, mode)
    left_alone, end = staffed_ends(constraints, resources, mode, shop.duration[mode], start)
    return start, left_alone, end
