"""Mending schedules that miss a pin, which comes before any search for the objectives.

A few moves of the shop's own local search often do. If not, the operations that the pins await are
searched ahead of all others, where they have most room. The rest is then dispatched around them.
"""

import numpy as np

from jssp_instances.model.pins import UNPINNED
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.modes import horizon_in
from jssp_variator.core.objectives import TOTAL_TARDINESS, evaluate
from jssp_variator.core.offspring import Effort, Offspring, Targets
from jssp_variator.core.pins import are_missed
from jssp_variator.dispatching.around_pins import dispatch_around, dispatch_for_pins
from jssp_variator.dispatching.learning import learn_job_order
from jssp_variator.search.reinsertion.search import reinsert, reinsert_for_pins
from jssp_variator.search.tabu.deadlines.search import tabu_for_pins
from jssp_variator.search.tabu.improve import tabu

#: A quick search ends after so many moves without gain, or so many in all.
QUICK = Effort(20, 60)
#: As long as no schedule keeps the pins, a search has this much patience for each operation.
PATIENCE = 1.0
#: If more jobs than this have a `finish_by`, their order is learnt, in so many rounds for each.
FEW_FINISHES, ROUNDS_PER_FINISH, MOST_ROUNDS = 5, 2, 300


def keep_pins(shop: ShopArrays, offspring: Offspring, rows: Longs, known: Ints | None) -> None:
    """Mend each row's scored order, as far as that succeeds. `known` is one that keeps the pins."""
    offspring = _without_targets(offspring)
    effort = QUICK if known is not None else _long_effort(shop)
    for row in rows.tolist():
        order, wished = offspring.orders[row], offspring.orders[row].copy()
        if _search(shop, offspring, row, QUICK):
            continue
        nearest, least = order.copy(), offspring.values[row, 0]
        kept = _awaited_alone(shop, offspring, row, effort, known)
        assert shop.constraints
        dispatch_around(shop, shop.constraints, kept, wished, order)
        if not _search(shop, offspring, row, effort) and least < offspring.values[row, 0]:
            order[:] = nearest


def order_by_slack(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Try for orders that keep the pins, with the awaited work first and in the order of its need.

    Such an order reserves least: in any other, work may be bound to be early by what follows it.
    """
    offspring = _without_targets(offspring)
    for row in rows.tolist():
        dispatch_for_pins(shop, offspring.orders[row], offspring.states[row])
        _put_awaited_first(shop, offspring.orders[row])
        _search(shop, offspring, row, _long_effort(shop))


def _awaited_alone(
    shop: ShopArrays, offspring: Offspring, row: int, effort: Effort, known: Ints | None
) -> Ints:
    """Look for an order in which the awaited operations, taken alone, keep the pins."""
    order = offspring.orders[row]
    _put_awaited_first(shop, order)
    if _search(shop, offspring, row, effort):
        return np.array(order)
    if known is not None:
        return known
    nearest, least = np.array(order), offspring.values[row, 0]
    if _count_finishes(shop) <= FEW_FINISHES:
        return nearest
    _meet_as_due_dates(shop, offspring, row)
    _put_awaited_first(shop, order)
    _search(shop, offspring, row, effort)
    return np.array(order) if offspring.values[row, 0] < least else nearest


def _count_finishes(shop: ShopArrays) -> int:
    assert shop.constraints
    return int((shop.constraints.pins["finish_by"][shop.first[1:] - 1] != UNPINNED).sum())


def _put_awaited_first(shop: ShopArrays, order: Ints) -> None:
    assert shop.constraints
    order[:] = order[np.argsort(-shop.constraints.pins["is_awaited"][order], kind="stable")]


def _without_targets(offspring: Offspring) -> Offspring:
    goals, scales = offspring.targets
    return offspring._replace(targets=Targets(goals, np.zeros_like(scales)))


def _long_effort(shop: ShopArrays) -> Effort:
    patience = QUICK.patience + round(PATIENCE * shop.num_operations)
    return Effort(patience, 5 * patience)


def _meet_as_due_dates(shop: ShopArrays, offspring: Offspring, row: int) -> None:
    """Take each `finish_by` for a due date, and cut the total tardiness as in any other shop."""
    assert shop.constraints
    pins, pinned = shop.constraints.pins, shop.constraints.pinned
    dues = np.minimum(pins["finish_by"][shop.first[1:] - 1], horizon_in(shop.alternatives))
    rules = shop.constraints._replace(
        pins=pins[:0], pinned=pinned[:0], dates=shop.constraints.dates[:0], may_overrun=False
    )
    relaxed, rows = shop._replace(due=dues, constraints=rules), np.array([row])
    count, archives = len(offspring.orders), offspring.archives
    tardy = offspring._replace(
        objectives=np.array([TOTAL_TARDINESS]),
        values=np.empty((count, 1), np.int64),
        targets=Targets(np.zeros((count, 1), np.int64), np.full((count, 1), 2 / len(dues))),
        archives=archives._replace(front=np.zeros((1, 1), np.int64), dim=1),  # which takes nothing
    )
    evaluate(relaxed, tardy, rows)
    rows = rows[tardy.values[rows, 0] > 0]
    rounds = min(ROUNDS_PER_FINISH * _count_finishes(shop), MOST_ROUNDS)
    learn_job_order(relaxed, tardy, rows, rounds)
    (reinsert if shop.resources else tabu)(relaxed, tardy, rows)


def _search(shop: ShopArrays, offspring: Offspring, row: int, effort: Effort) -> bool:
    """Move operations until a row keeps the pins, and tell whether it does."""
    if _keeps_pins(shop, offspring, row):
        return True
    offspring, rows = offspring._replace(effort=effort), np.array([row])
    if shop.resources:
        reinsert_for_pins(shop, offspring, rows)
    else:
        tabu_for_pins(shop, offspring, rows, horizon_in(shop.alternatives))
    return _keeps_pins(shop, offspring, row)


def _keeps_pins(shop: ShopArrays, offspring: Offspring, row: int) -> bool:
    evaluate(shop, offspring, np.array([row]))
    return not are_missed(offspring.values[row : row + 1])[0]
