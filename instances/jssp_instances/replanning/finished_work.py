"""Keeps work that is over as it was, though the shop has changed since."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from jssp_instances.model.jobs import Operation
from jssp_instances.model.shop import Shop, handover_of
from jssp_instances.model.wording import listed_operations
from jssp_instances.replanning.baseline import BaselineOperation
from jssp_instances.replanning.machines import with_machines
from jssp_instances.replanning.progress import Progress
from jssp_instances.replanning.steps import steps_of, with_steps
from jssp_instances.replanning.stored import with_replanning
from jssp_instances.replanning.workers import crew_of


def with_old_machines(shop: Shop, progress: Progress) -> Shop:
    """Give each finished operation back its machine, if it or the shop has lost that."""
    baseline = _followed(progress)
    lost = {
        k: planned for k, planned in baseline.items() if planned.machine not in progress.modes(k)
    }
    if not lost:
        return shop
    shop = with_machines(shop, (planned.machine for planned in lost.values()))
    steps = steps_of(shop)
    for operation, planned in lost.items():
        steps[operation] = _as_planned(shop, steps[operation], planned, planned.duration)
    shop = with_steps(shop, steps)
    return _warned(
        shop,
        progress,
        [k for k, planned in lost.items() if planned.machine in progress.shop.machines],
        "The plan has finished {} on another machine than the shop now gives. If the steps are "
        "not the same, number them.",
    )


def with_old_workers(shop: Shop, progress: Progress) -> Shop:
    """Let begun work whose worker can no longer do it count as it did with that worker."""
    if not shop.workers:
        return shop
    steps = steps_of(shop)
    for operation in progress.begun - progress.resumed:
        step, planned = steps[operation], progress.baseline[operation]
        if planned and planned.worker not in crew_of(shop, step, planned.machine):
            duration = planned.modes_in(shop, step)[planned.machine]
            step = replace(step, attended=planned.operation.attended)
            steps[operation] = _as_planned(shop, step, planned, duration)
    return with_steps(shop, steps)


def with_ends_settled(shop: Shop, progress: Progress) -> Shop:
    """Let an operation end as planned, if later work has begun or nothing about it has changed.

    One that the shop calls unfinished does not end before now. Warn of what is overruled.
    """
    handover, replanning = handover_of(shop), shop.replanning
    assert handover and replanning
    baseline = _followed(progress)
    limits = _next_starts(shop, progress)
    states, overruled = list(replanning.operations), []
    for operation, planned in baseline.items():
        if states[operation].ended is not None:
            continue
        end = int(handover.ends[operation]) * shop.ticks.tick
        limit = max(limits.get(operation, end), planned.start)
        if (
            end != planned.end
            and planned.has_ended
            and _is_as_planned(shop, progress, operation, planned)
        ):
            states[operation] = states[operation]._replace(ended=planned.end)
        elif end > limit:
            states[operation] = states[operation]._replace(ended=min(planned.end, limit))
            overruled.append(operation)
    for operation in sorted(progress.begun - progress.resumed):
        has_ended = handover.ends[operation] <= handover.at
        if has_ended and progress.steps[operation].progress in ("begun", "unfinished"):
            states[operation] = states[operation]._replace(resumed=replanning.at, done=None)
    if states != list(replanning.operations):
        shop = with_replanning(shop, replace(replanning, operations=tuple(states)))
    shop = _warned(
        shop,
        progress,
        overruled,
        "By the shop's durations and downtime, {} would not have ended before the work that the "
        "plan has begun since, but counts as finished. If it is not, state the hours that are "
        "left, or replan at an earlier time.",
    )
    shop = _warned(
        shop,
        progress,
        progress.blocked(),
        "The shop has {} under way, but an earlier step is unfinished or its machine is taken, so "
        "what is left of it is planned like any other work.",
    )
    return _warned(
        shop,
        progress,
        [k for k in sorted(progress.resumed) if _is_stale(progress, k)],
        "The shop gives as much work left of {} as when the plan was made. It counts from now.",
    )


def _as_planned(
    shop: Shop, step: Operation, planned: BaselineOperation, duration: Fraction
) -> Operation:
    machine = shop.machines.index(planned.machine)
    return replace(step, machine=machine, duration=duration, alternatives=(), pairs=())


def _followed(progress: Progress) -> dict[int, BaselineOperation]:
    """Return, as they were planned, the operations that have begun by the plan's word alone."""
    baseline = ((k, progress.baseline[k]) for k in sorted(progress.begun - progress.running.keys()))
    return {operation: planned for operation, planned in baseline if planned}


def _next_starts(shop: Shop, progress: Progress) -> dict[int, Fraction]:
    """Return by when a begun operation must have ended, if another has begun after it."""
    assert shop.replanning
    states = shop.replanning.operations
    first = shop.ticks.first.tolist()
    pairs = [(k - 1, k) for k in progress.begun if progress.keys[k][1]]
    pairs += [
        (first[part + 1] - 1, k)
        for k in _followed(progress)
        for part in progress.steps[k].after
        if _was_part(progress, first[part + 1] - 1, k)
    ]
    lists = defaultdict(list)
    for operation, planned in sorted(_followed(progress).items(), key=lambda item: item[1].place):
        if planned.has_begun:  # Work that is done ahead may have jumped the queue.
            lists[planned.machine].append(operation)
    limits: dict[int, list[Fraction]] = defaultdict(list)
    for machine, own in lists.items():
        if progress.is_limited(machine):
            pairs += _in_sequence(progress, own)
    for machine in progress.running.values():
        if lists[machine] and progress.is_limited(machine):
            limits[lists[machine][-1]].append(shop.replanning.at)
    for before, after in pairs:
        limits[before].append(states[after].start or Fraction(0))
    return {operation: min(times) for operation, times in limits.items()}


def _in_sequence(progress: Progress, operations: list[int]) -> Iterator[tuple[int, int]]:
    """Pair each of a machine's operations with the next that the plan starts after its end.

    In a replan, work that was stated to be done may lie beside work that was still running.
    """
    planned = [each for k in operations if (each := progress.baseline[k])]
    for place, before in enumerate(planned):
        for later in range(place + 1, len(planned)):
            if planned[later].start >= before.end:
                yield operations[place], operations[later]
                break


def _was_part(progress: Progress, last: int, assembly: int) -> bool:
    before = progress.baseline[last]
    after = progress.baseline[assembly]
    return before is not None and after is not None and before.job in after.operation.after


def _is_as_planned(
    shop: Shop, progress: Progress, operation: int, planned: BaselineOperation
) -> bool:
    """Tell whether its duration is the plan's, and no downtime or absence bears on it."""
    if progress.modes(operation).get(planned.machine, planned.duration) != planned.duration:
        return False
    machines = None, shop.machines.index(planned.machine)
    stops = [row[1:] for row in shop.plant.downtime if row.machine in machines]
    stops += [row[1:] for row in shop.resources.absences if shop.workers[row[0]] == planned.worker]
    is_disturbed = any(begin < planned.end and planned.start < end for begin, end in stops)
    return not is_disturbed


def _is_stale(progress: Progress, operation: int) -> bool:
    planned = progress.baseline[operation]
    machine = progress.running[operation]
    if planned is None or operation in progress.floor.left:
        return False
    return planned.operation.has_begun and planned.duration == progress.modes(operation)[machine]


def _warned(shop: Shop, progress: Progress, operations: list[int], text: str) -> Shop:
    if not operations:
        return shop
    warning = text.format(listed_operations(progress.shop, operations))
    return replace(shop, warnings=(*shop.warnings, warning))
