"""The ways that a run ends early, beside the errors of bad input."""

import shlex
import sys
from typing import Any

from jssp_instances.errors import InputError as InputError
from jssp_instances.errors import ParetoshopError as ParetoshopError
from jssp_instances.errors import RunError as RunError
from jssp_instances.messages import Message


class SelectorError(RunError):
    """The selector died, stalled or broke a rule of the protocol."""


class ImpossiblePinsError(InputError):
    """The input alone shows that its pins cannot all be kept."""


class MissedPinsError(RunError):
    """The search found no schedule that keeps all pins."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, another signal or a notebook's stop button ended a run.

    Attributes
    ----------
    result
        The `Result` so far, or None.
    """

    result: Any = None


EarlyEnd = RunError | Interrupted


def as_early_end(error: RunError | KeyboardInterrupt) -> EarlyEnd:
    """Return what ended a run as an exception that can carry a result."""
    return error if isinstance(error, RunError) else Interrupted()


def missing_extra(need: str, extra: str, requirement: str) -> InputError:
    """Return the refusal of something that needs an optional package."""
    command = shlex.join([sys.executable, "-m", "pip", "install", requirement])
    return InputError(Message(need, f", from the extra [{extra}]; install it with: {command}"))
