"""`Problem`: a shop as a function of random keys, for a search that is not ours."""

import os
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jssp_instances.formats.reading import read
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.breeding.mender import Mender
from jssp_variator.constraints.pins import has_pins
from jssp_variator.core.arrays import Ints
from jssp_variator.core.pins import are_missed
from jssp_variator.core.schedules import Converter
from jssp_variator.core.units import Units
from jssp_variator.encodings.random_keys import decode_keys, num_keys
from jssp_variator.own.scoring import Scorer
from paretoshop.errors import InputError, RunError, missing_extra
from paretoshop.methods import Method
from paretoshop.run.checked import checked_schedules
from paretoshop.run.objectives import objectives_for
from paretoshop.run.options import Objectives
from paretoshop.run.pins import describe_misses, refuse_impossible_pins


class Problem:
    """A shop and its objectives, for any optimiser of real vectors (docs/own-parts.md#problem).

    Any keys give a feasible schedule, on every kind of shop. No selector or file is needed. Only
    pins can be missed: such a schedule is mended, and should that fail, its values are huge and
    rise with the miss.

    Parameters
    ----------
    shop
        A `Shop`, or a file or classic name to `read`.
    objectives
        As `solve` takes them.

    Attributes
    ----------
    shop
        Its shop.
    objectives
        The objectives' names.

    Raises
    ------
    InputError
        If the shop or an objective is wrong.
    """

    shop: Shop
    objectives: tuple[str, ...]

    def __init__(
        self, shop: Shop | str | os.PathLike[str], objectives: Objectives = Method.objectives
    ) -> None:
        self.shop = shop if isinstance(shop, Shop) else read(shop)
        self.objectives, self._own = objectives_for(self.shop, objectives)
        refuse_impossible_pins(self.shop)
        converter = self._converter = Converter(self.shop)
        self._arrays = converter.arrays
        self._scorer = Scorer(converter, self.objectives, self._own)
        self._units = Units(self.shop, self.objectives)

    @property
    def size(self) -> int:
        """How many keys a schedule has: one for each operation, or two if any has a choice."""
        return num_keys(self._arrays)

    def evaluate(self, keys: ArrayLike) -> NDArray[np.float64]:
        """Score many schedules in one call.

        Parameters
        ----------
        keys
            A row of `size` numbers from 0 to 1 for each schedule, or just one row.

        Returns
        -------
        ndarray
            A row of the objectives' values for each row of keys.

        Raises
        ------
        InputError
            If the keys have another shape, or one is not a number.
        RunError
            If an objective of your own fails.
        """
        values = self._units.floats(self._scorer.values(self._orders(keys, (1, 2))))
        return values.reshape(*np.shape(keys)[:-1], len(self.objectives))

    def decode(self, keys: ArrayLike) -> Schedule:
        """Make the schedule that some keys stand for.

        Parameters
        ----------
        keys
            One row of `size` numbers.

        Returns
        -------
        Schedule
            It has passed the checker, and knows the `value` of each own objective.

        Raises
        ------
        InputError, RunError
            As `evaluate` does, or if the schedule misses a pin.
        """
        orders = self._orders(keys, (1,))
        values = self._scorer.values(orders)
        if are_missed(values)[0]:
            misses = describe_misses(self._converter.schedule(orders[0]))
            raise RunError(f"these keys give no schedule that keeps the pins: {misses}")
        return checked_schedules(self._converter, self.objectives, values, orders)[0]

    def to_pymoo(self) -> Any:
        """Adapt the problem to pymoo, which needs the extra ``pymoo``.

        Returns
        -------
        pymoo.core.problem.Problem
            It has `size` variables from 0 to 1, and scores a population in one call.

        Raises
        ------
        InputError
            If pymoo is not installed.
        """
        try:
            from paretoshop.pymoo_problem import PymooProblem
        except ImportError:
            raise missing_extra("to_pymoo needs pymoo", "pymoo", "pymoo") from None
        return PymooProblem(self.evaluate, self.size, len(self.objectives))

    def __reduce__(self) -> tuple[Any, ...]:
        own = {objective.name: objective for objective in self._own}
        return Problem, (self.shop, [own.get(name, name) for name in self.objectives])

    def __repr__(self) -> str:
        return f"<Problem of {self.shop.name!r}: {', '.join(self.objectives)}; {self.size} keys>"

    def _orders(self, given: ArrayLike, dimensions: tuple[int, ...]) -> Ints:
        try:
            keys = np.asarray(given, np.float64)
        except (TypeError, ValueError):
            raise InputError("the keys must be an array of numbers") from None
        if keys.ndim not in dimensions or keys.shape[-1] != self.size:
            wanted = f"(n, {self.size})" if 2 in dimensions else f"({self.size},)"
            raise InputError(f"the keys must have the shape {wanted}, not {keys.shape}")
        if np.isnan(keys).any():
            raise InputError("a key is NaN, but must be a number from 0 to 1")
        orders = decode_keys(self._arrays, keys.reshape(-1, self.size))
        return self._mender.mended(orders) if has_pins(self._arrays.constraints) else orders

    @cached_property
    def _mender(self) -> Mender:
        return Mender(self._converter)
