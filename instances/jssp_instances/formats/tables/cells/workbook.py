"""Workbooks (xlsx, xls and ods), whose values calamine reads."""

import io
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache, partial

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.formats.tables.cells.grid import DAY_ZERO, Cell, Fault, Row, Sheet, clean
from jssp_instances.formats.tables.cells.xml_scan import LAST_COLUMN, SheetMarks, ZippedWorkbook
from jssp_instances.limits import MAX_CELLS

_UNCALCULATED = Fault(
    "the formula has no stored value; open the workbook in a spreadsheet program and save it"
)
_ODS_SPAN = re.compile(r"PT(\d{1,7})H(\d\d)M(\d\d(?:\.\d+)?)S")
_MAC_DAY_ZERO = datetime(1904, 1, 1)


def workbook_sheets(data: bytes) -> list[Sheet]:
    """Return the worksheets. Each is parsed when its rows are first asked for."""
    with _reading():
        archive = ZippedWorkbook(data) if data.startswith(b"PK") else None
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        Sheet(
            cache(partial(_rows, book, about.name, archive)),
            name=about.name,
            hidden=about.visible != SheetVisibleEnum.Visible,
            day_zero=_MAC_DAY_ZERO if archive and archive.counts_from_1904 else DAY_ZERO,
        )
        for about in book.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet
    ]


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one") from None
    except BaseException as error:  # A panic in calamine is no Exception.
        raise InputError(
            f"this is not a readable xlsx, xls or ods workbook ({shown(error)})"
        ) from None


def _rows(book: CalamineWorkbook, name: str, archive: ZippedWorkbook | None) -> list[Row]:
    with located(f"sheet {quoted(name)}"), _reading():
        marks = archive.marks(name) if archive else SheetMarks()
        sheet = book.get_sheet_by_name(name)
        top, left = sheet.start or (0, 0)
        grid = {
            number: {at: value for at, value in enumerate(values, left) if value != ""}
            for number, values in enumerate(sheet.to_python(), top + 1)
        }
        merged = [(a + 1, at, b + 1) for (a, at), (b, _) in sheet.merged_cell_ranges or ()]
    cell_of = lru_cache(maxsize=None, typed=True)(_cell)
    filled = {
        number: {at: cell for at, v in values.items() if (cell := cell_of(v)) is not None}
        for number, values in grid.items()
    }
    _apply(marks, filled)
    rows = [Row(n, filled[n], LAST_COLUMN, n in marks.hidden) for n in sorted(filled) if filled[n]]
    _fill_down(rows, merged + marks.merged)
    return rows


def _cell(value: object) -> Cell | None:
    """Convert a value from calamine to a cell.

    A time of 24 hours or more comes as a day just after day zero, or from ods as text.
    """
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, date) and value.year < 1905:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        if moment.year == 1904:
            return moment - _MAC_DAY_ZERO
        if moment < datetime(1900, 3, 1):  # Excel has a 29 February 1900.
            return moment - DAY_ZERO - timedelta(days=1)
        return moment - DAY_ZERO
    if isinstance(value, str) and (span := _ODS_SPAN.fullmatch(value)):
        return timedelta(hours=int(span[1]), minutes=int(span[2]), seconds=float(span[3]))
    return clean(value)


def _apply(marks: SheetMarks, filled: dict[int, dict[int, Cell]]) -> None:
    for row, at in marks.timed:
        day = filled.get(row, {}).get(at)
        if type(day) is date:
            filled[row][at] = datetime.combine(day, time())
    faults = {}
    for (row, at), may_be_blank in marks.formulas.items():
        value = filled.get(row, {}).get(at)
        if (value is None and not may_be_blank) or (marks.stale and value in (0, timedelta(0))):
            faults[row, at] = _UNCALCULATED
    for place, error in marks.errors.items():
        faults[place] = Fault(f"the cell holds the error {shown(error)}")
    for (row, at), fault in faults.items():
        filled.setdefault(row, {})[at] = fault
    for row in {row for row, _ in faults}:
        filled[row] = dict(sorted(filled[row].items()))


def _fill_down(rows: list[Row], merged: list[tuple[int, int, int]]) -> None:
    """Give the value of cells merged downwards to each of their rows."""
    numbers = [row.number for row in rows]
    budget = MAX_CELLS
    for top, column, bottom in merged:
        block = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        budget -= len(block)
        if budget < 0:
            raise InputError(f"more than {MAX_CELLS:,} cells are merged, which is the limit")
        if block and block[0].number == top and column in block[0].cells:
            for row in block[1:]:
                row.cells[column] = block[0].cells[column]
