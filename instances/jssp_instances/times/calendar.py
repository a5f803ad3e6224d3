"""The map between dates and the working time in which a shop is scheduled."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from jssp_instances.errors import InputError, quoted
from jssp_instances.messages import Message, Option
from jssp_instances.times.shifts import DAY, WEEK, WorkingWeek

UNITS = {
    "seconds": ("s", "sec", "secs", "second"),
    "minutes": ("m", "min", "mins", "minute"),
    "hours": ("h", "hr", "hrs", "hour"),
    "days": ("d", "day"),
}
UNIT_WORDS = {word: unit for unit, words in UNITS.items() for word in (unit, *words)}

#: All that a shop needs to have dates.
CALENDAR_OPTIONS = Message(Option("start"), ", ", Option("unit"), " and ", Option("working_hours"))
_MONDAY = datetime.min
_MICROSECOND = timedelta(microseconds=1)
_Span = tuple[Fraction, Fraction]


def parse_unit(word: str) -> str:
    """Return the full name of a unit of time."""
    if unit := UNIT_WORDS.get(word.strip().lower()):
        return unit
    raise InputError(f"{quoted(word)} is not a unit; choose from {', '.join(UNITS)}")


def unit_seconds(unit: str, week: WorkingWeek | None) -> int:
    """Return the working seconds in one `unit`. A day is a working day."""
    if unit != "days":
        return {"seconds": 1, "minutes": 60, "hours": 3600}[unit]
    if week is None:
        cause = "the length of a working day is unknown"
        raise InputError(Message(cause, "; give ", Option("working_hours")))
    return week.day_seconds


def exact_seconds(span: timedelta) -> Fraction:
    """Return the length of `span` in seconds."""
    return Fraction(span // _MICROSECOND, 10**6)


class ExtraHours(NamedTuple):
    """The stretches that overtime adds to a calendar, in order. All are in seconds.

    Attributes
    ----------
    begins
        When each begins on the wall clock.
    lengths
        How long each lasts.
    readings
        The time worked as each begins.
    gained
        The overtime before each, and in all.
    """

    begins: list[Fraction]
    lengths: list[Fraction]
    readings: list[Fraction]
    gained: list[Fraction]


@dataclass(frozen=True)
class Calendar:
    """Converts between dates and the whole shop's working time. Take it from `Shop.calendar`.

    Work pauses outside the shifts and then carries on.

    Attributes
    ----------
    start
        The moment of time 0, on the shop's wall clock.
    unit
        What one unit of time is.
    week
        The hours in which any machine works.
    holidays
        Pairs of `datetime`, between which the clock stands still.
    usual_week
        If some machines have hours of their own, those of the others.
    overtime
        Pairs of `datetime`, between which some machine works besides, unless there is a holiday.
    """

    start: datetime
    unit: str
    week: WorkingWeek
    holidays: tuple[tuple[datetime, datetime], ...] = ()
    usual_week: WorkingWeek | None = None
    overtime: tuple[tuple[datetime, datetime], ...] = ()

    @cached_property
    def unit_seconds(self) -> int:
        """The working seconds in one unit. A day is a usual working day."""
        return unit_seconds(self.unit, usual_week_of(self))

    def time(self, moment: datetime) -> Fraction:
        """Convert a date to working time.

        Parameters
        ----------
        moment
            A `datetime`. Its time zone is ignored.

        Returns
        -------
        Fraction
            The working time from the start to then; negative if that is earlier.
        """
        wall_clock = datetime.combine(moment.date(), moment.time())
        return self._time(exact_seconds(wall_clock - _MONDAY))

    def end_of_day(self, day: date) -> Fraction:
        """Find when a day's work ends.

        Parameters
        ----------
        day
            A `date`.

        Returns
        -------
        Fraction
            The working time from the start to the end of that day's last shift.
        """
        return self.time(closing_time(self, day))

    def moment(self, time: Fraction, *, end: bool) -> datetime:
        """Convert a working time to its date.

        Parameters
        ----------
        time
            Working time from the start.
        end
            A time on the edge of a break has two dates. True asks for the one before the break.

        Returns
        -------
        datetime
            The date, to the microsecond.

        Raises
        ------
        InputError
            If it lies beyond the years 1 to 9999.
        """
        end = end and time != 0  # Nothing ends before the shop has first opened.
        worked = self._origin + time * self.unit_seconds
        extra = self._extra_hours
        begun = bisect_left(extra.readings, worked) if end else bisect_right(extra.readings, worked)
        beyond = worked - extra.readings[begun - 1] - extra.lengths[begun - 1] if begun else None
        if beyond is not None and (beyond <= 0 if end else beyond < 0):
            seconds = extra.begins[begun - 1] + extra.lengths[begun - 1] + beyond
        else:
            seconds = self._regular_moment(worked - extra.gained[begun], end=end)
        try:
            return _moment(seconds)
        except OverflowError:
            cause = "the times reach beyond the years 1 to 9999"
            raise InputError(Message(cause, "; check ", Option("unit"))) from None

    def _regular_moment(self, worked: Fraction, *, end: bool) -> Fraction:
        """Return the wall-clock second by which so many are `worked`, without any overtime."""
        stops, lost = self._stops
        holidays_past = bisect_left(stops, worked) if end else bisect_right(stops, worked)
        weeks, left = divmod(worked + lost[holidays_past], self.week.seconds)
        if end and left == 0:
            weeks, left = weeks - 1, Fraction(self.week.seconds)
        for begin, stop in self.week.spans:
            if left < stop - begin or (end and left == stop - begin):
                break
            left -= stop - begin
        return weeks * WEEK + begin + left

    def _time(self, seconds: Fraction) -> Fraction:
        if seconds not in self._times:
            self._times[seconds] = (self._worked(seconds) - self._origin) / self.unit_seconds
        return self._times[seconds]

    @cached_property
    def _times(self) -> dict[Fraction, Fraction]:
        """The working times found so far, by wall-clock second. Many jobs are due on one day."""
        return {}

    @cached_property
    def _origin(self) -> Fraction:
        return self._worked(exact_seconds(self.start - _MONDAY))

    @cached_property
    def _stops(self) -> tuple[list[Fraction], list[Fraction]]:
        """The seconds worked as each holiday begins, and those lost before each and in all."""
        stops, lost, reach = [], [Fraction(0)], Fraction(0)
        for row in sorted(self.holidays):
            begin, end = (max(self._scheduled(exact_seconds(at - _MONDAY)), reach) for at in row)
            stops.append(begin - lost[-1])
            lost.append(lost[-1] + end - begin)
            reach = end
        return stops, lost

    @cached_property
    def _extra_hours(self) -> ExtraHours:
        holidays = [(_seconds(begin), _seconds(end)) for begin, end in self.holidays]
        stretches: list[_Span] = []
        for first, last in sorted(self.overtime):
            begin, end = _seconds(first), _seconds(last)
            mondays = range(begin // WEEK * WEEK, end // WEEK * WEEK + 1, WEEK)
            shifts = [
                (Fraction(at + a), Fraction(at + b)) for at in mondays for a, b in self.week.spans
            ]
            begin = max(begin, stretches[-1][1]) if stretches else begin
            stretches += _outside(begin, end, [*shifts, *holidays])
        begins, lengths = (
            [begin for begin, _ in stretches],
            [end - begin for begin, end in stretches],
        )
        gained = list(accumulate(lengths, initial=Fraction(0)))
        readings = [self._regular_hours(at) + gained[k] for k, at in enumerate(begins)]
        return ExtraHours(begins, lengths, readings, gained)

    def _worked(self, seconds: Fraction) -> Fraction:
        extra = self._extra_hours
        if not (begun := bisect_right(extra.begins, seconds)):
            return self._regular_hours(seconds)
        overtime = min(
            extra.gained[begun - 1] + seconds - extra.begins[begun - 1], extra.gained[begun]
        )
        return self._regular_hours(seconds) + overtime

    def _regular_hours(self, seconds: Fraction) -> Fraction:
        scheduled = self._scheduled(seconds)
        (stops, lost) = self._stops
        past = bisect_right(range(len(stops)), scheduled, key=lambda k: stops[k] + lost[k + 1])
        return min([scheduled - lost[past], *stops[past : past + 1]])

    def _scheduled(self, seconds: Fraction) -> Fraction:
        weeks, into = divmod(seconds, WEEK)
        worked = Fraction(weeks * self.week.seconds)
        for begin, end in self.week.spans:
            if into > begin:
                worked += min(into, Fraction(end)) - begin
        return worked


def _seconds(moment: datetime) -> Fraction:
    return exact_seconds(moment - _MONDAY)


def _moment(seconds: Fraction) -> datetime:
    return _MONDAY + round(seconds * 10**6) * _MICROSECOND


def _outside(begin: Fraction, end: Fraction, others: list[_Span]) -> list[_Span]:
    """Return the parts of a stretch of time that none of the `others` covers."""
    parts = []
    for first, last in [*sorted(others), (end, end)]:
        if begin < min(first, end):
            parts.append((begin, min(first, end)))
        begin = max(begin, last)
    return parts


def usual_week_of(calendar: Calendar) -> WorkingWeek:
    """Return the hours of every machine and worker that has none of its own."""
    return calendar.usual_week or calendar.week


def closing_time(calendar: Calendar, day: date) -> datetime:
    """Return when a day's work ends, overtime included, or the day itself if it has no shift."""
    midnight = datetime.combine(day, time())
    length = calendar.week.closing(day.weekday())
    if day == date.max and length >= DAY:  # no date could tell its end
        return midnight
    closing = midnight + timedelta(seconds=length)
    for begin, end in calendar.overtime:
        if begin.date() <= day <= end.date():
            closing = max(closing, min(end, midnight + timedelta(days=1)))
    return closing


def extra_hours_of(calendar: Calendar) -> list[tuple[datetime, datetime]]:
    """Return the stretches of overtime that lie outside the shifts and the holidays, in order."""
    begins, lengths, *_ = calendar._extra_hours

    return [(_moment(at), _moment(at + length)) for at, length in zip(begins, lengths, strict=True)]


def stops_of(calendar: Calendar) -> list[tuple[Fraction, Fraction]]:
    """Return the working seconds from the start to each holiday, and those that it takes away.

    The calendar must have no overtime.
    """
    stops, lost = calendar._stops
    return [(at - calendar._origin, lost[k + 1] - lost[k]) for k, at in enumerate(stops)]
