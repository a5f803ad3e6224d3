"""The arcs of a node that no move on its machine changes: along its job, and from or to a part.

Every pass over the graph walks them in one way, and so knows nothing of assemblies:

    for arc in range(num_predecessors(graph, node)):
        before = predecessor(graph, node, arc)

Arc 0 is the one along the job, and may lead to a gate. In a shop without assemblies it is the only
one, and such a loop compiles to that one step. The machine's arcs are not among these, since they
have a setup and are timed on the machine's own clock.
"""

import numpy as np

from jssp_variator.constraints.assemblies import assembly_of, num_assemblies, num_parts, part_of
from jssp_variator.search.graph.nodes import Graph, Node
from pisa_protocol.kernels import inline_kernel, wide


@inline_kernel
def num_predecessors(graph: Graph, node: Node) -> int:
    """Count the arcs into an operation, but for its machine's."""
    return 1 + num_parts(graph.constraints, wide(graph.mode[node]))


@inline_kernel
def predecessor(graph: Graph, node: Node, arc: int) -> np.uint32:
    """Return where an arc into an operation begins. For a part outside the graph, at its gate."""
    if arc == 0:
        return np.uint32(graph.job_prev[node])
    return np.uint32(graph.nodes[part_of(graph.constraints, wide(graph.mode[node]), arc - 1)])


@inline_kernel
def num_successors(graph: Graph, node: Node) -> int:
    """Count the arcs out of an operation, but for its machine's."""
    return 1 + num_assemblies(graph.constraints, wide(graph.mode[node]))


@inline_kernel
def successor(graph: Graph, node: Node, arc: int) -> np.uint32:
    """Return where an arc out of an operation ends.

    For an assembly outside the graph that is the operation's own gate, whose tail includes it.
    """
    if arc > 0:
        assembly = graph.nodes[assembly_of(graph.constraints, wide(graph.mode[node]), arc - 1)]
        if assembly < graph.size:
            return np.uint32(assembly)
    return np.uint32(graph.job_next[node])
