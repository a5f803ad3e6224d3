"""Random entries on the lists of random shops, through three replans in a row."""

import random

import pytest

from jssp_instances import shop_from_dict
from jssp_instances.schedules.schedule import timeline_of
from paretoshop import load_result, replan, solve
from paretoshop.check.files import check_file
from tests.support.real_shops import real_shop
from tests.support.staffed_shops import staffed_shop
from tests.support.work_lists import fill

QUICK = {"generations": 1, "population": 4, "seed": 1, "threads": 1}


def random_work_left(chance, shop, finished):
    """Choose a step of two jobs, and how much is left of it. Parts are never behind."""
    parts = {part for job in shop.jobs for step in job.operations for part in step.after}
    entries = {}
    for index in chance.sample(range(shop.num_jobs), 2):
        job = shop.jobs[index]
        reached = max((step for name, step in finished if name == job.name), default=0)
        if reached < len(job.operations):
            left = 0 if index in parts else chance.choice([0, 1, 2, 7])
            entries[job.name, chance.randint(reached + 1, len(job.operations))] = left
    return entries


@pytest.mark.slow
@pytest.mark.parametrize("make", [real_shop, staffed_shop])
@pytest.mark.parametrize("seed", range(8))
def test_each_entry_holds_in_the_new_plan_which_checks_against_the_orders(tmp_path, make, seed):
    chance, orders = random.Random(seed), shop_from_dict(make(seed, 4))
    keys = [(job.name, k + 1) for job in orders.jobs for k in range(len(job.operations))]
    plan, at, finished = tmp_path / "0", 0, set()
    result = solve(orders, objectives="weighted-tardiness", out=plan, **QUICK)
    for day in range(1, 4):
        at += chance.randint(0, 5)
        stated = random_work_left(chance, orders, finished)
        entries = {
            key: {"Hours left": f"{left} {orders.unit or ''}"} if left else {"Done": "x"}
            for key, left in stated.items()
        }
        fill(plan / "schedules.xlsx", f"Work lists {result.recommended_index + 1}", entries)
        replan(plan, chance.choice([None, orders]), at=at, out=tmp_path / str(day), **QUICK)
        result = load_result(plan := tmp_path / str(day))
        times = timeline_of(result.recommended)
        rows = zip(keys, times.numbers(times.work_left), times.begun, strict=True)
        begun = {key: left for key, left, has_begun in rows if has_begun}
        finished |= {key for key, left in stated.items() if not left}
        assert {begun[key] for key in finished} <= {0}
        assert all(begun[key] == left for key, left in stated.items() if key in begun)
        assert check_file(orders, plan / "schedules.xlsx")[0].conflicts == []
