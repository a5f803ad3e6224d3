"""Two controls, which show what a selector scores without skill.

Both draw alpha survivors from the old members and the newcomers, and then draw the parents
uniformly from those, with replacement. The second lets one member on each non-dominated point
survive first. They follow no paper: a study measures the other selectors against them.
"""

import numpy as np

from pisa_selectors.points import distinct_points, front_ranks
from pisa_selectors.rule import Choice, Floats, Integers, Rule


class Random(Rule):
    """Survivors and parents are drawn uniformly, whatever their values."""

    def choose(self, pool: Floats, num_old: int) -> Choice:
        survivors = np.sort(self._queue(pool)[: self.sizes.alpha])
        return Choice(survivors, self.random.choice(survivors, self.sizes.mu))

    def _queue(self, pool: Floats) -> Integers:
        return self.random.permutation(len(pool))


class RandomElitist(Random):
    """One member on each non-dominated point survives first. All else is drawn uniformly."""

    def _queue(self, pool: Floats) -> Integers:
        queue = super()._queue(pool)
        points = distinct_points(pool[queue])
        is_elite = (front_ranks(points) == 0)[points.of_member] & (points.copy_number == 0)
        # Drawn again: where a point's chosen copy stands depends on how many it has.
        parts = queue[is_elite], queue[~is_elite]
        return np.concatenate([self.random.permutation(part) for part in parts])
