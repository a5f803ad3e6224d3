import json
import os
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from paretoshop.errors import InputError, RunError, SelectorError
from paretoshop.launcher import Pair, SelectorSpec, folder
from pisa_protocol import Sizes
from tests.support.processes import SUPPORT, faulty_selector, has_ended, wait_until
from tests.support.toy_modules import ToyVariator

SIZES = Sizes(alpha=6, mu=4, lambda_=5, dim=2)


def run(spec, seed=1, generations=3):
    variator = ToyVariator(generations, seed)
    with Pair(spec) as pair:
        pair.run(variator, SIZES, seed)
    return variator


def reporting(tmp_path, **parameters):
    return SelectorSpec("mine", *faulty_selector(tmp_path, **parameters, report=tmp_path / "r"))


def reports(tmp_path):
    return [json.loads(line) for line in (tmp_path / "r").read_text().splitlines()]


def test_a_builtin_is_one_process_that_is_reseeded_for_each_run(tmp_path):
    (tmp_path / "p").write_text("seed 5\n")
    before = set(psutil.Process().children())
    with Pair(SelectorSpec("nsga2", params=tmp_path / "p")) as pair:
        (selector,) = set(psutil.Process().children()) - before
        parents = []
        for seed, sizes in (1, SIZES), (1, Sizes(300, 9000, 7000, 4)), (2, SIZES), (1, SIZES):
            variator = ToyVariator(generations=2)
            pair.run(variator, sizes, seed)
            parents.append(variator.parents)
            assert variator.finishes == 1
        assert parents[0] == parents[3] != parents[2]
        exchange = Path(selector.cwd())
        assert selector.environ()["OPENBLAS_NUM_THREADS"] == "1"

        pair.check()
        selector.kill()
        wait_until(lambda: has_ended(selector.pid) and selector.num_threads() == 1)
        with pytest.raises(SelectorError, match="nsga2 failed: it was killed by signal 9"):
            pair.check()
    assert not exchange.exists()


@pytest.mark.slow
def test_a_builtin_that_is_frozen_while_loading_is_a_stall():
    before = set(psutil.Process().children())
    with Pair(SelectorSpec("nsga2"), stall_timeout=0.1) as pair:
        (selector,) = set(psutil.Process().children()) - before
        selector.send_signal(signal.SIGSTOP)
        with pytest.raises(SelectorError, match="stalled"):
            pair.run(ToyVariator(1), SIZES, 1)
    assert has_ended(selector.pid)


def test_an_external_selector_is_spared_the_traps_of_the_c_modules(tmp_path):
    deep = tmp_path / ("long name é " * 12)
    deep.mkdir()
    spec = SelectorSpec("mine", *faulty_selector(deep, k=1, seed=11, report=tmp_path / "r"))
    original = spec.params.read_text()
    with Pair(spec) as pair:
        for seed in 7, 2**31 + 8:
            pair.run(ToyVariator(1), SIZES, seed)
    first, second = reports(tmp_path)
    assert first["arguments"] == ["selector_param.txt", "PISA_", "0.01"]
    assert first["mode"] == 0o700
    assert first["parameters"] == original.replace("seed 11", "seed 7")
    assert second["parameters"] == original.replace("seed 11", "seed 8")
    assert spec.params.read_text() == original


def test_a_file_without_a_seed_is_passed_on_as_it_is(tmp_path):
    spec = reporting(tmp_path)
    run(spec)
    assert reports(tmp_path)[0]["parameters"] == spec.params.read_text()


def test_warns_when_values_pass_a_reference_point(tmp_path, caplog):
    run(reporting(tmp_path, bound=2000))
    assert not caplog.text
    run(reporting(tmp_path, bound=20))
    assert "'bound' is 20" in caplog.text


@pytest.mark.parametrize(
    "command",
    [
        "my tools/sel $x.py",
        "./my tools/run",
        "on-path",
        "'my tools/run'",
        "python3 -S 'my tools/sel $x.py'",
    ],
)
def test_finds_the_program_however_it_is_named(tmp_path, monkeypatch, command):
    tools = tmp_path / "my tools"
    tools.mkdir()
    shutil.copyfile(SUPPORT / "faulty_selector.py", tools / "sel $x.py")
    for name in "run", "on-path":
        script = f"#!/bin/sh\nexec '{sys.executable}' '{tools}/sel $x.py' \"$@\"\n"
        (tools / name).write_text(script)
        (tools / name).chmod(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "my tools")
    assert run(SelectorSpec("mine", command)).kept_the_best()


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (SelectorSpec("x", "no-such-program"), "'no-such-program' was not found"),
        (SelectorSpec("x", ""), "was not found"),
        (SelectorSpec("x", "it's"), "was not found"),
        (SelectorSpec("x", "python gone.py"), "'gone.py' was not found"),
        (SelectorSpec("x", "."), "is a folder"),
        (SelectorSpec("x", "notes.txt"), "not executable"),
        (SelectorSpec("x", "python", Path("gone.txt")), "gone.txt: cannot be read"),
        (SelectorSpec("nsga9"), "nsga9.*nsga2"),
        (SelectorSpec("nsga2", params=Path("notes.txt")), "notes.txt.*colour"),
    ],
)
def test_a_wrong_spec_is_bad_input(tmp_path, monkeypatch, spec, message):
    monkeypatch.chdir(tmp_path)
    Path("notes.txt").write_text("colour red\n")
    with pytest.raises(InputError, match=message):
        spec.checked()


def test_a_file_that_is_no_program_is_bad_input(tmp_path):
    (tmp_path / "data").write_text("1 2 3")
    (tmp_path / "data").chmod(0o755)
    with pytest.raises(InputError, match="cannot be started"):
        run(SelectorSpec("x", str(tmp_path / "data")))


@pytest.mark.parametrize("fault", ["none", "deaf"])
@pytest.mark.parametrize("interrupted", [False, True])
def test_no_process_or_folder_is_left(tmp_path, fault, interrupted):
    class Interrupted(ToyVariator):
        def vary(self, parents):
            raise KeyboardInterrupt

    before = set(psutil.Process().children())
    with Pair(reporting(tmp_path, fault=fault, kids="escaping")) as pair:
        if interrupted:
            with pytest.raises(KeyboardInterrupt):
                pair.run(Interrupted(1), SIZES, 1)
        else:
            pair.run(ToyVariator(1), SIZES, 1)
    (report,) = reports(tmp_path)
    wait_until(lambda: all(map(has_ended, report["pids"])))
    assert not Path(report["folder"]).exists()
    assert set(psutil.Process().children()) <= before


def test_several_pairs_run_at_once(tmp_path):
    spec = reporting(tmp_path)
    with ThreadPoolExecutor(4) as pool:
        variators = list(pool.map(lambda seed: run(spec, seed, generations=20), range(4)))
    assert all(variator.kept_the_best() for variator in variators)
    assert len({report["folder"] for report in reports(tmp_path)}) == 4


@pytest.mark.parametrize("memory", ["missing", "full", "unwritable"])
def test_falls_back_to_the_temporary_folder(tmp_path, monkeypatch, memory):
    (tmp_path / "file").touch()  # no folder can be made in it, not even by root
    places = {"missing": tmp_path / "gone", "full": "/proc", "unwritable": tmp_path / "file"}
    monkeypatch.setattr(folder, "MEMORY_FOLDER", os.fspath(places[memory]))
    monkeypatch.setattr("tempfile.tempdir", os.fspath(tmp_path))
    assert run(reporting(tmp_path)).kept_the_best()
    assert Path(reports(tmp_path)[0]["folder"]).parent == tmp_path

    monkeypatch.setattr("tempfile.tempdir", os.fspath(tmp_path / "gone"))
    with pytest.raises(RunError, match="set TMPDIR"):
        run(reporting(tmp_path))
