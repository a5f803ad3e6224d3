"""A start time and a machine for every operation of a shop, and what that scores."""

from collections.abc import Callable, Iterable, Mapping
from copy import copy
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import gcd
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.model.names import checked_name
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, modes_of, needs_of, promised_job, weights_of
from jssp_instances.schedules.objectives import OBJECTIVES, Outcome, find_objective, objective_tick
from jssp_instances.schedules.timeline import Timeline
from jssp_instances.times.numbers import (
    DECIMALS,
    Number,
    as_written,
    common_step,
    in_steps,
    nearest_multiple,
    plain,
)

T = TypeVar("T")


class Schedule:
    """When and where each operation starts. It may be infeasible: `conflicts` tells.

    Each objective (docs/solving.md#objectives) is an attribute, as a plain number. A schedule of
    a result also knows the `value` of each own objective that the run had.

    Parameters
    ----------
    shop
        The shop that is scheduled.
    starts
        ``starts[j][k]`` is the start of job j's k-th operation, in the shop's unit.
    machines
        ``machines[j][k]`` is the name of its machine. Only a flexible shop needs them.
    workers
        ``workers[j][k]`` is the name of its worker, or None. Only a shop in which an operation has
        a choice of workers needs them.

    Attributes
    ----------
    shop
        Its shop.

    Raises
    ------
    InputError
        If the lists do not match the shop's operations, or a machine or worker is unknown.
    """

    def __init__(
        self,
        shop: Shop,
        starts: Iterable[Iterable[Number]],
        machines: Iterable[Iterable[str | int]] | None = None,
        workers: Iterable[Iterable[str | int | None]] | None = None,
    ) -> None:
        exact = _flat_starts(shop, starts)
        step = common_step([shop.ticks.tick, *exact])
        self.shop = shop
        # Starts off the shop's grid may need more than 64 bits, so keep Python integers.
        steps = np.array(in_steps(exact, step), dtype=object)
        indices = None if machines is None else _flat_machines(shop, machines)
        people = None if workers is None else _flat_workers(shop, workers)
        self._timeline = Timeline(shop, step, steps, *_chosen(shop, indices, people))

    @classmethod
    def from_ticks(
        cls,
        shop: Shop,
        starts: ArrayLike,
        machines: ArrayLike | None = None,
        workers: ArrayLike | None = None,
    ) -> Self:
        """Make a schedule from flat arrays. This is a class method.

        Parameters
        ----------
        shop
            The shop that is scheduled.
        starts
            One start for each operation, as `shop.ticks` counts and orders them.
        machines
            One index into `shop.machines` for each operation. Only a flexible shop needs them.
        workers
            One index into `shop.workers` for each operation, or -1 for nobody. Only a shop with a
            choice of workers needs them.

        Returns
        -------
        Schedule
            It may be infeasible.

        Raises
        ------
        ValueError
            If an array has another length, or the machines are missing or out of range.
        """
        schedule = cls.__new__(cls)
        ticks = np.array(starts, dtype=np.int64).reshape(shop.num_operations)
        schedule.shop = shop
        schedule._timeline = Timeline(
            shop, shop.ticks.tick, ticks, *_chosen(shop, machines, workers)
        )
        return schedule

    @cached_property
    def starts(self) -> tuple[tuple[int | float, ...], ...]:
        """The starts, job by job, as plain numbers."""
        return self._by_job(self._timeline.numbers(self._timeline.starts))

    @cached_property
    def exact_starts(self) -> tuple[tuple[Fraction, ...], ...]:
        """The starts, job by job, each as a `Fraction`."""
        top, bottom = self._timeline.resolution.as_integer_ratio()
        return self._by_job([Fraction(n * top, bottom) for n in self._timeline.starts.tolist()])

    @cached_property
    def machines(self) -> tuple[tuple[str, ...], ...]:
        """The names of the operations' machines, job by job."""
        return self._by_job([self.shop.machines[at] for at in self._timeline.machines.tolist()])

    @cached_property
    def workers(self) -> tuple[tuple[str | None, ...], ...]:
        """The names of the operations' workers, job by job. None is nobody."""
        names = [*self.shop.workers, None]
        return self._by_job([names[worker] for worker in self._timeline.workers.tolist()])

    @cached_property
    def completions(self) -> tuple[Fraction, ...]:
        """When each job's last operation, and any wait after it, ends."""
        return tuple(end * self._timeline.resolution for end in self._outcome.completion)

    def exact(self, objective: str) -> Fraction:
        """Score the schedule exactly.

        Parameters
        ----------
        objective
            An objective's name, such as ``"max-tardiness"``.

        Returns
        -------
        Fraction
            Its value.

        Raises
        ------
        InputError
            If no objective has that name.
        """
        name = getattr(objective, "name", objective)
        if name not in self._scores:
            step = objective_tick(self.shop, name, self._timeline.resolution)
            self._scores[name] = find_objective(name).score(self._outcome) * step
        return self._scores[name]

    def value(self, objective: str) -> int | float:
        """Score the schedule as a plain number.

        Parameters
        ----------
        objective
            An objective's name, such as ``"max-tardiness"``.

        Returns
        -------
        int or float
            Its value.

        Raises
        ------
        InputError
            If no objective has that name.
        """
        return plain(self.exact(objective))

    @property
    def makespan(self) -> int | float:
        """When the last job ends."""
        return self.value("makespan")

    @property
    def max_tardiness(self) -> int | float:
        """The longest that any job runs past its due date."""
        return self.value("max-tardiness")

    @property
    def total_tardiness(self) -> int | float:
        """The time past their due dates, summed over the jobs."""
        return self.value("total-tardiness")

    @property
    def weighted_tardiness(self) -> int | float:
        """Each job's tardiness times its weight, summed."""
        return self.value("weighted-tardiness")

    @property
    def total_flow_time(self) -> int | float:
        """The time from release to completion, summed over the jobs."""
        return self.value("total-flow-time")

    @property
    def tardy_jobs(self) -> int:
        """How many jobs end after their due dates."""
        return int(self.exact("tardy-jobs"))

    @property
    def total_workload(self) -> int | float:
        """The durations on the chosen machines, summed."""
        return self.value("total-workload")

    @property
    def max_workload(self) -> int | float:
        """The durations on the busiest machine, summed."""
        return self.value("max-workload")

    @property
    def total_changeover(self) -> int | float:
        """All changeover times, summed."""
        return self.value("total-changeover")

    @property
    def moved_operations(self) -> int:
        """How many operations a replan takes from their machine or their place on it."""
        return int(self.exact("moved-operations"))

    @property
    def total_cost(self) -> int | float:
        """Each machine's and worker's rate times its work and changeovers, summed."""
        return self.value("total-cost")

    @property
    def completion(self) -> int | float:
        """In a promise, when the job ends whose date is sought."""
        return self.value("completion")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Schedule):
            return NotImplemented
        is_alike = self.shop == other.shop and self.machines == other.machines
        return (
            is_alike and self.workers == other.workers and self.exact_starts == other.exact_starts
        )

    def __hash__(self) -> int:
        return hash(self.starts)

    def __repr__(self) -> str:
        return (
            f"<Schedule of {self.shop.name!r}: makespan {self.makespan}, "
            f"max tardiness {self.max_tardiness}>"
        )

    @cached_property
    def _scores(self) -> dict[str, Fraction]:
        """The objectives computed so far: a report asks for each many times. Own ones are given."""
        return {}

    @cached_property
    def _outcome(self) -> Outcome:
        completions, promised = self._timeline.completions, promised_job(self.shop)
        return Outcome(
            completion=completions.tolist(),
            flow_time=(completions - self._timeline.releases).tolist(),
            tardiness=self._timeline.tardiness.tolist(),
            weight=weights_of(self.shop).tolist(),
            workload=self._timeline.workloads.tolist(),
            changeover=int(self._timeline.changeovers.sum()),
            moved=int(self._timeline.moved.sum()),
            cost=self._timeline.cost,
            promised=0 if promised is None else int(completions[promised]),
        )

    def _by_job(self, flat: list[T]) -> tuple[tuple[T, ...], ...]:
        return tuple(tuple(flat[a:b]) for a, b in pairwise(self.shop.ticks.first.tolist()))


def timeline_of(schedule: Schedule) -> Timeline:
    """Return a schedule's arrays, which are no part of its public face."""
    return schedule._timeline


def on_shop(shop: Shop, schedule: Schedule) -> Schedule:
    """Return a schedule's starts, machines and workers as those of another shop, unchecked."""
    return Schedule(shop, schedule.exact_starts, schedule.machines, schedule.workers)


def on_alike_shop(shop: Shop, schedule: Schedule) -> Schedule:
    """Do what `on_shop` does, but fast, if both shops list their machines and workers alike."""
    times = schedule._timeline
    starts = times.starts.tolist()
    return schedule_in_steps(shop, times.resolution, starts, times.machines, times.workers)


def schedule_in_steps(
    shop: Shop,
    step: Fraction,
    starts: Iterable[int],
    machines: NDArray[np.int64],
    workers: NDArray[np.int64],
) -> Schedule:
    """Make a schedule as `from_ticks` does, of starts that are counted in any `step`."""
    counts = list(starts)
    resolution = common_step([shop.ticks.tick, step * gcd(*counts)])
    top, bottom = (step / resolution).as_integer_ratio()
    kind = np.int64 if resolution == shop.ticks.tick else object
    steps = np.array([count * top // bottom for count in counts], kind)
    schedule = Schedule.__new__(Schedule)
    schedule.shop, schedule._timeline = shop, Timeline(shop, resolution, steps, machines, workers)
    return schedule


def with_own_values(schedule: Schedule, values: Mapping[str, float]) -> Schedule:
    """Return a copy of a schedule that knows these values of a user's objectives, and no others."""
    known = {name: score for name, score in schedule._scores.items() if name in OBJECTIVES}
    scored = copy(schedule)
    vars(scored)["_scores"] = known | {name: Fraction(value) for name, value in values.items()}
    return scored


def own_objectives_of(schedule: Schedule) -> list[str]:
    """List the user's objectives whose values a schedule knows."""
    return [name for name in schedule._scores if name not in OBJECTIVES]


def value_without_overruns(schedule: Schedule, objective: str) -> int | float:
    """Return an objective's value as releases up to 0.2 scored it: by the shop's clock alone."""
    if objective not in OBJECTIVES:
        return schedule.value(objective)
    found, times = find_objective(objective), schedule._timeline
    tardiness = np.maximum(times.completions - times.dues, 0).tolist()
    step = objective_tick(schedule.shop, objective, times.resolution)
    return plain(found.score(schedule._outcome._replace(tardiness=tardiness)) * step)


def _flat_starts(shop: Shop, starts: Iterable[Iterable[Number]]) -> list[Fraction]:
    def exact(start: Number) -> Fraction:
        return _exact_start(start, shop.ticks.tick)

    return _flat(shop, starts, exact, what="starts", kind="numbers", counted="{} jobs")


def _flat_machines(shop: Shop, machines: Iterable[Iterable[str | int]]) -> list[int]:
    indices = {name: index for index, name in enumerate(shop.machines)}

    def index(machine: str | int) -> int:
        if (name := checked_name(machine, "machine")) not in indices:
            raise InputError(f"the shop has no machine {quoted(name)}")
        return indices[name]

    return _flat(
        shop, machines, index, what="machines", kind="names", counted="machines for {} jobs"
    )


def _flat_workers(shop: Shop, workers: Iterable[Iterable[str | int | None]]) -> list[int]:
    indices = {name: index for index, name in enumerate(shop.workers)}

    def index(worker: str | int | None) -> int:
        if worker is None:
            return NONE
        if (name := checked_name(worker, "worker")) not in indices:
            raise InputError(f"the shop has no worker {quoted(name)}")
        return indices[name]

    return _flat(shop, workers, index, what="workers", kind="names", counted="workers for {} jobs")


def _flat(
    shop: Shop,
    by_job: Iterable[Iterable[Any]],
    convert: Callable[[Any], T],
    *,
    what: str,
    kind: str,
    counted: str,
) -> list[T]:
    """Convert a value for each operation, job after job. The keywords are words for errors."""
    try:
        rows = [list(row) for row in by_job]
    except TypeError:
        raise InputError(f"the {what} must be one list of {kind} for each job") from None
    if len(rows) != shop.num_jobs:
        has = counted.format(len(rows))
        raise InputError(f"the schedule has {has}, but the shop has {shop.num_jobs}")
    flat: list[T] = []
    for job, row in zip(shop.jobs, rows, strict=True):
        with located(f"job {shown(job.name)}"):
            if len(row) != len(job.operations):
                raise InputError(f"{len(row)} {what} for {len(job.operations)} operations")
            flat += map(convert, row)
    return flat


def _chosen(
    shop: Shop, machines: ArrayLike | None, workers: ArrayLike | None
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    indices = _chosen_machines(shop, machines)
    if workers is None:
        return indices, _only_workers(shop, indices)
    people = np.array(workers, dtype=np.int64).reshape(shop.num_operations)
    if not NONE <= people.min() <= people.max() < len(shop.workers):
        raise InputError(f"a worker's index must be from {NONE} to {len(shop.workers) - 1}")
    return indices, people


def _only_workers(shop: Shop, machines: NDArray[np.int64]) -> NDArray[np.int64]:
    """Return the one worker, if any, who can do each operation on its machine."""
    if (needs := needs_of(shop)) is None:
        return np.broadcast_to(np.int64(NONE), len(machines))
    modes, workers = modes_of(shop), np.full(len(machines), NONE)
    rows = np.flatnonzero(modes.machine == machines[modes.operation])
    if (np.diff(modes.operation[rows]) == 0).any():
        raise InputError("the shop has a choice of workers, so a schedule needs its workers")
    workers[modes.operation[rows]] = needs.workers[rows]
    return workers


def _chosen_machines(shop: Shop, machines: ArrayLike | None) -> NDArray[np.int64]:
    if machines is None:
        if shop.is_flexible:
            raise InputError("the shop has alternative machines, so a schedule needs its machines")
        return shop.ticks.machine
    indices = np.array(machines, dtype=np.int64).reshape(shop.num_operations)
    if not 0 <= indices.min() <= indices.max() < shop.num_machines:
        raise InputError(f"a machine's index must be from 0 to {shop.num_machines - 1}")
    return indices


def _exact_start(start: Number, tick: Fraction) -> Fraction:
    """Undo what printing did to a start on the shop's grid: 0.3333333333 is a third again."""
    written = as_written(start)
    value = Fraction(written)
    if not isinstance(written, Decimal):
        return value
    on_grid = nearest_multiple(value, tick)
    is_long = 10 ** (DECIMALS - 1) % value.denominator != 0
    is_close = is_long and abs(on_grid - value) * 10**DECIMALS < 1
    return on_grid if is_close or float(on_grid) == float(value) else value
