"""Undoes the rounding of start times, which would otherwise show up as tiny overlaps."""

from collections.abc import Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.holds import Holds, Turns
from jssp_instances.schedules.one_operation import attended_end_of, end_of, first_start, ready_after
from jssp_instances.schedules.schedule import timeline_of
from jssp_instances.times.numbers import nearest_multiple
from paretoshop.check.placeholders import OperationKey, operation_keys, with_placeholders
from paretoshop.check.times import WrittenTime

Predecessors = dict[OperationKey, OperationKey]


def exact_starts(
    shop: Shop, readings: Mapping[OperationKey, WrittenTime]
) -> dict[OperationKey, Fraction]:
    """Return the starts that were meant. `readings` come in the order of the file's rows.

    A start that its digits cannot tell from the operation's earliest possible start is that one.
    Failing that it is the nearest tick, if they cannot tell it from that, or else as written.
    """
    tick = shop.ticks.tick
    if all(each.slack <= tick and not each.time % tick for each in readings.values()):
        return {step: reading.time for step, reading in readings.items()}  # nothing was rounded
    last = _machine_predecessors(shop, readings)
    awaited = {step: [each for each in _awaited(shop, step) if each in readings] for step in last}
    by_worker, by_tool = _last_holders(shop, readings)
    before = {
        step: [*awaited[step], *filter(None, [last[step], by_worker.get(step), by_tool.get(step)])]
        for step in last
    }
    try:
        order = list(TopologicalSorter(before).static_order())
    except CycleError:  # The schedule is infeasible, and the checker will say where.
        order = list(before)
    starts: dict[OperationKey, Fraction] = {}
    for step in order:
        reading, other = readings[step], last[step]
        candidates = [nearest_multiple(reading.time, tick), reading.time]
        if reading.slack:
            times = (ready_after(shop, *k, starts[k]) for k in awaited[step] if k in starts)
            job = shop.jobs[step[0]]
            ready = max([job.release, job.operations[step[1]].fixed_start or job.release, *times])
            previous = (*other, starts[other]) if other in starts else None
            free = Fraction(0)
            for holder, lets_go in (
                (by_worker.get(step), attended_end_of),
                (by_tool.get(step), end_of),
            ):
                if holder in starts:
                    free = max(free, lets_go(shop, *holder, starts[holder]))
            candidates.insert(0, first_start(shop, *step, ready, previous, free))
        starts[step] = next(filter(reading.allows, candidates))
    return starts


def duration_of(shop: Shop, step: OperationKey) -> Fraction:
    """Return how long an operation takes."""
    return shop.jobs[step[0]].operations[step[1]].duration


def _awaited(shop: Shop, step: OperationKey) -> list[OperationKey]:
    job, position = step
    parts = shop.jobs[job].operations[position].after
    return [(job, position - 1), *((part, len(shop.jobs[part].operations) - 1) for part in parts)]


def _last_holders(
    shop: Shop, readings: Mapping[OperationKey, WrittenTime]
) -> tuple[Predecessors, Predecessors]:
    """Return the operation from which each takes over its worker, and its tool, as written."""
    if not shop.resources:
        return {}, {}
    written = with_placeholders(shop, {step: each.time for step, each in readings.items()})
    holds, keys = Holds(timeline_of(written)), operation_keys(shop)

    def holders(turns: Turns) -> Predecessors:
        pairs = zip(keys, turns.before.tolist(), strict=True)
        return {
            step: keys[other] for step, other in pairs if other >= 0 and keys[other] in readings
        }

    return holders(holds.workers), holders(holds.tools)


def _machine_predecessors(
    shop: Shop, readings: Mapping[OperationKey, WrittenTime]
) -> dict[OperationKey, OperationKey | None]:
    """Return, in order of time, the operation just before each on its machine."""

    def place(step: OperationKey) -> tuple[Fraction, bool]:
        # Of those that seem to start together, the ones too short to show keep their rows' order.
        return readings[step].time, duration_of(shop, step) > readings[step].slack

    unlimited = {machine for machine, own in shop.plant.machines if own.unlimited}
    latest: dict[int, OperationKey] = {}
    before = {}
    for job, position in sorted(readings, key=place):
        machine = shop.jobs[job].operations[position].machine
        before[job, position] = None if machine in unlimited else latest.get(machine)
        latest[machine] = job, position
    return before
