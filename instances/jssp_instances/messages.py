"""Messages that name an option: by its keyword in Python, and by its flag on the command line.

Raise ``InputError(Message("give ", Option("encoding")))``. To add to such a message, put it into
another `Message`, since an f-string would keep only the wording for Python.
"""

from collections.abc import Callable
from typing import NamedTuple, Self

#: A keyword that takes several values has a flag that is repeated for each.
_REPEATED_FLAGS = {
    "answers": "--answer",
    "columns": "--column",
    "ignore_columns": "--ignore-column",
    "ignore_sheets": "--ignore-sheet",
}


class Option(NamedTuple):
    """An option that a message names.

    Attributes
    ----------
    keyword
        Its name in Python.
    value
        What to give it in Python, as source text, if the message says so.
    typed
        What to type after the flag, if the message says so.
    flag
        Its name on the command line, if that does not follow from the keyword.
    """

    keyword: str
    value: str = ""
    typed: str = ""
    flag: str = ""

    def in_python(self) -> str:
        """Return the option as a Python caller writes it."""
        return f"{self.keyword}={self.value}" if self.value else f"`{self.keyword}`"

    def on_command_line(self) -> str:
        """Return the option as it is typed in a command."""
        usual = "--" + self.keyword.replace("_", "-")
        flag = self.flag or _REPEATED_FLAGS.get(self.keyword, usual)
        return f"{flag} {self.typed}" if self.typed else flag


class Message(str):
    """The wording for Python, which keeps its `parts` so as to be worded for a command too.

    A part is text, an `Option`, another message, or an error, which stands for its message.
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, *given: str | Option | BaseException) -> Self:
        parts: list[str | Option] = []
        for part in given:
            if isinstance(part, BaseException):
                parts += _message_of(part).parts
            elif isinstance(part, Message):
                parts += part.parts
            else:
                parts.append(part)
        words = (part.in_python() if isinstance(part, Option) else part for part in parts)
        message = super().__new__(cls, "".join(words))
        message.parts = tuple(parts)
        return message

    @classmethod
    def joined(cls, separator: str, messages: list["Message"]) -> Self:
        """Return one message that has a separator between each two of several."""
        parts = [part for message in messages for part in (separator, message)]
        return cls(*parts[1:])

    @property
    def remedy(self) -> tuple[str | Option, ...]:
        """The parts from the first option on; none if it names no option."""
        for index, part in enumerate(self.parts):
            if isinstance(part, Option):
                return self.parts[index:]
        return ()


def on_command_line(error: BaseException | str) -> str:
    """Return an error's message with a flag for each option that it names."""
    return worded(error, Option.on_command_line)


def worded(error: BaseException | str, word: Callable[[Option], str]) -> str:
    """Return an error's message with a `word` for each option that it names."""
    parts = Message(error).parts
    return "".join(word(part) if isinstance(part, Option) else part for part in parts)


def _message_of(error: BaseException) -> Message:
    has_parts = len(error.args) == 1 and isinstance(error.args[0], Message)
    return Message(error.args[0] if has_parts else str(error))
