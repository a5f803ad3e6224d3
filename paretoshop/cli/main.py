"""`paretoshop`."""

from difflib import get_close_matches
from importlib import import_module
from typing import cast

import click

from paretoshop.cli.process import run_command

# Each is the `command` of the module with its name.
_COMMANDS = (
    "serve",
    "solve",
    "replan",
    "promise",
    "inspect",
    "template",
    "compare",
    "check",
    "prove",
    "check-selector",
    "list",
    "compile",
)


class _LazyGroup(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module = import_module(f"paretoshop.cli.{cmd_name.replace('-', '_')}")
        return cast(click.Command, module.command)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _COMMANDS and (close := get_close_matches(args[0], _COMMANDS, n=1)):
            ctx.fail(f"No such command {args[0]!r}. Did you mean {close[0]!r}?")
        return super().resolve_command(ctx, args)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="paretoshop")
def commands() -> None:
    """Schedule a job shop, and see its Pareto front: the schedules that cannot finish sooner
    without running later against the due dates.

    Try: paretoshop serve, or paretoshop solve la02
    """


def main() -> None:
    """Run the command line."""
    run_command(commands, "paretoshop")
