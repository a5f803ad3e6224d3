"""The downtime of a replan: the shop's own, the breakdowns, and what the plan has been through."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from jssp_instances.errors import located, shown
from jssp_instances.messages import Option
from jssp_instances.model.machines import Downtime
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import time_text
from jssp_instances.replanning.machines import with_machines
from jssp_instances.replanning.stops import Stop, name_in, span_of
from jssp_instances.replanning.time_conversion import converted_span


def with_breakdowns(old: Shop, new: Shop, breakdowns: Iterable[Stop]) -> Shop:
    """Add downtime whose numbers are on the `old` shop's clock."""
    with located(Option("down")):
        given = list(breakdowns)
        names = [name_in(stop, "machine", (*new.machines, *new.idle_machines)) for stop in given]
        new = with_machines(new, names)
        rows = [
            Downtime(new.machines.index(name), *span_of(stop, "downtime", old, new))
            for name, stop in zip(names, given, strict=True)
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
        begin, end = converted_span(span, old.calendar, new.calendar)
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


def _with_rows(shop: Shop, rows: list[Downtime]) -> Shop:
    downtime = (*shop.plant.downtime, *(row for row in rows if row.begin < row.end))
    return replace(shop, plant=replace(shop.plant, downtime=downtime))
