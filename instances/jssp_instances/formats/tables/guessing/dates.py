"""Dates that do not look like dates: day numbers, days without a year, and midnights."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Column
from jssp_instances.formats.tables.reading.terms import MOMENTS, RUN_TIMES
from jssp_instances.formats.tables.reading.written import Exact, Written, WrittenValues
from jssp_instances.messages import Message
from jssp_instances.times.calendar import CALENDAR_OPTIONS
from jssp_instances.times.dates import parse_date

_DAY_NUMBERS = range(40_000, 60_000)  # the years 2009 to 2064
_DATE_CODE = re.compile(
    r"""(1|20)?[23]\d (0[1-9]|1[0-2]) (0[1-9]|[12]\d|3[01])  # a year, a month and a day
    | (1|20)[23]\d (?!000)[0-3]\d\d  # a year and its day
    | 20[23]\d (?!00)[0-5]\d  # a year and its week
    | 1[6-9]\d{8} (\d{3})?  # seconds or milliseconds since 1970
    """,
    re.VERBOSE,
)
_DAY_AND_MONTH = re.compile(r"(0?[1-9]|[12]\d|3[01])\.(0[1-9]|1[0-2]?)")
_DATE_HEADING = re.compile(r"date|datum|termin|fecha", re.IGNORECASE)
_MIDNIGHTS = {
    "due": "No due date has a time but 00:00, so each means the end of its day.",
    "finish-by": "No date to finish by has a time but 00:00, so each means the end of its day.",
    "fixed-start": "No fixed start has a time but 00:00, so each is when its day's work begins.",
}


def settle_dates(written: WrittenValues, start: object, findings: Findings) -> None:
    """Put dates in place of what stands for them, or note a fault."""
    dates = _Dates(written, start, findings)
    for column in (column for column in written.times if column.role in MOMENTS):
        dates.settle(column)


class _Dates:
    def __init__(self, written: WrittenValues, start: object, findings: Findings) -> None:
        self._written, self._fields = written.times, written.fields
        self._findings = findings
        self._start = start if isinstance(start, date) else None

    def settle(self, column: Column) -> None:
        written = self._written[column]
        bare = {c: v for c, (v, unit) in written.items() if not unit and isinstance(v, Exact) and v}
        if bare and not column.measure.unit:
            if self._start or _DATE_HEADING.search(column.heading):
                self._refuse_days_without_year(column, list(bare))
            if self._start:
                self._read_date_codes(column, bare, self._start)
            elif "date" in column.heading.lower():
                self._refuse_date_codes(column, bare)
            else:
                self._ask_if_date_codes(column, bare)
        if column.role in _MIDNIGHTS:
            self._read_midnights_as_days(written, _MIDNIGHTS[column.role])

    def _refuse_days_without_year(self, column: Column, cells: list[Cell | None]) -> None:
        """Note a fault if a column's numbers look like days and months, as 24.12 does.

        A spreadsheet makes 2.1 of 2.10, but times such as 2.1 and 3.1 are no reason to doubt.
        """
        texts = [str(cell) for cell in cells]
        if all(map(_DAY_AND_MONTH.fullmatch, texts)) and any(t[-2] != "." for t in texts):
            self._findings.fault(
                self._fields[column][cells[0]],
                f"{quoted(texts[0])} looks like a date without a year; write it like 2026-03-04 "
                'or, if it is a time, add a unit such as "(hours)" to the header',
            )

    def _read_date_codes(self, column: Column, bare: dict[Any, Exact], start: date) -> None:
        """Replace numbers by the dates near the start for which they stand.

        Dates that lost their format, such as 46083, must not pass for times years away.
        """
        zero = column.table.sheet.day_zero
        with suppress(InputError):
            days = {cell: _coded_date(number, start, zero) for cell, number in bare.items()}
            if all(days.values()):
                self._written[column].update({c: (day, None) for c, day in days.items() if day})
                cell, day = next(iter(days.items()))
                self._findings.note(
                    f"Read the numbers in the {column.role} column as dates: {cell} is {day}. "
                    'If they are not, add a unit such as "(hours)" to the header.'
                )
                return
        if all(_could_be_date(number, self._work) for number in bare.values()):
            self._ask_if_dates(column, bare, "dates far from --start")
        else:
            self._ask_if_date_codes(column, bare)

    def _ask_if_date_codes(self, column: Column, bare: dict[Any, Exact]) -> None:
        """Ask about dates as databases number them, such as 127064 for the 64th day of 2027."""
        if all(_DATE_CODE.fullmatch(str(n)) and n > 2 * self._work for n in bare.values()):
            self._ask_if_dates(column, bare, "coded dates or weeks")

    def _ask_if_dates(self, column: Column, bare: dict[Any, Exact], what: str) -> None:
        text = (
            f"The column {column.title} holds numbers such as {next(iter(bare))}, which look "
            f"like {what}, and were read as working time."
        )
        self._findings.ask("far-dates", column, text, "they are times")

    def _refuse_date_codes(self, column: Column, bare: dict[Any, Exact]) -> None:
        """Note a fault if the numbers in a shop without a start seem to be dates.

        With no start to go by, take them for dates if headed so, and far beyond all the work.
        """
        if all(_could_be_date(number, self._work) for number in bare.values()):
            self._findings.fault(
                self._fields[column][next(iter(bare))],
                Message(
                    f"numbers such as {next(iter(bare))} look like dates, which need ",
                    CALENDAR_OPTIONS,
                    '; if they are times, add a unit like "(hours)" to the header',
                ),
            )
        else:
            self._ask_if_date_codes(column, bare)

    def _read_midnights_as_days(self, times: dict[Cell | None, Written], note: str) -> None:
        """Make whole days of a column's dates, if all are at midnight.

        Databases and pandas write a plain date as its midnight.
        """
        moments = {cell: at for cell, (at, _) in times.items() if isinstance(at, datetime)}
        if moments and all(
            at.time() == time() and "24:00" not in str(cell) for cell, at in moments.items()
        ):
            times.update({cell: (at.date(), None) for cell, at in moments.items()})
            self._findings.note(note)

    @cached_property
    def _work(self) -> float:
        """The durations' rough sum, as they are written."""
        lengths = (
            written.get(row.cells.get(column.index), (None,))[0]
            for column, written in self._written.items()
            if column.role in RUN_TIMES
            for row in column.table.rows
        )
        return sum(float(length) for length in lengths if isinstance(length, Exact))


def _could_be_date(number: Exact, work: float) -> bool:
    is_code = int(number) in _DAY_NUMBERS or re.fullmatch(r"20\d\d[01]\d[0-3]\d", str(number))
    return bool(is_code) and float(number) > 2 * work


def _coded_date(number: Exact, start: date, day_zero: datetime) -> date | None:
    """Return the date near `start` that a spreadsheet's day number, or 20260302, stands for."""
    if abs(int(number) // 10_000 - start.year) <= 2:
        return parse_date(str(number)) if re.fullmatch(r"\d{8}", str(number)) else None
    if abs(int(number) + day_zero.toordinal() - start.toordinal()) > 1000 or start.year > 9000:
        return None
    moment = day_zero + timedelta(minutes=round(number * 1440))
    return moment.date() if number == int(number) else moment
