"""What the shop alone shows about its pins: by how much any schedule must miss them."""

from typing import NamedTuple

import numpy as np

from jssp_instances.model.pins import UNPINNED
from jssp_variator.bounds.jackson import least_lateness
from jssp_variator.bounds.lateness import may_be_met
from jssp_variator.bounds.time_windows import unhindered_ends
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.modes import horizon_in


class Misses(NamedTuple):
    """By how much each operation misses its fixed start, and each job its `finish_by`."""

    starts: Longs
    finishes: Longs


def unhindered_misses(shop: ShopArrays) -> Misses:
    """Return the misses if each job had the machines, workers and tools to itself."""
    assert shop.constraints
    heads, pins = np.empty(shop.num_operations, np.int64), shop.constraints.pins
    ends = unhindered_ends(shop, heads)
    starts = heads - pins["fixed_start"][: len(heads)]
    return Misses(starts.clip(0), (ends - pins["finish_by"][shop.first[1:] - 1]).clip(0))


def least_miss(shop: ShopArrays) -> int:
    """Bound the total miss. Above zero, that proves that the pins cannot all be kept."""
    assert shop.constraints
    bound = sum(int(misses.sum()) for misses in unhindered_misses(shop))
    deadlines = np.full(len(shop.due), horizon_in(shop.alternatives))
    if may_be_met(shop, deadlines):
        return bound
    # Pauses and waits may put an end off by more than the start, or than the job's completion.
    pins, rules = shop.constraints.pins, shop.constraints.modes[: len(shop.job)]
    is_exact = pins["latest_finish"] == pins["finish_by"] - rules["wait"]
    is_exact |= pins["latest_finish"] == UNPINNED
    is_exact |= (pins["latest_finish"] == pins["fixed_start"] + shop.duration) & _never_pauses(shop)
    is_comparable = is_exact.all() and shop.constraints.wall < 0
    return max(bound, least_lateness(shop, deadlines) if is_comparable else 0, 1)


def _never_pauses(shop: ShopArrays) -> bool:
    assert shop.constraints
    return not shop.constraints.stretches["offset"].any() and len(shop.job) == shop.num_operations
