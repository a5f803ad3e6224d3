"""Moving an operation to any place on one of its machines."""

from typing import NamedTuple

from jssp_variator.constraints.arrays import COST, WORK
from jssp_variator.core.arrays import ShopArrays
from jssp_variator.core.loads import work_of
from jssp_variator.core.precedence import BACKWARDS, FORWARDS
from jssp_variator.search.graph.links import note_move
from jssp_variator.search.graph.nodes import Graph, insert_before, unlink
from jssp_variator.search.graph.ordering import carry
from jssp_variator.search.graph.paths import may_follow, may_precede
from pisa_protocol.kernels import inline_kernel, wide


class Reassignment(NamedTuple):
    """`node` takes `mode`, behind the node or gate `after`. There is none yet if `mode` is -1."""

    node: int
    mode: int
    after: int
    estimate: float


@inline_kernel
def no_reassignment(estimate: float) -> Reassignment:
    """Return the best reassignment before any is tried. One must beat `estimate` to count."""
    return Reassignment(0, -1, 0, estimate)


@inline_kernel
def fits_behind(graph: Graph, node: int, after: int) -> bool:
    """Tell that an operation closes no cycle if it comes next on the machine of `after`."""
    return may_follow(graph, node, after) and may_precede(graph, node, graph.machine_next[after])


@inline_kernel
def change_mode(shop: ShopArrays, graph: Graph, node: int, new: int) -> None:
    """Give an operation another mode, and bring the workloads and their cost up to date."""
    for mode, sign in ((wide(graph.mode[node]), -1), (new, 1)):
        work = sign * work_of(shop.constraints, shop.duration, mode)
        graph.loads[shop.machine[mode]] += work
        graph.loads[WORK] += work
        graph.loads[COST] += sign * shop.cost[mode]
    graph.mode[node], graph.duration[node] = new, shop.duration[new]


@inline_kernel
def reassign(shop: ShopArrays, graph: Graph, move: Reassignment) -> tuple[int, int]:
    """Make a reassignment. Return the first and last positions that changed."""
    node = move.node
    change_mode(shop, graph, node, move.mode)
    old_follower = unlink(graph, node)
    following = graph.machine_next[move.after]
    insert_before(graph.machine_prev, graph.machine_next, node, following)
    origin = goal = wide(graph.position[node])
    if move.after < graph.size and graph.position[move.after] > origin:
        goal = wide(graph.position[move.after])
        carry(graph, origin, goal, FORWARDS)
    elif following < graph.size and graph.position[following] < origin:
        goal = wide(graph.position[following])
        carry(graph, origin, goal, BACKWARDS)
    note_move(graph, graph.constraints, node, old_follower)
    return min(origin, goal), max(origin, goal)
