"""The ways that a run ends early, beside the errors of bad input."""

from __future__ import annotations

import shlex
import sys
from typing import TYPE_CHECKING

from jssp_instances.errors import InputError, ParetoshopError

if TYPE_CHECKING:
    from paretoshop.result import Result

__all__ = [
    "InputError",
    "Interrupted",
    "ParetoshopError",
    "RunError",
    "SelectorError",
    "missing_extra",
]


class RunError(ParetoshopError):
    """A run that began well could not go on. `result` holds the front so far, if there is one."""

    result: Result | None = None


class SelectorError(RunError):
    """The selector died, stalled or broke a rule of the protocol."""


class Interrupted(KeyboardInterrupt):
    """A signal ended a run. `result` holds the front so far, if there is one."""

    result: Result | None = None


def missing_extra(need: str, extra: str, requirement: str) -> InputError:
    """Return the refusal of something that needs an optional package."""
    command = shlex.join([sys.executable, "-m", "pip", "install", requirement])
    return InputError(f"{need}, from the extra [{extra}]; install it with: {command}")
