"""Fewer tardy jobs, by deciding which to give up.

A count has no slope, but a choice of jobs to be on time is a set of deadlines, which tabu search
meets well. The jobs that are given up wait behind the chosen ones, and fill the gaps at the end.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.arrays import NEVER, Flags, Ints, Longs, ShopArrays
from jssp_variator.brood import Brood, Effort
from jssp_variator.chance import State, below
from jssp_variator.deadlines import set_deliveries
from jssp_variator.encodings.insertion import left_shift, new_queues
from jssp_variator.search.deadline_tabu import new_desk, search_window
from jssp_variator.sorting import copy_into, sort_by_key
from jssp_variator.timing import Timetable, new_timetable, time_order
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: Each try to admit a job gets this share of a search's patience.
TRIES_PER_PATIENCE = 4


class _Attempt(NamedTuple):
    table: Timetable
    chosen: Flags  # by job
    order: Ints


@allocating_kernel
def admit_jobs(shop: ShopArrays, brood: Brood, rows: Longs) -> None:
    """Try to bring one late job after another on time, alone or in exchange for another."""
    size, table, queues = len(shop.job), new_timetable(shop), new_queues(shop)
    attempt = _Attempt(table, np.empty(len(shop.due), np.bool_), np.empty(size, np.int32))
    for row in rows:
        order = brood.orders[row]
        while brood.moves[row] < brood.effort.limit and not brood.halt[0]:
            time_order(shop, order, table)
            newcomer = _choose_jobs(shop, attempt, brood.states[row])
            if newcomer < 0:
                break
            copy_into(attempt.order, order)
            if _meets_due_dates(shop, brood, row, attempt, _line_up(shop, attempt, newcomer)):
                copy_into(order, attempt.order)
                left_shift(shop, order, table, queues)


@kernel
def _choose_jobs(shop: ShopArrays, attempt: _Attempt, state: State) -> int:
    """Choose the punctual jobs, or all but one, and a late one. Return that, or -1 for none."""
    newcomer, hopeful = -1, 0
    for job in range(len(shop.due)):
        attempt.chosen[job] = attempt.table.ends[job] <= shop.due[job]
        if not attempt.chosen[job] and _slack(shop, job) >= 0:
            hopeful += 1
            newcomer = job if below(state, hopeful) == 0 else newcomer
    if newcomer < 0:
        return newcomer
    if below(state, 2):
        leaver, punctual = 0, 0
        for job in range(len(shop.due)):
            punctual += attempt.chosen[job]
            leaver = job if attempt.chosen[job] and below(state, punctual) == 0 else leaver
        attempt.chosen[leaver] = False
    attempt.chosen[newcomer] = True
    return newcomer


@inline_kernel
def _slack(shop: ShopArrays, job: int) -> int:
    return wide(shop.due[job] - shop.release[job] - shop.work_left[shop.first[job]])


@kernel
def _line_up(shop: ShopArrays, attempt: _Attempt, newcomer: int) -> int:
    """Sort the chosen jobs' operations to the front, and count them.

    They keep their times, but the newcomer's are spread from its release to its due date.
    """
    starts, count = attempt.table.starts, 0
    for operation in range(len(starts)):
        chosen = attempt.chosen[shop.job[operation]]
        attempt.table.keys[operation] = starts[operation] + (0 if chosen else NEVER)
        count += chosen
    low, high = shop.first[newcomer], shop.first[newcomer + 1]
    wait = _slack(shop, newcomer) // (high - low + 1)
    for operation in range(low, high):
        latest = shop.due[newcomer] - shop.work_left[operation]
        attempt.table.keys[operation] = latest - wait * (high - operation)
    sort_by_key(attempt.order, attempt.table.keys, attempt.table.spare)
    return count


@allocating_kernel
def _meets_due_dates(
    shop: ShopArrays, brood: Brood, row: int, attempt: _Attempt, count: int
) -> bool:
    """Search the first `count` operations, and tell whether all their jobs end on time."""
    desk, order = new_desk(shop, count, len(brood.objectives)), attempt.order[:count]
    latest = set_deliveries(shop.due, desk.deliveries)
    effort = Effort(brood.effort.patience // TRIES_PER_PATIENCE + 1, brood.effort.limit)
    moves, length = search_window(shop, brood, row, desk, order, wide(0), effort, latest)
    # In moves on the whole shop, of which setting out costs a few.
    brood.moves[row] += moves * count // len(shop.job) // 2 + 10
    return length <= latest
