"""`paretoshop serve`: the planning page."""

from contextlib import suppress
from pathlib import Path

import click


@click.command("serve")
@click.argument("folder", type=click.Path(path_type=Path, readable=False), default="planning")
@click.option(
    "--port",
    type=click.IntRange(0, 65_535),
    metavar="N",
    help="The port to listen on. By default 8642, or else any that is free.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(folder: Path, port: int | None, no_browser: bool) -> None:
    """Import, plan, drag and replan in a browser.

    FOLDER keeps the orders, the standing data and every version of the plan. By default it is
    "planning". Only this computer can reach the page. Ctrl-C ends it.
    """
    from paretoshop.server.serving import serve

    def announce(address: str) -> None:
        click.echo(f"The planning page is at {address}")
        click.echo(f"It keeps everything in {folder.resolve()}. Press Ctrl-C to end it.", err=True)

    with suppress(KeyboardInterrupt):
        serve(folder, port, announce, opens_browser=not no_browser)
