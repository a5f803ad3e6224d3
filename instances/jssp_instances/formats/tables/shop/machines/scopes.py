"""The machines to which a row of changeovers or downtime applies."""

import re
from collections import defaultdict
from collections.abc import Sequence

from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.cells.lists import items
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Column, InputTable, Line
from jssp_instances.formats.tables.reading.vocabulary import is_blank, says, title_hint
from jssp_instances.formats.tables.shop.machines.machines import Machines


class Scopes:
    """A cell may name machines or work centres. Without that column, a table's name may."""

    def __init__(self, machines: Machines, findings: Findings) -> None:
        self._machines, self._findings = machines, findings
        self._unknown: dict[Column, list[str]] = defaultdict(list)
        self._by_title: dict[InputTable, Sequence[str | None]] = {}

    def of(self, line: Line) -> Sequence[str | None]:
        """Return the machines with work to which a row applies. None stands for all."""
        if "machine" not in line.table.roles:
            if line.table not in self._by_title:
                self._by_title[line.table] = self._in_title(line.table)
            return self._by_title[line.table]
        text = self._findings.text(line.fields.get("machine"))
        found = self._machines.find(text)
        if is_blank(text or None) or (found is None and says(text, "any")):
            return [None]
        if found is not None:
            return found
        each = {name: self._machines.find(name) for name in items(text)}
        self._unknown[line.fields["machine"].column] += [n for n in each if each[n] is None]
        return [machine for machines in each.values() for machine in machines or ()]

    def report(self) -> None:
        """Warn of the names that matched no machine."""
        for column, names in self._unknown.items():
            if names:
                self._findings.warn(
                    f"The column {column.title} names {quoted_names(names)}, which no operation "
                    "needs, so those rows were not used."
                )

    def _in_title(self, table: InputTable) -> Sequence[str | None]:
        parts = re.split(r"[_ ()]+| - ", table.name)
        hints = (table.kind, "times")
        rest = " ".join(part for part in parts if part and title_hint(part) not in hints)
        found = self._machines.find(rest.strip("- ")) if rest else None
        return [None] if found is None else found
