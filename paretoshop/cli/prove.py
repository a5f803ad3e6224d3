"""`paretoshop prove`."""

import logging
from collections.abc import Callable

import click

from jssp_instances.shop import Shop
from paretoshop.cli.output_options import json_option
from paretoshop.cli.reading import reading_options
from paretoshop.cli.showing import show, showing_what_was_found

#: The search gets this share of the time, and CP-SAT the rest.
SEARCH_SHARE, LONGEST_SEARCH = 0.2, 30.0


@click.command("prove", short_help="Prove a front complete with CP-SAT.")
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
) -> None:
    """Search SHOP, ask CP-SAT about each gap in the front, and add any missing point.

    Says that the front is complete, or which gaps were still open when time ran out.
    """
    loaded = read_shop(shop)
    from paretoshop.proof.model import cp_model
    from paretoshop.proof.proving import prove
    from paretoshop.solving import solve

    cp_model()  # a missing OR-Tools is better found before the search than after it
    search_time = time and min(time * SEARCH_SHARE, LONGEST_SEARCH, loaded.num_operations / 20)
    with showing_what_was_found(as_json):
        result = solve(loaded, objectives=objectives, time=search_time, seed=seed, threads=threads)
        logging.getLogger("paretoshop").info("Asking CP-SAT about the gaps in the front.")
        proof = prove(result, time=time and max(time - result.seconds, 0), threads=threads)
    show(proof, as_json)
