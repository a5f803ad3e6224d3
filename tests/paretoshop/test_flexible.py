"""A flexible shop through the commands: from the file to the plan, and back into `check`."""

import csv
import json

import openpyxl
import pytest

from paretoshop import compare, load_result, plot_gantt, read, schedule_table, solve
from paretoshop.check.files import check_file
from tests.support.commands import json_of, paretoshop, proven_front, values_in
from tests.support.processes import ROOT

WORKLOADS = "makespan,total-workload,max-workload"
KACEM = read("kacem1")


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    solve(KACEM, objectives=WORKLOADS, generations=5, seed=1, out=folder)
    return folder


def rows_of(file):
    return list(csv.DictReader(file.read_text("utf-8-sig").splitlines()))


def check_rows(rows, folder):
    with (folder / "edited.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return check_file(KACEM, folder / "edited.csv")[0]


def test_the_result_holds_the_front_and_its_machines(plan):
    saved = json.loads((plan / "result.json").read_text())
    assert (saved["format"], values_in(saved)) == (2, proven_front("kacem1", "workloads"))
    assert len({str(point["machines"]) for point in saved["front"]}) == len(saved["front"])
    assert load_result(plan).to_dict() == saved


def test_each_file_has_its_own_points_machines_and_durations(plan):
    book = openpyxl.load_workbook(plan / "schedules.xlsx")
    for number, schedule in enumerate(load_result(plan).front, 1):
        wanted = {
            (job.name, step, name, dict(operation.modes)[KACEM.machines.index(name)])
            for job, names in zip(KACEM.jobs, schedule.machines, strict=True)
            for step, (operation, name) in enumerate(zip(job.operations, names, strict=True), 1)
        }
        listed = rows_of(plan / "schedules" / f"schedule-{number}.csv")
        for rows in (listed, schedule_table(schedule)):
            cells = {(r["job"], int(r["step"]), r["machine"], int(r["duration"])) for r in rows}
            assert cells == wanted
        _, *sheet = book[f"Work lists {number}"].values
        assert {(job, step, at, length) for at, job, step, _, _, length, *_ in sheet} == wanted
        bars = plot_gantt(schedule).collections[0].get_paths()
        rows = [round(bar.vertices[:4, 1].mean()) for bar in bars]
        assert [KACEM.machines[row] for row in rows] == [
            m for job in schedule.machines for m in job
        ]


def test_the_workloads_come_after_the_released_columns(plan):
    last = ["tardy-jobs", "recommended", "file", "total-workload", "max-workload"]
    assert list(rows_of(plan / "front.csv")[0])[6:11] == last
    header = next(openpyxl.load_workbook(plan / "schedules.xlsx")["Front"].values)
    assert header[8:12] == ("Sheet", "The trade", "Total workload", "Highest workload")


@pytest.mark.parametrize("name", ["result.json", "schedules.xlsx", "schedule.csv"])
def test_check_gives_the_plans_own_scores(plan, name):
    verdicts = check_file(KACEM, plan / name)
    assert all(verdict.feasible and not verdict.remarks for verdict in verdicts)
    scored = {tuple(map(verdict.scores.get, WORKLOADS.split(","))) for verdict in verdicts}
    assert scored <= set(proven_front("kacem1", "workloads"))


def test_check_follows_an_operation_to_another_machine(plan, tmp_path):
    rows = [{key: row[key] for key in list(row)[:4]} for row in rows_of(plan / "schedule.csv")]
    before = check_rows(rows, tmp_path).scores
    last = next(row for row in rows if (row["job"], row["step"]) == ("J4", "2"))
    durations = {KACEM.machines[at]: time for at, time in KACEM.jobs[3].operations[1].modes}
    added = durations["M1"] - durations[last["machine"]]
    last.update(machine="M1", start=100)
    after = check_rows(rows, tmp_path)
    assert (after.feasible, after.scores["makespan"]) == (True, 100 + durations["M1"])
    assert after.scores["total-workload"] - before["total-workload"] == added > 0

    for text, fault in [("", "has no machine"), ("oven", "cannot be moved to 'oven'")]:
        last["machine"] = text
        verdict = check_rows(rows, tmp_path)
        assert verdict.scores is None
        [conflict] = verdict.conflicts
        assert conflict.endswith(f"job J4 step 2 {fault}; it can run on M1, M2, M3, M4, M5")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "job,step,start\nJ1,1,0\n", "needs both a step and a machine column"),
        ("a.json", json.dumps({"starts": [[0] * 3, [0] * 3, [0] * 4, [0] * 2]}), "its machines"),
    ],
)
def test_check_asks_for_the_machines(tmp_path, name, text, cause):
    (tmp_path / name).write_text(text)
    done = paretoshop("check", "kacem1", tmp_path / name)
    assert done.returncode == 2
    assert cause in done.stderr


@pytest.mark.parametrize("method", ["memetic", "frutos"])
def test_a_run_resumes_with_its_machines(tmp_path, method):
    options = {"objectives": WORKLOADS, "method": method, "population": 6, "out": tmp_path}
    first = solve("mk02", generations=1, **options)
    assert solve("mk02", generations=0, resume=True, **options).front == first.front
    further = solve("mk02", generations=2, resume=True, **options)
    assert all(any(max(map(int.__sub__, p, q)) <= 0 for p in further.values) for q in first.values)


def test_an_external_selector_chooses_machines_too():
    selector = ROOT / "examples" / "selector.py"
    flags = ["--method=frutos", "--selector-command", selector, "--population=40", "--seed=1"]
    result = json_of(
        "solve", "kacem1", "--objectives=makespan,total-workload", "--generations=40", *flags
    )
    assert values_in(result) == [(11, 32)]


def test_prove_completes_the_front_of_kacem1():
    proof = json_of("prove", "kacem1", "--objectives", WORKLOADS, "--time", 20)
    assert (proof["complete"], values_in(proof)) == (True, proven_front("kacem1", "workloads"))


def test_a_study_mixes_classic_and_flexible_shops():
    options = {"selectors": "nsga2", "runs": 2, "generations": 40, "population": 40}
    study = compare(["ft06", "kacem1"], objectives="makespan,total-workload", **options)
    assert list(study.instances["kacem1"].y_bk) == [(11, 32)]
    assert study.instances["ft06"].y_bk[0][1] == 197
