"""Which operations are pinned or frozen, and the columns that say so.

A pin is marked only while it binds: not on begun work, nor once an earliest start has passed.
"""

from collections.abc import Callable
from datetime import datetime
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jssp_instances.model.handover import Flags
from jssp_instances.model.jobs import Job, finish_date
from jssp_instances.model.shop import Shop, constraints_of
from jssp_instances.replanning.steps import steps_of
from paretoshop.report.time_wording import cell_text, moment_text, time_text
from paretoshop.report.work_lists import PIN_HEADINGS, PINNED, TextColumn


class Marks(NamedTuple):
    """By operation. Of a job that must be finished by some time, the last is `finishing`."""

    earliest: Flags
    fixed: Flags
    finishing: Flags
    frozen: Flags


def marks_of(shop: Shop) -> Marks:
    """Tell which operations bear each mark."""
    marks = Marks(*np.zeros((len(Marks._fields), shop.num_operations), np.bool_))
    if (real := constraints_of(shop)) is None:
        return marks
    if real.pins:
        marks.fixed[:] = real.pins.are_fixed
        marks.finishing[shop.ticks.first[1:] - 1] = real.pins.must_finish
    if real.frozen:
        marks.frozen[:] = real.frozen.are_frozen
    now = real.handover.at if real.handover else 0
    marks.earliest[:] = (real.earliest_starts > now) & ~marks.fixed
    if real.handover:
        marks.earliest[real.handover.begun] = False
    return marks


def pinned_columns(shop: Shop) -> list[TextColumn]:
    """Return the one column in which people are told of pins, if the shop has any."""
    marks, steps, jobs = marks_of(shop), steps_of(shop), _jobs_by_operation(shop)
    if not np.any(marks):
        return []
    words: list[list[str]] = [[] for _ in steps]
    for k in np.flatnonzero(marks.earliest):
        words[k].append(f"not before {time_text(steps[k].earliest_start, shop, end=False)}")
    for k in np.flatnonzero(marks.fixed):
        words[k].append("fixed start")
    for k in np.flatnonzero(marks.finishing):
        words[k].append(f"must finish by {finish_text(jobs[k], shop)}")
    for k in np.flatnonzero(marks.frozen):
        words[k].append("frozen")
    return [TextColumn(PINNED, list(map("; ".join, words)))]


def csv_pin_columns(shop: Shop) -> list[TextColumn]:
    """Return a CSV column for each kind of mark that the shop has."""
    marks, steps, jobs = marks_of(shop), steps_of(shop), _jobs_by_operation(shop)
    cells: list[Callable[[int], str]] = [
        lambda k: cell_text(_start(steps[k].earliest_start, shop)),
        lambda k: cell_text(_start(steps[k].fixed_start or Fraction(0), shop)),
        lambda k: cell_text(finish_of(jobs[k], shop)),
        lambda _: "yes",
    ]
    return [
        TextColumn(heading, [cell(k) if is_set else "" for k, is_set in enumerate(flags.tolist())])
        for heading, flags, cell in zip(PIN_HEADINGS, marks, cells, strict=True)
        if flags.any()
    ]


def finish_of(job: Job, shop: Shop) -> datetime | Fraction:
    """Return by when a job must be finished: a date, if the shop has those."""
    assert job.finish_by is not None
    return finish_date(job, shop.calendar) if shop.calendar else job.finish_by


def finish_text(job: Job, shop: Shop) -> str:
    """Say by when a job must be finished; nothing if it need not."""
    if job.finish_by is None:
        return ""
    if isinstance(finish := finish_of(job, shop), datetime):
        return moment_text(finish, shop)
    return time_text(finish, shop, end=True)


def _start(time: Fraction, shop: Shop) -> datetime | Fraction:
    return shop.calendar.moment(time, end=False) if shop.calendar else time


def _jobs_by_operation(shop: Shop) -> list[Job]:
    return [job for job in shop.jobs for _ in job.operations]
