"""Pricing the moves on one job's critical path, by their estimated effect on all jobs."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.constraints.pins import has_pins
from jssp_variator.core.arrays import Alternatives, Floats, Longs, ShopArrays
from jssp_variator.core.modes import choices
from jssp_variator.core.objectives import chebyshev, is_sum
from jssp_variator.core.rng import State, uniform
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import completion
from jssp_variator.search.graph.nodes import Graph, ready
from jssp_variator.search.moves.blocks import BestMove, Move, is_safe, no_move, node_at
from jssp_variator.search.moves.listing import (
    FRONT,
    REAR,
    Block,
    Candidate,
    Place,
    block_at,
    candidate_for,
    cuts_changeovers,
    draw_off_path,
    first_place,
    from_edge,
    is_last,
    is_new,
    may_cut_changeovers,
    next_place,
    to_edge,
)
from jssp_variator.search.moves.reassignment import Reassignment, fits_behind, no_reassignment
from jssp_variator.search.pins import move_may_keep_pins, place_may_keep_pins
from jssp_variator.search.tabu.prices import (
    Prices,
    counts_loads,
    counts_moved,
    counts_sequences,
    least_price_of_place,
    price_of_mode,
    price_of_place,
    removal_of,
    time_cost,
    with_price_of_move,
)
from jssp_variator.search.tabu.sums.job_costs import JobCosts, tracked_cost
from jssp_variator.search.tabu.sums.job_tails import (
    Floats32,
    JobTails,
    discount_gains,
    estimate_ends,
    estimate_reassigned,
)
from jssp_variator.search.tabu.sums.windows import Window, holds_place, limits
from jssp_variator.search.tabu.tabu_list import is_mode_tabu, is_tabu
from pisa_protocol.kernels import inline_kernel, wide

#: How many neighbours an operation may pass in one move, and how many places it tries on a machine.
REACH, PLACES = 4, 2
#: The same two in a real shop, where families and pauses make some farther places good.
REAL_REACH, REAL_PLACES = 8, 7
#: To cut changeover time, it may try this many places; off the critical path, this many.
MOST_PLACES, MOST_PLACES_OFF_PATH = 16, 64
#: Noise, in ticks, that decides between equal estimates.
TIES = 1e-4
#: What a tick of added work counts, and one of work or changeover in a real shop.
CHARGE, REAL_CHARGE = 0.1, 0.05
#: For a load, this many operations off the path are tried in a step.
OFF_PATH = 8


class Search(NamedTuple):
    """One row's search, as the choice of a move sees it. The last arrays are by objective."""

    graph: Graph
    tails: JobTails
    costs: JobCosts
    window: Window
    tabu: Longs
    state: State
    prices: Prices
    horizon: int  # at which the tails aim, in a shop with pins
    objectives: Longs
    goals: Longs
    scales: Floats  # the target's, but zero for the loads, which have `prices`
    untracked: Floats  # what the other jobs add to a sum, or their maximum if it is higher
    estimates: Floats


@inline_kernel
def choose_block_move(search: Search, begin: int, step: int) -> BestMove:
    """Pick the best move on the path that is not tabu, and may shorten a block."""
    graph, best = search.graph, no_move()
    reach = REAL_REACH if is_real(graph.constraints) else REACH
    while begin < graph.size:
        block = block_at(graph, begin)
        length = block.end - block.begin
        # One loop for the four moves at each distance, so that the estimate is compiled once.
        for index in range(4 * min(length, reach)):
            distance, side = index // 4 + 1, REAR if index & 2 else FRONT
            is_to_edge = index & 1 == 1
            is_repeat = (is_to_edge and distance == 1) or (side == REAR and distance == length)
            if not is_repeat:
                move = (
                    to_edge(block, side, distance)
                    if is_to_edge
                    else from_edge(block, side, distance)
                )
                best = _consider(search, move, step, best)
        best = _try_inside(search, graph.constraints, block, step, best)
        begin = block.end + 1
    return best


@inline_kernel
def _try_inside(
    search: Search, constraints: ConstraintArrays | None, block: Block, step: int, best: BestMove
) -> BestMove:
    """Try the moves within a block that cut changeover time."""
    if constraints is not None:
        for source in range(block.begin, block.end + 1):
            if may_cut_changeovers(search.graph, source):
                low, high = (
                    max(source - REAL_REACH, block.begin),
                    min(source + REAL_REACH, block.end),
                )
                for target in range(low, high + 1):
                    if target != source and cuts_changeovers(search.graph, Move(source, target)):
                        best = _consider(search, Move(source, target), step, best)
    return best


@inline_kernel
def _consider(search: Search, move: Move, step: int, best: BestMove) -> BestMove:
    """Keep a move if it is allowed, and the best so far."""
    graph = search.graph
    if not is_safe(graph, move) or is_tabu(graph, search.tabu, move, step):
        return best
    if has_pins(graph.constraints) and not move_may_keep_pins(graph, move, search.horizon):
        return best
    estimate_ends(graph, search.tails, move)
    miss = _estimated_miss(search)
    miss = with_price_of_move(graph, graph.constraints, search.prices, REAL_CHARGE, move, miss)
    return BestMove(move, miss) if miss < best.estimate else best


@inline_kernel
def estimate_values(search: Search, ends: Floats32, values: Floats) -> None:
    """Work out the objectives' values from the tracked jobs' ends."""
    for axis, objective in enumerate(search.objectives):
        tracked, others = tracked_cost(search.costs, objective, ends), search.untracked[axis]
        values[axis] = tracked + others if is_sum(objective) else max(tracked, others)


@inline_kernel
def _estimated_miss(search: Search) -> float:
    discount_gains(search.graph.constraints, search.tails)
    estimate_values(search, search.tails.estimates, search.estimates)
    return chebyshev(search.estimates, search.goals, search.scales) + TIES * uniform(search.state)


class _Prospect(NamedTuple):
    """What a candidate's new mode costs, and how it could gain."""

    price: float
    on_path: bool
    holds_up: bool  # the path goes on along its machine, so it gains even if it ends no sooner


@inline_kernel
def choose_machine_move(
    shop: ShopArrays,
    alternatives: Alternatives,
    search: Search,
    begin: int,
    step: int,
    rival: float,
) -> Reassignment:
    """Pick the best reassignment that is not tabu, and beats a block move's estimate, `rival`."""
    graph, prices = search.graph, search.prices
    best = no_reassignment(time_cost(prices, rival))
    charge = REAL_CHARGE if is_real(graph.constraints) else CHARGE
    copy_into(graph.cursors, search.window.anchors)
    low, stop = limits(search.window)
    off_path = OFF_PATH if counts_loads(prices) else 0
    for place in range(begin, graph.size + off_path):
        on_path = place < graph.size
        if on_path:
            node = wide(node_at(graph, place))
        else:
            node = draw_off_path(graph, low, stop, counts_moved(prices), search.state)
        holds_up = place + 1 < graph.size and node_at(graph, place + 1) == graph.machine_next[node]
        old = wide(graph.mode[node])
        for mode in alternatives.modes[choices(alternatives, alternatives.operation[old])]:
            is_wanted = mode != old or (not on_path and counts_sequences(prices))
            if is_wanted and not is_mode_tabu(search.tabu, wide(mode), step):
                candidate = candidate_for(shop, graph, node, wide(mode))
                price = price_of_mode(shop, graph, prices, charge, node, candidate.mode)
                best = _try_places(
                    shop, search, candidate, _Prospect(price, on_path, holds_up), best
                )
    return best


@inline_kernel
def _try_places(
    shop: ShopArrays, search: Search, candidate: Candidate, prospect: _Prospect, best: Reassignment
) -> Reassignment:
    """Try a candidate's first places, and then each that is cheaper than all before it."""
    graph, prices = search.graph, search.prices
    removal = removal_of(graph, candidate.node)
    least = prospect.price + least_price_of_place(graph, prices, REAL_CHARGE, removal)
    if not prospect.on_path and least >= 0:
        return best
    first_places = REAL_PLACES if is_real(graph.constraints) else PLACES
    place, cheapest = first_place(shop, graph, candidate), np.inf
    for tried in range(1, (MOST_PLACES if prospect.on_path else MOST_PLACES_OFF_PATH) + 1):
        price = prospect.price
        price += price_of_place(graph, prices, REAL_CHARGE, removal, candidate.mode, place.after)
        is_promising = (
            (tried <= first_places or price < cheapest) if prospect.on_path else price < 0
        )
        if is_promising and is_new(graph, candidate, place):
            best = _try_place(search, candidate, place, prospect.holds_up, price, best)
            cheapest = min(cheapest, price)
        if is_last(graph, place) or (tried >= first_places and cheapest <= least):
            break
        place = next_place(graph, candidate, place)
    return best


@inline_kernel
def _try_place(
    search: Search,
    candidate: Candidate,
    place: Place,
    holds_up: bool,
    price: float,
    best: Reassignment,
) -> Reassignment:
    """Keep a place if it can gain, is allowed, and is the best so far."""
    graph, node = search.graph, candidate.node
    done = completion(graph.constraints, candidate.mode, place.end)
    delay = done - ready(graph, graph.constraints, node)
    if not (delay < 0 or holds_up or price < 0):
        return best
    if not (
        holds_place(graph, search.window, place.after) and fits_behind(graph, node, place.after)
    ):
        return best
    if has_pins(graph.constraints) and not place_may_keep_pins(
        graph, candidate, place, search.horizon
    ):
        return best
    estimate_reassigned(graph, search.tails, node, place, delay)
    estimate = time_cost(search.prices, _estimated_miss(search)) + price
    if estimate < best.estimate:
        return Reassignment(node, candidate.mode, place.after, estimate)
    return best
