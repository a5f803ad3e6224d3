"""What the layouts with several operations in a row share: each gives a line for every one."""

import re
from collections.abc import Callable, Iterable

from jssp_instances.building.builder import check_size
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import Column, Field, Fields, InputTable, Line
from jssp_instances.formats.tables.reading.vocabulary import (
    is_blank,
)

#: Gives a row's operations, each as the fields of every machine that can do it.
Spread = Callable[[Line], list[list[Fields]]]

#: In a row with a whole route, nothing tells for which operation these would be.
_OF_ONE_OPERATION = ("wait", "drying", "move", "hours-left", "total-time", "progress", "outside")


def spread_lines(lines: list[Line], spread: Spread, findings: Findings) -> list[Line]:
    """Return a line for each operation of each row."""
    spread_out: list[Line] = []
    for line in lines:
        operations, own = spread(line), line.fields
        if not operations:
            findings.warn(f"The job in {line.place} has no operation, and was left out.", "empty")
        if len(operations) > 1:
            own = {role: own[role] for role in own if role not in _OF_ONE_OPERATION}
            if "setup" in own:
                findings.warn(f"The column {own['setup'].column.title} was added to every step.")
        for first, *others in operations:
            spread_out.append(Line(line.table, line.row, own | first, tuple(others)))
        check_size(len(spread_out))
    return spread_out


def assign_repeated_role(column: Column, role: str) -> None:
    """Give a column a role that several may have, and which a layout hands out itself."""
    column.table.give(column, None)
    column.role, column.used = role, True


def has_row_per_job(table: InputTable) -> bool:
    """Tell whether no job, or part of an order, has a second row."""
    keys = [table.roles[role].index for role in ("job", "part") if role in table.roles]
    jobs = [tuple(map(row.cells.get, keys)) for row in table.rows if keys[0] in row.cells]
    return "step" not in table.roles and len(set(jobs)) == len(jobs)


def is_nonzero(given: Field | None) -> bool:
    """Tell whether a cell holds anything but a blank or a zero."""
    return given is not None and not is_blank(given.cell) and bool(str(given.cell).strip("0.,:"))


def machine_finder(names: Iterable[str]) -> Callable[[str], str | None]:
    """Return what finds a machine's name, for which its bare number may stand: "2" for "M2"."""
    listed = list(names)
    keys = Keys(listed)
    numbered = {re.sub(r"^\D+", "", name): name for name in listed}
    return lambda name: (
        keys.find(name) or (numbered.get(name) if len(numbered) == len(listed) else None)
    )
