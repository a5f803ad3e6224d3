"""Checks a table with one row for each operation against the shop."""

import re
from dataclasses import replace
from fractions import Fraction

from jssp_instances.checker import conflicts
from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.numbers import plain
from jssp_instances.schedule import Schedule
from jssp_instances.shop import Operation, Shop
from jssp_instances.tables.grid import Cell, Fault, Row, label
from jssp_instances.tables.headers import Table
from jssp_instances.tables.roles import Role
from paretoshop.report.readback.names import Names
from paretoshop.report.readback.rounding import Step, duration_of, exact_starts
from paretoshop.report.readback.times import Reading, Times
from paretoshop.report.readback.verdict import Verdict
from paretoshop.report.tables import scores

ROLES = (
    Role("job", "order,work order", required=True),
    Role("step", "sequence", "operation,op"),
    Role("machine", "work center,work centre,resource"),
    Role("start", "start time,start date,begin", required=True),
    Role("end", "end time,end date,finish"),
    Role("duration"),
)


def check_table(shop: Shop, table: Table, name: str) -> Verdict:
    """Match the rows to the shop's operations, and check the schedule that their starts make."""
    if "step" not in table.columns and "machine" not in table.columns:
        raise InputError(f"{table.place(table.header)}: found no step or machine column")
    listing = _Listing(shop, table)
    starts = listing.starts()
    schedule = _with_stand_ins(shop, starts)
    found = scores(schedule) if len(starts) == shop.num_operations else None
    return Verdict(name, listing.conflicts + conflicts(schedule), listing.remarks, found)


class _Listing:
    """The row of each operation, and what is wrong with the rows themselves."""

    def __init__(self, shop: Shop, table: Table) -> None:
        self.shop, self.table = shop, table
        self.conflicts: list[str] = []
        self.remarks: list[str] = []
        self.rows: dict[Step, Row] = {}
        in_csv = table.sheet.name is None
        self.jobs = Names([job.name for job in shop.jobs], in_csv=in_csv)
        self.machines = Names(shop.machines, in_csv=in_csv)
        for row in table.rows():
            if row.width > table.header.width and max(row.cells) >= table.header.width:
                raise InputError(f"{table.place(row)}: there are more cells than headings")
            if table.cell(row, "job") is not None or table.cell(row, "start") is not None:
                self._enter(row)
        for index, job in enumerate(shop.jobs):
            steps = ((index, position) for position in range(len(job.operations)))
            self.conflicts += [f"{self._name(s)} is missing" for s in steps if s not in self.rows]

    def starts(self) -> dict[Step, Fraction]:
        """Return the start of each operation that has one."""
        times = self._times()
        self.remarks += times.remarks
        readings = {}
        for step, row in self.rows.items():
            if (reading := self._read(times, row, "start")) is None:
                self._object(row, f"{self._name(step)} has no start")
                continue
            readings[step] = reading
            if not reading.in_working_hours:
                self._object(row, f"{self._name(step)} starts outside the working hours")
        starts = exact_starts(self.shop, readings)
        for step in readings:
            self._compare_length(times, step, starts[step])
        return starts

    def _enter(self, row: Row) -> None:
        job = self.jobs.find(self._text(row, "job"))
        if job is None:
            self._object(row, f"the shop has no job {quoted(self._text(row, 'job'))}")
        elif (step := self._step(row, job)) is None:
            role = "step" if "step" in self.table.columns else "machine"
            name = shown(self.shop.jobs[job].name)
            self._object(row, f"job {name} has no {role} {quoted(self._text(row, role))}")
        elif step in self.rows:
            first = self.table.place(self.rows[step])
            self._object(row, f"{self._name(step)} is listed again, after {first}")
        else:
            self.rows[step] = row
            machine = self._text(row, "machine")
            if machine and self.machines.find(machine) != self._machine(step):
                self._object(row, f"{self._name(step)} cannot be moved to {quoted(machine)}")

    def _step(self, row: Row, job: int) -> Step | None:
        """Go by the step's number; without that column, by the job's next visit to the machine."""
        count = len(self.shop.jobs[job].operations)
        if "step" in self.table.columns:
            digits = re.fullmatch(r"(\d{1,9})(?:[.,]0*)?", self._text(row, "step"))
            return (job, int(digits[1]) - 1) if digits and 1 <= int(digits[1]) <= count else None
        machine = self.machines.find(self._text(row, "machine"))
        visits = [(job, k) for k in range(count) if self._machine((job, k)) == machine]
        # A visit that has a row already comes last, to be reported as listed twice.
        return min(visits, key=self.rows.__contains__, default=None)

    def _times(self) -> Times:
        spans = [
            (start, self._cell(row, "end"), duration_of(self.shop, step))
            for step, row in self.rows.items()
            if (start := self._cell(row, "start")) is not None
        ]
        roles = ("start", "end", "duration")
        cells = (self._cell(row, role) for row in self.rows.values() for role in roles)
        filled = (cell for cell in cells if cell is not None)
        return Times(self.shop, filled, self.table.sheet.separator, spans)

    def _compare_length(self, times: Times, step: Step, start: Fraction) -> None:
        """The shop's duration counts. A row that claims more would be checked too leniently."""
        row, duration = self.rows[step], duration_of(self.shop, step)
        for role, expected in (("end", start + duration), ("duration", duration)):
            reading = self._read(times, row, role)
            if reading is not None and not reading.allows(expected):
                findings = self.conflicts if reading.time > expected else self.remarks
                findings.append(
                    f"{self.table.place(row)}: {self._name(step)} takes {plain(duration)}, so its "
                    f"{role} is {self._expected(role, expected)} and not "
                    f"{shown(self._text(row, role))}"
                )

    def _expected(self, role: str, time: Fraction) -> object:
        if role == "end" and self.shop.calendar:
            return self.shop.calendar.moment(time, end=True).replace(microsecond=0)
        return plain(time)

    def _read(self, times: Times, row: Row, role: str) -> Reading | None:
        cell = self._cell(row, role)
        if cell is None:
            return None
        with located(self.table.place(row, role)):
            return times[cell]

    def _cell(self, row: Row, role: str) -> Cell | None:
        """Only the start is needed, so a formula without a value may stand for the end."""
        cell = self.table.cell(row, role)
        return None if isinstance(cell, Fault) and role != "start" else cell

    def _text(self, row: Row, role: str) -> str:
        cell = self.table.cell(row, role)
        if cell is None:
            return ""
        with located(self.table.place(row, role)):
            return label(cell)

    def _object(self, row: Row, cause: str) -> None:
        self.conflicts.append(f"{self.table.place(row)}: {cause}")

    def _machine(self, step: Step) -> int:
        return self.shop.jobs[step[0]].operations[step[1]].machine

    def _name(self, step: Step) -> str:
        job, machine = self.shop.jobs[step[0]].name, self.shop.machines[self._machine(step)]
        return f"job {shown(job)} step {step[1] + 1} on machine {shown(machine)}"


def _with_stand_ins(shop: Shop, starts: dict[Step, Fraction]) -> Schedule:
    """Return the schedule. A missing operation takes no time, so the rest can still be checked."""
    stand_in = Operation(shop.num_machines, Fraction(0))
    jobs, rows = [], []
    for index, job in enumerate(shop.jobs):
        route = [op if (index, k) in starts else stand_in for k, op in enumerate(job.operations)]
        ready, row = job.release, []
        for position, operation in enumerate(route):
            row.append(starts.get((index, position), ready))
            ready = row[-1] + operation.duration
        jobs.append(replace(job, operations=tuple(route)))
        rows.append(row)
    return Schedule(replace(shop, jobs=tuple(jobs), machines=(*shop.machines, "(missing)")), rows)
