"""The times in a schedule's table, in any locale, each with how closely it is known."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.notation import Notation
from jssp_instances.model.shop import Shop
from jssp_instances.times.calendar import Calendar, exact_seconds, unit_seconds
from jssp_instances.times.dates import DATE_ORDERS

# A spreadsheet saves a number in CSV with this many digits, or more.
_SAVED_DIGITS = 10

CellTime = Decimal | Fraction | date | timedelta
#: A row's start and end cells, and what gives its operation's end from a start.
Span = tuple[Cell, Cell | None, Callable[[Fraction], Fraction]]


class WrittenTime(NamedTuple):
    """A working time. The one meant differs from it by nothing, or by less than `slack`."""

    time: Fraction
    slack: Fraction
    in_working_hours: bool = True

    def allows(self, time: Fraction) -> bool:
        """Tell whether `time` could have been written this way."""
        return time == self.time or abs(time - self.time) < self.slack


class TimeCells:
    """Reads one table's cells.

    Where 03/04 or 1,250 can be read two ways, the way that fits the most `spans` is taken.
    """

    def __init__(
        self, shop: Shop, cells: Iterable[Cell], separator: str | None, spans: Sequence[Span]
    ) -> None:
        self._shop = shop
        distinct = set(cells)
        self._readings = self._read(distinct, Notation(distinct, separator))
        self.remarks: list[str] = []
        if unclear := sorted(str(cell) for cell in distinct if not self._is_clear(cell)):
            ways = [Notation((), separator, *way) for way in product(".,", DATE_ORDERS)]
            options = [self._read(distinct, notation) for notation in ways]
            best = min(range(len(ways)), key=lambda way: _misfit(options[way], spans))
            self._readings = options[best]
            example = unclear[-1]
            if self._is_clear(example):
                meant = ways[best].time(example)[0]
                self.remarks = [f"read {quoted(example)} as {meant}, which fits the shop best"]

    def __getitem__(self, cell: Cell) -> WrittenTime:
        reading = self._readings[cell]
        if isinstance(reading, InputError):
            raise reading
        return reading

    def _is_clear(self, cell: Cell) -> bool:
        return isinstance(self._readings.get(cell), WrittenTime)

    def _read(self, cells: set[Cell], notation: Notation) -> dict[Cell, WrittenTime | InputError]:
        readings: dict[Cell, WrittenTime | InputError] = {}
        values = {}
        for cell in cells:
            try:
                values[cell] = self._value(cell, notation)
            except InputError as error:
                readings[cell] = error
        # Saving as CSV drops the seconds from every date and span.
        resolution = 1 if any(map(_has_seconds, values.values())) else 60
        for cell, value in values.items():
            if isinstance(value, timedelta):
                readings[cell] = _from_span(value, self._shop, resolution)
            elif not isinstance(value, date):
                readings[cell] = _from_number(value, self._shop.ticks.tick)
            elif self._shop.calendar:
                readings[cell] = _from_date(value, self._shop.calendar, resolution)
        return readings

    def _value(self, cell: Cell, notation: Notation) -> CellTime:
        value, unit = notation.time(cell)
        is_unitless = isinstance(value, timedelta) and self._shop.unit in (None, "days")
        if is_unitless or unit not in (None, self._shop.unit):
            raise InputError(f"{quoted(cell)} is neither a date nor a number in the shop's unit")
        if isinstance(value, date) and self._shop.calendar is None:
            raise InputError(
                f"{quoted(cell)} is a date; give the --start, --unit and --working-hours "
                "with which the schedule was made"
            )
        return value


def _misfit(
    readings: dict[Cell, WrittenTime | InputError], spans: Sequence[Span]
) -> tuple[int, int, Fraction]:
    """Count the unreadable cells, then the wrong lengths; last, see how far the plan reaches."""
    known = {
        cell: reading for cell, reading in readings.items() if isinstance(reading, WrittenTime)
    }
    wrong = sum(
        abs(known[end].time - end_from(known[start].time)) > known[end].slack + known[start].slack
        for start, end, end_from in spans
        if start in known and end is not None and end in known
    )
    reach = max((abs(reading.time) for reading in known.values()), default=Fraction(0))
    return len(readings) - len(known), wrong, reach


def _from_number(number: Decimal | Fraction, tick: Fraction) -> WrittenTime:
    """Return a number as a working time, with how closely its digits give it.

    Only digits that look cut off, such as 0.33 or 1234.333333, leave room for doubt.
    """
    value = Fraction(number)
    if isinstance(number, Decimal):
        _, digits, exponent = number.as_tuple()
        if int(exponent) < -1 and (value % tick or len(digits) >= _SAVED_DIGITS):
            return WrittenTime(value, max(Fraction(10) ** int(exponent) / 2, abs(value) / 10**14))
    return WrittenTime(value, Fraction(0))


def _has_seconds(value: CellTime) -> bool:
    if isinstance(value, timedelta):
        return bool(value % timedelta(minutes=1))
    return isinstance(value, datetime) and value.second > 0


def _from_span(span: timedelta, shop: Shop, resolution: int) -> WrittenTime:
    seconds = unit_seconds(str(shop.unit), None)
    return WrittenTime(exact_seconds(span) / seconds, Fraction(resolution, seconds))


def _from_date(day: date, calendar: Calendar, resolution: int) -> WrittenTime:
    """Return a date as a working time that is known to `resolution` seconds.

    A date without a time of day means the beginning of that day's work.
    """
    moment = day if isinstance(day, datetime) else datetime.combine(day, time())
    when = calendar.time(moment)
    edges = [calendar.moment(when, end=end) for end in (False, True)]
    if isinstance(day, datetime):
        is_open = any(abs(edge - moment).total_seconds() < resolution for edge in edges)
    else:
        is_open = edges[0].date() == day
    return WrittenTime(when, Fraction(resolution, calendar.unit_seconds), is_open)
