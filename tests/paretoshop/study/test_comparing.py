import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from jssp_instances import ShopBuilder
from paretoshop import InputError, SelectorError, compare, load_study
from tests.support.processes import has_ended, running, wait_until
from tests.support.studies import outcomes, saved_runs

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[3]
COMPARE = [sys.executable, "-m", "paretoshop", "compare"]
EXAMPLE = ("mine", str(ROOT / "examples/selector.py"), str(ROOT / "examples/selector_param.txt"))
SMALL = {"local_search": "none", "runs": 2, "generations": 4, "population": 10}
STUDY = {"shops": ["la02"], "selectors": ["nsga2", "spea2"], "external": [EXAMPLE], **SMALL}


def flags(settings):
    return [f"--{name.replace('_', '-')}={value}" for name, value in settings.items()]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The folder and standard output of a study made on the command line."""
    folder = tmp_path_factory.mktemp("finished") / "étude 1"
    arguments = ["la02", "--selectors=nsga2,spea2", "--external", *EXAMPLE, *flags(SMALL)]
    done = subprocess.run([*COMPARE, *arguments, "--json", "--out", folder], capture_output=True)
    assert done.returncode == 0, done.stderr
    return folder, json.loads(done.stdout)


@pytest.fixture
def unfinished(finished, tmp_path):
    """The same study, as a crash while saving its fifth run would have left it."""
    lines = (finished[0] / "runs.jsonl").read_bytes().splitlines(keepends=True)
    (tmp_path / "runs.jsonl").write_bytes(b"".join(lines[:5]) + lines[5][:40])
    return tmp_path


def test_the_command_prints_what_it_saves(finished):
    folder, printed = finished
    selectors = printed["instances"]["la02"]["selectors"]

    assert printed == json.loads((folder / "study.json").read_text())
    assert (printed["format"], printed["seeds"]) == (1, [1, 2])
    assert list(selectors) == ["nsga2", "spea2", "mine"]
    assert {"runs", "front", "effectiveness", "coverage"} <= set(selectors["mine"])


def test_selectors_start_alike_from_one_seed_and_differently_from_two(finished):
    runs = load_study(finished[0]).instances["la02"].runs.values()
    starts = [{each[seed].history[0] for each in runs} for seed in range(2)]

    assert list(map(len, starts)) == [1, 1]
    assert starts[0] != starts[1]
    assert all(run.history[-1][1] == run.front for each in runs for run in each)


def test_a_torn_study_resumes_from_a_script_with_no_main_guard(finished, unfinished):
    kept = (unfinished / "runs.jsonl").read_text().splitlines()[:5]
    script = unfinished / "script.py"
    script.write_text(
        f"import paretoshop\nprint(paretoshop.compare(**{STUDY}, workers=1, out='.', resume=True))"
    )

    done = subprocess.run([sys.executable, script], cwd=unfinished, capture_output=True, text=True)

    assert done.stdout.count("Summary") == 1, done.stderr
    assert outcomes(load_study(unfinished)) == outcomes(load_study(finished[0]))
    assert (unfinished / "runs.jsonl").read_text().splitlines()[:5] == kept
    assert saved_runs(unfinished) == 6


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"generations": 5}, "generations was 4, and is now 5"),
        ({"seed": 2}, "seed was 1"),
        ({"shops": ["la03"]}, "shop la02 was given before"),
        ({"external": []}, "selector mine was given before"),
        ({"external": [(*EXAMPLE[:2], __file__)]}, "selector-params was"),
        ({"settings": {"crossover-rate": 0.25}}, "crossover-rate"),
        ({"objectives": "makespan"}, "objectives was"),
        ({"resume": False}, "resume=True carries on"),
    ],
)
def test_an_unfinished_study_is_left_alone_by_any_other(unfinished, change, cause):
    before = (unfinished / "runs.jsonl").read_bytes()

    with pytest.raises(InputError, match=cause):
        compare(**STUDY | {"out": unfinished, "resume": True} | change)

    assert (unfinished / "runs.jsonl").read_bytes() == before


def test_only_overwrite_replaces_a_finished_study_and_it_spares_other_files(finished, tmp_path):
    folder = shutil.copytree(finished[0], tmp_path / "copy")
    (folder / "plots/mine.png").touch()
    shop = ShopBuilder("tiny")
    shop.add_job("a", [("saw", 2), ("drill", 3)])
    other = SMALL | {"selectors": "nsga2", "objectives": "makespan", "runs": 1, "out": folder}

    with pytest.raises(InputError, match="overwrite=True"):
        compare(shop.build(), **other)
    compare(shop.build(), **other, overwrite=True)

    assert load_study(folder).instances["tiny"].y_bk == ((5,),)
    assert (folder / "plots/mine.png").exists()
    assert not list(folder.rglob("*la02*"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"shops": []}, "at least one shop"),
        ({"progress": print}, "calls no function"),
        ({"shops": ["la02", "la02"]}, "shop 'la02' is given more than once"),
        ({"selectors": "nsga2,nsga2"}, "selector 'nsga2' is given more than once"),
        ({"selectors": "nsga9"}, "unknown selector"),
        ({"selectors": "", "external": []}, "at least one method and one selector"),
        ({"external": [("x", "no-such-program", EXAMPLE[2])]}, "was not found"),
        ({"method": "frutos", "methods": "memetic"}, "`method` and `methods`"),
        ({"runs": 0}, "runs must be"),
        ({"workers": 0}, "workers must be"),
        ({"resume": True}, "resume=True needs `out`"),
        ({"out": Path(__file__) / "study"}, "cannot be used as the output folder"),
    ],
)
def test_bad_settings_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        compare(**STUDY | change)


def test_a_failed_run_is_named(tmp_path):
    (tmp_path / "crash.py").write_text("raise SystemExit('no licence')")
    crashing = [("crash", tmp_path / "crash.py", EXAMPLE[2])]

    with pytest.raises(SelectorError, match=r"(?s)la02 with crash, seed 1.*no licence"):
        compare(**STUDY | {"external": crashing}, workers=1)


@pytest.mark.parametrize(("sent", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_stopped_study_keeps_its_runs_and_leaves_nothing_behind(tmp_path, sent, status):
    long = SMALL | {"runs": 1000, "generations": 100, "workers": 2, "selectors": "nsga2"}
    with running([*COMPARE, "ft06", *flags(long), "--out=."], tmp_path) as study:
        wait_until(lambda: saved_runs(tmp_path) >= 1, study)
        wait_until(lambda: len(psutil.Process(study.pid).children(recursive=True)) == 4, study)
        processes = psutil.Process(study.pid).children(recursive=True)
        folders = {Path(process.cwd()) for process in processes} - {tmp_path}

        study.send_signal(sent)
        _, errors = study.communicate()

    assert study.returncode == status
    assert "Traceback" not in errors
    assert ("of 1000 runs are saved" in errors) == (sent == signal.SIGINT)
    wait_until(lambda: all(has_ended(process.pid) for process in processes))
    assert folders
    assert not any(folder.exists() for folder in folders)
