"""What need not be guessed of a table: what flags, readings and its system say of it."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import PurePath
from typing import NamedTuple

from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.grid import Row, Sheet
from jssp_instances.formats.tables.cells.words import letters, same_heading
from jssp_instances.formats.tables.guessing.systems.recognising import SystemTable, system_table
from jssp_instances.formats.tables.guessing.vocabulary import names_overtime, search, table_concern
from jssp_instances.formats.tables.reading.formulas.parsing import references
from jssp_instances.formats.tables.reading.headers import headings_of
from jssp_instances.formats.tables.reading.stated import (
    StatedColumn,
    StatedReading,
    StatedTable,
    merged,
)
from jssp_instances.formats.tables.reading.table import text_of
from jssp_instances.formats.tables.reading.terms import GUESS, IGNORE, RUN_TIMES

_MOST_COLUMNS = 16_384


class Statements(NamedTuple):
    """What is said of the table under one header.

    Attributes
    ----------
    keys
        Each column's name in a reading, by its index.
    table
        All that the user's readings say of it, whose `sources` are these tables of theirs.
    flags, columns, of_system
        What is said of each column, by its index, in their order of precedence.
    """

    keys: dict[int, str]
    table: StatedTable
    sources: list[StatedTable]
    system: SystemTable
    flags: dict[int, StatedColumn]
    columns: dict[int, StatedColumn]
    of_system: dict[int, StatedColumn]

    @property
    def formulas(self) -> dict[str, StatedColumn]:
        """The columns to be worked out. A user's own time replaces a system's."""
        own = {key: column for key, column in self.table.columns.items() if column.formula}
        said = (*own.values(), *self.flags.values(), *self.columns.values())
        if self.table.complete or any(column.role in RUN_TIMES for column in said):
            return own
        return {key: c for key, c in self.system.table.columns.items() if c.formula} | own


class Given:
    """The flags and the readings, of which an earlier one overrules a later.

    `names` are those of all the input's sheets and files.
    """

    def __init__(
        self,
        options: ReadOptions,
        readings: Sequence[StatedReading],
        system: str | None,
        names: Collection[str],
    ) -> None:
        self.options = options
        self._readings, self._system = readings, system
        self._names = {_key(name) for name in names if not search("doubts", "untelling", name)}

    def is_ignored(self, sheet: Sheet) -> bool:
        """Tell whether a reading passes over a whole sheet, which then is not even opened."""
        names = {*map(_key, names_of(sheet))}
        named = (t for r in self._readings for t in r.tables if _key(t.name or "") in names)
        first = next((table for table in named if table.kind not in (None, GUESS)), None)
        return (
            sheet.alias is None
            and first is not None
            and first.kind == IGNORE
            and not first.recognise
        )

    def about(self, sheet: Sheet, row: Row, name: str) -> Statements:
        """Return what is said of the table with this header, and this name or caption."""
        keys, headings = _keys(row), headings_of(row)
        names = {_key(each) for each in (name, *names_of(sheet)) if each}
        present = {*map(_key, keys.values())}
        sources = [t for r in self._readings for t in self._fitting(r, name, names, present)]
        columns: dict[int, StatedColumn] = {}
        stated: dict[str, StatedColumn] = {}
        for source in sources:
            stated = dict(source.columns) | stated
            _add_columns(columns, source.columns, keys)
        table = replace(merged(sources, StatedTable()), columns=stated)
        system = system_table(headings, self._system)
        flags = self._flags(keys)
        return Statements(keys, table, sources, system, flags, columns, system.columns(headings))

    def _flags(self, keys: dict[int, str]) -> dict[int, StatedColumn]:
        flags = {}
        for role, wanted in self.options.columns.items():
            at = next((at for at, key in keys.items() if same_heading(key, wanted)), None)
            if at is not None:
                flags[at] = StatedColumn(role)
        for heading in self.options.ignore_columns:
            for at in (at for at, key in keys.items() if same_heading(_heading(key), heading)):
                flags.setdefault(at, StatedColumn(IGNORE))
            if (at := unheaded_index(heading)) is not None and at not in keys:
                flags[at] = StatedColumn(IGNORE)
        return flags

    def _fitting(
        self, reading: StatedReading, name: str, names: set[str], present: set[str]
    ) -> list[StatedTable]:
        """Return a reading's tables that are about this one: any in part, and the best in full."""
        partial, complete = [], []
        is_special = table_concern(name) or names_overtime(name)
        for table in reading.tables:
            is_named = _key(table.name or "") in names
            is_elsewhere = _key(table.name or "") in self._names and not is_named
            if is_elsewhere or (table.name and not is_named and is_special):
                continue
            if table.kind == "overtime" and table.name and not is_named:
                continue  # Downtime has the same headings.
            if table.complete and (likeness := _likeness(table, present, is_named=is_named)):
                complete.append((likeness + is_named, table))
            elif not table.complete and _fits_in_part(table, present, is_named=is_named):
                partial.append(table)
        best = max(complete, key=lambda each: each[0], default=None)
        return partial + ([best[1]] if best else [])


def names_of(sheet: Sheet) -> list[str]:
    """Return the names by which a user may call a sheet."""
    stem = PurePath(sheet.file or "").stem if sheet.name is None else None
    return [name for name in (sheet.name, sheet.file, sheet.full_name, stem, sheet.alias) if name]


def index_of(heading: str, keys: Mapping[int, str]) -> int | None:
    """Return the column that a reading means, whatever its case and, failing that, punctuation."""
    exact = (at for at, key in keys.items() if same_heading(key, heading))
    loose = (at for at, key in keys.items() if _key(key) == _key(heading))
    found = next(exact, None)
    return next(loose, None) if found is None else found


def unheaded_index(key: str) -> int | None:
    """Return the index of a column that has no heading, and so is called like "column 4"."""
    word, _, number = key.partition(" ")
    is_number = number.isascii() and number.isdecimal() and len(number) < 6 and int(number) > 0
    return int(number) - 1 if word == "column" and is_number else None


def _add_columns(
    found: dict[int, StatedColumn], stated: Mapping[str, StatedColumn], keys: dict[int, str]
) -> None:
    """Add the columns of which nothing is said yet, unless their role is taken."""
    places = {key: at for at, key in keys.items()}
    free = {at: key for at, key in keys.items() if key not in stated}
    taken = {(column.role, column.group) for column in found.values()}
    for heading, column in stated.items():
        at = places[heading] if heading in places else index_of(heading, free)
        if at is None and unheaded_index(heading) not in keys:
            at = unheaded_index(heading)
        if at is None or column.formula or column.role == GUESS:
            continue
        is_shared = column.role in (None, IGNORE, "describes", "unknown", "unit")
        if is_shared or (column.role, column.group) not in taken:
            found.setdefault(at, column)


def _keys(row: Row) -> dict[int, str]:
    keys, turns = {}, Counter[str]()
    for at, cell in islice(row.cells.items(), _MOST_COLUMNS):
        heading = text_of(cell)[:200]
        turns[heading] += 1
        keys[at] = heading if turns[heading] == 1 else f"{heading} #{turns[heading]}"
    return keys


def _heading(key: str) -> str:
    heading, mark, turn = key.rpartition(" #")
    return heading if mark and turn.isdecimal() else key


def _key(name: str) -> str:
    return letters(name) or name


def _wanted(table: StatedTable) -> set[str]:
    real = (key for key, column in table.columns.items() if not column.formula)
    return {_key(key) for key in real if unheaded_index(key) is None}


def _likeness(table: StatedTable, present: set[str], *, is_named: bool) -> float:
    """Return how alike two sets of headings are, or 0 if they are not those of one table."""
    wanted = _wanted(table)
    shared = len(wanted & present)
    essential = {
        _key(key)
        for key, column in table.columns.items()
        if column.role in ("job", "machine", *RUN_TIMES) and not column.formula
    }
    has_essential = table.kind in ("operations", "routings") and 1 < len(essential) <= shared
    likeness = shared / len(wanted | present)
    is_same = likeness > 0.5 or (is_named and 2 * shared > len(wanted))
    return likeness if is_same or (has_essential and essential <= present) else 0


def _fits_in_part(table: StatedTable, present: set[str], *, is_named: bool) -> bool:
    if table.recognise:
        has_sign = any({*map(_key, sign)} <= present for sign in table.recognise)
        return has_sign and (is_named or not table.name)
    wanted = _wanted(table)
    if not wanted:
        formulas = [table.leave_out, *(column.formula for column in table.columns.values())]
        named = {_key(each.name) for f in formulas if f for each in references(f.tree)}
        return is_named or not named.isdisjoint(present)
    shared = len(wanted & present)
    if is_named:
        return shared > 0
    return shared == len(wanted) if table.kind else 2 * shared > len(wanted)
