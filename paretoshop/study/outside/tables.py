"""Runs in a table, with a row for each point."""

import json
import logging
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

from jssp_instances.errors import located, quoted, quoted_names
from jssp_instances.formats.source import Source
from jssp_instances.formats.tables.cells.grid import Cell, Row, Sheet, label, usable
from jssp_instances.formats.tables.cells.loading import frame_sheet, load_sheets
from jssp_instances.formats.tables.cells.notation import Notation
from jssp_instances.formats.tables.cells.words import letters
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from paretoshop.errors import InputError
from paretoshop.study.outside.points import OutsidePoint, Scoring, by_job

#: The columns beside the objectives', each with the headings that it goes by.
_KEYS = {
    "entrant": ("entrant", "algorithm", "selector", "method"),
    "shop": ("shop", "instance", "problem"),
    "run": ("run", "seed"),
}
_EFFORT = ("generation", "evaluations", "seconds")
_OPTIONAL = (*_EFFORT, "starts", "machines", "workers")
#: A title or some remarks may stand above the headings.
_MOST_LINES_ABOVE = 20


def table_points(given: Any, shops: Mapping[str, Shop], scoring: Scoring) -> list[OutsidePoint]:
    """Read a file or a DataFrame. Rows about other shops than the study's are left out."""
    is_file = isinstance(given, str | os.PathLike)
    with located(str(given) if is_file else "the DataFrame"):
        sheets = load_sheets(Source.load(Path(given))) if is_file else [frame_sheet(given)]
        table = _find_table(sheets, scoring)
        return table.points(shops)


class _PointTable:
    def __init__(self, sheet: Sheet, header: Row, rows: list[Row], scoring: Scoring) -> None:
        self._sheet, self._rows, self._scoring, self._width = sheet, rows, scoring, header.width
        self._objectives = [_column(header, [name]) for name in scoring.names]
        self._columns = {key: _column(header, names) for key, names in _KEYS.items()}
        others = {key: _column(header, [key]) for key in _OPTIONAL}
        self._columns |= {key: at for key, at in others.items() if at not in self._objectives}
        numeric = [*self._objectives, *map(self._columns.get, _EFFORT)]
        cells = (row.cells.get(at) for row in rows for at in numeric if at is not None)
        self._notation = Notation(cells, sheet.separator)

    def points(self, shops: Mapping[str, Shop]) -> list[OutsidePoint]:
        """Read the rows about these shops."""
        names = {name.casefold(): name for name in shops} | {name: name for name in shops}
        points, others = [], []
        for row in self._rows:
            with located(self._sheet.place(row.number)):
                if max(row.cells) >= self._width:
                    raise InputError("it has more cells than there are headings")
                given = self._text(row, "shop")
                if name := names.get(given) or names.get(given.casefold()):
                    points.append(self._point(row, name, shops[name]))
                else:
                    others.append(given)
        if not points:
            raise InputError(f"it has no row about any of the study's shops, {quoted_names(shops)}")
        if others:
            logging.getLogger("paretoshop").warning(
                "Warning: the study lacks %s, so those outside runs are left out.",
                quoted_names(others),
            )
        return points

    def _point(self, row: Row, name: str, shop: Shop) -> OutsidePoint:
        pairs = zip(self._scoring.names, self._objectives, strict=True)
        values = [self._number(row, at, objective) for objective, at in pairs]
        schedule = self._schedule(row, shop)
        generation, evaluations, seconds = (
            None if self._cell(row, key) is None else self._number(row, self._columns[key], key)
            for key in _EFFORT
        )
        return OutsidePoint(
            entrant=self._text(row, "entrant"),
            shop=name,
            run=self._text(row, "run"),
            values=self._scoring.on_grid(shop, values),
            schedule=schedule and self._scoring.checked(schedule, values),
            generation=None if generation is None else int(generation),
            evaluations=None if evaluations is None else int(evaluations),
            seconds=seconds,
        )

    def _schedule(self, row: Row, shop: Shop) -> Schedule | None:
        starts, machines, workers = (self._cell(row, key) for key in _OPTIONAL[-3:])
        if starts is None:
            return None
        chosen = None if machines is None else _listed(shop, machines, "machines")
        people = None if workers is None or not shop.workers else _workers(shop, workers)
        return Schedule(shop, _listed(shop, starts, "starts"), chosen, people)

    def _cell(self, row: Row, key: str) -> Cell | None:
        at = self._columns.get(key)
        return None if at is None else row.cells.get(at)

    def _text(self, row: Row, key: str) -> str:
        with located(key):
            return label(self._cell(row, key))

    def _number(self, row: Row, at: int | None, name: str) -> float:
        with located(name):
            cell = usable(None if at is None else row.cells.get(at))
            # A program writes no thousands marks, so its 1.234 needs no second look.
            is_plain = isinstance(cell, str) and re.fullmatch(
                r"-?\d+(\.\d+)?([eE][-+]?\d\d?)?", cell
            )
            if is_plain and self._sheet.separator != ";":
                return float(str(cell))
            return float(self._notation.number(cell))


def _find_table(sheets: Sequence[Sheet], scoring: Scoring) -> _PointTable:
    wanted = {**_KEYS, **{name: (name,) for name in scoring.names}}
    fewest, fault = list(wanted), None
    for sheet in sheets:
        try:
            rows = list(sheet.rows())
        except InputError as error:  # perhaps only from splitting at the wrong separator
            fault = fault or error
            continue
        for place, header in enumerate(rows[:_MOST_LINES_ABOVE]):
            missing = [key for key, names in wanted.items() if _column(header, names) is None]
            if not missing:
                # Files that were joined repeat their headings.
                body = [row for row in rows[place + 1 :] if row.cells != header.cells]
                return _PointTable(sheet, header, body, scoring)
            fewest = min(fewest, missing, key=len)
    if fault and len(fewest) == len(wanted):
        raise fault
    raise InputError(f"it has no column {quoted(fewest[0])}; outside runs need {', '.join(wanted)}")


def _column(header: Row, names: Sequence[str]) -> int | None:
    """Find the column with the first of some names, as it is spelt or else by its letters."""
    for name in names:
        for spelling in (str, letters):
            wanted = spelling(name)
            found = [
                at for at, cell in header.cells.items() if wanted and spelling(str(cell)) == wanted
            ]
            if len(found) > 1:
                raise InputError(f"two columns are headed {quoted(name)}")
            if found:
                return found[0]
    return None


def _workers(shop: Shop, cell: Cell) -> list[list[Any]]:
    """Read a cell of workers, in which a dash or JSON's null is nobody."""
    nobody = {"-", "None"} - set(shop.workers)
    return [
        [None if str(each) in nobody else each for each in job]
        for job in _listed(shop, cell, "workers")
    ]


def _listed(shop: Shop, cell: Cell, what: str) -> list[Sequence[Any]]:
    """Read a cell with an entry for each operation: as JSON, flat or by job, or between spaces."""
    text = label(cell)
    entries = re.findall(r"[^\s,;\[\]()']+", text)
    with suppress(ValueError):
        if isinstance(listed := json.loads(text, parse_float=Decimal), list):
            entries = [
                item for each in listed for item in (each if isinstance(each, list) else [each])
            ]
    return by_job(shop, entries, what)
