"""Lower bounds, worked out from the shop alone, that rule targets out.

They take every operation at its shortest, and load a set of machines only with the operations
that can run nowhere else. They leave changeovers out of all times.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import CHANGEOVERS, NUM_TOTALS, WORK, ConstraintArrays
from jssp_variator.constraints.assemblies import job_in_turn
from jssp_variator.constraints.clocks import own_time, shop_start
from jssp_variator.core.arrays import NEVER, Alternatives, Groups, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import worst_lateness
from jssp_variator.core.modes import choices
from jssp_variator.core.objectives import (
    MAKESPAN,
    MAX_WORKLOAD,
    TOTAL_CHANGEOVER,
    TOTAL_WORKLOAD,
    is_load,
    is_sum,
    objective_value,
)
from jssp_variator.core.precedence import num_successors, successor
from jssp_variator.core.sorting import heap_pop, heap_push, sort_by_key
from jssp_variator.core.timing import completion, earliest_start, end_time, job_opens, job_ready
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

MOST_ROUNDS = 20


class _Tasks(NamedTuple):
    """Operations as one machine sees them. The first three arrays are by operation."""

    heads: Longs
    left: Longs
    limits: Longs  # the latest ends
    ready: Ints  # a heap


@allocating_kernel
def _groups(shop: ShopArrays, alternatives: Alternatives | None) -> Groups:
    if alternatives is not None:
        return alternatives.groups
    machines = np.empty(len(shop.machine_first) - 1, np.int32)
    for machine in range(len(machines)):
        machines[machine] = 1
    return Groups(shop.machine_first, shop.machine_modes, machines)


@allocating_kernel
def least_lateness(shop: ShopArrays, deadlines: Longs) -> int:
    """Bound the worst lateness against `deadlines`, by each job and each group of machines.

    A group of k machines is relaxed to one that is k times as fast, so its times count k-fold.
    """
    times = np.empty((5, shop.num_operations), np.int64)
    tasks = _Tasks(times[0], times[1], times[2], np.empty(shop.num_operations, np.int32))
    heads, limits = times[3], times[4]
    worst = worst_lateness(_unhindered_ends(shop, heads), deadlines)
    _set_limits(shop, shop.constraints, deadlines, limits)
    first, listed, machines = _groups(shop, shop.alternatives)
    operations = listed.copy()
    for group in range(len(first) - 1):
        waiting = operations[first[group] : first[group + 1]]
        speed = min(wide(machines[group]), len(deadlines))  # each job runs on one at a time
        for operation in waiting:
            tasks.heads[operation] = speed * heads[operation]
            tasks.limits[operation] = speed * limits[operation]
            tasks.left[operation] = shop.duration[operation]
        worst = max(worst, -(-_jackson(waiting, tasks) // speed))
        if machines[group] == 1:
            worst = max(worst, _on_own_clock(shop, shop.constraints, waiting, tasks))
    return worst


@inline_kernel
def _on_own_clock(
    shop: ShopArrays, constraints: ConstraintArrays | None, waiting: Ints, tasks: _Tasks
) -> int:
    """Count a machine's pauses too. Its clock is never fast, so only a delay carries over."""
    late = 0
    if constraints is not None:
        for operation in waiting:
            tasks.heads[operation] = own_time(constraints, operation, tasks.heads[operation])
            tasks.limits[operation] = own_time(constraints, operation, tasks.limits[operation])
            tasks.left[operation] = shop.duration[operation]
        late = _jackson(waiting, tasks)
    return late if late > 0 else -NEVER


@allocating_kernel
def _unhindered_ends(shop: ShopArrays, heads: Longs) -> Longs:
    """Return when each job would end with the machines to itself, and note each earliest start."""
    ends = np.empty(len(shop.due), np.int64)
    for index in range(len(ends)):
        job = job_in_turn(shop.constraints, index)
        ends[job] = job_opens(shop.constraints, shop.release, job)
        for operation in range(shop.first[job], shop.first[job + 1]):
            heads[operation], ends[job] = _soonest(
                shop, shop.alternatives, shop.constraints, ends, operation
            )
    return ends


@inline_kernel
def _soonest(
    shop: ShopArrays,
    alternatives: Alternatives | None,
    constraints: ConstraintArrays | None,
    ends: Longs,
    operation: int,
) -> tuple[int, int]:
    """Return an operation's earliest start and completion, on any of its machines."""
    start = job_ready(shop, ends, operation)
    done = start + shop.duration[operation]
    if constraints is not None and alternatives is not None:
        ready, start, done = start, NEVER, NEVER
        for mode in alternatives.modes[choices(alternatives, operation)]:
            opens = constraints.modes[constraints.openings + shop.machine[mode]].earliest
            own = earliest_start(own_time(constraints, mode, ready), opens)
            start = min(start, shop_start(constraints, mode, own))
            done = min(done, completion(constraints, mode, end_time(own, shop.duration[mode])))
    return start, done


@inline_kernel
def _set_limits(
    shop: ShopArrays, constraints: ConstraintArrays | None, deadlines: Longs, limits: Longs
) -> None:
    """Work out each operation's latest end."""
    for index in range(len(deadlines) - 1, -1, -1):
        job = job_in_turn(constraints, index)
        last = shop.first[job + 1] - 1
        for operation in range(last, shop.first[job] - 1, -1):
            latest = deadlines[job] if operation == last else 2 * NEVER
            for arc in range(num_successors(shop, operation)):
                following = successor(shop, operation, arc)
                latest = min(latest, limits[following] - shop.duration[following])
            limits[operation] = latest - _certain_wait(constraints, operation)


@inline_kernel
def _certain_wait(constraints: ConstraintArrays | None, operation: int) -> int:
    """Return the wait after an operation, unless it may pass while the shop is closed."""
    if constraints is None:
        return 0
    return wide(constraints.modes[operation].wait) if constraints.wall < 0 else 0


@kernel
def _jackson(waiting: Ints, tasks: _Tasks) -> int:
    """Return the worst lateness under Jackson's preemptive rule, which is the least there is."""
    heads, left, limits, ready = tasks
    sort_by_key(waiting, heads, ready)
    worst, time, arrived, queued = -NEVER, 0, 0, 0
    while arrived < len(waiting) or queued > 0:
        arrival = heads[waiting[arrived]] if arrived < len(waiting) else NEVER
        if queued > 0 and time + left[ready[0]] <= arrival:
            operation = heap_pop(ready, queued, limits)
            time += left[operation]
            worst = max(worst, time - limits[operation])
            queued -= 1
        else:
            if queued > 0:
                left[ready[0]] -= arrival - time
            time = arrival
            heap_push(ready, queued, limits, wide(waiting[arrived]))
            arrived, queued = arrived + 1, queued + 1
    return worst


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
    first, operations, machines = _groups(shop, shop.alternatives)
    work = np.add.reduceat(least[operations], first[:-1])
    return int(max(least.max(), base[:-NUM_TOTALS].max(), (-(-work // machines)).max()))


def lower_bounds(shop: ShopArrays, objectives: Longs) -> Longs:
    """Bound each objective by itself."""
    return np.array([_lower_bound(shop, objective) for objective in objectives.tolist()], np.int64)


def _lower_bound(shop: ShopArrays, objective: int) -> int:
    if is_load(objective):
        return _least_load(shop, objective)
    if is_sum(objective):
        return _unhindered(shop, objective)
    dues = np.zeros_like(shop.due) if objective == MAKESPAN else shop.due
    bound = max(least_lateness(shop, dues), 0)
    # Later deadlines take in further pauses.
    for _ in range(MOST_ROUNDS if shop.constraints else 0):
        if (late := least_lateness(shop, dues + bound)) <= 0:
            break
        bound += late
    return bound


@allocating_kernel
def _unhindered(shop: ShopArrays, objective: int) -> int:
    heads = np.empty(shop.num_operations, np.int64)
    return objective_value(shop, objective, _unhindered_ends(shop, heads))
