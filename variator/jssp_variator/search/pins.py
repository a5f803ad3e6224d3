"""The pins of a graph's operations: which is missed most, and whether a move would miss one.

Tails take the pins in, so an operation whose end and tail add up to more than the length aimed at
holds up some pin, or a job.
"""

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.clocks import shop_start
from jssp_variator.constraints.pins import miss_of
from jssp_variator.core.timing import earliest_start
from jssp_variator.search.graph.nodes import Graph, arrival, head, rest, rest_in, setup_between
from jssp_variator.search.graph.paths import update_tails_until
from jssp_variator.search.moves.blocks import Move, node_after, node_at, span
from jssp_variator.search.moves.listing import Candidate, Place
from pisa_protocol.kernels import inline_kernel, kernel, wide


@inline_kernel
def graph_miss(graph: Graph, constraints: ConstraintArrays | None) -> int:
    """Return the total miss of a graph of the whole shop, without workers or tools."""
    miss = 0
    if constraints is not None:
        for operation in constraints.pinned:
            node = graph.nodes[operation]
            mode, start = wide(graph.mode[node]), head(graph, node)
            if start > constraints.pins[mode].latest_start:
                start = shop_start(constraints, mode, start)
                miss += miss_of(constraints, mode, start, graph.details[node].ready)
    return miss


@inline_kernel
def latest_pin(graph: Graph, constraints: ConstraintArrays | None) -> tuple[int, int]:
    """Return how much too late the worst pinned node starts, and that node. 0 is not at all."""
    worst, latest = 0, 0
    if constraints is not None:
        for operation in constraints.pinned:
            node = wide(graph.nodes[operation])
            if node < graph.size:
                lateness = head(graph, node) - constraints.pins[graph.mode[node]].latest_start
                worst, latest = max(worst, wide(lateness)), node if lateness > worst else latest
    return worst, latest


@kernel
def aim_at_pins(graph: Graph, num_jobs: int, low: int, horizon: int) -> None:
    """Work out the tails from position `low` on, with only the pins to meet."""
    _open_jobs(graph, graph.constraints, num_jobs, horizon)
    update_tails_until(graph, graph.size - 1, low, horizon)


@inline_kernel
def _open_jobs(
    graph: Graph, constraints: ConstraintArrays | None, num_jobs: int, horizon: int
) -> None:
    if constraints is not None:
        for gate in range(graph.size, graph.size + num_jobs):
            graph.details[gate].latest_start = horizon


@kernel
def keeps_pins(graph: Graph, low: int, high: int, stop: int, horizon: int) -> bool:
    """Tell whether the pins hold after a change up to position `high` of a window.

    That reaches from `low` up to `stop`, and its heads are up to date. Its tails are renewed.
    """
    update_tails_until(graph, high, low, horizon)
    longest = 0
    for node in graph.order[low:stop]:
        longest = max(longest, head(graph, node) + graph.tail[node])
    return longest <= horizon


@kernel
def move_may_keep_pins(graph: Graph, move: Move, horizon: int) -> bool:
    """Estimate whether the pins hold after a move within a block."""
    (low, high), constraints = span(move), graph.constraints
    before = wide(graph.machine_prev[node_at(graph, low)])
    end, longest = graph.end[before], 0
    for place in range(low, high + 1):
        node = wide(node_after(graph, move, place))
        set_up = end + setup_between(graph, constraints, before, node)
        end = earliest_start(arrival(graph, constraints, node), set_up) + graph.duration[node]
        longest, before = max(longest, end + rest(graph, constraints, node)), node
    follower = wide(graph.machine_next[node_at(graph, high)])
    by_machine = end + setup_between(graph, constraints, before, follower) + graph.tail[follower]
    return bool(max(longest, by_machine) <= horizon)


@kernel
def place_may_keep_pins(graph: Graph, candidate: Candidate, place: Place, horizon: int) -> bool:
    """Estimate whether the pins hold if a candidate takes a place."""
    by_job = rest_in(graph, graph.constraints, candidate.node, candidate.mode, horizon)
    return bool(place.end + max(by_job, place.setup + graph.tail[place.following]) <= horizon)
