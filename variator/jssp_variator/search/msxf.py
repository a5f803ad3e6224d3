"""Multi-step crossover and mutation fusion (Yamada and Nakano, 1997).

All are one walk at a fixed temperature. Each step lists the moves on a critical path, draws them
in order of preference, and takes the first that the Metropolis rule accepts.
MSXF prefers the neighbours nearer the mate, MSMF those further from it, and the plain search has
no preference.
"""

import math
from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import Floats, Ints, Longs, ShopArrays
from jssp_variator.core.giffler_thompson import Builder, build, new_builder, rank
from jssp_variator.core.loads import mean_duration
from jssp_variator.core.objectives import score_order, target_miss
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.precedence import FORWARDS
from jssp_variator.core.rng import State, randint, uniform
from jssp_variator.core.sorting import copy_into, sort_by_key
from jssp_variator.core.timing import Timetable, new_timetable, time_order
from jssp_variator.encodings.active import rank_sequence
from jssp_variator.encodings.machines import on_machine
from jssp_variator.search.graph.links import link
from jssp_variator.search.graph.nodes import Graph, head, new_graph, write_order
from jssp_variator.search.graph.paths import update_heads
from jssp_variator.search.local_archives import slot_for
from jssp_variator.search.moves.blocks import Move, is_safe, make_move, node_at, span, undo_move
from jssp_variator.search.moves.costly_paths import all_jobs, trace_costly_path
from jssp_variator.search.moves.listing import ACTIVE_CB, list_block_moves, listed_move
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: In mean durations of an operation. It is the paper's 10 on shops with times from 1 to 99.
TEMPERATURE = 0.2
#: Parents are too close to cross if they differ in fewer arcs than this for each operation.
TOO_CLOSE = 0.1
#: A step gives up after this many draws for each neighbour, and another path is traced.
DRAWS_PER_NEIGHBOUR = 10
_TOWARDS, _AWAY, _ANYWHERE = 1, -1, 0


class _Walk(NamedTuple):
    neighbourhood: int
    temperature: float
    graph: Graph  # of `current`, whose positions are its nodes
    table: Timetable
    builder: Builder
    jobs: Ints
    current: Ints
    neighbour: Ints
    keys: Longs
    mate_keys: Longs
    moves: Longs
    queue: Ints  # moves, the preferred first, then room to sort them
    preferences: Longs  # by move, as is `costs`
    costs: Floats  # minus infinity until known


@allocating_kernel
def walk(
    shop: ShopArrays,
    offspring: Offspring,
    rows: Longs,
    neighbourhood: int,
    two_way: bool,
    fused: bool,
) -> None:
    """Replace each row's order by the best on a walk from it, which is `fused` with its mate's."""
    size = shop.num_operations
    space = _Walk(
        neighbourhood=neighbourhood,
        temperature=TEMPERATURE * mean_duration(shop),
        graph=new_graph(shop, size),
        table=new_timetable(shop),
        builder=new_builder(shop),
        jobs=all_jobs(shop),
        current=np.empty(size, np.int32),
        neighbour=np.empty(size, np.int32),
        keys=np.empty(size, np.int64),
        mate_keys=np.empty(size, np.int64),
        moves=np.empty((2 * size, 2), np.int64),
        queue=np.empty(4 * size, np.int32),
        preferences=np.empty(2 * size, np.int64),
        costs=np.empty(2 * size, np.float64),
    )
    for row in rows:
        if not offspring.halt[0]:
            bias = _bias(shop, offspring, row, space) if fused else _ANYWHERE
            direction = wide(offspring.genes[row, -1]) if two_way else FORWARDS
            _walk_from(shop, offspring, row, space, bias, direction)


@kernel
def graph_distance(shop: ShopArrays, keys: Longs, other_keys: Longs) -> int:
    """Count the disjunctive arcs that two schedules, given as ranks, direct differently."""
    distance = 0
    for machine in range(len(shop.machine_first) - 1):
        operations = shop.machine_modes[on_machine(shop, machine)]
        for place, one in enumerate(operations):
            for other in operations[:place]:
                distance += (keys[one] < keys[other]) != (other_keys[one] < other_keys[other])
    return distance


@inline_kernel
def _bias(shop: ShopArrays, offspring: Offspring, row: int, space: _Walk) -> int:
    mate = offspring.mates[row, : shop.num_operations]
    rank_sequence(shop, mate, space.mate_keys, space.neighbour, space.table.spare)
    rank(offspring.orders[row], space.keys, FORWARDS)
    distance = graph_distance(shop, space.keys, space.mate_keys)
    return _AWAY if distance < TOO_CLOSE * shop.num_operations else _TOWARDS


@kernel
def _walk_from(
    shop: ShopArrays, offspring: Offspring, row: int, space: _Walk, bias: int, direction: int
) -> None:
    copy_into(space.current, offspring.orders[row])
    record = np.inf
    for step in range(offspring.effort.limit + 1):
        cost = _measure(shop, offspring, row, space.current, space.table)
        if cost < record:
            record = cost
            copy_into(offspring.orders[row], space.current)
        if step == offspring.effort.limit or offspring.halt[0]:
            return
        offspring.moves[row] += 1
        link(shop, space.graph, space.current)
        update_heads(space.graph, 0)
        ends = space.table.job_ends
        begin = trace_costly_path(shop, offspring, row, space.graph, ends, space.jobs)
        queue = space.queue[
            : list_block_moves(space.graph, begin, space.neighbourhood, space.moves)
        ]
        _sort_moves(space, queue, bias, offspring.states[row])
        for _ in range(DRAWS_PER_NEIGHBOUR * len(queue)):
            index = _draw_from(queue, offspring.states[row])
            allowed = cost - space.temperature * math.log(1 - uniform(offspring.states[row]))
            if space.costs[index] <= allowed and not offspring.halt[0]:
                space.costs[index] = _visit(shop, offspring, row, space, index, direction)
                if space.costs[index] <= allowed:
                    copy_into(space.current, space.neighbour)
                    break


@kernel
def _measure(
    shop: ShopArrays, offspring: Offspring, row: int, order: Ints, table: Timetable
) -> float:
    time_order(shop, order, table)
    score_order(shop, offspring.objectives, order, table, offspring.values[row])
    slot = slot_for(offspring.archives, row, offspring.values[row])
    if slot >= 0:
        copy_into(offspring.archives.orders[row, slot], order)
    return target_miss(offspring, row, offspring.values[row])


@inline_kernel
def _sort_moves(space: _Walk, queue: Ints, bias: int, state: State) -> None:
    """Sort the moves by how they change the distance to the mate, equals in random order."""
    for index in range(len(queue)):
        change = _distance_change(space, listed_move(space.moves, index)) if bias else 0
        space.preferences[index] = 1024 * bias * change + randint(state, 1024)
        queue[index], space.costs[index] = index, -np.inf
    sort_by_key(queue, space.preferences, space.queue[len(queue) :])


@inline_kernel
def _distance_change(space: _Walk, move: Move) -> int:
    low, high = span(move)
    mover, change = space.mate_keys[space.current[node_at(space.graph, move.source)]], 0
    for place in range(low, high + 1):
        passed = space.mate_keys[space.current[node_at(space.graph, place)]]
        change += int(mover < passed) - int(passed < mover)
    return change if move.source < move.target else -change


@inline_kernel
def _draw_from(queue: Ints, state: State) -> int:
    """Draw a move, each half as likely as the one before it, and send it to the back."""
    place = 0
    while place + 1 < len(queue) and randint(state, 2):
        place += 1
    index: int = queue[place]
    copy_into(queue[place:], queue[place + 1 :])
    queue[-1] = index
    return index


@kernel
def _visit(
    shop: ShopArrays, offspring: Offspring, row: int, space: _Walk, index: int, direction: int
) -> float:
    """Build and cost a neighbour. One that is infeasible, or no change, costs infinity."""
    graph, move = space.graph, listed_move(space.moves, index)
    if space.neighbourhood == ACTIVE_CB:
        rank(space.current, space.keys, direction)
        mover, far = node_at(graph, move.source), node_at(graph, move.target)
        past = direction if move.source < move.target else -direction
        space.keys[space.current[mover]] = space.keys[space.current[far]] + past
        build(shop, space.builder, space.keys, direction, space.neighbour)
    elif is_safe(graph, move):
        make_move(graph, move)
        write_order(graph, space.neighbour)
        undo_move(graph, move)
    else:
        return np.inf
    cost = _measure(shop, offspring, row, space.neighbour, space.table)
    for node in range(graph.size):
        if space.table.starts[space.current[node]] != head(graph, node):
            return cost
    return np.inf
