"""Changeovers, as a list or as a matrix, and the families between which they lie."""

from collections.abc import Iterable
from itertools import product

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.layout.rows import lines_of
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.roles import same_heading, words
from jssp_instances.formats.tables.reading.table import Column, InputTable, Line, name_of, text_of
from jssp_instances.formats.tables.reading.values import Values
from jssp_instances.formats.tables.reading.vocabulary import (
    bracketed_measure,
    is_amount,
    is_blank,
    says,
)
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.machines.scopes import Scopes


def changeover_lines(table: InputTable, findings: Findings) -> list[Line]:
    """Return a line for each rule of a list, or for each cell of a matrix; else none."""
    machine = table.roles.get("machine")
    side = 0  # in a matrix, the column that names the families before
    if any(len(row.cells) > 1 for row in table.rows):
        filled = (at for row in table.rows for at in row.cells)
        side = min(at for at in filled if not machine or at != machine.index)
    targets = [c for c in table.columns if c.index > side and c is not machine and not c.ignored]
    keys = Keys(column.heading for column in targets)
    sources = {text_of(row.cells[side]) for row in table.rows if side in row.cells}
    if 2 * sum(keys.find(name) is not None for name in sources) < max(len(sources), 1):
        return lines_of(table, findings) if {"to", "changeover"} <= table.roles.keys() else []
    corner = next((c for c in table.columns if c.index == side), Column(table, side, "From"))
    measure = bracketed_measure(corner.heading, table.name)
    for column in targets:
        table.give(column, None)
        column.role = "changeover"
        column.used = True
        column.measure = measure
    table.give(corner, "from")
    return [
        line._replace(
            fields=line.fields | {"to": time._replace(cell=to.heading), "changeover": time}
        )
        for line in lines_of(table, findings)
        for to in targets
        if not is_blank((time := to.at(line.row)).cell)
        if is_amount(time.cell) or not same_heading(to.heading, name_of(line.fields.get("from")))
    ]


class Families:
    """The families of the changeovers, and the columns in which operations have theirs."""

    def __init__(self, rules: list[Line], tables: list[InputTable], findings: Findings) -> None:
        self._rules, self._findings = rules, findings
        sides = [self._side(line, role) for line in rules for role in ("from", "to")]
        self._names = dict.fromkeys(filter(None, sides))
        self.keys = Keys(self._names)
        self._pairs = {*zip(sides[::2], sides[1::2], strict=True)}
        self._seen: dict[str, str] = {}
        self._columns = {c.table: c for c in self._find_columns(tables)} if rules else {}
        if rules and not self:
            findings.warn(
                f"The changeovers in {rules[0].table.title} were not used, as no column gives "
                f"operations the families {quoted_names(self._names)} (--column family=HEADER)."
            )
            for table in {line.table for line in rules}:
                table.left_out.update(row.number for row in table.rows)

    def __bool__(self) -> bool:
        return bool(self._columns)

    def of(self, lines: Iterable[Line]) -> str | None:
        """Return an operation's family, given its own lines and then its job's."""
        for line in lines:
            if column := self._columns.get(line.table):
                given = line.fields.get(column.role or "") or column.at(line.row)
                if not is_blank(given.cell) and (name := self._findings.text(given)):
                    if name not in self._seen:
                        self._seen[name] = self.keys.find(name) or name
                    return self._seen[name]
        return None

    def add_changeovers(self, builder: ShopBuilder, machines: Machines, values: Values) -> None:
        """Add the rules. One to any family is for those that have no rule of their own."""
        if not self:
            return
        scopes = Scopes(machines, self._findings)
        in_use = dict.fromkeys(self._seen.values())
        for line in self._rules:
            source = self._side(line, "from")
            target = self._side(line, "to")
            given = line.fields.get("changeover") or line.table.roles["changeover"].at(line.row)
            others = (f for f in in_use if f != source and (source, f) not in self._pairs)
            targets = [target] if target else list(others)
            length = values.length(given)
            limited = [m for m in scopes.of(line) if m is None or not machines.is_unlimited(m)]
            with self._findings.collecting_faults(line):
                for machine, family in product(limited, targets):
                    builder.add_changeover(family, length, from_family=source, machine=machine)
        scopes.report()
        strays = [name for name in in_use if name not in self._names]
        unused = [name for name in self._names if name not in in_use]
        if strays and unused and all(target for _, target in self._pairs):
            self._findings.warn(
                f"The families {quoted_names(strays)} are in no changeover, so changing to them "
                f"takes no time. The changeovers have {quoted_names(unused)}, which no operation "
                "has."
            )

    def _side(self, line: Line, role: str) -> str | None:
        name = self._findings.text(line.fields.get(role))
        return None if not name or says(name, "any") else name

    def _find_columns(self, tables: list[InputTable]) -> list[Column]:
        """Return the columns that give operations their families.

        Failing a column headed so, take the one that holds most of the families' names.
        """
        headed = [table.roles["family"] for table in tables if "family" in table.roles]
        if not self._names or any(column.overlap(self.keys) for column in headed):
            return headed
        columns = [
            column
            for table in tables
            for column in table.columns
            if column.role in (None, "part", "job", "operation", "routing") and not column.ignored
            if column.role or self._is_named(column) or not all(map(is_amount, column.cells))
        ]
        best = max(columns, key=lambda c: (c.overlap(self.keys), self._is_named(c)), default=None)
        if best is None or not best.overlap(self.keys):
            return headed
        self._findings.note(f"The column {best.title} gives the families for the changeovers.")
        best.role = best.role or "family"
        return [best]

    def _is_named(self, column: Column) -> bool:
        """Tell "Colour" by the changeovers' "From colour"."""
        headings = (each.heading for each in self._rules[0].table.columns)
        return any({*words(column.heading)} <= {*words(heading)} for heading in headings)
