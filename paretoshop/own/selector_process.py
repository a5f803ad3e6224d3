"""A user's `Rule` as a PISA module: ``python -m paretoshop.own.selector_process PARAM BASE POLL``.

The launcher starts it as it does a built-in selector, and shows its last output if it fails.
"""

import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from jssp_instances.errors import shown
from jssp_variator.own.errors import OwnPartError, called, function_name
from paretoshop.own.packing import unpack
from paretoshop.own.rules import RULE_FILE
from pisa_protocol import PisaError, Sizes, follow_launcher, serve_selector
from pisa_selectors.rule import Choice, Floats, Integers, Rule
from pisa_selectors.selector import RuleSelector, seeded


class OwnSelector(RuleSelector):
    """Checks each of the rule's answers, so that a fault names the rule and not a file."""

    def __init__(self, packed: bytes, path: Path) -> None:
        super().__init__(path)
        self._packed = packed
        self._name = function_name(unpack(packed))

    def _new_rule(self, sizes: Sizes, parameters: Mapping[str, str]) -> Rule:
        self._mu = sizes.mu
        # Unpacked anew, or a parameter that the rule changes would pass from run to run.
        rule: Rule = called(
            self._name, unpack(self._packed), sizes, seeded(int(parameters["seed"]))
        )
        return rule

    def _choose(self, pool: Floats, num_old: int) -> Choice:
        answer = called(f"{self._name}.choose", self._rule.choose, pool.copy(), num_old)
        if not (isinstance(answer, tuple | list) and len(answer) == 2):
            raise self._fault(f"{shown(repr(answer))}, but must return the survivors and parents")
        survivors = self._rows("survivors", answer[0], len(pool))
        parents = self._rows("parents", answer[1], len(pool))
        if len(np.unique(survivors)) < len(survivors):
            raise self._fault(f"row {np.bincount(survivors).argmax()} twice among the survivors")
        if len(parents) != self._mu:
            raise self._fault(f"{len(parents)} parents, but sizes.mu is {self._mu}")
        if len(strays := np.setdiff1d(parents, survivors)):
            raise self._fault(f"row {strays[0]} as a parent, but not as a survivor")
        return Choice(survivors, parents)

    def _rows(self, kind: str, given: Any, count: int) -> Integers:
        rows = np.empty(0)
        with suppress(TypeError, ValueError):
            rows = np.asarray(given)
        if rows.ndim != 1 or not len(rows) or rows.dtype.kind not in "iu":
            raise self._fault(
                f"{shown(repr(given))} as the {kind}, which are a list of row numbers"
            )
        if len(outside := rows[(rows < 0) | (rows >= count)]):
            raise self._fault(f"row {outside[0]} among the {kind}, but the pool has {count} rows")
        return rows.astype(np.int64)

    def _fault(self, returned: str) -> OwnPartError:
        return OwnPartError(f"{self._name}.choose returned {returned}")


def main() -> int:
    """Serve the variator, and return the exit status."""
    follow_launcher()
    param, base, poll = sys.argv[1:]
    try:
        serve_selector(OwnSelector(Path(RULE_FILE).read_bytes(), Path(param)), base, float(poll))
    except (OwnPartError, PisaError, OSError) as error:
        print(getattr(error, "trace", ""), error, sep="\n", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
