import json
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from paretoshop import InputError, compare
from tests.support.processes import running, wait_until
from tests.support.studies import outcomes, saved_runs

EXAMPLES = Path(__file__).parents[3] / "examples"
LOOPBACK = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]


def dask(role, *arguments):
    return [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *LOOPBACK]


@pytest.fixture
def cluster(tmp_path):
    """A scheduler's address and its two workers, which have a working folder of their own."""
    pytest.importorskip("distributed")
    folder = tmp_path / "cluster"
    folder.mkdir()
    card = folder / "scheduler.json"
    with ExitStack() as stack:
        command = dask("scheduler", "--port", 0, "--scheduler-file", card)
        scheduler = stack.enter_context(running(command, folder))
        wait_until(lambda: card.exists() and card.read_text().endswith("}"), scheduler)
        address = json.loads(card.read_text())["address"]
        command = dask("worker", address, "--nthreads", 1, "--no-nanny", "--local-directory", ".")
        yield address, [stack.enter_context(running(command, folder)) for _ in range(2)]


def selectors_of(worker):
    return psutil.Process(worker.pid).children()


def test_a_cluster_that_loses_a_worker_gives_the_local_result(cluster, tmp_path, monkeypatch):
    address, (survivor, victim) = cluster
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "selector.py", "mine.py")
    parameters = Path(shutil.copy(EXAMPLES / "selector_param.txt", "mine.txt"))
    settings = {
        "local_search": "none",
        "selectors": ["nsga2"],
        "external": [("mine", "mine.py", parameters)],
        "runs": 6,
        "generations": 10,
        "population": 10,
    }
    local = compare("la02", **settings, workers=1)
    out = tmp_path / "out"

    with ThreadPoolExecutor(1) as background:
        remote = background.submit(compare, "la02", **settings, cluster=address, out=out)
        wait_until(lambda: remote.done() or (saved_runs(out) and selectors_of(victim)), victim)
        victim.kill()
        parameters.unlink()  # the file travels with each run
        saved_at_the_loss = saved_runs(out)

    assert outcomes(remote.result()) == outcomes(local)
    assert 0 < saved_at_the_loss < 12
    wait_until(lambda: not selectors_of(survivor), survivor)


def test_without_dask_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)

    with pytest.raises(InputError, match=r"-m pip install 'dask\[distributed\]'"):
        compare("la02", runs=1, cluster="not used")
