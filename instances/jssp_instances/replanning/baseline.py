"""The baseline: an earlier plan, operation by operation, at the time of replanning."""

from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from jssp_instances.model.jobs import Operation
from jssp_instances.model.replanning import OperationState
from jssp_instances.model.shop import Shop, named_modes
from jssp_instances.replanning.time_conversion import converted_time
from jssp_instances.replanning.work_left import work_left
from jssp_instances.replanning.workers import crew_of
from jssp_instances.schedules.holds import Holds
from jssp_instances.schedules.moments import Moments
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.schedules.timeline import Steps, Timeline
from jssp_instances.times.calendar import Calendar


class BaselineOperation(NamedTuple):
    """An operation of the plan. Its times are on the new shop's clock.

    Attributes
    ----------
    place
        Its place among all operations, machine by machine and in order of time.
    work_left
        If it is running, what the plan has left of it.
    changing_since, changed_before
        If its changeover is under way: since when, and how much of it was done earlier.
    wait_end
        If it has a wait, when that is over, should it have ended by now.
    state
        Where it stood when the plan was made, if that was a replan too.
    """

    operation: Operation
    job: int
    machine: str
    worker: str | None
    place: int
    start: Fraction
    end: Fraction
    duration: Fraction
    work_left: Fraction
    changeover: Fraction
    has_begun: bool
    has_ended: bool
    changing_since: Fraction | None
    changed_before: Fraction
    wait_end: Fraction | None
    state: OperationState

    @property
    def is_running(self) -> bool:
        """Whether the plan has it under way."""
        return self.has_begun and not self.has_ended

    @property
    def was_finished(self) -> bool:
        """Whether an earlier replan has settled its end, which no duration changes any more."""
        return self.has_ended and self.state.ended is not None

    def modes_in(self, shop: Shop, step: Operation) -> dict[str, Fraction]:
        """Return the durations by machine of the `step` that it now is, with its own worker's.

        If the step has none for that worker, nothing speaks against the plan's.
        """
        modes = named_modes(shop, step)
        if step.pairs and self.machine in modes:
            if own := crew_of(shop, step, self.machine).get(self.worker):
                modes[self.machine] = own.duration
            elif not (step.has_begun or step.progress in ("left", "all left")):
                modes[self.machine] = self.duration
        return modes

    def attended_part(self, step: Operation, left: Fraction) -> Fraction | None:
        """Return how much needs the worker, if so much is `left` of the `step` that it now is."""
        if step.attended is None:
            return None
        attended = step.attended if self.operation.attended is None else self.operation.attended
        unattended = max(self.duration - attended, Fraction(0))
        return min(step.attended, max(left - unattended, Fraction(0)))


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
    changing, changed = map(exact, _changing(times))
    workers = list(chain(*plan.workers))
    places = np.argsort(times.work_order()).tolist()
    machines = times.machines.tolist()
    steps = [(job, step) for job, each in enumerate(shop.jobs) for step in each.operations]
    states = shop.replanning.operations if shop.replanning else [OperationState()] * len(steps)
    wait_ends = Moments(times).readies_if_ended_by(at, calendar)
    baseline = []
    for k, ((job, step), state) in enumerate(zip(steps, states, strict=True)):
        has_begun = starts[k] < at or state.has_begun
        is_running, since = has_begun and ends[k] > at, max(at, state.resumed or at)
        # Begun work that other hours left no time lies at closing time, not across a night.
        start = converted_time(starts[k], shop.calendar, calendar)
        end = converted_time(ends[k], shop.calendar, calendar, end=durations[k] > 0)
        is_changing = not has_begun and (changing[k] < at or changed[k] > 0)
        baseline.append(
            BaselineOperation(
                operation=step,
                job=job,
                machine=shop.machines[machines[k]],
                worker=workers[k],
                place=places[k],
                start=min(start, end) if has_begun else start,
                end=end,
                duration=durations[k],
                work_left=_work_left(times, k, since) if is_running else durations[k],
                changeover=changeovers[k],
                has_begun=has_begun,
                has_ended=has_begun and ends[k] <= at,
                changing_since=on_new_clock(min(changing[k], at)) if is_changing else None,
                changed_before=changed[k],
                wait_end=wait_ends.get(k),
                state=state._replace(
                    resumed=on_new_clock(state.resumed),
                    earliest=on_new_clock(state.earliest),
                ),
            )
        )
    return baseline


def _changing(times: Timeline) -> tuple[Steps, Steps]:
    """Return when each changeover begins or goes on, and how much of it is done before that.

    After a replanning, only a worker or a tool can keep its two parts apart.
    """
    if times.needs:
        return Holds(times).begins, times.head_starts
    return times.changeover_starts, np.zeros_like(times.starts)


def _work_left(times: Timeline, operation: int, since: Fraction) -> Fraction:
    ends = (int(each[operation]) * times.resolution for each in (times.attended_ends, times.ends))
    return work_left(times.shop, int(times.modes[operation]), since, *ends)
