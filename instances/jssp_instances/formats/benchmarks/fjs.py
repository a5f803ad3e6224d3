"""Brandimarte's layout of flexible shops.

The header has the numbers of jobs and machines, and perhaps the mean number of machines for an
operation. A job's line counts its operations. Each of those counts its machines, and then lists
them with their durations.
"""

import re
from collections.abc import Iterator
from itertools import dropwhile, islice

from jssp_instances.building.builder import check_size
from jssp_instances.errors import InputError, located
from jssp_instances.formats.benchmarks.numeric import (
    TextLine,
    check_job_count,
    declared_numbers,
    declared_size,
    lines,
    machine_name,
    whole,
)
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.model.shop import Shop
from jssp_instances.times.numbers import Number, as_written

_HEADER = re.compile(r"\d{1,18},? \d{1,18}(,? \d+([.,]\d*)?)?")
PREAMBLE, SAMPLE = 20, 50

#: An operation's durations by machine number.
_TimeByMachine = dict[int, Number]


def recognises(source: Source) -> bool:
    """Tell whether the counts in most rows add up, and the OR-Library's layout is ruled out.

    The file's suffix does that too. A broken file is claimed, so that its fault is named.
    """
    body = dropwhile(is_no_header, islice(lines(source), PREAMBLE + SAMPLE))
    if (header := next(body, None)) is None:
        return False
    rows = list(filter(has_digits, body))
    sound = list(filter(adds_up, rows))
    has_mean = len(header.fields) == 3
    if source.suffix == ".fjs":
        return has_mean or bool(sound) or not all(_are_pairs(header, row) for row in rows)
    if has_mean:
        is_first = header == next(lines(source))
        return (is_first and bool(sound)) or 2 * len(sound) > len(rows)
    # A small classic shop can add up by chance.
    return 2 * len(sound) >= len(rows) and not all(_are_pairs(header, row) for row in sound)


def parse(source: Source, options: ReadOptions) -> Shop:
    """Read a flexible shop. Machines count from 1, unless a 0 appears."""
    body = dropwhile(is_no_header, lines(source))
    header = next(body)
    _, num_machines = declared_size(header)
    rows = list(filter(has_digits, body))
    routes = list(_routes(rows))
    check_job_count(header, rows)
    valid = declared_numbers(num_machines, any(0 in modes for route in routes for modes in route))
    builder = options.builder(source.name)
    for machine in valid:
        builder.add_machine(machine_name(machine, valid))
    for job, (row, route) in enumerate(zip(rows, routes, strict=True), 1):
        with located(row.place):
            steps = [{machine_name(at, valid): time for at, time in m.items()} for m in route]
            builder.add_job(f"J{job}", steps)
    return builder.build()


def _routes(rows: list[TextLine]) -> Iterator[list[_TimeByMachine]]:
    num_operations = num_modes = 0
    for row in rows:
        with located(row.place):
            route = _route(row.fields)
            num_operations += len(route)
            num_modes += sum(map(len, route))
            check_size(num_operations, num_modes)
        yield route


def _route(fields: list[str]) -> list[_TimeByMachine]:
    count, position = whole(fields[0], "number of operations"), 1
    if count < 1:
        raise InputError("a job needs at least one operation")
    route: list[_TimeByMachine] = []
    while len(route) < count:
        if position == len(fields):
            raise InputError(f"the line ends after {len(route)} of its {count} operations")
        with located(f"operation {len(route) + 1}"):
            route.append(_modes(fields, position))
        position += 1 + 2 * len(route[-1])
    if position < len(fields):
        raise InputError(
            f"the line declares {count} operations, but goes on after them; "
            "each job needs a line of its own"
        )
    return route


def _modes(fields: list[str], position: int) -> _TimeByMachine:
    count = whole(fields[position], "number of machines")
    if count < 1:
        raise InputError("it needs at least one machine")
    pairs = fields[position + 1 : position + 1 + 2 * count]
    if len(pairs) < 2 * count:
        raise InputError(f"the line ends before its {count} pairs of machine and duration do")
    modes: _TimeByMachine = {}
    for field, duration in zip(pairs[::2], pairs[1::2], strict=True):
        if (machine := whole(field, "machine number")) in modes:
            raise InputError(f"machine {machine} is listed twice")
        modes[machine] = as_written(duration)
    return modes


def is_no_header(line: TextLine) -> bool:
    """Tell a line that may come before the header."""
    return len(line.fields) > 3 or not _HEADER.fullmatch(" ".join(line.fields))


def has_digits(line: TextLine) -> bool:
    """Tell a job's row from a remark."""
    return any(char.isdigit() for field in line.fields for char in field)


def adds_up(row: TextLine) -> bool:
    """Tell whether a row's counts fit its length, whatever its machines and durations."""
    position, left = 1, count_in(row.fields[0])
    while left and position < len(row.fields) and (choices := count_in(row.fields[position])):
        position, left = position + 1 + 2 * choices, left - 1
    return left == 0 and position == len(row.fields) > 1


def _are_pairs(header: TextLine, row: TextLine) -> bool:
    """Tell whether a row could be the OR-Library's pairs of machine and duration."""
    num_machines = count_in(header.fields[1])
    return len(row.fields) % 2 == 0 and max(map(count_in, row.fields[::2])) <= num_machines


def count_in(field: str) -> int:
    """Return the count that a field holds, or 0."""
    return int(field) if field.isdecimal() and len(field) < 19 else 0
