"""When people work, and when they are away."""

from datetime import datetime

import pytest

from jssp_instances import InputError
from jssp_instances.times.shifts import parse_working_hours
from tests.support.tables import DATED, SKILLS, ids

MORNINGS = "Mon-Fri 08:00-12:00"


@pytest.fixture
def read_dated(read_beside):
    return lambda tables, **options: read_beside({"Skills": SKILLS} | tables, **DATED | options)


@pytest.mark.parametrize(
    ("tables", "hours"),
    [
        ({"People": f"Name,Hours / Ann,{MORNINGS} / Bob,"}, MORNINGS),
        ({"People": "Name,Shift / Ann,Early (08:00-12:00) / Bob,"}, MORNINGS),
        ({"Shifts": "Name,From,To / Ann,08:00,12:00 / Bob,,"}, MORNINGS),
        (
            {"Staff": "Name,Days,Start,Finish / Ann,Mon-Tue,8:00,12:00 / Bob,,,"},
            "Mon-Tue 08:00-12:00",
        ),
        ({"Staff": "Name,Days / Ann,Mon-Wed / Bob,"}, "Mon-Wed 08:00-16:00"),
        (
            {
                "People": "Name,Shift / Ann,Early / Bob,",
                "Shifts": "Shift,From,To / Early,8:00,12:00",
            },
            MORNINGS,
        ),
        (
            {"People": "Name,Shift / Ann,A / Bob,", "Shifts": f"Shift,Hours / A,{MORNINGS}"},
            MORNINGS,
        ),
        (
            {"Rota": "Name,Mon,Tue,Wed / Ann,08:00-12:00,off,x / Bob,x,x,x"},
            "Mon 08:00-12:00; Wed 08:00-16:00",
        ),
        (
            {"People": "Name,Shift / Ann,1 / Bob,", "Shifts": f"Shift,Hours / 1,{MORNINGS}"},
            MORNINGS,
        ),
        ({"Skills": f"Name,Shift,saw,mill / Ann,{MORNINGS},x,x / Bob,,,x"}, MORNINGS),
    ],
)
def test_a_persons_hours_in_each_shape(read_dated, tables, hours):
    ann, _ = read_dated(tables, strict=True).resources.workers
    assert (ann.name, ann.working_hours) == ("Ann", parse_working_hours(hours))


def test_a_shop_without_hours_works_while_its_people_do(read_dated):
    tables = {
        "People": "Name,Shift / Ann,Early / Bob,Late",
        "Shifts": "Name,Start,End / Early,06:00,14:00 / Late,14:00,22:00",
    }
    shop = read_dated(tables, working_hours=None, strict=True)
    assert shop.calendar.week.spans == parse_working_hours("Mon-Fri 06:00-22:00").spans


def test_a_wage_is_for_an_hour_whatever_the_shops_unit(read_dated):
    shop = read_dated({"People": "Name,Rate / Ann,30 / Bob,60"}, unit="minutes", strict=True)
    assert [worker.rate for worker in shop.resources.workers] == [0.5, 1]


@pytest.mark.parametrize(
    "tables",
    [
        {"Leave": "Name,From,To / Ann,2027-03-02,2027-03-03"},
        {"Absences": "Employee,Date,Reason / ann,2027-03-02,Ill / Ann,2027-03-03,Ill"},
        {"Holidays": "Name,From,To / Ann,2027-03-02,2027-03-03"},
        {"Staff holidays": "Who,First day,Last day / Ann,2027-03-02,2027-03-03"},
        {"Downtime": "Machine,Worker,From,To / ,Ann,2027-03-02 08:00,2027-03-03 16:00"},
        {"Downtime": "Resource,From,To / Ann,2027-03-02,2027-03-03"},
        {"People": "Name,Away from,Away to / Ann,2027-03-02,2027-03-03 / Bob,,"},
    ],
)
def test_leave_takes_one_person_away_and_stops_nothing_else(read_dated, tables):
    shop = read_dated(tables, strict=True)
    away = {
        (row.worker, h)
        for row in shop.resources.absences
        for h in range(int(row.begin), int(row.end))
    }
    assert away == {(0, hour) for hour in range(8, 24)}
    assert (shop.plant.downtime, shop.calendar.holidays) == ((), ())


def test_a_person_is_told_from_a_holiday_in_one_list(read_dated):
    tables = {
        "Skills": "Name,saw,mill / Sue Day,x,x",
        "Holidays": "Name,Date / Sue Day,2027-03-02 / May Day,2027-05-03",
    }
    shop = read_dated(tables, strict=True)
    assert shop.resources.absences == ((0, 8, 16),)
    assert shop.calendar.holidays == ((datetime(2027, 5, 3), datetime(2027, 5, 4)),)


@pytest.mark.parametrize(
    ("tables", "question"),
    [
        ({"People": "Name,Hours / Ann,40 / Bob,20"}, "working-hours:hours"),
        ({"People": "Name,Hours / Ann,9-5 / Bob,"}, "working-hours:hours"),
        ({"People": "Name,Shift / Ann,Early / Bob,Late"}, "working-hours:shift"),
        ({"People": "Name,Hours / Ann, / Bob,Mon-Fri 14:00-22:00"}, "working-hours:bob"),
        ({"Machines": "Machine,Hours / saw,24/7 / mill,"}, "working-hours:saw"),
        (
            {"Rota": "Name,Week,Hours / Ann,9,08:00-12:00 / Ann,10,12:00-16:00 / Bob,9,"},
            "two-values:rota",
        ),
        ({"Roster": "Name,Date,Start,End / Ann,2027-03-01,08:00,12:00"}, "unplanned:roster"),
        ({"Leave": "Name,Date / Zoe,2027-03-02"}, "unmatched:zoe"),
        ({"Leave": "Name,Date / Ann,2027-03-02 / ,2027-03-09"}, "leave:name"),
        ({"Leave": "Name,Start,Days / Ann,2027-03-05,2"}, "leave:days"),
        ({"Leave": "Name,Date,Note / Ann,2027-03-02,half day"}, "unused-column:note"),
        ({"Downtime": "Machine,Date,Reason / ,2027-03-02,Ann at the dentist"}, "leave:downtime"),
    ],
)
def test_hours_and_leave_that_are_in_doubt_are_one_question(read_dated, tables, question):
    assert ids(read_dated(tables)) == [question]
    assert ids(read_dated(tables, answers={question: "keep"})) == []


def test_nobody_is_taken_to_work_two_shifts_in_silence(read_dated):
    assert ids(read_dated({}, working_hours="Mon-Fri 06:00-22:00")) == ["working-hours:long-weeks"]


def test_a_shop_without_dates_is_not_refused_for_its_peoples_hours_and_leave(read_beside):
    tables = {
        "Skills": SKILLS,
        "People": f"Name,Hours / Ann,{MORNINGS} / Bob,",
        "Leave": "Name,Date / Ann,2027-03-02",
    }
    assert ids(read_beside(tables)) == ["working-hours:people", "leave:name"]


def test_leave_that_ends_before_it_begins_is_refused_with_its_row(read_dated):
    with pytest.raises(InputError, match=r"Leave\.csv, line 2: the downtime ends at 2027-03-03"):
        read_dated({"Leave": "Name,From,To / Ann,2027-03-05,2027-03-03"})
