"""The exceptions that paretoshop raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from jssp_instances.messages import Message, Option

_NAMES_SHOWN = 5


class ParetoshopError(Exception):
    """The base of every error whose message is meant for the user."""


class InputError(ParetoshopError, ValueError):
    """A file, name or argument is wrong. The message gives the place and the cause."""


class RunError(ParetoshopError):
    """A run or a proof that began well could not go on, as on a full disk.

    Attributes
    ----------
    result
        The `Result` so far, or None.
    """

    result: Any = None


@contextmanager
def located(place: str | Option) -> Iterator[None]:
    """Put `place` in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(Message(place, ": ", error)) from None


def shown(value: object) -> str:
    """Return a user's value for a message: on one line, short, without control characters."""
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(value: object) -> str:
    """Return `shown(value)` between quotation marks."""
    return f"'{shown(value)}'"


def quoted_names(names: Iterable[object], most: int = _NAMES_SHOWN, *, counted: bool = True) -> str:
    """Quote the first few distinct names, and end on "and 3 more" or, uncounted, "and more"."""
    distinct = dict.fromkeys(names)
    listed = ", ".join(map(quoted, islice(distinct, most)))
    if len(distinct) <= most:
        return listed
    return f"{listed} and {len(distinct) - most:,} more" if counted else f"{listed} and more"
