"""SMS-EMOA: Beume, Naujoks and Emmerich, Eur. J. Oper. Res. 181(3), 2007.

Whole fronts survive while they fit. The next is scaled to its range, and loses the point that alone
dominates the least volume, again and again. The paper has one offspring a generation; here there
may be any number. Copies go first, and the best point in each objective last.
"""

import heapq
from dataclasses import dataclass

import moocore
import numpy as np
from numpy.typing import NDArray

from pisa_protocol.kernels import inline_kernel, kernel
from pisa_selectors.mating import tournaments
from pisa_selectors.points import covers, distinct_points, scaled_to_range
from pisa_selectors.ranking import split_at_last_front
from pisa_selectors.rule import Choice, Floats, Rule

#: On every axis, where the front's range is 0 to 1.
REFERENCE_POINT = 2.0


@dataclass
class SmsEmoa(Rule):
    """Whole fronts survive. The next loses the point that adds least hypervolume, until it fits.

    Attributes
    ----------
    tournament
        Entrants per tournament on the front's number. 1 is the paper's random mating.
    """

    tournament: int = 1

    def choose(self, pool: Floats, num_old: int) -> Choice:
        ranks, whole, last = split_at_last_front(pool, self.sizes.alpha)
        room = self.sizes.alpha - len(whole)
        points = distinct_points(pool[last])
        # A copy adds no volume, so it stays only where there is room for every point.
        if len(points.vectors) <= room:
            kept = np.argsort(points.copy_number, kind="stable")[:room]
        else:
            stays = _truncated(scaled_to_range(points.vectors), room)
            kept = np.flatnonzero(stays[points.of_member] & (points.copy_number == 0))
        survivors = np.sort(np.concatenate((whole, last[kept])))
        parents = tournaments(self.random, survivors, self.sizes.mu, self.tournament, ranks)
        return Choice(survivors, parents)


def _truncated(front: Floats, size: int) -> NDArray[np.bool_]:
    """Tell which points stay. The best in each objective go last.

    A removal never lowers another point's contribution. So an old figure is a lower bound, and
    only the least needs computing again.
    """
    stays, corners = np.ones(len(front), np.bool_), np.empty_like(front)
    reference = np.full(front.shape[1], REFERENCE_POINT)
    boxes, ends = (reference - front).prod(axis=1).tolist(), set(front.argmin(axis=0).tolist())
    bounds = np.zeros(len(front))
    if front.shape[1] <= 3:  # beyond that, all at once is no faster than one by one
        bounds = moocore.hv_contributions(front, ref=reference)
    queue = [(point in ends, bound, point) for point, bound in enumerate(bounds.tolist())]
    heapq.heapify(queue)
    while len(queue) > size:
        is_end, _, point = heapq.heappop(queue)
        count = _shared_corners(front, stays, point, corners)
        entry = is_end, boxes[point] - moocore.hypervolume(corners[:count], ref=reference), point
        if entry <= queue[0]:
            stays[point] = False
        else:
            heapq.heappush(queue, entry)
    return stays


@kernel
def _shared_corners(front: Floats, stays: NDArray[np.bool_], point: int, corners: Floats) -> int:
    """List the non-dominated corners of the boxes that a point shares with each other one."""
    count = 0
    for other in range(len(front)):
        if stays[other] and other != point:
            for objective in range(front.shape[1]):
                corners[count, objective] = max(front[point, objective], front[other, objective])
            count = _admit_last(corners, count)
    return count


@inline_kernel
def _admit_last(corners: Floats, last: int) -> int:
    """Keep row `last` unless an earlier one covers it, drop those it covers, and count the rest."""
    for row in range(last):
        if covers(corners, row, last):
            return last
    count = 0
    for row in range(last + 1):
        if row == last or not covers(corners, last, row):
            for objective in range(corners.shape[1]):
                corners[count, objective] = corners[row, objective]
            count += 1
    return count
