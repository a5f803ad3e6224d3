"""What the benchmark layouts share: lines of numbers, and machines known by number."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from jssp_instances.building.builder import check_size
from jssp_instances.errors import InputError, located, quoted
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.limits import MAX_MACHINES, MAX_MODES, MAX_OPERATIONS
from jssp_instances.model.shop import Shop
from jssp_instances.times.numbers import Number, as_written

_NUMERIC = re.compile(r"[-+]?\.?\d[-+.\deE]*")
_COMMENT = re.compile(r"#|//|%")
_SEPARATORS = str.maketrans(';"', "  ")
_MAX_FIELDS = MAX_OPERATIONS + 2 * MAX_MODES + 2


class TextLine(NamedTuple):
    """The fields of a line that has any."""

    number: int
    fields: list[str]

    @property
    def place(self) -> str:
        return f"line {self.number}"

    @property
    def is_numeric(self) -> bool:
        return all(map(_NUMERIC.fullmatch, self.fields))


class Route(NamedTuple):
    """A job as a file gives it: machines and durations, with the lines they stand on."""

    machines: TextLine
    durations: TextLine


def lines(source: Source) -> Iterator[TextLine]:
    """Yield the lines, without comments and blanks."""
    for number, text in enumerate(source.lines, 1):
        content = _COMMENT.split(text, maxsplit=1)[0].translate(_SEPARATORS).strip()
        # Commas separate numbers, unless blanks do: "0 1,5" must not become three of them.
        if not re.search(r"[^,\s]\s+[^,\s]", content):
            content = content.replace(",", " ")
        if fields := content.strip(",").split(maxsplit=_MAX_FIELDS):
            yield TextLine(number, fields)


def comments(source: Source, after: int, before: int) -> Iterator[str]:
    """Yield the comments that have a line to themselves, between two lines' numbers."""
    for text in source.lines[after : before - 1]:
        if _COMMENT.match(text.lstrip()):
            yield text.strip("#/%-=* \t")


def whole(field: str, what: str) -> int:
    """Return a field that counts or numbers something."""
    if not re.fullmatch(r"-?\d{1,18}(\.0*)?", field):
        raise InputError(f"{quoted(field)} is not a {what}")
    return int(field.partition(".")[0])


def declared_size(header: TextLine) -> tuple[int, int]:
    """Return the numbers of jobs and machines that the header declares."""
    with located(header.place):
        num_jobs = whole(header.fields[0], "number of jobs")
        num_machines = whole(header.fields[1], "number of machines")
        if min(num_jobs, num_machines) < 1:
            raise InputError("a shop needs at least one job and one machine")
        check_size(num_jobs)
        if num_machines > MAX_MACHINES:
            raise InputError(
                f"{num_machines:,} machines are declared; the limit is {MAX_MACHINES:,}"
            )
    return num_jobs, num_machines


def check_job_count(header: TextLine, rows: list[TextLine]) -> None:
    """Refuse a file that has not one row for each job."""
    if len(rows) != (num_jobs := declared_size(header)[0]):
        cause = f"the header declares {num_jobs} jobs but {len(rows)} job rows follow"
        if any(len(row.fields) in (2, 3) for row in rows[num_jobs:-1]):  # another header
            cause += "; if the file holds several shops, give one shop a file"
        raise InputError(f"{header.place}: {cause}")


def declared_numbers(count: int, has_zero: bool) -> range:
    """Return the numbers of so many machines or workers. They count from 1, unless a 0 appears."""
    return range(count) if has_zero else range(1, count + 1)


def machine_name(number: int, valid: range) -> str:
    """Return the name of a machine that the header declares."""
    _check_declared("machine", number, valid)
    return f"M{number}"


def worker_name(number: int, valid: range) -> str:
    """Return the name of a worker that the header declares."""
    _check_declared("worker", number, valid)
    return f"W{number}"


def _check_declared(kind: str, number: int, valid: range) -> None:
    if number not in valid:
        raise InputError(
            f"{kind} {number} is outside the {len(valid)} {kind}s that the header declares "
            f"({valid[0]} to {valid[-1]})"
        )


def build(name: str, routes: list[Route], num_machines: int, options: ReadOptions) -> Shop:
    """Make the shop. Machines count from 1 if no 0 appears and the largest equals their count."""
    machines = []
    for route in routes:
        with located(route.machines.place):
            machines.append([whole(field, "machine number") for field in route.machines.fields])
    used = {machine for row in machines for machine in row}
    lowest = 1 if 0 not in used and num_machines in used else 0
    valid = range(lowest, lowest + num_machines)

    builder = options.builder(name)
    for machine in valid:
        builder.add_machine(machine_name(machine, valid))
    for job, (route, row) in enumerate(zip(routes, machines, strict=True), 1):
        with located(route.machines.place):
            names = [machine_name(machine, valid) for machine in row]
        with located(route.durations.place):
            durations: list[Number] = [as_written(field) for field in route.durations.fields]
            builder.add_job(f"J{job}", zip(names, durations, strict=True))
    return builder.build()
