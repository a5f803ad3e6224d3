"""Mating in the replan of a large shop, whose front has two parts that need unlike searches.

Its end with the least delay is as hard as planning anew, and takes the pool and most offspring.
The points that limit the moves lie close to one another, so they come from their neighbours.
"""

import numpy as np

from jssp_variator.core.archive import Archive, nondominated
from jssp_variator.core.arrays import NEVER, Longs, ShopArrays
from jssp_variator.core.objectives import MOVED_OPERATIONS
from jssp_variator.core.offspring import Solutions, Targets
from jssp_variator.mating.couples import Couples, PoolMating, paired
from jssp_variator.mating.gaps import Gaps
from jssp_variator.mating.pool import nearest

#: Up to this many operations, one pool serves the whole front.
SMALL_SHOP = 200
#: The share of the offspring that may move any number of operations.
FREE = 0.85


class FreeGaps:
    """The gaps that a front would have if moving operations cost nothing."""

    def __init__(self, shop: ShopArrays, objectives: Longs) -> None:
        self._axis = objectives.tolist().index(MOVED_OPERATIONS)
        self._gaps = Gaps(shop, np.delete(objectives, self._axis))

    def are_closed(self, front: Longs) -> bool:
        """Tell whether the bounds leave nothing to gain."""
        return self._gaps.are_closed(self._projected(front))

    def targets(self, front: Longs, count: int, rng: np.random.Generator) -> Targets:
        """Deal `count` targets over them."""
        goals, scales = self._gaps.targets(self._projected(front), count, rng)
        return Targets(np.insert(goals, self._axis, NEVER, 1), np.insert(scales, self._axis, 0, 1))

    def _projected(self, front: Longs) -> Longs:
        return nondominated(np.ascontiguousarray(np.delete(front, self._axis, 1)))


class ReplanMating(PoolMating):
    """For `objectives` that hold the moved operations and something else."""

    def __init__(
        self,
        shop: ShopArrays,
        objectives: Longs,
        archive: Archive,
        selector_share: float,
        rng: np.random.Generator,
    ) -> None:
        self._gaps, self._free = Gaps(shop, objectives), FreeGaps(shop, objectives)
        super().__init__(shop, objectives, archive, self._free, selector_share, rng)

    def couples(
        self, parents: Solutions, newest: Solutions, count: int, progress: float | None
    ) -> Couples:
        front, couples = self._archive.values, super().couples(parents, newest, count, progress)
        share = 0 if self._free.are_closed(front) else FREE
        rows = np.flatnonzero(self._rng.random(count) >= share)
        if len(rows):
            targets = self._gaps.targets(front, len(rows), self._rng)
            own = nearest(self._objectives, front, targets)
            mates = np.clip(own + self._rng.integers(-1, 2, len(own)), 0, len(front) - 1)
            points, places = self._front_points(np.append(own, mates)), np.arange(len(own))
            couples.put(rows, paired(points, places + len(own), places, targets))
        return couples
