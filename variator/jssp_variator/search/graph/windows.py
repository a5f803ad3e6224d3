"""A window of an order as a graph. What lies before and after it is folded into its gates."""

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.loads import tally
from jssp_variator.core.precedence import awaited_job, num_awaited
from jssp_variator.core.rng import State, randint
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import (
    Timetable,
    latest_end,
    latest_start,
    note_last,
    open_machines,
    tail_after,
    tail_from,
    time_order,
)
from jssp_variator.search.graph.links import link, note_setup
from jssp_variator.search.graph.nodes import Graph, machine_gate, ready, setup_before
from pisa_protocol.kernels import inline_kernel, kernel, wide

#: A move costs a sweep of the graph, so a larger shop than this is searched a window at a time.
WHOLE_SHOP, WINDOW = 2500, 2000


def graph_size(num_operations: int) -> int:
    """Return how many operations the search for deadlines takes at a time."""
    return num_operations if num_operations <= WHOLE_SHOP else WINDOW


@inline_kernel
def draw_window(total: int, size: int, state: State) -> int:
    """Draw where a window begins. Some overhang, so that the ends are searched as often."""
    return max(0, min(total - size, randint(state, total) - size // 2))


@kernel
def open_window(shop: ShopArrays, graph: Graph, order: Ints, low: int, table: Timetable) -> None:
    """Build the graph of the window that begins at `low`, but for its tails. `table` is scratch."""
    link(shop, graph, order[low : low + graph.size])
    time_order(shop, order[:low], table)
    copy_into(graph.end[graph.size :], table.job_ends)
    copy_into(graph.end[graph.size + len(shop.due) :], table.free)
    _note_neighbours(shop, graph, shop.constraints, order[low + graph.size :], table)
    tally(shop, order, table, graph.loads)


@inline_kernel
def _note_neighbours(
    shop: ShopArrays,
    graph: Graph,
    constraints: ConstraintArrays | None,
    later: Ints,
    table: Timetable,
) -> None:
    """Tell the gates what lies just outside, given the timetable of the earlier operations."""
    if constraints is not None:
        for job, end in enumerate(table.job_ends):
            graph.details[graph.size + job].ready = end
        for mode in later[::-1]:
            graph.details[machine_gate(shop, graph, mode)].target = mode
        for machine, mode in enumerate(table.last):
            gate = graph.size + len(shop.due) + machine
            graph.details[gate].source = mode
            note_setup(graph, constraints, wide(graph.machine_next[gate]))
            note_setup(graph, constraints, gate)


@kernel
def set_tails(
    shop: ShopArrays, graph: Graph, later: Ints, deliveries: Longs, aim: int, table: Timetable
) -> None:
    """Fold the `later` operations and the jobs' delivery times into the gates' tails.

    `table` is scratch.
    """
    copy_into(graph.tail[graph.size :], deliveries)
    for gate in range(graph.size + len(shop.due), len(graph.tail)):
        graph.tail[gate] = 0
    constraints, tail, following = shop.constraints, graph.tail, table.last
    open_machines(constraints, table.free, following)  # an opening needs no setup
    for position in range(len(later) - 1, -1, -1):
        mode = wide(later[position])
        job, machine = graph.size + wide(shop.job[mode]), np.uint32(shop.machine[mode])
        gate = machine_gate(shop, graph, mode)
        by_job = tail_after(constraints, mode, latest_end(constraints, mode, aim - tail[job]), aim)
        by_machine = setup_time(constraints, mode, following[machine]) + tail[gate]
        tail[gate] = tail_from(by_job, by_machine, shop.duration[mode])
        tail[job] = aim - latest_start(constraints, mode, tail[gate], aim)
        note_last(constraints, following, machine, mode)
        for arc in range(1, num_awaited(shop, mode)):
            part = graph.size + wide(awaited_job(shop, mode, arc))
            tail[part] = max(tail[part], tail[job])
    if is_real(constraints):
        for gate in range(graph.size, graph.size + len(shop.due)):
            graph.details[gate].latest_start = aim - tail[gate]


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
        length = _reach(graph, gate, node) + graph.tail[gate]
        if length >= longest:
            ties = ties + 1 if length == longest else 1
            if ties == 1 or randint(state, ties) == 0:
                longest, last = length, node
    return longest, last


@inline_kernel
def _reach(graph: Graph, gate: np.uint32, node: int) -> int:
    """Return when the last operation of a chain lets its gate begin."""
    if is_real(graph.constraints) and graph.machine_prev[gate] != gate:
        return wide(graph.end[node]) + setup_before(graph, graph.constraints, gate)
    return ready(graph, graph.constraints, node)
