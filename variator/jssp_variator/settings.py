"""A variator's settings. A method is a named set of them, and each can be overridden."""

from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields, replace
from typing import Any

from jssp_instances.errors import InputError

#: What the settings call a crossover or mutation that the user has written.
OWN_OPERATOR = "own"
#: Ripon's rate of jumping genes.
JUMPING_RATE = 0.5
#: Ripon's hybrid rule: after this share of the run, genes jump a third as often.
LATE = 0.6
_SWITCH = dict.fromkeys(("on", "yes", "true"), JUMPING_RATE) | dict.fromkeys(
    ("off", "no", "false", "none"), 0.0
)


def _setting(default: Any, about: str, least: int = 0, most: int = 2**31 - 1) -> Any:
    return field(default=default, metadata={"about": about, "range": (least, most)})


@dataclass(frozen=True)
class Settings:
    """Names are those of `jssp_variator.operators`. The type of a default is the setting's type."""

    chromosome: str = _setting("sequence", "The encoding: what a chromosome holds.")
    seeding: str = _setting("random", "How the first population is made.")
    seeding_draws: int = _setting(1, "Start with the best of N populations.", least=1, most=1000)
    decoder: str = _setting("semi-active", "How a chromosome becomes a schedule.")
    forcing: float = _setting(0.0, "Write this share of the schedules back into genes.", most=1)
    mating: str = _setting("pairs", "Whether mates come from the selector only, or a pool too.")
    selector_share: float = _setting(
        0.1, "With a pool, the share of mates that the selector gives.", most=1
    )
    drop_duplicates: str = _setting("none", "Breed again for an offspring that equals a member.")
    rates: str = _setting(
        "chances", "Whether the crossover and mutation rates give counts instead."
    )
    jumping_genes: str = _setting("off", "on, off, or the chance of a jump in an offspring.")
    jumping_rule: str = _setting("hybrid", "Whether genes jump less late in the run.")
    crossover: str = _setting("none", "How two parents are recombined. FILE.py:NAME is yours.")
    crossover_rate: float = _setting(1.0, "The chance that a couple is recombined.", most=1)
    mutation: str = _setting("none", "How an offspring is mutated. FILE.py:NAME is yours.")
    mutation_rate: float = _setting(0.0, "The chance that an offspring is mutated.", most=1)
    reassignment_rate: float = _setting(
        0.5, "In a flexible shop, the chance that an offspring has a machine changed.", most=1
    )
    local_search: str = _setting("none", "How offspring are improved.")
    local_search_rate: float = _setting(1.0, "The chance that an offspring is improved.", most=1)
    local_search_on: str = _setting("all", "Which offspring may be improved.")
    local_search_period: int = _setting(1, "Improve in every N-th generation.", least=1)
    local_search_moves: int = _setting(0, "Moves in one local search; 0 suits shop and time.")
    neighbourhood: str = _setting("active-cb", "The moves of msxf and metropolis.")

    @property
    def jumping_rate(self) -> float:
        """The chance of a jump early in the run."""
        word = self.jumping_genes.lower()
        rate = _SWITCH[word] if word in _SWITCH else _number(float, word)
        if not 0 <= rate <= 1:
            raise InputError(
                f"jumping-genes must be on, off or a number from 0 to 1, not {self.jumping_genes!r}"
            )
        return rate

    def jumping_rate_at(self, progress: float | None) -> float:
        """Return the chance of a jump at some point of a run, or in a run of no set length."""
        late = self.jumping_rule == "hybrid" and progress is not None and progress >= LATE
        return self.jumping_rate / 3 if late else self.jumping_rate

    def overridden(self, changes: Mapping[str, object]) -> "Settings":
        """Return a copy with some settings changed. Keys may use hyphens, and values be text."""
        known = {setting.name: setting for setting in fields(self)}
        parsed = {}
        for key, value in changes.items():
            name = key.replace("-", "_")
            if name not in known:
                raise InputError(f"unknown setting {key!r}")
            parsed[name] = _parsed(known[name], value)
        return replace(self, **parsed)


def share_of(count: int, rate: float) -> int:
    """Return a rate's share of a count, rounded down. In floats, 100 × 0.29 falls short of 29."""
    return int(count * rate + 1e-9)


def _parsed(setting: "Field[Any]", value: object) -> Any:
    if isinstance(setting.default, str):
        return str(value)
    least, most = setting.metadata["range"]
    whole = isinstance(setting.default, int)
    number = _number(int if whole else float, str(value))
    if not least <= number <= most:
        name, kind = setting.name.replace("_", "-"), "a whole number" if whole else "a number"
        raise InputError(f"{name} must be {kind} from {least} to {most}, not {value!r}")
    return number


def _number(kind: type[int] | type[float], text: str) -> float:
    """Read a number, or return one that is in no setting's range."""
    try:
        return kind(text)
    except ValueError:
        return -1
