"""Who can run which machine, from grids and from lists either way round."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal

from jssp_instances.errors import quoted, quoted_names
from jssp_instances.formats.tables.cells.lists import names_in
from jssp_instances.formats.tables.cells.shapes import is_date
from jssp_instances.formats.tables.reading.answers import spelling
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.rota import has_row_per_person
from jssp_instances.formats.tables.reading.table import Field, InputTable, Line, name_of, text_of
from jssp_instances.formats.tables.reading.terms import ANYONE, PEOPLE
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.people.roster import Roster

_MOST_LEVELS = 5


class Skills:
    """A skill is the name of a machine or a work centre, or one of the `needed`.

    Those are what steps and machines call for by name.
    """

    def __init__(
        self, tables: ReadTables, roster: Roster, machines: Machines, needed: Iterable[str]
    ) -> None:
        self._roster, self._machines, self._needed = roster, machines, Keys(needed)
        self._findings = tables.values.findings
        self._by_machine: dict[str, dict[str, None]] = defaultdict(dict)
        self._by_skill: dict[str, dict[str, None]] = defaultdict(dict)
        self._for_anyone: list[str] = []
        self._with_levels: set[InputTable] = set()
        self._unknown: dict[InputTable, dict[str, None]] = defaultdict(dict)
        #: The tables that say who can run what, and the machines that they say need nobody.
        self.sources: dict[InputTable, None] = {}
        self.unmanned: set[str] = set()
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
            person = self._roster.find(name_of(fields.get("person")))
            people = [person] if person else []
            for given in (column.at(line.row) for column in table.having("machine")):
                self._add_listed(people, given, fields.get("skilled"))
            for column in grid:
                is_able = self._is_able(column.at(line.row))
                self._add(people * is_able, str(column.group), table)
        elif key := fields.get("machine") or fields.get("work-center"):
            able = [c for c in grid if self._is_able(c.at(line.row))]
            if grid:
                self._add_listed([str(self._roster.find(str(c.group))) for c in able], key)
            for names in (column.at(line.row) for column in table.having("person", "workers")):
                if names.cell is not None:
                    self._add_named(names, key, fields.get("skilled"))

    def _add_named(self, names: Field, key: Field, mark: Field | None) -> None:
        people = self._roster.named(names)
        machines = [m for name in self._skills_in(key) for m in self._machines.find(name) or ()]
        if names.cell == ANYONE:
            self._for_anyone += machines
        if people == []:
            self.unmanned.update(machines)
        self._add_listed(people or [], key, mark)

    def _add_listed(self, people: list[str], skills: Field, mark: Field | None = None) -> None:
        """Where a table has a column of marks, a row without one counts for nothing."""
        marks = skills.column.table.roles.get("skilled")
        if marks and marks.cells and not (mark and self._is_able(mark)):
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
        parts = names_in(text)
        return parts if not self._is_known(text) and any(map(self._is_known, parts)) else [text]

    def _is_known(self, skill: str) -> bool:
        return self._machines.find(skill) is not None or self._needed.find(skill) is not None

    def _add(self, people: list[str], skill: str, table: InputTable) -> None:
        self.sources[table] = None
        for machine in self._machines.find(skill) or ():
            self._by_machine[machine] |= dict.fromkeys(people)
        if needed := self._needed.find(skill):
            self._by_skill[needed] |= dict.fromkeys(people)
        if people and not self._is_known(skill):
            self._unknown[table][skill] = None

    def _is_able(self, mark: Field) -> bool:
        if mark.cell is None or (text := self._findings.text(mark)) == "no":
            return False
        if text == "yes":
            return True
        if (level := _level(text)) is not None:
            if level not in (0, 1) or ("%" in text and level != 0):
                self._ask_about_levels(mark)
            return level > 0
        is_able = is_date(mark.cell) or text[:1].isdecimal()
        taken, other = ("yes", "no") if is_able else ("no", "yes")
        columns = mark.column.table.having("skilled")
        self._findings.ask(
            "skill",
            mark.column.table,
            f"{mark.column.table.title} has the mark {quoted(text)}, which may or may not mean "
            "that a person can run a machine alone.",
            f"that is {taken}",
            spelling(other, f"that is {other}", columns, {text_of(mark.written): other}),
            names=["mark", text],
        )
        return is_able

    def _ask_about_levels(self, mark: Field) -> None:
        table = mark.column.table
        if table in self._with_levels:
            return
        self._with_levels.add(table)
        columns = table.having("skilled")
        texts = {text_of(cell) for column in columns for cell in column.cells}
        levels = {text: level for text in sorted(texts) if (level := _level(text))}
        answers = (
            spelling(
                f"from-{least}",
                f"it takes level {least} or more",
                columns,
                {text: "yes" if level >= least else "no" for text, level in levels.items()},
            )
            for least in sorted({*levels.values()})[1:_MOST_LEVELS]
        )
        text = f"{table.title} gives levels, of which a low one may be a learner's."
        self._findings.ask("skill", table, text, "any level above 0 will do", *answers)


def _level(text: str) -> Decimal | None:
    match = re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]{1,9})?) ?%?", text)
    return Decimal(match[1].replace(",", ".")) if match else None
