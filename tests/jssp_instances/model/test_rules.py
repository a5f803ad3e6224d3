"""The timing rule and the checker of real shops, against a simulator that goes tick by tick."""

import json
import random
from itertools import chain

import pytest

from jssp_instances import Schedule, conflicts, read, shop_from_dict
from jssp_instances.model.shop import horizon_of
from jssp_instances.schedules.schedule import timeline_of
from tests.support.real_shops import PROVEN, REAL_SHOPS, RULES, real_shop
from tests.support.simulator import Simulator

SEEDS = range(60)


def drawn(seed):
    data = real_shop(seed, jobs=4, rules=RULES if seed % 5 == 0 else None)
    return shop_from_dict(data), Simulator(data), random.Random(seed)


@pytest.mark.parametrize("case", PROVEN, ids=lambda case: case["file"])
def test_the_simulator_and_the_product_both_accept_the_proven_fronts(case):
    path = REAL_SHOPS / case["file"]
    shop, simulator = read(path), Simulator(json.loads(path.read_text()))
    for values, point in zip(case["front"], case["schedules"], strict=True):
        schedule, run = Schedule(shop, **point), simulator.follow(**point)
        assert conflicts(schedule) == []
        assert list(map(schedule.value, case["objectives"])) == values
        assert list(map(run.values.get, case["objectives"])) == values


def test_ends_and_scores_are_the_simulators():
    for seed in SEEDS:
        shop, simulator, chance = drawn(seed)
        order = simulator.random_order(chance)
        delays = {(job, position): chance.choice([0, 0, 3, 40]) for job, position, _ in order}
        for run in simulator.run(order), simulator.run(order, delays):
            schedule = Schedule(shop, run.starts, run.machines)
            times = timeline_of(schedule)
            assert conflicts(schedule) == [], seed
            assert times.numbers(times.ends) == list(chain(*run.ends)), seed
            assert {name: schedule.value(name) for name in run.values} == run.values, seed
        assert simulator.run(order).values["makespan"] <= horizon_of(shop) * shop.ticks.tick


def test_the_checker_rejects_just_the_spoiled_schedules_that_the_simulator_does():
    verdicts = []
    for seed in SEEDS:
        shop, simulator, chance = drawn(seed)
        order = simulator.random_order(chance)
        for job, position, _ in order:
            starts, machines, *_ = simulator.run(order)
            if chance.random() < 0.2:
                machines[job][position] = chance.choice(simulator.names)
            else:
                starts[job][position] += chance.choice([-4, -1, -1, 1, 2, 6])
            verdicts.append(simulator.follow(starts, machines) is not None)
            assert (conflicts(Schedule(shop, starts, machines)) == []) == verdicts[-1], seed
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.5


def test_a_shop_reads_back_from_its_json():
    for seed in SEEDS:
        shop, _, _ = drawn(seed)
        again = shop_from_dict(json.loads(json.dumps(shop.to_dict())))
        assert (again, again.fingerprint, again.ticks.tick) == (shop, shop.fingerprint, 1), seed
