"""A job's urgency: the slope of a target's miss in the job's end, smoothed."""

import numpy as np

from jssp_variator.core.arrays import Floats, Longs, ShopArrays
from jssp_variator.core.objectives import TARDY_JOBS, is_load, is_sum, job_term, objective_value
from pisa_protocol.kernels import inline_kernel, kernel

#: What an objective counts while another misses its goal by more.
LESSER_MISS = 0.1


@inline_kernel
def set_rates(values: Longs, goals: Longs, scales: Floats, rates: Floats) -> None:
    """Work out how steeply the miss rises with each objective."""
    worst = -np.inf
    for axis in range(len(values)):
        if scales[axis] > 0:
            worst = max(worst, (values[axis] - goals[axis]) * scales[axis])
    for axis in range(len(values)):
        is_worst = (values[axis] - goals[axis]) * scales[axis] >= worst
        rates[axis] = scales[axis] * (1 if is_worst else LESSER_MISS)


@kernel
def set_urgencies(
    shop: ShopArrays, objectives: Longs, rates: Floats, ends: Longs, blur: int, urgencies: Floats
) -> None:
    """Work out each job's urgency, as if its end could be up to `blur` sooner or later."""
    for job in range(len(ends)):
        urgencies[job] = 0
    for axis, objective in enumerate(objectives):
        if rates[axis] == 0 or is_load(objective):
            continue
        if is_sum(objective):
            for job in range(len(ends)):
                urgencies[job] += rates[axis] * _slope(shop, objective, job, ends[job], blur)
        else:
            _share_among_worst(shop, objective, ends, blur, rates[axis], urgencies)


@inline_kernel
def _slope(shop: ShopArrays, objective: int, job: int, end: int, blur: int) -> float:
    if objective == TARDY_JOBS:
        # A count has no slope, so a job is given up by degrees as it gets later.
        lateness, near_miss = end - shop.due[job], shop.work_left[shop.first[job]] + blur
        chance = max(0.0, min((lateness + blur) / (2 * blur), 1.0))
        return float(chance * near_miss / float(near_miss + max(lateness, 0)) ** 2)
    rise = job_term(shop, objective, job, end + blur) - job_term(shop, objective, job, end - blur)
    return rise / (2 * blur)


@inline_kernel
def _share_among_worst(
    shop: ShopArrays, objective: int, ends: Longs, blur: int, rate: float, urgencies: Floats
) -> None:
    """Share a maximum's rate among the jobs, by how near each is to the worst."""
    least, total = max(objective_value(shop, objective, ends) - blur, 0), 0.0
    for job in range(len(ends)):
        total += max(job_term(shop, objective, job, ends[job] + blur) - least, 0)
    for job in range(len(ends) if total > 0 else 0):
        excess = max(job_term(shop, objective, job, ends[job] + blur) - least, 0)
        urgencies[job] += rate * excess / total
