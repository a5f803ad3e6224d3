"""A row's target as the search sees it: a cost for the schedule, and a deadline for each job."""

import numpy as np

from jssp_variator.core.arrays import NEVER, Longs, ShopArrays
from jssp_variator.core.deadlines import harmless_end, set_deadlines, worst_lateness
from jssp_variator.core.objectives import (
    TARDY_JOBS,
    TOTAL_FLOW_TIME,
    chebyshev,
    counts,
    counts_sum,
    is_load,
)
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.sorting import copy_into
from jssp_variator.search.graph.holds import set_job_deadlines, staffed_miss, time_jobs
from jssp_variator.search.local_archives import offer_missing
from jssp_variator.search.reinsertion.workspace import Workspace
from jssp_variator.search.tabu.prices import Prices, counts_loads, schedule_cost
from jssp_variator.search.tabu.sums.job_costs import soft_tardy_jobs
from pisa_protocol.kernels import inline_kernel, kernel


@inline_kernel
def take_target(offspring: Offspring, row: int, space: Workspace) -> None:
    """Note the scales of a row's target. Its loads have `Prices` instead."""
    for axis, objective in enumerate(offspring.objectives):
        space.scales[axis] = 0 if is_load(objective) else offspring.targets.scales[row, axis]


@kernel
def measure(
    shop: ShopArrays, offspring: Offspring, row: int, space: Workspace, prices: Prices
) -> float:
    """Time the graph to its end, offer it to the archive, and return its cost.

    A target that counts nothing is to keep the pins, and costs their miss. Any other forbids one.
    """
    ends, counts_time = space.table.job_ends, False
    time_jobs(space.graph, space.holds)
    missed = staffed_miss(space.graph, shop.constraints, space.holds)
    offer_missing(shop, offspring, row, space.graph, missed, ends, space.values)
    if missed:
        return float(missed) if space.style.is_for_pins else np.inf
    copy_into(space.seen, space.values)
    for axis, objective in enumerate(offspring.objectives):
        counts_time |= space.scales[axis] > 0
        if objective == TARDY_JOBS:
            space.seen[axis] = soft_tardy_jobs(
                shop, space.unit * space.graph.size / len(ends), ends
            )
    miss = chebyshev(space.seen, offspring.targets.goals[row], space.scales) if counts_time else 0.0
    return schedule_cost(shop.alternatives, prices, miss, space.graph.loads)


@kernel
def aim(shop: ShopArrays, offspring: Offspring, row: int, space: Workspace, prices: Prices) -> None:
    """Give each job of the schedule just measured the latest end that makes it no worse."""
    objectives, deadlines, ends = offspring.objectives, space.deadlines, space.table.job_ends
    has_sum = counts_sum(objectives, space.scales)
    has_flow_time = counts(objectives, space.scales, TOTAL_FLOW_TIME)
    set_deadlines(shop, objectives, offspring.targets.goals[row], space.scales, deadlines)
    lateness = worst_lateness(ends, deadlines) if deadlines[0] < NEVER else 0
    if has_sum or counts_loads(prices):  # which may use up any time that is left
        lateness = max(lateness, 0)
    horizon = 2 * last_end(ends)
    for job, end in enumerate(ends):
        deadlines[job] = min(deadlines[job] + lateness, horizon)
        if has_sum:
            latest = end if has_flow_time else harmless_end(shop, job, end)
            deadlines[job] = min(deadlines[job], latest)
    set_job_deadlines(space.graph, space.holds, deadlines)


@inline_kernel
def last_end(ends: Longs) -> int:
    """Return when the last job ends, but at least 1."""
    last = 1
    for end in ends:
        last = max(last, end)
    return last
