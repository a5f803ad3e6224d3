"""A calendar with overtime, against counting the hours one by one."""

import random
from datetime import datetime, timedelta
from fractions import Fraction

import numpy as np
import pytest

from jssp_instances import ShopBuilder
from jssp_instances.times.calendar_table import calendar_table, date_of, seconds_of

HOUR = timedelta(hours=1)


def drawn(seed):
    """Return a calendar, and for each of 600 hours from its start whether anybody works."""
    chance = random.Random(seed)
    start = datetime(2027, 3, 1) + chance.randrange(168) * HOUR
    builder = ShopBuilder(start=start, unit="hours", working_hours="Mon-Fri 08:00-16:00")
    builder.add_job("A", [("M", 1)])

    def spans(count, longest):
        begins = [start + chance.randint(-30, 400) * HOUR for _ in range(count)]
        return [(begin, begin + chance.randint(1, longest) * HOUR) for begin in begins]

    overtime, holidays = spans(8, 30), spans(2, 60)
    for span in overtime:
        builder.add_overtime(*span)
    for span in holidays:
        builder.add_downtime(*span)

    def is_open(at):
        is_shift = at.weekday() < 5 and 8 <= at.hour < 16
        is_worked = is_shift or any(begin <= at < end for begin, end in overtime)
        return is_worked and not any(begin <= at < end for begin, end in holidays)

    hours = [start + count * HOUR for count in range(600)]
    return builder.build().calendar, {at: is_open(at) for at in hours}


@pytest.mark.parametrize("seed", range(25))
def test_the_clock_runs_in_shifts_and_overtime_but_not_on_holidays(seed):
    calendar, hours = drawn(seed)
    worked = 0
    for moment, is_open in hours.items():
        assert calendar.time(moment) == worked
        if is_open:
            assert calendar.moment(Fraction(worked), end=False) == moment
            worked += 1
            assert calendar.moment(Fraction(worked), end=True) == moment + HOUR


@pytest.mark.parametrize("seed", range(25))
def test_the_table_has_the_same_dates_and_breaks(seed):
    calendar, hours = drawn(seed)
    table, steps = calendar_table(calendar, Fraction(1, 2)), range(-20, 400)
    for end in (False, True):
        assert list(map(date_of, table.dates(np.array(steps), end).tolist())) == [
            calendar.moment(Fraction(n, 2), end=end) for n in steps
        ]
    moments = [at for at in hours if at >= calendar.moment(Fraction(0), end=False)]
    breaks = table.breaks(seconds_of(moments[0]), seconds_of(moments[-1])).tolist()
    for moment in moments:
        assert any(a <= seconds_of(moment) < b for a, b in breaks) != hours[moment]
