"""Making the runs that a journal lacks, here or on a cluster, and showing their progress."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import partial

from rich.console import Console
from rich.progress import (
    BarColumn,
    MofNCompleteColumn,
    Progress,
    TimeElapsedColumn,
    TimeRemainingColumn,
)

from jssp_instances.messages import Message, Option
from paretoshop.errors import InputError
from paretoshop.run.interrupts import interrupts_held
from paretoshop.run.options import available_cores, whole_number
from paretoshop.study.comparison import Run
from paretoshop.study.journal import Journal
from paretoshop.study.resuming import RunKey
from paretoshop.study.runs.cluster import connected, run_on_cluster
from paretoshop.study.runs.local import run_locally
from paretoshop.study.runs.runner import RunTask

_MOST_WORKERS = 1024

Execute = Callable[[Sequence[RunTask], Callable[[RunKey, Run], None]], None]


@contextmanager
def executor(workers: int | None, cluster: str | None, threads: int) -> Iterator[Execute]:
    """Yield the function that makes runs of `threads` threads each."""
    if cluster is None:
        wanted = max(1, available_cores() // threads) if workers is None else workers
        yield partial(run_locally, whole_number("workers", wanted, 1, _MOST_WORKERS))
    elif workers is not None:
        raise InputError(
            Message(Option("workers"), " and ", Option("cluster"), " cannot be given together")
        )
    else:
        with connected(cluster) as client:
            yield partial(run_on_cluster, client)


def complete(journal: Journal, tasks: Sequence[RunTask], execute: Execute, progress: bool) -> None:
    """Make the runs that the journal lacks."""
    missing = [task for task in tasks if task.key not in journal.runs]
    with _progress_bar(len(tasks) - len(missing), len(tasks), shown=progress) as advance:

        def done(key: RunKey, run: Run) -> None:
            with interrupts_held():  # or the file could hold a run that is not counted
                journal.add(key, run)
            advance()

        execute(missing, done)


@contextmanager
def _progress_bar(completed: int, total: int, *, shown: bool) -> Iterator[Callable[[], None]]:
    """Yield a function to call after each run. A log file gets a line for every tenth instead."""
    console = Console(stderr=True)
    live = console.is_terminal or console.is_jupyter
    bar = Progress(
        "Runs",
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TimeRemainingColumn(),
        console=console,
        redirect_stdout=False,
        refresh_per_second=2,
        speed_estimate_period=600,
    )
    row = bar.add_task("", total=total, completed=completed)

    def advance() -> None:
        bar.advance(row)
        done = int(bar.tasks[0].completed)
        if shown and not live and done * 10 // total > (done - 1) * 10 // total:
            logging.getLogger("paretoshop").info("%d of %d runs are done.", done, total)

    with bar if shown and live else nullcontext():
        yield advance
