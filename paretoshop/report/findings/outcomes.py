"""How each job fares, against its due date and against an earlier plan."""

from datetime import datetime
from fractions import Fraction

import numpy as np

from jssp_instances.model.constraints import elapsed_scale
from jssp_instances.model.due_dates import are_never_due
from jssp_instances.model.replanning import Replanning
from jssp_instances.model.shop import counts_elapsed
from jssp_instances.times.calendar import Calendar
from jssp_instances.times.calendar_table import date_of, seconds_of
from jssp_instances.times.numbers import plain
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.time_wording import gap_text

NO_DUE_DATE = "no due date"


def outcomes(timeline: DatedTimeline) -> list[str]:
    """Call each job "late", "on time" or "no due date"."""
    words = []
    for lateness, is_never_due in zip(
        timeline.lateness.tolist(), are_never_due(timeline.shop), strict=True
    ):
        if is_never_due:
            words.append(NO_DUE_DATE)
        else:
            words.append("late" if lateness > 0 else "on time")
    return words


def lateness_values(timeline: DatedTimeline) -> list[int | float]:
    """Return each job's lateness as the objectives count it, and negative if it is early."""
    shop = timeline.shop
    if not (shop.calendar and counts_elapsed(shop)):
        return timeline.numbers(timeline.lateness)
    scale = elapsed_scale(shop.calendar)
    seconds = np.minimum(timeline.moments.completions - timeline.moments.dues, 0).tolist()
    return [
        plain((late * timeline.resolution or Fraction(early, shop.calendar.unit_seconds)) / scale)
        for late, early in zip(timeline.tardiness.tolist(), seconds, strict=True)
    ]


def calendar_delays(timeline: DatedTimeline) -> list[str]:
    """In a dated shop, say how long after its due date each late job is complete."""
    dues, completions = map(
        timeline.moments.values, (timeline.moments.dues, timeline.moments.completions)
    )
    rows = zip(timeline.lateness.tolist(), dues, completions, strict=True)
    return [
        gap_text(due, end, timeline.shop) if lateness > 0 else "" for lateness, due, end in rows
    ]


def old_completions(replanning: Replanning, calendar: Calendar) -> list[datetime | None]:
    """Return the date at which the earlier plan had each job complete; None for a new job."""

    def dated(end: Fraction | None, after_hours: datetime | None) -> datetime | None:
        if end is None:
            return None
        return date_of(seconds_of(after_hours or calendar.moment(end, end=True)))

    return list(map(dated, replanning.job_ends, replanning.end_moments))


def calendar_shifts(timeline: DatedTimeline, old_ends: list[datetime | None]) -> list[str]:
    """In a dated shop, say how much later or sooner each job is complete than it was to be."""

    def shift(old: datetime | None, new: datetime) -> str:
        if old is None:
            return "new job"
        if old == new:
            return "none"
        return f"{gap_text(old, new, timeline.shop)} {'later' if new > old else 'sooner'}"

    return list(map(shift, old_ends, timeline.moments.values(timeline.moments.completions)))
