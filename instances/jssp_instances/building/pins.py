"""Puts pins on the shop's final calendar, which holidays and overtime may yet have changed."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from jssp_instances.building.steps import Draft
from jssp_instances.errors import InputError, located
from jssp_instances.model.jobs import Job, Operation
from jssp_instances.model.wording import date_text
from jssp_instances.times.calendar import Calendar, closing_time, usual_week_of
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import plain
from jssp_instances.times.shifts import DAY


def with_starts(step: Operation, draft: Draft, measures: Measures) -> Operation:
    """Return an operation with the earliest and the fixed start of its draft."""
    step = replace(step, earliest_start=measures.release(draft.earliest_start))
    if draft.fixed_start is None or draft.has_begun or draft.progress == "begun":
        return step
    with located("its fixed start"):
        return replace(step, fixed_start=checked_fixed_start(draft.fixed_start, measures))


def with_finish(job: Job, given: object, measures: Measures) -> Job:
    """Return a job that must be complete by a time. A bare date is the end of that day's work."""
    with located("its finish_by"):
        finish, calendar = measures.due(given), measures.calendar
        if not (calendar and isinstance(given, date)):
            return replace(job, finish_by=finish)
        moment = given if isinstance(given, datetime) else closing_time(calendar, given)
        moment = moment.replace(tzinfo=None)
        is_told = moment == calendar.moment(finish, end=True)
        return replace(job, finish_by=finish, finish_moment=None if is_told else moment)


def checked_fixed_start(given: Fraction | date, measures: Measures) -> Fraction:
    """Return the time of a fixed start. A bare date is the beginning of that day's work."""
    if not isinstance(given, date):
        if given < 0:
            raise InputError(f"{plain(given)} is negative")
        return given
    calendar = measures.calendar_for(f"{given} is a calendar date, which needs")
    if isinstance(given, datetime):
        moment = given.replace(tzinfo=None)
    else:
        moment = _opening(calendar, given)
    if moment < calendar.start:
        raise InputError(f"{date_text(moment)} is before the start, {date_text(calendar.start)}")
    start = calendar.time(moment)
    if calendar.moment(start, end=False) != moment:
        raise InputError(f"no machine works at {date_text(moment)}; give another time, or overtime")
    return start


def _opening(calendar: Calendar, day: date) -> datetime:
    """Return when the usual work of a day begins, or else any."""
    midnight, week = datetime.combine(day, time()), usual_week_of(calendar)
    shifts = [begin % DAY for begin, _ in week.shifts if begin // DAY == day.weekday()]
    soonest = midnight + timedelta(seconds=min(shifts, default=0))
    soonest = max(soonest, calendar.start) if day == calendar.start.date() else soonest
    opening = calendar.moment(calendar.time(soonest), end=False)
    return opening if opening.date() == day else soonest
