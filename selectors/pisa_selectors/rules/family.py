"""Family replacement, as in the SXX genetic algorithm of Kobayashi, Ono and Yamamura (1995).

The population is shuffled into pairs. Each child takes the seat of the worse of its pair, if it is
better, so the best two of a family survive. This relies on the variator crossing neighbours in sel
and writing the offspring in that order. The source is "An efficient genetic algorithm for job shop
scheduling problems", 6th International Conference on Genetic Algorithms.
"""

import math
from dataclasses import dataclass

import numpy as np

from pisa_selectors.ranking import rank_pool
from pisa_selectors.rule import Choice, Floats, Integers, Rule


@dataclass
class Family(Rule):
    """Members pair off at random, and the best two of each pair and its children survive.

    A good member can only displace its own family, so the population stays diverse for long.
    """

    def __post_init__(self) -> None:
        self._parent_seats: list[int] = []  # for each entry of sel, its row in the next pool

    def choose(self, pool: Floats, num_old: int) -> Choice:
        survivors = self._replace_parents(pool, num_old) if num_old else np.arange(len(pool))
        rounds = range(math.ceil(self.sizes.mu / len(survivors)))
        shuffles = [self.random.permutation(len(survivors)) for _ in rounds]
        seats = np.concatenate(shuffles)[: self.sizes.mu]
        self._parent_seats = seats.tolist()
        return Choice(survivors, survivors[seats])

    def _replace_parents(self, pool: Floats, num_old: int) -> Integers:
        """Let each child take the worse of its parents' two seats, if it beats who sits there."""
        place = np.argsort(rank_pool(pool).best_first).tolist()
        seated = list(range(num_old))
        for child in range(num_old, len(pool)):
            first = (child - num_old) % self.sizes.mu // 2 * 2
            seat = max(self._parent_seats[first : first + 2], key=lambda s: place[seated[s]])
            if place[child] < place[seated[seat]]:
                seated[seat] = child
        return np.array(seated)
