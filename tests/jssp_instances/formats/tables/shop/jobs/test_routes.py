"""Alternatives, parts, versions and predecessors, and the layouts that have a row for each job."""

import pytest

from jssp_instances import InputError, read
from tests.support.tables import OPERATIONS, spelt

SAW_THEN_MILL = [
    "Job,Op1 Machine,Op1 Time,Op2 Machine,Op2 Time / a,saw,2,mill,3",
    "Job,Step 1,Time 1,Step 2,Time 2,Step 3,Time 3 / a,saw,2,mill,3,,",
    "Job,M1,P1,M2,P2 / a,saw,2,mill,3",
    "Job,Machine 2,Machine 1,Time 1,Time 2 / a,mill,saw,2,3",
    "Job,Machine,Time,Machine,Time / a,saw,2,mill,3",
    "Job,First Machine,First Time,Second Machine,Second Time / a,saw,2,mill,3",
    "Job,Qty,WC1,Setup1,Cycle time 1,WC2,Setup2,Cycle time 2 / a,2,saw,1,0.5,mill,,1.5",
    'Job,Machines,Times / a,"saw,mill","2,3"',
    "Job;Route;Times / a;saw > mill;2,0 > 3",
    "Job,Machine Sequence,Processing Times / a,saw mill,2 3",
    'Job,Routing / a,"saw(2), mill(3)"',
    "Job,Routing / a,saw:2; mill:3",
    'Job,Routing / a,"[(saw, 2), (mill, 3)]"',
    "Job,Routing / a,saw 2h -> mill 180 min",
    "Job,Op1,Op2 / a,saw(2),mill(3)",
    "Job,saw time (h),drill time (h),mill time (h),Total Hours,Price / a,2,0,3,5,99",
    "Job,Qty,saw (min/pc),mill (min/pc) / a,2,1,1.5",
    "Job,saw setup,saw run,mill setup,mill run / a,1,1,,3",
    "Job,Sequence,mill,saw / a,saw-mill,3,2",
    "Times / Job,Op1,Op2 / a,2,3 /  / Machines / Job,Op1,Op2 / a,saw,mill",
    {"sequence": "Job,1st,2nd / a,saw,mill", "times": "Job,mill,saw / a,3,2"},
    "Job,Due,Machine,Time / a,,, / ,,saw,2 / ,,mill,3",
    "Job,Material,Machine,Time / a,steel,saw,2 / a,oil,mill,3",
    "Job,Step,Machine,Time,Predecessor / a,10,saw,2, / a,20,mill,3,10",
    "Job,Step,Operation,Machine,Time / a,1,cut,saw,2 / a,1,face,mill,3 / a,2,x,y,0",
]


@pytest.mark.parametrize("tables", SAW_THEN_MILL)
def test_each_layout_gives_the_route(read_tables, tables):
    shop = read_tables(tables)
    assert (spelt(shop).removesuffix(", y=0"), shop.warnings) == ("a: saw=2, mill=3", ())


@pytest.mark.parametrize(
    ("table", "meaning"),
    [
        ("Job,Machine,Time / a,M1/M2,1 / a,saw or laser,2", "a: M1=1|M2=1, saw=2|laser=2"),
        ('Job,Machine,Time / a,"x, y",1 / a,x,2 / a,y,3', "a: x=1|y=1, x=2, y=3"),
        ('Job,Machine,Time / a,"Press, large",1 / a,R&D,2', "a: Press, large=1, R&D=2"),
        ("Job,Machine,Time / a,\"['x', 'y']\",1 / a,x;y,2", "a: x=1|y=1, x=2|y=2"),
        ("Job,Step,Machine,Time / a,1,x|y,4|6 / a,2,[1 2],[5 7]", "a: x=4|y=6, 1=5|2=7"),
        ("Job;Machine;Time / a;x, y;1,5 / b;x;1 / b;y;1", "a: x=1.5|y=1.5; b: x=1, y=1"),
        ("Job,Machine,Time,Alt Machine,Alt Time / a,x,2,y,1 / a,z,3,,", "a: x=2|y=1, z=3"),
        ('Job,Machine,Alternatives,Time / a,x,"y, z",1', "a: x=1|y=1|z=1"),
        ("Job,Step,Machine 1,Machine 2,Time / a,1,x,y,1 / a,2,z,,3", "a: x=1|y=1, z=3"),
        ("Job,Operation,M1,M2 / a,O11,3,4 / a,O12,-,2", "a: M1=3|M2=4, M2=2"),
        ("Job,Work Center,Machines,Time / a,turn,2,3", "a: turn #1=3|turn #2=3"),
        ("Job,Work Center,Machine,Time / a,T,x,3 / a,T,y,2 / a,T,,1", "a: x=3, y=2, x=1|y=1"),
        ("Job,Step,Machine,Time,Status / a,1,x,1, / a,1,y,2,running / a,2,z,1,", "a: y=2, z=1"),
        ("Job,A,B,D,Line H / a,1,2,3,4", "a: A=1, B=2, D=3, Line H=4"),
        ("Job,M1,M2,Total Time / a,1,2,3", "a: M1=1, M2=2"),
        (",M1,M2 / a,1,2", "a: M1=1, M2=2"),
        ("Order,Part,Machine,Time,Due / a,p,x,1,5 / a,q,y,1,", "a/p d5: x=1; a/q d5: y=1"),
        (
            "Order,Pos,Step,Machine,Time / a,1,1,x,1 / a,1,2,y,1 / a,2,1,x,3",
            "a/1: x=1, y=1; a/2: x=3",
        ),
        ("Job,Rev,Default,Step,Machine,Time / a,A,no,1,x,1 / a,B,yes,1,y,1", "a: y=1"),
        ("Job,Machine,Time,Status / a,x,1,Cancelled / a,y,1, / b,y,1,", "b: y=1"),
        ("Job,Machine,Time,Parent / a,x,1,c / b,x,1,c / c,y,2,", "a: x=1; b: x=1; c: y=2 <a <b"),
        ("Job,Machine,Time,After,Status / a,x,1,,done / b,x,1,a,", "b: x=1"),
        ("Job,Machine,Time,After,Done / a,x,1,, / b,x,1,a,yes / b,y,1,,", "a: x=1; b: y=1 <a"),
        (
            'Job,Step,Machine,Time,After / 1,1,x,1, / 2,1,x,1, / 3,1,y,1,"1,2"',
            "1: x=1; 2: x=1; 3: y=1 <1 <2",
        ),
        ("Task ID,Job,Machine,Time,Depends on / T1,a,x,1, / T2,b,y,1,T1", "a: x=1; b: y=1 <a"),
    ],
)
def test_routes_as_they_are_kept(read_tables, table, meaning):
    shop = read_tables(table)
    assert (spelt(shop), shop.warnings) == (meaning, ())


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ("Job,M1,T1,M2,T2 / a,x,2,y, / b,x,1,,4", "line 2, column T2: .* line 3, column M2: "),
        ("Job,Route / a,x(2) > y / b,x(1)", r"line 2, column Route: .* is not a route"),
        ("Job,Machine,Time / a,x -> y,3 / b,x,1", "seems to be a route"),
        ("Job,Saw,Mill / a,1,2 / b,x3,4", "line 3, column Saw: 'x3' is not a number"),
        ("Job,Machine,Time,Machine / a,x,1,y", "both 'Machine' and 'Machine'"),
        ("Order,Product,Qty,Price / a,x,1,2", "found no machine or duration column"),
        ({"a": "Job,Op1,Op2 / J,1,2", "b": "Job,Op1,Op2 / J,2,1"}, "two matrices; name one"),
        ({"a": OPERATIONS, "b": OPERATIONS}, "a.csv, b.csv each hold .*`sheet`"),
        ("Job,Step,Machine,Time / a,1.1,x,1 / a,1.10,y,2 / a,2,y,2", "are one number"),
        ("Job,Machine,Time,After / a,x,1,b / b,x,1,a", "circle: 'a' waits for 'b'"),
        ("Job,Step,Machine,Time,After / a,10,x,1,20 / a,20,x,1,", "contradicts the order"),
    ],
)
def test_refusals(read_tables, tables, cause):
    with pytest.raises(InputError, match=cause):
        read_tables(tables)


def test_json_takes_the_headings_for_keys_and_may_be_flat(read_text):
    step = '{"work_center": "saw", "duration_min": 30}'
    nested = f'{{"unit": "hours", "jobs": [{{"id": "a", "due_date": 5, "tasks": [{step}]}}]}}'
    flat = '[{"job": "a", "machine": "saw", "duration": 0.5, "due": 5}]'
    assert spelt(read_text(nested)) == spelt(read_text(flat)) == "a d5: saw=0.5"


def test_every_role_can_be_named(read_tables):
    roles = {
        "job": "A",
        "machine": "B",
        "Piece_Time": "C",
        "quantity": "D",
        "wait": "E",
        "unit": "F",
    }
    shop = read_tables("A,B,C,D,E,F / a,m,2,3,4,h", columns=roles, unit="minutes")
    assert spelt(shop) == "a: m=360+240"


def test_a_folder_needs_a_table(tmp_path):
    (tmp_path / "~$lock.xlsx").write_text("x")
    with pytest.raises(InputError, match="a folder without a CSV file"):
        read(tmp_path)
