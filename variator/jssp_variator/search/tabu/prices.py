"""What the machines' sequences cost a tabu search, beside the time that the jobs take.

Where a target counts loads, a schedule's cost is the sum of its overshoots. Below their goals,
time and loads still count a little, so that the search keeps some slack to trade.
"""

from typing import NamedTuple

from jssp_variator.constraints.arrays import (
    CHANGEOVERS,
    COST,
    MOVED,
    NUM_TOTALS,
    WORK,
    ConstraintArrays,
    is_real,
)
from jssp_variator.core.arrays import NEVER, Alternatives, Longs, ShopArrays
from jssp_variator.core.loads import rate_of, work_of
from jssp_variator.core.objectives import (
    MAX_WORKLOAD,
    MOVED_OPERATIONS,
    TOTAL_CHANGEOVER,
    TOTAL_COST,
    TOTAL_WORKLOAD,
)
from jssp_variator.core.offspring import Offspring
from jssp_variator.search.graph.links import added_changeover, added_moves, saved_changeover, stays
from jssp_variator.search.graph.nodes import Graph
from jssp_variator.search.moves.blocks import Move, new_predecessor, node_at
from pisa_protocol.kernels import inline_kernel, wide

#: What a tick of time and a tick of work count below their goals, against one above.
TIME_SLACK, WORK_SLACK = 0.02, 0.05


class Goal(NamedTuple):
    """A rate of zero leaves the load out."""

    value: int
    rate: float


class Prices(NamedTuple):
    """Time costs `slope` a tick up to the `deadline`."""

    deadline: int
    slope: float
    each: Goal  # machine's workload
    work: Goal
    changeovers: Goal
    moved: Goal
    money: Goal  # the total cost


@inline_kernel
def prices_for(
    alternatives: Alternatives | None, offspring: Offspring, row: int, deadline: int
) -> Prices:
    """Read a row's target. In a classic shop no move changes a load, so none counts."""
    none = Goal(0, 0.0)
    if alternatives is not None:
        each, work = _goal(offspring, row, MAX_WORKLOAD), _goal(offspring, row, TOTAL_WORKLOAD)
        changeovers = _goal(offspring, row, TOTAL_CHANGEOVER)
        moved, money = _goal(offspring, row, MOVED_OPERATIONS), _goal(offspring, row, TOTAL_COST)
        if each.rate + work.rate + changeovers.rate + moved.rate + money.rate > 0:
            deadline = alternatives.horizon if deadline == NEVER else deadline
            return Prices(deadline, TIME_SLACK, each, work, changeovers, moved, money)
    return Prices(0, 1.0, none, none, none, none, none)


@inline_kernel
def _goal(offspring: Offspring, row: int, wanted: int) -> Goal:
    for axis, objective in enumerate(offspring.objectives):
        if objective == wanted:
            return Goal(offspring.targets.goals[row, axis], offspring.targets.scales[row, axis])
    return Goal(0, 0.0)


@inline_kernel
def tightened(alternatives: Alternatives | None, prices: Prices, time: int, loads: Longs) -> Prices:
    """Once every goal is met, aim a tick below the highest workload, which has no other slope."""
    if alternatives is None:
        return prices
    deadline, slope, each, work, changeovers, moved, money = prices
    if each.rate > 0 and time <= deadline and _overshoots(prices, loads) == 0:
        highest = 0
        for load in loads[:-NUM_TOTALS]:
            highest = max(highest, load)
        each = Goal(min(each.value, highest - 1), each.rate)
    return Prices(deadline, slope, each, work, changeovers, moved, money)


@inline_kernel
def counts_loads(prices: Prices) -> bool:
    """Tell whether the target has a load."""
    return prices.slope < 1


@inline_kernel
def counts_sequences(prices: Prices) -> bool:
    """Tell whether the target has a load that a move on the same machine may change."""
    return prices.changeovers.rate + prices.moved.rate + prices.money.rate > 0


@inline_kernel
def counts_moved(prices: Prices) -> bool:
    """Tell whether the target has the operations that a replan moves."""
    return prices.moved.rate > 0


@inline_kernel
def schedule_cost(
    alternatives: Alternatives | None, prices: Prices, time: float, loads: Longs
) -> float:
    """Return what a search minimises."""
    if alternatives is None:
        return float(time)
    return time_cost(prices, time) + _load_cost(prices, loads)


@inline_kernel
def time_within(
    alternatives: Alternatives | None, prices: Prices, cost: float, loads: Longs
) -> float:
    """Return the time at which a schedule with some loads has a given `schedule_cost`."""
    return cost if alternatives is None else time_for(prices, cost - _load_cost(prices, loads))


@inline_kernel
def time_cost(prices: Prices, time: float) -> float:
    """Return the cost of a longest path, or of a miss in the jobs' objectives."""
    return time - (1 - prices.slope) * min(time - prices.deadline, 0)


@inline_kernel
def time_for(prices: Prices, cost: float) -> float:
    """Return the time that has a given `time_cost`."""
    return cost + (1 / prices.slope - 1) * min(cost - prices.deadline, 0)


@inline_kernel
def _load_cost(prices: Prices, loads: Longs) -> float:
    """Return the cost of the loads. Every machine above the goal counts, not just the worst."""
    cost = _overshoots(prices, loads) + _work_slack(prices) * loads[WORK]
    cost += WORK_SLACK * prices.changeovers.rate * loads[CHANGEOVERS]
    cost += WORK_SLACK * prices.moved.rate * loads[MOVED]
    cost += WORK_SLACK * prices.money.rate * loads[COST]
    if prices.each.rate:
        for machine in range(len(loads) - NUM_TOTALS):
            cost += _overshoot(prices.each, loads[machine])
    return float(cost)


@inline_kernel
def price_of_mode(
    shop: ShopArrays, graph: Graph, prices: Prices, charge: float, node: int, mode: int
) -> float:
    """Return how the workloads' cost changes when an operation takes a mode.

    If the target counts no load, each added tick of work costs `charge`.
    """
    if not counts_loads(prices):
        return float(charge * (shop.duration[mode] - graph.duration[node]))
    old = wide(graph.mode[node])
    if old == mode:
        return 0.0
    freed = work_of(shop.constraints, shop.duration, old)
    taken = work_of(shop.constraints, shop.duration, mode)
    relief = _rise(prices.each, graph.loads[shop.machine[old]], -freed)
    burden = _rise(prices.each, graph.loads[shop.machine[mode]], taken)
    total = _rise(prices.work, graph.loads[WORK], taken - freed)
    spent = _money_price(graph, prices, shop.cost[mode] - shop.cost[old])
    return _work_slack(prices) * (taken - freed) + total + relief + burden + spent


class Removal(NamedTuple):
    """An operation that is to take another place, and the changeover time that its going saves."""

    node: int
    saved: int


@inline_kernel
def removal_of(graph: Graph, node: int) -> Removal:
    """Describe taking an operation from its place."""
    return Removal(node, saved_changeover(graph, graph.constraints, node))


@inline_kernel
def price_of_place(
    graph: Graph, prices: Prices, charge: float, removal: Removal, mode: int, after: int
) -> float:
    """Return how the sequences' cost changes when an operation goes behind another node.

    If the target counts no load, each added tick of changeover costs `charge`.
    """
    if not is_real(graph.constraints):
        return 0.0
    added = added_changeover(graph, graph.constraints, mode, after)
    moves = added_moves(graph, graph.constraints, removal.node, mode, after)
    price = _sequence_price(graph, prices, charge, added - removal.saved, moves)
    if prices.money.rate > 0:
        spent = added * rate_of(graph.constraints, mode) - _saved_money(graph, removal)
        price += _money_price(graph, prices, spent)
    return price


@inline_kernel
def least_price_of_place(graph: Graph, prices: Prices, charge: float, removal: Removal) -> float:
    """Return the price of a place that needs no changeover and is in the old plan's order."""
    if not is_real(graph.constraints):
        return 0.0
    moves = stays(graph, graph.constraints, removal.node) - 1
    price = _sequence_price(graph, prices, charge, -removal.saved, moves)
    if prices.money.rate > 0:
        price += _money_price(graph, prices, -_saved_money(graph, removal))
    return price


@inline_kernel
def with_price_of_move(
    graph: Graph,
    constraints: ConstraintArrays | None,
    prices: Prices,
    charge: float,
    move: Move,
    time: float,
) -> float:
    """Return the time that costs as much as `time` plus the price of a move within a block."""
    if constraints is None:
        return time
    node, after = wide(node_at(graph, move.source)), new_predecessor(graph, move)
    removal, mode = removal_of(graph, node), wide(graph.mode[node])
    price = price_of_place(graph, prices, charge, removal, mode, after)
    return time_for(prices, time_cost(prices, time) + price)


@inline_kernel
def _sequence_price(graph: Graph, prices: Prices, charge: float, added: int, moves: int) -> float:
    if not counts_loads(prices):
        return charge * added
    slack = prices.changeovers.rate * added + prices.moved.rate * moves
    price = WORK_SLACK * slack + _rise(prices.moved, graph.loads[MOVED], moves)
    return price + _rise(prices.changeovers, graph.loads[CHANGEOVERS], added)


@inline_kernel
def _saved_money(graph: Graph, removal: Removal) -> int:
    return removal.saved * rate_of(graph.constraints, graph.mode[removal.node])


@inline_kernel
def _money_price(graph: Graph, prices: Prices, spent: int) -> float:
    return WORK_SLACK * prices.money.rate * spent + _rise(prices.money, graph.loads[COST], spent)


@inline_kernel
def _work_slack(prices: Prices) -> float:
    return WORK_SLACK * max(prices.work.rate, prices.each.rate / 2)


@inline_kernel
def _overshoots(prices: Prices, loads: Longs) -> float:
    cost = _overshoot(prices.work, loads[WORK]) + _overshoot(prices.moved, loads[MOVED])
    cost += _overshoot(prices.changeovers, loads[CHANGEOVERS])
    return cost + _overshoot(prices.money, loads[COST])


@inline_kernel
def _overshoot(goal: Goal, load: int) -> float:
    return goal.rate * max(load - goal.value, 0)


@inline_kernel
def _rise(goal: Goal, load: int, change: int) -> float:
    return goal.rate * (max(load + change, goal.value) - max(load, goal.value))
