"""Propagation against its definition and against brute force, and the schedules that it seeds."""

import random
from itertools import permutations, product

import numpy as np
import pytest

from jssp_instances import ShopBuilder, read
from jssp_variator.bounds.jackson import least_lateness
from jssp_variator.bounds.lateness import lateness_bound, may_be_met
from jssp_variator.bounds.propagation import propagate
from jssp_variator.core.arrays import shop_arrays
from tests.support.searches import search
from tests.support.shops import awkward_shop


def earliest_end(operations, heads, durations):
    time = -np.inf
    for operation in sorted(operations, key=heads.__getitem__):
        time = max(time, heads[operation]) + durations[operation]
    return time


def fixed_point(shop, deadlines):
    """Apply the rules pair by pair. Return the latest ends, or None for a contradiction."""
    durations, jobs, size = shop.duration.tolist(), shop.job.tolist(), shop.num_operations
    heads, tails = [shop.release[job] for job in jobs], [-np.inf] * size
    for job, deadline in enumerate(deadlines):
        tails[shop.first[job + 1] - 1] = -deadline
    while all(heads[a] + durations[a] + tails[a] <= 0 for a in range(size)):
        before = heads.copy(), tails.copy()
        for a, (own, other, way) in product(range(size), [(heads, tails, 1), (tails, heads, -1)]):
            first = [
                b
                for b in range(size)
                if b != a and shop.machine[b] == shop.machine[a]
                if own[a] + durations[a] + durations[b] + other[b] > 0
            ]
            own[a] = max(own[a], earliest_end(first, own, durations))
            if 0 <= a - way < size and jobs[a - way] == jobs[a]:
                own[a] = max(own[a], own[a - way] + durations[a - way])
        if (heads, tails) == before:
            return [-tail for tail in tails]
    return None


def every_schedule(shop):
    """Yield the operations' ends in each semi-active schedule."""
    for jobs in set(permutations(shop.job.tolist())):
        following, ready, free = shop.first.tolist(), shop.release.tolist(), {}
        ends = [0] * shop.num_operations
        for job in jobs:
            operation, machine = following[job], shop.machine[following[job]]
            end = max(ready[job], free.get(machine, 0)) + shop.duration[operation]
            ends[operation] = ready[job] = free[machine] = end
            following[job] += 1
        yield np.array(ends)


def test_propagation_reaches_the_fixed_point_of_its_rules():
    verdicts = set()
    for seed, slack in product(range(60), (0, 3, 12)):
        shop = shop_arrays(awkward_shop(seed, jobs=6, machines=4, longest=7, durations=range(9)))
        deadlines = shop.due + least_lateness(shop, shop.due) + slack
        limits = np.empty(shop.num_operations, np.int64)
        is_open = propagate(shop, deadlines, limits, 10_000) > 0
        assert (limits.tolist() if is_open else None) == fixed_point(shop, deadlines), seed
        verdicts.add(is_open)
    assert verdicts == {True, False}


def test_no_schedule_that_meets_the_deadlines_is_ruled_out():
    for seed in range(40):
        shop = shop_arrays(awkward_shop(seed, jobs=3, machines=2, longest=3))
        if shop.num_operations > 8:
            continue
        schedules, limits = list(every_schedule(shop)), np.empty(shop.num_operations, np.int64)
        least = min((ends[shop.first[1:] - 1] - shop.due).max() for ends in schedules)
        assert lateness_bound(shop, shop.due) <= least
        for ends in schedules:
            deadlines = ends[shop.first[1:] - 1]
            assert may_be_met(shop, deadlines)
            assert propagate(shop, deadlines, limits, 100) > 0
            assert (ends <= limits).all()


def test_propagation_tightens_jacksons_bound():
    shop = read("ft06")
    arrays, tick = shop_arrays(shop), shop.ticks.tick
    zeros = np.zeros(shop.num_jobs, np.int64)
    assert least_lateness(arrays, zeros) * tick == 52
    assert 52 < lateness_bound(arrays, zeros) * tick <= 55  # which is the optimum
    assert not may_be_met(arrays, zeros + int(52 / tick))


def packed_shop(seed, machines, operations, length):
    """Cut each machine's time into operations, and chain those into long jobs.

    So the least makespan is `length`. The method is that of Da Col and Teppan (2022).
    """
    chance, pieces, jobs = random.Random(seed), [], []
    for machine in range(machines):
        cuts = [0, *sorted(chance.sample(range(1, length), operations - 1)), length]
        pieces += [(cuts[index], cuts[index + 1], f"M{machine}") for index in range(operations)]
    for start, end, machine in sorted(pieces):
        free = [job for job in jobs if job[-1][1] <= start and job[-1][2] != machine]
        if not free:
            jobs.append([])
        job = max(free, key=lambda job: job[-1][1]) if free else jobs[-1]
        job.append((start, end, machine))
    builder = ShopBuilder()
    for name, job in enumerate(jobs):
        builder.add_job(name, [(machine, end - start) for start, end, machine in job])
    return builder.build()


@pytest.mark.parametrize("seed", range(4))
def test_the_first_schedule_of_long_jobs_is_optimal(seed):
    shop = packed_shop(seed, machines=30, operations=40, length=100_000)
    result = search(shop, objectives="makespan", generations=0, population=1, local_search="none")
    assert (result.values, result.optimal) == ([(100_000,)], True)
