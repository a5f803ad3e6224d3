"""A window of consecutive operations as a graph, with all before and after it in the gates."""

import numpy as np

from jssp_variator.arrays import Ints, Longs, ShopArrays
from jssp_variator.chance import State, below
from jssp_variator.search.graph import Graph, link
from jssp_variator.sorting import copy_into
from jssp_variator.timing import Timetable, time_order
from pisa_protocol.kernels import inline_kernel, kernel

#: A move costs a sweep of the graph, so a larger shop than this is searched a window at a time.
WHOLE_SHOP, WINDOW = 2500, 2000


@inline_kernel
def draw_window(total: int, size: int, state: State) -> int:
    """Draw where a window begins. Some overhang, so that the ends are searched as often."""
    return max(0, min(total - size, below(state, total) - size // 2))


@kernel
def open_window(
    shop: ShopArrays, graph: Graph, order: Ints, low: int, deliveries: Longs, table: Timetable
) -> None:
    """Build the graph of the window that begins at `low`. `table` is scratch."""
    link(shop, graph, order[low : low + graph.size])
    machine_gates = graph.size + len(shop.due)
    time_order(shop, order[:low], table)
    copy_into(graph.finish[graph.size :], table.ends)
    copy_into(graph.finish[machine_gates:], table.free)
    copy_into(graph.tail[graph.size :], deliveries)
    for gate in range(machine_gates, len(graph.tail)):
        graph.tail[gate] = 0
    for position in range(len(order) - 1, low + graph.size - 1, -1):
        operation = order[position]
        job, machine = graph.size + shop.job[operation], machine_gates + shop.machine[operation]
        tail = max(graph.tail[job], graph.tail[machine]) + shop.duration[operation]
        graph.tail[job] = graph.tail[machine] = tail


@kernel
def list_exits(graph: Graph, exits: Ints) -> int:
    """List the gates through which a longest path can leave the graph."""
    count = 0
    for gate in range(graph.size, len(graph.tail)):
        by_machine = graph.machine_prev[gate] != gate and graph.tail[gate] > 0
        if by_machine or graph.job_prev[gate] != gate:
            exits[count] = gate
            count += 1
    return count


@inline_kernel
def longest_path(graph: Graph, exits: Ints, state: State) -> tuple[int, int]:
    """Return the length of the longest path, and the last operation of a random one."""
    longest, last, ties = -1, 0, 0
    for index in range(len(exits)):
        gate = np.uint32(exits[index])
        # The gate is its own neighbour in the ring that it does not close.
        node = min(graph.job_prev[gate], graph.machine_prev[gate])
        length = graph.finish[node] + graph.tail[gate]
        if length >= longest:
            ties = ties + 1 if length == longest else 1
            if ties == 1 or below(state, ties) == 0:
                longest, last = length, node
    return longest, last
