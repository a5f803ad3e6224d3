"""Where each operation and machine stands at the time of replanning."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby

from jssp_instances.model.replanning import OperationState
from jssp_instances.model.shop import Shop
from jssp_instances.replanning.baseline import BaselineOperation
from jssp_instances.replanning.progress import Progress
from jssp_instances.replanning.workers import can_attend, kept_to


def states_of(
    progress: Progress, whole_baseline: Sequence[BaselineOperation], now: Fraction
) -> tuple[OperationState, ...]:
    """Return each operation's state. `whole_baseline` also has those that the shop leaves out."""
    states = [OperationState()] * len(progress.baseline)
    lengths = Counter[str]()
    waits = _waits_left(progress, whole_baseline)
    for operation, planned in _in_plan_order(progress):
        if operation in progress.floor.finished:
            states[operation] = _finished(planned, now)
            continue
        if operation in progress.begun:
            states[operation] = _begun(planned, progress.modes(operation).get(planned.machine), now)
            continue
        rank = lengths[planned.machine]
        lengths[planned.machine] += 1
        earliest = max(planned.state.earliest or now, waits.get(planned.place) or now)
        goes_on = (
            rank == 0
            and planned.changing_since is not None
            and _can_go_on(progress, operation, planned)
        )
        states[operation] = OperationState(
            planned.machine,
            planned.start,
            rank,
            earliest=earliest if earliest > now else None,
            changing_since=planned.changing_since if goes_on else None,
            done=(planned.changed_before or None) if goes_on else None,
        )
    for operation in progress.resumed:
        states[operation] = _resumed(progress.baseline[operation], progress.running[operation], now)
    if progress.shop.workers:
        states = list(map(partial(_with_worker, progress.shop), states, progress.baseline))
    for operation in progress.resumed & progress.floor.left.keys():
        states[operation] = _with_work_done(progress, operation, states[operation])
    return tuple(states)


def families_of(
    progress: Progress, whole_baseline: Sequence[BaselineOperation], old: Shop
) -> tuple[tuple[str, str], ...]:
    """Pair the machines that are in a family with it: that of their last begun operation."""
    shop = progress.shop
    owners = {planned.place: k for k, planned in _in_plan_order(progress)}
    families = {shop.machines[at]: own.family for at, own in shop.plant.machines}
    if old.replanning:  # which has taken in all that had begun by then
        families |= dict.fromkeys(old.machines) | dict(old.replanning.families)
    finished = {place for place, k in owners.items() if k in progress.floor.finished}
    since = (
        planned
        for planned in whole_baseline
        if (planned.has_begun or planned.place in finished) and not planned.state.has_begun
    )
    for planned in sorted(since, key=lambda planned: planned.place):
        if (operation := owners.get(planned.place)) is None:
            families[planned.machine] = planned.operation.family
        elif operation in progress.begun and operation not in progress.running:
            families[planned.machine] = progress.steps[operation].family
    families |= {machine: progress.steps[k].family for k, machine in progress.running.items()}
    return tuple((name, family) for name in shop.machines if (family := families.get(name)))


def _in_plan_order(progress: Progress) -> list[tuple[int, BaselineOperation]]:
    pairs = ((operation, planned) for operation, planned in enumerate(progress.baseline) if planned)
    return sorted(pairs, key=lambda pair: pair[1].place)


def _waits_left(
    progress: Progress, whole_baseline: Sequence[BaselineOperation]
) -> dict[int, Fraction]:
    """Return when the waits end that follow finished steps and parts, which the shop leaves out.

    They go by the place of the operation that is held up: the job's next that the shop still has.
    """
    kept = {planned.place for planned in progress.baseline if planned}
    routes = [list(route) for _, route in groupby(whole_baseline, lambda planned: planned.job)]
    waits = {}
    for route in routes:
        ends: list[Fraction | None] = []
        is_first = True
        for planned in route:
            parts = (routes[job][-1] for job in planned.operation.after)
            ends += [last.wait_end for last in parts if last.has_begun and last.place not in kept]
            if planned.place in kept:
                waits[planned.place] = max(filter(None, ends), default=Fraction(0))
                ends, is_first = [], False
            elif planned.has_begun or is_first:  # A later step that is gone was cancelled.
                ends = [planned.wait_end]
    return waits


def _can_go_on(progress: Progress, operation: int, planned: BaselineOperation) -> bool:
    """Tell whether a changeover under way still leads to its operation."""
    return (
        progress.steps[operation].family == planned.operation.family
        and planned.machine in progress.modes(operation)
        and planned.machine not in progress.running.values()
    )


def _with_worker(
    shop: Shop, state: OperationState, planned: BaselineOperation | None
) -> OperationState:
    """Add the plan's worker, unless the operation has begun where they can never be."""
    if planned is None:
        return state
    machine = state.machine if state.machine in shop.machines else None
    if state.has_begun and machine and not can_attend(shop, machine, planned.worker):
        return state
    return state._replace(worker=planned.worker)


def _begun(planned: BaselineOperation, duration: Fraction | None, now: Fraction) -> OperationState:
    state = OperationState(planned.machine, planned.start, changeover=planned.changeover or None)
    if planned.was_finished:
        state = state._replace(ended=planned.end)
    resumed, done = planned.state.resumed, planned.state.done
    counts_in_full = done is not None and not planned.operation.has_begun
    if resumed is None or not (duration == planned.duration or counts_in_full):
        return state
    return state._replace(resumed=min(resumed, now), done=done)  # Any queue is formed anew.


def _finished(planned: BaselineOperation, now: Fraction) -> OperationState:
    """Nobody says when it ended, so that is as planned, or now if that is sooner."""
    start, changeover = min(planned.start, now), planned.changeover or None
    ended = max(min(planned.end, now), start)
    return OperationState(planned.machine, start, changeover=changeover, ended=ended)


def _with_work_done(progress: Progress, operation: int, state: OperationState) -> OperationState:
    step = kept_to(progress.shop, progress.steps[operation], str(state.machine), state.worker)
    return state._replace(
        resumed=state.resumed or state.start, done=step.duration - progress.work_left(operation)
    )


def _resumed(planned: BaselineOperation | None, machine: str, now: Fraction) -> OperationState:
    if planned and planned.has_begun and planned.machine == machine:
        return OperationState(
            machine, planned.start, changeover=planned.changeover or None, resumed=now
        )
    return OperationState(machine, now)
