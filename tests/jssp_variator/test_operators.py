"""What holds for every operator in the tables, and for the breeder that strings them together."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from jssp_instances import read
from jssp_instances.errors import InputError
from jssp_variator import operators
from jssp_variator.breeding.breeder import Breeder, best_first
from jssp_variator.breeding.threads import ThreadTeam
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.core.offspring import Effort
from jssp_variator.core.schedules import Converter
from jssp_variator.mating.couples import Mating
from jssp_variator.params import Limits, SearchParams
from jssp_variator.settings import Settings
from tests.support.offspring import applied, makespan_of, offspring_of, shop_of, starts_of
from tests.support.shops import any_awkward_shop

SHOPS = [shop_arrays(shop) for shop in (shop_of([(0, 0)]), *map(any_awkward_shop, range(30)))]
FT06 = shop_arrays(read("ft06"))
VARIATIONS = [
    pytest.param(encoding, operator, id=f"{kind}-{name}-{encoding}")
    for kind, table in [
        ("x", operators.CROSSOVERS),
        ("m", operators.MUTATIONS),
        ("j", {"": operators.JUMPS}),
    ]
    for name, versions in table.items()
    for encoding, operator in versions.items()
    if operator is not operators.nothing
]


@pytest.mark.parametrize(("encoding", "operator"), VARIATIONS)
def test_offspring_are_feasible_and_other_rows_untouched(encoding, operator):
    length, is_valid, _ = operators.ENCODINGS[encoding]
    decoders = [
        versions[encoding] for versions in operators.DECODERS.values() if encoding in versions
    ]
    changed = False
    for seed, shop in enumerate(SHOPS):
        offspring = offspring_of(shop, np.zeros((6, length(shop))), seed=seed)
        before = applied(shop, offspring, operators.SEEDINGS["random"][encoding]).genes.copy()
        offspring.mates[:] = before[::-1]
        operator(shop, offspring, np.arange(0))
        operator(shop, offspring, np.arange(1, 5))
        assert is_valid(shop, offspring.genes)
        assert (offspring.genes[[0, 5]] == before[[0, 5]]).all()
        assert (offspring.mates == before[::-1]).all()
        changed |= (offspring.genes != before).any()
        for decode in decoders:
            assert all(starts_of(shop, order) for order in applied(shop, offspring, decode).orders)
    assert changed


@pytest.mark.parametrize(("encoding", "gene"), list(product(operators.ENCODINGS, (-7, -(2**31)))))
def test_a_damaged_chromosome_is_not_valid(encoding, gene):
    length, is_valid, _ = operators.ENCODINGS[encoding]
    offspring = offspring_of(FT06, np.zeros((2, length(FT06))))
    applied(FT06, offspring, operators.SEEDINGS["random"][encoding]).genes[1, -1] = gene
    assert not is_valid(FT06, offspring.genes)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"crossover": "sxx"}, "sxx works on the machines encoding, not on sequence"),
        ({"decoder": "magic"}, "unknown decoder 'magic'; choose from semi-active"),
        ({"chromosome": "arcs", "jumping-genes": "on"}, "arcs encoding holds none"),
        ({"chromosome": "rules", "forcing": 0.5}, "rules genes cannot hold"),
        ({"chromosome": "machines", "mating": "pool"}, "pool works on the sequence encoding"),
        ({"jumping-genes": "nan"}, "on, off or a number from 0 to 1"),
        ({"local-search-period": 0}, "a whole number from 1"),
        ({"local-search-on": "some"}, "choose from all, better-half, uncrossed"),
    ],
)
def test_what_cannot_work_is_refused_with_the_reason(changes, reason):
    with pytest.raises(InputError, match=reason):
        operators.assemble(Settings().overridden(changes), FT06)


@pytest.fixture
def workers():
    pool = ThreadTeam(1, lambda: None)
    yield pool
    pool.close()


def breeder_of(settings, workers):
    params = SearchParams(("makespan",), settings, Limits(), seed=0, threads=1)
    breeder = Breeder(Converter(read("ft06")), params, workers, np.random.default_rng(0))
    breeder.effort = Effort(20, 20)
    return breeder


def bred(breeder, parents, generation=1):
    couples = Mating().couples(parents, parents, len(parents.genes), None)
    return breeder.breed(couples, generation, None)


def test_a_seeded_population_is_the_best_of_its_draws(workers):
    plain = breeder_of(Settings(), workers).initialise(30)
    breeder = breeder_of(Settings(seeding_draws=10), workers)
    seeded = breeder.initialise(30)
    assert seeded.values.max() < np.median(plain.values)
    assert seeded.values.min() == breeder.archive.values.min()
    assert (FT06.job[seeded.orders] == seeded.genes).all()


def test_forcing_rewrites_only_the_elites(workers):
    stock = breeder_of(Settings(decoder="left-shift", forcing=0.25), workers).initialise(20)
    forced = (FT06.job[stock.orders] == stock.genes).all(axis=1)
    assert forced.sum() == 5
    assert stock.values[forced].max() <= stock.values[~forced].min()


def test_the_better_half_is_annealed_every_ten_generations(workers):
    settings = Settings(local_search="anneal", local_search_on="better-half")
    breeder = breeder_of(replace(settings, local_search_period=10), workers)
    parents = breeder.initialise(20)
    for generation in range(1, 10):
        bred(breeder, parents, generation)
    assert breeder.moves == 0
    improved = (bred(breeder, parents, 10).genes != parents.genes).any(axis=1)
    assert breeder.moves == 10 * 20
    assert parents.values[improved].max() <= parents.values[~improved].min()


def test_each_offspring_gets_fusion_or_the_plain_search_but_not_both(workers):
    fusion = Settings(crossover="msxf", crossover_rate=0.5, local_search="metropolis")
    breeder = breeder_of(replace(fusion, local_search_on="uncrossed"), workers)
    bred(breeder, breeder.initialise(20))
    assert breeder.moves == 2 * 20 * 20


def test_a_halted_generation_is_still_whole(workers):
    breeder = breeder_of(Settings(crossover="gox", local_search="anneal"), workers)
    workers.halt[0] = True
    stock = bred(breeder, breeder.initialise(20))
    ticks = [makespan_of(FT06, order) for order in stock.orders]
    assert stock.values[:, 0].tolist() == ticks
    assert len(set(ticks)) == 1


def test_the_best_come_first_whatever_the_objectives_scale():
    values = np.array([[3, 9000], [1, 1000], [2, 8000], [3, 1000]])
    assert best_first(values).tolist() == [1, 3, 2, 0]
