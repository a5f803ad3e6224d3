"""How messages name a shop's operations and times."""

from bisect import bisect_right
from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction
from itertools import accumulate

from jssp_instances.errors import shown
from jssp_instances.model.jobs import Job, finish_after_hours
from jssp_instances.model.shop import Shop
from jssp_instances.times.numbers import plain


def operation_name(job: Job, position: int) -> str:
    """Return what messages call an operation."""
    return f"job {shown(job.name)} step {shown(job.operations[position].step or position + 1)}"


def listed_operations(shop: Shop, operations: Sequence[int]) -> str:
    """Name the first of some operations, which are numbered job after job, and count the others."""
    first = [0, *accumulate(len(job.operations) for job in shop.jobs)]
    job = bisect_right(first, operations[0]) - 1
    name = operation_name(shop.jobs[job], operations[0] - first[job])
    return f"{name} and {len(operations) - 1:,} more" if len(operations) > 1 else name


def time_text(shop: Shop, time: Fraction, *, end: bool = False) -> str:
    """Return a time for a message: as a date, if the shop has those."""
    if shop.calendar is None:
        return str(plain(time))
    return date_text(shop.calendar.moment(time, end=end))


def finish_text(shop: Shop, job: Job) -> str:
    """Return a job's `finish_by` for a message."""
    moment = finish_after_hours(job, shop.calendar)
    return date_text(moment) if moment else time_text(shop, job.finish_by or Fraction(0), end=True)


def date_text(moment: datetime) -> str:
    """Return a date and time for a message."""
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")
