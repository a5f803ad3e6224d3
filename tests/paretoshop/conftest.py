"""A headless Chromium, and a Dask cluster on this machine."""

import json
import os
import shutil
import sys
from contextlib import ExitStack

import pytest
from playwright.sync_api import sync_playwright

from tests.support.pages import OFFLINE
from tests.support.processes import running, wait_until

LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium is not installed, so no page can be tried in a browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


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
