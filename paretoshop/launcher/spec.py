"""Which selector to start, and with which parameters."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from paretoshop.errors import InputError
from paretoshop.launcher.commands import builtin_command, external_command
from pisa_protocol import ParameterError, read_parameters
from pisa_protocol.parameters import read_parameter_bytes
from pisa_selectors.catalogue import check_parameters


@dataclass(frozen=True)
class SelectorSpec:
    """A built-in selector or someone else's program.

    Attributes
    ----------
    name
        The built-in selector, or the program's label in results.
    command
        The program, with any arguments of its own. None for a built-in selector.
    params
        The user's parameter file.
    content
        The parameters once they are `checked`, so that every run on any machine has the same.
    """

    name: str
    command: str | None = None
    params: Path | None = None
    content: bytes | None = field(default=None, repr=False)

    def checked(self) -> Self:
        """Read the parameters, or raise `InputError` if they or the program will not do."""
        self.arguments()
        return replace(self, content=self.parameter_file())

    def arguments(self) -> list[str]:
        """Return the command line that comes before PARAM, BASE and POLL."""
        if self.command is None:
            return builtin_command(self.name)
        return external_command(self.command)

    def parameter_file(self) -> bytes:
        """Return the content of the selector's private parameter file, yet to be seeded."""
        if self.content is not None:
            return self.content
        try:
            if self.command is None:
                return self._builtin_parameter_file()
            return b"seed 0\n" if self.params is None else read_parameter_bytes(self.params)
        except ParameterError as error:
            raise InputError(str(error)) from error

    def _builtin_parameter_file(self) -> bytes:
        parameters = {} if self.params is None else read_parameters(self.params)
        check_parameters(self.name, parameters, str(self.params or self.name))
        parameters["seed"] = "0"
        return "".join(f"{key} {value}\n" for key, value in parameters.items()).encode()
