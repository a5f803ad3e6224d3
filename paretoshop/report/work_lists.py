"""What work lists hold besides job, step, machine and times. A shop gets only the columns it needs.

The CSV files, the workbook and the page all take their columns from here.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime, time, timedelta
from fractions import Fraction
from functools import cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_instances.formats.tables.cells.words import same_heading
from jssp_instances.formats.tables.reading.roles import Role, Roles
from jssp_instances.model.due_dates import are_never_due
from jssp_instances.model.jobs import Operation
from jssp_instances.model.shop import Shop, constraints_of, frozen_of, pins_of
from jssp_instances.schedules.stretches import MOST_STRETCHES
from jssp_instances.schedules.timeline import Steps
from jssp_instances.times.calendar_table import date_of
from jssp_instances.times.numbers import plain
from paretoshop.report.tables import DatedTimeline, has_unattended_work, step_labels, tool_names
from paretoshop.report.time_wording import (
    day_text,
    moment_text,
    span_text,
    stretches_text,
    time_text,
)
from paretoshop.report.wording import counted

#: To keep a list narrow enough for paper, people get these columns as one note, in this order.
NOTED = (
    "Was on",
    "Changeover starts",
    "Waits for",
    "Worker free at",
    "Runs only",
    "Then waits",
    "Ready at",
)
#: These span any work between two pauses too, so people get the stretches of work instead.
FOR_PROGRAMS = ("Pauses at", "Resumes at")
AND_SO_ON = "and so on"
#: The workbook leaves these columns empty, and `replan` reads what people enter there.
PROGRESS = DONE, PIECES_MADE, HOURS_LEFT = "Done", "Pieces made", "Hours left"

#: People are told of pins in one column, and programs in one for each kind.
PINNED, PIN_HEADINGS = "Pinned", ("earliest start", "fixed start", "finish by", "frozen")
MUST_FINISH = "Must finish by"

#: A user's heading must not pass for one of ours, least of all when `check` reads the list back.
_OURS = Role(
    "job",
    "order,work order,step,sequence,own step,machine,start,start time,start date,begin,end,"
    "duration,due,family,changeover,note,"
    "change,old end,shift,late by,due date,weight,release,completion,lateness,outcome,why,"
    "stretches of work,old start," + ",".join((*NOTED, *FOR_PROGRAMS)),
)
_OF_RESOURCES = Role("worker", "tool,old worker,day,from,to,task,busy")
_OF_PINS = Role(PINNED, ",".join((*PIN_HEADINGS, MUST_FINISH)))


class TextColumn(NamedTuple):
    """A column of text."""

    heading: str
    cells: list[str]


class TimeColumn(NamedTuple):
    """A column of a timeline's moments, or of lengths of time. It is blank if not `filled`."""

    heading: str
    kind: Literal["moment", "length"]
    steps: Steps
    filled: NDArray[np.bool_]


class Stop(NamedTuple):
    """Downtime, a holiday or an absence, on the shop's clock and in words."""

    begin: Fraction
    end: Fraction
    text: str


def text_columns(shop: Shop) -> list[TextColumn]:
    """Return the user's own columns, then the family, the parts waited for and the wait."""
    steps = [step for job in shop.jobs for step in job.operations]
    columns = []
    if any(job.details for job in shop.jobs) or any(step.details for step in steps):
        columns += own_columns(
            shop, [job.details + s.details for job in shop.jobs for s in job.operations]
        )
    if any(step.family for step in steps):
        columns.append(TextColumn("Family", [step.family or "" for step in steps]))
    if any(step.after for step in steps):
        parts = [", ".join(shop.jobs[part].name for part in step.after) for step in steps]
        columns.append(TextColumn("Waits for", parts))
    if (real := constraints_of(shop)) and real.waits.any():
        columns.append(TextColumn("Then waits", _wait_texts(shop, steps)))
    return columns


def worker_columns(timeline: DatedTimeline) -> list[TextColumn]:
    """Return each operation's worker, if the shop has workers."""
    if not timeline.shop.workers:
        return []
    return [TextColumn("Worker", [name or "" for name in timeline.worker_names()])]


def tool_columns(shop: Shop) -> list[TextColumn]:
    """Return each operation's tool, if the shop has tools."""
    if not shop.resources.tools:
        return []
    return [TextColumn("Tool", [name or "" for name in tool_names(shop)])]


def own_step_columns(shop: Shop) -> list[TextColumn]:
    """Return the user's step numbers for a CSV file, if its column `step` does not give them."""
    routes = (enumerate(job.operations, 1) for job in shop.jobs)
    if not any(step.step and step.step != str(place) for route in routes for place, step in route):
        return []
    return [TextColumn("own step", [label for job in shop.jobs for label in step_labels(job)])]


def own_columns(shop: Shop, details: Sequence[Sequence[tuple[str, str]]]) -> list[TextColumn]:
    """Turn each row's headings and cells into columns."""
    columns: dict[str, list[str]] = defaultdict(lambda: [""] * len(details))
    for row, pairs in enumerate(details):
        for heading, cell in pairs:
            if cell:
                earlier = columns[heading][row]
                columns[heading][row] = cell if earlier in ("", cell) else f"{earlier} / {cell}"
    taken = _taken(bool(shop.resources), bool(pins_of(shop) or frozen_of(shop)))
    return [
        TextColumn(own_heading(heading) if taken.fits(heading) else heading, cells)
        for heading, cells in columns.items()
    ]


def own_heading(heading: str) -> str:
    """Mark a user's heading that could pass for one of ours."""
    return f"Your {heading}"


def beside_progress(columns: Iterable[TextColumn]) -> list[TextColumn]:
    """Keep a user's columns apart from those of `PROGRESS`, which only the workbook has."""
    return [
        column._replace(heading=own_heading(column.heading))
        if any(same_heading(column.heading, ours) for ours in PROGRESS)
        else column
        for column in columns
    ]


def time_columns(timeline: DatedTimeline) -> list[TimeColumn]:
    """Return the ends of attendance and waits, changeovers and pauses, if the shop has such."""
    real = timeline.constraints
    moments = timeline.moments
    columns = []
    if has_unattended_work(timeline.shop):
        columns.append(
            TimeColumn("Worker free at", "moment", moments.attended_ends, timeline.are_left_alone)
        )
    if real and real.waits.any():
        columns.append(TimeColumn("Ready at", "moment", moments.readies, real.waits > 0))
    if real and real.changeovers:
        changes = timeline.changeovers > 0
        columns.append(TimeColumn("Changeover", "length", timeline.changeovers, changes))
        columns.append(
            TimeColumn("Changeover starts", "moment", moments.changeover_starts, changes)
        )
    if has_pauses(timeline.shop):
        for heading, edges in zip(FOR_PROGRAMS, moments.interruptions, strict=True):
            columns.append(TimeColumn(heading, "moment", edges, timeline.pauses > 0))
    return columns


def due_columns(timeline: DatedTimeline) -> list[TimeColumn]:
    """Return the due dates that the user gave, if any."""
    is_derived = np.array([job.is_due_derived for job in timeline.shop.jobs])
    is_own = ~is_derived & ~np.array(are_never_due(timeline.shop))
    if not is_own.any():
        return []
    return [
        TimeColumn("Due", "moment", timeline.moments.dues[timeline.jobs], is_own[timeline.jobs])
    ]


def time_values(timeline: DatedTimeline, column: TimeColumn) -> list[Any]:
    """Return a column's cells as datetimes or numbers, and None where it is blank."""
    convert = timeline.numbers if column.kind == "length" else timeline.moments.values
    return filled(column, convert(column.steps))


def time_words(timeline: DatedTimeline, column: TimeColumn) -> list[str]:
    """Return a column of moments as a note tells them."""
    steps = filled(column, column.steps.tolist())
    return ["" if moment is None else _moment_words(timeline, moment) for moment in steps]


def stretch_words(timeline: DatedTimeline) -> list[str]:
    """Tell when each operation that pauses is worked on."""
    shop = timeline.shop
    cells = [""] * timeline.shop.num_operations
    for operation, stretches in timeline.moments.stretches.items():
        told = stretches[:MOST_STRETCHES]
        if shop.calendar:
            text = stretches_text([(date_of(begin), date_of(end)) for begin, end in told], shop)
        else:
            text = "; ".join(
                " to ".join(_moment_words(timeline, at) for at in each) for each in told
            )
        cells[operation] = text if told == stretches else f"{text}; {AND_SO_ON}"
    return cells


def stops(shop: Shop, until: Fraction) -> dict[int | None, list[Stop]]:
    """Return the stops that begin before a time, by machine. Those under None are for all."""
    found: dict[int | None, list[Stop]] = defaultdict(list)
    for machine, begin, end in shop.plant.downtime:
        if begin < until:
            found[machine].append(Stop(begin, end, _times_text("Down", begin, end, shop)))
    if calendar := shop.calendar:
        for first, last in calendar.holidays:
            if 0 < (at := calendar.time(first)) < until:
                found[None].append(Stop(at, at, _days_text("Closed", first, last, shop)))
    return {machine: sorted(set(rows)) for machine, rows in found.items()}


def absences(shop: Shop, until: Fraction) -> dict[int, list[Stop]]:
    """Return the absences that begin before a time, by worker."""
    found: dict[int, list[Stop]] = defaultdict(list)
    for worker, begin, end in sorted(set(shop.resources.absences)):
        if begin < min(until, end):
            found[worker].append(Stop(begin, end, _absence_text(begin, end, shop)))
    return dict(found)


def has_pauses(shop: Shop) -> bool:
    """Tell whether some machine or worker stops while the shop's clock runs."""
    of_workers = shop.resources.absences or shop.resources.weeks
    return bool(shop.plant.downtime or of_workers) or has_own_hours(shop)


def has_own_hours(shop: Shop) -> bool:
    """Tell whether some machine has hours of its own, or not everybody works some overtime."""
    has_own_overtime = any(row.machine or row.worker for row in shop.overtime)
    return has_own_overtime or any(machine.working_hours for _, machine in shop.plant.machines)


def filled(column: TimeColumn, cells: Iterable[Any], blank: object = None) -> list[Any]:
    """Blank those of a column's cells that say nothing."""
    return [
        cell if shown else blank for cell, shown in zip(cells, column.filled.tolist(), strict=True)
    ]


@cache
def _taken(has_resources: bool, has_pins: bool) -> Roles:
    return Roles([_OURS, *[_OF_RESOURCES] * has_resources, *[_OF_PINS] * has_pins])


def _times_text(word: str, begin: Fraction, end: Fraction, shop: Shop) -> str:
    return f"{word} from {time_text(begin, shop, end=False)} to {time_text(end, shop, end=True)}"


def _absence_text(begin: Fraction, end: Fraction, shop: Shop) -> str:
    if (calendar := shop.calendar) is None:
        return _times_text("Away", begin, end, shop)
    return _days_text(
        "Away", calendar.moment(begin, end=False), calendar.moment(end, end=True), shop
    )


def _moment_words(timeline: DatedTimeline, moment: int) -> str:
    if timeline.shop.calendar:
        return moment_text(date_of(moment), timeline.shop)
    return time_text(moment * timeline.resolution, timeline.shop, end=False)


def _wait_texts(shop: Shop, steps: list[Operation]) -> list[str]:
    @cache
    def text(wait: Fraction) -> str:
        return span_text(wait, shop) if shop.unit else counted(plain(wait), "").strip()

    return [text(step.wait) if step.wait else "" for step in steps]


def _days_text(word: str, first: datetime, last: datetime, shop: Shop) -> str:
    """Write a stretch of the calendar. One of whole days needs no times."""
    if first.time() != time() or last.time() != time():
        return f"{word} from {moment_text(first, shop)} to {moment_text(last, shop)}"
    opens, closes = day_text(first, shop), day_text(last - timedelta(days=1), shop)
    return f"{word} on {opens}" if opens == closes else f"{word} from {opens} to {closes}"
