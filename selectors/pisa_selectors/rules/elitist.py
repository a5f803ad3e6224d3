"""The baseline genetic algorithm of Luchoomun, Auckloo and Sonah.

Parents and offspring compete in one pool, of which the best alpha survive. With several objectives,
"best" is NSGA-II's order. The source is "Enhancing performance of genetic algorithm for static
job-shop scheduling problems". It gives no mating rule, so mating is random by default.
"""

from dataclasses import dataclass

import numpy as np

from pisa_selectors.mating import tournaments
from pisa_selectors.ranking import rank_pool
from pisa_selectors.rule import Choice, Floats, Rule


@dataclass
class Elitist(Rule):
    """The fittest of parents and offspring survive.

    Attributes
    ----------
    tournament
        Entrants per tournament. The paper gives no mating rule, and 1 is random mating.
    """

    tournament: int = 1

    def choose(self, pool: Floats, num_old: int) -> Choice:
        ranking = rank_pool(pool)
        survivors = np.sort(ranking.best_first[: self.sizes.alpha])
        parents = tournaments(self.random, survivors, self.sizes.mu, self.tournament, ranking.costs)
        return Choice(survivors, parents)
