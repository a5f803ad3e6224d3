"""A planner answers once: from the first look at a workbook to a replan with the next export."""

import json
import re
import shlex

import pytest

from paretoshop import load_result
from tests.support.commands import DATA, json_of, paretoshop

BRIEF = ["--generations", 1, "--population", 4]
#: What each firm has to say, and the questions that then stay open.
FIRMS = {
    "cnc": (
        [],
        [],
    ),
    "sauces": (
        [
            "--working-hours=Mon-Fri 06:00-22:00",
            "--answer=changeovers:size-change=longest",
            "--answer=changeover-machines:washdown=keep",
        ],
        ["unplanned:max-hold-h"],
    ),
    "sheet-metal": (
        [],
        ["unplanned:oven-load-m2"],
    ),
}
WORKER = DATA / "tables" / "crew-sizes.csv"


def planned(firm, folder):
    path, reading = DATA / "firms" / f"{firm}.xlsx", folder / "reading.toml"
    json_of("inspect", path, "--start=2027-03-01 07:30", *FIRMS[firm][0], "--save-reading", reading)
    return json_of("solve", path, "--reading", reading, "--out", folder / "plan", *BRIEF)


def job_of(result, name):
    return next(job for job in result["shop"]["jobs"] if job["name"] == name)


def ids(result):
    return [question["id"] for question in result.get("questions", [])]


@pytest.mark.slow
def test_a_machine_shop_is_planned_and_then_replanned_from_an_export_of_another_form(tmp_path):
    plan = planned("cnc", tmp_path)
    job = job_of(plan, "W4114")
    assert (job["weight"], job["operations"][1]["machines"]) == (
        4,
        {"Lathe 1": 424, "Lathe 2": 424},
    )
    assert job_of(plan, "W4109")["operations"][2] == {"machine": "HT", "duration": 0, "wait": 4320}
    export = ["--shop", DATA / "firms" / "cnc-friday-export.csv", *BRIEF]
    second = json_of(
        "replan", tmp_path / "plan", "--at=2027-03-05 12:00", *export, "--out", tmp_path / "2"
    )
    third = json_of("replan", tmp_path / "2", "--at=2027-03-08 08:00", *export)
    for result in (plan, second, third):
        assert ids(result) == FIRMS["cnc"][1]
    for result in (second, third):
        assert job_of(result, "W4141")["operations"][1]["machines"] == {
            "Lathe 1": 365,
            "Lathe 2": 365,
        }


@pytest.mark.slow
def test_a_sauce_maker_is_planned(tmp_path):
    plan = planned("sauces", tmp_path)
    cook, fill = job_of(plan, "B27-301")["operations"]
    assert (cook["machines"], fill["duration"]) == ({"K1": 2, "K2": 2}, "5/3")
    rules = {(r["machine"], r.get("from"), r["to"]): r["time"] for r in plan["shop"]["changeovers"]}
    assert rules["Line 1", "None / 250ml", "Egg / 500ml"] == "2/3"
    assert rules["K1", "Peanut / 250ml", "None / 500ml"] == 2.5
    assert ids(plan) == FIRMS["sauces"][1]


@pytest.mark.slow
def test_a_sheet_metal_shop_is_planned(tmp_path):
    plan = planned("sheet-metal", tmp_path)
    weld, galvanise, _ = job_of(plan, "F703")["operations"]
    assert (weld["after"], len(weld["machines"])) == (["F703-1", "F703-2", "F703-3"], 2)
    assert galvanise == {"machine": "SUBCON", "duration": 4 * 510}
    assert {"name": "SUBCON", "unlimited": True} in plan["shop"]["machines"]
    firsts = [job_of(plan, name)["operations"][0] for name in ("F702-1", "F702-2")]
    assert ["earliest_start" in step for step in firsts] == [True, False]
    assert {rule["machine"] for rule in plan["shop"]["changeovers"]} == {"Powder booth"}
    assert ids(plan) == FIRMS["sheet-metal"][1]


@pytest.mark.slow
def test_the_plans_machines_stay_when_only_the_operations_come_again(tmp_path):
    shop = DATA / "misreads" / "centres"
    json_of("solve", shop, "--out", tmp_path, *BRIEF)
    result = json_of("replan", tmp_path, "--at=0", "--shop", shop / "ops.csv", "--strict", *BRIEF)
    assert result["shop"]["machines"] == ["Lathe 1", "Lathe 2"]
    files = ["--shop", shop / "ops.csv", "--shop", shop / "machines.csv"]
    assert (
        json_of("replan", tmp_path, "--at=0", *files, *BRIEF)["shop"]["jobs"]
        == result["shop"]["jobs"]
    )
    both = json_of("solve", shop / "ops.csv", shop / "machines.csv", *BRIEF)
    assert both["shop"]["machines"] == ["Lathe 1", "Lathe 2"]


@pytest.mark.slow
def test_an_open_question_heads_the_summary_and_the_report_and_limits_the_proof(tmp_path):
    done = paretoshop("solve", WORKER, "--out", tmp_path)
    opening = "1 question about the input is open"
    assert done.stdout.startswith(opening)
    assert "Proven optimal for the shop as read" in done.stdout
    assert re.search(
        rf"<main>\s*<section[^>]*>\s*<h2>{opening}", (tmp_path / "report.html").read_text()
    )
    assert str(load_result(tmp_path)).startswith(opening)
    assert load_result(tmp_path).to_dict() == json.loads((tmp_path / "result.json").read_text())
    assert paretoshop("replan", tmp_path, "--at=1", "--strict").returncode == 2

    flag = re.search(r"--answer \S+", done.stderr)[0]
    answered = paretoshop("solve", WORKER, "--strict", *shlex.split(flag))
    assert "Proven optimal:" in answered.stdout
    assert "question" not in answered.stdout


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--strict"], "1 question is open, which --strict forbids: (1) The column 'Operator'"),
        (["--answer=unplanned:operator=yes"], "'yes' does not answer unplanned:operator; choose"),
        (["--answer=unit:time=keep"], "--answer: no question 'unit:time' is open; there are: unpl"),
        (["--answer=keep"], "is not of the form"),
        (["--save-reading", WORKER], "exists already"),
        (["--save-reading", DATA / "no-such-folder" / "a.toml"], "cannot be written"),
    ],
)
def test_refusals(flags, cause):
    done = paretoshop("inspect", WORKER, *flags)
    assert (done.returncode, cause in " ".join(done.stderr.split())) == (2, True), done.stderr


@pytest.mark.parametrize(
    ("shop", "working"),
    [
        ("../../examples/order-book.csv", "WO-1 / 20: 15 min + 40 × 1.5 min = 75 min"),
        ("exports/run-method.csv", "7101 / 1: 1 h + 40 / 10 per h = 5 h"),
        (
            "exports/pieces-per-cycle",
            "MO/31 / 1: 5 min + ceil(40 / 4) × 10 min / 100% + 5 min = 110 min",
        ),
        ("exports/set-up-already-done.csv", "8301 / 0: 3 h + 4 h = 7 h, with 4 h left"),
        (
            "misreads/erpnext-bom",
            "MFG-WO-2026-00001 / Oven: (60 × 40 / 1 / max(20, 1)) min = 120 min",
        ),
    ],
)
def test_inspect_shows_the_arithmetic(shop, working):
    assert f"  {working}\n" in paretoshop("inspect", DATA / shop, encoding="utf-8").stdout
