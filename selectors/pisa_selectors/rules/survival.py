"""The selection of Luchoomun, Auckloo and Sonah's enhanced genetic algorithm.

A member's survival probability goes with 1 / (its cost - the least cost). The likeliest survive,
except that one of the fittest yields to a newborn with equal values. The best is cloned, and
parents are drawn by those probabilities. The source is "Enhancing performance of genetic algorithm
for static job-shop scheduling problems".
"""

from dataclasses import dataclass

import numpy as np

from pisa_selectors.mating import spin_wheel
from pisa_selectors.points import distinct_points
from pisa_selectors.ranking import rank_pool
from pisa_selectors.rule import Choice, Floats, Rule


@dataclass
class Survival(Rule):
    """The likeliest survive, a newborn ousts the fittest that it equals, and the best is cloned.

    An archive cannot hold an id twice. So a clone takes a place in the population but none in the
    archive, and gives its original one more share in mating, which follows the probabilities.

    Attributes
    ----------
    clones
        How many places go to clones of the fittest.
    """

    clones: int = 1

    def choose(self, pool: Floats, num_old: int) -> Choice:
        ranking = rank_pool(pool)
        point = distinct_points(pool).of_member
        ousted = (ranking.ranks == 0) & np.isin(point, point[num_old:])
        ousted[num_old:] = False
        queue = ranking.best_first[np.argsort(ousted[ranking.best_first], kind="stable")]
        clones = min(self.clones, self.sizes.alpha - 1)
        survivors = queue[: self.sizes.alpha - clones]
        shares = survival_probabilities(ranking.costs)[survivors]
        shares[0] *= 1 + clones
        parents = survivors[spin_wheel(self.random, shares, self.sizes.mu)]
        return Choice(np.sort(survivors), parents)


def survival_probabilities(costs: Floats) -> Floats:
    """Return probabilities in proportion to 1 / (cost - least cost).

    The fittest, for whom that is undefined, get twice the largest value less the second largest.
    """
    excess = costs - costs.min()
    behind = excess > 0
    weights = np.ones(len(costs))
    if behind.any():
        weights[behind] = excess[behind].min() / excess[behind]  # scaled, so the largest is 1
        second_largest = np.sort(weights[behind])[-2] if behind.sum() > 1 else 0
        weights[~behind] = 2 - second_largest
    return weights / float(weights.sum())
