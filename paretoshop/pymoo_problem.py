"""A `Problem` as pymoo takes one. Nothing else imports pymoo."""

from collections.abc import Callable
from typing import Any

from pymoo.core.problem import Problem


class PymooProblem(Problem):  # type: ignore[misc]
    """Has `size` variables from 0 to 1, of which `evaluate` takes a row for each individual."""

    def __init__(self, evaluate: Callable[[Any], Any], size: int, num_objectives: int) -> None:
        super().__init__(n_var=size, n_obj=num_objectives, xl=0.0, xu=1.0)
        self._evaluate_keys = evaluate

    def _evaluate(self, keys: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        out["F"] = self._evaluate_keys(keys)
