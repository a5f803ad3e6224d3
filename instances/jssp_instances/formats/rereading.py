"""Reads the shop as it is now, with the plan's reading, standing tables and calendar."""

import os
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from jssp_instances.errors import InputError
from jssp_instances.formats.reading import examine
from jssp_instances.formats.tables.reader import ShopAsRead
from jssp_instances.model.shop import Shop
from jssp_instances.times.calendar import unit_seconds, usual_week_of

#: One file or folder, or several.
Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


def read_like(planned: Shop, source: Files, **settings: Any) -> Shop:
    """Read a file for a replan. `settings` are keywords of `read`, which overrule the plan's."""
    return examine_like(planned, source, **settings).shop


def examine_like(planned: Shop, source: Files, **settings: Any) -> ShopAsRead:
    """Read a file as `read_like` does, and tell what became of each column of its tables.

    Bare numbers are in the plan's unit, even beside a heading such as "Setup (min)". But if they
    match the plan better in the heading's unit, the shop keeps that, and the replan refuses it.
    """
    calendar, settings = planned.calendar, settings | {"earlier": planned.reading}
    defaults: dict[str, Any] = {"start": None, "working_hours": None, "unit": None}
    if calendar:
        hours = str(usual_week_of(calendar))
        defaults |= {"start": calendar.start, "working_hours": hours, "lateness": planned.lateness}
    found = examine(source, defaults=defaults | {"unit": planned.unit}, **settings)
    if planned.unit is None or settings.get("unit"):
        return found
    with suppress(InputError):
        own = examine(source, defaults=defaults, **settings)
        is_other = own.shop.unit not in (None, found.shop.unit)
        if is_other and _matches(own.shop, planned) > _matches(found.shop, planned):
            return own
    return found


def _matches(shop: Shop, planned: Shop) -> int:
    return len(_times(shop) & _times(planned))


def _times(shop: Shop) -> set[tuple[str, str, Fraction]]:
    """Return each job's due date and durations, in seconds."""
    seconds = shop.calendar.unit_seconds if shop.calendar else unit_seconds(str(shop.unit), None)
    dues = {(job.name, "", job.due * seconds) for job in shop.jobs}
    return dues | {
        (job.name, shop.machines[step.machine], step.duration * seconds)
        for job in shop.jobs
        for step in job.operations
    }
