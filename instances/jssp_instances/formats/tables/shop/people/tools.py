"""The tools that operations hold, and how many copies there are of each."""

import re
from collections import Counter, defaultdict
from difflib import get_close_matches

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import quoted, quoted_names
from jssp_instances.formats.tables.cells.lists import names_in
from jssp_instances.formats.tables.reading.answers import describing, ignoring_table
from jssp_instances.formats.tables.reading.name_lookup import loosened
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Column, Field, Line, name_of, text_of
from jssp_instances.formats.tables.shop.jobs.remaining_work import Way
from jssp_instances.limits import MAX_OPERATIONS


class Tools:
    """A tool goes by its name or its number. One that no table counts has one copy."""

    def __init__(self, tables: ReadTables) -> None:
        self._values, self._findings = tables.values, tables.values.findings
        self._tables = list(tables.of_kind("tools"))
        self._rows: dict[str, list[Line]] = defaultdict(list)
        self._spellings: dict[str, str] = {}
        self._named: dict[tuple[Column, object], str] = {}
        self._are_listed: dict[Column, bool] = {}
        self._in_use: dict[str, Field] = {}
        self._enter(tables.lines("tools"))

    def of(self, ways: list[Way]) -> str | None:
        """Return the tool that an operation holds, whichever way it is done."""
        given = [way.fields["tool"] for way in ways if "tool" in way.fields]
        if not given:
            return None
        if len({name_of(each) for each in given}) > 1 or len(given) < len(ways):
            text = f"{given[0].place}: a step cannot have another tool on each of its machines."
            self._findings.ask("two-values", given[0], text, "the first counts for all")
        key = given[0].column, given[0].cell
        if key not in self._named:
            self._named[key] = self._read(given[0])
        return self._named[key]

    def describe(self, builder: ShopBuilder) -> None:
        """Tell the builder of the tools that are needed, and ask about those without a count."""
        uncounted: dict[Column, list[str]] = defaultdict(list)
        for name, given in self._in_use.items():
            counts = [line.fields.get("tool-count") for line in self._rows.get(name, ())]
            if not (counts and all(counts)):
                uncounted[given.column].append(name)
            self._ask_about_repeats(name)
            copies = sum(self._count(each) if each else 1 for each in counts or [None])
            if not copies:
                self._findings.fault(given, f"the shop has no copy of the tool {quoted(name)}")
            builder.add_tool(name, copies or 1)
        for column, names in uncounted.items():
            text = (
                f"No table says how many there are of {quoted_names(names, 20)}, in the column "
                f"{column.title}. Give a table Tools, with Tool and Count."
            )
            taken, names = "there is one of each", sorted(names)
            self._findings.ask("tools", column, text, taken, describing(column), names=names)
        self._report_idle()

    def _enter(self, lines: list[Line]) -> None:
        """Two vices with numbers of their own are two tools, to a step that gives the number."""
        turns = Counter(loosened(name_of(line.fields.get("tool"))) for line in lines)
        for line in lines:
            keys = [line.fields[role] for role in ("tool", "id") if role in line.fields]
            names = [self._findings.text(key) for key in sorted(keys, key=lambda k: k.column.index)]
            is_one = turns[loosened(name_of(line.fields.get("tool")))] == 1
            meant = (
                self._spellings.setdefault(loosened(name), names[0] if is_one else name)
                for name in names
            )
            for name in dict.fromkeys(meant):
                self._rows[name].append(line)

    def _read(self, given: Field) -> str:
        text = self._findings.text(given)
        name, *others = self._split(text)
        if others:
            cause = f"{given.place}: {quoted(text)} names several tools, but a step can hold one."
            self._findings.ask("unplanned", given, cause, "the first counts")
        if loosened(name) not in self._spellings and self._is_listed(given.column):
            near = get_close_matches(name, self._rows, n=1)
            hint = f"did you mean {quoted(near[0])}?" if near else "add it there"
            cause = f"there is no tool {quoted(name)} in {self._tables[0].title}; {hint}"
            self._findings.fault(given, cause)
        name = self._spellings.setdefault(loosened(name), name)
        self._in_use.setdefault(name, given)
        return name

    def _split(self, text: str) -> list[str]:
        """A slash or a comma between digits is part of a size, as in "Collet 1/2"."""
        if loosened(text) in self._spellings or re.search(r"\d[/,]\d", text):
            return [text]
        return names_in(text)

    def _is_listed(self, column: Column) -> bool:
        """Tell whether a column's tools are those of the tables, so that any other is a slip."""
        if column not in self._are_listed:
            names = (self._spellings.get(loosened(text_of(cell))) for cell in column.meanings)
            self._are_listed[column] = any(name in self._rows for name in names)
        return self._are_listed[column]

    def _count(self, given: Field) -> int:
        if self._findings.text(given) == "unlimited":
            return MAX_OPERATIONS
        count = self._values.number(given)
        if count.denominator > 1:
            self._findings.fault(given, f"{quoted(given.cell)} is not a whole number of copies")
        return max(int(count), bool(count))

    def _ask_about_repeats(self, name: str) -> None:
        if len(rows := self._rows.get(name, [])) > 1:
            text = f"{rows[1].place}: the tool {quoted(name)} is listed more than once."
            self._findings.ask("two-values", rows[1], text, "the copies add up")

    def _report_idle(self) -> None:
        used = {id(line) for name in self._in_use for line in self._rows.get(name, ())}
        for line in (line for rows in self._rows.values() for line in rows if id(line) not in used):
            line.table.left_out.add(line.row.number)
        for table in self._tables if not self._in_use else ():
            text = (
                f"Did not use {table.title}, as no operation names a tool (--column tool=HEADER)."
            )
            self._findings.ask("unused-table", table, text, "not now", ignoring_table(table))
