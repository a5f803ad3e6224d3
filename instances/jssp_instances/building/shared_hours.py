"""Workers whose hours never meet a machine's, so that they cannot run it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from jssp_instances.building.resources import with_pairs
from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.resources import Pair
from jssp_instances.model.shop import Shop, pairs_of
from jssp_instances.times.calendar import Calendar, usual_week_of
from jssp_instances.times.shifts import WorkingWeek


def without_unmet_hours(shop: Shop) -> Shop:
    """Leave such workers out, with a warning. Refuse if that leaves some work to nobody."""
    if not (shop.calendar and shop.workers and (shop.resources.weeks or shop.calendar.usual_week)):
        return shop
    hours = _SharedHours(shop, shop.calendar)
    skills = tuple((at, hours.present(at, workers)) for at, workers in shop.resources.skills)
    shop = replace(shop, resources=replace(shop.resources, skills=skills))
    jobs = tuple(_job(shop, job, hours) for job in shop.jobs)
    return replace(shop, jobs=jobs, warnings=(*shop.warnings, *hours.warnings()))


def hours_meet(shop: Shop, machine: int, worker: int) -> bool:
    """Tell whether a worker is ever there while a machine works."""
    return shop.calendar is None or _SharedHours(shop, shop.calendar).meet(machine, worker)


class _SharedHours:
    def __init__(self, shop: Shop, calendar: Calendar) -> None:
        self._shop, self._usual = shop, usual_week_of(calendar)
        self._machines = {at: own.working_hours for at, own in shop.plant.machines}
        self._unmet: dict[tuple[int, int], None] = {}

    def meet(self, machine: int, worker: int | None) -> bool:
        if worker is None or _overlap(*self._weeks(machine, worker)):
            return True
        self._unmet[machine, worker] = None
        return False

    def present(self, machine: int, workers: Sequence[int]) -> tuple[int, ...]:
        """Return those of some workers who are ever there while a machine works."""
        if present := tuple(worker for worker in workers if self.meet(machine, worker)):
            return present
        raise InputError(f"{self.fault(machine, workers[0])}, so nobody can run it")

    def fault(self, machine: int, worker: int) -> str:
        runs, works = self._weeks(machine, worker)
        return (
            f"the hours of worker {quoted(self._shop.workers[worker])} ({works}) never meet those "
            f"of machine {quoted(self._shop.machines[machine])} ({runs})"
        )

    def warnings(self) -> list[str]:
        if not self._unmet:
            return []
        others = len(self._unmet) - 1
        more = f" The same holds for {others:,} more of a worker and a machine." if others else ""
        return [f"T{self.fault(*next(iter(self._unmet)))[1:]}, so they are never paired.{more}"]

    def _weeks(self, machine: int, worker: int) -> tuple[WorkingWeek, WorkingWeek]:
        own = self._shop.resources.workers[worker].working_hours
        return self._machines.get(machine) or self._usual, own or self._usual


def _job(shop: Shop, job: Job, hours: _SharedHours) -> Job:
    steps = []
    for position, step in enumerate(job.operations, 1):
        with located(f"job {shown(job.name)}: operation {position}"):
            steps.append(_operation(shop, step, hours) if step.pairs or step.workers else step)
    return replace(job, operations=tuple(steps))


def _operation(shop: Shop, step: Operation, hours: _SharedHours) -> Operation:
    pairs = pairs_of(shop, step)
    kept: list[Pair] = [pair for pair in pairs if hours.meet(pair.machine, pair.worker)]
    if not kept:
        machine, worker, _ = pairs[0]
        raise InputError(f"{hours.fault(machine, worker or 0)}, so nobody can do it")
    return step if len(kept) == len(pairs) else with_pairs(step, kept)


@cache
def _overlap(one: WorkingWeek, other: WorkingWeek) -> bool:
    return any(max(a, c) < min(b, d) for a, b in one.spans for c, d in other.spans)
