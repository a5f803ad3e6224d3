"""Due dates that are more than a time on the shop's clock: those after hours, and none at all."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from functools import cache, partial

from jssp_instances.errors import located, shown
from jssp_instances.model.jobs import Job, due_after_hours
from jssp_instances.model.shop import Shop, horizon_of
from jssp_instances.times.calendar import Calendar, closing_time


def due_moment_of(job: Job, calendar: Calendar) -> datetime:
    """Return the date and time at which a job is due."""
    return due_after_hours(job, calendar) or calendar.moment(job.due, end=True)


def due_after_hours_among(
    jobs: Mapping[str, Job], dates: Mapping[str, date], calendar: Calendar
) -> dict[str, Job]:
    """Return the jobs whose `due` does not tell their date, each with its `due_moment`.

    `dates` has the due dates as given, by job. One without a time is the end of that day's work.
    """
    told = cache(partial(calendar.moment, end=True))  # many jobs are due on one day
    found = {}
    for name, given in dates.items():
        with located(f"job {shown(name)}: its due date"):
            moment = given if isinstance(given, datetime) else closing_time(calendar, given)
            moment = moment.replace(tzinfo=None)
            if moment != told(jobs[name].due):
                found[name] = replace(jobs[name], due_moment=moment)
    return found


def with_parts_never_due(shop: Shop) -> Shop:
    """Put the due date of each undated part beyond any schedule, if other jobs have their own.

    Such a part matters only for its assembly. A derived due date would let it push real orders
    aside.
    """
    parts = _undated_parts(shop)
    if not parts:
        return shop
    # The derived dates go first, since they may be what makes the tick fine.
    shop = _with_due(shop, parts, Fraction(0))
    latest = max(2 * horizon_of(shop) + 1, int(shop.ticks.due.max()))
    return _with_due(shop, parts, latest * shop.ticks.tick)


def are_never_due(shop: Shop) -> list[bool]:
    """Tell for each job whether it has no due date in effect.

    That is so for an undated part that `with_parts_never_due` has put beyond any schedule, and for
    the last year of the calendar, which ERP systems write for "none".
    """
    never = [False] * shop.num_jobs
    if shop.calendar:
        last_year = shop.calendar.time(datetime(date.max.year, 1, 1))
        never = [job.due >= last_year for job in shop.jobs]
    if parts := _undated_parts(shop):
        horizon = horizon_of(shop) * shop.ticks.tick
        for part in parts:
            never[part] |= shop.jobs[part].due > horizon
    return never


def _undated_parts(shop: Shop) -> set[int]:
    if all(job.is_due_derived for job in shop.jobs):
        return set()
    parts = (part for job in shop.jobs for step in job.operations for part in step.after)
    return {part for part in parts if shop.jobs[part].is_due_derived}


def _with_due(shop: Shop, indices: set[int], due: Fraction) -> Shop:
    jobs = (replace(job, due=due) if at in indices else job for at, job in enumerate(shop.jobs))
    return replace(shop, jobs=tuple(jobs))
