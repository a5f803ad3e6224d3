"""A folder holds one plan, wherever saving another over it is cut short."""

import csv
import json
import resource
import shutil
import signal
import subprocess
import sys
from itertools import count

import openpyxl
import pytest

from paretoshop import load_result, solve
from tests.support.commands import paretoshop
from tests.support.tables import saved

pytestmark = pytest.mark.slow

FLAGS = ["--generations=1", "--seed=1"]
#: Saves a result over a folder, and sends itself a signal just before the n-th change to a file.
CUT_SHORT = """
import itertools, os, sys
from paretoshop import load_result

source, folder, number, last = sys.argv[1:]
result, changes = load_result(source), itertools.count(1)

def watch(event, arguments):
    is_change = event in ("os.rename", "os.remove") and str(arguments[0]).startswith(folder)
    if is_change and os.path.exists(arguments[0]) and next(changes) == int(last):
        os.kill(os.getpid(), int(number))

sys.addaudithook(watch)
result.save(folder, overwrite=True)
"""


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    """Two folders, each with a plan of one job that has the folder's name."""
    root = tmp_path_factory.mktemp("plans")
    for name in ("Old", "New"):
        (root / name).mkdir()
        shop = saved(root / name, f"Order,Machine,Hours / {name},saw,2")
        solve(shop, generations=1, seed=1, out=root / name / "plan")
    return root


def jobs_by_file(folder):
    """Return the job that each of a plan's files is about."""
    jobs = {"result.json": load_result(folder).shop.jobs[0].name}
    for file in [*folder.glob("schedule.csv"), *folder.glob("schedules/schedule-*.csv")]:
        jobs[file.name] = next(csv.DictReader(file.read_text("utf-8-sig").splitlines()))["job"]
    for file in folder.glob("schedules.xlsx"):
        jobs[file.name] = openpyxl.load_workbook(file)["Jobs 1"]["A2"].value
    for file in folder.glob("report.html"):
        data = file.read_text().partition('id="plan">')[2].partition("</script>")[0]
        jobs[file.name] = json.loads(data)["jobs"][0]["name"]
    return jobs


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT], ids=["kill", "ctrl-c"])
def test_a_stop_at_any_moment_leaves_one_plan_and_nothing_to_clear_up(
    plans, tmp_path, caplog, number
):
    new, seen = load_result(plans / "New" / "plan"), set()
    for last in count(1):
        folder = shutil.copytree(plans / "Old" / "plan", tmp_path / str(last))
        words = [plans / "New" / "plan", folder, int(number), last]
        done = subprocess.run(
            [sys.executable, "-c", CUT_SHORT, *map(str, words)], capture_output=True, check=False
        )
        (job,) = set(jobs_by_file(folder).values())
        seen.add(job)
        new.save(folder, overwrite=True)
        assert not [*folder.rglob(".draft*"), *folder.rglob("edited*")], last
        if done.returncode != -number:
            break
    assert (done.returncode, seen, caplog.text) == (0, {"Old", "New"}, "")


def test_a_full_disk_leaves_no_old_report_and_says_what_is_saved(plans, tmp_path):
    folder = shutil.copytree(plans / "Old" / "plan", tmp_path / "plan")
    words = ["solve", plans / "New" / "shop.csv", "--out", folder]

    def with_room_for_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    done = paretoshop(*words, *FLAGS, "--overwrite", preexec_fn=with_room_for_small_files)
    assert (done.returncode, "report.html: cannot be written" in done.stderr) == (1, True)
    assert "not all of its reports" in done.stderr and "The run is saved" not in done.stderr
    assert set(jobs_by_file(folder).values()) == {"New"}

    done = paretoshop(*words, "--resume", "--generations=0")
    assert (done.returncode, "edited" in done.stderr) == (0, False)
    assert list(jobs_by_file(folder).values()) == ["New"] * 5
