"""The FJSSP-W layout of Hutter, Steinberger and Hellwig: flexible shops with workers.

The header has the numbers of jobs, machines and workers. A job's line is as in Brandimarte's
layout, but in place of each duration stands a count, and as many pairs of worker and duration.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import dropwhile, islice

from jssp_instances.building.builder import add_drafted_job, check_size
from jssp_instances.building.steps import Draft
from jssp_instances.errors import InputError, located
from jssp_instances.formats.benchmarks import fjs
from jssp_instances.formats.benchmarks.numeric import (
    TextLine,
    check_job_count,
    declared_numbers,
    declared_size,
    lines,
    machine_name,
    whole,
    worker_name,
)
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.limits import MAX_WORKERS
from jssp_instances.model.needs import check_staffed_size
from jssp_instances.model.shop import Shop
from jssp_instances.times.measures import Measures

#: An operation's durations, as written, by machine number and worker number.
_Times = dict[int, dict[int, str]]


def recognises(source: Source) -> bool:
    """Tell whether more rows add up in this layout than in Brandimarte's."""
    body = dropwhile(fjs.is_no_header, islice(lines(source), fjs.PREAMBLE + fjs.SAMPLE))
    header = next(body, None)
    if header is None or len(header.fields) != 3 or not header.fields[2].isdecimal():
        return False
    rows = list(filter(fjs.has_digits, body))
    sound = sum(map(_adds_up, rows))
    is_likely = source.suffix == ".fjs" or 2 * sound > len(rows)
    return is_likely and sound > sum(map(fjs.adds_up, rows))


def parse(source: Source, options: ReadOptions) -> Shop:
    """Read a shop. Machines count from 1 unless a 0 appears, and so do workers."""
    body = dropwhile(fjs.is_no_header, lines(source))
    header = next(body)
    num_machines, num_workers = declared_size(header)[1], _declared_workers(header)
    rows = list(filter(fjs.has_digits, body))
    routes = list(_routes(rows))
    check_job_count(header, rows)
    steps = [times for route in routes for times in route]
    machines = declared_numbers(num_machines, any(0 in times for times in steps))
    workers = declared_numbers(
        num_workers, any(0 in own for times in steps for own in times.values())
    )
    builder = options.builder(source.name)
    for machine in machines:
        builder.add_machine(machine_name(machine, machines))
    for worker in workers:
        builder.add_worker(worker_name(worker, workers))
    # A large file has few distinct names and durations, but a million of each.
    name_of = cache(partial(worker_name, valid=workers))
    duration_of = cache(Measures(None, None, None).duration)
    for job, (row, route) in enumerate(zip(rows, routes, strict=True), 1):
        with located(row.place):
            drafts = [_draft(times, machines, name_of, duration_of) for times in route]
            add_drafted_job(builder, f"J{job}", drafts, {}, ())
    return builder.build()


def _draft(
    times: _Times,
    machines: range,
    name_of: Callable[[int], str],
    duration_of: Callable[[str], Fraction],
) -> Draft:
    shortest: dict[str, Fraction] = {}
    pairs: list[tuple[str, str | None, Fraction]] = []
    for number, by_worker in times.items():
        machine = machine_name(number, machines)
        pairs += [(machine, name_of(who), duration_of(time)) for who, time in by_worker.items()]
        shortest[machine] = min(map(duration_of, set(by_worker.values())))
    return Draft(shortest, pairs=pairs)


def _routes(rows: list[TextLine]) -> Iterator[list[_Times]]:
    num_operations = num_pairs = 0
    for row in rows:
        with located(row.place):
            route = _route(iter(row.fields))
            num_operations += len(route)
            num_pairs += sum(len(own) for times in route for own in times.values())
            check_size(num_operations)
            check_staffed_size(num_pairs)
        yield route


def _route(fields: Iterator[str]) -> list[_Times]:
    count, route = _count(fields, "operations"), list[_Times]()
    while len(route) < count:
        with located(f"operation {len(route) + 1}"):
            route.append(_times(fields))
    if next(fields, None) is not None:
        raise InputError(
            f"the line declares {count} operations, but goes on after them; "
            "each job needs a line of its own"
        )
    return route


def _times(fields: Iterator[str]) -> _Times:
    times: _Times = {}
    for _ in range(_count(fields, "machines")):
        if (machine := _number(_next(fields), "machine number")) in times:
            raise InputError(f"machine {machine} is listed twice")
        own = times[machine] = {}
        for _ in range(_count(fields, "workers")):
            if (worker := _number(_next(fields), "worker number")) in own:
                raise InputError(f"worker {worker} is listed twice for machine {machine}")
            own[worker] = _next(fields)
    return times


def _count(fields: Iterator[str], what: str) -> int:
    if (count := _number(_next(fields), f"number of {what}")) < 1:
        raise InputError(f"it lists no {what}, so nobody can do it")
    return count


def _next(fields: Iterator[str]) -> str:
    if (field := next(fields, None)) is None:
        raise InputError("the line ends before its machines, workers and durations do")
    return field


def _number(field: str, what: str) -> int:
    return fjs.count_in(field) or whole(field, what)


def _declared_workers(header: TextLine) -> int:
    if not 1 <= (count := fjs.count_in(header.fields[2])) <= MAX_WORKERS:
        raise InputError(f"{header.place}: a shop has from 1 to {MAX_WORKERS:,} workers")
    return count


def _adds_up(row: TextLine) -> bool:
    """Tell whether a row's counts fit its length, whatever its numbers and durations."""
    fields, position = row.fields, 1
    try:
        for _ in range(fjs.count_in(fields[0])):
            machines, position = fjs.count_in(fields[position]), position + 1
            for _ in range(machines):
                position += 2 + 2 * fjs.count_in(fields[position + 1])
    except IndexError:
        return False
    return position == len(fields) > 1
