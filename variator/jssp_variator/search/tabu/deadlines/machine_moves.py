"""Pricing an operation's places on its machines, by the longest path through each.

That path is the place's head plus its tail, as they are before the move (Mastrolilli and
Gambardella, 2000). Estimates leave out what the loads cost now.
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import is_real
from jssp_variator.core.arrays import NEVER, Alternatives, ShopArrays
from jssp_variator.core.modes import choices
from jssp_variator.core.rng import uniform
from jssp_variator.search.graph.nodes import Graph, rest_in
from jssp_variator.search.moves.blocks import node_at
from jssp_variator.search.moves.listing import (
    Candidate,
    candidate_for,
    draw_off_path,
    first_place,
    is_last,
    is_new,
    next_place,
    rewind,
)
from jssp_variator.search.moves.reassignment import Reassignment, fits_behind, no_reassignment
from jssp_variator.search.tabu.deadlines.block_moves import CHARGE, LAST_RESORT, Criteria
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
    time_for,
)
from jssp_variator.search.tabu.tabu_list import is_mode_tabu
from pisa_protocol.kernels import inline_kernel, wide

#: For a load, this many operations off the critical path are tried in a step.
OFF_PATH = 16
#: In a real shop, at most this many places are tried on a machine.
MOST_PLACES = 32


class Path(NamedTuple):
    """The critical path, and the length that the tails aim at."""

    begin: int
    length: int
    aim: int


class _Terms(NamedTuple):
    """What all of a candidate's places share."""

    floor: int  # the longest path stays at least this long
    rest: int  # the tail along its job
    price: float  # of its mode


@inline_kernel
def choose_machine_move(
    shop: ShopArrays,
    alternatives: Alternatives,
    graph: Graph,
    path: Path,
    criteria: Criteria,
    rival: float,
) -> Reassignment:
    """Pick the best allowed move that beats a block move's estimate, `rival`."""
    prices = criteria.prices
    best = no_reassignment(time_cost(prices, rival))
    rewind(shop, graph)
    off_path = min(OFF_PATH, graph.size) if counts_loads(prices) else 0
    for place in range(path.begin, graph.size + off_path):
        if place < graph.size:
            node, floor = wide(node_at(graph, place)), 0
        else:
            node = draw_off_path(graph, 0, graph.size, counts_moved(prices), criteria.state)
            floor = path.length
        old = wide(graph.mode[node])
        for mode in alternatives.modes[choices(alternatives, alternatives.operation[old])]:
            if mode != old or (floor > 0 and counts_sequences(prices)):
                candidate = candidate_for(shop, graph, node, wide(mode))
                rest = rest_in(graph, graph.constraints, node, candidate.mode, path.aim)
                price = price_of_mode(shop, graph, prices, CHARGE, node, candidate.mode)
                terms = _Terms(floor, rest, price)
                best = _try_places(shop, graph, candidate, terms, criteria, best)
    return best


@inline_kernel
def _try_places(
    shop: ShopArrays,
    graph: Graph,
    candidate: Candidate,
    terms: _Terms,
    criteria: Criteria,
    best: Reassignment,
) -> Reassignment:
    """Go through a candidate's places, until the path through any later one is too long to win.

    In a real shop each place has a price of its own. Otherwise only the shortest can win.
    """
    prices, is_priced = criteria.prices, is_real(graph.constraints)
    removal = removal_of(graph, candidate.node)
    least = terms.price + least_price_of_place(graph, prices, CHARGE, removal)
    from_start = candidate.duration + terms.rest
    unhindered = max(terms.floor, candidate.arrival + from_start)
    if time_cost(prices, unhindered) + least >= best.estimate:
        return best
    if not is_priced and _is_idle(terms, prices, terms.price):
        return best
    limit, shortest = _losing_length(prices, best, least), -1
    place = first_place(shop, graph, candidate)
    for _ in range(MOST_PLACES if is_priced else graph.size + 1):
        after = place.after
        through = place.end + max(terms.rest, place.setup + graph.tail[np.uint32(place.following)])
        if not is_priced:
            if through < limit and fits_behind(graph, candidate.node, after):
                shortest, limit = after, through
        elif is_new(graph, candidate, place):
            price = terms.price + price_of_place(
                graph, prices, CHARGE, removal, candidate.mode, after
            )
            may_win = time_cost(prices, max(terms.floor, through)) + price < best.estimate
            if (
                may_win
                and not _is_idle(terms, prices, price)
                and fits_behind(graph, candidate.node, after)
            ):
                best = _consider(candidate, after, max(terms.floor, through), price, criteria, best)
                limit = _losing_length(prices, best, least)
        if is_last(graph, place) or graph.end[np.uint32(place.following)] + from_start >= limit:
            break
        place = next_place(graph, candidate, place)
    if shortest < 0:
        return best
    return _consider(candidate, shortest, max(terms.floor, limit), terms.price, criteria, best)


@inline_kernel
def _losing_length(prices: Prices, best: Reassignment, price: float) -> int:
    """Return the length of path from which on a move at some price cannot beat the best."""
    return int(np.ceil(min(time_for(prices, best.estimate - price), NEVER)))


@inline_kernel
def _is_idle(terms: _Terms, prices: Prices, price: float) -> bool:
    """Tell a move that gains nothing. While the path is too long, it would beat those on it."""
    return terms.floor > max(prices.deadline, 0) and price >= 0


@inline_kernel
def _consider(
    candidate: Candidate,
    after: int,
    length: int,
    price: float,
    criteria: Criteria,
    best: Reassignment,
) -> Reassignment:
    """Keep a move if it is the best so far. A random fraction of a tick breaks ties."""
    prices, fraction = criteria.prices, uniform(criteria.state)
    estimate = time_cost(prices, length + fraction) + price
    promised = time_cost(prices, length) + (price if counts_loads(prices) else 0.0)
    is_tabu = is_mode_tabu(criteria.tabu, candidate.mode, criteria.step)
    if is_tabu and promised >= time_cost(prices, criteria.record):
        estimate = LAST_RESORT * (1 + fraction)
    if estimate < best.estimate:
        return Reassignment(candidate.node, candidate.mode, after, estimate)
    return best
