"""One generation's offspring, a row each, as every operator receives them."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_variator.core.arrays import Flags, Floats, Ints, Longs, ShopArrays

#: A search makes about this many times its patience in moves.
MOVES_PER_PATIENCE = 2.5


class Solutions(NamedTuple):
    """Finished individuals, a row each."""

    genes: Ints
    orders: Ints
    values: Longs
    modes: Ints  # those of the orders, by operation

    def take(self, rows: Longs | Flags | slice) -> "Solutions":
        """Pick some of the individuals."""
        return Solutions(self.genes[rows], self.orders[rows], self.values[rows], self.modes[rows])

    def put(self, rows: Longs, others: "Solutions") -> None:
        """Replace some of the individuals."""
        self.genes[rows], self.orders[rows], self.values[rows], self.modes[rows] = others


def joined(first: Solutions, second: Solutions) -> Solutions:
    """List two sets of individuals, one after the other."""
    return Solutions._make(np.concatenate((first[part], second[part])) for part in range(4))


class Targets(NamedTuple):
    """What each local search minimises: the largest of `(value - goal) * scale`.

    A scale of zero leaves that objective out.
    """

    goals: Longs
    scales: Floats


class LocalArchives(NamedTuple):
    """The new front points that each row's local search came across on its way."""

    front: Longs  # the values known when the generation began
    values: Longs  # by row, slot and objective
    orders: Ints  # by row, slot and position
    counts: Longs
    dim: int  # the archive's


class Effort(NamedTuple):
    """How much work goes into one offspring."""

    patience: int  # a local search ends after so many moves without gain,
    limit: int  # or so many in all
    rounds: int = 0  # of dispatching, in which a first schedule learns the jobs' order
    unmated: float = 0.0  # the share of a pool's offspring that just carry on from a member
    neighbours: int = 1  # that a search for an own objective may score at once,
    seconds: float = math.inf  # and the time that it may take, should the function be slow


class Offspring(NamedTuple):
    """The work of one generation. An operator writes only to the rows that it is given."""

    genes: Ints  # begin as the first parent's, and become the offspring's
    mates: Ints  # the second parent's genes
    modes: Ints  # likewise the chosen modes, of which a classic shop has none
    mate_modes: Ints
    orders: Ints
    values: Longs
    states: NDArray[np.uint64]
    pair_states: NDArray[np.uint64]  # equal in rows 2i and 2i + 1, for complementary crossovers
    objectives: Longs
    targets: Targets
    archives: LocalArchives
    effort: Effort
    moves: Longs  # how many each row's local search made
    halt: Flags  # once its one flag is set, wind up quickly, leaving valid rows


#: Every start, crossover, mutation, decoder, encoder and local search: `(shop, offspring, rows)`.
Operator = Callable[[ShopArrays, Offspring, Longs], None]
