"""From the variator's archive to a result, checking every schedule on the way."""

from collections.abc import Iterable

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.objectives import objective_tick
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.core.schedules import Converter
from jssp_variator.variator import ShopVariator
from paretoshop.errors import RunError
from paretoshop.result import Result
from paretoshop.run.spec import RunSpec


def checked_result(
    shop: Shop, spec: RunSpec, variator: ShopVariator, earlier: Result | None = None
) -> Result:
    """Return the front as it stands. The proof of an `earlier` one holds if that is the same."""
    archive, converter = variator.archive, Converter(shop)
    front = tuple(
        checked(converter.schedule(order), zip(spec.objectives, values, strict=True))
        for values, order in zip(archive.values.tolist(), archive.orders, strict=True)
    )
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


def checked(schedule: Schedule, claims: Iterable[tuple[str, int]] = ()) -> Schedule:
    """Return a schedule, once it proves to be feasible and to score the ticks claimed."""
    faults = conflicts(schedule)
    for name, ticks in claims:
        if schedule.exact(name) != ticks * objective_tick(schedule.shop, name):
            faults.append(f"its {name} is not what the search computed")
    if faults:
        raise RunError(f"a fault in paretoshop made a wrong schedule: {faults[0]}")
    return schedule
