"""Changeovers, pauses, downtime, waits and assemblies in every view, on a shop timed by hand."""

import csv
from datetime import datetime

import pytest
from matplotlib.figure import Figure
from openpyxl.utils import range_boundaries

from jssp_instances import Schedule, ShopBuilder, Step, conflicts
from paretoshop import load_result, plot_gantt
from paretoshop.check.files import check_file
from tests.support.pages import csv_of, records, table, workbook_of
from tests.support.plans import result_of
from tests.support.workshops import workshop_result


@pytest.fixture(scope="module")
def result():
    """The saw changes over 0-1, cuts the leg 1-3 and 5-6, and changes over again 6-8."""
    builder = ShopBuilder().add_machine("Saw").add_machine("Plater", unlimited=True)
    builder.add_job("leg", [Step("Saw", 3, family="steel", wait=4)], due=20)
    builder.add_job("top", [("Plater", 5), Step("Saw", 1, family="oak")], due=20)
    builder.add_job("table", [("Plater", 2), Step("Plater", 2, after=["leg", "top"])], due=6)
    builder.add_changeover("steel", 1).add_changeover("oak", 2).add_downtime(3, 5, machine="Saw")
    schedule = Schedule(builder.build(), [[1], [0, 8], [0, 10]])
    assert conflicts(schedule) == []
    return result_of([schedule])


def test_the_csv_file_adds_its_columns_after_the_released_ones(result):
    assert list(csv.reader(csv_of(result.front[0]).lstrip("\ufeff").splitlines())) == [
        [
            *("job", "step", "machine", "start", "end", "duration", "Family", "Waits for"),
            *("Then waits", "ready at", "changeover", "changeover starts", "pauses at"),
            *("resumes at", "stretches of work"),
        ],
        [
            *("leg", "1", "Saw", "1", "6", "3", "steel", "", "4", "10", "1", "0", "3", "5"),
            "1 to 3 and 5 to 6",
        ],
        ["top", "2", "Saw", "8", "9", "1", "oak", "", "", "", "2", "6", "", "", ""],
        ["table", "1", "Plater", "0", "2", "2", *[""] * 9],
        ["top", "1", "Plater", "0", "5", "5", *[""] * 9],
        ["table", "2", "Plater", "10", "12", "2", "", "leg, top", *[""] * 7],
    ]


def test_the_work_lists_tell_a_foreman_all_of_it(result):
    rows = records(workbook_of(result), "Work lists")
    assert [(row["Job"], row["Changeover"], row["Note"]) for row in rows] == [
        ("leg", 1, "Changeover starts 0. Runs only 1 to 3; 5 to 6. Then waits 4. Ready at 10."),
        (None, None, "Down from 3 to 5"),
        ("top", 2, "Changeover starts 6."),
        ("table", None, None),
        ("top", None, None),
        ("table", None, "Waits for leg, top."),
    ]


def test_a_work_list_is_narrow_enough_to_print_and_its_rows_hold_their_notes():
    book = workbook_of(workshop_result(14, 1))
    sheet, rows = book["Work lists 1"], records(book, "Work lists")
    groups = sheet.column_dimensions.values()
    widths = [each.width for each in groups for _ in range(each.min, each.max + 1)]
    widths = widths[: range_boundaries(sheet.print_area.partition("!")[2])[2]]
    assert sum(widths) < 190
    row, note = max(enumerate((each["Note"] or "" for each in rows), 2), key=lambda p: len(p[1]))
    assert sheet.row_dimensions[row].height >= 15 * len(note) / widths[-1] > 30


def spans(collection):
    return [(box.x0, box.x1) for box in (path.get_extents() for path in collection.get_paths())]


def test_the_plot_draws_all_of_it(result):
    ax = plot_gantt(result.front[0], ax=Figure().add_subplot())
    drawn = {collection.get_label(): collection for collection in ax.collections}
    assert spans(ax.collections[0]) == [(1, 3), (5, 6), (0, 5), (8, 9), (0, 2), (10, 12)]
    assert spans(drawn["Changeover"]) == [(0, 1), (6, 8)]
    assert (spans(drawn["Downtime"]), spans(drawn["Wait"])) == ([(3, 5)], [(6, 10)])
    assert drawn["Needs parts"].get_offsets().tolist() == [[10, 1], [10, 1]]
    top, table_ = (ax.collections[0].get_paths()[k].get_extents() for k in (2, 4))
    assert top.y0 >= table_.y1 or table_.y0 >= top.y1


def test_the_page_draws_all_of_it(report, result):
    page = report(result)

    def extent(kind):
        script = """(kind) => {
            const { x, width } = [...document.querySelectorAll(`#gantt .${kind}`)].at(-1).getBBox();
            return [x, x + width].map((pixel) => viewport.frame().timeAt(pixel));
        }"""
        return pytest.approx(page.evaluate(script, kind), abs=0.01)

    assert (extent("changeover"), extent("down"), extent("resting")) == ([0, 8], [3, 5], [6, 10])
    assert page.locator("#gantt .row-name title").all_text_contents() == ["Saw", *["Plater"] * 2]
    assert sorted(page.evaluate("[...state.schedule.critical]")) == [0, 4]
    page.select_option("#follow", label="table")
    assert extent("part") == [9, 10]
    assert "It waited 8 time units for its part leg." in page.inner_text("#route")
    assert [row[-1] for row in table(page, "machines")] == ["70%", "no limit"]
    assert table(page, "loads")[1] == ["Saw", *["100"] * 3, "–", "–", *["100"] * 4, "", "", ""]
    assert "holiday" not in page.inner_text(".legend") and "downtime" in page.inner_text(".legend")


def test_a_day_is_loaded_by_the_machines_own_hours_and_a_holiday_is_left_out(report):
    builder = ShopBuilder(start="2027-03-04 08:00", unit="hours", working_hours="Mon-Fri 8am-4pm")
    builder.add_machine("Mill", working_hours="Mon-Fri 06:00-22:00")
    builder.add_job("A", [("Saw", 10)]).add_job("B", [("Mill", 18)])
    shop = builder.add_downtime("2027-03-05", "2027-03-05").build()
    result = result_of([Schedule(shop, [[0], [0]])])
    page = report(result)
    assert table(page, "loads") == [
        ["", "Thu4 Mar", "Mon8 Mar"],
        ["Mill", "100", "25"],
        ["Saw", "100", "25"],
    ]
    assert [row[2] for row in table(page, "jobs")] == ["Mon 8 Mar, 10:00"] * 2
    mill, closed, *_ = records(workbook_of(result), "Work lists")
    assert (mill["End"], closed["Note"]) == (datetime(2027, 3, 8, 10), "Closed on Fri 5 Mar")


def test_a_workshops_plan_opens_whole_and_check_reads_every_file(tmp_path):
    result = workshop_result(14)
    result.save(tmp_path)
    opened = load_result(tmp_path)
    assert (opened, opened.to_dict()) == (result, result.to_dict())
    assert csv_of(opened.recommended) == csv_of(result.recommended)
    for name in ("schedule.csv", "schedules.xlsx"):
        verdict, *_ = check_file(opened.shop, tmp_path / name)
        assert (verdict.conflicts, verdict.remarks) == ([], [])
        assert verdict.scores["weighted-tardiness"] == result.recommended.weighted_tardiness
