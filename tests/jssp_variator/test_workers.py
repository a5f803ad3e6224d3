"""The search on shops with workers and tools, against a simulator that goes tick by tick."""

import random

import numpy as np
import pytest

from jssp_instances import InputError, ShopBuilder, Step, read
from jssp_instances.model.shop import modes_of, needs_of
from jssp_instances.schedules.objectives import objectives_of
from jssp_variator.bounds.objectives import lower_bounds
from jssp_variator.core.arrays import listed_modes, shop_arrays
from jssp_variator.core.objectives import objective_codes
from jssp_variator.core.schedules import Converter
from jssp_variator.snapshot import check_snapshot
from tests.support.searches import VARIED_METHODS, search, searched
from tests.support.staffed_shops import PROVEN, STAFFED_SHOPS, drawn_staffed_shop

SEEDS = 120


def drawn_objectives(shop, seed, count):
    return tuple(random.Random(seed).sample(objectives_of(shop), count))


def simulated(simulator, schedule, objectives):
    run = simulator.follow(schedule.starts, schedule.machines, schedule.workers)
    assert run, "the schedule breaks a rule"
    return tuple(run.values[name] for name in objectives)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "changes"), VARIED_METHODS)
def test_every_schedule_is_feasible_and_scores_what_the_search_says(method, changes):
    for seed in range(SEEDS if not changes else 25):
        shop, simulator = drawn_staffed_shop(seed, jobs=6, machines=4, workers=3)
        objectives = drawn_objectives(shop, seed, 1 + seed % 3)
        variator, settings = searched(shop, objectives, 2, method, **changes)
        members, converter = variator.population[variator.population.ids[-4:]], Converter(shop)
        for found in (members, variator.archive):
            schedules = map(converter.schedule, found.orders)
            actual = [simulated(simulator, schedule, objectives) for schedule in schedules]
            assert actual == variator.units.exact(found.values), seed
        check_snapshot(variator.snapshot(), shop, settings)


def test_an_order_starts_each_operation_as_early_as_the_simulator_does():
    for seed in range(SEEDS):
        shop, simulator = drawn_staffed_shop(seed, jobs=5, machines=4)
        variator, _ = searched(shop, ("makespan",), 0, seeding="random", local_search="none")
        converter, order = Converter(shop), variator.population[np.array([0])].orders[0]
        schedule, first = converter.schedule(order), shop.ticks.first
        steps = [
            (job, int(variator.arrays.alternatives.operation[mode] - first[job]))
            for mode, job in zip(order, variator.arrays.job[order].tolist(), strict=True)
        ]
        choices = [
            (j, k, schedule.machines[j][k], schedule.workers[j][k], copy)
            for (j, k), copy in zip(steps, copies_in(shop, order), strict=True)
        ]
        ours, its = (np.concatenate(run.starts) for run in (schedule, simulator.run(choices)))
        # It keeps all operations of no length in turn; the search only where their order matters.
        assert (ours == its if modes_of(shop).duration.all() else ours <= its).all(), seed


def copies_in(shop, order):
    """List each mode's copy of its tool. Where there are enough, each machine has its own."""
    listed, machines, owners = listed_modes(shop), shop_arrays(shop).machine, {}
    tools = needs_of(shop).tools[modes_of(shop).operation[listed.rows]]
    for mode in order:
        if tools[mode] < 0 or listed.counts[tools[mode]]:
            yield int(listed.copy[mode])
        else:
            own = owners.setdefault(tools[mode], {})
            yield own.setdefault(machines[mode], len(own))


def test_the_front_is_that_of_brute_force_and_no_bound_exceeds_it():
    for seed in range(SEEDS):
        shop, simulator = drawn_staffed_shop(seed, longest=2)
        objectives = drawn_objectives(shop, seed, 2)
        variator, _ = searched(shop, objectives, 20)
        front, values = simulator.front(objectives), variator.archive.values
        assert variator.units.exact(values) == front, seed
        bounds = lower_bounds(variator.arrays, objective_codes(objectives))
        assert (bounds <= values.min(axis=0)).all(), seed
        for lacking in range(len(front) if len(front) > 1 else 0):
            assert not variator.breeder.gaps.are_closed(np.delete(values, lacking, 0)), seed


def test_a_schedule_is_no_later_for_becoming_an_order():
    for seed in range(SEEDS):
        shop, _ = drawn_staffed_shop(seed, jobs=5, machines=4)
        converter, (variator, _) = Converter(shop), searched(shop, ("makespan",), 0)
        schedule = converter.schedule(variator.archive.orders[0])
        again = converter.schedule(converter.order(schedule))
        assert (again.machines, again.workers) == (schedule.machines, schedule.workers), seed
        assert all(a <= b for a, b in zip(again.completions, schedule.completions, strict=True)), (
            seed
        )


def four_jobs(builder, **needs):
    for job in "abcd":
        builder.add_job(job, [Step(f"machine {job}", 6, **needs)])
    return builder.build()


@pytest.mark.parametrize(
    ("shop", "makespan"),
    [
        (four_jobs(ShopBuilder().add_worker("A").add_worker("B"), workers=["A", "B"]), 12),
        (four_jobs(ShopBuilder().add_worker("A"), workers="A", attended=2), 12),
        (four_jobs(ShopBuilder().add_worker("A").add_downtime(3, 9, worker="A"), workers="A"), 30),
        (four_jobs(ShopBuilder().add_tool("vice", 2), tool="vice"), 12),
    ],
    ids=["two workers", "set-up only", "an absence", "two copies"],
)
def test_the_bounds_count_workers_and_tools(shop, makespan):
    [bound] = lower_bounds(shop_arrays(shop), objective_codes(["makespan"]))
    result = search(shop, objectives="makespan", generations=5)
    assert (bound * shop.ticks.tick, result.values, result.optimal) == (
        makespan,
        [(makespan,)],
        True,
    )


def test_a_tool_that_is_never_short_adds_no_modes():
    assert len(shop_arrays(four_jobs(ShopBuilder().add_tool("vice", 4), tool="vice")).job) == 4
    assert len(shop_arrays(four_jobs(ShopBuilder().add_tool("vice", 3), tool="vice")).job) == 12


@pytest.mark.parametrize("objective", ["makespan", "weighted-tardiness", "tardy-jobs"])
def test_reinsertion_makes_no_schedule_worse_and_some_better(objective):
    changes = []
    for seed in range(40):
        shop, _ = drawn_staffed_shop(seed, jobs=7, machines=4, workers=3)
        before, after = (
            searched(shop, (objective,), 0, seeding="random", local_search=name)[0].archive
            for name in ("none", "tabu")
        )
        changes += (after.values - before.values).ravel().tolist()
    assert min(changes) < 0 >= max(changes)


def test_a_worker_for_each_machine_leaves_a_classic_shop_its_optimum():
    classic, builder = read("la02"), ShopBuilder()
    for machine in classic.machines:
        builder.add_worker(f"at {machine}").add_machine(machine, workers=f"at {machine}")
    for job in classic.jobs:
        builder.add_job(
            job.name, [(classic.machines[o.machine], o.duration) for o in job.operations]
        )
    assert search(builder.build(), objectives="makespan", generations=30).values == [(655,)]


@pytest.mark.parametrize("case", PROVEN, ids=lambda case: case["file"])
@pytest.mark.parametrize("selector", ["nsga2", "spea2"])
def test_the_proven_fronts_are_found(case, selector):
    shop = read(STAFFED_SHOPS / case["file"])
    result = search(shop, objectives=case["objectives"], selector=selector, generations=10)
    assert result.values == [tuple(point["values"]) for point in case["front"]]


def test_threads_change_no_result():
    shop, _ = drawn_staffed_shop(0, jobs=12, machines=5, workers=4)
    one, two = (search(shop, generations=3, threads=count, ties=True) for count in (1, 2))
    assert one.front == two.front


@pytest.mark.parametrize("method", ["binary-ga", "sb-ga", "msxf"])
def test_a_method_that_orders_only_machines_is_refused_with_the_reason(method):
    with pytest.raises(InputError, match=r"workers or tools.* cannot plan: it.*memetic or frutos"):
        search(read(STAFFED_SHOPS / "workers.json"), method=method, generations=1)
