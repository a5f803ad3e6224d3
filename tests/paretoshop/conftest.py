"""A Dask cluster on this machine."""

import json
import sys
from contextlib import ExitStack

import pytest

from tests.support.processes import running, wait_until

LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


def dask(role, *arguments):
    return [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *LOOPBACK]


@pytest.fixture
def scheduler(tmp_path):
    """A scheduler's address, and a function that starts a worker in a folder of their own."""
    pytest.importorskip("distributed")
    folder = tmp_path / "cluster"
    folder.mkdir()
    card = folder / "scheduler.json"
    with ExitStack() as stack:
        command = dask("scheduler", "--port", 0, "--scheduler-file", card)
        process = stack.enter_context(running(command, folder))
        wait_until(lambda: card.exists() and card.read_text().endswith("}"), process)
        address = json.loads(card.read_text())["address"]
        command = dask("worker", address, "--nthreads", 1, "--no-nanny", "--local-directory", ".")
        yield address, lambda **options: stack.enter_context(running(command, folder, **options))
