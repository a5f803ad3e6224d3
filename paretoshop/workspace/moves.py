"""Moving, pinning and unpinning one operation of a plan."""

from dataclasses import replace
from datetime import datetime
from fractions import Fraction
from math import ceil
from typing import NamedTuple

import numpy as np

from jssp_instances.errors import InputError, shown
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, modes_of
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.time_conversion import on_clock
from jssp_instances.schedules.checker import conflicts, conflicts_by_itself
from jssp_instances.schedules.retiming import retimed
from jssp_instances.schedules.schedule import (
    Schedule,
    on_alike_shop,
    schedule_in_steps,
    timeline_of,
)
from jssp_instances.schedules.timeline import Timeline
from jssp_instances.times.numbers import common_step
from paretoshop.report.time_wording import moment_text, time_text
from paretoshop.workspace.form import CounterOfferError
from paretoshop.workspace.times import Moment, moment_field, next_minute, read_moment, time_field


class Move(NamedTuple):
    """Where an operation is to go. Without a `worker`, whoever is free does it."""

    operation: int
    start: Moment
    machine: int
    worker: int | None


def moved(plan: Schedule, move: Move, now: Fraction) -> Schedule:
    """Return the schedule in which an operation is pinned at another place, and the rest fits.

    Raise InputError with the reason if it cannot go there: a `CounterOfferError` if it could start
    later. A changeover puts its start off without any error.
    """
    shop, operation = plan.shop, move.operation
    refuse_begun(plan, operation, now)
    start = on_clock(move.start, shop, shop)
    _refuse_far(plan, start, now)
    placed = _placed(plan, move, max(start, Fraction(0)))
    try:
        _refuse_time(placed, move, start, now)
    except InputError as error:
        raise _with_offer(str(error), placed, operation, _soonest(placed, operation, now)) from None
    schedule, obstacle = retimed(plan, placed, operation, now)
    actual = start_of(schedule, operation)
    if actual != start:
        schedule = with_fixed_start(schedule, operation, actual)
    faults = conflicts(schedule)
    if obstacle is not None:
        state = "has begun" if has_begun(plan, obstacle, now) else "is pinned"
        cause = f"{listed_operations(shop, [obstacle])} is in the way, and {state}"
        raise InputError(cause) if faults else _with_offer(cause, placed, operation, actual)
    if faults:
        raise InputError(f"the work that it pushes aside would break a pin: {faults[0]}")
    return schedule


def has_begun(plan: Schedule, operation: int, now: Fraction) -> bool:
    """Tell whether an operation has begun by some time, if the plan is followed."""
    return bool(timeline_of(plan).begun[operation]) or start_of(plan, operation) < now


def refuse_begun(plan: Schedule, operation: int, now: Fraction) -> None:
    """Raise InputError if an operation has begun."""
    if has_begun(plan, operation, now):
        raise InputError(
            f"{listed_operations(plan.shop, [operation])} has begun by the plan; if it has not, "
            "say so under Today, and replan"
        )


def start_of(schedule: Schedule, operation: int) -> Fraction:
    """Return when an operation starts."""
    times = timeline_of(schedule)
    return int(times.starts[operation]) * times.resolution


def with_fixed_start(schedule: Schedule, operation: int, start: Fraction | None) -> Schedule:
    """Return the same schedule, of a shop in which an operation has that fixed start, or none."""
    return on_alike_shop(_pinned(schedule.shop, operation, start), schedule)


def _pinned(shop: Shop, operation: int, start: Fraction | None) -> Shop:
    """A freeze binds the search and not the planner, so it ends here."""
    index = int(np.searchsorted(shop.ticks.first, operation, "right")) - 1
    job, position = shop.jobs[index], operation - int(shop.ticks.first[index])
    steps = list(job.operations)
    steps[position] = replace(steps[position], fixed_start=start)
    jobs = (*shop.jobs[:index], replace(job, operations=tuple(steps)), *shop.jobs[index + 1 :])
    replanning = shop.replanning and replace(shop.replanning, freeze=None, promised=None)
    return replace(shop, jobs=jobs, replanning=replanning)


def _placed(plan: Schedule, move: Move, start: Fraction) -> Schedule:
    """Put the operation at its new place, whatever else is there."""
    old, operation = timeline_of(plan), move.operation
    shop = _pinned(plan.shop, operation, start)
    step = common_step([old.resolution, start])
    starts = [count * int(old.resolution / step) for count in old.starts.tolist()]
    starts[operation] = int(start / step)
    machines = old.machines.copy()
    machines[operation] = move.machine

    def done_by(worker: int) -> Schedule:
        workers = old.workers.copy()
        workers[operation] = worker
        return schedule_in_steps(shop, step, starts, machines, workers)

    def trouble(schedule: Schedule) -> tuple[int, int, bool]:
        times = timeline_of(schedule)
        is_other = times.workers[operation] != old.workers[operation]
        return (*_waits_for_worker(times, operation), is_other)

    crew = _crew(old, move) if move.worker is None else [move.worker]
    return min(map(done_by, crew), key=trouble) if len(crew) > 1 else done_by(crew[0])


def _crew(times: Timeline, move: Move) -> list[int]:
    """Return who can do the operation on its new machine, which must be able to."""
    shop, modes = times.shop, modes_of(times.shop)
    own = modes.operation == move.operation
    rows = np.flatnonzero(own & (modes.machine == move.machine))
    if not len(rows):
        names = " or ".join(shown(shop.machines[at]) for at in np.unique(modes.machine[own])[:8])
        raise InputError(
            f"{listed_operations(shop, [move.operation])} cannot run on "
            f"{shown(shop.machines[move.machine])}, but only on {names}"
        )
    return list(times.needs.workers[rows].tolist()) if times.needs else [NONE]


def _waits_for_worker(times: Timeline, operation: int) -> tuple[int, int]:
    """Return how long its worker is still away, and how much other work they have meanwhile."""
    start, end = times.starts[operation], times.attended_ends[operation]
    away = times.from_shared(times.shared_starts)[operation] - start
    others = times.workers == times.workers[operation]
    others[operation] = False
    overlaps = np.minimum(times.attended_ends[others], end) - np.maximum(
        times.starts[others], start
    )
    return int(away), int(np.maximum(overlaps, 0).sum())


def _refuse_far(plan: Schedule, start: Fraction, now: Fraction) -> None:
    """A mistyped year would leave a chart on which nothing can be seen."""
    if calendar := plan.shop.calendar:
        year = Fraction(52 * calendar.week.seconds, calendar.unit_seconds)
        if start > max(plan.exact("makespan"), now) + year:
            raise InputError("that is more than a year after the end of the plan")


def _refuse_time(placed: Schedule, move: Move, start: Fraction, now: Fraction) -> None:
    shop = placed.shop
    if start < now:
        raise InputError(f"that is in the past, as it is {time_text(now, shop, end=False)} now")
    date = shop.calendar.moment(start, end=False) if shop.calendar else None
    if isinstance(move.start, datetime) and date != move.start:
        raise InputError(f"no machine works on {moment_text(move.start, shop)}")
    if faults := conflicts_by_itself(placed, move.operation):
        raise InputError(faults[0])


def _soonest(placed: Schedule, operation: int, now: Fraction) -> Fraction:
    """Return when, from its new start on, its job, its machine and its worker are first there."""
    times = timeline_of(placed)
    tick = int(placed.shop.ticks.tick / times.resolution)
    ready = np.maximum(times.arrivals.times, ceil(now / placed.shop.ticks.tick) * tick)
    return int(times.from_shared(times.shared_times(ready))[operation]) * times.resolution


def _with_offer(cause: str, placed: Schedule, operation: int, start: Fraction) -> InputError:
    shop, times = placed.shop, timeline_of(placed)
    if not times.has_right_worker[operation] or times.finish_misses[times.jobs[operation]]:
        return InputError(cause)
    field = time_field(start, shop, end=False)
    moment = read_moment(field, shop)
    if on_clock(moment, shop, shop) != start and isinstance(moment, datetime):
        field = moment_field(next_minute(moment))  # no date tells such a time exactly
    return CounterOfferError(cause, f"Start it at {time_text(start, shop, end=False)}", start=field)
