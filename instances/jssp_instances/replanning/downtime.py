"""The downtime of a replan: the shop's own, the breakdowns, and what the plan has been through."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction

from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.messages import Option
from jssp_instances.model.machines import Downtime
from jssp_instances.model.names import checked_name
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import time_text
from jssp_instances.replanning.machines import with_machines
from jssp_instances.replanning.time_conversion import When, converted_time, on_clock, read_time

#: A machine's name, and from when to when it does not work.
Breakdown = tuple[str | int, When, When]


def with_breakdowns(old: Shop, new: Shop, breakdowns: Iterable[Breakdown]) -> Shop:
    """Add downtime whose numbers are on the `old` shop's clock."""
    with located(Option("down")):
        given = list(breakdowns)
        names = [_machine(new, breakdown) for breakdown in given]
        new = with_machines(new, names)
        rows = [
            Downtime(new.machines.index(name), *_span(old, new, first, last))
            for name, (_, first, last) in zip(names, given, strict=True)
        ]
    return _with_rows(new, rows)


def with_past_downtime(old: Shop, new: Shop, at: Fraction) -> Shop:
    """Keep the plan's downtime until `at`, unless the new shop tells of that time itself."""
    indices = {name: index for index, name in enumerate(new.machines)}
    stated, known = defaultdict(list), set(new.plant.downtime)
    for row in new.plant.downtime:
        stated[row.machine].append(row)

    def is_free(machine: int | None, begin: Fraction, end: Fraction) -> bool:
        return not any(begin < row.end and row.begin < end for row in stated[machine])

    past, lifted = [], []
    for machine, *span in old.plant.downtime:
        if machine is not None and old.machines[machine] not in indices:
            continue
        index = None if machine is None else indices[old.machines[machine]]
        begin, end = (converted_time(time, old.calendar, new.calendar) for time in span)
        if begin < at and (index, begin, end) not in known and is_free(index, begin, min(end, at)):
            past.append(Downtime(index, begin, min(end, at)))
        if begin <= at < end and is_free(index, begin, end):
            name = "every machine" if index is None else f"machine {shown(new.machines[index])}"
            lifted.append(f"{name} down until {time_text(new, end, end=True)}")
    if lifted:
        more = f" (and {len(lifted) - 1} more)" if len(lifted) > 1 else ""
        warning = (
            f"The plan has {lifted[0]}{more}, but the shop does not. If it still is, give --down."
        )
        new = replace(new, warnings=(*new.warnings, warning))
    return _with_rows(new, past)


def _machine(shop: Shop, breakdown: Breakdown) -> str:
    if not isinstance(breakdown, tuple | list) or len(breakdown) != 3:
        raise InputError(f"{quoted(breakdown)} is not a machine, a start and an end")
    known = (*shop.machines, *shop.idle_machines)
    if (name := checked_name(breakdown[0], "machine")) not in known:
        close = [each for each in known if each.casefold() == name.casefold()]
        close += get_close_matches(name, known, 1)
        hint = f"; did you mean {quoted(close[0])}?" if close else ""
        raise InputError(f"the shop has no machine {quoted(name)}{hint}")
    return name


def _span(old: Shop, new: Shop, first: When, last: When) -> tuple[Fraction, Fraction]:
    given = read_time(old, first), read_time(old, last, end=True)
    begin = on_clock(given[0], old, new)
    end = on_clock(given[1], old, new, end=True)
    dates = [each for each in given if not isinstance(each, Fraction)]
    is_day_before = given[0] == given[1] != read_time(old, last)
    if end < begin or dates != sorted(dates) or is_day_before:
        raise InputError(f"the downtime ends at {shown(last)}, before it starts at {shown(first)}")
    return max(begin, Fraction(0)), end


def _with_rows(shop: Shop, rows: list[Downtime]) -> Shop:
    downtime = (*shop.plant.downtime, *(row for row in rows if row.begin < row.end))
    return replace(shop, plant=replace(shop.plant, downtime=downtime))
