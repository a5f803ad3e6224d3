"""Sheets of one look, ready to print, in which text is always text."""

import textwrap
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any

from paretoshop.report.colours import ACCENT, LATE, job_colour
from paretoshop.report.long_texts import fitted

MAX_COLOURS = 200

_MAX_EXACT_NUMBER = 10**15
_EXCEL_YEARS = range(1901, 10000)
_DAY = timedelta(days=1)
_DAY_FORMAT = "ddd yyyy-mm-dd"
# Widths are in letters, and heights in points.
_PAGE_WIDTH, _WIDEST_NAME, _NARROWEST_SENTENCE, _LONGEST_TITLE = 140, 18, 32, 95
#: A sheet that is wider would be too small to read when it is fitted to a page.
_WIDEST_PRINT = 175
#: These stay in view while one fills in the columns at the far right.
_NAMING_COLUMNS = 3
_LINE_HEIGHT, _MOST_LINES = 15, 25


class Sheets:
    """Adds tables to an XlsxWriter workbook. `title` is printed above each page."""

    def __init__(self, workbook: Any, title: str, *, shows_seconds: bool) -> None:
        self._workbook, self._title = workbook, title
        seconds = ":ss" if shows_seconds else ""
        self._head = self._style(bold=True, font_color="white", bg_color=ACCENT, text_wrap=True)
        self._date = self._style(num_format=f"yyyy-mm-dd hh:mm{seconds}")
        self._day = self._style(num_format=_DAY_FORMAT)
        self._date_width = len(f"yyyy-mm-dd hh:mm{seconds}") + 1
        self._span = self._style(num_format=f"[h]:mm{seconds}")
        self._whole, self._decimal = self._style(), self._style(num_format="0.0##")
        self._text = self._style(num_format="@", text_wrap=True)
        self.alarm = self._style(num_format="@", text_wrap=True, bold=True, font_color=LATE)
        self.colours = [
            self._style(num_format="@", text_wrap=True, bg_color=job_colour(job))
            for job in range(MAX_COLOURS)
        ]

    def add_table(
        self,
        name: str,
        columns: Sequence[tuple[str, Sequence[Any]]],
        styles: Mapping[tuple[str, str], Any] | None = None,
        to_fill_in: Sequence[str] = (),
    ) -> Any:
        """Add and return a sheet that can be filtered. `styles` go by heading and text.

        It ends with empty columns `to_fill_in`, which are printed if the page has room for them.
        """
        height, last_filled = len(columns[0][1]), len(columns) - 1
        columns = [*columns, *((heading, [None] * height) for heading in to_fill_in)]
        sheet = self._workbook.add_worksheet(name)
        styles = styles or {}
        widths = _widths(columns, self._date_width)
        for column, (heading, cells) in enumerate(columns):
            _write_text(sheet, 0, column, heading, self._head)
            sheet.set_column(column, column, widths[column])
            for row, cell in enumerate(cells, 1):
                if cell is None or cell == "":
                    sheet.write_blank(row, column, None, self._whole)
                elif isinstance(cell, str):
                    _write_text(sheet, row, column, cell, styles.get((heading, cell), self._text))
                else:
                    self._write_amount(sheet, row, column, cell)
        for row, lines in _wrapped_rows(columns, widths).items():
            sheet.set_row(row, _LINE_HEIGHT * min(lines, _MOST_LINES))
        sheet.autofilter(0, 0, height, len(columns) - 1)
        if to_fill_in and sum(widths) > _WIDEST_PRINT:
            sheet.print_area(0, 0, height, last_filled)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.freeze_panes(1, _NAMING_COLUMNS if to_fill_in else 0)
        self._prepare_printing(sheet)
        return sheet

    def _prepare_printing(self, sheet: Any) -> None:
        title = "".join(filter(str.isprintable, self._title[:_LONGEST_TITLE]))
        # In a header, an ampersand begins a code.
        sheet.set_header(f"&L{title.replace('&', '&&').replace('[', '(')}&R&A, page &P of &N")
        sheet.set_margins(left=0.4, right=0.4, top=0.7, bottom=0.5)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def _style(self, **properties: object) -> Any:
        lined = {"align": "left", "valign": "top", "bottom": 1, "bottom_color": "#c5ced8"}
        return self._workbook.add_format(lined | properties)

    def _write_amount(
        self, sheet: Any, row: int, column: int, cell: date | timedelta | float
    ) -> None:
        if isinstance(cell, timedelta):
            sheet.write_number(row, column, cell / _DAY, self._span)
        elif isinstance(cell, date) and cell.year in _EXCEL_YEARS:
            style = self._date if isinstance(cell, datetime) else self._day
            sheet.write_datetime(row, column, cell, style)
        elif not isinstance(cell, date) and abs(cell) < _MAX_EXACT_NUMBER:
            is_short = cell == int(cell) or abs(cell) < 0.01
            sheet.write_number(row, column, cell, self._whole if is_short else self._decimal)
        else:
            sheet.write_string(row, column, str(cell), self._text)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    text = fitted(text)
    if text.startswith("<r>"):
        # XlsxWriter would pass this through as XML; in pieces, it is escaped.
        sheet.write_rich_string(row, column, "<", "r", text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def _widths(columns: Sequence[tuple[str, Sequence[Any]]], date_width: int) -> list[int]:
    """Let long text wrap where the sheet would be wider than a page, and so print small."""
    longest = [
        max((len(c) for c in cells if isinstance(c, str)), default=0) for _, cells in columns
    ]
    widths = []
    for (heading, cells), length in zip(columns, longest, strict=True):
        word = max(map(len, heading.split()), default=0)
        least = (
            _NARROWEST_SENTENCE if length > 2 * _WIDEST_NAME else _amount_width(cells, date_width)
        )
        widths.append(max(min(max(word + 2, length + 2), _WIDEST_NAME), least))
    for column in sorted(range(len(columns)), key=longest.__getitem__):
        widths[column] += max(
            min(longest[column] + 2 - widths[column], _PAGE_WIDTH - sum(widths)), 0
        )
    return widths


def _amount_width(cells: Sequence[Any], date_width: int) -> int:
    """Return the width that a column's numbers or dates need.

    A number or date that does not fit is shown as ###.
    """
    kinds = set(map(type, cells))
    if datetime in kinds:
        return date_width
    if date in kinds:
        return len(_DAY_FORMAT) + 2
    if timedelta in kinds:
        return len(str(max(c for c in cells if isinstance(c, timedelta)).days * 24)) + 7
    largest = max((abs(c) for c in cells if isinstance(c, int | float)), default=0)
    return len(str(int(largest))) + (6 if float in kinds else 3)


def _wrapped_rows(
    columns: Sequence[tuple[str, Sequence[Any]]], widths: list[int]
) -> dict[int, int]:
    """Count the lines of the rows that have several, as LibreOffice makes no room for them."""
    lines: dict[int, int] = {}
    for (heading, cells), width in zip(columns, widths, strict=True):
        for row, cell in enumerate((heading, *cells)):
            if isinstance(cell, str) and (len(cell) > width or "\n" in cell):
                shown = cell[: width * _MOST_LINES]
                count = sum(len(textwrap.wrap(line, width)) or 1 for line in shown.split("\n"))
                lines[row] = max(count, lines.get(row, 1))
    return lines
