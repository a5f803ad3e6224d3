"""An edited CSV file or workbook as the plan that `replan` goes on from."""

import shutil
from datetime import timedelta

import pytest

from paretoshop import InputError, load_result, replan
from tests.support.commands import DATA, paretoshop
from tests.support.plans import crew_result, result_of
from tests.support.staffed_plans import staffed_plan, staffed_replan
from tests.support.work_lists import begun_work, contents, edit_csv, fill, saved_plan

START = "Start"


@pytest.fixture
def plan(tmp_path):
    return saved_plan(tmp_path)


@pytest.mark.parametrize("name", ["schedule.csv", "schedules/schedule-2.csv", "Monday (2).CSV"])
def test_an_edited_csv_file_is_the_plan_that_was_followed(plan, name):
    edit_csv(plan / "schedule.csv", {("C", 1): {"start": "30,5"}}, plan / name, separator=";")
    shop, begun = begun_work(plan / name, at=100)
    assert (begun, shop.warnings) == ({"A1": (0, 240), "C1": (30.5, 150.5)}, ())
    assert shop.notes[0] == f"The plan that was followed is {plan / name}, as it is edited."


@pytest.mark.parametrize("name", ["schedules.xlsx", "copy.xlsx"])
@pytest.mark.parametrize("point", [None, 2])
def test_an_edited_sheet_is_followed_with_its_progress(plan, name, point):
    edits = {("A", 10): {START: timedelta(minutes=110)}, ("B", 10): {"Done": "x"}}
    fill(plan / "schedules.xlsx", "Work lists 2", edits, plan / name)
    with pytest.raises(InputError, match=r"'Work lists 2', row 3: .* overlap on machine Saw"):
        begun_work(plan / name, at=100, point=point)
    edits = {("A", 10): {START: timedelta(hours=2)}, ("C", 10): {START: timedelta(hours=3)}}
    fill(plan / name, "Work lists 2", edits)
    shop, begun = begun_work(plan / name, at=100, point=point)
    assert (begun, shop.warnings) == ({"B1": (0, 100)}, ())
    assert shop.replanning.operations[-1].start == 180


def test_another_worker_is_followed(tmp_path):
    crew_result().save(tmp_path)
    edits = {("C", 1): {"worker": "Anna", "start": "2027-03-02 14:00"}}
    edit_csv(tmp_path / "schedule.csv", edits)
    state = begun_work(tmp_path / "schedule.csv", at=15)[0].replanning.operations[-1]
    assert (state.worker, state.start, state.has_begun) == ("Anna", 14, True)


def test_a_folder_warns_of_edits_and_of_files_that_it_cannot_read(plan):
    as_saved = begun_work(plan, at=100)[1]
    edit_csv(plan / "schedule.csv", {("C", 1): {"start": 30}})
    (plan / "schedules.xlsx").write_bytes(b"PK\x03\x04 cut short")
    for given in plan, plan / "result.json":
        shop, begun = begun_work(given, at=100)
        unreadable, edited = shop.warnings
        assert begun == as_saved
        assert "schedules.xlsx: this is not a readable" in unreadable
        assert edited.startswith(f"{plan / 'schedule.csv'} has been edited, but its starts")


def test_a_csv_file_takes_its_progress_from_the_workbook_beside_it(plan):
    edit_csv(plan / "schedule.csv", {("C", 1): {"start": 30}})
    fill(plan / "schedules.xlsx", "Work lists 1", {("A", 10): {"Hours left": 1}})
    shop, begun = begun_work(plan / "schedule.csv", at=100)
    assert (begun, shop.warnings) == ({"A1": (0, 160), "C1": (30, 150)}, ())


@pytest.mark.parametrize("make", [staffed_plan, staffed_replan])
@pytest.mark.parametrize("seed", range(4))
def test_files_that_were_only_saved_again_change_nothing(tmp_path, make, seed):
    schedule = make(seed)[0]
    result_of([schedule]).save(tmp_path)
    at = schedule.makespan - 1
    expected = begun_work(result_of([schedule]), at=at)[0]
    fill(tmp_path / "schedules.xlsx", "Work lists 1", {})
    edit_csv(tmp_path / "schedule.csv", {}, separator=";")
    for name in "", "schedule.csv", "schedules.xlsx":
        shop = begun_work(tmp_path / name, at=at)[0]
        assert (shop, shop.notes, shop.warnings) == (expected, expected.notes, expected.warnings)


@pytest.mark.parametrize("name", ["", "schedule.csv", "schedules.xlsx"])
def test_the_files_of_an_earlier_release_are_not_taken_for_edited(name):
    folder = DATA / "format-2" / "replan"
    at = load_result(folder).shop.replanning.at + 1
    expected, shop = (begun_work(each, at=at)[0] for each in (load_result(folder), folder / name))
    assert (shop, shop.warnings) == (expected, expected.warnings)


def test_an_edit_that_breaks_a_rule_is_refused_with_its_rows(plan, tmp_path):
    edit_csv(plan / "schedule.csv", {("A", 2): {"start": 200}, ("C", 1): {"machine": "Saw"}})
    before = contents(plan)
    done = paretoshop("replan", "schedule.csv", "--at=100", "--out", tmp_path / "new", cwd=plan)
    assert (done.returncode, contents(plan), (tmp_path / "new").exists()) == (2, before, False)
    assert done.stderr.splitlines() == [
        "paretoshop: schedule.csv: it cannot be the plan that was followed:",
        "  - line 5: job C step 10 on machine Lathe cannot be moved to 'Saw'",
        "  - line 4: job A step 20 (200 to 380) on machine Mill starts before its previous step, "
        "on machine Saw, ends at 240; see also line 2",
    ]


def test_the_file_needs_its_folder_which_is_never_the_output(plan, tmp_path):
    shutil.copy(plan / "schedule.csv", tmp_path)
    with pytest.raises(InputError, match="must lie in its plan's folder"):
        replan(tmp_path / "schedule.csv", at=100)
    with pytest.raises(InputError, match="holds the plan that is being replanned"):
        replan(plan / "schedules" / "schedule-2.csv", at=100, out=plan, overwrite=True)
    with pytest.raises(InputError, match="holds schedule 1, and not 2"):
        replan(plan / "schedule.csv", at=100, point=2)
    with pytest.raises(InputError, match=r"gone\.csv: cannot be read"):
        replan(plan / "gone.csv", at=100)
