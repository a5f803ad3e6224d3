"""Drawing a mode and a cut for an operation that is out of its rings, by heat bath.

A place's *lateness* is how far the operation would start there after its latest start. Each price
gets Gumbel noise, so that the least is drawn with a chance in proportion to exp(-price / heat).
"""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import is_real
from jssp_variator.core.arrays import NEVER, ShopArrays
from jssp_variator.core.modes import mode_number, num_modes, operation_of
from jssp_variator.core.rng import State, randint
from jssp_variator.core.timing import latest_staffed_start, staffed_start
from jssp_variator.search.graph.holds import (
    clock_of,
    free_after,
    latest_begin,
    latest_end_for,
    ready_for,
)
from jssp_variator.search.graph.nodes import setup_from, setup_into
from jssp_variator.search.moves.cuts import Cut, Gap, first_cut, is_same_place, next_cut
from jssp_variator.search.reinsertion.congestion import congestion_of
from jssp_variator.search.reinsertion.workspace import Workspace
from jssp_variator.search.tabu.prices import (
    Prices,
    Removal,
    counts_loads,
    least_price_of_place,
    price_of_mode,
    price_of_place,
    time_cost,
)
from pisa_protocol.kernels import inline_kernel, wide

#: A place whose price is this many times the heat above the best is not drawn.
MARGIN = 3.0
#: In a replan, the price of another worker than the old plan's, in mean durations.
REPLACEMENT = 0.3
_NOISE = np.log(-np.log((np.arange(256) + 0.5) / 256))


class Choice(NamedTuple):
    """A mode and a cut, with their price and its noise. There is none yet if `mode` is -1."""

    mode: int
    cut: Cut
    price: float


class Terms(NamedTuple):
    """What all places of one operation share."""

    step: int
    gap: Gap
    floor: int  # the lateness that the other operations have without it
    heat: float
    prices: Prices
    state: State


class Limits(NamedTuple):
    """When an operation may start and must end, as far as its job goes."""

    ready: int
    latest_end: int


@inline_kernel
def limits_of(space: Workspace, node: int) -> Limits:
    """Return an operation's limits."""
    graph, holds = space.graph, space.holds
    return Limits(ready_for(graph, holds, node), latest_end_for(graph, holds, node))


@inline_kernel
def draw_place(shop: ShopArrays, space: Workspace, terms: Terms) -> Choice:
    """Try the old mode, which is hard to beat, and then the others from the shortest on."""
    graph, holds, node, old = space.graph, space.holds, terms.gap.node, terms.gap.mode
    limits = limits_of(space, node)
    operation, charge = operation_of(shop.alternatives, old), space.style.charge
    has_loads = counts_loads(terms.prices)
    best = Choice(-1, terms.gap.cut, np.inf)
    for index in range(-1, num_modes(shop.alternatives, operation)):
        mode = old if index < 0 else mode_number(shop.alternatives, operation, index)
        if mode == old and index >= 0:
            continue
        price = price_of_mode(shop, graph, terms.prices, charge, node, mode)
        unhindered = _least_lateness(shop, space, mode, limits.latest_end - limits.ready)
        if not (
            has_loads
            or is_real(shop.constraints)
            or _may_win(space, terms, unhindered, price, best)
        ):
            break
        price += congestion_of(shop, space, mode)
        price += REPLACEMENT * space.unit * holds.resources.modes[mode].is_replacement
        if index >= 0 and not has_loads:
            lateness = _least_lateness(shop, space, mode, _room(shop, space, terms, limits, mode))
            if not _may_win(space, terms, lateness, price, best):
                continue
        best = _try_cuts(shop, space, terms, limits, Choice(mode, best.cut, price), best)
    return best


@inline_kernel
def _room(shop: ShopArrays, space: Workspace, terms: Terms, limits: Limits, mode: int) -> int:
    """Return the longest that a mode's machine could spare, whoever the worker is."""
    graph, times, machine = space.graph, space.holds.times, np.uint32(shop.machine[mode])
    if space.looked[machine] != terms.step:
        node, room = first_cut(shop, graph, space.holds, mode, terms.gap.low).on_machine, -NEVER
        while True:
            follower = graph.machine_next[node]
            until = times[follower].latest_start if follower < graph.size else NEVER
            room = max(room, min(until, limits.latest_end) - max(times[node].finish, limits.ready))
            if follower >= graph.size or graph.position[follower] >= terms.gap.high:
                break
            node = follower
        space.looked[machine], space.rooms[machine] = terms.step, room
    return wide(space.rooms[machine])


@inline_kernel
def _least_lateness(shop: ShopArrays, space: Workspace, mode: int, room: int) -> int:
    """Bound a mode's lateness, if it has so much time. A pause may hide some of that."""
    lacking = wide(shop.duration[mode]) - room
    if is_real(shop.constraints):
        return min(lacking, wide(space.holds.resources.modes[mode].attended))
    return lacking


@inline_kernel
def _try_cuts(
    shop: ShopArrays,
    space: Workspace,
    terms: Terms,
    limits: Limits,
    candidate: Choice,
    best: Choice,
) -> Choice:
    """Go through the cuts of a mode with some price, until it starts too late to win at any."""
    graph, holds, constraints, mode = space.graph, space.holds, shop.constraints, candidate.mode
    charge, removal, clock = space.style.charge, Removal(terms.gap.node, 0), clock_of(holds, mode)
    least = candidate.price + least_price_of_place(graph, terms.prices, charge, removal)
    by_job = latest_staffed_start(
        constraints, holds.resources, mode, shop.duration[mode], NEVER, limits.latest_end
    )
    is_old = space.style.is_exact and mode == terms.gap.mode
    cut = first_cut(shop, graph, holds, mode, terms.gap.low)
    while cut.position <= terms.gap.high:
        free = free_after(holds, cut.on_machine, cut.of_worker, cut.with_tool)
        soonest = staffed_start(constraints, clock, limits.ready, free, 0)
        if not _may_win(space, terms, soonest - by_job, least, best):
            break
        if not (is_old and is_same_place(cut, terms.gap.cut)):
            after, lateness = wide(cut.on_machine), lateness_of(shop, space, limits, mode, cut)
            price = candidate.price + price_of_place(
                graph, terms.prices, charge, removal, mode, after
            )
            if _may_win(space, terms, lateness, price, best):
                price += _time_price(space, terms, lateness)
                price += terms.heat * _NOISE[randint(terms.state, len(_NOISE))]
                best = Choice(mode, cut, price) if price < best.price else best
        cut = next_cut(graph, holds, cut)
    return best


@inline_kernel
def lateness_of(shop: ShopArrays, space: Workspace, limits: Limits, mode: int, cut: Cut) -> int:
    """Return how much later a mode would start at a cut than it must, to hold up nothing."""
    graph, holds, times = space.graph, space.holds, space.holds.times
    free = free_after(holds, cut.on_machine, cut.of_worker, cut.with_tool)
    setup = setup_into(graph, shop.constraints, wide(cut.on_machine), mode)
    start = staffed_start(shop.constraints, clock_of(holds, mode), limits.ready, free, setup)
    follower = graph.machine_next[cut.on_machine]
    by_machine = times[follower].latest_begin
    if is_real(shop.constraints) and follower < graph.size:
        setup = setup_from(graph, shop.constraints, mode, wide(follower))
        by_machine = latest_begin(graph, holds, follower, setup)
    end = min(limits.latest_end, by_machine, times[holds.tool_next[cut.with_tool]].latest_begin)
    attended_end = times[holds.worker_next[cut.of_worker]].latest_begin
    return start - latest_staffed_start(
        shop.constraints, holds.resources, mode, shop.duration[mode], attended_end, end
    )


@inline_kernel
def _time_price(space: Workspace, terms: Terms, lateness: int) -> float:
    own = space.style.own_share
    return time_cost(terms.prices, own * lateness + (1 - own) * max(lateness, terms.floor))


@inline_kernel
def _may_win(space: Workspace, terms: Terms, lateness: int, price: float, best: Choice) -> bool:
    """Tell whether a place could be drawn, given its lateness and the rest of its price."""
    return price + _time_price(space, terms, lateness) < best.price + MARGIN * terms.heat
