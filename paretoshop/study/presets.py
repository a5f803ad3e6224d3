"""The studies that `compare` knows by name."""

from dataclasses import dataclass, replace

from paretoshop.errors import InputError
from paretoshop.run.options import Options
from pisa_selectors.catalogue import CONTROLS

DEFAULT_PRESET = "frutos"
DEFAULT_SHOPS = tuple(f"la{number:02}" for number in range(1, 11))
DEFAULT_METHOD = "frutos"
DEFAULT_SELECTORS = ("nsga", "spea", "spea2", "nsga2", "jgga")
DEFAULT_RUNS = 10


@dataclass(frozen=True)
class Preset:
    """What a study has unless the user says otherwise. None leaves it to the method."""

    selectors: tuple[str, ...]
    objectives: tuple[str, ...] | None = None
    population: int | None = None
    generations: int | None = None

    def filling(self, options: Options) -> Options:
        """Fill in what the options leave open. Any limit of the user's replaces the preset's."""
        is_limited = options.time is not None or options.evaluations is not None
        if options.generations is None and not is_limited:
            options = replace(options, generations=self.generations)
        objectives = self.objectives if options.objectives is None else options.objectives
        return replace(
            options, objectives=objectives, population=options.population or self.population
        )


PRESETS = {
    "frutos": Preset(DEFAULT_SELECTORS),
    "three-objectives": Preset(
        (*DEFAULT_SELECTORS, "ibea", "sms-emoa", "nsga3", "moead", *CONTROLS),
        objectives=("makespan", "max-tardiness", "total-flow-time"),
        population=100,
        generations=100,
    ),
}


def find_preset(name: str) -> Preset:
    """Return a preset, or raise `InputError` with the names."""
    if not isinstance(name, str) or name not in PRESETS:
        raise InputError(f"unknown preset {name!r}; choose from {', '.join(PRESETS)}")
    return PRESETS[name]
