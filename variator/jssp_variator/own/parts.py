"""The parts of a search that a user may write in Python."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from jssp_instances.errors import InputError, quoted
from jssp_instances.schedules.objectives import check_own_name


@dataclass(frozen=True)
class Objective:
    """An objective of your own, which is minimised (docs/own-parts.md#objectives).

    Its values may be negative or fractional, and need not rise with time.

    Parameters
    ----------
    name
        What results and reports call it.
    function
        Takes a `Schedule`, and returns a number.
    batched
        Whether `function` instead takes a batch of schedules and returns a number for each, which
        is far faster. A batch has the `shop`, and NumPy arrays in its unit with a row for each
        schedule: `completions` by job, and `starts`, `ends` and `machines` by operation, job after
        job. `machines` indexes `shop.machines`.

    Attributes
    ----------
    name, function, batched
        As they were given.

    Raises
    ------
    InputError
        If the name is that of a built-in objective or holds a comma, or `function` is none.
    """

    name: str
    function: Callable[[Any], Any]
    _: KW_ONLY
    batched: bool = False

    def __post_init__(self) -> None:
        check_own_name(self.name)
        if not callable(self.function):
            raise InputError(
                f"the objective {quoted(self.name)} needs a function, not {quoted(self.function)}"
            )


@dataclass(frozen=True)
class OwnParts:
    """What a run has of them."""

    objectives: tuple[Objective, ...] = ()
    crossover: Callable[..., Any] | None = None
    mutation: Callable[..., Any] | None = None
