"""The search on shops with pins, overtime and frozen work, against a tick-by-tick simulator."""

import random
import re

import numpy as np
import pytest

from jssp_instances import conflicts, shop_from_dict
from jssp_instances.schedules.objectives import objectives_of
from jssp_variator.bounds.objectives import lower_bounds
from jssp_variator.bounds.pins import least_miss
from jssp_variator.core.objectives import objective_codes
from jssp_variator.core.pins import are_missed, front_miss
from jssp_variator.core.schedules import Converter
from paretoshop import RunError
from tests.support.pinned_shops import SMALL, drawn_objectives, drawn_pinned_shop, frozen_replan
from tests.support.searches import VARIED_METHODS, search, searched
from tests.support.staffed_shops import schedule_of

SEEDS = 120


def followed(simulator, schedule):
    run = simulator.follow(schedule.starts, schedule.machines, schedule.workers)
    assert run, "the schedule breaks a rule"
    return run


def test_the_checker_and_the_scores_agree_with_the_simulator():
    verdicts = set()
    for seed in range(SEEDS):
        (shop, simulator), chance = drawn_pinned_shop(seed, jobs=4), random.Random(seed)
        saved = shop_from_dict(shop.to_dict())
        assert (saved, saved.fingerprint) == (shop, shop.fingerprint)
        for _ in range(5):
            run = simulator.run(simulator.random_order(chance))
            schedule = schedule_of(saved, run)
            assert bool(conflicts(schedule)) == bool(simulator.miss(run)), seed
            assert {n: schedule.value(n) for n in objectives_of(shop)}.items() <= run.values.items()
            verdicts.add(bool(simulator.miss(run)))
    assert verdicts == {False, True}


@pytest.mark.slow
@pytest.mark.parametrize(("method", "changes"), VARIED_METHODS[:3])
def test_every_schedule_scores_what_the_search_says_or_is_known_to_miss(method, changes):
    for seed in range(SEEDS if not changes else 25):
        shop, simulator = drawn_pinned_shop(seed, jobs=6, machines=4, workers=3)
        objectives = drawn_objectives(shop, seed, 1 + seed % 3)
        variator, _ = searched(shop, objectives, 2, method, **changes)
        members, converter = variator.population[variator.population.ids[-4:]], Converter(shop)
        for found in (members, variator.archive):
            for values, order in zip(found.values[:, None], found.orders, strict=True):
                run = followed(simulator, converter.schedule(order))
                assert simulator.miss(run) == front_miss(values), seed
                if not are_missed(values)[0]:
                    wanted = tuple(map(run.values.get, objectives))
                    assert [wanted] == variator.units.exact(values), seed


@pytest.mark.slow
def test_the_front_is_that_of_enumeration_and_the_bounds_hold():
    for seed in range(SEEDS):
        shop, simulator = drawn_pinned_shop(seed, without=["zeros"], **SMALL)
        objectives = drawn_objectives(shop, seed, 2)
        exact = simulator.front(objectives)
        assert search(shop, objectives=objectives, generations=12).values == exact, seed
        bounds = lower_bounds(Converter(shop).arrays, objective_codes(objectives))
        assert (bounds <= np.min(exact, axis=0)).all(), seed
        assert least_miss(Converter(shop).arrays) == 0, seed


@pytest.mark.slow
def test_pins_that_cannot_be_kept_fail_with_the_least_miss_and_no_false_proof():
    failures = 0
    for seed in range(SEEDS // 4):
        shop, simulator = drawn_pinned_shop(seed, stray=6, without=["zeros"], **SMALL)
        least = min(miss for _, miss in simulator.endings)
        assert least_miss(Converter(shop).arrays) <= least, seed
        if least:
            with pytest.raises(RunError) as failure:
                search(shop, generations=12)
            assert re.search(rf"least miss (found )?is {least}\b", str(failure.value)), seed
            failures += 1
    assert failures


@pytest.mark.slow
def test_a_frozen_replan_has_the_front_of_enumeration():
    objectives, frozen = ("weighted-tardiness", "moved-operations"), 0
    for seed in range(SEEDS // 3):
        shop, simulator = frozen_replan(seed, without=["zeros", "tools"], jobs=3, longest=3)
        found = search(shop, objectives=objectives, generations=12)
        assert found.values == simulator.front(objectives), seed
        frozen += len(simulator.frozen)
    assert frozen


@pytest.mark.slow
def test_frozen_work_keeps_its_place_whatever_the_rules():
    for seed in range(SEEDS):
        shop, simulator = frozen_replan(seed, jobs=6, machines=4, workers=3)
        objectives = drawn_objectives(shop, seed, 2)
        for schedule in search(shop, objectives=objectives, generations=2, ties=True).front:
            for job, position, machine, worker, _ in simulator.frozen:
                assert schedule.machines[job][position] == machine, seed
                assert schedule.workers[job][position] == worker, seed
            for machine in simulator.names:
                starts = [schedule.starts[c[0]][c[1]] for c in simulator.frozen if c[2] == machine]
                assert starts == sorted(starts) or simulator.machines[machine].get("unlimited")
