"""Who can run what, in the shapes in which planners write it down."""

import pytest

from jssp_instances import InputError, read
from tests.support.tables import OPERATIONS, SKILLS, ids, staffed

MEANT = "saw=2 Ann, mill=3 Ann Bob, saw=1 Ann"
UNSTAFFED = "saw=2, mill=3, saw=1"


@pytest.mark.parametrize(
    "tables",
    [
        {"Skills": SKILLS},
        {"Skills": "Machine,Ann,Bob / saw,x, / mill,X,x"},
        {"Skills": ",saw,mill / Ann,yes,yes / Bob,no,yes"},
        {"Skills": ",Ann,Bob / saw,TRUE,FALSE / mill,TRUE,TRUE"},
        {"Sheet2": "Name,saw,mill / Ann,1,1 / Bob,0,1"},
        {"Sheet2": ",Saw,MILL / Ann,✓,✓ / Bob,✗,✓"},
        {"Sheet2": "Machine,Ann,Bob / saw,x, / mill,x,x", "People": "Name / Ann / Bob"},
        {"Matrix": "Operator \\ Machine,saw,mill / Ann,x,x / Bob,-,x"},
        {"Training": "Operator,Ann,Bob / saw,x, / mill,x,x"},
        {"Skills": "Our skills /  / No,Name,saw,mill,Total / 1,Ann,Y,Y,2 / 2,Bob,N,Y,1"},
        {"Skills": f"{SKILLS} / Cover,1,2 /  / x = trained"},
        {"Skills": "Name,saw,mill / Ann,Expert,Competent / Bob,Not trained,Trained"},
        {"Qualifikation": "Mitarbeiter,saw,mill / Ann,ja,ja / Bob,nein,ja"},
        {"Skills": 'Machine,Operators / saw,Ann / mill,"Ann, Bob"'},
        {"Who runs what": "Machine,Who can run it / saw,Ann / mill,Ann and Bob"},
        {"Skills": "Machine,Operator 1,Operator 2 / saw,Ann, / mill,Ann,Bob"},
        {"Machines": "Machine,Operators / saw,Ann / mill,Ann; Bob"},
        {"Machines": "Machine,Operator,Backup operator / saw,Ann, / mill,Ann,Bob"},
        {"Machines": "Machine,Ann,Bob / saw,x, / mill,x,x", "Staff": "Name / Ann / Bob"},
        {"People": 'Name,Machines / Ann,"saw, mill" / Bob,mill'},
        {"Team": "Name,Can run / Ann,all / Bob,Mill"},
        {"Staff": "Employee,Skill 1,Skill 2 / Ann,saw,mill / Bob,mill,"},
        {"Skills": "Operator,Machine / Ann,saw / ,mill / Bob,mill"},
        {"Skills": "Machine,Employee,Qualified / saw,Ann,yes / ,Bob,no / mill,Ann,x / ,Bob,x"},
        {
            "Machines": "Machine,Skill / saw,Cut / mill,CNC",
            "Skills": "Name,Cut,CNC / Ann,x,x / Bob,,x",
        },
        {"ops": f"{OPERATIONS} /  / {SKILLS}"},
    ],
    ids=lambda tables: next(iter(tables.values()))[:40],
)
def test_every_shape_gives_the_same_people_without_a_question(read_beside, tables):
    assert staffed(read_beside(tables, strict=True)) == MEANT


def test_the_people_stay_for_the_next_export(read_beside, tmp_path):
    tables = {"Skills": ",Ann,Bob / saw,x, / mill,x,x", "Leave": "Name,From,To / Ann,1,5"}
    earlier = read_beside(tables)
    (tmp_path / "next.csv").write_text("Order,Machine,Hours\nC,mill,4\nC,saw,1\n")
    shop = read(tmp_path / "next.csv", reading=earlier.reading, strict=True)
    assert staffed(shop) == "mill=4 Ann Bob, saw=1 Ann"
    assert shop.to_dict()["downtime"] == [{"worker": "Ann", "from": 1, "to": 5}]


def test_a_work_centre_stands_for_its_machines_and_a_subcontractor_needs_nobody(read_beside):
    tables = {
        "ops": "Order,Work centre,Hours,Subcontracted / A,Turn,2, / A,Plater,9,yes",
        "Machines": "Machine,Work centre,Count / L1,Turn,1 / L2,Turn,2",
        "Skills": "Name,Turn,L2 / Ann,x, / Bob,,x",
    }
    meant = "L1=2 Ann|L2 #1=2 Ann Bob|L2 #2=2 Ann Bob, Plater=9"
    assert staffed(read_beside(tables, strict=True)) == meant


@pytest.mark.parametrize(
    ("skills", "question", "taken", "answer", "answered"),
    [
        ("Ann,3,2 / Bob,1,2", "skill:skills", "Ann Bob", "from-2", "Ann"),
        ("Ann,O,U / Bob,I,L", "skill:skills", "Ann Bob", "from-l", "Ann"),
        ("Ann,x,x / Bob,T,x", "skill:mark-t", "Ann", "yes", "Ann Bob"),
        ("Ann,x,x / Bob,(x),x", "skill:mark-x", "Ann", "yes", "Ann Bob"),
        ("Ann,✓,✓ / Bob,x,✓", "skill:mark-x", "Ann", "yes", "Ann Bob"),
    ],
)
def test_a_mark_that_may_be_a_learners_is_asked_about(
    read_beside, skills, question, taken, answer, answered
):
    tables = {"Skills": f"Name,saw,mill / {skills}"}
    shop = read_beside(tables)
    assert (ids(shop), staffed(shop).split(", ")[0]) == ([question], f"saw=2 {taken}")
    shop = read_beside(tables, answers={question: answer}, strict=True)
    assert staffed(shop).split(", ")[:2] == [f"saw=2 {answered}", "mill=3 Ann Bob"]


@pytest.mark.parametrize(
    ("tables", "question"),
    [
        ({"Skills": "Name,saw,mill / Ann,x, / Bob,x,"}, "unstaffed:mill"),
        ({"Skills": "Name,saw / Ann,x"}, "unstaffed:mill"),
        ({"Skills": 'Name,Machines / Ann,"saw, mill" / Bob,mil'}, "unmatched:mil"),
        ({"Skills": "Name,saw,mill / Ann,x, / Ann,,x"}, "two-values:skills"),
        ({"Skills": "Machine,Operators / saw,Ann / mill,Bob (trainee)"}, "skill:bob-trainee"),
        ({"Skills": SKILLS, "People": "Name / Ann"}, "unmatched:bob"),
        ({"Skills": SKILLS, "People": "Name / Ann / Bob / Cy"}, "unmatched:cy"),
        ({"Skills": SKILLS, "People": "Name,Count / Ann,1 / Bob,2"}, "unused-column:count"),
        ({"Training needs": SKILLS}, "table-kind:training-needs"),
        ({"Coolants": "Name,saw,mill / Oil,x,x"}, "table-kind:coolants"),
        ({"People": "Name,Phone / Ann,0123"}, "skill:people"),
        ({"Staff": "Shift,Operators / Early,3 / Late,2"}, "unplanned:staff"),
        ({"Machines": "Machine,Operators / saw,2 / mill,1"}, "unplanned:operators"),
        ({"Resources": "Resource,Type / saw,Machine / mill,Machine / Ann,Labour"}, "workers:type"),
        ({"Settings": "Setting,Value / Operators,2"}, "unused-table:settings"),
    ],
)
def test_what_is_not_known_to_be_harmless_is_one_question(read_beside, tables, question):
    assert ids(read_beside(tables)) == [question]
    assert ids(read_beside(tables, answers={question: "keep"})) == []


def test_ticks_under_names_that_no_table_has_are_people_once_that_is_answered(read_beside):
    tables = {"Sheet2": "Machine,Ann,Bob / saw,x, / mill,x,x"}
    assert staffed(read_beside(tables)) == UNSTAFFED
    assert staffed(read_beside(tables, answers={"unknown-column:ann-bob": "people"})) == MEANT


def test_a_machine_may_be_said_to_need_nobody(read_beside):
    shop = read_beside({"Machines": "Machine,Operators / saw,Ann / mill,none"}, strict=True)
    assert staffed(shop) == "saw=2 Ann, mill=3, saw=1 Ann"


def test_people_are_found_by_their_numbers_and_first_names(read_beside):
    tables = {
        "ops": "Order,Machine,Hours,Operator / A,saw,2,E17 / A,mill,3,",
        "Employees": "ID,First name,Last name,Job title / E17,Ann,Lee,Setter / E18,Bob,Ray,Setter",
        "Skills": SKILLS,
    }
    assert staffed(read_beside(tables, strict=True)) == "saw=2 Ann Lee, mill=3 Ann Lee Bob Ray"


def test_those_who_have_left_get_no_work_and_may_leave_a_step_to_nobody(read_beside):
    tables = {"Skills": SKILLS, "People": "Name,Status / Ann,Active / Bob,Left"}
    assert read_beside(tables, strict=True).workers == ("Ann",)
    with pytest.raises(InputError, match=r"ops\.csv, line 2: nobody can do this step of job A"):
        read_beside(tables | {"People": "Name,Active / Ann,no / Bob,yes"})


def test_a_reading_states_a_grid_whose_words_mean_nothing(read_as):
    reading = """
        [[table]]
        name = "Zq"
        kind = "skills"
        [table.columns]
        "Kdo" = "person"
        "Pila" = { role = "skilled", group = "saw", values = { ano = "yes" } }
        "Fréza" = { role = "skilled", group = "mill", values = { ano = "yes" } }
    """
    tables = {"ops": OPERATIONS, "Zq": "Kdo,Pila,Fréza / Ann,ano,ano / Bob,,ano"}
    assert staffed(read_as(reading, tables, strict=True)) == MEANT
