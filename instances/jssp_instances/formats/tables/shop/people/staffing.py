"""Gives each operation its workers, its attended time and its tool."""

from fractions import Fraction

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.building.steps import Draft
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.shop.jobs.remaining_work import (
    OpenJob,
    OpenOperation,
    RemainingWork,
)
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.people.attendance import Attendance, flag_of
from jssp_instances.formats.tables.shop.people.crews import Crews, Pairs
from jssp_instances.formats.tables.shop.people.nights import Nights
from jssp_instances.formats.tables.shop.people.roster import Roster
from jssp_instances.formats.tables.shop.people.tools import Tools


class Staffing:
    """What the open operations of some jobs need besides their machines."""

    def __init__(
        self, plans: list[OpenJob], tables: ReadTables, machines: Machines, work: RemainingWork
    ) -> None:
        self._machines, self._rounded = machines, work.rounded
        self._roster, self._tools = Roster(tables), Tools(tables)
        self._crews = Crews(tables, self._roster, machines)
        self._attendance = Attendance(work.durations, tables)
        self._nights = Nights(tables, self._roster, machines)
        self._needs = {
            id(operation): self._needs_of(operation, plan.order.name)
            for plan in plans
            for operation in plan.operations
        }
        self._crews.report()

    @property
    def roster(self) -> Roster | None:
        """The people, if any operation needs one."""
        return self._roster if self._crews.are_needed else None

    def round_the_clock(self) -> set[str]:
        """Return the machines that run on when their people have gone."""
        return self._nights.round_the_clock() if self.roster else set()

    def staffed(self, draft: Draft, operation: OpenOperation) -> Draft:
        """Return an operation's draft with what it needs."""
        needs = self._needs[id(operation)]
        return draft._replace(
            modes=needs.modes,
            workers=needs.workers,
            pairs=needs.pairs,
            attended=needs.attended,
            tool=needs.tool,
        )

    def describe(self, builder: ShopBuilder) -> None:
        """Tell the builder of the workers, their skills, and the tools."""
        self._tools.describe(builder)
        if self.roster:
            self._roster.describe(builder)
            for machine in self._machines.in_use:
                builder.add_machine(machine, workers=self._crews.of_machine(machine))

    def _needs_of(self, operation: OpenOperation, job: str) -> Draft:
        pairs = self._crews.pairs(operation, job)
        staffed = {machine for machine, worker in pairs if worker}
        ways = [way for way in operation.ways if not staffed.isdisjoint(way.group.machines)]
        attended = self._attendance.of(ways) if ways else None
        self._nights.add_work(pairs)
        for way in ways:
            if flag := flag_of(way.fields):
                self._nights.add_flag([m for m in way.group.machines if m in staffed], flag)
        draft = self._plainest(pairs) if pairs else Draft(operation.modes)
        return draft._replace(
            attended=attended and self._rounded(attended), tool=self._tools.of(operation.ways)
        )

    def _plainest(self, pairs: Pairs) -> Draft:
        """State pairs by the machines' workers if that will do, or else by the step's own."""
        times: dict[str, set[Fraction]] = {}
        crews: dict[str, list[str]] = {}
        for (machine, worker), duration in pairs.items():
            times.setdefault(machine, set()).add(duration)
            crews.setdefault(machine, []).extend([worker] if worker else [])
        draft = Draft({machine: self._rounded(min(own)) for machine, own in times.items()})
        is_even = all(len(own) == 1 for own in times.values())
        if is_even and sum(len(crew) or 1 for crew in crews.values()) == len(pairs):
            if all(crew == self._crews.of_machine(m) for m, crew in crews.items()):
                return draft
            if len({frozenset(crew) for crew in crews.values()}) == 1:
                return draft._replace(workers=next(iter(crews.values())))
        return draft._replace(pairs=[(*pair, self._rounded(time)) for pair, time in pairs.items()])
