"""What the user asks of a run. None stands for the method's default."""

import math
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from jssp_instances.messages import Message, Option
from jssp_instances.schedules.schedule import Schedule
from jssp_variator.own.parts import Objective
from paretoshop.errors import InputError
from paretoshop.launcher import SelectorSpec
from paretoshop.methods import METHODS, Method
from paretoshop.own.loading import loaded
from paretoshop.result import Result
from pisa_selectors.catalogue import SELECTORS
from pisa_selectors.rule import Rule

#: Names, as a sequence or joined by commas, and objectives of the user's own.
Objectives = str | Objective | Sequence[str | Objective]
#: A function of the user's, or the name of a built-in one, or FILE.py:NAME.
Function = Callable[..., Any] | str
SelectorParams = str | os.PathLike[str] | Mapping[str, object]
#: Schedules to start from, or a result, saved or not.
Initial = Schedule | Result | str | os.PathLike[str] | Iterable[Schedule | Result]

_WHOLE_RANGES = {
    "generations": (0, 10**12),
    "evaluations": (1, 10**15),
    "population": (1, 100_000),
    "seed": (0, 2**63 - 1),
    "threads": (1, 1024),
}
_KINDS: dict[str, tuple[Any, str]] = {
    "method": (str, "a name"),
    "selector": (str | type | None, "a name, or a class that extends Rule"),
    "selector_command": (str | os.PathLike | None, "a command line or a path"),
    "selector_params": (str | os.PathLike | Mapping | None, "a path or a dict"),
    "settings": (Mapping, "a dict"),
    "callback": (Callable | str | None, "a function"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The search arguments that `solve` describes. Their kinds are checked on construction."""

    objectives: Objectives | None = None
    method: str = "memetic"
    local_search: str | None = None
    selector: str | type[Rule] | None = None
    selector_command: str | os.PathLike[str] | None = None
    selector_params: SelectorParams | None = None
    time: float | None = None
    generations: int | None = None
    evaluations: int | None = None
    population: int | None = None
    seed: int | None = None
    threads: int | None = None
    stall_timeout: float = 300
    settings: Mapping[str, object] = field(default_factory=dict)
    callback: Function | None = None
    initial: Initial | Mapping[str, Initial] | None = None

    def __post_init__(self) -> None:
        for name, (kind, wanted) in _KINDS.items():
            value = getattr(self, name)
            if not isinstance(value, kind):
                raise InputError(f"{name} must be {wanted}, not {value!r}")
        for name, (least, most) in _WHOLE_RANGES.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, whole_number(name, value, least, most))
        if isinstance(self.initial, Iterator):  # a study reads it more than once
            object.__setattr__(self, "initial", list(self.initial))
        check_seconds("time", self.time)
        check_seconds(Option("stall_timeout", flag="stall-timeout"), self.stall_timeout)
        if self.selector is not None and self.selector_command is not None:
            raise InputError("give either a selector or a selector command, not both")

    @property
    def chosen_method(self) -> Method:
        """The method that was asked for."""
        if self.method not in METHODS:
            cause = f"unknown method {self.method!r}; "
            if self.method in SELECTORS:
                cause = Message(cause, "that is a ", Option("selector"), "; ")
            raise InputError(Message(cause, f"choose from {', '.join(METHODS)}"))
        return METHODS[self.method]

    @cached_property
    def chosen_selector(self) -> SelectorSpec:
        """The selector that was asked for, or else the method's, checked."""
        method = self.chosen_method
        params: Path | Mapping[str, object] | None = None
        if isinstance(self.selector_params, Mapping):
            params = {str(key): value for key, value in self.selector_params.items()}
        elif self.selector_params is not None:
            params = Path(self.selector_params)
        if self.selector_command is not None:
            command = os.fspath(self.selector_command)
            return SelectorSpec(command, command, params).checked()
        name = method.selector if self.selector is None else loaded(self.selector)
        if isinstance(name, type) and issubclass(name, Rule):
            return SelectorSpec.of_rule(name, params)
        if not isinstance(name, str):
            raise InputError(f"a selector of your own is a class that extends Rule, not {name!r}")
        if name not in SELECTORS and os.path.isfile(name):  # noqa: PTH113
            cause = f"{name} is a file; a selector of your own goes by "
            hint = f", or as {name}:CLASS if it is a Rule" if name.endswith(".py") else ""
            raise InputError(Message(cause, Option("selector_command"), hint))
        return SelectorSpec(name, None, params).checked()


def check_seconds(name: str | Option, value: object) -> None:
    """Raise `InputError` unless an argument is None or a length of time."""
    if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
        raise InputError(Message(name, f" must be a positive number of seconds, not {value!r}"))


def with_operators(
    settings: Mapping[str, object] | None, **operators: Function | None
) -> Mapping[str, object]:
    """Add the operators that were given as keywords to the settings, where they belong."""
    given = {kind: operator for kind, operator in operators.items() if operator is not None}
    if settings is None:
        return given
    return {**settings, **given} if isinstance(settings, Mapping) else settings


def parts_in(given: object) -> list[object]:
    """Return names that are listed or joined by commas, and the user's own parts among them."""
    listed = given.split(",") if isinstance(given, str) else given
    parts = listed if isinstance(listed, Iterable) else [listed]
    stripped = (part.strip() if isinstance(part, str) else part for part in parts)
    return [part for part in stripped if not isinstance(part, str) or part]


def names_in(given: object) -> tuple[str, ...]:
    """Return names that are listed or joined by commas. Anything else becomes an unknown name."""
    return tuple(filter(None, (str(part).strip() for part in parts_in(given))))


def refuse_repeats(noun: str, names: Iterable[str]) -> None:
    """Raise `InputError` if a name comes twice."""
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"the {noun} {name!r} is given more than once")


def check_progress(progress: object) -> None:
    """Refuse a function, which would pass for true and never be called."""
    if callable(progress):
        raise InputError("progress must be True or False: it shows a bar, and calls no function")


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """Return an argument as an int, or raise `InputError` if it is none in this range."""
    if not (isinstance(value, Integral) and least <= int(value) <= most):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(value)


def available_cores() -> int:
    """Count the cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
