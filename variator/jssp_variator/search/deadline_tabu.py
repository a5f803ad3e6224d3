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


class Desk(NamedTuple):
    """Scratch space. The caller sets `deliveries`."""

    graph: Graph
    table: Timetable
    tabu: Longs
    deliveries: Longs
    values: Longs
    exits: Ints  # the gates that close a chain of the graph


@allocating_kernel
def new_desk(shop: ShopArrays, size: int, dim: int) -> Desk:
    """Make room to search `size` operations at a time."""
    graph = new_graph(shop, size)
    return Desk(
        graph,
        new_timetable(shop),
        new_tabu_list(),
        np.empty(len(shop.due), np.int64),
        np.empty(dim, np.int64),
        np.empty(len(graph.finish) - size, np.int32),
    )


@allocating_kernel
def deadline_tabu(shop: ShopArrays, brood: Brood, rows: Longs) -> None:
    """Improve each row's order towards its target."""
    size, deadlines = len(shop.job), np.empty(len(shop.due), np.int64)
    desk = new_desk(shop, size if size <= WHOLE_SHOP else WINDOW, len(brood.objectives))
    for row in rows:
        goals, scales = brood.targets.goals[row], brood.targets.scales[row]
        set_deadlines(shop, brood.objectives, goals, scales, deadlines)
        set_deliveries(deadlines, desk.deliveries)
        if size <= WHOLE_SHOP:
            brood.moves[row] = _improve(shop, brood, row, desk, wide(0), brood.effort)
        else:
            bound = least_lateness(shop, deadlines)
            brood.moves[row] = _improve_windows(shop, brood, row, desk, deadlines, bound)


@inline_kernel
def _improve_windows(
    shop: ShopArrays, brood: Brood, row: int, desk: Desk, deadlines: Longs, bound: int
) -> int:
    """Improve random windows until the effort is spent or the bound met, and count the moves."""
    size, moves, lateness = len(shop.job), 0, NEVER
    while moves < brood.effort.limit and lateness > bound and not brood.halt[0]:
        effort = Effort(wide(WINDOW_PATIENCE), min(WINDOW_MOVES, brood.effort.limit - moves))
        begin = draw_window(size, desk.graph.size, brood.states[row])
        # A window with no move to make costs a pass over the shop all the same.
        moves += max(_improve(shop, brood, row, desk, begin, effort), size // 100)
        lateness = worst_lateness(desk.table.ends, deadlines)
    return moves


@inline_kernel
def _improve(
    shop: ShopArrays, brood: Brood, row: int, desk: Desk, begin: int, effort: Effort
) -> int:
    """Search one window of a row's order, time the result, and count the moves."""
    order = brood.orders[row]
    moves, _ = search_window(shop, brood, row, desk, order, begin, effort, wide(-1))
    time_order(shop, order, desk.table)
    sort_by_start(shop, order, desk.table)
    return moves


@kernel
def search_window(
    shop: ShopArrays,
    brood: Brood,
    row: int,
    desk: Desk,
    order: Ints,
    begin: int,
    effort: Effort,
    enough: int,
) -> tuple[int, int]:
    """Shorten the longest path through the window of `order` that starts at `begin`.

    Stop early at a length of `enough`. Return the moves made and the least length reached.
    """
    graph, state = desk.graph, brood.states[row]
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
        if graph.size == len(shop.job):
            offer(shop, brood, row, graph, desk.table.ends, desk.values)
        spent = step >= effort.limit or step - last_gain >= effort.patience
        if spent or record <= enough or brood.halt[0]:
            break
        rules = Rules(desk.tabu, step, record, state)
        choice = choose_block_move(graph, trace_path(graph, last, state), rules)
        if choice.estimate == np.inf:
            break
        step += 1
        forbid(graph, desk.tabu, choice.move, step + SHORTEST_TENURE + below(state, TENURES))
        low, high = make_move(graph, choice.move)
    return step, record
