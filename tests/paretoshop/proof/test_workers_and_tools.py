"""`prove` on shops with workers and tools, from a poor front, against proofs and brute force."""

import json
import random

import pytest

from jssp_instances import ShopBuilder, Step, read
from jssp_instances.schedules.objectives import objectives_of
from paretoshop import Schedule, conflicts, prove
from tests.support.pinned_simulator import PinnedSimulator
from tests.support.plans import result_of
from tests.support.replans import staffed_events
from tests.support.staffed_shops import PROVEN, STAFFED_SHOPS, drawn_staffed_shop, schedule_of

pytest.importorskip("ortools")

SEEDS = range(20)


def proven(shop, simulator, objectives):
    """Return the proven values, once the simulator has found the same in their schedules."""
    orders = (simulator.random_order(random.Random(seed)) for seed in range(10_000))
    schedules = (schedule_of(shop, simulator.run(order)) for order in orders)
    first = next(schedule for schedule in schedules if not conflicts(schedule))  # with its pins
    proof = prove(result_of([first], objectives), threads=1)
    assert proof.complete
    runs = [simulator.follow(s.starts, s.machines, s.workers) for s in proof.result.front]
    assert [tuple(map(run.values.get, objectives)) for run in runs] == proof.result.values
    return proof.result.values


@pytest.mark.parametrize("case", PROVEN, ids=lambda case: case["file"])
def test_the_small_shops(case):
    path = STAFFED_SHOPS / case["file"]
    front = proven(read(path), PinnedSimulator(json.loads(path.read_text())), case["objectives"])
    assert front == [tuple(point["values"]) for point in case["front"]]


def test_random_shops_against_brute_force():
    for seed in SEEDS:
        shop, simulator = drawn_staffed_shop(seed, longest=2)
        objectives = random.Random(seed).sample(objectives_of(shop), 3)
        assert proven(shop, simulator, objectives) == simulator.front(objectives), seed


def test_random_replans_against_brute_force():
    for seed in SEEDS[:6]:
        for shop, simulator, _ in staffed_events(seed, jobs=3, longest=2):
            others = [name for name in objectives_of(shop) if name != "moved-operations"]
            objectives = [*random.Random(seed).sample(others, 2), "moved-operations"]
            assert proven(shop, simulator, objectives) == simulator.front(objectives), seed


def test_a_worker_may_change_over_for_a_step_and_only_then_do_the_instant_one_before_it():
    route = [("oven", 3), Step("desk", 0, workers="Ann")]
    route.append(Step("mill", 2, workers="Ann", attended=0, family="red"))
    shop = ShopBuilder().add_worker("Ann").add_job("A", route).add_changeover("red", 3).build()
    proof = prove(result_of([Schedule(shop, [[0, 3, 6]])], ["makespan"]), threads=1)
    assert (proof.complete, proof.result.front[0].starts) == (True, ((0, 3, 3),))
