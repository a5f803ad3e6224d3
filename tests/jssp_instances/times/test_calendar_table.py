"""Dating arrays of working times, against the calendar's exact dating of one."""

import random
from datetime import datetime, timedelta
from fractions import Fraction

import numpy as np
import pytest

from jssp_instances import ShopBuilder
from jssp_instances.times.calendar_table import calendar_table, date_of
from tests.support.plans import CALENDAR, small_result


@pytest.mark.parametrize("start", ["2027-03-03 09:30", "2027-03-06", "1969-12-29 08:00"])
@pytest.mark.parametrize("hours", [CALENDAR["working_hours"], "24/7", "Fri-Sun 22:00-06:00"])
def test_the_table_agrees_with_the_calendar(start, hours):
    calendar = small_result(start=start, unit="hours", working_hours=hours).shop.calendar
    steps = [0, *random.Random(0).sample(range(-600, 3000), 300)]
    for end in (False, True):
        dates = calendar_table(calendar, Fraction(1, 6)).dates(np.array(steps), end)
        assert list(map(date_of, dates.tolist())) == [
            calendar.moment(Fraction(n, 6), end=end) for n in steps
        ]


@pytest.mark.parametrize("seed", range(12))
def test_the_table_agrees_with_a_calendar_that_has_holidays(seed):
    chance, start = random.Random(seed), datetime(2027, 3, 3, 9)
    hours = chance.choice([CALENDAR["working_hours"], "24/7", "Fri-Sun 22:00-06:00"])
    builder = ShopBuilder(start=start, unit="hours", working_hours=hours).add_job("A", [("M", 1)])
    for _ in range(4):
        begin = start + timedelta(hours=chance.randint(-150, 200))
        builder.add_downtime(begin, begin + timedelta(hours=chance.randint(1, 130)))
    calendar, steps = builder.build().calendar, range(-60, 200)
    for end in (False, True):
        dates = calendar_table(calendar, Fraction(1, 2)).dates(np.array(steps), end)
        assert list(map(date_of, dates.tolist())) == [
            calendar.moment(Fraction(n, 2), end=end) for n in steps
        ]
