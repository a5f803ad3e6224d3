"""Mending schedules that miss a pin, which comes before any search for the objectives.

A few moves of the shop's own local search often do. If not, the operations that the pins await are
searched ahead of all others, where they have most room. The rest is then dispatched around them.
"""

import numpy as np

from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.modes import horizon_in
from jssp_variator.core.objectives import evaluate
from jssp_variator.core.offspring import Effort, Offspring, Targets
from jssp_variator.core.pins import are_missed
from jssp_variator.dispatching.around_pins import dispatch_around, dispatch_for_pins
from jssp_variator.search.reinsertion.search import reinsert_for_pins
from jssp_variator.search.tabu.deadlines.search import tabu_for_pins

#: A quick search ends after so many moves without gain, or so many in all.
QUICK = Effort(20, 60)
#: As long as no schedule keeps the pins, a search has this much patience for each operation.
PATIENCE = 1.0


def keep_pins(shop: ShopArrays, offspring: Offspring, rows: Longs, known: Ints | None) -> None:
    """Mend each row's scored order, as far as that succeeds. `known` is one that keeps the pins."""
    goals, scales = offspring.targets
    offspring = offspring._replace(targets=Targets(goals, np.zeros_like(scales)))
    patience = QUICK.patience + round(PATIENCE * shop.num_operations)
    effort = QUICK if known is not None else Effort(patience, 5 * patience)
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


def _awaited_alone(
    shop: ShopArrays, offspring: Offspring, row: int, effort: Effort, known: Ints | None
) -> Ints:
    """Look for an order in which the awaited operations, taken alone, keep the pins."""
    assert shop.constraints
    order, is_awaited = offspring.orders[row], shop.constraints.pins["is_awaited"]
    order[:] = order[np.argsort(-is_awaited[order], kind="stable")]
    if _search(shop, offspring, row, QUICK):
        return np.array(order)
    if known is not None:
        return known
    own, least = order.copy(), offspring.values[row, 0]
    dispatch_for_pins(shop, order, offspring.states[row])
    order[:] = order[np.argsort(-is_awaited[order], kind="stable")]
    if not _keeps_pins(shop, offspring, row) and least < offspring.values[row, 0]:
        order[:] = own
    _search(shop, offspring, row, effort)
    return np.array(order)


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
