"""Simulated annealing, guided by the machines' criticality.

A move takes an operation to the front or rear of its critical block. Moves are drawn evenly, so a
machine is worked on in proportion to how much of the critical path runs through it.
"""

import math
from typing import NamedTuple

import numpy as np

from jssp_variator.arrays import Ints, Longs, ShopArrays
from jssp_variator.brood import Brood
from jssp_variator.chance import State, below, uniform
from jssp_variator.deadlines import set_deadlines, set_deliveries
from jssp_variator.encodings.insertion import left_shift, new_queues
from jssp_variator.evaluation import overshoot
from jssp_variator.objectives import MAX_TARDINESS
from jssp_variator.search.finds import offer
from jssp_variator.search.graph import (
    Graph,
    link,
    new_graph,
    update_finishes,
    update_tails,
    write_order,
)
from jssp_variator.search.moves import Move, is_safe, make_move, node_after, node_at, span
from jssp_variator.search.neighbourhoods import (
    CB,
    all_jobs,
    list_moves,
    listed_move,
    mean_duration,
    take_back,
    trace_costly_path,
)
from jssp_variator.timing import new_timetable
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: The first and last temperatures, in mean durations of an operation.
HOT, COLD = 0.6, 0.15
MOVES_PER_TEMPERATURE = 10
#: How many drawn moves may be turned down unmade before another path is traced.
DRAWS = 16


class _Furnace(NamedTuple):
    graph: Graph
    jobs: Ints
    ends: Longs
    moves: Longs
    deadlines: Longs


@allocating_kernel
def anneal(shop: ShopArrays, brood: Brood, rows: Longs) -> None:
    """Replace each row's order by the best that annealing towards its target meets, made active."""
    table, queues = new_timetable(shop), new_queues(shop)
    furnace = _Furnace(
        new_graph(shop, len(shop.job)),
        all_jobs(shop),
        table.ends,
        np.empty((2 * len(shop.job), 2), np.int64),
        np.empty(len(shop.due), np.int64),
    )
    for row in rows:
        if not brood.halt[0]:
            link(shop, furnace.graph, brood.orders[row])
            _cool(shop, brood, row, furnace)
            left_shift(shop, brood.orders[row], table, queues)


@kernel
def _cool(shop: ShopArrays, brood: Brood, row: int, furnace: _Furnace) -> None:
    graph, steps = furnace.graph, brood.effort.limit
    has_tails = _set_tails(shop, brood, row, furnace)
    temperature = HOT * mean_duration(shop)
    cooling = (COLD / HOT) ** (MOVES_PER_TEMPERATURE / max(steps, MOVES_PER_TEMPERATURE))
    move, low, high = Move(0, 0), 0, graph.size - 1
    allowed = record = np.inf
    for step in range(steps + 1):
        cost = _measure(shop, brood, row, furnace, low)
        if cost <= record:
            record = cost
            write_order(graph, brood.orders[row])
        if step == steps or brood.halt[0]:
            return
        brood.moves[row] += 1
        if (step + 1) % MOVES_PER_TEMPERATURE == 0:
            temperature *= cooling
        if cost > allowed:
            low, high, allowed = take_back(graph, move)[0], -1, np.inf
            continue
        update_tails(graph, high if has_tails else -1)
        begin = trace_costly_path(shop, brood, row, graph, furnace.ends, furnace.jobs)
        count = list_moves(graph, begin, CB, furnace.moves)
        index, rise = _draw_move(furnace, count, has_tails, temperature, brood.states[row])
        low, high, allowed = graph.size, -1, cost + rise
        if index >= 0:
            move = listed_move(furnace.moves, index)
            low, high = make_move(graph, move)


@kernel
def _set_tails(shop: ShopArrays, brood: Brood, row: int, furnace: _Furnace) -> bool:
    """Unless the target counts a sum, make its worst miss the longest path, and tell so."""
    graph, deadlines, scales = furnace.graph, furnace.deadlines, brood.targets.scales[row]
    for axis in range(len(scales)):
        if scales[axis] > 0 and brood.objectives[axis] > MAX_TARDINESS:
            return False
    set_deadlines(shop, brood.objectives, brood.targets.goals[row], scales, deadlines)
    set_deliveries(deadlines, graph.tail[graph.size :])
    return True


@inline_kernel
def _measure(shop: ShopArrays, brood: Brood, row: int, furnace: _Furnace, low: int) -> float:
    """Score the graph, which has changed from position `low` on, and keep it if it is a find."""
    values = brood.values[row]
    update_finishes(furnace.graph, low)
    offer(shop, brood, row, furnace.graph, furnace.ends, values)
    return overshoot(values, brood.targets.goals[row], brood.targets.scales[row])


@inline_kernel
def _draw_move(
    furnace: _Furnace, count: int, has_tails: bool, temperature: float, state: State
) -> tuple[int, float]:
    """Draw a move, or -1, and the rise in cost that the Metropolis rule allows it.

    Tails show at little cost that most moves would rise further, so those are never made.
    """
    graph, longest = furnace.graph, 0
    for job in range(len(furnace.ends)):
        longest = max(longest, furnace.ends[job] + graph.tail[graph.size + job])
    for _ in range(DRAWS if count else 0):
        index = below(state, count)
        move = listed_move(furnace.moves, index)
        foreseen = _path_through(graph, move) - longest if has_tails else 0
        draw = 1 - uniform(state)
        # As -log(draw) < 1 / draw - 1, most moves fail before the logarithm is taken.
        if foreseen * draw <= temperature * (1 - draw) and is_safe(graph, move):
            rise = -temperature * math.log(draw)
            if foreseen <= rise:
                return index, rise
    return -1, 0.0


@inline_kernel
def _path_through(graph: Graph, move: Move) -> int:
    """Estimate the longest path through the operations that a move would shift."""
    low, high = span(move)
    tail = graph.tail[graph.machine_next[node_at(graph, high)]]
    longest = 0
    for place in range(high, low - 1, -1):
        node = node_after(graph, move, place)
        tail = max(tail, graph.tail[graph.job_next[node]]) + graph.duration[node]
        longest = max(longest, graph.finish[graph.job_prev[node]] + tail)
    through: int = max(longest, graph.finish[graph.machine_prev[node_at(graph, low)]] + tail)
    return through
