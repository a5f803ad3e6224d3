"""Downtime and holidays: from and to, a date with or without times, or a start and a length."""

from datetime import date, datetime, time, timedelta
from fractions import Fraction

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.formats.tables.cells.shapes import is_time_of_day
from jssp_instances.formats.tables.reading.table import Field, Fields, Line, name_of
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.machines.scopes import Scopes
from jssp_instances.times.calendar import unit_seconds
from jssp_instances.times.shifts import DAY

Moment = Fraction | date
Period = tuple[Moment | None, Moment | None]

_LONGEST = 10**9  # seconds


def add_downtime(
    lines: list[Line], builder: ShopBuilder, machines: Machines, values: Values
) -> None:
    """Add each row's stretch to the machines that it is for."""
    scopes = Scopes(machines, values.findings)
    for line, (begin, end) in zip(lines, periods(lines, values), strict=True):
        with values.findings.collecting_faults(line):
            for machine in scopes.of(line):
                builder.add_downtime(begin, end, machine=machine)
    scopes.report()


def is_overtime(line: Line) -> bool:
    """Tell whether a row of a table of downtime is marked as overtime."""
    return name_of(line.fields.get("overtime")) == "yes"


def periods(
    lines: list[Line], values: Values, what: str = "downtime"
) -> list[tuple[Moment, Moment]]:
    """Return when each row begins and ends. One with only a date covers that day."""
    stretches = [_stretch(line.fields, values) for line in lines]
    values.findings.refuse_faults()
    if _are_days([line.fields for line in lines], stretches):
        stretches = [(_day(begin), _day(end)) for begin, end in stretches]
    found = []
    for line, stretch in zip(lines, stretches, strict=True):
        begin, end = _as_holiday(line.fields, *stretch)
        end = begin if end is None and type(begin) is date else end
        if begin is None or end is None:
            values.findings.fault(line, f"{what} needs a start and an end, or a date")
            begin = end = Fraction(0)
        found.append((begin, end))
    return found


def _as_holiday(fields: Fields, begin: Moment | None, end: Moment | None) -> Period:
    """Let a stretch from a midnight to the same midnight, which would be empty, take its day."""
    is_midnight = isinstance(begin, datetime) and begin.time() == time()
    is_empty = is_midnight and end in (None, begin) and "length" not in fields
    return (_day(begin), _day(end)) if is_empty else (begin, end)


def _stretch(fields: Fields, values: Values) -> Period:
    day = values.moment(fields["date"]) if "date" in fields else None
    begin = _edge(fields, "from", day, values)
    begin = day if begin is None else begin
    end = _edge(fields, "to", begin, values)
    if isinstance(begin, datetime) and isinstance(end, datetime) and end <= begin:
        is_by_clock = "to" not in fields or is_time_of_day(fields["to"].cell)
        if is_by_clock:
            end += timedelta(days=1)  # overnight
    if "length" in fields:
        fields["length"].column.describes = True
        if begin is not None and end is None:
            end = _after(begin, fields["length"], values)
    return begin, end


def _edge(fields: Fields, role: str, day: Moment | None, values: Values) -> Moment | None:
    """Return a start or an end, whose time of day may stand alone, or in a column of its own."""
    given, clock = fields.get(role), fields.get(f"{role}-time")
    if given and isinstance(day, date) and is_time_of_day(given.cell):
        given, clock = None, given
    moment = values.moment(given) if given else None
    own_day = moment or day
    if clock and isinstance(own_day, date) and own_day.year < date.max.year:
        return datetime.combine(own_day, time()) + values.time_of_day(clock)
    return moment


def _after(begin: Moment, given: Field, values: Values) -> Moment | None:
    """Return the end of a stretch of elapsed time."""
    length, unit = values.wait(given), values.measures.unit
    if not isinstance(begin, date):
        return begin + length
    seconds = length * (DAY if unit == "days" else unit_seconds(unit or "hours", None))
    span = timedelta(seconds=min(float(seconds), _LONGEST))
    if begin.year > date.max.year - 100:
        return begin
    if isinstance(begin, datetime):
        return begin + span
    if span % timedelta(days=1) or not span:
        values.findings.ask(
            "whole-days",
            given,
            f"{given.place}: the downtime has no time of day to begin at, so it takes whole days.",
            "it takes whole days",
        )
    return begin + max(span - timedelta(seconds=1), timedelta(0))


def _are_days(rows: list[Fields], stretches: list[Period]) -> bool:
    """Tell whether downtime that begins and ends at midnight means whole days.

    Spreadsheets and databases write a plain date as its midnight.
    """
    moments = [at for stretch in stretches for at in stretch if isinstance(at, datetime)]
    has_times = any("length" in fields or "to-time" in fields for fields in rows)
    if has_times or not moments or any(at.time() != time() for at in moments):
        return False
    cells = [fields[role].cell for fields in rows for role in ("from", "to") if role in fields]
    is_typed = any(isinstance(cell, str) for cell in cells)
    return any(end in (None, begin) for begin, end in stretches) or not is_typed


def _day(moment: Moment | None) -> Moment | None:
    return moment.date() if isinstance(moment, datetime) else moment
