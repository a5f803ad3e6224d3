"""Building a schedule from left to right, by priorities on the scale of time.

Of all modes whose operation can be reached, the next is that with the least start plus priority. So
a machine waits for an urgent operation only as long as its lead in priority, and an operation's
machine is chosen only as it starts. A changeover may count for more or less than its time.
A worker or tool that is taken makes modes at other machines dearer, which is found out only when
one of those would be next. A mode waits as long as it is in the way of a reservation for a pin.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import moment_on, shop_start
from jssp_variator.constraints.pins import has_pins
from jssp_variator.constraints.resources import ResourceArrays, is_staffed
from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.modes import mode_number, num_modes, operation_of
from jssp_variator.core.precedence import count_awaited, is_unblocked, num_successors, successor
from jssp_variator.core.sorting import sort_by_key
from jssp_variator.core.timing import (
    Timetable,
    arrival_at,
    clear,
    job_ready,
    last_free,
    new_timetable,
    place,
    staffed_ends,
    staffed_start,
)
from jssp_variator.dispatching.queues import (
    Queues,
    Tournament,
    clear_tournament,
    dequeue,
    enqueue,
    mode_at,
    new_queues,
    new_tournament,
    past_subtree,
    set_cost,
)
from jssp_variator.dispatching.reservations import (
    Reservations,
    first_open,
    is_too_long,
    leaves_room,
    new_reservations,
    release,
    reopen,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: A machine looks at no more than this many of its most urgent modes.
LOOK_AHEAD = 127
#: What a pause within an operation counts, where another worker might not have it.
PAUSE_SHARE = 0.5
#: A changeover that is weighed heavily must still fit the clocks.
LONGEST_SETUP = 2.0**50


class Dispatcher(NamedTuple):
    """The caller fills `queues.priorities`, with none below 0, and reads `order` and `table`."""

    order: Ints
    table: Timetable
    queues: Queues
    machines: Tournament  # by the cost of their favourites, on the shop's clock
    favourites: Ints  # by machine: the cheapest mode in its queue
    costs: Floats  # of those, on the machines' own clocks
    arrivals: Longs  # by mode, on its machine's clock
    awaited: Ints  # by operation, for `is_unblocked`
    by_release: Ints  # the jobs
    reservations: Reservations  # which the caller may make


@allocating_kernel
def new_dispatcher(shop: ShopArrays) -> Dispatcher:
    """Make room for one schedule."""
    table, num_machines = new_timetable(shop), len(shop.machine_first) - 1
    by_release = np.empty(len(shop.due), np.int32)
    for job in range(len(by_release)):
        by_release[job] = job
    sort_by_key(by_release, shop.release, table.spare)
    return Dispatcher(
        order=np.empty(shop.num_operations, np.int32),
        table=table,
        queues=new_queues(shop),
        machines=new_tournament(num_machines),
        favourites=np.empty(num_machines, np.int32),
        costs=np.empty(num_machines, np.float64),
        arrivals=np.empty(len(shop.job), np.int64),
        awaited=np.empty(shop.num_operations, np.int32),
        by_release=by_release,
        reservations=new_reservations(shop),
    )


@kernel
def dispatch(shop: ShopArrays, space: Dispatcher, setup_factor: float) -> None:
    """Build a schedule, in whose choices a tick of changeover counts `setup_factor` ticks."""
    _open(shop, space)
    released = 0
    for position in range(shop.num_operations):
        released = _release_jobs(shop, space, released, setup_factor)
        while is_staffed(shop.resources) and _is_outdated(shop, space, setup_factor):
            _choose_favourite(shop, space, np.uint32(space.machines.winners[1]), setup_factor)
            released = _release_jobs(shop, space, released, setup_factor)
        mode = space.order[position] = _next_mode(shop, space)
        operation = operation_of(shop.alternatives, mode)
        place(shop, space.table, wide(mode))
        _withdraw(shop, space, operation, setup_factor)
        if has_pins(shop.constraints) and release(space.reservations, operation):
            _use_freed_room(shop, space, operation, setup_factor)
        for arc in range(num_successors(shop, operation)):
            _announce(shop, space, successor(shop, operation, arc), setup_factor)


@inline_kernel
def _open(shop: ShopArrays, space: Dispatcher) -> None:
    clear(shop, space.table)
    count_awaited(shop, space.awaited)
    clear_tournament(space.machines)
    reopen(space.reservations)
    for machine in range(len(space.costs)):
        space.queues.lengths[machine], space.costs[machine] = 0, np.inf


@inline_kernel
def _next_mode(shop: ShopArrays, space: Dispatcher) -> int:
    if has_pins(shop.constraints) and space.machines.costs[1] == np.inf:
        return first_open(shop, space.reservations)  # which lies further back than machines look
    return wide(space.favourites[np.uint32(space.machines.winners[1])])


@kernel
def _use_freed_room(
    shop: ShopArrays, space: Dispatcher, operation: int, setup_factor: float
) -> None:
    """Choose anew on the machine that an operation had reserved, and wherever its worker may do."""
    reserved = shop.machine[space.reservations.of_operations[operation].mode]
    for machine in range(len(space.costs)):
        is_stuck = space.queues.lengths[machine] > 0 and space.costs[machine] == np.inf
        if machine == reserved or (is_staffed(shop.resources) and is_stuck):
            _choose_favourite(shop, space, np.uint32(machine), setup_factor)


@inline_kernel
def _is_outdated(shop: ShopArrays, space: Dispatcher, setup_factor: float) -> bool:
    """Tell whether the cheapest mode has become dearer, as its worker or tool was taken."""
    if space.machines.costs[1] == np.inf:
        return False
    machine = np.uint32(space.machines.winners[1])
    mode = wide(space.favourites[machine])
    cost = _cost(shop, space, machine, np.uint32(mode), setup_factor)
    return bool(cost > space.costs[machine] or not _may_go_next(shop, space, mode))


@inline_kernel
def _release_jobs(shop: ShopArrays, space: Dispatcher, released: int, setup_factor: float) -> int:
    """Let in the jobs that could be next, and count all that are in. Later ones clog the queues."""
    while released < len(space.by_release):
        job = np.uint32(space.by_release[released])
        if shop.release[job] > space.machines.costs[1]:
            break
        _announce(shop, space, wide(shop.first[job]), setup_factor)
        released += 1
    return released


@kernel
def _announce(shop: ShopArrays, space: Dispatcher, operation: int, setup_factor: float) -> None:
    """Queue an operation at all its machines, if it awaits nothing more."""
    if is_unblocked(shop, space.awaited, operation):
        ready = job_ready(shop, space.table.job_ends, operation)
        for index in range(num_modes(shop.alternatives, operation)):
            mode = mode_number(shop.alternatives, operation, index)
            machine = np.uint32(shop.machine[mode])
            space.arrivals[mode] = arrival_at(shop.constraints, mode, ready)
            enqueue(shop, space.queues, mode)
            cost = _cost(shop, space, machine, np.uint32(mode), setup_factor)
            if cost < space.costs[machine] and _may_go_next(shop, space, mode):
                _favour(shop, space, machine, mode, cost)


@inline_kernel
def _withdraw(shop: ShopArrays, space: Dispatcher, operation: int, setup_factor: float) -> None:
    """Take an operation out of all its queues."""
    for index in range(num_modes(shop.alternatives, operation)):
        mode = mode_number(shop.alternatives, operation, index)
        dequeue(shop, space.queues, mode)
    for index in range(num_modes(shop.alternatives, operation)):
        mode = mode_number(shop.alternatives, operation, index)
        machine = np.uint32(shop.machine[mode])
        if space.favourites[machine] == mode:
            _choose_favourite(shop, space, machine, setup_factor)


@inline_kernel
def _choose_favourite(
    shop: ShopArrays, space: Dispatcher, machine: np.uint32, setup_factor: float
) -> None:
    """Walk a machine's heap, but not below a mode whose priority alone rules it out."""
    queues, first = space.queues, wide(shop.machine_first[machine])
    free = space.table.held[machine] if is_staffed(shop.resources) else space.table.free[machine]
    length = min(wide(queues.lengths[machine]), LOOK_AHEAD)
    best, least, at = 0, np.inf, 1
    while length:
        mode = mode_at(queues, first, at)
        may_win = free + queues.priorities[mode] < least
        if may_win and not _is_ruled_out(shop, space, wide(mode)):
            cost = _cost(shop, space, machine, mode, setup_factor)
            if has_pins(shop.constraints) and cost < least:
                cost = cost if _may_go_next(shop, space, wide(mode)) else np.inf
            best, least = wide(mode) if cost < least else best, min(cost, least)
        if may_win and 2 * at <= length:
            at *= 2
        else:
            at = past_subtree(at + (at == length and at & 1 == 0))
            if at == 1:
                break
    if least < np.inf:
        _favour(shop, space, machine, best, least)
    else:
        space.costs[machine] = np.inf
        set_cost(space.machines, wide(machine), np.inf)


@inline_kernel
def _cost(
    shop: ShopArrays, space: Dispatcher, machine: np.uint32, mode: np.uint32, setup_factor: float
) -> float:
    setup = setup_time(shop.constraints, space.table.last[machine], wide(mode))
    if is_staffed(shop.resources):
        start = _weighed_start(shop, shop.resources, space.table, wide(mode), setup_factor * setup)
    else:
        start = max(space.arrivals[mode], space.table.free[machine] + setup_factor * setup)
    return float(start + space.queues.priorities[mode])


@inline_kernel
def _is_ruled_out(shop: ShopArrays, space: Dispatcher, mode: int) -> bool:
    return has_pins(shop.constraints) and is_too_long(shop, space.reservations, space.table, mode)


@inline_kernel
def _may_go_next(shop: ShopArrays, space: Dispatcher, mode: int) -> bool:
    if not has_pins(shop.constraints):
        return True
    return leaves_room(shop, shop.constraints, space.reservations, space.table, mode)


@inline_kernel
def _weighed_start(
    shop: ShopArrays, resources: ResourceArrays | None, table: Timetable, mode: int, setup: float
) -> float:
    """Return a start on the shop's clock, put off by a share of the pauses within the operation."""
    if resources is None:
        return 0.0
    constraints, duration = shop.constraints, shop.duration[mode]
    clock, free = wide(resources.modes[mode].clock), last_free(shop, resources, table.held, mode)
    ready = job_ready(shop, table.job_ends, mode)
    shared = staffed_start(constraints, clock, ready, free, int(min(setup, LONGEST_SETUP)))
    start = moment_on(constraints, clock, shared)
    end = staffed_ends(constraints, resources, mode, duration, shared)[1]
    return float(start + PAUSE_SHARE * (end - start - duration))


@inline_kernel
def _favour(
    shop: ShopArrays, space: Dispatcher, machine: np.uint32, mode: int, cost: float
) -> None:
    space.favourites[machine], space.costs[machine] = mode, cost
    if is_staffed(shop.resources):  # whose costs are on the shop's clock already
        set_cost(space.machines, wide(machine), cost)
        return
    setup = setup_time(shop.constraints, space.table.last[machine], mode)
    start = max(space.arrivals[np.uint32(mode)], space.table.free[machine] + setup)
    paused = shop_start(shop.constraints, mode, start) - start
    set_cost(space.machines, wide(machine), cost + paused)
