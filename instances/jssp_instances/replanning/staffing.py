"""Sees to it that each running operation has a worker who can do it, and has no other work.

At first each begun operation has the plan's worker, which tells how far it has come by now.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from jssp_instances.errors import shown
from jssp_instances.model.replanning import OperationState, Replanning
from jssp_instances.model.shop import Shop, constraints_of, handover_of, modes_of
from jssp_instances.model.wording import listed_operations, time_text
from jssp_instances.replanning.progress import Progress
from jssp_instances.replanning.steps import steps_of, with_steps
from jssp_instances.replanning.stored import with_replanning
from jssp_instances.replanning.work_left import work_left
from jssp_instances.replanning.workers import crew_of


class _Turn(NamedTuple):
    """A worker's, or nobody's, stay at an operation of which some is `done`."""

    worker: str | None
    done: Fraction
    begin: Fraction
    end: Fraction


def with_running_work_staffed(shop: Shop, progress: Progress) -> Shop:
    """Hand over what its worker can no longer do, and queue what needs the same worker."""
    replanning = shop.replanning
    assert replanning
    if not shop.workers:
        return shop
    rota = _Rota(shop, replanning, progress)
    states, steps = list(replanning.operations), steps_of(shop)
    taken_over, queued = [], []
    for operation in sorted(_running(shop), key=rota.urgency):
        if (turn := rota.give_turn(operation)) is None:
            continue
        state, planned = states[operation], progress.baseline[operation]
        if turn.worker and turn.worker != state.worker and rota.is_planned_here(operation):
            taken_over.append((operation, turn.worker))
        if turn.begin > replanning.at and not (planned and planned.state.done is not None):
            queued.append(operation)
        states[operation] = state._replace(worker=turn.worker, resumed=turn.begin, done=turn.done)
        steps[operation] = progress.steps[operation]
    if states == list(replanning.operations):
        return shop
    shop = with_replanning(with_steps(shop, steps), replace(replanning, operations=tuple(states)))
    return replace(shop, warnings=(*shop.warnings, *_changes(shop, taken_over, queued)))


def with_shortages_noted(shop: Shop) -> Shop:
    """Warn of running work whose worker has turned out to be away, or that has too few tools."""
    if not shop.resources:
        return shop
    return replace(shop, warnings=(*shop.warnings, *_pauses(shop), *_overused_tools(shop)))


class _Rota:
    """Gives the running operations their workers, one after another."""

    def __init__(self, shop: Shop, replanning: Replanning, progress: Progress) -> None:
        self._shop, self._progress = shop, progress
        self._states, self._now = replanning.operations, replanning.at
        self._steps = steps_of(shop)
        self._free: dict[str | None, Fraction] = defaultdict(lambda: replanning.at)

    def is_planned_here(self, operation: int) -> bool:
        """Tell whether the plan has begun an operation on the machine where it runs."""
        planned, state = self._progress.baseline[operation], self._states[operation]
        return planned is not None and planned.has_begun and planned.machine == state.machine

    def urgency(self, operation: int) -> tuple[int, Fraction, int]:
        """Work that keeps its worker goes first, in the order in which they took it up."""
        planned, state = self._progress.baseline[operation], self._states[operation]
        taken_up = max(filter(None, (state.start, planned and planned.state.resumed)), default=0)
        choices = 0 if self._keeps_worker(operation) else len(self._crew(operation))
        return choices, Fraction(taken_up), operation

    def give_turn(self, operation: int) -> _Turn | None:
        """Return who goes on with an operation and when, unless it goes on as it is."""
        own = self._states[operation].worker
        crew = [own] if self._keeps_worker(operation) else self._crew(operation)
        turns = (self._turn(operation, worker) for worker in crew)
        turn = min(turns, key=lambda turn: (turn.end, turn.worker != own))
        if turn.end > turn.begin:
            self._free[turn.worker] = turn.end
        elif own is None or _attended_end(self._shop, operation) <= self._now:
            return None  # It needs nobody any more.
        return None if (turn.worker, turn.begin) == (own, self._now) else turn

    def _keeps_worker(self, operation: int) -> bool:
        is_able = self._states[operation].worker in self._crew(operation)
        is_on_their_list = self.is_planned_here(operation) or operation in self._progress.floor.left
        return is_able and is_on_their_list

    def _crew(self, operation: int) -> list[str | None]:
        machine = str(self._states[operation].machine)
        return list(crew_of(self._shop, self._progress.steps[operation], machine))

    def _turn(self, operation: int, worker: str | None) -> _Turn:
        step, state = self._progress.steps[operation], self._states[operation]
        pair = crew_of(self._shop, step, str(state.machine))[worker]
        done = self._done(operation, state, pair.duration)
        attended = pair.duration if step.attended is None else min(step.attended, pair.duration)
        if pair.worker is None or attended <= done:
            return _Turn(worker, done, self._now, self._now)
        begin = self._free[worker]
        mode = operation, pair.machine, pair.worker
        return _Turn(worker, done, begin, _end(self._progress.shop, *mode, begin, attended - done))

    def _done(self, operation: int, state: OperationState, duration: Fraction) -> Fraction:
        """Return the share that is done by now, out of a worker's own `duration`."""
        real, tick = constraints_of(self._shop), self._shop.ticks.tick
        assert real and real.handover
        whole = self._steps[operation].duration
        mode = int(np.searchsorted(modes_of(self._shop).operation, operation))
        ends = _attended_end(self._shop, operation), int(real.handover.ends[operation]) * tick
        done = whole - work_left(self._shop, mode, self._now, *ends)
        return done * duration / whole // tick * tick if whole else Fraction(0)


def _running(shop: Shop) -> list[int]:
    handover = handover_of(shop)
    assert handover
    return list(np.flatnonzero(handover.begun & (handover.ends > handover.at)).tolist())


def _attended_end(shop: Shop, operation: int) -> Fraction:
    real = constraints_of(shop)
    assert real and real.staff_handover
    return int(real.staff_handover.attended_ends[operation]) * shop.ticks.tick


def _end(
    shop: Shop, operation: int, machine: int, worker: int, begin: Fraction, work: Fraction
) -> Fraction:
    """Return when a machine and a worker have done some `work` of an operation together."""
    real, modes, tick = constraints_of(shop), modes_of(shop), shop.ticks.tick
    assert real and real.needs
    rows = np.arange(*np.searchsorted(modes.operation, [operation, operation + 1]))
    (mode,) = rows[(modes.machine[rows] == machine) & (real.needs.workers[rows] == worker)]
    clock = real.clocks[real.mode_clocks[mode]]
    return Fraction(clock.moment(clock.working_time(np.array([begin]), tick) + work, True, tick)[0])


def _changes(shop: Shop, taken_over: list[tuple[int, str]], queued: list[int]) -> list[str]:
    warnings = []
    if taken_over:
        (operation, worker), others = taken_over[0], len(taken_over) - 1
        more = f" So do others for {others:,} more." if others else ""
        warnings.append(
            f"The plan has no worker who can still do {listed_operations(shop, [operation])}, "
            f"which is running, so worker {shown(worker)} takes over what is left.{more}"
        )
    if queued:
        warnings.append(
            f"The worker of {listed_operations(shop, queued)} has other work under way, so it "
            "pauses until they are free. If it needs them for only a part, state its attended time."
        )
    return warnings


def _pauses(shop: Shop) -> list[str]:
    replanning = shop.replanning
    assert replanning
    absences = [event for event in replanning.events if event.kind == "absent"]
    return [
        f"Worker {shown(name)} is away until {time_text(shop, end, end=True)}, but is still needed "
        f"for {listed_operations(shop, [operation])}, so it pauses. To hand it over, give a --shop "
        "in which only others can do that step."
        for operation in _running(shop)
        for _, name, begin, end in absences
        if name == replanning.operations[operation].worker
        and begin is not None
        and end is not None
        and max(begin, replanning.at) < min(end, _attended_end(shop, operation))
    ]


def _overused_tools(shop: Shop) -> list[str]:
    steps = steps_of(shop)
    users = Counter(steps[operation].tool for operation in _running(shop))
    return [
        f"{users[index]} running operations need the tool {shown(name)}, of which the shop has "
        f"{copies}. They all go on, and no other gets it until fewer than that hold it."
        for index, (name, copies) in enumerate(shop.resources.tools)
        if users[index] > copies
    ]
