"""A tail per job: the longest path from each operation to each job's end.

The table serves estimates only, so it holds 32-bit floats, whose rows update as vectors. Its
columns are limited: on a shop with more jobs, a search tracks those that end soon after its window.

In a real shop a path has no fixed length. The table takes the pauses as they fall now, so that a
delay is passed on less the slack along the path.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.assemblies import has_assemblies
from jssp_variator.core.arrays import Ints
from jssp_variator.search.graph.arcs import num_successors, successor
from jssp_variator.search.graph.nodes import (
    Graph,
    Node,
    Nodes,
    arrival,
    head,
    setup_before,
    setup_between,
)
from jssp_variator.search.moves.blocks import Move, node_after, node_at, span
from jssp_variator.search.moves.listing import Place
from jssp_variator.search.tabu.sums.simd import (
    LANES,
    Lanes,
    add,
    load,
    maximum,
    multiply,
    spread,
    store,
    where_less,
)
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

Floats32 = NDArray[np.float32]

MOST_COLUMNS = 64
#: Rounding in a long sum of 32-bit floats must not hide that a path is critical.
TOLERANCE = np.float32(1 - 2e-6)


class JobTails(NamedTuple):
    """Column c of `table`, `ends` and `estimates` is about job `jobs[c]`; the rest is padding."""

    jobs: Ints
    table: Floats32  # by node and column; minus infinity where no path leads
    ends: Floats32
    estimates: Floats32
    ranked: Ints  # scratch, by job, as is `spare`
    spare: Ints
    followers: Nodes  # scratch, by place in a move, as is `starts`
    starts: Floats32


@allocating_kernel
def new_job_tails(graph: Graph, num_jobs: int) -> JobTails:
    """Make room for the tails of a graph of the whole shop."""
    tracked = min(num_jobs, MOST_COLUMNS)
    width = -(-tracked // LANES) * LANES
    size = (len(graph.end) + 2) * width
    memory = np.empty(size + LANES, np.float32)
    skip = -(wide(memory.ctypes.data) // 4) % LANES  # so that no vector spans two cache lines
    table = memory[skip : skip + size].reshape((-1, width))
    followers, starts = np.empty(graph.size, np.uint32), np.empty(graph.size, np.float32)
    lists = np.empty((3, num_jobs), np.int32)
    return JobTails(
        jobs=lists[0, :tracked],
        table=table,
        ends=table[-2],
        estimates=table[-1],
        ranked=lists[1],
        spare=lists[2],
        followers=followers,
        starts=starts,
    )


@kernel
def open_gates(graph: Graph, tails: JobTails) -> None:
    """Set the gates' tails, once the jobs to track are chosen."""
    for gate in range(graph.size, len(tails.table)):
        for column in range(tails.table.shape[1]):
            tails.table[gate, column] = -np.inf
    for column in range(len(tails.ends)):
        tails.ends[column] = 0
    for column, job in enumerate(tails.jobs):
        tails.table[graph.size + job, column] = 0


@inline_kernel
def update_job_tails(graph: Graph, tails: JobTails, low: int, high: int) -> None:
    """Recompute the tails from position `high` back to `low`."""
    table, constraints = tails.table, graph.constraints
    for position in range(high, low - 1, -1):
        node = graph.order[np.uint32(position)]
        by_job, by_machine = graph.job_next[node], graph.machine_next[node]
        duration = wide(graph.duration[node])
        to_job = duration + _lag(graph, constraints, node, by_job)
        to_machine = duration + setup_before(graph, constraints, by_machine)
        for column in range(0, table.shape[1], LANES):
            rest = ends_through(to_job, table[by_job], column)
            store(
                table[node],
                column,
                maximum(rest, ends_through(to_machine, table[by_machine], column)),
            )
        _reach_other_successors(graph, constraints, tails, node, duration, table[node])


@inline_kernel
def _reach_other_successors(
    graph: Graph,
    constraints: ConstraintArrays | None,
    tails: JobTails,
    node: int,
    end: int,
    ends: Floats32,
) -> None:
    """Raise `ends` by the paths from an operation's end along its arcs, but for its job's.

    Callers take that one in the same pass over the columns as its machine's.
    """
    if constraints is not None:
        for arc in range(1, num_successors(graph, node)):
            following = successor(graph, node, arc)
            start = end + _lag(graph, constraints, node, following)
            for column in range(0, len(ends), LANES):
                through = ends_through(start, tails.table[following], column)
                store(ends, column, maximum(load(ends, column), through))


@inline_kernel
def _lag(graph: Graph, constraints: ConstraintArrays | None, node: int, following: Node) -> int:
    """Return what lies between an end and an arrival now: the wait, and two clocks' difference."""
    if constraints is None:
        return 0
    later = graph.details[following]
    return wide(graph.details[node].ready - graph.end[node] + later.arrival - later.awaited)


@inline_kernel
def estimate_ends(graph: Graph, tails: JobTails, move: Move) -> None:
    """Estimate when each tracked job would end after a move."""
    low, high = span(move)
    table, first = tails.table, node_at(graph, low)
    by_machine = _retime(graph, graph.constraints, tails, move)
    follower, start = graph.machine_next[node_at(graph, high)], head(graph, first)
    for column in range(0, table.shape[1], LANES):
        end = _unless_through(tails, start, table[first], column)
        for index in range(high - low + 1):
            onwards = table[tails.followers[index]]
            end = maximum(end, add(spread(tails.starts[index]), load(onwards, column)))
        store(
            tails.estimates, column, maximum(end, ends_through(by_machine, table[follower], column))
        )
    _reach_other_successors_after(graph, graph.constraints, tails, move)


@inline_kernel
def _retime(graph: Graph, constraints: ConstraintArrays | None, tails: JobTails, move: Move) -> int:
    """List when the moved operations' job successors could start. Return that of the machine's."""
    low, high = span(move)
    before = graph.machine_prev[node_at(graph, low)]
    finish = graph.end[before]
    for index in range(high - low + 1):
        node = node_after(graph, move, low + index)
        set_up = finish + setup_between(graph, constraints, before, node)
        finish, before = max(set_up, arrival(graph, constraints, node)) + graph.duration[node], node
        tails.followers[index] = graph.job_next[node]
        tails.starts[index] = finish + _lag(graph, constraints, node, graph.job_next[node])
    follower = graph.machine_next[node_at(graph, high)]
    return wide(finish + setup_between(graph, constraints, before, follower))


@inline_kernel
def _reach_other_successors_after(
    graph: Graph, constraints: ConstraintArrays | None, tails: JobTails, move: Move
) -> None:
    if constraints is not None:
        low, high = span(move)
        for index in range(high - low + 1 if has_assemblies(constraints) else 0):
            node = node_after(graph, move, low + index)
            end = int(tails.starts[index]) - _lag(graph, constraints, node, graph.job_next[node])
            _reach_other_successors(graph, constraints, tails, node, end, tails.estimates)


@inline_kernel
def estimate_reassigned(graph: Graph, tails: JobTails, node: int, place: Place, delay: int) -> None:
    """Estimate the tracked jobs' ends if an operation takes a place and completes `delay` later."""
    table, before, old_follower = tails.table, graph.machine_prev[node], graph.machine_next[node]
    freed = graph.end[before] + setup_between(graph, graph.constraints, before, old_follower)
    by_machine, by_job = place.following, graph.job_next[node]
    start, finish = head(graph, node), graph.end[node] + delay  # on its old machine's clock
    arrives = finish + _lag(graph, graph.constraints, node, by_job)
    for column in range(0, table.shape[1], LANES):
        end = _unless_through(tails, start, table[node], column)
        end = maximum(end, ends_through(freed, table[old_follower], column))
        end = maximum(end, ends_through(place.end + place.setup, table[by_machine], column))
        store(tails.estimates, column, maximum(end, ends_through(arrives, table[by_job], column)))
    _reach_other_successors(graph, graph.constraints, tails, node, finish, tails.estimates)


@inline_kernel
def _unless_through(tails: JobTails, start: int, own: Floats32, column: int) -> Lanes:
    """Keep the end of each job whose critical path avoids a node: it can only get later."""
    end, through = load(tails.ends, column), ends_through(start, own, column)
    kept: Lanes = where_less(through, multiply(end, spread(TOLERANCE)), end, spread(np.float32(0)))
    return kept


@inline_kernel
def discount_gains(constraints: ConstraintArrays | None, tails: JobTails) -> None:
    """In a real shop, expect only half of each estimated gain: a pause often takes the rest."""
    if constraints is not None:
        for column in range(0, len(tails.ends), LANES):
            estimate = load(tails.estimates, column)
            halfway = multiply(add(estimate, load(tails.ends, column)), spread(np.float32(0.5)))
            store(tails.estimates, column, maximum(estimate, halfway))


@inline_kernel
def ends_through(start: int, tails: Floats32, column: int) -> Lanes:
    """Return when 16 jobs end by the paths through a node that starts at some time."""
    ends: Lanes = add(spread(np.float32(start)), load(tails, column))
    return ends
