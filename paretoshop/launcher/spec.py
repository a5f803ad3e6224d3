"""Which selector to start, with which parameters, by a command that works from any folder."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from paretoshop.errors import InputError
from paretoshop.own.rules import PackedRule, packed_rule
from pisa_protocol import ParameterError, read_parameters
from pisa_protocol.parameters import read_parameter_bytes
from pisa_selectors.catalogue import check_parameters
from pisa_selectors.rule import Rule

_SEED_LINE = b"seed 0\n"


@dataclass(frozen=True)
class SelectorSpec:
    """A built-in selector, a user's rule, or someone else's program.

    Attributes
    ----------
    name
        The built-in selector, or else the label in results.
    command
        The program, with any arguments of its own. None for a built-in selector or a rule.
    params
        The user's parameter file, or parameters by key.
    content
        The parameters once they are `checked`, so that every run on any machine has the same.
    rule
        The user's rule, with its parameters.
    """

    name: str
    command: str | None = None
    params: Path | Mapping[str, object] | None = field(default=None, compare=False)
    content: bytes | None = field(default=None, repr=False)
    rule: PackedRule | None = field(default=None, repr=False)

    @classmethod
    def of_rule(cls, rule: type[Rule], params: Path | Mapping[str, object] | None) -> Self:
        """Describe a user's rule, or raise `InputError` if it or its parameters will not do."""
        try:
            given = read_parameters(params) if isinstance(params, Path) else params or {}
        except ParameterError as error:
            raise InputError(str(error)) from error
        packed = packed_rule(rule, given, as_text=isinstance(params, Path))
        return cls(rule.__name__, content=_SEED_LINE, rule=packed)

    def checked(self) -> Self:
        """Read the parameters, or raise `InputError` if they or the program will not do."""
        self.arguments()
        return replace(self, content=self.parameter_file())

    def arguments(self) -> list[str]:
        """Return the command line that comes before PARAM, BASE and POLL."""
        if self.command is not None:
            return external_command(self.command)
        if self.rule:
            return [sys.executable, "-P", "-m", "paretoshop.own.selector_process"]
        script = Path(sys.executable).with_name("paretoshop-selector")  # of this very installation
        if os.access(script, os.X_OK):
            return [str(script), self.name]
        return [sys.executable, "-P", "-m", "pisa_selectors", self.name]

    def parameter_file(self) -> bytes:
        """Return the content of the selector's private parameter file, yet to be seeded."""
        if self.content is not None:
            return self.content
        try:
            if self.command is None:
                return self._builtin_parameter_file()
            if not isinstance(self.params, Mapping | None):
                return read_parameter_bytes(self.params)
            parameters = _as_text(self.params or {})
            return (b"" if "seed" in parameters else _SEED_LINE) + _lines(parameters)
        except ParameterError as error:
            raise InputError(str(error)) from error

    def _builtin_parameter_file(self) -> bytes:
        if isinstance(self.params, Path):
            parameters, source = read_parameters(self.params), str(self.params)
        else:
            given = _as_text(self.params or {}).items()
            parameters, source = {key.replace("_", "-"): text for key, text in given}, self.name
        check_parameters(self.name, parameters, source)
        return _lines(parameters | {"seed": "0"})


def _as_text(parameters: Mapping[str, object]) -> dict[str, str]:
    """Write parameters as a file would have them, each on a line of its own."""
    texts = {}
    for key, value in parameters.items():
        text = texts[key] = str(int(value) if isinstance(value, bool) else value)
        if key.split() != [key] or not (text.strip() and text.isprintable()):
            raise InputError(
                f"a selector's parameter is one word and a value, not {key!r}: {value!r}"
            )
    return texts


def _lines(parameters: Mapping[str, str]) -> bytes:
    return "".join(f"{key} {value}\n" for key, value in parameters.items()).encode()


def external_command(command: str) -> list[str]:
    """Resolve a file, a program on PATH, or failing those a command line such as `python my.py`."""
    if program := _program(command):
        return program
    try:
        first, *rest = split_command(command, posix=os.name == "posix")
    except ValueError:
        first, rest = "", []
    if not (program := _program(first)):
        cause = "is a folder" if command and _is(Path.is_dir, command) else "was not found"
        raise InputError(f"the selector program {command!r} {cause}")
    if rest and rest[0].endswith(".py") and not _is(Path.exists, rest[0]):
        raise InputError(f"the selector script {rest[0]!r} was not found")
    return program + [_absolute(word) if word and _is(Path.exists, word) else word for word in rest]


def split_command(command: str, *, posix: bool) -> list[str]:
    """Split a command line and drop its quotes. On Windows a backslash escapes nothing."""
    if posix:
        return shlex.split(command)
    words = re.findall(r"""'([^']*)'(?!\S)|((?:"[^"]*"|\S)+)""", command)
    return [single or other.replace('"', "") for single, other in words]


def _program(word: str) -> list[str] | None:
    if _is(Path.is_file, word):
        return _file_command(_absolute(word))
    if "\0" not in word and (found := shutil.which(word)):
        return [_absolute(found)]
    return [sys.executable] if word in ("python", "python3") else None


def _file_command(file: str) -> list[str]:
    executable = os.access(file, os.X_OK)
    if file.endswith(".py") and not (executable and _names_interpreter(file)):
        return [sys.executable, file]
    if not executable:
        raise InputError(f"the selector program {file!r} is not executable")
    return [file]


def _names_interpreter(script: str) -> bool:
    if os.name != "posix" or not os.access(script, os.R_OK):
        return False
    with Path(script).open("rb") as file:
        return file.read(2) == b"#!"


def _absolute(word: str) -> str:
    # Links stay unresolved: a virtual environment's python is one.
    return str(Path(os.path.expanduser(word)).absolute())  # noqa: PTH111


def _is(test: Callable[[Path], bool], word: str) -> bool:
    try:
        return test(Path(_absolute(word)))
    except (OSError, ValueError):  # too long for a file name, or not a name at all
        return False
