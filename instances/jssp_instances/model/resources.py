"""A shop's workers and tools, exact and in the user's units.

They are its *resources*: what an operation may need besides a machine.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from jssp_instances.times.numbers import lossless
from jssp_instances.times.shifts import WorkingWeek

#: In an array of workers or tools, an operation that needs none.
NONE = -1


class Worker(NamedTuple):
    """A person, with any hours other than the shop's, and what a unit of their time costs."""

    name: str
    working_hours: WorkingWeek | None = None
    rate: Fraction = Fraction(0)


class Tool(NamedTuple):
    """A kind of tool, and how many of it the shop has."""

    name: str
    copies: int = 1


class Absence(NamedTuple):
    """A worker is away from `begin` up to `end`."""

    worker: int
    begin: Fraction
    end: Fraction


class Pair(NamedTuple):
    """A machine and a worker, or nobody, who can do an operation in some time."""

    machine: int
    worker: int | None
    duration: Fraction


@dataclass(frozen=True)
class Resources:
    """A shop's workers and tools.

    Attributes
    ----------
    workers, tools
        Named tuples, in the input's order.
    skills
        Pairs of a machine's index and those of the workers who can run it. A machine that needs
        nobody has no entry.
    absences
        When workers are away, besides their hours off.
    """

    workers: tuple[Worker, ...] = ()
    skills: tuple[tuple[int, tuple[int, ...]], ...] = ()
    absences: tuple[Absence, ...] = ()
    tools: tuple[Tool, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.workers or self.tools)

    @property
    def weeks(self) -> set[WorkingWeek]:
        """The hours that workers have of their own."""
        return {worker.working_hours for worker in self.workers if worker.working_hours}

    def names(self, workers: Sequence[int]) -> list[str]:
        """Return the names of some workers."""
        return [self.workers[worker].name for worker in workers]


def with_resources(data: dict[str, Any], resources: Resources) -> dict[str, Any]:
    """Add the workers and tools to the keys of a shop's JSON that are about its machines."""
    machines = list(data["machines"])
    for index, workers in resources.skills:
        entry = machines[index] if isinstance(machines[index], dict) else {"name": machines[index]}
        machines[index] = entry | {"workers": resources.names(workers)}
    absences = [
        {"worker": resources.workers[worker].name, "from": lossless(begin), "to": lossless(end)}
        for worker, begin, end in resources.absences
    ]
    listed = {
        "machines": machines,
        "workers": list(map(_worker_to_json, resources.workers)),
        "tools": [{"name": name, "count": copies} for name, copies in resources.tools],
        "downtime": data.get("downtime", []) + absences,
    }
    return data | {key: rows for key, rows in listed.items() if rows}


def _worker_to_json(worker: Worker) -> str | dict[str, Any]:
    name, hours, rate = worker
    own = {"working_hours": hours and str(hours), "rate": lossless(rate)}
    stated = {key: value for key, value in own.items() if value}
    return {"name": name} | stated if stated else name
