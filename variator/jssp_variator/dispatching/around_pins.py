"""Dispatching in a shop with pins: for their sake alone, around them, and in time for them."""

import numpy as np

from jssp_instances.model.pins import UNPINNED
from jssp_variator.bounds.time_windows import set_limits
from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.core.arrays import Floats, Ints, ShopArrays
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.modes import horizon_in, mode_number, num_modes, operation_of
from jssp_variator.core.rng import State, uniform
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import time_order
from jssp_variator.dispatching.dispatcher import Dispatcher, dispatch, new_dispatcher
from jssp_variator.dispatching.reservations import reserve
from pisa_protocol.kernels import allocating_kernel, kernel

#: A machine waits this many ticks for a mode whose wished start, or latest one, is a tick sooner.
LEAD = 3.0
#: What a tick of added work counts.
LONGER = 2.0
#: How much lower the priority of fixed work is, in mean durations.
DEFERRAL = 2.0
#: A job that has only just kept a reservation is this many times as urgent as any other.
URGE = 1.5


@allocating_kernel
def dispatch_for_pins(shop: ShopArrays, order: Ints, state: State) -> None:
    """Write an order in which those operations go first that the pins leave least time."""
    space, limits = new_dispatcher(shop), np.empty(shop.num_operations, np.int64)
    for job in range(len(shop.due)):
        space.table.job_ends[job] = horizon_in(shop.alternatives)
    set_limits(shop, space.table.job_ends, limits)
    lead = LEAD ** (1 + uniform(state))
    for mode in range(len(shop.job)):
        operation = operation_of(shop.alternatives, mode)
        longer = LONGER * (shop.duration[mode] - shop.duration[operation])
        latest = max(limits[operation] - shop.duration[operation], 0)
        space.queues.priorities[mode] = lead * latest + longer
    dispatch(shop, space, 1.0)
    copy_into(order, space.order)


@allocating_kernel
def dispatch_around(
    shop: ShopArrays, constraints: ConstraintArrays, kept: Ints, wished: Ints, order: Ints
) -> None:
    """Write an order that is near a `wished` one, within the reservations of one that is `kept`."""
    space, unit = new_dispatcher(shop), mean_duration(shop)
    reserve(shop, constraints, kept, space.table, space.reservations)
    time_order(shop, wished, space.table)
    for chosen in wished:
        operation, start = operation_of(shop.alternatives, chosen), space.table.starts[chosen]
        held = space.reservations.of_operations[operation]
        if held.mode >= 0:  # or its machine would stand idle until its turn
            start = max(min(start, held.latest_start), 0)
        for index in range(num_modes(shop.alternatives, operation)):
            mode = mode_number(shop.alternatives, operation, index)
            longer = LONGER * max(shop.duration[mode] - shop.duration[chosen], 0)
            space.queues.priorities[mode] = LEAD * start + (unit + longer) * (mode != chosen)
    dispatch(shop, space, 1.0)
    copy_into(order, space.order)


@kernel
def defer_fixed_work(constraints: ConstraintArrays | None, unit: float, priorities: Floats) -> None:
    """Let all that fits go before a fixed start, which nothing can take away."""
    if constraints is not None:
        for mode in range(len(constraints.pins)):
            if constraints.pins[mode].fixed_start != UNPINNED:
                priorities[mode] += DEFERRAL * unit


@kernel
def urge_hurried_jobs(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    space: Dispatcher,
    blur: int,
    urgencies: Floats,
) -> None:
    """Make each job most urgent that has only just kept a reservation: that holds machines idle."""
    if constraints is None:
        return
    most = 0.0
    for urgency in urgencies:
        most = max(most, urgency)
    for mode in space.order[: len(space.reservations.of_operations)]:
        held = space.reservations.of_operations[operation_of(shop.alternatives, mode)]
        is_free = held.mode >= 0 and constraints.pins[mode].fixed_start == UNPINNED
        if is_free and space.table.starts[mode] + blur > held.latest_start:
            urgencies[shop.job[mode]] = URGE * most
