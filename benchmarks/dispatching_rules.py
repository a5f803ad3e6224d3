"""Three textbook dispatching rules on a real shop in plain time, as a baseline.

A machine that is free takes the first, by the rule, of the waiting operations that it can do. The
finished order is then timed anew, so that changeovers are done before their jobs arrive.
"""

import math
from collections.abc import Callable
from heapq import heapify, heappop, heappush
from statistics import fmean
from typing import NamedTuple

import numpy as np

from jssp_instances import Schedule, Shop
from jssp_instances.model.shop import constraints_of, modes_of
from jssp_variator.core.arrays import mode_rows
from jssp_variator.core.schedules import Converter

#: The look-ahead of the apparent tardiness cost, in mean durations (Vepsalainen and Morton, 1987).
LOOK_AHEAD = 2


class Candidate(NamedTuple):
    due: int
    weight: int
    duration: int
    slack: float  # in mean durations


RULES: dict[str, Callable[[Candidate], float]] = {
    "EDD": lambda c: c.due,
    "WSPT": lambda c: c.duration / c.weight,
    "ATC": lambda c: math.log(c.duration / c.weight) + max(c.slack, 0) / LOOK_AHEAD,
}


def _followers(shop: Shop) -> list[list[int]]:
    """List what waits for each operation."""
    first = shop.ticks.first
    followers = [[k + 1] if k + 1 not in first else [] for k in range(shop.num_operations)]
    for assembly, part in constraints_of(shop).parts.tolist():
        followers[first[part + 1] - 1].append(assembly)
    return followers


def dispatched(shop: Shop, rule: Callable[[Candidate], float]) -> Schedule:
    """Return the non-delay schedule of a rule."""
    ticks, real, modes = shop.ticks, constraints_of(shop), modes_of(shop)
    job_of = np.repeat(np.arange(shop.num_jobs), np.diff(ticks.first)).tolist()
    done, mean = np.cumsum(ticks.duration + real.waits), fmean(ticks.duration)
    left = done[ticks.first[1:] - 1][job_of] - done + ticks.duration + real.waits
    rows = np.split(np.arange(len(modes.machine)), np.flatnonzero(np.diff(modes.operation)) + 1)
    followers = _followers(shop)
    awaited = np.bincount([k for later in followers for k in later], minlength=len(job_of))
    arrivals = ticks.release[job_of]
    coming = [(arrivals[k], k) for k in np.flatnonzero(awaited == 0)]
    heapify(coming)
    queues: list[dict[int, int]] = [{} for _ in shop.machines]  # each operation's row
    free, families, order, now = [0] * len(queues), real.first_families.tolist(), [], 0

    def later(machine: int, time: int, work: int, end: bool) -> int:
        clock = real.clocks[real.clock_of[machine]]
        return int(clock.moment(clock.working_time(np.array([time])) + work, end)[0])

    def key(row: int) -> float:
        k = modes.operation[row]
        due, weight = ticks.due[job_of[k]], ticks.weight[job_of[k]]
        return rule(Candidate(due, weight, modes.duration[row], (due - left[k] - now) / mean))

    while len(order) < shop.num_operations:
        starts = [(max(free[m], now), m) for m, queue in enumerate(queues) if queue]
        now, machine = min(starts, default=(math.inf, -1))
        if coming and coming[0][0] <= now:
            now, k = heappop(coming)
            for row in rows[k]:
                queues[modes.machine[row]][k] = row
        elif (opens := later(machine, now, 0, False)) > now:
            free[machine] = opens
        else:
            row = min(queues[machine].values(), key=key)
            k = modes.operation[row]
            for other in rows[k]:
                del queues[modes.machine[other]][k]
            work = (
                real.changeover(machine, families[machine], real.families[k]) + modes.duration[row]
            )
            free[machine], families[machine] = later(machine, now, work, True), real.families[k]
            order.append(row)
            for follower in followers[k]:
                arrivals[follower] = max(arrivals[follower], free[machine] + real.waits[k])
                awaited[follower] -= 1
                if not awaited[follower]:
                    heappush(coming, (arrivals[follower], follower))
    return Converter(shop).schedule(np.argsort(mode_rows(shop))[order].astype(np.int32))
