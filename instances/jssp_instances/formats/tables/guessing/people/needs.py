"""The columns that say what operations and machines need: workers, attention and tools."""

import re
from functools import partial

from jssp_instances.formats.tables.cells.shapes import is_amount, is_date
from jssp_instances.formats.tables.cells.words import words
from jssp_instances.formats.tables.guessing.people.names import listed, people_listed
from jssp_instances.formats.tables.guessing.vocabulary import is_flag, roles_of, search
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, InputTable, text_of
from jssp_instances.formats.tables.reading.terms import NEEDS, PEOPLE, ROLES
from jssp_instances.limits import MAX_TOOLS, MAX_WORKERS

_COUNT = re.compile(r"[1-9]|\d*[.,]\d+|\d+ ?%")


def guess_needs(table: InputTable, tables: list[InputTable], machines: Keys) -> None:
    """Give a table's columns those roles, unless a row holds a whole route."""
    if table.layout not in (None, "alternatives", "machine choices"):
        return
    columns = {column.index: column for column in table.columns if column.is_free and column.cells}
    headings = {at: column.bare for at, column in columns.items()}
    settled = {role: table.roles[role].index for role in NEEDS if role in table.roles}
    suits = partial(_suits, tables, machines)
    found = roles_of("needs").match(headings, settled, lambda role, at, _: suits(role, columns[at]))
    for role in (role for role in found if role not in settled and role in ROLES[table.kind]):
        table.give(columns[found[role][0]], role)
    _guess_if_attended(table)
    _guess_if_trades(table, tables)
    attended = table.roles.get("attended")
    if attended and not (attended.measure.pieces or _is_settled(attended)):
        attended.includes = ("setup",)


def _is_settled(column: Column) -> bool:
    """A statement of no more than the role leaves the rest to be guessed."""
    return bool(column.stated and column.stated.unit)


def _guess_if_attended(table: InputTable) -> None:
    """Let a column "Attended" of yes and no be that of lights-out running, the other way round."""
    for column in (column for column in table.columns if column.is_free and column.cells):
        is_headed = "attended" in roles_of("needs").fits(column.bare)
        if is_headed and _are_flags(column) and "lights-out" not in table.roles:
            table.give(column, "lights-out")


def _suits(tables: list[InputTable], machines: Keys, role: str, column: Column) -> bool:
    cells = column.cells
    if role == "lights-out":
        return any(map(is_flag, cells))
    if role == "attended":
        return all(is_amount(cell) and "%" not in str(cell) for cell in cells)
    if role == "workers" and _numbers_people(column, Keys(people_listed(tables))):
        return True
    if _are_flags(column) or any(map(is_date, cells[:100])):
        return False
    if role == "skill":
        return any(table.kind in PEOPLE for table in tables)
    if role == "tool":
        return _names_tools(column, tables)
    is_setter = search("people", "setters", column.bare) and not _has_unattended_work(tables)
    are_machines = 2 * column.overlap(machines) > len(cells)
    return not (is_setter or are_machines or len(cells) > MAX_WORKERS or _has_counts(column))


def _numbers_people(column: Column, known: Keys) -> bool:
    """Tell worker 2 from two workers: by a list of people, or by a step's row for each."""
    if not (
        search("people", "one", column.bare) and all(text_of(c).isdecimal() for c in column.cells)
    ):
        return False
    table = column.table
    keys = [each.index for each in table.having("job", "step", "machine")]
    has_repeats = len({tuple(map(row.cells.get, keys)) for row in table.rows}) < len(table.rows)
    is_known = column.overlap(known) == len(column.cells)
    return is_known or bool(words(column.bare)[1:]) or (len(keys) == 3 and has_repeats)


def _names_tools(column: Column, tables: list[InputTable]) -> bool:
    """Of "Tool" and "Fixture", it is the one whose names a table of tools has."""
    lists = (table for table in tables if table.kind == "tools")
    known = Keys(listed(each for table in lists for each in table.having("tool", "id")))
    rivals = (c for c in column.table.columns if "tool" in roles_of("needs").fits(c.bare))
    is_open = not (_has_counts(column) or any(rival.overlap(known) for rival in rivals))
    return len(column.cells) <= MAX_TOOLS and (is_open or column.overlap(known) > 0)


def _has_unattended_work(tables: list[InputTable]) -> bool:
    """Without any, a setter would be held for whole runs, which need another person or none."""
    fits = roles_of("needs").fits
    roles = (role for t in tables for c in t.columns for role in (c.role, *fits(c.bare)))
    return any(role in ("attended", "lights-out") for role in roles)


def _has_counts(column: Column) -> bool:
    """Small numbers say how many are needed, rather than which."""
    return any(_COUNT.fullmatch(text_of(cell)) for cell in column.cells)


def _guess_if_trades(table: InputTable, tables: list[InputTable]) -> None:
    """Let a column "Operator" give skills, if it says "Welder" where the people's table does."""
    column = table.roles.get("workers")
    if column and not (column.stated or "skill" in table.roles):
        skills = listed(c for each in tables if each.kind in PEOPLE for c in each.having("machine"))
        if column.overlap(Keys(skills)) and not column.overlap(Keys(people_listed(tables))):
            table.give(column, "skill")


def _are_flags(column: Column) -> bool:
    return all(map(is_flag, column.cells))
