"""Checks a table with one row for each operation against the shop."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain

import numpy as np

from jssp_instances.errors import InputError, located, shown
from jssp_instances.formats.tables.cells.grid import Cell, Fault, Row
from jssp_instances.formats.tables.reading.headers import HeadedTable
from jssp_instances.formats.tables.reading.roles import Role
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, modes_of
from jssp_instances.replanning.steps import steps_of
from jssp_instances.schedules.checker import conflicts_among
from jssp_instances.schedules.one_operation import end_of
from jssp_instances.schedules.schedule import Schedule, on_shop, timeline_of
from jssp_instances.times.numbers import plain
from paretoshop.check.matching import MatchedRows
from paretoshop.check.placeholders import OperationKey, operation_keys, with_placeholders
from paretoshop.check.rounding import duration_of, exact_starts
from paretoshop.check.times import TimeCells, WrittenTime
from paretoshop.report.tables import scores

ROLES = (
    Role("job", "order,work order", required=True),
    Role("step", "sequence", "operation,op"),
    Role("machine", "work center,work centre,resource"),
    Role("start", "start time,start date,begin", required=True),
    Role("end", "end time,end date,finish"),
    Role("duration"),
)
WORKER = Role("worker", "operator,employee,person", labels=True)


@dataclass(frozen=True)
class Verdict:
    """The faults of the schedule called `name`, and its scores unless work is left undone.

    A conflict makes it infeasible. A remark tells of something that was assumed or overruled.
    """

    name: str
    conflicts: list[str]
    remarks: list[str]
    scores: dict[str, int | float] | None

    @property
    def feasible(self) -> bool:
        """Whether the schedule can be carried out as it stands."""
        return not self.conflicts


def check_table(shop: Shop, table: HeadedTable, name: str) -> Verdict:
    """Match the rows to the shop's operations, and check the schedule that their starts make."""
    return _checked(shop, table, name)[0]


def read_schedule(shop: Shop, table: HeadedTable, name: str) -> tuple[Verdict, Schedule | None]:
    """Check a table as `check_table` does, and also return its schedule if that is feasible."""
    verdict, assigned = _checked(shop, table, name)
    if not verdict.feasible:
        return verdict, None
    return verdict, on_shop(shop, assigned)


def is_as_planned(planned: Schedule, table: HeadedTable) -> bool:
    """Tell whether a table still holds a schedule, as closely as its digits show."""
    shop, times = planned.shop, timeline_of(planned)
    try:
        matched = _matched(shop, table)
        written = {} if matched.conflicts else _Timing(matched).written_starts()
    except InputError:
        return False
    if len(written) < shop.num_operations:
        return False
    workers = [None if worker == NONE else worker for worker in times.workers.tolist()]
    rows = zip(
        operation_keys(shop),
        chain(*planned.exact_starts),
        times.machines.tolist(),
        workers,
        strict=True,
    )
    return not matched.conflicts and all(
        written[step].allows(start)
        and (matched.machine(step), matched.worker(step)) == (machine, worker)
        for step, start, machine, worker in rows
    )


def _matched(shop: Shop, table: HeadedTable) -> MatchedRows:
    if "step" not in table.columns and "machine" not in table.columns:
        raise InputError(f"{table.place(table.header)}: found no step or machine column")
    if shop.is_flexible and not {"step", "machine"} <= table.columns.keys():
        raise InputError(
            f"{table.place(table.header)}: the shop has alternative machines, "
            "so its schedule needs both a step and a machine column"
        )
    if "worker" not in table.columns and _has_choice_of_workers(shop):
        raise InputError(
            f"{table.place(table.header)}: the shop has a choice of workers, "
            "so its schedule needs a worker column"
        )
    return MatchedRows(shop, table)


def _checked(shop: Shop, table: HeadedTable, name: str) -> tuple[Verdict, Schedule]:
    """The schedule is one of the shop without choices, and has placeholders for what is missing."""
    matched = _matched(shop, table)
    timing = _Timing(matched)
    starts = exact_starts(timing.shop, timing.written_starts())
    schedule = with_placeholders(timing.shop, starts)
    settled = [step for step in matched.rows if step in starts and step not in matched.unstaffed]
    timing.compare_lengths(schedule, settled)
    keys = operation_keys(shop)
    rows = {k: table.place(matched.rows[step]) for k, step in enumerate(keys) if step in starts}
    faults = conflicts_among(schedule, np.array([step in starts for step in keys]), rows)
    found = scores(schedule) if len(settled) == shop.num_operations else None
    return Verdict(name, matched.conflicts + faults, timing.remarks, found), schedule


def _has_choice_of_workers(shop: Shop) -> bool:
    return len(modes_of(shop).machine) > sum(len(step.modes) for step in steps_of(shop))


class _Timing:
    """The times in the rows of a schedule's table."""

    def __init__(self, matched: MatchedRows) -> None:
        self.matched = matched
        self.shop = matched.assigned_shop()
        self.table = matched.table
        self.times = self._times()
        self.remarks = list(self.times.remarks)

    def written_starts(self) -> dict[OperationKey, WrittenTime]:
        """Return the start of each operation that has one, and a machine."""
        readings = {}
        for step, row in self.matched.rows.items():
            if (reading := self._read(row, "start")) is None:
                self.matched.add_conflict(row, f"{self.matched.name(step)} has no start")
                continue
            if self.matched.machine(step) is not None:
                readings[step] = reading
            if not reading.in_working_hours:
                self.matched.add_conflict(
                    row, f"{self.matched.name(step)} starts outside the working hours"
                )
        return readings

    def _times(self) -> TimeCells:
        spans = [
            (start, self._cell(row, "end"), partial(end_of, self.shop, *step))
            for step, row in self.matched.rows.items()
            if (start := self._cell(row, "start")) is not None
        ]
        roles = ("start", "end", "duration")
        cells = (self._cell(row, role) for row in self.matched.rows.values() for role in roles)
        filled = (cell for cell in cells if cell is not None)
        return TimeCells(self.shop, filled, self.table.sheet.separator, spans)

    def compare_lengths(self, schedule: Schedule, steps: Iterable[OperationKey]) -> None:
        """Note each row whose end or duration is not what the shop gives.

        The shop's duration counts, so a row that claims more would be checked too leniently, and is
        a conflict. If its duration is right, the end was only left behind when the start was moved.
        """
        timeline = timeline_of(schedule)
        first = self.shop.ticks.first.tolist()
        ends = timeline.ends.tolist()
        for step in steps:
            row = self.matched.rows[step]
            duration = duration_of(self.shop, step)
            end = ends[first[step[0]] + step[1]] * timeline.resolution
            length = self._read(row, "duration")
            is_right = length is not None and length.allows(duration)
            for role, expected in (("end", end), ("duration", duration)):
                reading = self._read(row, role)
                if reading is not None and not reading.allows(expected):
                    finding = (
                        f"{self.table.place(row)}: {self.matched.name(step)} takes "
                        f"{plain(duration)}, so its {role} is {self._expected(role, expected)} "
                        f"and not {shown(self.matched.text(row, role))}"
                    )
                    if reading.time > expected and not is_right:
                        self.matched.conflicts.append(finding)
                    else:
                        self.remarks.append(finding)

    def _expected(self, role: str, time: Fraction) -> object:
        if role == "end" and self.shop.calendar:
            return self.shop.calendar.moment(time, end=True).replace(microsecond=0)
        return plain(time)

    def _read(self, row: Row, role: str) -> WrittenTime | None:
        cell = self._cell(row, role)
        if cell is None:
            return None
        with located(self.table.place(row, role)):
            return self.times[cell]

    def _cell(self, row: Row, role: str) -> Cell | None:
        """Return a row's cell for a role, or None if it is blank or can be done without.

        Only the start is needed, so a formula without a value may stand for the end.
        """
        cell = self.table.cell(row, role)
        return None if isinstance(cell, Fault) and role != "start" else cell
