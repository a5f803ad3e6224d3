from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.stats import friedmanchisquare, wilcoxon

from paretoshop.study.ranking import (
    Friedman,
    friedman_test,
    holm,
    mean_ranks,
    paired_tests,
    signed_rank_test,
    vargha_delaney,
)
from tests.support.studies import comparison_of, study_of


def verdict_on(instances, controls=()):
    settings = {name: {} for name in next(iter(instances.values())).runs}
    settings |= {name: {"selector": "random"} for name in controls}
    return replace(study_of(instances), settings=settings).verdict


def shop_with(**makespans):
    return comparison_of({name: [[(m, 5)] for m in runs] for name, runs in makespans.items()})


@pytest.mark.parametrize(("size", "method"), [(1, "exact"), (10, "exact"), (300, "approx")])
def test_one_shop_is_wilcoxons_test(size, method):
    differences = np.random.default_rng(size).normal(0.1, size=size)

    _, p = signed_rank_test(differences[None])

    assert p == pytest.approx(wilcoxon(differences, method=method).pvalue)


def test_ties_zeros_and_several_shops_match_an_enumeration():
    differences = np.array([[1, 1, -2, 0, 3], [500, -100, 100, 100, 0]])
    ranks = [1.5, 1.5, 3, 4, 4, 2, 2, 2]
    sums = [abs(np.dot(signs, ranks)) for signs in product([-1, 1], repeat=8)]

    assert signed_rank_test(differences) == (10, np.mean(np.array(sums) >= 10))


def test_holm_steps_down_and_never_reorders():
    assert holm([0.04, 0.01, 0.03, 0.005]) == pytest.approx([0.06, 0.03, 0.06, 0.02])
    assert holm([0.9, 0.8]) == [1, 1]


def test_pairing_finds_a_small_steady_lead_among_widely_spread_seeds():
    shop = shop_with(slow=range(101, 1101, 100), fast=range(100, 1100, 100))

    (test,) = paired_tests([shop])

    assert (test.wins, test.ties, test.losses, test.p) == (0, 0, 10, 2 / 1024)
    assert test.better == "fast"
    assert mean_ranks([shop]) == {"slow": 2, "fast": 1}
    assert "fast is significantly better than slow (p = 0.002)" in verdict_on({"x": shop})


def test_a_lead_that_does_not_survive_the_correction_is_not_claimed():
    shop = shop_with(a=[1] * 6, b=[2] * 6, c=[3] * 6)

    assert all(test.p < 0.05 and test.better is None for test in paired_tests([shop]))
    assert "is not significant" in verdict_on({"x": shop})
    assert "too few runs" in verdict_on({"x": shop})


def test_the_verdict_names_those_beaten_those_level_and_the_shops_that_differ():
    hard = shop_with(a=[1] * 10, b=[1] * 9 + [2], c=[3] * 10)
    easy = shop_with(a=[1] * 10, b=[1] * 10, c=[1] * 10)

    verdict = verdict_on({"hard": hard, "easy": easy})

    assert "a is significantly better than c" in verdict
    assert "from b (p = 1.000) is not significant, so the study shows no single best" in verdict
    assert "significant on hard." in verdict


def test_all_tied():
    assert "tie on hypervolume in every run" in verdict_on({"x": shop_with(a=[1, 2], b=[1, 2])})


def test_one_selector():
    assert "nothing to compare" in verdict_on({"x": shop_with(a=[1])})


def test_each_of_two_leaders_gets_its_own_standing():
    verdict = verdict_on({"x": shop_with(a=[1, 2] * 5, b=[2, 1] * 5, c=[3] * 10)})

    assert "a and b share first place" in verdict
    assert "a is significantly better than c" in verdict
    assert "b is significantly better than c" in verdict


def test_the_verdict_says_who_does_not_beat_a_control():
    shop = shop_with(good=[1] * 10, poor=[2, 4] * 5, lucky=[3] * 10, blind=[5] * 10)

    verdict = verdict_on({"x": shop}, ["lucky", "blind"])

    assert "poor and blind do not beat the control lucky" in verdict
    assert "Every other entrant beats the control blind" in verdict


def test_a12_counts_the_pairs_won_and_half_of_those_tied():
    first, second = np.random.default_rng(1).integers(6, size=(2, 15)).astype(float)
    pairs = [(a > b) + (a == b) / 2 for a, b in product(first, second[:9])]

    assert vargha_delaney(first, second[:9]) == pytest.approx(np.mean(pairs))
    assert (
        paired_tests([shop_with(a=[1, 2], b=[3, 4]), shop_with(a=[1, 1], b=[1, 1])])[0].a12 == 0.75
    )


def test_friedmans_test_is_scipys_and_the_critical_difference_is_demsars():
    makespans = np.random.default_rng(2).integers(5, size=(14, 4)) + np.arange(4)
    shops = [shop_with(**{n: [m] for n, m in zip("abcd", row, strict=True)}) for row in makespans]

    test = friedman_test(shops)

    assert (test.statistic, test.p) == pytest.approx(friedmanchisquare(*makespans.T))
    assert test.critical_difference == pytest.approx(1.25, abs=0.005)  # his section 3.2.2
    assert friedman_test(shops[:1]) is None
    assert friedman_test([shop_with(a=[1], b=[1])] * 2).p == 1


def test_cliques_join_only_what_is_within_the_critical_difference():
    ranks = {"a": 1, "b": 1.8, "c": 2.5, "d": 2.6, "e": 5}

    assert Friedman(ranks, 20, 0.01, 1).cliques() == [["a", "b"], ["b", "c", "d"], ["e"]]
    assert Friedman(ranks, 2, 0.3, 1).cliques() == [list(ranks)]
