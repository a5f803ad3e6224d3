"""Tabu search for targets without a sum. Makespan and maximum tardiness become deadlines.

Each job's deadline becomes a delivery time, so that the worst lateness is the graph's longest path.
Every step draws one such path and makes the move on it with the best estimate, even one that is
worse. The arcs that it reverses are then tabu for a few steps, unless a move promises a new record
(Zhang, Li, Guan and Rao, 2007). A large shop is searched one window of its order at a time.

A move may miss a pin. The path to that pin is then the one to shorten, and no record counts.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.bounds.jackson import least_lateness
from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.core.arrays import NEVER, Alternatives, Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import set_deadlines, set_deliveries, worst_lateness
from jssp_variator.core.offspring import Effort, Offspring
from jssp_variator.core.pins import order_miss
from jssp_variator.core.rng import randint
from jssp_variator.core.timing import Timetable, new_timetable, sort_by_start, time_order
from jssp_variator.search.graph.nodes import Graph, new_graph, write_order
from jssp_variator.search.graph.paths import trace_path, update_heads, update_tails
from jssp_variator.search.graph.windows import (
    draw_window,
    list_exits,
    longest_path,
    open_window,
    set_tails,
)
from jssp_variator.search.local_archives import offer
from jssp_variator.search.moves.blocks import make_move
from jssp_variator.search.moves.reassignment import reassign
from jssp_variator.search.pins import latest_pin
from jssp_variator.search.tabu.deadlines.block_moves import LAST_RESORT, Criteria, choose_block_move
from jssp_variator.search.tabu.deadlines.machine_moves import Path, choose_machine_move
from jssp_variator.search.tabu.prices import (
    Prices,
    counts_loads,
    prices_for,
    schedule_cost,
    tightened,
    time_within,
)
from jssp_variator.search.tabu.tabu_list import forbid, forbid_return, forget, new_tabu_list
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: The shortest tenure, and how many there are to draw from. The long ones serve a flexible shop,
#: unless a load counts.
SHORT_TENURES, LONG_TENURES = (3, 6), (5, 10)
WINDOW_PATIENCE, WINDOW_MOVES = 2000, 20_000


class Workspace(NamedTuple):
    """Scratch space. The caller sets `deadlines`."""

    graph: Graph
    table: Timetable
    tabu: Longs
    deadlines: Longs
    deliveries: Longs
    values: Longs
    exits: Ints  # the gates that close a chain of the graph


@allocating_kernel
def new_workspace(shop: ShopArrays, size: int, dim: int) -> Workspace:
    """Make room to search `size` operations at a time."""
    graph = new_graph(shop, size)
    by_job, values = np.empty((2, len(shop.due)), np.int64), np.empty(dim, np.int64)
    table, exits = new_timetable(shop), np.empty(len(graph.end) - size, np.int32)
    return Workspace(
        graph=graph,
        table=table,
        tabu=new_tabu_list(),
        deadlines=by_job[0],
        deliveries=by_job[1],
        values=values,
        exits=exits,
    )


@allocating_kernel
def deadline_tabu(shop: ShopArrays, offspring: Offspring, rows: Longs, size: int) -> None:
    """Improve each row's order towards its target, `size` operations at a time."""
    space = new_workspace(shop, size, len(offspring.objectives))
    for row in rows:
        goals, scales = offspring.targets.goals[row], offspring.targets.scales[row]
        set_deadlines(shop, offspring.objectives, goals, scales, space.deadlines)
        if size == shop.num_operations:
            offspring.moves[row] = _improve(shop, offspring, row, space, 0, offspring.effort)
        else:
            # Meeting the bound on lateness would not end a search for loads too.
            prices = prices_for(shop.alternatives, offspring, row, 0)
            has_bound = space.deadlines[0] < NEVER and not counts_loads(prices)
            bound = least_lateness(shop, space.deadlines) if has_bound else -2 * NEVER
            offspring.moves[row] = _improve_windows(shop, offspring, row, space, bound)


@allocating_kernel
def tabu_for_pins(shop: ShopArrays, offspring: Offspring, rows: Longs, horizon: int) -> None:
    """Search each row's whole order, whose target counts nothing, until it keeps the pins."""
    space = new_workspace(shop, shop.num_operations, len(offspring.objectives))
    for job in range(len(shop.due)):
        space.deadlines[job] = horizon
    for row in rows:
        search_window(shop, offspring, row, space, offspring.orders[row], 0, offspring.effort, True)


@kernel
def _improve_windows(
    shop: ShopArrays, offspring: Offspring, row: int, space: Workspace, bound: int
) -> int:
    """Improve random windows until the effort is spent or the bound met, and count the moves."""
    size, moves, lateness = shop.num_operations, 0, NEVER
    while moves < offspring.effort.limit and lateness > bound and not offspring.halt[0]:
        effort = Effort(WINDOW_PATIENCE, min(WINDOW_MOVES, offspring.effort.limit - moves))
        begin = draw_window(size, space.graph.size, offspring.states[row])
        # A window with no move to make costs a pass over the shop all the same.
        moves += max(_improve(shop, offspring, row, space, begin, effort), size // 100, 1)
        lateness = worst_lateness(space.table.job_ends, space.deadlines)
    return moves


@kernel
def _improve(
    shop: ShopArrays, offspring: Offspring, row: int, space: Workspace, begin: int, effort: Effort
) -> int:
    """Search one window of a row's order, time the result, and count the moves."""
    order = offspring.orders[row]
    moves, _ = search_window(shop, offspring, row, space, order, begin, effort, False)
    time_order(shop, order, space.table)
    sort_by_start(shop, order, space.table)
    return moves


@kernel
def search_window(
    shop: ShopArrays,
    offspring: Offspring,
    row: int,
    space: Workspace,
    order: Ints,
    begin: int,
    effort: Effort,
    until_on_time: bool,
) -> tuple[int, int]:
    """Shorten the longest path through the window of `order` that starts at `begin`.

    Return the moves made, and the worst lateness of the best schedule.
    """
    graph, state = space.graph, offspring.states[row]
    deadline = set_deliveries(space.deadlines, space.deliveries)
    prices = prices_for(shop.alternatives, offspring, row, deadline)
    aim, later = _first_aim(shop, shop.constraints, space, order), order[begin + graph.size :]
    is_for_pins = order_miss(shop, shop.constraints, order, space.table) > 0
    aim = deadline if is_for_pins else aim
    open_window(shop, graph, order, begin, space.table)
    set_tails(shop, graph, later, space.deliveries, aim, space.table)
    exits = space.exits[: list_exits(graph, space.exits)]
    forget(space.tabu)
    low, high = 0, graph.size - 1
    record, lateness, step, last_gain = np.inf, 0, 0, 0
    while high >= 0:
        update_heads(graph, low)
        length, last = longest_path(graph, exits, state)
        miss, pinned = latest_pin(graph, shop.constraints)
        if miss > 0:
            length, last = aim + miss, pinned
        may_count = is_for_pins or miss == 0
        if may_count and schedule_cost(shop.alternatives, prices, length, graph.loads) < record:
            prices = tightened(shop.alternatives, prices, length, graph.loads)
            record = schedule_cost(shop.alternatives, prices, length, graph.loads)
            lateness, last_gain = length - deadline, step
            write_order(graph, order[begin:])
            if is_real(shop.constraints) and not (len(later) or is_for_pins):
                aim, high = _next_aim(prices, length), graph.size - 1
                set_tails(shop, graph, later, space.deliveries, aim, space.table)
        if graph.size == shop.num_operations:
            offer(shop, offspring, row, graph, space.table.job_ends, space.values)
        spent = step >= effort.limit or step - last_gain >= effort.patience
        if spent or (until_on_time and lateness <= 0) or offspring.halt[0]:
            break
        update_tails(graph, high, aim)
        to_beat = time_within(shop.alternatives, prices, record, graph.loads)
        path = Path(trace_path(graph, last, 0, state), length, aim)
        criteria = Criteria(space.tabu, step, to_beat, state, prices)
        low, high = _move(shop, shop.alternatives, graph, path, criteria)
        if high >= 0:
            step += 1
        if len(offspring.modes[row]) and graph.size < shop.num_operations:
            # A machine may have lost its last operation in the window, or gained its first.
            exits = space.exits[: list_exits(graph, space.exits)]
    return step, lateness


@inline_kernel
def _first_aim(
    shop: ShopArrays, constraints: ConstraintArrays | None, space: Workspace, order: Ints
) -> int:
    """Aim at the present length. A window keeps that aim, so its search cannot lengthen it."""
    if constraints is None:
        return 0
    time_order(shop, order, space.table)
    aim = 0
    for job, end in enumerate(space.table.job_ends):
        aim = max(aim, end + space.deliveries[job])
    return aim


@inline_kernel
def _next_aim(prices: Prices, record: int) -> int:
    return prices.deadline if counts_loads(prices) else record - 1


@inline_kernel
def _move(
    shop: ShopArrays,
    alternatives: Alternatives | None,
    graph: Graph,
    path: Path,
    criteria: Criteria,
) -> tuple[int, int]:
    """Make the best move. Return the first and last positions that changed, or -1 for no move."""
    best, prices = choose_block_move(graph, path.begin, criteria), criteria.prices
    shortest, count = SHORT_TENURES
    if alternatives is not None:
        shortest, count = SHORT_TENURES if counts_loads(prices) else LONG_TENURES
    until = criteria.step + 1 + shortest
    if alternatives is not None:
        rival = best.estimate
        if path.length <= prices.deadline and randint(criteria.state, 2):
            rival = max(rival, LAST_RESORT)  # a shorter path would not bring the loads down
        move = choose_machine_move(shop, alternatives, graph, path, criteria, rival)
        if move.mode >= 0:
            forbid_return(graph, criteria.tabu, move.node, until + randint(criteria.state, count))
            return reassign(shop, graph, move)
    if best.estimate == np.inf:
        return 0, -1
    forbid(graph, criteria.tabu, best.move, until + randint(criteria.state, count))
    return make_move(graph, best.move)
