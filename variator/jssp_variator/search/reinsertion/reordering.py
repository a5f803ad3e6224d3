"""Changes to a whole graph between two passes, which open places that no move could reach."""

from jssp_variator.constraints.clocks import moment_on
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.objectives import score_order, target_miss
from jssp_variator.core.offspring import Offspring
from jssp_variator.core.sorting import copy_into, sort_by_key
from jssp_variator.core.staffing import restaff
from jssp_variator.search.graph.arcs import num_predecessors, predecessor
from jssp_variator.search.graph.holds import Holds, clock_of, link_holds, sweep_tails
from jssp_variator.search.graph.links import link
from jssp_variator.search.graph.nodes import Graph, Node, write_order
from jssp_variator.search.reinsertion.workspace import Workspace
from pisa_protocol.kernels import inline_kernel, kernel, wide


@kernel
def load_order(shop: ShopArrays, space: Workspace, order: Ints) -> None:
    """Build the graph of an order."""
    link(shop, space.graph, order)
    link_holds(shop, space.graph, space.holds)


@kernel
def sort_between_starts(space: Workspace, late_share: float) -> None:
    """Sort the order of a timed graph by a mix of earliest and latest starts. No ring changes."""
    graph, holds, keys = space.graph, space.holds, space.table.keys
    sweep_tails(graph, holds, 0)
    for node in graph.order:
        times, clock = holds.times[node], clock_of(holds, wide(graph.mode[node]))
        start = moment_on(graph.constraints, clock, times.start)
        key = start + int(late_share * (times.latest_start - start))
        keys[node] = _after_predecessors(graph, holds, node, keys, key)
    copy_into(space.order, graph.order)
    sort_by_key(space.order, keys, space.table.spare)
    for position, node in enumerate(space.order):
        graph.order[position], graph.position[node] = node, position


@inline_kernel
def _after_predecessors(graph: Graph, holds: Holds, node: Node, keys: Longs, key: int) -> int:
    """Raise a key to those before it: at the edge of a pause, latest starts may be out of order."""
    for before in (graph.machine_prev[node], holds.worker_prev[node], holds.tool_prev[node]):
        key = max(key, keys[before]) if before < graph.size else key
    for arc in range(num_predecessors(graph, node)):
        awaited = predecessor(graph, node, arc)
        key = max(key, keys[awaited]) if awaited < graph.size else key
    return key


@kernel
def try_restaffing(shop: ShopArrays, offspring: Offspring, row: int, space: Workspace) -> bool:
    """Choose anew among workers and copies that are equally quick, and tell whether that stays.

    So those who can stand in for one another act as one pool, whose rings bind nothing for long.
    The graph has just been measured.
    """
    miss = target_miss(offspring, row, space.values)
    write_order(space.graph, space.order)
    restaff(shop, shop.resources, space.order, space.table, False)
    score_order(shop, offspring.objectives, space.order, space.table, space.values)
    if target_miss(offspring, row, space.values) > miss:
        return False
    load_order(shop, space, space.order)
    return True
