"""xlsx workbooks, as openpyxl reads them."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cache, partial
from typing import Any, cast

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles.numbers import is_datetime
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from jssp_instances.errors import InputError, shown
from jssp_instances.limits import MAX_CELLS, MAX_UNPACKED_BYTES, MAX_XML_ELEMENTS
from jssp_instances.tables.grid import Cell, Fault, Row, Sheet, clean

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_UNCALCULATED = Fault(
    "the formula has no stored value; open the workbook in a spreadsheet program and save it"
)


def workbook_sheets(data: bytes) -> list[Sheet]:
    """Return the worksheets. Each is parsed when its rows are first asked for."""
    with _reading():
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_archive(archive)
            stale = _awaits_calculation(archive)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
    return [
        Sheet(cache(partial(_rows, s, stale)), name=s.title, hidden=s.sheet_state != "visible")
        for s in book.worksheets
    ]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # They concern styles and extensions.
            yield
    except InputError:
        raise
    except Exception as error:  # A damaged part can fail in openpyxl in almost any way.
        raise InputError(f"this is not a readable xlsx workbook ({shown(error)})") from None


def _check_archive(archive: zipfile.ZipFile) -> None:
    if "[Content_Types].xml" not in archive.namelist():
        raise InputError("this archive is not an xlsx workbook; save the table as xlsx or CSV")
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"the workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, the limit"
        )
    elements = 0
    for part in archive.infolist():
        with archive.open(part) as file:
            content = file.read(part.file_size)
        if b"<!ENTITY" in content:
            raise InputError("the workbook declares XML entities, which spreadsheets never do")
        elements += content.count(b"<") - content.count(b"</")
        if elements > MAX_XML_ELEMENTS:
            raise InputError(
                f"the workbook has more than {MAX_XML_ELEMENTS:,} XML elements, which is the limit"
            )


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Libraries that cannot calculate store 0 for a formula, and ask for a calculation."""
    part = "xl/workbook.xml"
    request = rb'fullCalcOnLoad="(1|true)"'
    return part in archive.namelist() and re.search(request, archive.read(part)) is not None


class _Parser(WorkSheetParser):
    """openpyxl's public modes cannot do what is needed in one pass.

    One expands every merged range in memory; the other hides merged ranges, and shows a formula
    that was never calculated as a blank.
    """

    stale = False

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["data_type"] == "e":
            cell["value"] = Fault(f"the cell holds the error {shown(cell['value'])}")
        elif element.find(FORMULA_TAG) is not None:
            missing = cell["value"] is None and element.get("t") != "str"
            if missing or (self.stale and cell["value"] == 0):
                cell["value"] = _UNCALCULATED
        return cell


def _rows(sheet: Any, stale: bool) -> list[Row]:
    book = sheet.parent
    rows = []
    with _reading(), sheet._get_source() as part:
        parser = _Parser(
            part,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        parser.stale = stale
        for number, found in parser.parse():
            if number > _LAST_ROW or any(cell["column"] > _LAST_COLUMN for cell in found):
                raise InputError("a sheet is larger than the xlsx format allows")
            values = ((cell["column"] - 1, _value(sheet, cell)) for cell in found)
            if cells := {column: value for column, value in values if value is not None}:
                hidden = parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true")
                rows.append(Row(number, cells, _LAST_COLUMN, hidden))
        if parser.merged_cells:
            _fill_down(rows, [merged.bounds for merged in parser.merged_cells.mergeCell])
    return rows


def _value(sheet: Any, cell: dict[str, Any]) -> Cell | None:
    """Only a cell's format tells a day from its midnight, or 26:00 from a day in 1900."""
    value = cell["value"]
    if isinstance(value, datetime):
        shows = is_datetime(ReadOnlyCell(sheet, **cell).number_format.lower())
        if shows == "time" and value.date() < date(1905, 1, 1):
            leap_day = timedelta(days=value < datetime(1900, 3, 1))  # Excel has a 29 February 1900.
            return cast(timedelta, value - sheet.parent.epoch - leap_day)
        if shows == "date" and value.time() == time():
            return value.date()
    return clean(value)


def _fill_down(rows: list[Row], merged: list[tuple[int, int, int, int]]) -> None:
    """Give the value of cells merged downwards to each of their rows."""
    numbers = [row.number for row in rows]
    budget = MAX_CELLS
    for left, top, _, bottom in merged:
        block = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        budget -= len(block)
        if budget < 0:
            raise InputError(f"more than {MAX_CELLS:,} cells are merged, which is the limit")
        if block and block[0].number == top and left - 1 in block[0].cells:
            for row in block[1:]:
                row.cells[left - 1] = block[0].cells[left - 1]
