"""A rule as a PISA selector: parameters, seeding, and the archive of ids and vectors."""

import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from pisa_protocol import Individuals, Sizes, read_parameters
from pisa_selectors.catalogue import find_entry, parse_parameters
from pisa_selectors.rule import Choice, Floats, Integers, Rule

# Some variators mark the infeasible with the largest double, whose square would overflow.
_LARGEST_VALUE = 1e150


class RuleSelector(ABC):
    """Keeps the archive for a rule, and reads the parameter file `path` at every start."""

    _rule: Rule
    _archive: Individuals

    def __init__(self, path: Path) -> None:
        self._path = path

    def start(self, sizes: Sizes) -> None:
        """Reread the parameters, reseed and forget everything."""
        self._begin(sizes, read_parameters(self._path))

    def select(self, newcomers: Individuals) -> tuple[Integers, Integers]:
        """Return the ids of the new archive and those of the parents."""
        ids = np.concatenate((self._archive.ids, newcomers.ids))
        pool = np.concatenate((self._archive.vectors, newcomers.vectors))
        pool.clip(-_LARGEST_VALUE, _LARGEST_VALUE, out=pool)
        survivors, parents = self._choose(pool, len(self._archive.ids))
        self._archive = Individuals(ids[survivors], pool.take(survivors, axis=0))
        return self._archive.ids, ids[parents]

    @abstractmethod
    def _new_rule(self, sizes: Sizes, parameters: Mapping[str, str]) -> Rule: ...

    def _choose(self, pool: Floats, num_old: int) -> Choice:
        return self._rule.choose(pool, num_old)

    def _begin(self, sizes: Sizes, parameters: Mapping[str, str]) -> None:
        self._rule = self._new_rule(sizes, parameters)
        self._archive = Individuals(np.empty(0, np.int64), np.empty((0, sizes.dim)))


class BuiltinSelector(RuleSelector):
    """The catalogue's selector `name`."""

    def __init__(self, name: str, path: Path) -> None:
        super().__init__(path)
        self._entry = find_entry(name)
        self._rule_class: Callable[..., Rule] = pkgutil.resolve_name(self._entry.location)

    def warm_up(self) -> None:
        """Compile or load the kernels, on a front too large to keep so that all of them run."""
        front = Individuals(np.arange(4), np.array([[0.0, 7], [1, 3], [3, 1], [7, 0]]))
        self._begin(Sizes(2, 2, 4, 2), {})
        self.select(front)

    def _new_rule(self, sizes: Sizes, parameters: Mapping[str, str]) -> Rule:
        values = parse_parameters(self._entry.parameters, parameters, str(self._path))
        random = seeded(int(values.pop("seed", 0)))
        fields = {key.replace("-", "_"): value for key, value in values.items()}
        return self._rule_class(sizes, random, **fields)


def seeded(seed: int) -> np.random.Generator:
    """Return a rule's generator. The C modules take negative seeds; numpy does not."""
    return np.random.default_rng(seed % 2**64)
