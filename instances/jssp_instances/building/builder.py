"""Builds a shop job by job. Every reader goes through here, so all input meets the same rules."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import islice
from typing import Self, cast, get_args

import numpy as np

from jssp_instances.building.drafting import draft_of_modes, read_durations, with_details
from jssp_instances.building.machines import MachineConstraintsBuilder
from jssp_instances.building.notes import RoutineNote
from jssp_instances.building.overtime import overtime_span, with_idle_overtime_noted
from jssp_instances.building.pins import with_finish, with_starts
from jssp_instances.building.resources import ResourcesBuilder
from jssp_instances.building.shared_hours import without_unmet_hours
from jssp_instances.building.steps import (
    AnyStep,
    DetailPairs,
    Draft,
    Length,
    Name,
    Step,
    durations_of,
)
from jssp_instances.errors import InputError, located, quoted, quoted_names, shown
from jssp_instances.limits import MAX_DOWNTIME, MAX_MACHINES, MAX_MODES, MAX_OPERATIONS
from jssp_instances.messages import Message, Option
from jssp_instances.model.due_dates import (
    are_never_due,
    due_after_hours_among,
    with_parts_never_due,
)
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.names import checked_name, encodable, lookalike_notes
from jssp_instances.model.overtime import DatedRow, opening_spans
from jssp_instances.model.shop import Lateness, Shop, horizon_of, rates_of
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.dates import parse_time
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import Number, plain, total

DUE_FACTOR = 1.2


class ShopBuilder:
    """Collects jobs and makes a `Shop` of them.

    A time is a number, a `timedelta` or text such as ``"1:30"``. With a calendar
    (docs/input.md#dates-and-working-hours), a release or due date may also be a `date`, a
    `datetime` or text such as ``"2026-03-04"``. Each ``add_`` method returns the builder. A rule
    can name a machine once it is declared or has work. Workers and tools may be declared at any
    time.

    Parameters
    ----------
    name
        The shop's name in reports.
    due_factor
        A job without a due date is due at its release plus this many times its work.
    start, unit, working_hours
        The calendar, such as ``"2026-03-02 08:00"``, ``"hours"`` and ``"Mon-Fri 08:00-16:00"``.
        Dates need all three; a `timedelta` needs the unit.
    lateness
        With ``"calendar"``, a dated shop's tardiness counts elapsed time. By default it counts
        ``"working"`` time (docs/pins.md#lateness).

    Raises
    ------
    InputError
        If the due factor is negative, or a part of the calendar is not understood.

    Examples
    --------
    >>> builder = ShopBuilder().add_job("shaft", [("saw", 2), ("lathe", 4.5)], due=8)
    >>> builder.add_job("flange", [("lathe", 3)]).build()
    <Shop 'shop': 2 jobs, 2 machines, 3 operations>
    """

    def __init__(
        self,
        name: str = "shop",
        due_factor: Number = DUE_FACTOR,
        *,
        start: date | str | None = None,
        unit: str | None = None,
        working_hours: str | None = None,
        lateness: str | None = None,
    ) -> None:
        self._name = encodable(name)
        self._measures = Measures(start, unit, working_hours)
        with located(Option("due_factor")):
            self._due_factor = self._measures.number(due_factor)
            if self._due_factor < 0:
                raise InputError(f"{due_factor} is negative")
        self._lateness = checked_lateness(lateness)
        self._overtime: dict[DatedRow, None] = {}
        self._finishes: dict[str, object] = {}  # by job, as given
        self._machines: dict[str, int] = {}
        self._jobs: dict[str, Job] = {}
        self._num_operations = self._num_modes = 0
        self._machine_constraints = MachineConstraintsBuilder(self._measures)
        self._dates: dict[str, tuple[object, object]] = {}  # a job's release and due date
        self._parts: dict[tuple[str, int], Sequence[str]] = {}  # by job and position
        self._resources = ResourcesBuilder(self._measures)
        self._unfinished: dict[tuple[str, int], Draft] = {}  # that name resources, or a date

    def add_machine(
        self,
        name: str | int,
        *,
        working_hours: str | None = None,
        family: Name | None = None,
        unlimited: bool = False,
        rate: Number | None = None,
        workers: Name | Iterable[Name] = (),
    ) -> Self:
        """Declare a machine, and return the builder.

        This fixes the machines' order, keeps one without work, or says what is special about one
        (docs/real-shops.md#machines).

        Parameters
        ----------
        name
            The machine's name.
        working_hours
            Its own, in place of the shop's. These need a calendar.
        family
            The family that it is set up for at the start.
        unlimited
            Whether it runs any number of operations at once, as a subcontractor does.
        rate
            What each unit of time costs that it works or changes over, in money or energy.
        workers
            Those who can run it, besides any named before. With none, it needs nobody.

        Raises
        ------
        InputError
            If an argument is wrong, or the machine was declared with other settings.
        """
        name = checked_name(name, "machine")
        index = self._machine_index(name)
        with located(f"machine {shown(name)}"):
            self._machine_constraints.describe(index, working_hours, family, unlimited)
            if rate is not None:
                self._machine_constraints.set_rate(index, rate)
            self._resources.add_skills(index, workers)
        return self

    def add_worker(
        self, name: Name, *, working_hours: str | None = None, rate: Number | None = None
    ) -> Self:
        """Declare a worker (docs/workers.md), and return the builder.

        Parameters
        ----------
        name
            The worker's name, by which machines and steps call for them.
        working_hours
            Their own, in place of the shop's. These need a calendar.
        rate
            What each unit of time costs that they attend to work or change over.

        Raises
        ------
        InputError
            If an argument is wrong, or the worker was declared with other settings.
        """
        name = checked_name(name, "worker")
        with located(f"worker {shown(name)}"):
            self._resources.add_worker(name, working_hours, rate)
        return self

    def add_tool(self, name: Name, count: int = 1) -> Self:
        """Declare a tool (docs/workers.md#tools), and return the builder.

        Parameters
        ----------
        name
            The tool's name, by which steps call for it.
        count
            How many copies the shop has.

        Raises
        ------
        InputError
            If the count is not a whole number above 0, or the tool was declared with another.
        """
        name = checked_name(name, "tool")
        with located(f"tool {shown(name)}"):
            self._resources.add_tool(name, count)
        return self

    def add_changeover(
        self,
        to_family: Name,
        time: Length,
        *,
        from_family: Name | None = None,
        machine: Name | None = None,
    ) -> Self:
        """Add a changeover rule (docs/real-shops.md#changeovers), and return the builder.

        Parameters
        ----------
        to_family
            The family that the machine changes to.
        time
            How long that takes.
        from_family
            The family that it changes from. None is any other.
        machine
            Where the rule applies. None is any machine.

        Raises
        ------
        InputError
            If the machine is unknown, or the time is negative or contradicts an earlier rule.
        """
        self._machine_constraints.add_changeover(self._known(machine), from_family, to_family, time)
        return self

    def add_downtime(
        self,
        start: Length | date,
        end: Length | date,
        *,
        machine: Name | None = None,
        worker: Name | None = None,
    ) -> Self:
        """Add downtime (docs/real-shops.md#downtime-and-holidays), and return the builder.

        Parameters
        ----------
        start, end
            Two times, or two dates. A date without a time covers its whole day.
        machine
            The machine that stops, by default all. Dates for all machines are a holiday.
        worker
            In place of a machine, the worker who is away.

        Raises
        ------
        InputError
            If the machine is unknown, the end is before the start, or dates lack a calendar.
        """
        if worker is None:
            self._machine_constraints.downtime.add(self._known(machine), start, end)
        elif machine is None:
            self._resources.absences.add(checked_name(worker, "worker"), start, end)
        else:
            raise InputError("downtime is for a machine or for a worker; give each a row")
        return self

    def add_overtime(
        self,
        start: date | str,
        end: date | str,
        *,
        machine: Name | None = None,
        worker: Name | None = None,
    ) -> Self:
        """Add overtime (docs/pins.md#overtime), and return the builder.

        Parameters
        ----------
        start, end
            Two dates. One without a time covers its whole day.
        machine, worker
            The one that also works then. By default all machines and workers do.

        Raises
        ------
        InputError
            If the shop has no calendar, the machine is unknown, or the end is before the start.
        """
        if machine is not None and worker is not None:
            raise InputError("overtime is for a machine or for a worker; give each a row")
        if len(self._overtime) == MAX_DOWNTIME:
            raise InputError(f"there are more than {MAX_DOWNTIME:,} rows of overtime, the limit")
        span = overtime_span(self._measures.calendar_for("overtime needs"), start, end)
        self._known(machine)
        owners = ((machine, "machine"), (worker, "worker"))
        on, by = (None if name is None else checked_name(name, kind) for name, kind in owners)
        self._overtime[DatedRow(on, by, *span)] = None
        return self

    def add_job(
        self,
        name: str | int,
        operations: Iterable[AnyStep],
        release: Number | timedelta | date | str = 0,
        due: Number | timedelta | date | str | None = None,
        weight: Number = 1,
        *,
        finish_by: Number | timedelta | date | str | None = None,
    ) -> Self:
        """Add a job, and return the builder.

        Parameters
        ----------
        name
            A name that no other job has.
        operations
            Its (machine, duration) pairs in order. A choice of machines is ``(["a", "b"], 4)`` or,
            with a duration for each, ``{"a": 4, "b": 6}``. An operation with more, such as a
            family or a tool, is a `Step`.
        release
            When it may begin. A date without a time is the beginning of that day.
        due
            When it should be complete. A date without a time is the end of that day's work. None
            derives it from the due factor.
        weight
            What its tardiness counts for in the weighted tardiness.
        finish_by
            When it must be complete (docs/pins.md), given as a due date is.

        Raises
        ------
        InputError
            If the name is taken, a machine or a time is wrong, or the shop grows too large.
        """
        name = checked_name(name, "job")
        with located(f"job {shown(name)}"):
            if name in self._jobs:
                raise InputError("another job has the same name")
            drafts = self._route(islice(operations, MAX_OPERATIONS + 1))
            self._set_finish(name, parse_time(finish_by))
            self._enter(name, drafts, parse_time(release), parse_time(due), weight)
        return self

    def build(self) -> Shop:
        """Make the shop.

        Returns
        -------
        Shop
            All that was added so far.

        Raises
        ------
        InputError
            If there is no job, the calendar is incomplete, a part is unknown or in a circle, a
            machine without a limit has changeovers, a worker or tool is unknown, nobody can do an
            operation, or the numbers are too large.
        """
        if not self._jobs:
            raise InputError("the shop has no jobs")
        self._measures.check_calendar()
        machines = tuple(self._machines)
        overtime = tuple(self._overtime)
        with located("overtime"):
            self._resources.check_declared(row.worker for row in overtime if row.worker)
        calendar = self._machine_constraints.calendar(len(machines), opening_spans(overtime))
        jobs = self._final_jobs(calendar)
        plant = self._machine_constraints.build(calendar, machines)
        unit, rates = self._measures.unit, self._machine_constraints.rates()
        resources = self._resources.build(calendar, machines)
        shop = Shop(
            self._name,
            jobs,
            machines,
            calendar,
            unit=unit,
            plant=plant,
            rates=rates,
            resources=resources,
            overtime=overtime,
            lateness=self._lateness if calendar else "working",
            stops_after_hours=self._stops_after_hours(calendar),
        )
        shop = with_parts_never_due(without_unmet_hours(shop))
        notes = [
            *lookalike_notes(self._jobs, "job"),
            *lookalike_notes(self._machines, "machine"),
            *self._resources.notes(),
            *self._machine_constraints.notes(
                {step.family for job in jobs for step in job.operations}
            ),
            *self._measures.notes(),
            *self._due_notes(shop),
        ]
        if calendar:
            notes.append(_calendar_note(calendar))
        shop = replace(shop, notes=tuple(notes))
        shop = with_idle_overtime_noted(shop, overtime)
        _check_dates(shop)
        return shop

    def _set_finish(self, job: str, given: object) -> None:
        self._finishes.pop(job, None)  # that of an attempt which failed
        if given is not None:
            with located("its finish_by"):
                self._measures.due(given)
            self._finishes[job] = given

    def _stops_after_hours(self, calendar: Calendar | None) -> tuple[DatedRow, ...]:
        machines, downtime = list(self._machines), self._machine_constraints.downtime
        down = (
            DatedRow(machines[at or 0], None, *span) for at, *span in downtime.after_hours(calendar)
        )
        away = (DatedRow(None, *row) for row in self._resources.absences.after_hours(calendar))
        return (*down, *away)

    def _release_and_due(
        self, measures: Measures, release: object, due: object, work: list[Fraction]
    ) -> tuple[Fraction, Fraction]:
        released = measures.release(release)
        if due is None:
            return released, released + self._due_factor * total(work)
        return released, measures.due(due)

    def _final_jobs(self, calendar: Calendar | None) -> tuple[Job, ...]:
        """Return the jobs with their dates on the final calendar, and their parts looked up."""
        jobs = dict(self._jobs)
        if calendar != self._measures.calendar:
            jobs |= self._redated_jobs(calendar)
        if calendar:
            dates = {name: due for name, (_, due) in self._dates.items() if isinstance(due, date)}
            jobs |= due_after_hours_among(jobs, dates, calendar)
        jobs |= self._finished_among(jobs, calendar)
        for name in filter(jobs.__contains__, self._finishes):
            with located(f"job {shown(name)}"):
                jobs[name] = with_finish(
                    jobs[name], self._finishes[name], self._measures_on(calendar)
                )
        return tuple((jobs | self._assemblies_among(jobs)).values())

    def _finished_among(self, jobs: dict[str, Job], calendar: Calendar | None) -> dict[str, Job]:
        """Return the jobs whose steps name workers, tools or starts, with those put in."""
        measures = self._measures_on(calendar)
        routes = {name: list(jobs[name].operations) for name, _ in self._unfinished}
        for (name, position), draft in self._unfinished.items():
            with located(f"job {shown(name)}: operation {position + 1}"):
                step = self._resources.staffed(routes[name][position], draft, self._machines)
                routes[name][position] = with_starts(step, draft, measures)
        return {name: replace(jobs[name], operations=tuple(routes[name])) for name in routes}

    def _measures_on(self, calendar: Calendar | None) -> Measures:
        measures = copy(self._measures)
        measures.calendar = calendar
        return measures

    def _redated_jobs(self, calendar: Calendar | None) -> dict[str, Job]:
        """Return the jobs that were given dates, with those converted by another calendar."""
        measures, jobs = self._measures_on(calendar), {}
        for name, (given_release, given_due) in self._dates.items():
            job, work = self._jobs[name], []
            if given_due is None:
                work = [min(time for _, time in step.modes) + step.wait for step in job.operations]
            release, due = self._release_and_due(measures, given_release, given_due, work)
            jobs[name] = replace(job, release=release, due=due)
        return jobs

    def _assemblies_among(self, jobs: dict[str, Job]) -> dict[str, Job]:
        """Return the jobs that wait for parts, with indices in place of the parts' names."""
        indices = {name: index for index, name in enumerate(jobs)}
        routes = {name: list(jobs[name].operations) for name in {key[0] for key in self._parts}}
        for (name, position), parts in self._parts.items():
            if unknown := [part for part in parts if part not in indices]:
                raise InputError(
                    f"job {shown(name)}: operation {position + 1}: it waits for "
                    f"{quoted(unknown[0])}, but there is no such job"
                )
            after = tuple(indices[part] for part in parts)
            routes[name][position] = replace(routes[name][position], after=after)
        return {name: replace(jobs[name], operations=tuple(routes[name])) for name in routes}

    def _enter(
        self,
        name: str,
        drafts: list[Draft],
        release: object,
        due: object,
        weight: object,
        details: DetailPairs = (),
    ) -> None:
        work: list[Fraction] = []
        if due is None:
            for draft in drafts:
                work += min(draft.modes.values()), draft.wait
        released, due_time = self._release_and_due(self._measures, release, due, work)
        weighs = self._measures.weight(weight)
        steps = tuple(map(self._operation, drafts))
        self._parts |= {(name, at): draft.after for at, draft in enumerate(drafts) if draft.after}
        for position, draft in enumerate(drafts):
            if draft.needs_resources or draft.earliest_start or draft.fixed_start is not None:
                self._unfinished[name, position] = draft
        if isinstance(release, date) or isinstance(due, date):
            self._dates[name] = release, due
        self._jobs[name] = Job(name, steps, released, due_time, weighs, due is None, details)
        self._num_operations += len(steps)
        self._num_modes += sum(len(draft.modes) for draft in drafts)

    def _known(self, machine: Name | None) -> int | None:
        if machine is None:
            return None
        if (name := checked_name(machine, "machine")) not in self._machines:
            raise InputError(f"the shop has no machine {quoted(name)}")
        return self._machines[name]

    def _route(self, operations: Iterable[object]) -> list[Draft]:
        route: list[Draft] = []
        num_modes = self._num_modes
        for step in operations:
            has_modes = isinstance(step, Step) and step.modes is not None
            given = [] if has_modes else durations_of(step)
            num_modes += len(given)
            check_size(self._num_operations + len(route) + 1, num_modes)
            if len(given) == 1 and not isinstance(step, Step):
                route.append(Draft(read_durations(self._measures, given)))
            else:
                with located(f"operation {len(route) + 1}"):
                    route.append(self._draft(step, given))
        if not route:
            raise InputError("it has no operations")
        return route

    def _draft(self, step: object, given: list[tuple[object, object]]) -> Draft:
        if isinstance(step, Step) and step.modes is not None:
            draft = draft_of_modes(self._measures, step)
        else:
            draft = Draft(read_durations(self._measures, given))
        if not isinstance(step, Step):
            return draft
        family = self._machine_constraints.family(step.family)
        return with_details(self._measures, draft._replace(family=family), step)

    def _operation(self, draft: Draft) -> Operation:
        modes, family, wait, _, step, details, has_begun, progress = draft[:8]
        first, *others = [(self._machine_index(name), length) for name, length in modes.items()]
        return Operation(
            *first, tuple(others), family, wait, (), step, details, has_begun, progress
        )

    def _machine_index(self, name: str) -> int:
        if name not in self._machines and len(self._machines) == MAX_MACHINES:
            raise InputError(f"there are more than {MAX_MACHINES:,} machines, which is the limit")
        return self._machines.setdefault(name, len(self._machines))

    def _due_notes(self, shop: Shop) -> list[str]:
        never = [job for job, is_so in zip(shop.jobs, are_never_due(shop), strict=True) if is_so]
        parts = dict.fromkeys(job.name for job in never if job.is_due_derived)
        derived = [job.name for job in shop.jobs if job.is_due_derived and job.name not in parts]
        notes = []
        if derived:
            # Not `shop.is_flexible`, which would scale a shop that is about to be copied.
            is_flexible = self._num_modes > self._num_operations
            work = "total work on the fastest machines" if is_flexible else "total work"
            note = (
                f"Derived the due date of {len(derived)} of {shop.num_jobs} jobs as "
                f"release + {plain(self._due_factor)} x {work} (--due-factor)"
            )
            if len(derived) < shop.num_jobs:
                names = quoted_names(derived, counted=False)
                note += f": {names}. If one can wait, enter a late date for it"
            notes.append(f"{note}.")
        if parts:
            names = quoted_names(parts, counted=False)
            notes.append(f"A part without a due date is never late by itself: {names}.")
        if dated := [job.name for job in never if not job.is_due_derived]:
            names = quoted_names(dated, counted=False)
            notes.append(f"A job that is due in the year 9999 is never late: {names}.")
        return notes


def add_drafted_job(
    builder: ShopBuilder,
    name: str,
    drafts: list[Draft],
    given: Mapping[str, object],
    details: DetailPairs,
) -> None:
    """Add a job whose operations a reader has checked.

    `given` may have its "release", "due", "finish-by" and "weight".
    """
    with located(f"job {shown(name)}"):
        for family in {draft.family: None for draft in drafts}:
            builder._machine_constraints.family(family)
        release = given.get("release", 0)
        due = given.get("due")
        weight = given.get("weight", 1)
        name = checked_name(name, "job")
        builder._set_finish(name, given.get("finish-by"))
        builder._enter(name, drafts, release, due, weight, details)


def final_measures(builder: ShopBuilder) -> Measures:
    """Return what converts dates as `build` will, with the hours, holidays and overtime so far."""
    builder._measures.check_calendar()
    overtime = opening_spans(builder._overtime)
    calendar = builder._machine_constraints.calendar(len(builder._machines), overtime)
    return builder._measures_on(calendar)


def checked_lateness(given: object) -> Lateness:
    """Return the time in which tardiness is to be counted."""
    word = "working" if given is None else str(given).strip().lower()
    if word not in get_args(Lateness):
        raise InputError(
            Message(Option("lateness"), f" is working or calendar, not {quoted(given)}")
        )
    return cast(Lateness, word)


def _check_dates(shop: Shop) -> None:
    """Find out now, not after the search, that a number is too large or has no date."""
    ticks, horizon = shop.ticks, horizon_of(shop)
    rates_of(shop)
    if shop.calendar is None:
        return
    reach = ticks.release + np.add.reduceat(ticks.duration, ticks.first[:-1])
    with located(f"job {shown(shop.jobs[reach.argmax()].name)}: its release and work"):
        shop.calendar.moment(horizon * ticks.tick, end=True)
    for job in (shop.jobs[ticks.due.argmin()], shop.jobs[ticks.due.argmax()]):
        with located(f"job {shown(job.name)}: its due date"):
            shop.calendar.moment(job.due, end=True)


def _calendar_note(calendar: Calendar) -> str:
    hours = calendar.week.seconds / 3600
    begin = f"{calendar.start:%a %Y-%m-%d at %H:%M}"
    return RoutineNote(f"Work begins on {begin}, for {hours:g} hours a week.")


def check_size(num_operations: int, num_modes: int = 0) -> None:
    """Refuse a shop as soon as it is known to have too many operations, or choices for them."""
    if num_operations > MAX_OPERATIONS:
        raise InputError(f"there are more than {MAX_OPERATIONS:,} operations, which is the limit")
    if num_modes > MAX_MODES:
        raise InputError(
            f"there are more than {MAX_MODES:,} pairs of operation and machine, which is the limit"
        )
