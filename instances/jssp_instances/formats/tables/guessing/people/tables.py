"""A second look at the tables about people, with the names that the other tables have."""

import re

from jssp_instances.formats.tables.cells.shapes import is_time_of_day
from jssp_instances.formats.tables.guessing.given import Given
from jssp_instances.formats.tables.guessing.joins import machine_names
from jssp_instances.formats.tables.guessing.layout.columns import assign_roles, matched
from jssp_instances.formats.tables.guessing.people.grids import (
    grid_side,
    holds_marks,
    mark_machines,
    mark_people,
    side_of,
)
from jssp_instances.formats.tables.guessing.people.names import (
    listed,
    people_named,
    skills_needed,
)
from jssp_instances.formats.tables.guessing.vocabulary import (
    concern,
    roles_of,
    search,
    title_hint,
)
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.rota import has_row_per_person
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of
from jssp_instances.formats.tables.reading.terms import DATED, PEOPLE

#: The kinds as which a table about people may have been taken.
_UNSURE = ("", "machines", "tools", *PEOPLE)
_MOST_OPERATIONS = 1_000  # More names are descriptions, and no skills.


def look_at_people(work: InputTable, tables: list[InputTable], given: Given) -> None:
    """Find grids of skills, lists of people and their shifts, and complete their columns' roles."""
    others = [table for table in tables if table.rows and table.kind in _UNSURE]
    if not any(table.kind or _is_open(table) for table in others):
        return
    about_work = [table for table in tables if table.kind not in ("", *DATED, *PEOPLE)]
    needed = skills_needed(about_work)
    operations = (c for c in work.having("operation") if len(c.cells) <= _MOST_OPERATIONS)
    skills = Keys(machine_names(about_work) | needed | listed(operations))
    # Twice, since one table may be known only by the names that another turns out to have.
    for _ in range(2):
        named = people_named(tables)
        people = Keys(named)
        for table in others:
            if _is_open(table):
                _recognise(table, skills, people, given)
            elif table.kind == "skills" and not table.having("person", "machine"):
                _give_side(table, "machine" if side_of(table).overlap(skills) else "person")
        for table in others:
            _complete(table, skills, people, Keys(needed | named))
    lists = [table for table in others if table.kind in PEOPLE]
    names = Keys(listed(column for table in lists for column in table.having("working-hours")))
    for table in (table for table in others if _is_open(table) and _names_shifts(table, names)):
        _give_kind(table, "shifts", given)
        table.give(next(c for c in table.columns if c.overlap(names)), "shift")


def _is_open(table: InputTable) -> bool:
    topic = found.topic if (found := concern(table.name)) else None
    is_other = topic == "overtime" or search("unused", "remarks", table.name)
    is_other = is_other or search("people", "leave", table.name)
    return not (table.stated.kind or is_other)


def _recognise(table: InputTable, skills: Keys, people: Keys, given: Given) -> None:
    """Give a table its kind, if its cells show it to be about people."""
    is_lone_key = table.kind == "machines" and len(table.roles) == 1
    is_mistaken = is_lone_key and title_hint(table.name) != "machines"
    may_be_grid = table.kind == "" or is_mistaken or _has_misleading_corner(table, skills)
    if may_be_grid and (role := grid_side(table, skills, people)):
        _give_kind(table, "skills", given)
        _give_side(table, role)
    elif table.kind in ("", "machines") and _lists_people(table, people, given):
        _give_kind(table, "workers", given)


def _has_misleading_corner(table: InputTable, skills: Keys) -> bool:
    """Tell a grid whose corner, such as "Operator", is about its top and not its side."""
    person = table.roles.get("person")
    is_on_top = any(skills.find(column.heading) for column in table.columns)
    return bool(person and not is_on_top and 2 * person.overlap(skills) > len(person.cells))


def _lists_people(table: InputTable, people: Keys, given: Given) -> bool:
    """Tell a table whose first column, headed "Name", holds those known to be people."""
    side, said = side_of(table), given.about(table.sheet, table.header.row, table.name)
    roles = matched("workers", table.header.row, said)
    if roles.get("person") != [side.index] or title_hint(table.name) == "machines":
        return False
    stops = matched("downtime", table.header.row, said)
    dated = (c for c in table.columns if any(c.index in at for at in stops.values()))
    if any(not all(map(is_time_of_day, c.cells)) for c in dated if [c.index] == stops.get("from")):
        return False
    is_known = 2 * side.overlap(people) > len(side.cells)
    has_skills = "machine" in roles and table.kind == ""
    return "date" not in stops and (is_known or has_skills)


def _give_kind(table: InputTable, kind: str, given: Given) -> None:
    table.kind = kind
    assign_roles(table, given.about(table.sheet, table.header.row, table.name))


def _give_side(table: InputTable, role: str) -> None:
    side = side_of(table)
    if side not in table.columns:
        table.columns.insert(0, side)
    if not side.stated and (role not in table.roles or side.role != "id"):
        table.give(side, role)


def _complete(table: InputTable, skills: Keys, people: Keys, needed: Keys) -> None:
    key = "tool" if table.kind == "tools" else "person"
    for other in table.having("surname", "id")[:1] if key not in table.roles else ():
        table.give(other, key)
    if table.kind in PEOPLE and has_row_per_person(table):
        _drop_legend(table)
        mark_machines(table, skills)
        for column in (column for column in table.columns if column.is_free):
            _guess_column(column, needed)
    elif table.kind in ("machines", "skills") and "machine" in table.roles:
        _drop_legend(table)
        _find_further_people(table)
        mark_people(table, people)
    if table.kind == "workers" and not table.stated.kind and _has_only_skills(table):
        table.kind = "skills"


def _find_further_people(table: InputTable) -> None:
    """Find columns such as "Operator 2" and "Backup operator", in a row for each machine."""
    for column in (column for column in table.columns if column.is_free):
        if search("people", "further", column.heading) and not holds_marks(column):
            table.give(column, "workers" if table.kind == "machines" else "person", column.key)


def _has_only_skills(table: InputTable) -> bool:
    has_hours = table.having("working-hours", "opens", "cost-rate")
    return bool(table.having("machine", "skilled")) and not has_hours


def _guess_column(column: Column, needed: Keys) -> None:
    """Find a day of a rota, a further skill such as "Machine 2", or what only describes."""
    table, heading = column.table, column.heading
    is_post = search("people", "post", heading)
    is_further = "machine" in roles_of("workers").fits(re.sub(r"\W*\d+$", "", heading))
    day = search("people", "weekday", heading)
    if day and all(other.group != day["day"].title() for other in table.columns):
        table.give(column, "working-hours", day["day"].title())
    elif (is_further and not holds_marks(column)) or (is_post and column.overlap(needed)):
        table.give(column, "machine", column.key)
    elif is_post or search("people", "private", heading):
        column.describes = not any(search("people", "learner", str(c)) for c in column.cells)


def _drop_legend(table: InputTable) -> None:
    """Take out the rows that explain a grid's marks, as "x = trained" does, or that count them."""
    if table.kind in PEOPLE:
        table.keep_rows([row for row in table.rows if not _is_legend([*row.cells.values()])])


def _is_legend(cells: list[object]) -> bool:
    first = str(cells[0])[:200]
    is_key = re.search(r"(?i)^(key|legend)($|:)|\S ?= ?\w", first)
    return bool(is_key or search("people", "summary", first))


def _names_shifts(table: InputTable, names: Keys) -> bool:
    """Tell a table that gives the hours of the shifts that people are said to work."""
    is_free = table.kind == "" or (table.kind == "machines" and "machine" not in table.roles)
    is_named = title_hint(table.name) == "shifts" or title_hint(side_of(table).heading) == "shifts"
    keys = (c for c in table.columns[:2] if not any(":" in text_of(cell) for cell in c.cells))
    return (
        (is_free or is_named) and table.kind not in PEOPLE and any(c.overlap(names) for c in keys)
    )
