"""Collects and checks a shop's workers and tools, for `ShopBuilder`.

They may be named before they are declared, so names are looked up only as the shop is built.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction

from jssp_instances.building.downtime import DowntimeRows, own_week
from jssp_instances.building.machines import checked_rate
from jssp_instances.building.steps import Draft, names_of
from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.limits import MAX_OPERATIONS, MAX_TOOLS, MAX_WORKERS
from jssp_instances.model.jobs import Operation
from jssp_instances.model.names import checked_name, lookalike_notes
from jssp_instances.model.resources import Absence, Pair, Resources, Tool, Worker
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.measures import Measures
from jssp_instances.times.numbers import plain


class ResourcesBuilder:
    """Knows machines by their indices, and workers and tools by their names."""

    def __init__(self, measures: Measures) -> None:
        self._measures = measures
        self._workers: dict[str, Worker] = {}
        self._tools: dict[str, Tool] = {}
        self._indices: dict[str, dict[str, int]] = {"worker": {}, "tool": {}}
        self._skills: dict[int, dict[str, None]] = {}
        self.absences: DowntimeRows[str] = DowntimeRows(measures, "worker")

    def add_worker(self, name: str, hours: str | None, rate: object) -> None:
        """Declare a worker, unless that contradicts an earlier entry."""
        week = None if hours is None else own_week(self._measures, hours)
        worker = Worker(name, week, checked_rate(self._measures, 0 if rate is None else rate))
        known = self._workers.get(name, Worker(name))
        if Worker(name) not in (worker, known) and worker != known:
            raise InputError("it is listed twice, with different settings")
        self._declare("worker", name, MAX_WORKERS)
        self._workers[name] = known if worker == Worker(name) else worker

    def add_tool(self, name: str, count: object) -> None:
        """Declare a tool, unless that contradicts an earlier entry."""
        with located("its count"):
            copies = self._measures.number(count)
        if copies < 1 or copies.denominator != 1:
            raise InputError(f"its count must be a whole number from 1 on, not {plain(copies)}")
        tool = Tool(name, min(int(copies), MAX_OPERATIONS))
        self._declare("tool", name, MAX_TOOLS)
        if self._tools.setdefault(name, tool) != tool:
            raise InputError("it is listed twice, with different counts")

    def add_skills(self, machine: int, workers: object) -> None:
        """Note some workers who can run a machine."""
        if names := worker_names(workers):
            self._skills.setdefault(machine, {}).update(dict.fromkeys(names))

    def build(self, calendar: Calendar | None, machines: Sequence[str]) -> Resources:
        """Return the resources, with absences on the clock of `calendar`."""
        skills = []
        for machine, names in sorted(self._skills.items()):
            with located(f"machine {shown(machines[machine])}"):
                skills.append((machine, self._workers_among(names)))
        with located("downtime"):
            self.check_declared(self.absences.owners())
        absences = (
            Absence(self._index("worker", name), begin, end)
            for name, begin, end in self.absences.on(calendar)
        )
        workers, tools = tuple(self._workers.values()), tuple(self._tools.values())
        return Resources(workers, tuple(skills), tuple(absences), tools)

    def staffed(self, step: Operation, draft: Draft, machines: dict[str, int]) -> Operation:
        """Return an operation with the workers and the tool that its draft names."""
        pairs = [
            Pair(machines[machine], None if name is None else self._index("worker", name), duration)
            for machine, name, duration in draft.pairs
        ]
        staffed = replace(
            step,
            workers=None if draft.workers is None or pairs else self._workers_among(draft.workers),
            attended=draft.attended,
            tool=None if draft.tool is None else self._index("tool", draft.tool),
        )
        return with_pairs(staffed, pairs) if pairs else staffed

    def check_declared(self, workers: Iterable[str]) -> None:
        """Refuse a name that is no worker's."""
        self._workers_among(workers)

    def notes(self) -> list[str]:
        """Point out names that are likely misspelt."""
        return [*lookalike_notes(self._workers, "worker"), *lookalike_notes(self._tools, "tool")]

    def _declare(self, kind: str, name: str, most: int) -> None:
        indices = self._indices[kind]
        if name not in indices and len(indices) == most:
            raise InputError(f"there are more than {most:,} {kind}s, which is the limit")
        indices.setdefault(name, len(indices))

    def _workers_among(self, names: Iterable[str]) -> tuple[int, ...]:
        return tuple(self._index("worker", name) for name in names)

    def _index(self, kind: str, name: str) -> int:
        indices = self._indices[kind]
        if name not in indices:
            like = get_close_matches(name, indices, 1, 0.75)
            hint = f"; did you mean {quoted(like[0])}?" if like else ""
            raise InputError(f"the shop has no {kind} {quoted(name)}{hint}")
        return indices[name]


def worker_names(given: object) -> list[str]:
    """Return one worker's name, or several, as a list without repeats."""
    return list(dict.fromkeys(checked_name(name, "worker") for name in names_of(given, "workers")))


def with_pairs(step: Operation, pairs: Sequence[Pair]) -> Operation:
    """Return an operation that has just these pairs: by machine, and on each the shortest first."""
    by_machine: dict[int, list[Pair]] = {}
    for pair in pairs:
        by_machine.setdefault(pair.machine, []).append(pair)
    groups = [sorted(group, key=_length) for group in by_machine.values()]
    (machine, duration), *others = [(group[0].machine, group[0].duration) for group in groups]
    listed = tuple(pair for group in groups for pair in group)
    return replace(
        step,
        machine=machine,
        duration=duration,
        alternatives=tuple(others),
        workers=None,
        pairs=listed,
    )


def _length(pair: Pair) -> int | Fraction:
    """Whole numbers compare many times faster than fractions."""
    return pair.duration.numerator if pair.duration.denominator == 1 else pair.duration
