"""What a user is told of how a shop was read, and of how its time is counted."""

import logging
from itertools import groupby

from jssp_instances.building.notes import RoutineNote
from jssp_instances.model.due_dates import are_never_due
from jssp_instances.model.shop import Shop, counts_elapsed
from jssp_instances.times.calendar import Calendar
from paretoshop.report.time_wording import time_text
from paretoshop.report.wording import MOST_NAMED, size_facts, some_of


def log_notes(*shops: Shop, in_full: bool = False) -> None:
    """Log each note and warning once. With several shops, say which it is about.

    Unless they are wanted `in_full`, a summary stands for the routine notes.
    """
    names: dict[tuple[int, str], list[str]] = {}
    for shop in shops:
        lines = [(logging.INFO, note) for note in (shop.notes if in_full else _in_brief(shop))]
        for line in lines + [(logging.WARNING, f"warning: {text}") for text in shop.warnings]:
            names.setdefault(line, []).append(shop.name)
    for (level, text), about in names.items():
        prefix = f"{', '.join(about)}: " if len(shops) > 1 else ""
        logging.getLogger("paretoshop").log(level, "%s%s", prefix, text)


def derived_note(shop: Shop) -> str:
    """Name the first of the jobs whose due dates were derived, with those dates."""
    pairs = zip(shop.jobs, are_never_due(shop), strict=True)
    jobs = [job for job, is_never_due in pairs if job.is_due_derived and not is_never_due]
    if not jobs:
        return ""
    if len(jobs) == shop.num_jobs > MOST_NAMED:
        return "No job had a due date, so all were derived. Delays are measured against those."
    names = [job.name for job in jobs]
    for index, job in enumerate(jobs[:MOST_NAMED]):
        names[index] += f" (taken as {time_text(job.due, shop, end=True)})"
    return f"No due date was given for {some_of(names)}."


def working_time_note(shop: Shop) -> str:
    """Say which lengths of time count only a dated shop's working hours."""
    if shop.calendar is None:
        return ""
    hours = _hours(shop.calendar) + (", and overtime" if shop.calendar.overtime else "")
    if counts_elapsed(shop):
        return (
            "All delays, also in the scores, and a job's shift are in calendar time, in which a "
            f"day has 24 hours. All other lengths of time count {hours}."
        )
    return (
        "A job's delay and its shift are in calendar time. The scores and all other lengths of "
        f"time count {hours}."
    )


def _hours(calendar: Calendar) -> str:
    if calendar.usual_week:
        return "the hours in which any machine works"
    days = [day.split(" ") for day in str(calendar.week).split("; ")]
    alike = groupby(days, key=lambda day: day[1])
    groups = [f"{', '.join(name for name, _ in group)} {hours}" for hours, group in alike]
    return f"working hours only: {'; '.join(groups)}"


def _in_brief(shop: Shop) -> list[str]:
    choices = [note for note in shop.notes if not isinstance(note, RoutineNote)]
    if len(choices) == len(shop.notes):
        return choices
    return [f"Read {', '.join(size_facts(shop))}. `paretoshop inspect` shows how.", *choices]
