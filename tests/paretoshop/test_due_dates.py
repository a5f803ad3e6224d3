"""Which jobs are late: those that are still drying, but not those that have no due date."""

import random

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, Step, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from paretoshop import load_result, prove, read, replan, solve
from tests.support.commands import json_of, paretoshop, values_in
from tests.support.plans import result_of
from tests.support.real_shops import drying_shop
from tests.support.searches import search
from tests.support.simulator import Simulator
from tests.support.tables import FRIDAY, PLANS, saved

QUICK = {"generations": 2, "seed": 1}
WEEKEND = {"start": "2027-03-19 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}
LATENESS = ("max-tardiness", "total-tardiness", "weighted-tardiness", "tardy-jobs")


def test_a_job_that_dries_past_its_due_date_is_late(tmp_path):
    words = [PLANS / "drying.csv", *FRIDAY, "--objectives=tardy-jobs,total-tardiness"]
    result = json_of("solve", *words, "--generations=1", "--out", tmp_path)
    assert values_in(result) == [(1, 1)]
    for file in ("schedule.csv", "schedules.xlsx"):
        (checked,) = json_of("check", PLANS / "drying.csv", tmp_path / file, *FRIDAY)["schedules"]
        assert (checked["feasible"], checked["scores"]["tardy-jobs"]) == (True, 1)


@pytest.mark.parametrize(
    ("due", "is_late"),
    [
        ("2027-03-19", True),
        ("2027-03-20", True),
        ("2027-03-21 14:59", True),
        ("2027-03-21 15:00", False),
        ("2027-03-21", False),
        ("2027-03-22 08:00", False),
    ],
)
def test_a_due_date_after_hours_counts_to_the_minute_also_once_saved(tmp_path, due, is_late):
    shop = ShopBuilder(**WEEKEND).add_job("A", [Step("Paint", 7, wait=48)], due=due).build()
    result_of([Schedule(shop, [[0]])]).save(tmp_path)  # dry on Sunday at 15:00
    assert load_result(tmp_path).recommended.tardy_jobs == is_late


def drying_shops(seeds):
    """Yield shops with their simulators, every third replanned, and objectives for each."""
    for seed in seeds:
        data, chance = drying_shop(seed), random.Random(seed)
        shop, simulator = shop_from_dict(data), Simulator(data)
        if seed % 3 == 0:
            run, at = simulator.run(simulator.random_order(chance)), chance.randint(1, 8)
            shop = replanned_shop(Schedule(shop, run.starts, run.machines), at)
            simulator = simulator.replanned(run, data, at)
        yield seed, shop, simulator, ("makespan", LATENESS[seed % 4])


@pytest.mark.slow
def test_the_search_finds_the_front_of_brute_force_where_waits_decide():
    overruns = 0
    for seed, shop, simulator, objectives in drying_shops(range(30)):
        result = search(shop, objectives=objectives, generations=10, population=12, ties=True)
        assert result.values == simulator.front(objectives), seed
        for schedule in result.front:
            pairs = zip(shop.jobs, schedule.completions, strict=True)
            overruns += schedule.tardy_jobs - sum(end > job.due for job, end in pairs)
    assert overruns


def test_so_does_the_proof():
    pytest.importorskip("ortools")
    for seed, shop, simulator, objectives in drying_shops(range(15)):
        run = simulator.run(simulator.random_order(random.Random(0)))
        proof = prove(result_of([Schedule(shop, run.starts, run.machines)], objectives), threads=1)
        assert (proof.complete, proof.result.values) == (True, simulator.front(objectives)), seed


def test_parts_without_due_dates_do_not_make_a_real_order_late():
    result = solve(PLANS / "parts.csv", objectives="total-tardiness", **QUICK)
    assert (result.values, result.recommended.starts[0]) == ([(0,)], (0,))


def test_parts_get_derived_due_dates_if_no_job_has_one(tmp_path):
    shop = read(saved(tmp_path, "Order,Machine,Hours,Goes into / Door,Laser,5,Box / Box,Weld,10,"))
    assert [job.due for job in shop.jobs] == [6, 12]


def test_a_part_stays_on_time_however_long_a_replan_puts_it_off():
    plan = solve(PLANS / "parts.csv", objectives="total-tardiness", **QUICK)
    result = replan(plan, at=4, down=[("Laser", 4, 90)], **QUICK)
    assert [schedule.tardy_jobs for schedule in result.front] == [0]


def test_an_undated_rush_order_is_due_after_it_arrives_and_stays_so():
    plan = solve(PLANS / "before-rush.csv", **QUICK)
    result = replan(plan, PLANS / "undated-rush.csv", at=20, **QUICK)
    again = replan(result, PLANS / "undated-rush.csv", at=21, **QUICK)
    for each in (result, again):
        assert (each.values, float(each.shop.jobs[1].due)) == ([(0, 0)], 20 + 1.2 * 2)


def test_the_last_day_of_the_calendar_means_no_due_date(tmp_path):
    done = paretoshop("solve", PLANS / "due-9999.json", "--generations=1", "--out", tmp_path)
    assert (done.returncode, "is never late: 'a'" in done.stderr) == (0, True), done.stderr
    assert load_result(tmp_path).values == [(1, 0)]
    assert paretoshop("check", PLANS / "due-9999.json", tmp_path).returncode == 0
    assert replan(tmp_path, at=0.5, **QUICK).values == [(0, 0)]


@pytest.mark.parametrize("times", [{"due": 10**9}, {"release": 10**9, "due": 5}])
def test_a_time_beyond_the_calendar_names_its_job(times):
    builder = ShopBuilder(**WEEKEND).add_job("A", [("Saw", 1)], due=1)
    with pytest.raises(InputError, match=r"job B: its .* beyond the years"):
        builder.add_job("B", [("Saw", 1)], **times).build()
