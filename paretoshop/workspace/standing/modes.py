"""What adding or removing a machine, a person or a skill does to the operations of a JSON shop."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any

from jssp_instances.errors import InputError
from paretoshop.workspace.standing.tables import Tables, names_in

Data = dict[str, Any]


class ModeChanges:
    """Compares the tables as the files have them with the edited ones."""

    def __init__(self, given: Tables, tables: Tables) -> None:
        self._machines = set(names_in(tables, "machines"))
        self._people = {None, *names_in(tables, "people")}
        lost = (row for key, row in given["skills"].items() if key not in tables["skills"])
        self._lost_skills = {(row["machine"], row["person"]) for row in lost}
        self._new_machines = _added_like(tables, "machines")
        self._new_people = _added_like(tables, "people")

    def applied_to(self, operations: list[Data], labels: Sequence[str] | None) -> list[Data]:
        """Return a job's operations, or raise InputError if one can no longer be done."""
        return list(map(self._operation, operations, labels or map(str, count(1))))

    def _operation(self, data: Data, number: str) -> Data:
        rest = {k: v for k, v in data.items() if k not in ("machine", "machines", "duration")}
        durations = durations_in(data)
        if not (data.get("workers") or "modes" in data):
            kept = {new: time for old, time in durations.items() for new in self._in_place_of(old)}
            kept |= {name: time for name, time in durations.items() if name in kept}
            if not kept:
                raise InputError(f"no other machine can do its step {number}")
            return rest | {"machines": kept}
        # An operation that names its own workers does not go by the machines' skills.
        modes = data.get("modes") or [
            {"machine": machine, "worker": worker, "duration": time}
            for machine, time in durations.items()
            for worker in rest["workers"]
        ]
        left = {
            (machine, worker): mode | {"machine": machine, "worker": worker}
            for mode in modes
            for machine in self._in_place_of(mode["machine"])
            for worker in (mode["worker"], *self._new_people[mode["worker"]])
            if worker in self._people and (machine, worker) not in self._lost_skills
        }
        left |= {key: mode for mode in modes if (key := (mode["machine"], mode["worker"])) in left}
        if not left:
            raise InputError(f"no other machine or person can do its step {number}")
        return rest | {"workers": None, "modes": list(left.values())}

    def _in_place_of(self, machine: str) -> list[str]:
        return [each for each in (machine, *self._new_machines[machine]) if each in self._machines]


def durations_in(operation: Data) -> dict[str, Any]:
    """Return an operation's duration by machine; with any worker, if that makes a difference."""
    if "modes" in operation:
        return {mode["machine"]: mode["duration"] for mode in operation["modes"]}
    return dict(operation.get("machines") or {operation["machine"]: operation["duration"]})


def _added_like(tables: Tables, table: str) -> dict[str, list[str]]:
    """Return who else can do the work of each machine or person."""
    models = {row["name"]: row.get("like") for row in tables[table].values()}
    copies: dict[str, list[str]] = defaultdict(list)
    for name, like in models.items():
        seen = {name}
        while like and like not in seen:  # it may be like one that was added too
            copies[like].append(name)
            seen.add(like)
            like = models.get(like)
    return copies
