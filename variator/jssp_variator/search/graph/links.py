"""Building a graph's arcs, and keeping up what depends on the machines' sequences alone."""

from jssp_variator.constraints.arrays import CHANGEOVERS, COST, MOVED, ConstraintArrays
from jssp_variator.constraints.changeovers import changeover_time
from jssp_variator.core.arrays import Ints, ShopArrays
from jssp_variator.core.loads import extend_rising, rate_of, weigh
from jssp_variator.core.modes import operation_of
from jssp_variator.core.timing import job_opens
from jssp_variator.search.graph.nodes import Graph, insert_before, machine_gate, setup_between
from pisa_protocol.kernels import inline_kernel, kernel, wide

_NO_RANK = 2**31 - 1


@kernel
def link(shop: ShopArrays, graph: Graph, order: Ints) -> None:
    """Build the arcs of `order`, which holds `graph.size` operations. Job gates open on release."""
    for gate in range(graph.size, len(graph.end)):
        graph.job_prev[gate] = graph.job_next[gate] = gate
        graph.machine_prev[gate] = graph.machine_next[gate] = gate
    for job in range(len(shop.due)):
        graph.end[graph.size + job] = job_opens(shop.constraints, shop.release, job)
    for node in range(graph.size):
        mode = graph.mode[node] = order[node]
        graph.duration[node] = shop.duration[mode]
        graph.order[node] = graph.position[node] = node
        job_gate, gate = graph.size + shop.job[mode], machine_gate(shop, graph, mode)
        insert_before(graph.job_prev, graph.job_next, node, job_gate)
        insert_before(graph.machine_prev, graph.machine_next, node, gate)
    weigh(shop, order, graph.loads)
    _link_constraints(shop, graph, shop.constraints)


@inline_kernel
def _link_constraints(shop: ShopArrays, graph: Graph, constraints: ConstraintArrays | None) -> None:
    if constraints is not None:
        machine_gates = graph.size + len(shop.due)
        for operation in range(shop.num_operations):
            graph.nodes[operation] = graph.size + shop.job[operation]
        for node in range(len(graph.details)):
            details = graph.details[node]
            details.awaited = details.arrival = details.changeover = details.stays = 0
            details.changeover_cost = 0
            if node < graph.size:
                details.source = details.target = graph.mode[node]
                graph.nodes[operation_of(shop.alternatives, graph.mode[node])] = node
            elif node < machine_gates:
                details.ready = graph.end[node]
            else:
                details.source = details.target = constraints.openings + node - machine_gates
                graph.end[node] = constraints.modes[details.source].earliest
        for node in range(graph.size):
            note_setup(graph, constraints, node)
        for gate in range(machine_gates, len(graph.details)):
            note_setup(graph, constraints, gate)
            if constraints.is_replan:
                _count_stayers(graph, constraints, gate)


@inline_kernel
def note_setup(graph: Graph, constraints: ConstraintArrays, node: int) -> None:
    """Look up a node's changeover, after its machine predecessor has changed."""
    details, before = graph.details[node], graph.machine_prev[node]
    changeover = changeover_time(constraints, graph.details[before].source, details.target)
    graph.loads[CHANGEOVERS] += changeover - details.changeover
    cost = changeover * rate_of(constraints, details.target)
    graph.loads[COST] += cost - details.changeover_cost
    details.changeover, details.changeover_cost = changeover, cost
    details.setup = setup_between(graph, constraints, wide(before), node)


@inline_kernel
def note_move(
    graph: Graph, constraints: ConstraintArrays | None, node: int, old_follower: int
) -> None:
    """Bring the setups and the totals up to date with an operation's new place and mode."""
    if constraints is not None:
        graph.details[node].source = graph.details[node].target = graph.mode[node]
        for changed in (wide(node), wide(graph.machine_next[node]), wide(old_follower)):
            note_setup(graph, constraints, changed)
        if constraints.is_replan:
            gate, old_gate = _gate_of(graph, wide(node)), _gate_of(graph, wide(old_follower))
            _count_stayers(graph, constraints, gate)
            if old_gate != gate:
                _count_stayers(graph, constraints, old_gate)


@inline_kernel
def _gate_of(graph: Graph, node: int) -> int:
    while node < graph.size:
        node = wide(graph.machine_next[node])
    return node


@kernel
def _count_stayers(graph: Graph, constraints: ConstraintArrays, gate: int) -> None:
    """Mark a longest subsequence of a machine's operations that is in the old plan's order."""
    details, length, node = graph.details, 0, graph.machine_next[gate]
    while node < graph.size:
        rank = wide(constraints.modes[details[node].source].rank)
        # For now: the length of the longest that ends here.
        details[node].stays = extend_rising(graph.held, length, rank) + 1 if rank >= 0 else -1
        length, node = max(length, details[node].stays), graph.machine_next[node]
    graph.loads[MOVED] += details[gate].stays - length
    details[gate].stays, rank, node = length, _NO_RANK, graph.machine_prev[gate]
    while node < graph.size:
        details[node].rank_after, details[node].stays = rank, details[node].stays == length
        if details[node].stays:
            length, rank = length - 1, wide(constraints.modes[details[node].source].rank)
        node = graph.machine_prev[node]
    details[gate].rank_before, details[gate].rank_after = -1, rank
    node = graph.machine_next[gate]
    while node < graph.size:
        before = details[graph.machine_prev[node]]
        details[node].rank_before = before.rank_after if details[node].stays else before.rank_before
        node = graph.machine_next[node]


@inline_kernel
def saved_changeover(graph: Graph, constraints: ConstraintArrays | None, node: int) -> int:
    """Return how much changeover time a machine saves if an operation leaves its place."""
    if constraints is None:
        return 0
    before = graph.details[graph.machine_prev[node]]
    following = graph.details[graph.machine_next[node]]
    closed = changeover_time(constraints, before.source, following.target)
    return wide(graph.details[node].changeover + following.changeover - closed)


@inline_kernel
def added_changeover(
    graph: Graph, constraints: ConstraintArrays | None, mode: int, after: int
) -> int:
    """Return how much changeover time it takes to put a mode behind a node."""
    if constraints is None:
        return 0
    following = graph.details[graph.machine_next[after]]
    into = changeover_time(constraints, graph.details[after].source, mode)
    return wide(into + changeover_time(constraints, mode, following.target) - following.changeover)


@inline_kernel
def stays(graph: Graph, constraints: ConstraintArrays | None, node: int) -> int:
    """Return 1 if an operation counts as not moved from an earlier plan, and otherwise 0."""
    return 0 if constraints is None else wide(graph.details[node].stays)


@inline_kernel
def added_moves(
    graph: Graph, constraints: ConstraintArrays | None, node: int, mode: int, after: int
) -> int:
    """Return at most how many more operations count as moved if one takes another place."""
    if constraints is None:
        return 0
    if not constraints.is_replan:
        return 0
    rank, place = constraints.modes[mode].rank, graph.details[after]
    fits = (rank >= 0) & (place.rank_before <= rank) & (rank <= place.rank_after)
    return stays(graph, constraints, node) - wide(fits)
