"""From what a user gives as objectives to their names, and the user's own among them."""

from jssp_instances.model.shop import Shop, has_rates, promised_job
from jssp_instances.schedules.objectives import find_objective
from jssp_variator.own.parts import Objective
from paretoshop.errors import InputError
from paretoshop.own.loading import is_reference, loaded
from paretoshop.run.options import parts_in, refuse_repeats


def objectives_for(shop: Shop, given: object) -> tuple[tuple[str, ...], tuple[Objective, ...]]:
    """Return the names and the own objectives, or raise `InputError` if they do not fit a shop."""
    parts = list(map(_objective, parts_in(given)))
    names = tuple(part if isinstance(part, str) else part.name for part in parts)
    if not names:
        raise InputError("a run needs at least one objective")
    refuse_repeats("objective", names)
    if "moved-operations" in names and shop.replanning is None:
        raise InputError("moved-operations needs an earlier plan; it is an objective of replan")
    if "completion" in names and promised_job(shop) is None:
        raise InputError(
            "completion needs a job whose date is sought; it is an objective of promise"
        )
    if "total-cost" in names and not has_rates(shop):
        raise InputError(
            f'total-cost needs rates, and no machine of {shop.name} has one; give it a "rate", or '
            "in a table of machines a column of plain numbers headed Cost rate"
        )
    return names, tuple(part for part in parts if isinstance(part, Objective))


def _objective(given: object) -> str | Objective:
    part = loaded(given)
    if isinstance(part, Objective):
        return part
    if is_reference(given):
        return Objective(str(given).rpartition(":")[2], part)  # type: ignore[arg-type]
    try:
        return find_objective(str(part)).name
    except InputError as error:
        hint = ", or make your own as Objective(name, function)" if callable(part) else ""
        raise InputError(f"{error}{hint}") from None
