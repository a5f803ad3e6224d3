"""Collects and checks when machines and workers do not work."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Generic, TypeVar

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_DOWNTIME, MAX_YEARS
from jssp_instances.model.overtime import Span
from jssp_instances.times.calendar import Calendar, exact_seconds
from jssp_instances.times.dates import parse_time
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import plain
from jssp_instances.times.shifts import WorkingWeek, parse_working_hours

Owner = TypeVar("Owner")

NEVER_WORKS = "leave it out of the shop, and give its work to another"


class DowntimeRows(Generic[Owner]):
    """The rows of one `kind` of owner. Dates wait for `on`, as holidays change their times."""

    def __init__(self, measures: Measures, kind: str) -> None:
        self._measures, self._kind = measures, kind
        self._timed: list[tuple[Owner, Fraction, Fraction]] = []
        self._dated: list[tuple[Owner, datetime, datetime]] = []

    def add(self, owner: Owner, begin: object, end: object) -> None:
        """Add a stretch of time. A date without a time covers its whole day."""
        if len(self._timed) + len(self._dated) == MAX_DOWNTIME:
            raise InputError(f"there are more than {MAX_DOWNTIME:,} rows of downtime, the limit")
        if begin is None or end is None:
            raise InputError(
                f"it needs a start and an end; if a {self._kind} never works, {NEVER_WORKS}"
            )
        first, last = parse_time(begin), parse_time(end)
        if isinstance(first, date) and isinstance(last, date):
            self._add_dated(owner, first, last)
        elif isinstance(first, date) or isinstance(last, date):
            raise InputError("its start and end must both be dates, or both be numbers")
        else:
            times = self._measures.due(first), self._measures.due(last)
            _check_order(times[0] <= times[1], plain(times[0]), plain(times[1]), "downtime")
            self._timed.append((owner, *times))

    def owners(self) -> list[Owner]:
        """List those that the rows name."""
        return list(dict.fromkeys(row[0] for row in (*self._timed, *self._dated)))

    def holidays(self) -> tuple[tuple[datetime, datetime], ...]:
        """Return the dated rows that have no owner."""
        return tuple(sorted({row[1:] for row in self._dated if row[0] is None}))

    def on(self, calendar: Calendar | None) -> Iterator[tuple[Owner, Fraction, Fraction]]:
        """Yield the other rows on the clock of `calendar`, as far as they take any of its time."""
        rows = list(self._timed)
        for owner, first, last in self._dated:
            if calendar and owner is not None:
                rows.append((owner, calendar.time(first), calendar.time(last)))
        for owner, begin, end in rows:
            if max(begin, Fraction(0)) < end:
                yield owner, max(begin, Fraction(0)), end

    def after_hours(self, calendar: Calendar | None) -> list[tuple[Owner, datetime, datetime]]:
        """List the dated rows of single owners in which the clock of `calendar` stands still."""
        rows = (row for row in self._dated if row[0] is not None)
        return [row for row in rows if calendar and is_partly_closed(calendar, row[1:])]

    def _add_dated(self, owner: Owner, first: date, last: date) -> None:
        calendar = self._measures.calendar_for(f"{first} is a calendar date, which needs")
        if is_too_far(calendar, last):
            raise InputError(
                f"it ends more than {MAX_YEARS} years after the start; if a {self._kind} never "
                f"works again, {NEVER_WORKS}"
            )
        self._dated.append((owner, *span_between(first, last, "downtime")))


def span_between(first: date, last: date, what: str) -> Span:
    """Return the moments between two dates. One without a time covers its whole day."""
    begin, end = _moment(first), _moment(last)
    if isinstance(last, datetime):
        _check_order(begin <= end, first, last, what)
    else:
        end += timedelta(days=1)
        _check_order(begin < end, first, last, what)
    return begin, end


def is_too_far(calendar: Calendar, day: date) -> bool:
    """Tell whether a date lies beyond the years for which clocks are laid out."""
    return day.year > min(calendar.start.year + MAX_YEARS, date.max.year - 1)


def is_partly_closed(calendar: Calendar, span: Span) -> bool:
    """Tell whether the shop's clock stands still for some of a stretch after its start."""
    begin, end = max(span[0], calendar.start), span[1]
    worked = (calendar.time(end) - calendar.time(begin)) * calendar.unit_seconds
    return begin < end and worked < exact_seconds(end - begin)


def own_week(measures: Measures, hours: str) -> WorkingWeek:
    """Read the working hours of one machine or worker."""
    if str(hours).strip().lower() in ("", "0", "none", "never", "off", "closed"):
        raise InputError(f"it has no working hours, so it never works; {NEVER_WORKS}")
    measures.calendar_for("working hours of its own need")
    return parse_working_hours(str(hours))


def _moment(day: date) -> datetime:
    return datetime.combine(day, day.time() if isinstance(day, datetime) else time())


def _check_order(is_in_order: bool, begin: object, end: object, what: str) -> None:
    if not is_in_order:
        raise InputError(f"the {what} ends at {end}, before it starts at {begin}")
