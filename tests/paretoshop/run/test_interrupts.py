"""Signals and dying selectors at awkward moments."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import psutil
import pytest

from jssp_variator.snapshot import check_snapshot
from jssp_variator.variator import ShopVariator
from paretoshop import read, solve
from paretoshop.run.checkpoint import save_checkpoint
from paretoshop.run.interrupts import interrupts_held
from paretoshop.run.options import Options
from paretoshop.run.spec import specify_run
from tests.support.commands import PARETOSHOP
from tests.support.processes import has_ended, running, wait_until

COMMAND = """
import click, os, signal, time
from paretoshop.cli.process import run_command

class Finalised:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

def swallowed():
    Finalised()
    time.sleep(100)

def repeated():
    try:
        signal.raise_signal(signal.SIGINT)
    finally:
        signal.raise_signal(signal.SIGINT)
        print("saved")

run_command(click.command()(eval(os.environ["CASE"])), "test")
"""


@pytest.mark.parametrize(
    ("case", "status", "output"), [("swallowed", 143, ""), ("repeated", 130, "saved\n")]
)
def test_a_signal_counts_once_wherever_it_lands(case, status, output):
    environment = os.environ | {"CASE": case}
    done = subprocess.run(
        [sys.executable, "-c", COMMAND], env=environment, capture_output=True, text=True, timeout=50
    )
    assert (done.returncode, done.stdout, done.stderr.strip()) == (
        status,
        output,
        "test: interrupted",
    )


def test_a_held_signal_comes_after_the_block():
    steps = []
    with pytest.raises(KeyboardInterrupt), interrupts_held():
        signal.raise_signal(signal.SIGINT)
        steps.append("saved")
    assert steps == ["saved"]


@pytest.mark.parametrize(
    ("victim", "status", "message"),
    [("variator", 130, "interrupted"), ("selector", 1, "the selector nsga2 failed")],
)
def test_compiling_does_not_hold_up_the_end(tmp_path, victim, status, message):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with running([*PARETOSHOP, "solve", "la02", "--out", "plan"], tmp_path, env=environment) as run:
        assert any("Compiling" in line for line in run.stderr)
        children = psutil.Process(run.pid).children()
        [selector] = [child for child in children if "nsga2" in child.cmdline()]
        exchange = tmp_path / selector.cwd()
        (run if victim == "variator" else selector).send_signal(signal.SIGINT)
        messages = run.communicate()[1]
    assert run.returncode == status
    assert "Traceback" not in messages.partition("The end of its output")[0]
    assert message in messages
    assert not list(tmp_path.rglob("*.deadline_tabu.*.kernel"))  # the slowest kernel to compile
    wait_until(lambda: all(has_ended(child.pid) for child in children) and not exchange.exists())
    assert not (tmp_path / "plan").exists()


def test_a_run_that_ends_within_its_first_population_can_be_resumed(tmp_path):
    def interrupt(variator):
        if len(variator.archive.values):
            raise KeyboardInterrupt

    shop = read("ta41")
    plan = specify_run(shop, Options(seed=1, settings={"local-search-moves": 10**9}))
    variator = ShopVariator(shop, plan.params, interrupt)
    with pytest.raises(KeyboardInterrupt):
        variator.start(plan.sizes)
    variator.finish()
    save_checkpoint(tmp_path / "checkpoint.npz", shop, plan.params, variator.snapshot())

    resumed = solve(shop, generations=0, local_search="none", out=tmp_path, resume=True)
    assert resumed.values[0][0] <= variator.units.exact(variator.archive.values)[0][0]


@pytest.mark.parametrize(("method", "searching"), [("sb-ga", False), ("msxf", True)])
def test_a_snapshot_within_a_generation_counts_the_finished_offspring(method, searching):
    ahead = []

    def stop_once_ahead(variator):
        archived, snapshot = variator.archive.orders, variator.snapshot()
        assert variator.archive.orders is archived
        in_the_stage = (len(archived) > 0) == searching  # decoding comes first
        if in_the_stage and snapshot and not np.array_equal(snapshot.front, archived):
            ahead.append((snapshot, variator.archive.values[:, 0]))
            raise KeyboardInterrupt

    shop = read("ta41")
    plan = specify_run(shop, Options(method=method, population=100, seed=1))
    variator = ShopVariator(shop, plan.params, stop_once_ahead)
    with pytest.raises(KeyboardInterrupt):
        variator.start(plan.sizes)
    variator.finish()

    [(snapshot, archived_makespans)] = ahead
    check_snapshot(snapshot, shop, plan.params.settings)
    [[makespan]] = variator.breeder.score(snapshot.front)
    assert (makespan < archived_makespans).all()


#: Presses Ctrl-C as the process begins to load a library.
EARLY_CTRL_C = """
import _signal, os, sys

def watch(event, arguments):
    if event == "import" and arguments[0] == os.environ["LIBRARY"]:
        _signal.raise_signal(_signal.SIGINT)

sys.addaudithook(watch)
"""


@pytest.mark.parametrize("library", ["logging", "numpy"])
@pytest.mark.parametrize(
    "words",
    [
        ["paretoshop", "solve", "ft06"],
        ["paretoshop-variator", "param.txt", "PISA_", "0.1"],
        ["paretoshop-selector", "nsga2", "param.txt", "PISA_", "0.1"],
    ],
    ids=lambda words: words[0],
)
def test_ctrl_c_while_a_command_loads_ends_it_quietly(tmp_path, words, library):
    (tmp_path / "sitecustomize.py").write_text(EARLY_CTRL_C)
    (tmp_path / "param.txt").touch()
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "LIBRARY": library}
    command = [Path(sys.executable).with_name(words[0]), *words[1:]]
    with running(command, tmp_path, env=environment) as run:
        messages = run.communicate()[1]
    assert (run.returncode, "Traceback" in messages) == (130, False), messages
