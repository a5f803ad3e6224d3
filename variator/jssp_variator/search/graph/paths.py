"""Longest paths in a graph: heads, tails, a critical path, and which paths cannot exist."""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.assemblies import assemblies_of, parts_of
from jssp_variator.constraints.clocks import after_wait, before_wait, own_time, shop_end, shop_start
from jssp_variator.core.arrays import Longs
from jssp_variator.core.rng import State, randint
from jssp_variator.core.timing import earliest_start, end_time
from jssp_variator.search.graph.nodes import Graph, arrival, head, ready, rest, setup_before
from pisa_protocol.kernels import inline_kernel, wide


@inline_kernel
def update_heads(graph: Graph, low: int) -> None:
    """Recompute the heads from position `low` to the end."""
    update_heads_until(graph, low, graph.size)


@inline_kernel
def update_heads_until(graph: Graph, low: int, stop: int) -> None:
    """Do so only before position `stop`."""
    constraints = graph.constraints
    for node in graph.order[low:stop]:
        _note_arrival(graph, constraints, node)
        set_up = graph.end[graph.machine_prev[node]] + setup_before(graph, constraints, node)
        start = earliest_start(arrival(graph, constraints, node), set_up)
        graph.end[node] = end_time(start, graph.duration[node])
        _note_completion(graph, constraints, node)


@inline_kernel
def _note_arrival(graph: Graph, constraints: ConstraintArrays | None, node: int) -> None:
    if constraints is not None:
        details, mode = graph.details[node], graph.details[node].source
        awaited = graph.details[graph.job_prev[node]].ready
        awaited = max(awaited, constraints.modes[np.uint32(mode)].earliest)
        for link in parts_of(constraints, mode):
            awaited = max(awaited, graph.details[graph.nodes[constraints.links[link]]].ready)
        details.awaited, details.arrival = awaited, own_time(constraints, mode, awaited)


@inline_kernel
def _note_completion(graph: Graph, constraints: ConstraintArrays | None, node: int) -> None:
    if constraints is not None:
        details = graph.details[node]
        details.finish = shop_end(constraints, details.source, graph.end[node])
        details.ready = after_wait(constraints, details.source, details.finish)


@inline_kernel
def update_tails(graph: Graph, high: int, aim: int) -> None:
    """Recompute the tails from position `high` back to the start. Only a real shop needs `aim`."""
    constraints = graph.constraints
    for position in range(high, -1, -1):
        node = graph.order[np.uint32(position)]
        following = graph.machine_next[node]
        _note_latest_end(graph, constraints, node, aim)
        by_machine = setup_before(graph, constraints, following) + graph.tail[following]
        graph.tail[node] = max(rest(graph, constraints, node), by_machine) + graph.duration[node]
        _note_latest_start(graph, constraints, node, aim)


@inline_kernel
def _note_latest_end(
    graph: Graph, constraints: ConstraintArrays | None, node: int, aim: int
) -> None:
    if constraints is not None:
        details, latest = graph.details[node], graph.details[graph.job_next[node]].latest_start
        for link in assemblies_of(constraints, details.source):
            assembly = constraints.links[link]
            if graph.nodes[assembly] < graph.size:
                latest = min(latest, graph.details[graph.nodes[assembly]].latest_start)
        details.latest_end = before_wait(constraints, details.source, latest)
        details.rest = aim - own_time(constraints, details.source, details.latest_end)


@inline_kernel
def _note_latest_start(
    graph: Graph, constraints: ConstraintArrays | None, node: int, aim: int
) -> None:
    if constraints is not None:
        details = graph.details[node]
        details.latest_start = shop_start(constraints, details.source, aim - graph.tail[node])


@inline_kernel
def read_ends(graph: Graph, ends: Longs) -> None:
    """Note when each job ends, in a graph of the whole shop."""
    for job in range(len(ends)):
        ends[job] = ready(graph, graph.constraints, graph.job_prev[np.uint32(graph.size + job)])


@inline_kernel
def trace_path(graph: Graph, last: int, state: State) -> int:
    """Follow a random longest path back from `last`; return where it begins in `graph.path`."""
    return trace_path_until(graph, last, 0, state)


@inline_kernel
def trace_path_until(graph: Graph, last: int, low: int, state: State) -> int:
    """Follow it only as far back as position `low`."""
    begin, constraints = graph.size, graph.constraints
    node = np.uint32(last)
    while node < graph.size and wide(graph.position[node]) >= low:
        begin -= 1
        graph.path[np.uint32(begin)] = node
        by_job, by_machine = awaited_last(graph, constraints, node), graph.machine_prev[node]
        set_up = graph.end[by_machine] + setup_before(graph, constraints, wide(node))
        lead = arrival(graph, constraints, wide(node)) - set_up
        node = by_job if lead > 0 else by_machine
        if lead == 0 and randint(state, 2) == 0:
            node = by_job
    return begin


@inline_kernel
def awaited_last(graph: Graph, constraints: ConstraintArrays | None, node: np.uint32) -> np.uint32:
    """Return the job predecessor or the part that sets an arrival, or a gate if neither does."""
    last: np.uint32 = graph.job_prev[node]
    if constraints is not None:
        for link in parts_of(constraints, graph.details[node].source):
            part = constraints.links[link]
            if graph.details[graph.nodes[part]].ready > graph.details[last].ready:
                last = graph.nodes[part]
        if graph.details[last].ready < graph.details[node].awaited:
            last = np.uint32(graph.size)
    return last


@inline_kernel
def block_end(graph: Graph, begin: int) -> int:
    """Return the last place in `graph.path` of the block, on one machine, that begins here."""
    end = begin
    while end + 1 < graph.size and graph.machine_next[graph.path[end]] == graph.path[end + 1]:
        end += 1
    return end


@inline_kernel
def may_follow(graph: Graph, node: int, other: int) -> bool:
    """Tell from the heads that nothing which waits for `node` along its job leads to `other`."""
    is_clear = _has_no_path(graph, graph.constraints, graph.job_next[node], other)
    return is_clear and _links_are_clear(graph, graph.constraints, node, other, True)


@inline_kernel
def may_precede(graph: Graph, node: int, other: int) -> bool:
    """Tell likewise that `other` leads to nothing for which `node` waits."""
    is_clear = _has_no_path(graph, graph.constraints, other, graph.job_prev[node])
    return is_clear and _links_are_clear(graph, graph.constraints, node, other, False)


@inline_kernel
def _links_are_clear(
    graph: Graph, constraints: ConstraintArrays | None, node: int, other: int, forwards: bool
) -> bool:
    is_clear = True
    if constraints is not None:
        mode = graph.details[node].source
        for link in assemblies_of(constraints, mode) if forwards else parts_of(constraints, mode):
            linked = wide(graph.nodes[constraints.links[link]])
            early, late = (linked, wide(other)) if forwards else (wide(other), linked)
            is_clear &= _has_no_path(graph, constraints, early, late)
    return is_clear


@inline_kernel
def _has_no_path(graph: Graph, constraints: ConstraintArrays | None, early: int, late: int) -> bool:
    """The tests are strict, so they hold with zero durations and revisited machines."""
    if early >= graph.size or late >= graph.size:
        return True
    if constraints is None:
        overlap = graph.end[early] > head(graph, late)
    else:
        overlap = graph.details[early].finish > graph.details[late].finish - graph.duration[late]
    return bool(early != late and (overlap or graph.position[early] > graph.position[late]))
