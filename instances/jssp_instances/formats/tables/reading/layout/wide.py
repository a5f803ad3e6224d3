"""Finds the table of operations, in whatever layout, and gives a line for each operation."""

from jssp_instances.errors import InputError, quoted, quoted_names
from jssp_instances.formats.tables.cells.lists import amounts, route_names, route_steps
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.layout.by_machine import column_per_machine, route_column
from jssp_instances.formats.tables.reading.layout.groups import by_groups
from jssp_instances.formats.tables.reading.layout.matrices import two_matrices
from jssp_instances.formats.tables.reading.layout.rows import lines_of, with_jobs
from jssp_instances.formats.tables.reading.layout.wide_rows import (
    Spread,
    assign_repeated_role,
    spread_lines,
)
from jssp_instances.formats.tables.reading.table import RUN_TIMES, Fields, InputTable, Line, text_of
from jssp_instances.formats.tables.reading.vocabulary import is_blank, search
from jssp_instances.messages import Message, Option


def operations_in(tables: list[InputTable], findings: Findings) -> tuple[InputTable, list[Line]]:
    """Return the one table of operations, and its lines. Raise InputError if there is none."""
    long = [table for table in tables if table.kind == "operations"]
    filled = [table for table in long if table.rows]
    if len(filled) > 1:
        names = ", ".join(table.title for table in filled)
        cause = f"{names} each hold a table of operations"
        raise InputError(Message(cause, "; choose one with ", Option("sheet")))
    keyed = [each for each in tables if each.kind == "orders" and "job" in each.roles]
    found = (filled[0], by_groups(filled[0], findings)) if filled else _wide(keyed, findings)
    if filled:
        _refuse_missing(filled[0])
    if found is None and not long:
        best = max(tables, key=lambda each: (-len(each.header.missing), each.header.merit))
        best.header.refuse_missing()
    lines = with_jobs(lines_of(found[0], findings), findings) if found else []
    if found and found[1]:
        lines = spread_lines(lines, found[1], findings)
    if not (found and lines):
        findings.refuse_faults()
        raise InputError("the table has a header but no operations")
    found[0].kind = "operations"
    return found[0], lines


def _refuse_missing(table: InputTable) -> None:
    """Raise InputError if no column has turned out to give jobs, machines or durations.

    A heading may promise a role that its cells then rule out.
    """
    has = {"duration" if c.role in RUN_TIMES else c.role for c in table.columns}
    missing = [role for role in ("job", "machine", "duration") if role not in has]
    table.header._replace(missing=missing).refuse_missing()


def _wide(keyed: list[InputTable], findings: Findings) -> tuple[InputTable, Spread | None] | None:
    keyed = [table for table in keyed if table.rows]
    if found := two_matrices(keyed, findings):
        return found
    for layout in (_routes_in_cells, _route_beside_times, column_per_machine):
        spreads = [(each, spread) for each in keyed if (spread := layout(each, findings))]
        if len(spreads) > 1:
            names = ", ".join(table.title for table, _ in spreads)
            cause = f"{names} each seem to hold operations"
            raise InputError(Message(cause, "; give ", Option("ignore_sheets")))
        if spreads:
            return spreads[0]
    return None


def _routes_in_cells(table: InputTable, findings: Findings) -> Spread | None:
    """Return how to spread the rows, if cells hold machines together with their times.

    One cell holds a route such as "saw(2) > mill(3)", or each of several holds a step of it.
    """
    columns = [
        column
        for column in table.columns
        if column.role in (None, "routing", "step", "machine", "operation") and not column.ignored
        if not search("unused", "remarks", column.heading) and column.cells
        if 2 * sum(route_steps(text_of(cell)) is not None for cell in column.cells)
        >= len(column.cells)
    ]
    if not columns or "duration" in table.roles:
        return None
    for column in columns:
        assign_repeated_role(column, "duration")
    findings.note(f"Read {quoted_names(column.heading for column in columns)} as each job's route.")

    def spread(line: Line) -> list[list[Fields]]:
        operations = []
        for given in (column.at(line.row) for column in columns):
            route = [] if is_blank(given.cell) else route_steps(findings.text(given))
            if route is None:
                findings.fault(given, f"{quoted(given.cell)} is not a route like saw(2) > mill(3)")
            for machine, time in route or ():
                stop = {
                    "machine": given._replace(cell=machine),
                    "duration": given._replace(cell=time),
                }
                operations.append([stop])
        return operations

    return spread


def _route_beside_times(table: InputTable, _: Findings) -> Spread | None:
    """Return how to spread the rows, if each has a list of machines and one of times.

    A column headed "Route" lists the machines, and another as many times.
    """
    route, times = route_column(table), table.roles.get("duration")
    if route is None or times is None:
        return None
    sizes = {len(route_names(text_of(cell))) for cell in route.cells} - {1}
    if not any(amounts(text_of(cell), size) for cell in times.cells[:100] for size in sizes):
        return None
    table.give(route, "machine")
    return lambda _: [[{}]]
