"""The studies that `compare` knows by name."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from jssp_instances.model.shop import Shop
from paretoshop.errors import InputError
from paretoshop.run.options import Options
from paretoshop.study.papers import FIVE_BY_THREE, PAPERS, five_by_three
from pisa_selectors.catalogue import CONTROLS

DEFAULT_PRESET = "frutos"
DEFAULT_SHOPS = tuple(f"la{number:02}" for number in range(1, 11))
DEFAULT_METHOD = "frutos"
DEFAULT_SELECTORS = ("nsga", "spea", "spea2", "nsga2", "jgga")
DEFAULT_RUNS = 10


@dataclass(frozen=True)
class Preset:
    """What a study has unless the user says otherwise. None leaves it to the method."""

    selectors: tuple[str, ...] = ()
    objectives: tuple[str, ...] | None = None
    population: int | None = None
    generations: int | None = None
    time: float | None = None
    method: str = DEFAULT_METHOD
    entrants: Mapping[str, str] = field(default_factory=dict)
    shop_names: tuple[str, ...] = DEFAULT_SHOPS

    @property
    def shops(self) -> list[Shop | str]:
        """Its shops, or their names where they are built in."""
        return [five_by_three() if name == FIVE_BY_THREE else name for name in self.shop_names]

    def filling(self, options: Options) -> Options:
        """Fill in what the options leave open. Any limit of the user's replaces the preset's."""
        is_limited = options.time is not None or options.evaluations is not None
        if options.generations is None and not is_limited:
            options = replace(options, generations=self.generations, time=self.time)
        objectives = self.objectives if options.objectives is None else options.objectives
        return replace(
            options, objectives=objectives, population=options.population or self.population
        )


def _of_methods(paper: str) -> dict[str, str]:
    return {name: f"method={method}" for name, method in PAPERS[paper].entrants.items()}


PRESETS = {
    "frutos": Preset(DEFAULT_SELECTORS),
    "three-objectives": Preset(
        (*DEFAULT_SELECTORS, "ibea", "sms-emoa", "nsga3", "moead", *CONTROLS),
        objectives=("makespan", "max-tardiness", "total-flow-time"),
        population=100,
        generations=100,
    ),
    "yamada": Preset(
        time=10,
        method="msxf",
        entrants=_of_methods("yamada"),
        shop_names=tuple(PAPERS["yamada"].figures),
    ),
    "ripon": Preset(
        method="jgga",
        entrants={
            "hybrid": "",
            "fixed-rate": "jumping-rule=fixed",
            "nsga2": "selector=nsga2 jumping-genes=off",
        },
        shop_names=tuple(PAPERS["ripon"].figures),
    ),
    "jsfma": Preset(
        method="jsfma", entrants={"jsfma": ""}, shop_names=tuple(PAPERS["jsfma"].figures)
    ),
    "luchoomun": Preset(
        generations=6,
        method="enhanced-ga",
        entrants=_of_methods("luchoomun"),
        shop_names=(FIVE_BY_THREE,),
    ),
}


def find_preset(name: str) -> Preset:
    """Return a preset, or raise `InputError` with the names."""
    if not isinstance(name, str) or name not in PRESETS:
        raise InputError(f"unknown preset {name!r}; choose from {', '.join(PRESETS)}")
    return PRESETS[name]
