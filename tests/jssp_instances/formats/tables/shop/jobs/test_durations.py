"""Durations as they are kept, and what is left of them."""

import pytest

from jssp_instances import InputError
from tests.support.tables import DATED, spelt


@pytest.mark.parametrize(
    ("headings", "cells", "minutes"),
    [
        ("Duration (min)", "2", 2),
        ("Time per batch", "2", 2),
        ("Min/Piece", "2", 20),
        ("Hrs Each", "2", 1200),
        ("cycle_time_sec", "30", 5),
        ("Zeit je Stück (min)", "2", 20),
        ("Run hours per 1'000", "5", 3),
        ("Pieces per hour", "20", 30),
        ("Speed (pcs/min),Setup (h)", "2,0.5", 35),
        ("Setup,Run (min/pc),Teardown", "30,2,5", 55),
        ("Duration incl. setup,Setup", "50,30", 50),
        ("Duration,Setup,Cycle time", "50,30,2", 50),
        ("Setup,Run,Total Time", "30,2,50", 50),
        ("Cycle time,Cavities", "2,4", 6),
        ("Machine time,Base Quantity", "8,4", 20),
        ("Run,Run Unit", "2,Min/Part", 20),
        ("Run,Run Unit", "30,Parts/Hr", 20),
        ("Setup,Setup Unit,Duration,Duration Unit", "30,MIN,2,H", 150),
        ("Rüstzeit,Einheit,Dauer,Einheit", "30,MIN,2,STD", 150),
        ("Hours,Unit", "2,pcs", 120),
        ("Duration,Efficiency", "8,80%", 10),
        ("Duration,Efficiency", "8,0.8", 10),
        ("Time (mm:ss)", "7:30", 7.5),
    ],
)
def test_ten_pieces_take(read_tables, headings, cells, minutes):
    shop = read_tables(f"Order,Machine,Qty,{headings} / A,m,10,{cells}", unit="minutes")
    assert (shop.jobs[0].operations[0].duration, shop.warnings) == (minutes, ())


@pytest.mark.parametrize(
    ("headings", "rows", "steps"),
    [
        ("Status", ("DONE", "Not started", "in progress"), [("2", 4, False), ("3", 4, False)]),
        ("System Status", ("CNF REL", "PCNF REL", "TECO"), [("2", 4, False)]),
        ("Done?", ("x", "", "FALSE"), [("2", 4, False), ("3", 4, False)]),
        ("Actual Finish", ("2027-01-03", "2027-01-04", ""), [("3", 4, False)]),
        ("Hours left", ("0", "1", "4"), [("2", 1, True), ("3", 4, False)]),
        ("% Complete", ("100", "25", "1"), [("2", 3, True), ("3", 3.96, True)]),
        ("Progress", ("1", "0.25", "0"), [("2", 3, True), ("3", 4, False)]),
        ("Qty,Qty Done", ("8,8", "8,2", "8,0"), [("2", 3, True), ("3", 4, False)]),
        ("Step,Status", ("0010,done", "0020,", "0030,cancelled"), [("0020", 4, False)]),
    ],
)
def test_what_is_left_keeps_its_step_or_place(read_tables, headings, rows, steps):
    shop = read_tables(" / ".join([f"Job,Machine,Hours,{headings}", *(f"a,m,4,{r}" for r in rows)]))
    found = [(o.step, float(o.duration), o.has_begun) for o in shop.jobs[0].operations]
    assert (found, shop.warnings) == (steps, ())


def test_a_set_up_is_not_added_to_the_hours_left_of_begun_work(read_tables):
    shop = read_tables("Job,Machine,Setup,Hours,Hours left / a,m,1,4,2 / b,m,1,4,4 / c,m,1,4,")
    assert spelt(shop) == "a: m=2; b: m=5; c: m=5"


def test_waits_add_up_and_a_day_of_them_has_24_hours(read_tables):
    shop = read_tables("Job,Machine,Hours,Wait (days),Cure Time,Move (min) / a,m,1,1,2,30", **DATED)
    assert spelt(shop) == "a: m=1+26.5"


def test_many_speeds_are_rounded_to_fit_into_ticks(read_tables):
    speeds = range(101, 140)
    shop = read_tables(" / ".join(["Job,Machine,Qty,Pcs/h", *(f"{s},m,50,{s}" for s in speeds)]))
    seconds = [3600 * job.operations[0].duration for job in shop.jobs]
    assert seconds == [round(3600 * 50 / speed) for speed in speeds]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Job,Machine,Qty,Min/pc / a,m,5,1 / b,m,,1", "line 3, column Qty: the cell is empty"),
        ("Job,Machine,Qty,Min/pc / a,m,-5,1", "column Qty: the quantity -5 is negative"),
        ("Job,Machine,Qty,Pcs/h / a,m,5,0", "column Pcs/h: at a speed of 0"),
        ("Job,Machine,Time,Efficiency / a,m,5,0", "at an efficiency of 0"),
        ("Job,Machine,Time,Unit / a,m,5,min / b,m,1,weeks", "'weeks' is not a unit of time"),
        ("Job,Machine,Time,Setup / a,m,5,1 / b,m,1,1O", "column Setup: '1O' is not a number"),
        ("Job,Machine,Time,Status / a,m,5,done", "every operation is finished or cancelled"),
    ],
)
def test_refusals(read_tables, table, cause):
    with pytest.raises(InputError, match=cause):
        read_tables(table)
