"""Machines that a replan needs although no operation of the shop does."""

from collections.abc import Iterable
from dataclasses import replace

from jssp_instances.model.machines import Machine
from jssp_instances.model.shop import Shop


def with_idle_machines(old: Shop, new: Shop) -> Shop:
    """Remember the machines of the `old` shop whose work is over."""
    known = dict.fromkeys([*new.idle_machines, *old.machines, *old.idle_machines])
    return replace(new, idle_machines=_without(known, new.machines))


def with_machines(shop: Shop, names: Iterable[str]) -> Shop:
    """Add those of the machines that the shop lacks, without work."""
    machines = tuple(dict.fromkeys([*shop.machines, *names]))
    plant = shop.plant
    if shop.calendar and shop.calendar.usual_week:  # so that the shop's clock stays as it is
        added = range(shop.num_machines, len(machines))
        hours = tuple((index, Machine(shop.calendar.week)) for index in added)
        plant = replace(plant, machines=plant.machines + hours)
    idle = _without(shop.idle_machines, machines)
    return replace(shop, machines=machines, plant=plant, idle_machines=idle)


def _without(names: Iterable[str], others: Iterable[str]) -> tuple[str, ...]:
    taken = set(others)
    return tuple(name for name in names if name not in taken)
