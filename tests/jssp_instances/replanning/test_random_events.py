"""Random shops through three events in a row, against the simulator, without the search."""

import json
import random
from itertools import chain

from jssp_instances import Schedule, conflicts, shop_from_dict
from jssp_instances.model.shop import horizon_of, modes_of
from jssp_instances.replanning.repair import repaired_order
from jssp_instances.schedules.schedule import timeline_of
from tests.support.replans import events

SEEDS = range(12)


def test_ends_and_scores_are_the_simulators_and_survive_saving():
    for seed in SEEDS:
        for fresh, _, run in events(seed):
            shop = shop_from_dict(json.loads(json.dumps(fresh.to_dict())))
            assert (shop, shop.fingerprint, fresh.warnings) == (fresh, fresh.fingerprint, ()), seed
            schedule = Schedule(shop, run.starts, run.machines)
            times = timeline_of(schedule)
            assert conflicts(schedule) == [], seed
            assert times.numbers(times.ends) == list(chain(*run.ends)), seed
            assert {name: schedule.value(name) for name in run.values} == run.values, seed
            assert schedule.makespan <= horizon_of(shop) * shop.ticks.tick


def test_the_checker_rejects_just_the_spoiled_schedules_that_the_simulator_does():
    verdicts = []
    for seed in SEEDS:
        chance = random.Random(seed)
        for shop, simulator, run in events(seed):
            for job, position in simulator.turns:
                starts = [list(row) for row in run.starts]
                starts[job][position] += chance.choice([-3, -1, -1, 1, 4])
                verdicts.append(simulator.follow(starts, run.machines) is not None)
                assert (not conflicts(Schedule(shop, starts, run.machines))) == verdicts[-1], seed
    assert 0.05 < sum(verdicts) / len(verdicts) < 0.5


def test_the_repaired_order_is_feasible_and_moves_nothing():
    for seed in SEEDS:
        for shop, simulator, _ in events(seed):
            keys, modes = sorted(simulator.turns), modes_of(shop)
            order = [
                (*keys[modes.operation[row]], shop.machines[modes.machine[row]])
                for row in repaired_order(shop)
            ]
            assert {entry[:2] for entry in order[: len(simulator.begun)]} == set(simulator.begun)
            run = simulator.run(order[len(simulator.begun) :])
            schedule = Schedule(shop, run.starts, run.machines)
            assert (conflicts(schedule), schedule.moved_operations) == ([], 0), seed
