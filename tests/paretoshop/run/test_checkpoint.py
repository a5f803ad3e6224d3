"""Output folders, checkpoints, signals and failures, with real processes."""

import json
import resource
import shutil
import signal
import zipfile

import numpy as np
import psutil
import pytest

from paretoshop import InputError, SelectorError, load_result, solve
from paretoshop.storage import locked_folder
from tests.support.commands import DATA, PARETOSHOP, json_of, paretoshop, values_in
from tests.support.processes import faulty_selector, has_ended, running, wait_until


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run") / "plan à deux"
    return folder, solve("la21", generations=2, seed=3, out=folder)


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished[0], tmp_path / "plan")


def is_covered(old, new):
    return all(any(a <= c and b <= d for a, b in new) for c, d in old)


def test_a_saved_result_opens_whole(finished):
    folder, result = finished
    assert load_result(folder) == result


def test_resuming_adds_to_the_work_and_loses_no_point(finished, folder):
    before, after = finished[1], solve("la21", generations=3, out=folder, resume=True)
    assert (after.generations, after.seed) == (5, 3)
    assert after.seconds > before.seconds
    assert is_covered(before.values, after.values)
    assert load_result(folder) == after


def test_a_result_is_replaced_only_when_asked(finished, folder):
    with pytest.raises(InputError, match="overwrite=True"):
        solve("ft06", generations=1, out=folder)
    assert load_result(folder) == finished[1]
    solve("ft06", generations=1, out=folder, overwrite=True)
    assert load_result(folder).shop.name == "ft06"


@pytest.mark.parametrize(
    ("shop", "arguments", "cause"),
    [
        ("la22", {}, "another shop"),
        ("la21", {"objectives": "makespan"}, 'objectives="makespan,max-tardiness"'),
        ("la21", {"method": "frutos"}, "sequence encoding"),
    ],
)
def test_a_checkpoint_of_another_run_is_refused(folder, shop, arguments, cause):
    with pytest.raises(InputError, match=cause):
        solve(shop, out=folder, resume=True, **arguments)


def cut_short(file):
    file.write_bytes(file.read_bytes()[:-100])


def flip_bytes(file):
    data = file.read_bytes()
    file.write_bytes(data[:2000] + b"\xff" * 8 + data[2008:])


def drop_arrays(file):
    zipfile.ZipFile(file, "w").close()


def changed(name, change):
    def damage(file):
        with np.load(file) as saved:
            arrays = dict(saved)
        np.savez(file, **arrays | {name: change(arrays[name])})

    return damage


@pytest.mark.parametrize(
    "damage",
    [
        cut_short,
        flip_bytes,
        drop_arrays,
        changed("genes", lambda genes: genes + 1000),
        changed("front", lambda orders: orders[:, ::-1].copy()),
        changed("orders", lambda orders: orders[:0]),
        changed("front", lambda _: np.array([print], dtype=object)),
    ],
)
def test_a_damaged_checkpoint_is_refused_and_the_result_stays(finished, folder, damage):
    damage(folder / "checkpoint.npz")
    with pytest.raises(InputError, match=r"checkpoint\.npz: the checkpoint is damaged"):
        solve("la21", out=folder, resume=True)
    assert load_result(folder) == finished[1]


@pytest.mark.parametrize("text", ["", "[]", '{"format": 2}', '{"format": 1}', "[" * 10**5])
def test_a_file_that_is_no_result_is_refused(tmp_path, text):
    (tmp_path / "result.json").write_text(text)
    with pytest.raises(InputError, match=r"result\.json: "):
        load_result(tmp_path)


def test_a_folder_that_cannot_be_used_is_found_before_the_search(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be used as the output folder"):
        solve("ta41", time=1000, out=tmp_path / "file" / "plan")
    with locked_folder(tmp_path), pytest.raises(InputError, match="another run"):
        solve("ta41", time=1000, out=tmp_path)


def test_a_disk_that_fills_up_still_gets_the_front_printed(folder):
    def small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))

    before = (folder / "checkpoint.npz").read_bytes()
    arguments = "la21", "--generations", 1, "--out", folder, "--resume", "--json"
    done = paretoshop("solve", *arguments, preexec_fn=small_files)
    assert done.returncode == 1
    assert "result.json: cannot be written" in done.stderr
    assert values_in(json.loads(done.stdout))
    assert (folder / "checkpoint.npz").read_bytes() == before
    assert not list(folder.glob(".draft*"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("victim", "number", "status"),
    [
        ("variator", signal.SIGINT, 130),
        ("variator", signal.SIGTERM, 143),
        ("selector", signal.SIGKILL, 1),
        ("variator", signal.SIGKILL, -9),
    ],
)
def test_a_signal_keeps_the_front_and_leaves_nothing_behind(tmp_path, victim, number, status):
    command = [*PARETOSHOP, "solve", "ta41", "--time", 600, "--out", "plan", "--json"]
    with running([*command, "--local-search-moves", 1000], tmp_path) as run:
        wait_until((tmp_path / "plan" / "checkpoint.npz").exists, run)
        [selector] = psutil.Process(run.pid).children()
        exchange = tmp_path / selector.cwd()
        (run if victim == "variator" else selector).send_signal(number)
        output, messages = run.communicate()
    assert run.returncode == status
    assert "Traceback" not in messages
    wait_until(lambda: has_ended(selector.pid) and not exchange.exists())
    resumed = json_of("solve", "ta41", "--generations", 0, "--out", tmp_path / "plan", "--resume")
    if status > 0:
        assert is_covered(values_in(json.loads(output)), values_in(resumed))
    assert ("the selector nsga2 failed" in messages) == (victim == "selector")


def test_a_failing_selector_hands_over_the_front_so_far(tmp_path):
    command, params = faulty_selector(tmp_path, fault="unknown-id", at=2)
    with pytest.raises(SelectorError, match="987654") as failure:
        solve("ft10", selector_command=command, selector_params=params, out=tmp_path / "plan")
    assert failure.value.result.generations == 2
    assert load_result(tmp_path / "plan") == failure.value.result


def test_a_result_and_a_checkpoint_of_format_1_open(tmp_path):
    saved = load_result(DATA / "format-1" / "result.json")
    opened = saved.to_dict()
    assert all(point.pop("machines") for point in opened["front"])
    assert opened.items() >= json.loads((DATA / "format-1" / "result.json").read_text()).items()
    shutil.copy(DATA / "format-1" / "checkpoint.npz", tmp_path)
    resumed = solve("ft06", generations=0, out=tmp_path, resume=True)
    assert (resumed.front, resumed.generations) == (saved.front, saved.generations)


def test_a_result_that_adds_nothing_leaves_a_resumed_run_as_it_was(folder, tmp_path):
    alone = shutil.copytree(folder, tmp_path / "alone", ignore=shutil.ignore_patterns("*.json"))
    runs = [solve("la21", generations=1, out=each, resume=True) for each in (folder, alone)]
    assert runs[0].front == runs[1].front
