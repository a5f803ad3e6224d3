"""Files whose plain reading is wrong: each is read rightly, or with a question that says why."""

from datetime import datetime

import pytest

from jssp_instances import read
from tests.support.commands import DATA
from tests.support.tables import DATED, spelt

MARCH_2026 = DATED | {"start": "2026-03-02 08:00"}


def misread(name, **options):
    return read(DATA / "misreads" / name, **options)


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("sap-empty-date.csv", "1000001: MILL=3; 1000002: SAW=4, MILL=5"),
        ("bc-empty-date.csv", "A: SAW=2, MILL=3; B: SAW=4, MILL=5"),
        ("odoo-producing.csv", "WH/MO/00001: Saw=100, Drill=60; WH/MO/00002: Saw=50"),
        ("odoo-progress.csv", "WH/MO/00001: Saw=100, Drill=60"),
        ("odoo-double", "WH/MO/00001: Saw=150, Drill=60"),
        ("odoo-bom", "WH/MO/00001: Saw=150, Drill=60"),
        ("erpnext-bom", "MFG-WO-2026-00001: Saw=400, Oven=120"),
        ("sap-processing.csv", "1000001: SAW=2.5, MILL=4"),
        ("sap-technical.csv", "1000001: SAW=150+720, MILL=195"),
        ("allergen", "Satay d1: Line=1 @Peanut; Ketchup d9: Line=1 @None"),
        ("subcon.csv", "A d99: Lathe=1, Hardener=0+72, Grinder=1"),
        ("rate.csv", "A d9: Kettle=2, Line 1=1.11111"),
    ],
)
def test_it_is_read_rightly_without_a_question(name, meant):
    assert spelt(misread(name, strict=True)) == meant


def test_odoos_times_are_minutes_under_any_unit():
    assert spelt(misread("odoo-bom", unit="hours")) == "WH/MO/00001: Saw=2.5, Drill=1"


def test_a_holiday_among_times_takes_its_day():
    shop = misread("holiday-among-times.xlsx", **DATED)
    assert shop.calendar.holidays == ((datetime(2027, 3, 22), datetime(2027, 3, 23)),)


@pytest.mark.parametrize(
    ("name", "kind", "named"),
    [
        ("erpnext-job-cards.csv", "unplanned", "side by side"),
        ("sap-sequence.csv", "unplanned", "'Sequence'"),
        ("sap-wartezeit.csv", "queue", "'Wartezeit'"),
        ("hidden-holidays.xlsx", "hidden-table", "'Holidays'"),
        ("folder-xlsb", "unused-table", "'downtime.xlsb'"),
        ("zones.csv", "time-zones", "-08:00"),
        ("leave", "unplanned", "'Marek'"),
        ("run-time-missing.csv", "blank-time", "line 2, column Run (min/pc)"),
        ("work-centre-case", "lookalikes", "'TURNING' and 'Turning'"),
        ("family-case", "lookalikes", "'blue' and 'Blue'"),
        ("alternative-name-typo.csv", "lookalikes", "'Drill holes.'"),
    ],
)
def test_one_question_names_the_cause_and_each_answer_settles_it_for_good(
    name, kind, named, tmp_path
):
    options = MARCH_2026 if name in ("hidden-holidays.xlsx", "zones.csv") else {}
    (question,) = misread(name, **options).questions
    assert (question.kind, named in question.text) == (kind, True)
    shops = []
    for answer in ("keep", *(answer.name for answer in question.answers)):
        shops.append(misread(name, answers={question.id: answer}, strict=True, **options))
        shops[-1].reading.save(tmp_path / "reading.toml")
        assert misread(name, reading=tmp_path / "reading.toml", strict=True) == shops[-1]
    assert len(set(shops)) == len(shops)
    assert shops[0] == misread(name, **options)


@pytest.mark.parametrize("name", ["overtime", "leave"])
def test_neither_overtime_nor_a_persons_leave_stops_a_machine(name):
    shop = misread(name)
    assert (shop.plant.downtime, shop.calendar.holidays) == ((), ())


def test_both_job_cards_of_a_step_are_done():
    assert spelt(misread("erpnext-job-cards.csv")) == "WO-1: Drill 1=30, Drill 2=30, Bench=20"


@pytest.mark.parametrize(("answer", "both"), [(None, 3), ("keep", 3), ("longest", 2)])
def test_two_tables_of_changeovers_both_apply(answer, both):
    answers = {"changeovers:washdown": answer} if answer else {}
    shop = misread("sizes", answers=answers, strict=True)
    a, b, c, _ = (job.operations[0].family for job in shop.jobs)
    times = {(rule.source, rule.target): rule.time for rule in shop.plant.changeovers}
    assert (times[a, b], times[c, b], times[c, a], times.get((a, a), 0)) == (1, 2, both, 0)
