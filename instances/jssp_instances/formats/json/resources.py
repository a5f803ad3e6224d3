"""The parts of a JSON shop that declare its workers and tools."""

from typing import Any

from jssp_instances.building.builder import ShopBuilder
from jssp_instances.errors import InputError, located
from jssp_instances.formats.json.keys import JsonKeys
from jssp_instances.formats.json.later_keys import is_format_3
from jssp_instances.formats.json.machines import label
from jssp_instances.formats.json.text import expect
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, needs_of


def declared(data: dict[str, Any]) -> set[str]:
    """Tell which of "workers" and "tools" a shop plans with.

    Before format 3 such keys were free for any use, so there it takes a list of names to count.
    """
    if is_format_3(data):
        return {"workers", "tools"}
    return {key for key in ("workers", "tools") if _lists_names(data.get(key))}


def add_resources(builder: ShopBuilder, data: dict[str, Any], keys: JsonKeys) -> None:
    """Declare the workers and the tools, each by its name or object."""
    for key in sorted(declared(data)):
        for index, entry in enumerate(expect(data.get(key) or [], list, f'"{key}"')):
            with located(f"{key}[{index}]"):
                given = entry if isinstance(entry, dict) else {"name": entry}
                if given.get("name") is None:
                    raise InputError('it needs a "name"')
                (_add_worker if key == "workers" else _add_tool)(builder, given, keys)


def warn_of_unneeded(shop: Shop, keys: JsonKeys) -> None:
    """Ask about workers or tools of which no operation needs any."""
    if (needs := needs_of(shop)) and not shop.replanning:  # which may keep them for its past
        if shop.workers and (needs.workers == NONE).all():
            keys.warn("workers", 'changes nothing, as no machine or operation has "workers"')
        if len(needs.copies) and (needs.tools == NONE).all():
            keys.warn("tools", 'changes nothing, as no operation has a "tool"')


def read_modes(given: object) -> list[tuple[Any, Any, Any]]:
    """Read an operation's "modes"."""
    modes = []
    for index, mode in enumerate(expect(given, list, '"modes"')):
        try:
            machine, worker, duration = mode["machine"], mode.get("worker"), mode["duration"]
            is_whole = duration is not None and len(mode) == 2 + ("worker" in mode)
        except (KeyError, TypeError):
            is_whole = False
        if not is_whole:
            raise InputError(
                f'modes[{index}]: it must have "machine", "duration" and any "worker", and no more'
            )
        modes.append((label(machine), None if worker is None else label(worker), duration))
    return modes


def _add_worker(builder: ShopBuilder, given: dict[str, Any], keys: JsonKeys) -> None:
    worker = keys.known(given, "name", "working_hours", "rate", kind="machines")
    hours = worker.get("working_hours")
    builder.add_worker(
        label(worker["name"]),
        working_hours=None if hours is None else expect(hours, str, '"working_hours"'),
        rate=worker.get("rate"),
    )


def _add_tool(builder: ShopBuilder, given: dict[str, Any], keys: JsonKeys) -> None:
    for key in sorted(given.keys() - {"name", "count"}):
        if isinstance(given[key], str):
            keys.pass_over(key, given[key])
        else:
            keys.warn(key, 'was not used: a tool has a "name" and a "count"')
    builder.add_tool(label(given["name"]), 1 if given.get("count") is None else given["count"])


def _lists_names(value: object) -> bool:
    if not (isinstance(value, list) and value):
        return False
    return all(
        isinstance(each.get("name") if isinstance(each, dict) else each, str) for each in value
    )
