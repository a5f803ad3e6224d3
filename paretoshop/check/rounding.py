"""Undoes the rounding of start times, which would otherwise show up as tiny overlaps."""

from collections.abc import Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from jssp_instances.model.shop import Shop
from jssp_instances.schedules.timeline import first_start, ready_after
from jssp_instances.times.numbers import nearest_multiple
from paretoshop.check.times import WrittenTime

OperationKey = tuple[int, int]  # a job, and the position of one of its operations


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
    before = {step: [*awaited[step], *filter(None, [last[step]])] for step in last}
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
            ready = max([shop.jobs[step[0]].release, *times])
            previous = (*other, starts[other]) if other in starts else None
            candidates.insert(0, first_start(shop, *step, ready, previous))
        starts[step] = next(filter(reading.allows, candidates))
    return starts


def duration_of(shop: Shop, step: OperationKey) -> Fraction:
    """Return how long an operation takes."""
    return shop.jobs[step[0]].operations[step[1]].duration


def _awaited(shop: Shop, step: OperationKey) -> list[OperationKey]:
    job, position = step
    parts = shop.jobs[job].operations[position].after
    return [(job, position - 1), *((part, len(shop.jobs[part].operations) - 1) for part in parts)]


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
