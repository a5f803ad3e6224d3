"""What the ends of the tracked jobs cost, 16 at a time."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.tardiness import tardiness_rate
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.deadlines import safe_due
from jssp_variator.core.objectives import (
    COMPLETION,
    TARDY_JOBS,
    WEIGHTED_TARDINESS,
    counts_tardiness,
    is_sum,
)
from jssp_variator.search.tabu.sums.job_tails import Floats32
from jssp_variator.search.tabu.sums.simd import (
    LANES,
    add,
    divide,
    largest,
    load,
    maximum,
    multiply,
    spread,
    subtract,
    total,
    where_less,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel


class JobCosts(NamedTuple):
    """The tracked jobs' terms, by column. A padding column costs nothing."""

    due: Floats32
    size: Floats32  # how many jobs the column stands for
    weight: Floats32  # of those together
    promised: Floats32  # 1 if it is the job whose date is sought
    tardiness_rate: float
    near_miss: float  # the tardiness at which a job counts three quarters of a tardy one


@allocating_kernel
def new_job_costs(shop: ShopArrays, width: int) -> JobCosts:
    """Make room for `width` columns."""
    work = 1.0
    for duration in shop.duration[: shop.num_operations]:
        work += duration
    columns = np.empty((4, width), np.float32)
    for column in range(width):
        columns[0, column] = columns[1, column] = columns[2, column] = columns[3, column] = 0
    rate = tardiness_rate(shop.constraints)
    return JobCosts(columns[0], columns[1], columns[2], columns[3], rate, work / len(shop.due))


@inline_kernel
def tracked_cost(costs: JobCosts, objective: int, ends: Floats32) -> float:
    """Score one objective over the tracked jobs, up to a constant."""
    zero = cost = spread(np.float32(0))
    adds, takes_end = is_sum(objective), not counts_tardiness(objective)
    factors = costs.weight if objective == WEIGHTED_TARDINESS else costs.size
    if objective == COMPLETION:
        factors = costs.promised
    for column in range(0, len(ends), LANES):
        end = load(ends, column)
        term = maximum(subtract(end, load(costs.due, column)), zero)
        if takes_end:
            term = end
        elif objective == TARDY_JOBS:
            half = spread(np.float32(0.5))
            share = divide(term, add(term, spread(np.float32(costs.near_miss))))
            term = where_less(zero, term, add(half, multiply(half, share)), zero)
        cost = add(cost, multiply(term, load(factors, column))) if adds else maximum(cost, term)
    rate = 1.0 if takes_end or objective == TARDY_JOBS else costs.tardiness_rate
    return rate * float(total(cost) if adds else largest(cost))


@inline_kernel
def soft_tardy_jobs(shop: ShopArrays, near_miss: float, ends: Longs) -> float:
    """Count the tardy jobs, each from a half to one by its tardiness: a count has no slope."""
    count = 0.0
    for job in range(len(ends)):
        tardiness = ends[job] - safe_due(shop, job)
        if tardiness > 0:
            count += 0.5 + 0.5 * tardiness / (tardiness + near_miss)
    return count
