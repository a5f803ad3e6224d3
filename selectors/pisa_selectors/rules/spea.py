"""SPEA: Zitzler and Thiele, IEEE Trans. Evol. Comput. 3(4), 1999.

An external set keeps the non-dominated points found so far. Each has a strength, the share of the
population that it covers. A member's fitness is 1 plus the strengths of those that cover it, and
parents win tournaments over both sets for the least fitness.

It cuts its external set by average-linkage clustering. scipy has that too, but importing scipy
would double a selector's start-up.
"""

import math
from dataclasses import dataclass

import numpy as np

from pisa_protocol.kernels import kernel
from pisa_selectors.mating import tournaments
from pisa_selectors.points import Points, covers, distinct_points, front_ranks
from pisa_selectors.rule import Choice, Floats, Integers, Rule


@dataclass
class Spea(Rule):
    """The newest generation and an external non-dominated set survive, and mate together.

    Attributes
    ----------
    external_size
        The external set's limit. By default a quarter of alpha, like the paper's 20 beside 80.
    """

    tournament: int = 2
    external_size: int | None = None

    def __post_init__(self) -> None:
        self._external = np.empty(0, np.int64)  # its rows in the next pool

    def choose(self, pool: Floats, num_old: int) -> Choice:
        population = np.arange(num_old, len(pool))
        candidates = np.concatenate((self._external, population))
        points = distinct_points(pool.take(candidates, axis=0))
        front = self._external_points(points)
        strengths, fitness = strength_fitness(points, front, len(population))

        newest = np.empty_like(points.copies)
        is_newest = points.copy_number == 0
        newest[points.of_member[is_newest]] = candidates[is_newest]
        external = newest[front]

        # A newcomer that entered the external set takes part twice, once in each role.
        entrants = np.concatenate((external, population))
        costs = np.concatenate((strengths, fitness))
        rows = np.arange(len(entrants))
        winners = tournaments(self.random, rows, self.sizes.mu, self.tournament, costs)
        survivors = np.concatenate((np.sort(external[external < num_old]), population))
        self._external = np.searchsorted(survivors, external)
        return Choice(survivors, entrants[winners])

    def _external_points(self, points: Points) -> Integers:
        front = np.flatnonzero(front_ranks(points) == 0)
        limit = self.external_size or math.ceil(self.sizes.alpha / 4)
        if len(front) <= limit:
            return front
        return front[representatives(points.vectors[front], limit)]


def strength_fitness(points: Points, external: Integers, size: int) -> tuple[Floats, Floats]:
    """Return the fitness of the `external` points and of the population, the last `size` members.

    An external point's is its strength: the members it covers, over size + 1. A member's is 1 plus
    the strengths of those that cover it. Both are returned times size + 1, to keep ties exact.
    """
    population = points.of_member[-size:]
    copies = np.bincount(population, minlength=len(points.vectors))
    strengths, fitness = np.zeros(len(external)), np.full(len(copies), size + 1.0)
    _spread_strengths(points.vectors, copies, external, strengths, fitness)
    return strengths, fitness[population]


@kernel
def _spread_strengths(
    vectors: Floats, copies: Integers, external: Integers, strengths: Floats, fitness: Floats
) -> None:
    for place in range(len(external)):
        point, strength = external[place], 0
        for other in range(point, len(vectors)):
            strength += covers(vectors, point, other) * copies[other]
        for other in range(point, len(vectors)):
            fitness[other] += covers(vectors, point, other) * strength
        strengths[place] = strength


def representatives(vectors: Floats, count: int) -> Integers:
    """Merge the points into `count` clusters and return each one's most central point."""
    distances = np.zeros((len(vectors), len(vectors)))
    for values in vectors.T:
        distances += np.subtract.outer(values, values) ** 2
    np.sqrt(distances, out=distances)
    clusters = np.arange(len(vectors))  # each point's label is the first point of its cluster
    sizes, nearest = np.ones((2, len(vectors)), np.int64)
    _merge_closest(distances.copy(), count, clusters, sizes, nearest, np.empty(len(vectors)))
    spread = distances.sum(axis=1, where=np.equal.outer(clusters, clusters))
    central_first = np.lexsort((spread, clusters))
    _, firsts = np.unique(clusters[central_first], return_index=True)
    return np.sort(central_first[firsts])


@kernel
def _merge_closest(
    linkage: Floats,
    count: int,
    clusters: Integers,
    sizes: Integers,
    nearest: Integers,
    gaps: Floats,
) -> None:
    """Merge the two clusters with the least average distance, until `count` are left.

    Each cluster remembers the `nearest` later one and its gap; a merged one has size 0.
    """
    for cluster in range(len(sizes)):
        _find_nearest(linkage, sizes, cluster, nearest, gaps)
    for _ in range(len(sizes) - count):
        first = 0
        for cluster in range(len(sizes)):
            if sizes[cluster] > 0 and gaps[cluster] < gaps[first]:
                first = cluster
        second = nearest[first]
        _merge(linkage, clusters, sizes, first, second)
        # An average is never below both its terms, so the others' nearest stay their nearest.
        for cluster in range(second):
            if sizes[cluster] > 0 and (nearest[cluster] == first or nearest[cluster] == second):
                _find_nearest(linkage, sizes, cluster, nearest, gaps)


@kernel
def _find_nearest(
    linkage: Floats, sizes: Integers, cluster: int, nearest: Integers, gaps: Floats
) -> None:
    nearest[cluster], gaps[cluster] = -1, np.inf
    for other in range(cluster + 1, len(sizes)):
        if sizes[other] > 0 and (nearest[cluster] < 0 or linkage[cluster, other] < gaps[cluster]):
            nearest[cluster], gaps[cluster] = other, linkage[cluster, other]


@kernel
def _merge(linkage: Floats, clusters: Integers, sizes: Integers, first: int, second: int) -> None:
    size = sizes[first] + sizes[second]
    for other in range(len(sizes)):
        if sizes[other] > 0:
            total = sizes[first] * linkage[first, other] + sizes[second] * linkage[second, other]
            linkage[first, other] = linkage[other, first] = total / size
        if clusters[other] == second:
            clusters[other] = first
    sizes[first], sizes[second] = size, 0
