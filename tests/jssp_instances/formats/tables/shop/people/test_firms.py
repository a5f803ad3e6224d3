"""A firm's workbook is read as its cells say, which another library looks up."""

from datetime import datetime, timedelta
from fractions import Fraction
from itertools import permutations

import openpyxl
import pytest

from jssp_instances import read
from tests.support.commands import DATA
from tests.support.tables import ids

FIRMS = DATA / "firms"
START = "2027-03-01 07:30"


def rows(sheet, firm="cnc", titles=0):
    header, *others = [*openpyxl.load_workbook(FIRMS / f"{firm}.xlsx")[sheet].values][titles:]
    return [dict(zip(header, row, strict=True)) for row in others]


@pytest.fixture(scope="module")
def cnc():
    return read(FIRMS / "cnc.xlsx", start=START)


def skills_of(shop):
    return {shop.machines[at]: {*shop.resources.names(own)} for at, own in shop.resources.skills}


def test_each_machine_has_those_who_are_ticked_for_it(cnc):
    machines = [row["Machine"] for row in rows("Plant list")]
    grid = rows("Skills")
    assert skills_of(cnc) == {m: {row["Operator"] for row in grid if row[m]} for m in machines}


def test_only_the_set_up_is_attended_where_the_lights_are_out(cnc):
    dark = {row["Work Centre"] for row in rows("Plant list") if row["Lights out?"] == "Y"}
    meant = {
        (row["Works Order"], str(row["Op"])): row["Set (mins)"]
        if row["Work Centre"] in dark
        else None
        for row in rows("Job cards")
    }
    assert {(job.name, s.step): s.attended for job in cnc.jobs for s in job.operations} == meant
    weeks = {cnc.machines[at]: own.working_hours for at, own in cnc.plant.machines}
    assert {name for name in weeks if weeks[name] and weeks[name].seconds > 41 * 3600} == {
        "Swiss",
        "HMC",
    }


def test_marek_is_away_for_his_two_days(cnc):
    ((worker, begin, end),) = cnc.resources.absences
    moments = [cnc.calendar.moment(time, end=False) for time in (begin, end)]
    assert (cnc.workers[worker], moments) == (
        "Marek",
        [datetime(2027, 3, 10), datetime(2027, 3, 12)],
    )


def test_fridays_export_has_the_same_people(cnc):
    friday = read(FIRMS / "cnc-friday-export.csv", reading=cnc.reading)
    assert skills_of(friday) == skills_of(cnc)
    assert friday.resources.absences == cnc.resources.absences


@pytest.mark.parametrize("firm", ["sauces", "sheet-metal"])
def test_a_firm_that_names_no_people_gets_none(firm):
    shop = read(FIRMS / f"{firm}.xlsx", start=START, working_hours="Mon-Fri 06:00-22:00")
    assert not shop.resources


def plainly_read(firm):
    return read(FIRMS / f"{firm}.xlsx", start=START, working_hours="Mon-Fri 07:30-16:30")


@pytest.mark.parametrize(
    ("firm", "unplanned"),
    [("cnc", []), ("sauces", ["max-hold-h"]), ("sheet-metal", ["oven-load-m2"])],
)
def test_only_rules_that_cannot_be_planned_are_asked_about(firm, unplanned):
    assert ids(plainly_read(firm)) == [f"unplanned:{name}" for name in unplanned]


def test_fridays_export_asks_nothing_and_ranks_its_orders_alike(cnc):
    friday = read(FIRMS / "cnc-friday-export.csv", reading=cnc.reading, strict=True)
    classes = {row["Works Order"]: row["Priority"] for row in rows("Order book", titles=3)}
    meant = {name: {"A": 4, "B": 2, "C": 1}[letter] for name, letter in classes.items()}
    assert {job.name: job.weight for job in cnc.jobs} == meant
    pairs = {(meant[job.name], job.weight) for job in friday.jobs if job.name in meant}
    assert pairs == {(4, 5), (2, 2), (1, 1)}  # The export has weights of its own.


def test_each_part_waits_for_its_material():
    shop = plainly_read("sheet-metal")
    dates = {row["Job No"]: row["Material due"] for row in rows("Jobs", "sheet-metal")}
    assert {
        job.name: shop.calendar.moment(step.earliest_start, end=False)
        for job in shop.jobs
        for step in job.operations[:1]
        if step.earliest_start
    } == {
        name: day + timedelta(hours=6)  # when the laser begins
        for name, day in dates.items()
        if isinstance(day, datetime)
    }


def test_colours_are_changed_in_the_booth_alone():
    shop = plainly_read("sheet-metal")
    assert {
        (shop.machines[rule.machine], rule.source, rule.target): rule.time
        for rule in shop.plant.changeovers
        if rule.time
    } == {
        ("Powder booth", row["From / To (mins)"], colour): minutes
        for row in rows("Colour change", "sheet-metal")
        for colour, minutes in [*row.items()][1:]
        if minutes
    }


def test_every_vessel_is_washed_and_a_line_then_changes_its_size():
    shop = plainly_read("sauces")
    times = {(shop.machines[r.machine], r.source, r.target): r.time for r in shop.plant.changeovers}
    washes = {row["CIP minutes"]: row for row in rows("Washdown", "sauces")}
    sizes = {(r["Line"], r["From"], r["To"]): r["Minutes"] for r in rows("Size change", "sauces")}
    for one, other in permutations(rows("Week 9", "sauces"), 2):
        families = [f"{batch['Allergen']} / {batch['Pack']}" for batch in (one, other)]
        lines = [one["Fill line"]] if one["Fill line"] == other["Fill line"] else []
        for machine in ("K1", "K2", *lines):
            minutes = washes[one["Allergen"]][other["Allergen"]]
            minutes += sizes.get((machine, one["Pack"], other["Pack"]), 0)
            assert times.get((machine, *families), 0) == Fraction(minutes, 60)
