"""NSGA-II: Deb, Pratap, Agarwal and Meyarivan, IEEE Trans. Evol. Comput. 6(2), 2002.

Parents and offspring are sorted into fronts together. Whole fronts survive while they fit, and the
next is cut by crowding distance: the sum, over the objectives, of the gap between a point's two
neighbours. Parents win tournaments on the front and then on that distance. The jumping genes GA of
Ripon, Tsang and Kwong (2006) selects in the same way.
"""

from dataclasses import dataclass

import numpy as np

from pisa_selectors.mating import tournaments
from pisa_selectors.ranking import rank_pool
from pisa_selectors.rule import Choice, Floats, Rule


@dataclass
class Nsga2(Rule):
    """Whole fronts survive, then the least crowded of the next; parents win crowded tournaments.

    The paper leaves equal vectors open. Here they count once in the crowding distances, so that
    no copy ever displaces a distinct point of its front.

    Attributes
    ----------
    normalize
        Whether gaps are divided by the front's range, as in the paper but not in PISA's C module.
    """

    tournament: int = 2
    normalize: int = 1

    def choose(self, pool: Floats, num_old: int) -> Choice:
        ranking = rank_pool(pool, normalize=bool(self.normalize))
        survivors = ranking.best_first[: self.sizes.alpha]
        ranks = ranking.ranks.astype(np.float64)
        parents = tournaments(
            self.random, survivors, self.sizes.mu, self.tournament, ranks, ranking.crowding
        )
        return Choice(np.sort(survivors), parents)


class Jgga(Nsga2):
    """NSGA-II's sorting, crowding and elitism, which the paper adopts unchanged.

    Its jumping genes act on chromosomes, which no selector sees: they are the variator's half.
    """
