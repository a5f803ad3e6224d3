"""Tells a table's kind from its header, with its name as a hint.

The kinds are operations and those of the standing tables. Any other table that names jobs is one of
orders, until it turns out to hold operations in a wide layout. The kind "" is unknown.
"""

import re

from jssp_instances.formats.tables.cells.grid import Row, Sheet
from jssp_instances.formats.tables.cells.lists import are_alike
from jssp_instances.formats.tables.cells.shapes import is_amount, is_date, is_time_of_day
from jssp_instances.formats.tables.guessing.given import Statements
from jssp_instances.formats.tables.guessing.layout.columns import Matches, first_cell, matched
from jssp_instances.formats.tables.guessing.layout.numbering import numbered_columns
from jssp_instances.formats.tables.guessing.layout.overtime import overtime_kind
from jssp_instances.formats.tables.guessing.layout.people import (
    is_row_of_marks,
    people_kind,
    people_matches,
)
from jssp_instances.formats.tables.guessing.vocabulary import (
    names_overtime,
    search,
    table_concern,
    title_hint,
)
from jssp_instances.formats.tables.reading.headers import Header, headings_of
from jssp_instances.formats.tables.reading.table import text_of
from jssp_instances.formats.tables.reading.terms import RUN_TIMES

_RULES = ("machines", "changeovers", "downtime")


def as_header(sheet: Sheet, row: Row, name: str, said: Statements) -> Header:
    """Judge a row as a header of operations or, if it is not, of whatever it fits best."""
    work, hint = matched("work", row, said), title_hint(name)
    if said.columns and said.table.kind:  # A reading knows these headings.
        is_work = said.table.kind in ("operations", "routings")
        known = {f"#{at}": [at] for at in said.columns}
        return Header(sheet, row, work | known, [] if is_work else ["operation"])
    repeated = {role for group, role, _ in numbered_columns(row) if group or role != "total-time"}
    repeated |= {column.role for column in said.columns.values() if column.role and column.group}
    has_times = not repeated.isdisjoint(RUN_TIMES)
    computed = (column.role for column in said.formulas.values())
    has = {
        "job": "job" in work,
        "machine": "machine" in work or (has_times and bool(repeated & {"machine", "operation"})),
        "duration": has_times or not {*work, *computed}.isdisjoint(RUN_TIMES),
    }
    missing = [role for role, is_there in has.items() if not is_there]
    if not missing and hint in ("downtime", "changeovers") and "from" in matched(hint, row, said):
        missing = ["operation"]
    if (
        not missing
        and names_overtime(name)
        and {"from", "date"} & {*matched("overtime", row, said)}
    ):
        missing = ["operation"]
    if not missing:
        return Header(sheet, row, work, [])
    if is_row_of_marks(row):
        return Header(sheet, row, {}, missing)
    others = [*(matched(kind, row, said) for kind in _RULES), *people_matches(row, said)]
    others += [matched("overtime", row, said)] if names_overtime(name) else []
    return Header(sheet, row, max([work, *others], key=len), missing)


def kind_of(header: Header, rows: list[Row], name: str, said: Statements) -> str:
    """Return the kind of the table with this header, these rows and this name."""
    if stated := said.table.kind:
        return "operations" if stated == "routings" else stated
    if not header.missing:
        return "operations"
    if (kind := overtime_kind(header, rows, name, said)) is not None:
        return kind
    work, machines, changeovers, downtime = (
        matched(kind, header.row, said) for kind in ("work", *_RULES)
    )
    hint = title_hint(name)
    headings = list(headings_of(header.row).values())
    if "after" in work and "before" in work and "job" not in work:
        return "orders"  # parents and their children
    is_remarks = hint is None and search("unused", "remarks", name)
    is_breaks = search("doubts", "breaks", name) and "opens" in machines and "date" not in downtime
    if (
        is_breaks
        and hint not in ("machines", "changeovers")
        and is_time_of_day(first_cell(rows, machines, "opens"))
    ):
        return ""  # They would pass for the only working hours.
    if not is_remarks and (kind := people_kind(header.row, rows, name, said)):
        return kind
    if hint == "materials" or is_remarks or any(map(table_concern, (name, *headings[:1]))):
        return ""
    is_for_machines = "to" not in changeovers and {"machine", "changeover"} <= changeovers.keys()
    if hint == "changeovers" and not is_for_machines:
        return hint
    if hint is None and (_is_changeovers(changeovers, rows) or _is_square(header, rows, name)):
        return "changeovers"
    return _kind_by_roles(header, rows, hint, work, machines, downtime)


def _kind_by_roles(
    header: Header,
    rows: list[Row],
    hint: str | None,
    work: Matches,
    machines: Matches,
    downtime: Matches,
) -> str:
    headings = list(headings_of(header.row).values())
    has_date_column = is_date(first_cell(rows, downtime, "date"))
    is_by_clock = is_time_of_day(first_cell(rows, downtime, "from")) and not has_date_column
    has_dates = not (is_by_clock or downtime.keys().isdisjoint(("from", "date")))
    if hint == "downtime":
        is_bare_list = is_date(next(iter(header.row.cells.values())))
        return "downtime" if has_dates or is_bare_list else ""
    has_due_date = not work.keys().isdisjoint(("due", "finish-by"))
    seems_orders = hint == "orders" or has_due_date or are_alike(headings[1:])
    if "job" in work or ("id" in work and seems_orders):
        return "orders"
    if hint != "shifts" and has_dates and _is_downtime(downtime, headings):
        return "downtime"
    if hint == "shifts" and "opens" in machines:
        return "machines" if is_by_clock else ""
    roles = machines if hint == "machines" else work
    return "machines" if "machine" in roles else ""


def _is_changeovers(matches: Matches, rows: list[Row]) -> bool:
    """Tell whether columns for from, to and a time hold changeovers, and not downtime.

    Families may be numbers, but then the time is not that from the one to the other.
    """
    if not {"from", "to", "changeover"} <= matches.keys():
        return False
    cells = [first_cell(rows, matches, role) for role in ("from", "to", "changeover")]
    if all(text_of(cell).isdecimal() for cell in cells):
        begin, end, length = (int(text_of(cell)[:20]) for cell in cells)
        return end - begin != length
    return not (is_amount(cells[1]) or is_date(cells[1]))


def _is_square(header: Header, rows: list[Row], name: str) -> bool:
    """Tell a matrix from each family to each, with nothing between one and itself."""
    columns = {text_of(cell): at for at, cell in header.row.cells.items()}
    diagonal = [
        (text_of(row.cells.get(columns[first])) or "0").strip("-x0.,")
        for row in rows[:100]
        if (first := text_of(next(iter(row.cells.values())))) in columns
    ]
    is_headed = any(re.match(r"(?i)from\W+to\b", heading) for heading in columns)
    return is_headed or (bool(name) and len(diagonal) == len(rows[:100]) > 1 and not any(diagonal))


def _is_downtime(matches: Matches, headings: list[str]) -> bool:
    """Tell whether a table with dates holds downtime.

    Without a name to go by, it must be about machines, or say that it is about holidays.
    """
    hints = {*map(title_hint, headings)}
    has_end = not matches.keys().isdisjoint(("to", "length"))
    is_stop = "downtime" in hints or ({"machine", "from"} <= matches.keys() and has_end)
    return is_stop and "shifts" not in hints
