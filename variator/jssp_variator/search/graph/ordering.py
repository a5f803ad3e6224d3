"""Keeping the order topological after a move, by touching only the stretch that the move spans.

The moved node is carried past its new neighbour, together with all in between that must stay on
the same side of it. The others close up, and keep their order.
"""

import numpy as np

from jssp_variator.core.precedence import FORWARDS
from jssp_variator.search.graph.arcs import num_predecessors, num_successors, predecessor, successor
from jssp_variator.search.graph.nodes import Graph
from pisa_protocol.kernels import inline_kernel


@inline_kernel
def carry(graph: Graph, origin: int, goal: int, direction: int) -> None:
    """Carry the node at position `origin` past `goal`, with all that is chained to it."""
    graph.held[0] = graph.order[origin]
    graph.marked[graph.held[0]] = True
    carried, free = 1, origin
    for distance in range(1, (goal - origin) * direction + 1):
        node = graph.order[np.uint32(origin + distance * direction)]
        if direction == FORWARDS:
            chained = _follows_marked(graph, node)
        else:
            chained = _precedes_marked(graph, node)
        # Written to both lists and counted in one: a branch here would be mispredicted.
        graph.marked[node] = chained
        graph.held[np.uint32(carried)] = graph.order[np.uint32(free)] = node
        graph.position[node] = free
        carried += chained
        free += direction * (1 - chained)
    for node in graph.held[:carried]:
        graph.marked[node] = False
        graph.order[np.uint32(free)] = node
        graph.position[node] = free
        free += direction


@inline_kernel
def _follows_marked(graph: Graph, node: int) -> bool:
    follows: bool = graph.marked[graph.machine_prev[node]]
    for arc in range(num_predecessors(graph, node)):
        follows |= graph.marked[predecessor(graph, node, arc)]
    return follows


@inline_kernel
def _precedes_marked(graph: Graph, node: int) -> bool:
    precedes: bool = graph.marked[graph.machine_next[node]]
    for arc in range(num_successors(graph, node)):
        precedes |= graph.marked[successor(graph, node, arc)]
    return precedes
