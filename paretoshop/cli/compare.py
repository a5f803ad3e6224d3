"""`paretoshop compare`."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from jssp_instances.model.shop import Shop
from paretoshop.cli.options import SectionedCommand, json_option, saving_options
from paretoshop.cli.reading import reading_options
from paretoshop.cli.search_options import search_options
from paretoshop.cli.showing import announce_saved
from paretoshop.study.measures import DEFAULT_INDICATOR, MEASURES
from paretoshop.study.presets import (
    DEFAULT_PRESET,
    DEFAULT_RUNS,
    DEFAULT_SELECTORS,
    PRESETS,
    find_preset,
)

_MOST_ROWS_SHOWN = 120


def _check_external(_context: click.Context, _flag: click.Parameter, given: Any) -> Any:
    if flags := [word for words in given for word in words if word.startswith("--")]:
        raise click.BadParameter(f"it takes NAME PROGRAM PARAMS, but {flags[0]} came too soon.")
    return given


def _check_entrants(_context: click.Context, _flag: click.Parameter, given: Any) -> Any:
    if flags := [word for words in given for word in words if word[:2] == "--" and "=" not in word]:
        raise click.BadParameter(f'it takes NAME "KEY=VALUE ...", but {flags[0]} came too soon.')
    return given


def _by_shop(_context: click.Context, _flag: click.Parameter, given: tuple[str, ...]) -> Any:
    """Return one value for all shops, or a dict of those given as SHOP=VALUE."""
    if len(given) == 1 and ("=" not in given[0] or os.path.exists(given[0])):  # noqa: PTH110
        return given[0]
    by_shop = dict(text.split("=", 1) for text in given if "=" in text)
    if len(by_shop) < len(given):
        raise click.BadParameter("give it once for all shops, or once for each as SHOP=...")
    return by_shop or None


@click.command(
    "compare",
    cls=SectionedCommand,
    short_help="Compare selectors or methods over many seeded runs.",
)
@click.argument("shops", nargs=-1, metavar="[SHOP]...")
@click.option(
    "--preset",
    default=DEFAULT_PRESET,
    show_default=True,
    metavar="NAME",
    help=f"The study that the other flags change: {', '.join(PRESETS)}.",
)
@click.option(
    "--entrant",
    "entrants",
    nargs=2,
    multiple=True,
    metavar='NAME "KEY=VALUE ..."',
    callback=_check_entrants,
    help="Add an entrant with its own settings. The keys are solve's search flags, but for "
    "objectives and seed. May be repeated.",
)
@click.option(
    "--selectors",
    metavar="A,B",
    help='Built-in selectors, your own as FILE.py:CLASS, or "" for none. Default: '
    f"{','.join(DEFAULT_SELECTORS)}.",
)
@click.option(
    "--external",
    nargs=3,
    multiple=True,
    metavar="NAME PROGRAM PARAMS",
    callback=_check_external,
    help="Add a PISA selector program with its parameter file. May be repeated.",
)
@click.option(
    "--outside",
    multiple=True,
    metavar="FILE",
    help="Add another program's runs: a table of entrant, shop, run and the objectives' values. "
    "May be repeated.",
)
@click.option(
    "--outside-pisa",
    nargs=3,
    multiple=True,
    metavar="NAME SHOP FILE",
    help="Add an entrant's runs on one shop, from one of PISA's output files. May be repeated.",
)
@click.option(
    "--methods",
    metavar="A,B",
    help="Methods to compare, each with its own selector unless --selectors is given.",
)
@click.option(
    "--runs",
    type=int,
    default=DEFAULT_RUNS,
    show_default=True,
    metavar="N",
    help="Runs of each selector on each shop.",
)
@click.option(
    "--indicator",
    default=DEFAULT_INDICATOR,
    show_default=True,
    metavar="NAME",
    help=f"What the tests and the verdict go by: {', '.join(MEASURES)}.",
)
@click.option(
    "--keep",
    default="",
    metavar="A,B",
    help="Keep more of each run: its schedules, and its history at every generation.",
)
@click.option(
    "--reference-point",
    multiple=True,
    metavar="[SHOP=]A,B",
    callback=_by_shop,
    help="Measure hypervolume from this point.",
)
@click.option(
    "--reference-front",
    multiple=True,
    metavar="[SHOP=]FILE",
    callback=_by_shop,
    help="Measure runs against this front: a point a line, a saved result, or another study.",
)
@click.option(
    "--workers",
    type=int,
    metavar="N",
    help="Runs at once. Default: the cores, divided by --threads.",
)
@click.option(
    "--cluster", metavar="ADDRESS", help="Make the runs on this Dask scheduler's workers."
)
@reading_options
@search_options(without=["selector_command"])
@saving_options("study", "the runs as they finish, then the tables, plots and report")
@json_option
def command(
    shops: tuple[str, ...],
    read_shop: Callable[[str], Shop],
    search: dict[str, Any],
    outside: tuple[str, ...],
    outside_pisa: tuple[tuple[str, str, str], ...],
    out: Path | None,
    as_json: bool,
    **design: Any,
) -> None:
    """Compare selectors or methods on some shops, and say which is best.

    With no arguments, this reruns the study of Frutos and Tohmé (2012): the frutos method on la01
    to la10, with five selectors and ten runs each. That takes several minutes.

    Each run takes one thread unless --threads is given. The runs' seeds count up from --seed,
    which is 1 by default, so the same command gives the same study. With --resume, a saved study
    may be given more runs, entrants and shops.
    """
    given = shops or find_preset(design["preset"]).shops
    loaded = [shop if isinstance(shop, Shop) else read_shop(shop) for shop in given]
    from paretoshop.study.comparing import compare

    study = compare(loaded, outside=[*outside, *outside_pisa], out=out, **design, **search)
    if as_json:
        click.echo(json.dumps(study.to_dict()))
    else:
        tables = [table for name, table in study.tables.items() if name not in ("runs", "summary")]
        details = [table.text() for table in tables if len(table.rows) <= _MOST_ROWS_SHOWN]
        if long := [table.name for table in tables if len(table.rows) > _MOST_ROWS_SHOWN]:
            details.insert(0, f"Too long to show, but saved by --out: {', '.join(long)}.\n")
        click.echo("\n".join([*details, str(study)]))
    announce_saved(out)
