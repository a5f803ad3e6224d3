"""What is left to do of each job: its operations with their machines, durations and waits."""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from jssp_instances.building.builder import check_size
from jssp_instances.building.notes import RoutineNote
from jssp_instances.errors import quoted_names, shown
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Field, Fields, InputTable, Line
from jssp_instances.formats.tables.reading.terms import NEEDS, WAITS
from jssp_instances.formats.tables.shop.jobs.computed import ComputedFields, Rows
from jssp_instances.formats.tables.shop.jobs.durations import Durations, WorkLeft
from jssp_instances.formats.tables.shop.jobs.orders import Order
from jssp_instances.formats.tables.shop.jobs.routes import Routes, RouteStep
from jssp_instances.formats.tables.shop.jobs.statuses import Statuses
from jssp_instances.formats.tables.shop.jobs.workings import Workings
from jssp_instances.formats.tables.shop.machines.families import Families
from jssp_instances.formats.tables.shop.machines.machines import MachineGroup, Machines
from jssp_instances.model.jobs import StatedProgress
from jssp_instances.times.numbers import CLOCK_PARTS, nearest_multiple

_OF_THE_LOT = ("quantity", "quantity-done", "quantity-left")
#: Speeds and efficiencies may give durations whose common step is finer than this.
_FINEST = 10**7
_NO_WAIT = Fraction(0)


class Way(NamedTuple):
    """One row's way to do an operation: its machines, all that bears on it there, and its work."""

    line: Line
    fields: Fields
    group: MachineGroup
    work: WorkLeft


_NO_WAYS: list[Way] = []


class OpenOperation(NamedTuple):
    """An operation that is still to be done, and its `place` among all of its job's.

    Its `ways` are kept only if the tables speak of people or tools.
    """

    place: int
    stage: RouteStep
    modes: dict[str, Fraction]
    family: str | None
    wait: Fraction
    has_begun: bool
    progress: StatedProgress | None
    ways: list[Way]


class OpenJob(NamedTuple):
    """A job, its whole `route`, and the `operations` of it that are neither done nor cancelled."""

    order: Order
    route: list[RouteStep]
    operations: list[OpenOperation]


class RemainingWork:
    """Puts together what the tables say of each operation."""

    def __init__(self, tables: ReadTables, machines: Machines, families: Families) -> None:
        self._tables = [tables.work, *tables.of_kind("orders")]
        self._machines = machines
        self._families = families
        self._values, self._findings = tables.values, tables.values.findings
        self._routes = Routes(tables.operations, tables.values)
        self.durations = Durations(tables.values)
        self._computed = ComputedFields(tables.work, tables.values)
        self._statuses = Statuses(self._tables, self._findings)
        self._are_routings = tables.work.kind == "routings"
        self._num_modes = 0
        self._keeps_ways = tables.has_needs
        self._finest: Fraction | None = None
        self.workings = Workings(self.durations, self._computed, tables.values)

    def plans(self, orders: list[Order]) -> list[OpenJob]:
        """Return a plan for each job, even if nothing is left of it."""
        plans = [self._plan(order) for order in orders]
        self._statuses.report([plan.order for plan in plans if not plan.operations])
        self._note_left_out(plans)
        self._coarsen([each.modes for plan in plans for each in plan.operations])
        return plans

    def rounded(self, time: Fraction) -> Fraction:
        """Round a time as the plans' durations were."""
        return nearest_multiple(time, self._finest) if self._finest else time

    def _plan(self, order: Order) -> OpenJob:
        plan = OpenJob(order, self._routes.stages(order), [])
        if self._statuses.is_closed(order):
            return plan
        lot = _lot(order)
        stages = [self._statuses.of(whole, order) for whole in plan.route]
        # Where every step is in progress, the column holds the order's status.
        is_of_steps = len(stages) == 1 or any(status != "begun" for _, status in stages)
        for place, (stage, status) in enumerate(stages):
            if status == "finished":
                continue
            if found := self._modes(stage, order, lot, status == "begun"):
                modes, work, wait, ways = found
                family = self._families.of((*stage.lines, *order.heads))
                progress = work.progress
                if is_of_steps and not self._are_routings:
                    progress = self._progress(stage, order, status, work)
                plan.operations.append(
                    OpenOperation(place, stage, modes, family, wait, work.has_begun, progress, ways)
                )
        return plan

    def _progress(
        self, stage: RouteStep, order: Order, status: str, work: WorkLeft
    ) -> StatedProgress | None:
        """Join what an operation's status and its amounts say. Work that is done weighs most."""
        if status == "begun" or work.progress == "begun":
            return "begun"
        stated = self._statuses.open_progress(stage, order)
        return stated if stated == "not begun" else work.progress or stated

    def _modes(
        self, stage: RouteStep, order: Order, lot: Fields, is_begun: bool
    ) -> tuple[dict[str, Fraction], WorkLeft, Fraction, list[Way]] | None:
        """Return each machine's duration, the work that has got furthest, the wait, and the ways.

        A finished operation has none.
        """
        modes: dict[str, Fraction] = {}
        furthest, waits = None, set()
        ways = [] if self._keeps_ways else _NO_WAYS
        for line, fields, group, is_outside in self._choices(stage, order, lot):
            work = self.durations.work(fields, line, is_begun, is_outside)
            if work.is_finished:
                return None
            if not (modes or self.workings.is_full):
                name = f"{shown(order.name)} / {shown(stage.step or group.machines[0])}"
                self.workings.add(name, fields, _rows(line, fields, order, group), work, is_outside)
            for machine in group.machines:
                modes.setdefault(machine, work.duration)
            if furthest is None or work.has_begun > furthest.has_begun:
                furthest = work
            if self._keeps_ways:
                ways.append(Way(line, _of_whole_job(order) | fields, group, work))
            if not WAITS.isdisjoint(fields):
                waits.add(self._wait(fields))
        self._num_modes += len(modes)
        check_size(0, self._num_modes)
        assert furthest is not None
        return modes, furthest, self._longest(waits, stage, order) if waits else _NO_WAIT, ways

    def _choices(
        self, stage: RouteStep, order: Order, lot: Fields
    ) -> Iterator[tuple[Line, Fields, MachineGroup, bool]]:
        """Yield each group of machines that can do an operation, with all that bears on it there.

        The last item says whether it is outside.
        """
        for line in stage.lines:
            for own in line.modes:
                fields = own | lot if self._are_routings else lot | own
                is_outside = self._machines.is_outside(fields)
                for group in self._machines.of(fields, line, is_outside):
                    whole = group.fields | fields if group.fields else fields
                    if self._computed.formulas:
                        whole = self._computed.added_to(
                            whole, line, _rows(line, whole, order, group)
                        )
                    yield line, whole, group, is_outside

    def _wait(self, fields: Fields) -> Fraction:
        waits = [self._values.wait(given) for role, given in fields.items() if role in WAITS]
        return sum(waits[1:], waits[0])

    def _longest(self, waits: set[Fraction], stage: RouteStep, order: Order) -> Fraction:
        if len(waits) > 1:
            self._findings.ask(
                "waits",
                stage.lines[0],
                f"{stage.lines[0].place}: the alternatives of job {shown(order.name)} have "
                "different waits.",
                "the longest counts for all",
            )
        return max(waits)

    def _note_left_out(self, plans: list[OpenJob]) -> None:
        kept: dict[InputTable, set[int]] = defaultdict(set)
        for order, _, operations in (plan for plan in plans if plan.operations):
            for line in (*order.heads, *(x for each in operations for x in each.stage.lines)):
                kept[line.table].add(line.row.number)
        for table in (t for t in self._tables if t in kept or "step" not in t.roles):
            table.left_out |= {row.number for row in table.rows} - kept[table]
        if count := sum(len(plan.route) - len(plan.operations) for plan in plans):
            closed = [plan.order.name for plan in plans if not plan.operations]
            jobs = f", and with them the jobs {quoted_names(closed)}" if closed else ""
            self._findings.note(
                RoutineNote(f"Left out finished and cancelled operations, {count:,} in all{jobs}.")
            )

    def _coarsen(self, operations: list[dict[str, Fraction]]) -> None:
        """Round what divisions have left, if the times would not fit into whole ticks otherwise."""
        common = 1
        for denominator in {time.denominator for modes in operations for time in modes.values()}:
            if (common := math.lcm(common, denominator)) > _FINEST:
                break
        if common > _FINEST and (self.durations.has_divided or self._computed.formulas):
            self._finest = Fraction(1, CLOCK_PARTS)
            for modes in operations:
                modes |= {machine: self.rounded(time) for machine, time in modes.items()}
            text = f"Rounded the durations to 1/{CLOCK_PARTS} of the unit of time."
            self._findings.note(RoutineNote(text))


def running_families(plans: list[OpenJob]) -> dict[str, str]:
    """Return the family of the work that is under way on each machine, which is set up for it."""
    return {
        next(iter(each.modes)): each.family
        for plan in reversed(plans)
        for each in plan.operations[:1]
        if each.progress == "begun" and each.family and len(each.modes) == 1
    }


def _rows(line: Line, fields: Fields, order: Order, group: MachineGroup) -> Rows:
    """Return the rows of an operation, its job and its machine."""
    others = {given.column.table: given.row for given in fields.values()}
    heads = {head.table: head.row for head in reversed(order.heads)}
    return others | heads | group.rows | {line.table: line.row}


def _of_whole_job(order: Order) -> Fields:
    """Return what a table of orders says that each of a job's steps needs."""
    return {role: given for role in NEEDS if (given := order.head(role))} if order.heads else {}


def _lot(order: Order) -> Fields:
    """Return a job's quantities. A blank, where other jobs have theirs, is a fault if needed."""
    lot = {role: given for role in _OF_THE_LOT if (given := order.head(role))}
    if "quantity" not in lot and (own := order.own("quantity")):
        lot["quantity"] = own
    if lot:
        return lot
    for line in (*order.heads, order.lines[0]):
        if (column := line.table.roles.get("quantity")) and column.cells:
            return {"quantity": Field(column, line.row, None)}
    return {}
