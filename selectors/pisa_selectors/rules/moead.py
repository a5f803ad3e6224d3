"""MOEA/D: Zhang and Li, IEEE Trans. Evol. Comput. 11(6), 2007.

Each of alpha evenly spread weight vectors makes one problem of the objectives: the Chebyshev
distance from the ideal point, scaled by the pool's range. Each vector holds the best member so far
for its problem, and the holders survive. A couple is drawn from the holders of neighbouring
vectors.

PISA does not tell a selector whose child an offspring is. So an offspring goes to the weight
vectors that it serves best, as in the global replacement of Wang et al. (2016).
"""

from dataclasses import dataclass

import numpy as np

from pisa_protocol.kernels import inline_kernel, kernel
from pisa_selectors.directions import spread_weights
from pisa_selectors.rule import Choice, Floats, Integers, Rule

_LEAST_WEIGHT = 1e-3
#: The share of the objectives' sum in a cost, so that of two equals the dominating one is better.
_AUGMENTATION = 1e-4


@dataclass
class Moead(Rule):
    """Each of alpha weight vectors holds the best member that it has been offered.

    Attributes
    ----------
    neighbours
        The size of a neighbourhood, and the number of vectors that an offspring is offered to.
    replacements
        How many of those it may take.
    """

    neighbours: int = 20
    replacements: int = 2

    def __post_init__(self) -> None:
        weights = spread_weights(self.sizes.dim, self.sizes.alpha)
        self._factors = 1 / np.maximum(weights, _LEAST_WEIGHT)
        self._neighbourhoods = _nearest(weights, min(self.neighbours, len(weights)))
        self._ideal = np.full(self.sizes.dim, np.inf)
        self._holders = np.arange(self.sizes.alpha)  # for each vector, a row of the next pool

    def choose(self, pool: Floats, num_old: int) -> Choice:
        self._ideal = np.minimum(self._ideal, pool.min(axis=0))
        span = pool.max(axis=0) - self._ideal
        vectors = (pool - self._ideal) / np.where(span > 0, span, 1)
        held, costs = np.empty((2, len(self._holders)))
        limits = self.neighbours, self.replacements
        _offer(vectors, num_old or len(pool), self._factors, limits, self._holders, held, costs)
        parents = self._holders[self._couples()]
        survivors, self._holders = np.unique(self._holders, return_inverse=True)
        return Choice(survivors, parents)

    def _couples(self) -> Integers:
        """Draw two vectors from each of some neighbourhoods, which take turns."""
        count, (alpha, size) = (self.sizes.mu + 1) // 2, self._neighbourhoods.shape
        centres = np.resize(self.random.permutation(alpha), count)
        first = self.random.integers(size, size=count)
        second = (first + self.random.integers(1, max(size, 2), count)) % size
        return self._neighbourhoods[centres, [first, second]].T.ravel()[: self.sizes.mu]


def _nearest(weights: Floats, count: int) -> Integers:
    """List the vectors nearest to each, itself included. Ties go round from its own number."""
    rows = []
    for index, weight in enumerate(weights):
        distances = np.roll(np.linalg.norm(weights - weight, axis=1), -index)
        rows.append((np.argsort(distances, kind="stable")[:count] + index) % len(weights))
    return np.array(rows)


@kernel
def _offer(
    vectors: Floats,
    first_offspring: int,
    factors: Floats,
    limits: tuple[int, int],
    holders: Integers,
    held: Floats,
    costs: Floats,
) -> None:
    """Let each offspring in turn take the vectors that it serves best, where it is no worse."""
    neighbours, replacements = limits
    for weight in range(len(holders)):
        held[weight] = _cost(vectors, holders[weight], factors, weight)
    for child in range(first_offspring, len(vectors)):
        for weight in range(len(holders)):
            costs[weight] = _cost(vectors, child, factors, weight)
        for _ in range(replacements):
            weight = _best_served(child, holders, held, costs)
            if weight < 0 or _count_below(costs, costs[weight]) >= neighbours:
                break
            holders[weight], held[weight] = child, costs[weight]


@inline_kernel
def _cost(vectors: Floats, member: int, factors: Floats, weight: int) -> float:
    """Return the Chebyshev cost, which is least along the weight vector's own direction."""
    worst = total = 0.0
    for objective in range(vectors.shape[1]):
        worst = max(worst, vectors[member, objective] * factors[weight, objective])
        total += vectors[member, objective]
    return worst + _AUGMENTATION * total


@inline_kernel
def _best_served(child: int, holders: Integers, held: Floats, costs: Floats) -> int:
    """Return the vector of least cost that the child can take, of equals the worst held; or -1."""
    best = -1
    for weight in range(len(holders)):
        can_take = costs[weight] <= held[weight] and holders[weight] != child
        if can_take and (best < 0 or (costs[weight], held[best]) < (costs[best], held[weight])):
            best = weight
    return best


@inline_kernel
def _count_below(costs: Floats, cost: float) -> int:
    count = 0
    for other in costs:
        count += 1 if other < cost else 0
    return count
