"""How the hours of machines and of their people fit together, above all with the lights out."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress

from jssp_instances.errors import InputError, quoted_names
from jssp_instances.formats.tables.reading.answers import spelling
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Column, Field, text_of
from jssp_instances.formats.tables.reading.terms import ALWAYS
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.people.roster import Roster
from jssp_instances.times.shifts import HOUR, WorkingWeek, parse_working_hours

_LONGEST_WEEK = 60  # hours, of one person
_MOST_LOST = 0.25  # of a person's hours


class Nights:
    """Collects who works on each machine, and which machines have unattended work."""

    def __init__(self, tables: ReadTables, roster: Roster, machines: Machines) -> None:
        self._roster, self._machines, self._findings = roster, machines, tables.values.findings
        self._usual, self._measures = tables.options.working_hours or "", tables.values.measures
        self._crews: dict[str, set[str | None]] = defaultdict(set)
        self._flags: dict[str, Field] = {}

    def add_work(self, pairs: Iterable[tuple[str, str | None]]) -> None:
        """Take in the machines and workers that can do an operation."""
        for machine, worker in pairs:
            self._crews[machine].add(worker)

    def add_flag(self, machines: list[str], flag: Field) -> None:
        """Take in a cell that lets work on some machines run unattended."""
        for machine in machines:
            self._flags.setdefault(machine, flag)

    def round_the_clock(self) -> set[str]:
        """Return the machines that never stop, in place of the hours that they would have."""
        if not self._measures.calendar:
            return set()
        self._ask_about_long_weeks()
        self._ask_about_idle_hours()
        self._ask_about_lost_hours()
        flagged: dict[Column, list[str]] = defaultdict(list)
        for machine in filter(self._stops_with_its_people, self._flags):
            flagged[self._flags[machine].column].append(machine)
        return {name for column, own in flagged.items() for name in self._running_on(column, own)}

    def _running_on(self, column: Column, machines: list[str]) -> list[str]:
        """Some work on a machine may need nobody, and would then begin at night too."""
        able = [m for m in machines if None not in self._crews[m] and self._measures.unit != "days"]
        always = [machine for machine in able if self._flags[machine].cell == ALWAYS]
        stated = {key.casefold() for key in (column.stated.values if column.stated else ())}
        open_cells = {
            machine: text
            for machine in able
            if (text := text_of(self._flags[machine].written)).casefold() not in stated
            if machine not in always or self._machines.hours(machine, self._usual)
        }
        if open_cells:
            self._ask_if_at_night(column, open_cells, is_taken=bool(always))
        if always:
            self._findings.note(
                f"Work runs on at night and over weekends on {quoted_names(always)}."
            )
        if others := [machine for machine in machines if machine not in able]:
            text = f"Work on {quoted_names(others)} can run on at night only in hours of their own."
            self._findings.ask("lights-out", None, text, "they stop at night", names=others)
        return always

    def _ask_if_at_night(self, column: Column, cells: dict[str, str], *, is_taken: bool) -> None:
        texts = {
            ALWAYS: "they run on at night and over weekends",
            "yes": "they keep to their hours",
        }
        name, other, taken = ("in-hours", "yes", ALWAYS) if is_taken else (ALWAYS, ALWAYS, "yes")
        text = (
            f"The column {column.title} lets {quoted_names(cells)} run unattended, but their "
            "hours end when their people's do."
        )
        answer = spelling(name, texts[other], [column], dict.fromkeys(cells.values(), other))
        if is_taken:  # The lights are out just when the people have gone.
            self._findings.assume("lights-out", column, text, texts[taken], answer)
        else:
            self._findings.ask("lights-out", column, text, texts[taken], answer, guessed=[column])

    def _stops_with_its_people(self, machine: str) -> bool:
        """Hours of its own, beyond theirs, say for how long a machine runs on."""
        own = self._machines.hours(machine, self._usual)
        return not (own and _share_outside(own, self._staffed_hours(machine)))

    def _staffed_hours(self, machine: str) -> str:
        people = filter(None, self._crews[machine])
        return "; ".join({self._roster.hours(name) or self._usual for name in people})

    def _ask_about_idle_hours(self) -> None:
        """Ask about machines with longer hours than the shop's, whose people have none stated."""
        idle = [
            machine
            for machine, crew in self._crews.items()
            if machine not in self._flags and all(w and not self._roster.hours(w) for w in crew)
            if _share_outside(self._machines.hours(machine, self._usual), self._usual)
        ]
        if idle:
            text = f"The hours of {quoted_names(idle)} go beyond the shop's, but no worker's do."
            self._findings.ask("working-hours", None, text, "they stand idle then", names=idle)

    def _ask_about_lost_hours(self) -> None:
        """Ask about people who are there for much of their week while their machines are not."""
        weeks: dict[str, set[str]] = defaultdict(set)
        for machine, crew in self._crews.items():
            own = self._machines.hours(machine, self._usual)
            for name in filter(None, crew):
                weeks[name].add(own or ("24/7" if machine in self._flags else self._usual))
        if names := sorted(
            name
            for name in weeks
            if (hours := self._roster.hours(name))
            if _MOST_LOST < _share_outside(hours, "; ".join(weeks[name])) < 1
        ):
            text = f"For much of the hours of {quoted_names(names)}, none of their machines works."
            self._findings.ask("working-hours", None, text, "they wait", names=names)

    def _ask_about_long_weeks(self) -> None:
        hours = parse_working_hours(self._usual).seconds / HOUR
        people = {name for crew in self._crews.values() for name in crew if name}
        if hours > _LONGEST_WEEK and (names := [n for n in people if not self._roster.hours(n)]):
            text = (
                f"No hours are given for {quoted_names(sorted(names))}, so each is there for "
                f"all of the shop's {hours:g} a week."
            )
            self._findings.ask("working-hours", None, text, "they are", names=["long weeks"])


def _share_outside(hours: str, others: str) -> float:
    """Return how much of some hours lies outside others. Bad ones are refused elsewhere."""
    with suppress(InputError):
        own, other = parse_working_hours(hours), parse_working_hours(others)
        return (WorkingWeek(own.shifts + other.shifts).seconds - other.seconds) / own.seconds
    return 0
