"""Two matrices: one table has each job's machines in order, and the other their times."""

import re
from collections.abc import Callable
from typing import NamedTuple

from jssp_instances.errors import InputError
from jssp_instances.formats.tables.reading.findings import Findings
from jssp_instances.formats.tables.reading.layout.by_machine import machine_columns
from jssp_instances.formats.tables.reading.layout.wide_rows import (
    Spread,
    assign_repeated_role,
    is_nonzero,
    machine_finder,
)
from jssp_instances.formats.tables.reading.name_lookup import Keys
from jssp_instances.formats.tables.reading.table import (
    Column,
    Fields,
    InputTable,
    Line,
    name_of,
    text_of,
)
from jssp_instances.formats.tables.reading.vocabulary import (
    bracketed_measure,
    is_amount,
    is_blank,
)

_NUMBERED = re.compile(r"(?i)\d(st|nd|rd|th)?\W*(\(.*)?$|^\d(st|nd|rd|th) ")


class _Matrix(NamedTuple):
    table: InputTable
    columns: list[Column]

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def time_likelihood(self) -> int:
        """How likely it holds times, and not machines."""
        if not all(is_amount(cell) for column in self.columns for cell in column.cells):
            return -2
        return {"times": 1, "machines": -1, "routings": -1}.get(self.table.hint or "", 0)


def two_matrices(keyed: list[InputTable], findings: Findings) -> tuple[InputTable, Spread] | None:
    """Return the table of machines and how to spread its rows, if there are two such tables."""
    matrices = [matrix for table in keyed if (matrix := _matrix(table)).columns[1:]]
    if len(matrices) != 2:
        return None
    routes, times = sorted(matrices, key=lambda matrix: matrix.time_likelihood)
    find = machine_finder(times.headings)
    is_alike = routes.headings == times.headings
    cells = (text_of(cell) for column in routes.columns for cell in column.cells)
    is_by_name = all(map(find, cells)) and not is_alike and _names_machines(times)
    if routes.time_likelihood == times.time_likelihood and is_alike:
        raise InputError(
            f"{routes.table.title} and {times.table.title} are two matrices; "
            'name one "Machines" and the other "Times"'
        )
    is_even = len(routes.columns) == len(times.columns)
    if routes.time_likelihood == times.time_likelihood or not (is_by_name or is_even):
        return None
    for matrix, role in ((routes, "machine"), (times, "duration")):
        for column in matrix.columns:
            assign_repeated_role(column, role)
            column.measure = bracketed_measure(column.heading, matrix.table.name)
    findings.note(
        f"Read {routes.table.title} as each job's machines, and {times.table.title} as their "
        f"times {'by machine' if is_by_name else 'in the same order'}."
    )
    return routes.table, _MatrixRows(routes, times, find if is_by_name else None, findings)


class _MatrixRows:
    def __init__(
        self,
        routes: _Matrix,
        times: _Matrix,
        find_machine: Callable[[str], str | None] | None,
        findings: Findings,
    ) -> None:
        self._routes, self._times = routes, times
        self._find_machine, self._findings = find_machine, findings
        job = times.table.roles["job"]
        self._rows = {name_of(job.at(row)): row for row in times.table.rows}
        self._jobs = Keys(self._rows)
        self._by_name = dict(zip(times.headings, times.columns, strict=True))

    def __call__(self, line: Line) -> list[list[Fields]]:
        if (job := self._jobs.find(name_of(line.fields.get("job")))) is None:
            self._findings.fault(line, f"the job has no row in {self._times.table.title}")
            self._findings.refuse_faults()
        row, operations = self._rows[job or ""], []
        for place, machine in enumerate(column.at(line.row) for column in self._routes.columns):
            if self._find_machine is None:
                time = self._times.columns[place].at(row)
                if not is_blank(machine.cell) or is_nonzero(time):
                    operations.append([{"machine": machine, "duration": time}])
            elif name := self._find_machine(name_of(machine)):
                time = self._by_name[name].at(row)
                operations.append([{"machine": machine._replace(cell=name), "duration": time}])
        return operations


def _matrix(table: InputTable) -> _Matrix:
    free = [column for column in table.columns if column.role is None and not column.ignored]
    numbered = [column for column in free if _NUMBERED.search(column.heading)]
    return _Matrix(table, numbered or machine_columns(table))


def _names_machines(times: _Matrix) -> bool:
    return not re.match(
        r"(?i)(o|op|oper\w*|step|task|t|time|p|d|dur\w*)[-_. ]*\d", times.headings[0]
    )
