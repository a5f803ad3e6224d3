"""The candidate moves along a critical path, for every search and every kind of shop.

There are three kinds. An operation passes its neighbours to or from an *edge* of its block: the N7
neighbourhood of Zhang, Li, Guan and Rao (2007). It moves *inside* its block, which can only gain
by cutting changeover time. Or it takes a *place* on any of its machines (Mastrolilli and
Gambardella, 2000). The searches differ only in how far they look, and in how they price a move.

With workers or tools, a place on a machine is not enough, and `cuts.py` lists those in all rings.

Candidates are stepped through and never stored, since a search stops once none further can win.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.rng import State, randint
from jssp_variator.core.timing import earliest_start, end_time
from jssp_variator.search.graph.links import added_changeover, saved_changeover
from jssp_variator.search.graph.nodes import Graph, arrival_in, setup_from, setup_into
from jssp_variator.search.moves.blocks import Move, new_predecessor, node_at
from pisa_protocol.kernels import inline_kernel, wide

#: A block is seen from its front or from its rear. Each is the step that leads inwards.
FRONT, REAR = 1, -1
#: Adjacent swaps; moves to a critical block's front or rear; the latter, rebuilt as active.
AS, CB, ACTIVE_CB = range(3)
#: How often an operation is drawn in search of one that a replan has moved.
DRAWS = 8


class Block(NamedTuple):
    """The first and last places in `graph.path` of operations in a row on one machine."""

    begin: int
    end: int


@inline_kernel
def block_at(graph: Graph, begin: int) -> Block:
    """Return the block that begins at a place on the critical path."""
    end = begin
    while end + 1 < graph.size and graph.machine_next[graph.path[end]] == graph.path[end + 1]:
        end += 1
    return Block(begin, end)


@inline_kernel
def edge_of(block: Block, side: int) -> int:
    """Return the place of a block's first or last operation."""
    return block.begin if side == FRONT else block.end


@inline_kernel
def from_edge(block: Block, side: int, distance: int) -> Move:
    """Return the move of a block's first or last operation past `distance` neighbours."""
    edge = edge_of(block, side)
    return Move(edge, edge + distance * side)


@inline_kernel
def to_edge(block: Block, side: int, distance: int) -> Move:
    """Return the move of an operation to the edge that is `distance` places away.

    At a distance of 1 that is the same swap as `from_edge`. Across the whole block, each side's
    moves are the other's.
    """
    edge = edge_of(block, side)
    return Move(edge + distance * side, edge)


@inline_kernel
def may_cut_changeovers(graph: Graph, place: int) -> bool:
    """Tell whether an operation on the path would save changeover time by leaving its place."""
    return saved_changeover(graph, graph.constraints, node_at(graph, place)) > 0


@inline_kernel
def cuts_changeovers(graph: Graph, move: Move) -> bool:
    """Tell whether a move within a block saves changeover time."""
    node, after = node_at(graph, move.source), new_predecessor(graph, move)
    added = added_changeover(graph, graph.constraints, wide(graph.mode[node]), after)
    return added < saved_changeover(graph, graph.constraints, node)


@inline_kernel
def list_block_moves(graph: Graph, begin: int, neighbourhood: int, moves: Longs) -> int:
    """Write the moves on the path from `begin` as rows, for a search that draws them at random.

    Return their number, which is below two for each operation. Some may close a cycle.
    """
    count = 0
    while begin < graph.size:
        block = block_at(graph, begin)
        length = block.end - block.begin
        for distance in range(1, length + 1):
            if neighbourhood == AS:
                count = _append(moves, count, Move(begin + distance - 1, begin + distance))
            else:
                count = _append(moves, count, to_edge(block, REAR, length + 1 - distance))
                if length > 1:
                    count = _append(moves, count, to_edge(block, FRONT, distance))
        begin = block.end + 1
    return count


@inline_kernel
def _append(moves: Longs, count: int, move: Move) -> int:
    moves[count, 0], moves[count, 1] = move
    return count + 1


@inline_kernel
def listed_move(moves: Longs, index: int) -> Move:
    """Return one of the moves that `list_block_moves` wrote."""
    return Move(moves[index, 0], moves[index, 1])


@inline_kernel
def draw_off_path(graph: Graph, low: int, stop: int, prefers_moved: bool, state: State) -> int:
    """Draw any of the nodes from `low` up to `stop`, or rather one that a replan has moved."""
    node = low + randint(state, stop - low)
    if prefers_moved:
        for _ in range(DRAWS if is_real(graph.constraints) else 0):
            if _is_moved(graph, graph.constraints, node):
                break
            node = low + randint(state, stop - low)
    return node


@inline_kernel
def _is_moved(graph: Graph, constraints: ConstraintArrays | None, node: int) -> bool:
    if constraints is None:
        return False
    return bool(graph.details[node].stays == 0 and constraints.modes[graph.mode[node]].is_planned)


class Candidate(NamedTuple):
    """An operation that is to take a mode, with its times on that mode's machine."""

    node: int
    mode: int
    duration: int
    arrival: int


class Place(NamedTuple):
    """A candidate between two neighbours on a machine, either of which may be its gate."""

    after: int
    following: int
    end: int  # the candidate's
    setup: int  # from the candidate to `following`


@inline_kernel
def candidate_for(shop: ShopArrays, graph: Graph, node: int, mode: int) -> Candidate:
    """Describe an operation in one of its modes."""
    arrival = arrival_in(graph, graph.constraints, node, mode)
    return Candidate(node, mode, wide(shop.duration[mode]), arrival)


@inline_kernel
def rewind(shop: ShopArrays, graph: Graph) -> None:
    """Put the cursors on the gates. Along a path, `first_place` then only goes forwards."""
    for machine in range(len(graph.cursors)):
        graph.cursors[machine] = graph.size + len(shop.due) + machine


@inline_kernel
def first_place(shop: ShopArrays, graph: Graph, candidate: Candidate) -> Place:
    """Return the first place that is worth trying for a candidate.

    That is behind the last operation to end by its arrival, as none earlier lets it start sooner.
    In a real shop it is one further back, where a changeover may be saved.
    """
    machine = shop.machine[candidate.mode]
    node = graph.cursors[machine]
    while node < graph.size and graph.end[node] > candidate.arrival:
        node = graph.machine_prev[node]
    following = graph.machine_next[node]
    while following < graph.size and graph.end[following] <= candidate.arrival:
        node, following = following, graph.machine_next[following]
    graph.cursors[machine] = node
    if is_real(graph.constraints) and node < graph.size:
        node = graph.machine_prev[node]
    return _place_behind(graph, candidate, wide(node))


@inline_kernel
def next_place(graph: Graph, candidate: Candidate, place: Place) -> Place:
    """Return the place after one that is not the last."""
    return _place_behind(graph, candidate, place.following)


@inline_kernel
def is_last(graph: Graph, place: Place) -> bool:
    """Tell whether a place is at the end of its machine's sequence."""
    return place.following >= graph.size


@inline_kernel
def is_new(graph: Graph, candidate: Candidate, place: Place) -> bool:
    """Tell a place from the one that the candidate has. Only a real shop tries its own machine."""
    if not is_real(graph.constraints):
        return True
    return place.after != candidate.node and place.following != candidate.node


@inline_kernel
def _place_behind(graph: Graph, candidate: Candidate, after: int) -> Place:
    constraints, following = graph.constraints, wide(graph.machine_next[np.uint32(after)])
    set_up = graph.end[np.uint32(after)] + setup_into(graph, constraints, after, candidate.mode)
    end = end_time(earliest_start(candidate.arrival, set_up), candidate.duration)
    return Place(after, following, end, setup_from(graph, constraints, candidate.mode, following))
