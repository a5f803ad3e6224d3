"""The generational genetic algorithm (Goldberg 1989), with elites (De Jong 1975).

The elites survive, then the offspring, and then old members if places remain. Costs are scaled
linearly into fitness, and each parent is drawn with a chance in proportion to that. With several
objectives, a member's cost is the number of its front.
"""

from dataclasses import dataclass

import numpy as np

from pisa_selectors.mating import scaled_fitness, spin_wheel
from pisa_selectors.ranking import rank_pool
from pisa_selectors.rule import Choice, Floats, Rule


@dataclass
class Roulette(Rule):
    """Offspring replace the population, elites apart; parents are drawn in proportion to fitness.

    Attributes
    ----------
    elites
        How many of the best survive whatever their age.
    pressure
        The best member's share of the wheel, as a multiple of the share of one with the mean cost.
    """

    elites: int = 1
    pressure: float = 2.0

    def choose(self, pool: Floats, num_old: int) -> Choice:
        ranking = rank_pool(pool)
        elites, rest = ranking.best_first[: self.elites], ranking.best_first[self.elites :]
        queue = np.concatenate((elites, rest[rest >= num_old], rest[rest < num_old]))
        survivors = np.sort(queue[: self.sizes.alpha])
        fitness = scaled_fitness(ranking.costs[survivors], self.pressure)
        return Choice(survivors, survivors[spin_wheel(self.random, fitness, self.sizes.mu)])
