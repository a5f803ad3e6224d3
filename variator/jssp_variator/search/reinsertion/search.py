"""Annealing by reinsertion, which improves the schedules of a shop with workers or tools.

A *pass* goes along the order. It takes out each critical operation and some others, works out the
heads and latest starts around the gap, and puts the operation back in a mode and at a cut that are
drawn by their prices. Since the sweeps follow the pass, a step costs little more than its gap.

Where a target sets only deadlines and work never pauses, a price is as good as exact, and the draw
alone anneals. Otherwise the move is timed, and undone unless the Metropolis rule accepts it.
"""

import math
from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import CHANGEOVERS, WORK
from jssp_variator.constraints.resources import ResourceArrays
from jssp_variator.core.arrays import Longs, ShopArrays
from jssp_variator.core.objectives import are_loads, are_sums
from jssp_variator.core.offspring import MOVES_PER_PATIENCE, Offspring
from jssp_variator.core.rng import randint, uniform
from jssp_variator.core.timing import sort_by_start, time_order
from jssp_variator.search.graph.holds import lateness_at, sweep_around
from jssp_variator.search.graph.nodes import write_order
from jssp_variator.search.moves.cuts import Gap, is_same_place, put_back, take_back, take_out
from jssp_variator.search.reinsertion.choice import Terms, draw_place
from jssp_variator.search.reinsertion.congestion import update_congestion
from jssp_variator.search.reinsertion.reordering import (
    load_order,
    sort_between_starts,
    try_restaffing,
)
from jssp_variator.search.reinsertion.targets import aim, measure, take_target
from jssp_variator.search.reinsertion.workspace import Style, Workspace, forget, new_workspace
from jssp_variator.search.tabu.prices import Prices, prices_for
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide

FOR_DEADLINES = Style(
    is_exact=False,
    hot=0.11,
    cold=0.028,
    charge=0.7,
    thrift=0.0,
    own_share=0.4,
    congestion=1.0,
    off_path=0.2,
    late_share=1.0,
    restaffing=0.3,
    is_for_pins=False,
)
FOR_SUMS_AND_LOADS = Style(
    is_exact=True,
    hot=0.13,
    cold=0.02,
    charge=0.4,
    thrift=0.02,
    own_share=1.0,
    congestion=0.0,
    off_path=0.15,
    late_share=0.3,
    restaffing=0.0,
    is_for_pins=False,
)
#: Most moves leave the worst lateness as it is, and would let needless work pile up.
FOR_REAL_DEADLINES = FOR_SUMS_AND_LOADS._replace(thrift=0.2)
FOR_PINS = FOR_SUMS_AND_LOADS._replace(off_path=0.02, is_for_pins=True)
#: Where moves are timed, they are drawn at this heat throughout, in mean durations.
PROPOSAL_HEAT = 0.1
#: A search begins up to 1 + this / operations times as hot, as a small shop has few ways out.
SMALL_SHOP = 100
#: An operation moves at most this many positions in the order.
REACH = 200
#: A pass is broken off if it would leave a search fewer temperatures than this.
FEWEST_PASSES = 20


class _Progress(NamedTuple):
    """Where a search stands."""

    step: int
    position: int
    cost: float  # as last measured
    record: float


class _Heats(NamedTuple):
    """The temperatures of a pass, in ticks."""

    of_draws: float
    of_moves: float  # for the Metropolis rule


def reinsert(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Replace each row's order by the best that annealing towards its target meets."""
    assert shop.resources
    beyond_deadlines = are_sums(offspring.objectives) | are_loads(offspring.objectives)
    has_more = offspring.targets.scales[rows] @ beyond_deadlines > 0
    for_deadlines = FOR_REAL_DEADLINES if shop.constraints else FOR_DEADLINES
    _anneal_rows(shop, shop.resources, offspring, rows[~has_more], for_deadlines)
    _anneal_rows(shop, shop.resources, offspring, rows[has_more], FOR_SUMS_AND_LOADS)


def reinsert_for_pins(shop: ShopArrays, offspring: Offspring, rows: Longs) -> None:
    """Anneal each row, whose target counts nothing, until it keeps the pins."""
    assert shop.resources
    _anneal_rows(shop, shop.resources, offspring, rows, FOR_PINS)


@allocating_kernel
def _anneal_rows(
    shop: ShopArrays, resources: ResourceArrays, offspring: Offspring, rows: Longs, style: Style
) -> None:
    space = new_workspace(shop, resources, len(offspring.objectives), style)
    for row in rows:
        order = offspring.orders[row]
        take_target(offspring, row, space)
        forget(space)
        load_order(shop, space, order)
        offspring.moves[row] = _anneal(shop, offspring, row, space)
        time_order(shop, order, space.table)
        sort_by_start(shop, order, space.table)


@kernel
def _anneal(shop: ShopArrays, offspring: Offspring, row: int, space: Workspace) -> int:
    """Cool from the graph, leave the best order in the row, and count the steps."""
    style, state, effort = space.style, offspring.states[row], offspring.effort
    prices = prices_for(shop.alternatives, offspring, row, 0)
    steps = min(int(MOVES_PER_PATIENCE * effort.patience), effort.limit)
    progress = _Progress(0, randint(state, space.graph.size), np.inf, np.inf)
    warmth = (1 + SMALL_SHOP / space.graph.size) ** uniform(state)
    while True:
        progress = _begin_pass(shop, offspring, row, space, prices, progress)
        if progress.step >= steps or offspring.halt[0] or _is_done(style, progress.record):
            return progress.step
        if uniform(state) < style.restaffing and try_restaffing(shop, offspring, row, space):
            progress = _begin_pass(shop, offspring, row, space, prices, progress)
        heats = _heats(space, warmth, progress.step / steps)
        stop = progress.step + 1 + steps // FEWEST_PASSES
        progress = _make_pass(shop, offspring, row, space, prices, progress, heats, stop)


@inline_kernel
def _is_done(style: Style, record: float) -> bool:
    return style.is_for_pins and record <= 0


@inline_kernel
def _heats(space: Workspace, warmth: float, share_done: float) -> _Heats:
    hot = space.style.hot * warmth
    heat = space.unit * hot * (space.style.cold / hot) ** share_done
    return _Heats(space.unit * PROPOSAL_HEAT * warmth if space.style.is_exact else heat, heat)


@kernel
def _begin_pass(
    shop: ShopArrays,
    offspring: Offspring,
    row: int,
    space: Workspace,
    prices: Prices,
    progress: _Progress,
) -> _Progress:
    """Measure the graph, and renew its deadlines, its prices and its order."""
    cost = measure(shop, offspring, row, space, prices)
    if cost <= progress.record:  # an equal one too, so that the pool drifts over plateaus
        write_order(space.graph, offspring.orders[row])
    aim(shop, offspring, row, space, prices)
    if space.style.congestion > 0:
        update_congestion(shop, space)
    sort_between_starts(space, space.style.late_share * uniform(offspring.states[row]))
    return _Progress(progress.step, progress.position, cost, min(cost, progress.record))


@kernel
def _make_pass(
    shop: ShopArrays,
    offspring: Offspring,
    row: int,
    space: Workspace,
    prices: Prices,
    progress: _Progress,
    heats: _Heats,
    stop: int,
) -> _Progress:
    """Go on to the end of the order, or until step `stop`."""
    graph, holds, style, state = space.graph, space.holds, space.style, offspring.states[row]
    step, position, cost, record = progress
    first_cost = cost
    while position < graph.size and step < stop and not offspring.halt[0]:
        position += 1
        if lateness_at(graph, holds, position - 1) < 0 and uniform(state) >= style.off_path:
            continue
        step += 1
        busy = _busy_time(space)
        gap = take_out(shop, graph, holds, wide(graph.order[position - 1]), REACH)
        floor = sweep_around(graph, holds, gap.low, gap.cut.position, gap.high)
        if not _reinsert(shop, space, Terms(step, gap, floor, heats.of_draws, prices, state)):
            continue
        if not (style.is_exact or _may_be_below(space, gap, floor, record - first_cost)):
            continue
        new = measure(shop, offspring, row, space, prices)
        rise = new - cost + style.thrift * (_busy_time(space) - busy)
        if style.is_exact and rise > 0 and rise > -heats.of_moves * math.log(1 - uniform(state)):
            take_back(shop, graph, holds, gap)
            continue
        cost = new
        if cost < record:
            record = cost
            write_order(graph, offspring.orders[row])
            stop = 0 if _is_done(style, record) else stop
    # A pass that takes nothing out counts too, so that every search ends.
    return _Progress(max(step, progress.step + 1), position % graph.size, cost, record)


@inline_kernel
def _busy_time(space: Workspace) -> int:
    return wide(space.graph.loads[WORK] + space.graph.loads[CHANGEOVERS])


@inline_kernel
def _reinsert(shop: ShopArrays, space: Workspace, terms: Terms) -> bool:
    """Put an operation back at a place that is drawn, and tell whether that is a new one."""
    gap, (mode, cut, _) = terms.gap, draw_place(shop, space, terms)
    is_new = mode >= 0 and not (mode == gap.mode and is_same_place(cut, gap.cut))
    if not is_new:
        mode, cut = gap.mode, gap.cut
    put_back(shop, space.graph, space.holds, gap, mode, cut)
    return is_new


@inline_kernel
def _may_be_below(space: Workspace, gap: Gap, floor: int, lateness: float) -> bool:
    """Tell from around an operation that has moved whether the schedule may be less late."""
    position = wide(space.graph.position[gap.node])
    return floor < lateness and lateness_at(space.graph, space.holds, position) < lateness
