"""NSGA: Srinivas and Deb, Evolutionary Computation 2(3), 1994.

The newest generation is sorted into fronts. The members of a front share a dummy fitness, each
dividing it by the number of members in its niche, and the next front starts below the least share.
Parents are drawn by stochastic remainder selection. There is no elitism.
"""

import math
from dataclasses import dataclass

import numpy as np

from pisa_protocol.kernels import kernel
from pisa_selectors.mating import stochastic_remainder
from pisa_selectors.points import distinct_points, front_ranks, squared_distance
from pisa_selectors.rule import Choice, Floats, Integers, Rule


@dataclass
class Nsga(Rule):
    """Only the newest generation survives; each front shares a dummy fitness among its niches.

    The paper shares in decision space, which a selector cannot see. Here the distances are between
    objective vectors, each objective scaled to the generation's range.

    Attributes
    ----------
    sigma_share
        The niche radius. By default Deb and Goldberg's 0.5 / q ** (1 / dim), for q = 10 niches.
    sharing_exponent
        Members a distance d apart share 1 - (d / sigma_share) ** sharing_exponent.
    front_ratio
        A front's dummy fitness, as a part of the least shared fitness in the front before.
    """

    sigma_share: float | None = None
    sharing_exponent: float = 2.0
    front_ratio: float = 0.9

    def choose(self, pool: Floats, num_old: int) -> Choice:
        fitness = self.shared_fitness(pool[num_old:])
        parents = stochastic_remainder(self.random, fitness, self.sizes.mu)
        return Choice(np.arange(num_old, len(pool)), num_old + parents)

    def shared_fitness(self, population: Floats) -> Floats:
        """Return each member's fitness, given a dummy fitness of 1 in the first front."""
        points = distinct_points(population)
        ranks = front_ranks(points)
        niche_counts = points.copies.astype(np.float64)
        sigma = 0.5 / 10 ** (1 / self.sizes.dim) if self.sigma_share is None else self.sigma_share
        _add_neighbours(
            _scaled(points.vectors),
            points.copies,
            ranks,
            np.argsort(ranks, kind="stable"),
            sigma,
            self.sharing_exponent,
            niche_counts,
        )
        fullest_niche = np.ones(ranks.max() + 2)  # of the front before
        np.maximum.at(fullest_niche, ranks + 1, niche_counts)
        steps = self.front_ratio / fullest_niche
        steps[0] = 1
        return (np.cumprod(steps)[ranks] / niche_counts)[points.of_member]


def _scaled(vectors: Floats) -> Floats:
    columns = np.ascontiguousarray(vectors.T)
    spans = np.ptp(columns, axis=1)
    scaled: Floats = (vectors - columns.min(axis=1)) / np.where(spans > 0, spans, 1)
    return scaled


@kernel
def _add_neighbours(
    vectors: Floats,
    copies: Integers,
    ranks: Integers,
    by_front: Integers,
    sigma: float,
    exponent: float,
    niche_counts: Floats,
) -> None:
    """Add what each point shares with the others of its front, which ascend in objective 0."""
    for place in range(len(by_front)):
        point = by_front[place]
        for other in by_front[place + 1 :]:
            if ranks[other] != ranks[point] or vectors[other, 0] - vectors[point, 0] >= sigma:
                break
            squared = squared_distance(vectors, point, other) / sigma / sigma
            if squared < 1:
                share = 1 - (squared if exponent == 2 else math.pow(squared, exponent / 2))
                niche_counts[point] += share * copies[other]
                niche_counts[other] += share * copies[point]
