"""Choosing the workers and the copies of tools for an order whose machines are chosen."""

import numpy as np

from jssp_variator.constraints.resources import ResourceArrays
from jssp_variator.core.arrays import NEVER, Ints, ShopArrays
from jssp_variator.core.modes import mode_number, num_modes, operation_of
from jssp_variator.core.timing import (
    Timetable,
    clear,
    new_timetable,
    next_start,
    place,
    staffed_ends,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


@allocating_kernel
def choose_copies(shop: ShopArrays, order: Ints) -> None:
    """Give each operation in turn the copy of its tool that fits best."""
    restaff(shop, shop.resources, order, new_timetable(shop), True)


@kernel
def restaff(
    shop: ShopArrays,
    resources: ResourceArrays | None,
    order: Ints,
    table: Timetable,
    keeps_workers: bool,
) -> None:
    """Time an order, giving each operation the best fit of its modes of that machine and length."""
    if resources is not None:
        clear(shop, table)
        for position in range(len(order)):
            mode = _best_fit(shop, resources, table, wide(order[position]), keeps_workers)
            order[position] = mode
            place(shop, table, mode)


@inline_kernel
def _best_fit(
    shop: ShopArrays, resources: ResourceArrays, table: Timetable, given: int, keeps_worker: bool
) -> int:
    """Find the mode that ends first. Of several, that which leaves the least idle time behind.

    An earlier plan's worker goes before any such.
    """
    operation, worker = operation_of(shop.alternatives, given), resources.modes[given].worker
    best, soonest, latest_free = given, NEVER, 0
    for index in range(num_modes(shop.alternatives, operation)):
        mode = mode_number(shop.alternatives, operation, index)
        need = resources.modes[np.uint32(mode)]
        is_allowed = shop.machine[mode] == shop.machine[given]
        is_allowed &= shop.duration[mode] == shop.duration[given]
        if is_allowed and (not keeps_worker or need.worker == worker):
            start = next_start(shop, resources, table, mode)
            end = staffed_ends(shop.constraints, resources, mode, shop.duration[mode], start)[1]
            free = table.held[need.worker] + table.held[need.tool]
            free -= NEVER * wide(need.is_replacement)
            if end < soonest or (end == soonest and free > latest_free):
                best, soonest, latest_free = mode, end, free
    return best
