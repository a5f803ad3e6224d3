"""The page of a workshop with many orders: on a desk, on a phone and on paper."""

import re

import pytest

from tests.support.pages import DESK, PHONE, csv_of, printed, records, saved_csv, table, workbook_of
from tests.support.workshops import workshop_result

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def result():
    return workshop_result(200, 2)


def names(page):
    return [row[0] for row in table(page, "jobs")]


@pytest.mark.parametrize("size", [DESK, PHONE], ids=["desk", "phone"])
def test_200_orders_fit_the_screen_and_can_be_sorted_searched_and_zoomed(report, result, size):
    page, jobs = report(result), result.shop.jobs
    page.set_viewport_size(size)
    overflow = "(element) => element.scrollWidth - element.clientWidth"
    for part in ("html", "#jobs-card .scroll", "#machines-card .scroll"):
        assert page.locator(part).evaluate(overflow) == 0, part
    tops = [page.locator(part).bounding_box()["y"] for part in ("#warnings", "#derived", "#choice")]
    assert tops == sorted(tops)

    rows = records(workbook_of(result), "Jobs")
    rows.sort(key=lambda row: row["Due"] - row["Completion"])
    assert names(page) == [row["Job"] for row in rows]
    page.click("#jobs-head >> text=Qty")
    quantities = [int(row[2]) for row in table(page, "jobs")]
    assert quantities == sorted(int(dict(job.details)["Qty"]) for job in jobs)
    page.click("#jobs-head >> text=Qty")
    assert [int(row[2]) for row in table(page, "jobs")] == quantities[::-1]

    page.fill("#search", "keel SHAFT")
    wanted = [
        job for job in jobs if {"Keel Marine", "Drive shaft"} <= {*dict(job.details).values()}
    ]
    assert sorted(names(page)) == [job.name for job in wanted] != []
    page.check("#only-late")
    late = {row["Job"] for row in rows if row["Completion"] > row["Due"]}
    assert sorted(names(page)) == [job.name for job in wanted if job.name in late]

    assert page.locator("#gantt .bar-name").count() == 0
    for _ in range(6):
        page.click("#zoom-in")
    page.locator("#jobs button").first.click()
    assert names(page)[0] in page.locator("#gantt .bar-name").all_text_contents()
    assert [row[0] for row in table(page, "route-rows")] == ["Step", "10", "20", "30", "40", "50"]
    assert page.locator("html").evaluate(overflow) == 0


def test_200_orders_print_whole(report, result):
    sheets = printed(report(result))
    assert "Operator" in sheets[0] and "Recommended because" in sheets[0]
    listing = [text for text in sheets if "Finishes" in text]
    assert {*re.findall(r"W\d{3}", " ".join(listing))} == {job.name for job in result.shop.jobs}
    assert len(sheets) < 30


def test_40_orders_print_on_at_most_12_pages_and_each_machine_gets_its_own_list(report):
    result = workshop_result(40)
    page = report(result)
    sheets = printed(page)
    assert len(sheets) <= 12
    charts = " ".join(text for text in sheets if "% busy" in text and "Finishes" not in text)
    assert {*re.findall(r"W\d{3}", charts)} == {job.name for job in result.shop.jobs}

    lists = {}
    for text in printed(page, "#print-lists"):
        (machine,) = re.findall(r"(Saw|Lathe \d|Mill \d|Drill|Plater|Paint) · Workshop", text)
        lists.setdefault(machine, []).extend(re.findall(r"(W\d{3}) \d0 [A-Z]", text))
    rows = [row for row in records(workbook_of(result), "Work lists") if row["Job"]]
    assert lists == {
        machine: [row["Job"] for row in rows if row["Machine"] == machine]
        for machine in result.shop.machines
    }


def test_the_page_agrees_with_the_workbook_and_the_csv_file(report):
    result = workshop_result(30)
    page, book = report(result), workbook_of(result)
    reasons = {row["Job"]: row["Why"] or "" for row in records(book, "Jobs")}
    assert {row[0]: row[-1] for row in table(page, "jobs")} == reasons
    assert saved_csv(page) == csv_of(result.recommended)
    for machine in ("Lathe 1", "Paint"):
        page.select_option("#list-machine", label=machine)
        rows = [row for row in records(book, "Work lists") if row["Machine"] == machine]
        shown = [row[-1] for row in table(page, "work-list")[1:]]
        assert shown == [row["Note"] or "" for row in rows]
