"""The exceptions that paretoshop raises on purpose."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

_NAMES_SHOWN = 5


class ParetoshopError(Exception):
    """Base of every error whose message is meant for the user."""


class InputError(ParetoshopError, ValueError):
    """A file, name or setting is wrong. The message gives the place and the cause."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def shown(value: object) -> str:
    """Return a user's value for a message: on one line, short, without control characters."""
    text = str(value)
    text = text if len(text) <= 60 else text[:57] + "..."
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(value: object) -> str:
    """Return `shown(value)` between quotation marks."""
    return f"'{shown(value)}'"


def first_few(names: Sequence[str]) -> str:
    """Quote the first few names for a message, and say if there are more."""
    listed = ", ".join(map(quoted, names[:_NAMES_SHOWN]))
    return f"{listed} and more" if len(names) > _NAMES_SHOWN else listed
