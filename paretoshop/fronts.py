"""Sets of objective vectors, and the measures of Frutos and Tohmé (2012) on them."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

Point = tuple[int | float, ...]
Front = tuple[Point, ...]


def nondominated_rows(values: NDArray[Any]) -> list[int]:
    """Return the index of one copy of each non-dominated row, in order of the rows' values.

    moocore's filter rounds to doubles, which cannot tell large counts of ticks apart.
    """
    rest = np.lexsort(values.T[::-1])
    kept = []
    while len(rest):
        kept.append(int(rest[0]))
        rest = rest[(values[rest] < values[rest[0]]).any(axis=1)]
    return kept


def pooled(fronts: Iterable[Front]) -> Front:
    """Return the distinct non-dominated points of some fronts' union, sorted."""
    points = list(dict.fromkeys(chain.from_iterable(fronts)))
    return tuple(points[row] for row in nondominated_rows(np.array(points)))


def share_within(front: Front, other: Front) -> float:
    """Return the share of `front`'s points that are also points of `other`."""
    return len(set(front) & set(other)) / len(front)


def num_dominated(front: Front, by: Front) -> int:
    """Count the points of `front` that some point of `by` dominates."""
    rivals = np.array(by)
    return sum(
        bool(((rivals <= point).all(axis=1) & (rivals < point).any(axis=1)).any())
        for point in np.array(front)
    )
