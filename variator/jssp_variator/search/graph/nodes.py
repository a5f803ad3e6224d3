"""The disjunctive graph of a schedule, or of a window of its order.

Nodes below `size` are operations. After them comes a *gate* for each job and then each machine,
which closes that job's or machine's chain into a ring. A gate's `end` is when the chain may
begin and its `tail` is the time that must follow the chain, so sweeps need no branches.

In a real shop, an operation's `end` and `tail` are on its machine's own clock. A path has no fixed
length once work can pause, so there a tail is the length aimed at less the latest start.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_variator.constraints.arrays import NUM_TOTALS, ConstraintArrays, Records, is_real, record
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.core.arrays import Flags, Ints, Longs, ShopArrays
from jssp_variator.core.timing import arrival_at, start_time, tail_after
from pisa_protocol.kernels import allocating_kernel, inline_kernel, wide

#: Unsigned, which spares every look-up the test for a negative index.
Nodes = NDArray[np.uint32]
Node = int | np.uint32

#: What a node has besides in a real shop. The first five are on the shop's clock.
DETAILS = record(
    awaited=np.int64,  # when its job and its parts are ready
    finish=np.int64,
    ready=np.int64,  # when its job can go on
    latest_start=np.int64,
    latest_end=np.int64,  # as far as its job and its assemblies go
    arrival=np.int64,  # `awaited` on its own clock
    rest=np.int64,  # `latest_end` as a tail
    setup=np.int64,  # before it
    changeover=np.int64,
    changeover_cost=np.int64,
    source=np.int32,  # its mode; for a machine's gate, the one before the graph
    target=np.int32,  # its mode; for a machine's gate, the one after the graph
    stays=np.int32,  # 1 if it counts as not moved; for a machine's gate, how many do
    rank_before=np.int32,  # that of the last one that stays, up to and with this node
    rank_after=np.int32,  # that of the next one
)


class Graph(NamedTuple):
    """Arrays are indexed by node, unless they list nodes or are said to be by machine."""

    size: int
    mode: Ints
    duration: Longs
    job_prev: Nodes
    job_next: Nodes
    machine_prev: Nodes
    machine_next: Nodes
    end: Longs  # the longest path up to and through the node
    tail: Longs  # the longest path from the node's start onwards
    order: Nodes  # topological
    position: Nodes
    path: Nodes  # a critical path, which ends with the array
    held: Nodes  # scratch for moves, as is `marked`
    marked: Flags
    loads: Longs  # by machine, as `tally` gives them for the whole shop
    cursors: Nodes  # by machine: the node at which a place on it was last looked for
    constraints: ConstraintArrays | None
    details: Records  # empty unless the shop is real, as is the next
    nodes: Nodes  # by operation; for one outside the graph, its job's gate


@allocating_kernel
def new_graph(shop: ShopArrays, size: int) -> Graph:
    """Make room for `size` operations of a shop."""
    num_machines = len(shop.machine_first) - 1
    num_nodes = size + len(shop.due) + num_machines
    links = np.empty((8, num_nodes), np.uint32)
    times = np.empty((3, num_nodes), np.int64)
    num_details, num_operations = (
        (num_nodes, shop.num_operations) if is_real(shop.constraints) else (0, 0)
    )
    graph = Graph(
        size=size,
        mode=np.empty(size, np.int32),
        duration=times[0],
        job_prev=links[0],
        job_next=links[1],
        machine_prev=links[2],
        machine_next=links[3],
        end=times[1],
        tail=times[2],
        order=links[4, :size],
        position=links[5],
        path=links[6, :size],
        held=links[7],
        marked=np.empty(num_nodes, np.bool_),
        loads=np.empty(num_machines + NUM_TOTALS, np.int64),
        cursors=np.empty(num_machines, np.uint32),
        constraints=shop.constraints,
        details=np.empty(num_details, DETAILS),
        nodes=np.empty(num_operations, np.uint32),
    )
    for node in range(num_nodes):
        graph.end[node], graph.tail[node], graph.marked[node] = 0, 0, False
    return graph


@inline_kernel
def insert_before(previous: Nodes, following: Nodes, node: int, successor: int) -> None:
    """Put `node` into a ring."""
    predecessor = previous[successor]
    previous[node], following[node] = predecessor, successor
    following[predecessor] = previous[successor] = node


@inline_kernel
def unlink(graph: Graph, node: Node) -> int:
    """Take an operation off its machine, and return what followed it."""
    before, after = graph.machine_prev[node], graph.machine_next[node]
    graph.machine_next[before], graph.machine_prev[after] = after, before
    return wide(after)


@inline_kernel
def write_order(graph: Graph, order: Ints) -> None:
    """List the graph's modes in topological order."""
    for position in range(graph.size):
        order[position] = graph.mode[graph.order[position]]


@inline_kernel
def head(graph: Graph, node: Node) -> int:
    """Return when an operation starts."""
    return start_time(graph.end[node], graph.duration[node])


@inline_kernel
def machine_gate(shop: ShopArrays, graph: Graph, mode: int) -> int:
    """Return the gate of a mode's machine."""
    return graph.size + len(shop.due) + wide(shop.machine[mode])


@inline_kernel
def arrival(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> int:
    """Return when an operation could start if its machine were free."""
    return wide(
        graph.end[graph.job_prev[node]] if constraints is None else graph.details[node].arrival
    )


@inline_kernel
def rest(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> int:
    """Return the tail that follows an operation along its job."""
    return wide(
        graph.tail[graph.job_next[node]] if constraints is None else graph.details[node].rest
    )


@inline_kernel
def arrival_in(graph: Graph, constraints: ConstraintArrays | None, node: Node, mode: int) -> int:
    """Return the `arrival` that an operation would have in another mode."""
    if constraints is None:
        return arrival(graph, constraints, node)
    return arrival_at(constraints, mode, graph.details[node].awaited)


@inline_kernel
def rest_in(
    graph: Graph, constraints: ConstraintArrays | None, node: Node, mode: int, aim: int
) -> int:
    """Return the `rest` that an operation would have in another mode."""
    if constraints is None:
        return rest(graph, constraints, node)
    return tail_after(constraints, mode, graph.details[node].latest_end, aim)


@inline_kernel
def ready(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> int:
    """Return when a job can go on after an operation, or after its gate."""
    return wide(graph.end[node] if constraints is None else graph.details[node].ready)


@inline_kernel
def setup_before(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> int:
    """Return the setup that a node has now."""
    return 0 if constraints is None else wide(graph.details[node].setup)


@inline_kernel
def setup_between(
    graph: Graph, constraints: ConstraintArrays | None, before: int, after: int
) -> int:
    """Return the setup that two nodes of a machine would have as neighbours."""
    if constraints is None:
        return 0
    return setup_time(constraints, graph.details[before].source, graph.details[after].target)


@inline_kernel
def setup_into(graph: Graph, constraints: ConstraintArrays | None, before: int, mode: int) -> int:
    """Return the setup that a mode would have behind a node."""
    if constraints is None:
        return 0
    return setup_time(constraints, graph.details[before].source, mode)


@inline_kernel
def setup_from(graph: Graph, constraints: ConstraintArrays | None, mode: int, after: int) -> int:
    """Return the setup that a node would have behind a mode."""
    if constraints is None:
        return 0
    return setup_time(constraints, mode, graph.details[after].target)
