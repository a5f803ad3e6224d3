"""The search on shops with alternative machines, against brute force and proven fronts."""

import pytest

from jssp_instances import InputError, read
from jssp_variator.search.graph.windows import WHOLE_SHOP
from tests.support.commands import proven_front
from tests.support.searches import bred, search
from tests.support.shops import SCORED, exact_values, flexible_shop, true_front

QUICK = {"population": 8, "settings": {"local-search-moves": 100}}
WORKLOADS = ("makespan", "total-workload", "max-workload")
CHOOSING = [
    "frutos",
    "jgga",
    "gt-ga",
    "sxx-ga",
    "gp-ga",
    "p-ga",
    "jsfma",
    "basic-ga",
    "enhanced-ga",
]


@pytest.mark.slow
@pytest.mark.parametrize(
    "objectives",
    [
        *(("makespan", other) for other in SCORED if other != "makespan"),
        *((name,) for name in SCORED),
        WORKLOADS,
        WORKLOADS[1:],
        ("weighted-tardiness", "total-workload"),
        ("tardy-jobs", "max-workload", "total-flow-time"),
    ],
    ids=",".join,
)
def test_tiny_shops_match_brute_force(objectives):
    for seed in range(20):
        shop = flexible_shop(seed)
        result = search(shop, objectives=objectives, generations=25, **QUICK)
        assert exact_values(result) == true_front(shop, objectives), seed


@pytest.mark.slow
@pytest.mark.parametrize("name", ["kacem1", "kacem2", "kacem3", "kacem4", "mk01"])
def test_the_proven_fronts_of_workloads_are_found(name):
    result = search(read(name), objectives=WORKLOADS, generations=25, threads=2)
    assert result.values == proven_front(name, "workloads")


@pytest.mark.slow
@pytest.mark.parametrize(
    "objectives", ["makespan,max-tardiness", "makespan,max-workload", "total-workload,tardy-jobs"]
)
def test_a_front_that_is_not_complete_is_never_called_optimal(objectives):
    claims = 0
    for seed in range(60):
        shop = flexible_shop(seed)
        result = search(
            shop, objectives=objectives, generations=0, population=2, local_search="none"
        )
        claims += result.optimal
        if result.optimal:
            assert exact_values(result) == true_front(shop, result.objectives), seed
    assert 0 < claims < 60


@pytest.mark.parametrize("objectives", ["makespan,max-workload", "weighted-tardiness"])
def test_a_seed_gives_the_same_schedules_on_any_number_of_threads(objectives):
    one, two = (
        search(read("mk06"), objectives=objectives, generations=2, threads=n) for n in (1, 2)
    )
    assert one.front == two.front


@pytest.mark.parametrize("objective", ["makespan", "max-workload", "weighted-tardiness"])
def test_search_improves_a_shop_too_large_to_take_whole(objective):
    shop = flexible_shop(1, jobs=128, machines=60, longest=WHOLE_SHOP // 50)
    assert shop.num_operations > WHOLE_SHOP
    start = {"objectives": objective, "generations": 2, "population": 2}
    drawn = search(shop, local_search="none", settings={"seeding": "random"}, **start)
    improved = search(shop, settings={"seeding": "random", "local-search-moves": 3000}, **start)
    assert improved.values[0][0] < 0.99 * drawn.values[0][0]


@pytest.mark.parametrize("method", CHOOSING)
def test_a_papers_method_chooses_machines(method):
    options = {"method": method, "selector": "nsga2", "population": 40}
    for seed in range(5):  # `search` has every schedule checked
        shop = flexible_shop(seed)
        result = search(shop, objectives=WORKLOADS[1:], generations=30, **options)
        assert exact_values(result) == true_front(shop, WORKLOADS[1:]), seed
    assert search(read("mk01"), objectives="makespan", generations=100, **options).values <= [(46,)]


@pytest.mark.parametrize("seed", range(5))
def test_only_mutation_finds_machines_that_no_parent_has(seed):
    shop = read("mk01")

    def best(rate, generations):
        options = {"method": "basic-ga", "population": 2, "settings": {"reassignment-rate": rate}}
        found = search(
            shop, objectives="total-workload", generations=generations, seed=seed, **options
        )
        return found.values[0][0]

    first = bred(shop, 0, method="basic-ga", objectives="total-workload", population=2, seed=seed)
    durations = first.arrays.duration[first.population[first.population.ids].modes]
    assert best(0, 300) >= int(durations.min(axis=0).sum()) * shop.ticks.tick
    shortest = int(first.arrays.duration[: shop.num_operations].sum()) * shop.ticks.tick
    assert best(1, 3000) == shortest == 153


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"method": "binary-ga"}, "chromosome arcs cannot choose: it has a bit for each pair"),
        ({"method": "sb-ga"}, "chromosome machine-order cannot choose"),
        ({"method": "msxf"}, "crossover msxf cannot choose"),
        ({"local_search": "metropolis"}, "local search metropolis cannot choose"),
        ({"method": "frutos", "settings": {"decoder": "harmonization"}}, "decoder harmonization"),
    ],
)
def test_a_method_that_cannot_choose_machines_is_refused(options, reason):
    with pytest.raises(InputError, match=f"alternative machines.*{reason}"):
        search(read("kacem1"), generations=1, **options)
