import random

import numpy as np
import pytest

from paretoshop.fronts import nondominated_rows, num_dominated, pooled
from paretoshop.study.indicators import Indicators, spacing
from tests.support.studies import comparison_of


def dominates(one, other):
    return one != other and all(a <= b for a, b in zip(one, other, strict=True))


def test_thirteen_of_fourteen():
    staircase = [(10 * step, 140 - 10 * step) for step in range(14)]
    one_worse = [*staircase[:5], (51, 91), *staircase[6:]]
    shop = comparison_of({"nsga2": [staircase], "spea": [one_worse], "spea2": [staircase[:7]]})

    assert shop.y_bk == tuple(staircase)
    assert [shop.effectiveness(name) for name in shop.runs] == [1, 13 / 14, 1]
    assert [shop.coverage(name) for name in shop.runs] == [1, 13 / 14, 1 / 2]
    assert num_dominated(shop.fronts["spea"], by=shop.fronts["nsga2"]) == 1
    assert num_dominated(shop.fronts["nsga2"], by=shop.fronts["spea"]) == 0


def test_runs_are_pooled_into_distinct_points_before_they_are_scored():
    shop = comparison_of(
        {"a": [[(1, 9), (5, 5)], [(1, 9), (4, 5)]], "b": [[(2, 9), (7, 1)], [(4, 6)]]},
        proven=((1, 9), (3, 3), (6, 2), (7, 1)),
    )

    assert shop.fronts == {"a": ((1, 9), (4, 5)), "b": ((2, 9), (4, 6), (7, 1))}
    assert shop.y_bk == ((1, 9), (4, 5), (7, 1))
    assert (shop.effectiveness("b"), shop.coverage("a")) == (1 / 3, 2 / 3)
    assert shop.proven_share("a") == 1 / 4
    assert num_dominated(shop.fronts["b"], by=shop.fronts["a"]) == 2


@pytest.mark.parametrize("dim", [1, 2, 3, 5])
def test_dominance_matches_its_definition(dim):
    rng = random.Random(dim)
    for _ in range(30):
        ours, theirs = (
            [tuple(rng.randrange(4) for _ in range(dim)) for _ in range(rng.randint(1, 12))]
            for _ in range(2)
        )
        points = ours + theirs
        best = {point for point in points if not any(dominates(rival, point) for rival in points)}
        beaten = [point for point in ours if any(dominates(rival, point) for rival in theirs)]

        assert pooled([ours, theirs]) == tuple(sorted(best))
        assert num_dominated(ours, by=theirs) == len(beaten)


def test_ticks_beyond_a_double_stay_apart():
    assert nondominated_rows(np.array([[2**59 + 1, 0], [2**59, 1], [2**59, 2]])) == [1, 0]


def test_indicators_of_a_front_worked_by_hand():
    reference, front = ((100, 20), (110, 0)), ((105, 20),)  # scaled: (0, 1), (1, 0) and (0.5, 1)

    scores = Indicators.spanning(reference, [front]).scores(front)

    assert scores.hypervolume == pytest.approx(0.06 / 0.21)
    assert scores.epsilon == pytest.approx(1)
    assert scores.igd_plus == pytest.approx(0.75)


@pytest.mark.parametrize("point", [(666, 370.8), (0, 0), (55,)])
def test_a_front_of_one_point_scores_perfectly_against_itself(point):
    assert Indicators.spanning((point,), [(point,)]).scores((point,)) == (1, 0, 0, None)


def test_spacing_is_the_deviation_of_the_nearest_distances():
    assert spacing(np.array([[0.0, 4], [1, 3], [4, 0]])) == pytest.approx(np.std([2, 2, 6], ddof=1))
    assert spacing(np.array([[0.0, 2], [1, 1], [2, 0]])) == 0
