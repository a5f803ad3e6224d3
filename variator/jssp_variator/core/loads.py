"""What a schedule costs whatever its times: workloads, changeovers, moved cards and money."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from jssp_variator.constraints.arrays import CHANGEOVERS, COST, MOVED, WORK, ConstraintArrays
from jssp_variator.constraints.changeovers import changeover_time
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.timing import Timetable, open_machines
from pisa_protocol.kernels import inline_kernel, kernel, wide


@inline_kernel
def work_of(constraints: ConstraintArrays | None, duration: Longs, mode: int) -> int:
    """Return what a mode adds to the workloads."""
    return wide(duration[mode] if constraints is None else constraints.modes[np.uint32(mode)].work)


@inline_kernel
def rate_of(constraints: ConstraintArrays | None, mode: int) -> int:
    """Return what a tick of changeover costs on a mode's machine."""
    return 0 if constraints is None else wide(constraints.modes[np.uint32(mode)].rate)


@inline_kernel
def _base_load(constraints: ConstraintArrays | None, index: int) -> int:
    return 0 if constraints is None else wide(constraints.base_loads[index])


@kernel
def weigh(shop: ShopArrays, order: Ints, loads: Longs) -> None:
    """Work out the workloads and their cost. What the sequences add is left out."""
    for index in range(len(loads)):
        loads[index] = _base_load(shop.constraints, index)
    for mode in order:
        loads[shop.machine[mode]] += work_of(shop.constraints, shop.duration, mode)
        loads[WORK] += work_of(shop.constraints, shop.duration, mode)
        loads[COST] += shop.cost[mode]


@inline_kernel
def tally(shop: ShopArrays, order: Ints, table: Timetable, loads: Longs) -> None:
    """Work out all loads. Of `table`, only the starts and the jobs' ends stay as they are."""
    weigh(shop, order, loads)
    _tally_sequences(shop, shop.constraints, order, table, loads)


@inline_kernel
def _tally_sequences(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    order: Ints,
    table: Timetable,
    loads: Longs,
) -> None:
    if constraints is not None:
        open_machines(constraints, table.free, table.last)
        lengths = table.keys
        for machine in range(len(table.last)):
            lengths[machine] = 0
        for mode in order:
            machine, rank = shop.machine[mode], constraints.modes[mode].rank
            changeover = changeover_time(constraints, table.last[machine], mode)
            loads[CHANGEOVERS] += changeover
            loads[COST] += changeover * rate_of(constraints, mode)
            table.last[machine] = mode
            if rank >= 0:
                least_ends = table.spare[shop.machine_first[machine] :]
                if extend_rising(least_ends, lengths[machine], wide(rank)) == lengths[machine]:
                    lengths[machine] += 1
                    loads[MOVED] -= 1


@inline_kernel
def extend_rising(least_ends: NDArray[Any], length: int, rank: int) -> int:
    """Add a rank to a list whose longest rising subsequence has `length`, by patience sorting.

    Return how many ranks come before it in the longest that it ends.
    """
    low, high = 0, length
    if length and least_ends[length - 1] < rank:  # most cards stay
        low = length
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if least_ends[middle] < rank else (low, middle)
    least_ends[low] = rank
    return low


@inline_kernel
def mean_duration(shop: ShopArrays) -> float:
    """Return the scale of a search's temperatures, so that they suit any unit of time."""
    total = 1.0
    for duration in shop.duration[: shop.num_operations]:
        total += duration
    return total / shop.num_operations
