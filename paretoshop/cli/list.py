"""`paretoshop list`: the names that the other commands accept."""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

import click
from tabulate import tabulate

from jssp_instances import library
from jssp_instances.schedules.objectives import OBJECTIVES
from paretoshop.cli.options import json_option
from paretoshop.methods import METHODS
from pisa_selectors.catalogue import SELECTORS

Entries = list[dict[str, Any]]


def _described(catalogue: Mapping[str, Any]) -> Entries:
    return [{"name": name, "description": entry.description} for name, entry in catalogue.items()]


_TOPICS: dict[str, Callable[[], Entries]] = {
    "instances": lambda: [asdict(library.about(name)) for name in library.names()],
    "methods": lambda: _described(METHODS),
    "selectors": lambda: _described(SELECTORS),
    "objectives": lambda: _described(OBJECTIVES),
}
_HEADINGS = {
    "num_jobs": "jobs",
    "num_machines": "machines",
    "lower_bound": "makespan at least",
    "best_known": "best known",
}


@click.command("list", short_help="List built-in shops, methods, selectors and objectives.")
@click.argument("topic", required=False, type=click.Choice(list(_TOPICS), case_sensitive=False))
@json_option
def command(topic: str | None, as_json: bool) -> None:
    """List the built-in shops, the methods, the selectors and the objectives."""
    listing = {name: entries() for name, entries in _TOPICS.items() if topic in (None, name)}
    if as_json:
        click.echo(json.dumps({"format": 1} | listing))
        return
    tables = (f"{name.title()}\n\n{tabulate(rows, _HEADINGS)}" for name, rows in listing.items())
    click.echo("\n\n".join(tables))
