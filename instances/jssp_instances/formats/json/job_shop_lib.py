"""The instances that job-shop-lib saves as JSON: matrices with one entry per operation."""

from typing import Any

from jssp_instances.building.builder import check_size
from jssp_instances.errors import InputError, located, quoted
from jssp_instances.formats.json.text import expect

_MATRICES = tuple(
    f"{name}_matrix" for name in ("duration", "machines", "deadlines", "release_dates", "due_dates")
)


def as_shop_data(data: dict[str, Any]) -> dict[str, Any]:
    """Return the instance in paretoshop's own JSON format."""
    durations = _matrix(data, "duration_matrix")
    shape = [len(row) for row in durations]
    check_size(sum(shape))
    machines = _matrix(data, "machines_matrix", shape)
    if any(any(d is not None for d in row) for row in _matrix(data, "deadlines_matrix", shape)):
        raise InputError("deadlines_matrix gives hard deadlines, which are not supported")
    releases = _matrix(data, "release_dates_matrix", shape)
    dues = _matrix(data, "due_dates_matrix", shape)
    jobs: list[dict[str, Any]] = []
    used: set[int] = set()
    for job in range(len(shape)):
        with located(f"job {job + 1}"):
            route = list(map(_machine_numbers, machines[job]))
            used.update(*route)
            names = [[f"M{machine}" for machine in choice] for choice in route]
            operations = list(map(list, zip(names, durations[job], strict=True)))
            release = _job_value(releases[job], 0, "release dates", unset=(None, 0))
            due = _job_value(dues[job], -1, "due dates", unset=(None,))
            jobs.append({"operations": operations, "release": release, "due": due})
    others = {key: value for key, value in data.items() if value and key not in _MATRICES}
    return others | {"machines": [f"M{machine}" for machine in sorted(used)], "jobs": jobs}


def _matrix(data: dict[str, Any], key: str, shape: list[int] | None = None) -> list[list[Any]]:
    if shape is not None and not data.get(key):
        return [[None] * length for length in shape]
    rows = [expect(row, list, f"each row of {key}") for row in expect(data[key], list, key)]
    if shape is not None and [len(row) for row in rows] != shape:
        raise InputError(f"{key} and duration_matrix differ in shape")
    return rows


def _machine_numbers(entry: object) -> list[int]:
    numbers: list[Any] = entry if isinstance(entry, list) and entry else [entry]
    if any(type(number) is not int or number < 0 for number in numbers):
        raise InputError(f"{quoted(entry)} in machines_matrix is not a machine number")
    return numbers


def _job_value(row: list[Any], position: int, what: str, unset: tuple[object, ...]) -> Any:
    """Return the entry that speaks for the whole job; the others may only repeat it."""
    if any(entry not in unset and entry != row[position] for entry in row):
        raise InputError(f"{what} of single operations are not supported, only of whole jobs")
    return row[position] if row else None
