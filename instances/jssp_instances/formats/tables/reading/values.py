"""The numbers, lengths of time and dates in a shop's tables, exact and in one unit."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from typing import Any, TypeVar, cast

from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.notation import Notation
from jssp_instances.formats.tables.reading.dates import Dates, Exact, Written
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import RUN_TIMES, SIDE_TIMES, Column, Field, Line
from jssp_instances.formats.tables.reading.vocabulary import (
    Measure,
    is_blank,
    says,
    unit_measure,
)
from jssp_instances.times.measures import Measures

T = TypeVar("T")

_MOMENTS = ("release", "due", "from", "to", "date", "available")
_TIMES = (*RUN_TIMES, *SIDE_TIMES, *_MOMENTS)
_COUNTS = ("weight", "efficiency", "progress", "quantity", "quantity-done", "quantity-left")
_NUMERIC = frozenset((*_TIMES, *_COUNTS, "base-quantity"))
_ONE = Fraction(1)


class Values:
    """Reads cells. One that cannot be read is noted as a fault, and counts as 1 meanwhile."""

    def __init__(self, lines: Iterable[Line], options: ReadOptions, findings: Findings) -> None:
        self.findings = findings
        self._fields = _distinct_fields(lines)
        cells = (cell for fields in self._fields.values() for cell in fields)
        separator = next((column.table.sheet.separator for column in self._fields), None)
        self.notation = Notation(cells, separator, options.decimal, options.date_order)
        self._known: dict[tuple[object, ...], Any] = {}
        self._written = {
            column: self._read_column(column) for column in self._fields if column.role in _TIMES
        }
        dates = Dates(self._written, self._fields, options.start, findings)
        for column in (column for column in self._written if column.role in _MOMENTS):
            dates.settle(column)
        self.unit = options.unit or self._implied_unit()
        self.measures = Measures(options.start, self.unit, options.working_hours)

    def number(self, given: Field) -> Fraction:
        """Return a number that is not negative, such as a quantity."""
        return self._once(given, self._number, _ONE)

    def share(self, given: Field, most: Fraction) -> Fraction:
        """Return 80 or "80%" as 4/5. A bare number up to `most` is a share already."""
        number = self.number(given)
        return number if number <= most and "%" not in str(given.cell) else number / 100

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
        if column.units is None or is_blank((unit := column.units.at(given.row)).cell):
            return column.measure
        if (own := unit_measure(unit.cell)) is None:
            self.findings.fault(unit, f"{quoted(unit.cell)} is not a unit of time")
            return column.measure
        return own if own.pieces or own.is_speed else column.measure._replace(unit=own.unit)

    def notes(self) -> list[str]:
        """Describe what was assumed and adjusted."""
        notes = [*self.notation.notes(), *self.measures.notes()]
        for column in (column for column in self._written if column.used):
            unit = column.measure.unit
            if unit and unit != self.measures.unit and not column.measure.is_speed:
                text = f"Converted the {column.role} column from {unit} to {self.unit}."
                notes.append(RoutineNote(text))
            values = (value for value, _ in self._written[column].values() if value)
            is_dated = self.measures.calendar and column.role in _MOMENTS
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
        if isinstance(cell, str):
            cell = re.sub(r"(?i)(?<=\d) ?(%|pcs?\.?|pieces|ea|stk?\.?|units?)$", "", cell)
        number = self.measures.number(self.notation.number(cell))
        if number < 0:
            raise InputError(f"the {given.column.role} {given.cell} is negative")
        return number

    def _length(self, given: Field) -> Fraction:
        return self.measures.duration(*self._with_unit(given))

    def _wait(self, given: Field) -> Fraction:
        return self.measures.wait(*self._with_unit(given))

    def _moment(self, given: Field) -> Fraction | date:
        if says(given.cell, "now"):
            self.findings.note(f"Read {quoted(given.cell)} as the start of the plan.", "now")
            return Fraction(0)
        value, unit = self._with_unit(given)
        convert = self.measures.release if given.column.role == "release" else self.measures.due
        moment = convert(value, unit)
        return value if isinstance(value, date) else moment

    def _time_of_day(self, given: Field) -> timedelta:
        value, _ = self.notation.time(given.cell)
        if isinstance(value, datetime):
            value = value - datetime.combine(value, time())
        elif isinstance(value, Exact) and value == int(value) <= 24:
            value = timedelta(hours=int(value))
        if not isinstance(value, timedelta) or not timedelta(0) <= value <= timedelta(days=1):
            raise InputError(f"{quoted(given.cell)} is not a time of day, such as 15:30")
        return value

    def _with_unit(self, given: Field) -> Written:
        column, measure = given.column, self.measure(given)
        value, unit = self._written.get(column, {}).get(given.cell) or self._read(given)
        if isinstance(value, timedelta) and column.role not in _MOMENTS:
            value = self._hours_or_minutes(given, value, measure)
        elif isinstance(value, timedelta) and self.measures.calendar and not measure.unit:
            self.findings.warn(
                f"{given.place}: {quoted(given.cell)} was read as working time from the start. "
                "If it is a time of day, add its date.",
                (column, "clock"),
            )
        return value, unit or measure.unit

    def _hours_or_minutes(self, given: Field, span: timedelta, measure: Measure) -> timedelta:
        """Return what a cell such as 7:30 means, and warn if that is in doubt.

        Under a heading of minutes, 7:30 is seven and a half of them.
        """
        heading = given.column.heading.lower()
        has_one_colon = str(given.cell).count(":") == 1
        says_hours = "h:m" in heading or measure.unit == "hours"
        is_short = measure.unit in ("minutes", "seconds") or ("m:s" in heading and not says_hours)
        if is_short and has_one_colon:
            self.findings.note(f"Read {given.cell} as minutes and seconds.", "seconds")
            return span / 60
        if given.column.role == "piece-time" and has_one_colon and not says_hours:
            self.findings.warn(
                f"{given.place}: {quoted(given.cell)} was read as hours and minutes for each "
                'piece. For minutes and seconds, add "(mm:ss)" to the heading.',
                (given.column, "hours"),
            )
        if is_short and span >= timedelta(hours=1) and not span % timedelta(minutes=1):
            self.findings.warn(
                f"{given.place} holds a time of {span / timedelta(hours=1):g} hours under a "
                "heading of minutes or seconds. If those are minutes, enter them as numbers.",
                (given.column, "hours"),
            )
        return span

    def _read(self, given: Field) -> Written:
        return self.notation.time(given.cell, dates=given.column.role in _MOMENTS)

    def _read_column(self, column: Column) -> dict[Cell | None, Written]:
        """Return the value and unit of each of a column's cells that can be read.

        A cell that cannot be read is no fault until it is needed.
        """
        written = {}
        for cell, given in self._fields[column].items():
            with suppress(InputError):
                written[cell] = self._read(given)
        return written

    def _implied_unit(self) -> str | None:
        """Return the unit that the tables state, if that leaves no bare number in doubt."""
        runs, moments, sides = (
            [column for role in roles for column in self._fields if column.role == role]
            for roles in (RUN_TIMES, _MOMENTS, SIDE_TIMES)
        )
        bare = [column for column in (*runs, *moments, *sides) if self._has_bare_numbers(column)]
        stated = [unit for column in (*moments, *sides) if (unit := _stated_unit(column))]
        unit = next(filter(None, map(_stated_unit, runs)), None)
        if unit is None and (unit := next((u for u in stated if u != "days"), None)):
            if not any(map(_stated_unit, moments)):
                self._doubt_unit([column for column in bare if column in runs], unit)
        elif unit is None and not bare:
            units = {unit for column in runs for unit in self._units_in(column)}
            unit = "hours" if len(units) > 1 else next(iter(units), None)
        elif unit and runs[0].role != "duration" and {*stated} - {unit}:
            self._doubt_unit(bare, unit)
        if unit:
            self.findings.note(RoutineNote(f"Times are in {unit}, going by the table (--unit)."))
        return unit

    def _doubt_unit(self, columns: list[Column], unit: str) -> None:
        for column in columns:
            self.findings.warn(
                f"The column {column.title} states no unit, and was read in {unit} (--unit)."
            )

    def _has_bare_numbers(self, column: Column) -> bool:
        values = self._written[column].values()
        is_bare = any(unit is None and isinstance(v, Exact) and v for v, unit in values)
        return is_bare and not (column.measure.unit or column.units)

    def _units_in(self, column: Column) -> set[str]:
        units = {
            "hours" if isinstance(v, timedelta) else u for v, u in self._written[column].values()
        }
        return {unit for unit in units if unit} | _row_units(column)


def _distinct_fields(lines: Iterable[Line]) -> dict[Column, dict[Cell | None, Field]]:
    found: dict[Column, dict[Cell | None, Field]] = {}
    for line in lines:
        for fields in (line.fields, *line.alternatives):
            for role, given in fields.items():
                if role in _NUMERIC and given.cell not in found.setdefault(given.column, {}):
                    found[given.column][given.cell] = given
    return {
        column: fields
        for column, fields in found.items()
        if column.role == "changeover" or column.table.kind != "changeovers"
    }


def _row_units(column: Column) -> set[str]:
    measures = map(unit_measure, column.units.cells if column.units else ())
    return {measure.unit for measure in measures if measure and measure.unit}


def _stated_unit(column: Column) -> str | None:
    units = _row_units(column)
    return column.measure.unit or (units.pop() if len(units) == 1 else None)
