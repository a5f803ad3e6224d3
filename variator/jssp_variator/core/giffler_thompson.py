"""Giffler and Thompson's (1960) builder of active schedules.

Each step takes the machine on which an operation can end soonest. The operations that could start
there before that time are in conflict, and the caller's keys decide between them.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import shop_end, shop_start
from jssp_variator.core.arrays import NEVER, Ints, Longs, ShopArrays
from jssp_variator.core.modes import name_modes
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import (
    FORWARDS,
    count_awaited,
    is_unblocked,
    num_successors,
    successor,
)
from jssp_variator.core.timing import (
    arrival_time,
    completion,
    earliest_start,
    end_time,
    job_opens,
    note_last,
    open_machines,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


class Builder(NamedTuple):
    """A schedule in the making. It lists operations, and not their modes."""

    machine: Ints  # by operation, as `assign` has set them
    duration: Longs
    modes: Ints
    arrivals: Longs  # by operation: when its job is ready for it, on its machine's clock
    awaited: Ints  # by operation, for `is_unblocked`
    job_ends: Longs
    waiting: Ints  # each machine's schedulable operations, from its `machine_first` on
    waiting_end: Ints  # by machine, as are the rest
    last: Ints
    free: Longs
    soonest: Longs  # the earliest end of any that waits, on the shop's clock


@allocating_kernel
def new_builder(shop: ShopArrays) -> Builder:
    """Make room for one schedule."""
    size, num_machines = shop.num_operations, len(shop.machine_first) - 1
    return Builder(
        machine=shop.machine[:size].copy(),
        duration=shop.duration[:size].copy(),
        modes=np.empty(size, np.int32),
        arrivals=np.empty(size, np.int64),
        awaited=np.empty(size, np.int32),
        job_ends=np.empty(len(shop.due), np.int64),
        waiting=np.empty(len(shop.job), np.int32),
        waiting_end=np.empty(num_machines, np.int32),
        last=np.empty(num_machines, np.int32),
        free=np.empty(num_machines, np.int64),
        soonest=np.empty(num_machines, np.int64),
    )


@inline_kernel
def assign(shop: ShopArrays, builder: Builder, modes: Ints) -> None:
    """Put the operations on their chosen machines."""
    for operation, mode in enumerate(modes):
        builder.modes[operation], builder.machine[operation] = mode, shop.machine[mode]
        builder.duration[operation] = shop.duration[mode]


@inline_kernel
def begin(shop: ShopArrays, builder: Builder, direction: int) -> None:
    """Go back to the empty schedule."""
    open_machines(shop.constraints, builder.free, builder.last)
    count_awaited(shop, builder.awaited)
    for machine in range(len(builder.free)):
        builder.waiting_end[machine], builder.soonest[machine] = shop.machine_first[machine], NEVER
    for job in range(len(shop.due)):
        if direction == FORWARDS:
            opens = builder.job_ends[job] = job_opens(shop.constraints, shop.release, job)
            _arrive(shop, builder, np.uint32(shop.first[job]), opens)
        else:
            _arrive(shop, builder, np.uint32(shop.first[job + 1] - 1), 0)


@inline_kernel
def _arrive(shop: ShopArrays, builder: Builder, operation: np.uint32, time: int) -> None:
    """Note that one thing which an operation awaits comes at some time. Queue it after the last."""
    builder.arrivals[operation] = time
    if is_unblocked(shop, builder.awaited, wide(operation)):
        _queue(shop, builder, operation)


@inline_kernel
def _queue(shop: ShopArrays, builder: Builder, operation: np.uint32) -> None:
    machine = np.uint32(builder.machine[operation])
    _note_arrival(shop, shop.constraints, builder, operation)
    builder.waiting[np.uint32(builder.waiting_end[machine])] = operation
    builder.waiting_end[machine] += 1
    end = _shop_end(shop, builder, operation, machine, builder.free[machine])
    builder.soonest[machine] = min(builder.soonest[machine], end)


@inline_kernel
def _note_arrival(
    shop: ShopArrays, constraints: ConstraintArrays | None, builder: Builder, operation: np.uint32
) -> None:
    if constraints is not None:
        mode = wide(builder.modes[operation])
        builder.arrivals[operation] = arrival_time(shop, builder.job_ends, mode)


@inline_kernel
def _start(
    shop: ShopArrays, builder: Builder, operation: np.uint32, machine: np.uint32, free: int
) -> int:
    setup = setup_time(shop.constraints, builder.last[machine], builder.modes[operation])
    return earliest_start(builder.arrivals[operation], free + setup)


@inline_kernel
def _shop_end(
    shop: ShopArrays, builder: Builder, operation: np.uint32, machine: np.uint32, free: int
) -> int:
    end = end_time(_start(shop, builder, operation, machine, free), builder.duration[operation])
    return shop_end(shop.constraints, builder.modes[operation], end)


@inline_kernel
def next_machine(builder: Builder) -> np.uint32:
    """Return the machine whose conflict is settled next."""
    chosen, soonest = 0, builder.soonest[0]
    for machine in range(1, len(builder.soonest)):
        end = builder.soonest[np.uint32(machine)]
        chosen = machine if end < soonest else chosen
        soonest = min(soonest, end)
    return np.uint32(chosen)


@inline_kernel
def winner(shop: ShopArrays, builder: Builder, machine: np.uint32, keys: Longs) -> np.uint32:
    """Return where, in `waiting`, the operation in conflict with the least key is."""
    free, soonest = builder.free[machine], builder.soonest[machine]
    chosen, least = 0, NEVER
    for slot in range(shop.machine_first[machine], builder.waiting_end[machine]):
        operation = np.uint32(builder.waiting[np.uint32(slot)])
        start = _start(shop, builder, operation, machine, free)
        start = shop_start(shop.constraints, builder.modes[operation], start)
        # An operation of no length is in conflict even if it starts at that very time.
        in_conflict = start + min(builder.duration[operation], 1) <= soonest
        key = keys[operation] + (0 if in_conflict else 2 * NEVER)
        chosen = slot if key < least else chosen
        least = min(least, key)
    return np.uint32(chosen)


@inline_kernel
def schedule(
    shop: ShopArrays, builder: Builder, machine: np.uint32, slot: np.uint32, direction: int
) -> np.uint32:
    """Start the operation at `slot` of `waiting` as early as it can, and return it."""
    operation = np.uint32(builder.waiting[slot])
    start = _start(shop, builder, operation, machine, builder.free[machine])
    mode, end = wide(builder.modes[operation]), end_time(start, builder.duration[operation])
    note_last(shop.constraints, builder.last, machine, mode)
    builder.waiting_end[machine] -= 1
    builder.waiting[slot] = builder.waiting[np.uint32(builder.waiting_end[machine])]
    soonest = NEVER
    for other_slot in range(shop.machine_first[machine], builder.waiting_end[machine]):
        other = np.uint32(builder.waiting[np.uint32(other_slot)])
        soonest = min(soonest, _shop_end(shop, builder, other, machine, end))
    builder.free[machine], builder.soonest[machine] = end, soonest
    done = completion(shop.constraints, mode, end)
    if is_real(shop.constraints):
        builder.job_ends[shop.job[operation]] = done
    for arc in range(num_successors(shop, wide(operation), direction)):
        _arrive(shop, builder, np.uint32(successor(shop, wide(operation), arc, direction)), done)
    return operation


@inline_kernel
def rank(listed: Ints, keys: Longs, direction: int) -> None:
    """Key operations so that the builder follows a list of them. Odd keys stay free."""
    for position in range(len(listed)):
        keys[np.uint32(listed[position])] = 2 * position * direction


@kernel
def build(shop: ShopArrays, builder: Builder, keys: Longs, direction: int, order: Ints) -> None:
    """Write the active schedule in which the least key wins every conflict."""
    begin(shop, builder, direction)
    position = 0 if direction == FORWARDS else len(order) - 1
    for _ in range(len(order)):
        machine = next_machine(builder)
        slot = winner(shop, builder, machine, keys)
        order[np.uint32(position)] = schedule(shop, builder, machine, slot, direction)
        position += direction


@inline_kernel
def build_row(
    shop: ShopArrays, builder: Builder, keys: Longs, offspring: Offspring, row: int
) -> None:
    """Build a row's order from its start, on the machines that the row has chosen."""
    assign(shop, builder, offspring.modes[row])
    build(shop, builder, keys, FORWARDS, offspring.orders[row])
    name_modes(shop.alternatives, offspring.modes[row], offspring.orders[row])
