"""The spreadsheets and tables that a planner takes away."""

import csv
import re
from dataclasses import replace
from datetime import datetime, timedelta
from fractions import Fraction

import openpyxl
import pandas
import pytest

from paretoshop import Schedule, ShopBuilder, read
from paretoshop.check.files import check_file
from paretoshop.errors import RunError
from paretoshop.report import writing
from paretoshop.report.tables import schedule_table
from paretoshop.report.writing import write_reports
from tests.support.commands import DATA
from tests.support.pages import csv_of, records, workbook_of
from tests.support.plans import (
    CALENDAR,
    ODD_NAMES,
    odd_columns,
    random_result,
    random_shop,
    result_of,
    small_result,
)
from tests.support.processes import ROOT

SHEETS = ("Work lists", "Jobs", "Machines")


def rows_of(path, separator=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=separator))


def test_the_csv_files_of_a_small_front(tmp_path):
    write_reports(small_result(), tmp_path)
    assert (tmp_path / "schedule.csv").read_bytes() == (
        b"\xef\xbb\xbfjob,step,machine,start,end,duration\r\n"
        b"B,1,Saw,0,3,3\r\nA,1,Saw,3,4,1\r\nB,2,Paint,3,4,1\r\nA,2,Paint,4,9,5\r\n"
    )
    assert [row[:9] for row in rows_of(tmp_path / "front.csv")[1:]] == [
        ["1", "7", "3", "3", "3", "13", "1", "", "schedules/schedule-1.csv"],
        ["2", "9", "0", "0", "0", "13", "0", "yes", "schedules/schedule-2.csv"],
    ]


def test_the_workbook_of_a_small_front_with_dates(tmp_path):
    write_reports(small_result(**CALENDAR), tmp_path)
    book = openpyxl.load_workbook(tmp_path / "schedules.xlsx")
    assert book.sheetnames == [
        "Front",
        "Notes",
        *(f"{kind} {n}" for n in (2, 1) for kind in SHEETS),
    ]
    assert list(book["Front"].values)[2][:4] == (2, "Recommended", 9, 0)
    nine, noon, one, two, five = (datetime(2027, 3, 3, hour) for hour in (9, 12, 13, 14, 17))
    assert list(book["Work lists 2"].values)[1:3] == [
        ("Saw", "B", 1, nine, noon, 3, two, *[None] * 3),
        ("Saw", "A", 1, one, two, 1, datetime(2027, 3, 4, 14), *[None] * 3),
    ]
    why = "It waited 2 hours for Paint and 1 hour for other machines."
    assert list(book["Jobs 1"].values)[2] == ("B", 1, nine, two, five, 3, "late", "3 hours", why)
    assert list(book["Machines 1"].values)[2] == ("Paint", 6, 0, 2, 86, "yes")


def test_no_name_becomes_a_formula_or_markup(tmp_path):
    write_reports(
        result := random_result(odd_columns(random_shop(0, ODD_NAMES, ODD_NAMES[3:8])), 1), tmp_path
    )
    for separator in ",;\t":
        cells = [cell for row in rows_of(tmp_path / "schedule.csv", separator) for cell in row]
        assert not [cell for cell in cells if re.match(r"\s*[-+=@]", cell)]
    book = openpyxl.load_workbook(tmp_path / "schedules.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    names = {row[0] for row in book["Jobs 1"].values}
    assert names >= {name for name in ODD_NAMES if "\x07" not in name}
    assert names - {"Job"} == {row["=2+2"] for row in records(book, "Work lists")}
    for name in ("schedule.csv", "schedules.xlsx"):
        (verdict,) = check_file(result.shop, tmp_path / name)
        assert (verdict.conflicts, verdict.remarks) == ([], [])


@pytest.mark.parametrize("length", [33_000, 140_000])
def test_names_too_long_for_a_cell_are_told_apart_in_every_file(tmp_path, length):
    first, second = ("\N{WRENCH}" + "x" * length + end for end in "12")
    builder = ShopBuilder().add_job(first, [(first, 1), (second, 1)])
    result = random_result(builder.add_job(second, [(second, 2)]).build(), 1)
    result.save(tmp_path)
    for name in ("schedule.csv", "schedules.xlsx"):
        (verdict,) = check_file(result.shop, tmp_path / name)
        assert (verdict.conflicts, verdict.remarks) == ([], [])


def test_work_lists_carry_the_users_columns_and_step_numbers():
    result = random_result(read(ROOT / "examples" / "orders.xlsx"), 1)
    rows = [row for row in records(workbook_of(result), "Work lists") if row["Job"] == "A11"]
    assert {(row["Machine"], row["Step"], row["Part"], row["Due"]) for row in rows} == {
        (machine, step, "Drive shaft", timedelta(hours=40))
        for machine, step in [("Saw", 10), ("Lathe", 20), ("Mill", 30), ("Grinder", 40)]
    }
    listed = csv.DictReader(csv_of(result.front[0]).lstrip("\ufeff").splitlines())
    assert listed.fieldnames[:7] == [
        "job",
        "step",
        "machine",
        "start",
        "end",
        "duration",
        "own step",
    ]
    own = {(row["step"], row["own step"], row["Part"]) for row in listed if row["job"] == "A11"}
    assert own == {(str(step), str(10 * step), "Drive shaft") for step in range(1, 5)}


def test_the_workbook_shows_hours_and_minutes_and_the_csv_file_numbers():
    shop = replace(read(DATA / "thirds.csv"), warnings=("'Crew' was not used.",))
    schedule = Schedule(shop, [[0, Fraction(37, 12)], [0], [Fraction(37, 12)]])
    book = workbook_of(replace(result_of([schedule]), optimal=True))
    for cell in (book["Work lists 1"]["E2"], book["Work lists 1"]["F2"]):
        assert (cell.value, cell.number_format) == (timedelta(hours=3, minutes=5), "[h]:mm")
    assert book["Front"]["C2"].value == timedelta(hours=4, minutes=25)
    assert "A,1,Saw,0,3.0833333333333335,3.0833333333333335" in csv_of(schedule)
    assert [row["Due date"] for row in records(book, "Jobs")] == [None, "derived", None]
    notes = list(book.active.values)
    assert notes[1:3] == [
        ("Warning", "'Crew' was not used."),
        ("Due dates", "No due date was given for B (taken as 2 h 24 min)."),
    ]
    assert any("optimal for the shop as read" in text for _, text in notes)


def test_a_smaller_front_leaves_no_stale_schedule_and_spares_other_files(tmp_path):
    write_reports(random_result(random_shop(0), 8), tmp_path)
    (tmp_path / "schedules" / "schedule-3 edited.csv").write_text("mine")
    write_reports(small_result(), tmp_path)
    assert {path.name for path in tmp_path.rglob("*")} == {
        "report.html", "schedule.csv", "front.csv", "schedules.xlsx",
        "schedules", "schedule-1.csv", "schedule-2.csv", "schedule-3 edited.csv", ".checksums.json",
    }  # fmt: skip


def test_a_large_front_is_cut_to_the_budgets_and_says_so(tmp_path, monkeypatch):
    result = random_result(random_shop(0), 12)
    monkeypatch.setattr(writing, "MAX_CSV_ROWS", 4 * result.shop.num_operations)
    monkeypatch.setattr(writing, "MAX_WORKBOOK_ROWS", 1)
    write_reports(result, tmp_path)
    listed = [row[8] for row in rows_of(tmp_path / "front.csv")[1:]]
    assert len(listed) == len(result.front) > 4
    assert [(tmp_path / name).is_file() for name in listed].count(True) == 4
    book, number = openpyxl.load_workbook(tmp_path / "schedules.xlsx"), result.recommended_index + 1
    assert book.sheetnames == ["Front", "Notes", *(f"{kind} {number}" for kind in SHEETS)]
    assert list(book["Front"].values)[-1][0].startswith(f"1 of {len(result.front)} schedules")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("jobs", "machines", "points", "kept"),
    [
        (6, 4, 5, {".csv", ".html", ".xlsx"}),
        (500, 21, 1, {".csv", ".html"}),
        (500, 20, 30, {".csv", ".html"}),
        (2501, 20, 1, set()),
    ],
)
def test_a_stopped_run_leaves_out_what_is_slow_and_nothing_outdated(
    tmp_path, caplog, jobs, machines, points, kept
):
    write_reports(small_result(), tmp_path)
    result = random_result(random_shop(0, jobs, machines), points, ("makespan", "total-flow-time"))
    with caplog.at_level("INFO"):
        write_reports(result, tmp_path, hurried=True)
    assert {path.suffix for path in tmp_path.rglob("[!.]*.*")} == kept
    assert ("--resume will write" in caplog.text) == (".xlsx" not in kept)


@pytest.mark.parametrize("name", ["schedules", "schedules.xlsx"])
def test_something_in_the_way_gives_one_clear_error(tmp_path, name):
    (tmp_path / name).mkdir() if "." in name else (tmp_path / name).touch()
    with pytest.raises(RunError, match=f"{name}: cannot be written"):
        write_reports(small_result(), tmp_path)


def test_a_schedule_becomes_a_data_frame():
    frame = pandas.DataFrame(schedule_table(small_result().front[0]))
    assert list(frame.columns) == ["job", "step", "machine", "start", "end", "duration"]
    assert frame.to_numpy().tolist()[1:3] == [["A", 2, "Paint", 1, 6, 5], ["B", 1, "Saw", 1, 4, 3]]
    dated = pandas.DataFrame(schedule_table(small_result(**CALENDAR).front[0]))
    assert dated["end"].dt.hour.tolist() == [10, 16, 14, 17]
