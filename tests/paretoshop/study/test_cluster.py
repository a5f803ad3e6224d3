import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from paretoshop import InputError, RunError, compare
from tests.support.processes import wait_until
from tests.support.studies import outcomes, saved_runs

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[3] / "examples"
SMALL = {"local_search": "none", "generations": 30, "population": 10}


def selectors_of(worker):
    return psutil.Process(worker.pid).children()


def test_a_cluster_that_loses_a_worker_gives_the_local_result(scheduler, tmp_path, monkeypatch):
    address, start_worker = scheduler
    survivor, victim = start_worker(), start_worker()
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "selector.py", "mine.py")
    parameters = Path(shutil.copy(EXAMPLES / "selector_param.txt", "mine.txt"))
    settings = {
        "local_search": "none",
        "selectors": ["nsga2"],
        "external": [("mine", "mine.py", parameters)],
        "entrants": {"small": "selector=moead population=6"},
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
    assert 0 < saved_at_the_loss < 18
    wait_until(lambda: not selectors_of(survivor), survivor)


def test_saved_runs_are_released_and_warnings_reach_the_user(scheduler, tmp_path, caplog):
    from distributed import Client

    address, start_worker = scheduler
    (tmp_path / "hype.txt").write_text("seed 1\nbound 5\n")
    external = [("mine", EXAMPLES / "selector.py", tmp_path / "hype.txt")]
    study = {"selectors": "", "external": external, "runs": 60, "out": tmp_path / "out", **SMALL}

    def num_warned():
        return caplog.text.count("the cluster has no workers")

    with ThreadPoolExecutor(1) as background, Client(address, set_as_default=False) as client:
        remote = background.submit(compare, "ft06", **study, cluster=address)
        wait_until(lambda: remote.done() or num_warned() == 1)
        worker = start_worker()
        wait_until(lambda: remote.done() or saved_runs(study["out"]) >= 3, worker)
        worker.kill()
        wait_until(lambda: remote.done() or num_warned() == 2)
        queued = client.run_on_scheduler(lambda dask_scheduler: len(dask_scheduler.tasks))
        saved = saved_runs(study["out"])
        start_worker()

    assert len(remote.result().seeds) == 60
    assert (num_warned(), queued) == (2, 60 - saved)
    assert caplog.text.count("parameter 'bound' is 5") == 1


def test_a_worker_with_another_release_is_refused(scheduler, tmp_path):
    address, start_worker = scheduler
    card = tmp_path / "paretoshop-0.0.7.dist-info/METADATA"
    card.parent.mkdir()
    card.write_text("Metadata-Version: 2.1\nName: paretoshop\nVersion: 0.0.7\n")
    start_worker(env=os.environ | {"PYTHONPATH": str(tmp_path)})

    with pytest.raises(RunError, match=r"has paretoshop version 0\.0\.7"):
        compare("ft06", selectors="nsga2", runs=1, **SMALL, cluster=address)


def test_without_dask_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)

    with pytest.raises(InputError, match=r"-m pip install 'dask\[distributed\]'"):
        compare("la02", runs=1, cluster="not used")
