"""What a tick of work costs on each machine, after Morton and Pentico's (1993) bottleneck dynamics.

A longer operation delays the jobs whose critical paths run through it. So each job's urgency is
passed back along its path, and a machine's price is what its operations bear on average.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.clocks import shop_start
from jssp_variator.core.arrays import Floats, ShopArrays
from jssp_variator.core.precedence import awaited_job, num_awaited
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import arrival_at
from jssp_variator.dispatching.dispatcher import Dispatcher
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: The price of a machine that delays nothing, where the mean is about 1.
LEAST_PRICE = 0.15
#: About how many schedules a price is averaged over.
MEMORY = 10


class Prices(NamedTuple):
    """All but `of_machines` are scratch."""

    of_machines: Floats
    work: Floats  # by machine, as are the next two
    borne: Floats  # the sum of its operations' urgencies, each times its duration
    along_machines: Floats  # the urgency that is on its way back
    along_jobs: Floats


@allocating_kernel
def new_prices(shop: ShopArrays) -> Prices:
    """Begin with every machine as dear as any other."""
    rows = np.empty((4, len(shop.machine_first) - 1), np.float64)
    for machine in range(rows.shape[1]):
        rows[0, machine] = 1
    return Prices(rows[0], rows[1], rows[2], rows[3], np.empty(len(shop.due), np.float64))


@kernel
def update_prices(
    shop: ShopArrays, space: Dispatcher, urgencies: Floats, rounds: int, prices: Prices
) -> None:
    """Move the prices towards those of the schedule just dispatched, the last of some `rounds`."""
    share = 1 / min(rounds + 1, MEMORY)
    _pass_back(shop, space, urgencies, prices)
    work = borne = 0.0
    for machine in range(len(prices.work)):
        work, borne = work + prices.work[machine], borne + prices.borne[machine]
    for machine in range(len(prices.work)):
        if borne * prices.work[machine] > 0:
            relative = prices.borne[machine] / prices.work[machine] * work / borne
            price = LEAST_PRICE + relative * np.sqrt(relative)  # which stresses the bottlenecks
            prices.of_machines[machine] += share * (price - prices.of_machines[machine])


@inline_kernel
def _pass_back(shop: ShopArrays, space: Dispatcher, urgencies: Floats, prices: Prices) -> None:
    copy_into(prices.along_jobs, urgencies)
    for index in range(len(prices.work)):
        prices.work[index] = prices.borne[index] = prices.along_machines[index] = 0
    for position in range(len(space.order) - 1, -1, -1):
        mode = wide(space.order[np.uint32(position)])
        job, machine = np.uint32(shop.job[mode]), np.uint32(shop.machine[mode])
        urgency = prices.along_jobs[job] + prices.along_machines[machine]
        prices.work[machine] += shop.duration[mode]
        prices.borne[machine] += urgency * shop.duration[mode]
        arrival = shop_start(shop.constraints, mode, space.arrivals[mode])
        by_machine = urgency * (space.table.starts[mode] > arrival)
        prices.along_machines[machine], prices.along_jobs[job] = by_machine, 0
        prices.along_jobs[_awaited_last(shop, space, mode)] += urgency - by_machine


@inline_kernel
def _awaited_last(shop: ShopArrays, space: Dispatcher, mode: int) -> np.uint32:
    job = awaited_job(shop, mode, 0)
    for arc in range(1, num_awaited(shop, mode)):
        part = awaited_job(shop, mode, arc)
        if arrival_at(shop.constraints, mode, space.table.job_ends[part]) == space.arrivals[mode]:
            job = part
    return job
