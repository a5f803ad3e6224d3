"""Reads a shop from a benchmark name, a file of any known format, a folder or a DataFrame."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from jssp_instances import library
from jssp_instances.building.builder import DUE_FACTOR
from jssp_instances.errors import InputError, located, shown
from jssp_instances.formats.answering import refuse_open_questions, refuse_unknown_answer
from jssp_instances.formats.benchmarks import fjs, fjssp_w, orlibrary, taillard
from jssp_instances.formats.json import shop as json_shop
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.formats.tables.cells.loading import (
    Loaded,
    all_sheets,
    frame_sheet,
    is_workbook,
    load_files,
)
from jssp_instances.formats.tables.reader import ShopAsRead, read_tables
from jssp_instances.formats.tables.readings import Readings
from jssp_instances.messages import Option
from jssp_instances.model.reading import Reading
from jssp_instances.model.shop import Shop
from jssp_instances.times.dates import parse_date
from jssp_instances.times.numbers import Number

if TYPE_CHECKING:
    from pandas import DataFrame

    Input: TypeAlias = str | os.PathLike[str] | DataFrame


class Format(Protocol):
    """What a module of `jssp_instances.formats` provides."""

    def recognises(self, source: Source) -> bool: ...

    def parse(self, source: Source, options: ReadOptions) -> Shop: ...


# The first format that recognises a text reads it. Any other is taken for a table.
FORMATS: tuple[Format, ...] = (json_shop, taillard, fjssp_w, fjs, orlibrary)


def read(
    source: "Input | Sequence[Input]",
    *,
    due_factor: Number = DUE_FACTOR,
    columns: Mapping[str, str] | None = None,
    ignore_columns: Sequence[str] = (),
    start: date | str | None = None,
    unit: str | None = None,
    working_hours: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    ignore_sheets: Sequence[str] = (),
    reading: str | os.PathLike[str] | Reading | None = None,
    answers: Mapping[str, str] | None = None,
    strict: bool = False,
    lateness: str | None = None,
) -> Shop:
    """Read a shop. A file's format is told from its content.

    The keywords are the commands' reading flags, which docs/input.md describes. `solve`, `replan`
    and `compare` read a file without them, so pass those a `Shop` if it needs any.

    Parameters
    ----------
    source
        The path of a file or of a folder of tables, the name of a classic shop such as ``"la02"``,
        or a pandas DataFrame. Or a list of files, folders and DataFrames that hold tables.
    due_factor
        A job without a due date is due at its release plus this many times its work.
    columns
        Headers that are not recognised by themselves, such as ``{"duration": "Run hrs"}``.
    ignore_columns
        Headers of columns to pass over, whatever they seem to hold, such as ``["Setup"]``.
    start, unit, working_hours
        The calendar, such as ``"2026-03-02 08:00"``, ``"hours"`` and ``"Mon-Fri 08:00-16:00"``.
    date_order
        ``"dmy"``, ``"mdy"`` or ``"ymd"``, for dates such as 03/04/2026.
    decimal
        ``"."`` or ``","``, for numbers such as 1,250.
    encoding
        The encoding of a text file that is not Unicode, such as ``"cp1250"``.
    sheet
        The sheet, or the file in a folder, that holds the operations.
    ignore_sheets
        Sheets, or files in a folder, to pass over.
    reading
        How to read the tables (docs/readings.md): a TOML file, or a system's name such as
        ``"odoo"``. Or an earlier shop's `reading`, which also brings its standing tables.
    answers
        The name of an answer for the `id` of each `Question` that is to be settled.
    strict
        Whether to refuse the input while a question is open.
    lateness
        ``"working"`` or ``"calendar"``: the time that a dated shop's tardiness counts. By default
        what the input says, and otherwise working time.

    Returns
    -------
    Shop
        Its `notes` say what was assumed, derived, rounded or ignored. Its `questions` are about
        what may change the plan and could not be settled, and its `warnings` put them in words.

    Raises
    ------
    InputError
        If the input is wrong or ambiguous. The message has the file, the place and the cause.
    """
    return examine(
        source,
        encoding=encoding,
        due_factor=due_factor,
        columns=columns or {},
        ignore_columns=[ignore_columns] if isinstance(ignore_columns, str) else ignore_columns,
        start=start,
        unit=unit,
        working_hours=working_hours,
        lateness=lateness,
        date_order=date_order,
        decimal=decimal,
        sheet=sheet,
        ignore_sheets=[ignore_sheets] if isinstance(ignore_sheets, str) else ignore_sheets,
        reading=reading,
        answers=answers or {},
        strict=strict,
    ).shop


def examine(
    source: "Input | Sequence[Input]",
    *,
    encoding: str | None = None,
    strict: bool = False,
    **settings: Any,
) -> ShopAsRead:
    """Read a shop as `read` does, and tell what became of each column of its tables."""
    if isinstance(settings.get("reading"), Reading):
        settings["earlier"] = settings.pop("reading")
    options = ReadOptions(**settings)
    if isinstance(options.start, str):
        with located(Option("start")):
            options = replace(options, start=parse_date(options.start, options.date_order))
    sources = list(source) if isinstance(source, list | tuple) else [source]
    if not sources:
        raise InputError("no file is given")
    names = [_name(each) for each in sources]
    with located(" + ".join(names)):
        if len(sources) > 1:
            found = _several(Path(names[0]).stem, sources, encoding, options)
        elif isinstance(sources[0], str | os.PathLike):
            found = _open(os.fspath(sources[0]), encoding, options)
        else:
            found = read_tables("shop", [[frame_sheet(sources[0])]], options)
        if strict:
            refuse_open_questions(found.shop)
    return found


def _name(source: object) -> str:
    if isinstance(source, str | os.PathLike):
        name: str = os.fspath(source)
        return name if name.isprintable() else ascii(name)
    if not hasattr(source, "itertuples"):
        raise InputError(f"expected a name, a path or a DataFrame, not {type(source).__name__}")
    return "DataFrame"


def _open(name: str, encoding: str | None, options: ReadOptions) -> ShopAsRead:
    # Unlike Path's methods, these answer False for a name that is too long or forbidden.
    is_folder, exists = os.path.isdir(name), os.path.exists(name)  # noqa: PTH110, PTH112
    if exists and not is_folder:
        return _parse(Source.load(Path(name), encoding), options)
    if classic := library.find(name):
        content = library.content(classic)
        suffix = library.suffix(classic)
        return _parse(Source(classic, content, suffix=suffix), options)
    if not is_folder:
        raise InputError(f"no such file or classic shop; {_hint(name)}")
    return _several(Path(name).resolve().name, [name], encoding, options)


def _several(
    name: str, sources: "Sequence[Input]", encoding: str | None, options: ReadOptions
) -> ShopAsRead:
    paths = [Path(each) for each in sources if isinstance(each, str | os.PathLike)]
    for path in (path for path in paths if not os.path.exists(path)):  # noqa: PTH110
        raise InputError(f"{shown(path.name)}: no such file or folder; {_hint(str(path))}")
    sheets, notes, unreadable = load_files(paths, encoding) if paths else Loaded([], [], [])
    frames = (each for each in sources if not isinstance(each, str | os.PathLike))
    for number, frame in enumerate(frames, 1):
        sheets.append([replace(frame_sheet(frame), file=f"DataFrame {number}")])
    return _with_notes(read_tables(name, sheets, options, unreadable), notes)


def _hint(name: str) -> str:
    path, neighbours = Path(name), []
    with suppress(OSError, ValueError):
        neighbours = [file.name for file in islice(path.parent.iterdir(), 10_000)]
    if files := get_close_matches(path.name, neighbours, n=1, cutoff=0.8):
        return f"did you mean {shown(path.parent / files[0])}?"
    padded = re.sub(r"^(?!abz|yn|kacem)(\D+)(\d)$", r"\g<1>0\2", name.lower())
    if classics := get_close_matches(padded, library.names(), n=1, cutoff=0.8):
        return f"did you mean {classics[0]}?"
    return "`paretoshop list instances` shows the names"


def _parse(source: Source, options: ReadOptions) -> ShopAsRead:
    formats = () if is_workbook(source) else FORMATS
    if found := next((candidate for candidate in formats if candidate.recognises(source)), None):
        shop = found.parse(source, _with_settings_of_reading(options))
        if found is not json_shop:
            for question, answer in options.answers.items():
                refuse_unknown_answer(question, answer, ())
        return _with_notes(ShopAsRead(shop), source.notes)
    return _with_notes(read_tables(source.name, all_sheets(source), options), source.notes)


def _with_settings_of_reading(options: ReadOptions) -> ReadOptions:
    """A shop that is not in tables still takes its start, unit and so on from a reading."""
    return Readings.of(replace(options, earlier=None)).applied_to(options)


def _with_notes(reading: ShopAsRead, notes: list[str]) -> ShopAsRead:
    shop = reading.shop
    return reading._replace(shop=replace(shop, notes=(*notes, *shop.notes))) if notes else reading
