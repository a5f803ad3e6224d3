"""`replan` believes what a table says of progress, wherever the plan thought the work would be."""

import csv
from itertools import pairwise

import pytest

from paretoshop import replan, schedule_table, solve
from tests.support.commands import paretoshop
from tests.support.floors import MACHINES, WAYS, Floor
from tests.support.tables import PLANS

QUICK = {"generations": 1, "population": 4, "seed": 1, "threads": 1}


def check_against(floor, way, schedule):
    """Find each step of the floor in the schedule's rows, just where the table says it is."""
    now, rows = floor.now, iter(schedule_table(schedule))
    open_lots = [lot for lot in floor.lots if lot.left]
    placed = list(zip(open_lots, rows, strict=True))  # so no finished step is planned
    for lot, row in placed:
        assert (row["job"], row["machine"]) == (lot.order, lot.machine)
        if "amount" in way.tells:
            assert row["end"] - max(row["start"], now) == lot.left, (lot, row)
        if "status" in way.tells and lot.state == "not begun":
            assert row["start"] >= now and row["end"] - row["start"] == lot.pieces, (lot, row)
        if way.tells and lot.state == "begun":
            assert row["start"] <= now < row["end"], (lot, row)
    for key, groups in (("job", {lot.order for lot in open_lots}), ("machine", MACHINES)):
        for group in groups:
            spans = [(row["start"], row["end"]) for _, row in placed if row[key] == group]
            spans = sorted(spans) if key == "machine" else spans
            assert all(end <= start for (_, end), (start, _) in pairwise(spans)), group


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
def test_three_replans_in_a_row_put_each_step_where_the_table_says(tmp_path, way):
    floor = Floor(seed=way, orders=8)
    result = solve(floor.save(tmp_path / "plan.csv"), objectives="weighted-tardiness", **QUICK)
    for _ in range(3):
        floor.work(floor.chance.randint(2, 8))
        now = floor.save(tmp_path / "now.csv", WAYS[way])
        result = replan(result, now, at=floor.now, **QUICK)
        for schedule in result.front:
            check_against(floor, WAYS[way], schedule)


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    """A runs on the saw from 0 to 4 and on the mill until 7. B's two steps end at 2 and 4."""
    folder = tmp_path_factory.mktemp("plan")
    solve(PLANS / "progress" / "plan.csv", out=folder, **QUICK)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "times"),
    [
        ("now.csv", {"A 10": (3, 7), "A 20": (7, 10), "B 20": (2, 4)}),
        (
            "now-nothing-begun.csv",
            {"A 10": (3, 7), "A 20": (7, 10), "B 10": (3, 5), "B 20": (5, 7)},
        ),
        ("now-only-hours-left.csv", {"A 10": (0, 6), "A 20": (6, 9), "B 20": (2, 4)}),
        ("now-hours-left-in-full.csv", {"A 10": (0, 7), "A 20": (7, 10), "B 20": (2, 4)}),
    ],
)
def test_the_command_plans_and_checks_by_the_table(plan, tmp_path, file, times):
    shop = PLANS / "progress" / file
    done = paretoshop(
        "replan", plan, "--at=3", "--shop", shop, "--generations=1", "--out", tmp_path
    )
    assert done.returncode == 0, done.stderr
    with (tmp_path / "schedule.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert {f"{r['job']} {r['own step']}": (int(r["start"]), int(r["end"])) for r in rows} == times
    assert "done" not in [row["change"] for row in rows]
    assert paretoshop("check", shop, tmp_path).returncode == 0
