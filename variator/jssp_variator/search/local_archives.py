"""Keeping the new front points that a local search passes on its way."""

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.overruns import overrun_of
from jssp_variator.core.archive import covers, find_cover
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.objectives import charge_overrun, score
from jssp_variator.core.offspring import LocalArchives, Offspring
from jssp_variator.core.pins import charge_miss
from jssp_variator.core.sorting import copy_into
from jssp_variator.search.graph.nodes import Graph, write_order
from jssp_variator.search.graph.paths import read_ends
from jssp_variator.search.pins import graph_miss
from pisa_protocol.kernels import inline_kernel, kernel, wide


@inline_kernel
def offer(
    shop: ShopArrays, offspring: Offspring, row: int, graph: Graph, ends: Longs, values: Longs
) -> None:
    """Score a graph of the whole shop into `ends` and `values`, and keep a new front point."""
    offer_missing(shop, offspring, row, graph, graph_miss(graph, shop.constraints), ends, values)


@inline_kernel
def offer_missing(
    shop: ShopArrays,
    offspring: Offspring,
    row: int,
    graph: Graph,
    miss: int,
    ends: Longs,
    values: Longs,
) -> None:
    """Offer a graph whose total miss of the pins is known."""
    read_ends(graph, ends)
    score(shop, offspring.objectives, ends, graph.loads, values)
    _charge_overruns(shop, shop.constraints, offspring.objectives, graph, values)
    charge_miss(miss, values)
    slot = slot_for(offspring.archives, row, values)
    if slot >= 0:
        write_order(graph, offspring.archives.orders[row, slot])


@inline_kernel
def _charge_overruns(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    objectives: Longs,
    graph: Graph,
    values: Longs,
) -> None:
    if constraints is not None:
        for job in range(len(shop.due) if constraints.may_overrun else 0):
            last = graph.job_prev[graph.size + job]
            mode, finish, end = (
                wide(graph.mode[last]),
                graph.details[last].finish,
                graph.details[last].ready,
            )
            tardiness = overrun_of(constraints, job, mode, finish, end - shop.due[job])
            if tardiness > 0:
                charge_overrun(shop, objectives, job, end, tardiness, values)


@inline_kernel
def slot_for(archives: LocalArchives, row: int, values: Longs) -> int:
    """Note a new point and return the slot for its order, or -1 if a known point covers it."""
    if find_cover(archives.front, values, archives.dim) >= 0:
        return -1
    return _note(archives, row, values)


@kernel
def _note(archives: LocalArchives, row: int, values: Longs) -> int:
    found, orders = archives.values[row], archives.orders[row]
    count: int = archives.counts[row]
    if find_cover(found[:count], values, archives.dim) >= 0:
        return -1
    for slot in range(count - 1, -1, -1):
        if covers(values, found[slot], archives.dim):
            count -= 1
            if slot < count:
                copy_into(found[slot], found[count])
                copy_into(orders[slot], orders[count])
    slot = min(count, len(found) - 1)
    copy_into(found[slot], values)
    archives.counts[row] = slot + 1
    return slot
