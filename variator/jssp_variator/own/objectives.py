"""Calling a user's objective, and checking what it returns."""

from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from jssp_instances.errors import quoted, shown
from jssp_instances.schedules.schedule import Schedule, with_own_values
from jssp_variator.own.batch import Batch, BatchOfSchedules
from jssp_variator.own.errors import OwnPartError, called
from jssp_variator.own.parts import Objective

#: The search holds values up to this size, with either sign, in its 64-bit integers.
LARGEST_VALUE = 1e75


def own_values(objective: Objective, batch: Batch) -> NDArray[np.float64]:
    """Return an objective's value for each schedule, or raise `OwnPartError`."""
    part = f"the objective {quoted(objective.name)}"
    if objective.batched:
        values = _numbers(part, called(part, objective.function, batch), (len(batch),))
    else:
        returned = (called(part, objective.function, batch.schedule(n)) for n in range(len(batch)))
        values = np.array([_numbers(part, each, ()) for each in returned])
    if not np.abs(values).max() <= LARGEST_VALUE:  # which a NaN is not either
        wrong = values[np.abs(values).argmax()]
        raise OwnPartError(
            f"{part} returned {'NaN' if np.isnan(wrong) else wrong}; "
            f"a value must be a number from {-LARGEST_VALUE:g} to {LARGEST_VALUE:g}"
        )
    return values


def scored(schedules: Sequence[Schedule], objectives: Sequence[Objective]) -> list[Schedule]:
    """Return copies of some schedules that know their values of the user's objectives."""
    if not schedules:
        return []
    columns = {each.name: own_values(each, BatchOfSchedules(schedules)) for each in objectives}
    return [
        with_own_values(schedule, {name: float(column[row]) for name, column in columns.items()})
        for row, schedule in enumerate(schedules)
    ]


def _numbers(part: str, returned: object, shape: tuple[int, ...]) -> NDArray[np.float64]:
    numbers = _as_floats(returned)
    if numbers is not None and numbers.shape == shape:
        return numbers
    wanted = f"one number for each of the batch's {shape[0]} schedules" if shape else "one number"
    found = shown(repr(returned))
    if numbers is not None and numbers.shape:
        found = f"an array of shape {numbers.shape}"
    raise OwnPartError(f"{part} returned {found}, but must return {wanted}")


def _as_floats(returned: object) -> NDArray[np.float64] | None:
    """Convert real numbers only. NumPy itself would also take None, and digits as text."""
    with suppress(OverflowError, TypeError, ValueError):
        array = np.asarray(returned)
        if array.dtype.kind in "biuf" or all(isinstance(n, Real | Decimal) for n in array.flat):
            return array.astype(np.float64, copy=False)
    return None
