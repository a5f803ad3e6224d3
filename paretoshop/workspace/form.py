"""What the page sends with a request, and the ways in which one is refused."""

import re
import sys
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from jssp_instances.errors import InputError, quoted
from jssp_instances.model.names import encodable, trimmed

T = TypeVar("T")


class StaleError(InputError):
    """A change was made on something that has changed since."""


class CounterOfferError(InputError):
    """A refusal with a way on: the same request with other `fields`, for a button with `text`."""

    def __init__(self, cause: str, text: str, **fields: object) -> None:
        super().__init__(cause)
        self.text, self.fields = text, fields


class Form:
    """A JSON object whose fields are checked as they are taken. A missing one is blank."""

    def __init__(self, data: object) -> None:
        if not isinstance(data, Mapping):
            raise InputError("the request must be a JSON object")
        self._data: Mapping[str, Any] = data

    def has(self, key: str) -> bool:
        """Tell whether a field is given."""
        return self._data.get(key) is not None

    def text(self, key: str) -> str:
        """Return a text, trimmed."""
        return trimmed(self.verbatim(key))

    def verbatim(self, key: str) -> str:
        """Return a text that the server once sent, such as a name or a key."""
        return encodable(self._of(key, str, ""))

    def flag(self, key: str) -> bool:
        """Return a yes or no."""
        return self._of(key, bool, False)

    def confirm(self, flag: str, doubt: str, text: str) -> None:
        """Refuse with a doubt, and a button with `text` that sets a flag, unless that is set."""
        if not self.flag(flag):
            raise CounterOfferError(doubt, text, **{flag: True})

    def choice(self, key: str, allowed: Collection[str]) -> str:
        """Return one of some texts."""
        if (text := self.verbatim(key)) not in allowed:
            raise InputError(f"there is no {key} {quoted(text)}")
        return text

    def index(self, key: str, count: int = sys.maxsize) -> int:
        """Return a place among so many things. An address has it as text."""
        is_text = re.fullmatch("[0-9]{1,18}", str(self._data.get(key)))
        if not 0 <= (index := int(self._data[key]) if is_text else -1) < count:
            raise InputError(f"there is no such {key}, or none is given")
        return index

    def texts(self, key: str) -> list[str]:
        """Return a list of texts."""
        return [Form({key: each}).verbatim(key) for each in self._of(key, list, [])]

    def form(self, key: str) -> "Form":
        """Return an object. What is confirmed for this form holds for it too."""
        flags = {name: value for name, value in self._data.items() if value is True}
        return Form(flags | self._of(key, dict, {}))

    def forms(self, key: str) -> list["Form"]:
        """Return a list of objects."""
        return list(map(Form, self._of(key, list, [])))

    def _of(self, key: str, kind: type[T], blank: T) -> T:
        value = self._data.get(key)
        if value is not None and type(value) is not kind:
            raise InputError(f"the request's {key} must be of the type {kind.__name__}")
        return blank if value is None else value
