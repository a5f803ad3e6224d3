"""A column or sheet that would change the plan is used or warned of. The rest go along quietly."""

import json

import pytest

from jssp_instances import read
from tests.support.tables import OPERATIONS, spelt

ROUTINGS = "Item,Machine,Min/pc / X,saw,2"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *[(h, "2") for h in ("Priority", "Scrap %", "Overlap", "Queue Time", "Actual Hours")],
        *[(h, "2") for h in ("Capacity", "Time (h)", "Temps de séchage", "Due Week", "Lead time")],
        *[(h, "T1") for h in ("Tool", "Fixture No.", "Crew", "Shift", "Setup group", "Status")],
        ("Locked", "yes"),
        ("Planned Start", "2027-03-01"),
        ("Machine calendar", "two shifts"),
        ("Sonst", "saw"),
    ],
)
def test_a_column_is_warned_of_until_it_is_empty_or_ignored(read_tables, heading, cell):
    table = f"Job,Machine,Duration,{heading} / a,saw,1,"
    (warning,) = read_tables(table + cell).warnings
    assert heading in warning
    assert not read_tables(table).warnings
    assert not read_tables(table + cell, ignore_columns=[heading]).warnings


@pytest.mark.parametrize(
    "heading", ["Customer", "Drawing No", "Price", "Length (mm)", "Operator notes", "Qty", "Family"]
)
def test_a_column_that_describes_goes_quietly_to_the_work_lists(read_tables, heading):
    shop = read_tables(f"Job,Machine,Duration,{heading} / a,saw,1,27 / a,mill,1,")
    assert (shop.warnings, shop.jobs[0].details) == ((), ((heading, "27"),))


def test_details_belong_to_a_job_or_to_an_operation(read_tables):
    routings = "Item,Operation,Machine,Min/pc,Note / X,Cut,saw,2, / X,Face,mill,1,deburr"
    (job,) = read_tables({"a": "Order,Item,Qty,Customer / 1,X,2,Yard", "b": routings}).jobs
    assert job.details == (("Item", "X"), ("Qty", "2"), ("Customer", "Yard"))
    assert job.operations[1].details == (("Operation", "Face"), ("Note", "deburr"))


def test_what_only_finished_work_needs_is_not_warned_of(read_tables):
    assert not read_tables("Job,Machine,Time,Status,Operator / a,x,1,done,Ann / a,y,1,,").warnings


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ("Job,Machine,Min/pc / a,x,1", "'Min/pc' is for one piece, and no quantity"),
        ("Job,Machine,Qty,Setup,Run Time / a,x,5,1,1", "not multiplied by 'Qty'"),
        ("Job,Machine,Qty,Duration,Cycle time / a,x,5,9,1", "Cycle time gives a time of 5"),
        ("Job,Machine,Qty,Cycle time / a,x,5,0:45", "'0:45' was read as hours and minutes"),
        ("Job,Machine,Time,Setup (min) / a,x,1,5", "'Time' states no unit"),
        ("Job,Machine,Time,Family,Setup / a,x,1,f,5", "'Family' was not used"),
        ('Job,Machine,Time / a,"M1,M2",1', "'M1,M2' was read as the name of one machine"),
        ("Job,Machine,Time / a,Saw,1 / b,saw,1", "'Saw' and 'saw' count as two machines"),
        ("Job,Machine,Time / a,Outside,1", "Jobs queue for 'Outside'"),
        ("Job,Machine 1,Machine 2,Time / a,x,y,1", "read as alternatives, not as steps"),
        ("Job,Operation,Machine,Time / a,cut,x,1 / a,cut,y,1", "If some are alternatives"),
        ("Job,Version,Machine,Time / a,1,x,1 / a,2,y,1", "several routings under 'Version'"),
        ("Job,Default,Step,Machine,Time / a,no,1,x,1 / a,yes,2,y,1", "'Default' says no"),
        ("Job,Part,Step,Machine,Time / a,p,1,x,1 / a,q,2,y,1", "several values in the column"),
        ("Job,Ident,Step,Machine,Time / a,p,1,x,1 / a,p,2,y,1 / a,q,1,y,1 / a,q,2,x,1", "'Ident'"),
        ("Job,Machine,Time,After / a,x,1,zz", "names 'zz'"),
        ('Job,Step,Machine,Time,After / a,1,x,1, / a,2,y,1, / a,3,z,1,"1,2"', "side by side"),
        ("Job,Anlage X,Bedarf,Stck / a,saw,2,5", "If 'Anlage X' names the machines"),
        ("Job,Machine,Time, / a,x,1,7", "'column 4'"),
        ({"a": "Order,Item,Qty / 1,X,2 / 2,Y,1", "b": ROUTINGS}, "left out: '2 (Y)'"),
        ({"a": OPERATIONS, "b": "Order,Due / A,5 / B,5 / C,9"}, "have no operations: 'C'"),
        ({"a": OPERATIONS, "b": "Order,Due / A,5"}, "not in b.csv: 'B'"),
        ({"a": OPERATIONS, "b": "Machine,Count / saw,2"}, "ordinary machine: 'mill'"),
        ({"a": OPERATIONS, "b": "Machine,Status / saw,down / mill,ok"}, "'Status' of b.csv"),
        ({"a": OPERATIONS, "b": "Machine,From,To / lathe,1,2"}, "names 'lathe'"),
        ({"a": OPERATIONS, "b": "Machine,From,To,Repeat / saw,1,2,weekly"}, "'Repeat'"),
        ({"a": OPERATIONS, "b": "From,To,Time / saw,mill,2"}, "changeovers in b.csv were not used"),
        ({"a": OPERATIONS, "Workers": "Name,Machine / Ann,saw"}, "named for work on 'mill'"),
        ({"a": OPERATIONS, "Leave": "Operator,From,To / Ann,1,5"}, "Leave.csv"),
        ({"a": OPERATIONS, "Availability": "Machine,From,To / saw,0,8"}, "Availability.csv"),
        ({"a": "Item,Machine,Time / X,saw,2", "Stock": "Item,Qty / X,9"}, "Stock.csv"),
    ],
)
def test_a_doubt_is_named(read_tables, tables, named):
    (warning,) = read_tables(tables).warnings
    assert named in warning


def test_sheets_of_remarks_are_only_noted(read_tables):
    remarks = {"Notes": "Order,What / A,call at 10", "Customers": "Name,Zip / Yard,4711"}
    shop = read_tables({"a": OPERATIONS} | remarks)
    assert (spelt(shop), shop.warnings) == ("A: saw=2, mill=3; B: saw=1", ())
    assert "Ignored the sheets 'Customers.csv', 'Notes.csv'." in shop.notes


def test_a_hidden_sheet_of_rules_is_warned_of(workbook):
    def edit(sheet):
        hidden = sheet.parent.create_sheet("Downtime")
        hidden.append(["Machine", "From", "To"])
        hidden.append(["saw", 1, 2])
        hidden.sheet_state = "hidden"

    shop = read(workbook([["job", "machine", "duration"], ["a", "saw", 1]], edit))
    assert (bool(shop.plant), len(shop.warnings)) == (False, 1)


def test_weights_are_said_to_count_in_one_objective(read_tables):
    notes = read_tables("Job,Machine,Time,Weight / a,x,1,2 / b,x,1,1").notes
    assert any("only in the objective weighted-tardiness" in note for note in notes)


def test_json_keys_fall_under_the_same_rule(read_text):
    steps = [{"machine": "x", "duration": 1, "setup": 2, "note": "a", "step": n} for n in (2, 1)]
    job = {"operations": steps, "customer": "Yard", "priority": 1, "status": "open"}
    shop = read_text(json.dumps({"jobs": [job], "workers": ["Ann"], "num_machines": 1}))
    assert [text.split("'")[1] for text in shop.warnings] == [
        "priority",
        "setup",
        "step",
        "workers",
    ]
