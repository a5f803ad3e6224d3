"""`paretoshop-variator`: the variator alone, as a PISA module."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from jssp_instances.errors import InputError, located
from jssp_instances.model.shop import Shop
from paretoshop.cli.process import run_command
from paretoshop.cli.reading import reading_options
from paretoshop.cli.search_options import search_options
from paretoshop.run.options import Options
from paretoshop.standalone import ParamFile, StandaloneVariator
from pisa_protocol import parse_poll, read_parameters, serve_variator


@click.command(add_help_option=False)
@click.option("--instance")
@click.option("--maxgen", type=click.IntRange(min=1))
@click.option("--outputfile", type=Path)
@search_options(without=("selector_command", "selector_params"))
@reading_options
def _param_file(
    instance: str | None,
    maxgen: int | None,
    outputfile: Path | None,
    read_shop: Callable[[str], Shop],
    search: dict[str, Any],
) -> ParamFile:
    """The keys of PARAM, which are read as the flags of `solve` are."""
    if instance is None:
        raise InputError("the key instance is missing; it names a file or a classic shop")
    if maxgen is not None:
        search["generations"] = maxgen - 1  # as in the C modules, the first population counts
    shop = read_shop(instance)
    return ParamFile(shop, Options(**search), outputfile, search.get("stall_timeout"))


def _read_param_file(path: str) -> ParamFile:
    pairs = read_parameters(path).items()
    arguments = [f"--{key.replace('_', '-')}={value}" for key, value in pairs]
    with located(path):
        try:
            with _param_file.make_context("PARAM", arguments) as context:
                param_file: ParamFile = _param_file.invoke(context)
                return param_file
        except click.NoSuchOption as error:
            raise InputError(f"unknown key {error.option_name.removeprefix('--')!r}") from error
        except click.UsageError as error:
            if isinstance(error, click.BadParameter) and error.param:
                error.param_hint = repr(error.param.opts[0].removeprefix("--"))
            raise InputError(error.format_message()) from error


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("param")
@click.argument("base")
@click.argument("poll")
def command(param: str, base: str, poll: str) -> None:
    """Run paretoshop's variator as a PISA module, for any selector or the monitor.

    PARAM holds `key value` lines: instance, seed, maxgen, outputfile, and the search and reading
    flags of `paretoshop solve` without their dashes, but for the selector's program and file. BASE
    is the prefix of the exchange files, whose cfg must exist and sets the population. POLL is the
    longest sleep between two looks at the state, in seconds.
    """
    interval = parse_poll(poll)
    variator = StandaloneVariator(lambda: _read_param_file(param))
    try:
        serve_variator(variator, base, interval, stall_timeout=variator.param_file.stall_timeout)
    finally:
        variator.finish()


def main() -> None:
    """Run the command."""
    run_command(command, "paretoshop-variator")
