"""From a file, a folder or a DataFrame to the sheets in which a table may stand."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from jssp_instances.errors import InputError, located, shown
from jssp_instances.formats.source import Source
from jssp_instances.formats.tables.cells.delimited import text_sheets
from jssp_instances.formats.tables.cells.grid import Row, Sheet, clean, filled
from jssp_instances.limits import MAX_BYTES, MAX_FILES

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_BLANK = b" \r\n\xef\xbb\xbf"
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|<meta|mime-version:)", re.IGNORECASE)
_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")


def is_workbook(source: Source) -> bool:
    """Tell whether the content is a spreadsheet program's own file, rather than text."""
    return source.data.startswith((_ZIP, _OLD_OFFICE))


def load_sheets(source: Source) -> list[Sheet]:
    """Return a workbook's visible sheets, or the ways to split a text."""
    return [sheet for ways in all_sheets(source) for sheet in ways if not sheet.hidden]


def all_sheets(source: Source) -> list[list[Sheet]]:
    """Return each sheet of a file, as the ways in which it can be split into cells."""
    if not is_workbook(source):
        if _MARKUP.match(source.text):
            raise InputError(
                "this is a web page or XML, whatever its name; "
                "open it in a spreadsheet program and save it as xlsx"
            )
        return [text_sheets(source)]
    from jssp_instances.formats.tables.cells.workbook import workbook_sheets

    if source.data.startswith(_OLD_OFFICE):
        source.notes.append("In an .xls file, a cell with an error such as #N/A counts as blank.")
    return [[sheet] for sheet in workbook_sheets(source.data)]


def folder_sheets(folder: Path, encoding: str | None) -> tuple[list[list[Sheet]], list[str]]:
    """Return the sheets of all the tables in a folder, and the notes on reading them."""
    sheets: list[list[Sheet]] = []
    notes: list[str] = []
    for path in _tables_in(folder):
        with located(shown(path.name)):
            source = Source.load(path, encoding)
            if source.data.strip(_BLANK):
                sheets += [[_in_file(way, path) for way in ways] for ways in all_sheets(source)]
        notes += [f"{shown(path.name)}: {note}" for note in source.notes]
    if not sheets:
        raise InputError("this is a folder without a CSV file or a workbook in it")
    return sheets, notes


def _tables_in(folder: Path) -> list[Path]:
    """List the files of tables in a folder, or refuse them if they exceed the limits.

    Names that begin with a dot or a tilde are those of hidden files and of locks.
    """
    try:
        named = (p for p in folder.iterdir() if p.suffix.lower() in _SUFFIXES)
        paths = sorted(p for p in named if p.name[0] not in ".~" and p.is_file())
        size = sum(path.stat().st_size for path in paths)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if len(paths) > MAX_FILES or size > MAX_BYTES:
        raise InputError(
            f"the folder's tables exceed the limit of {MAX_FILES} files or {MAX_BYTES // 10**6} MB"
        )
    return paths


def _in_file(sheet: Sheet, path: Path) -> Sheet:
    def rows() -> Iterator[Row]:
        with located(shown(path.name)):
            yield from sheet.rows()

    return replace(sheet, rows=rows, file=path.name)


def frame_sheet(frame: Any) -> Sheet:
    """Return a pandas DataFrame as a sheet. Its rows count from 0, as for ``iloc``."""
    if named := [name for name in frame.index.names if name and name not in frame.columns]:
        frame = frame.reset_index(named)
    width = len(frame.columns)

    def rows() -> Iterator[Row]:
        yield Row(-1, filled(map(str, frame.columns)), width)
        values = frame.astype(object).where(frame.notna(), None)
        for number, row in enumerate(values.itertuples(index=False, name=None)):
            if cells := filled(row):
                yield Row(number, cells, width)

    return Sheet(rows)


def record_sheets(data: Mapping[str, Any]) -> list[Sheet]:
    """Return JSON's lists of records as sheets, if it holds nothing else. Records count from 1."""
    tables = {name: rows for name, rows in data.items() if name != "name"}
    are_lists = all(isinstance(rows, list) and rows for rows in tables.values())
    if not are_lists or not all(isinstance(row, dict) for rows in tables.values() for row in rows):
        return []
    return [Sheet(partial(_record_rows, rows), file=name) for name, rows in tables.items()]


def _record_rows(records: list[dict[str, Any]]) -> Iterator[Row]:
    keys = dict.fromkeys(key for record in records for key in record)
    columns = {key: at for at, key in enumerate(keys)}
    yield Row(0, filled(columns), len(columns))
    for number, record in enumerate(records, 1):
        cells = sorted((columns[key], clean(value)) for key, value in record.items())
        if own := {at: cell for at, cell in cells if cell is not None}:
            yield Row(number, own, len(columns))
