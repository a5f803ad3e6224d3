"""The flags that say where a command's results go."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

Command = Callable[..., Any]

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def saving_options(work: str, saved: str) -> Callable[[Command], Command]:
    """Add --out, --resume and --overwrite to a command that does some `work`."""
    folder = click.Path(path_type=Path, readable=False)
    out = click.option("--out", type=folder, metavar="DIR", help=f"Save {saved}.")
    resume = click.option("--resume", is_flag=True, help=f"Carry on with the {work} in --out.")
    overwrite = click.option("--overwrite", is_flag=True, help=f"Replace the {work} in --out.")
    return lambda command: out(resume(overwrite(command)))
