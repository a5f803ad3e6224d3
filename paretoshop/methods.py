"""The methods: variator settings with a default selector and sizes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from jssp_variator.settings import Settings

#: Variator settings that choosing a selector turns on.
SELECTOR_SETTINGS: Mapping[str, Mapping[str, object]] = {"jgga": {"jumping-genes": "on"}}


@dataclass(frozen=True)
class Method:
    """A named algorithm.

    Attributes
    ----------
    population
        None suits it to the shop and the time given.
    offspring_share
        The offspring of a generation, as a share of the population.
    generations
        The method's own stopping rule. None waits until the front stands still.
    tie_breakers
        The objectives by which `solve` chooses among the schedules of one point, in turn.
    """

    description: str
    settings: Settings
    objectives: tuple[str, ...] = ("makespan", "max-tardiness")
    selector: str = "nsga2"
    population: int | None = None
    offspring_share: float = 1.0
    generations: int | None = None
    tie_breakers: tuple[str, ...] = ()


_for_makespan = partial(Method, objectives=("makespan",))
_with_families = partial(_for_makespan, selector="family")

METHODS: Mapping[str, Method] = {
    "memetic": Method(
        "Tabu search aimed at the front's gaps, with recombination: the default",
        Settings(seeding="dispatch", mating="pool", crossover="relink", local_search="tabu"),
        tie_breakers=("weighted-tardiness", "total-flow-time"),
    ),
    "frutos": Method(
        "Frutos and Tohmé's memetic algorithm: machine permutations and annealing",
        Settings(
            chromosome="machines",
            decoder="giffler-thompson",
            forcing=1,
            crossover="uniform",
            crossover_rate=0.9,
            mutation="two-swap",
            mutation_rate=0.01,
            local_search="anneal",
            local_search_rate=0.01,
            local_search_moves=400,
        ),
        population=200,
        generations=500,
    ),
    "jgga": Method(
        "Ripon's hybrid jumping genes GA",
        Settings(
            decoder="giffler-thompson",
            jumping_genes="on",
            crossover="gox",
            crossover_rate=0.9,
            mutation="two-swap",
            mutation_rate=0.3,
        ),
        objectives=("makespan", "total-tardiness"),
        selector="jgga",
        population=100,
        generations=150,
    ),
    "binary-ga": _with_families(
        "Nakano and Yamada's GA: a bit for each disjunctive arc, harmonization and forcing",
        Settings(
            chromosome="arcs",
            decoder="harmonization",
            forcing=0.1,
            crossover="two-point",
            crossover_rate=0.9,
            mutation="point",
            mutation_rate=1,
        ),
        population=600,
    ),
    "gt-ga": _with_families(
        "Yamada and Nakano's Giffler-Thompson crossover on active schedules",
        Settings(
            decoder="giffler-thompson", forcing=1, crossover="gt", mutation="gt", mutation_rate=1
        ),
        population=200,
    ),
    "sxx-ga": _with_families(
        "Kobayashi, Ono and Yamamura's subsequence exchange crossover",
        Settings(chromosome="machines", decoder="giffler-thompson", forcing=1, crossover="sxx"),
        population=2000,
    ),
    "gp-ga": _with_families(
        "Bierwirth's permutations with repetition, crossed by gox, gpmx or ppx",
        Settings(
            decoder="left-shift", forcing=1, crossover="gox", mutation="two-swap", mutation_rate=0.1
        ),
        population=500,
    ),
    "p-ga": _with_families(
        "Dorndorf and Pesch's strings of twelve priority rules",
        Settings(
            chromosome="rules",
            decoder="giffler-thompson",
            crossover="two-point",
            mutation="point",
            mutation_rate=1,
        ),
        population=200,
    ),
    "sb-ga": _for_makespan(
        "Dorndorf and Pesch's GA over the shifting bottleneck's order of machines",
        Settings(
            chromosome="machine-order",
            decoder="shifting-bottleneck",
            crossover="cycle",
            mutation="two-swap",
            mutation_rate=0.3,
        ),
        selector="roulette",
        population=40,
    ),
    "msxf": _for_makespan(
        "Yamada and Nakano's multi-step crossover fusion",
        Settings(
            chromosome="two-way",
            decoder="giffler-thompson",
            crossover="msxf",
            crossover_rate=0.5,
            mutation="reversal",
            mutation_rate=0.1,
            local_search="metropolis",
            local_search_on="uncrossed",
            local_search_moves=1000,
        ),
        selector="steady-state",
        population=10,
        offspring_share=0.2,
    ),
    "jsfma": _for_makespan(
        "Frog-leaping subpopulations, with annealing every ten generations",
        Settings(
            decoder="left-shift",
            crossover="gox",
            crossover_rate=0.8,
            mutation="inversion",
            mutation_rate=0.01,
            local_search="anneal",
            local_search_on="better-half",
            local_search_period=10,
            local_search_moves=1000,
        ),
        selector="frog-leaping",
        population=204,
        generations=150,
    ),
    "basic-ga": _for_makespan(
        "Luchoomun, Auckloo and Sonah's baseline GA",
        Settings(
            rates="counts",
            crossover="two-point",
            crossover_rate=0.8,
            mutation="two-swap",
            mutation_rate=0.8,
        ),
        selector="elitist",
        population=160,
    ),
    "enhanced-ga": _for_makespan(
        "Their enhanced GA: a seeded start, survival probabilities and cloning",
        Settings(
            seeding_draws=10,
            rates="counts",
            crossover="two-point",
            crossover_rate=0.4,
            mutation="two-swap",
            mutation_rate=0.6,
        ),
        selector="survival",
        population=70,
    ),
}
