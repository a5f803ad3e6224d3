"""A line for each operation, also where a row holds several or its machines stand elsewhere."""

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise

from jssp_instances.building.builder import check_size
from jssp_instances.errors import InputError, quoted, quoted_names
from jssp_instances.formats.tables.cells.lists import route_names, route_steps
from jssp_instances.formats.tables.cells.shapes import is_blank, is_zero
from jssp_instances.formats.tables.reading.answers import ignoring
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.lines.rows import lines_of, with_jobs
from jssp_instances.formats.tables.reading.name_lookup import Keys, machine_finder
from jssp_instances.formats.tables.reading.table import Column, Fields, InputTable, Line, name_of
from jssp_instances.formats.tables.reading.terms import REPEATING, RUN_TIMES

#: Gives a row's operations, each as the fields of every machine that can do it.
Spread = Callable[[Line], list[list[Fields]]]
Groups = dict[str, dict[str, Column]]

#: In a row with a whole route, nothing tells for which operation these would be.
_OF_ONE_OPERATION = (
    *("wait", "drying", "move", "hours-left", "total-time", "progress", "outside"),
    "attended",
)


def operation_lines(work: InputTable, tables: list[InputTable], findings: Findings) -> list[Line]:
    """Return the lines of the table of operations. Raise InputError if there are none."""
    lines = with_jobs(lines_of(work, findings), findings)
    if spread := _spread_of(work, tables, findings):
        lines = _spread_out(lines, spread, findings)
    if not lines:
        findings.refuse_faults()
        raise InputError("the table has a header but no operations")
    return lines


def changeover_lines(table: InputTable, findings: Findings) -> list[Line]:
    """Return a line for each rule of a list, or for each cell of a matrix."""
    lines = lines_of(table, findings)
    if table.layout != "matrix":
        return lines
    targets = table.having("changeover")
    top = "from" if "to" in table.roles else "to"
    return [
        line._replace(
            fields=line.fields | {top: time._replace(cell=each.group), "changeover": time}
        )
        for line in lines
        for each in targets
        if (time := each.at(line.row)).cell is not None
    ]


def skill_lines(table: InputTable, findings: Findings) -> list[Line]:
    """Return a line for each row. In a list of pairs, a blank first column continues the above."""
    lines = lines_of(table, findings)
    if {"person", "machine"} <= table.roles.keys():
        role = min(("person", "machine"), key=lambda each: table.roles[each].index)
        for above, line in pairwise(lines):
            if role in above.fields:
                line.fields.setdefault(role, above.fields[role])
    return lines


def _spread_of(work: InputTable, tables: list[InputTable], findings: Findings) -> Spread | None:
    if work.layout in ("steps", "alternatives"):
        return _by_groups(work)
    if work.layout in ("machine columns", "machine choices"):
        return _by_machine(work, findings)
    if work.layout == "routes":
        return _by_routes(work, findings)
    if work.layout == "matrix":
        return _by_matrices(work, tables, findings)
    modes = [table for table in tables if table.kind == "modes"]
    return _by_modes(work, modes, findings) if modes else None


def _spread_out(lines: list[Line], spread: Spread, findings: Findings) -> list[Line]:
    spread_out: list[Line] = []
    empty = []
    for line in lines:
        operations, own = spread(line), line.fields
        if not operations:
            empty.append(line)
        if len(operations) > 1:
            own = {role: own[role] for role in own if role not in _OF_ONE_OPERATION}
            if "setup" in own:
                column = own["setup"].column
                text = f"The column {column.title} was added to every step."
                findings.doubt("set-up", column, text, "each step has it", ignoring(column))
        for first, *others in operations:
            spread_out.append(Line(line.table, line.row, own | first, tuple(others)))
        check_size(len(spread_out))
    if empty:
        more = f" So were {len(empty) - 1} more." if empty[1:] else ""
        text = f"The job in {empty[0].place} has no operation, and was left out.{more}"
        names = [name_of(line.fields.get("job")) for line in empty]
        findings.ask("no-operations", empty[0], text, "leave it out", names=names)
    return spread_out


def _groups(table: InputTable) -> Groups:
    groups: Groups = defaultdict(dict)
    for column in table.columns:
        if column.group is not None and column.role:
            groups[column.group][column.role] = column
        elif table.layout == "alternatives" and column.role in REPEATING:
            groups[""][column.role] = column
    return groups


def _by_groups(table: InputTable) -> Spread:
    """Each group of columns names a machine. It is a step, or an alternative to the one before."""
    groups = {name: roles for name, roles in _groups(table).items() if "machine" in roles}
    names = sorted(groups, key=int) if all(map(str.isdecimal, groups)) else list(groups)
    steps = [name for name in names if table.layout == "steps" and not name.startswith("alt")]

    def spread(line: Line) -> list[list[Fields]]:
        operations: list[list[Fields]] = []
        for name in names:
            if fields := _of_group(groups[name], line, is_step=name in steps):
                if name in steps or not operations:
                    operations.append([])
                operations[-1].append(fields)
        return operations if operations or steps else [[{}]]

    return spread


def _of_group(roles: dict[str, Column], line: Line, *, is_step: bool) -> Fields:
    every = {role: column.at(line.row) for role, column in roles.items()}
    fields = {role: given for role, given in every.items() if not is_blank(given.cell)}
    times = [role for role in RUN_TIMES if role in roles]
    if "machine" not in fields and all(is_zero(every[role].cell) for role in times):
        return {}
    # A blank that is needed stays, to be named as a fault.
    fields["machine"] = every["machine"]
    if times and is_step and fields.keys().isdisjoint(times):
        fields[times[0]] = every[times[0]]
    return fields


def _by_machine(table: InputTable, findings: Findings) -> Spread:
    """Each group is a machine. A job visits those with a time, or each row takes one of them."""
    groups = {n: roles for n, roles in _groups(table).items() if roles.keys() & {*RUN_TIMES}}
    times = {n: next(roles[r] for r in RUN_TIMES if r in roles) for n, roles in groups.items()}
    route, find = table.roles.get("route"), machine_finder(groups)

    def visit(name: str, line: Line) -> Fields:
        time = times[name].at(line.row)
        others = {role: column.at(line.row) for role, column in groups[name].items()}
        fields = {role: given for role, given in others.items() if not is_zero(given.cell)}
        return fields | {"machine": time._replace(cell=name), str(time.column.role): time}

    def spread(line: Line) -> list[list[Fields]]:
        visited = [name for name, time in times.items() if not is_zero(time.at(line.row).cell)]
        if route and (given := line.fields.get("route")):
            listed = [find(name) for name in route_names(findings.text(given))]
            if None in listed or not {*visited} <= {*listed}:
                cause = f"{quoted(given.cell)} is not an order of {quoted_names(visited)}"
                findings.fault(given, cause)
            visited = [name for name in listed if name]
        visits = [visit(name, line) for name in visited]
        if table.layout == "machine columns":
            return [[each] for each in visits]
        return [visits] if visits else []

    return spread


def _by_routes(table: InputTable, findings: Findings) -> Spread:
    """One cell holds a route such as "saw(2) > mill(3)", or each of several holds a step of it."""
    columns = table.having("duration")

    def spread(line: Line) -> list[list[Fields]]:
        operations = []
        for given in (column.at(line.row) for column in columns):
            route = [] if is_blank(given.cell) else route_steps(findings.text(given))
            if route is None:
                findings.fault(given, f"{quoted(given.cell)} is not a route like saw(2) > mill(3)")
            operations += [
                [{"machine": given._replace(cell=machine), "duration": given._replace(cell=time)}]
                for machine, time in route or ()
            ]
        return operations

    return spread


def _by_matrices(work: InputTable, tables: list[InputTable], findings: Findings) -> Spread:
    """This table has each job's machines in order. Another has the times, so or by machine."""
    times = next((t for t in tables if t.layout in ("times", "times by machine")), None)
    if times is None or "job" not in times.roles:
        raise InputError(f"{work.title} is a matrix of machines, but there is none of their times")
    machines, lengths = work.having("machine"), times.having("duration")
    if times.layout == "times" and len(lengths) != len(machines):
        raise InputError(f"{work.title} and {times.title} differ in their number of steps")
    rows = {name_of(times.roles["job"].at(row)): row for row in times.rows}
    by_name = {str(column.group): column for column in lengths}
    jobs, find = Keys(rows), machine_finder(by_name)

    def spread(line: Line) -> list[list[Fields]]:
        if (job := jobs.find(name_of(line.fields.get("job")))) is None:
            findings.fault(line, f"the job has no row in {times.title}")
            findings.refuse_faults()
        row, operations = rows[job or ""], []
        for place, machine in enumerate(column.at(line.row) for column in machines):
            if times.layout == "times":
                time = lengths[place].at(row)
                if not (is_blank(machine.cell) and is_zero(time.cell)):
                    operations.append([{"machine": machine, "duration": time}])
            elif name := find(name_of(machine)):
                time = by_name[name].at(row)
                operations.append([{"machine": machine._replace(cell=name), "duration": time}])
            elif not is_blank(machine.cell):
                findings.fault(machine, f"{times.title} has no column for {quoted(machine.cell)}")
        return operations

    return spread


def _by_modes(work: InputTable, tables: list[InputTable], findings: Findings) -> Spread:
    """Other tables have a row for each machine that can do an operation, which they name."""
    modes: dict[str, list[Fields]] = defaultdict(list)
    for table in tables:
        if not (table.key and work.key):
            raise InputError(f'{table.title} and {work.title} each need joins = "operation"')
        table.key.used = work.key.used = True
        for line in lines_of(table, findings):
            modes[name_of(table.key.at(line.row))].append(line.fields)
    keys, key = Keys(modes), work.key
    assert key is not None

    def spread(line: Line) -> list[list[Fields]]:
        given = key.at(line.row)
        if (found := keys.find(name_of(given))) is None:
            findings.fault(given, f"{tables[0].title} has no machine for {quoted(given.cell)}")
            findings.refuse_faults()
        return [modes[found or ""]]

    return spread
