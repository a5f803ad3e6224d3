"""Times and lengths of time in a planner's words. `assets/times.js` writes them alike."""

from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction
from math import floor

from jssp_instances.model.shop import Shop, median_duration
from jssp_instances.times.calendar import unit_seconds
from jssp_instances.times.calendar_table import date_of, seconds_of
from jssp_instances.times.numbers import plain
from jssp_instances.times.shifts import DAY
from paretoshop.report.wording import counted

_HALF = Fraction(1, 2)
#: If most operations take fewer seconds than this, whole minutes would hide the plan.
_BRIEF_OPERATION = 300


def clock_seconds(shop: Shop) -> int | None:
    """Return the seconds in the shop's unit, if its times read better as hours and minutes."""
    if shop.unit in (None, "days") or (shop.unit == "hours" and shop.ticks.tick % 1 == 0):
        return None
    return unit_seconds(str(shop.unit), None)


def shown_seconds(shop: Shop) -> int:
    """Return how finely times are shown: to 60 seconds, or to 1 if the operations are brief."""
    usual = median_duration(shop) * (clock_seconds(shop) or 0)
    return 1 if shop.unit == "seconds" or 0 < usual < _BRIEF_OPERATION else 60


def span_text(length: Fraction, shop: Shop) -> str:
    """Write a length of time: "3 hours", "3 h 05 min", "2.5 days" or "7 time units"."""
    unit, step = clock_seconds(shop), shown_seconds(shop)
    if unit is None or length <= 0:
        return counted(plain(length), shop.unit or "time units")
    return _hours_text(floor(length * unit / step + _HALF) * step, step)


def gap_text(first: datetime, second: datetime, shop: Shop) -> str:
    """Write the calendar time between two dates as they are shown: "8 days 2 h 05 min"."""
    step = shown_seconds(shop)
    if step > 1:
        first, second = (each.replace(second=0, microsecond=0) for each in (first, second))
    days, rest = divmod(round(abs(second - first).total_seconds()), DAY)
    parts = [counted(days, "days")] if days else []
    if rest or not days:
        parts.append(_hours_text(rest, step))
    return " ".join(parts)


def time_text(time: Fraction, shop: Shop, *, end: bool) -> str:
    """Write a time as a date, or else as the time since the start."""
    if shop.calendar:
        return moment_text(shop.calendar.moment(time, end=end), shop)
    return span_text(time, shop) if shop.unit else counted(plain(time), "").strip()


def cell_text(time: datetime | Fraction) -> str:
    """Write a date or a time as the CSV files do."""
    if isinstance(time, datetime):
        return date_of(seconds_of(time)).isoformat(" ")
    return str(plain(time))


def day_text(day: datetime, shop: Shop) -> str:
    """Write a day: "Mon 1 Mar", with the year if the plan began in another."""
    is_first_year = shop.calendar and shop.calendar.start.year == day.year
    return f"{day:%a} {day.day} {day:%b}" + ("" if is_first_year else f" {day.year}")


def moment_text(moment: datetime, shop: Shop) -> str:
    """Write a day and a time of day."""
    return f"{day_text(moment, shop)}, {_time_of_day(moment, shop)}"


def stretches_text(stretches: Sequence[tuple[datetime, datetime]], shop: Shop) -> str:
    """Write stretches of time, naming each day once: "Tue 2 Mar, 08:00 to 12:00; 13:00 to ..."."""
    texts, day = [], None
    for stretch in stretches:
        edges = []
        for moment in stretch:
            is_same_day, day = moment.date() == day, moment.date()
            edges.append(_time_of_day(moment, shop) if is_same_day else moment_text(moment, shop))
        texts.append(" to ".join(edges))
    return "; ".join(texts)


def _time_of_day(moment: datetime, shop: Shop) -> str:
    has_seconds = moment.second and shown_seconds(shop) == 1
    return f"{moment:%H:%M:%S}" if has_seconds else f"{moment:%H:%M}"


def _hours_text(whole_seconds: int, step: int) -> str:
    if not whole_seconds:
        return "under a second" if step == 1 else "under a minute"
    hours = whole_seconds // 3600
    minutes = whole_seconds // 60 % 60
    seconds = whole_seconds % 60
    if not (minutes or seconds):
        return counted(hours, "hours")
    parts = []
    if hours or minutes:
        parts.append(f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min")
    if seconds:
        parts.append(f"{seconds} s")
    return " ".join(parts)
