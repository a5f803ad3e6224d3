"""Progress on standard error: a spinner, or a bar with the front so far."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, Group
from rich.live import Live
from rich.progress import BarColumn, Progress, SpinnerColumn, TaskProgressColumn, TimeElapsedColumn
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from jssp_variator.variator import ShopVariator
from pisa_protocol.kernels.parallel import Pulse

REFRESH_SECONDS = 0.2
MOST_POINTS = 8


@contextmanager
def spinner(text: str) -> Iterator[Callable[[str], None]]:
    """Show a text and the time since, and yield a function that changes the text."""
    columns = SpinnerColumn(), "{task.description}", TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as line:
        task = line.add_task(text)
        yield lambda text: line.update(task, description=text)


@contextmanager
def compiling_bar(check: Callable[[], None] = lambda: None) -> Iterator[Pulse]:
    """Yield a pulse that shows how much of the compiling is done, and calls `check`."""
    columns = "{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as line:
        task = line.add_task("Getting ready", total=None)

        def pulse(share: float | None) -> None:
            if share is not None:
                line.update(task, description="Compiling", total=1, completed=share)
            check()

        yield pulse


@contextmanager
def progress_bar() -> Iterator[Callable[[ShopVariator], None]]:
    """Yield a function that redraws the bar when it is due. Only terminals and notebooks see it."""
    due = 0.0
    console = Console(stderr=True)
    with Live(console=console, auto_refresh=False, transient=True, redirect_stdout=False) as live:

        def show(variator: ShopVariator) -> None:
            nonlocal due
            if time.monotonic() >= due:
                live.update(_view(variator), refresh=True)
                due = time.monotonic() + REFRESH_SECONDS

        yield show


def _view(variator: ShopVariator) -> Group:
    share = variator.progress
    bar = ProgressBar(total=None if share is None else 1, completed=share or 0, width=30)
    line = Table.grid(padding=(0, 1))
    line.add_row("Searching", bar, f"{variator.seconds:.1f} s, generation {variator.generations}")
    shown = variator.units.numbers(variator.archive.values[:MOST_POINTS])
    points = [f"({', '.join(str(round(value, 2)) for value in point)})" for point in shown]
    more = len(variator.archive.values) - len(points)
    return Group(line, Text(f"Front: {' '.join(points)}" + (f" and {more} more" if more else "")))
