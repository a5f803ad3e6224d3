"""Overtime: who works it, and when."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import InputError, quoted, quoted_names
from jssp_instances.formats.tables.cells.lists import names_in
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Column, Field, Line
from jssp_instances.formats.tables.reading.terms import ANYONE, OFF
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.machines.downtime import Moment, is_overtime, periods
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.people.roster import Roster
from jssp_instances.times.shifts import parse_working_hours

#: A machine or a worker. Neither is everybody.
Owner = tuple[str | None, str | None]

_DAY = timedelta(days=1)


def add_overtime(
    tables: ReadTables, builder: ShopBuilder, roster: Roster | None, machines: Machines
) -> None:
    """Add each row's stretches for those whom it names. Without a `roster`, nobody is needed."""
    values, owners = tables.values, _Owners(machines, roster, tables.values)
    lines = [*tables.lines("overtime"), *filter(is_overtime, tables.lines("downtime"))]
    lines = [line for line in lines if _is_usable(line, values)]
    for line, period in zip(lines, periods(lines, values, "overtime"), strict=True):
        named = owners.of(line)
        with values.findings.collecting_faults(line):
            for begin, end in _stretches(line, *period, values) if named else ():
                for machine, worker in named:
                    builder.add_overtime(begin, end, machine=machine, worker=worker)
    owners.report()


def _is_usable(line: Line, values: Values) -> bool:
    """Ask about a row that cannot be placed in time."""
    fields, table = line.fields, line.table
    if not values.measures.calendar:
        text = f"The overtime in {table.title} was not used, as the shop has no dates (--start)."
        values.findings.ask("working-hours", table, text, "plan without it")
    elif "length" in fields and not _has_time_of_day(line, values):
        text = f"{line.place} says how long the overtime is, but not at what time it begins."
        values.findings.ask("overtime", line, text, "such rows are not used")
    else:
        return True
    for given in fields.values():
        given.column.used = True
    table.left_out.add(line.row.number)
    return False


def _has_time_of_day(line: Line, values: Values) -> bool:
    fields = line.fields
    if not fields.keys().isdisjoint(("from-time", "working-hours")):
        return True
    if "from" in fields and "date" in fields:
        return True
    begin = fields.get("from") or fields.get("date")
    moment = begin and values.moment(begin)
    return isinstance(moment, datetime) and moment.time() != time()


def _stretches(
    line: Line, begin: Moment, end: Moment, values: Values
) -> Iterator[tuple[date, date]]:
    """Yield a row's stretch, or one for each of its days."""
    if not (isinstance(begin, date) and isinstance(end, date)):
        raise InputError("overtime needs a date, and times of day such as 08:00")
    if hours := line.fields.get("working-hours"):
        if isinstance(begin, datetime) and begin.time() != time():
            raise InputError("it has both a time of day and hours; give one of them")
        yield from _daily(begin, end, _shifts(hours, values))
    elif not (isinstance(begin, datetime) and isinstance(end, datetime)):
        text = f"{line.place} lacks a time of day, so the overtime runs from or to midnight."
        values.findings.ask("whole-days", line, text, "it does")
        yield begin, end
    elif end - begin > _DAY and {"from-time", "to-time"} <= line.fields.keys():
        yield from _over_several_days(line, begin, end, values)
    else:
        yield begin, end


def _over_several_days(
    line: Line, begin: datetime, end: datetime, values: Values
) -> Iterator[tuple[date, date]]:
    """Monday to Thursday, 16:00 to 18:00, is rather two hours a day than three nights."""
    opens, closes = (at - datetime.combine(at, time()) for at in (begin, end))
    values.findings.ask(
        "overtime",
        line,
        f"{line.place} may give one stretch, or the hours of each day. To be clear, give each "
        "day a row, or put a date and its time in one cell.",
        "they are each day's, unless they pass midnight",
        names=[line.table.own_name, "days"],
    )
    yield from _daily(begin, end, [(opens, closes)]) if opens < closes else [(begin, end)]


def _shifts(hours: Field, values: Values) -> list[tuple[timedelta, timedelta]]:
    """Read a cell such as "08:00-12:00" as times since midnight."""
    try:
        week = parse_working_hours(f"Mon {values.findings.text(hours)}")
    except InputError:
        cause = f"{quoted(hours.cell)} in the column {quoted(hours.column.heading)}"
        raise InputError(f"{cause} are not hours such as 08:00-14:00") from None
    return [(timedelta(seconds=begin), timedelta(seconds=end)) for begin, end in week.shifts]


def _daily(
    first: date, last: date, shifts: list[tuple[timedelta, timedelta]]
) -> Iterator[tuple[date, date]]:
    if last.toordinal() < first.toordinal():
        raise InputError(f"the overtime ends at {last}, before it starts at {first}")
    if last.year == date.max.year:
        raise InputError("the overtime never ends; give working hours instead")
    for day in map(datetime.fromordinal, range(first.toordinal(), last.toordinal() + 1)):
        yield from ((day + opens, day + closes) for opens, closes in shifts)


class _Owners:
    """A cell may list machines, work centres and people, whatever its column is called."""

    def __init__(self, machines: Machines, roster: Roster | None, values: Values) -> None:
        self._machines, self._roster, self._findings = machines, roster, values.findings
        self._unknown: dict[Column, dict[str, None]] = defaultdict(dict)

    def of(self, line: Line) -> list[Owner]:
        """Return all who work a row's overtime."""
        cells = [line.fields[role] for role in ("machine", "person") if role in line.fields]
        if not cells:
            return self._unnamed(line)
        if all(self._findings.text(given) == ANYONE for given in cells):
            return [(None, None)]
        return [owner for given in cells for owner in self._named(given, line)]

    def report(self) -> None:
        """Ask about the names that matched nothing."""
        lack = "the shop has no such machine or worker"
        if self._roster is None:
            lack = "the shop has no such machine, and no table says who runs the machines"
        for column, names in self._unknown.items():
            text = f"The column {column.title} gives overtime to {quoted_names(names, 20)}"
            self._findings.ask(
                "unmatched", column, f"{text}, but {lack}.", "it is not used", names=sorted(names)
            )

    def _unnamed(self, line: Line) -> list[Owner]:
        table = line.table
        if table.machines:
            return [o for name in table.machines for o in self._listed(name, table.columns[0])]
        if (column := table.roles.get("person")) and column.cells and "machine" not in table.roles:
            text = f"{line.place} names nobody, so the whole shop works."
            self._findings.ask("overtime", column.at(line.row), text, "it is for all")
        return [(None, None)]

    def _named(self, given: Field, line: Line) -> list[Owner]:
        text, is_person = self._findings.text(given), given.column.role == "person"
        if text != ANYONE:
            surname = self._findings.text(line.fields.get("surname")) if is_person else ""
            return self._listed(f"{text} {surname}".strip(), given.column)
        if is_person:
            return [(None, name) for name in (self._roster.present if self._roster else ())]
        return [(name, None) for name in self._machines.in_use]

    def _listed(self, text: str, column: Column) -> list[Owner]:
        if (whole := self._find(text, column)) is not None:
            return whole
        found = {name: self._find(name, column) for name in names_in(text)}
        for name in (name for name in found if found[name] is None):
            self._unknown[column][name] = None
        return [owner for owners in found.values() for owner in owners or ()]

    def _find(self, name: str, column: Column) -> list[Owner] | None:
        """Return those with work whom a name means; None if it names nothing.

        If both a machine and a person have it, as with numbers, the column decides.
        """
        machines, roster = self._machines.find(name), self._roster
        person = roster.find(name) if roster else None
        if roster and person and (machines is None or column.role == "person"):
            return [] if roster.hours(person) == OFF else [(None, person)]
        return None if machines is None else [(machine, None) for machine in machines]
