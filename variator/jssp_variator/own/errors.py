"""Faults in a user's code, which name the function and keep its traceback."""

import traceback
from collections.abc import Callable
from typing import Any

from jssp_instances.errors import RunError, shown


class OwnPartError(RunError):
    """A user's function raised an error, or returned something that will not do.

    `trace` is the function's traceback as text, since the real one cannot leave its process.
    """

    trace = ""


def function_name(function: object) -> str:
    """Return what a user calls a function, a class, a partial or an object that can be called."""
    named = getattr(function, "func", function)
    return str(getattr(named, "__name__", type(named).__name__))


def called(part: str, function: Callable[..., Any], *arguments: object) -> Any:
    """Call a user's function. `part` names it in an error, as in "the crossover cross"."""
    try:
        return function(*arguments)
    except Exception as error:
        fault = OwnPartError(f"{part} raised {type(error).__name__}: {shown(error)}")
        fault.trace = users_traceback(error)
        raise fault from error


def users_traceback(error: BaseException) -> str:
    """Return an error's traceback without the frame that caught it."""
    below = error.__traceback__ and error.__traceback__.tb_next
    return "".join(traceback.format_exception(type(error), error, below)).rstrip()
