"""The variator's own front: the best of every schedule that it has seen."""

import numpy as np

from jssp_variator.core.arrays import NEVER, Flags, Ints, Longs
from jssp_variator.core.offspring import LocalArchives
from pisa_protocol.kernels import inline_kernel, kernel

MOST_POINTS = 1000
#: Past this many start times a front takes too long to check, save and show.
MOST_STARTS = 1_000_000


@inline_kernel
def covers(point: Longs, other: Longs, dim: int) -> bool:
    """Tell whether `point` dominates or equals `other`. Values past `dim` break ties, in turn."""
    axis = 0
    while axis < dim and point[axis] <= other[axis]:
        axis += 1
    if axis < dim or dim == len(point):
        return axis == dim
    axis = 0
    while axis + 1 < len(point) and point[axis] == other[axis]:
        axis += 1
    return bool(point[axis] <= other[axis])


@inline_kernel
def find_cover(points: Longs, other: Longs, dim: int) -> int:
    """Return the first of `points` that dominates or equals `other`, or -1."""
    last = dim - 1
    for index in range(len(points)):
        # Testing both ends at once spares most of the branches that `covers` would mispredict.
        ends_cover = (points[index, 0] <= other[0]) & (points[index, last] <= other[last])
        if ends_cover and covers(points[index], other, dim):
            return index
    return -1


@inline_kernel
def _is_scored(point: Longs) -> bool:
    """Tell whether a point has its values of the user's objectives yet."""
    is_scored = True
    for value in point:
        is_scored &= value < NEVER
    return is_scored


@kernel
def _sift(known: Longs, new: Longs, dim: int, stays: Flags, enters: Flags) -> bool:
    """Flag the non-dominated points; of equal ones, the earliest. Tell whether any is new."""
    changed = False
    for index in range(len(new)):
        point = new[index]
        if not _is_scored(point):
            continue
        if find_cover(known, point, dim) >= 0 or find_cover(new[:index], point, dim) >= 0:
            continue
        enters[index] = changed = True
        for other in range(len(known)):
            stays[other] &= not covers(point, known[other], dim)
        for other in range(index):
            enters[other] &= not covers(point, new[other], dim)
    return changed


def nondominated(values: Longs) -> Longs:
    """Return the distinct points that no other dominates."""
    enters = np.zeros(len(values), np.bool_)
    _sift(values[:0], values, values.shape[1], enters[:0], enters)
    return values[enters]


class Archive:
    """Non-dominated schedules, one for each objective vector, sorted by their values.

    After the `dim` objectives, some more values may decide among equals.
    """

    def __init__(self, num_operations: int, dim: int, tie_breakers: int = 0) -> None:
        self.dim, width = dim, dim + tie_breakers
        self._capacity = max(10, min(MOST_POINTS, MOST_STARTS // num_operations))
        # One attribute, so that an interrupt cannot part values from their orders.
        self._points = np.empty((0, width), np.int64), np.empty((0, num_operations), np.int32)

    @property
    def values(self) -> Longs:
        """The points, in ticks. A changed front is a new array."""
        return self._points[0]

    @property
    def orders(self) -> Ints:
        """A schedule for each point."""
        return self._points[1]

    def offer(self, values: Longs, orders: Ints) -> None:
        """Take in the schedules that no known one dominates or equals."""
        stays, enters = np.ones(len(self.values), np.bool_), np.zeros(len(values), np.bool_)
        if not _sift(self.values, values, self.dim, stays, enters):
            return
        values = np.concatenate((self.values[stays], values[enters]))
        orders = np.concatenate((self.orders[stays], orders[enters]))
        kept = np.lexsort(values.T[::-1])
        while len(kept) > self._capacity:
            kept = kept[_thinned(values[kept, : self.dim], len(kept) - self._capacity)]
        self._points = values[kept], orders[kept]

    def adopt(self, other: "Archive") -> None:
        """Replace all by the schedules of an archive that has tie-breakers too."""
        self._points = other.values[:, : self.dim].copy(), other.orders

    def collect(self, archives: LocalArchives) -> None:
        """Take in what the local searches came across, the lowest row first."""
        if archives.counts.any():
            filled = filled_slots(archives)
            self.offer(archives.values[filled], archives.orders[filled])


def filled_slots(archives: LocalArchives) -> Flags:
    """Tell by row and slot where the local searches have left a point."""
    return np.arange(archives.values.shape[1]) < archives.counts[:, None]


def _thinned(values: Longs, excess: int) -> Longs:
    """Drop crowded points, but never two neighbours at once, or a whole cluster would go."""
    room = np.zeros(len(values))
    for column in values.T:
        ranked = np.argsort(column, kind="stable")
        span = max(int(column.max() - column.min()), 1)
        room[ranked[1:-1]] += (column[ranked[2:]] - column[ranked[:-2]]) / span
        room[ranked[0]] = np.inf
    room[-1] = np.inf
    dropped: set[int] = set()
    for point in np.argsort(room, kind="stable")[:excess].tolist():
        if point - 1 not in dropped and point + 1 not in dropped:
            dropped.add(point)
    return np.delete(np.arange(len(values)), list(dropped))
