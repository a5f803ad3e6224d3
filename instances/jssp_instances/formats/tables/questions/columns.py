"""Columns that were not used. Each is asked about, unless heading and cells show it harmless."""

import re
from collections import defaultdict
from typing import NamedTuple

from jssp_instances.building.notes import ColumnNote
from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.cells.grid import Cell
from jssp_instances.formats.tables.cells.shapes import is_amount, is_blank, is_date
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.people.grids import holds_marks
from jssp_instances.formats.tables.guessing.spelling import is_no_date
from jssp_instances.formats.tables.guessing.vocabulary import (
    KINDS,
    concern,
    is_descriptive,
    is_flag,
    roles_of,
    says,
    search,
    strange_words,
)
from jssp_instances.formats.tables.questions.contents import Contents
from jssp_instances.formats.tables.questions.ranks import weight_answers
from jssp_instances.formats.tables.questions.starts import pin_answers, says_if_firm
from jssp_instances.formats.tables.reading.answers import Amendment, about_columns, as_role
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.roles import PATTERN
from jssp_instances.formats.tables.reading.table import Column, InputTable
from jssp_instances.formats.tables.reading.terms import (
    DATED,
    PINS,
    ROLES,
    RUN_TIMES,
    SIDE_TIMES,
    UNKNOWN,
)

#: Roles that change nothing by themselves.
_DESCRIBING = ("part", "operation", "id", "routing", "order-line", "work-center", "job")
_HARMLESS = {*_DESCRIBING, "machine", "quantity", "step", "version"}
_RIVALS = (
    *RUN_TIMES,
    *SIDE_TIMES,
    "due",
    "release",
    *PINS,
    "weight",
    "after",
    "before",
    "status",
    "done",
)
_NEEDS = {"workers": "workers", "tools": "tool", "unattended": "lights-out"}
_ZERO = re.compile(r"[-–0.,:% ]+")
_NOTHING = re.compile(r"[-–0.,:% ]+|no|none|false|nein|n", re.IGNORECASE)
_ONE = re.compile(r"1(00)?([.,]0+)? ?%?")
_ONE_IS_USUAL = re.compile(
    r"(?i)capacit|concurrent|yield|efficien|utili|oee|split|machines|count|base|lot size"
)
_MOST_UNHEADED = 20


class Doubt(NamedTuple):
    """The kind of a question about a column, what it says after its name, and other answers."""

    kind: str
    why: str
    answers: tuple[Amendment, ...] = ()


_UNKNOWN = Doubt(
    "unknown-column",
    "may bear on the plan, but its heading is not known (--column ROLE=HEADER uses it)",
)


def ask_about_columns(tables: list[InputTable], contents: Contents, findings: Findings) -> None:
    """Ask about the columns that could change the plan, and mark those that only describe."""
    for table in tables:
        table.columns += _without_heading(table)
        doubts: dict[Doubt | Column, list[Column]] = defaultdict(list)
        own: dict[Column, Doubt] = {}
        for column in table.columns:
            if doubt := _doubt(column, contents):
                own[column] = doubt
                doubts[column if doubt.answers else doubt].append(column)
        for columns in doubts.values():
            _ask(own[columns[0]], columns, findings)
        if passed := [c.heading for c in table.columns if fate(c) in ("ignored", "describes")]:
            sheet = f" of {table.sheet.title}" if table.sheet.title else ""
            text = f"Ignored the columns {quoted_names(passed, 20)}{sheet} in planning"
            findings.note(ColumnNote(f"{text} (--column ROLE=HEADER uses one)."))


def fate(column: Column) -> str:
    """Say what became of a column, as `inspect` shows it."""
    if column.used:
        return column.role or {"routing": "part", "job": "job"}.get(column.joins or "", "used")
    if column.ignored:
        return "ignored"
    return "not used" if column.is_in_doubt else "describes"


def _ask(doubt: Doubt, columns: list[Column], findings: Findings) -> None:
    first, *others = columns
    text = f"The column {first.title} {doubt.why}."
    if others:
        text += f" The same goes for {quoted_names((c.heading for c in others), len(others))}."
    findings.ask(
        doubt.kind,
        first,
        text,
        "plan without it",
        *(doubt.answers or _as_people(columns)),
        names=[column.key for column in columns],
        guessed=columns,
    )


def _as_people(columns: list[Column]) -> tuple[Amendment, ...]:
    """Offer to read columns of ticks beside machines as a grid of skills."""
    is_grid = all(c.table.kind == "machines" and c.is_free and holds_marks(c) for c in columns)
    changes = {column: {"role": "skilled", "group": column.key} for column in columns}
    text = "each is a person, who can run the machines that are marked"
    return (about_columns("people", text, changes),) if is_grid and columns[1:] else ()


def _without_heading(table: InputTable) -> list[Column]:
    """Return the columns that have cells but no heading, but for a first that counts the rows."""
    headed = {column.index for column in table.columns}
    filled = set[int]().union(*(row.cells for row in table.rows)) - headed
    names = {at: f"column {at + 1}" for at in sorted(filled)[:_MOST_UNHEADED]}
    columns = [Column(table, at, name, key=name, bare=name) for at, name in names.items()]
    return [c for c in columns if c.index > min(headed) or not _counts_rows(c)]


def _counts_rows(column: Column) -> bool:
    return len(column.cells) == len(column.table.rows) or all(map(is_amount, column.cells))


def _doubt(column: Column, contents: Contents) -> Doubt | None:
    # A saved reading has what described the last export, whose cells were others.
    is_saved = column.table.stated.complete and not column.role and is_descriptive(column.bare)
    if column.used or column.ignored or column.is_in_doubt or (column.describes and not is_saved):
        return None
    cells = [
        c
        for c in _planned_cells(column)
        if column.values.get(c, c) is not None and not is_no_date(c)
    ]
    is_unknown = column.stated is not None and column.stated.role == UNKNOWN
    usual = _ONE if is_unknown or _ONE_IS_USUAL.search(column.bare) else _NOTHING
    telling = [c for c in cells if not (_NOTHING.fullmatch(str(c)) or usual.fullmatch(str(c)))]
    if column.role:
        return _with_role(column) if telling else None
    if is_unknown:
        return _by_concern(column) or _UNKNOWN if telling else None
    is_settled = column.describes or search("unused", "remarks", column.bare)
    if not is_settled and (found := _by_heading(column, telling)):
        return found if telling and found is not _KNOWN else None
    if is_descriptive(column.bare) or _fits_harmless_roles(column):
        why = contents.meaning(column, telling)
        column.describes = why is None and bool(telling or is_settled)
        is_skill = why == "names machines" and column.table.kind == "workers"
        answers = (as_role(column, "machine", "they can run those"),) if is_skill else ()
        return Doubt("unused-column", f"{why}, and was not used", answers) if why else None
    is_empty = all(_ZERO.fullmatch(str(cell)) for cell in cells)
    return None if is_empty else _UNKNOWN


#: Stands for a heading that is known, and whose column adds nothing.
_KNOWN = Doubt("", "")


def _planned_cells(column: Column) -> list[Cell]:
    """Return the distinct cells that are not blank, in the rows that were planned."""
    left_out, at = column.table.left_out, column.index
    if not left_out:
        return column.cells
    rows = (row for row in column.table.rows if row.number not in left_out)
    cells = dict.fromkeys(row.cells.get(at) for row in rows)
    return [cell for cell in cells if cell is not None and not is_blank(cell)]


def _by_heading(column: Column, cells: list[Cell]) -> Doubt | None:
    """Judge a column whose heading is known to bear on a plan."""
    roles = column.table.roles
    if (found := concern(column.bare)) and found.topic == "work-done" and "hours-left" in roles:
        return _KNOWN
    if found:
        return _by_concern(column)
    if search("unused", "dates", column.bare) and "due" not in roles:
        return Doubt("unused-column", "may give the due date, and was not used", _as(column, "due"))
    fits = _fitting_roles(column)
    if column.table.kind == "machines" and "status" in fits:
        is_usual = all(says(cell, "running") or says(cell, "yes") for cell in cells)
        why = "was not used: enter a machine's stops as downtime"
        return _KNOWN if is_usual else Doubt("unused-column", why)
    counts_batches = "duration" in roles and "batch" in words(roles["duration"].heading)
    counts_batches |= "size" in words(column.bare)
    counts = "quantity" in roles and (roles["quantity"].used or counts_batches)
    rivals = (*_RIVALS, "quantity") if counts else _RIVALS
    if rival := next((role for role in fits if role in rivals), None):
        answers = _as(column, rival)
        if rival == "due" and "finish-by" not in roles:  # as "Deadline" beside "Due date"
            answers += _as(column, "finish-by", "the job must be complete by then")
        return Doubt("unused-column", f"could also give the {rival}, and was not used", answers)
    return None


def _by_concern(column: Column) -> Doubt | None:
    if (found := concern(column.bare)) is None:
        return None
    answers: tuple[Amendment, ...] = ()
    if found.topic == "priority" and "weight" in ROLES[column.table.kind]:
        answers = weight_answers(column)
    if found.topic == "fixed-times" and "fixed-start" in ROLES[column.table.kind]:
        answers = _as_time(column)
    if found.topic in _NEEDS:
        answers = _as_need(column, found.topic)
    return Doubt("unplanned" if found.is_unplanned else "unused-column", found.why, answers)


def _as_time(column: Column) -> tuple[Amendment, ...]:
    """Offer the roles that a column about starts or ends may have, going by its cells."""
    if says_if_firm(column):
        has_starts = "fixed-start" in column.table.roles
        return _as(column, "firm", "a start is fixed only where it says yes") if has_starts else ()
    if not all(is_date(cell) or is_amount(cell) for cell in column.cells):
        return ()
    return (*_as(column, "release"), *_as(column, "due"), *pin_answers(column))


def _as_need(column: Column, topic: str) -> tuple[Amendment, ...]:
    """Offer the role that a column about people or tools would have, going by its cells."""
    if column.table.kind in DATED:
        return _as(column, "person") if topic == "workers" else ()
    if all(map(is_amount, column.cells)):
        if search("people", "one", column.bare):
            return _as(column, "workers")
        is_time = search("titles", "times", column.bare) and "%" not in column.bare
        is_time = is_time and topic == "workers"
        return _as(column, "attended") if is_time and column.table.kind != "orders" else ()
    are_flags = all(map(is_flag, column.cells))
    role = _NEEDS[topic]
    is_apt = role not in column.table.roles and are_flags == (role == "lights-out")
    return _as(column, role) if is_apt else ()


def _as(column: Column, role: str, text: str = "") -> tuple[Amendment, ...]:
    return (as_role(column, role, text),) if role in ROLES[column.table.kind] else ()


def _fitting_roles(column: Column) -> list[str]:
    kind = column.table.kind if column.table.kind in KINDS else "work"
    return [*roles_of(kind).fits(column.bare), *roles_of("work").fits(column.bare)]


def _fits_harmless_roles(column: Column) -> bool:
    """A column headed "Type" is harmless if it tells no rows apart, or calls them all our own."""
    fits = {role for role in _fitting_roles(column) if not _is_strange(column, role)}
    is_uniform = len(column.cells) < 2 or all(says(cell, "inside") for cell in column.cells)
    return bool(fits) and fits <= _HARMLESS | ({"outside"} if is_uniform else set())


def _is_strange(column: Column, role: str) -> bool:
    """Tell a heading that fits a role only in part, as "Reject Qty" does."""
    tier, _ = roles_of("work").fits(column.bare).get(role, (0, 0))
    return tier == PATTERN and not column.stated and bool(strange_words(column.bare, role, "work"))


def _with_role(column: Column) -> Doubt | None:
    """Judge a column that has a role, which nothing needed."""
    table, role = column.table, column.role
    matters: object
    answers: tuple[Amendment, ...] = ()
    if role == "quantity" and _is_strange(column, role):
        return _UNKNOWN
    if (
        role == "work-center"
        and table.kind != "machines"
        and any(says(c, "outside") for c in column.cells)
    ):
        return Doubt("unused-column", "may mark subcontracted steps", _as(column, "outside"))
    if role == "family":
        matters = "setup" in table.roles or concern(column.bare) or table.kind == "machines"
        why = "was not used, as no table of changeovers goes with it"
    elif role == "vendor":
        is_partial = any(column.index not in row.cells for row in table.rows)
        matters = is_partial and "outside" not in table.roles and table.kind != "orders"
        matters = matters and "lead-time" not in table.roles
        why = "was not used"
        answers = (as_role(column, "outside", "a step with a name there is subcontracted"),)
    elif role in ("attended", "lights-out", "skill"):
        matters, why = True, "was not used, as no table says who runs the machines"
    elif role == "quantity":
        matters = table.kind == "routings" and not table.roles.keys().isdisjoint(RUN_TIMES[1:])
        why = "was not used: a time is for one piece"
        answers = (as_role(column, "base-quantity", "a time is for so many"),)
    else:
        matters = role not in _DESCRIBING or (role == "work-center" and concern(column.bare))
        why = f"has the role {role}, which has no use here"
    return Doubt("unused-column", why, answers) if matters else None
