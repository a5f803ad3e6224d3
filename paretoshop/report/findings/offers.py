"""What each schedule of a promise offers: a date, and the orders that slip for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction

from jssp_instances.model.constraints import elapsed_scale
from jssp_instances.model.shop import Shop, counts_elapsed, promised_job
from jssp_instances.replanning.promises import End, job_ends
from jssp_instances.schedules.schedule import Schedule
from jssp_instances.times.calendar_table import date_of, seconds_of
from jssp_instances.times.numbers import plain

#: A `datetime` in a dated shop, and otherwise a plain number.
When = datetime | int | float


@dataclass(frozen=True)
class Slip:
    """A job that is complete at `completion`, after its `limit`. It is tardier `by` so much."""

    job: str
    by: int | float
    completion: When
    limit: When


@dataclass(frozen=True)
class Offer:
    """When a schedule has the promised job complete, and who slips for it, the furthest first."""

    schedule: Schedule
    date: When
    slips: tuple[Slip, ...]


def offer_of(schedule: Schedule, limits: Mapping[int, End]) -> Offer:
    """Return a schedule's offer, given its shop's `slip_limits`."""
    shop, ends, promised = schedule.shop, job_ends(schedule), promised_job(schedule.shop)
    assert promised is not None
    slips = [
        _slip(shop, job, ends[job], limit)
        for job, limit in limits.items()
        if ends[job].rank() > limit.rank()
    ]
    slips.sort(key=lambda slip: -slip.by)
    return Offer(schedule, _when(shop, ends[promised]), tuple(slips))


def _slip(shop: Shop, job: int, end: End, limit: End) -> Slip:
    completion, latest = _when(shop, end), _when(shop, limit)
    by = max(end.time - limit.time, shop.ticks.tick)
    if counts_elapsed(shop):
        assert shop.calendar and isinstance(completion, datetime) and isinstance(latest, datetime)
        seconds = seconds_of(completion) - seconds_of(latest)
        by = Fraction(seconds, shop.calendar.unit_seconds) / elapsed_scale(shop.calendar)
    return Slip(shop.jobs[job].name, plain(by), completion, latest)


def _when(shop: Shop, end: End) -> When:
    if shop.calendar is None:
        return plain(end.time)
    return date_of(seconds_of(end.moment or shop.calendar.moment(end.time, end=True)))
