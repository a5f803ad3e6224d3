"""The page's controls: the address, the keyboard, following an order, and the work lists."""

import csv
import re

import pytest

from paretoshop import load_result
from paretoshop.report.colours import job_colour
from tests.support.commands import DATA
from tests.support.pages import DESK, PHONE, csv_of, printed, saved_csv, table
from tests.support.plans import CALENDAR, random_result, random_shop, small_result
from tests.support.workshops import workshop_result

pytestmark = pytest.mark.slow

CONTROLS = """() => [...document.querySelectorAll("select, input, [aria-pressed], [aria-sort]")]
    .map((each) => [each.id, each.value, each.checked, each.ariaPressed, each.ariaSort])"""
#: The cells of a card that reach past the side of the window, or past their box.
CUT_OFF = """(cells) => cells.filter((cell) => {
    const { right, width } = cell.getBoundingClientRect();
    const edge = cell.closest(".scroll").getBoundingClientRect().right;
    return width && (right > Math.min(edge, innerWidth) + 1 || cell.scrollWidth > width + 1);
}).map((cell) => cell.textContent)"""


@pytest.fixture(scope="module")
def replanned():
    return load_result(DATA / "format-2" / "replan")


def view(page):
    marks = page.locator("#gantt .day, #gantt .row-name, #gantt .bar-name").all_text_contents()
    tables = [table(page, name) for name in ("jobs", "work-list", "route-rows")]
    return page.inner_text("#title"), page.evaluate(CONTROLS), marks, tables


def focused(page):
    return page.evaluate("document.activeElement.id || document.activeElement.textContent")


@pytest.mark.parametrize("way", ["reload", "back", "link"])
def test_the_view_comes_back_whole(report, example, way):
    page = report(example)
    first = view(page)
    page.click("#previous")
    page.click("#by-job")
    page.uncheck("#critical")
    page.select_option("#follow", label="WO-105")
    page.click("#zoom-in")
    page.fill("#search", "wo-10")
    page.click("#jobs-head >> text=Customer")
    page.select_option("#list-machine", label="Mill")
    page.select_option("#list-day", label="Wed 17 Mar")
    chosen, address = view(page), page.url
    assert all(old != new for old, new in zip(first, chosen, strict=True))
    if way == "reload":
        page.reload()
    else:
        page.goto("about:blank")
        page.go_back() if way == "back" else page.goto(address)
    assert view(page) == chosen


def test_back_undoes_a_choice(report, example):
    page = report(example)
    saw = view(page)
    page.select_option("#list-machine", label="Mill")
    mill = view(page)
    page.go_back()
    page.wait_for_function("document.getElementById('list-machine').value === '0'")
    assert view(page) == saw != mill


def test_an_address_of_another_plan_shows_the_usual_view(report, example):
    page = report(example)
    usual = view(page)
    page.goto(f"{page.url}#schedule=99&follow=Nobody&machine=Laser&day=x&zoom=-1&from=%&up=7")
    page.reload()
    assert view(page) == usual


def test_one_machines_list_is_printed_and_saved(report, example):
    page = report(example)
    page.select_option("#list-machine", label="Mill")
    header, *lines = csv_of(example.recommended).splitlines()
    own = [line for line in lines if line.split(",")[2] == "Mill"]
    assert saved_csv(page, "#save-list").splitlines() == [header, *own]
    (sheet,) = printed(page, "#print-list")
    assert sheet.startswith("Mill · machine-shop, schedule 3")
    assert re.findall(r"WO-\d+", sheet) == [line.split(",")[0] for line in own]


def test_one_days_list_has_all_that_is_worked_on_that_day(report, example):
    page, day = report(example), "2027-03-17"
    page.select_option("#list-machine", label="All machines")
    page.select_option("#list-day", label="Wed 17 Mar")

    def is_worked_on(row):
        if row["stretches of work"]:
            return day in row["stretches of work"] or day in row["changeover starts"]
        return (row["changeover starts"] or row["start"])[:10] <= day <= row["end"][:10]

    rows = list(csv.DictReader(csv_of(example.recommended).splitlines()))
    wanted = list(filter(is_worked_on, rows))
    assert list(csv.DictReader(saved_csv(page, "#save-list").splitlines())) == wanted != rows
    assert any(day not in row["start"] + row["end"] for row in wanted)  # it runs all day
    paper = " ".join(printed(page, "#print-list"))
    assert len(re.findall(r"WO-\d+ \d0 ", paper)) == len(wanted)
    assert paper.count("· Wed 17 Mar") == len({row["machine"] for row in wanted})


@pytest.mark.parametrize("width", [PHONE["width"], 768, 1024, DESK["width"]])
def test_no_reason_note_or_end_is_cut_off(report, replanned, width):
    page = report(replanned)
    page.set_viewport_size({"width": width, "height": 900})
    page.select_option("#list-machine", label="All machines")
    page.select_option("#follow", label="WO-105")
    wanted = "td" if width == PHONE["width"] else "td:is(.why, .note, [data-heading=End])"
    for card in ("#jobs-card", "#lists-card", "#changes-card", "#route"):
        page.locator(card).scroll_into_view_if_needed()
        cells = page.locator(f"{card} {wanted}")
        assert cells.count() and cells.evaluate_all(CUT_OFF) == [], card


def test_on_a_phone_each_cell_of_a_work_list_has_its_own_heading(report, example):
    page = report(example)
    page.set_viewport_size(PHONE)
    end = page.locator("#work-list td[data-heading=End]").first
    assert "End" in end.evaluate("(cell) => getComputedStyle(cell, '::before').content")
    assert not page.locator("#work-list th").first.is_visible()


@pytest.mark.parametrize("job", [3, 57, 119])
def test_the_followed_order_stays_in_view(report, job):
    page = report(random_result(random_shop(0, 120, 5, **CALENDAR), 3))
    page.select_option("#follow", str(job))
    bars = page.locator(f'#gantt g:not(.dim) > .bars[style*="{job_colour(job)}"]')
    for button in [*["zoom-in"] * 5, "by-job", "zoom-in", "zoom-out", "by-machine", "other"]:
        if button == "other":
            button = "next" if page.is_enabled("#next") else "previous"
        page.click(f"#{button}")
        assert bars.count(), button  # only what is in view is drawn


def test_the_order_that_is_searched_for_comes_first(report):
    page = report(random_result(random_shop(0, [f"J{k}" for k in range(1, 201)], 3), 1))
    for name in ("J1", "j2", "J19 "):
        page.fill("#search", name)
        rows = table(page, "jobs")
        assert (rows[0][0], len(rows) > 10) == (name.strip().upper(), True)


def test_the_focus_goes_along(report):
    page = report(small_result())
    page.locator("#jobs button", has_text="A").press("Enter")
    assert focused(page) == "viewport"
    page.keyboard.press("Escape")
    assert focused(page) == "A"
    for button, keeper in (("previous", "previous"), ("back", "title"), ("zoom-fit", "zoom-fit")):
        page.click("#zoom-in")
        page.press(f"#{button}", "Enter")
        assert focused(page) == keeper
    page.locator("#points button").first.press("Enter")
    assert (focused(page), page.inner_text("#title")) == ("title", "Schedule 1 of 2")
    page.press("#previous", "Enter")
    assert page.inner_text("#title") == "Schedule 1 of 2"


def test_escape_in_the_search_box_only_clears_it(report):
    page = report(small_result())
    page.select_option("#follow", label="B")
    page.fill("#search", "B")
    page.press("#search", "Escape")
    assert (page.input_value("#search"), len(table(page, "jobs"))) == ("", 2)
    assert page.is_visible("#route")


def test_an_empty_table_of_jobs_says_why(report):
    page = report(small_result())
    assert not page.is_visible("#no-jobs")
    page.check("#only-late")
    assert page.inner_text("#no-jobs") == "No job is late in this schedule."
    page.fill("#search", "Z")
    assert page.inner_text("#no-jobs") == "No late job fits the search."


def test_the_chart_is_printed_with_its_heading(report, example, replanned):
    tall = random_result(random_shop(0, 5, 35, **CALENDAR), 1)
    for result in (example, replanned, small_result(), workshop_result(12, 1), tall):
        (sheet,) = [text for text in printed(report(result)) if "Gantt chart" in text]
        assert "% busy" in sheet.partition("Gantt chart")[2], result.shop.name
