"""Finds the tables in sheets: mostly one in each, but they may stand above or beside each other."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from jssp_instances.building.builder import check_size
from jssp_instances.errors import InputError
from jssp_instances.formats.tables.cells.grid import Row, Sheet
from jssp_instances.formats.tables.cells.lists import are_alike
from jssp_instances.formats.tables.cells.shapes import is_amount
from jssp_instances.formats.tables.guessing.given import Given, Statements
from jssp_instances.formats.tables.guessing.layout.columns import assign_roles
from jssp_instances.formats.tables.guessing.layout.kinds import as_header, kind_of
from jssp_instances.formats.tables.guessing.layout.numbering import numbered_columns
from jssp_instances.formats.tables.guessing.vocabulary import (
    names_overtime,
    setting_name,
    title_hint,
)
from jssp_instances.formats.tables.reading.headers import Header, best_header
from jssp_instances.formats.tables.reading.table import InputTable, text_of
from jssp_instances.formats.tables.reading.terms import DATED, PEOPLE
from jssp_instances.limits import MAX_ROWS

_MOST_TABLES = 50  # in one sheet
_CORNERS = ("times", "machines", "routings")


def tables_in(ways: Sequence[Sheet], name: str, given: Given) -> list[InputTable]:
    """Return a sheet's tables, given the ways in which it can be split into cells."""
    main = best_header(ways, lambda sheet, row: _judged(sheet, row, name, given))
    if main is None:
        return []
    rows = _limited(main)
    if settings := _settings(rows, name):
        return [InputTable("settings", main, settings, name)]
    starts = list(islice(_headers(main, rows, name, given), _MOST_TABLES))
    ends = [at - 1 if caption else at for at, _, caption in starts[1:]] + [len(rows)]
    tables = []
    for (at, whole, caption), end in zip(starts, ends, strict=True):
        title = caption if caption and len(starts) > 1 else name
        for header, body in _side_by_side(whole, rows[at + 1 : end], given):
            said = given.about(header.sheet, header.row, title)
            kind = kind_of(header, body, title, said)
            if kind in ("", "downtime") and len(starts) == 1 and not title_hint(title):
                kind = "overtime" if _is_titled_overtime(header, body, rows[:at], said) else kind
            written = header.row
            if kind == "" and (keyed := _with_corner(header, body)):
                kind, header = "orders", keyed
            tables.append(InputTable(kind, header, body, title, written))
            tables[-1].remarks = rows[: starts[0][0]]
            assign_roles(tables[-1], said)
    return tables


def _judged(sheet: Sheet, row: Row, name: str, given: Given) -> Header:
    return as_header(sheet, row, name, given.about(sheet, row, name))


def _kind(header: Header, rows: list[Row], name: str, given: Given) -> str:
    return kind_of(header, rows, name, given.about(header.sheet, header.row, name))


def _is_titled_overtime(
    header: Header, rows: list[Row], above: list[Row], said: Statements
) -> bool:
    """A title above the header may say what the name of its sheet does not."""
    titles = (text_of(cell) for row in above for cell in row.cells.values())
    return any(kind_of(header, rows, t, said) == "overtime" for t in titles if names_overtime(t))


def _with_corner(header: Header, rows: list[Row]) -> Header | None:
    """Return the header with "Job" in its corner, if it is that of a matrix.

    Beside headings such as M1 and M2, the corner may be empty, or say what the matrix holds.
    """
    cells = dict(header.row.cells)
    corner = min(cells) - 1
    if not are_alike([*map(text_of, cells.values())]):
        corner += 1
        del cells[corner]
    headings = [*map(text_of, cells.values())]
    if len(headings) < 2 or not are_alike(headings) or not all(corner in r.cells for r in rows):
        return None
    if corner in header.row.cells and title_hint(str(header.row.cells[corner])) not in _CORNERS:
        return None
    return header._replace(row=header.row._replace(cells={corner: "Job"} | cells))


def _limited(main: Header) -> list[Row]:
    """Return a sheet's rows, or refuse them as soon as there are too many."""
    rows: list[Row] = []
    num_operations, width = 0, len(main.row.cells)
    for row in main.sheet.rows():
        rows.append(row)
        if not main.missing and row.number > main.row.number and 2 * len(row.cells) > width:
            num_operations += 1
            check_size(num_operations)
        if len(rows) > MAX_ROWS:
            raise InputError(f"a table has more than {MAX_ROWS:,} rows, which is the limit")
    return rows


def _headers(
    main: Header, rows: list[Row], name: str, given: Given
) -> Iterator[tuple[int, Header, str]]:
    """Yield each header with its index, and the caption above it. Blank rows set tables apart."""
    stands_apart, caption = True, ""
    is_matrix = bool(main.missing) and len(numbered_columns(main.row)) > 1
    for at, row in enumerate(rows):
        if at and row.number > rows[at - 1].number + 1:
            stands_apart, caption = True, ""
        if row.number == main.row.number or (is_matrix and row.cells == main.row.cells):
            yield at, main._replace(row=row), caption
        elif stands_apart and len(row.cells) == 1:
            caption = str(next(iter(row.cells.values())))[:200]
            continue
        elif stands_apart and _may_be_header(row, rows[at + 1 : at + 2], main):
            header = _judged(main.sheet, row, caption or name, given)
            kind = header.matches and _kind(header, rows[at + 1 : at + 2], caption, given)
            if kind in PEOPLE or (kind and len(header.matches) > 1):
                yield at, header, caption
        stands_apart, caption = False, ""


def _may_be_header(row: Row, below: list[Row], main: Header) -> bool:
    """Tell whether a row of text could head the rows below it.

    Above a table there may be a block of captions and values, such as "Plant:" and "North".
    """
    if not below or below[0].number > row.number + 1 or row.cells == main.row.cells:
        return False
    return below[0].number != main.row.number and all(
        isinstance(cell, str) and not (is_amount(cell) or cell.endswith(":"))
        for cell in row.cells.values()
    )


def _side_by_side(header: Header, rows: list[Row], given: Given) -> list[tuple[Header, list[Row]]]:
    """Return the one or two tables under a header, each with its own header and rows.

    Beyond a blank column there may be another table, which repeats a key or has rules.
    """
    gap = next((a + 1 for a, b in pairwise(header.row.cells) if b > a + 1), None)
    if gap is None or any(gap in row.cells for row in rows):
        return [(header, rows)]

    def part(row: Row, is_left: bool) -> Row:
        return row._replace(cells={at: c for at, c in row.cells.items() if (at < gap) == is_left})

    def parts(is_left: bool) -> list[Row]:
        return [own for row in rows if (own := part(row, is_left)).cells]

    left = _judged(header.sheet, part(header.row, is_left=True), "", given)
    right = _judged(header.sheet, part(header.row, is_left=False), "", given)
    first, second = parts(is_left=True), parts(is_left=False)
    kind = _kind(right, second, "", given)
    repeats = not {*left.row.cells.values()}.isdisjoint(right.row.cells.values())
    is_apart = kind in ("changeovers", *DATED) or (repeats and kind and len(right.matches) > 1)
    if is_apart and not (left.missing and right.missing):
        return [(left, first), (right, second)]
    return [(header, rows)]


def _settings(rows: list[Row], name: str) -> list[Row]:
    """Return the rows of a sheet that pairs the names of settings with their values."""
    keys = [next(iter(row.cells.values())) for row in rows[:100]]
    headers = [at for at, key in enumerate(keys) if title_hint(str(key)[:200]) == "settings"]
    if not (headers or title_hint(name) == "settings") or not any(map(setting_name, keys)):
        return []
    return [row for at, row in enumerate(rows) if at not in headers]
