"""The shops of a promise: one seeks a date for a job, one lets no other slip, one keeps the date.

A job *slips* if it is complete after its due date and, if the earlier plan has it, after that too.
"""

from dataclasses import replace
from datetime import datetime, timedelta
from difflib import get_close_matches
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.errors import InputError, quoted, quoted_names
from jssp_instances.model.due_dates import are_never_due
from jssp_instances.model.jobs import Job, due_after_hours, finish_after_hours
from jssp_instances.model.shop import Shop, promised_job
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.schedule import Schedule, timeline_of


class End(NamedTuple):
    """A time on the shop's clock, with its date if that lies after hours."""

    time: Fraction
    moment: datetime | None

    def rank(self) -> tuple[Fraction, datetime]:
        """Return a key that sorts ends in time."""
        return self.time, self.moment or datetime.min


def seeking_date_for(shop: Shop, name: str) -> Shop:
    """Return a replanned shop in which the job of this name is the promised one."""
    assert shop.replanning
    names = [job.name for job in shop.jobs]
    if name in names:
        return replace(shop, replanning=replace(shop.replanning, promised=name))
    new = [each for each, end in zip(names, shop.replanning.job_ends, strict=True) if end is None]
    if close := get_close_matches(name, names, n=1, cutoff=0.8):
        hint = f"did you mean {quoted(close[0])}?"
    elif new:
        hint = f"new since the plan: {quoted_names(new)}"
    else:
        hint = "a new order must be in the shop that is given"
    raise InputError(f"{shop.name} has no job {quoted(name)}; {hint}")


def slip_limits(shop: Shop) -> dict[int, End]:
    """Return the latest end at which each job does not slip, but for the promised one."""
    assert shop.replanning
    planned = zip(shop.replanning.job_ends, shop.replanning.end_moments, strict=True)
    limits = {}
    for index, (job, (end, moment)) in enumerate(zip(shop.jobs, planned, strict=True)):
        due = End(job.due, due_after_hours(job, shop.calendar))
        limits[index] = due if end is None else max(due, _end(shop, end, moment), key=End.rank)
    are_exempt, promised = are_never_due(shop), promised_job(shop)
    return {job: end for job, end in limits.items() if job != promised and not are_exempt[job]}


def job_ends(schedule: Schedule) -> list[End]:
    """Return when each job of a schedule is complete."""
    moments = Moments(timeline_of(schedule)).finishes_after_hours()
    return [End(end, moments.get(job)) for job, end in enumerate(schedule.completions)]


def without_slips(shop: Shop) -> Shop:
    """Return the shop with each of the `slip_limits` as a pin."""
    jobs = list(shop.jobs)
    for job, limit in slip_limits(shop).items():
        jobs[job] = _finishing_by(shop, jobs[job], limit)
    return replace(shop, jobs=tuple(jobs))


def keeping_date_of(schedule: Schedule) -> Shop:
    """Return the shop in which the promised job must be complete when a schedule has it.

    If the job had no due date, that is its due date too.
    """
    shop, promised = schedule.shop, promised_job(schedule.shop)
    assert shop.replanning and promised is not None
    jobs, end = list(shop.jobs), _end(shop, *job_ends(schedule)[promised])
    job = _finishing_by(shop, jobs[promised], end)
    if job.is_due_derived:
        job = replace(job, due=end.time, due_moment=end.moment, is_due_derived=False)
    jobs[promised] = job
    return replace(shop, jobs=tuple(jobs), replanning=replace(shop.replanning, promised=None))


def _end(shop: Shop, time: Fraction, moment: datetime | None) -> End:
    """Return a schedule's end as a limit that it keeps, though its date is rounded to seconds."""
    if not (moment and (calendar := shop.calendar)):
        return End(time, None)
    if (shop.ticks.tick * calendar.unit_seconds).denominator != 1:
        moment += timedelta(seconds=1)
    time = calendar.time(moment)  # overtime may have been added then
    return End(time, None if calendar.moment(time, end=True) == moment else moment)


def _finishing_by(shop: Shop, job: Job, limit: End) -> Job:
    if job.finish_by is not None:
        own = End(job.finish_by, finish_after_hours(job, shop.calendar))
        limit = min(limit, own, key=End.rank)
    return replace(job, finish_by=max(limit.time, Fraction(0)), finish_moment=limit.moment)
