"""A kernel as it is written, apart from how it is compiled."""

from collections.abc import Callable
from typing import Any

#: numba's types of a kernel's arguments. Each signature is compiled by itself.
Signature = tuple[Any, ...]


class Definition:
    """A Python function, and what its decorator says about it."""

    def __init__(self, function: Callable[..., Any], *, allocates: bool, is_inline: bool) -> None:
        self.function, self.allocates, self.is_inline = function, allocates, is_inline

    def __reduce__(self) -> str:
        """Pickle by name, as a function is."""
        return self.function.__qualname__
