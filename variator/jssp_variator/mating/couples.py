"""Giving each offspring its two parents: as the selector says, or aimed at a gap in the front."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from jssp_variator.core.archive import Archive
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.modes import modes_in
from jssp_variator.core.offspring import Solutions, Targets, joined
from jssp_variator.mating.pool import APART, Pool, nearest


class Couples(NamedTuple):
    """For each offspring, two parents' genes and modes and, if the mating sets one, a target.

    With a target, the mate is the parent that was chosen for it.
    """

    genes: Ints
    mates: Ints
    modes: Ints
    mate_modes: Ints
    targets: Targets | None

    def take(self, rows: Longs, mates: Longs) -> "Couples":
        """Copy some couples, with the mates of others."""
        aims = self.targets and Targets(self.targets.goals[rows], self.targets.scales[rows])
        genes, modes = self.genes[rows], self.modes[rows]
        return Couples(genes, self.mates[mates], modes, self.mate_modes[mates], aims)

    def put(self, rows: Longs, others: "Couples") -> None:
        """Replace some couples."""
        self.genes[rows], self.mates[rows], self.modes[rows], self.mate_modes[rows], aims = others
        if self.targets and aims:
            self.targets.goals[rows], self.targets.scales[rows] = aims


class Aims(Protocol):
    """Where to search next."""

    def targets(self, front: Longs, count: int, rng: np.random.Generator) -> Targets:
        """Draw `count` targets for a front."""


class Mating:
    """The papers' way: the selector alone decides, and neighbours in `sel` are a couple."""

    def couples(
        self, parents: Solutions, newest: Solutions, count: int, progress: float | None
    ) -> Couples:
        """Form `count` couples from the selector's `parents`, given the `newest` offspring."""
        rows, size = np.arange(count), len(parents.genes)
        return paired(parents, rows % size, (rows ^ 1) % size, None)

    def shown(self, offspring: Solutions, living: Longs) -> Solutions:
        """Choose what the selector gets to see, given the values of those that it holds."""
        return offspring

    def to_save(self, living: Solutions) -> Solutions:
        """Choose the population that a resumed run begins with."""
        return living


class PoolMating(Mating):
    """Each gap's best schedule in the pool meets a parent from `sel`, or another from the pool.

    A selector's population soon holds only near copies of its best, so `selector_share` is small.
    """

    def __init__(
        self,
        shop: ShopArrays,
        objectives: Longs,
        archive: Archive,
        aims: Aims,
        selector_share: float,
        rng: np.random.Generator,
        apart: float = APART,
    ) -> None:
        self._selector_share, self._apart = selector_share, apart
        self._shop, self._archive, self._aims, self._rng = shop, archive, aims, rng
        self._objectives = objectives
        self._rounds = 0
        self._pool: Pool | None = None

    def couples(
        self, parents: Solutions, newest: Solutions, count: int, progress: float | None
    ) -> Couples:
        self._rounds += 1
        if progress is None:
            # With no end in sight, spread out and converge in cycles of doubling length.
            progress = math.log2(1 + self._rounds / 20) % 1
        pool = self._pool = self._pool or Pool(self._shop, self._objectives, newest, self._apart)
        size, front = len(pool.members.genes), self._archive.values
        targets = self._aims.targets(front, size, self._rng)
        neighbours = self._front_points(np.unique(nearest(self._objectives, front, targets)))
        pool.renew(joined(newest, neighbours), targets, progress)
        slots = self._rng.permutation(max(count, size))[:count] % size
        aims = Targets(targets.goals[slots], targets.scales[slots])
        if pool.is_tiny:
            return paired(pool.members, slots, slots, aims)
        mates = (slots + self._rng.integers(1, size, count)) % size
        selected = self._rng.random(count) < self._selector_share
        mates[selected] = size + _matched(parents.values, aims.goals)[selected]
        return paired(joined(pool.members, parents), mates, slots, aims)

    def shown(self, offspring: Solutions, living: Longs) -> Solutions:
        """Put front points that the selector lacks in place of offspring that are not on it."""
        front = {tuple(point): row for row, point in enumerate(self._archive.values.tolist())}
        points = [tuple(point) for point in offspring.values.tolist()]
        held = {*points, *map(tuple, living.tolist())}
        lacking = [row for point, row in front.items() if point not in held]
        if not lacking:
            return offspring
        spare = [row for row, point in enumerate(points) if point not in front]
        count = min(len(lacking), len(spare), (len(points) + 1) // 2)
        stand_ins = self._front_points(self._rng.choice(lacking, count, replace=False))
        shown = offspring.take(np.arange(len(points)))
        shown.put(np.array(spare[:count], np.int64), stand_ins)
        return shown

    def to_save(self, living: Solutions) -> Solutions:
        """Save the pool: it is more varied, and the front brings the selector's best back."""
        return self._pool.members if self._pool else living

    def _front_points(self, rows: Longs) -> Solutions:
        orders = self._archive.orders[rows]
        modes = modes_in(self._shop, orders)
        return Solutions(self._shop.job[orders], orders, self._archive.values[rows], modes)


def paired(parents: Solutions, own: Longs, mates: Longs, targets: Targets | None) -> Couples:
    """Make couples of some rows of `parents`."""
    genes, modes = parents.genes.take, parents.modes.take
    return Couples(genes(own, 0), genes(mates, 0), modes(own, 0), modes(mates, 0), targets)


def _matched(values: Longs, goals: Longs) -> Longs:
    """Deal parents to targets in the order of their first objective, so that each starts near."""
    ranked = np.argsort(values[:, 0], kind="stable")
    places = np.argsort(np.argsort(goals[:, 0], kind="stable"))
    return ranked[places * len(values) // len(goals)]
