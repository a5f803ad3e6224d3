"""How late the worst job must be against some deadlines, by Jackson's rule and by propagation."""

import numpy as np

from jssp_variator.bounds.jackson import least_lateness
from jssp_variator.bounds.propagation import propagate
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.modes import horizon_in

#: Later deadlines take in further pauses, so in a real shop Jackson's rule is repeated this often.
MOST_ROUNDS = 20
#: Propagation may pass over so many operations to judge a target, and to find a bound.
WORK_FOR_TARGET, WORK_FOR_BOUND = 100_000, 2_000_000


def may_be_met(shop: ShopArrays, deadlines: Longs) -> bool:
    """Tell whether the bounds leave it open that a schedule meets the deadlines."""
    if least_lateness(shop, deadlines) > 0:
        return False
    limits = np.empty(shop.num_operations, np.int64)
    return propagate(shop, deadlines, limits, WORK_FOR_TARGET // len(limits)) >= 0


def lateness_bound(shop: ShopArrays, deadlines: Longs) -> int:
    """Bound the worst lateness. With pins, only a bound above zero holds."""
    return _tighten(shop, deadlines)[0]


def tightest_limits(shop: ShopArrays, deadlines: Longs) -> Longs:
    """Return each operation's latest end, with the deadlines as early as they can be shifted."""
    return _tighten(shop, deadlines)[1]


def _tighten(shop: ShopArrays, deadlines: Longs) -> tuple[int, Longs]:
    """Raise Jackson's bound by growing steps while propagation refutes it, and then bisect."""
    low, limits = _jackson_bound(shop, deadlines), np.zeros(shop.num_operations, np.int64)
    passes = max(WORK_FOR_BOUND // len(limits), 1)
    step, high, kept = 1, None, limits
    most = horizon_in(shop.alternatives) - int(deadlines.min())  # beyond which only pins can fail
    while passes > 0 and low != high and low <= most:
        tried = low + step - 1 if high is None else (low + high) // 2
        made = propagate(shop, deadlines + tried, limits, passes)
        if made < 0:
            low, step = tried + 1, 8 * step
        else:
            high, kept = tried, limits.copy()
        passes -= abs(made)
    return low, kept


def _jackson_bound(shop: ShopArrays, deadlines: Longs) -> int:
    bound = least_lateness(shop, deadlines)
    for _ in range(MOST_ROUNDS if shop.constraints else 0):
        if (late := least_lateness(shop, deadlines + bound)) <= 0:
            break
        bound += late
    return bound
