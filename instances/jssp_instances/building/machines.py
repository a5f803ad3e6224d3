"""Collects and checks a shop's rules about its machines, for `ShopBuilder`."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction

from jssp_instances.building.downtime import DowntimeRows, own_week
from jssp_instances.errors import InputError, located, quoted, quoted_names
from jssp_instances.limits import MAX_CHANGEOVERS, MAX_FAMILIES
from jssp_instances.model.machines import Changeover, Downtime, Machine, Plant
from jssp_instances.model.names import checked_name, lookalike_notes
from jssp_instances.model.overtime import Span
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.dates import parse_time
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import plain
from jssp_instances.times.shifts import WorkingWeek


class MachineConstraintsBuilder:
    """Knows machines by their indices."""

    def __init__(self, measures: Measures) -> None:
        self._measures = measures
        self._families: dict[str, None] = {}
        self._machines: dict[int, Machine] = {}
        self._rates: dict[int, Fraction] = {}
        self._changeovers: dict[tuple[int | None, str | None, str], Fraction] = {}
        self.downtime: DowntimeRows[int | None] = DowntimeRows(measures, "machine")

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
        week = None if hours is None else own_week(self._measures, hours)
        machine = Machine(week, self.family(family), unlimited)
        if machine != Machine() and self._machines.setdefault(index, machine) != machine:
            raise InputError("it is listed twice, with different settings")

    def set_rate(self, index: int, given: object) -> None:
        """Note what a unit of a machine's working time costs."""
        rate = checked_rate(self._measures, given)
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

    def calendar(self, num_machines: int, overtime: tuple[Span, ...]) -> Calendar | None:
        """Return the shop's clock, which runs while any machine works and stops for holidays."""
        usual = self._measures.calendar
        if usual is None:
            return None
        weeks = [own.working_hours for own in self._machines.values() if own.working_hours]
        usual = replace(usual, holidays=self.downtime.holidays(), overtime=overtime)
        if not weeks:
            return usual
        if len(weeks) < num_machines:
            weeks.append(usual.week)
        week = WorkingWeek(tuple(sorted({shift for each in weeks for shift in each.shifts})))
        return replace(usual, week=week, usual_week=usual.week)

    def build(self, calendar: Calendar | None, names: Sequence[str]) -> Plant:
        """Return the rules, with downtime on the clock of `calendar`."""
        for machine, _, _ in self._changeovers:
            if machine is not None and self._machines.get(machine, Machine()).unlimited:
                name = quoted(names[machine])
                raise InputError(f"the machine {name} has no limit, so it has no changeovers")
        return Plant(
            tuple(sorted(self._machines.items())),
            tuple(Changeover(*key, length) for key, length in self._changeovers.items()),
            tuple(map(Downtime._make, self.downtime.on(calendar))),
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


def checked_rate(measures: Measures, given: object) -> Fraction:
    """Read what a unit of a machine's or worker's time costs."""
    with located("its rate"):
        rate = measures.number(given)
    if rate < 0:
        raise InputError(f"the rate {plain(rate)} is negative")
    return rate
