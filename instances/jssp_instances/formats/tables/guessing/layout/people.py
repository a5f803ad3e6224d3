"""Tells the tables of people, skills, leave and tools by their names and headers."""

from jssp_instances.formats.tables.cells.grid import Row
from jssp_instances.formats.tables.cells.shapes import is_amount, is_blank, is_date, is_time_of_day
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.given import Statements
from jssp_instances.formats.tables.guessing.layout.columns import Matches, matched
from jssp_instances.formats.tables.guessing.vocabulary import (
    concern,
    is_mark,
    search,
    table_concern,
    title_hint,
)
from jssp_instances.formats.tables.reading.headers import headings_of

_ROWS_SEEN = 20


def people_kind(header: Row, rows: list[Row], name: str, said: Statements) -> str | None:
    """Return a table's kind, if it is about people or tools and has what that kind needs."""
    first = next(iter(headings_of(header).values()), "")
    topics = {found.topic for title in (name, first) if (found := concern(title))}
    if "overtime" in topics or title_hint(name) == "changeovers":
        return None
    is_of_people = any(search("people", kind, name) for kind in ("skills", "workers"))
    if _is_leave(header, rows, name, said, is_of_people or "workers" in topics):
        return "downtime"
    if search("people", "leave", name) or title_hint(name) == "downtime":
        return None
    if _is_tools(header, name, first, said):
        return "tools"
    if is_of_people or table_concern(first):
        return _kind_of_list(header, rows, said)
    return None


def people_matches(row: Row, said: Statements) -> list[Matches]:
    """Return a row's roles as a header of people or of tools. "Operators, 2" is no such header."""
    if any(map(is_amount, row.cells.values())):
        return []
    found = (matched(kind, row, said) for kind in ("workers", "tools"))
    return [roles for roles in found if not roles.keys().isdisjoint(("person", "tool"))]


def is_row_of_marks(row: Row) -> bool:
    """Tell a row of a grid, whose "no" is not the heading of a number."""
    _, *others = row.cells.values()
    return bool(others) and all(
        isinstance(cell, str) and not cell.isdecimal() and (is_mark(cell) or is_blank(cell))
        for cell in others
    )


def _is_leave(
    header: Row, rows: list[Row], name: str, said: Statements, is_of_people: bool
) -> bool:
    """Without a name or a reason that says so, people's dates may be those on which they work."""
    if matched("downtime", header, said).keys().isdisjoint(("from", "date")):
        return False
    if search("people", "leave", name):
        return "person" in matched("workers", header, said) or is_of_people
    if "from" in matched("workers", header, said):  # a list of people, with their next leave
        return False
    cells = (cell for row in (header, *rows[:_ROWS_SEEN]) for cell in row.cells.values())
    has_reason = any(search("people", "leave", str(cell)[:200]) for cell in cells)
    has_hours = not matched("workers", header, said).keys().isdisjoint(("working-hours", "machine"))
    return is_of_people and (title_hint(name) == "downtime" or (has_reason and not has_hours))


def _is_tools(header: Row, name: str, first: str, said: Statements) -> bool:
    """A table of moulds that gives each part its cavities or times is one about parts."""
    tools, work = matched("tools", header, said), matched("work", header, said)
    is_keyed = search("people", "tools", first) is not None
    if tools.keys().isdisjoint(("tool", "id")) or not (is_keyed or search("people", "tools", name)):
        return False
    if work.keys().isdisjoint(("job", "machine")):
        return True
    return is_keyed and "tool-count" in tools and work.keys().isdisjoint(("due", "cavities"))


def _kind_of_list(header: Row, rows: list[Row], said: Statements) -> str | None:
    """Tell people and their skills from a table of machines, and from one of dated work."""
    people, machines = matched("workers", header, said), matched("machines", header, said)
    if "from" not in people and _has_dates(rows, matched("downtime", header, said)):
        return None
    places = [*people.get("person", ()), *people.get("id", ())]
    is_by_machine = "machine" in people and all(people["machine"][0] < at for at in places)
    if is_by_machine and len(machines.keys() - {"machine-count"}) > 1:
        return "machines"
    if is_by_machine and "job" not in matched("work", header, said):
        return "skills"
    if not places or _counts_people(header, rows, places[0]):
        return None
    if "job" in matched("work", header, said) and "machine" in people:
        return None
    return "workers"


def _counts_people(header: Row, rows: list[Row], at: int) -> bool:
    """Tell "Operators" with 3 and 2 from "Operator" with their numbers."""
    is_plural = search("people", "several", str(header.cells[at])) is not None
    is_alone = len(words(str(header.cells[at]))) == 1
    return is_plural and is_alone and all(is_amount(r.cells.get(at, 0)) for r in rows[:_ROWS_SEEN])


def _has_dates(rows: list[Row], stops: Matches) -> bool:
    """Tell rows that each hold for some dates. A lone start may be when a person was hired."""
    cells = (
        row.cells.get(at)
        for role in ("to", "date")
        for at in stops.get(role, ())
        for row in rows[:_ROWS_SEEN]
    )
    return any(is_date(cell) and not is_time_of_day(cell) for cell in cells)
