"""SPEA2: Zitzler, Laumanns and Thiele, TIK report 103, ETH Zurich, 2001.

A member's strength is the number that it dominates, and its raw fitness the summed strengths of
those that dominate it. The non-dominated survive. If they are too few, the fittest of the rest fill
up. If they are too many, the one with the least sorted distances to the others goes, again and
again. Parents win tournaments on raw fitness, and then on the distance to the k-th neighbour.

Distances are squared, and are taken among distinct points that may have copies.
"""

import math
from dataclasses import dataclass

import numpy as np

from pisa_protocol.kernels import inline_kernel, kernel
from pisa_selectors.mating import tournaments
from pisa_selectors.points import Points, distinct_points, squared_distance
from pisa_selectors.rule import Choice, Floats, Integers, Rule


@dataclass
class Spea2(Rule):
    """The non-dominated survive, truncated or filled up with the fittest of the dominated.

    The paper's fitness is R + 1 / (distance + 2). The second term is below 1 and only breaks ties
    in the raw fitness R, so the two are compared in turn and nothing is lost to rounding.

    Attributes
    ----------
    k
        Density is measured at the k-th nearest neighbour. By default the square root of the
        pool's size, as in the paper; PISA's C module has 1.
    """

    tournament: int = 2
    k: int | None = None

    def choose(self, pool: Floats, num_old: int) -> Choice:
        points = distinct_points(pool)
        raw = raw_fitness(points)
        member_raw = raw[points.of_member]
        size = min(self.sizes.alpha, len(pool))
        cut = np.partition(member_raw, size - 1)[size - 1]
        room = self._room(points, raw, cut)[points.of_member]
        if cut == 0:
            survivors = _truncated_front(points, np.flatnonzero(raw == 0), size)
        else:
            survivors = _fittest(member_raw, room, cut, size)
        costs = member_raw, room
        parents = tournaments(self.random, survivors, self.sizes.mu, self.tournament, *costs)
        return Choice(survivors, parents)

    def _room(self, points: Points, raw: Floats, cut: float) -> Floats:
        """Return the distance to the k-th neighbour, for the points that may survive."""
        size = len(points.of_member)
        k = min(self.k or math.isqrt(size), size - 1)
        wanted = np.flatnonzero(raw <= cut)
        room = np.zeros(len(raw))
        room[wanted] = kth_distances(points.vectors, points.copies, wanted, k)
        return room


def _truncated_front(points: Points, front: Integers, size: int) -> Integers:
    """Return the members that truncation leaves: of a point's copies, the newest."""
    kept = np.zeros_like(points.copies)
    kept[front] = truncate(points.vectors[front], points.copies[front], size)
    return np.flatnonzero(points.copy_number < kept[points.of_member])


def _fittest(raw: Floats, room: Floats, cut: float, size: int) -> Integers:
    """Return the fittest members. Ties go to the oldest, as in the C module."""
    survives = raw < cut
    tied = np.flatnonzero(raw == cut)
    places = size - np.count_nonzero(survives)
    survives[tied[np.argsort(-room[tied], kind="stable")[:places]]] = True
    return np.flatnonzero(survives)


def raw_fitness(points: Points) -> Floats:
    """Return, for each point, the summed strengths of the members that dominate it."""
    raw, dominated = np.zeros((2, len(points.vectors)), np.int64)
    _sum_strengths(np.ascontiguousarray(points.vectors.T), points.copies, dominated, raw)
    return raw.astype(np.float64)


@kernel
def _sum_strengths(columns: Floats, copies: Integers, dominated: Integers, raw: Integers) -> None:
    """Add each point's strength to the `raw` fitness of those that it dominates.

    The loops run over slices without branches, so that they compile to vector instructions.
    """
    for point in range(len(copies)):
        later = point + 1  # sorted: only these can be dominated, and none is better in column 0
        later_copies, later_raw = copies[later:], raw[later:]
        for other in range(len(later_copies)):
            dominated[other] = -1  # a mask of all ones
        for objective in range(1, len(columns)):
            value, later_values = columns[objective, point], columns[objective, later:]
            for other in range(len(later_copies)):
                dominated[other] &= -1 if value <= later_values[other] else 0
        strength = 0
        for other in range(len(later_copies)):
            strength += dominated[other] & later_copies[other]
        strength *= copies[point]
        for other in range(len(later_copies)):
            later_raw[other] += dominated[other] & strength


@kernel
def list_nearest(vectors: Floats, copies: Integers, point: int, nearest: Floats) -> None:
    """Fill `nearest` with the least distances to members on other points, ascending.

    The points are sorted by their first objective, so the search moves outwards in both
    directions and stops where that objective alone puts them too far. Spare places get infinity.
    """
    for place in range(len(nearest)):
        nearest[place] = np.inf
    filled = 0
    left, right = point - 1, point + 1
    while left >= 0 or right < len(vectors):
        left_gap = vectors[point, 0] - vectors[left, 0] if left >= 0 else np.inf
        if right == len(vectors) or (
            left >= 0 and left_gap < vectors[right, 0] - vectors[point, 0]
        ):
            other, left = left, left - 1
        else:
            other, right = right, right + 1
        gap = vectors[point, 0] - vectors[other, 0]
        if gap * gap >= nearest[len(nearest) - 1]:
            break
        filled = _insert(nearest, filled, squared_distance(vectors, point, other), copies[other])


@inline_kernel
def _insert(nearest: Floats, filled: int, distance: float, copies: int) -> int:
    """Insert a distance `copies` times, dropping what no longer fits; return the places filled."""
    if copies == 0 or distance >= nearest[len(nearest) - 1]:
        return filled
    place = filled
    while place > 0 and nearest[place - 1] > distance:
        place -= 1
        if place + copies < len(nearest):
            nearest[place + copies] = nearest[place]
    for copy in range(place, min(place + copies, len(nearest))):
        nearest[copy] = distance
    return min(filled + copies, len(nearest))


def kth_distances(vectors: Floats, copies: Integers, wanted: Integers, k: int) -> Floats:
    """Return each wanted point's distance to its k-th nearest member, its own copies included."""
    distances = np.zeros(len(wanted))
    _find_kth(vectors, copies, wanted, np.empty(k), distances)
    return distances


@kernel
def _find_kth(
    vectors: Floats, copies: Integers, wanted: Integers, nearest: Floats, distances: Floats
) -> None:
    for place in range(len(wanted)):
        beyond_copies = len(nearest) - (copies[wanted[place]] - 1)
        if beyond_copies > 0:
            list_nearest(vectors, copies, wanted[place], nearest[:beyond_copies])
            distances[place] = nearest[beyond_copies - 1]


def truncate(vectors: Floats, copies: Integers, size: int) -> Integers:
    """Return how many copies of each point remain once `size` members are left."""
    kept = np.minimum(copies, _level(copies, size))
    _remove_most_crowded(vectors, kept, kept.sum() - size, np.empty((3, kept.sum())))
    return kept


def _level(copies: Integers, size: int) -> int:
    """Return the lowest cap on copies that leaves at least `size` members.

    The point with the most copies has the most zero distances and always loses one first. So
    all are levelled to this cap, in whatever order, before any distance decides what remains.
    """
    points_with_at_least = np.cumsum(np.bincount(copies)[:0:-1])[::-1]
    return int(np.searchsorted(np.cumsum(points_with_at_least), size)) + 1


@kernel
def _remove_most_crowded(vectors: Floats, copies: Integers, excess: int, scratch: Floats) -> None:
    """Take one copy each from `excess` of the points that have the most."""
    closest, lists = scratch[0], scratch[1:]
    most = 0
    for point in range(len(vectors)):
        most = max(most, copies[point])
        list_nearest(vectors, copies, point, closest[point : point + 1])
    for _ in range(excess):
        loser = _most_crowded(vectors, copies, most, closest, lists)
        copies[loser] -= 1
        for point in range(len(vectors)):
            if copies[point] > 0 and squared_distance(vectors, point, loser) <= closest[point]:
                list_nearest(vectors, copies, point, closest[point : point + 1])


@kernel
def _most_crowded(
    vectors: Floats, copies: Integers, most: int, closest: Floats, lists: Floats
) -> int:
    least = np.inf
    for point in range(len(vectors)):
        if copies[point] == most and closest[point] < least:
            least = closest[point]
    loser = -1
    for point in range(len(vectors)):
        candidate = closest[point] == least and copies[point] == most
        if candidate and (loser < 0 or _more_crowded(vectors, copies, point, loser, lists)):
            loser = point
    return loser


@kernel
def _more_crowded(vectors: Floats, copies: Integers, one: int, other: int, lists: Floats) -> bool:
    """Compare two points' sorted distances, listing more of them only while they agree."""
    depth = 1
    while depth < lists.shape[1]:
        depth = min(2 * depth, lists.shape[1])
        list_nearest(vectors, copies, one, lists[0, :depth])
        list_nearest(vectors, copies, other, lists[1, :depth])
        for place in range(depth):
            if lists[0, place] != lists[1, place]:
                return bool(lists[0, place] < lists[1, place])
    return False
