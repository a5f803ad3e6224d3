"""The steady-state model of MSXF-GA (Yamada and Nakano 1997), after Whitley's GENITOR (1989).

Parents are drawn with chances that fall linearly with their rank, and the two of a pair differ.
Offspring with values that no member has join the population, and the best alpha stay. With several
objectives, the rank is NSGA-II's order.
"""

from dataclasses import dataclass

import numpy as np

from pisa_selectors.mating import spin_wheel
from pisa_selectors.points import distinct_points
from pisa_selectors.ranking import rank_pool
from pisa_selectors.rule import Choice, Floats, Integers, Rule


@dataclass
class SteadyState(Rule):
    """An offspring replaces the worst member if it is better and nobody has its values.

    Attributes
    ----------
    bias
        How much likelier than the median member the best is to be a parent; linear in between.
    """

    bias: float = 1.5

    def choose(self, pool: Floats, num_old: int) -> Choice:
        points = distinct_points(pool)
        admitted = points.copy_number == points.copies[points.of_member] - 1  # a point's oldest
        admitted[: num_old or len(pool)] = True  # the initial population enters whole
        candidates = np.flatnonzero(admitted)
        best_first = candidates[rank_pool(pool[candidates]).best_first[: self.sizes.alpha]]
        return Choice(np.sort(best_first), best_first[self._draw_places(len(best_first))])

    def _draw_places(self, size: int) -> Integers:
        """Draw the parents' places in the ranking, never the same one twice in a pair."""
        shares = self.bias - 2 * (self.bias - 1) * (np.arange(size) + 0.5) / size
        places = spin_wheel(self.random, shares, self.sizes.mu)
        seconds = places[1::2]
        firsts = places[::2][: len(seconds)]
        while size > 1 and (same := firsts == seconds).any():
            seconds[same] = spin_wheel(self.random, shares, int(same.sum()))
        return places
