import zipfile
from datetime import date, datetime, time, timedelta
from fractions import Fraction

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from jssp_instances import InputError, read

HEADER = ["job", "machine", "duration", "due"]
ROWS = [HEADER, [1001, "saw", 2, 9], ["1001", "mill", "1,5", None], ["NA", "saw", 0.25, 4]]


def contents(shop):
    return [(job.name, [step.duration for step in job.operations], job.due) for job in shop.jobs]


def rewrite(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in content for content in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content.replace(old, new))
    return path


def at_b4_of_a_later_sheet(sheet):
    sheet.move_range("A1:D4", rows=3, cols=1)
    sheet["A1"] = "Week 12"
    sheet.merge_cells("A1:E2")
    sheet.parent.create_sheet("Read me", 0).append(["job", "notes"])
    sheet.parent.create_sheet("Template").append(HEADER)


def with_a_hidden_copy(sheet):
    sheet.parent.copy_worksheet(sheet).sheet_state = "hidden"


def with_a_far_formatted_cell(sheet):
    sheet["XFD1048576"].number_format = "0.00"


@pytest.mark.parametrize(
    "edit",
    [
        at_b4_of_a_later_sheet,
        with_a_hidden_copy,
        with_a_far_formatted_cell,
        lambda sheet: sheet.merge_cells("A2:A3"),
    ],
)
def test_the_table_is_found(workbook, edit):
    assert contents(read(workbook(ROWS, edit))) == [("1001", [2, 1.5], 9), ("NA", [0.25], 4)]


def test_merged_cells_hold_for_each_of_their_rows(workbook):
    path = workbook([HEADER, ["a", "saw", 1], ["b", None, 2]], lambda s: s.merge_cells("B2:B3"))
    assert read(path).machines == ("saw",)


def test_a_wrong_stated_dimension_loses_no_rows(workbook):
    assert read(rewrite(workbook(ROWS), b'ref="A1:D4"', b'ref="A1:A1"')).num_operations == 3


def test_two_tables_need_the_sheet_flag(workbook):
    path = workbook(ROWS, lambda sheet: sheet.parent.copy_worksheet(sheet).append(["b", "saw", 1]))
    with pytest.raises(InputError, match="`sheet`"):
        read(path)
    assert (read(path, sheet="orders").num_jobs, read(path, sheet="Orders Copy").num_jobs) == (2, 3)
    with pytest.raises(InputError, match="no sheet is called 'x'; there are 'Orders'"):
        read(path, sheet="x")


@pytest.mark.parametrize("mac", [False, True])
def test_date_time_and_duration_cells(workbook, office_hours, mac):
    def edit(sheet):
        sheet["C5"].number_format = "h:mm"
        if mac:
            sheet.parent.epoch = CALENDAR_MAC_1904

    rows = [
        HEADER,
        ["a", "saw", time(1, 20), date(2026, 3, 3)],
        ["b", "saw", timedelta(hours=26), datetime(2026, 3, 3, 10, 30)],
        ["c", "saw", 2, datetime(2026, 3, 3)],
        ["d", "saw", 1.25, "2026-03-04"],
    ]
    assert contents(read(workbook(rows, edit), **office_hours)) == [
        ("a", [Fraction(4, 3)], 16),
        ("b", [26], 10.5),
        ("c", [2], 8),
        ("d", [30], 24),
    ]


def test_a_formula_counts_by_its_stored_value(workbook):
    path = workbook([[*HEADER, "note"], ["a", "saw", 1, "=2*3", "=A2"]])
    with pytest.raises(
        InputError, match=r"row 2 \(cell D2\), column due: the formula has no stored"
    ):
        read(path)
    rewrite(path, b"<f>2*3</f><v />", b"<f>2*3</f><v>0</v>")
    with pytest.raises(InputError, match="no stored value"):
        read(path)
    assert read(rewrite(path, b'<v>0</v></c><c r="E2"', b'<v>6</v></c><c r="E2"')).jobs[0].due == 6


@pytest.mark.parametrize(("cell", "cause"), [("#DIV/0!", "error #DIV/0!"), (True, "not a number")])
def test_a_bad_cell_is_named(workbook, cell, cause):
    with pytest.raises(InputError, match=rf"sheet 'Orders', row 2 \(cell C2\).*{cause}"):
        read(workbook([HEADER, ["a", "saw", cell]]))


def test_damaged_and_foreign_files_are_refused(workbook, read_text):
    with pytest.raises(InputError, match="not a readable xlsx"):
        read_text(workbook(ROWS).read_bytes()[:-100])
    with pytest.raises(InputError, match="not a readable xlsx"):
        read(rewrite(workbook(ROWS), b"</sheetData>", b""))
    with pytest.raises(InputError, match="not a readable xlsx, xls or ods"):
        read_text(b"\xd0\xcf\x11\xe0" + bytes(500))


def test_a_hidden_row_counts_with_a_note(workbook):
    rows = [["job", "machine", "duration"], ["A", "saw", 1], ["B", "saw", 2]]
    shop = read(workbook(rows, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)))
    assert shop.num_jobs == 2
    assert "Hidden and filtered rows count too, such as sheet 'Orders', row 3." in shop.notes
