"""The overtime of a replan: the shop's own, that given, and what the plan has been through."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from typing import TypeVar

from jssp_instances.building.downtime import is_partly_closed
from jssp_instances.building.overtime import overtime_span
from jssp_instances.errors import InputError, located, quoted, shown
from jssp_instances.messages import Option
from jssp_instances.model.machines import Downtime
from jssp_instances.model.names import checked_name
from jssp_instances.model.overtime import DatedRow, opening_spans
from jssp_instances.model.resources import Absence
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import date_text
from jssp_instances.replanning.machines import with_machines
from jssp_instances.replanning.stops import Stop, name_in
from jssp_instances.replanning.time_conversion import on_calendar, read_time
from jssp_instances.replanning.workers import with_workers
from jssp_instances.times.calendar import Calendar

#: In place of a name, all machines and workers.
EVERYBODY = "all"

_Stop = TypeVar("_Stop", Downtime, Absence)


def given_overtime(shop: Shop, given: Iterable[Stop]) -> list[DatedRow]:
    """Read overtime that is given beside a shop."""
    with located(Option("overtime")):
        return [row for stop in given for row in _rows(shop, stop)]


def with_overtime(old: Shop, new: Shop, rows: Sequence[DatedRow], at: Fraction) -> Shop:
    """Add some rows, and the overtime of the `old` shop until `at`, which is on its own clock."""
    if old.calendar is None or new.calendar is None:
        return new
    now = old.calendar.moment(at, end=True)
    stated = [*new.overtime, *rows]
    lacking = [row for row in old.overtime if not any(_covers(each, row) for each in stated)]
    past = [row._replace(end=min(row.end, now)) for row in lacking if row.begin < now]
    new = _warned_of_loss(new, [row for row in lacking if row.end > now], rows)
    if not (added := [*past, *rows]):
        return new
    new = with_machines(new, (row.machine for row in added if row.machine))
    new = with_workers(old, new, (row.worker for row in added))
    assert new.calendar
    overtime = tuple(dict.fromkeys([*new.overtime, *added]))
    calendar = replace(new.calendar, overtime=opening_spans(overtime))
    return _with_stops_restated(replace(on_calendar(new, calendar), overtime=overtime), calendar)


def with_stops_dated(old: Shop, new: Shop, down: Iterable[Stop], absent: Iterable[Stop]) -> Shop:
    """Remember the dates of those breakdowns and absences that a later overtime must yield to."""
    rows = []
    for is_machine, stops in ((True, down), (False, absent)):
        for name, first, last in stops:
            begin, end = read_time(old, first), read_time(old, last, end=True)
            if new.calendar and isinstance(begin, datetime) and isinstance(end, datetime):
                owner = checked_name(name, "machine")
                machine, worker = (owner, None) if is_machine else (None, owner)
                if is_partly_closed(new.calendar, (begin, end)):
                    rows.append(DatedRow(machine, worker, begin, end))
    return replace(new, stops_after_hours=(*new.stops_after_hours, *rows)) if rows else new


def _rows(shop: Shop, stop: Stop) -> list[DatedRow]:
    """A name that both a machine and a worker have stands for both."""
    if shop.calendar is None:
        raise InputError("it needs a plan with dates")
    machines = (*shop.machines, *shop.idle_machines)
    known = (*machines, *shop.workers)
    if not isinstance(stop, tuple | list) or len(stop) != 3:
        raise InputError(f"{quoted(stop)} is not a machine or worker, a start and an end")
    span = overtime_span(shop.calendar, *stop[1:])
    if stop[0] is None or (str(stop[0]).lower() == EVERYBODY and stop[0] not in known):
        return [DatedRow(None, None, *span)]
    name = name_in(stop, "machine or worker" if shop.workers else "machine", known)
    rows = [DatedRow(name, None, *span)] if name in machines else []
    return [*rows, DatedRow(None, name, *span)] if name in shop.workers else rows


def _covers(row: DatedRow, other: DatedRow) -> bool:
    is_for_them = row[:2] in ((None, None), other[:2])
    return is_for_them and row.begin <= other.begin and other.end <= row.end


def _warned_of_loss(shop: Shop, lost: list[DatedRow], given: Sequence[DatedRow]) -> Shop:
    """Warn of the plan's overtime that is gone, unless other times were given for it."""
    lost = [
        row
        for row in lost
        if not any(
            row.begin < each.end and each.begin < row.end for each in (*given, *shop.overtime)
        )
    ]
    if not lost:
        return shop
    machine, worker, begin, _ = lost[0]
    whose = f" for {shown(machine or worker)}" if machine or worker else ""
    more = f" (and {len(lost) - 1} more)" if len(lost) > 1 else ""
    warning = (
        f"The plan has overtime{whose} from {date_text(begin)}{more}, but the shop does not. "
        "If it is still worked, give --overtime."
    )
    return replace(shop, warnings=(*shop.warnings, warning))


def _with_stops_restated(shop: Shop, calendar: Calendar) -> Shop:
    """Let downtime and absences also hold in the hours that the shop's clock has gained."""
    downtime, absences = list(shop.plant.downtime), list(shop.resources.absences)
    for machine, worker, *dates in shop.stops_after_hours:
        if not any(begin < dates[1] and dates[0] < end for begin, end in calendar.overtime):
            continue
        begin, end = (max(calendar.time(moment), Fraction(0)) for moment in dates)
        if begin < end and machine in shop.machines:
            downtime = _joined(downtime, Downtime(shop.machines.index(machine), begin, end))
        if begin < end and worker in shop.workers:
            absences = _joined(absences, Absence(shop.workers.index(worker), begin, end))
    plant = replace(shop.plant, downtime=tuple(downtime))
    return replace(shop, plant=plant, resources=replace(shop.resources, absences=tuple(absences)))


def _joined(rows: list[_Stop], whole: _Stop) -> list[_Stop]:
    """Put a row in place of those that are a part of it."""
    parts = {row for row in rows if whole.begin <= row.begin and row.end <= whole.end}
    return [row for row in rows if row[0] != whole[0] or row not in parts] + [whole]
