"""The N7 neighbourhood (Zhang, Li, Guan and Rao, 2007), judged by head and tail estimates.

A block's first operation may move to any place in it, and any operation to its front; likewise at
the rear. Each estimate extends the one before, so a block costs its length and not its square.
Moves inside a block are tried only if they cut changeover time: no other can shorten it.
"""

from typing import NamedTuple

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.core.arrays import Longs
from jssp_variator.core.rng import State, uniform
from jssp_variator.search.graph.links import added_changeover, saved_changeover
from jssp_variator.search.graph.nodes import Graph, arrival, head, rest, setup_between
from jssp_variator.search.graph.paths import block_end
from jssp_variator.search.moves.blocks import (
    Choice,
    Move,
    is_safe,
    is_tabu,
    new_predecessor,
    no_choice,
    node_at,
)
from jssp_variator.search.tabu.prices import (
    Leaving,
    Prices,
    counts_loads,
    price_of_place,
    time_cost,
    time_for,
)
from pisa_protocol.kernels import inline_kernel, wide

#: Added to a tabu move's score, so that it is taken only when there is no other.
LAST_RESORT = 1e30
#: A tick of added work or changeover counts this much, since it takes room that later moves need.
CHARGE = 0.7
#: How many neighbours an operation inside a block may pass.
INNER_REACH = 24
#: A block is seen from its front or, with time reversed, from its rear.
FRONT, REAR = 1, -1


class Rules(NamedTuple):
    """Which moves are allowed: those not tabu at this step, or that promise to beat `record`."""

    tabu: Longs
    step: int
    record: float
    state: State
    prices: Prices


@inline_kernel
def choose_block_move(graph: Graph, begin: int, rules: Rules) -> Choice:
    """Pick the best allowed move on the critical path that begins at `begin`."""
    choice = no_choice()
    while begin < graph.size:
        end = block_end(graph, begin)
        if end > begin:
            choice = _try_block(graph, graph.constraints, begin, end, rules, choice)
        begin = end + 1
    return choice


@inline_kernel
def _try_block(
    graph: Graph,
    constraints: ConstraintArrays | None,
    begin: int,
    end: int,
    rules: Rules,
    choice: Choice,
) -> Choice:
    reach = end - begin
    if constraints is None:
        # Nothing gains from a new first operation at time zero, or a new last one at the end.
        if head(graph, node_at(graph, begin)) > 0:
            choice = _try_edge(graph, FRONT, begin, reach, rules, choice)
            reach -= 1  # moves across the whole block belong to both sides
        if graph.tail[node_at(graph, end)] > graph.duration[node_at(graph, end)]:
            choice = _try_edge(graph, REAR, end, reach, rules, choice)
    else:
        for side, edge, far in ((FRONT, begin, end), (REAR, end, begin)):
            choice = _try_edge(graph, side, edge, reach - (side == REAR), rules, choice)
            for place in range(edge + side, far - side, side):
                inner_reach = min(abs(far - place) - 1, INNER_REACH)
                choice = _try_inner(graph, constraints, side, place, inner_reach, rules, choice)
    return choice


@inline_kernel
def _try_edge(
    graph: Graph, side: int, edge: int, reach: int, rules: Rules, choice: Choice
) -> Choice:
    """Try the operation at `edge` behind each of the next `reach`, and each of those before it."""
    first = _single(graph, side, edge)
    opens, passed = _beyond(graph, -side, first.first), first
    for distance in range(1, reach + 1):
        place = edge + distance * side
        inner = _single(graph, side, place)
        follows = _beyond(graph, side, inner.first)
        if distance > 1:
            run = _then(graph, side, inner, _then(graph, side, first, passed))
            estimate = _longest(graph, side, opens, run, follows)
            choice = _consider(graph, Move(place, edge), estimate, rules, choice)
        passed = _then(graph, side, passed, inner) if distance > 1 else inner
        estimate = _longest(graph, side, opens, _then(graph, side, passed, first), follows)
        choice = _consider(graph, Move(edge, place), estimate, rules, choice)
    return choice


@inline_kernel
def _try_inner(
    graph: Graph,
    constraints: ConstraintArrays,
    side: int,
    source: int,
    reach: int,
    rules: Rules,
    choice: Choice,
) -> Choice:
    """Try the operation at `source` behind each of the next `reach`, if that cuts changeovers."""
    mover = _single(graph, side, source)
    saved, passed = saved_changeover(graph, constraints, mover.first), mover
    for distance in range(1, reach + 1 if saved > 0 else 0):
        move = Move(source, source + distance * side)
        inner = _single(graph, side, move.target)
        passed = _then(graph, side, passed, inner) if distance > 1 else inner
        mode, after = graph.mode[mover.first], new_predecessor(graph, move)
        if added_changeover(graph, constraints, mode, after) < saved:
            opens, follows = _beyond(graph, -side, mover.first), _beyond(graph, side, inner.first)
            estimate = _longest(graph, side, opens, _then(graph, side, passed, mover), follows)
            choice = _consider(graph, move, estimate, rules, choice)
    return choice


class _Run(NamedTuple):
    """Operations in a row on one machine, summed up by the longest paths that cross them."""

    first: int
    last: int
    work: int  # in and out by the machine
    finish: int  # in by a job, out by the machine
    tail: int  # in by the machine, out by a job
    bypass: int  # in and out by jobs


@inline_kernel
def _single(graph: Graph, side: int, place: int) -> _Run:
    node = node_at(graph, place)
    before, after = arrival(graph, graph.constraints, node), rest(graph, graph.constraints, node)
    before, after = (before, after) if side == FRONT else (after, before)
    work = graph.duration[node]
    return _Run(node, node, work, before + work, work + after, before + work + after)


@inline_kernel
def _beyond(graph: Graph, side: int, node: int) -> int:
    following: int = graph.machine_next[node] if side == FRONT else graph.machine_prev[node]
    return following


@inline_kernel
def _setup(graph: Graph, side: int, first: int, second: int) -> int:
    before, after = (first, second) if side == FRONT else (second, first)
    return setup_between(graph, graph.constraints, before, after)


@inline_kernel
def _then(graph: Graph, side: int, first: _Run, second: _Run) -> _Run:
    setup = _setup(graph, side, first.last, second.first)
    work, tail = setup + second.work, setup + second.tail
    return _Run(
        first.first,
        second.last,
        first.work + work,
        max(first.finish + work, second.finish),
        max(first.tail, first.work + tail),
        max(first.bypass, second.bypass, first.finish + tail),
    )


@inline_kernel
def _longest(graph: Graph, side: int, opens: int, run: _Run, follows: int) -> int:
    """Return the longest path through a run between two nodes of its machine."""
    before = graph.end[opens] if side == FRONT else graph.tail[opens]
    after = graph.tail[follows] if side == FRONT else graph.end[follows]
    before += _setup(graph, side, opens, run.first)
    after += _setup(graph, side, run.last, follows)
    return wide(max(run.bypass, before + run.tail, max(before + run.work, run.finish) + after))


@inline_kernel
def _consider(graph: Graph, move: Move, length: int, rules: Rules, choice: Choice) -> Choice:
    estimate, promised = _priced(graph, graph.constraints, move, length, rules.prices)
    if estimate >= choice.estimate:
        return choice
    # Lengths are whole ticks, so a random fraction breaks ties and nothing else.
    fraction = uniform(rules.state)
    score = estimate + fraction
    if score >= choice.estimate:
        return choice
    if not (is_safe(graph, move) or _tails_clear(graph, graph.constraints, move)):
        return choice
    if promised >= rules.record and is_tabu(graph, rules.tabu, move, rules.step):
        score = LAST_RESORT * (1 + fraction)
    return Choice(move, score) if score < choice.estimate else choice


@inline_kernel
def _priced(
    graph: Graph, constraints: ConstraintArrays | None, move: Move, length: int, prices: Prices
) -> tuple[float, float]:
    """Return the length that is worth as much as a move, with its charge and without."""
    if constraints is None:
        return length, length
    node = wide(node_at(graph, move.source))
    mover, after = (
        Leaving(node, saved_changeover(graph, constraints, node)),
        new_predecessor(graph, move),
    )
    price = price_of_place(graph, constraints, prices, CHARGE, mover, graph.mode[node], after)
    estimate = time_for(prices, time_cost(prices, length) + price)
    return estimate, estimate if counts_loads(prices) else length


@inline_kernel
def _tails_clear(graph: Graph, constraints: ConstraintArrays | None, move: Move) -> bool:
    """Tell from the tails that a move, which the heads leave in doubt, closes no cycle."""
    if constraints is not None:
        return False  # two machines' tails are on different clocks
    mover, far = node_at(graph, move.source), node_at(graph, move.target)
    forward = move.source < move.target
    early = graph.job_next[mover] if forward else far
    late = far if forward else graph.job_prev[mover]
    return bool(early != late and graph.tail[early] - graph.duration[early] < graph.tail[late])
