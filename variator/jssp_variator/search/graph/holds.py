"""What workers and tools add to a graph: a ring for each, and the times that these bring about.

Each resource has a gate, numbered on from the machines'. All times are on the shop's clock, but for
`start` and `latest`, which are on the clock that an operation's machine and worker share. Sweeps
are lazy: they go only as far along the order as a search has asked for.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, Records, is_real, record
from jssp_variator.constraints.changeovers import changeover_left
from jssp_variator.constraints.clocks import after_wait, moment_on
from jssp_variator.constraints.pins import miss_of
from jssp_variator.constraints.resources import ResourceArrays
from jssp_variator.core.arrays import NEVER, Longs, ShopArrays
from jssp_variator.core.timing import (
    job_opens,
    latest_end,
    latest_staffed_start,
    not_before,
    staffed_ends,
    staffed_start,
)
from jssp_variator.search.graph.arcs import num_predecessors, num_successors, predecessor, successor
from jssp_variator.search.graph.nodes import Graph, Node, Nodes, insert_before, setup_before
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

TIMES = record(
    arrival=np.int64,  # when its job was ready as it was last timed; -1 if it has changed since
    free=np.int64,  # and when its machine, worker and tool were
    start=np.int64,
    left_alone=np.int64,  # when its attended part ends
    finish=np.int64,
    ready=np.int64,  # when its job can go on
    latest=np.int64,  # its latest start,
    latest_start=np.int64,  # and that on the shop's clock
    latest_begin=np.int64,  # of its changeover
)
#: The places in `Holds.swept`.
HEADS, TAILS = range(2)


class Holds(NamedTuple):
    """Arrays are by node. One that needs no worker or no tool is next to the gate of `nobody`."""

    resources: ResourceArrays
    gates: int  # where those of the resources begin
    times: Records
    worker_prev: Nodes
    worker_next: Nodes
    tool_prev: Nodes
    tool_next: Nodes
    cursors: Nodes  # by resource: the node at which a place was last looked for
    swept: Longs  # heads hold before the first position, and tails from the second on


@allocating_kernel
def new_holds(shop: ShopArrays, resources: ResourceArrays) -> Holds:
    """Make room for a graph of the whole shop."""
    gates = shop.num_operations + len(shop.due)
    links = np.empty((5, gates + len(resources.free)), np.uint32)
    return Holds(
        resources=resources,
        gates=gates,
        times=np.empty(links.shape[1], TIMES),
        worker_prev=links[0],
        worker_next=links[1],
        tool_prev=links[2],
        tool_next=links[3],
        cursors=links[4, : len(resources.free)],
        swept=np.empty(2, np.int64),
    )


@kernel
def link_holds(shop: ShopArrays, graph: Graph, holds: Holds) -> None:
    """Build the rings of a graph just linked."""
    for job in range(len(shop.due)):
        holds.times[graph.size + job].ready = job_opens(shop.constraints, shop.release, job)
    for resource, free in enumerate(holds.resources.free):
        gate = holds.cursors[resource] = holds.gates + resource
        holds.worker_prev[gate] = holds.worker_next[gate] = gate
        holds.tool_prev[gate] = holds.tool_next[gate] = gate
        times = holds.times[gate]
        times.left_alone, times.finish, times.latest_begin = free, free, NEVER
    for node in range(graph.size):
        need = holds.resources.modes[graph.mode[node]]
        take_holds(holds, node, holds.gates + need.worker, holds.gates + need.tool)
    holds.swept[HEADS], holds.swept[TAILS] = 0, graph.size


@inline_kernel
def take_holds(holds: Holds, node: int, worker_next: int, tool_next: int) -> None:
    """Put an operation into the rings of its worker and its tool."""
    holds.times[node].arrival = -1
    insert_before(holds.worker_prev, holds.worker_next, node, worker_next)
    insert_before(holds.tool_prev, holds.tool_next, node, tool_next)
    nobody = np.uint32(holds.gates + holds.resources.nobody)
    holds.worker_prev[nobody] = holds.worker_next[nobody] = nobody
    holds.tool_prev[nobody] = holds.tool_next[nobody] = nobody


@inline_kernel
def release_holds(holds: Holds, node: Node) -> None:
    """Take an operation out of the rings of its worker and its tool."""
    before, after = holds.worker_prev[node], holds.worker_next[node]
    holds.worker_next[before], holds.worker_prev[after] = after, before
    before, after = holds.tool_prev[node], holds.tool_next[node]
    holds.tool_next[before], holds.tool_prev[after] = after, before


@inline_kernel
def mark_changed(holds: Holds, low: int, high: int) -> None:
    """Note that heads are stale from position `low` on, and tails up to position `high`."""
    holds.swept[HEADS] = min(holds.swept[HEADS], low)
    holds.swept[TAILS] = max(holds.swept[TAILS], high + 1)


@inline_kernel
def sweep_heads(graph: Graph, holds: Holds, stop: int) -> None:
    """Bring the heads up to date before position `stop`."""
    constraints = graph.constraints
    for position in range(holds.swept[HEADS], stop):
        node = graph.order[np.uint32(position)]
        mode, times = wide(graph.mode[node]), holds.times[node]
        free = free_after(
            holds, graph.machine_prev[node], holds.worker_prev[node], holds.tool_prev[node]
        )
        clock, setup = clock_of(holds, mode), setup_before(graph, constraints, node)
        ready = ready_for(graph, holds, node)
        if setup == 1 and _is_only_out_of_turn(graph, constraints, node):
            ready, setup = max(ready, holds.times[graph.machine_prev[node]].finish + 1), 0
        if is_real(constraints):  # where converting times costs more than a branch
            if (ready == times.arrival) & (free == times.free):
                continue
            times.arrival, times.free = ready, free
        start = staffed_start(constraints, clock, ready, free, setup)
        ends = staffed_ends(constraints, holds.resources, mode, graph.duration[node], start)
        times.start, (times.left_alone, times.finish) = start, ends
        times.ready = after_wait(constraints, mode, ends[1])
    holds.swept[HEADS] = max(holds.swept[HEADS], stop)


@inline_kernel
def _is_only_out_of_turn(graph: Graph, constraints: ConstraintArrays | None, node: Node) -> bool:
    before = wide(graph.details[graph.machine_prev[node]].source)
    return changeover_left(constraints, before, wide(graph.mode[node])) <= 0


@inline_kernel
def sweep_tails(graph: Graph, holds: Holds, low: int) -> None:
    """Bring the latest starts up to date from position `low` on."""
    constraints, times = graph.constraints, holds.times
    for position in range(holds.swept[TAILS] - 1, low - 1, -1):
        node = graph.order[np.uint32(position)]
        mode, own = wide(graph.mode[node]), times[node]
        by_others = min(
            times[graph.machine_next[node]].latest_begin, times[holds.tool_next[node]].latest_begin
        )
        end = min(latest_end_for(graph, holds, node), by_others)
        attended_end = times[holds.worker_next[node]].latest_begin
        latest = own.latest = latest_staffed_start(
            constraints, holds.resources, mode, graph.duration[node], attended_end, end
        )
        own.latest_start = moment_on(constraints, clock_of(holds, mode), latest)
        own.latest_begin = latest_begin(graph, holds, node, setup_before(graph, constraints, node))
    holds.swept[TAILS] = min(holds.swept[TAILS], low)


@inline_kernel
def lateness_at(graph: Graph, holds: Holds, position: int) -> int:
    """Return how long after its latest start the operation at a position starts."""
    sweep_heads(graph, holds, position + 1)
    sweep_tails(graph, holds, position)
    times = holds.times[graph.order[np.uint32(position)]]
    return wide(times.start - times.latest)


@inline_kernel
def sweep_around(graph: Graph, holds: Holds, low: int, gap: int, high: int) -> int:
    """Time the positions from `low` up to `high` without the operation at `gap`.

    Return their worst lateness. The sweeps must have reached the gap from both sides.
    """
    holds.swept[HEADS], holds.swept[TAILS] = gap + 1, gap
    sweep_heads(graph, holds, high)
    sweep_tails(graph, holds, low)
    mark_changed(holds, gap, gap)
    worst = -NEVER
    for position in range(low, high):
        times = holds.times[graph.order[np.uint32(position)]]
        worst = max(worst, times.start - times.latest if position != gap else -NEVER)
    return worst


@inline_kernel
def latest_begin(graph: Graph, holds: Holds, node: Node, setup: int) -> int:
    """Return by when an operation's changeover must begin, were it to take `setup`."""
    times, clock = holds.times[node], clock_of(holds, wide(graph.mode[node]))
    if setup == 0:
        return wide(times.latest_start)
    return moment_on(graph.constraints, clock, times.latest - setup)


@inline_kernel
def clock_of(holds: Holds, mode: int) -> int:
    """Return the clock that a mode's machine and worker share."""
    return wide(holds.resources.modes[np.uint32(mode)].clock)


@inline_kernel
def free_after(holds: Holds, on_machine: Node, of_worker: Node, with_tool: Node) -> int:
    """Return when a machine, a worker and a tool are all free, after a node on each."""
    times = holds.times
    return wide(max(times[on_machine].finish, times[of_worker].left_alone, times[with_tool].finish))


@inline_kernel
def ready_for(graph: Graph, holds: Holds, node: Node) -> int:
    """Return when an operation's job and its parts are ready for it."""
    ready = not_before(graph.constraints, wide(graph.mode[node]))
    for arc in range(num_predecessors(graph, node)):
        ready = max(ready, holds.times[predecessor(graph, node, arc)].ready)
    return ready


@inline_kernel
def latest_end_for(graph: Graph, holds: Holds, node: Node) -> int:
    """Return by when an operation must end, as far as its job and its assemblies go."""
    latest: int = holds.times[successor(graph, node, 0)].latest_start
    for arc in range(1, num_successors(graph, node)):
        latest = min(latest, holds.times[successor(graph, node, arc)].latest_start)
    return latest_end(graph.constraints, wide(graph.mode[node]), latest)


@inline_kernel
def set_job_deadlines(graph: Graph, holds: Holds, deadlines: Longs) -> None:
    """Let the latest starts be those that meet these deadlines."""
    for job, deadline in enumerate(deadlines):
        holds.times[graph.size + job].latest_start = deadline
    holds.swept[TAILS] = graph.size


@inline_kernel
def time_jobs(graph: Graph, holds: Holds) -> None:
    """Sweep to the end, and note the times of each job's last operation in the graph itself."""
    sweep_heads(graph, holds, graph.size)
    for gate in range(graph.size, holds.gates):
        _note_end(graph, graph.constraints, holds, graph.job_prev[gate])


@inline_kernel
def _note_end(graph: Graph, constraints: ConstraintArrays | None, holds: Holds, node: Node) -> None:
    times = holds.times[node]
    graph.end[node] = times.finish
    if constraints is not None:
        graph.details[node].finish, graph.details[node].ready = times.finish, times.ready


@inline_kernel
def staffed_miss(graph: Graph, constraints: ConstraintArrays | None, holds: Holds) -> int:
    """Return the total miss of the pins, in a graph that is timed to its end."""
    miss = 0
    if constraints is not None:
        for operation in constraints.pinned:
            node = graph.nodes[operation]
            mode, times = wide(graph.mode[node]), holds.times[node]
            if times.start > constraints.pins[mode].latest_start:
                start = moment_on(constraints, clock_of(holds, mode), times.start)
                miss += miss_of(constraints, mode, start, times.ready)
    return miss
