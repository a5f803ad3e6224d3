"""Grids of skills: people down the side and machines along the top, or the other way round."""

from jssp_instances.formats.tables.guessing.vocabulary import (
    concern,
    is_descriptive,
    is_mark,
    roles_of,
    search,
)
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, InputTable

_CELLS_SEEN = 50


def side_of(table: InputTable) -> Column:
    """Return the first column that is filled. In a grid, its corner may have no heading."""
    at = min(min(row.cells) for row in table.rows)
    unheaded = Column(table, at, f"column {at + 1}", key=f"column {at + 1}")
    return next((column for column in table.columns if column.index == at), unheaded)


def grid_side(table: InputTable, skills: Keys, people: Keys) -> str | None:
    """Return the role of the side, if a table of no known kind is a grid."""
    side = side_of(table)
    marked = [c for c in table.columns if c.index > side.index and c.cells and holds_marks(c)]
    is_named = is_named_for_people(table)
    if any(skills.find(column.heading) for column in marked):
        is_headed = "person" in roles_of("workers").fits(side.heading)
        is_bare = side not in table.columns and not any(map(_has_figures, marked))
        return "person" if is_named or is_headed or is_bare or side.overlap(people) else None
    if marked and side.overlap(skills):
        return "machine" if is_named or any(people.find(c.heading) for c in marked) else None
    return None


def mark_machines(table: InputTable, skills: Keys) -> None:
    """Find the columns of marks, in a table with a row for each person."""
    open_columns = [c for c in table.columns if not c.stated and c.role not in ("person", "id")]
    known = [c for c in open_columns if skills.find(c.heading) and (not c.role or holds_marks(c))]
    if known or table.having("skilled") or search("people", "skills", table.name):
        _mark([c for c in open_columns if c in known or (c.cells and _may_be_marked(c))])


def mark_people(table: InputTable, people: Keys) -> None:
    """Find the columns of marks, in a table with a row for each machine."""
    free = [column for column in table.columns if column.is_free and holds_marks(column)]
    known = [column for column in free if people.find(column.heading)]
    if table.kind == "skills" or is_named_for_people(table):
        _mark([column for column in free if column in known or _may_be_marked(column)])
    else:
        _mark(known)


def is_named_for_people(table: InputTable) -> bool:
    """Tell whether a table's name, or its corner, says that it is about people."""
    titles = (table.name, side_of(table).heading)
    return any(search("people", kind, title) for kind in ("skills", "workers") for title in titles)


def holds_marks(column: Column) -> bool:
    """Tell a column of ticks or levels. A few of its cells may be odd, and are asked about."""
    cells = [row.cells[column.index] for row in column.table.rows if column.index in row.cells]
    seen = [cell for cell in cells[:_CELLS_SEEN] if cell in column.cells[:_CELLS_SEEN]]
    return 2 * sum(map(is_mark, seen)) >= len(seen)


def _may_be_marked(column: Column) -> bool:
    heading = column.heading
    is_known = is_descriptive(heading) or concern(heading) or roles_of("needs").fits(heading)
    is_other = is_known and not search("people", "further", heading)
    return column.role is None and not is_other and holds_marks(column)


def _has_figures(column: Column) -> bool:
    return any(str(cell)[0] in "23456789" for cell in column.cells)


def _mark(columns: list[Column]) -> None:
    for column in columns:
        column.table.give(column, "skilled", column.key)
