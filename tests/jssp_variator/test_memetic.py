"""The default search against brute force and proven fronts. Limits are generations, never time."""

import json
import random

import pytest

from jssp_instances import ShopBuilder, read
from jssp_variator.search.graph.windows import WHOLE_SHOP
from jssp_variator.search.tabu.sums.job_tails import MOST_COLUMNS
from tests.support.commands import DATA, proven_front
from tests.support.searches import search
from tests.support.shops import SCORED, awkward_shop, exact_values, true_front

QUICK = {"population": 8, "settings": {"local-search-moves": 100}}
CASES = json.loads((DATA / "cases" / "expected.json").read_text("utf-8"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "objectives",
    [
        *(("makespan", other) for other in SCORED if other != "makespan"),
        *((name,) for name in SCORED),
        ("tardy-jobs", "max-tardiness"),
        ("makespan", "weighted-tardiness", "total-flow-time"),
        tuple(SCORED),
    ],
    ids=",".join,
)
def test_tiny_shops_match_brute_force(objectives):
    for seed in range(25):
        shop = awkward_shop(seed)
        result = search(shop, objectives=objectives, generations=15, **QUICK)
        assert exact_values(result) == true_front(shop, objectives), seed


@pytest.mark.parametrize("case", [c for c in CASES if "front" in c], ids=lambda case: case["file"])
def test_each_sample_file_gives_its_front(case):
    shop = read(DATA / "cases" / case["file"])
    result = search(shop, objectives=case["objectives"], generations=15, **QUICK)
    assert result.values == list(map(tuple, case["front"]))


@pytest.mark.slow
@pytest.mark.parametrize("name", [f"la{number:02}" for number in range(1, 16)])
def test_the_small_lawrence_shops_give_their_proven_fronts(name):
    assert search(read(name), generations=15).values == proven_front(name)


def test_ft06_gives_its_proven_front_against_total_tardiness():
    result = search(read("ft06"), objectives="makespan,total-tardiness", generations=15)
    assert result.values == proven_front("ft06", "total-tardiness")


@pytest.mark.slow
@pytest.mark.parametrize("selector", ["nsga", "spea", "spea2", "nsga2", "jgga"])
def test_each_selector_reaches_the_front_of_la04(selector):
    assert search(read("la04"), selector=selector, generations=15).values == proven_front("la04")


@pytest.mark.slow
@pytest.mark.parametrize("objectives", ["makespan,max-tardiness", "makespan,total-tardiness"])
def test_a_seed_gives_the_same_schedules_on_any_number_of_threads(objectives):
    runs = [
        search(read("la21"), objectives=objectives, generations=3, seed=seed, threads=threads)
        for seed, threads in [(5, 1), (5, 2), (5, 3), (6, 1)]
    ]
    assert runs[0].front == runs[1].front == runs[2].front != runs[3].front


@pytest.mark.parametrize("population", [1, 2, 3])
def test_any_population_will_do(population):
    result = search(read("ft06"), objectives="makespan", population=population, generations=10)
    assert result.values == [(55,)]


def test_a_met_bound_ends_a_timed_run_but_not_a_counted_one():
    timed = search(read("la31"), objectives="makespan", time=1000)
    assert (timed.values, timed.optimal) == ([(1784,)], True)
    assert search(read("la01"), objectives="makespan", generations=4).generations == 4


def test_a_front_that_is_not_complete_is_never_called_optimal():
    claims = 0
    for seed in range(60):
        shop = awkward_shop(seed)
        result = search(shop, generations=0, population=1, local_search="none")
        claims += result.optimal
        if result.optimal:
            assert exact_values(result) == true_front(shop, result.objectives), seed
    assert 0 < claims < 60


@pytest.mark.parametrize("objective", ["makespan", "max-tardiness", "weighted-tardiness"])
def test_search_improves_a_shop_too_large_to_take_whole(objective):
    shop = awkward_shop(1, jobs=2 * MOST_COLUMNS, machines=60, longest=WHOLE_SHOP // 50)
    assert shop.num_operations > WHOLE_SHOP
    start = {"objectives": objective, "generations": 0, "population": 2}
    drawn = search(shop, local_search="none", settings={"seeding": "random"}, **start)
    improved = search(shop, settings={"seeding": "random", "local-search-moves": 3000}, **start)
    assert improved.values[0][0] < 0.9 * drawn.values[0][0]


def test_a_shop_of_no_length_is_solved():
    builder = ShopBuilder()
    builder.add_job("a", [("x", 0), ("x", 0)])
    builder.add_job("b", [("x", 0)])
    result = search(builder.build(), objectives=list(SCORED), generations=2)
    assert result.values == [(0,) * len(SCORED)]


def moore_hodgson(jobs):
    """Count the fewest tardy jobs on one machine, given each one's due date and duration."""
    kept = []
    for due, duration in sorted(jobs):
        kept.append(duration)
        if sum(kept) > due:
            kept.remove(max(kept))
    return len(jobs) - len(kept)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_crowded_machine_gets_the_fewest_tardy_jobs(seed):
    rng, builder = random.Random(seed), ShopBuilder()
    jobs = [(rng.randint(0, 400), rng.randint(1, 50)) for _ in range(40)]
    for name, (due, duration) in enumerate(jobs):
        builder.add_job(name, [("press", duration)], due=due)
    result = search(builder.build(), objectives="tardy-jobs", generations=5)
    assert result.values == [(moore_hodgson(jobs),)]
