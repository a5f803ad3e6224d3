"""Columns and sheets that were not used, and whether they could have changed the plan."""

import re
from collections import defaultdict

from jssp_instances.building.notes import ColumnNote, RoutineNote
from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.cells.grid import Cell, Fault
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.headers import headings_of
from jssp_instances.formats.tables.reading.roles import words
from jssp_instances.formats.tables.reading.table import RUN_TIMES, SIDE_TIMES, Column, InputTable
from jssp_instances.formats.tables.reading.vocabulary import (
    KINDS,
    concern,
    is_amount,
    is_blank,
    is_date,
    roles_of,
    says,
    search,
    status_of,
)

#: Roles that change nothing by themselves.
_DESCRIBING = ("part", "operation", "id", "routing", "order-line", "work-center", "job")
_HARMLESS = {*_DESCRIBING, "machine", "quantity", "step", "outside", "machine-count", "version"}
_RIVALS = (*RUN_TIMES, *SIDE_TIMES, "due", "release", "weight", "after", "before", "status", "done")
_NOTHING = re.compile(r"[-–0.,:% ]+|no|none|false|nein|n", re.IGNORECASE)
_ONE = re.compile(r"1(00)?([.,]0+)? ?%?")
_ONE_IS_USUAL = re.compile(
    r"(?i)capacit|concurrent|yield|efficien|utili|oee|split|machines|count|base|lot size"
)
_UNKNOWN = "may bear on the plan, but its heading is not known (--column ROLE=HEADER uses it)"


def report_columns(
    tables: list[InputTable], names: set[str], findings: Findings
) -> dict[Column, str]:
    """Warn of the columns that could change the plan, and return what became of every column.

    `names` are those of the shop's jobs and machines.
    """
    fates: dict[Column, str] = {}
    for table in tables:
        warned: dict[str, list[Column]] = defaultdict(list)
        for column in [*table.columns, *_without_heading(table)]:
            cells = [] if column.used or column.ignored else _planned_cells(column)
            why = _why(column, cells, names) if cells and not column.describes else None
            if why:
                warned[why].append(column)
            fates[column] = _fate(column, could_matter=bool(why))
        for why, (first, *others) in warned.items():
            warning = f"The column {first.title} {why}."
            if others:
                warning += f" The same goes for {quoted_names((c.heading for c in others), 30)}."
            findings.warn(warning)
        if passed := [c.heading for c in table.columns if fates[c] in ("ignored", "describes")]:
            sheet = f" of {table.sheet.title}" if table.sheet.title else ""
            text = f"Ignored the columns {quoted_names(passed, 20)}{sheet} in planning"
            findings.note(ColumnNote(f"{text} (--column ROLE=HEADER uses one)."))
    return fates


def report_sheets(tables: list[InputTable], names: set[str], findings: Findings) -> None:
    """Warn of the tables of no known kind that seem to bear on the plan, and note the others."""
    passed = []
    for table in tables:
        if _seems_to_matter(table, names):
            findings.warn(
                f"Did not use {table.title}, though it may bear on the plan: its headings "
                f"{table.header.listed} fit no known table (--ignore-sheet)."
            )
        elif table.sheet.title:
            passed.append(table.sheet.name or table.sheet.file)
    if passed:
        findings.note(RoutineNote(f"Ignored the sheets {quoted_names(passed, 20)}."))


def _fate(column: Column, *, could_matter: bool) -> str:
    """Say what became of a column, as `inspect` shows it."""
    if column.used:
        return column.role or "used"
    if column.ignored:
        return "ignored"
    return "not used" if could_matter else "describes"


def _seems_to_matter(table: InputTable, names: set[str]) -> bool:
    """Go by its name and headings, or by figures beside the names of jobs or machines."""
    cells = [cell for row in table.rows[:1000] for cell in row.cells.values()]
    has_figures = any(is_amount(cell) or is_date(cell) for cell in cells)
    if search("unused", "remarks", table.name) or not cells:
        return False
    titles = [t for t in (table.name, *headings_of(table.header.row).values()) if len(words(t)) < 5]
    is_table = has_figures or len(table.header.row.cells) > 1
    is_named = table.hint or any(map(concern, titles))
    has_names = not names.isdisjoint((*cells, *titles))
    return bool(is_table and is_named) or (
        has_figures and (has_names or len(table.header.matches) > 1)
    )


def _without_heading(table: InputTable) -> list[Column]:
    """Return the columns that have cells but no heading.

    A first column without a heading only counts the rows.
    """
    headed = {column.index for column in table.columns}
    filled = {at for row in table.rows for at in row.cells} - headed
    return [Column(table, at, f"column {at + 1}") for at in sorted(filled)[:20] if at > min(headed)]


def _planned_cells(column: Column) -> list[Cell]:
    """Return the cells that say something, in the rows that were planned."""
    left_out, at = column.table.left_out, column.index
    cells = dict.fromkeys(
        row.cells.get(at) for row in column.table.rows if row.number not in left_out
    )
    usual = _ONE if _ONE_IS_USUAL.search(column.heading) else _NOTHING
    return [
        cell
        for cell in cells
        if cell is not None and not is_blank(cell)
        if not (_NOTHING.fullmatch(str(cell)) or usual.fullmatch(str(cell)))
    ]


def _why(column: Column, cells: list[Cell], names: set[str]) -> str | None:
    """Say why a column that was not used could change the plan, if it could."""
    heading, roles = column.heading, column.table.roles
    if column.role:
        return _why_role(column)
    if search("unused", "remarks", heading):
        return None
    if found := concern(heading):
        is_covered = found.topic == "work-done" and "hours-left" in roles
        return None if is_covered else found.why + found.advice
    if search("unused", "dates", heading) and "due" not in roles:
        return "may give the due date, and was not used (--column due=HEADER)"
    kind = column.table.kind if column.table.kind in KINDS else "work"
    fits = [*roles_of(kind).fits(heading), *roles_of("work").fits(heading)]
    if fits and (why := _why_rival(column, cells, fits)) != "":
        return why
    if search("unused", "facts", heading):  # Among machines, "Cut to length" may be one.
        is_wide = sum(other.role == "duration" for other in column.table.columns) > 1
        is_process = len(words(heading)) > 2 and all(map(is_amount, cells))
        return _UNKNOWN if is_wide and is_process else None
    return _UNKNOWN if 2 * sum(_is_telling(cell, names) for cell in cells) > len(cells) else None


def _why_rival(column: Column, cells: list[Cell], fits: list[str]) -> str | None:
    """Judge a column whose heading fits roles that it did not get. "" leaves it to its cells."""
    roles = column.table.roles
    if column.table.kind == "machines" and "status" in fits:
        is_usual = all(says(cell, "running") or says(cell, "yes") for cell in cells)
        return None if is_usual else "was not used: enter a machine's stops as downtime"
    counts_batches = "duration" in roles and "batch" in words(roles["duration"].heading)
    counts = "quantity" in roles and (roles["quantity"].used or counts_batches)
    rivals = (*_RIVALS, "quantity") if counts else _RIVALS
    if rival := next((role for role in fits if role in rivals), None):
        return f"could also give the {rival}, and was not used (--column {rival}=HEADER)"
    return None if {*fits} <= _HARMLESS else ""


def _why_role(column: Column) -> str | None:
    """Judge a column that has a role, which nothing needed."""
    table, role = column.table, column.role
    matters: object
    if role == "family":
        matters = "setup" in table.roles or concern(column.heading) or table.kind == "machines"
        why = "was not used, as no table of changeovers goes with it"
    elif role == "vendor":
        is_partial = any(column.index not in row.cells for row in table.rows)
        matters = is_partial and "outside" not in table.roles and table.kind != "orders"
        why = "was not used: mark subcontracted steps with yes under Subcontracted"
    elif role == "quantity":
        matters = table.kind == "routings" and not table.roles.keys().isdisjoint(RUN_TIMES[1:])
        why = "was not used: a time is for one piece (--column base-quantity=HEADER)"
    else:
        matters = role not in _DESCRIBING or (role == "work-center" and concern(column.heading))
        why = f"has the role {role}, which has no use here"
    return why if matters else None


def _is_telling(cell: Cell, names: set[str]) -> bool:
    """Tell whether a cell suggests that its column bears on the plan.

    Figures, dates, flags, statuses and the names of jobs or machines seldom merely describe.
    """
    if isinstance(cell, Fault) or is_amount(cell) or is_date(cell):
        return True
    text = str(cell)
    is_flag = says(text, "yes") or status_of(text) == "finished"
    return is_flag or text in names or re.search(r"\d:\d\d", text) is not None
