"""`paretoshop prove`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from jssp_instances.model.shop import Shop
from paretoshop.cli.options import SectionedCommand, json_option, saving_options
from paretoshop.cli.reading import reading_options
from paretoshop.cli.showing import announce_saved, show, showing_what_was_found
from paretoshop.errors import Interrupted, RunError
from paretoshop.report.folder import refuse_replacing
from paretoshop.result import Result

#: The search gets this share of the time, and CP-SAT the rest.
SEARCH_SHARE, LONGEST_SEARCH = 0.2, 30.0


@click.command("prove", cls=SectionedCommand, short_help="Prove a front complete with CP-SAT.")
@click.argument("shop")
@click.option("--objectives", metavar="A,B", help="Default: makespan,max-tardiness.")
@click.option(
    "--time",
    type=click.FloatRange(min=0, min_open=True),
    metavar="SECONDS",
    help="For the search and the proof together. Default: as long as it takes.",
)
@click.option("--seed", type=int, metavar="N", help="The search's seed.")
@click.option("--threads", type=int, metavar="N", help="Default: one for each core.")
@saving_options("run", "the result, a report and spreadsheets")
@json_option
@reading_options
def command(
    shop: str,
    read_shop: Callable[[str], Shop],
    objectives: str | None,
    time: float | None,
    seed: int | None,
    threads: int | None,
    as_json: bool,
    **saving: Any,
) -> None:
    """Search SHOP, then have the exact solver CP-SAT look into each gap in the front.

    Adds any missing point. Says that the front is complete, or which gaps were still open when
    time ran out.
    """
    refuse_replacing(shop, saving["out"])
    loaded = read_shop(shop)
    from paretoshop.proof.model import cp_model
    from paretoshop.proof.proving import prove
    from paretoshop.solving import solve

    cp_model()  # a missing OR-Tools is better found before the search than after it
    search_time = None
    if time is not None:
        search_time = min(time * SEARCH_SHARE, LONGEST_SEARCH, loaded.num_operations / 20)
    shared: dict[str, Any] = {"threads": threads, "progress": sys.stderr.isatty()}
    with showing_what_was_found(as_json):
        found = solve(
            loaded, objectives=objectives, time=search_time, seed=seed, **shared, **saving
        )
        # A resumed run's seconds include those of earlier runs, which do not count.
        left = None if time is None else time - min(found.seconds, search_time or 0)
        try:
            proof = prove(found, time=left, **shared)
        except (RunError, Interrupted) as stop:
            _save(stop.result, saving["out"])
            raise
    show(proof, as_json)
    _save(proof.result, saving["out"])


def _save(result: Result | None, folder: Path | None) -> None:
    if result and folder:
        result.save(folder, overwrite=True)  # the search has just saved its own front there
        announce_saved(folder)
