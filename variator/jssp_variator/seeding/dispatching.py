"""Good first schedules: the best of several runs of randomised dispatching rules.

A run simulates the shop event by event. An operation that arrives is routed to the machine on which
its wait plus its weighted work is least. A machine that falls free takes the operation whose
priority plus weighted changeover is least, so the schedule is non-delay. Each run draws its own
rule and weights.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import own_time, shop_end, shop_start
from jssp_variator.core.arrays import NEVER, Alternatives, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import set_deadlines
from jssp_variator.core.modes import choices, read_modes
from jssp_variator.core.objectives import TOTAL_WORKLOAD, WEIGHTED_TARDINESS, chebyshev, score_order
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import count_awaited, is_unblocked, num_successors, successor
from jssp_variator.core.rng import State, uniform
from jssp_variator.core.sorting import heap_pop, heap_push
from jssp_variator.core.timing import Timetable, clear, job_ready, new_timetable, place
from jssp_variator.encodings.sequence import write_sequence
from jssp_variator.seeding.priorities import draw_priorities, set_demands
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: A small shop is left to local search, which wants varied starts more than good ones.
OPERATIONS_PER_TRY, MOST_TRIES = 250, 20
#: In choosing a machine, a tick of work weighs as much as one to this many ticks of waiting.
MOST_WORK_WEIGHT, MOST_WORK_WEIGHT_FOR_WORKLOAD = 30.0, 1e6
#: In choosing an operation, a tick of changeover weighs as much as one to this many of priority.
MOST_CHANGEOVER_WEIGHT = 1000.0
#: A machine looks at this many of its most urgent operations for a short changeover.
LOOK_AHEAD = 127


class _Weights(NamedTuple):
    """How much a tick of work counts in choosing a machine, and a tick of changeover in a queue."""

    work: float
    changeover: float


class _Simulation(NamedTuple):
    """An event is job j's next operation arriving, or `num_jobs + m`: machine m choosing."""

    priorities: Longs  # by mode, the least first
    queues: Ints  # a heap for each machine, in slices as `machine_first` gives them
    lengths: Ints
    backlogs: Longs  # by machine: when it will have done what has arrived
    routed: Ints  # by machine: the last mode to arrive
    awaited: Ints  # by operation, for `is_unblocked`
    next_of_job: Ints
    events: Ints  # a heap
    moments: Longs  # by event: twice its time, plus one for a choice, so arrivals come first


@allocating_kernel
def dispatch(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Fill each row's genes with the dispatched schedule that comes nearest its target."""
    size, num_jobs, num_machines = len(shop.job), len(shop.due), len(shop.machine_first) - 1
    space = _Simulation(
        priorities=np.empty(size, np.int64),
        queues=np.empty(size, np.int32),
        lengths=np.empty(num_machines, np.int32),
        backlogs=np.empty(num_machines, np.int64),
        routed=np.empty(num_machines, np.int32),
        awaited=np.empty(shop.num_operations, np.int32),
        next_of_job=np.empty(num_jobs, np.int32),
        events=np.empty(num_jobs + num_machines, np.int32),
        moments=np.empty(num_jobs + num_machines, np.int64),
    )
    table, deadlines = new_timetable(shop), np.empty(num_jobs, np.int64)
    demands, weighted = np.empty((2, num_jobs)), False
    for objective in offspring.objectives:
        weighted |= objective == WEIGHTED_TARDINESS
    for row in rows:
        goals, scales = offspring.targets.goals[row], offspring.targets.scales[row]
        set_deadlines(shop, offspring.objectives, goals, scales, deadlines)
        set_demands(shop, deadlines, weighted, demands)
        record, order, state = np.inf, offspring.orders[row], offspring.states[row]
        for _ in range(min(1 + shop.num_operations // OPERATIONS_PER_TRY, MOST_TRIES)):
            draw_priorities(shop, demands, state, space.priorities)
            _simulate(shop, space, table, order, _draw_weights(shop, offspring, row), state)
            score_order(shop, offspring.objectives, order, table, offspring.values[row])
            miss = chebyshev(offspring.values[row], goals, scales)
            if miss < record:
                record = miss
                write_sequence(shop, order, offspring.genes[row])
                read_modes(shop.alternatives, order, offspring.modes[row])
            if offspring.halt[0]:
                break


@kernel
def _simulate(
    shop: ShopArrays,
    space: _Simulation,
    table: Timetable,
    order: Ints,
    weights: _Weights,
    state: State,
) -> None:
    """Build the non-delay schedule in which a free machine takes its most urgent operation."""
    clear(shop, table)
    count_awaited(shop, space.awaited)
    num_jobs, placed, pending = len(shop.due), 0, 0
    for machine in range(len(space.lengths)):
        space.lengths[machine], space.backlogs[machine] = 0, table.free[machine]
        space.routed[machine] = table.last[machine]
    for job in range(num_jobs):
        space.next_of_job[job] = shop.first[job]
        pending += _announce(shop, space, table, pending, wide(shop.first[job]))
    while pending > 0:
        event = heap_pop(space.events, pending, space.moments)
        pending -= 1
        arrives = event < num_jobs
        mode = _route(shop, shop.alternatives, space, wide(event), weights, state) if arrives else 0
        machine = shop.machine[mode] if arrives else event - num_jobs
        queue, length = space.queues[shop.machine_first[machine] :], wide(space.lengths[machine])
        if arrives:
            heap_push(queue, length, space.priorities, mode)
        else:
            _favour_family(
                shop.constraints, queue[:length], space.priorities, table.last[machine], weights
            )
            mode = order[placed] = heap_pop(queue, length, space.priorities)
            placed += 1
            place(shop, table, wide(mode))
            pending = _pass_on(shop, space, table, pending, wide(shop.job[mode]))
        space.lengths[machine] += 1 if arrives else -1
        must_choose = (length == 0) if arrives else (length > 1)
        if must_choose:
            free = shop_start(shop.constraints, mode, table.free[machine])
            pending += _expect(
                space, pending, num_jobs + machine, max(space.moments[event], 2 * free) | 1
            )


@inline_kernel
def _pass_on(shop: ShopArrays, space: _Simulation, table: Timetable, pending: int, job: int) -> int:
    """Announce what may follow a job's newly placed operation. Return how many events pend."""
    operation = wide(space.next_of_job[job])
    space.next_of_job[job] += 1
    for arc in range(num_successors(shop, operation)):
        pending += _announce(shop, space, table, pending, successor(shop, operation, arc))
    return pending


@inline_kernel
def _announce(
    shop: ShopArrays, space: _Simulation, table: Timetable, pending: int, operation: int
) -> int:
    if not is_unblocked(shop, space.awaited, operation):
        return 0
    ready = job_ready(shop, table.job_ends, operation)
    return _expect(space, pending, wide(shop.job[operation]), 2 * ready)


@inline_kernel
def _favour_family(
    constraints: ConstraintArrays | None,
    queue: Ints,
    priorities: Longs,
    last: int,
    weights: _Weights,
) -> None:
    """Bring to the top of a heap the operation whose priority and changeover together are least."""
    if constraints is not None:
        best, least = 0, np.inf
        for index, mode in enumerate(queue[:LOOK_AHEAD]):
            cost = priorities[mode] + weights.changeover * setup_time(constraints, last, mode)
            if cost < least:
                best, least = index, cost
        priorities[queue[best]] = -2 * NEVER
        heap_push(queue, best, priorities, wide(queue[best]))


@inline_kernel
def _draw_weights(shop: ShopArrays, offspring: Offspring, row: int) -> _Weights:
    work = _draw_work_weight(shop.alternatives, offspring, row)
    return _Weights(work, _draw_changeover_weight(shop.constraints, offspring.states[row]))


@inline_kernel
def _draw_changeover_weight(constraints: ConstraintArrays | None, state: State) -> float:
    return 0.0 if constraints is None else float(MOST_CHANGEOVER_WEIGHT ** uniform(state))


@inline_kernel
def _draw_work_weight(alternatives: Alternatives | None, offspring: Offspring, row: int) -> float:
    if alternatives is None:
        return 0.0
    most = MOST_WORK_WEIGHT
    for axis, objective in enumerate(offspring.objectives):
        if objective == TOTAL_WORKLOAD and offspring.targets.scales[row, axis] > 0:
            most = MOST_WORK_WEIGHT_FOR_WORKLOAD
    return float(most ** uniform(offspring.states[row]))


@inline_kernel
def _route(
    shop: ShopArrays,
    alternatives: Alternatives | None,
    space: _Simulation,
    job: int,
    weights: _Weights,
    state: State,
) -> int:
    """Choose a mode for a job's next operation, by its wait plus a multiple of its work."""
    operation = chosen = wide(space.next_of_job[job])
    if alternatives is not None:
        now, least = space.moments[job] // 2, np.inf
        for mode in alternatives.modes[choices(alternatives, operation)]:
            end = shop_end(shop.constraints, mode, _backlog_with(shop, space, mode, now))
            work = shop.duration[mode] + _likely_setup(shop, space, mode)
            cost = end - now - work + weights.work * work + uniform(state)
            if cost < least:
                least, chosen = cost, mode
        machine = shop.machine[chosen]
        space.backlogs[machine] = _backlog_with(shop, space, chosen, now)
        space.routed[machine] = chosen
        # The shortest mode has the operation's number, and so its priority.
        space.priorities[chosen] = space.priorities[operation]
    return chosen


@inline_kernel
def _backlog_with(shop: ShopArrays, space: _Simulation, mode: int, now: int) -> int:
    start = max(space.backlogs[shop.machine[mode]], own_time(shop.constraints, mode, now))
    return wide(start + _likely_setup(shop, space, mode) + shop.duration[mode])


@inline_kernel
def _likely_setup(shop: ShopArrays, space: _Simulation, mode: int) -> int:
    """Count half of a changeover, since the queue is yet to be put in order."""
    return setup_time(shop.constraints, space.routed[shop.machine[mode]], mode) // 2


@inline_kernel
def _expect(space: _Simulation, pending: int, event: int, moment: int) -> int:
    space.moments[event] = moment
    heap_push(space.events, pending, space.moments, event)
    return 1
