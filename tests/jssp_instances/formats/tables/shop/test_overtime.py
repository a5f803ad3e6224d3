"""Tables of overtime. The shop works from 08:00 to 16:00, and 6 March is a Saturday."""

from datetime import datetime, time

import openpyxl
import pytest

from jssp_instances import InputError, read
from tests.support.tables import DATED, OPERATIONS, SKILLS, ids, saved

SATURDAY = "2027-03-06 08:00,2027-03-06 12:00"
MORNING = "6 08:00-6 12:00"


def worked(shop):
    """Spell the overtime as "saw 6 08:00-6 12:00", with the days of the month."""
    return ", ".join(
        f"{machine or worker or 'all'} {begin.day} {begin:%H:%M}-{end.day} {end:%H:%M}"
        for machine, worker, begin, end in shop.overtime
    )


def stops(shop):
    return len(shop.calendar.holidays) + len(shop.plant.downtime) + len(shop.resources.absences)


@pytest.fixture
def read_with(read_tables):
    def read_with(table, name="overtime", skills=False, **options):
        tables = {"steps": OPERATIONS, name: table} | ({"skills": SKILLS} if skills else {})
        return read_tables(tables, **DATED | options)

    return read_with


@pytest.mark.parametrize(
    ("table", "meant"),
    [
        (f"From,To / {SATURDAY}", f"all {MORNING}"),
        (f"Machine,Start,End,Reason / saw,{SATURDAY},After the breakdown", f"saw {MORNING}"),
        ("Date,Day,From,To,Hours / 2027-03-06,Sat,08:00,12:00,4", f"all {MORNING}"),
        ("Date,Start time,End time / 2027-03-02,22:00,02:00", "all 2 22:00-3 02:00"),
        ("Date,From,To / 46452,08:00,12:00", f"all {MORNING}"),
        ("Date,Start,Hours / 2027-03-06,08:00,4", f"all {MORNING}"),
        ("Resource,Date,Hours / All,2027-03-06,8am-12pm", f"all {MORNING}"),
        ("Maschine,Datum,Von,Bis / saw,06.03.2027,08:00,12:00", f"saw {MORNING}"),
        (f'Machines,From,To / "saw, mill",{SATURDAY}', f"saw {MORNING}, mill {MORNING}"),
        (
            "From,To,Times / 2027-03-02,2027-03-03,16:00-18:00",
            "all 2 16:00-2 18:00, all 3 16:00-3 18:00",
        ),
    ],
)
def test_the_layouts(read_with, tmp_path, table, meant):
    shop = read_with(table, strict=True)
    assert (worked(shop), stops(shop)) == (meant, 0)
    assert read(tmp_path, reading=shop.reading, strict=True) == shop


@pytest.mark.parametrize(
    ("headings", "cells", "names"),
    [
        ("Who", "saw and Ann", ["saw", "Ann"]),
        ("Resource", '"Ann, Bob; mill"', ["Ann", "Bob", "mill"]),
        ("Machine,Operator", "mill,Bob", ["mill", "Bob"]),
        ("Machine,Operator", "mill,everybody", ["mill", "Ann", "Bob"]),
        ("Machine,Name", "all,Ann", ["saw", "mill", "Ann"]),
        ("Name", "Everyone", ["all"]),
    ],
)
def test_who_works(read_with, headings, cells, names):
    shop = read_with(f"{headings},From,To / {cells},{SATURDAY}", skills=True, strict=True)
    assert (worked(shop), stops(shop)) == (", ".join(f"{n} {MORNING}" for n in names), 0)
    assert {row.worker for row in shop.overtime} - {None} == {*names} & {"Ann", "Bob"}


def test_a_workbooks_dates_and_times_of_day(tmp_path):
    book = openpyxl.Workbook()
    for row in OPERATIONS.split(" / "):
        book.active.append(row.split(","))
    sheet = book.create_sheet("Overtime")
    sheet.append(["Resource", "Date", "From", "To"])
    sheet.append(["saw", datetime(2027, 3, 6), time(8), time(12)])
    sheet.append([None, datetime(2027, 3, 2), time(20), time(0)])
    book.save(tmp_path / "shop.xlsx")
    shop = read(tmp_path / "shop.xlsx", strict=True, **DATED)
    assert worked(shop) == f"saw {MORNING}, all 2 20:00-3 00:00"


def test_a_work_centre_stands_for_its_machines(read_tables):
    tables = {
        "steps": OPERATIONS,
        "machines": "Machine,Work centre / old,saw / new,saw / mill,",
        "overtime": f"Work centre,From,To / saw,{SATURDAY}",
    }
    assert worked(read_tables(tables, strict=True, **DATED)) == f"old {MORNING}, new {MORNING}"


@pytest.mark.parametrize(
    ("name", "table", "who"),
    [
        *[(n, "From,To", "all") for n in ("OT", "Extra shifts", "Überstunden", "Weekend working")],
        ("Sheet2", "Overtime from,Overtime to", "all"),
        ("Sheet2", "Overtime /  / From,To", "all"),
        ("Saw overtime", "From,To", "saw"),
    ],
)
def test_it_is_known_by_its_name_title_or_headings(read_with, name, table, who):
    shop = read_with(f"{table} / {SATURDAY}", name, strict=True)
    assert (worked(shop), stops(shop)) == (f"{who} {MORNING}", 0)


@pytest.mark.parametrize("name", ["Calendar exceptions", "Downtime", "Holidays and overtime"])
def test_a_column_may_tell_overtime_from_stops(read_with, name):
    rows = f"saw,{SATURDAY},Overtime / mill,2027-03-02 08:00,2027-03-02 12:00,Maintenance"
    shop = read_with(f"Machine,From,To,Type / {rows}", name, strict=True)
    assert (worked(shop), [tuple(row) for row in shop.plant.downtime]) == (
        f"saw {MORNING}",
        [(1, 8, 12)],
    )


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("Overtime ban", f"From,To / {SATURDAY}"),
        ("Overtime requests", f"From,To / {SATURDAY}"),
        ("Holidays and overtime", f"From,To / {SATURDAY}"),
        ("Overtime", "Day,From,To / Sat,08:00,12:00"),
        ("Overtime", "Date,Hours / 2027-03-06,4"),
        ("Overtime", f"Who,From,To / Zoe,{SATURDAY}"),
        ("Rota", "Name,Date,From,To,Overtime (h) / Ann,2027-03-02,08:00,18:00,2"),
    ],
)
def test_what_is_not_clear_is_neither_worked_nor_a_stop(read_with, name, table):
    shop = read_with(table, name)
    assert (worked(shop), stops(shop), len(shop.questions)) == ("", 0, 1)


@pytest.mark.parametrize(
    ("table", "meant", "kind"),
    [
        ("Date / 2027-03-06", "all 6 00:00-7 00:00", "whole-days"),
        (f"From,To,Type / {SATURDAY},Bank holiday", f"all {MORNING}", "table-kind"),
        (f"From,To,Approved / {SATURDAY},no / {SATURDAY},yes", f"all {MORNING}", "unknown-column"),
        (f"From,To,Area / {SATURDAY},North", f"all {MORNING}", "unused-column"),
        (
            "Start date,End date,Start time,End time / 2027-03-02,2027-03-03,16:00,18:00",
            "all 2 16:00-2 18:00, all 3 16:00-3 18:00",
            "overtime",
        ),
    ],
)
def test_a_doubt_is_a_question(read_with, table, meant, kind):
    shop = read_with(table)
    assert (worked(shop), [question.kind for question in shop.questions]) == (meant, [kind])


def test_nameless_downtime_after_hours_may_be_overtime(read_with):
    table = f"Machine,From,To / saw,{SATURDAY}"
    assert ids(read_with(table, "Sheet2")) == ["table-kind:sheet2"]
    shop = read_with(table, "Sheet2", answers={"table-kind:sheet2": "overtime"}, strict=True)
    assert worked(shop) == f"saw {MORNING}"


def test_a_shop_without_dates_has_none(read_tables):
    shop = read_tables({"steps": OPERATIONS, "overtime": f"From,To / {SATURDAY}"})
    assert (shop.overtime, ids(shop)) == ((), ["working-hours:overtime"])


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2027-03-06 12:00,2027-03-05 08:00", "the overtime ends at"),
        ("2027-03-06 12:00,", "overtime needs a start and an end"),
        ("2027-03-06 12:00,late", "'late'"),
    ],
)
def test_a_refusal_names_the_row(read_with, row, cause):
    with pytest.raises(InputError, match=rf"overtime\.csv.*line 3.*{cause}"):
        read_with(f"From,To / {SATURDAY} / {row}")


@pytest.fixture
def read_next(tmp_path):
    def read_next(first, second):
        shop = None
        for name, tables in (("first", first), ("second", second)):
            (tmp_path / name).mkdir()
            folder = saved(tmp_path / name, {"steps": OPERATIONS} | tables)
            shop = read(folder, reading=shop and shop.reading, **DATED)
        return shop

    return read_next


def test_it_is_kept_for_the_next_export_and_not_taken_for_its_holidays(read_next):
    holidays = {"holidays": "From,To / 2027-03-03,2027-03-03"}
    shop = read_next({"overtime": f"From,To / {SATURDAY}"}, holidays)
    assert (worked(shop), stops(shop), ids(shop)) == (f"all {MORNING}", 1, [])


def test_a_new_table_replaces_the_kept_one(read_next):
    sunday = {"overtime": "From,To / 2027-03-07 09:00,2027-03-07 11:00"}
    assert worked(read_next({"overtime": f"From,To / {SATURDAY}"}, sunday)) == "all 7 09:00-7 11:00"


def test_overtime_that_turns_up_among_known_stops_is_found(read_next):
    first = "Machine,From,To,Reason / saw,2027-03-02,2027-03-02,Service"
    shop = read_next({"downtime": first}, {"downtime": f"{first} / mill,{SATURDAY},Overtime"})
    assert (worked(shop), stops(shop)) == (f"mill {MORNING}", 1)
