"""A pool's distinct objective vectors, and their fronts. A converged pool has few of them."""

from typing import NamedTuple

import numpy as np

from pisa_protocol.kernels import inline_kernel, kernel
from pisa_selectors.rule import Floats, Integers


class Points(NamedTuple):
    """The distinct vectors of a pool, and which member is which.

    Attributes
    ----------
    vectors
        One row per point, in lexicographic order, so that a point can only dominate later ones.
    copies
        For each point, how many members lie on it.
    of_member
        For each member, its point.
    copy_number
        For each member, how many newer members lie on its point.
    """

    vectors: Floats
    copies: Integers
    of_member: Integers
    copy_number: Integers


def distinct_points(pool: Floats) -> Points:
    """Group the equal rows of a pool."""
    copies, of_member, copy_number = np.zeros((3, len(pool)), np.int64)
    vectors = np.empty_like(pool)
    count = _group(pool, np.lexsort(pool.T[::-1]), Points(vectors, copies, of_member, copy_number))
    return Points(vectors[:count], copies[:count], of_member, copy_number)


def scaled_to_range(pool: Floats) -> Floats:
    """Scale each objective from 0 to 1. Flat ones are left out, unless all are flat."""
    least = pool.min(axis=0)
    span = pool.max(axis=0) - least
    if not span.any():
        return np.zeros((len(pool), 1))
    return np.ascontiguousarray((pool - least)[:, span > 0] / span[span > 0])


@kernel
def _group(pool: Floats, order: Integers, points: Points) -> int:
    point = -1
    for member in order:
        differs = point < 0
        for objective in range(pool.shape[1]):
            differs = differs or pool[member, objective] != points.vectors[point, objective]
        if differs:
            point += 1
            for objective in range(pool.shape[1]):
                points.vectors[point, objective] = pool[member, objective]
        points.of_member[member] = point
    for member in range(len(pool) - 1, -1, -1):
        points.copy_number[member] = points.copies[points.of_member[member]]
        points.copies[points.of_member[member]] += 1
    return point + 1


@inline_kernel
def covers(vectors: Floats, one: int, other: int) -> bool:
    """Is one point no worse than the other in every objective?"""
    no_worse = True
    for objective in range(vectors.shape[1]):
        no_worse &= vectors[one, objective] <= vectors[other, objective]
    return no_worse


@inline_kernel
def squared_distance(vectors: Floats, one: int, other: int) -> float:
    """Return the square of the Euclidean distance between two points."""
    total = 0.0
    for objective in range(vectors.shape[1]):
        gap = vectors[one, objective] - vectors[other, objective]
        total += gap * gap
    return total


def front_ranks(points: Points) -> Integers:
    """Return each point's front, from 0, by binary search (Zhang et al. 2015, ENS-BS).

    It takes O(n log n) with one or two objectives.
    """
    ranks, latest, previous = (np.full(len(points.vectors), -1) for _ in range(3))
    _sort_into_fronts(points.vectors, ranks, latest, previous)
    return ranks


@kernel
def _sort_into_fronts(
    vectors: Floats, ranks: Integers, latest: Integers, previous: Integers
) -> None:
    """Put each point's front into `ranks`.

    Each front is a linked list, from its `latest` point through each one's `previous`.
    """
    num_fronts = 0
    for point in range(len(vectors)):
        low, high = 0, num_fronts
        while low < high:
            middle = (low + high) // 2
            if _front_dominates(vectors, latest[middle], previous, point):
                low = middle + 1
            else:
                high = middle
        ranks[point] = low
        previous[point] = latest[low]
        latest[low] = point
        if low == num_fronts:
            num_fronts += 1


@inline_kernel
def _front_dominates(vectors: Floats, member: int, previous: Integers, point: int) -> bool:
    while member >= 0:
        if covers(vectors, member, point):
            return True
        if vectors.shape[1] <= 2:  # the latest member is the front's best in the last objective
            return False
        member = previous[member]
    return False
