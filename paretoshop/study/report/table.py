"""A table, and its text for terminals, Markdown, spreadsheets and LaTeX."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from tabulate import tabulate

from paretoshop.errors import missing_extra
from paretoshop.report.csv_files import guarded
from paretoshop.report.wording import wrapped

TableValue = str | int | float | None


@dataclass(frozen=True)
class Table:
    """Rows under a title.

    Attributes
    ----------
    name
        The stem of its files.
    note
        How to read it.
    formats
        The format of a column's numbers, by its header. CSV keeps every digit.
    labels
        What people read in place of an entrant's name. CSV keeps the name.
    """

    name: str
    title: str
    note: str
    headers: Sequence[str]
    rows: Sequence[Sequence[TableValue]]
    formats: Mapping[str, str] = field(default_factory=dict)
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def alignments(self) -> list[str]:
        """For each column, "left" if it holds text, else "right"."""
        return [
            "left" if any(isinstance(row[column], str) for row in self.rows) else "right"
            for column in range(len(self.headers))
        ]

    @property
    def shown_headers(self) -> list[str]:
        """The headers as people read them."""
        return [self.labels.get(header, header) for header in self.headers]

    @property
    def shown_rows(self) -> list[list[str]]:
        """The rows as people read them."""
        return [list(map(self._shown, row, self.headers)) for row in self.rows]

    def text(self) -> str:
        """Return the table for a terminal, with its title and note."""
        # As a row, since tabulate pads headers and the tables would not fit 80 columns.
        lines = [self.shown_headers, *self.shown_rows]
        lines.insert(1, ["-" * max(map(len, column)) for column in zip(*lines, strict=True)])
        table = tabulate(lines, tablefmt="plain", disable_numparse=True, colalign=self.alignments)
        return f"{self.title}\n{wrapped(self.note)}\n\n{table}\n"

    def markdown(self) -> str:
        """Return the table in Markdown."""
        return self._laid_out("pipe", escaped=r"[\\`*_\[\]<>|&~$]") + "\n"

    def latex(self) -> str:
        """Return the table as a LaTeX tabular, which needs the booktabs package."""
        # At the start of a row, these would be read as arguments of the line break before it.
        text = re.sub(r"(?m)^ *(?=[\[*])", " {}", self._laid_out("latex_booktabs"))
        return text.replace("|", r"\textbar{}") + "\n"

    def csv(self) -> str:
        """Return the table as CSV in which no name can be taken for a formula."""
        text = io.StringIO()
        csv.writer(text).writerows(map(_inert, row) for row in [self.headers, *self.rows])
        return text.getvalue()

    def frame(self) -> Any:
        """Return the table as a pandas DataFrame."""
        try:
            import pandas
        except ImportError:
            raise missing_extra("a DataFrame needs pandas", "pandas", "pandas") from None
        return pandas.DataFrame(list(self.rows), columns=list(self.headers))

    def _cells(self) -> list[list[str]]:
        """Return the rows as they are laid out, with any marks."""
        return self.shown_rows

    def _laid_out(self, style: str, escaped: str | None = None) -> str:
        lines = [self.shown_headers, *self._cells()]
        if escaped:
            lines = [[re.sub(escaped, r"\\\g<0>", cell) for cell in line] for line in lines]
        return tabulate(lines[1:], lines[0], style, disable_numparse=True, colalign=self.alignments)

    def _shown(self, cell: TableValue, header: str) -> str:
        if cell is None:
            return "-"
        if not isinstance(cell, str):
            return format(cell, self.formats.get(header, ""))
        return cell if header == "shop" else self.labels.get(cell, cell)


def _inert(cell: TableValue) -> TableValue:
    return guarded(cell) if isinstance(cell, str) else cell
