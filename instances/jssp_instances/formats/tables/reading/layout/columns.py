"""Gives a table's columns their roles: by their headings and, in doubt, by their cells."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial

from jssp_instances.building.notes import ColumnNote
from jssp_instances.errors import quoted
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.tables.cells.grid import Cell, Fault, Row
from jssp_instances.formats.tables.reading.headers import headings_of
from jssp_instances.formats.tables.reading.layout.units import find_unit_columns, join_units_row
from jssp_instances.formats.tables.reading.roles import HINT, letters, same_heading, words
from jssp_instances.formats.tables.reading.table import (
    RUN_TIMES,
    SIDE_TIMES,
    Column,
    InputTable,
    text_of,
)
from jssp_instances.formats.tables.reading.vocabulary import (
    KINDS,
    is_amount,
    is_time_of_day,
    measure_of,
    roles_of,
    says,
    search,
    system_of,
)

Matches = Mapping[str, list[int]]

#: The roles that may repeat along a row, once for each operation.
REPEATING = ("machine", *RUN_TIMES, "setup", "wait", "move", "operation")

_CORE = ("job", "machine", "duration", "step", "release", "due", "weight")
_AMOUNTS = (
    *RUN_TIMES[1:],
    *SIDE_TIMES,
    *("quantity", "quantity-done", "quantity-left", "base-quantity", "cavities"),
    *("efficiency", "progress", "due-time", "release-time"),
)
_STEP = re.compile(r"(?i)(?:(?:o|op|step)[-. ]*)?\d+(?:[.,]\d+)?")
_ORDINAL = re.compile(
    r"(?i)(?:\b|_)(?:(?:op|operation|step|stage)[-_. ]*)?#?(\d{1,3})(?:st|nd|rd|th)?(?:\b|_)"
    r"|(?<=[a-z])(\d{1,3})(?:\b|_)"
)
_STEP_PREFIX = re.compile(r"(?i)^(?:op|operation|step|stage)[-_. ]*(?=\d)")
_ALTERNATIVE = re.compile(r"(?i)\b(alt|alternat\w+|backup|secondary)\b\.?")
_SHORT = {"m": "machine", "t": "duration", "": "operation", "step": "operation"}


def matched(
    kind: str,
    row: Row,
    options: ReadOptions,
    suits: Callable[[str, int, Matches], bool] | None = None,
) -> dict[str, list[int]]:
    """Return the columns of each role of a kind of table, if this row is its header."""
    roles, written = roles_of(kind), headings_of(row)
    system = system_of(written)
    settled = {
        role: at
        for role, wanted in options.columns.items()
        for at, heading in reversed(written.items())
        if role in roles.names and same_heading(heading, wanted)
    }
    headings = {}
    for at, heading in written.items():
        role = system.role(heading)
        if at in settled.values() or _is_ignored(heading, options):
            continue
        if role in roles.names and role not in settled:
            settled[role] = at
        elif role not in ("", "unknown"):
            headings[at] = system.bare(heading)
    return roles.match(headings, settled, suits)


def numbered_columns(row: Row) -> list[tuple[str, str, int]]:
    """Return the group, role and index of columns such as "Machine 1", "Time 1" or "Alt. machine".

    Headings that merely repeat are numbered by their turn. Alternatives' groups begin with "alt".
    """
    if named := _named_groups(row):
        return named
    found, turns = [], Counter[tuple[str, str]]()
    for at, heading in headings_of(row).items():
        spaced = heading.replace("_", " ")
        group = "alt" if _ALTERNATIVE.search(spaced) else ""
        bare = "machine" if letters(heading) == "alternatives" else _ALTERNATIVE.sub(" ", spaced)
        bare = _STEP_PREFIX.sub("", bare.strip())
        ordinal = _ORDINAL.search(bare)
        if ordinal and (measure_of(heading).pieces or 1) == 1:  # "Hours per 100" has no ordinal.
            group += ordinal[1] or ordinal[2]
            bare = _ORDINAL.sub(" ", bare, count=1)
        fits = roles_of("work").fits(bare.strip(" ."))
        role = next((role for role in REPEATING if role in fits), None)
        if group and (role := role or _SHORT.get("".join(words(bare)))):
            found.append((group, role, at))
        elif role:
            key = (role, "".join(words(bare)))
            found.append(("+" * turns[key], role, at))
            turns[key] += 1
    return found if any(group for group, _, _ in found) else []


def _named_groups(row: Row) -> list[tuple[str, str, int]]:
    """Return the group, role and index of columns such as "Cut machine" and "Cut time".

    There are none unless two names or more have both a machine and a time.
    """
    found = []
    for at, heading in headings_of(row).items():
        name, _, rest = heading.replace("_", " ").partition(" ")
        role = next((role for role in REPEATING if role in roles_of("work").fits(rest)), None)
        if role and name.isalpha():
            prefix = "alt" if _ALTERNATIVE.match(name) else ""
            found.append((prefix + name.casefold(), role, at))
    with_machine = {group for group, role, _ in found if role == "machine"}
    with_time = {group for group, role, _ in found if role in RUN_TIMES}
    groups = with_machine & with_time
    return [each for each in found if each[0] in groups] if len(groups) > 1 else []


def assign_roles(table: InputTable, options: ReadOptions) -> None:
    """Make the table's columns, and give them their roles and units."""
    join_units_row(table)
    row = table.header.row
    system = system_of(headings_of(row))
    columns = {at: Column(table, at, text_of(cell)[:200]) for at, cell in row.cells.items()}
    table.columns = list(columns.values())
    for column in table.columns:
        column.ignored = _is_ignored(column.heading, options)
        column.describes = system.role(column.heading) == ""
        column.measure = measure_of(system.bare(column.heading))
    if table.kind == "":
        return
    kind = table.kind if table.kind in KINDS else "work"
    matches = matched(kind, row, options, partial(_suits, columns))
    if table.kind == "operations" and table.rows:
        _refuse_ties(table, matches)
    for role, (at, *_) in matches.items():
        table.give(columns[at], role)
    if table.kind == "orders" and "job" not in options.columns:
        _prefer_order_number(table)
    if table.kind == "operations" and "outside" not in table.roles:
        _find_outside_column(table)
    find_unit_columns(table)
    for role in ("duration", "piece-time"):
        timed = table.roles.get(role)
        if system.unit and timed and not (timed.measure.unit or timed.units):
            timed.measure = timed.measure._replace(unit=system.unit)


def column_notes(table: InputTable) -> list[str]:
    """Say which columns were used, and which were not."""
    used = ", ".join(
        column.role
        if column.heading.lower() == column.role
        else f"{quoted(column.heading)} as {column.role}"
        for column in table.columns[:40]
        if column.used and column.role
    )
    system = system_of(headings_of(table.header.row)).name
    source = f" of {table.sheet.title}" if table.sheet.title else ""
    if system:
        source += f", as {system} exports them"
    return [ColumnNote(f"Used the columns{source}: {used}.")] if used else []


def names_parts(column: Column) -> bool:
    """Tell whether a column of jobs is headed as one of parts or routings."""
    return not roles_of("work").fits(column.heading).keys().isdisjoint(("part", "routing"))


def _is_ignored(heading: str, options: ReadOptions) -> bool:
    return any(same_heading(heading, other) for other in options.ignore_columns)


def _suits(columns: dict[int, Column], role: str, at: int, matches: Matches) -> bool:
    """Tell whether a column's cells allow a role that its heading suggests."""
    column, fits = columns[at], roles_of("work").fits
    is_hint = fits(column.heading).get(role, (0, 0))[0] >= HINT
    if role == "step":
        return _numbers_steps(column, columns, matches, is_hint)
    if role == "machine" and words(column.heading) == ["machines"]:
        has_centres = any("work-center" in fits(other.heading) for other in columns.values())
        return not (has_centres and all(text_of(cell).isdecimal() for cell in column.cells))
    if role == "speed" and not column.measure.is_speed:  # Beside a time, "Rate" may be a cost.
        return not any({"duration", "piece-time"} & {*fits(c.heading)} for c in columns.values())
    if role == "version" and is_hint and letters(column.heading) != "variant":
        return any(fits(c.heading).get("default", (HINT, 0))[0] < HINT for c in columns.values())
    return _cells_suit(role, column.cells, is_hint)


def _cells_suit(role: str, cells: list[Cell], is_hint: bool) -> bool:
    if role in _AMOUNTS:
        return not cells or any(map(_is_figure, cells))
    if role == "machine-count":
        return all(_is_figure(cell) or says(cell, "unlimited") for cell in cells)
    if role == "cost-rate":  # Other cells leave it a remark, as no plan needs it.
        return all(re.fullmatch(r"\d+([.,]\d+)?", text_of(cell)) for cell in cells)
    if role == "outside" and is_hint:
        return any(says(cell, "outside") or says(cell, "out") for cell in cells)
    if role in ("opens", "closes"):
        return any(map(is_time_of_day, cells))
    if role == "active":
        return any(says(cell, "yes") or says(cell, "no") for cell in cells)
    return role != "status" or not is_hint or not any(map(is_amount, cells))


def _find_outside_column(table: InputTable) -> None:
    """Find a column that marks subcontracted steps, by its cells.

    Whatever its heading, a column may say of each step whether it is internal or external.
    """
    for column in (c for c in table.columns if c.role is None and not c.ignored):
        is_outside = [says(cell, "outside") for cell in column.cells if not says(cell, "inside")]
        if is_outside and all(is_outside) and not search("unused", "remarks", column.heading):
            table.give(column, "outside")
            return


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
    if "work-center" in matches and "machine" in matches:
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


def _prefer_order_number(table: InputTable) -> None:
    """Choose the column that names the jobs in a table of orders.

    In a table of orders, "Reference" or "No." names the job, and "Product" its part.
    """
    job, number = table.roles.get("job"), table.roles.get("id")
    if job is None and {"after", "before"} <= table.roles.keys():
        table.give(table.roles["before"], "job")  # a parent, which waits for its children
        if "quantity" in table.roles:
            table.give(table.roles["quantity"], None)
        return
    is_orders = table.hint == "orders" or not table.roles.keys().isdisjoint(("due", "quantity"))
    if number and (job is None or (is_orders and names_parts(job))):
        table.give(number, "job")
        if job:
            fits = roles_of("work").fits(job.heading)
            table.give(job, "part" if "part" in fits else "routing")
