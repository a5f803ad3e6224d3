"""Keeping the new front points that a local search passes on its way."""

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.overruns import ends_too_late
from jssp_variator.core.archive import covers, find_cover
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.objectives import charge_overrun, score
from jssp_variator.core.offspring import LocalArchives, Offspring
from jssp_variator.core.sorting import copy_into
from jssp_variator.search.graph.nodes import Graph, write_order
from jssp_variator.search.graph.paths import read_ends
from pisa_protocol.kernels import inline_kernel, kernel


@inline_kernel
def offer(
    shop: ShopArrays, offspring: Offspring, row: int, graph: Graph, ends: Longs, values: Longs
) -> None:
    """Score a graph of the whole shop into `ends` and `values`, and keep a new front point."""
    read_ends(graph, ends)
    score(shop, offspring.objectives, ends, graph.loads, values)
    _charge_overruns(shop, shop.constraints, offspring.objectives, graph, values)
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
            is_just_in_time = graph.details[last].ready == shop.due[job]
            if is_just_in_time and ends_too_late(constraints, graph.mode[last], graph.end[last]):
                charge_overrun(shop, objectives, job, values)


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
