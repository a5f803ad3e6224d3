"""What the server and its child process tell each other."""

from typing import Literal, NamedTuple

from jssp_instances.messages import Option
from jssp_instances.model.shop import Shop
from jssp_instances.schedules.schedule import Schedule
from paretoshop.result import Result

#: A request follows its own length, which takes so many bytes.
SIZE_BYTES = 8


class SearchRequest(NamedTuple):
    """A shop to search, for so many `seconds` or until the search stops by itself."""

    shop: Shop
    objectives: tuple[str, ...]
    seconds: float | None = None
    initial: tuple[Schedule, ...] = ()


class Progress(NamedTuple):
    """The values of the front so far."""

    values: list[tuple[int | float, ...]]


class Found(NamedTuple):
    """The end of a search. It has no result if it was stopped before any schedule was found."""

    result: Result | None


class Failed(NamedTuple):
    """The parts of an error's message, and whether pins were missed or cannot be kept."""

    parts: tuple[str | Option, ...]
    pins: Literal["", "missed", "impossible"] = ""
