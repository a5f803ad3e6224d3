"""`check` on the schedules of shops with workers and tools, as exported and as edited."""

import json
import random
from fractions import Fraction

import openpyxl
import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, Step, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from paretoshop.check.files import check_file
from paretoshop.report.tables import scores
from tests.support.commands import paretoshop
from tests.support.plans import ODD_NAMES, crew_result, result_of
from tests.support.staffed_plans import staffed_plan, staffed_replan

FILES = ("result.json", "schedule.csv", "schedules.xlsx")
CREW = ["A,1,Mill,1,Anna", "A,2,Oven,6,", "B,1,Saw,2,Anna", "C,1,Lathe,8,Ben"]


def checked(folder, shop, rows, header="job,step,machine,start,worker"):
    (folder / "edited.csv").write_text("\n".join([header, *rows]))
    return check_file(shop, folder / "edited.csv")[0]


@pytest.mark.parametrize("plan", [staffed_plan, staffed_replan])
@pytest.mark.parametrize("seed", range(8))
def test_every_export_reads_back_clean(tmp_path, plan, seed):
    schedule, simulator, run = plan(seed)
    result_of([schedule]).save(tmp_path)
    for name in FILES:
        (verdict,) = check_file(shop_from_dict(simulator.data), tmp_path / name)
        assert verdict.conflicts == []
        assert len(verdict.remarks) == (plan is staffed_replan)
        assert verdict.scores == {name: run.values[name] for name in scores(schedule)}


@pytest.mark.parametrize("first", range(0, len(ODD_NAMES) - 2, 2))
def test_odd_names_of_workers_read_back(tmp_path, first):
    result = crew_result(*ODD_NAMES[first : first + 3])
    result.save(tmp_path)
    assert [check_file(result.shop, tmp_path / name)[0].conflicts for name in FILES] == [[]] * 3


def test_edited_starts_and_workers_get_the_simulators_verdict(tmp_path):
    verdicts = []
    for seed in range(16):
        schedule, simulator, run = staffed_plan(seed, with_gaps=True)
        shop, chance = schedule.shop, random.Random(seed)
        for job, position in simulator.turns:
            starts, workers = ([list(row) for row in rows] for rows in (run.starts, run.workers))
            if chance.random() < 0.5:
                starts[job][position] += chance.choice([-1, 1, 3])
            else:
                workers[job][position] = chance.choice([*shop.workers, None])
            rows = [
                f"{shop.jobs[j].name},{k + 1},{run.machines[j][k]},{starts[j][k]},"
                + (workers[j][k] or "")
                for j, k in simulator.turns
            ]
            verdicts.append(simulator.follow(starts, run.machines, workers) is not None)
            assert checked(tmp_path, shop, rows).feasible == verdicts[-1], seed
    assert 0.2 < sum(verdicts) / len(verdicts) < 0.8


@pytest.mark.parametrize(
    ("index", "row", "fault"),
    [
        (0, "A,1,Mill,1,Ben", "on machine Mill cannot be done by worker Ben; Anna can do it"),
        (1, "A,2,Oven,6,Ben", "cannot be done by worker Ben; it needs nobody"),
        (3, "C,1,Lathe,8,Bob", "the shop has no worker 'Bob' for job C step 1"),
        (3, "C,1,Lathe,8,", "job C step 1 on machine Lathe has no worker; Anna and Ben can do it"),
        (3, "C,1,Lathe,7,Ben", "starts while worker Ben is away"),
        (3, "C,1,Lathe,13,Anna", "needs worker Anna from 2027-03-02 13:00, but job B step 1 does"),
        (3, "C,1,Lathe,1,Ben", "needs tool Vice from 2027-03-01 09:00, but job A step 1 holds it"),
    ],
)
def test_a_fault_names_its_row_and_its_rule_and_causes_no_other(tmp_path, index, row, fault):
    rows = [*CREW[:index], row, *CREW[index + 1 :]]
    (conflict,) = checked(tmp_path, crew_result().shop, rows).conflicts
    assert conflict.startswith(f"line {index + 2}: ")
    assert fault in conflict


def test_a_missing_row_or_a_wrong_machine_is_the_only_fault_that_it_causes(tmp_path):
    shop = crew_result().shop
    for index in range(len(CREW)):
        (conflict,) = checked(tmp_path, shop, CREW[:index] + CREW[index + 1 :]).conflicts
        assert conflict.endswith("is missing")
    (conflict,) = checked(tmp_path, shop, [*CREW[:3], "C,1,Mill,8,Ben"]).conflicts
    assert "cannot be moved to 'Mill'" in conflict


def test_only_a_choice_of_workers_needs_their_column(tmp_path):
    shop = crew_result().shop
    assert checked(tmp_path, shop, CREW, "job,step,machine,start,Operator").feasible
    with pytest.raises(InputError, match="needs a worker column"):
        checked(tmp_path, shop, [row.rpartition(",")[0] for row in CREW], "job,step,machine,start")
    builder = ShopBuilder().add_worker("Anna").add_job("A", [Step("Saw", 2, workers="Anna")])
    shop = builder.add_job("B", [Step("Mill", 2, workers="Anna")]).build()
    (conflict,) = checked(tmp_path, shop, ["A,1,0", "B,1,1"], "job,step,start").conflicts
    assert "needs worker Anna" in conflict


def test_the_command_reads_an_edited_workbook_and_result(tmp_path):
    crew_result().save(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "schedules.xlsx")
    sheet = book["Work lists 1"]
    sheet.cell(2, [cell.value for cell in sheet[1]].index("Worker") + 1, "Ben")
    book.save(tmp_path / "edited.xlsx")
    done = paretoshop("check", tmp_path / "result.json", tmp_path / "edited.xlsx")
    assert done.returncode == 1
    assert "row 2: job A step 1 on machine Mill cannot be done by worker Ben" in done.stdout
    point = {"starts": [[1, 6], [2], [8]], "workers": [["Anna", None], ["Anna"], [None]]}
    (tmp_path / "edited.json").write_text(json.dumps(point))
    (conflict,) = check_file(crew_result().shop, tmp_path / "edited.json")[0].conflicts
    assert conflict.endswith("on machine Lathe needs a worker")


def test_starts_between_the_ticks_survive_rounding_after_a_worker_and_a_tool(tmp_path):
    builder = ShopBuilder().add_worker("Anna").add_tool("Vice").add_changeover("red", 1)
    builder.add_job("A", [Step("Mill", 4, workers="Anna", attended=1, tool="Vice")])
    builder.add_job("B", [Step("Saw", 1, workers="Anna", family="red")])
    shop = builder.add_job("C", [Step("Drill", 1, tool="Vice")]).build()
    rows = ["A,1,Mill,0.334,Anna", "B,1,Saw,2.33,Anna", "C,1,Drill,4.33,"]
    verdict = checked(tmp_path, shop, rows)
    assert verdict.conflicts == []
    assert verdict.scores["makespan"] == pytest.approx(5 + Fraction(1, 3), abs=0.001)
    rows = [rows[0], "B,1,Saw,2.31,Anna", "C,1,Drill,4.31,"]
    worker, tool = checked(tmp_path, shop, rows).conflicts
    assert "needs worker Anna" in worker
    assert "needs tool Vice" in tool


def test_an_absence_given_to_replan_counts(tmp_path):
    (plan,) = crew_result().front
    replanned = replanned_shop(plan, 7, absent=[("Ben", 8, 12)])
    result_of([Schedule(replanned, [[1, 6], [2], [16]], workers=plan.workers)]).save(tmp_path)
    assert check_file(plan.shop, tmp_path)[0].feasible
    (conflict,) = checked(tmp_path, plan.shop, CREW).conflicts
    assert "starts while worker Ben is away" in conflict
