"""Between the search's integer values and the user's numbers.

A built-in objective is counted in ticks. A user's own may take any float, so its ticks count the
floats from zero to it. That keeps every value and their order, and the archive and the gaps need no
more. Whatever measures a distance must first turn such ticks back into `amounts`.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.objectives import OBJECTIVES, objective_tick
from jssp_instances.times.numbers import plain
from jssp_variator.core.arrays import Floats, Longs
from jssp_variator.core.objectives import OWN, objective_codes

Amounts = Longs | Floats

#: The bits of 2^-255. Smaller sizes count as zero, so that those up to 2^257 stay below `NEVER`.
_ZERO = (1023 - 255) << 52


def own_ticks(values: Floats) -> Longs:
    """Return the ticks of an own objective's values."""
    ticks = np.maximum(np.abs(values).view(np.int64) - _ZERO, 0)
    return np.where(values < 0, -ticks, ticks)


def own_amounts(ticks: Longs) -> Floats:
    """Return the values that an own objective's ticks stand for."""
    return np.asarray((np.abs(ticks) + _ZERO).view(np.float64) * np.sign(ticks))


def amounts(objectives: Longs, values: Longs) -> Amounts:
    """Return rows of values on linear scales. Those of built-in objectives stay in ticks."""
    is_own = objectives == OWN
    return np.where(is_own, own_amounts(values), values) if is_own.any() else values


def lowered(objectives: Longs, values: Longs, steps: Floats) -> Longs:
    """Take some amounts from rows of values."""
    is_own = objectives == OWN
    result = values - np.where(is_own, 0, steps).astype(np.int64)
    result[:, is_own] = own_ticks(own_amounts(values[:, is_own]) - steps[:, is_own])
    return result


class Units:
    """Turns rows of ticks into the values that a user sees."""

    def __init__(self, shop: Shop, names: Sequence[str]) -> None:
        self._objectives = objective_codes(names)
        self._ticks = [
            objective_tick(shop, name) if name in OBJECTIVES else Fraction(1) for name in names
        ]
        self._numerators = np.array([float(tick.numerator) for tick in self._ticks])
        self._denominators = np.array([float(tick.denominator) for tick in self._ticks])

    def floats(self, values: Longs) -> Floats:
        """Return the nearest floats. Dividing last gives those: 1681 fifths are 336.2."""
        return np.asarray(amounts(self._objectives, values) * self._numerators / self._denominators)

    def exact(self, values: Longs) -> list[tuple[Fraction, ...]]:
        """Return each row as fractions."""
        columns = [
            [Fraction(n) * tick for n in (own_amounts(column) if code == OWN else column).tolist()]
            for column, code, tick in zip(values.T, self._objectives, self._ticks, strict=True)
        ]
        return list(zip(*columns, strict=True))

    def numbers(self, values: Longs) -> list[tuple[int | float, ...]]:
        """Return each row as plain numbers."""
        return [tuple(map(plain, row)) for row in self.exact(values)]
