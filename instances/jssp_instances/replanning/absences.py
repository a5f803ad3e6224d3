"""The absences of a replan: the shop's own, those given, and what the plan has been through."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

from jssp_instances.errors import located, shown
from jssp_instances.messages import Option
from jssp_instances.model.resources import Absence
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import time_text
from jssp_instances.replanning.stops import Stop, name_in, span_of
from jssp_instances.replanning.time_conversion import converted_span, converted_time
from jssp_instances.replanning.workers import with_workers

_Spans = list[tuple[Fraction, Fraction]]


def with_absences(old: Shop, new: Shop, absent: Iterable[Stop]) -> Shop:
    """Add absences whose numbers are on the `old` shop's clock."""
    with located(Option("absent")):
        given = list(absent)
        names = [name_in(stop, "worker", (*new.workers, *old.workers)) for stop in given]
        new = with_workers(old, new, names)
        rows = [
            Absence(new.workers.index(name), *span_of(stop, "absence", old, new))
            for name, stop in zip(names, given, strict=True)
        ]
    return _with_rows(new, rows)


def with_past_absences(old: Shop, given: Shop, new: Shop, at: Fraction) -> Shop:
    """Keep the plan's absences until `at`, unless the new shop tells of that time itself.

    `given` is the `new` shop as it was read, which tells nothing of the time before its start.
    """
    opening = min(converted_time(Fraction(0), given.calendar, new.calendar), at)
    stated, rows = _by_worker(new.resources.absences), []
    for worker, begin, end in planned_absences(old, new):
        is_restated = _overlaps(stated[worker], max(begin, opening), min(end, at))
        until = min(end, opening if is_restated else at)
        if not _contains(stated[worker], begin, until):
            rows.append(Absence(worker, begin, until))
    return _with_rows(_warned_of_returns(old, new, at, given.workers), rows)


def planned_absences(old: Shop, new: Shop) -> Iterator[Absence]:
    """Yield the `old` shop's absences, for the workers and on the clock of the `new` one."""
    indices = {name: index for index, name in enumerate(new.workers)}
    for worker, *span in old.resources.absences:
        if (index := indices.get(old.workers[worker])) is not None:
            yield Absence(index, *converted_span(span, old.calendar, new.calendar))


def unplanned_absences(old: Shop, new: Shop) -> list[Absence]:
    """List the absences that the plan does not know of, or not in full."""
    known = _by_worker(planned_absences(old, new))
    return [row for row in new.resources.absences if not _contains(known[row.worker], *row[1:])]


def _warned_of_returns(old: Shop, new: Shop, at: Fraction, staff: Collection[str]) -> Shop:
    """Warn of those of the `staff` whom the plan has away at `at`, but the shop does not."""
    stated = _by_worker(new.resources.absences)
    back = [
        f"worker {shown(new.workers[worker])} away until {time_text(new, end, end=True)}"
        for worker, begin, end in planned_absences(old, new)
        if begin <= at < end
        and new.workers[worker] in staff
        and not _overlaps(stated[worker], begin, end)
    ]
    if not back:
        return new
    more = f" (and {len(back) - 1} more)" if len(back) > 1 else ""
    text = f"The plan has {back[0]}{more}, but the shop does not. If they still are, give --absent."
    return replace(new, warnings=(*new.warnings, text))


def _by_worker(absences: Iterable[Absence]) -> defaultdict[int, _Spans]:
    spans: defaultdict[int, _Spans] = defaultdict(list)
    for worker, begin, end in absences:
        spans[worker].append((begin, end))
    return spans


def _overlaps(spans: _Spans, begin: Fraction, end: Fraction) -> bool:
    return any(max(begin, first) < min(end, last) for first, last in spans)


def _contains(spans: _Spans, begin: Fraction, end: Fraction) -> bool:
    return any(first <= begin and end <= last for first, last in spans)


def _with_rows(shop: Shop, rows: list[Absence]) -> Shop:
    if not (added := tuple(row for row in rows if row.begin < row.end)):
        return shop
    absences = shop.resources.absences + added
    return replace(shop, resources=replace(shop.resources, absences=absences))
