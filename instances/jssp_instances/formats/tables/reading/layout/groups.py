"""Columns that repeat along a row, as "Machine 1" and "Time 1" do: steps, or alternatives."""

from collections import defaultdict
from collections.abc import Mapping
from functools import partial

from jssp_instances.errors import quoted_names
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.layout.columns import numbered_columns
from jssp_instances.formats.tables.reading.layout.wide_rows import (
    Spread,
    assign_repeated_role,
    has_row_per_job,
    is_nonzero,
)
from jssp_instances.formats.tables.reading.table import RUN_TIMES, Column, Fields, InputTable, Line
from jssp_instances.formats.tables.reading.vocabulary import is_blank

ColumnGroups = dict[str, dict[str, Column]]


def by_groups(table: InputTable, findings: Findings) -> Spread | None:
    """Return how to spread the rows, if groups of columns repeat along them.

    In a job's only row, machines with a time each are its steps. Otherwise they are a choice.
    """
    groups = _groups(table)
    if not any(groups):
        return None
    steps = [group for group in groups if not group.startswith("alt")]
    may_be_route = len(steps) > 1 and has_row_per_job(table)
    are_timed = all(_time_role(groups[group]) for group in steps)
    is_route = may_be_route and are_timed
    if not are_timed and "+" in groups:
        table.header.refuse_ties(["machine"])
    for group, roles in groups.items():
        if group or is_route:
            for role, column in roles.items():
                assign_repeated_role(column, role)
    names = quoted_names(roles["machine"].heading for roles in groups.values())
    findings.note(f"Read {names} as {'the steps of a job' if is_route else 'alternatives'}.")
    if may_be_route and not is_route:
        findings.warn(f"{names} have one time, so they were read as alternatives, not as steps.")
    return partial(_operations, groups, steps if is_route else [])


def _groups(table: InputTable) -> ColumnGroups:
    columns = {column.index: column for column in table.columns if not column.ignored}
    groups: ColumnGroups = defaultdict(dict)
    for group, role, at in numbered_columns(table.header.row):
        if at in columns and (group or columns[at].role == role):
            groups[group].setdefault(role, columns[at])
    if not any("machine" in roles for roles in groups.values()):  # "Step 1" names a machine.
        for roles in (roles for roles in groups.values() if "operation" in roles):
            roles["machine"] = roles.pop("operation")
    named = [group for group, roles in groups.items() if "machine" in roles]
    if all(group.isdecimal() for group in named):
        named.sort(key=int)
    return {group: groups[group] for group in named}


def _time_role(roles: Mapping[str, object]) -> str | None:
    return next((role for role in RUN_TIMES if role in roles), None)


def _operations(groups: ColumnGroups, steps: list[str], line: Line) -> list[list[Fields]]:
    operations: list[list[Fields]] = []
    for group, roles in groups.items():
        every = {role: column.at(line.row) for role, column in roles.items()}
        fields = {role: given for role, given in every.items() if not is_blank(given.cell)}
        if "machine" not in fields and not any(is_nonzero(fields.get(role)) for role in RUN_TIMES):
            continue
        # A blank that is needed stays, to be named as a fault.
        fields["machine"] = every["machine"]
        time_role = _time_role(roles)
        if time_role and group in steps and not _time_role(fields):
            fields[time_role] = every[time_role]
        if group in steps or not operations:
            operations.append([])
        operations[-1].append(fields)
    if not operations and not steps:
        return [[{}]]  # one operation, with only the row's own fields
    return operations
