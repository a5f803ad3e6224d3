"""JSON: paretoshop's own shops, alone or inside a result, and job-shop-lib's instances."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import Any

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.building.steps import AnyStep, Step
from jssp_instances.errors import InputError, located, quoted
from jssp_instances.formats.json import job_shop_lib
from jssp_instances.formats.json.keys import JsonKeys
from jssp_instances.formats.json.later_keys import as_before_pins, is_format_3, later_keys
from jssp_instances.formats.json.machines import add_machine, add_overtime, add_rules, label, labels
from jssp_instances.formats.json.remarks import with_remarks
from jssp_instances.formats.json.resources import (
    add_resources,
    declared,
    read_modes,
    warn_of_unneeded,
)
from jssp_instances.formats.json.text import expect, load_json
from jssp_instances.formats.options import ReadOptions
from jssp_instances.formats.source import Source
from jssp_instances.formats.tables.cells.loading import record_sheets
from jssp_instances.formats.tables.guessing.vocabulary import roles_of
from jssp_instances.formats.tables.reader import read_tables
from jssp_instances.model.reading import warning_of
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.stated_progress import without_statements
from jssp_instances.replanning.stored import with_saved_replanning
from jssp_instances.times.dates import parse_time

_PARTS = ("format", "name", "machines", "jobs", "changeovers", "downtime", "replanning")
_SETTINGS = ("start", "unit", "working_hours")
_STARTS = ("earliest_start", "fixed_start")
_DETAILS = ("family", "wait", "after", *_STARTS, "workers", "modes", "attended", "tool")
#: The keys of an operation that count only in a shop with workers, or with tools.
_OF_RESOURCES = {"workers": "workers", "modes": "workers", "attended": "workers", "tool": "tools"}


def recognises(source: Source) -> bool:
    """Tell whether the text opens an object or a list, even behind a comment that JSON forbids."""
    opening = r'\s*+((//|```).*+\s*+)*+(\{\s*+["}\']|\[\s*+[-\d"\[\]{])'
    return re.match(opening, source.text) is not None


def parse(source: Source, options: ReadOptions) -> Shop:
    """Read a shop, a result's shop, tables as lists of records, or a job-shop-lib instance."""
    loaded = load_json(source.text)
    data = expect({"jobs": loaded} if isinstance(loaded, list) else loaded, dict, "the file")
    if "jobs" not in data and isinstance(data.get("shop"), dict):
        shop = _build({"name": source.name} | data["shop"], options)
        return without_statements(with_remarks(shop, data))
    if _is_flat(data) and (sheets := record_sheets(data)):
        return read_tables(source.name, [[sheet] for sheet in sheets], options).shop
    if "duration_matrix" in data:
        data = job_shop_lib.as_shop_data(data)
    return _build({"name": source.name} | data, options)


def _is_flat(data: dict[str, Any]) -> bool:
    """Tell tables, saved as lists of records, from a shop whose jobs hold their operations."""
    jobs = data.get("jobs")
    first = jobs[0] if isinstance(jobs, list) and jobs else {}
    is_nested = not isinstance(first, dict) or any(
        isinstance(v, list | dict) for v in first.values()
    )
    return "format" not in data and not is_nested and "operations" not in first


def shop_from_dict(data: Mapping[str, Any]) -> Shop:
    """Make a shop from data in paretoshop's JSON format.

    Parameters
    ----------
    data
        What `Shop.to_dict` returns, or any shop as docs/input.md#json describes it.

    Returns
    -------
    Shop
        The shop that is described.

    Raises
    ------
    InputError
        If the data is no shop. The message has the place and the cause.
    """
    return _build(expect(data, dict, "the shop"), ReadOptions())


def _build(data: dict[str, Any], options: ReadOptions) -> Shop:
    if data.get("format", 1) not in (1, 2, 3, "1", "2", "3"):
        raise InputError(f"format {quoted(data['format'])} is unknown; this release reads 1 to 3")
    if "jobs" not in data:
        raise InputError('this JSON is not a shop: it has neither "jobs" nor "duration_matrix"')
    later = later_keys(data)
    saved: dict[str, Any] = {
        key: expect(data[key], str, key)
        for key in (*_SETTINGS, *(later & {"lateness"}))
        if data.get(key) is not None and getattr(options, key) is None
    }
    options = replace(options, **saved).completed()
    builder = options.builder(str(data.get("name") or "shop"))
    keys = JsonKeys(options)
    resources = declared(data)
    for key in sorted(data.keys() - {*_PARTS, *_SETTINGS, *resources, *later}):
        keys.pass_over(key, data[key])
    add_resources(builder, data, keys)
    details = [key for key in _DETAILS if _OF_RESOURCES.get(key) in (None, *resources)]
    machines = expect(data.get("machines", []), list, '"machines"')
    for index, machine in enumerate(machines):
        with located(f"machines[{index}]"):
            add_machine(builder, machine, keys, "workers" in resources)
    for index, job in enumerate(expect(data["jobs"], list, "jobs")):
        with located(f"jobs[{index}]"):
            job = _of_pairs(job, machines) if isinstance(job, list) else expect(job, dict, "a job")
            job = job if is_format_3(data) else as_before_pins(job, keys)
            _add_job(builder, job, f"J{index + 1}", details, options.date_order, keys)
    add_rules(builder, data, options.date_order, keys, "workers" in resources)
    if "overtime" in later:
        add_overtime(builder, data, options.date_order, keys)
    shop = _with_due_moments(builder.build(), data["jobs"])
    if 0 < len(machines) < shop.num_machines:
        raise InputError(f'{_first_use(shop, shop.num_machines - 1)} is not among "machines"')
    shop = with_saved_replanning(shop, data.get("replanning"))
    warn_of_unneeded(shop, keys)
    questions = keys.questions()
    warnings, notes = (*shop.warnings, *map(warning_of, questions)), (*keys.notes(), *shop.notes)
    return replace(shop, notes=notes, warnings=warnings, questions=questions)


def _with_due_moments(shop: Shop, given: list[Any]) -> Shop:
    jobs = list(shop.jobs)
    for index, job in enumerate(given):
        if isinstance(job, dict) and job.get("due_moment") is not None:
            with located(f'jobs[{index}]: "due_moment"'):
                moment = parse_time(job["due_moment"])
                if not isinstance(moment, datetime) or jobs[index].is_due_derived:
                    raise InputError('it must be a date with a time, and stand beside "due"')
            jobs[index] = replace(jobs[index], due_moment=moment.replace(tzinfo=None))
    return replace(shop, jobs=tuple(jobs)) if any(job.due_moment for job in jobs) else shop


def _of_pairs(route: list[Any], machines: list[Any]) -> dict[str, Any]:
    """Read a job that is only a list of operations. Machine 3 is M3, as in the benchmarks."""

    def named(pair: Any) -> Any:
        if not (isinstance(pair, list) and pair and type(pair[0]) is int) or pair[0] in machines:
            return pair
        return [machines[pair[0]] if 0 <= pair[0] < len(machines) else f"M{pair[0]}", *pair[1:]]

    return {"operations": list(map(named, route))}


def _add_job(
    builder: ShopBuilder,
    given: dict[str, Any],
    name: str,
    details: list[str],
    date_order: str | None,
    keys: JsonKeys,
) -> None:
    known = "name", "operations", "release", "due", "due_moment", "weight", "finish_by"
    job = keys.known(given, *known)
    operations = expect(job.get("operations"), list, '"operations"')
    route: list[AnyStep] = []
    for operation in operations:
        with located(f"operation {len(route) + 1}"):
            if isinstance(operation, dict):
                operation = keys.known(operation, "machine", "machines", "duration", *details)
            route.append(_detailed(operation, date_order))
    _check_numbering(operations, keys)
    dated = [key for key in ("release", "due", "finish_by") if job.get(key) is not None]
    times = {key: parse_time(job[key], date_order) for key in dated}
    weight = 1 if job.get("weight") is None else job["weight"]
    builder.add_job(label(job.get("name", name)), route, weight=weight, **times)


def _check_numbering(operations: list[Any], keys: JsonKeys) -> None:
    first = operations[0] if operations and isinstance(operations[0], dict) else {}
    for key in (key for key in first if "step" in roles_of("work").fits(key[:200])):
        numbers = [o[key] for o in operations if isinstance(o, dict) and type(o.get(key)) is int]
        if numbers != sorted({*numbers}):
            keys.warn(key, "was not used: operations run in the order in which they are listed")


def _detailed(operation: object, date_order: str | None) -> AnyStep:
    """Read an operation, with whatever it has besides machines and durations."""
    if not isinstance(operation, dict) or operation.keys().isdisjoint(_DETAILS):
        return _step(operation, date_order)
    given = {key: operation[key] for key in _DETAILS if operation.get(key) is not None}
    readers: dict[str, Callable[[Any], Any]] = {
        "family": label,
        "tool": label,
        "after": labels,
        "workers": labels,
        "modes": read_modes,
    } | dict.fromkeys(_STARTS, partial(parse_time, order=date_order))
    details = {
        key: readers[key](value) if key in readers else value for key, value in given.items()
    }
    if "modes" in details:
        machines = operation.get("machines", operation.get("machine"))
        return Step(machines, operation.get("duration"), **details)
    step: Any = _step(operation, date_order)
    return Step(*((step, None) if isinstance(step, dict) else step), **details)


def _step(operation: object, date_order: str | None) -> AnyStep:
    """Read an object or a pair, with one machine, a list of them, or each one's duration."""
    if isinstance(operation, dict):
        machines = operation.get("machines")
        duration = operation.get("duration")
        if machines is not None and operation.get("machine") is not None:
            raise InputError('give either "machine" or "machines"')
        if isinstance(machines, dict):
            if duration is not None:
                raise InputError('"machines" has the durations, so leave "duration" out')
            return {name: _duration(name, time, date_order) for name, time in machines.items()}
        operation = [operation.get("machine") if machines is None else machines, duration]
    if not isinstance(operation, list) or len(operation) != 2 or None in operation:
        raise InputError("it needs a machine and a duration")
    names = operation[0] if isinstance(operation[0], list) else operation[:1]
    return list(map(label, names)), _duration(str(operation[0]), operation[1], date_order)


def _duration(machine: str, value: object, date_order: str | None) -> Any:
    if value is None:
        raise InputError(f"the machine {quoted(machine)} has no duration")
    return parse_time(value, date_order)


def _first_use(shop: Shop, machine: int) -> str:
    uses = (
        f"jobs[{index}]: operation {step}: "
        for index, job in enumerate(shop.jobs)
        for step, operation in enumerate(job.operations, 1)
        if machine in dict(operation.modes)
    )
    return f"{next(uses, '')}the machine {quoted(shop.machines[machine])}"
