"""Moving one operation past its neighbours in a critical block."""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.precedence import BACKWARDS, FORWARDS
from jssp_variator.search.graph.links import note_move
from jssp_variator.search.graph.nodes import Graph, insert_before, unlink
from jssp_variator.search.graph.ordering import carry
from jssp_variator.search.graph.paths import may_follow, may_precede
from pisa_protocol.kernels import inline_kernel, kernel, wide


class Move(NamedTuple):
    """Places in `graph.path`: the operation at `source` goes just past the one at `target`."""

    source: int
    target: int


class BestMove(NamedTuple):
    """The best move so far. There is none yet if the estimate is infinite."""

    move: Move
    estimate: float


@inline_kernel
def no_move() -> BestMove:
    """Return the best move before any is tried."""
    return BestMove(Move(0, 0), np.inf)


@inline_kernel
def node_at(graph: Graph, place: int) -> int:
    """Return the operation at a place on the critical path."""
    node: int = graph.path[np.uint32(place)]
    return node


@inline_kernel
def span(move: Move) -> tuple[int, int]:
    """Return the first and last places that a move changes."""
    return min(move.source, move.target), max(move.source, move.target)


@inline_kernel
def node_after(graph: Graph, move: Move, place: int) -> int:
    """Return the operation that a move would bring to a place within its span."""
    shifted = place + 1 if move.source < move.target else place - 1
    return node_at(graph, move.source if place == move.target else shifted)


@inline_kernel
def is_safe(graph: Graph, move: Move) -> bool:
    """Tell from the heads that a move closes no cycle."""
    mover, far = node_at(graph, move.source), node_at(graph, move.target)
    if move.source < move.target:
        return may_follow(graph, mover, far)
    return may_precede(graph, mover, far)


@inline_kernel
def new_predecessor(graph: Graph, move: Move) -> int:
    """Return the node or gate behind which a move puts its operation."""
    far = node_at(graph, move.target)
    return wide(far if move.source < move.target else graph.machine_prev[far])


@inline_kernel
def make_move(graph: Graph, move: Move) -> tuple[int, int]:
    """Relink the machine and mend the order. Return the first and last positions that changed."""
    mover, far = node_at(graph, move.source), node_at(graph, move.target)
    old_follower = unlink(graph, mover)
    origin, goal = wide(graph.position[mover]), wide(graph.position[far])
    if origin < goal:
        insert_before(graph.machine_prev, graph.machine_next, mover, graph.machine_next[far])
        carry(graph, origin, goal, FORWARDS)
    else:
        insert_before(graph.machine_prev, graph.machine_next, mover, far)
        carry(graph, origin, goal, BACKWARDS)
    note_move(graph, graph.constraints, mover, old_follower)
    return min(origin, goal), max(origin, goal)


@kernel
def undo_move(graph: Graph, move: Move) -> tuple[int, int]:
    """Undo the move just made. Return the first and last positions that changed."""
    step = 1 if move.source < move.target else -1
    return make_move(graph, Move(move.source, move.source + step))
