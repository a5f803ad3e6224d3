"""The job shop: jobs, their operations and the machines, exact and in the user's units."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_TICKS
from jssp_instances.model.begun_work import handover_for
from jssp_instances.model.constraints import Constraints, Dating, JobConstraints, further_times
from jssp_instances.model.handover import Handover
from jssp_instances.model.jobs import Job, Operation, due_after_hours, finish_after_hours
from jssp_instances.model.machines import Plant, machines_to_dict
from jssp_instances.model.needs import Needs
from jssp_instances.model.overtime import DatedRow, by_owner
from jssp_instances.model.pins import Frozen, Pins, frozen_by
from jssp_instances.model.reading import Question, Reading, warning_of
from jssp_instances.model.replanning import Replanning
from jssp_instances.model.resources import Pair, Resources, with_resources
from jssp_instances.model.ticks import (
    Modes,
    Ticks,
    all_pairs,
    check_range,
    longs,
    needs_in_ticks,
    scale,
)
from jssp_instances.times.calendar import Calendar, usual_week_of
from jssp_instances.times.numbers import common_step, in_steps, lossless

#: The time in which tardiness is counted.
Lateness = Literal["working", "calendar"]


class Rates(NamedTuple):
    """What a unit of working time costs, in whole multiples of `tick`."""

    tick: Fraction
    ticks: NDArray[np.int64]  # by machine
    workers: NDArray[np.int64]  # and last 0, for nobody


@dataclass(frozen=True, repr=False)
class Shop:
    """An immutable job shop. Get one from `read` or `ShopBuilder`, which check their input.

    Attributes
    ----------
    name
        The classic's or file's name.
    jobs
        A tuple of `Job`, in the input's order.
    machines
        The machines' names.
    calendar
        A `Calendar` if a start was given, or else None.
    notes
        What reading assumed, derived, rounded or ignored.
    unit
        The unit of all times, such as ``"hours"``, or None if it is not known.
    plant
        The constraints on its machines: named tuples for its special `machines`, its `changeovers`
        and its `downtime`.
    warnings
        The open questions in words, and whatever else may make this the wrong shop.
    replanning
        In a replan, what it inherits from the earlier plan (docs/replanning.md#the-result); else
        None.
    idle_machines
        The names of further machines that the input or an earlier plan has, but no operation needs.
    rates
        Pairs of a machine's index and what a unit of its working time costs, as a `Fraction`.
        Machines that cost nothing have no entry.
    questions
        A `Question` for each doubt that reading left open. Each is among the warnings too.
    reading
        The `Reading` of its tables, or None if it was not read from tables.
    resources
        Its `workers` and `tools`, who has which `skills`, and the workers' `absences`.
    overtime
        Named tuples of a `machine`'s or a `worker`'s name or neither, and a `begin` and an `end`.
    lateness
        Whether tardiness counts ``"working"`` time, or in a dated shop ``"calendar"`` time.
    stops_after_hours
        Rows like those of `overtime`: the downtime and absences that reach beyond the working
        hours, and so would win over any overtime that a replan adds.
    """

    name: str
    jobs: tuple[Job, ...]
    machines: tuple[str, ...]
    calendar: Calendar | None = None
    notes: tuple[str, ...] = field(default=(), compare=False)
    unit: str | None = None
    plant: Plant = field(default=Plant())
    warnings: tuple[str, ...] = field(default=(), compare=False)
    replanning: Replanning | None = None
    idle_machines: tuple[str, ...] = field(default=(), compare=False)
    rates: tuple[tuple[int, Fraction], ...] = ()
    questions: tuple[Question, ...] = field(default=(), compare=False)
    reading: Reading | None = field(default=None, compare=False)
    resources: Resources = field(default=Resources())
    overtime: tuple[DatedRow, ...] = ()
    lateness: Lateness = "working"
    stops_after_hours: tuple[DatedRow, ...] = field(default=(), compare=False)

    @cached_property
    def workers(self) -> tuple[str, ...]:
        """The workers' names."""
        return tuple(worker.name for worker in self.resources.workers)

    @property
    def num_jobs(self) -> int:
        """The number of jobs."""
        return len(self.jobs)

    @property
    def num_machines(self) -> int:
        """The number of machines, with or without work."""
        return len(self.machines)

    @property
    def num_operations(self) -> int:
        """The number of operations of all jobs together."""
        return len(self.ticks.machine)

    @property
    def is_flexible(self) -> bool:
        """Whether any operation has a choice of machines."""
        modes = modes_of(self)
        if self.resources:
            return bool((modes.machine != self.ticks.machine[modes.operation]).any())
        return len(modes.machine) > self.num_operations

    @cached_property
    def ticks(self) -> Ticks:
        """The shop as integer arrays, without the alternatives.

        Times are in ticks (docs/glossary.md#shops-and-schedules), in which every objective stays
        below ``2**60``.
        """
        return self._scaled[0]

    @cached_property
    def _scaled(self) -> tuple[Ticks, Modes, Needs | None]:
        further = further_times(self._job_constraints, self.plant, self.resources, self._dating)
        if self.replanning:
            further += self.replanning.times()
        steps = [step for job in self.jobs for step in job.operations]
        if not self.resources:
            return *scale(self.jobs, [step.modes for step in steps], further), None
        pairs = all_pairs(steps, self.resources)
        further += [step.attended for step in steps if step.attended]
        ticks, modes = scale(self.jobs, pairs, further)
        return ticks, modes, needs_in_ticks(steps, pairs, self.resources, modes, ticks.tick)

    @cached_property
    def _rates(self) -> Rates:
        given = dict(self.rates)
        machines = [given.get(at, Fraction(0)) for at in range(self.num_machines)]
        workers = [*(worker.rate for worker in self.resources.workers), Fraction(0)]
        tick = common_step([*given.values(), *workers])
        by_machine, by_worker = in_steps(machines, tick), in_steps(workers, tick)
        highest = max(by_machine) + max(by_worker)
        if highest and highest * max(horizon_of(self), 1) >= MAX_TICKS:
            raise InputError(
                "the rates are too large or too fine for exact 64-bit sums; round them"
            )
        return Rates(tick, longs(by_machine), longs(by_worker))

    @cached_property
    def _median_duration(self) -> Fraction:
        durations = np.sort(self.ticks.duration[self.ticks.duration > 0])
        median = int(durations[len(durations) // 2]) if len(durations) else 0
        return median * self.ticks.tick

    @cached_property
    def _job_constraints(self) -> JobConstraints:
        steps = [step for job in self.jobs for step in job.operations]
        return JobConstraints(
            [job.name for job in self.jobs],
            [0, *accumulate(len(job.operations) for job in self.jobs)],
            [step.family for step in steps],
            [step.wait for step in steps],
            [step.after for step in steps],
            [step.earliest_start for step in steps],
            [step.fixed_start for step in steps],
            [job.finish_by for job in self.jobs],
        )

    @cached_property
    def _dating(self) -> Dating | None:
        if self.calendar is None:
            return None
        dates = [moment for row in self.overtime for moment in (row.begin, row.end)]
        if counts_elapsed(self):
            dates += filter(None, self._due_moments)
        overtime = by_owner(self.overtime, self.machines, self.workers)
        return Dating(self.calendar, overtime, counts_elapsed(self), dates)

    @cached_property
    def _due_moments(self) -> list[datetime | None]:
        """The due dates that the clocks cannot tell. They know nothing before the start."""
        calendar, moments = (
            self.calendar,
            [due_after_hours(job, self.calendar) for job in self.jobs],
        )
        if not (calendar and counts_elapsed(self)):
            return moments
        return [
            moment or (calendar.moment(job.due, end=True) if job.due <= 0 else None)
            for job, moment in zip(self.jobs, moments, strict=True)
        ]

    @cached_property
    def _constraints(self) -> Constraints | None:
        demands, (ticks, modes, needs) = self._job_constraints, self._scaled
        if not (has_timing_rules(self) or needs):
            return None
        constraints = Constraints(
            demands,
            self.plant,
            self.resources,
            self._dating,
            ticks.tick,
            self.machines,
            self.replanning,
        )
        if needs:
            constraints.set_needs(needs, modes.operation, modes.machine)
        if self.replanning:
            names = self.machines, self.workers
            constraints.take_over(*handover_for(constraints, self.replanning, *names, ticks, modes))
            if (freeze := self.replanning.freeze) and freeze.work:
                constraints.frozen = frozen_by(freeze, self.num_operations, *names)
        constraints.check_pairs(modes.operation, modes.machine)
        horizon = constraints.horizon(int(ticks.release.max()), *modes)
        check_range(horizon, ticks.due.tolist(), ticks.weight.tolist(), ticks.tick)
        finishes = [finish_after_hours(job, self.calendar) for job in self.jobs]
        instant = modes.operation[modes.duration == 0]
        constraints.set_wall_dates(ticks.due, self._due_moments, finishes, instant)
        if constraints.counts_elapsed and constraints.wall:
            elapsed = int(constraints.wall.moment(np.array([horizon], object))[0])
            check_range(elapsed, constraints.wall_dues.tolist(), ticks.weight.tolist(), ticks.tick)
        return constraints

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the numbers and the routing, whatever the names."""
        tick, weight_tick, *arrays = self.ticks
        # Other shops keep the digests in their saved files.
        if self.is_flexible or self.resources:
            arrays += modes_of(self)
        if real := constraints_of(self):
            arrays += real.waits, real.families, real.parts, real.first_families
            arrays += real.clock_of, np.flatnonzero(real.unlimited)
            arrays.append(np.array(sorted((*k, t) for k, t in real.changeovers.items())))
            tables = *real.clocks, real.wall or (), real.handover or ()
            arrays += [np.array(part) for table in tables for part in table]
            if real.earliest_starts.any():
                arrays.append(real.earliest_starts)
            if real.needs:
                arrays += *real.needs, real.mode_clocks, *(real.staff_handover or ())
            arrays += *(real.pins or ()), *(real.frozen or ())
            if real.counts_elapsed:
                arrays.append(real.wall_dues)
        if (promised := promised_job(self)) is not None:
            arrays.append(np.array(promised))
        content = (str(tick), str(weight_tick), [array.tolist() for array in arrays])
        text = repr(content) + (repr(self.rates) if self.rates else "")
        if self.resources:
            text += repr([worker.rate for worker in self.resources.workers])
        return hashlib.sha256(text.encode()).hexdigest()

    def to_dict(self) -> dict[str, Any]:
        """Describe the shop as data, from which `shop_from_dict` reads it back exactly.

        Returns
        -------
        dict
            The shop in paretoshop's JSON format (docs/input.md#json).
        """
        data: dict[str, Any] = {"format": format_of(self), "name": self.name}
        if self.unit:
            data["unit"] = self.unit
        if self.calendar:
            data["start"] = self.calendar.start.isoformat()
            data["working_hours"] = str(usual_week_of(self.calendar))
        if counts_elapsed(self):
            data["lateness"] = self.lateness
        machines = machines_to_dict(self.plant, self.machines, self.calendar, self.rates)
        data |= with_resources(machines, self.resources)
        if self.overtime:
            data["overtime"] = [row.to_dict() for row in self.overtime]
        data["jobs"] = [self._job_to_dict(job) for job in self.jobs]
        if self.replanning:
            data["replanning"] = self.replanning.to_dict(*self._job_constraints[:2])
        return data

    def _job_to_dict(self, job: Job) -> dict[str, Any]:
        data: dict[str, Any] = {
            "name": job.name,
            "release": lossless(job.release),
            "due": lossless(job.due),
        }
        if moment := due_after_hours(job, self.calendar):
            data["due_moment"] = moment.isoformat()
        if job.finish_by is not None:
            moment = finish_after_hours(job, self.calendar)
            data["finish_by"] = moment.isoformat() if moment else lossless(job.finish_by)
        data["weight"] = lossless(job.weight)
        data["operations"] = list(map(self._operation_to_dict, job.operations))
        return data

    def _operation_to_dict(self, step: Operation) -> dict[str, Any]:
        data = self._modes_to_dict(step)
        if step.family:
            data["family"] = step.family
        if step.wait:
            data["wait"] = lossless(step.wait)
        if step.after:
            data["after"] = [self.jobs[job].name for job in step.after]
        if step.workers is not None:
            data["workers"] = self.resources.names(step.workers)
        if step.attended is not None:
            data["attended"] = lossless(step.attended)
        if step.tool is not None:
            data["tool"] = self.resources.tools[step.tool].name
        if step.earliest_start:
            data["earliest_start"] = lossless(step.earliest_start)
        if step.fixed_start is not None:
            data["fixed_start"] = lossless(step.fixed_start)
        return data

    def _modes_to_dict(self, step: Operation) -> dict[str, Any]:
        if step.pairs:
            return {"modes": list(map(self._pair_to_dict, step.pairs))}
        if step.alternatives:
            return {"machines": {self.machines[at]: lossless(time) for at, time in step.modes}}
        return {"machine": self.machines[step.machine], "duration": lossless(step.duration)}

    def _pair_to_dict(self, pair: Pair) -> dict[str, Any]:
        worker = None if pair.worker is None else self.workers[pair.worker]
        machine, duration = self.machines[pair.machine], lossless(pair.duration)
        return {"machine": machine, "worker": worker, "duration": duration}

    def __repr__(self) -> str:
        return (
            f"<Shop {self.name!r}: {self.num_jobs} jobs, {self.num_machines} machines, "
            f"{self.num_operations} operations>"
        )


def modes_of(shop: Shop) -> Modes:
    """Return a shop's modes, which are no part of its public face."""
    return shop._scaled[1]


def named_modes(shop: Shop, step: Operation) -> dict[str, Fraction]:
    """Return an operation's duration by the name of each of its machines."""
    return {shop.machines[machine]: duration for machine, duration in step.modes}


def pairs_of(shop: Shop, step: Operation) -> Sequence[Pair]:
    """Return every machine and worker that can do an operation, in the order of its modes."""
    return all_pairs([step], shop.resources)[0]


def needs_of(shop: Shop) -> Needs | None:
    """Return the workers and tools that a shop's modes need, if it has any."""
    return shop._scaled[2]


def has_timing_rules(shop: Shop) -> bool:
    """Tell whether more decides a shop's times than routes, releases and who is busy."""
    demands, resources = shop._job_constraints, shop.resources
    on_jobs = any(demands.waits) or any(demands.after) or _has_pins_or_overtime(shop)
    return bool(shop.plant or shop.replanning or on_jobs or resources.absences or resources.weeks)


def _has_pins_or_overtime(shop: Shop) -> bool:
    demands = shop._job_constraints
    return bool(
        any(demands.earliest_starts) or demands.pins or shop.overtime or counts_elapsed(shop)
    )


def counts_elapsed(shop: Shop) -> bool:
    """Tell whether a shop's tardiness is calendar time."""
    return shop.lateness == "calendar" and shop.calendar is not None


def pins_of(shop: Shop) -> Pins | None:
    """Return the pins that bind a shop's schedules, if any do."""
    return shop._constraints.pins if shop._constraints else None


def frozen_of(shop: Shop) -> Frozen | None:
    """Return the work that a replan has frozen, if any."""
    return shop._constraints.frozen if shop._constraints else None


def promised_job(shop: Shop) -> int | None:
    """Return the job for which a replan is to find a date, if any."""
    name = shop.replanning and shop.replanning.promised
    return [job.name for job in shop.jobs].index(name) if name else None


def weights_of(shop: Shop) -> NDArray[np.int64]:
    """Return the weights of the jobs' tardiness, in ticks. A promised job is never late."""
    weights = shop.ticks.weight.copy()
    if (promised := promised_job(shop)) is not None:
        weights[promised] = 0
    return weights


def plain_warnings(shop: Shop) -> tuple[str, ...]:
    """Return the warnings that are no questions."""
    asked = set(map(warning_of, shop.questions))
    return tuple(text for text in shop.warnings if text not in asked)


def has_rates(shop: Shop) -> bool:
    """Tell whether any machine's or worker's time has a cost."""
    return bool(shop.rates) or any(worker.rate for worker in shop.resources.workers)


def constraints_of(shop: Shop) -> Constraints | None:
    """Return what a shop adds to the classic timing rule, if anything."""
    return shop._constraints


def handover_of(shop: Shop) -> Handover | None:
    """Return where a replanned shop stands."""
    return shop._constraints.handover if shop._constraints else None


def rates_of(shop: Shop) -> Rates:
    """Return a shop's rates as integers."""
    return shop._rates


def median_duration(shop: Shop) -> Fraction:
    """Return the median duration of the operations that take time, or 0 if none does."""
    return shop._median_duration


def format_of(shop: Shop) -> int:
    """Return the oldest format that can hold a shop, in which its files are saved."""
    is_held = shop.replanning and (shop.replanning.freeze or shop.replanning.promised)
    if shop.rates or shop.resources or _has_pins_or_overtime(shop) or is_held:
        return 3
    has_more = shop.is_flexible or constraints_of(shop) or any(shop._job_constraints.families)
    return 2 if has_more or (shop.calendar and shop.calendar.holidays) else 1


def horizon_of(shop: Shop) -> int:
    """Return the tick by which every schedule without needless idle time has ended."""
    modes = modes_of(shop)
    longest = np.zeros(shop.num_operations, np.int64)
    if constraints := constraints_of(shop):
        return constraints.horizon(int(shop.ticks.release.max()), *modes)
    np.maximum.at(longest, modes.operation, modes.duration)
    return int(shop.ticks.release.max() + longest.sum())
