"""Moving an operation to another machine (after Mastrolilli and Gambardella, 2000).

In a real shop the new place may also be on its own machine, off the critical path.
"""

from typing import NamedTuple

from jssp_variator.constraints.arrays import WORK
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.loads import work_of
from jssp_variator.search.graph.links import note_move
from jssp_variator.search.graph.nodes import Graph, insert_before
from jssp_variator.search.graph.paths import may_follow, may_precede
from jssp_variator.search.moves.blocks import carry, mode_slot, unlink
from pisa_protocol.kernels import inline_kernel, wide


class Reassignment(NamedTuple):
    """`node` takes `mode`, behind the node or gate `after`. There is none yet if `mode` is -1."""

    node: int
    mode: int
    after: int
    estimate: float


@inline_kernel
def no_reassignment(estimate: float) -> Reassignment:
    """Begin choosing one that is better than `estimate`."""
    return Reassignment(0, -1, 0, estimate)


@inline_kernel
def rewind(shop: ShopArrays, graph: Graph) -> None:
    """Put the cursors on the gates. Along a path, `first_place` then only goes forwards."""
    for machine in range(len(graph.cursors)):
        graph.cursors[machine] = graph.size + len(shop.due) + machine


@inline_kernel
def first_place(graph: Graph, machine: int, ready: int) -> int:
    """Return a machine's last operation that ends by `ready`, or its gate: none earlier pays."""
    node: int = graph.cursors[machine]
    while node < graph.size and graph.end[node] > ready:
        node = graph.machine_prev[node]
    following = graph.machine_next[node]
    while following < graph.size and graph.end[following] <= ready:
        node, following = following, graph.machine_next[following]
    graph.cursors[machine] = node
    return node


@inline_kernel
def first_real_place(graph: Graph, machine: int, ready: int) -> int:
    """Go one place further back, where a changeover may be saved."""
    node = first_place(graph, machine, ready)
    return wide(graph.machine_prev[node] if node < graph.size else node)


@inline_kernel
def fits_behind(graph: Graph, node: int, after: int) -> bool:
    """Tell that an operation closes no cycle if it comes next on the machine of `after`."""
    return may_follow(graph, node, after) and may_precede(graph, node, graph.machine_next[after])


@inline_kernel
def reassign(
    shop: ShopArrays, graph: Graph, tabu: Longs, move: Reassignment, until: int
) -> tuple[int, int]:
    """Make a move and forbid its undoing. Return the first and last positions that changed."""
    node, old = move.node, graph.mode[move.node]
    tabu[mode_slot(old)] = until
    for mode, sign in ((wide(old), -1), (move.mode, 1)):
        work = sign * work_of(shop.constraints, shop.duration, mode)
        graph.loads[shop.machine[mode]] += work
        graph.loads[WORK] += work
    graph.mode[node], graph.duration[node] = move.mode, shop.duration[move.mode]
    old_follower = unlink(graph, node)
    following = graph.machine_next[move.after]
    insert_before(graph.machine_prev, graph.machine_next, node, following)
    origin = goal = wide(graph.position[node])
    if move.after < graph.size and graph.position[move.after] > origin:
        goal = wide(graph.position[move.after])
        carry(graph, origin, goal, 1, graph.job_prev, graph.machine_prev)
    elif following < graph.size and graph.position[following] < origin:
        goal = wide(graph.position[following])
        carry(graph, origin, goal, -1, graph.job_next, graph.machine_next)
    note_move(graph, graph.constraints, node, old_follower)
    return min(origin, goal), max(origin, goal)
