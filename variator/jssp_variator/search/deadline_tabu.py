"""Tabu search for targets of makespan and maximum tardiness, which give each job a deadline."""

from typing import NamedTuple

import numpy as np

from jssp_variator.arrays import NEVER, Ints, Longs, ShopArrays
from jssp_variator.bounds import least_lateness
from jssp_variator.brood import Brood, Effort
from jssp_variator.chance import below
from jssp_variator.deadlines import set_deadlines, set_deliveries, worst_lateness
from jssp_variator.search.block_moves import Rules, choose_block_move
from jssp_variator.search.finds import offer
from jssp_variator.search.graph import (
    Graph,
    new_graph,
    trace_path,
    update_finishes,
    update_tails,
    write_order,
)
from jssp_variator.search.moves import make_move
from jssp_variator.search.tabu_list import forbid, forget, new_tabu_list
from jssp_variator.search.windows import (
    WHOLE_SHOP,
    WINDOW,
    draw_window,
    list_exits,
    longest_path,
    open_window,
)
from jssp_variator.timing import Timetable, new_timetable, sort_by_start, time_order
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

SHORTEST_TENURE, TENURES = 3, 6
WINDOW_PATIENCE, WINDOW_MOVES = 2000, 20_000


class _Desk(NamedTuple):
    graph: Graph
    table: Timetable
    tabu: Longs
    deadlines: Longs
    deliveries: Longs
    values: Longs
    exits: Ints  # the gates that close a chain of the graph


@allocating_kernel
def deadline_tabu(shop: ShopArrays, brood: Brood, rows: Longs) -> None:
    """Improve each row's order towards its target."""
    graph = new_graph(shop, len(shop.job) if len(shop.job) <= WHOLE_SHOP else WINDOW)
    desk = _Desk(
        graph,
        new_timetable(shop),
        new_tabu_list(),
        np.empty(len(shop.due), np.int64),
        np.empty(len(shop.due), np.int64),
        np.empty(len(brood.objectives), np.int64),
        np.empty(len(graph.finish) - graph.size, np.int32),
    )
    for row in rows:
        goals, scales = brood.targets.goals[row], brood.targets.scales[row]
        set_deadlines(shop, brood.objectives, goals, scales, desk.deadlines)
        set_deliveries(desk.deadlines, desk.deliveries)
        if graph.size == len(shop.job):
            brood.moves[row] = _search_window(shop, brood, row, desk, wide(0), brood.effort)
        else:
            bound = least_lateness(shop, desk.deadlines)
            brood.moves[row] = _search_windows(shop, brood, row, desk, bound)


@inline_kernel
def _search_windows(shop: ShopArrays, brood: Brood, row: int, desk: _Desk, bound: int) -> int:
    """Improve random windows until the effort is spent or the bound met, and count the moves."""
    size, moves, lateness = len(shop.job), 0, NEVER
    while moves < brood.effort.limit and lateness > bound and not brood.halt[0]:
        effort = Effort(wide(WINDOW_PATIENCE), min(WINDOW_MOVES, brood.effort.limit - moves))
        begin = draw_window(size, desk.graph.size, brood.states[row])
        # A window with no move to make costs a pass over the shop all the same.
        moves += max(_search_window(shop, brood, row, desk, begin, effort), size // 100)
        lateness = worst_lateness(desk.table.ends, desk.deadlines)
    return moves


@kernel
def _search_window(
    shop: ShopArrays, brood: Brood, row: int, desk: _Desk, begin: int, effort: Effort
) -> int:
    """Improve the window of a row's order that starts at `begin`, and count the moves."""
    graph, state, order = desk.graph, brood.states[row], brood.orders[row]
    open_window(shop, graph, order, begin, desk.deliveries, desk.table)
    exits = desk.exits[: list_exits(graph, desk.exits)]
    forget(desk.tabu)
    low, high = 0, graph.size - 1
    record, step, last_gain = 0, 0, 0
    while True:
        update_finishes(graph, low)
        update_tails(graph, high)
        length, last = longest_path(graph, exits, state)
        if step == 0 or length < record:
            record, last_gain = length, step
            write_order(graph, order[begin:])
        if graph.size == len(order):
            offer(shop, brood, row, graph, desk.table.ends, desk.values)
        if step >= effort.limit or step - last_gain >= effort.patience or brood.halt[0]:
            break
        rules = Rules(desk.tabu, step, record, state)
        choice = choose_block_move(graph, trace_path(graph, last, state), rules)
        if choice.estimate == np.inf:
            break
        step += 1
        forbid(graph, desk.tabu, choice.move, step + SHORTEST_TENURE + below(state, TENURES))
        low, high = make_move(graph, choice.move)
    time_order(shop, order, desk.table)
    sort_by_start(shop, order, desk.table)
    return step
