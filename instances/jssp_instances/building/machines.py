"""Collects and checks a shop's rules about its machines, for `ShopBuilder`."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from fractions import Fraction

from jssp_instances.errors import InputError, located, quoted, quoted_names
from jssp_instances.limits import MAX_CHANGEOVERS, MAX_DOWNTIME, MAX_FAMILIES, MAX_YEARS
from jssp_instances.model.machines import Changeover, Downtime, Machine, Plant
from jssp_instances.model.names import checked_name, lookalike_notes
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.dates import parse_time
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import plain
from jssp_instances.times.shifts import WorkingWeek, parse_working_hours

_NEVER_WORKS = "leave it out of the shop, and give its work to another"


class MachineConstraintsBuilder:
    """Knows machines by their indices. Dates wait for `build`, as holidays change their times."""

    def __init__(self, measures: Measures) -> None:
        self._measures = measures
        self._families: dict[str, None] = {}
        self._machines: dict[int, Machine] = {}
        self._rates: dict[int, Fraction] = {}
        self._changeovers: dict[tuple[int | None, str | None, str], Fraction] = {}
        self._downtime: list[Downtime] = []
        self._dated: list[tuple[int | None, datetime, datetime]] = []

    def family(self, name: object) -> str | None:
        """Return a family's name, or None for none."""
        if name is None or name == "":
            return None
        family = checked_name(name, "family")
        if family not in self._families and len(self._families) == MAX_FAMILIES:
            raise InputError(f"there are more than {MAX_FAMILIES:,} families, which is the limit")
        self._families[family] = None
        return family

    def describe(self, index: int, hours: str | None, family: object, unlimited: object) -> None:
        """Note what is special about a machine."""
        if not isinstance(unlimited, bool):
            raise InputError(f"unlimited must be true or false, not {quoted(unlimited)}")
        week = None if hours is None else self._week(hours)
        machine = Machine(week, self.family(family), unlimited)
        if machine != Machine() and self._machines.setdefault(index, machine) != machine:
            raise InputError("it is listed twice, with different settings")

    def set_rate(self, index: int, given: object) -> None:
        """Note what a unit of a machine's working time costs."""
        with located("its rate"):
            rate = self._measures.number(given)
        if rate < 0:
            raise InputError(f"the rate {plain(rate)} is negative")
        if self._rates.setdefault(index, rate) != rate:
            raise InputError("it is listed twice, with different rates")

    def rates(self) -> tuple[tuple[int, Fraction], ...]:
        """Return the rates that are above zero."""
        return tuple(sorted(entry for entry in self._rates.items() if entry[1]))

    def add_changeover(
        self, machine: int | None, source: object, target: object, length: object
    ) -> None:
        """Add a rule, unless it contradicts another."""
        before, after = self.family(source), self.family(target)
        if after is None or length is None:
            raise InputError("a changeover needs the family that it changes to, and a time")
        taken = self._measures.duration(parse_time(length))
        if (other := self._changeovers.setdefault((machine, before, after), taken)) != taken:
            origin = "" if before is None else f" from {quoted(before)}"
            raise InputError(
                f"the changeover{origin} to {quoted(after)} takes {plain(taken)} here, "
                f"but {plain(other)} in an earlier rule"
            )
        if len(self._changeovers) > MAX_CHANGEOVERS:
            raise InputError(f"there are more than {MAX_CHANGEOVERS:,} changeovers, the limit")

    def add_downtime(self, machine: int | None, begin: object, end: object) -> None:
        """Add a stretch of time. A date without a time covers its whole day."""
        if len(self._downtime) + len(self._dated) == MAX_DOWNTIME:
            raise InputError(f"there are more than {MAX_DOWNTIME:,} rows of downtime, the limit")
        if begin is None or end is None:
            raise InputError(
                f"it needs a start and an end; if a machine never works, {_NEVER_WORKS}"
            )
        first, last = parse_time(begin), parse_time(end)
        if isinstance(first, date) and isinstance(last, date):
            self._add_dated(machine, first, last)
        elif isinstance(first, date) or isinstance(last, date):
            raise InputError("its start and end must both be dates, or both be numbers")
        else:
            times = self._measures.due(first), self._measures.due(last)
            _check_order(times[0] <= times[1], *map(plain, times))
            self._downtime.append(Downtime(machine, *times))

    def calendar(self, num_machines: int) -> Calendar | None:
        """Return the shop's clock, which runs while any machine works and stops for holidays."""
        usual = self._measures.calendar
        if usual is None:
            return None
        weeks = [own.working_hours for own in self._machines.values() if own.working_hours]
        holidays = tuple(sorted({row[1:] for row in self._dated if row[0] is None}))
        if not weeks:
            return replace(usual, holidays=holidays)
        if len(weeks) < num_machines:
            weeks.append(usual.week)
        week = WorkingWeek(tuple(sorted({shift for each in weeks for shift in each.shifts})))
        return replace(usual, week=week, holidays=holidays, usual_week=usual.week)

    def build(self, calendar: Calendar | None, names: Sequence[str]) -> Plant:
        """Return the rules, with downtime on the clock of `calendar`."""
        rows = list(self._downtime)
        for machine, begin, end in self._dated:
            if calendar and machine is not None:
                rows.append(Downtime(machine, calendar.time(begin), calendar.time(end)))
        rows = [row._replace(begin=max(row.begin, Fraction(0))) for row in rows]
        for machine, _, _ in self._changeovers:
            if machine is not None and self._machines.get(machine, Machine()).unlimited:
                name = quoted(names[machine])
                raise InputError(f"the machine {name} has no limit, so it has no changeovers")
        return Plant(
            tuple(sorted(self._machines.items())),
            tuple(Changeover(*key, length) for key, length in self._changeovers.items()),
            tuple(row for row in rows if row.begin < row.end),
        )

    def notes(self, in_use: Collection[str | None]) -> list[str]:
        """Point out families that are likely misspelt, given those that operations have."""
        notes = lookalike_notes(self._families, "family name")
        targets = {target for _, _, target in self._changeovers}
        if unruled := sorted(name for name in in_use if name and name not in targets):
            names = quoted_names(unruled, counted=False)
            notes.append(f"No changeover leads to {names}, so changing to that takes no time.")
        elif targets and not any(in_use):
            notes.append("No operation has a family, so the changeovers do not apply.")
        return notes

    def _week(self, hours: str) -> WorkingWeek:
        if str(hours).strip().lower() in ("", "0", "none", "never", "off", "closed"):
            raise InputError(f"it has no working hours, so it never works; {_NEVER_WORKS}")
        self._measures.calendar_for("working hours of its own need")
        return parse_working_hours(str(hours))

    def _add_dated(self, machine: int | None, first: date, last: date) -> None:
        calendar = self._measures.calendar_for(f"{first} is a calendar date, which needs")
        if last.year > min(calendar.start.year + MAX_YEARS, date.max.year - 1):
            raise InputError(
                f"it ends more than {MAX_YEARS} years after the start; if a machine never works "
                f"again, {_NEVER_WORKS}"
            )
        begin, end = _moment(first), _moment(last)
        if isinstance(last, datetime):
            _check_order(begin <= end, first, last)
        else:
            end += timedelta(days=1)
            _check_order(begin < end, first, last)
        self._dated.append((machine, begin, end))


def _moment(day: date) -> datetime:
    return datetime.combine(day, day.time() if isinstance(day, datetime) else time())


def _check_order(is_in_order: bool, begin: object, end: object) -> None:
    if not is_in_order:
        raise InputError(f"the downtime ends at {end}, before it starts at {begin}")
