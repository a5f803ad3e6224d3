"""Other working hours hold from the replanning on. They change no work that is done."""

from collections.abc import Sequence
from fractions import Fraction

from jssp_instances.model.replanning import OperationState
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.baseline import BaselineOperation
from jssp_instances.replanning.progress import Progress
from jssp_instances.times.calendar import usual_week_of
from jssp_instances.times.shifts import WorkingWeek

_Weeks = dict[tuple[str, str | None], WorkingWeek]


def in_the_plans_hours(
    old: Shop, progress: Progress, states: Sequence[OperationState], now: Fraction
) -> tuple[OperationState, ...]:
    """Keep what the plan has done of each operation whose machine or worker has other hours."""
    before, after = _weeks(old), _weeks(progress.shop)
    changed = {
        owner for owner, week in after.items() if before.get(owner, week).spans != week.spans
    }
    kept = list(states)
    for operation in progress.begun - progress.resumed - progress.floor.finished:
        planned = progress.baseline[operation]
        if planned and changed & {("machine", planned.machine), ("worker", planned.worker)}:
            is_as_long = progress.modes(operation).get(planned.machine) == planned.duration
            kept[operation] = _as_done(planned, kept[operation], now, is_as_long=is_as_long)
    return tuple(kept)


def _as_done(
    planned: BaselineOperation, state: OperationState, now: Fraction, *, is_as_long: bool
) -> OperationState:
    if planned.has_ended:
        return state._replace(ended=planned.end) if is_as_long else state
    if is_as_long or not planned.operation.has_begun:  # or else its duration was what was left
        return state._replace(resumed=now, done=planned.duration - planned.work_left)
    return state


def _weeks(shop: Shop) -> _Weeks:
    if shop.calendar is None:
        return {}
    usual, special = usual_week_of(shop.calendar), dict(shop.plant.machines)
    weeks: _Weeks = {("worker", w.name): w.working_hours or usual for w in shop.resources.workers}
    for index, name in enumerate(shop.machines):
        weeks["machine", name] = (
            special[index].working_hours if index in special else None
        ) or usual
    return weeks
