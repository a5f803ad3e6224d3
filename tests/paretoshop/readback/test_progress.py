"""`replan` reads back what people enter on the work lists."""

import json
import random
from datetime import date, datetime, time
from itertools import pairwise

import openpyxl
import pytest

from paretoshop import (
    InputError,
    Schedule,
    ShopBuilder,
    load_result,
    read,
    replan,
    schedule_table,
    solve,
)
from tests.support.commands import paretoshop
from tests.support.floors import MACHINES, Floor
from tests.support.pages import records
from tests.support.plans import crew_result, result_of, small_result
from tests.support.work_lists import (
    ORDERS,
    begun_work,
    contents,
    csv_rows,
    edit_csv,
    fill,
    saved_plan,
)

QUICK = {"generations": 1, "population": 4, "seed": 1, "threads": 1}
DONE, MADE, LEFT = HEADINGS = "Done", "Pieces made", "Hours left"
AS_PLANNED = {"A1": (0, 240), "A2": (240, 420), "B1": (240, 360), "C1": (0, 120)}


@pytest.fixture
def plan(tmp_path):
    return saved_plan(tmp_path)


def entered(plan, entries, sheet="Work lists 1"):
    fill(plan / "schedules.xlsx", sheet, entries)
    return plan


def assumed_in(shop):
    rows = shop.to_dict()["replanning"].get("assumed", [])
    return [f"{row['job']}{row['position'] + 1}" for row in rows]


def test_every_list_ends_with_three_empty_columns(tmp_path):
    crew_result().save(tmp_path)
    book = openpyxl.load_workbook(tmp_path / "schedules.xlsx")
    for name in "Work lists 1", "Worker lists 1":
        header, *rows = book[name].values
        assert header[-3:] == HEADINGS
        assert {row[-3:] for row in rows} == {(None,) * 3}


def test_without_entries_all_begun_work_is_assumed(plan):
    shop, begun = begun_work(plan, at=300)
    assert (begun, assumed_in(shop), shop.warnings) == (AS_PLANNED, [*AS_PLANNED], ())
    assert shop.notes[-1] == (
        "Assumed, on the plan's word alone: job A step 10 and 1 more done; "
        "job A step 20 and 1 more running."
    )


@pytest.mark.parametrize("with_shop", [False, True])
@pytest.mark.parametrize(
    ("entries", "changes", "assumed"),
    [
        ({("C", 10): {DONE: "x"}}, {}, "A1 A2 B1"),
        ({("C", 10): {DONE: "no"}}, {"C1": None}, "A1 A2 B1"),
        ({("A", 10): {DONE: False}}, {"A1": None, "A2": None}, "B1 C1"),
        ({("B", 10): {DONE: "no"}}, {}, "A1 A2 B1 C1"),
        ({("A", 20): {DONE: True}}, {"A2": (240, 300)}, "B1 C1"),
        ({("B", 20): {DONE: "done"}}, {"B1": (240, 300), "B2": (300, 300)}, "A1 A2 C1"),
        ({("A", 20): {LEFT: 0.5}}, {"A2": (240, 330)}, "B1 C1"),
        ({("A", 20): {LEFT: 10}}, {"A2": (240, 900)}, "B1 C1"),
        ({("A", 20): {LEFT: 0}}, {"A2": (240, 300)}, "B1 C1"),
        ({("A", 10): {LEFT: 1}}, {"A1": (0, 360), "A2": None, "B1": None}, "C1"),
        ({("A", 20): {MADE: 6}}, {"A2": (240, 345)}, "B1 C1"),
        ({("A", 20): {MADE: 6, LEFT: 2}}, {"A2": (240, 420)}, "B1 C1"),
        ({("A", 20): {MADE: 6, DONE: "x"}}, {"A2": (240, 300)}, "B1 C1"),
        ({("A", 20): {MADE: 9}}, {"A2": (240, 300)}, "B1 C1"),
        ({("A", 20): {MADE: 0}}, {"A2": None}, "A1 B1 C1"),
        ({("B", 20): {MADE: 3}}, {"B1": (240, 300), "B2": (300, 345)}, "A1 A2 C1"),
        ({("B", 20): {LEFT: 1}}, {}, "A1 A2 B1 C1"),
    ],
)
def test_what_is_stated_wins_over_the_plan(plan, with_shop, entries, changes, assumed):
    now = plan.parent / "orders.csv" if with_shop else None
    shop, begun = begun_work(entered(plan, entries), now, at=300)
    assert begun == {name: times for name, times in (AS_PLANNED | changes).items() if times}
    assert (assumed_in(shop), shop.warnings) == (assumed.split(), ())


@pytest.mark.parametrize(
    "cell", ["X", " Yes ", "TRUE", "wahr", "VRAI", "✔️", 1, date(2027, 3, 1), "03/04/2027", time(14)]
)
def test_done_takes_what_people_type(plan, cell):
    assert begun_work(entered(plan, {("A", 20): {DONE: cell}}), at=300)[1]["A2"] == (240, 300)


@pytest.mark.parametrize("cell", [1.5, "1,5", "1.5 h", "90 min", "1:30", time(1, 30)])
def test_hours_left_are_hours_in_any_notation(plan, cell):
    assert begun_work(entered(plan, {("A", 20): {LEFT: cell}}), at=300)[1]["A2"] == (240, 390)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({DONE: "nearly"}, "(cell I4), column Done: 'nearly' says neither yes nor no"),
        ({DONE: 0.5}, "column Done: '0.5' says neither"),
        ({DONE: "done?"}, "column Done: 'done?' says neither"),
        ({DONE: -1}, "column Done: '-1' says neither"),
        ({MADE: "some"}, "column Pieces made: 'some' is not a number"),
        ({MADE: -2}, "column Pieces made: '-2' is negative"),
        ({LEFT: "1,250"}, "column Hours left: '1,250' can be read two ways"),
        ({LEFT: date(2027, 5, 1)}, "is a date, not a number of hours"),
        ({LEFT: "=1+1"}, "the formula has no stored value"),
        ({DONE: "x", LEFT: 2}, "column Hours left contradict each other on job A step 20"),
        ({DONE: "no", MADE: 8}, "column Pieces made contradict each other"),
        ({DONE: "x", "Job": "Z"}, "row 4: the shop has no job 'Z'"),
    ],
)
def test_a_bad_entry_names_its_file_and_cell(plan, cells, cause):
    with pytest.raises(InputError, match=r"schedules\.xlsx: sheet 'Work lists 1', row 4") as error:
        begun_work(entered(plan, {("A", 20): cells}), at=300)
    assert cause in str(error.value)


def test_a_step_cannot_be_done_before_the_previous_one(plan):
    with pytest.raises(InputError, match=r"row 4 has job A step 20 done, but .* row 2 has job A"):
        begun_work(entered(plan, {("A", 20): {DONE: "x"}, ("A", 10): {LEFT: 1}}), at=300)


def test_of_steps_that_overlap_the_later_one_is_planned_with_what_is_left(plan):
    shop, begun = begun_work(entered(plan, {("A", 20): {MADE: 2}, ("A", 10): {MADE: 6}}), at=300)
    assert (begun["A1"], "A2" in begun) == ((0, 360), False)
    assert shop.jobs[0].operations[1].duration == 135
    assert "an earlier step is unfinished" in shop.warnings[0]


def test_without_a_quantity_or_a_unit_nothing_is_guessed(tmp_path):
    small_result().save(tmp_path)
    sheet = f"Work lists {load_result(tmp_path).recommended_index + 1}"
    shop, begun = begun_work(entered(tmp_path, {("B", 1): {LEFT: 2}}, sheet), at=2)
    assert begun["B1"][1] == 4
    assert "The plan has no unit of time, so Hours left count like its durations." in shop.notes
    with pytest.raises(InputError, match="no unit of time to convert '2 h'"):
        begun_work(entered(tmp_path, {("B", 1): {LEFT: "2 h"}}, sheet), at=2)
    with pytest.raises(InputError, match="Pieces made: for job B step 1, the order's quantity is"):
        begun_work(entered(tmp_path, {("B", 1): {LEFT: None, MADE: 2}}, sheet), at=2)


def test_hours_left_are_a_part_of_a_working_day(tmp_path):
    builder = ShopBuilder(
        start="2027-03-01 08:00", unit="days", working_hours="Mon-Fri 08:00-16:00"
    )
    result_of([Schedule(builder.add_job("A", [("Saw", 3)]).build(), [[0]])]).save(tmp_path)
    assert begun_work(entered(tmp_path, {("A", 1): {LEFT: 4}}), at=1)[1] == {"A1": (0, 1.5)}
    with pytest.raises(InputError, match="2027-03-03 is after the time of replanning"):
        begun_work(entered(tmp_path, {("A", 1): {LEFT: None, DONE: date(2027, 3, 3)}}), at=1)


def test_the_lists_win_over_the_shop_with_a_warning(plan):
    now = plan.parent / "now.csv"
    states = "Status", "done", "not started", "not started", "not started", "done"
    now.write_text("\n".join(map(",".join, zip(ORDERS.splitlines(), states, strict=True))))
    shop, begun = begun_work(
        entered(plan, {("A", 20): {LEFT: 1}, ("C", 10): {LEFT: 1}}), now, at=300
    )
    assert begun == {"A1": (240, 360)}  # the one step that the job has left
    gone, differing = shop.warnings[len(shop.questions) :]
    assert "job C step 10 unfinished" in gone
    assert "differ on the progress of job A step 20. The work lists count." in differing


def test_the_lists_that_are_filled_in_tell_which_schedule_was_followed(plan):
    shop, begun = begun_work(entered(plan, {("B", 10): {LEFT: 1}}, "Work lists 2"), at=100)
    assert begun == {"B1": (0, 160), "C1": (0, 120)}
    assert shop.notes[0].startswith("Took schedule 2 as the one followed")
    shop, begun = begun_work(plan, at=100, point=1)
    assert begun == {"A1": (0, 240), "C1": (0, 120)}
    assert "'Work lists 2' has progress filled in, which is not used" in shop.warnings[0]
    with pytest.raises(InputError, match="belong to different schedules"):
        begun_work(entered(plan, {("C", 10): {DONE: "x"}}), at=100)


def test_a_column_of_the_users_own_is_not_taken_for_progress(tmp_path):
    lines = ORDERS.splitlines()
    orders = "\n".join(
        [f"{lines[0]},Pieces made", *(f"{line},see sheet {n}" for n, line in enumerate(lines[1:]))]
    )
    (tmp_path / "orders.csv").write_text(orders)
    (tmp_path / "reading.toml").write_text(
        '[[table]]\n[table.columns]\n"Pieces made" = "describes"'
    )
    shop = read(tmp_path / "orders.csv", reading=tmp_path / "reading.toml")
    result_of([Schedule(shop, [[0, 240], [240, 360], [0]])]).save(plan := tmp_path / "plan")
    assert MADE in csv_rows(plan / "schedule.csv")[0]
    assert begun_work(plan / "schedule.csv", at=300)[1] == AS_PLANNED
    assert begun_work(entered(plan, {("A", 20): {MADE: 6}}), at=300)[1]["A2"] == (240, 345)


def test_columns_that_are_added_to_a_csv_file_count_too(plan):
    edit_csv(plan / "schedule.csv", {("A", 2): {LEFT: "0,5"}}, separator=";")
    for given in plan, plan / "schedule.csv":
        shop, begun = begun_work(given, at=300)
        assert (begun["A2"], shop.warnings) == ((240, 330), ())


@pytest.fixture
def crew(tmp_path):
    """Anna's rows are 2 (changeover), 3 (start-up of A), 4 (B on Monday), 5 (away) and 6 (B)."""
    crew_result().save(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("entries", "at", "name", "times", "is_doubted"),
    [
        ({6: {DONE: "x"}}, 7, "B1", (2, 7), False),
        ({4: {LEFT: 0.5}}, 7, "B1", (2, 7.5), False),
        ({4: {DONE: "x"}}, 7, "B1", (2, 14), True),
        ({4: {DONE: "x", LEFT: 1}}, 7, "B1", (2, 8), False),
        ({2: {DONE: "x"}}, 1.5, "A1", (1, 6), True),
        ({3: {DONE: "x"}}, 1.5, "A1", (1, 5.5), False),
        ({3: {DONE: "x"}}, 4, "A1", (1, 6), False),
    ],
)
def test_a_tick_on_a_persons_list_means_that_row(crew, entries, at, name, times, is_doubted):
    shop, begun = begun_work(entered(crew, entries, "Worker lists 1"), at=at)
    assert begun[name] == times
    assert (
        any("ticks only a changeover or one day's" in each for each in shop.warnings) == is_doubted
    )


def test_two_lists_that_contradict_each_other_are_refused(crew):
    entered(crew, {("B", 1): {LEFT: 1}}, "Worker lists 1")
    assert begun_work(entered(crew, {("B", 1): {LEFT: 1, DONE: "no"}}), at=7)[1]["B1"] == (2, 8)
    for cells in {LEFT: 2}, {LEFT: None, DONE: "yes"}:
        rows = r"'Work lists 1', row 3 .* and sheet 'Worker lists 1', row 6 .* contradict"
        with pytest.raises(InputError, match=rows):
            begun_work(entered(crew, {("B", 1): cells}), at=7)


@pytest.mark.slow
def test_the_command_lists_what_it_assumed_and_the_next_replan_forgets_nothing(plan, tmp_path):
    entered(plan, {("A", 10): {LEFT: 5}, ("B", 20): {DONE: "x"}})
    before, new, orders = contents(plan), tmp_path / "new", tmp_path / "orders.csv"
    done = paretoshop("replan", plan, "--at=300", "--generations=1", "--out", new)
    assert (done.returncode, contents(plan)) == (0, before), done.stderr
    assert "Read the progress of 2 operations from" in done.stderr
    assert "on the plan's word alone: job C step 10 done." in done.stderr
    saved = json.loads((new / "result.json").read_text())
    assert saved["shop"]["replanning"]["assumed"] == [{"job": "C", "position": 0}]
    (row,) = records(openpyxl.load_workbook(new / "schedules.xlsx"), "Assumed")
    assert (row["Job"], row["Step"], row["Assumed to be"]) == ("C", 10, "done")
    for name in "schedule.csv", "schedules.xlsx":
        assert paretoshop("check", orders, new / name).returncode == 0
    expected = {"A1": (0, 600), "B1": (240, 300), "B2": (300, 300), "C1": (0, 120)}
    for now in None, orders:
        shop, begun = begun_work(new, now, at=400)
        assert (begun, assumed_in(shop), shop.warnings) == (expected, ["A1", "C1"], ())
    begun = begun_work(entered(new, {("A", 10): {MADE: 6}}), at=400)[1]
    assert begun == expected | {"A1": (0, 460)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_a_floor_that_goes_its_own_way_is_followed_through_four_replans(tmp_path, seed):
    floor, chance = Floor(seed, orders=6), random.Random(seed)
    rows = [
        f"{lot.order},{lot.step},{lot.machine},{lot.pieces},{lot.pieces},20" for lot in floor.lots
    ]
    (orders := tmp_path / "orders.csv").write_text(
        "\n".join(["Order,Step,Machine,Hours,Op qty,Due", *rows])
    )
    result = solve(orders, objectives="weighted-tardiness", out=(plan := tmp_path / "0"), **QUICK)
    reported = set()
    for day in range(1, 5):
        floor.work(chance.randint(2, 7))
        entries = {
            (lot.order, lot.step): chance.choice(
                [{MADE: lot.made}, {LEFT: lot.left} if lot.made else {MADE: 0}]
            )
            for lot in floor.lots
            if (lot.order, lot.step) not in reported
        }
        reported |= {(lot.order, lot.step) for lot in floor.lots if not lot.left}
        entered(plan, entries, f"Work lists {result.recommended_index + 1}")
        now, plan, earlier = orders if seed % 2 else None, tmp_path / str(day), plan
        result = replan(earlier, now, at=floor.now, out=plan, **QUICK)
        assert (result.shop.warnings, result.shop.replanning.assumed) == ((), ())
        placed = list(zip(floor.lots, schedule_table(result.recommended), strict=True))
        for lot, row in placed:
            assert max(row["end"], floor.now) - max(row["start"], floor.now) == lot.left, (lot, row)
            assert lot.state != "begun" or row["start"] <= floor.now
        for machine in MACHINES:
            spans = sorted(
                (max(r["start"], floor.now), r["end"])
                for x, r in placed
                if x.left and x.machine == machine
            )
            assert all(end <= start for (_, end), (start, _) in pairwise(spans))
        assert paretoshop("check", orders, plan / "schedules.xlsx").returncode == 0


def test_work_that_is_done_ahead_overnight_does_not_end_before_it_starts(tmp_path):
    builder = ShopBuilder(
        start="2027-03-01 08:00", unit="hours", working_hours="Mon-Fri 08:00-16:00"
    )
    shop = builder.add_job("A", [("Saw", 9), ("Mill", 2)]).build()
    result_of([Schedule(shop, [[0, 9]])]).save(tmp_path)
    new, _ = begun_work(entered(tmp_path, {("A", 2): {DONE: "x"}}), at="2027-03-02 07:00")
    row = schedule_table(Schedule(new, [[0, 8]]))[1]
    assert row["start"] == row["end"] == datetime(2027, 3, 1, 16)
