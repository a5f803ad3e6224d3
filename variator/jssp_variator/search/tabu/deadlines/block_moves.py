"""Pricing the moves within a critical block, by the longest path through the shifted operations.

The heads and tails of all other operations are taken to stay as they are. Each estimate extends the
one before, so a block costs its length and not its square.
"""

from typing import NamedTuple

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.core.arrays import Longs
from jssp_variator.core.rng import State, uniform
from jssp_variator.search.graph.nodes import Graph, arrival, head, rest, setup_between
from jssp_variator.search.moves.blocks import BestMove, Move, is_safe, no_move, node_at
from jssp_variator.search.moves.listing import (
    FRONT,
    REAR,
    Block,
    block_at,
    cuts_changeovers,
    edge_of,
    from_edge,
    may_cut_changeovers,
    to_edge,
)
from jssp_variator.search.tabu.prices import Prices, counts_loads, with_price_of_move
from jssp_variator.search.tabu.tabu_list import is_tabu
from pisa_protocol.kernels import inline_kernel, wide

#: Added to a tabu move's score, so that it is taken only when there is no other.
LAST_RESORT = 1e30
#: A tick of added work or changeover counts this much, since it takes room that later moves need.
CHARGE = 0.7
#: How many neighbours an operation inside a block may pass.
INNER_REACH = 24


class Criteria(NamedTuple):
    """Which moves are allowed: those not tabu at this step, or that promise to beat `record`."""

    tabu: Longs
    step: int
    record: float
    state: State
    prices: Prices


@inline_kernel
def choose_block_move(graph: Graph, begin: int, criteria: Criteria) -> BestMove:
    """Pick the best allowed move on the critical path that begins at `begin`."""
    best = no_move()
    while begin < graph.size:
        block = block_at(graph, begin)
        reach = block.end - block.begin
        if reach > 0:
            if _may_gain_at(graph, block, FRONT):
                best = _try_edge(graph, block, FRONT, reach, criteria, best)
                reach -= 1  # moves across the whole block belong to both sides
            best = _try_inside(graph, graph.constraints, block, FRONT, criteria, best)
            if _may_gain_at(graph, block, REAR):
                best = _try_edge(graph, block, REAR, reach, criteria, best)
            best = _try_inside(graph, graph.constraints, block, REAR, criteria, best)
        begin = block.end + 1
    return best


@inline_kernel
def _may_gain_at(graph: Graph, block: Block, side: int) -> bool:
    """Without setups, a new first operation at time zero gains nothing, nor a last at the end."""
    if is_real(graph.constraints):
        return True
    node = node_at(graph, edge_of(block, side))
    if side == FRONT:
        return head(graph, node) > 0
    return bool(graph.tail[node] > graph.duration[node])


@inline_kernel
def _try_edge(
    graph: Graph, block: Block, side: int, reach: int, criteria: Criteria, best: BestMove
) -> BestMove:
    """Try the operation at an edge behind each of the next `reach`, and each of those before it."""
    edge = edge_of(block, side)
    first = _single(graph, side, edge)
    opens, passed = _beyond(graph, -side, first.first), first
    for distance in range(1, reach + 1):
        inner = _single(graph, side, edge + distance * side)
        follows = _beyond(graph, side, inner.first)
        if distance > 1:
            shifted = _then(graph, side, inner, _then(graph, side, first, passed))
            length = _longest(graph, side, opens, shifted, follows)
            best = _consider(graph, to_edge(block, side, distance), length, criteria, best)
        passed = _then(graph, side, passed, inner) if distance > 1 else inner
        length = _longest(graph, side, opens, _then(graph, side, passed, first), follows)
        best = _consider(graph, from_edge(block, side, distance), length, criteria, best)
    return best


@inline_kernel
def _try_inside(
    graph: Graph,
    constraints: ConstraintArrays | None,
    block: Block,
    side: int,
    criteria: Criteria,
    best: BestMove,
) -> BestMove:
    """Try the moves away from one side that cut changeover time, and touch neither edge."""
    if constraints is None:
        return best
    far = edge_of(block, -side)
    for source in range(edge_of(block, side) + side, far - side, side):
        if may_cut_changeovers(graph, source):
            reach = min(abs(far - source) - 1, INNER_REACH)
            best = _try_passing(graph, side, source, reach, criteria, best)
    return best


@inline_kernel
def _try_passing(
    graph: Graph, side: int, source: int, reach: int, criteria: Criteria, best: BestMove
) -> BestMove:
    """Try the operation at `source` behind each of the next `reach`, if that cuts changeovers."""
    mover = passed = _single(graph, side, source)
    for distance in range(1, reach + 1):
        move = Move(source, source + distance * side)
        inner = _single(graph, side, move.target)
        passed = _then(graph, side, passed, inner) if distance > 1 else inner
        if cuts_changeovers(graph, move):
            opens, follows = _beyond(graph, -side, mover.first), _beyond(graph, side, inner.first)
            length = _longest(graph, side, opens, _then(graph, side, passed, mover), follows)
            best = _consider(graph, move, length, criteria, best)
    return best


class _Segment(NamedTuple):
    """Operations in a row on one machine, summed up by the longest paths that cross them.

    Seen from a block's rear, time is reversed.
    """

    first: int
    last: int
    work: int  # in and out by the machine
    finish: int  # in by a job, out by the machine
    tail: int  # in by the machine, out by a job
    bypass: int  # in and out by jobs


@inline_kernel
def _single(graph: Graph, side: int, place: int) -> _Segment:
    node = node_at(graph, place)
    before, after = arrival(graph, graph.constraints, node), rest(graph, graph.constraints, node)
    before, after = (before, after) if side == FRONT else (after, before)
    work = graph.duration[node]
    return _Segment(node, node, work, before + work, work + after, before + work + after)


@inline_kernel
def _beyond(graph: Graph, side: int, node: int) -> int:
    following: int = graph.machine_next[node] if side == FRONT else graph.machine_prev[node]
    return following


@inline_kernel
def _setup(graph: Graph, side: int, first: int, second: int) -> int:
    before, after = (first, second) if side == FRONT else (second, first)
    return setup_between(graph, graph.constraints, before, after)


@inline_kernel
def _then(graph: Graph, side: int, first: _Segment, second: _Segment) -> _Segment:
    """Join two segments, one after the other."""
    setup = _setup(graph, side, first.last, second.first)
    work, tail = setup + second.work, setup + second.tail
    return _Segment(
        first=first.first,
        last=second.last,
        work=first.work + work,
        finish=max(first.finish + work, second.finish),
        tail=max(first.tail, first.work + tail),
        bypass=max(first.bypass, second.bypass, first.finish + tail),
    )


@inline_kernel
def _longest(graph: Graph, side: int, opens: int, segment: _Segment, follows: int) -> int:
    """Return the longest path through a segment between two nodes of its machine."""
    before = graph.end[opens] if side == FRONT else graph.tail[opens]
    after = graph.tail[follows] if side == FRONT else graph.end[follows]
    before += _setup(graph, side, opens, segment.first)
    after += _setup(graph, side, segment.last, follows)
    by_machine = max(before + segment.work, segment.finish) + after
    return wide(max(segment.bypass, before + segment.tail, by_machine))


@inline_kernel
def _consider(
    graph: Graph, move: Move, length: int, criteria: Criteria, best: BestMove
) -> BestMove:
    """Keep a move if it is allowed, and the best so far."""
    estimate = with_price_of_move(
        graph, graph.constraints, criteria.prices, CHARGE, move, float(length)
    )
    if estimate >= best.estimate:
        return best
    # Lengths are whole ticks, so a random fraction breaks ties and nothing else.
    fraction = uniform(criteria.state)
    score = estimate + fraction
    if score >= best.estimate:
        return best
    if not (is_safe(graph, move) or _tails_clear(graph, move)):
        return best
    promised = estimate if counts_loads(criteria.prices) else float(length)
    if promised >= criteria.record and is_tabu(graph, criteria.tabu, move, criteria.step):
        score = LAST_RESORT * (1 + fraction)
    return BestMove(move, score) if score < best.estimate else best


@inline_kernel
def _tails_clear(graph: Graph, move: Move) -> bool:
    """Tell from the tails that a move, which the heads leave in doubt, closes no cycle."""
    if is_real(graph.constraints):
        return False  # two machines' tails are on different clocks
    mover, far = node_at(graph, move.source), node_at(graph, move.target)
    forward = move.source < move.target
    early = graph.job_next[mover] if forward else far
    late = far if forward else graph.job_prev[mover]
    return bool(early != late and graph.tail[early] - graph.duration[early] < graph.tail[late])
