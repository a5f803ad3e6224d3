"""What has happened since the plan was made, besides jobs that have come or gone."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from jssp_instances.model.replanning import Event, EventKind
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.absences import unplanned_absences
from jssp_instances.replanning.progress import Progress
from jssp_instances.replanning.time_conversion import converted_span, due_on


def shop_events(old: Shop, new: Shop) -> Iterator[Event]:
    """Yield the new downtime, absences and due dates, and a change of calendar or overtime."""
    known = {
        (_name(old, machine), *converted_span(span, old.calendar, new.calendar))
        for machine, *span in old.plant.downtime
    }
    for machine, begin, end in new.plant.downtime:
        if (_name(new, machine), begin, end) not in known:
            yield Event("down", _name(new, machine), begin, end)
    for worker, begin, end in unplanned_absences(old, new):
        yield Event("absent", new.workers[worker], begin, end)
    if old.calendar and new.calendar:
        if replace(old.calendar, overtime=()) != replace(new.calendar, overtime=()):
            yield Event("calendar")
        if set(old.overtime) != set(new.overtime):
            yield Event("overtime")
    earlier = {job.name: job for job in old.jobs}
    for job in new.jobs:
        is_known = job.name in earlier and not job.is_due_derived
        if is_known and due_on(earlier[job.name], old.calendar, new.calendar) != job.due:
            yield Event("due", job.name)


def work_events(progress: Progress, now: Fraction) -> list[Event]:
    """List the jobs that are behind or ahead of the plan, and those whose work has changed."""
    events: dict[Event, None] = {}
    for operation, (job, _) in enumerate(progress.keys):
        if kind := _kind(progress, operation, now):
            events[Event(kind, progress.shop.jobs[job].name)] = None
    return list(events)


def _kind(progress: Progress, operation: int, now: Fraction) -> EventKind | None:
    planned = progress.baseline[operation]
    has_begun = operation in progress.begun
    if planned is None:
        return None
    duration = progress.modes(operation).get(planned.machine)
    if planned.has_begun != has_begun:
        return "behind" if planned.has_begun else "ahead"
    if operation in progress.floor.finished:
        return None if planned.has_ended else "ahead"
    if operation in progress.resumed:
        return "behind" if now + progress.work_left(operation) > planned.end else None
    return "work" if duration != planned.duration and not planned.has_ended else None


def _name(shop: Shop, machine: int | None) -> str | None:
    return None if machine is None else shop.machines[machine]
