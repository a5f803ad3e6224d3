"""What `--out` does to the files that are there already, and what it leaves behind."""

import shutil

import pytest

from paretoshop import InputError, load_result, solve
from tests.support.commands import paretoshop
from tests.support.plans import small_result
from tests.support.processes import ROOT


@pytest.mark.parametrize(
    "name", ["schedule.csv", "schedules.xlsx", "schedules/schedule-2026.csv", "runs.jsonl"]
)
def test_someone_elses_file_is_not_replaced_unasked(tmp_path, name):
    (tmp_path / "schedules").mkdir()
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="exists already; overwrite=True starts afresh"):
        solve("ft06", generations=1, out=tmp_path)
    assert (tmp_path / name).read_text() == "mine"


def test_the_shops_own_file_is_never_replaced(tmp_path):
    orders = shutil.copy(ROOT / "examples" / "orders.csv", tmp_path / "schedule.csv")
    with pytest.raises(InputError, match="would replace this file"):
        solve(orders, out=tmp_path, overwrite=True)
    for command in ("solve", "prove"):
        done = paretoshop(command, "schedule.csv", "--out", ".", "--overwrite", cwd=tmp_path)
        assert (done.returncode, "would replace this file" in done.stderr) == (2, True)


def test_saving_replaces_a_result_only_when_asked_and_keeps_edits(tmp_path):
    small_result().save(tmp_path)
    with pytest.raises(InputError, match="overwrite=True"):
        small_result().save(tmp_path)
    for edit in ("first", "second"):
        (tmp_path / "schedule.csv").write_text(edit)
        small_result().save(tmp_path, overwrite=True)
    small_result().save(tmp_path, overwrite=True)
    assert {file.name: file.read_text() for file in tmp_path.rglob("edited*")} == {
        "edited-1-schedule.csv": "first",
        "edited-2-schedule.csv": "second",
    }


def test_a_refused_run_leaves_no_folder(tmp_path):
    with pytest.raises(InputError, match="unknown mutation"):
        solve("ft06", settings={"mutation": "wild"}, out=tmp_path / "runs" / "first")
    assert not list(tmp_path.iterdir())


def test_no_lock_stays_and_no_draft_of_a_killed_run(tmp_path):
    (tmp_path / ".draft-1-checkpoint.npz").touch()
    solve("ft06", generations=1, out=tmp_path)
    assert [file.name for file in tmp_path.glob(".*")] == [".checksums.json"]


def test_a_proof_is_saved_as_a_plan(tmp_path):
    assert paretoshop("prove", "ft06", "--time", 60, "--out", tmp_path).returncode == 0
    assert load_result(tmp_path).optimal
    assert paretoshop("check", "ft06", tmp_path).returncode == 0


@pytest.mark.parametrize("checksums", [None, "{}", "[1", '{"front.csv": 1}'])
def test_a_file_without_a_checksum_is_set_aside(tmp_path, caplog, checksums):
    small_result().save(tmp_path)
    (tmp_path / "schedule.csv").write_text("mine")
    (tmp_path / ".checksums.json").unlink()
    if checksums:
        (tmp_path / ".checksums.json").write_text(checksums)
    small_result().save(tmp_path, overwrite=True)
    assert (tmp_path / "edited-1-schedule.csv").read_text() == "mine"
    assert "schedule.csv may have been edited" in caplog.text
