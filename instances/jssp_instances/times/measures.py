"""Turns the numbers, time spans and dates that users give into a shop's exact numbers."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction

from jssp_instances.errors import InputError, located, shown
from jssp_instances.messages import Message, Option
from jssp_instances.times.calendar import Calendar, exact_seconds, parse_unit, unit_seconds
from jssp_instances.times.dates import parse_date
from jssp_instances.times.numbers import (
    CLOCK_PARTS,
    DECIMALS,
    as_written,
    lossless,
    plain,
    without_noise,
)
from jssp_instances.times.shifts import DAY, parse_working_hours

_START = Message(Option("start"), ' (when work can begin, as "YYYY-MM-DD HH:MM")')
_UNIT = Message(Option("unit"), " (such as hours)")
_WORKING_HOURS = Message(Option("working_hours"), ' (such as "Mon-Fri 08:00-16:00" or 24/7)')


class Measures:
    """The unit and calendar of one shop, and a record of what had to be adjusted."""

    def __init__(
        self, start: date | str | None, unit: str | None, working_hours: str | None
    ) -> None:
        with located(Option("start")):
            self._start = None if start is None else _as_datetime(start)
        with located(Option("unit")):
            self.unit = None if unit is None else parse_unit(unit)
        with located(Option("working_hours")):
            self._week = None if working_hours is None else parse_working_hours(working_hours)
        self.calendar = None
        if self._start and self.unit and self._week:
            self.calendar = Calendar(self._start, self.unit, self._week)
        self._rounded: dict[Decimal, Fraction] = {}
        self._released_early = False

    def number(self, value: object) -> Fraction:
        """Return `value` exactly, rounding away a long tail of decimals."""
        number = as_written(value)
        if isinstance(number, Fraction):
            return number
        rounded = without_noise(number)
        if rounded.as_integer_ratio() != number.as_integer_ratio():
            self._rounded[number] = rounded
        return rounded

    def duration(self, value: object, unit: str | None = None) -> Fraction:
        """Return a duration. `unit` is that of a bare number, if it is not the shop's."""
        return _not_negative(self._span(value, unit), "duration")

    def release(self, value: object, unit: str | None = None) -> Fraction:
        """Return a release time. A date without a time means the beginning of that day."""
        if not isinstance(value, date):
            return _not_negative(self._span(value, unit), "release time")
        release = self._dating(value).time(_as_datetime(value))
        self._released_early |= release < 0
        return max(release, Fraction(0))

    def due(self, value: object, unit: str | None = None) -> Fraction:
        """Return a due time. A date without a time means the end of that working day."""
        if isinstance(value, datetime):
            return self._dating(value).time(value)
        if isinstance(value, date):
            return self._dating(value).end_of_day(value)
        return self._span(value, unit)

    def weight(self, value: object) -> Fraction:
        """Return a weight."""
        return _not_negative(self.number(value), "weight")

    def wait(self, value: object, unit: str | None = None) -> Fraction:
        """Return an elapsed time, in which a day has 24 hours."""
        own = DAY if self.unit == "days" else None
        if isinstance(value, timedelta):
            wait = exact_seconds(value) / (own or self._unit_seconds(value))
        elif unit in (None, self.unit):
            wait = self.number(value)
        else:
            given = DAY if unit == "days" else unit_seconds(str(unit), None)
            wait = self.number(value) * given / (own or self._unit_seconds(value))
        return _not_negative(wait, "wait")

    def calendar_for(self, need: str) -> Calendar:
        """Return the calendar, or complete the sentence `need` with the options that it lacks."""
        if self.calendar is None:
            raise InputError(Message(f"{need} ", self._missing_options()))
        return self.calendar

    def check_calendar(self) -> None:
        """Refuse a calendar that was asked for but only partly described."""
        if self.calendar is None and (self._start or self._week):
            raise InputError(Message("a schedule with dates also needs ", self._missing_options()))

    def notes(self) -> list[str]:
        """Describe the adjustments made so far."""
        notes = []
        if self._rounded:
            before, after = next(iter(self._rounded.items()))
            notes.append(
                f"Rounded long decimals to a resolution of {10**-DECIMALS:.{DECIMALS}f}, or to the "
                f"multiple of 1/{CLOCK_PARTS} that they stand for: {before} is {lossless(after)}."
            )
        if self._released_early:
            notes.append("Jobs that were released before the start can begin at the start.")
        return notes

    def _span(self, value: object, unit: str | None) -> Fraction:
        if isinstance(value, timedelta):
            return exact_seconds(value) / self._unit_seconds(value)
        number = self.number(value)
        if unit is None or unit == self.unit:
            return number
        return number * unit_seconds(unit, self._week) / self._unit_seconds(value)

    def _unit_seconds(self, value: object) -> int:
        if self.unit is None:
            cause = f"{shown(value)} is a length of time, but the unit of the other numbers"
            raise InputError(Message(cause, " is unknown; give ", _UNIT))
        return unit_seconds(self.unit, self._week)

    def _dating(self, value: date) -> Calendar:
        return self.calendar or self.calendar_for(f"{value} is a calendar date, which needs")

    def _missing_options(self) -> Message:
        given = {_START: self._start, _UNIT: self.unit, _WORKING_HOURS: self._week}
        return Message.joined(" and ", [option for option, value in given.items() if not value])


def _as_datetime(value: date | str) -> datetime:
    moment = value if isinstance(value, date) else parse_date(str(value))
    clock = moment.time() if isinstance(moment, datetime) else time()
    return datetime.combine(moment, clock)


def _not_negative(value: Fraction, what: str) -> Fraction:
    if value.numerator < 0:
        raise InputError(f"the {what} {plain(value)} is negative")
    return value
