from functools import partial
from itertools import permutations

import numpy as np
import pytest

from jssp_instances import read
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.core.objectives import evaluate
from jssp_variator.encodings.active import decode_active
from jssp_variator.search.annealing import anneal
from jssp_variator.search.graph.links import link
from jssp_variator.search.graph.nodes import new_graph
from jssp_variator.search.graph.paths import trace_path, update_heads
from jssp_variator.search.moves.listing import ACTIVE_CB, AS, CB, list_block_moves
from jssp_variator.search.msxf import graph_distance, walk
from tests.support.offspring import (
    THREE_BY_THREE,
    applied,
    is_active,
    makespan_of,
    offspring_of,
    random_sequences,
    shop_of,
    starts_of,
)
from tests.support.shops import any_awkward_shop

FT06, FT10 = shop_arrays(read("ft06", due_factor=1)), shop_arrays(read("ft10", due_factor=1))
WALKS = [partial(walk, neighbourhood=n, two_way=False, fused=False) for n in (AS, CB, ACTIVE_CB)]
SEARCHES = [anneal, *WALKS]
MSXF = partial(walk, neighbourhood=ACTIVE_CB, two_way=False, fused=True)


def decoded(shop, sequences, mates=None, **keywords):
    return applied(shop, offspring_of(shop, sequences, mates, **keywords), decode_active, evaluate)


def distance(shop, order, other):
    return graph_distance(shop, np.argsort(order), np.argsort(other))


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("objective", ["makespan", "max-tardiness", "weighted-tardiness"])
def test_a_search_leaves_feasible_schedules_that_are_no_worse(search, objective):
    gains = 0
    for seed in range(30):
        shop = shop_arrays(any_awkward_shop(seed, most_jobs=7))
        offspring = decoded(shop, random_sequences(shop, 2), objectives=[objective], moves=50)
        before = offspring.values.copy()
        applied(shop, offspring, search, evaluate)
        assert all(starts_of(shop, order) for order in offspring.orders)
        assert (offspring.values <= before).all()
        gains += (offspring.values < before).sum()
    assert gains >= 10


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_solves_ft06(search):
    offspring = applied(FT06, decoded(FT06, random_sequences(FT06, 8), moves=2000), search)
    assert min(makespan_of(FT06, order) for order in offspring.orders) == 55


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_minimises_a_sum(search):
    durations = [7, 2, 9, 4, 1, 6]
    shop = shop_arrays(shop_of(*[[(0, duration)] for duration in durations]))
    offspring = decoded(shop, random_sequences(shop, 4), objectives=["total-flow-time"], moves=500)
    best = min(np.cumsum(each).sum() for each in permutations(durations))
    assert applied(shop, offspring, search, evaluate).values.min() == best


@pytest.mark.parametrize("search", SEARCHES)
def test_a_search_follows_its_target_and_archives_true_points(search):
    objectives = ["makespan", "max-tardiness"]
    offspring = decoded(FT06, random_sequences(FT06, 8), objectives=objectives, moves=1000)
    offspring.targets.scales[:] = [[1, 0], [0, 1]] * 4
    applied(FT06, offspring, search, evaluate)
    assert (offspring.values[::2].mean(axis=0) < offspring.values[1::2].mean(axis=0)).tolist() == [
        1,
        0,
    ]
    for values, orders, count in zip(*offspring.archives[1:4], strict=True):
        assert count > 0
        assert [makespan_of(FT06, order) for order in orders[:count]] == values[:count, 0].tolist()


@pytest.mark.parametrize("search", SEARCHES)
def test_a_halted_search_makes_no_move(search):
    offspring = decoded(FT06, random_sequences(FT06, 2), moves=10**9)
    offspring.halt[0] = True
    assert not applied(FT06, offspring, search).moves.any()


def test_the_active_neighbourhood_keeps_to_active_schedules():
    offspring = applied(FT06, decoded(FT06, random_sequences(FT06, 10), moves=5), WALKS[-1])
    assert all(is_active(FT06, order) for order in offspring.orders)


@pytest.mark.parametrize(
    ("neighbourhood", "wanted"),
    [(AS, {(0, 1), (1, 2), (2, 3)}), (CB, {(0, 3), (1, 3), (2, 3), (1, 0), (2, 0), (3, 0)})],
)
def test_the_moves_of_a_critical_block(neighbourhood, wanted):
    shop = shop_arrays(shop_of(*[[(0, 1)]] * 4))
    graph, moves = new_graph(shop, 4), np.empty((8, 2), np.int64)
    link(shop, graph, np.arange(4, dtype=np.int32))
    update_heads(graph, 0)
    count = list_block_moves(
        graph, trace_path(graph, 3, 0, np.zeros(1, np.uint64)), neighbourhood, moves
    )
    assert set(map(tuple, moves[:count].tolist())) == wanted


def test_distance_counts_the_arcs_that_differ():
    """The second machine runs jobs 312 in one schedule and 123 in the other."""
    one, other = [0, 6, 3, 1, 7, 4, 5, 2, 8], [0, 3, 1, 4, 5, 6, 7, 2, 8]
    assert distance(THREE_BY_THREE, one, other) == 2
    assert distance(THREE_BY_THREE, one, one) == 0


def test_crossover_fusion_nears_the_mate_and_mutation_fusion_leaves_it():
    own, others = random_sequences(FT10, 40), random_sequences(FT10, 40, seed=1)

    def mean_distance(search, mates):
        ends = applied(FT10, decoded(FT10, own, mates, moves=60), search).orders
        pairs = zip(ends, decoded(FT10, mates).orders, strict=True)
        return np.mean([distance(FT10, *pair) for pair in pairs])

    assert mean_distance(MSXF, others) < 0.9 * mean_distance(WALKS[-1], others)
    own = list(FT10.job[decoded(FT10, own).orders])
    assert mean_distance(MSXF, own) > 1.1 * mean_distance(WALKS[-1], own)
