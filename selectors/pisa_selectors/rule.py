"""What each selector's file implements: a rule of survival and mating, with no ids in sight."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pisa_protocol import Sizes

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


class Choice(NamedTuple):
    """What a `Rule` answers, in rows of the pool.

    Attributes
    ----------
    survivors
        The distinct rows that stay. They open the next pool, in this order.
    parents
        The `mu` rows that breed, all among the survivors. Neighbours are crossed.
    """

    survivors: Integers
    parents: Integers


@dataclass
class Rule(ABC):
    """One run's survival and mating, on objective vectors alone (docs/own-parts.md#selectors).

    A subclass is a dataclass whose own fields are its parameters, with their defaults. A new
    instance is made for each run, so it may keep state from one generation to the next.

    Attributes
    ----------
    sizes
        The population's size `alpha`, the numbers of parents `mu` and offspring `lambda_`, and the
        number of objectives `dim`.
    random
        The seeded generator. A rule that draws only from it repeats its runs.
    """

    sizes: Sizes
    random: np.random.Generator

    @abstractmethod
    def choose(self, pool: Floats, num_old: int) -> Choice:
        """Choose survivors and parents.

        Parameters
        ----------
        pool
            Objective vectors, one a row: the last choice's survivors in their order, then the
            newcomers in theirs.
        num_old
            How many rows are the last choice's survivors; 0 for the initial population.

        Returns
        -------
        tuple
            The survivors and the parents, as row numbers of `pool`. The survivors are distinct, and
            the `sizes.mu` parents are among them. Neighbouring parents are crossed.
        """
