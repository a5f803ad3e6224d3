"""`total-cost`, against a simulator that adds up each operation's."""

import json
import random
from fractions import Fraction

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, read, shop_from_dict
from jssp_instances.schedules.objectives import objectives_of
from jssp_variator.search.tabu import improve
from paretoshop import load_result, prove, solve
from tests.support.plans import result_of
from tests.support.real_shops import drawn_shop
from tests.support.searches import search


def with_another(shop, seed):
    others = [name for name in objectives_of(shop) if name != "total-cost"]
    return ["total-cost", random.Random(seed).choice(others)]


def test_the_front_is_that_of_brute_force():
    for seed in range(45):
        shop, simulator = drawn_shop(seed, 3, rates=True)
        objectives = with_another(shop, seed)
        options = {"generations": 8, "population": 12, "settings": {"local-search-moves": 30}}
        result = search(shop, objectives=objectives, **options)
        assert result.values == simulator.front(objectives), seed


@pytest.mark.parametrize("window", [4, 100])
def test_larger_shops_cost_what_the_simulator_says(monkeypatch, window):
    monkeypatch.setattr(improve, "window_size", lambda operations, jobs: min(operations, window))
    monkeypatch.setattr(improve, "graph_size", lambda operations: min(operations, window))
    for seed in range(30):
        shop, simulator = drawn_shop(seed, 7, rates=True)
        options = {"generations": 1, "population": 6, "settings": {"local-search-moves": 30}}
        for schedule in search(shop, objectives=with_another(shop, seed), **options).front:
            run = simulator.follow(schedule.starts, schedule.machines)
            assert schedule.total_cost == run.values["total-cost"], seed


def test_prove_finds_the_front_of_brute_force():
    for seed in range(12):
        shop, simulator = drawn_shop(seed, 3, rates=True)
        run = simulator.run(simulator.random_order(random.Random(0)))
        poor = result_of([Schedule(shop, run.starts, run.machines)], ["total-cost", "makespan"])
        assert prove(poor, threads=1).result.values == simulator.front(poor.objectives), seed


def priced(rate=0.5):
    builder = ShopBuilder().add_machine("old", rate=rate).add_machine("new", rate=Fraction(7, 3))
    return builder.add_job("A", [{"old": 6, "new": 3}]).add_job("B", [("new", 1.5)]).build()


def test_rates_are_exact_and_survive_saving(tmp_path):
    result = solve(priced(), objectives="makespan,total-cost", generations=3, out=tmp_path)

    assert result.values == [(4.5, 10.5), (6, 6.5)]
    assert json.loads((tmp_path / "result.json").read_text())["format"] == 3
    assert load_result(tmp_path) == result
    assert (tmp_path / "front.csv").read_text("utf-8").splitlines()[0].endswith(",total-cost")
    assert priced().fingerprint != priced(1).fingerprint


@pytest.mark.parametrize(
    ("rate", "cause"),
    [
        (-1, "rate -1 is negative"),
        ("dear", "its rate: 'dear' is not a number"),
        (10**17, "too large"),
    ],
)
def test_a_bad_rate_is_refused(rate, cause):
    data = priced().to_dict()
    data["machines"][0]["rate"] = rate

    with pytest.raises(InputError, match=cause):
        shop_from_dict(data)


def test_a_shop_without_rates_has_no_cost_to_minimise():
    with pytest.raises(InputError, match="total-cost needs rates, and no machine of ft06"):
        solve("ft06", objectives="total-cost")


@pytest.mark.parametrize(
    ("heading", "cell", "rates"),
    [
        ("Cost rate", "30", {"saw": 30}),
        ("Hourly rate", "30", {"saw": Fraction(1, 2)}),
        ("Cost per hour (EUR)", "45.5", {"saw": Fraction(91, 120)}),
        ("Cost per hour", "ask Jo", {}),
        ("Rate", "30", {}),
    ],
)
def test_a_table_of_machines_gives_rates_in_the_shops_unit(tmp_path, heading, cell, rates):
    (tmp_path / "operations.csv").write_text("Job,Machine,Duration (min)\nA,saw,10\nA,mill,5\n")
    (tmp_path / "machines.csv").write_text(f"Machine,Count,{heading}\nsaw,1,{cell}\nmill,1,\n")

    shop = read(tmp_path, unit="minutes")

    assert {shop.machines[index]: rate for index, rate in shop.rates} == rates
