"""Simulated annealing, guided by the machines' criticality, after Frutos and Tohmé (2012).

A move takes an operation to the front or rear of its critical block. Moves are drawn evenly, so a
machine is worked on in proportion to how much of the critical path runs through it. A move that
raises the cost is undone unless the Metropolis rule accepts it, at a temperature that falls
geometrically.
"""

import math
from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import is_real
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import set_deadlines, set_deliveries
from jssp_variator.core.insertion import left_shift, new_queues
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.objectives import is_load, is_sum, target_miss
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.rng import State, randint, uniform
from jssp_variator.core.timing import new_timetable
from jssp_variator.search.graph.links import link
from jssp_variator.search.graph.nodes import Graph, new_graph, write_order
from jssp_variator.search.graph.paths import update_heads, update_tails
from jssp_variator.search.local_archives import offer
from jssp_variator.search.moves.blocks import (
    Move,
    is_safe,
    make_move,
    node_after,
    node_at,
    span,
    undo_move,
)
from jssp_variator.search.moves.costly_paths import all_jobs, trace_costly_path
from jssp_variator.search.moves.listing import CB, list_block_moves, listed_move
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: The first and last temperatures, in mean durations of an operation.
HOT, COLD = 0.6, 0.15
MOVES_PER_TEMPERATURE = 10
#: How many drawn moves may be turned down unmade before another path is traced.
DRAWS = 16


class _Annealing(NamedTuple):
    graph: Graph
    jobs: Ints
    ends: Longs
    moves: Longs
    deadlines: Longs


@allocating_kernel
def anneal(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Replace each row's order by the best that annealing towards its target meets, made active."""
    table, queues, size = new_timetable(shop), new_queues(shop), shop.num_operations
    moves, deadlines = np.empty((2 * size, 2), np.int64), np.empty(len(shop.due), np.int64)
    graph = new_graph(shop, size)
    space = _Annealing(graph, all_jobs(shop), table.job_ends, moves, deadlines)
    for row in rows:
        if not offspring.halt[0]:
            link(shop, space.graph, offspring.orders[row])
            _cool(shop, offspring, row, space)
            left_shift(shop, offspring.orders[row], table, queues)


@kernel
def _cool(shop: ShopArrays, offspring: Offspring, row: int, space: _Annealing) -> None:
    graph, steps = space.graph, offspring.effort.limit
    has_tails = _set_tails(shop, offspring, row, space)
    temperature = HOT * mean_duration(shop)
    cooling = (COLD / HOT) ** (MOVES_PER_TEMPERATURE / max(steps, MOVES_PER_TEMPERATURE))
    move, low, high = Move(0, 0), 0, graph.size - 1
    allowed = record = np.inf
    for step in range(steps + 1):
        cost = _measure(shop, offspring, row, space, low)
        if cost <= record:
            record = cost
            write_order(graph, offspring.orders[row])
        if step == steps or offspring.halt[0]:
            return
        offspring.moves[row] += 1
        if (step + 1) % MOVES_PER_TEMPERATURE == 0:
            temperature *= cooling
        if cost > allowed:
            low, high, allowed = undo_move(graph, move)[0], -1, np.inf
            continue
        update_tails(graph, high if has_tails else -1, 0)
        begin = trace_costly_path(shop, offspring, row, graph, space.ends, space.jobs)
        count = list_block_moves(graph, begin, CB, space.moves)
        index, rise = _draw_move(space, count, has_tails, temperature, offspring.states[row])
        low, high, allowed = graph.size, -1, cost + rise
        if index >= 0:
            move = listed_move(space.moves, index)
            low, high = make_move(graph, move)


@kernel
def _set_tails(shop: ShopArrays, offspring: Offspring, row: int, space: _Annealing) -> bool:
    """If the target only sets deadlines, make its worst miss the longest path, and tell so."""
    graph, deadlines, scales = space.graph, space.deadlines, offspring.targets.scales[row]
    if is_real(graph.constraints):
        return False  # a real shop's tails need an aim, and cost as much as making the move
    for axis in range(len(scales)):
        objective = offspring.objectives[axis]
        if scales[axis] > 0 and (is_sum(objective) or is_load(objective)):
            return False
    set_deadlines(shop, offspring.objectives, offspring.targets.goals[row], scales, deadlines)
    set_deliveries(deadlines, graph.tail[graph.size :])
    return True


@inline_kernel
def _measure(
    shop: ShopArrays, offspring: Offspring, row: int, space: _Annealing, low: int
) -> float:
    """Score the graph, which has changed from position `low` on, and offer it to the front."""
    values = offspring.values[row]
    update_heads(space.graph, low)
    offer(shop, offspring, row, space.graph, space.ends, values)
    return target_miss(offspring, row, values)


@inline_kernel
def _draw_move(
    space: _Annealing, count: int, has_tails: bool, temperature: float, state: State
) -> tuple[int, float]:
    """Draw a move, or -1, and the rise in cost that the Metropolis rule allows it.

    Tails show at little cost that most moves would rise further, so those are never made.
    """
    graph, longest = space.graph, 0
    for job in range(len(space.ends)):
        longest = max(longest, space.ends[job] + graph.tail[graph.size + job])
    for _ in range(DRAWS if count else 0):
        index = randint(state, count)
        move = listed_move(space.moves, index)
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
        longest = max(longest, graph.end[graph.job_prev[node]] + tail)
    through: int = max(longest, graph.end[graph.machine_prev[node_at(graph, low)]] + tail)
    return through
