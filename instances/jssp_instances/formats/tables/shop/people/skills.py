"""Who can run which machine, from grids and from lists either way round."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.cells.lists import names_in
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.rota import has_row_per_person, person_of
from jssp_instances.formats.tables.reading.table import Field, InputTable, Line
from jssp_instances.formats.tables.reading.terms import ANYONE, PEOPLE
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.people.marks import Marks
from jssp_instances.formats.tables.shop.people.roster import Roster


class Skills:
    """A skill is the name of a machine or a work centre, or one of the `needed`.

    Those are what steps and machines call for by name.
    """

    def __init__(
        self, tables: ReadTables, roster: Roster, machines: Machines, needed: Iterable[str]
    ) -> None:
        self._roster, self._machines, self._needed = roster, machines, Keys(needed)
        self._findings = tables.values.findings
        self._marks = Marks(self._findings)
        self._by_machine: dict[str, dict[str, None]] = defaultdict(dict)
        self._by_skill: dict[str, dict[str, None]] = defaultdict(dict)
        self._for_anyone: list[str] = []
        self._unknown: dict[InputTable, dict[str, None]] = defaultdict(dict)
        #: The tables that say who can run what, and the machines that they say need nobody.
        self.sources: dict[InputTable, None] = {}
        self.unmanned: set[str] = set()
        #: The people of whom those tables speak, even if only to leave their row blank.
        self.mentioned: set[str] = set()
        for line in tables.lines(*PEOPLE, "machines"):
            self._read(line)
        for machine in self._for_anyone:
            self._by_machine[machine] |= dict.fromkeys(roster.present)
        for table, names in self._unknown.items():
            text = f"{table.title} names {quoted_names(names, 20)}, which no operation needs."
            self._findings.ask("unmatched", table, text, "that is not used", names=[*names])

    def of_machine(self, machine: str) -> list[str]:
        """Return all who can run a machine, even if they do not work."""
        return list(self._by_machine.get(machine, ()))

    def having(self, skill: str) -> list[str]:
        """Return all who have a skill that is needed."""
        return list(self._by_skill.get(self._needed.find(skill) or "", ()))

    def _read(self, line: Line) -> None:
        table, fields = line.table, line.fields
        grid = [column for column in table.having("skilled") if column.group]
        if has_row_per_person(table):
            person = self._roster.find(person_of(line))
            people = [person] if person else []
            self.mentioned.update(people if table.having("machine", "skilled") else ())
            for given in (column.at(line.row) for column in table.having("machine")):
                self._add_listed(people, given, fields.get("skilled"))
            for column in grid:
                is_able = self._marks.is_able(column.at(line.row))
                self._add(people * is_able, str(column.group), table)
        elif key := fields.get("machine") or fields.get("work-center"):
            if top := {c: who for c in grid if (who := self._roster.find(str(c.group)))}:
                self.mentioned.update(top.values())
                self._add_listed([top[c] for c in top if self._marks.is_able(c.at(line.row))], key)
            for names in (column.at(line.row) for column in table.having("person", "workers")):
                if names.cell is not None:
                    self._add_named(names, key, fields.get("skilled"))

    def _add_named(self, names: Field, key: Field, mark: Field | None) -> None:
        people = self._roster.named(names)
        machines = [m for name in self._skills_in(key) for m in self._machines.find(name) or ()]
        if names.cell == ANYONE:
            self._for_anyone += machines
            self.mentioned.update(self._roster.present)
        if people == []:
            self.unmanned.update(machines)
        self._add_listed(people or [], key, mark)

    def _add_listed(self, people: list[str], skills: Field, mark: Field | None = None) -> None:
        """Where a table has a column of marks, a row without one counts for nothing."""
        marks = skills.column.table.roles.get("skilled")
        if marks and marks.cells and not self._marks.is_able(mark):
            people = []
        self.sources[skills.column.table] = None
        for skill in self._skills_in(skills):
            self._add(people, skill, skills.column.table)

    def _skills_in(self, given: Field) -> list[str]:
        if given.cell is None:
            return []
        text = self._findings.text(given)
        return [name for part in self._split(text) for name in self._split_further(part)]

    def _split(self, text: str) -> Iterator[str]:
        """Split at commas first, as a machine's own name may hold a slash."""
        parts = [text] if self._is_known(text) else re.split(r"\s*[,;|\n]\s*", text)
        return filter(None, (part.strip("[]{}'\"") for part in parts))

    def _split_further(self, text: str) -> list[str]:
        if text == "*":
            return self._machines.in_use
        if self._is_known(text):
            return [text]
        if all(map(self._is_known, text.split())):
            return text.split()
        return names_in(text) if any(map(self._is_known, names_in(text))) else [text]

    def _is_known(self, skill: str) -> bool:
        return self._machines.find(skill) is not None or self._needed.find(skill) is not None

    def _add(self, people: list[str], skill: str, table: InputTable) -> None:
        self.sources[table] = None
        self.mentioned.update(people)
        for machine in self._machines.find(skill) or ():
            self._by_machine[machine] |= dict.fromkeys(people)
        if needed := self._needed.find(skill):
            self._by_skill[needed] |= dict.fromkeys(people)
        if people and not self._is_known(skill):
            self._unknown[table][skill] = None
