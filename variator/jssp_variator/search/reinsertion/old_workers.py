"""After a replan's search: giving work back to the old plan's workers, where that costs nothing."""

from collections.abc import Callable

import numpy as np

from jssp_variator.constraints.resources import ResourceArrays
from jssp_variator.core.arrays import Ints, Longs, ShopArrays
from jssp_variator.core.deadlines import harmless_end
from jssp_variator.core.loads import rate_of
from jssp_variator.core.modes import mode_number, num_modes, operation_of
from jssp_variator.core.objectives import (
    MAKESPAN,
    MAX_WORKLOAD,
    OWN,
    TOTAL_COST,
    TOTAL_FLOW_TIME,
    TOTAL_WORKLOAD,
)
from jssp_variator.search.graph.holds import lateness_at, set_job_deadlines, sweep_around, time_jobs
from jssp_variator.search.graph.nodes import write_order
from jssp_variator.search.graph.paths import read_ends
from jssp_variator.search.moves.cuts import Gap, first_cut, next_cut, put_back, take_out
from jssp_variator.search.reinsertion.choice import lateness_of, limits_of
from jssp_variator.search.reinsertion.reordering import load_order, sort_between_starts
from jssp_variator.search.reinsertion.search import FOR_SUMS_AND_LOADS, REACH
from jssp_variator.search.reinsertion.targets import last_end
from jssp_variator.search.reinsertion.workspace import Workspace, new_workspace
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel, wide


def has_replacements(shop: ShopArrays) -> bool:
    """Tell whether any operation could have another worker than in an earlier plan."""
    return shop.resources is not None and bool(shop.resources.modes["is_replacement"].any())


def with_old_workers(
    shop: ShopArrays, objectives: Longs, orders: Ints, score: Callable[[Ints], Longs]
) -> Ints:
    """Return the orders with the old workers wherever no `score` is the worse for it."""
    assert shop.resources
    mended = orders.copy()
    _give_back(shop, shop.resources, objectives, mended)
    # Of a user's own objective, nothing is known beforehand.
    is_no_worse = (score(mended) <= score(orders)).all(axis=1, keepdims=True)
    return np.where(is_no_worse, mended, orders)


@allocating_kernel
def _give_back(
    shop: ShopArrays, resources: ResourceArrays, objectives: Longs, orders: Ints
) -> None:
    space = new_workspace(shop, resources, len(objectives), FOR_SUMS_AND_LOADS)
    for order in orders:
        load_order(shop, space, order)
        _allow_no_loss(shop, objectives, space)
        while _make_pass(shop, objectives, space):
            pass
        write_order(space.graph, order)


@inline_kernel
def _allow_no_loss(shop: ShopArrays, objectives: Longs, space: Workspace) -> None:
    """Let a job end later only while it stays on time, and only if nothing else counts its end."""
    ends = space.deadlines
    time_jobs(space.graph, space.holds)
    read_ends(space.graph, ends)
    latest = last_end(ends) * (1 if MAKESPAN in objectives else 2)
    if TOTAL_FLOW_TIME not in objectives and OWN not in objectives:
        for job, end in enumerate(ends):
            ends[job] = min(harmless_end(shop, job, end), latest)
    set_job_deadlines(space.graph, space.holds, ends)


@kernel
def _make_pass(shop: ShopArrays, objectives: Longs, space: Workspace) -> bool:
    """Try each operation that has another worker, and tell whether any was given back."""
    graph, holds, has_changed = space.graph, space.holds, False
    time_jobs(graph, holds)
    sort_between_starts(space, 0.5)
    for position in range(graph.size):
        node = wide(graph.order[position])
        if holds.resources.modes[graph.mode[node]].is_replacement:
            lateness_at(graph, holds, position)
            gap = take_out(shop, graph, holds, node, REACH)
            sweep_around(graph, holds, gap.low, position, gap.high)
            has_changed |= _put_back_with_old_worker(shop, objectives, space, gap)
    return has_changed


@inline_kernel
def _put_back_with_old_worker(
    shop: ShopArrays, objectives: Longs, space: Workspace, gap: Gap
) -> bool:
    """Look for a cut at the operation's place on its machine, or else leave it as it was."""
    graph, holds, limits = space.graph, space.holds, limits_of(space, gap.node)
    operation = operation_of(shop.alternatives, gap.mode)
    for index in range(num_modes(shop.alternatives, operation)):
        mode = mode_number(shop.alternatives, operation, index)
        is_old = not holds.resources.modes[mode].is_replacement
        if (
            is_old
            and shop.machine[mode] == shop.machine[gap.mode]
            and _is_no_dearer(shop, objectives, mode, gap.mode)
        ):
            cut = first_cut(shop, graph, holds, mode, gap.low)
            while cut.position <= gap.high:
                is_in_place = cut.on_machine == gap.cut.on_machine
                if is_in_place and lateness_of(shop, space, limits, mode, cut) <= 0:
                    put_back(shop, graph, holds, gap, mode, cut)
                    return True
                cut = next_cut(graph, holds, cut)
    put_back(shop, graph, holds, gap, gap.mode, gap.cut)
    return False


@inline_kernel
def _is_no_dearer(shop: ShopArrays, objectives: Longs, mode: int, other: int) -> bool:
    is_longer = shop.duration[mode] > shop.duration[other]
    has_higher_rate = rate_of(shop.constraints, mode) > rate_of(shop.constraints, other)
    if TOTAL_COST in objectives and (has_higher_rate or shop.cost[mode] > shop.cost[other]):
        return False
    return not (is_longer and (TOTAL_WORKLOAD in objectives or MAX_WORKLOAD in objectives))
