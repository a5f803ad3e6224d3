"""The parts of a JSON shop that are about its machines: their settings and their hours."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import InputError, located, quoted
from jssp_instances.formats.json.keys import JsonKeys
from jssp_instances.formats.json.text import expect
from jssp_instances.times.dates import parse_time

_FOR_A_WORKER = ("operator", "person", "employee", "staff", "setter", "who")


def add_machine(builder: ShopBuilder, machine: object, keys: JsonKeys, has_workers: bool) -> None:
    """Declare a machine by its name or object, in a shop that `has_workers` or not."""
    if not isinstance(machine, dict):
        builder.add_machine(label(machine))
        return
    known = ["name", "working_hours", "family", "unlimited", "rate"]
    machine = keys.known(machine, *known, *(["workers"] if has_workers else []), kind="machines")
    hours = machine.get("working_hours")
    unlimited = machine.get("unlimited")
    builder.add_machine(
        label(machine.get("name")),
        working_hours=None if hours is None else expect(hours, str, '"working_hours"'),
        family=_optional(machine, "family"),
        unlimited=False if unlimited is None else unlimited,
        rate=machine.get("rate"),
        workers=labels(machine.get("workers")),
    )


def add_rules(
    builder: ShopBuilder,
    data: dict[str, Any],
    date_order: str | None,
    keys: JsonKeys,
    has_workers: bool,
) -> None:
    """Add the changeovers and the downtime."""
    for place, row in _rows(data, "changeovers"):
        with located(place):
            _pass_over(row, keys, "machine", "from", "to", "time")
            source = _optional(row, "from")
            machine = _optional(row, "machine")
            target, time = _optional(row, "to"), row.get("time")
            builder.add_changeover(target, time, from_family=source, machine=machine)
    for place, row in _rows(data, "downtime"):
        with located(place):
            _pass_over(row, keys, "machine", "from", "to", *(["worker"] if has_workers else []))
            begin, end = (parse_time(row.get(key), date_order) for key in ("from", "to"))
            worker = _worker(row) if has_workers else None
            builder.add_downtime(begin, end, machine=_optional(row, "machine"), worker=worker)


def add_overtime(
    builder: ShopBuilder, data: dict[str, Any], date_order: str | None, keys: JsonKeys
) -> None:
    """Add the overtime."""
    for place, row in _rows(data, "overtime"):
        with located(place):
            _pass_over(row, keys, "machine", "worker", "from", "to")
            span: list[Any] = [parse_time(row.get(key), date_order) for key in ("from", "to")]
            builder.add_overtime(*span, machine=_optional(row, "machine"), worker=_worker(row))


def label(value: object) -> str | int:
    """Return a value that can be a name."""
    if not isinstance(value, str | int):
        raise InputError(f"{quoted(value)} is not a name")
    return value


def labels(value: object) -> list[str | int]:
    """Return the names in a list, or one that stands alone."""
    if value is None:
        return []
    return list(map(label, value if isinstance(value, list) else [value]))


def _worker(row: dict[str, Any]) -> Any:
    """Return whom a row is for. Under another key that would be nobody, and so everybody."""
    others = [key for key in row if key.lower() in _FOR_A_WORKER]
    if others and row.get("worker") is None and row.get("machine") is None:
        raise InputError(f'the key {quoted(others[0])} is unknown; did you mean "worker"?')
    return _optional(row, "worker")


def _rows(data: dict[str, Any], key: str) -> Iterator[tuple[str, Any]]:
    for index, row in enumerate(expect(data.get(key) or [], list, f'"{key}"')):
        yield f"{key}[{index}]", expect(row, dict, f"{key}[{index}]")


def _pass_over(row: dict[str, Any], keys: JsonKeys, *known: str) -> None:
    """Note a rule's unknown keys. A misspelt one would make the rule apply more widely."""
    for key in sorted(row.keys() - known):
        meant = [name for name in known if name in key.lower() and name not in row]
        meant += get_close_matches(key.lower(), [name for name in known if name not in row])
        if meant:
            raise InputError(f'the key {quoted(key)} is unknown; did you mean "{meant[0]}"?')
        keys.pass_over(key, row[key])


def _optional(row: dict[str, Any], key: str) -> Any:
    return None if row.get(key) is None else label(row[key])
