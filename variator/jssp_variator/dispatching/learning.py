"""Learning which jobs go first, by squeaky-wheel optimisation (Joslin and Clements, 1999).

It begins with the order in which a schedule ends its jobs. Each round dispatches by that order,
and moves forward the jobs whose ends cost most for the work that they take. The steps shrink as the
rounds go on, and the best schedule is kept.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.bounds.time_windows import set_limits
from jssp_variator.core.arrays import NEVER, Floats, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import set_deadlines
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.objectives import MOVED_OPERATIONS, are_sums, chebyshev, score_order
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import time_order
from jssp_variator.dispatching.around_pins import (
    defer_fixed_work,
    urge_hurried_jobs,
)
from jssp_variator.dispatching.dispatcher import Dispatcher, dispatch, new_dispatcher
from jssp_variator.dispatching.factors import Factors, adapt, first_factors, perturb
from jssp_variator.dispatching.job_order import JobOrder, order_by_ends, promote
from jssp_variator.dispatching.prices import Prices, new_prices, update_prices
from jssp_variator.dispatching.priorities import SETUP, set_priorities, spread_by_rank
from jssp_variator.dispatching.reservations import reserve
from jssp_variator.dispatching.urgency import set_rates, set_urgencies
from jssp_variator.search.graph.windows import WHOLE_SHOP
from jssp_variator.search.local_archives import slot_for
from pisa_protocol.kernels import allocating_kernel, inline_kernel

#: The first step and the last, as shares of the jobs' order, over the square root of the rounds.
FIRST_STEP, LAST_STEP = 0.7, 0.08
#: How far a job's end strays from round to round, in mean durations.
BLUR = 1.5
#: Local search will tighten the schedule, so ends are taken as sooner by this share of the way.
TIGHTENING = 0.02


class _Learner(NamedTuple):
    """What one row has learnt so far. The last three arrays are scratch."""

    jobs: JobOrder
    operations: Floats  # their places, which stay
    factors: Factors
    prices: Prices
    rates: Floats  # by objective
    urgencies: Floats  # by job, as is `ends`
    ends: Longs


def learn_job_order(
    shop: ShopArrays, offspring: Offspring, rows: Longs, rounds: int, reserving: Ints | None = None
) -> None:
    """Replace each row's scored order by the best of some rounds, if that is nearer its target.

    Room is kept for the pins as in the order `reserving`, or else in the row's own.
    """
    scales = offspring.targets.scales[rows]
    # A schedule that is dispatched afresh moves nearly every operation of an earlier plan.
    may_gain = scales @ (offspring.objectives == MOVED_OPERATIONS) == 0
    if not shop.constraints and shop.num_operations <= WHOLE_SHOP:
        may_gain &= scales @ are_sums(offspring.objectives) > 0  # tabu search is quicker otherwise
    kept = np.empty(0, np.int32) if reserving is None else reserving
    _learn(shop, offspring, rows[may_gain], rounds, kept)


@allocating_kernel
def _learn(shop: ShopArrays, offspring: Offspring, rows: Longs, rounds: int, kept: Ints) -> None:
    space, objectives = new_dispatcher(shop), offspring.objectives
    for row in rows:
        goals, scales = offspring.targets.goals[row], offspring.targets.scales[row]
        reserving = kept if len(kept) else offspring.orders[row]
        reserve(shop, shop.constraints, reserving, space.table, space.reservations)
        time_order(shop, offspring.orders[row], space.table)
        learner = _new_learner(shop, objectives, goals, scales, space.table.job_ends)
        values, factors = offspring.values[row], learner.factors
        record = last_miss = chebyshev(values, goals, scales)
        for done in range(rounds):
            if offspring.halt[0]:
                break
            perturb(factors, done, offspring.states[row])
            _dispatch(shop, space, learner)
            score_order(shop, objectives, space.order, space.table, values)
            miss = chebyshev(values, goals, scales)
            if miss < record:
                record = miss
                copy_into(offspring.orders[row], space.order)
            slot = slot_for(offspring.archives, row, values)
            if slot >= 0:
                copy_into(offspring.archives.orders[row, slot], space.order)
            adapt(factors, done, last_miss - miss)
            last_miss = miss
            set_rates(values, goals, scales, learner.rates)
            _reorder_jobs(shop, objectives, space, learner, done, rounds)


@allocating_kernel
def _new_learner(
    shop: ShopArrays, objectives: Longs, goals: Longs, scales: Floats, ends: Longs
) -> _Learner:
    """Place the jobs by their `ends`, and the operations by their latest ends for a target."""
    size, width = shop.num_operations, mean_duration(shop)
    deadlines, limits = np.empty(len(ends), np.int64), np.empty(size, np.int64)
    set_deadlines(shop, objectives, goals, scales, deadlines)
    set_limits(shop, deadlines if deadlines[0] < NEVER else shop.due, limits)
    operations, lists = np.empty(size, np.float64), np.empty((2, size), np.int32)
    spread_by_rank(limits, width, lists[0], lists[1], operations)
    return _Learner(
        jobs=order_by_ends(ends, width),
        operations=operations,
        factors=first_factors(objectives, scales),
        prices=new_prices(shop),
        rates=np.empty(len(objectives), np.float64),
        urgencies=np.empty(len(ends), np.float64),
        ends=np.empty(len(ends), np.int64),
    )


@inline_kernel
def _dispatch(shop: ShopArrays, space: Dispatcher, learner: _Learner) -> None:
    factors = learner.factors.tried
    set_priorities(shop, learner.jobs.places, learner.operations, factors, space.queues.priorities)
    defer_fixed_work(shop.constraints, learner.jobs.width, space.queues.priorities)
    dispatch(shop, space, factors[SETUP])


@inline_kernel
def _reorder_jobs(
    shop: ShopArrays,
    objectives: Longs,
    space: Dispatcher,
    learner: _Learner,
    done: int,
    rounds: int,
) -> None:
    """Learn from the schedule just dispatched, after `done` earlier ones."""
    jobs, urgencies, prices = learner.jobs, learner.urgencies, learner.prices
    _expect_ends(shop, space, learner.ends)
    blur = int(BLUR * jobs.width) + 1
    set_urgencies(shop, objectives, learner.rates, learner.ends, blur, urgencies)
    urge_hurried_jobs(shop, shop.constraints, space, blur, urgencies)
    update_prices(shop, space, urgencies, done + 1, prices)
    step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (done / rounds) / np.sqrt(rounds)
    promote(shop, space.order, urgencies, prices.of_machines, step, jobs)


@inline_kernel
def _expect_ends(shop: ShopArrays, space: Dispatcher, ends: Longs) -> None:
    """Guess when the jobs will end after local search. A replan's work begins well after 0."""
    begin = 0
    for mode in space.order:
        if shop.duration[mode] > 0:
            begin = space.table.starts[mode]
            break
    for job, end in enumerate(space.table.job_ends):
        ends[job] = end - int(TIGHTENING * max(end - begin, 0))
