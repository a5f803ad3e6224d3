"""What the two sides exchange, and what each must be able to do."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.int64]


@dataclass(frozen=True)
class Sizes:
    """The content of the cfg file (docs/protocol.md#files).

    Attributes
    ----------
    alpha
        Individuals in the initial population.
    mu
        Parents per generation.
    lambda_
        Offspring per generation.
    dim
        Objectives, all minimised.
    """

    alpha: int
    mu: int
    lambda_: int
    dim: int


class Individuals(NamedTuple):
    """All that a selector sees of individuals, as a named tuple.

    Attributes
    ----------
    ids
        An id for each individual.
    vectors
        A row of `float64` objective values for each id.
    """

    ids: Ids
    vectors: NDArray[np.float64]


class Variator(Protocol):
    """The side that knows the problem: what `serve_variator` calls.

    A class need not derive from it.
    """

    def start(self, sizes: Sizes) -> Individuals:
        """At every state 0: read the parameters, seed, and make the first population.

        Parameters
        ----------
        sizes
            The content of cfg.

        Returns
        -------
        Individuals
            The first `alpha` individuals.
        """

    def keep(self, archive: Ids) -> None:
        """Drop every individual that the selector has dropped.

        Parameters
        ----------
        archive
            The ids to keep.
        """

    def finished(self) -> bool:
        """Tell whether the run is over.

        Returns
        -------
        bool
            True to stop instead of breeding.
        """

    def vary(self, parents: Ids) -> Individuals:
        """Breed one generation.

        Parameters
        ----------
        parents
            The `mu` ids that the selector chose.

        Returns
        -------
        Individuals
            The `lambda_` offspring, with ids that no living individual has.
        """

    def finish(self) -> None:
        """Write the results. May be called before `start`, and repeatedly."""


class Selector(Protocol):
    """The side that decides who survives and who breeds: what `serve_selector` calls.

    A class need not derive from it.
    """

    def start(self, sizes: Sizes) -> None:
        """At every state 1: read the parameters, seed, and forget every individual.

        Parameters
        ----------
        sizes
            The content of cfg.
        """

    def select(self, newcomers: Individuals) -> tuple[Ids, Ids]:
        """Take in new individuals, and choose who survives and who breeds.

        Parameters
        ----------
        newcomers
            The first population, or the offspring.

        Returns
        -------
        tuple
            The ids of the archive, and those of the `mu` parents among them.
        """
