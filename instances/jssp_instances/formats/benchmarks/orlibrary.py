"""The OR-Library layout: "jobs machines", then a line of machine and duration pairs per job."""

import re
from collections.abc import Iterator
from itertools import dropwhile, islice

from jssp_instances.building.builder import check_size
from jssp_instances.errors import InputError, located
from jssp_instances.formats.benchmarks.numeric import (
    Route,
    TextLine,
    build,
    check_job_count,
    declared_size,
    lines,
)
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.model.shop import Shop

_PREAMBLE = 100
_BLANK_CELLS = re.compile(r"[,;]|^\t|\t\t|\t$")


def recognises(source: Source) -> bool:
    """Tell whether the first line of numbers has two of them, and is not the row of a table."""
    opening = enumerate(islice(lines(source), _PREAMBLE))
    above, header = next(((at, line) for at, line in opening if line.is_numeric), (0, None))
    if header is None or len(header.fields) != 2:
        return False
    rows = [line for _, line in islice(opening, 2)]
    if rows and not any(row.fields[0].isdecimal() for row in rows):
        return False
    return not (above and _BLANK_CELLS.search(source.lines[header.number - 1]))


def parse(source: Source, options: ReadOptions) -> Shop:
    """Read the shop. Free text may stand above the header, as in the OR-Library's own file."""
    body = dropwhile(lambda line: not line.is_numeric, lines(source))
    header = next(body)
    _, num_machines = declared_size(header)
    rows = list(_job_rows(body))
    check_job_count(header, rows)
    return build(source.name, [_route(row) for row in rows], num_machines, options)


def _job_rows(body: Iterator[TextLine]) -> Iterator[TextLine]:
    num_operations = 0
    for line in body:
        if not any(char.isdigit() for field in line.fields for char in field):
            continue  # A rule of plus signs, or a closing word.
        while line.fields[-2:] == ["-1", "-1"]:
            del line.fields[-2:]
        if line.fields:
            num_operations += len(line.fields) // 2
            with located(line.place):
                check_size(num_operations)
            yield line


def _route(row: TextLine) -> Route:
    if len(row.fields) % 2:
        raise InputError(
            f"{row.place}: an odd number of fields ({len(row.fields)}); "
            "pairs of machine and duration are expected"
        )
    return Route(TextLine(row.number, row.fields[::2]), TextLine(row.number, row.fields[1::2]))
