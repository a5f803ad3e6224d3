"""`paretoshop`."""

from difflib import get_close_matches
from importlib import import_module

import click

from paretoshop.cli.process import run_command

_MODULES = {
    "solve": "solve",
    "compare": "compare",
    "check": "check",
    "prove": "prove",
    "check-selector": "check_selector",
    "list": "listing",
}


class _LazyGroup(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = import_module(f"paretoshop.cli.{_MODULES[cmd_name]}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _MODULES and (close := get_close_matches(args[0], _MODULES, n=1)):
            ctx.fail(f"No such command {args[0]!r}. Did you mean {close[0]!r}?")
        return super().resolve_command(ctx, args)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="paretoshop")
def commands() -> None:
    """Schedule a job shop, and see its Pareto front: the schedules that cannot finish sooner
    without running later against the due dates.

    Try: paretoshop solve la02
    """


def main() -> None:
    """Run the command line."""
    run_command(commands, "paretoshop")
