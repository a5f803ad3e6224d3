"""Building an active schedule by putting each operation into its machine's earliest gap."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import shop_start
from jssp_variator.constraints.resources import is_staffed
from jssp_variator.core.arrays import Ints, ShopArrays
from jssp_variator.core.timing import (
    Timetable,
    arrival_time,
    clear,
    completion,
    earliest_start,
    end_time,
    sort_by_start,
    time_order,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: Gaps further back than this many operations stay empty, so that the time stays linear.
LOOK_BACK = 1000


class Queues(NamedTuple):
    """The operations placed on each machine so far, in slices as `machine_first` gives them."""

    operations: Ints
    lengths: Ints


@allocating_kernel
def new_queues(shop: ShopArrays) -> Queues:
    """Make room for one schedule."""
    num_machines = len(shop.machine_first) - 1
    return Queues(np.empty(len(shop.job), np.int32), np.empty(num_machines, np.int32))


@kernel
def left_shift(shop: ShopArrays, order: Ints, table: Timetable, queues: Queues) -> None:
    """Insert the operations one by one, then rewrite `order` to follow their start times."""
    if is_staffed(shop.resources):  # where a gap on the machine is not enough
        time_order(shop, order, table)
        sort_by_start(shop, order, table)
        return
    clear(shop, table)
    for machine in range(len(queues.lengths)):
        queues.lengths[machine] = 0
    for mode in order:
        machine = shop.machine[mode]
        queues.lengths[machine] += 1
        low = shop.machine_first[machine]
        _insert(shop, table, queues.operations[low : low + queues.lengths[machine]], mode)
    sort_by_start(shop, order, table)


@inline_kernel
def _insert(shop: ShopArrays, table: Timetable, queue: Ints, mode: int) -> None:
    """Place an operation in a queue whose last entry is spare."""
    constraints, machine, duration = shop.constraints, shop.machine[mode], shop.duration[mode]
    arrival, own_starts = arrival_time(shop, table.job_ends, mode), table.keys
    last = len(queue) - 1
    slot, start = last, arrival
    for place in range(last, max(last - LOOK_BACK, -1), -1):
        before, free = table.last[machine], table.free[machine]  # which stay as they open
        if place:
            before = queue[place - 1]
            free = end_time(own_starts[before], shop.duration[before])
        earliest = earliest_start(arrival, free + setup_time(constraints, before, mode))
        end, after = end_time(earliest, duration), queue[place]
        if place == last or end + setup_time(constraints, mode, after) <= own_starts[after]:
            slot, start = place, earliest
        if free <= arrival:
            break
    for place in range(last, slot, -1):
        queue[place] = queue[place - 1]
    queue[slot], own_starts[mode] = mode, start
    table.starts[mode] = shop_start(constraints, mode, start)
    table.job_ends[shop.job[mode]] = completion(constraints, mode, end_time(start, duration))
