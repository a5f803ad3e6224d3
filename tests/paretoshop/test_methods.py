import numpy as np
import pytest

from jssp_instances import read
from jssp_instances.schedules.checker import conflicts
from jssp_instances.schedules.objectives import OBJECTIVES, objective_tick
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.core.timing import start_times
from paretoshop.errors import InputError
from paretoshop.launcher import Pair, SelectorSpec
from paretoshop.methods import METHODS
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run
from paretoshop.study.runs.runner import run_trial
from pisa_selectors.catalogue import SELECTORS
from tests.support.offspring import shop_of
from tests.support.searches import bred, search
from tests.support.shops import any_awkward_shop, nondominated

PAPERS = [name for name in METHODS if name != "memetic"]
FT06 = read("ft06")
#: Table 2 of Luchoomun, Auckloo and Sonah.
FIVE_BY_THREE = shop_of(
    [(0, 3), (2, 3), (1, 2), (0, 2)],
    [(1, 3), (0, 2), (2, 1)],
    [(2, 4), (0, 2), (1, 3), (0, 1)],
    [(2, 2), (1, 2), (0, 3), (1, 3)],
    [(1, 2), (2, 2)],
)


@pytest.fixture(scope="module")
def trial():
    """Run a method over the real road, keeping each selector's process for the next run."""
    pairs = {}

    def run(shop, **options):
        spec = specify_run(shop, Options(seed=1, threads=1, **options))
        if spec.selector not in pairs:
            pairs[spec.selector] = Pair(spec.selector).__enter__()
        ticks = run_trial(shop, spec, pairs[spec.selector]).values
        return ticks[:, 0].min() * objective_tick(shop, spec.objectives[0])

    yield run
    for pair in pairs.values():
        pair.__exit__(None, None, None)


@pytest.mark.parametrize("method", PAPERS)
@pytest.mark.parametrize("local_search", [None, "anneal", "tabu"])
def test_every_schedule_is_feasible_and_scored_right_on_any_shop(method, local_search):
    shops = [shop_of([(0, 3)]), shop_of([(0, 1), (1, 0), (0, 2)]), *map(any_awkward_shop, range(6))]
    for index, shop in enumerate(shops):
        objectives = (list(OBJECTIVES) * 2)[index % 6 :][: 1 + index % 3]
        settings = {"local-search-moves": 10, "local-search-rate": 0.7, "local-search-period": 2}
        options = {"method": method, "local_search": local_search, "settings": settings}
        variator = bred(shop, 2, objectives=objectives, population=1 + index, threads=1, **options)
        for kept in (variator.archive, variator.population[variator.population.ids]):
            for order, values in zip(kept.orders, kept.values.tolist(), strict=True):
                schedule = Schedule.from_ticks(shop, start_times(variator.arrays, order))
                assert conflicts(schedule) == []
                assert values == [schedule.exact(o) / objective_tick(shop, o) for o in objectives]


@pytest.mark.parametrize("method", PAPERS)
def test_threads_do_not_change_the_result(method):
    options = {"method": method, "population": 30, "settings": {"local-search-moves": 200}}
    one, two = (bred(read("la16"), 10, threads=threads, **options) for threads in (1, 2))
    for table, other in zip(one.snapshot()[:3], two.snapshot()[:3], strict=True):
        assert np.array_equal(table, other)


@pytest.mark.slow
@pytest.mark.parametrize("method", PAPERS)
def test_every_method_does_well_on_ft06(trial, method):
    generations = 3 if method in ("msxf", "sb-ga") else 60
    assert trial(FT06, method=method, objectives="makespan", generations=generations) <= 58


@pytest.mark.parametrize(("method", "papers"), [("basic-ga", 17), ("enhanced-ga", 16)])
def test_luchoomuns_makespans_are_reached(trial, method, papers):
    assert 16 <= trial(FIVE_BY_THREE, method=method, generations=40) <= papers


@pytest.mark.slow
@pytest.mark.parametrize("method", PAPERS)
def test_a_method_runs_with_the_other_methods_selectors(method):
    """Each selector's parents are bred from, and the front keeps the first population's best."""
    options = {"method": method, "objectives": "makespan,tardy-jobs", "population": 7}
    options["settings"] = {"local-search-moves": 5}
    first = search(FT06, generations=0, **options).values
    for selector in sorted({METHODS[name].selector for name in PAPERS} - {"jgga"}):
        result = search(FT06, selector=selector, generations=2, **options)
        assert (result.selector, result.generations) == (selector, 2)
        assert nondominated([*first, *result.values]) == result.values


@pytest.mark.parametrize("method", METHODS)
def test_the_jgga_selector_turns_jumping_genes_on_or_is_refused(method):
    def rate(**settings):
        options = Options(method=method, selector="jgga", settings=settings)
        return specify_run(FT06, options).params.settings.jumping_rate

    assert rate(jumping_genes="off") == 0
    if method in ("binary-ga", "p-ga"):
        with pytest.raises(InputError, match=r'settings=\{"jumping_genes": "off"\}'):
            rate()
    else:
        assert rate() == 0.5


@pytest.mark.parametrize("method", ["frutos", "memetic"])
def test_jumping_genes_change_the_offspring(method):
    def genes(jumping):
        settings = {"jumping-genes": jumping, "crossover-rate": 0, "mutation-rate": 0}
        variator = bred(
            FT06, 3, method=method, local_search="none", population=20, settings=settings
        )
        return {tuple(row) for row in variator.population[variator.population.ids].genes}

    founders = bred(FT06, 0, method=method, local_search="none", population=20).snapshot().genes
    assert genes("off") <= set(map(tuple, founders))
    assert genes("on") - set(map(tuple, founders))


def test_the_studys_method_has_the_papers_sizes_and_a_known_selector():
    spec = specify_run(read("la02"), Options(method="frutos"))
    assert (spec.sizes.alpha, spec.sizes.lambda_) == (200, 200)
    assert spec.params.limits.generations == 500
    assert spec.selector == SelectorSpec("nsga2").checked()
    assert all(method.selector in SELECTORS for method in METHODS.values())
