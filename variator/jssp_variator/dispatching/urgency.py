"""A job's urgency: the slope of a target's miss in the job's end, smoothed."""

import numpy as np

from jssp_variator.core.arrays import Floats, Longs, ShopArrays
from jssp_variator.core.objectives import (
    MAKESPAN,
    TARDY_JOBS,
    TOTAL_FLOW_TIME,
    WEIGHTED_TARDINESS,
    is_load,
    is_sum,
)
from pisa_protocol.kernels import inline_kernel, kernel

#: What an objective counts while another misses its goal by more.
LESSER_MISS = 0.1
#: Under a maximum, a job that ends this many blurs before the worst is half as urgent.
NEAR_WORST = 2.0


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
    shop: ShopArrays, objectives: Longs, rates: Floats, ends: Longs, blur: float, urgencies: Floats
) -> None:
    """Work out each job's urgency, taking its end as known to within about `blur`."""
    for job in range(len(ends)):
        urgencies[job] = 0
    for axis, objective in enumerate(objectives):
        if rates[axis] == 0 or is_load(objective):
            continue
        if is_sum(objective):
            for job in range(len(ends)):
                urgencies[job] += rates[axis] * _slope(shop, objective, job, ends[job], blur)
        else:
            per_due = 0 if objective == MAKESPAN else 1
            _share_among_worst(ends, shop.due, per_due, blur, rates[axis], urgencies)


@inline_kernel
def _slope(shop: ShopArrays, objective: int, job: int, end: int, blur: float) -> float:
    lateness = end - shop.due[job]
    slope = 1.0 if objective == TOTAL_FLOW_TIME else _logistic(lateness / blur)
    if objective == WEIGHTED_TARDINESS:
        slope *= shop.weight[job]
    elif objective == TARDY_JOBS:  # the later a job, the sooner it is given up
        near_miss = shop.work_left[shop.first[job]] + blur
        slope *= near_miss / (near_miss + max(lateness, 0)) / (near_miss + max(lateness, 0))
    return slope


@inline_kernel
def _share_among_worst(
    ends: Longs, dues: Longs, per_due: int, blur: float, rate: float, urgencies: Floats
) -> None:
    worst, total = ends[0] - per_due * dues[0], 0.0
    for job in range(len(ends)):
        worst = max(worst, ends[job] - per_due * dues[job])
    for job in range(len(ends)):
        total += _logistic((ends[job] - per_due * dues[job] - worst) / blur + NEAR_WORST)
    for job in range(len(ends)):
        nearness = _logistic((ends[job] - per_due * dues[job] - worst) / blur + NEAR_WORST)
        urgencies[job] += rate * nearness / total


@inline_kernel
def _logistic(value: float) -> float:
    return float(1 / (1 + np.exp(min(-value, 50.0))))
