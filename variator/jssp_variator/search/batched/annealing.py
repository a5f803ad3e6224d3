"""Simulated annealing on many schedules in step, so that one call scores all their neighbours.

Each row is a *chain*. In each step it draws some neighbours, and goes on from the best of those
that the Metropolis rule accepts. Nothing is known of the objective's scale, so a chain measures its
temperature in the median rise that it meets.
"""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from jssp_variator.core.arrays import Flags, Floats, Ints, Longs, ShopArrays
from jssp_variator.core.objectives import chebyshev
from jssp_variator.core.offspring import MOVES_PER_PATIENCE, LocalArchives, Offspring
from jssp_variator.core.rng import uniform
from jssp_variator.core.sorting import copy_into
from jssp_variator.core.timing import new_timetable, sort_by_start, time_order
from jssp_variator.core.units import Amounts, amounts
from jssp_variator.search.batched.neighbours import (
    NUM_LINKS,
    link_order,
    move_at_random,
    new_scratch,
)
from jssp_variator.search.local_archives import slot_for
from pisa_protocol.kernels import allocating_kernel, inline_kernel, kernel

#: The first and last temperatures, in median rises.
HOT, COLD = 0.15, 0.015
#: The factor by which one rise moves the estimate of their median.
MEDIAN_STEP = 1.02
#: A call costs as much as scoring some tens of schedules, so a batch aims at this many operations.
BATCH_OPERATIONS = 60_000
#: A chain moves once in a step, so a short search takes fewer neighbours at a time.
FEWEST_STEPS = 25
#: Rows are annealed in this many groups, on any number of threads: a function's rounding may depend
#: on the rest of its batch. One thread makes neighbours while the other's are scored.
NUM_GROUPS = 2


class _Chains(NamedTuple):
    """Each array has a row for each chain."""

    rows: Longs  # of the offspring
    states: NDArray[np.uint64]
    goals: Floats
    scales: Floats
    orders: Ints
    links: Ints
    has_moved: Flags  # so that its links are out of date
    misses: Floats
    median_rises: Floats
    best_orders: Ints
    best_values: Longs
    best_misses: Floats


def anneal_in_batches(
    shop: ShopArrays, offspring: Offspring, rows: Longs, score: Callable[[Ints], Longs]
) -> None:
    """Replace each row's scored order by the best that it meets, with its values."""
    chains, effort = _new_chains(shop, offspring, rows), offspring.effort
    moves = min(int(MOVES_PER_PATIENCE * effort.patience), effort.limit)
    room = BATCH_OPERATIONS // chains.orders.size
    width = max(1, min(room, effort.neighbours, moves // FEWEST_STEPS))
    num_steps, steps, progress, began = max(moves // width, 1), 0, 0.0, time.monotonic()
    while progress < 1 and not offspring.halt[0]:
        orders = _draw_neighbours(shop, chains, width)
        values = score(orders)
        heat = HOT * (COLD / HOT) ** progress
        linear = amounts(offspring.objectives, values)
        _accept(chains, orders, values, linear, heat, offspring.archives)
        steps += 1
        progress = max(steps / num_steps, (time.monotonic() - began) / effort.seconds)
    _sort_orders(shop, chains.best_orders)
    offspring.orders[rows], offspring.values[rows] = chains.best_orders, chains.best_values
    offspring.states[rows] = chains.states
    offspring.moves[rows] += steps * width


def _new_chains(shop: ShopArrays, offspring: Offspring, rows: Longs) -> _Chains:
    orders, values, count = offspring.orders[rows], offspring.values[rows], len(rows)
    _sort_orders(shop, orders)
    chains = _Chains(
        rows=rows,
        states=offspring.states[rows],
        goals=np.asarray(amounts(offspring.objectives, offspring.targets.goals[rows]), np.float64),
        scales=offspring.targets.scales[rows],
        orders=orders,
        links=np.empty((count, NUM_LINKS, shop.num_operations), np.int32),
        has_moved=np.ones(count, np.bool_),
        misses=np.empty(count),
        median_rises=np.zeros(count),
        best_orders=orders.copy(),
        best_values=values,
        best_misses=np.empty(count),
    )
    _measure(chains, amounts(offspring.objectives, values))
    return chains


@kernel
def _measure(chains: _Chains, linear: Amounts) -> None:
    for chain in range(len(chains.rows)):
        miss = chebyshev(linear[chain], chains.goals[chain], chains.scales[chain])
        chains.misses[chain] = chains.best_misses[chain] = miss


@allocating_kernel
def _sort_orders(shop: ShopArrays, orders: Ints) -> None:
    """Let places in the orders follow time, on which job shifts and recombination rely."""
    table = new_timetable(shop)
    for row in range(len(orders)):
        time_order(shop, orders[row], table)
        sort_by_start(shop, orders[row], table)


@allocating_kernel
def _draw_neighbours(shop: ShopArrays, chains: _Chains, width: int) -> Ints:
    """Return `width` neighbours of each chain's order, chain after chain."""
    scratch = new_scratch(shop)
    neighbours = np.empty((len(chains.rows) * width, shop.num_operations), np.int32)
    for chain in range(len(chains.rows)):
        order, links = chains.orders[chain], chains.links[chain]
        if chains.has_moved[chain]:
            link_order(shop, order, links, scratch)
        for index in range(chain * width, (chain + 1) * width):
            copy_into(neighbours[index], order)
            move_at_random(shop, neighbours[index], links, chains.states[chain], scratch)
    return neighbours


@kernel
def _accept(
    chains: _Chains,
    orders: Ints,
    values: Longs,
    linear: Amounts,
    heat: float,
    archives: LocalArchives,
) -> None:
    """Move each chain on, given its neighbours' values and those as `amounts`."""
    width = len(orders) // len(chains.rows)
    for chain, row in enumerate(chains.rows):
        chosen, chosen_miss, least_excess = -1, 0.0, 0.0
        for index in range(chain * width, (chain + 1) * width):
            miss = chebyshev(linear[index], chains.goals[chain], chains.scales[chain])
            excess = _excess(chains, chain, miss - chains.misses[chain], heat)
            if excess <= least_excess:
                chosen, chosen_miss, least_excess = index, miss, excess
            if miss < chains.best_misses[chain]:
                chains.best_misses[chain] = miss
                copy_into(chains.best_orders[chain], orders[index])
                copy_into(chains.best_values[chain], values[index])
            slot = slot_for(archives, row, values[index])
            if slot >= 0:
                copy_into(archives.orders[row, slot], orders[index])
        chains.has_moved[chain] = chosen >= 0
        if chosen >= 0:
            chains.misses[chain] = chosen_miss
            copy_into(chains.orders[chain], orders[chosen])


@inline_kernel
def _excess(chains: _Chains, chain: int, rise: float, heat: float) -> float:
    """Return by how much a rise exceeds what the Metropolis rule allows, and learn from it."""
    median: float = chains.median_rises[chain]
    if rise > 0:
        moved = median * MEDIAN_STEP if rise > median else median / MEDIAN_STEP
        chains.median_rises[chain] = moved if median > 0 else rise
    return rise + heat * median * math.log(1 - uniform(chains.states[chain]))
