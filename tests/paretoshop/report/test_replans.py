"""What a replan changes, in every view."""

import csv
from itertools import chain

import pytest
from matplotlib.figure import Figure

from jssp_instances import Schedule, ShopBuilder, conflicts
from jssp_instances.replanning.deriving import replanned_shop
from paretoshop import load_result, plot_gantt, read
from paretoshop.report.findings.delays import delays, late_reasons
from paretoshop.report.findings.loads import loads
from paretoshop.report.tables import DatedTimeline
from tests.jssp_instances.replanning.test_random_events import events
from tests.support.pages import csv_of, printed, records, saved_csv, table, workbook_of
from tests.support.plans import result_of
from tests.support.tables import saved

OBJECTIVES = ("weighted-tardiness", "moved-operations")
NOTE = "Replanned at 3, with 1 operation done, 1 running and 1 new. No longer in the shop: E."
NEWS = ["Saw is down from 3 to 5.", "New in the shop: R."]


def shop_of(last):
    builder = ShopBuilder().add_job("A", [("Saw", 2)], due=1).add_job("B", [("Saw", 3)], due=6)
    builder.add_job("C", [{"Saw": 2, "Mill": 3}], due=7).add_job("D", [("Saw", 1)], due=8)
    return builder.add_job(last, [("Mill", 1)], due=9).build()


@pytest.fixture(scope="module")
def result():
    """At 3 the saw fails until 5, in the middle of B. E is cancelled and R is new."""
    machines = [["Saw"]] * 4 + [["Mill"]]
    plan = Schedule(shop_of("E"), [[0], [2], [5], [7], [4]], machines)
    shop = replanned_shop(plan, 3, shop_of("R"), [("Saw", 3, 5)])
    moving = Schedule(shop, [[0], [2], [3], [7], [6]], [*machines[:2], ["Mill"], *machines[3:]])
    staying = Schedule(shop, [[0], [2], [7], [9], [3]], machines)
    assert conflicts(moving) == conflicts(staying) == []
    result = result_of([moving, staying], OBJECTIVES)
    assert (result.values, result.recommended) == ([(2, 1), (6, 0)], staying)
    return result


def test_the_workbook_and_the_csv_file_show_what_changed(result):
    book = workbook_of(result_of(result.front[:1], OBJECTIVES))
    assert list(book["Notes"].values)[1:4] == [("Replan", text) for text in (NOTE, *NEWS)]
    assert book["Work lists 1"].oddHeader.left.text.startswith("Replanned at 3")
    assert [(row["Job"], row["Change"], row["Note"]) for row in records(book, "Work lists")] == [
        ("A", "done", None),
        ("B", "running", "Runs only 2 to 3; 5 to 7."),
        (None, None, "Down from 3 to 5"),
        ("D", None, None),
        ("C", "moved", "Was on Saw at 5."),
        ("R", "new", None),
    ]
    jobs = records(book, "Jobs")
    assert [(row["Old end"], row["Completion"], row["Shift"]) for row in jobs] == [
        (2, 2, 0), (5, 7, 2), (7, 6, -1), (8, 8, 0), (None, 7, "new job"),
    ]  # fmt: skip
    assert [row["Why"] for row in jobs[:2]] == [
        "It was complete by the time of replanning.",
        "After the replanning it paused for 2 time units while its machine was not working.",
    ]
    listed = list(csv.DictReader(csv_of(result.front[0]).splitlines()))
    assert [row["change"] for row in listed] == ["done", "running", "", "moved", "new"]
    assert [row["old start"] for row in listed] == ["", "", "7", "5", ""]


def test_the_page_shows_what_each_point_changes(report, result, tmp_path):
    result.save(tmp_path / "saved")
    page = report(load_result(tmp_path / "saved"))
    assert page.inner_text("#replanned") == NOTE
    assert page.locator("#news li").all_text_contents() == NEWS
    assert page.inner_text("#change-count") == "0 operations moved, 1 new, 2 at other times"
    assert table(page, "changes")[1:] == [
        ["R", "1", "Mill", "3", "4", "new", ""],
        ["C", "1", "Saw", "7", "9", "later", "Saw at 5"],
        ["D", "1", "Saw", "9", "10", "later", "Saw at 7"],
    ]
    page.click("#previous")
    assert table(page, "changes")[1:] == [
        ["C", "1", "Mill", "3", "6", "moved", "Saw at 5"],
        ["R", "1", "Mill", "6", "7", "new", ""],
    ]
    assert {row[0]: row[2:5] for row in table(page, "jobs")} == {
        "A": ["2", "2", "none"],
        "B": ["7", "5", "2 later"],
        "C": ["6", "7", "1 sooner"],
        "D": ["8", "8", "none"],
        "R": ["7", "", "new job"],
    }
    assert [row[0] for row in table(page, "work-list")[1:]] == ["B", "Down from 3 to 5", "D"]
    begin = """(kind) => viewport.frame().timeAt(
        [...document.querySelectorAll(`#gantt .${kind}`)].at(-1).getBBox().x)"""
    begins = [page.evaluate(begin, kind) for kind in ("now", "moved", "added")]
    assert begins == pytest.approx([3, 3, 6], abs=0.01)
    assert saved_csv(page) == csv_of(result.front[0])
    page.click("#by-job")
    assert page.locator("#gantt .old-end").count() == 4


def test_the_printed_lists_cannot_pass_for_the_old_plans(report, result):
    saw, mill = printed(report(result), "#print-lists")
    for sheet in (saw, mill):
        assert "Replanned at 3, in place of earlier lists" in sheet
    assert "later" in saw and "Was on Saw at 5." in saw


def test_the_page_tells_of_progress_durations_and_due_dates(report, tmp_path):
    rows = "Order,Machine,Hours,Due / A,Saw,2,9 / B,Mill,4,9 / C,Mill,1,9 / D,Saw,1,9"
    shop = read(saved(tmp_path, rows))
    rows = "Order,Machine,Hours,Due,Status / A,Saw,2,9,not started / B,Mill,4,9,done"
    rows += " / C,Mill,1,8,in progress / D,Saw,3,9,not started"
    now = replanned_shop(Schedule(shop, [[0], [0], [4], [2]]), 1, read(saved(tmp_path, rows)))
    page = report(result_of([Schedule(now, [[1], [1], [3]])], OBJECTIVES))
    assert page.locator("#news li").all_text_contents() == [
        "Behind the plan: A.",
        "Ahead of the plan: C.",
        "Other durations or machines: D.",
        "Other due dates: C.",
    ]


def test_the_plot_shows_what_changed(result):
    ax = plot_gantt(result.front[0], ax=Figure().add_subplot())
    drawn = {each.get_label(): each for each in (*ax.collections, *ax.lines)}
    assert drawn["Time of replanning"].get_xdata() == [3, 3]
    assert [drawn[word].get_paths()[0].get_extents().x0 for word in ("Moved", "New")] == [3, 6]


def test_random_replans_are_told_truly():
    for seed in range(12):
        for shop, _, run in events(seed):
            schedule, at = Schedule(shop, run.starts, run.machines), shop.replanning.at
            words = [row["change"] for row in csv.DictReader(csv_of(schedule).splitlines())]
            assert words.count("moved") == run.values["moved-operations"]
            begun = words.count("done") + words.count("running")
            assert begun == sum(start < at for start in chain(*run.starts))
            times = DatedTimeline(schedule)
            assert all(0 <= (percent or 0) <= 100 for percent in loads(times)["machine"].percent), (
                seed
            )
            found = delays(times)
            for k, (job, text) in enumerate(late_reasons(times).items()):
                assert ("was complete" in text) == (schedule.completions[job] <= at)
                gaps = [name for name in found.figures if f"{{{name}}}" in found.patterns[k]]
                assert all(found.figures[name][k] >= 0 for name in gaps), (seed, text)
                assert " ." not in text
