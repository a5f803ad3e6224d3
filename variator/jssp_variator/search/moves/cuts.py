"""Moving an operation that needs a worker or a tool: out of all its rings, and back in at a cut.

Two neighbours that share both machine and worker cannot pass each other in one ring alone. A *cut*
of the topological order gives a place in every ring at once, and closes no cycle as long as it lies
between the operation's own predecessors and successors.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.core.arrays import ShopArrays
from jssp_variator.search.graph.arcs import num_predecessors, num_successors, predecessor, successor
from jssp_variator.search.graph.holds import (
    Holds,
    latest_begin,
    mark_changed,
    release_holds,
    take_holds,
)
from jssp_variator.search.graph.links import note_move, note_setup
from jssp_variator.search.graph.nodes import Graph, Node, Nodes, insert_before, unlink
from jssp_variator.search.moves.reassignment import change_mode
from pisa_protocol.kernels import inline_kernel, wide


class Cut(NamedTuple):
    """A place just before a `position`, and the last nodes or gates before it in a mode's rings."""

    position: int
    on_machine: np.uint32
    of_worker: np.uint32
    with_tool: np.uint32


class Gap(NamedTuple):
    """An operation that is out of its rings, though it keeps its position in the order.

    It may go just before any position from `low` to `high`.
    """

    node: int
    mode: int  # the one that it had,
    cut: Cut  # its place,
    follower: int  # and what came next on its machine
    low: int
    high: int


@inline_kernel
def first_cut(shop: ShopArrays, graph: Graph, holds: Holds, mode: int, position: int) -> Cut:
    """Return a mode's place just before a position."""
    need, machine = holds.resources.modes[np.uint32(mode)], np.uint32(shop.machine[mode])
    return Cut(
        position,
        _last_before(graph, holds, machine, graph.machine_prev, graph.machine_next, position),
        _last_before(graph, holds, need.worker, holds.worker_prev, holds.worker_next, position),
        _last_before(graph, holds, need.tool, holds.tool_prev, holds.tool_next, position),
    )


@inline_kernel
def next_cut(graph: Graph, holds: Holds, cut: Cut) -> Cut:
    """Return the place behind the next node in any ring. It may lie past the order's end."""
    machine, worker = graph.machine_next[cut.on_machine], holds.worker_next[cut.of_worker]
    tool = holds.tool_next[cut.with_tool]
    places = _position(graph, machine), _position(graph, worker), _position(graph, tool)
    passed = min(places[0], places[1], places[2])
    return Cut(
        passed + 1,
        machine if places[0] == passed else cut.on_machine,
        worker if places[1] == passed else cut.of_worker,
        tool if places[2] == passed else cut.with_tool,
    )


@inline_kernel
def is_same_place(one: Cut, other: Cut) -> bool:
    """Tell whether two cuts have the same neighbours in every ring."""
    has_machine = one.on_machine == other.on_machine
    return bool(
        has_machine & (one.of_worker == other.of_worker) & (one.with_tool == other.with_tool)
    )


@inline_kernel
def take_out(shop: ShopArrays, graph: Graph, holds: Holds, node: int, reach: int) -> Gap:
    """Take an operation out of its rings, to move it no more than `reach` positions."""
    mode, position = wide(graph.mode[node]), wide(graph.position[node])
    cut = Cut(position, graph.machine_prev[node], holds.worker_prev[node], holds.tool_prev[node])
    need = holds.resources.modes[np.uint32(mode)]
    holds.cursors[np.uint32(shop.machine[mode])] = cut.on_machine
    holds.cursors[need.worker], holds.cursors[need.tool] = cut.of_worker, cut.with_tool
    release_holds(holds, node)
    follower = unlink(graph, node)
    _note_changeover(graph, graph.constraints, holds, follower)
    mark_changed(holds, position, position)
    low, high = _between_own_arcs(graph, node)
    return Gap(
        node, mode, cut, follower, max(low, position - reach), min(high, position + 1 + reach)
    )


@inline_kernel
def put_back(shop: ShopArrays, graph: Graph, holds: Holds, gap: Gap, mode: int, cut: Cut) -> None:
    """Put an operation back in, in a mode and at one of its cuts."""
    node, origin = gap.node, gap.cut.position
    if mode != gap.mode:
        change_mode(shop, graph, node, mode)
    follower = wide(graph.machine_next[cut.on_machine])
    insert_before(graph.machine_prev, graph.machine_next, node, follower)
    take_holds(
        holds, node, wide(holds.worker_next[cut.of_worker]), wide(holds.tool_next[cut.with_tool])
    )
    note_move(graph, graph.constraints, node, gap.follower)
    _note_changeover(graph, graph.constraints, holds, follower)
    goal = cut.position - (cut.position > origin)
    _shift(graph, origin, goal)
    mark_changed(holds, min(origin, goal), max(origin, goal))


@inline_kernel
def take_back(shop: ShopArrays, graph: Graph, holds: Holds, gap: Gap) -> None:
    """Return the operation that has just moved to the place that it left."""
    moved = take_out(shop, graph, holds, gap.node, 0)
    origin, on_machine, of_worker, with_tool = gap.cut
    position = origin + (moved.cut.position < origin)
    put_back(shop, graph, holds, moved, gap.mode, Cut(position, on_machine, of_worker, with_tool))


@inline_kernel
def _between_own_arcs(graph: Graph, node: int) -> tuple[int, int]:
    """Return the position after a node's last predecessor, and that of its first successor."""
    low, high = 0, graph.size
    for arc in range(num_predecessors(graph, node)):
        before = predecessor(graph, node, arc)
        low = max(low, wide(graph.position[before]) + 1) if before < graph.size else low
    for arc in range(num_successors(graph, node)):
        high = min(high, _position(graph, successor(graph, node, arc)))
    return low, high


@inline_kernel
def _shift(graph: Graph, origin: int, goal: int) -> None:
    node, step = graph.order[np.uint32(origin)], 1 if goal > origin else -1
    for position in range(origin, goal, step):
        passed = graph.order[np.uint32(position)] = graph.order[np.uint32(position + step)]
        graph.position[passed] = position
    graph.order[np.uint32(goal)], graph.position[node] = node, goal


@inline_kernel
def _note_changeover(
    graph: Graph, constraints: ConstraintArrays | None, holds: Holds, follower: int
) -> None:
    """Bring the changeover of a node up to date, which has another before it on its machine."""
    if constraints is not None:
        note_setup(graph, constraints, follower)
        if follower < graph.size:
            holds.times[follower].arrival = -1
            holds.times[follower].latest_begin = latest_begin(
                graph, holds, follower, graph.details[follower].setup
            )


@inline_kernel
def _position(graph: Graph, node: Node) -> int:
    """A gate comes after all."""
    return wide(graph.position[node]) if node < graph.size else graph.size


@inline_kernel
def _last_before(
    graph: Graph,
    holds: Holds,
    resource: np.uint32,
    previous: Nodes,
    following: Nodes,
    position: int,
) -> np.uint32:
    node = holds.cursors[resource]
    while node < graph.size and wide(graph.position[node]) >= position:
        node = previous[node]
    while _position(graph, following[node]) < position:
        node = following[node]
    holds.cursors[resource] = node
    return np.uint32(node)
