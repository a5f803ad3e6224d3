"""The search on real and replanned shops, against a simulator that goes tick by tick."""

import random

import numpy as np
import pytest

from jssp_instances import InputError, read, shop_from_dict
from jssp_instances.schedules.objectives import objectives_of
from jssp_variator.bounds.objectives import lower_bounds
from jssp_variator.core.objectives import objective_codes
from jssp_variator.core.schedules import Converter
from jssp_variator.search.tabu import improve
from jssp_variator.snapshot import check_snapshot
from paretoshop import solve
from tests.support.real_shops import PROVEN, REAL_SHOPS, drawn_shop
from tests.support.searches import VARIED_METHODS, searched


def simulated(simulator, schedule, objectives):
    run = simulator.follow(schedule.starts, schedule.machines)
    assert run, "the schedule breaks a rule"
    return tuple(run.values[name] for name in objectives)


def claimed(variator, values):
    return variator.units.exact(values)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "changes"), VARIED_METHODS)
def test_every_schedule_is_feasible_and_scores_what_the_search_says(method, changes):
    for seed in range(60 if not changes else 24):
        shop, simulator = drawn_shop(seed, 7)
        objectives = tuple(random.Random(seed).sample(list(objectives_of(shop)), 1 + seed % 3))
        variator, settings = searched(shop, objectives, 2, method, **changes)
        members, converter = variator.population[variator.population.ids[-4:]], Converter(shop)
        for found in (members, variator.archive):
            schedules = map(converter.schedule, found.orders)
            actual = [simulated(simulator, schedule, objectives) for schedule in schedules]
            assert actual == claimed(variator, found.values), seed
        check_snapshot(variator.snapshot(), shop, settings)


@pytest.fixture
def small_windows(monkeypatch):
    """Let both searches take any shop four operations at a time."""
    monkeypatch.setattr(improve, "window_size", lambda operations, jobs: min(operations, 4))
    monkeypatch.setattr(improve, "graph_size", lambda operations: min(operations, 4))


@pytest.mark.parametrize("objective", ["total-flow-time", "makespan"])
def test_so_it_is_in_windows(small_windows, objective):
    for seed in range(60):
        shop, simulator = drawn_shop(seed, 7)
        others = random.Random(seed).sample(list(objectives_of(shop)), seed % 2)
        objectives = tuple(dict.fromkeys([objective, *others]))
        variator, _ = searched(shop, objectives, 0, seeding="random")
        for found in (variator.population[variator.population.ids[-4:]], variator.archive):
            schedules = map(Converter(shop).schedule, found.orders)
            actual = [simulated(simulator, schedule, objectives) for schedule in schedules]
            assert actual == claimed(variator, found.values), seed


@pytest.mark.parametrize("objective", ["total-flow-time", "makespan"])
def test_a_search_in_windows_makes_no_schedule_worse_and_some_better(small_windows, objective):
    changes = []
    for seed in range(60):
        shop, _ = drawn_shop(seed, 7)
        before, after = (
            searched(shop, (objective,), 0, seeding="random", local_search=name)[0].population
            for name in ("none", "tabu")
        )
        changes += (after.values - before.values).ravel().tolist()
    assert min(changes) < 0 >= max(changes)


@pytest.mark.parametrize("objective", ["total-flow-time", "makespan"])
def test_a_search_in_windows_reaches_the_optimum_of_brute_force(small_windows, objective):
    for seed in range(60):
        shop, simulator = drawn_shop(seed, 3)
        variator, _ = searched(shop, (objective,), 8, seeding="random")
        assert claimed(variator, variator.archive.values) == simulator.front([objective]), seed


def test_the_front_is_that_of_brute_force_and_no_bound_exceeds_it():
    for seed in range(90):
        shop, simulator = drawn_shop(seed, 3)
        objectives = tuple(random.Random(seed).sample(list(objectives_of(shop)), 2))
        front = sorted(map(tuple, simulator.front(objectives)))
        variator, _ = searched(shop, objectives, 8)
        assert claimed(variator, variator.archive.values) == front, seed
        bounds = lower_bounds(variator.arrays, objective_codes(objectives))
        assert (bounds <= variator.archive.values.min(axis=0)).all(), seed
        for lacking in range(len(front) if len(front) > 1 else 0):
            assert not variator.breeder.gaps.are_closed(
                np.delete(variator.archive.values, lacking, 0)
            )


def test_an_order_survives_becoming_a_schedule():
    for seed in range(60):
        shop, _ = drawn_shop(seed, 5)
        converter, (variator, _) = Converter(shop), searched(shop, ("makespan",), 0)
        schedule = converter.schedule(variator.archive.orders[0])
        assert converter.schedule(converter.order(schedule)) == schedule, seed


def test_a_checkpoint_that_puts_an_assembly_before_its_part_is_refused():
    jobs = [
        {"name": "leg", "operations": [{"machine": "saw", "duration": 2}]},
        {"name": "frame", "operations": [{"machine": "saw", "duration": 1, "after": ["leg"]}]},
    ]
    shop = shop_from_dict({"format": 2, "jobs": jobs})
    variator, settings = searched(shop, ("makespan",), 0)
    spoiled = variator.snapshot()._replace(front=np.array([[1, 0]], np.int32))
    with pytest.raises(ValueError, match="does not fit"):
        check_snapshot(spoiled, shop, settings)


@pytest.mark.slow
@pytest.mark.parametrize("case", PROVEN, ids=lambda case: case["file"])
def test_the_proven_fronts_are_found(case):
    shop = read(REAL_SHOPS / case["file"])
    result = solve(shop, objectives=case["objectives"], generations=25, seed=1)
    assert result.values == [tuple(point) for point in case["front"]]


@pytest.mark.parametrize("method", ["binary-ga", "sb-ga", "msxf"])
def test_a_method_that_needs_classic_timing_is_refused_with_the_reason(method):
    with pytest.raises(
        InputError, match=r"changeovers, pauses.* cannot plan: it.*memetic or frutos"
    ):
        solve(read(REAL_SHOPS / "downtime.json"), method=method, generations=1)
