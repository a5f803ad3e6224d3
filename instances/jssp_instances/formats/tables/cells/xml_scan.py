"""What calamine does not tell of an xlsx or ods sheet, and the limits that it does not check.

It shows an error, or a formula that was never calculated, as a blank. It also sets memory aside for
the whole rectangle between a sheet's furthest values.
"""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from functools import cache, cached_property
from xml.etree import ElementTree
from xml.parsers import expat

from jssp_instances.errors import InputError
from jssp_instances.limits import MAX_CELLS, MAX_UNPACKED_BYTES, MAX_XML_ELEMENTS

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

#: A row's number and a column's index.
CellAddress = tuple[int, int]

_WORKBOOK, _ODS_CONTENT = "xl/workbook.xml", "content.xml"
_DATE_AND_TIME = "22"  # the built-in number format


@dataclass
class SheetMarks:
    """`formulas` tell whether they may come to nothing. `timed` cells show a time of day.

    The formulas are `stale` if a library that cannot calculate has stored 0 for each.
    """

    errors: dict[CellAddress, str] = field(default_factory=dict)
    formulas: dict[CellAddress, bool] = field(default_factory=dict)
    stale: bool = False
    timed: list[CellAddress] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # top, column and bottom


class ZippedWorkbook:
    """A zipped workbook that lies within the limits."""

    def __init__(self, data: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(data))
        names = self._zip.namelist()
        if _WORKBOOK not in names and not {_ODS_CONTENT, "mimetype"} <= {*names}:
            raise InputError("this archive is no xlsx or ods workbook; save it as xlsx or CSV")
        self._check_size()
        self._book = self._zip.read(_WORKBOOK) if _WORKBOOK in names else b""
        self.counts_from_1904 = re.search(rb'date1904="(1|true)"', self._book) is not None
        self._ods = None if self._book else _OdsScan(self._zip.read(_ODS_CONTENT)).sheets

    def marks(self, sheet: str) -> SheetMarks:
        """Return a sheet's marks, or raise InputError if it is too large to be read."""
        if self._ods is not None:
            return self._ods[sheet]
        xml = self._zip.read(self._parts[sheet])
        if _is_plain(xml, self._timed_styles):
            return SheetMarks()
        marks = _XlsxScan(xml, self._timed_styles).marks
        marks.stale = re.search(rb'fullCalcOnLoad="(1|true)"', self._book) is not None
        return marks

    def _check_size(self) -> None:
        if sum(part.file_size for part in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"the workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB, the limit"
            )
        elements = 0
        for part in self._zip.infolist():
            with self._zip.open(part) as file:
                content = file.read(part.file_size)
            if b"<!ENTITY" in content:
                raise InputError("the workbook declares XML entities, which spreadsheets never do")
            elements += content.count(b"<") - content.count(b"</")
            if elements > MAX_XML_ELEMENTS:
                raise InputError(
                    f"the workbook has more than {MAX_XML_ELEMENTS:,} XML elements, the limit"
                )

    @cached_property
    def _parts(self) -> dict[str, str]:
        links = ElementTree.fromstring(self._zip.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
        return {
            sheet.get("name", ""): posixpath.normpath(paths[value]).lstrip("/")
            for sheet in ElementTree.fromstring(self._book).iterfind("{*}sheets/*")
            for key, value in sheet.items()
            if key.endswith("}id")
        }

    @cached_property
    def _timed_styles(self) -> set[str]:
        if "xl/styles.xml" not in self._zip.namelist():
            return set()
        styles = ElementTree.fromstring(self._zip.read("xl/styles.xml"))
        formats = {_DATE_AND_TIME} | {
            each.get("numFmtId")
            for each in styles.iterfind("{*}numFmts/*")
            if "h" in re.sub(r'"[^"]*"|\[[^]]*]|\\.', "", each.get("formatCode", "")).lower()
        }
        cells = enumerate(styles.iterfind("{*}cellXfs/*"))
        return {str(index) for index, style in cells if style.get("numFmtId") in formats}


def _is_plain(xml: bytes, timed_styles: set[str]) -> bool:
    """Tell at a glance that a sheet has no marks and is small enough, as most exports are."""
    signs = [
        b"<f",
        b't="e"',
        b"hidden=",
        b":c ",
        b"='",
        *(f's="{s}"'.encode() for s in timed_styles),
    ]
    start = xml.find(b"<sheetData>")
    end = xml.rfind(b"</sheetData>")
    if not 0 < start < end or any(xml.find(sign, start, end) > 0 for sign in signs):
        return False
    columns = re.findall(rb'<c r="([A-Z]+)', xml)
    rows = re.findall(rb'<c r="[A-Z]+(\d{1,9})"', xml)
    if not 0 < len(rows) == xml.count(b"<c", start, end):
        return False
    width = max(_column_index(name.decode()) for name in {*columns})
    height = max(map(int, {*rows}))
    return height <= LAST_ROW and (width + 1) * height <= MAX_CELLS


class _Scan:
    """Goes through a part's elements, and watches how far its values reach."""

    def __init__(self, xml: bytes) -> None:
        self.marks = SheetMarks()
        self._row, self._column = 0, -1
        self._rows = self._columns = 0
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._element
        self._parser.Parse(xml, True)

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def _reach(self, row: int, column: int) -> None:
        self._rows, self._columns = max(self._rows, row), max(self._columns, column + 1)
        if self._rows > LAST_ROW or self._columns > LAST_COLUMN:
            raise InputError("it is larger than a spreadsheet can be")
        if self._rows * self._columns > MAX_CELLS:
            raise InputError(
                f"its values reach to row {self._rows:,} and column {self._columns:,}, which "
                f"spans more than the limit of {MAX_CELLS:,} cells; delete the stray ones"
            )

    def _read_error(self, place: CellAddress) -> None:
        """Take the next text as the name of a cell's error."""

        def read(text: str) -> None:
            self.marks.errors[place] = text.strip() or "#N/A"
            self._parser.CharacterDataHandler = None

        self.marks.errors[place] = "#N/A"
        self._parser.CharacterDataHandler = read


class _XlsxScan(_Scan):
    def __init__(self, xml: bytes, timed_styles: set[str]) -> None:
        self._timed_styles = timed_styles
        self._cell: dict[str, str] = {}
        self._has_formula = False
        super().__init__(xml)

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        if ":" in tag:
            tag = tag.partition(":")[2]
        if tag == "c":
            self._cell, self._has_formula = attributes, False
            if name := attributes.get("r"):
                letters = name.rstrip("0123456789")
                self._row = int(name[len(letters) :])
                self._column = _column_index(letters)
            else:
                self._column += 1
        elif tag in ("v", "is"):
            self._value()
        elif tag == "f":
            self._has_formula = True
            self.marks.formulas[self._row, self._column] = False
        elif tag == "row":
            self._row = int(attributes.get("r", self._row + 1))
            self._column = -1
            if attributes.get("hidden") in ("1", "true"):
                self.marks.hidden.add(self._row)
        elif tag == "extLst":  # What follows the cells has formulas of its own.
            self._parser.StartElementHandler = None

    def _value(self) -> None:
        place, kind = (self._row, self._column), self._cell.get("t")
        if self._row > self._rows or self._column >= self._columns:
            self._reach(*place)
        if self._cell.get("s") in self._timed_styles:
            self.marks.timed.append(place)
        if kind == "e":
            self._read_error(place)
        if self._has_formula:
            self.marks.formulas[place] = kind in ("str", "s", "inlineStr")


class _OdsScan(_Scan):
    def __init__(self, xml: bytes) -> None:
        self.sheets: dict[str, SheetMarks] = {}
        self._repeats, self._area = 1, 0
        super().__init__(xml)

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.marks = self.sheets[attributes["table:name"]] = SheetMarks()
            self._area += self._rows * self._columns  # All sheets are read at once.
            self._row = 0
            self._repeats = 1
            self._rows = 0
            self._columns = 0
            if self._area > MAX_CELLS:
                raise InputError(f"the sheets span more than {MAX_CELLS:,} cells, the limit")
        elif tag == "table:table-row":
            self._row, self._column = self._row + self._repeats, -1
            self._repeats = int(attributes.get("table:number-rows-repeated", 1))
            if attributes.get("table:visibility", "visible") != "visible":
                self.marks.hidden.add(self._row)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)

    def _cell(self, attributes: dict[str, str]) -> None:
        place = self._row, self._column + 1
        self._column += int(attributes.get("table:number-columns-repeated", 1))
        if "office:value-type" in attributes:
            self._reach(self._row + self._repeats - 1, self._column)
        if (height := int(attributes.get("table:number-rows-spanned", 1))) > 1:
            self.marks.merged.append((*place, self._row + height - 1))
        if attributes.get("calcext:value-type") == "error":
            self._read_error(place)


@cache
def _column_index(letters: str) -> int:
    index = 0
    for letter in letters[:4].upper():
        index = 26 * index + ord(letter) - ord("A") + 1
    return index - 1
