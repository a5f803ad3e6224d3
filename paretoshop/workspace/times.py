"""Times as the page's forms hold them: dates if the shop has those, and lengths in minutes."""

from contextlib import suppress
from datetime import datetime, timedelta
from fractions import Fraction

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.cells.notation import Notation
from jssp_instances.model.jobs import Job, finish_date
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.time_conversion import read_time
from jssp_instances.schedules.schedule import Schedule
from jssp_instances.times.calendar import unit_seconds, usual_week_of
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import lossless

Moment = datetime | Fraction


def length_unit(shop: Shop) -> str | None:
    """Return the unit in which forms hold a length of time."""
    return "minutes" if shop.unit == "hours" else shop.unit


def length_field(length: Fraction, shop: Shop) -> str:
    """Write a length of time."""
    factor = unit_seconds("hours", None) // 60 if shop.unit == "hours" else 1
    return str(lossless(length * factor))


def read_length(text: str, shop: Shop) -> Fraction:
    """Read a length of time, which may also be written like 1:30 or 2 h."""
    if not text:
        raise InputError("enter how long it takes")
    week = str(usual_week_of(shop.calendar)) if shop.calendar else None
    amount, unit = Notation([text]).time(text, dates=False)
    return Measures(None, shop.unit, week).duration(amount, unit or length_unit(shop))


def time_field(time: Fraction, shop: Shop, *, end: bool) -> str:
    """Write a time on the shop's clock."""
    return moment_field(shop.calendar.moment(time, end=end) if shop.calendar else time)


def moment_field(moment: Moment) -> str:
    """Write a date or a number, exactly."""
    if isinstance(moment, Fraction):
        return str(lossless(moment))
    return moment.isoformat(timespec="auto" if moment.second or moment.microsecond else "minutes")


def read_moment(text: str, shop: Shop, *, end: bool = False) -> Moment:
    """Read a date in a shop that has those, and otherwise a number. An `end` includes its day."""
    if not text:
        raise InputError("enter a date and a time" if shop.calendar else "enter a time")
    moment = read_time(shop, text, end=end)
    if shop.calendar and not isinstance(moment, datetime):
        raise InputError(f"{quoted(text)} is no date")
    return moment


def finish_field(job: Job, shop: Shop) -> str:
    """Write the `finish_by` that a job has. A date is rounded up, as it may fall between two."""
    assert job.finish_by is not None
    return moment_field(
        next_minute(finish_date(job, shop.calendar)) if shop.calendar else job.finish_by
    )


def next_minute(moment: datetime) -> datetime:
    """Round a date up to a whole minute."""
    return moment + (datetime.min - moment) % timedelta(minutes=1)


def beginning_of(shop: Shop) -> Fraction:
    """Return the time from which a plan was made."""
    return shop.replanning.at if shop.replanning else Fraction(0)


def now_of(stated: str | None, shop: Shop) -> Moment:
    """Return the `stated` time, or else the computer's; but none before the plan's beginning."""
    beginning, calendar, now = beginning_of(shop), shop.calendar, None
    with suppress(InputError):  # it may have been stated for a plan with dates, or without
        now = read_moment(stated or "", shop)
    if calendar is None:
        return max(now, beginning) if isinstance(now, Fraction) else beginning
    now = now if isinstance(now, datetime) else datetime.now()
    now = max(now.replace(second=0, microsecond=0), calendar.start)
    return now if calendar.time(now) >= beginning else calendar.moment(beginning, end=False)


def first_now(plan: Schedule) -> str | None:
    """Return where to set the clock for a plan that the computer's would show as all over."""
    shop = plan.shop
    if shop.calendar and shop.calendar.time(datetime.now()) > plan.exact("makespan"):
        return time_field(beginning_of(shop), shop, end=False)
    return None
