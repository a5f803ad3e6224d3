"""Good first schedules: the best of several runs of randomised dispatching rules.

Where a target is one of time alone, heads and tails are propagated against the tightest deadlines
that may be met. One run then goes without delay, the longest tail first. That suits long jobs.
"""

import numpy as np

from jssp_variator.bounds.lateness import tightest_limits
from jssp_variator.core.arrays import Floats, Longs, ShopArrays
from jssp_variator.core.deadlines import set_deadlines
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.modes import read_modes
from jssp_variator.core.objectives import (
    OWN,
    TOTAL_CHANGEOVER,
    TOTAL_WORKLOAD,
    WEIGHTED_TARDINESS,
    are_loads,
    are_sums,
    chebyshev,
    counts,
    score_order,
)
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import State, uniform
from jssp_variator.core.sorting import copy_into
from jssp_variator.dispatching.dispatcher import dispatch, new_dispatcher
from jssp_variator.dispatching.priorities import (
    LONGER,
    NUM_FACTORS,
    OPERATION,
    SETUP,
    set_priorities,
    spread_by_rank,
)
from jssp_variator.encodings.sequence import write_sequence
from jssp_variator.seeding.rules import draw_priorities, set_demands
from pisa_protocol.kernels import allocating_kernel, inline_kernel

#: A small shop is left to local search, which wants varied starts more than good ones.
OPERATIONS_PER_TRY, MOST_TRIES = 250, 20
#: The rule's factor is drawn between the first two. With the third, no machine waits.
LEAST_LEAD, MOST_LEAD, NO_DELAY = 0.02, 3.0, 1e-6
#: The factors of a longer duration and of a setup are drawn from 1 to these, or for their loads.
MOST_LONGER, MOST_LONGER_FOR_LOAD, MOST_SETUP, MOST_SETUP_FOR_LOAD = 10.0, 1e6, 3.0, 1e3


def draw_dispatched(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Fill each row's genes with the dispatched schedule that comes nearest its target."""
    objectives, (goals, scales) = offspring.objectives, offspring.targets
    # Propagation gives one schedule, so only the first rows take it: each has one objective.
    is_of_time = ~(are_sums(objectives) | are_loads(objectives) | (objectives == OWN))
    propagated = [row for row in rows.tolist() if row < len(objectives) and is_of_time[row]]
    for row in propagated:
        deadlines = np.empty(len(shop.due), np.int64)
        set_deadlines(shop, objectives, goals[row], scales[row], deadlines)
        _try_rules(shop, offspring, np.array([row]), tightest_limits(shop, deadlines))
    others = [row for row in rows.tolist() if row not in propagated]
    _try_rules(shop, offspring, np.array(others, np.int64), np.empty(0, np.int64))


@allocating_kernel
def _try_rules(shop: ShopArrays, offspring: Offspring, rows: Longs, limits: Longs) -> None:
    """Try random rules. If `limits` holds latest ends, the first try goes by those instead."""
    size, objectives, unit = shop.num_operations, offspring.objectives, mean_duration(shop)
    space, factors = new_dispatcher(shop), np.empty(NUM_FACTORS, np.float64)
    rule, places = np.empty(size, np.int64), np.empty(size, np.float64)
    deadlines, demands = np.empty(len(shop.due), np.int64), np.empty((2, len(shop.due)), np.float64)
    for row in rows:
        goals, scales = offspring.targets.goals[row], offspring.targets.scales[row]
        set_deadlines(shop, objectives, goals, scales, deadlines)
        set_demands(shop, deadlines, counts(objectives, scales, WEIGHTED_TARDINESS), demands)
        record, state, values = np.inf, offspring.states[row], offspring.values[row]
        for attempt in range(min(1 + size // OPERATIONS_PER_TRY, MOST_TRIES)):
            draw_priorities(shop, demands, state, rule)
            _draw_factors(objectives, scales, state, factors)
            if attempt == 0 and len(limits):
                copy_into(rule, limits)
                factors[OPERATION] = NO_DELAY
            spread_by_rank(rule, unit, space.order, space.table.spare, places)
            # The jobs' factor is 0, so any row will do for their places.
            set_priorities(shop, demands[1], places, factors, space.queues.priorities)
            dispatch(shop, space, factors[SETUP])
            score_order(shop, objectives, space.order, space.table, values)
            miss = chebyshev(values, goals, scales)
            if miss < record:
                record = miss
                write_sequence(shop, space.order, offspring.genes[row])
                read_modes(shop.alternatives, space.order, offspring.modes[row])
            if offspring.halt[0]:
                break


@inline_kernel
def _draw_factors(objectives: Longs, scales: Floats, state: State, factors: Floats) -> None:
    for factor in range(NUM_FACTORS):
        factors[factor] = 0
    for_work = counts(objectives, scales, TOTAL_WORKLOAD)
    for_changeovers = counts(objectives, scales, TOTAL_CHANGEOVER)
    factors[OPERATION] = LEAST_LEAD * (MOST_LEAD / LEAST_LEAD) ** uniform(state)
    factors[LONGER] = (MOST_LONGER_FOR_LOAD if for_work else MOST_LONGER) ** uniform(state)
    factors[SETUP] = (MOST_SETUP_FOR_LOAD if for_changeovers else MOST_SETUP) ** uniform(state)
