"""A bound on the worst lateness, by Jackson's preemptive rule on each group of resources."""

from typing import NamedTuple

import numpy as np

from jssp_variator.bounds.time_windows import set_limits, unhindered_ends
from jssp_variator.constraints.arrays import ConstraintArrays, Records
from jssp_variator.constraints.clocks import time_on
from jssp_variator.constraints.groups import Groups
from jssp_variator.constraints.resources import ResourceArrays
from jssp_variator.core.arrays import NEVER, Alternatives, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import worst_lateness
from jssp_variator.core.sorting import heap_pop, heap_push, sort_by_key
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


class _Tasks(NamedTuple):
    """Operations as one machine sees them. The first three arrays are by operation."""

    heads: Longs
    left: Longs
    limits: Longs  # the latest ends
    ready: Ints  # a heap


@allocating_kernel
def machine_groups(shop: ShopArrays, alternatives: Alternatives | None) -> Groups:
    """Return the sets of machines to bound by. In a classic shop each machine is one."""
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
    worst = worst_lateness(unhindered_ends(shop, heads), deadlines)
    set_limits(shop, deadlines, limits)
    first, listed, machines = machine_groups(shop, shop.alternatives)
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
    return max(worst, _by_resources(shop, shop.resources, heads, limits, tasks))


@allocating_kernel
def _by_resources(
    shop: ShopArrays, resources: ResourceArrays | None, heads: Longs, limits: Longs, tasks: _Tasks
) -> int:
    """Bound the worst lateness by each group of workers and each tool, as by one of machines."""
    worst = -NEVER
    if resources is not None:
        first, listed, widths = resources.groups
        for group in range(len(widths)):
            low, high = first[group], first[group + 1]
            waiting, demands = listed[low:high].copy(), resources.demands[low:high]
            speed = min(wide(widths[group]), len(shop.due))
            _set_tasks(waiting, demands, speed, heads, limits, tasks)
            worst = max(worst, -(-_jackson(waiting, tasks) // speed))
            clock = wide(resources.demands[low].clock)
            if clock >= 0:
                _set_tasks(listed[low:high], demands, 1, heads, limits, tasks)
                worst = max(worst, _on_clock(shop.constraints, clock, waiting, tasks))
    return worst


@inline_kernel
def _set_tasks(
    operations: Ints, demands: Records, speed: int, heads: Longs, limits: Longs, tasks: _Tasks
) -> None:
    for index in range(len(operations)):
        operation, demand = operations[index], demands[index]
        tasks.heads[operation], tasks.left[operation] = speed * heads[operation], demand.work
        tasks.limits[operation] = speed * (limits[operation] - demand.rest)


@inline_kernel
def _on_clock(
    constraints: ConstraintArrays | None, clock: int, waiting: Ints, tasks: _Tasks
) -> int:
    """Count a clock's pauses too. It is never fast, so only a delay carries over."""
    for operation in waiting:
        tasks.heads[operation] = time_on(constraints, clock, tasks.heads[operation])
        tasks.limits[operation] = time_on(constraints, clock, tasks.limits[operation])
    late = _jackson(waiting, tasks)
    return late if late > 0 else -NEVER


@inline_kernel
def _on_own_clock(
    shop: ShopArrays, constraints: ConstraintArrays | None, waiting: Ints, tasks: _Tasks
) -> int:
    if constraints is None:
        return -NEVER
    for operation in waiting:
        tasks.left[operation] = shop.duration[operation]
    return _on_clock(constraints, wide(constraints.modes[waiting[0]].clock), waiting, tasks)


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
