"""Good schedules kept apart, which a selector cannot do: it sees only objective values.

Each target in turn takes the best candidate that is far enough from those already taken. That
distance shrinks to nothing as the budget runs out.
"""

import numpy as np

from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.modes import operation_of
from jssp_variator.core.objectives import chebyshev
from jssp_variator.core.offspring import Solutions, Targets, joined
from jssp_variator.core.units import Amounts, amounts
from pisa_protocol.kernels import allocating_kernel, inline_kernel

#: The least distance at the start, as a share of the mean distance in the first population.
APART = 0.4
#: Distance counts places on the machines, and this much for an operation on another machine.
OTHER_MACHINE = 2


class Pool:
    """Holds one schedule for each target. `apart` is as `APART`."""

    def __init__(self, shop: ShopArrays, objectives: Longs, first: Solutions, apart: float) -> None:
        self._shop, self._objectives = shop, objectives
        self.members = first
        ranks = _machine_ranks(shop, first.orders).astype(np.int64)
        places = np.abs(ranks - np.roll(ranks, 1, axis=0)).sum(axis=1)
        machines = (first.modes != np.roll(first.modes, 1, axis=0)).sum(axis=1)
        self._widest = apart * float((places + OTHER_MACHINE * machines).mean())

    @property
    def is_tiny(self) -> bool:
        """Whether the budget allows no variety, but only pressing on from the best."""
        return len(self.members.genes) <= 2

    def renew(self, newcomers: Solutions, targets: Targets, progress: float) -> None:
        """Choose a member for each target. Newcomers win ties, so the pool drifts over plateaus."""
        candidates = joined(newcomers, self.members)
        ranks = _machine_ranks(self._shop, candidates.orders)
        apart = 1.0 if self.is_tiny else max(1.0, self._widest * (1 - progress))
        values = amounts(self._objectives, candidates.values)
        goals = amounts(self._objectives, targets.goals)
        chosen = _choose(values, ranks, candidates.modes, goals, targets.scales, apart)
        self.members = candidates.take(chosen)


@allocating_kernel
def _machine_ranks(shop: ShopArrays, orders: Ints) -> Ints:
    """Give each operation its place on its machine."""
    ranks, next_place = np.empty(orders.shape, np.int32), shop.machine_first.copy()
    for row in range(len(orders)):
        for machine in range(len(next_place)):
            next_place[machine] = 0
        for mode in orders[row]:
            ranks[row, operation_of(shop.alternatives, mode)] = next_place[shop.machine[mode]]
            next_place[shop.machine[mode]] += 1
    return ranks


@inline_kernel
def _distance(ranks: Ints, modes: Ints, one: int, other: int) -> int:
    distance = 0
    for operation in range(ranks.shape[1]):
        distance += abs(ranks[one, operation] - ranks[other, operation])
    for operation in range(modes.shape[1]):
        if modes[one, operation] != modes[other, operation]:
            distance += OTHER_MACHINE
    return distance


@allocating_kernel
def _choose(
    values: Amounts, ranks: Ints, modes: Ints, goals: Amounts, scales: Floats, apart: float
) -> Longs:
    chosen = np.empty(len(goals), np.int64)
    room = np.empty(len(values), np.float64)  # the distance to the nearest chosen, up to `apart`
    for candidate in range(len(room)):
        room[candidate] = apart
    for slot in range(len(chosen)):
        best = chosen[slot] = _best(values, room, goals[slot], scales[slot])
        for candidate in range(len(room)):
            room[candidate] = min(room[candidate], _distance(ranks, modes, candidate, best))
    return chosen


def nearest(objectives: Longs, values: Longs, targets: Targets) -> Longs:
    """For each target, find the row of `values` that misses it least."""
    return _nearest(amounts(objectives, values), amounts(objectives, targets.goals), targets.scales)


@allocating_kernel
def _nearest(values: Amounts, goals: Amounts, scales: Floats) -> Longs:
    rows, room = np.empty(len(goals), np.int64), np.zeros(len(values))
    for slot in range(len(rows)):
        rows[slot] = _best(values, room, goals[slot], scales[slot])
    return rows


@inline_kernel
def _best(values: Amounts, room: Floats, goals: Amounts, scales: Floats) -> int:
    """Among the candidates with the most room, find the one that misses the target least."""
    best, least = 0, np.inf
    for candidate in range(len(values)):
        miss = chebyshev(values[candidate], goals, scales)
        if room[candidate] > room[best] or (room[candidate] == room[best] and miss < least):
            best, least = candidate, miss
    return best
