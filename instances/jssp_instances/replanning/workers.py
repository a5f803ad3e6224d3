"""Workers that a replan needs although the shop has lost them, and begun work's own."""

from collections.abc import Iterable
from dataclasses import replace

from jssp_instances.building.shared_hours import hours_meet
from jssp_instances.model.jobs import Operation
from jssp_instances.model.resources import Pair
from jssp_instances.model.shop import Shop, pairs_of


def with_workers(old: Shop, new: Shop, names: Iterable[str | None]) -> Shop:
    """Add those of these workers of the `old` shop whom the new one lacks, without skills."""
    gone = set(names).difference(new.workers)
    if not (added := tuple(worker for worker in old.resources.workers if worker.name in gone)):
        return new
    return replace(new, resources=replace(new.resources, workers=new.resources.workers + added))


def worker_name(shop: Shop, pair: Pair) -> str | None:
    """Return the name of a pair's worker, or None for nobody."""
    return None if pair.worker is None else shop.workers[pair.worker]


def crew_of(shop: Shop, step: Operation, machine: str) -> dict[str | None, Pair]:
    """Return the ways to do an operation on a machine, by the worker's name. None is nobody."""
    pairs = (pair for pair in pairs_of(shop, step) if shop.machines[pair.machine] == machine)
    return {worker_name(shop, pair): pair for pair in pairs}


def can_attend(shop: Shop, machine: str, worker: str | None) -> bool:
    """Tell whether the shop has such a worker, who is ever there while the machine works."""
    if worker is None or worker not in shop.workers:
        return False
    return hours_meet(shop, shop.machines.index(machine), shop.workers.index(worker))


def kept_to(shop: Shop, step: Operation, machine: str, worker: str | None) -> Operation:
    """Return a begun operation with one mode. Its worker need no longer have the skill."""
    index = shop.machines.index(machine)
    step = replace(step, machine=index, duration=dict(step.modes)[index], alternatives=())
    if not shop.resources:
        return step
    if own := crew_of(shop, step, machine).get(worker):
        step = replace(step, duration=own.duration)
    workers = () if worker is None else (shop.workers.index(worker),)
    return replace(step, pairs=(), workers=workers if shop.workers else None)
