"""Choosing the critical path on which to move: that of a job which keeps a row from its target."""

import numpy as np

from jssp_variator.constraints.replans import promised_job
from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import safe_due
from jssp_variator.core.objectives import COMPLETION, MAKESPAN, TOTAL_FLOW_TIME, is_sum
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import State, randint
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.graph.paths import trace_path
from pisa_protocol.kernels import allocating_kernel, inline_kernel, wide


@allocating_kernel
def all_jobs(shop: ShopArrays) -> Ints:
    """List the jobs, for `trace_costly_path`."""
    jobs = np.empty(len(shop.due), np.int32)
    for job in range(len(jobs)):
        jobs[job] = job
    return jobs


@inline_kernel
def trace_costly_path(
    shop: ShopArrays, offspring: Offspring, row: int, graph: Graph, ends: Longs, jobs: Ints
) -> int:
    """Trace the critical path of a job that keeps the row's values from their target."""
    state: State = offspring.states[row]
    goals, scales = offspring.targets.goals[row], offspring.targets.scales[row]
    objective = offspring.objectives[pick_objective(offspring.values[row], goals, scales, state)]
    job = pick_job(shop, objective, ends, jobs, state)
    return trace_path(graph, graph.job_prev[graph.size + job], 0, state)


@inline_kernel
def pick_objective(values: Longs | Floats, goals: Longs, scales: Floats, state: State) -> int:
    """Pick the axis that misses its goal most, or now and then any that the target counts."""
    axis = randint(state, 4 * len(values))
    if axis < len(values) and scales[axis] > 0:
        return axis
    worst = -np.inf
    for other in range(len(values)):
        miss = (values[other] - goals[other]) * scales[other]
        if scales[other] > 0 and miss > worst:
            axis, worst = other, miss
    return axis


@inline_kernel
def pick_job(shop: ShopArrays, objective: int, ends: Longs, jobs: Ints, state: State) -> int:
    """Pick the worst job for an objective or, for a sum, any late one of `jobs`."""
    if not is_sum(objective):
        return _worst_job(shop, objective, ends, state)
    if objective == COMPLETION:
        return promised_job(shop.constraints)
    late = 0
    for job in jobs:
        late += ends[job] > safe_due(shop, job)
    if objective == TOTAL_FLOW_TIME or late == 0:
        return wide(jobs[randint(state, len(jobs))])
    left, place = randint(state, late), -1
    while left >= 0:
        place += 1
        left -= ends[jobs[place]] > safe_due(shop, jobs[place])
    return wide(jobs[place])


@inline_kernel
def _worst_job(shop: ShopArrays, objective: int, ends: Longs, state: State) -> int:
    per_due = 0 if objective == MAKESPAN else 1
    worst = randint(state, len(ends))  # which varies the winner of a tie
    for job in range(len(ends)):
        if ends[job] - per_due * shop.due[job] > ends[worst] - per_due * shop.due[worst]:
            worst = job
    return worst
