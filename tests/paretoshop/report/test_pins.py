"""Pins, frozen work, overtime and calendar lateness, in every view."""

import csv
import random
from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from matplotlib.figure import Figure

from jssp_instances import Schedule, ShopBuilder, Step
from jssp_instances.replanning.deriving import replanned_shop
from paretoshop import load_result, plot_gantt, promise
from paretoshop.report.findings.delays import late_reasons
from paretoshop.report.tables import DatedTimeline
from tests.support.pages import csv_of, records, saved_csv, table, workbook_of
from tests.support.plans import crew_result, frozen_result, pinned_result, result_of

PINNED = {
    "A": "not before Thu 4 Mar, 12:00",
    "B": "fixed start",
    "C": "must finish by Sat 6 Mar, 12:00",
}
NEWS = [
    "Overtime for Mill on Sat 6 Mar, 08:00 to 12:00; for Saw on Sat 6 Mar, 08:00 to 14:00.",
    "The plan is frozen until Thu 4 Mar, 16:00: 2 operations keep their machine and order.",
    "New in the shop: R.",
]


def reasons(result):
    found = late_reasons(DatedTimeline(result.front[0]))
    return {result.shop.jobs[job].name: text for job, text in found.items()}


def keys(page):
    return set(page.locator(".legend > span:visible").all_text_contents())


def tip_at(page, selector):
    box = page.locator(f"#gantt {selector}").last.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2 + 3, box["y"] + box["height"] / 2)
    return page.locator("#tip div").all_text_contents()


def test_the_workbook_names_pins_overtime_and_the_freeze():
    book = workbook_of(pinned_result())
    assert {r["Job"]: r["Pinned"] for r in records(book, "Work lists") if r["Pinned"]} == PINNED
    finishes = [row["Must finish by"] for row in records(book, "Jobs")]
    assert finishes == [None, None, datetime(2027, 3, 6, 12), None]
    assert ("Overtime", "Overtime for Mill on Sat 6 Mar, 08:00 to 12:00.") in book["Notes"].values
    book = workbook_of(frozen_result())
    frozen = [(r["Job"], r["Step"]) for r in records(book, "Work lists") if r["Pinned"] == "frozen"]
    assert frozen == [("D", 1), ("A", 2)]
    assert [text for kind, text in book["Notes"].values if kind == "Replan"][1:4] == NEWS


def test_the_csv_file_ends_with_a_column_for_each_kind_of_pin():
    header, *rows = csv.reader(csv_of(pinned_result().front[0]).splitlines())
    assert header[-3:] == ["earliest start", "fixed start", "finish by"]
    assert {row[0]: row[-3:] for row in rows if any(row[-3:])} == {
        "A": ["2027-03-04 12:00:00", "", ""],
        "B": ["", "2027-03-05 10:00:00", ""],
        "C": ["", "", "2027-03-06 12:00:00"],
    }
    header, *rows = csv.reader(csv_of(frozen_result().front[0]).splitlines())
    assert header[-4:] == ["old start", "fixed start", "finish by", "frozen"]
    assert [row[0] for row in rows if row[-1] == "yes"] == ["D", "A"]


def test_the_reasons_name_the_pins():
    assert reasons(pinned_result()) == {
        "A": "It waited 4 hours for its material (an earliest start).",
        "B": "It waited 10 hours for its fixed start.",
        "C": "It waited 9 hours for Mill and 3 hours behind work with a fixed start (such as B).",
        "D": "It waited 6 hours for Saw, and paused for 4 hours while its machine was not working.",
    }
    assert reasons(frozen_result())["R"] == (
        "After the replanning it waited 1 hour for Saw and 11 hours behind frozen work (such as D)."
    )


def test_a_job_may_wait_behind_the_fixed_work_of_its_worker():
    builder = ShopBuilder(unit="hours").add_worker("Ann")
    builder.add_job("Test", [Step("Rig", 3, workers="Ann", fixed_start=0)], due=9)
    shop = builder.add_job("A", [Step("Saw", 1, workers="Ann")], due=2).build()
    assert reasons(result_of([Schedule(shop, [[0], [3]])])) == {
        "A": "It waited 3 hours behind work with a fixed start (such as Test)."
    }


@pytest.mark.parametrize("by", ["machine", "job"])
def test_the_plot_marks_each_where_it_is(by):
    ax = plot_gantt(pinned_result().front[0], by, Figure().subplots())
    drawn = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    labels = "Has an earliest start", "Fixed start", "Must finish by a set time"
    assert [drawn[label].get_offsets()[:, 0].tolist() for label in labels] == [[4], [10], [20]]
    assert {tuple(path.get_extents().intervalx) for path in drawn["Overtime"].get_paths()} == {
        (16, 20)
    }
    ax = plot_gantt(frozen_result().front[0], by, Figure().subplots())
    drawn = dict(zip(*reversed(ax.get_legend_handles_labels()), strict=True))
    spans = [tuple(path.get_extents().intervalx) for path in drawn["Frozen"].get_paths()]
    assert (spans, drawn["Frozen"].get_hatch()) == ([(6, 9), (6, 17)], "...")


@pytest.mark.slow
def test_the_page_marks_pins_and_overtime(report):
    result = pinned_result()
    page = report(result)
    assert {"overtime", "fixed start", "has an earliest start"} <= keys(page)
    assert "frozen" not in keys(page)
    page.locator("#gantt").scroll_into_view_if_needed()
    assert "Pinned: fixed start" in tip_at(page, ".pin.fixed")
    assert f"Pinned: {PINNED['A']}" in tip_at(page, ".pin.earliest")
    assert page.text_content("#overtime") == "Overtime for Mill on Sat 6 Mar, 08:00 to 12:00."
    assert saved_csv(page) == csv_of(result.front[0])
    assert {row[0]: row[-1] for row in table(page, "jobs")} == reasons(result)
    days = page.locator("#list-day option").all_text_contents()
    assert days == ["All days", "Thu 4 Mar", "Fri 5 Mar", "Sat 6 Mar", "Mon 8 Mar"]
    page.select_option("#list-machine", label="All machines")
    page.select_option("#list-day", label="Sat 6 Mar")
    caption, header, row = table(page, "work-list")
    listed = dict(zip(header, row, strict=True))
    assert caption == ["Mill · Sat 6 Mar"]
    assert (listed["Busy that day"], listed["Pinned"]) == ("4 hours", PINNED["C"])


@pytest.mark.slow
def test_the_page_of_a_replan_tells_of_the_freeze_and_of_what_is_assumed(report):
    result = frozen_result()
    page = report(result)
    assert page.locator("#news li").all_text_contents() == NEWS
    assert {"frozen", "end of the freeze"} <= keys(page)
    assert page.locator("#gantt .frozen").last.get_attribute("d").count("M") == 2
    assert table(page, "assumed")[1:] == [
        ["A", "1", "Saw", "Thu 4 Mar, 12:00", "Thu 4 Mar, 14:00", "running"]
    ]
    assert saved_csv(page) == csv_of(result.front[0])


@pytest.mark.slow
def test_a_workers_overtime_is_on_their_list(report):
    plan = crew_result().front[0]
    shop = replanned_shop(plan, 0, overtime=[("all", "2027-03-01 16:00", "2027-03-01 18:00")])
    page = report(result_of([Schedule(shop, [[1, 6], [2], [10]], workers=plan.workers)]))
    page.select_option("#list-worker", label="Anna")
    assert ["10:00", "18:00", "Run", "B"] in [row[:4] for row in table(page, "worker-list")]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_pages_calendar_counts_the_hours_that_are_worked(report, seed):
    chance, start = random.Random(seed), datetime(2027, 3, 4 + seed, 8)
    hours = [start + timedelta(hours=n) for n in range(24 * 12)]
    builder = ShopBuilder(start=start, unit="hours", working_hours="Mon-Fri 08:00-16:00")
    builder.add_job("A", [("Saw", 60)]).add_downtime("2027-03-10", "2027-03-10")
    extra = set()
    for first in [0, *chance.sample(range(200), 4)]:
        last = first + chance.randint(1, 30)
        builder.add_overtime(hours[first], hours[last])
        extra.update(hours[first:last])
    usual = {hour for hour in hours if hour.weekday() < 5 and 8 <= hour.hour < 16}
    worked = sorted(hour for hour in usual | extra if hour.day != 10)[:60]
    page = report(result_of([Schedule(builder.build(), [[0]])]))
    found = page.evaluate(
        "[...Array(60).keys()].map((n) => [isoText(momentOf(n / inUnits(1), false)),"
        " isoText(momentOf((n + 1) / inUnits(1), true)),"
        " inUnits(ticksOf(momentOf(n / inUnits(1), false)))])"
    )
    assert found == [[str(at), str(at + timedelta(hours=1)), n] for n, at in enumerate(worked)]
    days = [row for row in table(page, "loads") if row[0] == ""]
    assert len(days[0]) - 1 == len({hour.date() for hour in worked})


@pytest.mark.parametrize(("unit", "hours"), [("hours", 1), ("days", 24)])
def test_under_calendar_lateness_the_workbook_adds_up_to_the_scores(unit, hours):
    calendar = {"start": "2027-03-04 08:00", "working_hours": "Mon-Fri 08:00-16:00"}
    builder, hour = ShopBuilder(unit=unit, lateness="calendar", **calendar), timedelta(hours=1)
    builder.add_job("Weekend", [("Saw", 17 * hour)], due="2027-03-05")
    builder.add_job("Evening", [("Mill", 9 * hour)], due="2027-03-04 20:00")
    builder.add_job("Drying", [Step("Booth", 8 * hour, wait=3 * hour)], due="2027-03-04")
    builder.add_job("Early", [("Lathe", 8 * hour)], due="2027-03-05 10:00")
    schedule = Schedule(builder.build(), [[0]] * 4)
    book = workbook_of(result_of([schedule], ["total-tardiness"]))
    jobs = records(book, "Jobs")
    lateness = [row[f"Lateness (calendar {unit})"] for row in jobs]
    assert lateness == pytest.approx([each / hours for each in (65, 13, 3, -18)])
    assert [row["Late by"] for row in jobs] == ["2 days 17 hours", "13 hours", "3 hours", None]
    score = records(book, "Front")[0][f"Total delay, calendar time ({unit})"]
    assert score == schedule.total_tardiness == pytest.approx(81 / hours)
    assert jobs[0]["Why"].startswith("In working time, its own work does not fit")


@pytest.mark.slow
def test_under_calendar_lateness_the_page_says_so(report):
    page = report(pinned_result(lateness="calendar"))
    assert "Worst delay, calendar time65 hours" in page.locator(".tile").all_text_contents()
    assert "D is 2 days 17 hours late" in page.text_content("#outcome")
    assert page.text_content("#working-time").startswith("Delays count calendar time")


@pytest.mark.slow
def test_a_promise_has_all_its_reports(report, tmp_path):
    builder = ShopBuilder(unit="hours").add_job("<i>A", [("x", 3)], due=3)
    plan = result_of([Schedule(builder.build(), [[0]])])
    shop = builder.add_job("R", [("x", 2)]).build()
    promise(plan, shop, at=0, job="R", generations=2, out=tmp_path / "offers")
    result = load_result(tmp_path / "offers")
    rows = [(row["Date"], row["Slips"]) for row in records(workbook_of(result), "Front")]
    assert rows == [("2 hours", "<i>A (2 hours)"), ("5 hours", "none")]
    page = report(result)
    assert page.locator("#offers td").all_text_contents() == [
        *("Schedule 1", "2 hours", "<i>A (2 hours)"),
        *("Schedule 2", "5 hours", "none"),
    ]
    assert page.text_content("#safe").startswith("R can be complete at 5 hours without")
    for number in 2, 1:
        page.click(f"#offers >> text=Schedule {number}")
        assert page.text_content("#offers .current button") == f"Schedule {number}"
        assert page.text_content("#title") == f"Schedule {number} of 2"


@pytest.mark.slow
def test_the_page_tells_the_promised_date_of_each_schedule(report):
    plan = frozen_result().front[0]
    shop = replace(plan.shop, replanning=replace(plan.shop.replanning, promised="R"))
    result = result_of([Schedule(shop, plan.starts)], ["completion", "weighted-tardiness"])
    assert records(workbook_of(result), "Front")[0]["Completion (hours)"] == 19
    assert report(result).text_content("#outcome").startswith("R is complete on Sat 6 Mar, 11:00.")
