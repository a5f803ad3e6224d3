"""Workers and tools on the page, in a browser."""

import pytest

from jssp_instances import Schedule, ShopBuilder
from jssp_instances.replanning.deriving import replanned_shop
from tests.support.pages import PHONE, csv_of, printed, records, saved_csv, table, workbook_of
from tests.support.plans import ODD_NAMES, crew_result, result_of, small_result
from tests.support.staffed_plans import staffed_plan, staffed_replan

pytestmark = pytest.mark.slow

#: Each outline of some paths, as its row and the times at which it begins and ends.
BOXES = r"""(paths) => {
    const { timeAt, y, rowHeight } = viewport.frame();
    const pattern = /M(\S+) (\S+?)h(\S+?)v(\d+)/g;
    const at = (pixel) => Math.round(timeAt(pixel));
    return paths.flatMap((path) => [...path.getAttribute("d").matchAll(pattern)])
        .map((box) => box.map(Number)).filter(([, , , , height]) => height > 4)
        .map(([, x, top, width]) => [Math.floor((top - y(0)) / rowHeight), at(x), at(x + width)]);
}"""


def boxes(page, kind):
    return sorted(page.locator(f"#gantt .{kind}").evaluate_all(BOXES))


def test_a_shop_without_workers_shows_nothing_of_them(report):
    page = report(small_result())
    page.evaluate("location.hash = 'by=worker'")
    assert "worker" not in page.inner_text("body").lower()
    assert page.locator("#gantt .row-name").count() == 2


def test_the_chart_by_worker_shows_attended_work_and_is_kept_in_the_address(report):
    page = report(crew_result())
    assert boxes(page, "unattended") == [[0, 2, 6]]
    page.click("#by-worker")
    page.select_option("#list-worker", label="Ben")
    page.select_option("#list-worker-day", label="Tue 2 Mar")
    assert page.url.endswith("#by=worker&worker=Ben&worker-day=2027-03-02")
    page.reload()
    assert boxes(page, "bars") == [[0, 1, 2], [0, 2, 8], [0, 12, 14], [1, 8, 10]]
    assert (boxes(page, "changeover"), boxes(page, "down")) == ([[0, 0, 1]], [[0, 8, 12]])
    assert table(page, "worker-list")[1:] == [
        ["Tue 2 Mar · busy for 2 hours"],
        ["08:00", "10:00", "Run", "C", "1", "Lathe", "Vice", "Mon 1 Mar, 16:00", "2 hours"],
    ]


def test_loads_and_reasons_name_workers_and_tools(report):
    page = report(crew_result())
    assert table(page, "workers")[0] == [
        "Anna",
        "9 hours",
        "1 hour",
        "10 hours",
        "2 hours",
        "",
        "100%",
    ]
    assert table(page, "tools") == [["Vice", "7 hours", "1 hour", "4 hours", "", "57%"]]
    assert table(page, "worker-loads")[1:] == [["Anna", "100", "50"], ["Ben", "", "50"]]
    assert ["Saw", "75", "25"] in table(page, "loads")
    assert "the worker Anna (100% busy)" in page.inner_text("#bottlenecks")
    assert "4 hours for its tool Vice." in page.text_content("#jobs")


def test_each_worker_gets_a_printed_sheet(report):
    anna, ben = printed(report(crew_result()), "#print-worker-lists")
    assert anna.startswith("Anna · Crew, schedule 1")
    for words in "08:00 09:00 Change over", "unattended until Mon 1 Mar, 14:00", "Away from Tue":
        assert words in anna
    assert "Lathe" in ben


@pytest.mark.parametrize("plan", [staffed_plan, staffed_replan])
def test_the_page_lists_and_saves_what_the_spreadsheets_do(report, plan):
    for seed in 0, 1, 5, 10, 15:
        schedule, *_ = plan(seed)
        result = result_of([schedule])
        page = report(result)
        assert saved_csv(page) == csv_of(schedule)
        page.select_option("#list-worker", label="All workers")
        rows = [row[:5] for row in table(page, "worker-list") if row[2:3] not in ([], ["Task"])]
        expected = [
            [clock(row["From"]), clock(row["To"]), row["Task"], row["Job"], str(row["Step"])]
            for row in records(workbook_of(result), "Worker lists")
            if row["Job"]
        ]
        assert [[cell.replace("24:00", "00:00") for cell in row] for row in rows] == expected, seed


def clock(moment):
    return str(moment) if isinstance(moment, int) else f"{moment:%H:%M}"


def test_work_is_cut_at_a_midnight_that_lies_between_two_ticks(report):
    builder = ShopBuilder(
        start="2027-03-01 20:00", unit="hours", working_hours="Mon-Fri 20:00-06:00"
    )
    builder.add_worker("Owl").add_machine("Mill", workers="Owl").add_job("A", [("Mill", 7)], due=7)
    result = result_of([Schedule(builder.build(), [[0]])])
    assert [row[:2] for row in table(report(result), "worker-list")[1:]] == [
        ["Mon 1 Mar · busy for 4 hours"],
        ["20:00", "24:00"],
        ["Tue 2 Mar · busy for 3 hours"],
        ["00:00", "03:00"],
    ]
    rows = records(workbook_of(result), "Worker lists")
    assert [(row["Day"].day, row["Busy (hours)"]) for row in rows] == [(1, 4), (2, 3)]


def test_a_stopped_run_still_shows_every_schedules_workers(report):
    (plan,) = crew_result().front
    later = Schedule(plan.shop, [[1, 6], [2], [16]], workers=plan.workers)
    result = result_of([plan, later])
    page = report(result, explained=[result.recommended_index])
    assert "Jobs wait" in page.inner_text("#workers-head")
    page.click("#next")
    assert "Jobs wait" not in page.inner_text("#workers-head")
    assert table(page, "workers")[0][:2] == ["Anna", "9 hours"]


def test_a_replan_lists_what_is_reassigned(report):
    (plan,) = crew_result().front
    shop = replanned_shop(plan, 7, absent=[("Ben", 8, 12)])
    workers = [["Anna", None], ["Anna"], ["Anna"]]
    page = report(result_of([Schedule(shop, [[1, 6], [2], [14]], workers=workers)]))
    assert "Ben is away from Tue 2 Mar, 08:00" in page.inner_text("#news")
    assert page.inner_text("#change-count").startswith("0 operations moved, 0 new, 1 reassigned")
    assert table(page, "changes")[1][-3:] == [
        "Anna",
        "reassigned",
        "Lathe with Ben at Tue 2 Mar, 08:00",
    ]


def test_names_of_workers_and_tools_stay_text_and_fit_a_phone(report):
    result = crew_result(*ODD_NAMES[:2], "=1+1")
    page = report(result)
    page.set_viewport_size(PHONE)
    page.click("#by-worker")
    page.select_option("#list-worker", label="All workers")
    assert [row[0] for row in table(page, "workers")] == ODD_NAMES[:2]
    assert table(page, "worker-list")[0] == ODD_NAMES[:1]
    assert page.evaluate("[window.ran, document.images.length]") == [None, 0]
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert saved_csv(page) == csv_of(result.front[0])
