"""Who can do each operation on each of its machines."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from jssp_instances.errors import quoted, quoted_names, shown
from jssp_instances.formats.tables.reading.answers import describing, ignoring_table
from jssp_instances.formats.tables.reading.read_tables import ReadTables
from jssp_instances.formats.tables.reading.table import Column, Field, Line, name_of
from jssp_instances.formats.tables.reading.terms import ANYONE, OFF, PEOPLE
from jssp_instances.formats.tables.shop.jobs.remaining_work import OpenOperation, Way
from jssp_instances.formats.tables.shop.machines.machines import Machines
from jssp_instances.formats.tables.shop.people.roster import Roster
from jssp_instances.formats.tables.shop.people.skills import Skills

#: The duration with each machine and worker. None is nobody.
Pairs = dict[tuple[str, str | None], Fraction]


class Crews:
    """Those whom a step names can do it; else those with its skill; else those of its machine."""

    def __init__(self, tables: ReadTables, roster: Roster, machines: Machines) -> None:
        self._roster, self._machines, self._findings = roster, machines, tables.values.findings
        columns = [c for table in tables.tables for c in table.having("skill")]
        lists = list(tables.of_kind(*PEOPLE))
        # A person may be skilled in an operation, such as deburring, wherever it is done.
        columns += tables.work.having("operation") if lists else []
        needed = (str(cell) for column in columns for cell in column.meanings)
        self._skills = Skills(tables, roster, machines, needed)
        self._usual: dict[str, list[str]] = {}
        self._unstaffed: dict[str, None] = {}
        self._named: dict[Column, set[bool]] = defaultdict(set)  # whether on work that has begun
        is_named = any(c.cells for table in tables.tables for c in table.having("workers"))
        self._pool = lists[0] if lists and not (self._skills.sources or is_named) else None
        self._called: set[str] = set()

    @property
    def are_needed(self) -> bool:
        """Whether any operation needs a worker."""
        return bool(self._called)

    def of_machine(self, machine: str) -> list[str]:
        """Return those who work, and can run a machine. A subcontractor needs none of ours."""
        if machine not in self._usual:
            able = self._roster.present if self._pool else self._skills.of_machine(machine)
            is_ours = not self._machines.is_unlimited(machine)
            self._usual[machine] = self._working(able) if is_ours else []
        return self._usual[machine]

    def pairs(self, operation: OpenOperation, job: str) -> Pairs:
        """Return each machine and worker that can do an operation."""
        pairs: Pairs = {}
        for way in operation.ways:
            for pair in self._of_way(way, operation):
                pairs.setdefault(pair, way.work.duration)
        pairs = self._skilled_among(pairs, operation.ways[0].line)
        if not pairs:
            line, machines = operation.ways[0].line, quoted_names(operation.modes)
            cause = (
                f"nobody can do this step of job {shown(job)}: none who works can run {machines}"
            )
            self._findings.fault(operation.ways[0].fields.get("skill") or line, cause)
        self._called.update(worker for _, worker in pairs if worker)
        return pairs

    def report(self) -> None:
        """Ask about the work for which no table names anybody."""
        if self._pool:
            text = f"{self._pool.title} lists people, but no table says who can run what."
            taken = "every machine needs one of them, and any will do"
            self._findings.ask("skill", self._pool, text, taken, ignoring_table(self._pool))
        known = self._called | self._skills.mentioned
        if self._skills.sources and (idle := [n for n in self._roster.present if n not in known]):
            text = f"No table says what {quoted_names(idle, 20)} can run."
            self._findings.ask("unmatched", None, text, "they get no work", names=idle)
        for column in (column for column in self._named if self._named[column] == {True}):
            if self._unstaffed and not self._skills.sources:
                text = f"The column {column.title} may only record who has begun the work."
                taken = "they finish it, and all else needs nobody"
                self._findings.ask("workers", column, text, taken, describing(column))
                return
        if self._unstaffed and (self.are_needed or self._skills.sources):
            self._findings.ask(
                "unstaffed",
                None,
                f"Nobody is named for work on {quoted_names(self._unstaffed, 20)}. Name someone, "
                'or enter "nobody" in a column headed Operators.',
                "it needs nobody",
                names=sorted(self._unstaffed),
            )

    def _of_way(self, way: Way, operation: OpenOperation) -> Iterator[tuple[str, str | None]]:
        ours = [m for m in way.group.machines if not self._machines.is_unlimited(m)]
        yield from ((machine, None) for machine in way.group.machines if machine not in ours)
        own = self._own(way, operation) if ours else None
        for machine in ours:
            able = own or self._skills.of_machine(machine)
            if own is None and (usual := self.of_machine(machine)):
                yield from ((machine, worker) for worker in usual)
            elif own == []:
                yield machine, None
            elif able or (able := self._by_operation(way)):
                yield from ((machine, worker) for worker in self._working(able))
            else:
                if machine not in self._skills.unmanned:
                    self._unstaffed[machine] = None
                yield machine, None

    def _own(self, way: Way, operation: OpenOperation) -> list[str] | None:
        """Return those whom a step calls for, if it calls for any. An empty list is nobody."""
        given = way.fields.get("workers")
        if given and (named := self._roster.named(given)) is not None:
            self._named[given.column].add(operation.progress == "begun")
            return named
        if skill := way.fields.get("skill"):
            return self._with_skill(skill)
        return None

    def _by_operation(self, way: Way) -> list[str]:
        """Return who can do a step on a machine that has no people of its own."""
        if name_of(way.fields.get("workers")) == ANYONE:
            return self._roster.present
        return self._skills.having(name_of(way.fields.get("operation")))

    def _with_skill(self, given: Field) -> list[str] | None:
        skill = self._findings.text(given)
        if not (able := self._skills.having(skill)):
            text = f"Nobody has the skill {quoted(skill)} of the column {given.column.title}."
            self._findings.ask("unmatched", given, text, "it is not needed", names=[skill])
        return able or None

    def _skilled_among(self, pairs: Pairs, line: Line) -> Pairs:
        """Keep each worker to the machines that they can run, unless that is none of the step's."""
        allowed = {pair for pair in pairs if self._may_run(*pair)}
        if len(allowed) == len(pairs):
            return pairs
        placed = {worker for _, worker in allowed}
        if "workers" not in line.fields and allowed:  # It takes both the skill and the machine.
            placed = {worker for _, worker in pairs}
        for machine, worker in (pair for pair in pairs if pair[1] not in placed):
            self._findings.ask(
                "skill",
                line.fields.get("workers") or line,
                f"{line.place}: {quoted(worker)} is given work on {quoted(machine)}, but is not "
                "among those who can run it.",
                "they do it all the same",
            )
        return {pair: pairs[pair] for pair in pairs if pair in allowed or pair[1] not in placed}

    def _may_run(self, machine: str, worker: str | None) -> bool:
        return worker is None or worker in (self.of_machine(machine) or [worker])

    def _working(self, people: list[str]) -> list[str]:
        return [name for name in people if self._roster.hours(name) != OFF]
