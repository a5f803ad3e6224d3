"""The numbers, lengths of time and dates in a shop's tables, exact and in one unit."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Any, TypeVar, cast

from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.number_formats import FormattedNumber
from jssp_instances.formats.tables.cells.shapes import is_zero
from jssp_instances.formats.tables.reading.answers import about_column
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.measures import Measure, parse_measure
from jssp_instances.formats.tables.reading.table import Field
from jssp_instances.formats.tables.reading.terms import MOMENTS, PINS
from jssp_instances.formats.tables.reading.written import Exact, Written, WrittenValues
from jssp_instances.times.measures import Measures

T = TypeVar("T")

_ONE = Fraction(1)


class Values:
    """Reads cells. One that cannot be read is noted as a fault, and counts as 1 meanwhile."""

    def __init__(self, written: WrittenValues, options: ReadOptions, findings: Findings) -> None:
        self.findings, self.notation = findings, written.notation
        self.measures = Measures(options.start, options.unit, options.working_hours)
        self._written = written
        self._known: dict[tuple[object, ...], Any] = {}

    def number(self, given: Field) -> Fraction:
        """Return a number that is not negative, such as a quantity."""
        return self._once(given, self._number, _ONE)

    def share(self, given: Field, most: Fraction) -> Fraction:
        """Return 80 or "80%" as 4/5. A bare number up to `most` is a share already."""
        number = self.number(given)
        return number if number <= most and "%" not in str(given.cell) else number / 100

    def rate(self, given: Field) -> Fraction:
        """Return a cost for each of the shop's units of time, whichever the heading has."""
        unit = given.column.measure.unit if self.measures.unit else None
        return self.number(given) / self.measures.duration(1, unit)

    def length(self, given: Field) -> Fraction:
        """Return a length of working time."""
        return self._once(given, self._length, _ONE)

    def wait(self, given: Field) -> Fraction:
        """Return a length of elapsed time."""
        return self._once(given, self._wait, _ONE)

    def moment(self, given: Field) -> Fraction | date:
        """Return a time on the shop's clock, or a date, whose time depends on the holidays."""
        return self._once(given, self._moment, cast(Fraction | date, _ONE))

    def time_of_day(self, given: Field) -> timedelta:
        """Return the time since midnight."""
        return self._once(given, self._time_of_day, timedelta(0))

    def measure(self, given: Field) -> Measure:
        """Return what a cell's number means, by its heading and by its row's unit."""
        column = given.column
        if column.units is None:
            return column.measure
        if (unit := column.units.at(given.row)).cell is None:
            if not (column.measure.unit or is_zero(given.cell) or _has_own_unit(given.cell)):
                text = f"{unit.place} gives no unit for {quoted(given.cell)}."
                self.findings.ask(
                    "unit", unit, text, f"it is in {self.measures.unit or 'the usual unit'}"
                )
            return column.measure
        if (own := parse_measure(str(unit.cell))) is None:
            self.findings.fault(unit, f"{quoted(unit.cell)} is not a unit of time")
            return column.measure
        basis = own if own.has_basis else column.measure
        return basis._replace(unit=own.unit or column.measure.unit)

    def notes(self) -> list[str]:
        """Describe what was assumed and adjusted."""
        notes = [*self.notation.notes(), *self.measures.notes()]
        for column in (column for column in self._written.times if column.used):
            unit = column.measure.unit
            if unit and unit != self.measures.unit and not column.measure.is_speed:
                text = f"Converted the {column.role} column from {unit} to {self.measures.unit}."
                notes.append(RoutineNote(text))
            values = (value for value, _ in self._written.times[column].values() if value)
            is_dated = self.measures.calendar and column.role in MOMENTS
            if is_dated and any(isinstance(value, Exact) for value in values):
                notes.append(
                    f"Numbers in the {column.role} column are working time from the start."
                )
        return notes

    def _once(self, given: Field, read: Callable[[Field], T], instead: T) -> T:
        column, row, cell = given
        key = read, column, cell, column.units and row.cells.get(column.units.index)
        value: T | None = self._known.get(key)
        if value is None:
            column.used, value = True, instead
            with self.findings.collecting_faults(given):
                value = read(given)
            if cell is not None:  # Each blank is a fault of its own.
                self._known[key] = value
        return value

    def _number(self, given: Field) -> Fraction:
        cell = given.cell
        if isinstance(cell, str) and not isinstance(cell, FormattedNumber):
            cell = re.sub(r"(?i)(?<=\d) ?(%|pcs?\.?|pieces|ea|stk?\.?|units?)$", "", cell)
        number = self.measures.number(self.notation.number(cell))
        if number < 0:
            raise InputError(f"the {given.column.role} {given.cell} is negative")
        is_percentage = given.column.role == "weight" and "%" in str(given.cell)
        return number / 100 if is_percentage else number

    def _length(self, given: Field) -> Fraction:
        return self.measures.duration(*self._with_unit(given))

    def _wait(self, given: Field) -> Fraction:
        return self.measures.wait(*self._with_unit(given))

    def _moment(self, given: Field) -> Fraction | date:
        if given.cell == "now":
            self.findings.note(f"Read {quoted(given.written)} as the start of the plan.", "now")
            return Fraction(0)
        is_text = isinstance(given.cell, str) and not any(map(str.isdecimal, given.cell))
        if is_text and given.column.role in PINS:
            raise InputError(f"{quoted(given.cell)} is not a date; give one, or leave it blank")
        value, unit = self._with_unit(given)
        is_release = given.column.role in ("release", "earliest-start")
        convert = self.measures.release if is_release else self.measures.due
        moment = convert(value, unit)
        return value if isinstance(value, date) else moment

    def _time_of_day(self, given: Field) -> timedelta:
        value, _ = self.notation.time(given.cell)
        if isinstance(value, datetime):
            value = value.replace(tzinfo=None) - datetime.combine(value, time())
        elif isinstance(value, Exact) and value == int(value) <= 24:
            value = timedelta(hours=int(value))
        if not isinstance(value, timedelta) or not timedelta(0) <= value <= timedelta(days=1):
            raise InputError(f"{quoted(given.cell)} is not a time of day, such as 15:30")
        return value

    def _with_unit(self, given: Field) -> Written:
        column, measure = given.column, self.measure(given)
        value, unit = self._written.of(given)
        if isinstance(value, timedelta) and column.role not in MOMENTS:
            value = self._hours_or_minutes(given, value, measure)
        elif isinstance(value, timedelta) and self.measures.calendar and not measure.unit:
            self.findings.doubt_unit(
                "time-of-day",
                given,
                f"{given.place}: {quoted(given.cell)} was read as working time from the start. "
                "If it is a time of day, add its date.",
                "it is working time",
            )
        return value, unit or measure.unit

    def _hours_or_minutes(self, given: Field, span: timedelta, measure: Measure) -> timedelta:
        """Return what a cell such as 7:30 means, and ask if that is in doubt.

        Under a heading of minutes, 7:30 is seven and a half of them.
        """
        has_one_colon = str(given.cell).count(":") == 1
        says_hours = measure.clock == "hh:mm" or measure.unit == "hours"
        is_short = measure.unit in ("minutes", "seconds") or measure.clock == "mm:ss"
        if is_short and has_one_colon:
            self.findings.note(f"Read {given.cell} as minutes and seconds.", "seconds")
            return span / 60
        if given.column.role == "piece-time" and has_one_colon and not says_hours:
            answer = measure._replace(clock="mm:ss")
            self.findings.ask(
                "clock",
                given,
                f"{given.place}: {quoted(given.cell)} was read as hours and minutes a piece.",
                "hh:mm",
                about_column("seconds", "mm:ss", given.column, unit=answer),
            )
        if is_short and span >= timedelta(hours=1) and not span % timedelta(minutes=1):
            self.findings.ask(
                "clock",
                given,
                f"{given.place} holds a time of {span / timedelta(hours=1):g} hours under a "
                "heading of minutes or seconds. If those are minutes, enter them as numbers.",
                "they are hours",
            )
        return span


def _has_own_unit(cell: Cell | None) -> bool:
    return isinstance(cell, timedelta) or re.search(r"[^\W\d]|:", str(cell)) is not None
