"""The flags that steer a search, shared by every command that starts one."""

import functools
from collections.abc import Callable, Collection
from dataclasses import fields
from typing import Any

import click

from jssp_variator.settings import Settings
from paretoshop.cli.output_options import Command

# Each keyword of `solve`, with its flag's type, placeholder and help.
_FLAGS: dict[str, tuple[type, str, str]] = {
    "objectives": (
        str,
        "A,B",
        "What to minimise. Default: makespan,max-tardiness, or the paper's.",
    ),
    "method": (str, "NAME", "The algorithm; `paretoshop list methods` shows them."),
    "local_search": (str, "NAME", "tabu, anneal or none, in place of the method's."),
    "selector": (str, "NAME", "A built-in selector, in place of the method's."),
    "selector_command": (str, "PROGRAM", "A PISA selector, started as PROGRAM PARAMS BASE POLL."),
    "selector_params": (str, "FILE", "The selector's parameter file."),
    "time": (float, "SECONDS", "How long to search. With no limit, the search stops by itself."),
    "generations": (int, "N", "How many generations to breed."),
    "population": (int, "N", "The population's size, in place of the method's."),
    "seed": (int, "N", "With --generations, the same seed gives the same result."),
    "threads": (int, "N", "Threads that one run searches on."),
    "stall_timeout": (float, "SECONDS", "The longest that one selection may take. Default: 300."),
}
_SETTINGS = {
    setting.name: (
        type(setting.default),
        {str: "NAME", float: "P", int: "N"}[type(setting.default)],
        setting.metadata["about"],
    )
    for setting in fields(Settings)
    if setting.name not in _FLAGS
}


def search_options(without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Add the flags to a command, which gets those that were given as one keyword, `search`."""
    flags = {name: flag for name, flag in (_FLAGS | _SETTINGS).items() if name not in without}

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_search(*arguments: Any, **keywords: Any) -> Any:
            given = {name: value for name in flags if (value := keywords.pop(name)) is not None}
            search = {name: given[name] for name in given if name in _FLAGS}
            search["settings"] = {name: given[name] for name in given if name in _SETTINGS}
            return command(*arguments, search=search, **keywords)

        decorated: Command = with_search
        for name, (kind, placeholder, about) in reversed(flags.items()):
            flag = "--" + name.replace("_", "-")
            decorated = click.option(flag, type=kind, metavar=placeholder, help=about)(decorated)
        return decorated

    return decorate
