"""From the variator's archive to a result, checking every schedule on the way."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_instances.schedules.schedule import Schedule, with_own_values
from jssp_variator.core.arrays import Ints, Longs
from jssp_variator.core.schedules import Converter
from jssp_variator.core.units import Units
from jssp_variator.variator import ShopVariator
from paretoshop.errors import RunError
from paretoshop.fronts import nondominated_rows
from paretoshop.result import Result
from paretoshop.run.pins import missed_pins
from paretoshop.run.spec import RunSpec


def checked_result(
    shop: Shop, spec: RunSpec, variator: ShopVariator, earlier: Result | None = None
) -> Result:
    """Return the front as it stands. The proof of an `earlier` one holds if that is the same."""
    archive, converter = variator.archive, Converter(shop)
    if variator.miss:
        raise missed_pins(converter, archive.orders[0])
    front = checked_schedules(converter, spec.objectives, archive.values, archive.orders)
    if spec.params.initial:
        front = _covering(front, spec.params.initial, spec.objectives)
    values = [tuple(map(schedule.value, spec.objectives)) for schedule in front]
    stays_proven = earlier is not None and earlier.optimal and earlier.values == values
    return Result(
        shop=shop,
        objectives=spec.objectives,
        front=front,
        seed=spec.params.seed,
        generations=variator.generations,
        seconds=round(variator.seconds, 3),
        method=spec.method,
        selector=spec.selector.name,
        optimal=variator.is_proven or stays_proven,
    )


def checked_schedules(
    converter: Converter, objectives: Sequence[str], values: Longs, orders: Ints
) -> tuple[Schedule, ...]:
    """Return the schedules of some orders, once they prove to score what the search found.

    Only a user's function could vouch for its own values, so the schedules are told those.
    """
    schedules = []
    for point, order in zip(Units(converter.shop, objectives).exact(values), orders, strict=True):
        claims = dict(zip(objectives, point, strict=True))
        own = {name: float(value) for name, value in claims.items() if name not in OBJECTIVES}
        schedules.append(checked(with_own_values(converter.schedule(order), own), claims))
    return tuple(schedules)


def checked(schedule: Schedule, claims: dict[str, Fraction] | None = None) -> Schedule:
    """Return a schedule, once it proves to be feasible and to score the values claimed."""
    faults = conflicts(schedule)
    for name, value in (claims or {}).items():
        if schedule.exact(name) != value:
            faults.append(f"its {name} is not what the search computed")
    if faults:
        raise RunError(f"a fault in paretoshop made a wrong schedule: {faults[0]}")
    return schedule


def _covering(
    front: Sequence[Schedule], initial: Sequence[Schedule], objectives: Sequence[str]
) -> tuple[Schedule, ...]:
    """Add the initial schedules that a front is worse than.

    The search closes up their idle time, from which a user's objective may have gained, and it
    thins a very large front.
    """
    schedules = [*front, *initial]
    points = np.array([list(map(each.exact, objectives)) for each in schedules], dtype=object)
    return tuple(schedules[row] for row in nondominated_rows(points))
