"""`paretoshop replan`."""

import sys
from functools import partial
from pathlib import Path
from typing import Any

import click

from jssp_instances.model.shop import Shop
from paretoshop.cli.options import SectionedCommand, json_option, saving_options
from paretoshop.cli.plan_options import EVENTS, plan_options, shop_from_flags
from paretoshop.cli.reading import reading_options
from paretoshop.cli.search_options import search_options
from paretoshop.cli.showing import announce_saved, show, showing_what_was_found
from paretoshop.result import REPLAN_OBJECTIVES
from paretoshop.solving import solve


@click.command("replan", cls=SectionedCommand, short_help="Plan again after something changed.")
@click.argument("plan", type=click.Path(path_type=Path, readable=False))
@plan_options()
@click.option(
    "--objectives", metavar="A,B", help=f"What to minimise. Default: {','.join(REPLAN_OBJECTIVES)}."
)
@saving_options("run", "checkpoints, then the result, a report and spreadsheets")
@json_option
@reading_options
@search_options(without=["objectives"])
def command(
    plan: Path,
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
    events = {key: others.pop(key) for key in EVENTS}
    replanned = shop_from_flags(plan, shop, read_shop, out=others["out"], **events)
    with showing_what_was_found(as_json):
        result = solve(
            replanned,
            objectives=REPLAN_OBJECTIVES if objectives is None else objectives,
            progress=sys.stderr.isatty(),
            **search,
            **others,
        )
    show(result, as_json)
    announce_saved(others["out"])
