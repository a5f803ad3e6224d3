"""The moves that are tabu: for each arc and each mode, the step until which it may not come back.

Arcs and modes are hashed into one table, so memory does not grow with the shop. A clash forbids a
move for a moment.
"""

import numpy as np

from jssp_variator.core.arrays import Longs
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.moves.blocks import Move, node_at, span
from pisa_protocol.kernels import allocating_kernel, inline_kernel, wide

SLOTS = 1 << 13


@allocating_kernel
def new_tabu_list() -> Longs:
    """Make room for a tabu list."""
    return np.empty(SLOTS, np.int64)


@inline_kernel
def forget(tabu: Longs) -> None:
    """Allow every move."""
    for slot in range(len(tabu)):
        tabu[slot] = 0


@inline_kernel
def is_tabu(graph: Graph, tabu: Longs, move: Move, step: int) -> bool:
    """Tell whether a move would bring back an arc that a recent one reversed."""
    low, high = span(move)
    for other in range(low, high + 1):
        late, early = max(other, move.source), min(other, move.source)
        if other != move.source and tabu[_arc_slot(graph, late, early)] > step:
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
def is_mode_tabu(tabu: Longs, mode: int, step: int) -> bool:
    """Tell whether an operation has lately left a mode."""
    return bool(tabu[_mode_slot(mode)] > step)


@inline_kernel
def forbid_return(graph: Graph, tabu: Longs, node: int, until: int) -> None:
    """Keep an operation from returning to the mode that it is about to leave."""
    tabu[_mode_slot(wide(graph.mode[node]))] = until


@inline_kernel
def _forbid_arcs(graph: Graph, tabu: Longs, move: Move, until: int, is_reversed: bool) -> None:
    """Forbid the arcs between a mover and those that it passes, as on the path or reversed."""
    low, high = span(move)
    for other in range(low, high + 1):
        early, late = min(other, move.source), max(other, move.source)
        if is_reversed:
            early, late = late, early
        if other != move.source:
            tabu[_arc_slot(graph, early, late)] = until


@inline_kernel
def _arc_slot(graph: Graph, early: int, late: int) -> np.uint32:
    mixed = _mixed(wide(node_at(graph, early))) + wide(node_at(graph, late))
    return np.uint32(mixed & (SLOTS - 1))


@inline_kernel
def _mode_slot(mode: int) -> np.uint32:
    return np.uint32(_mixed(mode) & (SLOTS - 1))


@inline_kernel
def _mixed(number: int) -> int:
    return number * 0x9E3779B1 >> 15
