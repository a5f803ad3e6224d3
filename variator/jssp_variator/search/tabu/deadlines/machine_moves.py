"""Choosing another machine for an operation, by head and tail estimates of the longest path."""

from typing import NamedTuple

import numpy as np

from jssp_variator.constraints.arrays import ConstraintArrays
from jssp_variator.constraints.changeovers import setup_time
from jssp_variator.constraints.clocks import own_time
from jssp_variator.core.arrays import NEVER, Alternatives, ShopArrays
from jssp_variator.core.modes import choices
from jssp_variator.core.rng import uniform
from jssp_variator.search.graph.links import saved_changeover
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.moves.blocks import mode_slot, node_at
from jssp_variator.search.moves.reassignment import (
    Reassignment,
    first_place,
    first_real_place,
    fits_behind,
    no_reassignment,
    rewind,
)
from jssp_variator.search.tabu.deadlines.block_moves import CHARGE, LAST_RESORT, Rules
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


@inline_kernel
def choose_machine_move(
    shop: ShopArrays,
    alternatives: Alternatives,
    graph: Graph,
    path: Path,
    rules: Rules,
    rival: float,
) -> Reassignment:
    """Pick the best allowed move that beats a block move's estimate, `rival`.

    Estimates leave out what the loads cost now.
    """
    best = no_reassignment(time_cost(rules.prices, rival))
    rewind(shop, graph)
    on_path = graph.size - path.begin
    off_path = min(OFF_PATH, graph.size) if counts_loads(rules.prices) else 0
    for index in range(on_path + off_path):
        if index < on_path:
            node, floor = wide(node_at(graph, path.begin + index)), 0
        else:
            node = draw_off_path(graph, graph.constraints, rules.prices, 0, graph.size, rules.state)
            floor = path.length
        for mode in alternatives.modes[
            choices(alternatives, alternatives.operation[graph.mode[node]])
        ]:
            trial = _Trial(node, wide(mode), floor, path.aim)
            best = _try_mode(shop, graph, graph.constraints, trial, rules, best)
    return best


class _Trial(NamedTuple):
    """`node` is to take `mode`. The longest path stays at least `floor`."""

    node: int
    mode: int
    floor: int
    aim: int


@inline_kernel
def _try_mode(
    shop: ShopArrays,
    graph: Graph,
    constraints: ConstraintArrays | None,
    trial: _Trial,
    rules: Rules,
    best: Reassignment,
) -> Reassignment:
    node, mode, floor, _ = trial
    old, duration, prices = wide(graph.mode[node]), shop.duration[mode], rules.prices
    if mode == old and not (floor and counts_sequences(prices)):
        return best
    price, charge = 0.0, CHARGE * (duration - graph.duration[node])
    if counts_loads(prices):
        price, charge = price_of(shop, prices, graph.loads, old, mode), 0.0
    if constraints is not None:
        return _try_places(shop, graph, constraints, trial, price + charge, rules, best)
    limit = time_for(prices, best.estimate - price - charge)
    around = graph.end[graph.job_prev[node]] + graph.tail[graph.job_next[node]]
    if _is_idle(trial, prices, price) or max(floor, around + duration) >= limit:
        return best
    after, through = _best_place(graph, node, shop.machine[mode], limit - duration)
    if after < 0:
        return best
    return _consider(trial, after, through + duration, price + charge, rules, best)


@inline_kernel
def _is_idle(trial: _Trial, prices: Prices, price: float) -> bool:
    """While the path is too long, moves that change nothing would always beat those on it."""
    return trial.floor > max(prices.deadline, 0) and price >= 0


@inline_kernel
def _consider(
    trial: _Trial, after: int, through: int, price: float, rules: Rules, best: Reassignment
) -> Reassignment:
    prices, length, fraction = rules.prices, max(trial.floor, through), uniform(rules.state)
    estimate = time_cost(prices, length + fraction) + price
    promised = time_cost(prices, length) + price * counts_loads(prices)
    is_tabu = rules.tabu[mode_slot(trial.mode)] > rules.step
    if is_tabu and promised >= time_cost(prices, rules.record):
        estimate = LAST_RESORT * (1 + fraction)
    return (
        Reassignment(trial.node, trial.mode, after, estimate) if estimate < best.estimate else best
    )


@inline_kernel
def _best_place(graph: Graph, node: int, machine: int, limit: float) -> tuple[int, int]:
    """Find the place where an operation's head plus tail is least, if that is below `limit`."""
    ready, rest = graph.end[graph.job_prev[node]], graph.tail[graph.job_next[node]]
    after, best, least = first_place(graph, machine, ready), -1, int(np.ceil(min(limit, NEVER)))
    while True:
        start, following = max(ready, graph.end[after]), graph.machine_next[after]
        if start + rest >= least:
            break
        through = start + max(rest, graph.tail[following])
        if through < least and fits_behind(graph, node, after):
            best, least = wide(after), through
        if following >= graph.size:
            break
        after = following
    return best, least


@inline_kernel
def _try_places(
    shop: ShopArrays,
    graph: Graph,
    constraints: ConstraintArrays,
    trial: _Trial,
    price: float,
    rules: Rules,
    best: Reassignment,
) -> Reassignment:
    """Try the places on a machine of a real shop, each of which has a price of its own."""
    node, mode, floor, aim = trial
    details, prices, duration = graph.details[node], rules.prices, shop.duration[mode]
    arrival = own_time(constraints, mode, details.awaited)
    rest = aim - own_time(constraints, mode, details.latest_end)
    mover = Leaving(node, saved_changeover(graph, constraints, node))
    least = price + least_price_of_place(graph, prices, CHARGE, mover)
    if time_cost(prices, max(floor, arrival + duration + rest)) + least >= best.estimate:
        return best
    after = first_real_place(graph, shop.machine[mode], arrival)
    for _ in range(MOST_PLACES):
        following = wide(graph.machine_next[after])
        if after != node and following != node:
            set_up = graph.end[after] + setup_time(constraints, graph.details[after].source, mode)
            follows = (
                setup_time(constraints, mode, graph.details[following].target)
                + graph.tail[following]
            )
            through = max(arrival, set_up) + duration + max(rest, follows)
            total = price + price_of_place(graph, constraints, prices, CHARGE, mover, mode, after)
            may_win = time_cost(prices, max(floor, through)) + total < best.estimate
            if may_win and not _is_idle(trial, prices, total) and fits_behind(graph, node, after):
                best = _consider(trial, after, through, total, rules, best)
        if following >= graph.size:
            break
        after = following
        if time_cost(prices, graph.end[after] + duration + rest) + least >= best.estimate:
            break
    return best
