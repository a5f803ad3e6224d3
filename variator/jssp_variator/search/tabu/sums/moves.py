"""Choosing a move on one job's critical path, by its estimated effect on all jobs."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays, is_real
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import own_time
from jssp_variator.core.arrays import Alternatives, Floats, Longs, ShopArrays
from jssp_variator.core.modes import choices
from jssp_variator.core.objectives import chebyshev, is_sum
from jssp_variator.core.rng import State, uniform
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import completion
from jssp_variator.search.graph.links import added_changeover, saved_changeover
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.graph.paths import block_end
from jssp_variator.search.moves.blocks import (
    Choice,
    Move,
    is_safe,
    is_tabu,
    mode_slot,
    new_predecessor,
    no_choice,
    node_at,
)
from jssp_variator.search.moves.reassignment import (
    Reassignment,
    first_place,
    first_real_place,
    fits_behind,
    no_reassignment,
)
from jssp_variator.search.tabu.prices import (
    Leaving,
    Prices,
    counts_loads,
    counts_sequences,
    draw_off_path,
    least_price_of_place,
    price_of,
    price_of_place,
    time_cost,
    time_for,
)
from jssp_variator.search.tabu.sums.job_costs import JobCosts, tracked_cost
from jssp_variator.search.tabu.sums.job_tails import (
    JobTails,
    Placing,
    Singles,
    discount_gains,
    estimate_ends,
    estimate_reassigned,
)
from jssp_variator.search.tabu.sums.windows import Window, holds_place, limits
from pisa_protocol.kernels import inline_kernel, wide

#: How many neighbours an operation may pass in one move, and its places on another machine.
REACH, PLACES = 4, 2
#: The same in a real shop, where families and pauses make some farther places good.
REAL_REACH, REAL_PLACES = 8, 6
#: To cut changeover time, it may go to this many places.
MOST_PLACES = 16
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
    objectives: Longs
    goals: Longs
    scales: Floats  # the target's, but zero for the loads, which have `prices`
    untracked: Floats  # what the other jobs add to a sum, or their maximum if it is higher
    estimates: Floats


@inline_kernel
def choose_block_move(search: Search, begin: int, step: int) -> Choice:
    """Pick the best move on the path that is not tabu, and may shorten a block."""
    graph, choice = search.graph, no_choice()
    reach = REAL_REACH if is_real(graph.constraints) else REACH
    while begin < graph.size:
        end = block_end(graph, begin)
        for index in range(4 * min(end - begin, reach)):
            choice = _consider(search, _edge_move(begin, end, index), step, choice)
        choice = _try_inner(search, graph.constraints, begin, end, step, choice)
        begin = end + 1
    return choice


@inline_kernel
def _consider(search: Search, move: Move, step: int, choice: Choice) -> Choice:
    graph = search.graph
    if move.source == move.target or not is_safe(graph, move):
        return choice
    if is_tabu(graph, search.tabu, move, step):
        return choice
    estimate_ends(graph, search.tails, move)
    miss = _priced(search, graph.constraints, move, _estimated_miss(search))
    return Choice(move, miss) if miss < choice.estimate else choice


@inline_kernel
def _priced(search: Search, constraints: ConstraintArrays | None, move: Move, miss: float) -> float:
    if constraints is None:
        return miss
    graph, prices, node = search.graph, search.prices, wide(node_at(search.graph, move.source))
    mover, after = (
        Leaving(node, saved_changeover(graph, constraints, node)),
        new_predecessor(graph, move),
    )
    price = price_of_place(graph, constraints, prices, REAL_CHARGE, mover, graph.mode[node], after)
    return time_for(prices, time_cost(prices, miss) + price)


@inline_kernel
def _try_inner(
    search: Search,
    constraints: ConstraintArrays | None,
    begin: int,
    end: int,
    step: int,
    choice: Choice,
) -> Choice:
    """Try the moves within a block that cut changeover time."""
    if constraints is not None:
        graph = search.graph
        for source in range(begin, end + 1):
            node = node_at(graph, source)
            saved = saved_changeover(graph, constraints, node)
            high = min(source + REAL_REACH, end) if saved > 0 else 0
            for target in range(max(source - REAL_REACH, begin), high + 1):
                move = Move(source, target)
                added = added_changeover(
                    graph, constraints, graph.mode[node], new_predecessor(graph, move)
                )
                if added < saved:
                    choice = _consider(search, move, step, choice)
    return choice


@inline_kernel
def _edge_move(begin: int, end: int, index: int) -> Move:
    """Number a block's moves to and from its edges, four for each distance. A repeat is empty."""
    distance, at_rear, outwards = index // 4 + 1, index & 2 > 0, index & 1 > 0
    if (outwards and distance == 1) or (at_rear and distance == end - begin):
        return Move(begin, begin)
    edge, inner = (end, end - distance) if at_rear else (begin, begin + distance)
    return Move(inner, edge) if outwards else Move(edge, inner)


@inline_kernel
def estimate_values(search: Search, ends: Singles, values: Floats) -> None:
    """Work out the objectives' values from the tracked jobs' ends."""
    for axis, objective in enumerate(search.objectives):
        tracked, others = tracked_cost(search.costs, objective, ends), search.untracked[axis]
        values[axis] = tracked + others if is_sum(objective) else max(tracked, others)


@inline_kernel
def _estimated_miss(search: Search) -> float:
    discount_gains(search.graph.constraints, search.tails)
    estimate_values(search, search.tails.estimates, search.estimates)
    return chebyshev(search.estimates, search.goals, search.scales) + TIES * uniform(search.state)


@inline_kernel
def choose_other_machine(
    shop: ShopArrays,
    alternatives: Alternatives,
    search: Search,
    begin: int,
    step: int,
    rival: float,
) -> Reassignment:
    """Pick the best move to another machine that is not tabu, and beats the estimate `rival`."""
    graph, prices = search.graph, search.prices
    best = no_reassignment(time_cost(prices, rival))
    charge = REAL_CHARGE if is_real(graph.constraints) else CHARGE
    copy_into(graph.cursors, search.window.anchors)
    for place in range(begin, graph.size + OFF_PATH * counts_loads(prices)):
        on_path = place < graph.size
        node = wide(node_at(graph, place)) if on_path else _draw(search)
        # Unless the path goes on along its machine, an operation must end sooner to shorten it.
        holds_up = place + 1 < graph.size and node_at(graph, place + 1) == graph.machine_next[node]
        old = graph.mode[node]
        for mode in alternatives.modes[choices(alternatives, alternatives.operation[old])]:
            price = charge * (shop.duration[mode] - graph.duration[node])
            if counts_loads(prices):
                price = price_of(shop, prices, graph.loads, old, mode)
            if search.tabu[mode_slot(mode)] <= step:
                trial = _Trial(node, wide(mode), price, on_path, holds_up)
                best = _try_mode(shop, graph.constraints, search, trial, best)
    return best


@inline_kernel
def _draw(search: Search) -> int:
    low, stop = limits(search.window)
    return draw_off_path(
        search.graph, search.graph.constraints, search.prices, low, stop, search.state
    )


class _Trial(NamedTuple):
    node: int
    mode: int
    price: float
    on_path: bool
    holds_up: bool


@inline_kernel
def _try_mode(
    shop: ShopArrays,
    constraints: ConstraintArrays | None,
    search: Search,
    trial: _Trial,
    best: Reassignment,
) -> Reassignment:
    graph, (node, mode, price, on_path, holds_up) = search.graph, trial
    if mode == graph.mode[node] and (on_path or not counts_sequences(search.prices)):
        return best
    if constraints is not None:
        return _try_real_places(shop, constraints, search, trial, best)
    if not on_path and price >= 0:
        return best
    ready = graph.end[graph.job_prev[node]]
    after = wide(first_place(graph, shop.machine[mode], ready))
    for _ in range(PLACES):
        finish = max(ready, graph.end[after]) + shop.duration[mode]
        if finish >= graph.end[node] and not (holds_up or price < 0):
            break
        best = _try_place(search, trial, Placing(after, finish, finish), price, best)
        after = wide(graph.machine_next[after])
        if after >= graph.size:
            break
    return best


@inline_kernel
def _try_real_places(
    shop: ShopArrays,
    constraints: ConstraintArrays,
    search: Search,
    trial: _Trial,
    best: Reassignment,
) -> Reassignment:
    """Try the first places, and then each that is cheaper than all before it."""
    graph, prices, (node, mode, price, on_path, holds_up) = search.graph, search.prices, trial
    details, mover = graph.details[node], Leaving(node, saved_changeover(graph, constraints, node))
    least = price + least_price_of_place(graph, prices, REAL_CHARGE, mover)
    if not on_path and least >= 0:
        return best
    arrival, cheapest = own_time(constraints, mode, details.awaited), np.inf
    after = first_real_place(graph, shop.machine[mode], arrival)
    for index in range(MOST_PLACES * (1 if on_path else 4)):
        following = wide(graph.machine_next[after])
        total = price + price_of_place(graph, constraints, prices, REAL_CHARGE, mover, mode, after)
        is_promising = index <= REAL_PLACES or total < cheapest if on_path else total < 0
        if is_promising and after != node and following != node:
            set_up = graph.end[after] + setup_time(constraints, graph.details[after].source, mode)
            end = max(arrival, set_up) + shop.duration[mode]
            delay = completion(constraints, mode, end) - details.ready
            if delay < 0 or holds_up or total < 0:
                by_machine = end + setup_time(constraints, mode, graph.details[following].target)
                placing = Placing(after, by_machine, graph.end[node] + delay)
                best = _try_place(search, trial, placing, total, best)
            cheapest = min(cheapest, total)
        if following >= graph.size or (index >= REAL_PLACES and cheapest <= least):
            break
        after = following
    return best


@inline_kernel
def _try_place(
    search: Search, trial: _Trial, placing: Placing, price: float, best: Reassignment
) -> Reassignment:
    graph, after = search.graph, placing.after
    if holds_place(graph, search.window, after) and fits_behind(graph, trial.node, after):
        estimate_reassigned(search.graph, search.tails, trial.node, placing)
        estimate = time_cost(search.prices, _estimated_miss(search)) + price
        if estimate < best.estimate:
            return Reassignment(trial.node, trial.mode, placing.after, estimate)
    return best
