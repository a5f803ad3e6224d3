"""A shop's overtime: where it lies on the chart's axis, and how it is told."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jssp_instances.model.overtime import Span, by_owner
from jssp_instances.model.shop import Shop, constraints_of
from jssp_instances.times.clocks import Clock, merged, without
from paretoshop.report.time_wording import stretches_text
from paretoshop.report.wording import MOST_NAMED, some_of
from paretoshop.report.work_lists import Stop


class OvertimeRows(NamedTuple):
    """When each machine and each worker works overtime, and when any machine does."""

    machines: list[list[Stop]]
    workers: list[list[Stop]]
    shop: list[Stop]


def overtime_rows(shop: Shop) -> OvertimeRows | None:
    """Lay the overtime on the shop's clock, less any downtime and absence, which win over it."""
    if not (shop.overtime and (real := constraints_of(shop))):
        return None
    spans = by_owner(shop.overtime, shop.machines, shop.workers)

    def rows(owners: Sequence[Sequence[Span]], clocks: Sequence[int]) -> list[list[Stop]]:
        pairs = zip(owners, clocks, strict=True)
        return [_worked(shop, own, real.clocks[clock]) for own, clock in pairs]

    machines = rows(spans.machines, real.clock_of.tolist())
    workers = rows(spans.workers, real.worker_clocks.tolist())
    return OvertimeRows(machines, workers, sorted({row for own in machines for row in own}))


def overtime_text(shop: Shop) -> str:
    """Say who works overtime, and when. A replan tells only of what is still to come."""
    if shop.calendar is None:
        return ""
    now = shop.calendar.moment(shop.replanning.at if shop.replanning else Fraction(0), end=True)
    owners: dict[Span, list[str]] = defaultdict(list)
    for machine, worker, begin, end in sorted(shop.overtime, key=lambda row: row[2:]):
        if end > now:
            owners[begin, end].append(machine or worker or "the whole shop")
    told = [
        f"{some_of(list(dict.fromkeys(names)))} on {stretches_text([span], shop)}"
        for span, names in owners.items()
    ]
    more = f"; and {len(told) - MOST_NAMED:,} more" if len(told) > MOST_NAMED else ""
    return f"Overtime for {'; for '.join(told[:MOST_NAMED])}{more}." if told else ""


def _worked(shop: Shop, spans: Sequence[Span], clock: Clock) -> list[Stop]:
    assert shop.calendar
    tick, rows = shop.ticks.tick, []
    for span in spans:
        begin, end = (max(int(shop.calendar.time(moment) / tick), 0) for moment in span)
        text = f"Overtime on {stretches_text([span], shop)}"
        parts = without(merged(np.array([[begin, end]])), clock.pauses(end))
        rows += [Stop(first * tick, last * tick, text) for first, last in parts.tolist()]
    return rows
