"""`Problem`: random keys on every kind of shop, and under pymoo."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize

from jssp_instances.schedules.objectives import objectives_of
from paretoshop import InputError, Problem, ShopBuilder
from tests.support.own_parts import MISSED_DUES, missed_dues_of
from tests.support.real_shops import drawn_shop
from tests.support.shops import awkward_shop, flexible_shop, nondominated, true_front


def test_any_keys_give_a_schedule_that_the_simulator_scores_alike():
    for seed in range(40):
        shop, simulator = drawn_shop(seed, 5, rates=True)
        problem = Problem(shop, [*objectives_of(shop), MISSED_DUES])
        keys = np.random.default_rng(seed).random((6, problem.size))
        keys[0], keys[1], keys[2] = 0, 1, 9 * keys[2] - 4
        for row, values in zip(keys, problem.evaluate(keys), strict=True):
            schedule = problem.decode(row)
            run = simulator.follow(schedule.starts, schedule.machines)
            expected = [*map(run.values.get, objectives_of(shop)), missed_dues_of(schedule)]
            assert values.tolist() == expected, seed
            assert schedule.value("missed-dues") == values[-1]


@pytest.mark.parametrize("draw", [awkward_shop, flexible_shop])
def test_keys_reach_the_whole_front(draw):
    for seed in range(10):
        shop = draw(seed, jobs=3, longest=2)
        problem = Problem(shop, "makespan,total-flow-time")
        values = problem.evaluate(np.random.default_rng(0).random((20_000, problem.size)))
        assert nondominated(values.tolist()) == true_front(shop, problem.objectives), seed


def test_the_least_key_goes_first_and_picks_the_fastest_machine():
    builder = ShopBuilder().add_job("A", [{"old": 5, "new": 2}]).add_job("B", [("new", 3)])
    problem = Problem(builder.build(), "makespan")

    assert problem.size == 4
    assert problem.decode([0.9, 0.1, 0.4, 0]).starts == ((3,), (0,))
    assert problem.decode([0.9, 0.1, 0.6, 0]).machines == (("old",), ("new",))
    assert problem.evaluate(np.empty((0, 4))).shape == (0, 1)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [(np.zeros((2, 35)), r"\(n, 36\), not \(2, 35\)"), ([np.nan] * 36, "NaN"), ("x", "numbers")],
)
def test_bad_keys_are_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        Problem("ft06").evaluate(keys)


def test_pymoo_searches_it_also_when_pickled():
    problem = Problem("ft06", ["makespan", MISSED_DUES])

    adapted = pickle.loads(pickle.dumps(problem.to_pymoo()))
    found = minimize(adapted, NSGA2(pop_size=20), ("n_gen", 5), seed=1, save_history=True)

    assert found.F.tolist() == problem.evaluate(found.X).tolist()


def test_only_the_adapter_needs_pymoo():
    script = """if True:
        import sys
        sys.modules["pymoo"] = None
        import paretoshop
        problem = paretoshop.Problem("ft06")
        print(problem.evaluate([[0.5] * 36]).shape)
        problem.to_pymoo()
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)

    assert done.stdout == "(1, 2)\n"
    assert "to_pymoo needs pymoo, from the extra [pymoo]" in done.stderr
