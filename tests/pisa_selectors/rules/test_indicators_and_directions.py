"""IBEA, SMS-EMOA, NSGA-III and MOEA/D against their papers in plain Python."""

import random
from collections import Counter
from itertools import product

import numpy as np
import pytest

from pisa_protocol import Sizes
from pisa_selectors.directions import lattice, most_divisions, spread_weights
from pisa_selectors.rules.nsga3 import normalized
from tests.support import selection_oracles as oracle
from tests.support.selection import assert_shares, individuals, random_vectors, select_once, started

pools = pytest.mark.parametrize(("dim", "shape"), list(product([2, 3, 4], ["cloud", "front"])))


def pool_of(count, dim, shape, seed=0):
    vectors = random_vectors(np.random.default_rng([seed, dim]), count, dim, shape)
    return [tuple(x * 10**k for k, x in enumerate(vector)) for vector in vectors]


@pools
@pytest.mark.parametrize("indicator", [0, 1])
def test_ibea_keeps_what_summing_afresh_keeps(dim, shape, indicator, tmp_path):
    for seed in range(4):
        pool = pool_of(24, dim, shape, seed)
        parameters = f"indicator {indicator}\nkappa 0.07\nrho 1.3"
        arc, _ = select_once("ibea", tmp_path, pool[:10], pool[10:], parameters)
        assert arc == list(oracle.ibea_losses(pool, 10, indicator, 0.07, 1.3))


def test_ibeas_parents_win_tournaments_on_their_loss(tmp_path):
    pool = pool_of(12, 3, "front")
    losses = oracle.ibea_losses(pool, 5, 0)
    _, sel = select_once("ibea", tmp_path, pool[:5], pool[5:], mu=20_000)
    worst_first = sorted(losses, key=losses.get, reverse=True)
    assert_shares(sel, {i: (2 * place + 1) / 25 for place, i in enumerate(worst_first)})


@pools
def test_sms_emoa_drops_the_least_contribution_one_at_a_time(dim, shape, tmp_path):
    for seed, size in enumerate([5, 6, 9]):
        pool = pool_of(15, dim, shape, seed)
        if size - len(oracle.last_front(pool, size)[0]) < 2:
            size += 1  # the two ends of a front in the plane tie for a single place
        arc, _ = select_once("sms-emoa", tmp_path, pool[:size], pool[size:])
        assert arc == sorted(oracle.sms_emoa_survivors(pool, size))


def test_the_lattice_is_das_and_dennis_s():
    wanted = {point for point in product(range(13), repeat=3) if sum(point) == 12}
    assert most_divisions(3, 92) == 12  # table I of Deb and Jain
    assert sorted(map(tuple, np.rint(12 * lattice(3, 12)))) == sorted(wanted)


@pytest.mark.parametrize(("dim", "count"), [(2, 7), (3, 2), (3, 100), (5, 33)])
def test_any_number_of_distinct_weights_is_spread(dim, count):
    weights = spread_weights(dim, count)
    assert len(np.unique(weights.round(9), axis=0)) == count
    assert weights.sum(axis=1) == pytest.approx(np.ones(count))


def test_nsga3_normalises_by_the_plane_through_the_extremes():
    on_plane = np.array([[0.8, 0.1, 0.1], [0, 0.9, 0.1], [0.2, 0, 0.8], [0.3, 0.3, 0.4]])
    assert normalized(on_plane * [2, 30, 500]) == pytest.approx(on_plane)
    assert normalized(np.array([[0.0, 0], [2, 4]])).tolist() == [[0, 0], [1, 1]]


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["cloud", "front"])
def test_each_member_survives_nsga3_as_often_as_the_papers_niching(shape, tmp_path):
    rng, trials = np.random.default_rng(4), 600
    inner = rng.dirichlet([1, 1, 1], 21) * (1 + (shape == "cloud") * rng.random((21, 1)))
    pool = [*map(tuple, np.eye(3)), *map(tuple, inner)]
    lines = [line for line in product(range(5), repeat=3) if sum(line) == 4]
    draws = (oracle.nsga3_survivors(pool, 15, lines, random.Random(s)) for s in range(trials))
    expected, found = Counter(i for draw in draws for i in draw), Counter()
    stretched = (np.array(pool) * [3, 50, 700] + 9).tolist()
    for seed in range(trials):
        arc, _ = select_once("nsga3", tmp_path, stretched[:15], stretched[15:], f"seed {seed}")
        found.update(arc)
    assert any(0 < count < trials for count in expected.values())
    assert all(abs(found[i] - expected[i]) < 0.12 * trials for i in range(len(pool)))


@pytest.mark.parametrize(("dim", "neighbours", "replacements"), [(2, 3, 2), (2, 9, 1), (3, 20, 20)])
def test_moead_gives_offspring_to_the_vectors_they_serve_best(
    dim, neighbours, replacements, tmp_path
):
    for seed in range(5):
        pool = pool_of(30, dim, "cloud", seed)
        parameters = f"neighbours {neighbours}\nreplacements {replacements}"
        arc, _ = select_once("moead", tmp_path, pool[:10], pool[10:], parameters)
        weights = spread_weights(dim, 10).tolist()
        assert arc == sorted(set(oracle.moead_holders(pool, weights, neighbours, replacements)))


def test_moeads_couples_are_neighbours(tmp_path):
    selector = started("moead", tmp_path, Sizes(20, 2000, 20, 2), "neighbours 3")
    _, sel = selector.select(individuals([(i, 19 - i) for i in range(20)]))
    assert set(np.abs(sel[::2] - sel[1::2]).tolist()) == {1, 2}
    assert set(sel.tolist()) == set(range(20))
