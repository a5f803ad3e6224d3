"""Moving one operation past its neighbours in a critical block, and the moves that are tabu."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.assemblies import assemblies_of, parts_of
from jssp_variator.core.arrays import Longs
from jssp_variator.search.graph.links import note_move
from jssp_variator.search.graph.nodes import Graph, Nodes, insert_before
from jssp_variator.search.graph.paths import may_follow, may_precede
from pisa_protocol.kernels import allocating_kernel, inline_kernel, wide


class Move(NamedTuple):
    """Places in `graph.path`: the operation at `source` goes just past the one at `target`."""

    source: int
    target: int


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
        carry(graph, origin, goal, 1, graph.job_prev, graph.machine_prev)
    else:
        insert_before(graph.machine_prev, graph.machine_next, mover, far)
        carry(graph, origin, goal, -1, graph.job_next, graph.machine_next)
    note_move(graph, graph.constraints, mover, old_follower)
    return min(origin, goal), max(origin, goal)


@inline_kernel
def unlink(graph: Graph, node: int) -> int:
    """Take an operation off its machine, and return what followed it."""
    before, after = graph.machine_prev[node], graph.machine_next[node]
    graph.machine_next[before], graph.machine_prev[after] = after, before
    return wide(after)


@inline_kernel
def carry(
    graph: Graph, origin: int, goal: int, step: int, by_job: Nodes, by_machine: Nodes
) -> None:
    """Carry the node at `origin` past `goal` in the order, with all that is chained to it."""
    graph.held[0] = graph.order[origin]
    graph.marked[graph.held[0]] = True
    carried, free = 1, origin
    for distance in range(1, (goal - origin) * step + 1):
        node = graph.order[np.uint32(origin + distance * step)]
        chained = graph.marked[by_job[node]] | graph.marked[by_machine[node]]
        chained |= _is_linked(graph, graph.constraints, node, step)
        # Written to both lists and counted in one: a branch here would be mispredicted.
        graph.marked[node] = chained
        graph.held[np.uint32(carried)] = graph.order[np.uint32(free)] = node
        graph.position[node] = free
        carried += chained
        free += step * (1 - chained)
    for node in graph.held[:carried]:
        graph.marked[node] = False
        graph.order[np.uint32(free)] = node
        graph.position[node] = free
        free += step


@inline_kernel
def _is_linked(graph: Graph, constraints: ConstraintArrays | None, node: int, step: int) -> bool:
    """Tell whether one of an operation's parts or, going backwards, its assemblies is marked."""
    is_linked = False
    if constraints is not None:
        mode = graph.details[node].source
        for link in parts_of(constraints, mode) if step > 0 else assemblies_of(constraints, mode):
            is_linked |= graph.marked[graph.nodes[constraints.links[link]]]
    return is_linked


#: Arcs are hashed, so memory does not grow with the shop. A clash forbids a move for a moment.
SLOT_BITS = 13


class Choice(NamedTuple):
    """The best move so far; there is none yet if the estimate is infinite."""

    move: Move
    estimate: float


@allocating_kernel
def new_tabu_list() -> Longs:
    """Make the table of the step until which each arc may not come back."""
    return np.empty(1 << SLOT_BITS, np.int64)


@inline_kernel
def forget(tabu: Longs) -> None:
    """Allow every arc."""
    for slot in range(len(tabu)):
        tabu[slot] = 0


@inline_kernel
def _slot(graph: Graph, early: int, late: int) -> np.uint32:
    mixed = (wide(node_at(graph, early)) * 0x9E3779B1 >> 15) + wide(node_at(graph, late))
    return np.uint32(mixed & ((1 << SLOT_BITS) - 1))


@inline_kernel
def is_tabu(graph: Graph, tabu: Longs, move: Move, step: int) -> bool:
    """Tell whether a move would bring back an arc that a recent one reversed."""
    low, high = span(move)
    for other in range(low, high + 1):
        late, early = max(other, move.source), min(other, move.source)
        if other != move.source and tabu[_slot(graph, late, early)] > step:
            return True
    return False


@inline_kernel
def forbid(graph: Graph, tabu: Longs, move: Move, until: int) -> None:
    """Keep the arcs that a move is about to reverse from coming back."""
    _forbid_arcs(graph, tabu, move, until, False)


@inline_kernel
def reject(graph: Graph, tabu: Longs, move: Move, until: int) -> None:
    """Keep a move that was taken back from being tried again."""
    _forbid_arcs(graph, tabu, move, until, True)


@inline_kernel
def _forbid_arcs(graph: Graph, tabu: Longs, move: Move, until: int, is_reversed: bool) -> None:
    """Forbid the arcs between a mover and those that it passes, as on the path or reversed."""
    low, high = span(move)
    for other in range(low, high + 1):
        early, late = min(other, move.source), max(other, move.source)
        if other != move.source:
            tabu[_slot(graph, late, early) if is_reversed else _slot(graph, early, late)] = until


@inline_kernel
def mode_slot(mode: int) -> np.uint32:
    """Return where the table says until when an operation may not return to a machine."""
    return np.uint32((wide(mode) * 0x9E3779B1 >> 15) & ((1 << SLOT_BITS) - 1))


@inline_kernel
def no_choice() -> Choice:
    """Begin choosing."""
    return Choice(Move(0, 0), np.inf)
