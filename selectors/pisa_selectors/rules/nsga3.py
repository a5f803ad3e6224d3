"""NSGA-III: Deb and Jain, IEEE Trans. Evol. Comput. 18(4), 2014.

Whole fronts survive while they fit. The objectives are then scaled by the ideal point and the plane
through the extreme points, and each member joins its nearest reference line. The lines are the
finest lattice of Das and Dennis (1998) that has at most alpha. The last front fills the places that
are left, always from the line with the fewest survivors.
"""

from dataclasses import dataclass

import numpy as np

from pisa_protocol.kernels import kernel
from pisa_selectors.directions import lattice, most_divisions
from pisa_selectors.mating import tournaments
from pisa_selectors.points import distinct_points
from pisa_selectors.ranking import split_at_last_front
from pisa_selectors.rule import Choice, Floats, Integers, Rule

_TINY = 1e-6


@dataclass
class Nsga3(Rule):
    """Whole fronts survive, then those of the next whose reference lines have fewest members.

    Attributes
    ----------
    tournament
        Entrants per tournament on the front's number. 1 is the paper's random mating.
    """

    tournament: int = 1

    def __post_init__(self) -> None:
        weights = lattice(self.sizes.dim, most_divisions(self.sizes.dim, self.sizes.alpha))
        self._lines = weights / np.linalg.norm(weights, axis=1, keepdims=True)
        self._ideal = np.full(self.sizes.dim, np.inf)

    def choose(self, pool: Floats, num_old: int) -> Choice:
        self._ideal = np.minimum(self._ideal, pool.min(axis=0))
        ranks, whole, last = split_at_last_front(pool, self.sizes.alpha)
        vectors = normalized(pool[np.concatenate((whole, last))] - self._ideal)
        niches, distances = np.empty(len(vectors), np.int64), np.empty(len(vectors))
        _associate(vectors, self._lines, niches, distances)
        counts = np.bincount(niches[: len(whole)], minlength=len(self._lines))
        copy_numbers = distinct_points(pool[last]).copy_number
        queue = self._niching(counts, niches[len(whole) :], distances[len(whole) :], copy_numbers)
        survivors = np.sort(np.concatenate((whole, last[queue]))[: self.sizes.alpha])
        parents = tournaments(self.random, survivors, self.sizes.mu, self.tournament, ranks)
        return Choice(survivors, parents)

    def _niching(
        self, counts: Integers, niches: Integers, distances: Floats, copy_numbers: Integers
    ) -> Integers:
        """Order the last front as niching takes it: by how full each member finds its niche.

        An empty niche takes its nearest member, and then any. Copies wait for all distinct points.
        """
        by_distance = np.lexsort((distances, copy_numbers, niches))
        turns = _places_in_runs(niches[by_distance])
        nearest = by_distance[(turns == 0) & (counts[niches[by_distance]] == 0)]
        random_keys, tie_breaks = self.random.random((2, len(niches)))
        random_keys[nearest] = -1
        found = counts[niches]
        found[np.lexsort((random_keys, copy_numbers, niches))] += turns
        return np.lexsort((tie_breaks, found, copy_numbers))


def normalized(vectors: Floats) -> Floats:
    """Scale vectors, measured from the ideal point, so that their extremes' plane cuts axes at 1.

    Where there is no such plane, each objective's worst value becomes 1.
    """
    worst, dim = vectors.max(axis=0), vectors.shape[1]
    scaled: Floats = vectors / np.where(worst > 0, worst, 1)
    axes = np.maximum(np.eye(dim), _TINY)
    extremes = scaled[[(scaled / axis).max(axis=1).argmin() for axis in axes]]
    plane, _, rank, _ = np.linalg.lstsq(extremes, np.ones(dim), rcond=_TINY)
    is_usable = rank == dim and plane.min() > _TINY and plane.max() < 1 / _TINY
    return scaled * plane if is_usable else scaled


def _places_in_runs(ascending: Integers) -> Integers:
    return np.arange(len(ascending)) - np.searchsorted(ascending, ascending)


@kernel
def _associate(vectors: Floats, lines: Floats, niches: Integers, distances: Floats) -> None:
    """Find each vector's nearest line, the one it goes furthest along, and the squared distance."""
    for member in range(len(vectors)):
        furthest = -1.0
        for line in range(len(lines)):
            along = 0.0
            for objective in range(vectors.shape[1]):
                along += vectors[member, objective] * lines[line, objective]
            if along > furthest:
                furthest, niches[member] = along, line
        distances[member] = -furthest * furthest
        for objective in range(vectors.shape[1]):
            distances[member] += vectors[member, objective] ** 2
