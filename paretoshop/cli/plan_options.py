"""The flags that say how a plan has fared, shared by the commands that go on from one."""

import logging
from collections.abc import Callable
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
from paretoshop.cli.options import (
    Command,
    with_options,
)
from paretoshop.replanning import shop_to_replan
from paretoshop.report.folder import refuse_replacing

_OPTIONS = [
    click.option(
        "--shop",
        multiple=True,
        metavar="SHOP",
        help="The shop as it is now. May be repeated for several files. Default: the plan's own.",
    ),
    click.option(
        "--down",
        nargs=3,
        multiple=True,
        metavar="MACHINE FROM TO",
        help="A machine does not work in this time. May be repeated.",
    ),
    click.option(
        "--absent",
        nargs=3,
        multiple=True,
        metavar="WORKER FROM TO",
        help="A worker is away in this time. May be repeated.",
    ),
    click.option(
        "--overtime",
        nargs=3,
        multiple=True,
        metavar="NAME FROM TO",
        help="A machine, a worker or all also work between these dates. May be repeated.",
    ),
    click.option(
        "--freeze",
        metavar="UNTIL",
        help="Work that the plan starts before this time keeps its machine, worker and order.",
    ),
    click.option(
        "--point",
        type=int,
        metavar="N",
        help="The schedule that was followed. Default: the one filled in, or the recommended.",
    ),
]
#: The keywords of those flags, but for `shop`.
EVENTS = ("at", "point", "down", "absent", "overtime", "freeze")


def plan_options(*, needs_time: bool = True) -> Callable[[Command], Command]:
    """Add --at and the other flags to a command."""
    at = click.option(
        "--at",
        required=needs_time,
        metavar="TIME",
        help='The time of replanning: a number on the plan\'s clock, or "YYYY-MM-DD HH:MM".',
    )
    return lambda command: with_options(command, [at, *_OPTIONS])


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
