"""The search on real and replanned shops, against a simulator that goes tick by tick."""

import random

import numpy as np
import pytest

from jssp_instances import InputError, Schedule, read, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.schedules.objectives import objectives_of
from jssp_variator.core.bounds import lower_bounds
from jssp_variator.core.objectives import objective_codes
from jssp_variator.core.schedules import Converter
from jssp_variator.params import Limits, SearchParams
from jssp_variator.search.tabu.sums import windows as sum_windows
from jssp_variator.snapshot import check_snapshot
from jssp_variator.variator import ShopVariator
from paretoshop import solve
from paretoshop.methods import METHODS
from pisa_protocol import Sizes
from tests.support.real_shops import PROVEN, REAL_SHOPS, RULES, changed_shop, real_shop
from tests.support.simulator import Simulator


def drawn(seed, jobs):
    """Return a shop and its simulator. Every third is replanned, and every fourth has all rules."""
    data = real_shop(seed, jobs, rules=RULES if seed % 4 == 0 else None)
    data["downtime"].append({"machine": "M0", "from": 900, "to": 901})  # so that none is classic
    shop, simulator, chance = shop_from_dict(data), Simulator(data), random.Random(seed)
    if seed % 3:
        return shop, simulator
    run = simulator.run(simulator.random_order(chance))
    at = chance.randint(0, run.values["makespan"] // 2 + 1)
    changed, plan = changed_shop(seed, data, run, at), Schedule(shop, run.starts, run.machines)
    return replanned_shop(plan, at, shop_from_dict(changed)), simulator.replanned(run, changed, at)


def searched(shop, objectives, generations, method="memetic", **changes):
    """Run the variator with no selector: the newest are the parents."""
    settings = METHODS[method].settings.overridden({"local-search-moves": 30} | changes)
    variator = ShopVariator(shop, SearchParams(objectives, settings, Limits(generations), 1, 1))
    ids = variator.start(Sizes(12, 12, 12, len(objectives))).ids
    while not variator.finished():
        variator.keep(ids)
        ids = variator.vary(ids).ids
    variator.finish()
    return variator, settings


def simulated(simulator, schedule, objectives):
    run = simulator.follow(schedule.starts, schedule.machines)
    assert run, "the schedule breaks a rule"
    return tuple(run.values[name] for name in objectives)


def claimed(variator, values):
    return [tuple(row) for row in (values * variator.ticks).tolist()]


@pytest.mark.parametrize(
    ("method", "changes"),
    [
        ("memetic", {}),
        ("frutos", {"local-search-rate": 0.5}),
        ("jgga", {"crossover": "gt", "mutation": "gt"}),
        ("memetic", {"decoder": "left-shift", "seeding": "random", "local-search": "none"}),
    ],
)
def test_every_schedule_is_feasible_and_scores_what_the_search_says(method, changes):
    for seed in range(60 if not changes else 24):
        shop, simulator = drawn(seed, 7)
        objectives = tuple(random.Random(seed).sample(list(objectives_of(shop)), 1 + seed % 3))
        variator, settings = searched(shop, objectives, 2, method, **changes)
        members, converter = variator.population[variator.population.ids[-4:]], Converter(shop)
        for found in (members, variator.archive):
            schedules = map(converter.schedule, found.orders)
            actual = [simulated(simulator, schedule, objectives) for schedule in schedules]
            assert actual == claimed(variator, found.values), seed
        check_snapshot(variator.snapshot(), shop, settings)


def test_so_it_is_when_sums_are_searched_in_windows(monkeypatch):
    monkeypatch.setattr(sum_windows, "WHOLE_SHOP", 0)
    monkeypatch.setattr(sum_windows, "MOST_OPERATIONS", 7)
    gains = 0
    for seed in range(60):
        shop, simulator = drawn(seed, 7)
        others = random.Random(seed).sample(list(objectives_of(shop)), seed % 2)
        objectives = tuple(dict.fromkeys(["total-flow-time", *others]))
        found, start = (
            searched(shop, objectives, 0, **{"seeding": "random", "local-search": name})[0]
            for name in ("tabu", "none")
        )
        schedules = map(Converter(shop).schedule, found.archive.orders)
        actual = [simulated(simulator, schedule, objectives) for schedule in schedules]
        assert actual == claimed(found, found.archive.values), seed
        gains += found.archive.values[0, 0] < start.archive.values[0, 0]
    assert gains > 30


def test_the_front_is_that_of_brute_force_and_no_bound_exceeds_it():
    for seed in range(90):
        shop, simulator = drawn(seed, 3)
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
        shop, _ = drawn(seed, 5)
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
