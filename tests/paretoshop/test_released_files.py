"""The folders saved in each format open whole, and their runs carry on."""

import json
import operator
import shutil
from pathlib import Path

import pytest

from paretoshop import compare, load_result, load_study, read, replan, solve
from paretoshop.study.journal import open_journal
from tests.support.commands import DATA, json_of
from tests.support.processes import ROOT
from tests.support.tables import FRIDAY, PLANS

SAMPLES = DATA / "format-1"
CALENDAR = {"start": "2027-03-01 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}
# Each run's shop, how to read it, and its options.
RUNS = {
    "plain": ("la02", {}, {}),
    "dated": (
        SAMPLES / "dated" / "orders-dated.csv",
        CALENDAR,
        {"objectives": "makespan,weighted-tardiness"},
    ),
    "frutos": ("la02", {}, {"method": "frutos", "population": 20}),
}
SECOND = DATA / "format-2"
BREAKDOWN = ["--at", "2027-03-17 10:00", "--down", "Mill", "2027-03-17 10:00", "2027-03-18 12:00"]
# Each folder's command, but for the search's flags.
COMMANDS = {
    "workbook": ["solve", SECOND / "workbook" / "machine-shop.xlsx"],
    "replan": ["replan", SECOND / "workbook", *BREAKDOWN],
    "drying": ["solve", PLANS / "drying.csv", *FRIDAY],
    "parts": ["solve", PLANS / "parts.csv", "--objectives", "total-tardiness"],
    "set-up-done": ["solve", PLANS / "set-up-done.csv"],
}
STUDY = {"selectors": "nsga2,spea2", "runs": 3, "generations": 5, "population": 20}


@pytest.mark.parametrize("name", RUNS)
def test_a_result_opens_whole(name):
    saved = json.loads((SAMPLES / name / "result.json").read_text())
    opened = load_result(SAMPLES / name).to_dict()
    routes = [[step["machine"] for step in job["operations"]] for job in saved["shop"]["jobs"]]
    assert all(point.pop("machines") == routes for point in opened["front"])
    assert opened.items() >= saved.items()


def test_a_flexible_result_opens_whole_and_its_checkpoint_carries_on(tmp_path):
    sample = DATA / "format-2" / "flexible"
    saved = load_result(sample)
    assert saved.to_dict().items() >= json.loads((sample / "result.json").read_text()).items()
    shutil.copy(sample / "checkpoint.npz", tmp_path)
    options = {"objectives": saved.objectives, "population": 4, "out": tmp_path, "resume": True}
    assert solve("mk01", generations=0, **options).front == saved.front
    assert solve("mk01", generations=1, **options).generations == saved.generations + 1


@pytest.mark.parametrize("name", RUNS)
def test_check_accepts_a_result(name):
    shop, reading, _ = RUNS[name]
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in reading.items()]
    checked = json_of("check", shop, SAMPLES / name / "result.json", *flags)
    assert checked["feasible"]
    remarks = [schedule["remarks"] for schedule in checked["schedules"]]
    assert remarks == [[]] * len(load_result(SAMPLES / name).front)


@pytest.mark.slow
@pytest.mark.parametrize("name", RUNS)
def test_a_checkpoint_alone_holds_the_front_and_carries_on(tmp_path, name):
    source, reading, options = RUNS[name]
    shop, saved = read(source, **reading), load_result(SAMPLES / name)
    shutil.copy(SAMPLES / name / "checkpoint.npz", tmp_path)
    same = solve(shop, generations=0, out=tmp_path, resume=True, **options)
    assert (same.front, same.generations, same.seed) == (saved.front, saved.generations, 1)

    further = solve(shop, generations=1, out=tmp_path, resume=True, **options)
    assert further.generations == saved.generations + 1
    assert all(any(a <= c and b <= d for a, b in further.values) for c, d in saved.values)


def test_a_study_opens_whole():
    saved = json.loads((SAMPLES / "study" / "study.json").read_text())
    opened = load_study(SAMPLES / "study").to_dict()
    for data in (saved, opened):  # volumes may differ in their last bits between machines
        for shop in data["instances"].values():
            for selector in shop["selectors"].values():
                selector["hypervolume"] = [round(each, 9) for each in selector["hypervolume"]]
    assert opened == saved | {"version": None, "earlier_versions": []}


@pytest.mark.slow
def test_a_study_resumes_and_makes_only_its_missing_run(tmp_path):
    *lines, last = (SAMPLES / "study" / "runs.jsonl").read_text().splitlines(keepends=True)
    (tmp_path / "runs.jsonl").write_text("".join(lines))
    study = compare(["ft06", "la01"], out=tmp_path, resume=True, **STUDY)
    *kept, made = (tmp_path / "runs.jsonl").read_text().splitlines(keepends=True)
    assert kept[1:] == lines[1:]  # the first line gains the versions
    assert json.loads(made)["key"] == json.loads(last)["key"]
    assert list(study.instances) == list(load_study(SAMPLES / "study").instances)


@pytest.mark.parametrize("name", ["parts", "set-up-done"])
def test_a_result_of_the_second_release_opens_whole(name):
    saved = json.loads((SECOND / name / "result.json").read_text())
    assert load_result(SECOND / name).to_dict().items() >= saved.items()


@pytest.mark.parametrize(
    ("name", "corrections"),
    [
        ("drying", [(0, 1)]),  # the shop's tick is an hour
        ("workbook", [(0, 0), (0, 0), (0, 1 / 48)]),
        ("replan", [(6 / 48, 0), (6 / 48, 0)]),
    ],
)
def test_one_that_called_a_drying_job_on_time_opens_with_its_scores_corrected(name, corrections):
    saved = json.loads((SECOND / name / "result.json").read_text())
    opened = load_result(SECOND / name).to_dict()
    for old, new, correction in zip(saved["front"], opened["front"], corrections, strict=True):
        changes = map(operator.sub, new.pop("values"), old.pop("values"))
        assert tuple(changes) == pytest.approx(correction)
    assert "scores are corrected" in opened["warnings"].pop()
    assert opened.items() >= (saved | {"optimal": False}).items()


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_a_run_of_the_second_release_carries_on_by_its_own_command(tmp_path, name):
    shutil.copytree(SECOND / name, tmp_path / "run")
    saved = json.loads((SECOND / name / "result.json").read_text())
    flags = ["--population", "4", "--out", tmp_path / "run", "--resume", "--generations"]
    same = json_of(*COMMANDS[name], *flags, "0")
    assert [each["starts"] for each in same["front"]] == [each["starts"] for each in saved["front"]]
    assert json_of(*COMMANDS[name], *flags, "1")["generations"] == saved["generations"] + 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["workbook", "replan", "drying", "parts"])
def test_a_checkpoint_of_the_second_release_needs_no_result_beside_it(tmp_path, name):
    shutil.copy(SECOND / name / "checkpoint.npz", tmp_path)
    flags = ["--population", "4", "--out", tmp_path, "--resume", "--generations", "1"]
    assert json_of(*COMMANDS[name], *flags)["generations"] == 2 + 1


@pytest.mark.parametrize("file", ["result.json", "schedule.csv", "schedules.xlsx"])
def test_check_accepts_the_files_of_a_replan_of_the_second_release(file):
    checked = json_of("check", SECOND / "workbook" / "machine-shop.xlsx", SECOND / "replan" / file)
    scores = checked["schedules"][0]["scores"]
    point = scores["weighted-tardiness"], scores["moved-operations"]
    assert checked["feasible"] and point in load_result(SECOND / "replan").values


def test_a_replan_of_the_second_release_is_replanned_again():
    followed = load_result(SECOND / "replan").recommended
    result = replan(SECOND / "replan", at="2027-03-18 09:00", generations=1, seed=1)
    kept = result.best("moved-operations")
    assert (kept.moved_operations, kept.makespan) == (0, followed.makespan)


@pytest.mark.slow
def test_a_study_of_the_second_release_opens_whole_and_grows(tmp_path):
    saved = json.loads((SECOND / "study" / "study.json").read_text())
    shutil.copy(SECOND / "study" / "runs.jsonl", tmp_path)
    entrants = {"selectors": "nsga2,random", "entrants": {"small": "population=10"}}
    sizes = {"runs": 4, "generations": 3, "population": 20}
    grown = compare(["ft06", "mk01"], out=tmp_path, resume=True, **entrants, **sizes)
    opened = load_study(SECOND / "study").to_dict()
    for shop, instance in saved["instances"].items():
        assert opened["instances"][shop]["y_bk"] == instance["y_bk"]
        for name, entrant in instance["selectors"].items():
            again = opened["instances"][shop]["selectors"][name]
            assert again.keys() >= entrant.keys() and again["runs"] == entrant["runs"]
            assert again["hypervolume"] == pytest.approx(entrant["hypervolume"])
            *runs, _ = grown.to_dict()["instances"][shop]["selectors"][name]["runs"]
            assert runs == entrant["runs"]


THIRD = DATA / "format-3"


def test_a_result_of_format_3_opens_whole_and_its_checkpoint_carries_on(tmp_path):
    saved = load_result(THIRD / "run")
    assert (
        saved.to_dict().items() >= json.loads((THIRD / "run" / "result.json").read_text()).items()
    )
    shutil.copy(THIRD / "run" / "checkpoint.npz", tmp_path)
    objectives = ["makespan", "total-cost", f"{ROOT / 'examples' / 'parts.py'}:spread"]
    options = {"objectives": objectives, "population": 4, "out": tmp_path, "resume": True}
    assert solve(THIRD / "shop.json", generations=0, **options).front == saved.front


@pytest.mark.parametrize(("folder", "file"), [("workers", "set-up-only"), ("tools", "tools")])
def test_so_does_one_with_workers_or_tools(folder, file, tmp_path):
    saved = load_result(THIRD / folder)
    written = json.loads((THIRD / folder / "result.json").read_text())
    assert saved.to_dict().items() >= written.items()
    shutil.copy(THIRD / folder / "checkpoint.npz", tmp_path)
    options = {"objectives": saved.objectives, "population": 4, "out": tmp_path, "resume": True}
    assert solve(DATA / "workers" / f"{file}.json", generations=0, **options).front == saved.front


def test_a_study_of_format_3_opens_whole():
    saved = json.loads((THIRD / "study" / "study.json").read_text())
    study = load_study(THIRD / "study")
    assert (study.indicator, study.labels) == ("igd+", {"rival": "rival (unchecked)"})
    for name, entrant in saved["instances"]["ft06"]["selectors"].items():
        again = study.to_dict()["instances"]["ft06"]["selectors"][name]
        assert (again["runs"], again["details"]) == (entrant["runs"], entrant["details"])


def test_a_journal_of_format_3_resumes_with_its_schedules(tmp_path):
    journal = shutil.copy(THIRD / "study" / "runs.jsonl", tmp_path)
    header = json.loads(Path(journal).read_text().splitlines()[0])
    saving = {"resume": True, "overwrite": False, "shops": {"ft06": read(THIRD / "shop.json")}}
    with open_journal(tmp_path, header, **saving) as resumed:
        runs = [run for _, run in sorted(resumed.runs.items())]
    assert runs == list(load_study(THIRD / "study").instances["ft06"].runs["nsga2"])
