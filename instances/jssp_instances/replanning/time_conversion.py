"""Puts the shop as it is now on a clock that begins where the plan's does."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from jssp_instances.errors import InputError, quoted
from jssp_instances.messages import Message, Option
from jssp_instances.model.due_dates import due_moment_of
from jssp_instances.model.jobs import Job, Operation, finish_date
from jssp_instances.model.machines import Downtime
from jssp_instances.model.resources import Absence
from jssp_instances.model.shop import Shop
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.dates import parse_time
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import Number

#: A number on the plan's clock or, in a dated shop, a date.
When = Number | date | timedelta | str


def converted_time(
    at: Fraction, source: Calendar | None, target: Calendar | None, *, end: bool = False
) -> Fraction:
    """Bring a time from one calendar to another, by its date."""
    if source is None or target is None or source == target:
        return at
    return target.time(source.moment(at, end=end))


def due_on(job: Job, source: Calendar | None, target: Calendar | None) -> Fraction:
    """Bring a job's due date from one calendar to another."""
    if source is None or target is None or source == target:
        return job.due
    return target.time(due_moment_of(job, source))


def read_time(shop: Shop, given: When, *, end: bool = False) -> Fraction | datetime:
    """Return a number, or a date with a time. As an `end`, a day is included whole."""
    value = parse_time(given)
    if isinstance(value, date) and shop.calendar is None:
        raise InputError(f"{quoted(given)} is a date, but the plan has none; give a number")
    if isinstance(value, timedelta) and shop.calendar:
        raise InputError(f'{quoted(given)} has no day; write it like "2027-03-03 14:30"')
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        midnight = datetime.combine(value, time.min)
        return midnight + timedelta(days=1) if end and value < date.max else midnight
    return Measures(None, shop.unit, None).due(value)


def on_clock(when: Fraction | datetime, old: Shop, shop: Shop, *, end: bool = False) -> Fraction:
    """Bring what `read_time` returned for the `old` shop to the clock of `shop`."""
    if isinstance(when, Fraction):
        return converted_time(when, old.calendar, shop.calendar, end=end)
    assert shop.calendar
    return shop.calendar.time(when)


def from_plans_origin(old: Shop, new: Shop, at: Fraction) -> Shop:
    """Count the new shop's times from the old one's start, with the holidays since, until `at`."""
    _check_alike(old, new)
    if old.calendar is None or new.calendar is None:
        return replace(new, unit=new.unit or old.unit)
    own, now = new.calendar, old.calendar.moment(at, end=False)
    past = [
        (begin, end)
        for begin, end in old.calendar.holidays
        if end <= now and not any(begin < b and a < end for a, b in own.holidays)
    ]
    calendar = replace(own, start=old.calendar.start, holidays=(*sorted([*own.holidays, *past]),))
    releases = {job.name: converted_time(job.release, old.calendar, calendar) for job in old.jobs}
    moved = on_calendar(new, calendar)
    # A release of 0 stands for any time up to the new shop's start.
    jobs = (
        job
        if given.release
        else replace(job, release=min(job.release, releases.get(job.name, job.release)))
        for given, job in zip(new.jobs, moved.jobs, strict=True)
    )
    return new if calendar == own else replace(moved, jobs=tuple(jobs))


def on_calendar(shop: Shop, calendar: Calendar) -> Shop:
    """Bring a shop that is not replanned to another calendar. Everything keeps its date."""
    own = shop.calendar
    if own is None or calendar == own:
        return shop

    def shifted(at: Fraction, *, end: bool = False) -> Fraction:
        return max(converted_time(at, own, calendar, end=end), Fraction(0))

    def pinned(step: Operation) -> Operation:
        if step.earliest_start:
            step = replace(step, earliest_start=shifted(step.earliest_start))
        fixed = step.fixed_start
        return step if fixed is None else replace(step, fixed_start=shifted(fixed))

    def moved(job: Job) -> Job:
        steps, due = tuple(map(pinned, job.operations)), due_on(job, own, calendar)
        release = (
            shifted(job.release) if job.release else max(calendar.time(own.start), Fraction(0))
        )
        job = replace(job, operations=steps, release=release, due=due)
        if job.finish_by is None:
            return job
        return replace(job, finish_by=calendar.time(finish_date(job, own)))

    rows = (Downtime(at, shifted(a), shifted(b, end=True)) for at, a, b in shop.plant.downtime)
    plant = replace(shop.plant, downtime=tuple(row for row in rows if row.begin < row.end))
    away = (Absence(who, shifted(a), shifted(b, end=True)) for who, a, b in shop.resources.absences)
    resources = replace(shop.resources, absences=tuple(row for row in away if row.begin < row.end))
    jobs = tuple(map(moved, shop.jobs))
    return replace(shop, calendar=calendar, jobs=jobs, plant=plant, resources=resources)


def converted_span(
    span: Sequence[Fraction], source: Calendar | None, target: Calendar | None
) -> tuple[Fraction, Fraction]:
    """Bring a begin and an end from one calendar to another. They take in no more than they did."""
    return converted_time(span[0], source, target), converted_time(
        span[1], source, target, end=True
    )


def _check_alike(old: Shop, new: Shop) -> None:
    if old.calendar and not new.calendar:
        raise InputError("the plan has dates, so the shop needs a start, a unit and working hours")
    if new.calendar and not old.calendar:
        raise InputError("the shop has dates, but the plan has none")
    if old.unit and new.unit and old.unit != new.unit:
        raise InputError(
            Message(
                f"the plan counts in {old.unit}, but the shop in {new.unit}; if its bare numbers "
                f"are in {old.unit}, give ",
                Option("shop", f'read(..., unit="{old.unit}")', old.unit, flag="--unit"),
            )
        )
