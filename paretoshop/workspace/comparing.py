"""Two schedules side by side: their figures, and the orders that end at another time.

They may be of shops with other calendars, so delays are told by dates and not by the shop's clock.
"""

from collections.abc import Callable
from datetime import timedelta
from fractions import Fraction
from typing import Any, NamedTuple

from jssp_instances.model.due_dates import are_never_due
from jssp_instances.model.shop import Shop, has_rates
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.times.calendar_table import date_of
from jssp_instances.times.numbers import plain
from paretoshop.report.time_wording import gap_text, moment_text, span_text, time_text
from paretoshop.report.wording import number_text

MOST_ORDERS = 200
#: These figures fall as soon as an export leaves finished work out.
_OF_ALL_WORK = ("Changeovers", "Cost")

#: In a dated shop, seconds since 1970 or between two dates; otherwise in the shop's unit.
Amount = Fraction | int


class _Outcome(NamedTuple):
    end: Amount
    delay: Amount
    is_late: bool
    weight: Fraction


class _Figure(NamedTuple):
    value: Amount
    text: str


def figures(schedule: Schedule) -> dict[str, str]:
    """Return a schedule's main figures in words, by their labels."""
    found = _figures(schedule, _outcomes(schedule))
    return {label: figure.text for label, figure in found.items()}


def comparison(before: Schedule, after: Schedule) -> dict[str, Any]:
    """Compare two schedules. Orders that became late or on time come first."""
    old, new = _outcomes(before), _outcomes(after)
    old_figures, new_figures = _figures(before, old), _figures(after, new)
    changed = [name for name in new if name not in old or old[name][:3] != new[name][:3]]

    def weight_of_change(name: str) -> tuple[bool, bool, Amount]:
        was, is_now = old.get(name, new[name]), new[name]
        return name in old, was.is_late == is_now.is_late, -_shift(was, is_now)

    changed.sort(key=weight_of_change)
    is_same_work = before.shop.num_operations == after.shop.num_operations
    kinds = [_kind(old.get(name), new[name]) for name in changed]
    return {
        "figures": [
            _figure_row(
                label, old_figures.get(label), figure, label not in _OF_ALL_WORK or is_same_work
            )
            for label, figure in new_figures.items()
        ],
        "orders": [
            {"name": name, "kind": kind} | _order_row(after.shop, old.get(name), new[name])
            for name, kind in zip(changed[:MOST_ORDERS], kinds, strict=False)
        ],
        "counts": {kind: kinds.count(kind) for kind in dict.fromkeys(kinds)},
    }


def _outcomes(schedule: Schedule) -> dict[str, _Outcome]:
    shop, times = schedule.shop, timeline_of(schedule)
    moments, scale = Moments(times), 1 if shop.calendar else times.resolution
    are_late = ((times.lateness > 0) & [not never for never in are_never_due(shop)]).tolist()
    rows = zip(
        shop.jobs, moments.completions.tolist(), moments.dues.tolist(), are_late, strict=True
    )
    return {
        job.name: _Outcome(end * scale, (end - due) * scale if is_late else 0, is_late, job.weight)
        for job, end, due, is_late in rows
    }


def _figures(schedule: Schedule, outcomes: dict[str, _Outcome]) -> dict[str, _Figure]:
    shop, jobs = schedule.shop, outcomes.values()
    late = [job for job in jobs if job.is_late]

    def figure(value: Amount, text: Callable[[Any, Shop], str]) -> _Figure:
        return _Figure(value, text(value, shop))

    found = {
        "Late orders": _Figure(len(late), f"{len(late):,} of {len(jobs):,}"),
        "Total delay": figure(sum(job.delay for job in late), _length_text),
        "Longest delay": figure(max((job.delay for job in late), default=0), _length_text),
    }
    if any(job.weight != 1 for job in jobs):
        weighted = sum(job.weight * job.delay for job in late)
        found["Delay by importance"] = figure(weighted, _length_text)
    found["All done"] = figure(max(job.end for job in jobs), _end_text)
    if shop.plant.changeovers:
        found["Changeovers"] = figure(schedule.exact("total-changeover"), span_text)
    if has_rates(shop):
        cost = schedule.exact("total-cost")
        found["Cost"] = _Figure(cost, number_text(plain(cost)))
    return found


def _figure_row(
    label: str, old: _Figure | None, new: _Figure, is_comparable: bool
) -> dict[str, str]:
    verdict = ""
    if old and old.text != new.text and old.value != new.value and is_comparable:
        verdict = "better" if new.value < old.value else "worse"
    return {
        "label": label,
        "before": old.text if old else "",
        "after": new.text,
        "verdict": verdict,
    }


def _shift(old: _Outcome, new: _Outcome) -> Amount:
    return max(new.end - old.end, old.end - new.end)


def _kind(old: _Outcome | None, new: _Outcome) -> str:
    if old is None:
        return "new"
    if old.is_late != new.is_late:
        return "now late" if new.is_late else "now on time"
    if old.end == new.end:
        return "due at another time"
    return "later" if new.end > old.end else "sooner"


def _order_row(shop: Shop, old: _Outcome | None, new: _Outcome) -> dict[str, Any]:
    shift = ""
    if old and old.end != new.end:
        side = "later" if new.end > old.end else "sooner"
        shift = f"{_length_text(_shift(old, new), shop)} {side}"
    return {
        "before": _end_text(old.end, shop) if old else "",
        "after": _end_text(new.end, shop),
        "shift": shift,
        "outcome": f"{_length_text(new.delay, shop)} late" if new.is_late else "on time",
    }


def _length_text(length: Amount, shop: Shop) -> str:
    if not length:
        return "none"
    if shop.calendar is None:
        return span_text(Fraction(length), shop)
    origin = date_of(0)
    return gap_text(origin, origin + timedelta(seconds=min(round(length), 10**11)), shop)


def _end_text(end: Amount, shop: Shop) -> str:
    if shop.calendar is None:
        return time_text(Fraction(end), shop, end=True)
    return moment_text(date_of(int(end)), shop)
