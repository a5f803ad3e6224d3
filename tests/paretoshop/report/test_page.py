"""report.html, driven in headless Chromium."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

from paretoshop import Objective, Schedule, ShopBuilder, read, solve
from paretoshop.report.colours import job_colour
from tests.support.commands import DATA
from tests.support.pages import csv_of, saved_csv, table
from tests.support.plans import (
    CALENDAR,
    ODD_NAMES,
    odd_columns,
    random_result,
    random_shop,
    result_of,
    small_result,
)

pytestmark = pytest.mark.slow


def chart(page):
    return page.inner_html("#gantt")


def test_clicking_a_point_shows_its_schedule(report):
    page = report(small_result(unit="hours"))
    assert page.inner_text("#title") == "Schedule 2 of 2"
    assert page.is_visible("#badge")
    assert "2 hours longer, but the worst delay is 3 hours shorter" in page.inner_text("#trade")
    assert "only schedule found that meets every due date" in page.inner_text("#reason")
    before = chart(page)
    page.locator("#front .point").first.click()
    assert chart(page) != before
    assert not page.is_visible("#badge")
    assert table(page, "jobs") == [
        [
            "B",
            "4",
            "7",
            "3 hours late",
            "It waited 2 hours for Paint and 1 hour for other machines.",
        ],
        ["A", "12", "6", "6 hours early", ""],
    ]
    assert [row[-1] for row in table(page, "machines")] == ["86%", "57%"]
    assert page.inner_text("#bottlenecks") == "The bottleneck is Paint (86% busy)."
    assert page.locator("#gantt .missed").count() == 1
    assert sorted(page.evaluate("[...state.schedule.critical]")) == [0, 1, 3]
    page.click("#back")
    assert chart(page) == before


def test_the_keyboard_is_enough(report):
    page = report(small_result(**CALENDAR))
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowLeft")
    assert page.inner_text("#title") == "Schedule 1 of 2"
    page.locator("#jobs button").first.press("Enter")
    assert table(page, "route-rows")[1:] == [
        ["1", "Saw", "Wed 3 Mar, 10:00", "Wed 3 Mar, 14:00", "3 hours"],
        ["2", "Paint", "Wed 3 Mar, 16:00", "Wed 3 Mar, 17:00", "1 hour"],
    ]
    page.press("#viewport", "+")
    assert page.is_enabled("#zoom-fit")
    page.keyboard.press("Escape")
    assert not page.is_visible("#route")


@pytest.mark.parametrize("by", ["machine", "job"])
def test_a_bar_has_its_jobs_colour_and_tells_its_story(report, by):
    page = report(small_result())
    page.click(f"#by-{by}")
    bars = page.locator(f'#gantt .bars[style*="{job_colour(0)}"]')
    box = bars.bounding_box()
    page.mouse.click(box["x"] + box["width"] - 20, box["y"] + box["height"] - 10)
    assert page.inner_text("#tip").splitlines()[:3] == ["A", "Step 2 on Paint", "4 to 9 (5)"]
    assert page.input_value("#follow") == "0"


def test_odd_names_stay_text_and_one_point_needs_no_front(report):
    shop = random_shop(0, ODD_NAMES, ODD_NAMES[:3], name=ODD_NAMES[0])
    page = report(random_result(odd_columns(shop), 1, ["makespan"]))
    page.click("#by-job")
    page.select_option("#follow", "1")
    assert page.inner_text("h1") == ODD_NAMES[0]
    assert set(page.locator("#jobs button").all_text_contents()) == set(ODD_NAMES)
    assert {row[1] for row in table(page, "jobs")} == set(ODD_NAMES)
    assert page.locator("#warnings li").all_text_contents() == ODD_NAMES
    page.evaluate("() => { window.print = () => dispatchEvent(new Event('beforeprint')); }")
    page.click("#print-lists")
    assert page.locator("#printed-lists table").count() == 3
    assert page.evaluate("[window.ran, document.images.length]") == [None, 0]
    page.reload()  # from an address that holds an odd name
    assert page.input_value("#follow") == "1"
    assert page.evaluate("[window.ran, document.images.length]") == [None, 0]
    assert not page.is_visible("#front")


def test_three_objectives_can_be_seen_from_any_side(report):
    objectives = ["makespan", "total-tardiness", "tardy-jobs"]
    page = report(random_result(random_shop(0), 6, objectives))
    page.select_option("#up", "2")
    assert page.locator("#front .axis-title").all_text_contents() == ["Makespan", "Late jobs"]
    assert page.inner_text("#shade") == "Darker is better for total delay."


@pytest.mark.parametrize("settings", [{}, CALENDAR])
def test_the_page_saves_the_same_csv_as_the_run(report, settings):
    thirds = [Fraction(n, 3) for n in range(20)]
    result = random_result(odd_columns(random_shop(0, ODD_NAMES, 3, thirds, **settings)), 2)
    assert saved_csv(report(result)) == csv_of(result.recommended)


def test_a_large_shop_can_be_scrolled_zoomed_and_printed(report):
    page = report(random_result(random_shop(0, 500, 20, **CALENDAR), 2))
    page.click("#by-job")
    names = page.locator("#gantt .row-name title")
    assert names.count() < 60
    page.select_option("#follow", "499")
    assert names.last.text_content() == "Order 500"
    page.keyboard.press("Escape")
    page.click("#by-machine")
    labels = page.locator("#gantt .bar-name").count()
    for _ in range(6):
        page.click("#zoom-in")
    assert page.locator("#gantt .bar-name").count() > labels
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator("#printed-gantt svg").last.locator(".row-name").count() == 20


def test_a_shop_that_takes_no_time_is_drawn(report):
    page = report(random_result(random_shop(0, 2, 2, [0], **CALENDAR)))
    assert "NaN" not in chart(page)
    assert page.locator("#gantt .bars").count() == 2


def test_each_point_of_a_flexible_shop_shows_and_saves_its_own_machines(report):
    builder = ShopBuilder().add_job("A", [{"Old": 4, "New": 2}]).add_job("B", [("New", 3)])
    shop = builder.build()
    spread = Schedule(shop, [[0], [0]], [["Old"], ["New"]])
    thrifty = Schedule(shop, [[3], [0]], [["New"], ["New"]])
    page = report(result_of([spread, thrifty], ("makespan", "total-workload")))
    for index, work in enumerate([[["Old", "4"], ["New", "3"]], [["New", "5"], ["Old", "0"]]]):
        page.locator("#front .point").nth(index).click()
        assert [row[:2] for row in table(page, "machines")] == work
        assert saved_csv(page) == csv_of((spread, thrifty)[index])
    assert "Highest workload" in page.inner_text("#scores")
    assert "workload" not in report(small_result()).inner_text("#scores")


def test_an_own_objective_is_shown_as_text_and_on_a_scale_below_zero(report):
    name = "<img src=x> {gain}"
    gain = Objective(name, lambda batch: -batch.completions.sum(axis=1) / 7, batched=True)
    result = solve("ft06", objectives=["makespan", gain], generations=2, population=6, seed=1)
    page = report(result)
    assert page.locator("#front .point").count() == len(result.front) > 1
    assert name in page.inner_text("#scores")
    assert str(int(result.recommended.value(name))) in page.inner_text("#scores").replace("−", "-")
    assert re.search(r"-\d\d", page.locator("#front").text_content().replace("−", "-"))


def test_hours_and_minutes_derived_dates_and_notes_stand_with_the_results(report):
    shop = replace(read(DATA / "thirds.csv"), notes=("Ignored the column 'Colour'.",))
    page = report(result_of([Schedule(shop, [[0, Fraction(37, 12)], [0], [Fraction(37, 12)]])]))
    assert table(page, "work-list")[1][:5] == ["A", "10", "0:00", "3:05", "3:05"]
    assert "4 h 25 min" in page.inner_text("#scores")
    assert "3.08" not in page.inner_text("body")
    top = page.inner_text("main > :first-child")
    assert "No due date was given for B (taken as 2 h 24 min)." in top and "Colour" in top
    assert [row[1] for row in table(page, "jobs") if row[0] == "B"] == ["2:24 derived"]


def test_a_due_date_at_closing_time_is_marked_within_its_own_day(report):
    builder = ShopBuilder(**CALENDAR).add_job("A", [("Saw", 30)], due="2027-03-05")
    page = report(result_of([Schedule(builder.build(), [[0]])]))
    marker = page.locator("#gantt .due").evaluate(
        "(path) => path.getBBox().x + path.getBBox().width"
    )
    friday, monday = (
        float(page.locator("#gantt .day", has_text=day).get_attribute("x"))
        for day in ("Fri 5 Mar", "Mon 8 Mar")
    )
    assert friday < marker <= monday + 0.001


def test_a_proof_after_a_warning_holds_only_for_the_shop_as_read(report):
    result = replace(small_result(), optimal=True)
    assert report(result).inner_text("#optimality").startswith("Proven optimal: ")
    page = report(replace(result, shop=replace(result.shop, warnings=("'Crew' was not used.",))))
    assert "'Crew' was not used." in page.inner_text("main > :first-child")
    assert "optimal for the shop as read" in page.inner_text("#optimality")


def test_a_stopped_runs_page_says_where_it_lacks_the_reasons(report):
    page = report(small_result(), explained=[1])
    assert not page.is_visible("#unexplained")
    page.click("#previous")
    assert page.is_visible("#unexplained")
