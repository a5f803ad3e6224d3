"""The rules of workers and tools, and their checker, against a simulator that goes tick by tick."""

import json
import random
from itertools import chain

import pytest

from jssp_instances import Schedule, conflicts, read, shop_from_dict
from jssp_instances.model.shop import horizon_of
from jssp_instances.schedules.holds import Holds
from jssp_instances.schedules.schedule import timeline_of
from tests.support.staffed_shops import PROVEN, STAFFED_SHOPS, drawn_staffed_shop, schedule_of
from tests.support.staffed_simulator import StaffedSimulator

SEEDS = range(60)


def drawn(seed):
    return *drawn_staffed_shop(seed, jobs=4), random.Random(seed)


@pytest.mark.parametrize("case", PROVEN, ids=lambda case: case["file"])
def test_the_simulator_and_the_product_both_accept_the_proven_fronts(case):
    path = STAFFED_SHOPS / case["file"]
    shop, simulator = read(path), StaffedSimulator(json.loads(path.read_text()))
    for point in case["front"]:
        given = point["starts"], point["machines"], point["workers"]
        schedule, run = Schedule(shop, *given), simulator.follow(*given)
        assert conflicts(schedule) == []
        assert list(map(schedule.value, case["objectives"])) == point["values"]
        assert list(map(run.values.get, case["objectives"])) == point["values"]


def test_times_and_scores_are_the_simulators():
    for seed in SEEDS:
        shop, simulator, chance = drawn(seed)
        order = simulator.random_order(chance)
        delays = {choice[:2]: chance.choice([0, 0, 3, 40]) for choice in order}
        for run in simulator.run(order), simulator.run(order, delays):
            schedule = schedule_of(shop, run)
            times, stays = timeline_of(schedule), [stay for _, stay in sorted(run.stays.items())]
            assert conflicts(schedule) == [], seed
            assert simulator.follow(*run[:3]).values == run.values, seed
            assert times.numbers(times.ends) == list(chain(*run.ends)), seed
            holds = zip(Holds(times).begins, times.attended_ends, strict=True)
            expected = [(simulator.clock(s.begin), simulator.clock(s.attended_end)) for s in stays]
            assert list(holds) == expected, seed
            assert {name: schedule.value(name) for name in run.values} == run.values, seed
        assert simulator.run(order).values["makespan"] <= horizon_of(shop) * shop.ticks.tick, seed


def test_the_checker_rejects_just_the_spoiled_schedules_that_the_simulator_does():
    verdicts = []
    for seed in SEEDS:
        shop, simulator, chance = drawn(seed)
        order = simulator.random_order(chance)
        for job, position, *_ in order:
            starts, machines, workers, *_ = simulator.run(order)
            if (luck := chance.random()) < 0.1:
                machines[job][position] = chance.choice(simulator.names)
            elif luck < 0.3:
                workers[job][position] = chance.choice([*simulator.workers, None])
            else:
                starts[job][position] += chance.choice([-4, -1, -1, 1, 2, 6])
            verdicts.append(simulator.follow(starts, machines, workers) is not None)
            assert (not conflicts(Schedule(shop, starts, machines, workers))) == verdicts[-1], seed
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


def test_a_shop_reads_back_from_its_json():
    for seed in SEEDS:
        shop, _, _ = drawn(seed)
        again = shop_from_dict(json.loads(json.dumps(shop.to_dict())))
        assert (again, again.fingerprint, again.ticks.tick) == (shop, shop.fingerprint, 1), seed
