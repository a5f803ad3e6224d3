"""Longest paths in a graph: heads, tails, a critical path, and which paths cannot exist.

Heads and tails are swept along the topological order, by the rule in `core/timing.py`. A move
changes only a stretch of that order, so the sweeps begin there.
"""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.core.arrays import NEVER, Longs
from jssp_variator.core.rng import State, randint
from jssp_variator.core.timing import (
    arrival_at,
    earliest_start,
    end_time,
    finish_and_completion,
    latest_end,
    latest_start,
    not_before,
    tail_after,
    tail_from,
)
from jssp_variator.search.graph.arcs import num_predecessors, num_successors, predecessor, successor
from jssp_variator.search.graph.nodes import Graph, Node, arrival, head, ready, rest, setup_before
from pisa_protocol.kernels import inline_kernel, wide


@inline_kernel
def update_heads(graph: Graph, low: int) -> None:
    """Recompute the heads from position `low` to the end."""
    update_heads_until(graph, low, graph.size)


@inline_kernel
def update_heads_until(graph: Graph, low: int, stop: int) -> None:
    """Recompute the heads from position `low` up to position `stop`, which is left out."""
    constraints = graph.constraints
    for node in graph.order[low:stop]:
        _note_arrival(graph, constraints, node)
        set_up = graph.end[graph.machine_prev[node]] + setup_before(graph, constraints, node)
        start = earliest_start(arrival(graph, constraints, node), set_up)
        graph.end[node] = end_time(start, graph.duration[node])
        _note_completion(graph, constraints, node)


@inline_kernel
def _note_arrival(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> None:
    if constraints is not None:
        details, mode = graph.details[node], wide(graph.mode[node])
        awaited = not_before(constraints, mode)
        for arc in range(num_predecessors(graph, node)):
            awaited = max(awaited, graph.details[predecessor(graph, node, arc)].ready)
        details.awaited, details.arrival = awaited, arrival_at(constraints, mode, awaited)


@inline_kernel
def _note_completion(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> None:
    if constraints is not None:
        details, mode = graph.details[node], wide(graph.mode[node])
        details.finish, details.ready = finish_and_completion(constraints, mode, graph.end[node])


@inline_kernel
def update_tails(graph: Graph, high: int, aim: int) -> None:
    """Recompute the tails from position `high` back to the start. Only a real shop needs `aim`."""
    update_tails_until(graph, high, 0, aim)


@inline_kernel
def update_tails_until(graph: Graph, high: int, low: int, aim: int) -> None:
    """Recompute the tails from position `high` back to position `low`."""
    constraints = graph.constraints
    for position in range(high, low - 1, -1):
        node = graph.order[np.uint32(position)]
        following = graph.machine_next[node]
        _note_latest_end(graph, constraints, node, aim)
        by_machine = setup_before(graph, constraints, following) + graph.tail[following]
        by_job = rest(graph, constraints, node)
        graph.tail[node] = tail_from(by_job, by_machine, graph.duration[node])
        _note_latest_start(graph, constraints, node, aim)


@inline_kernel
def _note_latest_end(
    graph: Graph, constraints: ConstraintArrays | None, node: Node, aim: int
) -> None:
    if constraints is not None:
        details, mode = graph.details[node], wide(graph.mode[node])
        latest = 2 * NEVER
        for arc in range(num_successors(graph, node)):
            latest = min(latest, graph.details[successor(graph, node, arc)].latest_start)
        details.latest_end = latest_end(constraints, mode, latest)
        details.rest = tail_after(constraints, mode, details.latest_end, aim)


@inline_kernel
def _note_latest_start(
    graph: Graph, constraints: ConstraintArrays | None, node: Node, aim: int
) -> None:
    if constraints is not None:
        mode = wide(graph.mode[node])
        graph.details[node].latest_start = latest_start(constraints, mode, graph.tail[node], aim)


@inline_kernel
def read_ends(graph: Graph, ends: Longs) -> None:
    """Note when each job ends, in a graph of the whole shop."""
    for job in range(len(ends)):
        ends[job] = ready(graph, graph.constraints, graph.job_prev[np.uint32(graph.size + job)])


@inline_kernel
def trace_path(graph: Graph, last: int, low: int, state: State) -> int:
    """Follow a random longest path from the node `last` back as far as position `low`.

    Return where it begins in `graph.path`.
    """
    begin, constraints = graph.size, graph.constraints
    node = np.uint32(last)
    while node < graph.size and wide(graph.position[node]) >= low:
        begin -= 1
        graph.path[np.uint32(begin)] = node
        by_job, by_machine = awaited_last(graph, constraints, node), graph.machine_prev[node]
        set_up = graph.end[by_machine] + setup_before(graph, constraints, node)
        lead = arrival(graph, constraints, node) - set_up
        node = by_job if lead > 0 else by_machine
        if lead == 0 and randint(state, 2) == 0:
            node = by_job
    return begin


@inline_kernel
def awaited_last(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> np.uint32:
    """Return the predecessor that sets an operation's arrival, or a gate if none does."""
    last = predecessor(graph, node, 0)
    if constraints is not None:
        for arc in range(1, num_predecessors(graph, node)):
            before = predecessor(graph, node, arc)
            if graph.details[before].ready > graph.details[last].ready:
                last = before
        if graph.details[last].ready < graph.details[node].awaited:
            last = np.uint32(graph.size)
    return last


@inline_kernel
def may_follow(graph: Graph, node: Node, other: int) -> bool:
    """Tell from the heads that none of the successors of `node` leads to `other`."""
    for arc in range(num_successors(graph, node)):
        if not _has_no_path(graph, graph.constraints, successor(graph, node, arc), other):
            return False
    return True


@inline_kernel
def may_precede(graph: Graph, node: Node, other: int) -> bool:
    """Tell from the heads that `other` leads to none of the predecessors of `node`."""
    for arc in range(num_predecessors(graph, node)):
        if not _has_no_path(graph, graph.constraints, other, predecessor(graph, node, arc)):
            return False
    return True


@inline_kernel
def _has_no_path(
    graph: Graph, constraints: ConstraintArrays | None, early: Node, late: Node
) -> bool:
    """Rule a path out by strict tests, which hold with zero durations and revisited machines."""
    if early >= graph.size or late >= graph.size:
        return True
    if constraints is None:
        overlap = graph.end[early] > head(graph, late)
    else:
        overlap = graph.details[early].finish > graph.details[late].finish - graph.duration[late]
    return bool(early != late and (overlap or graph.position[early] > graph.position[late]))
