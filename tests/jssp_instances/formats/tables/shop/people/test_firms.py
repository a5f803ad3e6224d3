"""A firm's workbook is read as its cells say, which another library looks up."""

from datetime import datetime

import openpyxl
import pytest

from jssp_instances import read
from tests.support.commands import DATA

FIRMS = DATA / "firms"
START = "2027-03-01 07:30"


def rows(sheet):
    header, *others = openpyxl.load_workbook(FIRMS / "cnc.xlsx")[sheet].values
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
