"""The machines behind a name: one, a work centre's, or a number of like ones."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import nullcontext
from datetime import date, datetime, time
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import quoted, quoted_names, shown
from jssp_instances.formats.tables.cells.grid import Row
from jssp_instances.formats.tables.cells.lists import items
from jssp_instances.formats.tables.cells.shapes import is_zero
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.shifts import is_switched_off, shift_text
from jssp_instances.formats.tables.reading.table import Field, Fields, InputTable, Line, name_of
from jssp_instances.formats.tables.reading.terms import RUN_TIMES
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.shop.machines.families import Families
from jssp_instances.limits import MAX_MACHINES

#: What a machine's row adds to each of its operations, unless they say otherwise.
_TIMING = ("efficiency", "run-efficiency", "cavities", "setup", "teardown")
_INHERITED = (*_TIMING, "lights-out", "skill")
_SINGLE = (*_TIMING, "machine-count", "family", "available")


class MachineGroup(NamedTuple):
    """Like `machines`, the fields that they add to an operation, and their row in each table."""

    machines: list[str]
    fields: Fields
    rows: dict[InputTable, Row]


class Machines:
    """What the tables of machines, and the operations' own columns, say of each machine."""

    def __init__(
        self, tables: dict[InputTable, list[Line]], work: list[Line], values: Values
    ) -> None:
        self._values, self._findings = values, values.findings
        self._about: dict[str, Fields] = defaultdict(dict)
        self._members: dict[str, dict[str, None]] = defaultdict(dict)
        self._shifts: dict[str, list[Fields]] = defaultdict(list)
        self._rows: dict[str, dict[InputTable, Row]] = defaultdict(dict)
        self._holiday_lists: dict[str, list[str]] = defaultdict(list)
        self._kinds: dict[tuple[str, bool], list[MachineGroup]] = {}
        self._in_use: dict[str, str] = {}  # each with the name under which it is described
        self._unlimited: set[str] = set()
        self._titles = " or ".join(table.title for table in tables if "machine" in table.roles)
        modes = [fields for line in work for fields in line.modes]
        named = {*map(_name, modes)} - {""}
        for table in (table for table in tables if "machine" in table.roles):
            self._read_table(table, tables[table], Keys(named))
        self._listed = Keys([*self._about, *self._members])
        self._unlisted = {name for name in named if self._about and not self._listed.find(name)}
        self._inside = {_name(fields) for fields in modes if not self.is_outside(fields)}
        self._read_operations(modes)

    @property
    def in_use(self) -> list[str]:
        """The machines with work."""
        return list(self._in_use)

    def hours(self, machine: str, usual_hours: str | None) -> str:
        """Return the hours of a machine with work; "" if it has none of its own."""
        return "; ".join(self._own_shifts(self._in_use[machine], usual_hours))

    def is_outside(self, fields: Fields) -> bool:
        """Tell whether a row is subcontracted: by a yes, a firm's name, or its time outside."""
        if "outside" in fields and self._findings.text(fields["outside"]) != "no":
            return True
        if "outside-time" in fields:
            return not is_zero(fields["outside-time"].cell)
        # A supplier's lead time, in place of any time of our own, says so too.
        is_sent = "lead-time" in fields and "vendor" in fields and "outside" not in fields
        return is_sent and fields.keys().isdisjoint(RUN_TIMES)

    def of(self, fields: Fields, line: Line, is_outside: bool) -> list[MachineGroup]:
        """Return the machines that can do an operation."""
        given = fields.get("machine") or fields.get("work-center")
        if given is None and is_outside:
            is_named = name_of(fields.get("outside")) not in ("", "yes", "no")
            firm = fields["outside"] if is_named else fields.get("vendor")
            name = self._findings.text(firm) or "Subcontractor"
        else:
            name = self._findings.text(given or line.table.blank(["machine"], line.row))
        if (name, is_outside) not in self._kinds:
            is_shared = is_outside and name in self._inside
            found = {"": [f"{name} (outside)"]} if is_shared else self._resolve(name)
            self._in_use |= {machine: key for key in found for machine in found[key]}
            self._unlimited.update(m for key in found for m in found[key] if is_outside)
            self._kinds[name, is_outside] = [
                MachineGroup(found[k], self._inherited(k), self._rows[k]) for k in found
            ]
        return self._kinds[name, is_outside]

    def find(self, name: str) -> list[str] | None:
        """Return the machines with work that a rule's cell means; None if it names nothing."""
        if (found := self._all_names.find(name)) is None:
            return None
        is_one = found in self._in_use and found not in self._members
        meant = [found] if is_one else [m for each in self._resolve(found).values() for m in each]
        return [machine for machine in meant if machine in self._in_use]

    def with_holidays(self, name: str) -> list[str] | None:
        """Return the machines with work that follow a list of holidays; None if none has a list."""
        if not self._holiday_lists:
            return None
        named = self._holiday_lists.get(Keys(self._holiday_lists).find(name) or "", [])
        return list(dict.fromkeys(machine for each in named for machine in self.find(each) or ()))

    def is_unlimited(self, machine: str) -> bool:
        """Tell whether a machine with work takes any number of operations at once."""
        about = self._about.get(self._in_use[machine], {})
        is_countless = name_of(about.get("machine-count")) == "unlimited"
        return machine in self._unlimited or self.is_outside(about) or is_countless

    def describe(
        self,
        builder: ShopBuilder,
        usual_hours: str | None,
        families: Families,
        running: Mapping[str, str],
        round_the_clock: Collection[str],
    ) -> dict[str, str]:
        """Tell the builder what is special about each machine with work.

        `running` has the family of the work that is under way, by machine. Those that work
        `round_the_clock` do so whatever their hours. Return the family in which each starts.
        """
        starts = {}
        for machine, key in self._in_use.items():
            about = self._about.get(key, {})
            family = None
            if families.aspects:
                family = families.named(self._findings.text(about.get("family")))
            if families.aspects and not self.is_unlimited(machine):
                family = running.get(machine, family)
            if family:
                starts[machine] = family
            builder.add_machine(machine)
            shifts = self._own_shifts(key, usual_hours)
            hours = "24/7" if machine in round_the_clock else "; ".join(shifts)
            row = next(iter(shifts.values()), {})
            given = row.get("opens") or row.get("working-hours")
            with self._findings.collecting_faults(given) if given else nullcontext():
                builder.add_machine(
                    machine,
                    working_hours=hours or None,
                    family=family,
                    unlimited=self.is_unlimited(machine),
                    rate=self._values.rate(about["cost-rate"]) if "cost-rate" in about else None,
                )
            if "available" in about:
                self._hold_until(about["available"], machine, builder)
        self._report()
        return starts

    def idle(self) -> tuple[str, ...]:
        """Return the machines that the tables describe, but no operation needs."""
        used = set(self._in_use.values())
        return tuple(name for name in self._about if name not in used)

    @cached_property
    def _all_names(self) -> Keys:
        return Keys([*self._in_use, *self._in_use.values(), *self._about, *self._members])

    def _own_shifts(self, key: str, usual_hours: str | None) -> dict[str, Fields]:
        shifts = {shift_text(row, usual_hours, self._values): row for row in self._shifts[key]}
        shifts.pop("", None)
        return shifts

    def _hold_until(self, given: Field, machine: str, builder: ShopBuilder) -> None:
        until = self._values.moment(given)
        calendar = self._values.measures.calendar
        with self._findings.collecting_faults(given):
            if isinstance(until, date) and calendar:
                until = until if isinstance(until, datetime) else datetime.combine(until, time())
                builder.add_downtime(min(calendar.start, until), until, machine=machine)
            elif isinstance(until, Fraction):
                builder.add_downtime(min(until, Fraction(0)), until, machine=machine)

    def _report(self) -> None:
        used = set(self._in_use.values())
        if unlisted := sorted((self._unlisted & used) - self._unlimited):
            self._findings.ask(
                "unmatched",
                None,
                f"These machines are not in {self._titles}, so each counts as one ordinary "
                f"machine: {quoted_names(unlisted, 20)}.",
                "each is one machine",
                names=unlisted,
            )
        if idle := self.idle():
            self._findings.note(
                RoutineNote(f"No operation needs the machines {quoted_names(idle)}.")
            )
        for column, row, _ in (given for name in idle for given in self._about[name].values()):
            column.table.left_out.add(row.number)

    def _read_table(self, table: InputTable, lines: list[Line], named: Keys) -> None:
        key = table.roles["machine"]
        for line in lines:
            text = self._findings.text(key.at(line.row)) if key.index in line.row.cells else ""
            centre = self._findings.text(line.fields.get("work-center"))
            centres = [centre] if named.find(centre) else items(centre)
            is_list = centre and not named.find(text) and re.search("[,;|]", text)
            for name in filter(None, items(text) if is_list else [text or centre]):
                self._add(name, line.fields)
                self._rows[name].setdefault(table, line.row)
                if holidays := self._findings.text(line.fields.get("holiday-list")):
                    self._holiday_lists[holidays].append(name)
                for each in filter(None, centres):
                    self._members[each][name] = None
                if others := self._findings.text(line.fields.get("alternatives")):
                    self._members[name] |= dict.fromkeys([name, *items(others)])

    def _add(self, name: str, fields: Fields) -> None:
        about = self._about[name]
        if not fields.keys().isdisjoint(("working-hours", "opens", "closes")):
            self._shifts[name].append(fields)
        for role, given in fields.items():
            if (first := about.setdefault(role, given)).cell != given.cell and role in _SINGLE:
                cells = f"{shown(name_of(first))} and {shown(name_of(given))}"
                self._findings.fault(given, f"machine {shown(name)} has two values here, {cells}")
            elif first.cell != given.cell and role == "cost-rate":
                text = f"Machine {shown(name)} has several rates."
                self._findings.ask("two-values", given, text, "the first counts")

    def _read_operations(self, modes: list[Fields]) -> None:
        """Take in what the rows of operations say of their machines.

        What is said of a machine on one of its operations' rows holds for all of them.
        """
        stated: dict[tuple[str, str], dict[object, Field]] = defaultdict(dict)
        for role in ("machine-count", "working-hours", "efficiency", "work-center"):
            for fields in (fields for fields in modes if role in fields):
                stated[role, _name(fields)].setdefault(fields[role].cell, fields[role])
        alone = {_name(fields) for fields in modes if "machine" not in fields}
        for (role, name), cells in stated.items():
            key = self._listed.find(name) or name
            for given in cells.values():
                if role == "work-center":
                    centre = name_of(given)
                    if centre in alone and centre != name and not self._listed.find(centre):
                        self._members[centre][name] = None
                elif role != "efficiency":
                    self._add(key, {role: given})
                elif len(cells) == 1:
                    self._about[key].setdefault(role, given)

    def _inherited(self, key: str) -> Fields:
        return {r: given for r, given in self._about.get(key, {}).items() if r in _INHERITED}

    def _resolve(self, name: str) -> dict[str, list[str]]:
        """Return the machines behind a name, by the name under which they are described."""
        key = self._listed.find(name) or name
        members = [self._listed.find(member) or member for member in self._members.get(key, [key])]
        active = [member for member in members if self._is_active(member)]
        if not active:
            text = f"{quoted(name)} is marked as not active, but was given its work."
            self._findings.ask("not-active", None, text, "it works", names=[name])
        return {member: self._copies(member) for member in active or members}

    def _is_active(self, name: str) -> bool:
        """A machine with several shifts is active while any of them is."""
        rows = self._shifts.get(name) or [self._about.get(name, {})]
        is_off = [is_switched_off(fields) for fields in rows]
        about = self._about.get(name, {})
        is_own_flag = "active" in about and not any(
            r.get("active") is about["active"] for r in rows
        )
        return not (all(is_off) or (is_own_flag and is_switched_off(about)))

    def _copies(self, name: str) -> list[str]:
        given = self._about.get(name, {}).get("machine-count")
        if given is None or self._findings.text(given) == "unlimited":
            return [name]
        count = self._values.number(given)
        if count.denominator > 1 or not 1 <= count <= MAX_MACHINES:
            cause = f"{quoted(given.cell)} is not a count from 1 to the limit of {MAX_MACHINES:,}"
            self._findings.fault(given, cause)
            return [name]
        return [name] if count == 1 else [f"{name} #{number + 1}" for number in range(int(count))]


def _name(fields: Fields) -> str:
    return name_of(fields.get("machine") or fields.get("work-center"))
