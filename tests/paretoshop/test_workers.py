"""Workers and tools through the product's front doors, judged by the tick-by-tick simulator."""

import json
import random
from itertools import chain

import numpy as np
import pandas as pd
import pytest

from paretoshop import (
    InputError,
    Objective,
    Problem,
    Schedule,
    ShopBuilder,
    Step,
    compare,
    conflicts,
    load_result,
    read,
    replan,
    solve,
)
from tests.support.replans import staffed_events
from tests.support.searches import search
from tests.support.staffed_shops import PROVEN, STAFFED_SHOPS, drawn_staffed_shop

ABSENCES = STAFFED_SHOPS / "absences.json"
FRONTS = {case["file"]: [tuple(point["values"]) for point in case["front"]] for case in PROVEN}


def followed(simulator, schedule):
    run = simulator.follow(schedule.starts, schedule.machines, schedule.workers)
    assert run, "the schedule breaks a rule"
    return run


def test_a_saved_result_names_the_workers_and_opens_whole(tmp_path):
    result = solve(ABSENCES, generations=3, seed=1, out=tmp_path)
    saved = json.loads((tmp_path / "result.json").read_text())
    assert saved["format"] == 3
    assert saved["front"][0]["workers"] == list(map(list, result.front[0].workers))
    assert load_result(tmp_path).front == result.front
    assert solve(ABSENCES, generations=0, out=tmp_path, resume=True).values == result.values


def test_a_shop_without_workers_is_saved_without_them():
    assert "workers" not in json.dumps(search(read("ft06"), generations=1).to_dict())


@pytest.mark.parametrize("file", ["workers.json", "absences.json", "tools.json"])
def test_an_own_objective_finds_the_front_of_the_built_in_one_that_it_copies(file):
    shop = read(STAFFED_SHOPS / file)
    dues = np.array([float(job.due) for job in shop.jobs])
    late = Objective("late", lambda b: np.maximum(b.completions - dues, 0).sum(1), batched=True)
    assert search(shop, objectives=["makespan", late], generations=20).values == FRONTS[file]


def test_a_batch_has_the_workers_and_the_ends_of_its_schedules():
    for seed in range(15):
        shop, simulator = drawn_staffed_shop(seed, jobs=4)
        batches = []

        def note(batch, batches=batches):
            batches.append(batch)
            return batch.starts[:, 0]

        problem = Problem(shop, [Objective("first", note, batched=True)])
        problem.evaluate(np.random.default_rng(seed).random((3, problem.size)))
        for row in range(3):
            run = followed(simulator, batches[0].schedule(row))
            names = [[*shop.workers, None][worker] for worker in batches[0].workers[row]]
            assert names == list(chain(*run.workers)), seed
            assert batches[0].ends[row].tolist() == list(chain(*run.ends)), seed


def test_any_keys_give_a_schedule_that_can_be_worked_and_scores_as_told():
    for seed in range(40):
        shop, simulator = drawn_staffed_shop(seed, jobs=5)
        problem = Problem(shop, ["makespan", "weighted-tardiness"])
        keys = np.random.default_rng(seed).random((4, problem.size))
        for row, values in zip(keys, problem.evaluate(keys).tolist(), strict=True):
            run = followed(simulator, problem.decode(row))
            assert values == [run.values[name] for name in problem.objectives], seed


def test_a_run_is_no_worse_than_the_schedules_that_it_starts_from():
    for case in PROVEN:
        shop = read(STAFFED_SHOPS / case["file"])
        initial = [Schedule(shop, p["starts"], p["machines"], p["workers"]) for p in case["front"]]
        options = {"objectives": case["objectives"], "method": "jgga", "population": 4}
        assert (
            search(shop, initial=initial, generations=0, **options).values == FRONTS[case["file"]]
        )


def test_the_search_of_a_replan_keeps_every_rule_and_has_a_point_that_moves_nothing():
    for seed in range(30):
        for shop, simulator, _ in staffed_events(seed):
            objectives = random.Random(seed).choice(
                ["makespan", "weighted-tardiness", "total-changeover"]
            )
            options = {"population": 4, "settings": {"local-search-moves": 30}, "ties": True}
            result = search(
                shop, objectives=f"{objectives},moved-operations", generations=2, **options
            )
            for schedule, values in zip(result.front, result.values, strict=True):
                run = followed(simulator, schedule)
                assert values == tuple(map(run.values.get, result.objectives)), seed
            assert result.values[-1][1] == 0, seed


def shop_with_spare_hands():
    builder, chance, people = ShopBuilder(), random.Random(1), list("ABCDE")
    for person in people:
        builder.add_worker(person)
    for job in range(8):
        route = [Step(m, chance.randint(2, 9), workers=people) for m in chance.sample("xyz", 3)]
        builder.add_job(job, route, due=20)
    return builder.build()


def test_a_replan_gives_work_to_another_only_where_that_gains():
    plan = solve(shop_with_spare_hands(), objectives="weighted-tardiness", generations=5, seed=1)
    result = replan(plan, at=4, absent=[("A", 12, 30)], generations=10, seed=1)
    old, replaced = plan.recommended.workers, 0
    for schedule in result.front:
        for job, position in np.ndindex(8, 3):
            workers = list(map(list, schedule.workers))
            if workers[job][position] != old[job][position]:
                replaced, workers[job][position] = replaced + 1, old[job][position]
                kept = Schedule(result.shop, schedule.starts, schedule.machines, workers)
                assert conflicts(kept) or kept.weighted_tardiness > schedule.weighted_tardiness
    assert replaced


def test_a_study_keeps_its_workers_and_checks_those_of_another_program():
    [case] = (case for case in PROVEN if case["file"] == ABSENCES.name)
    rows = [
        {"entrant": "rival", "shop": "absences", "run": 1}
        | dict(zip(case["objectives"], point["values"], strict=True))
        | {key: json.dumps(point[key]) for key in ("starts", "machines", "workers")}
        for point in case["front"]
    ]
    options = {"objectives": case["objectives"], "runs": 1, "generations": 2, "population": 8}
    study = compare([ABSENCES], selectors=["nsga2"], outside=pd.DataFrame(rows), **options)
    assert not study.labels  # which would mark the rival as unchecked
    rows[0]["workers"] = rows[0]["workers"].replace("W2", "W1")
    with pytest.raises(InputError, match="worker W1"):
        compare([ABSENCES], selectors=["nsga2"], outside=pd.DataFrame(rows), **options)
