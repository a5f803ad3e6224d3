"""Gathers what the rows of the lists say of each operation."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from jssp_instances.errors import InputError, located
from jssp_instances.formats.tables.cells.grid import Cell, Row
from jssp_instances.formats.tables.cells.notation import Notation
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import listed_operations
from paretoshop.check.matching import MatchedRows
from paretoshop.readback import cells
from paretoshop.readback.lists import WorkList
from paretoshop.report.work_lists import DONE, HOURS_LEFT, PIECES_MADE, PROGRESS
from paretoshop.report.worker_lists import CHANGE_OVER, START_UP

T = TypeVar("T")


class Said(NamedTuple, Generic[T]):
    """A value, and the places of its row and its cell."""

    value: T
    row: str
    cell: str


@dataclass
class Entry:
    """What some rows say of one operation."""

    done: Said[bool] | None = None
    made: Said[Fraction] | None = None
    left: Said[Fraction] | None = None
    started_up: Said[bool] | None = None


class Entries:
    """The entries so far. `partial_ticks` are on rows that hold only a part of an operation."""

    def __init__(self, shop: Shop, today: date | None) -> None:
        self._shop, self._today = shop, today
        self.entries: dict[int, Entry] = defaultdict(Entry)
        self.partial_ticks: list[tuple[int, str]] = []

    def read(self, found: WorkList) -> None:
        """Add the entries of a list."""
        table = found.table
        with located(str(found.file)):
            if "step" not in table.columns and "machine" not in table.columns:
                raise InputError(f"{table.place(table.header)}: progress needs a step column")
            matched = MatchedRows(self._shop, table)
            amounts = (table.cell(row, role) for row in found.filled_rows for role in PROGRESS[1:])
            notation = Notation(amounts, table.sheet.separator)
            last_rows = None if found.is_schedule else _last_rows(matched)
            for row in found.filled_rows:
                self._read_row(found, row, matched, notation, last_rows)

    def _read_row(
        self,
        found: WorkList,
        row: Row,
        matched: MatchedRows,
        notation: Notation,
        last_rows: set[int] | None,
    ) -> None:
        table = found.table
        job, position = matched.operation_of(row)
        operation = int(self._shop.ticks.first[job]) + position

        def said(heading: str, read: Callable[[Cell], T]) -> Said[T] | None:
            if (cell := table.cell(row, heading)) is None:
                return None
            with located(place := table.place(row, heading)):
                return Said(
                    read(cell), f"{found.file}: {table.place(row)}", f"{found.file}: {place}"
                )

        done = said(DONE, partial(cells.is_done, today=self._today))
        if done and done.value and last_rows is not None:
            if row.number not in last_rows:
                self.partial_ticks.append((operation, done.row))
                done = None
            elif matched.text(row, "task") == START_UP:
                self.entries[operation].started_up, done = done, None
        self._enter(operation, "done", done)
        self._enter(operation, "made", said(PIECES_MADE, partial(cells.pieces, notation=notation)))
        left = said(HOURS_LEFT, partial(cells.time_left, notation=notation, shop=self._shop))
        self._enter(operation, "left", left)

    def _enter(self, operation: int, field: str, said: Said[Any] | None) -> None:
        earlier = getattr(self.entries[operation], field)
        if said and earlier and said.value != earlier.value:
            raise contradiction(earlier, said, listed_operations(self._shop, [operation]))
        setattr(self.entries[operation], field, said or earlier)


def contradiction(one: Said[Any], other: Said[Any], name: str) -> InputError:
    """Return the error for two cells that cannot both be true of the operation `name`."""
    file = one.cell.rpartition(": ")[0]
    second = other.cell.removeprefix(f"{file}: ")
    return InputError(
        f"{one.cell} and {second} contradict each other on {name}; correct or clear one of them"
    )


def _last_rows(matched: MatchedRows) -> set[int]:
    """Return the rows of a worker's list on which their work on an operation ends."""
    table, last = matched.table, {}

    def day_of(row: Row) -> str:
        return str(day) if isinstance(day := table.cell(row, "day"), date) else ""

    for row in sorted(table.rows(), key=day_of):
        if matched.text(row, "task") != CHANGE_OVER:
            last[matched.text(row, "job"), matched.text(row, "step")] = row.number
    return set(last.values())
