"""Dealing the schedules that a study's runs start from among its shops."""

from collections.abc import Mapping

from jssp_instances.errors import located
from jssp_instances.messages import Option
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from paretoshop.own.packing import digest
from paretoshop.run.initial import schedules_in
from paretoshop.study.shops import check_has_shop


def initial_by_shop(shops: Mapping[str, Shop], given: object) -> dict[str, list[Schedule]]:
    """Return each shop's schedules: as a dictionary names them, or else those made for it."""
    if given is None:
        return {}
    dealt: dict[str, list[Schedule]] = {name: [] for name in shops}
    with located(Option("initial")):
        if isinstance(given, Mapping):
            pairs = [(name, each) for name in given for each in schedules_in(given[name])]
        else:
            pairs = [(_shop_of(each, shops), each) for each in schedules_in(given)]
        for name, schedule in pairs:
            check_has_shop(shops, name)
            dealt[name].append(schedule)
    return dealt


def initial_digest(given: object) -> str:
    """Return a digest by which a resumed study knows that it starts from the same schedules."""
    with located(Option("initial")):
        schedules = schedules_in(given.values() if isinstance(given, Mapping) else given)
    return digest(repr([(each.starts, each.machines) for each in schedules]).encode())


def _shop_of(schedule: Schedule, shops: Mapping[str, Shop]) -> str:
    own = schedule.shop
    same = (name for name, shop in shops.items() if shop.fingerprint == own.fingerprint)
    return next(same, own.name) if len(shops) > 1 else next(iter(shops))
