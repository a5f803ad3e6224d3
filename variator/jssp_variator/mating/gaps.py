"""Where a front can still grow, as targets for local search.

A gap is the worst corner of a largest box that holds no known point. Every schedule in the box is
a new front point, and with up to two objectives every missing point lies in one of the boxes.
"""

from functools import cached_property

import numpy as np

from jssp_variator.bounds.lateness import may_be_met
from jssp_variator.bounds.objectives import lower_bounds
from jssp_variator.bounds.pins import least_miss
from jssp_variator.core.arrays import NEVER, Longs, ShopArrays
from jssp_variator.core.deadlines import set_deadlines
from jssp_variator.core.objectives import (
    MAKESPAN,
    MOVED_OPERATIONS,
    OWN,
    are_loads,
    are_sums,
    exchange_rates,
)
from jssp_variator.core.offspring import Targets
from jssp_variator.core.pins import are_missed, front_miss
from jssp_variator.core.units import amounts, lowered
from jssp_variator.search.tabu.sums.windows import needs_windows
from pisa_protocol.kernels import kernel

#: A large front of three or more objectives is sampled, as its gaps cost a square to list.
MOST_POINTS = 64
#: With this many moved operations allowed, one more costs half as much as the first.
FIRST_MOVES = 4
#: On a large shop, this share of the targets go to the ends of the front at which a sum is least.
#: Those are far from settled when time runs out, and what they gain spreads to their neighbours.
SUM_ENDS = 0.35
#: If nothing else tells, an own objective's range is worth this share of the least makespan.
OWN_RANGE = 0.1


@kernel
def _widen(front: Longs, points: Longs, corners: Longs) -> None:
    """Grow the box under each point along one axis after another, from each first axis."""
    dim = front.shape[1]
    for index in range(len(corners)):
        corner = corners[index]
        for axis in range(dim):
            corner[axis] = points[index // dim, axis] - 1
        for turn in range(dim):
            axis = (index + turn) % dim
            corner[axis] = _reach(front, corner, axis)


@kernel
def _reach(front: Longs, corner: Longs, axis: int) -> int:
    reach = NEVER
    for point in range(len(front)):
        blocks = True
        for other in range(len(corner)):
            blocks &= other == axis or front[point, other] <= corner[other]
        if blocks:
            reach = min(reach, front[point, axis] - 1)
    return reach


class Gaps:
    """Aims local searches, and knows when no gap is left to aim at."""

    def __init__(self, shop: ShopArrays, objectives: Longs) -> None:
        self._shop = shop
        self._objectives = objectives
        self._rates = exchange_rates(shop, objectives)
        self._is_own = objectives == OWN
        self._least_seen = np.zeros(len(objectives), np.int64)
        self._deadlines = np.empty(len(shop.due), np.int64)
        self.favours_sums = _favours_sums(shop, objectives)
        self._verdicts: dict[bytes, bool] = {}
        self._judged: tuple[Longs | None, bool] = None, False

    @cached_property
    def _bounds(self) -> Longs:
        return lower_bounds(self._shop, self._objectives)

    @cached_property
    def least_miss(self) -> int:
        """A bound on the total miss of the pins, of which the shop must have some."""
        return least_miss(self._shop)

    @cached_property
    def _length(self) -> int:
        return int(lower_bounds(self._shop, np.array([MAKESPAN]))[0])

    def calibrate(self, values: Longs) -> None:
        """Learn the scale of the user's objectives, from how far some values spread in each."""
        if not self._is_own.any() or not len(values := values[~are_missed(values)]):
            return
        self._least_seen = values.min(axis=0)
        spans = np.ptp(amounts(self._objectives, values), axis=0)
        in_time = (spans / self._rates)[~self._is_own & (spans > 0)]
        length = in_time.mean() if len(in_time) else OWN_RANGE * max(self._length, 1)
        self._rates = np.where(self._is_own & (spans > 0), spans / length, self._rates)

    def are_closed(self, front: Longs) -> bool:
        """Tell whether the bounds prove `front` complete, or its miss of the pins the least."""
        if miss := front_miss(front):
            return miss <= self.least_miss
        if self._judged[0] is not front:
            listed = front.shape[1] <= 2 or len(front) == 1
            closed = listed and not any(map(self._is_open, _corners(front, front)))
            self._judged = front, closed
        return self._judged[1]

    def targets(self, front: Longs, count: int, rng: np.random.Generator) -> Targets:
        """Deal `count` targets evenly over the open gaps, in random order."""
        if front_miss(front):
            return self.opening_targets(count, rng)
        self.calibrate(front)
        points = front
        if front.shape[1] > 2 and len(front) > MOST_POINTS:
            ends = front[front.argmin(axis=0)]
            points = np.concatenate((ends, rng.choice(front, MOST_POINTS)))
        corners = rng.permutation(_corners(front, points))
        goals: list[Longs] = []
        for corner in corners:
            if len(goals) < count and self._is_open(corner):
                goals.append(corner)
        dealt = np.resize(goals or corners, (count, front.shape[1]))
        if self.favours_sums:
            self._aim_at_sums(front, dealt, rng)
        return self._scaled(dealt, rng)

    def opening_targets(self, count: int, rng: np.random.Generator) -> Targets:
        """Spread targets before any point is known: each objective alone, then all together."""
        ideal = np.where(self._is_own, self._least_seen, self._bounds)
        targets = self.targets_near(np.tile(ideal, (count, 1)), rng)
        alone = min(count, len(self._bounds))
        targets.scales[:alone] *= np.eye(len(self._bounds))[:alone]
        # The old plan already moves least, and would draw every other start towards itself.
        targets.scales[alone:] *= (self._objectives != MOVED_OPERATIONS) | (len(self._bounds) == 1)
        return targets

    def targets_near(self, values: Longs, rng: np.random.Generator) -> Targets:
        """Aim a little below each of `values`, in a random direction."""
        steps = rng.random(values.shape) * self._rates * self._length / 4
        return self._scaled(lowered(self._objectives, values, steps), rng)

    def _aim_at_sums(self, front: Longs, goals: Longs, rng: np.random.Generator) -> None:
        """Replace some goals by a tick less of one sum, whatever the other objectives come to."""
        least = front.min(axis=0)
        axes = np.flatnonzero(are_sums(self._objectives) & (least > self._bounds))
        if len(axes):
            rows = np.flatnonzero(rng.random(len(goals)) < SUM_ENDS)
            drawn = rng.choice(axes, len(rows))
            goals[rows] = NEVER
            goals[rows, drawn] = least[drawn] - 1

    def _scaled(self, goals: Longs, rng: np.random.Generator) -> Targets:
        # No rate between a sum and a time is right everywhere on a front, so vary it.
        varies = are_sums(self._objectives) | are_loads(self._objectives) | self._is_own
        spread = np.exp(rng.uniform(-1, 1, goals.shape) * varies)
        # The more operations may move, the less the last of them gains.
        may_move = np.where(self._objectives == MOVED_OPERATIONS, np.maximum(goals, 0), 0)
        spread /= 1 + may_move / FIRST_MOVES
        return Targets(goals, np.where(goals < NEVER, spread / self._rates, 0.0))

    def _is_open(self, corner: Longs) -> bool:
        key = corner.tobytes()
        if key not in self._verdicts:
            if len(self._verdicts) > 10_000:
                self._verdicts.clear()
            self._verdicts[key] = bool((corner >= self._bounds).all()) and self._is_in_time(corner)
        return self._verdicts[key]

    def _is_in_time(self, corner: Longs) -> bool:
        scales = (corner < NEVER).astype(np.float64)
        set_deadlines(self._shop, self._objectives, corner, scales, self._deadlines)
        return self._deadlines[0] == NEVER or may_be_met(self._shop, self._deadlines)


def _favours_sums(shop: ShopArrays, objectives: Longs) -> bool:
    """Tell whether a large shop's front has a sum. A replan's own mating sees to its ends."""
    is_front = len(objectives) > 1 and MOVED_OPERATIONS not in objectives
    is_large = needs_windows(shop.num_operations, len(shop.due))
    return is_front and is_large and bool(are_sums(objectives).any())


def _corners(front: Longs, points: Longs) -> Longs:
    corners = np.empty((points.size, front.shape[1]), np.int64)
    _widen(front, points, corners)
    return np.array(sorted(set(map(tuple, corners.tolist()))), np.int64)
