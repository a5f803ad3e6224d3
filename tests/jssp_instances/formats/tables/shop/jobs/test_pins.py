"""Material due, Fixed start and Must ship. The shop works 8 hours a day from Monday, 1 March."""

import json

import pytest

from jssp_instances import InputError, read
from tests.support.tables import DATED, OPERATIONS, ids, saved

STEPS = "Order,Step,Machine,Hours / A,10,saw,2 / A,20,mill,3 / B,10,saw,1"


def pins(shop):
    """Spell the pins as "A: >8 -; B <16: =2", for earliest, latest and fixed times."""
    return "; ".join(
        job.name
        + f" r{job.release}" * bool(job.release)
        + f" <{job.finish_by}" * (job.finish_by is not None)
        + f": {' '.join(map(starts, job.operations))}"
        for job in shop.jobs
    )


def starts(step):
    earliest = f">{step.earliest_start}" * bool(step.earliest_start)
    return earliest + f"={step.fixed_start}" * (step.fixed_start is not None) or "-"


def with_column(heading, *cells):
    rows = STEPS.split(" / ")
    return " / ".join(f"{row},{cell}" for row, cell in zip(rows, (heading, *cells), strict=True))


@pytest.mark.parametrize(
    ("heading", "cells", "meant"),
    [
        ("Material due", ["In stock", "2027-03-02", "-"], "A: - >8; B: -"),
        ("Materialtermin", ["02.03.2027", "02.03.2027", ""], "A: >8 -; B: -"),
        ("Material due", ["2027-02-02", "", "ASAP"], "A: - -; B: -"),
        ("Not before", ["2027-03-02", "2027-03-03", ""], "A: >8 >16; B: -"),
        ("Fixed start", ["", "2027-03-02 10:00", "2027-03-01 08:00"], "A: - =10; B: =0"),
        ("Pinned start", ["2027-03-02 10:00", "2027-03-02 10:00", "no"], "A: =10 -; B: -"),
        ("Fixed start", ["", "2027-03-03 00:00:00", "00.00.0000"], "A: - =16; B: -"),
        ("Fixed start (h)", ["0", "", ""], "A: =0 -; B: -"),
        ("Must ship", ["2027-03-02", "", "9999-12-31"], "A <16: - -; B: -"),
        ("Drop-dead date", ["", "2027-03-02 00:00:00", ""], "A <16: - -; B: -"),
        ("Hard deadline", ["2027-03-02 12:00"] * 3, "A <12: - -; B <12: -"),
    ],
)
def test_a_pin_on_the_operations(read_tables, tmp_path, heading, cells, meant):
    table = with_column(heading, *cells)
    shop = read_tables(table, strict=True, **DATED)
    assert pins(shop) == meant
    shop.reading.save(tmp_path / "ours.toml")
    assert read_tables(table, reading=tmp_path / "ours.toml", strict=True) == shop


@pytest.mark.parametrize(
    "heading", ["Earliest start", "Not before", "Material available", "Start after"]
)
def test_a_heading_of_the_release_stays_so(read_tables, heading):
    shop = read_tables(with_column(heading, "2027-03-02", "", ""), strict=True, **DATED)
    assert pins(shop) == "A r8: - -; B: -"


@pytest.mark.parametrize("heading", ["Deadline", "Finish by", "Ship by", "Deadline (hard)"])
def test_a_heading_of_the_due_date_stays_so(read_tables, heading):
    shop = read_tables(with_column(heading, "2027-03-02", "", ""), **DATED)
    assert (pins(shop), shop.jobs[0].due) == ("A: - -; B: -", 16)


def test_a_release_on_a_later_step_may_be_that_steps(read_tables):
    table = with_column("Earliest start", "", "2027-03-02", "")
    shop = read_tables(table, **DATED)
    assert (pins(shop), ids(shop)) == ("A r8: - -; B: -", ["earliest-start:earliest-start"])
    shop = read_tables(table, answers={ids(shop)[0]: "earliest-start"}, strict=True, **DATED)
    assert pins(shop) == "A: - >8; B: -"


def test_an_earliest_start_for_every_step_may_be_another_plans(read_tables):
    shop = read_tables(with_column("Earliest start", 1, 3, 4))
    assert (pins(shop), ids(shop)) == ("A: >1 >3; B: >4", ["earliest-start:earliest-start"])


def test_beside_a_release_it_is_the_steps(read_tables):
    table = "Job,Machine,Time,Not before,Release date / A,saw,1,,2 / A,mill,1,7,"
    assert pins(read_tables(table, strict=True)) == "A r2: - >7"


@pytest.mark.parametrize(
    ("statuses", "meant"),
    [
        (["open", "open"], "A <24: >8=10 -"),
        (["cancelled", "open"], "A <24: >8=10"),
        (["done", "open"], "A <24: >8"),
        (["started", "open"], "A <24: - -"),
    ],
)
def test_an_orders_pins_are_for_its_first_step(read_tables, statuses, meant):
    orders = "Order,Material due,Fixed start,Must ship / A,2027-03-02,2027-03-02 10:00,2027-03-03"
    tables = {"orders": orders, "steps": with_column("Status", *statuses, "done")}
    assert pins(read_tables(tables, strict=True, **DATED)) == meant


@pytest.mark.parametrize("key", ["Step / A,20", "Machine / A,mill"])
def test_a_table_of_pins_may_name_steps(read_tables, key):
    heading, row = key.split(" / ")
    tables = {"pins": f"Order,{heading},Fixed start / {row},5", "steps": STEPS}
    assert pins(read_tables(tables, strict=True)) == "A: - =5; B: -"


def test_a_pin_for_a_step_that_is_not_there_is_asked_about(read_tables):
    tables = {"pins": "Order,Operation,Fixed start / A,Test,5", "steps": OPERATIONS}
    shop = read_tables(tables)
    assert (pins(shop), shop.questions[0].kind) == ("A: - -; B: -", "unmatched")


def test_in_a_row_for_each_job_the_starts_are_the_first_steps(read_tables):
    table = "Job,Machine 1,Time 1,Machine 2,Time 2,Material due,Fixed start,Must ship"
    shop = read_tables(f"{table} / A,saw,2,mill,3,1,4,20", strict=True)
    assert pins(shop) == "A <20: >1=4 -"


def test_the_parts_of_an_order_share_its_pins(read_tables):
    steps = "Order,Part,Step,Machine,Hours / A,x,10,saw,2 / A,y,10,mill,3"
    shop = read_tables({"orders": "Order,Fixed start,Must ship / A,4,9", "steps": steps})
    assert (pins(shop), ids(shop)) == ("A/x <9: =4; A/y <9: =4", ["fixed-start:fixed-start"])


def test_a_start_fixed_on_one_of_two_machines_is_asked_about(read_tables):
    shop = read_tables("Job,Step,Machine,Time,Fixed start / A,1,a,2,4 / A,1,b,2, / A,2,c,1,")
    assert (pins(shop), ids(shop)) == ("A: =4 -", ["fixed-start:fixed-start"])


def test_the_time_of_day_may_have_its_own_column(read_tables):
    table = with_column("Fixed start date,Fixed start time", ",", "2027-03-02,13:00", ",")
    assert pins(read_tables(table, strict=True, **DATED)) == "A: - =13; B: -"


def test_a_job_that_must_ship_is_due_then_unless_it_has_a_due_date(read_tables):
    table = with_column("Due,Must ship", "2027-03-01,2027-03-03", ",", ",2027-03-04")
    shop = read_tables(table, strict=True, **DATED)
    assert [(job.due, job.finish_by) for job in shop.jobs] == [(8, 24), (32, 32)]


@pytest.mark.parametrize(
    ("answer", "meant"),
    [("keep", "A: - -; B: -"), ("fixed-start", "A: =1 =4; B: =8"), ("firm", "A: - =4; B: -")],
)
def test_a_planned_start_is_fixed_only_if_the_user_says_so(read_tables, tmp_path, answer, meant):
    table = with_column("Planned start,Locked", "1,no", "4,yes", "8,")
    shop = read_tables(table, answers={"unused-column:planned-start": answer})
    assert pins(shop) == meant
    shop.reading.save(tmp_path / "ours.toml")
    assert read_tables(table, reading=tmp_path / "ours.toml") == shop


@pytest.mark.parametrize("heading", ["Must ship", "Fixed start"])
@pytest.mark.parametrize("cells", [["Y", "", "N"], [1, 0, 0]])
def test_flags_are_no_times(read_tables, heading, cells):
    shop = read_tables(with_column(heading, *cells))
    assert (pins(shop), len(shop.questions)) == ("A: - -; B: -", 1)


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Fixed start", "2027-03-07 10:00", "no machine works at 2027-03-07 10:00"),
        ("Fixed start", "2027-03-03 10:00", "no machine works at 2027-03-03 10:00"),
        ("Fixed start", "2027-02-26 10:00", "before the start"),
        ("Fixed start", "ASAP", "'ASAP'"),
        ("Material due", "on order", "'on order' is not a date"),
        ("Must ship", "TBC", "'TBC'"),
    ],
)
def test_a_refusal_names_the_cell(read_tables, heading, cell, cause):
    tables = {"steps": with_column(heading, "", cell, ""), "holidays": "Date / 2027-03-03"}
    with pytest.raises(InputError, match=rf"steps\.csv.*line 3, column {heading}: .*{cause}"):
        read_tables(tables, **DATED)


def test_pins_that_contradict_each_other_are_refused(read_tables):
    with pytest.raises(InputError, match=r"Fixed start: it is before the earliest start in line 2"):
        read_tables(with_column("Material due,Fixed start", "5,4", ",", ","))


def test_a_step_has_one_fixed_start(read_tables):
    tables = {
        "steps": with_column("Fixed start", 3, "", ""),
        "orders": "Order,Fixed start / A,4 / B,",
    }
    with pytest.raises(InputError, match="two different fixed starts, 3 and 4"):
        read_tables(tables)


def test_a_start_may_be_fixed_in_overtime(read_tables):
    tables = {
        "steps": with_column("Fixed start", "", "2027-03-06 09:00", ""),
        "overtime": "Date,From,To / 2027-03-06,08:00,12:00",
    }
    assert pins(read_tables(tables, strict=True, **DATED)) == "A: - =41; B: -"


def test_a_flag_names_the_column(read_tables):
    table = with_column("Steel,Witness,Boat", "2,,", ",6,30", ",,")
    columns = {"earliest_start": "Steel", "fixed-start": "Witness", "finish-by": "Boat"}
    assert pins(read_tables(table, columns=columns, strict=True)) == "A <30: >2 =6; B: -"


def test_the_next_export_may_not_gain_or_lose_a_pin_in_silence(read_tables):
    pinned = with_column("Must ship", 9, "", "")
    gained = read_tables(pinned, reading=read_tables(STEPS).reading)
    assert (pins(gained), ids(gained)) == ("A <9: - -; B: -", ["new-column:must-ship"])
    lost = read_tables(STEPS, reading=read_tables(pinned).reading)
    assert ids(lost) == ["missing-column:must-ship"]


def test_json_keys_go_by_the_headings(tmp_path):
    steps = [
        {"machine": "saw", "duration": 1, "not_before": 3},
        {"machine": "saw", "duration": 1, "pinned_start": 6},
    ]
    jobs = [{"name": "A", "earliest_start": 2, "must_ship": 9, "operations": steps}]
    (tmp_path / "shop.json").write_text(json.dumps({"jobs": jobs}))
    assert pins(read(tmp_path / "shop.json", strict=True)) == "A r2 <9: >3 =6"


@pytest.mark.parametrize(
    ("setting", "stated", "flag", "meant"),
    [
        ("Calendar time", None, None, "calendar"),
        ("calendar", "working", None, "working"),
        ("working", "working", "calendar", "calendar"),
        ("", None, None, "working"),
    ],
)
def test_lateness_is_the_flags_the_readings_or_the_sheets(tmp_path, setting, stated, flag, meant):
    (folder := tmp_path / "shop").mkdir()
    saved(folder, {"steps": STEPS, "settings": f"Setting,Value / Lateness,{setting}"})
    (reading := tmp_path / "ours.toml").write_text(
        f'lateness = "{stated}"' if stated else "format = 1"
    )
    shop = read(folder, reading=reading, lateness=flag, strict=True, **DATED)
    shop.reading.save(reading)
    assert shop.lateness == read(folder, reading=reading).lateness == meant


def test_an_unknown_lateness_is_refused_with_its_place(read_tables, read_as):
    with pytest.raises(InputError, match=r"settings\.csv.*line 2.*working or calendar, not 'soon'"):
        read_tables({"steps": STEPS, "settings": "Setting,Value / Lateness,soon"}, **DATED)
    with pytest.raises(InputError, match=r"ours\.toml, line 1: 'soon'"):
        read_as('lateness = "soon"', STEPS)
