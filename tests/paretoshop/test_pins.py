"""Pins as a user meets them: kept by every way in, or failing with the jobs and the least miss."""

import json

import numpy as np
import pytest

from jssp_instances import Step, conflicts, shop_from_dict
from paretoshop import InputError, Objective, Problem, RunError, ShopBuilder, compare, solve
from tests.support.commands import json_of, paretoshop
from tests.support.pinned_shops import drawn_pinned_shop

pytestmark = pytest.mark.slow

EITHER = {"machines": {"saw": 2, "spare saw": 2}}


def job(name, duration, step=None, **keys):
    operation = {"machine": "saw", "duration": duration} | (step or {})
    return {"name": name, "due": 0, "operations": [operation]} | keys


def shop_file(folder, *jobs):
    file = folder / "shop.json"
    file.write_text(json.dumps({"format": 3, "unit": "hours", "jobs": jobs}))
    return file


@pytest.mark.parametrize(
    ("jobs", "status", "words"),
    [
        (
            [job("A", 5, finish_by=3), job("B", 1)],
            2,
            ["That is proven", "least miss is 2 hours", "job A is complete 2 hours after 3"],
        ),
        (
            [job("A", 2, {"fixed_start": 1}, release=4)],
            2,
            ["least miss is 3 hours", "job A step 1 starts 3 hours after its fixed start at 1"],
        ),
        (
            [job("A", 5, {"fixed_start": 1}), job("B", 5, {"fixed_start": 4})],
            2,
            ["least miss is 2 hours", "machine saw is needed for job B", "job A step 1 is fixed"],
        ),
        (
            [job("A", 3, finish_by=4), job("B", 3, finish_by=5), job("C", 1)],
            1,
            ["The least miss is 1 hour, and that is proven", "job B is complete", "of 'A' are in"],
        ),
        (
            [job("A", 2, {"fixed_start": 2}), job("B", 3, finish_by=5)],
            1,
            ["The least miss is 1 hour", "job A step 1 starts", "of 'B' are in the way"],
        ),
        (
            [job(name, 2, finish_by=3, operations=[EITHER]) for name in "ABC"],
            1,
            ["least miss found is 1 hour", "it is not proven", "search for longer with --time"],
        ),
    ],
)
def test_pins_that_cannot_be_kept_fail_and_save_nothing(tmp_path, jobs, status, words):
    out = tmp_path / "plan"
    done = paretoshop("solve", shop_file(tmp_path, *jobs), "--generations", 3, "--out", out)
    assert (done.returncode, done.stdout, out.exists()) == (status, "", False)
    assert [each for each in words if each not in " ".join(done.stderr.split())] == []


def test_a_failure_spares_the_plan_that_it_was_to_overwrite(tmp_path):
    flags = "--generations", 2, "--out", tmp_path / "plan", "--overwrite"
    json_of("solve", shop_file(tmp_path, job("A", 3), job("B", 3)), *flags)
    before = {file: file.read_bytes() for file in (tmp_path / "plan").rglob("*.*")}
    pinned = shop_file(tmp_path, job("A", 3, finish_by=4), job("B", 3, finish_by=5))
    assert paretoshop("solve", pinned, *flags).returncode == 1
    assert {file: file.read_bytes() for file in (tmp_path / "plan").rglob("*.*")} == before


def test_the_builder_and_json_give_one_shop(tmp_path):
    builder = ShopBuilder("shop", unit="hours")
    builder.add_job("A", [Step("saw", 2, fixed_start=3)], due=0)
    builder.add_job("B", [Step("saw", 4, earliest_start=1)], due=0, finish_by=9)
    builder.add_job("C", [("saw", 4)], due=0, weight=9)
    jobs = job("A", 2, {"fixed_start": 3}), job("B", 4, {"earliest_start": 1}, finish_by=9)
    file = shop_file(tmp_path, *jobs, job("C", 4, weight=9))
    result = json_of("solve", file, "--objectives", "weighted-tardiness")
    assert shop_from_dict(result["shop"]) == builder.build()
    assert (result["format"], result["front"][0]["starts"]) == (3, [[3], [5], [9]])


def keeps_pins(simulator, schedule):
    run = simulator.follow(schedule.starts, schedule.machines, schedule.workers)
    return simulator.miss(run) == 0


@pytest.mark.parametrize("seed", range(4))
def test_an_own_objective_a_resumed_run_and_a_problem_keep_them(seed, tmp_path):
    shop, simulator = drawn_pinned_shop(seed, jobs=5)
    late_first = Objective("late-first", lambda schedule: -schedule.completions[0])
    options = {"objectives": ["makespan", late_first], "generations": 2, "out": tmp_path}
    solve(shop, seed=seed, **options)
    schedules = list(solve(shop, resume=True, **options).front)
    problem = Problem(shop)
    keys = np.random.default_rng(seed).random((10, problem.size))
    schedules += map(problem.decode, keys)
    assert all(keeps_pins(simulator, schedule) for schedule in schedules)
    scores = [[each.makespan, each.max_tardiness] for each in schedules[-10:]]
    assert problem.evaluate(keys).tolist() == scores


def test_a_study_scores_only_schedules_that_keep_them():
    builder = ShopBuilder("pinned").add_job("A", [Step("x", 2, fixed_start=1)], due=9)
    shop = builder.add_job("B", [("x", 2)], due=2).build()
    study = compare([shop], selectors=["nsga2", "spea2"], runs=2, generations=2, workers=1)
    assert [row[-2:] for row in study.data["fronts"].rows] == [[5, 3]] * 4


def test_a_schedule_that_breaks_one_cannot_be_started_from():
    def shop(**pin):
        return ShopBuilder().add_job("A", [Step("x", 2, **pin)]).build()

    free = solve(shop(), generations=1)
    assert conflicts(free.recommended) == []
    with pytest.raises(InputError, match="fixed start"):
        solve(shop(fixed_start=1), initial=free)


def test_a_problem_decodes_no_schedule_that_misses_one():
    builder = ShopBuilder().add_job("A", [("x", 3)], finish_by=4)
    problem = Problem(builder.add_job("B", [("x", 3)], finish_by=5).build())
    with pytest.raises(RunError, match="pin"):
        problem.decode(np.zeros(problem.size))
