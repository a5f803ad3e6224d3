"""The population scheme of JSFMA, a memetic algorithm after shuffled frog leaping.

The population is ranked and dealt into subpopulations in turn. Each draws its parents by roulette,
and then keeps the better half of its old members and the better half of its offspring. All are
ranked and dealt again for the next generation. The source is Kalantari and SanieeAbadeh, Advanced
Computing: An International Journal 3(6), 2012.
"""

import math
from dataclasses import dataclass

import numpy as np

from pisa_selectors.mating import reciprocals, scaled_fitness, spin_wheel
from pisa_selectors.ranking import rank_pool
from pisa_selectors.rule import Choice, Floats, Integers, Rule


@dataclass
class FrogLeaping(Rule):
    """Subpopulations breed apart for a generation, and are then dealt again by rank.

    sel lists one subpopulation after another, in whole pairs. Offspring i belongs to the
    subpopulation of sel[i].

    Attributes
    ----------
    subpopulations
        How many there are; fewer if one would lack two members or a pair of offspring.
    pressure
        If given, fitness is scaled so that the best member's share of its wheel is this multiple
        of the share of one with the mean cost. The paper's wheel is unscaled.
    """

    subpopulations: int = 6
    pressure: float | None = None

    def __post_init__(self) -> None:
        alpha, mu, lambda_ = self.sizes.alpha, self.sizes.mu, self.sizes.lambda_
        self._count = max(1, min(self.subpopulations, min(alpha, mu, lambda_) // 2))
        # With fewer offspring than parents, the parents that get some must span all the groups.
        pairs = math.ceil(min(mu, lambda_) / 2)
        self._parent_groups = np.minimum(np.arange(mu) // 2, pairs - 1) * self._count // pairs

    def choose(self, pool: Floats, num_old: int) -> Choice:
        ranking = rank_pool(pool)
        survivors = ranking.best_first
        if num_old:
            survivors = self._replace_halves(survivors, num_old)
        parents = []
        for group, count in enumerate(np.bincount(self._parent_groups)):
            members = survivors[group :: self._count]
            costs = ranking.costs[members]
            fitness = scaled_fitness(costs, self.pressure) if self.pressure else reciprocals(costs)
            parents.append(members[spin_wheel(self.random, fitness, count)])
        return Choice(survivors, np.concatenate(parents))

    def _replace_halves(self, best_first: Integers, num_old: int) -> Integers:
        """Return the survivors, best first: the next pool's rows are then dealt like cards."""
        offspring_groups = np.resize(self._parent_groups, len(best_first) - num_old)
        groups = np.concatenate((np.arange(num_old) % self._count, offspring_groups))[best_first]
        survives = np.zeros(len(best_first), bool)
        for group in range(self._count):
            survives[_half_and_half(best_first[groups == group], num_old)] = True
        return best_first[survives[best_first]]


def _half_and_half(best_first: Integers, num_old: int) -> Integers:
    """Keep a group's size: half from its best old, half from its best new, any rest by merit."""
    old = best_first < num_old
    size = np.count_nonzero(old)
    in_a_half = np.where(old, np.cumsum(old), np.cumsum(~old)) <= size // 2
    return np.concatenate((best_first[in_a_half], best_first[~in_a_half]))[:size]
