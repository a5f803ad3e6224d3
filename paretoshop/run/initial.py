"""The schedules that a run starts from."""

import os
from collections.abc import Iterable, Mapping

from jssp_instances.errors import located, shown
from jssp_instances.messages import Option
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.schedule import Schedule, on_shop
from paretoshop.errors import InputError
from paretoshop.loading import load_result
from paretoshop.result import Result


def schedules_in(given: object) -> list[Schedule]:
    """List the schedules of whatever `initial` may be."""
    if isinstance(given, str | os.PathLike):
        given = load_result(given)
    if isinstance(given, Result):
        return list(given.front)
    if isinstance(given, Iterable) and not isinstance(given, Mapping | bytes):
        return [schedule for each in given for schedule in schedules_in(each)]
    if not isinstance(given, Schedule):
        raise InputError(f"it takes schedules or a result, not {shown(repr(given))}")
    return [given]


def initial_schedules(shop: Shop, given: object) -> list[Schedule]:
    """Return the schedules as those of `shop`, which may have other due dates than theirs."""
    with located(Option("initial")):
        schedules = [] if given is None else schedules_in(given)
        return [feasible_on(shop, each, f"schedule {n}") for n, each in enumerate(schedules, 1)]


def feasible_on(shop: Shop, schedule: Schedule, name: str) -> Schedule:
    """Return a schedule as one of `shop`, or raise `InputError` if it cannot be carried out."""
    with located(f"{name} does not fit {shop.name}"):
        rebuilt = on_shop(shop, schedule)
        if faults := conflicts(rebuilt):
            raise InputError(faults[0])
    return rebuilt
