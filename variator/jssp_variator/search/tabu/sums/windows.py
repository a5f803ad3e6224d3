"""A window of the order for the search for sums, within which a move sweeps nothing else.

The graph is that of the whole shop. Heads after the window go stale, but tails there hold, so a
job's end is the longest path through the window, or else one that passes it by.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.search.graph.nodes import Graph, Nodes, arrival, head, setup_before
from jssp_variator.search.graph.paths import awaited_last
from jssp_variator.search.tabu.sums.job_tails import (
    MOST_COLUMNS,
    TOLERANCE,
    Floats32,
    JobTails,
    ends_through,
)
from jssp_variator.search.tabu.sums.simd import LANES, load, maximum, store
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

#: A shop with more operations than this, or more jobs than columns, is searched in windows.
WHOLE_SHOP = 1000
#: A window holds at most so many operations, and as many as so many jobs have.
MOST_OPERATIONS, MOST_JOBS = 400, 40


class Window(NamedTuple):
    """The operations in `size` positions from `begin[0]` on. Only they move, and they stay in."""

    size: int
    begin: Longs
    anchors: Nodes  # by machine: its last operation before the window, or its gate
    floors: Floats32  # by column: the job's end by the paths that avoid the window


def needs_windows(num_operations: int, num_jobs: int) -> bool:
    """Tell whether a shop is too large for the search to take whole."""
    return num_operations > WHOLE_SHOP or num_jobs > MOST_COLUMNS


def window_size(num_operations: int, num_jobs: int) -> int:
    """Return how many operations the search takes at a time."""
    if not needs_windows(num_operations, num_jobs):
        return num_operations
    return min(MOST_OPERATIONS, MOST_JOBS * num_operations // num_jobs, num_operations)


@allocating_kernel
def new_window(graph: Graph, tails: JobTails, size: int) -> Window:
    """Make room for a window."""
    anchors, floors = np.empty(len(graph.cursors), np.uint32), np.empty(len(tails.ends), np.float32)
    return Window(size, np.empty(1, np.int64), anchors, floors)


@inline_kernel
def limits(window: Window) -> tuple[int, int]:
    """Return the first position, and the one after the last."""
    return window.begin[0], window.begin[0] + window.size


@kernel
def anchor(shop: ShopArrays, graph: Graph, window: Window) -> None:
    """Note where each machine enters the window, in a graph just linked."""
    for machine in range(len(window.anchors)):
        window.anchors[machine] = graph.size + len(shop.due) + machine
    for node in range(window.begin[0]):
        window.anchors[shop.machine[graph.mode[node]]] = node


@kernel
def set_floors(graph: Graph, tails: JobTails, window: Window) -> None:
    """Follow the arcs that lead past the window, in a graph just linked."""
    low, stop = limits(window)
    for column in range(len(window.floors)):
        is_over = column < len(tails.jobs) and graph.job_prev[graph.size + tails.jobs[column]] < low
        window.floors[column] = tails.ends[column] if is_over else 0
    for node in range(stop, graph.size):
        start, before = -1, graph.machine_prev[node]
        if not low <= graph.job_prev[node] < graph.size:
            start = _first_arrival(graph, node, low)
        if not low <= before < graph.size:
            start = max(start, graph.end[before] + setup_before(graph, graph.constraints, node))
        if start >= 0:
            for column in range(0, len(window.floors), LANES):
                ends = ends_through(start, tails.table[node], column)
                store(window.floors, column, maximum(load(window.floors, column), ends))


@inline_kernel
def _first_arrival(graph: Graph, node: int, low: int) -> int:
    """Return an operation's arrival, or -1 if a part from position `low` on decides it."""
    if low <= awaited_last(graph, graph.constraints, node) < graph.size:
        return -1
    return arrival(graph, graph.constraints, node)


@inline_kernel
def project_ends(graph: Graph, tails: JobTails, window: Window, ends: Longs) -> None:
    """Work out when the tracked jobs end. In a real shop that is an estimate."""
    low, stop = limits(window)
    for column in range(0, len(window.floors), LANES):
        latest = load(window.floors, column)
        for node in graph.order[low:stop]:
            latest = maximum(latest, ends_through(head(graph, node), tails.table[node], column))
        store(tails.ends, column, latest)
    for column, job in enumerate(tails.jobs):
        ends[job] = tails.ends[column]


@inline_kernel
def path_exit(graph: Graph, tails: JobTails, window: Window, job: int) -> int:
    """Return the window's last operation on a job's critical path, or a gate if there is none."""
    low, stop = limits(window)
    for column in range(len(tails.jobs)):
        if tails.jobs[column] == job:
            critical = tails.ends[column] * TOLERANCE
            for position in range(stop - 1, low - 1, -1):
                node = graph.order[np.uint32(position)]
                if head(graph, node) + tails.table[node, column] >= critical:
                    return wide(node)
    return graph.size


@inline_kernel
def holds_place(graph: Graph, window: Window, after: int) -> bool:
    """Tell whether an operation can come next on the machine of `after`, and stay in the window."""
    low, stop = limits(window)
    following = graph.machine_next[after]
    is_early = following < graph.size and wide(graph.position[following]) < low
    return not (is_early or (after < graph.size and wide(graph.position[after]) >= stop))
