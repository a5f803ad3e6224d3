"""The baseline: an earlier plan, operation by operation, at the time of replanning."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jssp_instances.model.replanning import OperationState
from jssp_instances.model.shop import Operation
from jssp_instances.replanning.time_conversion import converted_time
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.schedules.timeline import Steps, Timeline, working_time
from jssp_instances.times.calendar import Calendar


class BaselineOperation(NamedTuple):
    """An operation of the plan. Its times are on the new shop's clock.

    Attributes
    ----------
    place
        Its place among all operations, machine by machine and in order of time.
    work_left
        If it is running, what the plan has left of it.
    changing_since
        When its changeover began, if that is under way.
    wait_end
        If it has a wait, when that is over, should it have ended by now.
    state
        Where it stood when the plan was made, if that was a replan too.
    """

    operation: Operation
    job: int
    machine: str
    place: int
    start: Fraction
    end: Fraction
    duration: Fraction
    work_left: Fraction
    changeover: Fraction
    has_begun: bool
    has_ended: bool
    changing_since: Fraction | None
    wait_end: Fraction | None
    state: OperationState

    @property
    def is_running(self) -> bool:
        """Whether the plan has it under way."""
        return self.has_begun and not self.has_ended


def baseline_of(plan: Schedule, at: Fraction, calendar: Calendar | None) -> list[BaselineOperation]:
    """List a plan's operations job by job, as they stand at the time `at` of its own clock.

    Their times are on the clock of `calendar`, which is the new shop's.
    """
    shop, times = plan.shop, timeline_of(plan)

    def exact(steps: Steps) -> list[Fraction]:
        return [count * times.resolution for count in steps.tolist()]

    def on_new_clock(time: Fraction | None, *, end: bool = False) -> Fraction | None:
        return None if time is None else converted_time(time, shop.calendar, calendar, end=end)

    starts = exact(times.starts)
    ends = exact(times.ends)
    durations = exact(times.durations)
    changeovers = exact(times.changeovers)
    changing = exact(times.changeover_starts)
    places = np.argsort(times.work_order()).tolist()
    machines = times.machines.tolist()
    steps = [(job, step) for job, each in enumerate(shop.jobs) for step in each.operations]
    states = shop.replanning.operations if shop.replanning else [OperationState()] * len(steps)
    wait_ends = Moments(times).readies_if_ended_by(at, calendar)
    baseline = []
    for k, ((job, step), state) in enumerate(zip(steps, states, strict=True)):
        has_begun = starts[k] < at or state.has_begun
        takes_time = durations[k] > 0
        is_changing = not has_begun and changing[k] < at
        baseline.append(
            BaselineOperation(
                operation=step,
                job=job,
                machine=shop.machines[machines[k]],
                place=places[k],
                start=converted_time(starts[k], shop.calendar, calendar),
                end=converted_time(ends[k], shop.calendar, calendar, end=takes_time),
                duration=durations[k],
                work_left=_work_left(times, k, at) if has_begun and ends[k] > at else durations[k],
                changeover=changeovers[k],
                has_begun=has_begun,
                has_ended=has_begun and ends[k] <= at,
                changing_since=on_new_clock(changing[k]) if is_changing else None,
                wait_end=wait_ends.get(k),
                state=state._replace(
                    resumed=on_new_clock(state.resumed),
                    earliest=on_new_clock(state.earliest),
                ),
            )
        )
    return baseline


def _work_left(times: Timeline, operation: int, at: Fraction) -> Fraction:
    end = int(times.ends[operation]) * times.resolution
    return working_time(times.shop, int(times.machines[operation]), at, end)
