"""Finds the tables in sheets: mostly one in each, but they may stand above or beside each other."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from pathlib import PurePath

from jssp_instances.building.builder import check_size
from jssp_instances.errors import InputError, quoted, quoted_names
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.grid import Row, Sheet
from jssp_instances.formats.tables.cells.lists import are_alike
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.headers import Header, best_header, headings_of
from jssp_instances.formats.tables.reading.layout.columns import assign_roles, numbered_columns
from jssp_instances.formats.tables.reading.layout.kinds import as_header, kind_of
from jssp_instances.formats.tables.reading.roles import same_heading
from jssp_instances.formats.tables.reading.table import InputTable, text_of
from jssp_instances.formats.tables.reading.vocabulary import (
    is_amount,
    role_names,
    setting_name,
    title_hint,
)
from jssp_instances.limits import MAX_ROWS
from jssp_instances.messages import Message, Option

_MOST_TABLES = 50  # in one sheet


def find_tables(
    sheets: Sequence[Sequence[Sheet]], options: ReadOptions, findings: Findings
) -> list[InputTable]:
    """Return the tables, given each sheet as the ways in which it can be split into cells."""
    if unknown := [role for role in options.columns if role not in role_names()]:
        cause = f": {quoted(unknown[0])} is not one of {', '.join(role_names())}"
        raise InputError(Message(Option("columns"), cause))
    chosen = _named(sheets, options.sheet, Option("sheet")) if options.sheet else None
    ignored = [_named(sheets, name, Option("ignore_sheets")) for name in options.ignore_sheets]
    tables: list[InputTable] = []
    hidden: list[InputTable] = []
    for ways in (ways for ways in sheets if ways not in ignored):
        name = _name(ways[0]) if len(sheets) > 1 else ""
        if ways[0].hidden and ways is not chosen:
            with suppress(InputError):
                hidden += _tables_in(ways, name, options)
        else:
            tables += _tables_in(ways, name, options)
    if not tables:
        exception = ", but for hidden sheets" if hidden else ""
        raise InputError(f"the file is empty{exception}")
    if chosen:
        tables = _without_other_operations(tables, chosen, findings)
    kinds = {table.kind for table in tables if table.rows}
    for table in (each for each in hidden if each.rows and each.kind not in {"", *kinds}):
        findings.warn(f"The hidden {table.title} was not used; unhide it to use it.")
    _check_chosen_columns(tables, options)
    return tables


def _name(sheet: Sheet) -> str:
    stem = PurePath(sheet.file or "").stem
    return stem if sheet.name is None else f"{sheet.name} {stem}".strip()


def _named(sheets: Sequence[Sequence[Sheet]], name: str, option: Option) -> Sequence[Sheet]:
    for ways in sheets:
        sheet = ways[0]
        if any(same_heading(name, own) for own in (sheet.name, sheet.file, _name(sheet)) if own):
            return ways
    if sheets and not sheets[0][0].title:  # A lone table has no name.
        return ()
    names = ", ".join(quoted(ways[0].name or ways[0].file) for ways in sheets)
    raise InputError(Message(option, f": no sheet is called {quoted(name)}; there are {names}"))


def _without_other_operations(
    tables: list[InputTable], chosen: Sequence[Sheet], findings: Findings
) -> list[InputTable]:
    others = [
        table
        for table in tables
        if table.kind == "operations" and not any(table.sheet is way for way in chosen)
    ]
    if others:
        names = (each.sheet.name or each.sheet.file for each in others)
        findings.note(f"Ignored the operations in {quoted_names(names)} (--sheet).")
    return [table for table in tables if table not in others]


def _check_chosen_columns(tables: list[InputTable], options: ReadOptions) -> None:
    headings = [h for table in tables for h in headings_of(table.header.row).values()]
    for wanted in options.columns.values():
        if tables and not any(
            same_heading(heading, wanted) or heading.startswith(f"{wanted} (")
            for heading in headings
        ):
            best = max((table.header for table in tables), key=lambda header: header.merit)
            cause = f" names {quoted(wanted)}, which is not among {best.listed}"
            raise InputError(Message(f"{best.place}: ", Option("columns"), cause))


def _tables_in(ways: Sequence[Sheet], name: str, options: ReadOptions) -> list[InputTable]:
    main = best_header(ways, lambda sheet, row: as_header(sheet, row, name, options))
    if main is None:
        return []
    rows = _limited(main)
    if settings := _settings(rows, name):
        return [InputTable("settings", main, settings, name)]
    starts = list(islice(_headers(main, rows, name, options), _MOST_TABLES))
    ends = [at - 1 if caption else at for at, _, caption in starts[1:]] + [len(rows)]
    tables = []
    for (at, whole, caption), end in zip(starts, ends, strict=True):
        title = caption if caption and len(starts) > 1 else name
        for header, body in _side_by_side(whole, rows[at + 1 : end], options):
            kind = kind_of(header, body, title, options)
            if kind == "" and (keyed := _with_corner(header, body)):
                kind, header = "orders", keyed
            tables.append(InputTable(kind, header, body, title))
            assign_roles(tables[-1], options)
    return tables


def _with_corner(header: Header, rows: list[Row]) -> Header | None:
    """Return the header with "Job" in its empty corner, if it is that of a matrix.

    A matrix under headings such as M1 and M2 may have none above its jobs.
    """
    corner = min(header.row.cells) - 1
    headings = [*map(text_of, header.row.cells.values())]
    if len(headings) < 2 or not are_alike(headings) or not all(corner in r.cells for r in rows):
        return None
    return header._replace(row=header.row._replace(cells={corner: "Job"} | header.row.cells))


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
    main: Header, rows: list[Row], name: str, options: ReadOptions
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
            header = as_header(main.sheet, row, caption or name, options)
            if len(header.matches) > 1 and kind_of(header, rows[at + 1 : at + 2], caption, options):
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


def _side_by_side(
    header: Header, rows: list[Row], options: ReadOptions
) -> list[tuple[Header, list[Row]]]:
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

    left = as_header(header.sheet, part(header.row, is_left=True), "", options)
    right = as_header(header.sheet, part(header.row, is_left=False), "", options)
    first, second = parts(is_left=True), parts(is_left=False)
    kind = kind_of(right, second, "", options)
    repeats = not {*left.row.cells.values()}.isdisjoint(right.row.cells.values())
    is_apart = kind in ("changeovers", "downtime") or (repeats and kind and len(right.matches) > 1)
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
