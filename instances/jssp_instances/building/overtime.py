"""Reads rows of overtime, and points out those that can change nothing."""

from dataclasses import replace
from datetime import date

import numpy as np

from jssp_instances.building.downtime import is_too_far, span_between
from jssp_instances.errors import InputError, shown
from jssp_instances.limits import MAX_YEARS
from jssp_instances.model.overtime import DatedRow, Span
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, constraints_of, modes_of
from jssp_instances.model.wording import date_text
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.dates import parse_time

#: So many rows are looked at for `idle_overtime`.
_MOST_JUDGED = 200


def overtime_span(calendar: Calendar, begin: object, end: object) -> Span:
    """Read when some overtime begins and ends."""
    first, last = parse_time(begin), parse_time(end)
    if not (isinstance(first, date) and isinstance(last, date)):
        raise InputError('it needs a start and an end that are dates, like "2027-03-06 08:00"')
    if is_too_far(calendar, last):
        raise InputError(f"it ends more than {MAX_YEARS} years after the start")
    first, last = span_between(first, last, "overtime")
    return min(max(first, calendar.start), last), last


def with_idle_overtime_noted(shop: Shop, rows: tuple[DatedRow, ...]) -> Shop:
    """Warn if no work can be done in one of some rows of a shop's overtime."""
    calendar = shop.calendar
    coming = [row for row in rows if calendar and row.end > max(calendar.start, row.begin)]
    idle = [row for row in coming[:_MOST_JUDGED] if not _allows_work(shop, row)]
    if not idle:
        return shop
    machine, worker, begin, _ = idle[0]
    whose = f" of {shown(machine or worker)}" if machine or worker else ""
    more = f" The same holds for {len(idle) - 1} more." if len(idle) > 1 else ""
    needs = "a machine and a worker who can run it" if shop.workers else "a machine with work"
    warning = (
        f"No work can be done in the overtime{whose} from {date_text(begin)}. That takes {needs} "
        f"at that time, and downtime and holidays win over overtime.{more}"
    )
    return replace(shop, warnings=(*shop.warnings, warning))


def _allows_work(shop: Shop, row: DatedRow) -> bool:
    real, calendar, modes = constraints_of(shop), shop.calendar, modes_of(shop)
    assert real and calendar
    clocks, is_own = real.clock_of[modes.machine], np.ones(len(modes.machine), np.bool_)
    if row.machine is not None:
        is_own = modes.machine == shop.machines.index(row.machine)
    if needs := real.needs:
        runs_alone = (needs.attended < modes.duration) | (needs.workers == NONE)
        if row.worker is not None:
            is_own, runs_alone = needs.workers == shop.workers.index(row.worker), runs_alone & False
        clocks = np.where(runs_alone, clocks, real.mode_clocks)
    span = np.array([calendar.time(moment) // shop.ticks.tick for moment in (row.begin, row.end)])
    return any(np.ptp(real.clocks[clock].working_time(span)) for clock in np.unique(clocks[is_own]))
