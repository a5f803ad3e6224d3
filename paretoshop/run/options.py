"""What the user asks of a run. None stands for the method's default."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from jssp_instances.messages import Message, Option
from paretoshop.errors import InputError
from paretoshop.launcher import SelectorSpec
from paretoshop.methods import METHODS, Method
from pisa_selectors.catalogue import SELECTORS

_WHOLE_RANGES = {
    "generations": (0, 10**12),
    "evaluations": (1, 10**15),
    "population": (1, 100_000),
    "seed": (0, 2**63 - 1),
    "threads": (1, 1024),
}
_KINDS: dict[str, tuple[Any, str]] = {
    "method": (str, "a name"),
    "selector": (str | None, "a name"),
    "selector_command": (str | os.PathLike | None, "a command line or a path"),
    "selector_params": (str | os.PathLike | None, "a path"),
    "settings": (Mapping, "a dict"),
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """The search arguments that `solve` describes. Their kinds are checked on construction."""

    objectives: str | Sequence[str] | None = None
    method: str = "memetic"
    local_search: str | None = None
    selector: str | None = None
    selector_command: str | os.PathLike[str] | None = None
    selector_params: str | os.PathLike[str] | None = None
    time: float | None = None
    generations: int | None = None
    evaluations: int | None = None
    population: int | None = None
    seed: int | None = None
    threads: int | None = None
    stall_timeout: float = 300
    settings: Mapping[str, object] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, (kind, wanted) in _KINDS.items():
            value = getattr(self, name)
            if not isinstance(value, kind):
                raise InputError(f"{name} must be {wanted}, not {value!r}")
        for name, (least, most) in _WHOLE_RANGES.items():
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, whole_number(name, value, least, most))
        _check_seconds("time", self.time)
        _check_seconds(Option("stall_timeout", flag="stall-timeout"), self.stall_timeout)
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
        params = None if self.selector_params is None else Path(self.selector_params)
        if self.selector_command is not None:
            command = os.fspath(self.selector_command)
            return SelectorSpec(command, command, params).checked()
        name = method.selector if self.selector is None else self.selector
        if name not in SELECTORS and os.path.isfile(name):  # noqa: PTH113
            cause = f"{name} is a file; a selector of your own goes by "
            raise InputError(Message(cause, Option("selector_command")))
        return SelectorSpec(name, None, params).checked()


def _check_seconds(name: str | Option, value: object) -> None:
    if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
        raise InputError(Message(name, f" must be a positive number of seconds, not {value!r}"))


def names_in(given: object) -> tuple[str, ...]:
    """Return names that are listed or joined by commas. Anything else becomes an unknown name."""
    listed = given.split(",") if isinstance(given, str) else given
    names = (str(name).strip() for name in (listed if isinstance(listed, Iterable) else [listed]))
    return tuple(filter(None, names))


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
