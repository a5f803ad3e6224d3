"""`paretoshop replan`."""

import logging
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from jssp_instances.errors import located
from jssp_instances.formats.answering import refuse_open_questions
from jssp_instances.formats.rereading import read_like
from jssp_instances.messages import Option
from jssp_instances.model.shop import Shop
from jssp_instances.times.dates import parse_time
from paretoshop.cli.options import SectionedCommand, json_option, saving_options
from paretoshop.cli.reading import reading_options
from paretoshop.cli.search_options import search_options
from paretoshop.cli.showing import announce_saved, show, showing_what_was_found
from paretoshop.replanning import OBJECTIVES, shop_to_replan
from paretoshop.report.folder import refuse_replacing
from paretoshop.solving import solve


@click.command("replan", cls=SectionedCommand, short_help="Plan again after something changed.")
@click.argument("plan", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--at",
    required=True,
    metavar="TIME",
    help='The time of replanning: a number on the plan\'s clock, or "YYYY-MM-DD HH:MM".',
)
@click.option(
    "--shop",
    multiple=True,
    metavar="SHOP",
    help="The shop as it is now. May be repeated for several files. Default: the plan's own.",
)
@click.option(
    "--down",
    nargs=3,
    multiple=True,
    metavar="MACHINE FROM TO",
    help="A machine does not work in this time. May be repeated.",
)
@click.option(
    "--absent",
    nargs=3,
    multiple=True,
    metavar="WORKER FROM TO",
    help="A worker is away in this time. May be repeated.",
)
@click.option(
    "--overtime",
    nargs=3,
    multiple=True,
    metavar="NAME FROM TO",
    help="A machine, a worker or all also work between these dates. May be repeated.",
)
@click.option(
    "--freeze",
    metavar="UNTIL",
    help="Work that the plan starts before this time keeps its machine, worker and order.",
)
@click.option(
    "--point",
    type=int,
    metavar="N",
    help="The plan's schedule that was followed. Default: the one filled in, or the recommended.",
)
@click.option(
    "--objectives", metavar="A,B", help=f"What to minimise. Default: {','.join(OBJECTIVES)}."
)
@saving_options("run", "checkpoints, then the result, a report and spreadsheets")
@json_option
@reading_options
@search_options(without=["objectives"])
def command(
    plan: Path,
    at: str,
    shop: tuple[str, ...],
    read_shop: partial[Shop],
    search: dict[str, Any],
    as_json: bool,
    **others: Any,
) -> None:
    """Plan again from TIME on, and trade the delay against the operations that must move.

    PLAN is the folder of an earlier solve or replan, or an edited schedule.csv or workbook in it,
    and is left as it is. Work that it starts before TIME keeps its machine, worker and start,
    unless the workbook's columns Done, Pieces made and Hours left say otherwise. The reading, the
    standing tables and the calendar are the plan's, unless SHOP or a flag gives others.
    """
    objectives = others.pop("objectives")
    events = {key: others.pop(key) for key in ("point", "down", "absent", "overtime", "freeze")}
    replanned = shop_from_flags(plan, shop, read_shop, at=at, out=others["out"], **events)
    with showing_what_was_found(as_json):
        result = solve(
            replanned,
            objectives=OBJECTIVES if objectives is None else objectives,
            progress=sys.stderr.isatty(),
            **search,
            **others,
        )
    show(result, as_json)
    announce_saved(others["out"])


def shop_from_flags(
    plan: Path, shop: tuple[str, ...], read_shop: partial[Shop], **flags: Any
) -> Shop:
    """Return `shop_to_replan`, given its keywords as they were typed, and the reading flags."""
    params = click.get_current_context().params
    order = params["date_order"]
    for key in "at", "freeze":
        with located(Option(key)):
            flags[key] = parse_time(flags[key], order)
    flags |= {key: _stops(key, flags[key], order) for key in ("down", "absent", "overtime")}
    now = partial(_shop_now, plan, shop, read_shop.keywords, flags["out"])
    return shop_to_replan(plan, now, encoding=None if shop else params["encoding"], **flags)


def _shop_now(
    plan: Path, files: tuple[str, ...], reading: dict[str, Any], out: Path | None, planned: Shop
) -> Shop | None:
    if files:
        refuse_replacing(files, out)
        return read_like(planned, files, **reading)
    used = {"date_order", "strict", "lateness", *(["encoding"] if plan.suffix == ".csv" else [])}
    _warn_of_unused(reading.keys() - used)
    if reading["strict"]:
        with located(f"{plan}, whose questions can be answered with --shop"):
            refuse_open_questions(planned)
    if lateness := reading["lateness"]:
        return replace(planned, lateness=lateness.lower(), notes=())
    return None


def _stops(option: str, given: list[tuple[str, str, str]], date_order: str | None) -> list[Any]:
    with located(Option(option)):
        return [(name, *(parse_time(each, date_order) for each in span)) for name, *span in given]


def _warn_of_unused(keywords: set[str]) -> None:
    """Say which of the reading flags were given although no shop is read."""
    context = click.get_current_context()
    for keyword in sorted(keywords):
        if context.get_parameter_source(keyword) is not ParameterSource.DEFAULT:
            logging.getLogger("paretoshop").warning(
                "warning: %s has no effect without --shop. The plan's own shop is used as it is.",
                Option(keyword).on_command_line(),
            )
