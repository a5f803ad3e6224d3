"""`prove` on real and replanned shops, from a poor front, against proven fronts and brute force."""

import json
import random

import pytest

from jssp_instances import Schedule, read, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.schedules.objectives import objectives_of
from paretoshop import load_result, prove
from tests.support.plans import result_of
from tests.support.real_shops import PROVEN, REAL_SHOPS, RULES, real_shop
from tests.support.replans import EVENTS, REPLANS, events
from tests.support.simulator import Simulator

pytest.importorskip("ortools")


def proven(shop, simulator, objectives):
    run = simulator.run(simulator.random_order(random.Random(0)))
    proof = prove(result_of([Schedule(shop, run.starts, run.machines)], objectives), threads=1)
    assert proof.complete
    return proof.result.values


@pytest.mark.slow
@pytest.mark.parametrize("case", PROVEN, ids=lambda case: case["file"])
def test_the_small_shops(case):
    path = REAL_SHOPS / case["file"]
    front = proven(read(path), Simulator(json.loads(path.read_text())), case["objectives"])
    assert front == list(map(tuple, case["front"]))


@pytest.mark.parametrize("event", EVENTS, ids=lambda event: event["folder"])
def test_the_events(event):
    folder, at = REPLANS / event["folder"], event["at"]
    plan, data = load_result(folder).recommended, json.loads((folder / "shop.json").read_text())
    earlier = Simulator(plan.shop.to_dict())
    simulator = earlier.replanned(earlier.follow(plan.starts, plan.machines), data, at)
    front = proven(replanned_shop(plan, at, shop_from_dict(data)), simulator, event["objectives"])
    assert front == list(map(tuple, event["front"]))


def test_random_shops_against_brute_force():
    for seed in range(20):
        data = real_shop(seed, rules=RULES if seed % 3 == 0 else None)
        shop, simulator = shop_from_dict(data), Simulator(data)
        objectives = random.Random(seed).sample(objectives_of(shop), 3)
        assert proven(shop, simulator, objectives) == simulator.front(objectives), seed


def test_random_replans_against_brute_force():
    for seed in range(5):
        for shop, simulator, _ in events(seed, jobs=3, longest=2):
            objectives = [
                *random.Random(seed).sample(objectives_of(shop)[:-1], 2),
                "moved-operations",
            ]
            assert proven(shop, simulator, objectives) == simulator.front(objectives), seed
