"""Random shops with workers and tools through three events in a row, against the simulator."""

import json
import random
from itertools import chain

from jssp_instances import Schedule, conflicts, shop_from_dict
from jssp_instances.model.shop import horizon_of, modes_of, needs_of
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.replanning.repair import repaired_order
from jssp_instances.schedules.schedule import timeline_of
from tests.support.replans import staffed_events
from tests.support.staffed_shops import schedule_of

SEEDS = range(20)


def repaired(shop, simulator):
    """Return the simulator's run of the repaired order."""
    keys, modes, names = sorted(simulator.turns), modes_of(shop), [*shop.workers, None]
    workers = needs_of(shop).workers
    order = [
        (*keys[modes.operation[row]], shop.machines[modes.machine[row]], names[workers[row]])
        for row in repaired_order(shop)
    ]
    assert {entry[:2] for entry in order[: len(simulator.begun)]} == set(simulator.begun)
    return simulator.run(order[len(simulator.begun) :])


def test_ends_and_scores_are_the_simulators_and_survive_saving():
    for seed in SEEDS:
        for fresh, _, run in staffed_events(seed):
            shop = shop_from_dict(json.loads(json.dumps(fresh.to_dict())))
            assert (shop, shop.fingerprint) == (fresh, fresh.fingerprint), seed
            assert shop.replanning.events == fresh.replanning.events, seed
            own_warnings = fresh.warnings[len(fresh.questions) :]
            assert all("is still needed" in warning for warning in own_warnings), seed
            schedule = schedule_of(shop, run)
            times = timeline_of(schedule)
            assert conflicts(schedule) == [], seed
            assert times.numbers(times.ends) == list(chain(*run.ends)), seed
            assert {name: schedule.value(name) for name in run.values} == run.values, seed
            assert schedule.makespan <= horizon_of(shop) * shop.ticks.tick, seed


def test_the_checker_rejects_just_the_spoiled_schedules_that_the_simulator_does():
    verdicts = []
    for seed in SEEDS:
        chance = random.Random(seed)
        for shop, simulator, run in staffed_events(seed):
            for job, position in simulator.turns:
                starts, workers = (list(map(list, rows)) for rows in (run.starts, run.workers))
                if chance.random() < 0.2:
                    workers[job][position] = chance.choice([*simulator.workers, None])
                else:
                    starts[job][position] += chance.choice([-3, -1, -1, 1, 4])
                given = starts, run.machines, workers
                verdicts.append(simulator.follow(*given) is not None)
                assert (not conflicts(Schedule(shop, *given))) == verdicts[-1], seed
    assert 0.05 < sum(verdicts) / len(verdicts) < 0.95


def test_the_repaired_order_is_feasible_and_keeps_the_cards_and_the_workers():
    for seed in SEEDS:
        for shop, simulator, _ in staffed_events(seed):
            schedule = schedule_of(shop, repaired(shop, simulator))
            assert (conflicts(schedule), schedule.moved_operations) == ([], 0), seed
            pairs = zip(shop.replanning.operations, chain(*schedule.workers), strict=True)
            assert all(state.is_new or state.worker == worker for state, worker in pairs), seed


def test_an_unchanged_shop_gives_the_plan_back():
    for seed in SEEDS:
        for shop, simulator, run in staffed_events(seed):
            at = simulator.clock(simulator.at) + random.Random(seed).randint(0, 9)
            again = replanned_shop(schedule_of(shop, run), at)
            same = simulator.replanned(run, simulator.data, at)
            assert (again.warnings, again.replanning.events) == (shop.warnings, ()), seed
            assert conflicts(schedule_of(again, run)) == [], seed
            if max(simulator.tools.values(), default=1) == 1:  # An order names no copies.
                assert repaired(again, same)[:4] == run[:4], seed
