"""Tabu search for targets that involve a sum over the jobs.

Each late job has a critical path of its own. Every step follows one of them, picked at random, and
makes the move on it that is not tabu and whose estimated effect on all jobs is best. The estimates
come from a tail for each job. In a real shop they can be far out, so a move that proves much worse
is undone. So is one that misses a pin, though most of those are ruled out beforehand.

A large shop is searched one window of its order at a time. A window's search must leave its start
behind, and simulated annealing decides whether its result stays.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.constraints.pins import has_pins
from jssp_variator.constraints.tardiness import counts_elapsed
from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.modes import horizon_in
from jssp_variator.core.objectives import MAX_TARDINESS, TARDY_JOBS, chebyshev, is_load, is_sum
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import uniform
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import Timetable, new_timetable, sort_by_start, time_order
from jssp_variator.search.graph.links import link
from jssp_variator.search.graph.nodes import new_graph
from jssp_variator.search.graph.paths import update_heads_until
from jssp_variator.search.graph.windows import draw_window
from jssp_variator.search.local_archives import offer
from jssp_variator.search.pins import aim_at_pins, keeps_pins
from jssp_variator.search.tabu.prices import prices_for, schedule_cost
from jssp_variator.search.tabu.sums.job_costs import new_job_costs, soft_tardy_jobs, tracked_cost
from jssp_variator.search.tabu.sums.job_tails import (
    TOLERANCE,
    JobTails,
    new_job_tails,
    update_job_tails,
)
from jssp_variator.search.tabu.sums.moves import Search, estimate_values
from jssp_variator.search.tabu.sums.steps import (
    Change,
    final_change,
    make_best_move,
    pick_path,
    undo_change,
)
from jssp_variator.search.tabu.sums.tracking import track_jobs
from jssp_variator.search.tabu.sums.windows import (
    anchor,
    limits,
    new_window,
    project_ends,
    set_floors,
)
from jssp_variator.search.tabu.tabu_list import forget, new_tabu_list
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: The search of a window ends after this many steps without gain, or this many in all.
WINDOW_PATIENCE, WINDOW_STEPS = 40, 1000
#: A window's result is its best order after at least this many steps.
FEWEST_STEPS = 5
#: The first temperature, as so many mean durations of delay to one job. It falls to 0 in a search.
TEMPERATURE = 24.0
#: In a real shop, how much worse a move may make the cost on average, in mean durations.
SETBACK = 0.3


class _Current(NamedTuple):
    table: Timetable
    values: Longs
    seen: Floats  # the values as the search sees them
    kept: Ints  # the order before a window's search
    best: Ints  # the best so far, of all windows


@allocating_kernel
def sum_tabu(shop: ShopArrays, offspring: Offspring, rows: Longs, size: int) -> None:
    """Improve each row's order towards its target, `size` operations at a time."""
    graph, table, tabu = new_graph(shop, shop.num_operations), new_timetable(shop), new_tabu_list()
    tails, objectives = new_job_tails(graph, len(shop.due)), offspring.objectives
    costs, floats = new_job_costs(shop, len(tails.ends)), np.empty((4, len(objectives)), np.float64)
    window, orders = new_window(graph, tails, size), np.empty((2, graph.size), np.int32)
    current = _Current(table, np.empty(len(objectives), np.int64), floats[0], orders[0], orders[1])
    for row in rows:
        state, scales = offspring.states[row], floats[1]
        for axis, objective in enumerate(objectives):
            scales[axis] = 0 if is_load(objective) else offspring.targets.scales[row, axis]
        goals, prices = (
            offspring.targets.goals[row],
            prices_for(shop.alternatives, offspring, row, 0),
        )
        search = Search(
            graph=graph,
            tails=tails,
            costs=costs,
            window=window,
            tabu=tabu,
            state=state,
            prices=prices,
            horizon=horizon_in(shop.alternatives),
            objectives=objectives,
            goals=goals,
            scales=scales,
            untracked=floats[2],
            estimates=floats[3],
        )
        offspring.moves[row] = _improve(shop, offspring, row, search, current)


@kernel
def _improve(
    shop: ShopArrays, offspring: Offspring, row: int, search: Search, current: _Current
) -> int:
    """Search the whole order once, or random windows of it. Count the moves."""
    order, limit = offspring.orders[row], offspring.effort.limit
    is_whole, hottest = search.window.size == len(order), _first_temperature(shop)
    record, allowed, steps, moves = np.inf, np.inf, 0, 0
    while True:
        cost = _load(shop, offspring, row, search, current)
        if cost > allowed:
            copy_into(order, current.kept)
            continue
        if cost <= record:
            record = cost
            copy_into(current.best, order)
        if steps >= limit or offspring.halt[0] or (steps and is_whole):
            copy_into(order, current.best)
            return moves
        allowed = cost - hottest * (1 - steps / limit) * np.log(1 - uniform(search.state))
        copy_into(current.kept, order)
        _open_window(shop, search, current)
        made, taken = _descend(shop, offspring, row, search, current, limit - steps)
        moves, steps = moves + made, steps + taken
        time_order(shop, order, current.table)
        sort_by_start(shop, order, current.table)


@inline_kernel
def _first_temperature(shop: ShopArrays) -> float:
    """A target's miss is in ticks of delay to about all jobs."""
    return TEMPERATURE * mean_duration(shop) / len(shop.due)


@kernel
def _load(
    shop: ShopArrays, offspring: Offspring, row: int, search: Search, current: _Current
) -> float:
    """Build the graph of a row's order, offer that to the archive, and return its exact cost."""
    link(shop, search.graph, offspring.orders[row])
    update_heads_until(search.graph, 0, search.graph.size)
    _score(shop, offspring, row, search, current)
    return _cost(shop, search, current)


@inline_kernel
def _score(
    shop: ShopArrays, offspring: Offspring, row: int, search: Search, current: _Current
) -> None:
    ends = current.table.job_ends
    offer(shop, offspring, row, search.graph, ends, current.values)
    copy_into(current.seen, current.values)
    for axis, objective in enumerate(search.objectives):
        if objective == TARDY_JOBS:
            current.seen[axis] = soft_tardy_jobs(shop, search.costs.near_miss, ends)


@inline_kernel
def _cost(shop: ShopArrays, search: Search, current: _Current) -> float:
    miss = chebyshev(current.seen, search.goals, search.scales)
    return schedule_cost(shop.alternatives, search.prices, miss, search.graph.loads)


@kernel
def _open_window(shop: ShopArrays, search: Search, current: _Current) -> None:
    graph, tails, window, ends = search.graph, search.tails, search.window, current.table.job_ends
    low = window.begin[0] = draw_window(graph.size, window.size, search.state)
    track_jobs(shop, graph, low, ends, tails, search.costs)
    update_job_tails(graph, tails, low + window.size, graph.size - 1)
    _note_ends(tails, ends)
    anchor(shop, graph, window)
    if has_pins(shop.constraints):
        aim_at_pins(graph, len(ends), low, search.horizon)
    set_floors(graph, tails, window)
    for axis, objective in enumerate(search.objectives):
        tracked, value = tracked_cost(search.costs, objective, tails.ends), current.seen[axis]
        if is_sum(objective):
            search.untracked[axis] = value - tracked
        elif objective == MAX_TARDINESS and counts_elapsed(shop.constraints):
            search.untracked[axis] = 0  # as an estimate of elapsed time says nothing of the others
        else:
            search.untracked[axis] = value if tracked < value * TOLERANCE else 0


@inline_kernel
def _note_ends(tails: JobTails, ends: Longs) -> None:
    for column, job in enumerate(tails.jobs):
        tails.ends[column] = ends[job]


@kernel
def _descend(
    shop: ShopArrays, offspring: Offspring, row: int, search: Search, current: _Current, most: int
) -> tuple[int, int]:
    """Search the open window and leave its best order in the row. Count the moves and steps."""
    graph, patience, fewest = search.graph, offspring.effort.patience, 0
    low, stop = limits(search.window)
    if search.window.size < graph.size:
        patience, fewest, most = WINDOW_PATIENCE, FEWEST_STEPS, min(most, WINDOW_STEPS)
    forget(search.tabu)
    change, tolerance = final_change(stop, stop - 1), SETBACK * mean_duration(shop)
    record, cost, step, last_gain, moves = np.inf, np.inf, 0, 0, 0
    while step < most and step - last_gain < patience and not offspring.halt[0]:
        if change.high >= 0:
            allowed = _allowed_cost(shop.constraints, search, change, cost, tolerance)
            cost = _evaluate(shop, offspring, row, search, current, change, allowed)
            if cost > allowed:
                change = undo_change(shop, shop.constraints, search, change, step)
                continue
        if cost < record and step >= fewest:
            record, last_gain = cost, step
            for position in range(low, stop):
                offspring.orders[row, position] = graph.mode[graph.order[position]]
        step += 1
        begin = pick_path(shop, search, current.seen, current.table.job_ends)
        change = make_best_move(shop, shop.alternatives, search, begin, step)
        if change.high >= 0:
            moves += 1
    return moves, max(step, 1)


@inline_kernel
def _allowed_cost(
    constraints: ConstraintArrays | None,
    search: Search,
    change: Change,
    cost: float,
    tolerance: float,
) -> float:
    """Draw the cost above which a move is taken back: in a real shop an estimate can be far out."""
    if constraints is None:
        return np.inf
    setback = -tolerance * np.log(1 - uniform(search.state))
    return np.inf if change.back.mode < 0 else float(cost + setback)


@inline_kernel
def _evaluate(
    shop: ShopArrays,
    offspring: Offspring,
    row: int,
    search: Search,
    current: _Current,
    change: Change,
    allowed: float,
) -> float:
    """Return the current schedule's cost and, if that is `allowed`, get ready to estimate moves."""
    graph, ends = search.graph, current.table.job_ends
    low, stop = limits(search.window)
    is_whole, cost = search.window.size == graph.size, -np.inf
    update_heads_until(graph, change.low, stop)
    if has_pins(shop.constraints) and not keeps_pins(graph, low, change.high, stop, search.horizon):
        return np.inf
    if is_whole:
        _score(shop, offspring, row, search, current)
        _note_ends(search.tails, ends)
        cost = _cost(shop, search, current)
    is_restored = is_whole and change.back.mode < 0 and change.low < stop
    if cost <= allowed and not is_restored:
        # A real shop's tails depend on its heads, so all of them change.
        update_job_tails(
            graph, search.tails, low, stop - 1 if is_real(shop.constraints) else change.high
        )
    if not is_whole:
        project_ends(graph, search.tails, search.window, ends)
        estimate_values(search, search.tails.ends, current.seen)
        cost = _cost(shop, search, current)
    return cost
