"""The flags that steer a search, shared by every command that starts one."""

import functools
from collections.abc import Callable, Collection
from dataclasses import fields
from typing import Any

import click

from jssp_instances.schedules.objectives import OBJECTIVES
from jssp_variator.settings import Settings
from paretoshop.cli.options import Command, SectionOption, with_options

_CHOICE, _METHOD = "Choosing the algorithm", "Changing the method's settings"
_WITHOUT_A_PLAN = [name for name in OBJECTIVES if name not in ("moved-operations", "completion")]

# Each keyword of `solve`, with its flag's type, placeholder, help and section.
_FLAGS: dict[str, tuple[type, str, str, str]] = {
    "objectives": (
        str,
        "A,B",
        f"What to minimise: one or more of {', '.join(_WITHOUT_A_PLAN)}, or your own as "
        "FILE.py:NAME. Default: makespan,max-tardiness, unless the method has its own.",
        "Options",
    ),
    "time": (float, "SECONDS", "How long to search. By default it stops by itself.", "Options"),
    "generations": (int, "N", "How many generations to breed.", "Options"),
    "evaluations": (int, "N", "How many individuals to make at most, in all.", "Options"),
    "seed": (int, "N", "With --generations, the same seed gives the same result.", "Options"),
    "threads": (int, "N", "Threads that one run searches on.", "Options"),
    "initial": (str, "RESULT", "A saved result whose schedules to start from.", "Options"),
    "method": (str, "NAME", "One of `paretoshop list methods`.", _CHOICE),
    "selector": (str, "NAME", "One of `paretoshop list selectors`, or FILE.py:CLASS.", _CHOICE),
    "selector_command": (str, "PROGRAM", "Your own PISA selector program.", _CHOICE),
    "selector_params": (str, "FILE", "The selector's parameter file.", _CHOICE),
    "stall_timeout": (float, "SECONDS", "The limit on one selection. Default: 300.", _CHOICE),
    "population": (int, "N", "The population's size.", _METHOD),
    "local_search": (str, "NAME", "How offspring are improved.", _METHOD),
}
_SETTINGS = {
    setting.name: (
        type(setting.default),
        {str: "NAME", float: "P", int: "N"}[type(setting.default)],
        setting.metadata["about"],
        _METHOD,
    )
    for setting in fields(Settings)
    if setting.name not in _FLAGS
}


class _SearchOption(SectionOption):
    """Lists an operator's names only when help is asked for, since their tables load numba."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from jssp_variator.operators import NAMES

        record = super().get_help_record(ctx)
        if record and self.name in NAMES:
            return record[0], f"{record[1]} [{', '.join(NAMES[self.name])}]"
        return record


def _option(name: str, kind: type, metavar: str, about: str, section: str) -> Command:
    flag = "--" + name.replace("_", "-")
    return click.option(
        flag, cls=_SearchOption, section=section, type=kind, metavar=metavar, help=about
    )


def search_options(without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Add the flags to a command, which gets those that were given as one keyword, `search`."""
    flags = {name: flag for name, flag in (_FLAGS | _SETTINGS).items() if name not in without}
    options = [_option(name, *flag) for name, flag in flags.items()]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_search(*arguments: Any, **keywords: Any) -> Any:
            given = {name: value for name in flags if (value := keywords.pop(name)) is not None}
            search = {name: given[name] for name in given if name in _FLAGS}
            search["settings"] = {name: given[name] for name in given if name in _SETTINGS}
            return command(*arguments, search=search, **keywords)

        return with_options(with_search, options)

    return decorate
