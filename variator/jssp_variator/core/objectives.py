"""The objectives as kernels score them, and how far their values miss a target."""

from collections.abc import Sequence

import numpy as np

from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_variator.constraints.arrays import (
    CHANGEOVERS,
    COST,
    MOVED,
    NUM_TOTALS,
    WORK,
    ConstraintArrays,
)
from jssp_variator.constraints.overruns import overrun_of
from jssp_variator.constraints.replans import promised_job
from jssp_variator.constraints.tardiness import tardiness_at, tardiness_rate
from jssp_variator.core.arrays import NEVER, Flags, Floats, Ints, Longs, ShopArrays
from jssp_variator.core.loads import tally
from jssp_variator.core.modes import operation_of
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.pins import charge_miss, order_miss
from jssp_variator.core.timing import Timetable, finish_of, new_timetable, time_order
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: Kernels know an objective by its place in the table, of which they may assume nothing.
CODES = {name: code for code, name in enumerate(OBJECTIVES)}
MAKESPAN = CODES["makespan"]
MAX_TARDINESS = CODES["max-tardiness"]
TOTAL_TARDINESS = CODES["total-tardiness"]
WEIGHTED_TARDINESS = CODES["weighted-tardiness"]
TOTAL_FLOW_TIME = CODES["total-flow-time"]
TARDY_JOBS = CODES["tardy-jobs"]
TOTAL_WORKLOAD = CODES["total-workload"]
MAX_WORKLOAD = CODES["max-workload"]
TOTAL_CHANGEOVER = CODES["total-changeover"]
MOVED_OPERATIONS = CODES["moved-operations"]
TOTAL_COST = CODES["total-cost"]
COMPLETION = CODES["completion"]
#: Any objective of the user's. Kernels cannot score it, and leave its value at `NEVER`.
OWN = len(CODES)
_SUMS, _LOADS = (
    sum(1 << CODES[name] for name in CODES if OBJECTIVES[name].kind == kind)
    for kind in ("job sum", "whole schedule")
)
_OF_TARDINESS = sum(1 << CODES[name] for name in CODES if OBJECTIVES[name].counts_tardiness)

#: The weight of the sum beside the worst term, so that a gain in any objective counts.
TIE_BREAK = 0.02
#: One job can be moved this many ticks for each by which all others move.
COMPLETION_RATE = 8.0


def objective_codes(names: Sequence[str]) -> Longs:
    """Translate objectives' names for the kernels."""
    return np.array([CODES.get(name, OWN) for name in names], np.int64)


@inline_kernel
def is_sum(objective: int) -> bool:
    """Tell whether an objective adds over the jobs."""
    return _SUMS >> objective & 1 == 1


def are_sums(objectives: Longs) -> Flags:
    """Apply `is_sum` to an array."""
    return (_SUMS >> objectives & 1).astype(np.bool_)


@inline_kernel
def counts_tardiness(objective: int) -> bool:
    """Tell whether an objective depends on the due dates."""
    return _OF_TARDINESS >> objective & 1 == 1


@inline_kernel
def is_load(objective: int) -> bool:
    """Tell whether an objective depends on the machines' sequences, and not on any time."""
    return _LOADS >> objective & 1 == 1


def are_loads(objectives: Longs) -> Flags:
    """Apply `is_load` to an array."""
    return (_LOADS >> objectives & 1).astype(np.bool_)


@kernel
def counts(objectives: Longs, scales: Floats, wanted: int) -> bool:
    """Tell whether a target with these scales counts an objective."""
    is_counted = False
    for axis, objective in enumerate(objectives):
        is_counted |= objective == wanted and scales[axis] > 0
    return is_counted


@kernel
def counts_sum(objectives: Longs, scales: Floats) -> bool:
    """Tell whether a target with these scales counts a sum over the jobs."""
    is_counted = False
    for axis, objective in enumerate(objectives):
        is_counted |= is_sum(objective) and scales[axis] > 0
    return is_counted


@inline_kernel
def job_term(shop: ShopArrays, objective: int, job: int, end: int) -> int:
    """Return what one job adds to a sum, or what a maximum is taken of, in ticks."""
    if objective == MAKESPAN:
        term = end
    elif objective == TOTAL_FLOW_TIME:
        term = end - shop.release[job]
    elif objective == COMPLETION:
        term = end if job == promised_job(shop.constraints) else 0
    else:
        tardiness = tardiness_at(shop.constraints, shop.due, job, end)
        term = _tardiness_term(shop, objective, job, tardiness)
    return wide(term)


@inline_kernel
def _tardiness_term(shop: ShopArrays, objective: int, job: int, tardiness: int) -> int:
    if objective == WEIGHTED_TARDINESS:
        return wide(shop.weight[job] * tardiness)
    return min(tardiness, 1) if objective == TARDY_JOBS else tardiness


@inline_kernel
def objective_value(shop: ShopArrays, objective: int, ends: Longs) -> int:
    """Score one objective of the jobs' ends, in ticks."""
    value = 0
    if objective == MAKESPAN:  # the usual case, which needs no `job_term`
        for end in ends:
            value = max(value, end)
        return value
    for job in range(len(ends)):
        term = job_term(shop, objective, job, ends[job])
        value = value + term if is_sum(objective) else max(value, term)
    return value


@inline_kernel
def score(shop: ShopArrays, objectives: Longs, ends: Longs, loads: Longs, values: Longs) -> None:
    """Score each objective of the run into `values`. `loads` are as `tally` gives them."""
    for axis in range(len(objectives)):
        if objectives[axis] == OWN:
            values[axis] = NEVER
        elif not is_load(objectives[axis]):
            values[axis] = objective_value(shop, objectives[axis], ends)
        elif objectives[axis] == TOTAL_WORKLOAD:
            values[axis] = loads[WORK]
        elif objectives[axis] == TOTAL_CHANGEOVER:
            values[axis] = loads[CHANGEOVERS]
        elif objectives[axis] == MOVED_OPERATIONS:
            values[axis] = loads[MOVED]
        elif objectives[axis] == TOTAL_COST:
            values[axis] = loads[COST]
        else:
            values[axis] = 0
            for machine in range(len(loads) - NUM_TOTALS):
                values[axis] = max(values[axis], loads[machine])


@kernel
def score_order(
    shop: ShopArrays, objectives: Longs, order: Ints, table: Timetable, values: Longs
) -> None:
    """Score the order that `table` has timed."""
    for objective in objectives:
        if is_load(objective):
            tally(shop, order, table, table.loads)
            break
    score(shop, objectives, table.job_ends, table.loads, values)
    _charge_overruns(shop, shop.constraints, objectives, order, table, values)
    charge_miss(order_miss(shop, shop.constraints, order, table), values)


@inline_kernel
def _charge_overruns(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    objectives: Longs,
    order: Ints,
    table: Timetable,
    values: Longs,
) -> None:
    if constraints is not None:
        for position in range(len(order) if constraints.may_overrun else 0):
            mode = wide(order[position])
            job = wide(shop.job[mode])
            if operation_of(shop.alternatives, mode) + 1 == shop.first[job + 1]:
                finish = finish_of(shop, shop.resources, mode, table.starts[mode])
                end = table.job_ends[job]
                tardiness = overrun_of(constraints, job, mode, finish, end - shop.due[job])
                if tardiness > 0:
                    charge_overrun(shop, objectives, job, end, tardiness, values)


@kernel
def charge_overrun(
    shop: ShopArrays, objectives: Longs, job: int, end: int, tardiness: int, values: Longs
) -> None:
    """Count a job's true tardiness in `values`, which have counted it by its `end` alone."""
    for axis, objective in enumerate(objectives):
        if counts_tardiness(objective):
            term = _tardiness_term(shop, objective, job, tardiness)
            if is_sum(objective):
                values[axis] += term - job_term(shop, objective, job, end)
            else:
                values[axis] = max(values[axis], term)


def exchange_rates(shop: ShopArrays, objectives: Longs) -> Floats:
    """Guess how far each objective moves while the makespan moves one tick."""
    num_jobs = len(shop.due)
    job_length = max(float(shop.duration[: shop.num_operations].sum()) / num_jobs, 1.0)
    rates = np.where(are_sums(np.arange(OWN + 1)), num_jobs / 2, 1.0)
    rates[WEIGHTED_TARDINESS] = max(float(shop.weight.sum()), 1.0) / 2
    rates[TARDY_JOBS] = rates[MOVED_OPERATIONS] = 8 / job_length
    rates[TOTAL_WORKLOAD] = rates[TOTAL_CHANGEOVER] = (len(shop.machine_first) - 1) ** 0.25
    mean_rate = shop.cost.sum(dtype=float) / max(shop.duration.sum(dtype=float), 1.0)
    rates[TOTAL_COST] = rates[TOTAL_WORKLOAD] * (mean_rate or 1.0)
    rates[COMPLETION] = COMPLETION_RATE
    rates[[MAX_TARDINESS, TOTAL_TARDINESS, WEIGHTED_TARDINESS]] *= tardiness_rate(shop.constraints)
    return rates[objectives]


@allocating_kernel
def evaluate(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Score each row's order."""
    table = new_timetable(shop)
    for row in rows:
        time_order(shop, offspring.orders[row], table)
        score_order(shop, offspring.objectives, offspring.orders[row], table, offspring.values[row])


@inline_kernel
def chebyshev(values: Longs | Floats, goals: Longs | Floats, scales: Floats) -> float:
    """Measure how far `values` miss a target: its augmented Chebyshev distance."""
    worst, total = -np.inf, 0.0
    for axis in range(len(values)):
        if scales[axis] > 0:
            miss = (values[axis] - goals[axis]) * scales[axis]
            worst = max(worst, miss)
            total += miss
    return worst + TIE_BREAK * total


@inline_kernel
def target_miss(offspring: Offspring, row: int, values: Longs | Floats) -> float:
    """Measure how far `values` miss a row's target."""
    return chebyshev(values, offspring.targets.goals[row], offspring.targets.scales[row])
