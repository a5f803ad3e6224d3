"""Saying why a shop's pins cannot all be kept: from the input alone, or after a search."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from jssp_instances.errors import quoted_names, shown
from jssp_instances.messages import Message, Option
from jssp_instances.model.pins import Pins
from jssp_instances.model.resources import NONE
from jssp_instances.model.shop import Shop, frozen_of, modes_of, needs_of, pins_of
from jssp_instances.model.wording import finish_text, listed_operations, time_text
from jssp_instances.schedules.schedule import Schedule, timeline_of
from jssp_instances.schedules.timeline import Timeline
from jssp_instances.times.clocks import Longs
from jssp_instances.times.numbers import plain
from jssp_variator.bounds.pins import Misses, least_miss, unhindered_misses
from jssp_variator.constraints.pins import has_pins
from jssp_variator.core.arrays import Ints
from jssp_variator.core.schedules import Converter
from paretoshop.errors import ImpossiblePinsError, MissedPinsError

_MISSES_SHOWN = 5


def refuse_impossible_pins(shop: Shop) -> None:
    """Raise `InputError` if a job cannot keep a pin even by itself, or two fixed starts clash."""
    if (pins := pins_of(shop)) is None:
        return
    misses = _certain_misses(Converter(shop))
    if total := _total(misses):
        causes = _listed(shop, pins, misses)
        whatever = "the work that is not frozen" if frozen_of(shop) else "the other jobs"
        reason = f"Even without {whatever}, {causes}"
    elif clash := next(_clashes(shop, pins), None):
        total, reason = clash
    else:
        return
    raise ImpossiblePinsError(
        f"{shop.name}: the pins cannot all be kept. That is proven, and the least miss is "
        f"{_length(shop, total)} or more. {reason}."
    )


def missed_pins(converter: Converter, order: Ints) -> MissedPinsError:
    """Return the failure of a search whose nearest miss is an order."""
    shop, schedule = converter.shop, converter.schedule(order)
    total = _total(_misses_of(timeline_of(schedule)))
    bound = least_miss(converter.arrays) if converter.is_complete else 0
    miss, advice = _length(shop, total), Message()
    if bound >= total:
        verdict = f"the pins cannot all be kept. The least miss is {miss}, and that is proven"
    elif bound:
        verdict = (
            f"the pins cannot all be kept, and that is proven. The least miss found is {miss}, "
            "though a smaller one may exist"
        )
    else:
        verdict = (
            f"no schedule was found that keeps all pins. The least miss found is {miss}, but it is "
            "not proven that they cannot be kept"
        )
        advice = Message(
            " Ease a pin, search for longer with ",
            Option("time"),
            ", or give a plan that keeps them as ",
            Option("initial"),
            ".",
        )
    return MissedPinsError(
        Message(f"{shop.name}: {verdict}. At best, {describe_misses(schedule)}.", advice)
    )


def describe_misses(schedule: Schedule) -> str:
    """Name the pins that a schedule misses, and the other jobs whose pins are in their way."""
    shop, times, pins = schedule.shop, timeline_of(schedule), pins_of(schedule.shop)
    assert pins
    misses = _misses_of(times)
    rivals = [shop.jobs[job].name for job in _rivals(times, pins, misses)]
    in_the_way = f". The pins of {quoted_names(rivals)} are in the way" if rivals else ""
    return _listed(shop, pins, misses) + in_the_way


def _misses_of(times: Timeline) -> Misses:
    return Misses(times.start_misses, times.finish_misses)


def _total(misses: Misses) -> int:
    return int(misses.starts.sum() + misses.finishes.sum())


def _certain_misses(converter: Converter) -> Misses:
    shop = converter.shop
    misses = Misses(np.zeros(shop.num_operations, np.int64), np.zeros(shop.num_jobs, np.int64))
    if has_pins(converter.arrays.constraints):
        misses = unhindered_misses(converter.arrays)
    if converter.frozen_first is None:
        return misses
    times = timeline_of(converter.frozen_first)
    finishes = times.finish_misses * times.frozen[shop.ticks.first[1:] - 1]
    return Misses(misses.starts + times.start_misses * times.frozen, misses.finishes + finishes)


def _listed(shop: Shop, pins: Pins, misses: Misses) -> str:
    causes = [
        f"{listed_operations(shop, [operation])} starts {_length(shop, misses.starts[operation])} "
        f"after its fixed start at {_time(shop, pins.fixed_starts[operation])}"
        for operation in np.flatnonzero(misses.starts)[:_MISSES_SHOWN].tolist()
    ]
    causes += [
        f"job {shown(shop.jobs[job].name)} is complete {_length(shop, misses.finishes[job])} after "
        f"{finish_text(shop, shop.jobs[job])}, by when it must be finished"
        for job in np.flatnonzero(misses.finishes)[:_MISSES_SHOWN].tolist()
    ]
    others = np.count_nonzero(misses.starts) + np.count_nonzero(misses.finishes) - len(causes)
    return "; ".join(causes) + (f"; and {others:,} more miss theirs" if others else "")


def _clashes(shop: Shop, pins: Pins) -> Iterator[tuple[int, str]]:
    """Yield the least miss, and the words, for fixed work that needs one thing at the same time."""
    modes, needs, starts = modes_of(shop), needs_of(shop), pins.fixed_starts
    unlimited = [machine for machine, own in shop.plant.machines if own.unlimited]
    machines = np.where(np.isin(modes.machine, unlimited), NONE, modes.machine)
    holds = [("machine", shop.machines, machines, modes.duration)]
    if needs:
        holds.append(("worker", shop.workers, needs.workers, needs.attended))
    edges = np.searchsorted(modes.operation, np.arange(shop.num_operations))
    for kind, names, holders, lengths in holds:
        holder, least = np.minimum.reduceat(holders, edges), np.minimum.reduceat(lengths, edges)
        has_one = (holder == np.maximum.reduceat(holders, edges)) & (holder != NONE)
        fixed = np.flatnonzero(pins.are_fixed & has_one)
        for one, other in pairwise(fixed[np.lexsort((least[fixed], starts[fixed], holder[fixed]))]):
            gap = starts[other] - starts[one]
            if holder[one] == holder[other] and gap < least[one]:
                first, second = (listed_operations(shop, [each]) for each in (one, other))
                yield (
                    int(min(least[one] - gap, least[other] + gap)),
                    f"The {kind} {shown(names[holder[one]])} is needed for {second} at "
                    f"{_time(shop, starts[other])}, but {first} is fixed there from "
                    f"{_time(shop, starts[one])} and takes {_length(shop, least[one])}",
                )


def _rivals(times: Timeline, pins: Pins, misses: Misses) -> Longs:
    """List the other jobs with pins that have a machine, worker or tool before a late one does."""
    is_late = misses.finishes > 0
    is_late[times.jobs[misses.starts > 0]] = True
    is_pinned = pins.must_finish
    is_pinned[times.jobs[pins.are_fixed]] = True
    own, is_before = is_late[times.jobs], np.zeros(len(times.jobs), np.bool_)
    for held in (times.machines, times.workers, times.tools):
        for operation in np.flatnonzero(own & (held != NONE) & (times.queueing > 0))[:1000]:
            is_meanwhile = times.ends > times.arrivals.times[operation]
            is_meanwhile &= times.starts <= times.starts[operation]
            is_before |= is_meanwhile & (held == held[operation])
    return np.unique(times.jobs[is_before & ~own & is_pinned[times.jobs]])


def _length(shop: Shop, ticks: int) -> str:
    amount = plain(int(ticks) * shop.ticks.tick)
    unit = shop.unit and (shop.unit.removesuffix("s") if amount == 1 else shop.unit)
    return f"{amount:.10g} {unit}" if unit else f"{amount:.10g}"


def _time(shop: Shop, ticks: int) -> str:
    return time_text(shop, int(ticks) * shop.ticks.tick)
