"""The shop's people: who they are, which of them a cell names, and when they work."""

from collections import defaultdict
from difflib import get_close_matches
from fractions import Fraction

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import quoted, quoted_names, shown
from jssp_instances.formats.tables.cells.lists import is_joined, names_in
from jssp_instances.formats.tables.reading.answers import describing, spelling
from jssp_instances.formats.tables.reading.name_lookup import loosened
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.rota import Rota, has_row_per_person, person_of
from jssp_instances.formats.tables.reading.table import (
    Column,
    Field,
    InputTable,
    Line,
    name_of,
    text_of,
)
from jssp_instances.formats.tables.reading.terms import ANYONE, NOBODY, OFF, PEOPLE

#: In these kinds of table, several names in a cell can only mean that each is able.
_OF_SKILLS = ("machines", *PEOPLE)


class Roster:
    """If tables list the people, any other name is a slip. Otherwise each new name is a person."""

    def __init__(self, tables: ReadTables) -> None:
        self._values, self._findings = tables.values, tables.values.findings
        self._rota = Rota(tables.lines("shifts"), tables.options.working_hours, tables.values)
        self._rows: dict[str, list[Line]] = {}
        self._spellings: dict[str, str] = {}
        self._hours: dict[str, str] = {}
        self._named: dict[tuple[Column, object], list[str] | None] = {}
        self._are_foreign: dict[Column, bool] = {}
        self._lists: list[InputTable] = []
        lists = tables.of_kind(*PEOPLE)
        for table in sorted(lists, key=lambda each: each.kind != "workers"):
            self._read_list(table, lists[table])
        for table in tables.of_kind("machines"):
            self._enter_all(table, [(str(c.group), None) for c in table.having("skilled")])

    @property
    def present(self) -> list[str]:
        """All who work at some time."""
        return [name for name in self._rows if self.hours(name) != OFF]

    def find(self, name: str) -> str | None:
        """Return the person with this name, number or, if it is theirs alone, first name."""
        return self._spellings.get(loosened(name)) or None

    def named(self, given: Field) -> list[str] | None:
        """Return the people of whom a cell asks for one; None if it leaves that open."""
        key = given.column, given.cell
        if key not in self._named:
            self._named[key] = self._read_names(given)
        return self._named[key]

    def hours(self, name: str) -> str:
        """Return a person's hours: "" for the shop's, or `OFF`."""
        if name not in self._hours:
            self._hours[name] = self._read_hours(self._rows[name])
        return self._hours[name]

    def describe(self, builder: ShopBuilder) -> None:
        """Tell the builder of all who are present."""
        for name in self.present:
            rows = self._rows[name]
            rates = [line.fields["cost-rate"] for line in rows if "cost-rate" in line.fields]
            hours = self.hours(name) if self._values.measures.calendar else ""
            builder.add_worker(name, working_hours=hours or None, rate=self._rate(name, rates))
        if absent := [name for name in self._rows if self.hours(name) == OFF]:
            self._findings.note(f"Left out those who do not work: {quoted_names(absent)}.")

    def _read_list(self, table: InputTable, lines: list[Line]) -> None:
        if "person" not in table.roles:
            self._enter_all(table, [(str(c.group), None) for c in table.having("skilled")])
        elif has_row_per_person(table):
            for column in table.having("person", "surname"):
                column.used = True
            self._enter_all(table, [(person_of(line), line) for line in lines])

    def _enter_all(self, table: InputTable, entries: list[tuple[str, Line | None]]) -> None:
        """Take in the people of a table that lists them, and ask about those that another lacks."""
        new = []
        for name, line in entries:
            if name in ("", ANYONE, NOBODY):
                self._ask_about_nameless(line)
                continue
            if not self.find(name):
                new.append(name)
            self._enter(name, line)
        if new and self._lists and self._lists[0].kind == "workers" != table.kind:
            text = (
                f"{table.title} names {quoted_names(new, 20)}, but {self._lists[0].title} does not."
            )
            self._findings.ask("unmatched", table, text, "they work the shop's hours", names=new)
        if entries:
            self._lists.append(table)
            self._add_first_names()

    def _ask_about_nameless(self, line: Line | None) -> None:
        if line:
            text = f"{line.place} names no one person, and was not used."
            self._findings.ask("unmatched", line, text, "such rows are not used")

    def _enter(self, name: str, line: Line | None = None) -> str:
        known = self._spellings[loosened(name)] = self.find(name) or name
        rows = self._rows.setdefault(known, [])
        if line is None:
            return known
        if number := self._findings.text(line.fields.get("id")):
            self._spellings.setdefault(loosened(number), known)
            others = {name_of(row.fields.get("id")) for row in rows if row.table is line.table}
            if others - {"", number}:
                self._findings.fault(line, f"two people are called {quoted(name)}; rename one")
        rows.append(line)
        return known

    def _add_first_names(self) -> None:
        bearers = defaultdict(list)
        for name in self._rows:
            bearers[loosened(name.split()[0])].append(name)
        for first, names in bearers.items():
            if len(names) == 1 and first.isalpha() and not names[0][-1].isdecimal():
                self._spellings.setdefault(first, names[0])

    def _read_names(self, given: Field) -> list[str] | None:
        text = self._findings.text(given)
        if text in (ANYONE, NOBODY):
            return [] if text == NOBODY else None
        if self._is_foreign(given.column):
            return None
        return list(dict.fromkeys(self._person(name, given) for name in self._split(given, text)))

    def _is_foreign(self, column: Column) -> bool:
        """Ask about a column that has none of the listed people, as it may hold something else."""
        if column not in self._are_foreign:
            texts = [text for cell in column.meanings if (text := text_of(cell))]
            names = [text for text in texts if text not in (ANYONE, NOBODY)]
            is_known = any(self.find(part) for text in names for part in (text, *names_in(text)))
            self._are_foreign[column] = bool(self._lists) and not is_known
            if self._are_foreign[column]:
                text = (
                    f"The column {column.title} was not used, as {self._lists[0].title} has none "
                    f"of {quoted_names(names)}."
                )
                self._findings.ask("unmatched", column, text, "plan without it", names=names)
        return self._are_foreign[column]

    def _split(self, given: Field, text: str) -> list[str]:
        if self.find(text):
            return [text]
        parts = names_in(text)
        if parts[1:] and is_joined(text) and given.column.table.kind not in _OF_SKILLS:
            self._findings.ask(
                "unplanned",
                given,
                f"{given.place}: {quoted(text)} seems to need several workers at once, which "
                "cannot be planned.",
                "one of them will do",
                describing(given.column),
            )
        elif self._may_be_one_name(given, text, parts):
            self._findings.ask(
                "one-worker",
                given,
                f"{given.place}: {quoted(text)} was read as the name of one worker.",
                "it is one",
                spelling(
                    "alternatives", "either will do", [given.column], _with_bars(given.column)
                ),
            )
            return [text]
        return parts

    def _may_be_one_name(self, given: Field, text: str, parts: list[str]) -> bool:
        """Tell "Smith, John" from "Ann, Bob", of whom one also stands alone."""
        if self._lists or len(parts) != 2 or "," not in text:
            return False
        cells = [text_of(cell) for cell in given.column.meanings]
        return given.column.table.kind not in _OF_SKILLS and {*parts}.isdisjoint(cells)

    def _person(self, name: str, given: Field) -> str:
        if self._lists and not self.find(name):
            near = get_close_matches(name, self._rows, n=1)
            hint = f"did you mean {quoted(near[0])}?" if near else "add them there"
            cause = f"there is no worker {quoted(name)} in {self._lists[0].title}; {hint}"
            self._findings.fault(given, cause)
        return self._enter(name)

    def _read_hours(self, rows: list[Line]) -> str:
        """A person with several rows works the hours of all."""
        by_table: dict[InputTable, list[str]] = defaultdict(list)
        for line in rows:
            by_table[line.table].append(self._rota.hours(line))
        if any({*own} == {OFF} for own in by_table.values()):
            return OFF
        stated = {h: table for table, own in by_table.items() for h in own if h not in ("", OFF)}
        tables = list(dict.fromkeys(stated.values()))
        if tables[1:]:
            text = f"Both {tables[0].title} and {tables[1].title} give hours to the same people."
            self._findings.ask("two-values", tables[1], text, "they work those of both")
        if stated and not self._values.measures.calendar:
            table = tables[0]
            text = f"The hours in {table.title} were not used, as the shop has no dates (--start)."
            self._findings.ask("working-hours", table, text, "people are always there")
        return "; ".join(stated)

    def _rate(self, name: str, rates: list[Field]) -> Fraction | None:
        if len({given.cell for given in rates}) > 1:
            text = f"Worker {shown(name)} has several rates."
            self._findings.ask("two-values", rates[1], text, "the first counts")
        return self._values.rate(rates[0]) if rates else None


def _with_bars(column: Column) -> dict[str, str]:
    texts = (text_of(cell) for cell in column.cells)
    return {text: "|".join(names_in(text)) for text in texts if "," in text}
