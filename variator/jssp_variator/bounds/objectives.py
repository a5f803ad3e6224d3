"""A lower bound on each objective by itself."""

import numpy as np

from jssp_variator.bounds.jackson import machine_groups
from jssp_variator.bounds.lateness import lateness_bound
from jssp_variator.bounds.time_windows import unhindered_ends
from jssp_variator.constraints.arrays import CHANGEOVERS, COST, NUM_TOTALS, WORK
from jssp_variator.constraints.tardiness import counts_elapsed
from jssp_variator.core.arrays import NEVER, Longs, ShopArrays
from jssp_variator.core.objectives import (
    MAKESPAN,
    MAX_WORKLOAD,
    OWN,
    TOTAL_CHANGEOVER,
    TOTAL_COST,
    TOTAL_WORKLOAD,
    is_load,
    is_sum,
    objective_value,
)
from pisa_protocol.kernels import allocating_kernel


def _least_load(shop: ShopArrays, objective: int) -> int:
    least, base = shop.duration[: shop.num_operations], np.zeros(NUM_TOTALS + 1, np.int64)
    if shop.constraints and shop.alternatives:
        work, base = (
            shop.constraints.modes["work"][shop.alternatives.modes],
            shop.constraints.base_loads,
        )
        least = np.minimum.reduceat(work, shop.alternatives.first[:-1])
    if objective == TOTAL_WORKLOAD:
        return int(base[WORK] + least.sum())
    if objective == TOTAL_CHANGEOVER:
        return int(base[CHANGEOVERS]) + (
            shop.constraints.least_changeover if shop.constraints else 0
        )
    if objective != MAX_WORKLOAD:
        return 0
    first, operations, machines = machine_groups(shop, shop.alternatives)
    work = np.add.reduceat(least[operations], first[:-1])
    return int(max(least.max(), base[:-NUM_TOTALS].max(), (-(-work // machines)).max()))


def _least_cost(shop: ShopArrays) -> int:
    least = shop.cost
    if shop.alternatives:
        least = np.minimum.reduceat(least[shop.alternatives.modes], shop.alternatives.first[:-1])
    return int(least.sum() + (shop.constraints.base_loads[COST] if shop.constraints else 0))


def lower_bounds(shop: ShopArrays, objectives: Longs) -> Longs:
    """Bound each objective by itself."""
    return np.array([_lower_bound(shop, objective) for objective in objectives.tolist()], np.int64)


def _lower_bound(shop: ShopArrays, objective: int) -> int:
    if objective == OWN:
        return -NEVER
    if objective == TOTAL_COST:
        return _least_cost(shop)
    if is_load(objective):
        return _least_load(shop, objective)
    if is_sum(objective):
        return _unhindered(shop, objective)
    dues = np.zeros_like(shop.due) if objective == MAKESPAN else shop.due
    alone = _unhindered(shop, objective) if counts_elapsed(shop.constraints) else 0
    return max(lateness_bound(shop, dues), alone)


@allocating_kernel
def _unhindered(shop: ShopArrays, objective: int) -> int:
    heads = np.empty(shop.num_operations, np.int64)
    return objective_value(shop, objective, unhindered_ends(shop, heads))
