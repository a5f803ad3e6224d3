import random
from datetime import date, datetime, timedelta
from fractions import Fraction

import pytest

from jssp_instances import Calendar, InputError
from jssp_instances.times.dates import parse_date
from jssp_instances.times.shifts import parse_working_hours

MONDAY = datetime(2026, 3, 2, 8)


def calendar(hours, unit="hours", start=MONDAY):
    return Calendar(start, unit, parse_working_hours(hours))


@pytest.mark.parametrize(
    ("hours", "is_open"),
    [
        ("Mon-Fri 08:00-16:00", lambda day, hour: day < 5 and 8 <= hour < 16),
        ("weekdays 8am-12pm, 1pm-5pm", lambda d, h: d < 5 and (8 <= h < 12 or 13 <= h < 17)),
        (
            "Mon,Wed 6-14,14-22; Sat 8-12",
            lambda d, h: 6 <= h < 22 if d in (0, 2) else d == 5 and 8 <= h < 12,
        ),
        ("Sunday 22:00-06:00", lambda d, h: (d == 6 and h >= 22) or (d == 0 and h < 6)),
        ("Fri-Mon 06:00-06:00", lambda d, h: (d - (h < 6)) % 7 in (4, 5, 6, 0)),
        ("24/7", lambda day, hour: True),
    ],
)
def test_working_time_agrees_with_counting_hours(hours, is_open):
    start = MONDAY + timedelta(hours=random.Random(hours).randrange(168))
    shop_time = calendar(hours, start=start)
    assert parse_working_hours(str(shop_time.week)) == shop_time.week
    worked = 0
    for moment in (start + timedelta(hours=hour) for hour in range(400)):
        assert shop_time.time(moment) == worked
        if is_open(moment.weekday(), moment.hour):
            assert shop_time.moment(Fraction(worked), end=False) == moment
            worked += 1
            assert shop_time.moment(Fraction(worked), end=True) == moment + timedelta(hours=1)


def test_a_day_ends_with_its_last_shift():
    office = calendar("Mon-Fri 08:00-16:00")
    days = [date(2026, 2, 26), date(2026, 3, 2), date(2026, 3, 6), date(2026, 3, 8)]
    assert [office.end_of_day(day) for day in days] == [-8, 8, 40, 40]
    assert calendar("Mon-Fri 22:00-06:00").end_of_day(date(2026, 3, 2)) == 8


def test_a_day_as_a_unit_is_a_working_day():
    assert calendar("Mon-Fri 8-12,13-17", "days").time(datetime(2026, 3, 9, 13)) == 5.5
    with pytest.raises(InputError, match="differ in length"):
        calendar("Mon 8-16; Tue 8-12", "days").time(MONDAY)


@pytest.mark.parametrize(
    "hours", ["", "8-16", "Mon-Fri", "Mon-Fry 8-16", "Mon 8-25", "Mon 8:61-9", "Mon 8"]
)
def test_wrong_working_hours_are_refused(hours):
    with pytest.raises(InputError):
        parse_working_hours(hours)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-25",
        "2026/3/25",
        "25.03.2026",
        "3/25/2026",
        "3/25/26",
        "25-Mar-26",
        "25. März 2026",
        "March 25th, 2026",
        "Wed, 25 Mar 2026",
        "25 de marzo de 2026",
        "2026年3月25日",
    ],
)
def test_dates_in_many_spellings(text):
    assert parse_date(text) == date(2026, 3, 25)
    for clock in (" 14:30", "T14:30:00.000Z", " 2:30 PM", " 14:30:00+01:00"):
        assert parse_date(text + clock) == datetime(2026, 3, 25, 14, 30)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("03/04/2026", "2026-03-04 or 2026-04-03; give date_order="),
        ("03/04", "no year"),
        ("2026-02-30", "not a valid date"),
        ("2026-03-04 25:00", "time of day"),
    ],
)
def test_unclear_dates_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_date(text)


@pytest.mark.parametrize("hours", ["9-5", "9:00-5:30", "9am-5", "12-8", "1-5pm", "8-12,1-5"])
def test_an_afternoon_that_could_be_a_night_is_refused(hours):
    with pytest.raises(InputError, match="could be read two ways"):
        parse_working_hours(f"Mon {hours}")


@pytest.mark.parametrize(
    ("hours", "length"),
    [("09:00-05:00", 20), ("9-5pm", 8), ("22-6", 8), ("6-6", 24), ("8-0", 16), ("14-22,6-14", 16)],
)
def test_hours_that_leave_no_doubt_are_taken(hours, length):
    assert parse_working_hours(f"Mon {hours}").seconds == length * 3600
