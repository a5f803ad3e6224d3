"""Moves on the disjunctive graph, against longest paths worked out afresh in plain Python."""

import random
from functools import cache

import numpy as np
import pytest
from numba import njit

from jssp_variator.core.arrays import shop_arrays
from jssp_variator.search.graph import paths
from jssp_variator.search.graph.links import link
from jssp_variator.search.graph.nodes import new_graph
from jssp_variator.search.moves.blocks import Move, is_safe, make_move
from jssp_variator.search.moves.listing import block_at
from jssp_variator.search.moves.reassignment import Reassignment, fits_behind, reassign
from jssp_variator.search.tabu.sums.job_costs import new_job_costs
from jssp_variator.search.tabu.sums.job_tails import (
    estimate_ends,
    new_job_tails,
    update_job_tails,
)
from jssp_variator.search.tabu.sums.tracking import track_jobs
from tests.support.shops import awkward_shop, flexible_shop


def linked(seed, draw=awkward_shop):
    """Return a shop, and the graph of a random order of it, with its heads and tails."""
    shop = shop_arrays(draw(seed, jobs=6, machines=3, longest=5))
    size, following = shop.num_operations, shop.first.copy()
    jobs = random.Random(seed).sample([*shop.job[:size]], size)
    order = []
    for job in jobs:
        order.append(following[job])
        following[job] += 1
    graph = new_graph(shop, len(order))
    link(shop, graph, np.array(order, np.int32))
    paths.update_heads(graph, 0)
    paths.update_tails(graph, graph.size - 1, 0)
    return shop, graph


def longest_paths(graph, along_job, along_machine, at_gate):
    """Recurse without end, and so fail, if the graph has a cycle."""

    @cache
    def length(node):
        if node >= graph.size:
            return at_gate[node]
        return graph.duration[node] + max(length(along_job[node]), length(along_machine[node]))

    return [length(node) for node in range(graph.size)]


def moves_on_a_path(graph, last, state):
    begin = paths.trace_path(graph, last, 0, state)
    while begin < graph.size:
        end = block_at(graph, begin).end
        places = range(begin, end + 1)
        yield from (Move(a, b) for a in places for b in places if a != b)
        begin = end + 1


@pytest.mark.parametrize("seed", range(20))
def test_safe_moves_keep_the_order_the_heads_and_the_tails_right(seed):
    (_, graph), rng, state = linked(seed), random.Random(seed), np.array([seed], np.uint64)
    made = 0
    for _ in range(150):
        moves = moves_on_a_path(graph, rng.randrange(graph.size), state)
        if safe := [move for move in moves if is_safe(graph, move)]:
            low, high = make_move(graph, rng.choice(safe))
            paths.update_heads(graph, low)
            paths.update_tails(graph, high, 0)
            made += 1
        check_times(graph)
    assert made > 20


def check_times(graph):
    nodes = slice(graph.size)
    assert [*graph.position[graph.order]] == [*range(graph.size)]
    heads = longest_paths(graph, graph.job_prev, graph.machine_prev, graph.end)
    tails = longest_paths(graph, graph.job_next, graph.machine_next, graph.tail)
    assert ([*graph.end[nodes]], [*graph.tail[nodes]]) == (heads, tails)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_a_move_to_another_machine_keeps_them_right_and_the_workloads_too(seed):
    (shop, graph), rng, made = linked(seed, flexible_shop), random.Random(seed), 0
    for _ in range(300):
        node = rng.randrange(graph.size)
        old = graph.mode[node]
        mode = rng.choice(
            np.flatnonzero(shop.alternatives.operation == shop.alternatives.operation[old])
        )
        gate = graph.size + len(shop.due) + shop.machine[mode]
        after = rng.choice([gate, *np.flatnonzero(shop.machine[graph.mode] == shop.machine[mode])])
        if mode != old and fits_behind(graph, node, after):
            move = Reassignment(node, mode, after, 0.0)
            low, high = reassign(shop, graph, move)
            paths.update_heads(graph, low)
            paths.update_tails(graph, high, 0)
            made += 1
            assert (graph.mode[node], graph.machine_prev[node]) == (mode, after)
        check_times(graph)
        loads = np.bincount(shop.machine[graph.mode], shop.duration[graph.mode], len(graph.cursors))
        assert [*graph.loads] == [*loads, 0, 0, 0, sum(loads)]
    assert made > 20


@njit
def estimates_after(shop, graph, move):
    ends = np.empty(len(shop.due), np.int64)
    paths.read_ends(graph, ends)
    tails = new_job_tails(graph, len(ends))
    track_jobs(shop, graph, 0, ends, tails, new_job_costs(shop, len(tails.ends)))
    update_job_tails(graph, tails, 0, graph.size - 1)
    tails.ends[: len(ends)] = ends[tails.jobs]
    estimate_ends(graph, tails, move)
    return tails.jobs, tails.estimates


@pytest.mark.slow
def test_the_estimated_end_of_a_job_after_a_swap_is_a_close_lower_bound():
    estimated, actual = [], []
    for seed in range(150):
        (shop, graph), state = linked(seed), np.array([seed], np.uint64)
        moves = moves_on_a_path(graph, graph.size - 1, state)
        swaps = [move for move in moves if move.target == move.source + 1 and is_safe(graph, move)]
        if swaps:
            jobs, estimates = estimates_after(shop, graph, swaps[0])
            paths.update_heads(graph, make_move(graph, swaps[0])[0])
            estimated += [*estimates[: len(jobs)]]
            actual += [*graph.end[graph.job_prev[graph.size + jobs]]]
    assert (np.array(estimated) <= actual).all()
    assert np.mean(np.array(estimated) == actual) > 0.8
