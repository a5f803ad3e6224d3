"""`replanned_shop`: the shop as it is now, with all that it inherits from the plan."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction

from jssp_instances.building.overtime import with_idle_overtime_noted
from jssp_instances.errors import InputError, located, quoted_names, shown
from jssp_instances.messages import Option
from jssp_instances.model.due_dates import with_parts_never_due
from jssp_instances.model.replanning import Replanning
from jssp_instances.model.shop import Shop
from jssp_instances.model.wording import listed_operations, time_text
from jssp_instances.replanning.absences import with_absences, with_past_absences
from jssp_instances.replanning.assumed import assumed_notes, assumed_operations
from jssp_instances.replanning.baseline import BaselineOperation, baseline_of
from jssp_instances.replanning.downtime import with_breakdowns, with_past_downtime
from jssp_instances.replanning.due_dates import with_derived_dues
from jssp_instances.replanning.events import shop_events, work_events
from jssp_instances.replanning.finished_work import (
    with_ends_settled,
    with_old_machines,
    with_old_workers,
)
from jssp_instances.replanning.floor import (
    Statement,
    progress_with_floor,
    statements_by_operation,
    with_lost_statements_noted,
)
from jssp_instances.replanning.freezing import with_freeze
from jssp_instances.replanning.hours import in_the_plans_hours
from jssp_instances.replanning.machines import with_idle_machines
from jssp_instances.replanning.matching import matches
from jssp_instances.replanning.overtime import given_overtime, with_overtime, with_stops_dated
from jssp_instances.replanning.pins import with_pins_reviewed
from jssp_instances.replanning.progress import Progress
from jssp_instances.replanning.staffing import with_running_work_staffed, with_shortages_noted
from jssp_instances.replanning.stated_progress import with_statements_settled, without_statements
from jssp_instances.replanning.states import families_of, states_of
from jssp_instances.replanning.stops import Stop
from jssp_instances.replanning.stored import with_replanning
from jssp_instances.replanning.time_conversion import (
    When,
    converted_time,
    from_plans_origin,
    on_clock,
    read_time,
)
from jssp_instances.replanning.workers import with_workers
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.schedule import Schedule, timeline_of


def replanned_shop(
    plan: Schedule,
    at: When,
    shop: Shop | None = None,
    down: Iterable[Stop] = (),
    absent: Iterable[Stop] = (),
    overtime: Iterable[Stop] = (),
    freeze: When | None = None,
    floor: Mapping[int, Statement] | None = None,
    *,
    tells_progress: bool = True,
) -> Shop:
    """Return the shop to search, if `plan` is followed until `at`. By default it is unchanged.

    `floor` has what the work lists say of the plan's operations, which are numbered job after job.
    A `shop` no longer `tells_progress` if the plan was made from the same export.
    """
    old = plan.shop
    given = replace(old, notes=()) if shop is None else shop
    when = _time_of_replanning(old, at)
    then, found = on_clock(when, old, old), matches(old, given)
    new = from_plans_origin(old, replace(given, replanning=None), then)
    new, down, absent = with_idle_machines(old, new), list(down), list(absent)
    extra_hours = given_overtime(new, overtime)
    new = with_breakdowns(old, with_overtime(old, new, extra_hours, then), down)
    now = on_clock(when, old, new)
    whole_baseline = baseline_of(plan, then, new.calendar)
    baseline = [None if index is None else whole_baseline[index] for index in found]
    new = with_absences(old, with_workers(old, new, _workers_so_far(baseline)), absent)
    new = with_stops_dated(old, new, down, absent)
    events = list(shop_events(old, new))
    new = with_past_absences(old, given, with_past_downtime(old, new, now), now)

    stated = statements_by_operation(floor or {}, found)
    if shop is None or not tells_progress or _is_plans_own(shop, old):
        new = without_statements(new)
    else:
        new = with_statements_settled(new, baseline, whole_baseline, stated)
    new = with_lost_statements_noted(old, new, floor or {}, found)
    progress = progress_with_floor(new, baseline, stated)
    new = progress.shop
    progress.refuse_lost_machines()

    ends = _job_ends(plan, new)
    kept = [ends.pop(job.name, (None, None)) for job in new.jobs]
    replanning = Replanning(
        at=now,
        operations=in_the_plans_hours(old, progress, states_of(progress, whole_baseline, now), now),
        job_ends=tuple(end for end, _ in kept),
        families=families_of(progress, whole_baseline, old),
        dropped=tuple(ends),
        end_moments=tuple(moment for _, moment in kept),
        events=(*events, *work_events(progress, now)),
        assumed=assumed_operations(progress, old, found),
    )
    new = _with_begun_work(with_derived_dues(old, given, new, now), replanning, progress)
    new = with_pins_reviewed(old, with_parts_never_due(new), baseline)
    new = with_idle_overtime_noted(new, tuple(extra_hours))
    new = replace(
        new, notes=(*new.notes, *_notes(new, progress, replanning, has_lists=bool(stated)))
    )
    return new if freeze is None else with_freeze(new, _end_of_freeze(old, new, freeze, now))


def _end_of_freeze(old: Shop, new: Shop, given: When, now: Fraction) -> Fraction:
    """A date without a time is frozen whole."""
    with located(Option("freeze")):
        until = on_clock(read_time(old, given, end=True), old, new, end=True)
        if until < now:
            raise InputError(f"{shown(given)} is before the replanning at {time_text(new, now)}")
    return until


def _workers_so_far(baseline: Iterable[BaselineOperation | None]) -> set[str | None]:
    """Return who has begun an operation or a changeover that the shop still has."""
    return {
        planned.worker
        for planned in filter(None, baseline)
        if planned.has_begun or planned.changing_since is not None
    }


def _with_begun_work(shop: Shop, replanning: Replanning, progress: Progress) -> Shop:
    shop = with_old_workers(with_old_machines(shop, progress), progress)
    shop = with_ends_settled(with_replanning(shop, replanning), progress)
    return with_shortages_noted(with_running_work_staffed(shop, progress))


def _is_plans_own(shop: Shop, old: Shop) -> bool:
    """Tell the shop of a saved result, whose progress is as old as that plan."""
    if shop is old or shop.replanning:
        return True
    shop = replace(shop, lateness=old.lateness)
    return shop == old and not any(step.progress for job in shop.jobs for step in job.operations)


def _job_ends(plan: Schedule, new: Shop) -> dict[str, tuple[Fraction, datetime | None]]:
    """Return when each job ends in the plan: on the new clock, and its date if after hours."""
    old = plan.shop
    moments = Moments(timeline_of(plan)).finishes_after_hours()
    return {
        job.name: (converted_time(end, old.calendar, new.calendar, end=True), moments.get(index))
        for index, (job, end) in enumerate(zip(old.jobs, plan.completions, strict=True))
    }


def _time_of_replanning(old: Shop, at: When) -> Fraction | datetime:
    begin = old.replanning.at if old.replanning else Fraction(0)
    with located(Option("at")):
        when = read_time(old, at)
        # The clock shows 0 all through the weekend before a Monday's start.
        first_day = old.calendar.start.date() if old.calendar else date.min
        if on_clock(when, old, old) < begin or (isinstance(when, date) and when.date() < first_day):
            made = "was replanned" if old.replanning else "begins"
            raise InputError(
                f"{shown(at)} is before the plan, which {made} at {time_text(old, begin)}"
            )
    return when


def _notes(shop: Shop, progress: Progress, replanning: Replanning, *, has_lists: bool) -> list[str]:
    fresh = sum(each.is_new for each in replanning.operations)
    begun = "1 has" if len(progress.begun) == 1 else f"{len(progress.begun):,} have"
    new = "1 is" if fresh == 1 else f"{fresh:,} are"
    notes = [
        f"Replanning at {time_text(shop, replanning.at)}. Of {shop.num_operations:,} operations, "
        f"{begun} begun and {new} new."
    ]
    if dropped := replanning.dropped:
        notes.append(
            f"Dropped {quoted_names(dropped)}: no longer in the shop, so finished or cancelled."
        )
    held = [
        k
        for k in range(shop.num_operations)
        if progress.is_planned_begun(k) and k not in progress.begun
    ]
    if held:
        names = listed_operations(shop, held)
        source = "that is stated" if has_lists else "in the shop"
        notes.append(f"By the progress {source}, {names} cannot have begun as planned.")
    return notes + assumed_notes(shop)
