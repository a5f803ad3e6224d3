"""Fewer tardy jobs, by deciding which to give up.

A count has no slope, but a choice of jobs to be on time is a set of deadlines, which tabu search
meets well. The jobs that are given up wait behind the chosen ones, and fill the gaps at the end.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import NEVER, Flags, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import safe_due
from jssp_variator.core.insertion import left_shift, new_queues
from jssp_variator.core.modes import operation_of
from jssp_variator.core.offspring import Effort, Offspring
from jssp_variator.core.rng import State, randint
from jssp_variator.core.sorting import copy_into, sort_by_key
from jssp_variator.core.timing import Timetable, new_timetable, time_order
from jssp_variator.search.tabu.deadlines.search import new_workspace, search_window
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: Each try to admit a job gets this share of a search's patience.
TRIES_PER_PATIENCE = 4


class _Attempt(NamedTuple):
    table: Timetable
    chosen: Flags  # by job
    order: Ints


@allocating_kernel
def admit_jobs(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Try to bring one late job after another on time, alone or in exchange for another."""
    size, table, queues = shop.num_operations, new_timetable(shop), new_queues(shop)
    attempt = _Attempt(table, np.empty(len(shop.due), np.bool_), np.empty(size, np.int32))
    for row in rows:
        order = offspring.orders[row]
        while offspring.moves[row] < offspring.effort.limit and not offspring.halt[0]:
            time_order(shop, order, table)
            newcomer = _choose_jobs(shop, attempt, offspring.states[row])
            if newcomer < 0:
                break
            copy_into(attempt.order, order)
            count = _put_chosen_first(shop, attempt, newcomer)
            if _meets_due_dates(shop, offspring, row, attempt, count):
                copy_into(order, attempt.order)
                left_shift(shop, order, table, queues)


@kernel
def _choose_jobs(shop: ShopArrays, attempt: _Attempt, state: State) -> int:
    """Choose the punctual jobs, or all but one, and a late one. Return that, or -1 for none."""
    newcomer, hopeful = -1, 0
    for job in range(len(shop.due)):
        attempt.chosen[job] = attempt.table.job_ends[job] <= safe_due(shop, job)
        if not attempt.chosen[job] and _slack(shop, job) >= 0:
            hopeful += 1
            newcomer = job if randint(state, hopeful) == 0 else newcomer
    if newcomer < 0:
        return newcomer
    if randint(state, 2):
        leaver, punctual = 0, 0
        for job in range(len(shop.due)):
            punctual += attempt.chosen[job]
            leaver = job if attempt.chosen[job] and randint(state, punctual) == 0 else leaver
        attempt.chosen[leaver] = False
    attempt.chosen[newcomer] = True
    return newcomer


@inline_kernel
def _slack(shop: ShopArrays, job: int) -> int:
    return wide(shop.due[job] - shop.release[job] - shop.work_left[shop.first[job]])


@kernel
def _put_chosen_first(shop: ShopArrays, attempt: _Attempt, newcomer: int) -> int:
    """Sort the chosen jobs' operations to the front, and count them.

    They keep their times, but the newcomer's are spread from its release to its due date.
    """
    starts, count = attempt.table.starts, 0
    low, high = shop.first[newcomer], shop.first[newcomer + 1]
    wait = _slack(shop, newcomer) // (high - low + 1)
    for mode in attempt.order:
        chosen, operation = attempt.chosen[shop.job[mode]], operation_of(shop.alternatives, mode)
        attempt.table.keys[mode] = starts[mode] + (0 if chosen else NEVER)
        if low <= operation < high:
            latest = shop.due[newcomer] - shop.work_left[operation]
            attempt.table.keys[mode] = latest - wait * (high - operation)
        count += chosen
    sort_by_key(attempt.order, attempt.table.keys, attempt.table.spare)
    return count


@allocating_kernel
def _meets_due_dates(
    shop: ShopArrays, offspring: Offspring, row: int, attempt: _Attempt, count: int
) -> bool:
    """Search the first `count` operations, and tell whether all their jobs end on time."""
    space, order = new_workspace(shop, count, len(offspring.objectives)), attempt.order[:count]
    for job in range(len(shop.due)):
        space.deadlines[job] = safe_due(shop, job)
    effort = Effort(offspring.effort.patience // TRIES_PER_PATIENCE + 1, offspring.effort.limit)
    moves, lateness = search_window(shop, offspring, row, space, order, 0, effort, True)
    # In moves on the whole shop, of which setting out costs a few.
    offspring.moves[row] += moves * count // shop.num_operations // 2 + 10
    return lateness <= 0
