"""A person's hours in a table: as a machine's are, by a shift's name, or day by day."""

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.shifts import is_switched_off, shift_text
from jssp_instances.formats.tables.reading.table import Field, Fields, InputTable, Line, name_of
from jssp_instances.formats.tables.reading.terms import OFF
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.times.shifts import DAY, WorkingWeek, parse_working_hours


class Rota:
    """Knows the hours of the `shifts` that have names. `usual` are the shop's hours, if known."""

    def __init__(self, shifts: list[Line], usual: str | None, values: Values) -> None:
        self._usual, self._values, self._findings = usual, values, values.findings
        self.shifts: dict[str, str] = {}
        for line in shifts:
            name = self._findings.text(line.fields.get("shift"))
            if name and (hours := self._checked(line, line.fields)):
                self.shifts[name] = "; ".join(filter(None, (self.shifts.get(name), hours)))
        self._keys = Keys(self.shifts)

    def hours(self, line: Line) -> str:
        """Return a row's hours as --working-hours spells them: "" for the shop's, or `OFF`."""
        if is_switched_off(line.fields):
            return OFF
        days = [column for column in line.table.having("working-hours") if column.group]
        cells = [given for column in days if (given := column.at(line.row)).cell is not None]
        if not cells and (not days or line.table.roles.keys() & {"working-hours", "opens"}):
            return self._hours(line, line.fields)
        each = [self._of_day(line, given) for given in cells if given.cell != OFF]
        return "; ".join(filter(None, each)) if each else OFF

    def _of_day(self, line: Line, given: Field) -> str:
        day = {"days": given._replace(cell=given.column.group)}
        is_tick = name_of(given) in ("yes", "1") and not self._keys.find(name_of(given))
        return self._hours(line, (line.fields if is_tick else {"working-hours": given}) | day)

    def _hours(self, line: Line, fields: Fields) -> str:
        given = fields.get("working-hours")
        if name_of(given) == OFF:
            return self._findings.text(given)
        if given and "opens" not in fields and (shift := self._keys.find(name_of(given))):
            given.column.used = True
            return self._on_days(self.shifts[shift], fields)
        hours = self._checked(line, fields) or (self._usual if "days" in fields else None)
        return self._on_days(hours, fields) if hours else ""

    def _checked(self, line: Line, fields: Fields) -> str:
        if ("opens" in fields) != ("closes" in fields):
            self._ask_about_unused(line, "the hours need both a start and an end")
        try:
            if hours := shift_text(fields, self._usual, self._values):
                parse_working_hours(hours)
        except InputError as error:
            self._ask_about_unused(fields.get("working-hours") or line, error)
            return ""
        return hours

    def _on_days(self, hours: str, fields: Fields) -> str:
        """Return some hours on only the days that a row gives, if it gives any."""
        if "days" not in fields:
            return hours
        given, shifts = fields["days"], parse_working_hours(hours).shifts
        try:
            days = parse_working_hours(f"{self._findings.text(given)} 00:00-24:00").shifts
        except InputError:
            self._ask_about_unused(given, f'{quoted(given.cell)} are not days, as "Mon-Wed" are')
            return hours
        return str(WorkingWeek(tuple(s for day, _ in days for s in _moved_to(day, shifts))))

    def _ask_about_unused(self, where: Field | Line, cause: object) -> None:
        text = f"{where.place} was not used: {cause}."
        self._findings.ask("working-hours", where, text, "the shop's hours apply")


def person_of(line: Line) -> str:
    """Return the name in a row, which may stand in two columns; "" if it has none."""
    names = (name_of(line.fields.get(role)) for role in ("person", "surname"))
    return " ".join(filter(None, names))


def has_row_per_person(table: InputTable) -> bool:
    """Tell a table that lists people from one that lists machines, and names people beside them."""
    person, machine = table.roles.get("person"), table.roles.get("machine")
    return person is not None and (machine is None or person.index < machine.index)


def _moved_to(day: int, shifts: tuple[tuple[int, int], ...]) -> list[tuple[int, int]]:
    """Return the shifts of the day that begins at some second, or else the first day's on it."""
    starts = [begin - begin % DAY for begin, _ in shifts]
    like = day if day in starts else starts[0]
    return [(b - like + day, e - like + day) for b, e in shifts if like <= b < like + DAY]
