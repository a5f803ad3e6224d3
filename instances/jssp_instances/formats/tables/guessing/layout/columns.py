"""Gives a table's columns their roles: by their headings and, in doubt, by their cells."""

import re
from collections.abc import Callable, Mapping
from functools import partial

from jssp_instances.errors import InputError, quoted
from jssp_instances.formats.tables.cells.grid import Cell, Fault, Row
from jssp_instances.formats.tables.cells.shapes import is_amount, is_time_of_day
from jssp_instances.formats.tables.cells.words import letters, words
from jssp_instances.formats.tables.guessing.given import Statements
from jssp_instances.formats.tables.guessing.layout.numbering import numbered_columns
from jssp_instances.formats.tables.guessing.layout.second_looks import look_again, names_parts
from jssp_instances.formats.tables.guessing.layout.units import (
    find_unit_columns,
    guess_measure,
    join_units_row,
)
from jssp_instances.formats.tables.guessing.vocabulary import (
    KINDS,
    bracketed_measure,
    is_flag,
    measure_of,
    roles_of,
    says,
)
from jssp_instances.formats.tables.reading.headers import headings_of
from jssp_instances.formats.tables.reading.roles import HINT
from jssp_instances.formats.tables.reading.stated import StatedColumn
from jssp_instances.formats.tables.reading.table import COMPUTED_INDEX, Column, InputTable, text_of
from jssp_instances.formats.tables.reading.terms import (
    ALL_ROLES,
    DESCRIBES,
    IGNORE,
    PEOPLE,
    PINS,
    ROLES,
    RUN_TIMES,
    SIDE_TIMES,
)

Matches = Mapping[str, list[int]]

_CORE = ("job", "machine", "duration", "step", "release", "due", "weight", *PINS)
_AMOUNTS = (
    *RUN_TIMES[1:],
    *SIDE_TIMES,
    *("quantity", "quantity-done", "quantity-left", "base-quantity", "cavities"),
    *("efficiency", "progress", "due-time", "release-time", "fixed-start-time"),
)
_STEP = re.compile(r"(?i)(?:(?:o|op|step)[-. ]*)?\d+(?:[.,]\d+)?")


def matched(
    kind: str,
    row: Row,
    said: Statements,
    suits: Callable[[str, int, Matches], bool] | None = None,
) -> dict[str, list[int]]:
    """Return the columns of each role of a kind of table, if this row is its header."""
    stated = _stated_columns(said, "operations" if kind == "work" else kind)
    settled = {
        str(column.role): at
        for at, column in stated.items()
        if column.role in ALL_ROLES and column.role != "unit" and column.group is None
    }
    headings = {at: said.system.bare(h) for at, h in headings_of(row).items() if at not in stated}
    return roles_of(kind).match(headings, settled, suits)


def first_cell(rows: list[Row], matches: Matches, role: str) -> Cell | None:
    """Return the first filled cell in the column of a role."""
    cells = (row.cells.get(at) for at in matches.get(role, ())[:1] for row in rows[:20])
    return next((cell for cell in cells if cell is not None), None)


def assign_roles(table: InputTable, said: Statements) -> None:
    """Make the table's columns, and give them their roles and units."""
    table.keys, table.stated, table.system = said.keys, said.table, said.system.name
    table.sources = said.sources
    table.layout, table.machines = said.table.layout, said.table.machines
    table.same_step = said.table.same_step or said.system.table.same_step
    join_units_row(table)
    row = table.header.row
    stated = _stated_columns(said, table.kind)
    headings = {at: f"column {at + 1}" for at in stated if _is_filled(table, at)}
    headings |= {at: text_of(cell)[:200] for at, cell in row.cells.items()}
    columns = {
        at: Column(table, at, heading, key=said.keys.get(at, f"column {at + 1}"))
        for at, heading in sorted(headings.items())
    }
    table.columns, table.roles = list(columns.values()), {}
    for at in columns.keys() & stated.keys():
        _apply(stated[at], columns[at])
    table.formulas = [_computed(table, *each) for each in said.formulas.items()]
    if table.kind in ROLES:
        _refuse_foreign_roles(table, said)
        _guess_roles(table, said, columns)
    for column in table.columns:
        column.bare = said.system.bare(column.heading)
        column.measure = guess_measure(column)
    if table.kind in ROLES:
        _guess_units(table, said.system.table.unit)


def _stated_columns(said: Statements, kind: str) -> dict[int, StatedColumn]:
    """Return the statements that count in a kind of table. No two of them have one role."""
    found: dict[int, StatedColumn] = {}
    for columns in (said.flags, said.columns, said.of_system):
        taken = {column.role for column in found.values() if column.group is None} - {"unit"}
        for at, column in columns.items():
            is_free = column.role in ROLES.get(kind, ()) and column.role not in taken
            if is_free or column.role not in ALL_ROLES:
                found.setdefault(at, column)
    return found


def _is_filled(table: InputTable, at: int) -> bool:
    return at in table.header.row.cells or any(at in row.cells for row in table.rows)


def _apply(stated: StatedColumn, column: Column) -> None:
    column.stated, column.joins = stated, stated.joins
    column.ignored, column.describes = stated.role == IGNORE, stated.role == DESCRIBES
    column.includes, column.may_be_material = stated.includes, stated.may_be_material
    if stated.role == "unit":
        column.role, column.used = "unit", True
    elif stated.role in ALL_ROLES:
        column.table.give(column, stated.role, stated.group)


def _computed(table: InputTable, heading: str, stated: StatedColumn) -> Column:
    column = Column(table, COMPUTED_INDEX, heading, stated.role, heading, stated=stated)
    column.formula, column.includes = stated.formula, stated.includes
    column.measure = stated.unit or bracketed_measure(heading)
    return column


def _refuse_foreign_roles(table: InputTable, said: Statements) -> None:
    """Raise InputError if a reading that names the table gives it a role of another kind's."""
    for at, column in said.columns.items():
        if said.table.name and column.role in ALL_ROLES and column.role not in ROLES[table.kind]:
            raise InputError(
                f"{column.origin()}: {quoted(said.keys.get(at))} cannot be the {column.role}, as "
                f"{table.title} was read as {table.kind}; state the table's kind"
            )


def _guess_roles(table: InputTable, said: Statements, columns: dict[int, Column]) -> None:
    kind = table.kind if table.kind in KINDS else "work"
    found = matched(kind, table.header.row, said, partial(_suits, columns))
    matches = {role: places for role, places in found.items() if places[0] in columns}
    if len(jobs := matches.get("job", [])) == 2 and table.kind == "operations":
        _prefer_lot_to_part(table, [columns[at] for at in jobs], matches)
    if table.kind == "operations" and table.rows:
        _refuse_ties(table, matches)
    for role, (at, *_) in matches.items():
        table.give(columns[at], role)
    look_again(table)


def _prefer_lot_to_part(
    table: InputTable, tied: list[Column], matches: dict[str, list[int]]
) -> None:
    """Of "Batch" and "Product", the first is the job, if each batch is of one product."""
    lot, part = sorted(tied, key=names_parts)
    if names_parts(part) and not names_parts(lot) and _decides(table, lot.index, part.index):
        for role in [role for role in matches if matches[role][0] == lot.index]:
            del matches[role]
        matches["job"] = [lot.index]
        if not any(places[0] == part.index for places in matches.values()):
            matches.setdefault("part", [part.index])


def _guess_units(table: InputTable, usual: str | None) -> None:
    """Find the columns that hold units. A system's `usual` one is for the times that lack any."""
    find_unit_columns(table)
    for timed in table.having("duration", "piece-time"):
        if usual and not (timed.measure.unit or timed.units):
            timed.measure = timed.measure._replace(unit=usual)


def _suits(columns: dict[int, Column], role: str, at: int, matches: Matches) -> bool:
    """Tell whether a column's cells allow a role that its heading suggests."""
    column, fits = columns[at], roles_of("work").fits
    is_hint = fits(column.heading).get(role, (0, 0))[0] >= HINT
    if role == "step":
        return _numbers_steps(column, columns, matches, is_hint)
    if role == "machine" and is_hint and column.table.kind == "orders":
        return fits(column.heading).get("order-line", (HINT, 0))[0] >= HINT  # as "Line No." is
    if role == "machine" and words(column.heading) == ["machines"]:
        has_centres = any("work-center" in fits(other.heading) for other in columns.values())
        return not (has_centres and all(text_of(cell).isdecimal() for cell in column.cells))
    if role == "speed" and not measure_of(column.heading).is_speed:
        # Beside a time, "Rate" may be a cost.
        return not any({"duration", "piece-time"} & {*fits(c.heading)} for c in columns.values())
    if role == "active" and column.table.kind in PEOPLE:
        return True  # Any other word, such as "Sick", is asked about.
    if role in PINS:
        return not _holds_flags(column)
    if role == "version" and is_hint and letters(column.heading) != "variant":
        return any(fits(c.heading).get("default", (HINT, 0))[0] < HINT for c in columns.values())
    return _cells_suit(role, column.cells, is_hint)


def _holds_flags(column: Column) -> bool:
    """Tell yes and no from times. 0 and 1 are flags only if every row has one."""
    if not column.cells or not all(map(is_flag, column.cells)):
        return False
    rows = column.table.rows
    is_full = len(rows) > 1 and all(column.index in row.cells for row in rows)
    return is_full or not any(map(is_amount, column.cells))


def _cells_suit(role: str, cells: list[Cell], is_hint: bool) -> bool:
    if role in _AMOUNTS:
        return not cells or any(map(_is_figure, cells))
    if role in ("machine-count", "tool-count"):
        return all(_is_figure(cell) or says(cell, "unlimited") for cell in cells)
    if role == "cost-rate":  # Other cells leave it a remark, as no plan needs it.
        return all(re.fullmatch(r"\d+([.,]\d+)?", text_of(cell)) for cell in cells)
    if role == "outside" and is_hint:
        return any(says(cell, "outside") or says(cell, "out") for cell in cells)
    if role in ("opens", "closes"):
        return any(map(is_time_of_day, cells))
    if role == "outside-time":
        return all(map(_is_figure, cells))
    if role == "active":
        return any(map(is_flag, cells))
    return role != "status" or not is_hint or not any(map(is_amount, cells))


def _is_figure(cell: Cell) -> bool:
    """Tell whether a cell is meant as a number.

    Even a misspelt number counts, so that it is refused and not passed over.
    """
    return isinstance(cell, Fault) or is_amount(cell) or re.match(r"\W?\d", str(cell)) is not None


def _numbers_steps(
    column: Column, columns: dict[int, Column], matches: Matches, is_hint: bool
) -> bool:
    """Tell whether a column's cells number the steps of each job.

    "Operation" may hold names, "Order" a customer's number, and "Sequence" one value.
    """
    if not is_hint:
        rivals = (c for c in columns.values() if "step" in roles_of("work").fits(c.heading))
        return len(column.cells) != 1 or not any(
            len(rival.cells) > 1 and _numbers_steps(rival, columns, matches, is_hint=True)
            for rival in rivals
        )
    if not column.cells or not all(_STEP.fullmatch(str(cell)) for cell in column.cells):
        return False
    if "job" in matches and column.heading.lower().startswith(("order", "pos")):
        keys = matches["job"][0], column.index
        pairs = [tuple(map(row.cells.get, keys)) for row in column.table.rows]
        named = [pair for pair in pairs if None not in pair]
        return len(set(named)) == len(named)
    return True


def _refuse_ties(table: InputTable, matches: dict[str, list[int]]) -> None:
    """Raise InputError if it is unclear which column has an essential role.

    Two columns may fit one role if they repeat along the row, or are a code and its name.
    """
    repeated = {role for group, role, _ in numbered_columns(table.header.row) if group}
    tied = {
        role: columns
        for role, columns in matches.items()
        if role not in repeated and not (role in ("job", "machine") and _agree(table, columns))
    }
    is_stated = any(column.role == "machine" for column in table.columns if column.stated)
    if "work-center" in matches and "machine" in matches and not is_stated:
        pair = [matches["machine"][0], matches["work-center"][0]]
        ranks = {
            roles_of("work").fits(str(table.header.row.cells[at])).get("machine") for at in pair
        }
        if len(ranks) == 1 and not _decides(table, *pair):
            tied["machine"] = pair
    table.header._replace(matches=tied).refuse_ties(_CORE)


def _agree(table: InputTable, columns: list[int]) -> bool:
    pairs = [(columns[0], other) for other in columns[1:]]
    return all(_decides(table, a, b) and _decides(table, b, a) for a, b in pairs)


def _decides(table: InputTable, first: int, second: int) -> bool:
    """Tell whether rows that agree in the first column agree in the second."""
    pairs = {(row.cells[first], row.cells.get(second)) for row in table.rows if first in row.cells}
    return len(pairs) == len(dict(pairs))
