"""The settings that decide how much a selector matters, and budgets in evaluations."""

import numpy as np
import pytest

from jssp_instances import read
from jssp_variator.core.objectives import objective_codes
from jssp_variator.mating.couples import PoolMating
from jssp_variator.variator import ShopVariator
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run
from tests.support.offspring import starts_of
from tests.support.searches import search

SHOP = read("la02")
PLAIN = {"crossover": "none", "mutation": "two-swap", "mutation-rate": 0.6, "rates": "chances"}


def started(**options):
    spec = specify_run(SHOP, Options(seed=1, threads=1, **options))
    variator = ShopVariator(SHOP, spec.params)
    return variator, variator.start(spec.sizes).ids, spec.sizes


def new_in_a_generation(kind, **options):
    """Count the schedules and the vectors that 40 offspring add to their 40 parents'."""
    settings = PLAIN | {"drop-duplicates": kind, "mutation-rate": 0.9}
    variator, ids, _ = started(method="basic-ga", population=40, settings=settings, **options)
    both = variator.population[np.concatenate((ids, variator.vary(ids).ids))]
    schedules = [tuple(starts_of(variator.arrays, order)) for order in both.orders]
    keys = [schedules, both.values[:, 0].tolist()]
    return [len(set(key) - set(key[:40])) for key in keys], variator.evaluations


def test_duplicates_are_bred_again_and_count_as_evaluations():
    kept, by_schedule, by_value = map(new_in_a_generation, ["none", "schedules", "values"])

    assert kept[0][0] < by_schedule[0][0] == 40
    assert by_schedule[0][1] < by_value[0][1]
    assert 80 == kept[1] < by_schedule[1] < by_value[1]
    assert new_in_a_generation("values", evaluations=81)[1] == 80


@pytest.mark.parametrize(("evaluations", "generations"), [(10, 0), (59, 4), (60, 5)])
def test_a_run_never_exceeds_its_evaluations(evaluations, generations):
    result = search(SHOP, method="basic-ga", population=10, settings=PLAIN, evaluations=evaluations)

    assert result.generations == generations


@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_the_selector_gives_its_share_of_the_mates(share):
    variator, ids, _ = started(population=12, settings={"local-search-moves": 1})
    members = variator.population[ids]
    marked = members._replace(genes=np.full_like(members.genes, -1))
    gaps, rng = variator.breeder.gaps, np.random.default_rng(1)
    objectives = objective_codes(["makespan", "max-tardiness"])

    mating = PoolMating(variator.arrays, objectives, variator.archive, gaps, share, rng)
    couples = mating.couples(marked, members, 2000, 0)

    assert (couples.genes[:, 0] == -1).mean() == pytest.approx(share, abs=0.04)


def test_the_share_reaches_the_search():
    fronts = [
        search(
            read("la16"),
            generations=3,
            settings={"selector-share": share, "local-search-moves": 20},
        ).values
        for share in (0, 1)
    ]

    assert fronts[0] != fronts[1]


def test_luchoomuns_rates_count_offspring_and_mutated_genes():
    """The paper's example: a population of 10 and a crossover rate of 0.2 give two offspring."""
    assert (
        started(method="basic-ga", population=10, settings={"crossover-rate": 0.2})[2].lambda_ == 2
    )
    variator, _, sizes = started(method="enhanced-ga")

    for _ in range(5):
        mutations = variator.breeder._mutations(sizes.lambda_)
        assert (sizes.lambda_, sum(rows.sum() for _, rows in mutations)) == (28, 16)
