"""One point of another program's run, as it is read and then held against its shop."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import isclose
from typing import Any, NamedTuple

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.objectives import OBJECTIVES, objective_tick
from jssp_instances.schedules.schedule import Schedule
from jssp_instances.times.numbers import nearest_multiple, plain
from jssp_variator.own.objectives import scored
from jssp_variator.own.parts import Objective
from paretoshop.errors import InputError
from paretoshop.fronts import Point

#: Programs print about this many digits, and add up floats with less error.
_PRINTING_ERROR = 1e-6


class OutsidePoint(NamedTuple):
    """`run` is whatever tells the runs apart. The last three are as far as the run had got."""

    entrant: str
    shop: str
    run: str
    values: Point
    schedule: Schedule | None = None
    generation: int | None = None
    evaluations: int | None = None
    seconds: float | None = None


class Scoring(NamedTuple):
    """A study's objectives, and the user's own among them."""

    names: tuple[str, ...]
    own: tuple[Objective, ...] = ()

    def on_grid(self, shop: Shop, values: Sequence[float]) -> Point:
        """Undo rounding noise, or 336.20000000000005 would count as worse than our 336.2."""
        point = []
        for name, value in zip(self.names, values, strict=True):
            exact = Fraction(value)
            if name in OBJECTIVES:
                nearest = nearest_multiple(exact, objective_tick(shop, name))
                exact = nearest if _is_close(value, float(nearest)) else exact
            point.append(plain(exact))
        return tuple(point)

    def checked(self, schedule: Schedule, values: Sequence[float]) -> Schedule:
        """Return a schedule with its own values, or raise `InputError` if the claims are wrong."""
        if faults := conflicts(schedule):
            raise InputError(f"the schedule is infeasible: {faults[0]}")
        (schedule,) = scored([schedule], self.own)
        for name, value in zip(self.names, values, strict=True):
            if not _is_close(value, found := schedule.value(name)):
                raise InputError(f"{name} is given as {value:.10g}, but the schedule's is {found}")
        return schedule


def by_job(shop: Shop, flat: Sequence[Any], what: str) -> list[Sequence[Any]]:
    """Cut a list with an entry for each operation into one for each job."""
    if len(flat) != shop.num_operations:
        raise InputError(f"{len(flat)} {what} for {shop.num_operations} operations")
    return [flat[begin:end] for begin, end in pairwise(shop.ticks.first.tolist())]


def _is_close(given: float, true: float) -> bool:
    return isclose(given, true, rel_tol=_PRINTING_ERROR, abs_tol=1e-9)
