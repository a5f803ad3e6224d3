"""Reads what the shop says of each step's progress in the light of the plan.

Hours left mean that a step is under way only if the plan had more, and "open" may be a column that
nobody keeps up. Afterwards a step has "begun" or "not begun", is "unfinished" and running as
planned, or has "all left" of work that the plan has begun. Of the others the shop says nothing, and
the plan is believed.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction

from jssp_instances.model.jobs import Operation, StatedProgress
from jssp_instances.model.shop import Shop, named_modes
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.baseline import BaselineOperation
from jssp_instances.replanning.steps import steps_of, with_steps


def without_statements(shop: Shop) -> Shop:
    """Forget the progress in a plan's own shop, which is as old as that plan."""
    steps = steps_of(shop)
    if not any(step.progress for step in steps):
        return shop
    return with_steps(shop, [replace(step, progress=None) for step in steps])


def with_statements_settled(
    shop: Shop,
    baseline: Sequence[BaselineOperation | None],
    whole_baseline: Sequence[BaselineOperation],
    on_lists: Collection[int],
) -> Shop:
    """Settle each operation's `progress`, and warn if the shop looks out of date.

    `baseline` has each operation as it was planned. `whole_baseline` also has those that are gone.
    The work lists tell of the operations `on_lists`, so those need no warning.
    """
    given = steps_of(shop)
    steps = [_settled(shop, step, planned) for step, planned in zip(given, baseline, strict=True)]
    if _shows_progress(shop, steps, baseline, whole_baseline):
        return with_steps(shop, list(map(_not_begun_unless_running, steps, baseline)))

    planned_begun = [k for k, planned in enumerate(baseline) if planned and planned.has_begun]
    planned_begun = [k for k in planned_begun if k not in on_lists]
    warnings = list(shop.warnings)
    if overruled := [k for k in planned_begun if steps[k].progress in ("not begun", "all left")]:
        warnings.append(
            f"The shop shows no progress at all since the plan, so "
            f"{listed_operations(shop, overruled)} is still to do in full, though the plan has "
            "begun it. If the shop is out of date, bring it up to date or give --ignore-column."
        )
    if ignored := [k for k in planned_begun if steps[k].progress == "unfinished"]:
        warnings.append(
            f"The shop shows no progress at all since the plan, so "
            f"{listed_operations(shop, ignored)} counts as begun as planned, though the shop has "
            'it open. If it has not begun, enter "not started".'
        )
    steps = [replace(s, progress=None) if s.progress == "unfinished" else s for s in steps]
    return with_steps(replace(shop, warnings=tuple(warnings)), steps)


def with_work_left(
    shop: Shop, step: Operation, machine: str, duration: Fraction, attended: Fraction | None
) -> Operation:
    """Return an operation that is under way on a machine, if it can run there.

    `duration` is what is left of it, and `attended` of its attended time.
    """
    if machine not in named_modes(shop, step):
        return step
    index = shop.machines.index(machine)
    pairs = tuple(pair._replace(duration=duration) for pair in step.pairs if pair.machine == index)
    step = replace(step, machine=index, duration=duration, alternatives=(), pairs=pairs)
    return replace(step, attended=attended, has_begun=True)


def _settled(shop: Shop, step: Operation, planned: BaselineOperation | None) -> Operation:
    if step.progress in ("left", "all left"):
        progress = _progress_by_work_left(shop, step, planned)
        if planned and progress == "begun":
            left = planned.modes_in(shop, step).get(planned.machine, step.duration)
            step = replace(step, attended=planned.attended_part(step, left))
        return replace(step, progress=progress, has_begun=progress == "begun")
    if step.has_begun and step.progress is None:  # as the pieces made of its whole order tell
        return replace(step, progress="begun")
    gives_no_amount = step.progress in ("begun", "unfinished") and not step.has_begun
    if gives_no_amount and planned and planned.is_running and planned.operation.has_begun:
        # Its whole duration must not undo the hours left that the plan was told.
        step, left = replace(step, progress="begun"), planned.work_left
        return with_work_left(shop, step, planned.machine, left, planned.attended_part(step, left))
    return step


def _progress_by_work_left(
    shop: Shop, step: Operation, planned: BaselineOperation | None
) -> StatedProgress:
    if planned is None:
        return "not begun"
    left = planned.modes_in(shop, step).get(planned.machine, step.duration)
    takes_longer = planned.has_begun and left > planned.duration
    is_under_way = left < planned.duration or takes_longer or planned.operation.has_begun
    if step.progress == "left" and is_under_way:
        return "begun"
    return "all left" if planned.has_begun else "not begun"


def _not_begun_unless_running(step: Operation, planned: BaselineOperation | None) -> Operation:
    if step.progress == "unfinished" and not (planned and planned.is_running):
        return replace(step, progress="not begun")
    return step


def _shows_progress(
    shop: Shop,
    steps: list[Operation],
    baseline: Sequence[BaselineOperation | None],
    whole_baseline: Sequence[BaselineOperation],
) -> bool:
    """Tell whether the shop has finished or advanced anything since the plan was made."""
    pairs = [(step, planned) for step, planned in zip(steps, baseline, strict=True) if planned]
    has_fewer_rows = sum(planned.has_begun for _, planned in pairs) < sum(
        c.has_begun for c in whole_baseline
    )
    return has_fewer_rows or any(_has_advanced(shop, step, planned) for step, planned in pairs)


def _has_advanced(shop: Shop, step: Operation, planned: BaselineOperation) -> bool:
    if step.progress != "begun":
        return False
    was_under_way = planned.operation.has_begun or planned.operation.progress == "begun"
    duration = planned.modes_in(shop, step).get(planned.machine)
    return not was_under_way or duration != planned.duration
