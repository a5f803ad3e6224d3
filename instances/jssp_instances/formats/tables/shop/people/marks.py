"""Whether a mark in a table of skills says that a person can run a machine."""

import re
from decimal import Decimal

from jssp_instances.errors import quoted, quoted_names
from jssp_instances.formats.tables.cells.shapes import is_date
from jssp_instances.formats.tables.reading.answers import spelling
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.table import Field, InputTable, text_of

#: The four levels of many skills matrices: each letter has one stroke more.
_STROKES = ("I", "L", "U", "O")
_MOST_LEVELS, _MOST_DOUBTS = 5, 8


class Marks:
    """A yes and a 1 count. So do other levels and dates of training, but with a question."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._able: dict[InputTable, dict[str, bool]] = {}

    def is_able(self, mark: Field | None) -> bool:
        """Tell whether a cell, which may be blank, lets a person do the work."""
        if mark is None or mark.cell is None:
            return False
        if (table := mark.column.table) not in self._able:
            self._able[table] = self._read(table)
        return self._able[table].get(self._findings.text(mark), False)

    def _read(self, table: InputTable) -> dict[str, bool]:
        cells = {text_of(c): c for column in table.having("skilled") for c in column.meanings}
        texts = sorted(cells.keys() - {"yes", "no", ""})
        levels = _levels(texts)
        dates = [text for text in texts if text not in levels and is_date(cells[text])]
        if any(level not in (0, 100 if "%" in text else 1) for text, level in levels.items()):
            self._ask_about_levels(table, levels)
        if dates:
            text = f"{table.title} has dates such as {quoted(dates[0])}, which may be yet to come."
            self._findings.ask(
                "skill", table, text, "each is a yes", names=["dates", table.own_name]
            )
        odd = [text for text in texts if text not in levels and text not in dates]
        for text in odd[: _MOST_DOUBTS - 1]:
            self._ask_about_odd(table, [text])
        if others := odd[_MOST_DOUBTS - 1 :]:
            self._ask_about_odd(table, others)
        return {text: level > 0 for text, level in levels.items()} | dict.fromkeys(
            ["yes", *dates], True
        )

    def _ask_about_odd(self, table: InputTable, texts: list[str]) -> None:
        self._findings.ask(
            "skill",
            table,
            f"{table.title} has the mark {quoted_names(texts)}, which may or may not mean that a "
            "person can run a machine alone.",
            "that is no",
            spelling("yes", "that is yes", table.having("skilled"), dict.fromkeys(texts, "yes")),
            names=["mark", *texts],
        )

    def _ask_about_levels(self, table: InputTable, levels: dict[str, Decimal]) -> None:
        ranked = {level: text for text, level in levels.items() if level}
        answers = (
            spelling(
                f"from-{ranked[least].lower() if ranked[least] in _STROKES else least}",
                f"it takes level {ranked[least]} or more",
                table.having("skilled"),
                {text: "yes" if level >= least else "no" for text, level in levels.items()},
            )
            for least in sorted(ranked)[1:_MOST_LEVELS]
        )
        text = f"{table.title} gives levels, of which a low one may be a learner's."
        self._findings.ask("skill", table, text, "any level above 0 will do", *answers)


def _levels(texts: list[str]) -> dict[str, Decimal]:
    if texts[1:] and {*texts} <= {*_STROKES}:
        return {text: Decimal(_STROKES.index(text) + 1) for text in texts}
    numbers = (re.fullmatch(r"([0-9]{1,3}(?:[.,][0-9]{1,9})?) ?%?", text) for text in texts)
    return {match[0]: Decimal(match[1].replace(",", ".")) for match in numbers if match}
