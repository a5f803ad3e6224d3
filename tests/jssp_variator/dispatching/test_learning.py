"""Learning the jobs' order: its parts on cases with known answers, and whole runs."""

import random
from itertools import product

import numpy as np
import pytest

from jssp_instances import ShopBuilder, shop_from_dict
from jssp_instances.schedules.objectives import objectives_of
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.core.objectives import evaluate, objective_codes
from jssp_variator.core.schedules import Converter
from jssp_variator.dispatching.dispatcher import dispatch, new_dispatcher
from jssp_variator.dispatching.factors import adapt, first_factors, perturb
from jssp_variator.dispatching.job_order import order_by_ends, promote
from jssp_variator.dispatching.learning import learn_job_order
from jssp_variator.dispatching.prices import new_prices, update_prices
from jssp_variator.encodings.sequence import decode_semi_active
from jssp_variator.search.tabu.sums.job_tails import MOST_COLUMNS
from jssp_variator.seeding.dispatched import draw_dispatched
from jssp_variator.sizing import FEW_JOBS
from tests.support.offspring import applied, offspring_of, random_sequences, shop_of
from tests.support.order_books import RULES, order_book
from tests.support.real_shops import drawn_shop
from tests.support.searches import bred, search

SUMS = "weighted-tardiness", "total-tardiness", "total-flow-time", "tardy-jobs"
TIGHT, LOOSE = 0.2, 1.2
#: With few late jobs and no weights, the due dates already give the order, and rules do as well.
LEARNT_BETTER = [
    case for case in product(SUMS, (TIGHT, LOOSE)) if case != ("total-tardiness", LOOSE)
]


def learnt(shop, offspring, rounds):
    """Return the rows' values before and after learning."""
    before = applied(shop, offspring, decode_semi_active, evaluate).values.copy()
    learn_job_order(shop, offspring, np.arange(len(before)), rounds)
    return before, applied(shop, offspring, evaluate).values


@pytest.mark.parametrize("seed", range(3))
def test_one_machine_with_overdue_jobs_is_put_in_smiths_order(seed):
    chance, builder = random.Random(seed), ShopBuilder()
    kinds = [(10, 4), (20, 4), (10, 1), (20, 1)]  # a duration and a weight, with ratios far apart
    jobs = chance.choices(kinds, k=3 * FEW_JOBS)
    for name, (duration, weight) in enumerate(jobs):
        builder.add_job(name, [("press", duration)], due=-100, weight=weight)
    shop = shop_arrays(builder.build())
    offspring = offspring_of(shop, random_sequences(shop, 4), objectives=["weighted-tardiness"])
    learnt(shop, offspring, 200)
    smith = sorted(jobs, key=lambda job: job[0] / job[1])
    assert [[jobs[job] for job in order] for order in offspring.orders] == [smith] * 4


@pytest.mark.parametrize(("objective", "slack"), LEARNT_BETTER)
@pytest.mark.parametrize("rules", [(), ("machines",), RULES], ids=["classic", "flexible", "real"])
def test_learning_beats_as_many_tries_of_dispatching_rules(objective, rules, slack):
    shop = shop_arrays(shop_from_dict(order_book(1, 150, rules, slack)))
    offspring = offspring_of(shop, random_sequences(shop, 25), objectives=[objective])
    tried = applied(shop, offspring, draw_dispatched, decode_semi_active, evaluate).values.min()
    learn_job_order(shop, offspring, np.arange(1), 100)  # each of the 25 had four tries
    assert applied(shop, offspring, evaluate).values[0, 0] < tried


def test_learning_makes_no_schedule_worse_and_reports_true_points():
    for seed in range(24):
        shop, simulator = drawn_shop(seed, 8)
        objectives = random.Random(seed).sample(list(objectives_of(shop)), 1 + seed % 2)
        converter = Converter(shop)
        offspring = offspring_of(
            converter.arrays, random_sequences(converter.arrays, 2), None, objectives
        )
        before, after = learnt(converter.arrays, offspring, 12)
        assert seed % 2 or (after <= before).all()
        found = offspring.archives
        for slot in range(found.counts[0]):
            schedule = converter.schedule(found.orders[0, slot])
            run = simulator.follow(schedule.starts, schedule.machines)
            assert [run.values[name] for name in objectives] == found.values[0, slot].tolist()


def test_the_machine_that_delays_every_job_is_the_dearest():
    shop = shop_arrays(shop_of(*[[(0, 1), (1, 9), (2, 2)]] * 10))
    space, prices = new_dispatcher(shop), new_prices(shop)
    space.queues.priorities[:] = np.arange(30) / 100
    dispatch(shop, space, 1.0)
    update_prices(shop, space, np.ones(10), 1, prices)
    # Only the first job's first operation delays all; the k-th at the bottleneck delays 11 - k.
    assert (prices.borne / prices.work).tolist() == [1, 5.5, 1]
    assert prices.of_machines[1] > 1 > prices.of_machines[0] == prices.of_machines[2]


def test_a_part_moves_forward_with_its_late_assembly():
    steps = [{"machine": "saw", "duration": 5}]
    jobs = [{"name": name, "operations": steps} for name in ("a", "b", "part")]
    jobs.append({"name": "frame", "operations": [steps[0] | {"after": ["part"]}]})
    shop = shop_arrays(shop_from_dict({"format": 2, "machines": ["saw"], "jobs": jobs}))
    order = order_by_ends(np.arange(4), 1.0)
    promote(shop, np.arange(4, dtype=np.int32), np.array([0.0, 0, 0, 1]), np.ones(1), 1.0, order)
    assert order.ranked.tolist() == [2, 3, 0, 1]


def test_the_factors_move_towards_the_best_and_keep_to_their_ranges():
    factors = first_factors(objective_codes(["total-tardiness"]), np.ones(1))
    best, state, last = factors.most * [10, 0.9, 0.9, 0.9, 1e-3], np.ones(1, np.uint64), 0.0
    first = factors.kept.copy()
    for done in range(1000):
        perturb(factors, done, state)
        miss = (np.log(factors.tried / best) ** 2).sum()
        adapt(factors, done, last - miss)
        last = miss
        assert ((factors.least <= factors.kept) & (factors.kept <= factors.most)).all()
    assert (abs(np.log(factors.kept / best)) < abs(np.log(first / best))).all()


@pytest.mark.slow
@pytest.mark.parametrize("objectives", ["weighted-tardiness", "makespan,total-tardiness"])
def test_a_large_shop_gives_the_same_schedules_on_any_number_of_threads(objectives):
    shop = shop_from_dict(order_book(2, MOST_COLUMNS + 6))
    options = {"objectives": objectives, "generations": 6, "population": 6}
    options["settings"] = {"local-search-moves": 200}
    runs = [search(shop, threads=threads, ties=True, **options) for threads in (1, 3)]
    assert runs[0].front == runs[1].front


@pytest.mark.slow
def test_whole_runs_that_learn_score_what_the_simulator_does():
    for seed in range(12):
        shop, simulator = drawn_shop(seed, FEW_JOBS + 6)
        objectives = random.Random(seed).sample(list(objectives_of(shop)), 2)
        options = {"population": 6, "settings": {"local-search-moves": 10}}
        archive = bred(shop, 3, objectives=objectives, **options).archive
        for values, order in zip(archive.values.tolist(), archive.orders, strict=True):
            schedule = Converter(shop).schedule(order)
            run = simulator.follow(schedule.starts, schedule.machines)
            assert [run.values[name] for name in objectives] == values, seed
