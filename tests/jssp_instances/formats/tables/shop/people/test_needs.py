"""What a step needs: the worker whom it names, for how long, and a tool."""

import pytest

from jssp_instances import InputError
from tests.support.tables import DATED, SKILLS, ids, staffed

STEPS = "Order,Machine,Hours"
LOT = "Order,Qty,Machine,Setup (min),Run (min/pc)"
MINUTES = DATED | {"unit": "minutes"}


@pytest.mark.parametrize(
    ("tables", "meant"),
    [
        ({"ops": f"{STEPS},Operator / A,saw,2,Ann / A,mill,3,ann"}, "saw=2 Ann, mill=3 Ann"),
        ({"ops": f"{STEPS},Worker / A,saw,2,Ann/Bob / A,oven,3,none"}, "saw=2 Ann Bob, oven=3"),
        ({"ops": f"{STEPS},Employee No / A,saw,2,7 / A,mill,3,8"}, "saw=2 7, mill=3 8"),
        (
            {
                "ops": f"{STEPS},Assigned to / A,mill,2,Bob / A,mill,3,TBD",
                "Skills": "Name,mill / Ann,x / Bob,x",
            },
            "mill=2 Bob, mill=3 Ann Bob",
        ),
        (
            {
                "ops": f"{STEPS},Operator / A,Turn,2,Bob",
                "Machines": "Machine,Work centre / L1,Turn / L2,Turn",
                "Skills": "Name,L1,L2 / Ann,x,x / Bob,,x",
            },
            "L2=2 Bob",
        ),
        (
            {"ops": "Job,Step,Machine,Worker,Time / A,1,saw,0,2 / A,1,saw,1,3 / A,2,mill,1,1"},
            "saw=2 0|saw=3 1, mill=1 1",
        ),
        (
            {
                "ops": "Job,Operation ID / A,o1 / A,o2",
                "modes": "Operation ID,Machine,Worker,Time / o1,saw,Ann,2 / o1,mill,Bob,3 / "
                "o2,saw,Bob,1",
            },
            "saw=2 Ann|mill=3 Bob, saw=1 Bob",
        ),
        (
            {
                "ops": f"{STEPS},Skill required / A,bay,2,Welding / A,bay,3,Fitting",
                "People": "Name,Skills / Ann,Welding; Fitting / Bob,Fitting",
            },
            "bay=2 Ann, bay=3 Ann Bob",
        ),
        (
            {"ops": f"{STEPS},Operator / A,bay,2,Welder", "People": "Name,Role / Ann,Welder"},
            "bay=2 Ann",
        ),
        (
            {
                "ops": f"{STEPS},Tool / A,saw,2,Vice / A,mill,3,jig / B,saw,1,-",
                "Tools": "Tool,Count,Location / vice,2,Rack 1 / jig,1,Rack 2 / die,1,Rack 2",
            },
            "saw=2 #vice*2, mill=3 #jig*1, saw=1",
        ),
        (
            {
                "ops": f"{STEPS},Fixture No. / A,saw,2,F1 / A,mill,3,F2",
                "Fixtures": "Fixture No.,Description,Qty / F1,Vice,2 / F2,Vice,1",
            },
            "saw=2 #F1*2, mill=3 #F2*1",
        ),
    ],
)
def test_a_step_gets_what_it_names_without_a_question(read_beside, tables, meant):
    assert staffed(read_beside(tables, strict=True)) == meant


@pytest.mark.parametrize(
    ("columns", "meant"),
    [
        ("Attended (min/lot) / A,10,saw,20,3,25", "saw=50 Ann ~25"),
        ("Operator min/pc / A,10,saw,20,3,1", "saw=50 Ann ~30"),
        ("Lights out / A,10,saw,20,3,yes / A,10,saw,20,3,no", "saw=50 Ann ~20, saw=50 Ann"),
        ("Attended / A,10,saw,20,3,no / A,10,saw,20,3,yes", "saw=50 Ann ~20, saw=50 Ann"),
        ("Unattended,Efficiency / A,10,saw,20,3,x,50", "saw=100 Ann ~40"),
        ("Unattended,Qty done / A,10,saw,20,3,x,4", "saw=18 Ann ~0"),
        ("Unattended,Remaining (min) / A,10,saw,20,3,x,45", "saw=45 Ann ~15"),
        ("Operator min/pc,Qty done / A,10,saw,20,3,1,4", "saw=18 Ann ~6"),
    ],
)
def test_the_attended_time(read_beside, columns, meant):
    tables = {"ops": f"{LOT},{columns}", "Skills": "Name,saw / Ann,x"}
    assert staffed(read_beside(tables, strict=True)) == meant


@pytest.mark.parametrize(
    ("heading", "own", "weekly", "other"),
    [
        ("Lights out?", "", 168, None),
        ("Lights out?", "Mon-Fri 00:00-24:00", 120, None),
        ("Lights out?", "Mon-Fri 08:00-16:00", 168, ("in-hours", 40)),
        ("Unattended", "", 40, ("always", 168)),
        ("Unattended", "Mon-Fri 08:00-20:00", 60, None),
    ],
)
def test_the_hours_of_a_machine_that_runs_alone(read_beside, heading, own, weekly, other):
    tables = {
        "ops": f"{LOT} / A,10,saw,20,3",
        "Machines": f"Machine,Operators,Hours,{heading} / saw,Ann,{own},Y",
    }
    shop = read_beside(tables, **MINUTES)
    assert (staffed(shop), shop.calendar.week.seconds / 3600) == ("saw=50 Ann ~20", weekly)
    assert [question.kind for question in shop.questions] == ["lights-out"] * (weekly == 40)
    if other:
        answers = {f"lights-out:{heading.strip('?').lower().replace(' ', '-')}": other[0]}
        shop = read_beside(tables, answers=answers, strict=True, **MINUTES)
        assert shop.calendar.week.seconds / 3600 == other[1]


@pytest.mark.parametrize(
    ("columns", "question", "taken"),
    [
        ("Operator / A,saw,2,Ann / A,mill,3,", "unstaffed:mill", "saw=2 Ann, mill=3"),
        ("Operator / A,saw,2,Ann + Bob", "unplanned:operator", "saw=2 Ann Bob"),
        ('Operator / A,saw,2,"Lee, Ann"', "one-worker:operator", "saw=2 Lee, Ann"),
        ("Operator / A,saw,2,Day shift", "one-worker:day-shift", "saw=2 Day shift"),
        ("Operators / A,saw,2,2", "unplanned:operators", "saw=2"),
        ("Operator / A,saw,2,Y", "unplanned:operator", "saw=2"),
        ("Last operator / A,saw,2,Ann", "unplanned:last-operator", "saw=2"),
        ("Setter / A,saw,2,Ann", "unplanned:setter", "saw=2"),
        (
            "Status,Operator / A,saw,2,done,Ann / A,mill,3,started,Bob / B,saw,1,open,",
            "workers:operator",
            "mill=3 Bob, saw=1",
        ),
        ("Fixture / A,saw,2,vice", "tools:vice", "saw=2 #vice*1"),
        ("Lights out / A,saw,2,yes", "unused-column:lights-out", "saw=2"),
        ("Operator,Lights out / A,saw,2,Ann,yes", "set-up:lights-out", "saw=2 Ann ~0"),
        ("Operator,Attended / A,saw,2,Ann,3", "misfit:attended", "saw=2 Ann"),
    ],
)
def test_a_column_in_doubt_is_one_question(read_beside, columns, question, taken):
    shop = read_beside({"ops": f"{STEPS},{columns}"})
    assert (ids(shop), staffed(shop)) == ([question], taken)
    assert (
        read_beside({"ops": f"{STEPS},{columns}"}, answers={question: "keep"}, strict=True) == shop
    )


def test_a_worker_is_named_for_a_machine_that_they_cannot_run(read_beside):
    shop = read_beside({"ops": f"{STEPS},Operator / A,saw,2,Bob / A,mill,1,", "Skills": SKILLS})
    assert (ids(shop), staffed(shop)) == (["skill:operator"], "saw=2 Bob, mill=1 Ann Bob")


def test_a_step_that_runs_alone_on_only_one_of_its_machines_is_attended_on_both(read_beside):
    machines = "Machine,Work centre,Unattended,Operators / L1,Turn,Y,Ann / L2,Turn,N,Ann"
    shop = read_beside({"ops": f"{LOT} / A,10,Turn,20,3", "Machines": machines})
    assert (ids(shop), staffed(shop)) == (["unplanned:unattended"], "L1=50 Ann|L2=50 Ann")


def test_a_tool_that_is_not_planned_still_decides_changeovers(read_beside):
    tables = {
        "ops": f"{STEPS},Tool / A,saw,2,T1 / B,saw,1,T2",
        "Changeovers": "From,To,Hours / T1,T2,1 / T2,T1,2",
    }
    shop = read_beside(tables, answers={"tools:t1-t2": "ignore"}, strict=True)
    assert (staffed(shop), len(shop.plant.changeovers)) == ("saw=2, saw=1", 2)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (
            "Operator / A,saw,2,Anne / A,mill,3,Bob",
            "ops.csv, line 2, column Operator: there is no worker 'Anne' in Skills.csv; "
            "did you mean 'Ann'?",
        ),
        (
            "Tool / A,saw,2,vice / A,mill,3,vise",
            "ops.csv, line 3, column Tool: there is no tool 'vise' in Tools.csv; "
            "did you mean 'vice'?",
        ),
        ("Tool / A,saw,2,jig", "line 2, column Tool: the shop has no copy of the tool 'jig'"),
        ("Tool / A,saw,2,die", "Tools.csv, line 4, column Count: '1.5' is not a whole number"),
    ],
)
def test_a_refusal_names_the_cell_and_the_cause(read_beside, columns, cause):
    tables = {"Skills": SKILLS, "Tools": "Tool,Count / vice,2 / jig,0 / die,1.5"}
    with pytest.raises(InputError) as refusal:
        read_beside(tables | {"ops": f"{STEPS},{columns}"})
    assert cause in str(refusal.value)
