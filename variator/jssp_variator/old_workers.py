"""After a replan's search: giving work back to the old plan's workers, where that costs nothing."""

from collections.abc import Callable

import numpy as np

from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.timing import start_times


def has_replacements(shop: ShopArrays) -> bool:
    """Tell whether any operation could have another worker than in an earlier plan."""
    return shop.resources is not None and bool(shop.resources.modes["is_replacement"].any())


def old_modes(shop: ShopArrays) -> Ints:
    """Return for each mode the one that differs only by having the old worker, or else itself."""
    assert shop.alternatives
    assert shop.resources
    needs = shop.resources.modes
    parts = shop.alternatives.operation, shop.machine, needs["tool"]
    _, kinds = np.unique(np.column_stack(parts), axis=0, return_inverse=True)
    kept = np.full(kinds.max() + 1, -1, np.int32)
    kept[kinds[needs["is_replacement"] == 0]] = np.flatnonzero(needs["is_replacement"] == 0)
    has_old = (needs["is_replacement"] == 1) & (kept[kinds] >= 0)
    return np.where(has_old, kept[kinds], np.arange(len(kinds), dtype=np.int32))


def with_old_workers(
    shop: ShopArrays, order: Ints, old: Ints, score: Callable[[Ints], Longs]
) -> Ints:
    """Return an order with as many of its `old` modes as make no score worse.

    They are tried all together and then by halves, since two workers may have to change places.
    """
    order = order[np.argsort(start_times(shop, order)[order], kind="stable")]
    values, count = score(order[None])[0], len(order) + 1
    while 0 < len(places := np.flatnonzero(old[order] != order)) < count:
        count, waiting = len(places), [places]
        while waiting:
            tried, places = order.copy(), waiting.pop()
            tried[places] = old[order[places]]
            if (score(tried[None])[0] <= values).all():
                order = tried
            elif len(places) > 1:
                waiting += np.array_split(places, 2)[::-1]
    return order
