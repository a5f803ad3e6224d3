"""Dropping offspring that duplicate a member or one another, and breeding others in their place."""

from collections.abc import Callable

import numpy as np

from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.offspring import Solutions
from jssp_variator.mating.couples import Couples

#: PISA needs a full generation, so duplicates stay once this many more tries have failed.
RETRIES = 5


class DuplicateFilter:
    """Tells duplicates by their `values`, or by their `schedules`: the sequence on each machine."""

    def __init__(self, shop: ShopArrays, kind: str, rng: np.random.Generator) -> None:
        self._kind, self._rng = kind, rng
        self._machines = shop.machine.astype(np.min_scalar_type(len(shop.machine_first)))

    def breed(
        self,
        breed: Callable[[Couples], Solutions],
        couples: Couples,
        members: Solutions,
        can_breed: Callable[[int], bool],
    ) -> Solutions:
        """Breed the couples, and then each duplicate's first parent with another couple's mate."""
        seen = set(self._keys(members))
        rows = np.arange(len(couples.genes))
        offspring = newest = breed(couples.take(rows, rows))
        for _ in range(RETRIES):
            rows = rows[self._duplicates(newest, seen)]
            if not len(rows) or not can_breed(len(rows)):
                break
            newest = breed(couples.take(rows, self._rng.choice(len(couples.genes), len(rows))))
            offspring.put(rows, newest)
        return offspring

    def _duplicates(self, offspring: Solutions, seen: set[bytes]) -> Longs:
        rows = []
        for row, key in enumerate(self._keys(offspring)):
            if key in seen:
                rows.append(row)
            seen.add(key)
        return np.array(rows, np.int64)

    def _keys(self, solutions: Solutions) -> list[bytes]:
        if self._kind == "values":
            return [row.tobytes() for row in solutions.values]
        by_machine = np.argsort(self._machines[solutions.orders], axis=1, kind="stable")
        return [row.tobytes() for row in np.take_along_axis(solutions.orders, by_machine, 1)]
