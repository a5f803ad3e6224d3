"""`paretoshop promise`."""

import logging
import sys
from functools import partial
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from jssp_instances.errors import located
from jssp_instances.messages import Option
from jssp_instances.model.shop import Shop
from paretoshop.cli.options import SectionedCommand, json_option
from paretoshop.cli.plan_options import EVENTS, plan_options, shop_from_flags
from paretoshop.cli.reading import reading_options
from paretoshop.cli.search_options import search_options
from paretoshop.cli.showing import announce_saved, show, showing_what_was_found
from paretoshop.errors import InputError
from paretoshop.offers import Promise
from paretoshop.promising import find_offers
from paretoshop.replanning import load_plan
from paretoshop.report.offer_wording import date_text, promised_name
from paretoshop.result import refuse_earlier_work

_FOR_ACCEPTING = {"plan", "accept", "out", "overwrite", "as_json"}

_logger = logging.getLogger("paretoshop")


@click.command("promise", cls=SectionedCommand, short_help="Find the dates to offer for an order.")
@click.argument("plan", type=click.Path(path_type=Path, readable=False))
@click.option("--job", metavar="NAME", help="The order whose date is sought.")
@plan_options(needs_time=False)
@click.option(
    "--accept",
    metavar="N|safe",
    help="Make a plan of one offer, given a saved promise as PLAN.",
)
@click.option(
    "--out",
    type=click.Path(path_type=Path, readable=False),
    metavar="DIR",
    help="Save the offers or the accepted plan, with a report and spreadsheets.",
)
@click.option("--overwrite", is_flag=True, help="Replace what --out holds.")
@json_option
@reading_options
@search_options(without=["objectives", "initial"])
def command(
    plan: Path,
    job: str | None,
    shop: tuple[str, ...],
    accept: str | None,
    read_shop: partial[Shop],
    search: dict[str, Any],
    as_json: bool,
    **others: Any,
) -> None:
    """List the dates by which the order NAME can be complete, and the orders that slip for each.

    It replans PLAN from TIME on, as replan does, and needs --job and --at. A new order comes in
    with SHOP. The safe date is the first that makes no order later than its due date or, if it is
    late already, than PLAN has it.

    Then --accept makes a plan of one date, which later replans keep.
    """
    events = {key: others.pop(key) for key in EVENTS}
    if accept is not None:
        _refuse_search_flags()
        _accept(plan, int(accept) if accept.isdecimal() else accept.lower(), as_json, **others)
        return
    if job is None or events["at"] is None:
        raise click.UsageError(f"Missing option '--{'job' if job is None else 'at'}'.")
    replanned = shop_from_flags(plan, shop, read_shop, out=others["out"], **events)
    with showing_what_was_found(as_json):
        found = find_offers(replanned, job, progress=sys.stderr.isatty(), **search, **others)
    show(found, as_json)
    announce_saved(others["out"])
    if others["out"]:
        _logger.info("To make a plan of a date, give that folder to promise, with --accept.")


def _refuse_search_flags() -> None:
    context = click.get_current_context()
    for parameter in context.command.params:
        source = context.get_parameter_source(parameter.name or "")
        if parameter.name not in _FOR_ACCEPTING and source is ParameterSource.COMMANDLINE:
            raise click.UsageError(
                f"--accept takes an offer of a saved promise, so {parameter.opts[0]} has no use. "
                "First save the offers with --out, then accept one from that folder."
            )


def _accept(saved: Path, offer: Any, as_json: bool, out: Path | None, overwrite: bool) -> None:
    found = load_plan(saved, out)
    if not isinstance(found, Promise):
        raise InputError(f"{saved} holds a plan, and no offers; save those with promise --out")
    if out is None:
        raise click.UsageError("--accept needs --out, the folder for the new plan.")
    with located(Option("accept")):
        plan = found.accept(offer)
    if not overwrite:
        refuse_earlier_work(out, "--overwrite replaces it")
    plan.save(out, overwrite=overwrite)
    show(plan, as_json)
    chosen = found.safe if offer == "safe" else found.offers[offer - 1]
    assert chosen
    _logger.info("%s must now be complete by %s.", promised_name(found.shop), date_text(chosen))
    announce_saved(out)
