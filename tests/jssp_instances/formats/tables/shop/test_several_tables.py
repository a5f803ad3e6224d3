"""Orders, routings, machines, changeovers and downtime, joined by their keys."""

import pytest

from jssp_instances import InputError, shop_from_dict
from tests.support.real_shops import real_shop
from tests.support.tables import DATED, OPERATIONS, spelt

ROUTINGS = "Item,Seq,Machine,Min/pc / X,1,saw,2 / Y,1,mill,1"
FAMILIES = "Job,Colour,Machine,Hours / a,red,x,1 / b,blue,x,1"


@pytest.mark.parametrize(
    ("tables", "meaning"),
    [
        (
            {"a": "Order,Item,Qty,Status / 1,x,2, / 1,Y,1, / 2,X,1,closed / 3,X,1,", "b": ROUTINGS},
            "1/x: saw=4; 1/Y: mill=1; 3: saw=2",
        ),
        ({"Demand": "Product,Qty / X,2 / X,3", "b": ROUTINGS}, "X/1: saw=4; X/2: saw=6"),
        (
            {
                "Orders": "No.,Item,Qty / 1,X,2",
                "Rush orders": "No.,Item,Qty / 2,Y,1",
                "b": ROUTINGS,
            },
            "1: saw=4; 2: mill=1",
        ),
        (
            {
                "Orders": "Order,Item,Qty / 1,X,2",
                "Items": "Item,Routing / X,007",
                "Steps": "Routing,Machine,Cycle time / 7,saw,2",
            },
            "1: saw=4",
        ),
        (
            {
                "Orders": "Order,Item,Qty / 1,X,2",
                "Times": "Item,saw (min/pc),mill (min/pc) / X,1,2",
            },
            "1: saw=2, mill=4",
        ),
        (
            {
                "a": "Order,Step,Machine,Hours / A,1,saw,2 / A,2,mill,1",
                "b": "Order,Step,Status / A,1,done",
            },
            "A: mill=1",
        ),
        ({"a": OPERATIONS, "BOM": "Parent,Child / A,B"}, "A: saw=2 <B, mill=3; B: saw=1"),
        (f"Order,Due / A,5 / B,9 /  / {OPERATIONS}", "A d5: saw=2, mill=3; B d9: saw=1"),
        (f"Plant:,North / Order,4711 /  / {OPERATIONS}", "A: saw=2, mill=3; B: saw=1"),
        ("Job,Machine,Time,,Machine,Count / a,x,2,,x,2", "a: x #1=2|x #2=2"),
        (
            {
                "a": OPERATIONS,
                "b": "Code,Work Center,Efficiency,Setup / saw,Big,100,1 / mill,M,50,",
            },
            "A: saw=3, mill=6; B: saw=2",
        ),
        (
            {"a": OPERATIONS, "b": 'Work Center,Machines / saw,"S1, S2" / mill,M1'},
            "A: S1=2|S2=2, M1=3; B: S1=1|S2=1",
        ),
        (
            {"a": "Job,Machine,Time / a,T,1", "b": "Machine,Group,Active / x,T,yes / y,T,no"},
            "a: x=1",
        ),
    ],
)
def test_tables_are_joined(read_tables, tables, meaning):
    shop = read_tables(tables)
    assert (spelt(shop), shop.warnings) == (meaning, ())


@pytest.mark.parametrize(
    ("name", "table", "scope"),
    [
        ("Sheet2", "From Colour,To Colour,Time (min) / red,blue,30 / blue,red,60", {}),
        ("Changeovers (min)", "From/To,red,blue / red,-,30 / blue,60,x", {}),
        ("Sheet2", "Colour,red,blue / red,,0.5 / blue,1,", {}),
        ("Setup x", ",red,blue / red,,0.5 / blue,1,", {"machine": "x"}),
        ("Setup", "Machine,From,To,Hours / x,red,*,0.5 / x,blue,red,1", {"machine": "x"}),
    ],
)
def test_changeovers_as_a_list_or_a_matrix(read_tables, name, table, scope):
    shop = read_tables({"Operations": FAMILIES, name: table})
    rules = [{"from": "red", "to": "blue", "time": 0.5}, {"from": "blue", "to": "red", "time": 1}]
    assert shop.to_dict()["changeovers"] == [scope | rule for rule in rules]
    assert (spelt(shop), shop.warnings) == ("a: x=1 @red; b: x=1 @blue", ())


@pytest.mark.parametrize(
    ("name", "table", "stop"),
    [
        ("Maintenance", "Machine,Date,Start,End / Saw,2027-03-02,09:00,11:00", (9, 11)),
        ("Maintenance", "Machine,Date,Start,End / saw,2027-03-01,15:00,09:00", (7, 9)),
        ("Sheet2", "Machine,Start,Duration (h) / saw,2027-03-02 09:00,2", (9, 11)),
        (
            "b",
            "Machine,Start Date,Start Time,End Date,End Time / saw,2.3.27,9:00,3.3.27,9:00",
            (9, 17),
        ),
        ("Downtime", "Machine,From,To / saw,2027-03-02,2027-03-03", (8, 24)),
        ("Downtime", "Machine,From,To / saw,2027-03-02 00:00,2027-03-03 00:00", (8, 16)),
        ("Machines", "Machine,Available from / saw,2027-03-02 / mill,", (0, 8)),
    ],
)
def test_downtime_as_it_is_kept(read_tables, name, table, stop):
    shop = read_tables({"Operations": OPERATIONS, name: table}, **DATED)
    assert ([*shop.plant.downtime], shop.warnings) == ([(0, *stop)], ())


@pytest.mark.parametrize("table", ["Date,Name / 2027-03-02,Fair", "2027-03-02"])
def test_a_holiday_stops_the_clock(read_tables, table):
    operations = "Job,Machine,Hours,Due / a,x,1,2027-03-03"
    assert read_tables({"Operations": operations, "Holidays": table}, **DATED).jobs[0].due == 16


@pytest.mark.parametrize(
    "table",
    [
        "Machine,Day,From,To / saw,Mon-Thu,06:00,22:00 / saw,Fri,06:00,22:00 / mill,,,",
        "Machine,Shift Start,Shift End / saw,6:00 AM,10:00 PM / mill,,",
        "Machine,Working Hours / saw,06:00-22:00 / mill,",
    ],
)
def test_a_machines_own_hours(read_tables, table):
    shop = read_tables({"Operations": OPERATIONS, "Shifts": table}, **DATED)
    ((machine, own),) = shop.plant.machines
    assert (machine, own.working_hours.seconds, shop.warnings) == (0, 80 * 3600, ())


def test_settings_stand_for_the_flags_which_overrule_them(read_tables):
    settings = "Setting,Value / Start,2027-03-01 08:00 / Unit,hours / Working hours,Mon-Fri 8-16"
    tables = {"Operations": OPERATIONS, "Settings": settings}
    assert str(read_tables(tables).calendar.start) == "2027-03-01 08:00:00"
    assert spelt(read_tables(tables, unit="minutes")).endswith("B: saw=60")


def test_a_subcontractor_is_told_by_its_firm_and_may_have_a_lead_time(read_tables):
    rows = "a,x,1,, / a,,,Acme,2 / b,x,5,yes,"
    shop = read_tables(f"Job,Machine,Hours,Subcontractor,Lead time (days) / {rows}", **DATED)
    assert spelt(shop) == "a: x=1, Acme=16; b: x (outside)=5"
    assert [machine for machine, own in shop.plant.machines if own.unlimited] == [1, 2]


def test_a_fault_names_its_file_and_a_sheet_can_be_passed_over(read_tables):
    tables = {"Operations": OPERATIONS, "Downtime": "Machine,From,To / saw,5,2"}
    with pytest.raises(InputError, match=r"Downtime\.csv, line 2: the downtime ends at 2"):
        read_tables(tables)
    assert not read_tables(tables, ignore_sheets=["downtime"]).plant


def test_orders_whose_routings_exceed_the_limit_are_refused(read_tables):
    orders = " / ".join(["Order,Item", *(f"{number},X" for number in range(1000))])
    routing = " / ".join(["Item,Machine,Time", *["X,saw,1"] * 1000])
    with pytest.raises(InputError, match="200,000 operations"):
        read_tables({"Orders": orders, "Routings": routing})


def as_tables(data):
    def table(header, rows):
        return " / ".join([header, *(",".join(str(cell) for cell in row) for row in rows)])

    def cells(row, *keys):
        return [row.get(key, "") for key in keys]

    steps = [
        [
            job["name"],
            number,
            machine,
            time,
            *cells(step, "family", "wait"),
            ";".join(step.get("after", [])),
        ]
        for job in data["jobs"]
        for number, step in enumerate(job["operations"], 1)
        for machine, time in step["machines"].items()
    ]
    parts = {
        "jobs": ("Order,Release,Due,Weight", "name release due weight"),
        "machines": (
            "Machine,Working Hours,Start Family,Unlimited",
            "name working_hours family unlimited",
        ),
        "changeovers": ("Machine,From,To,Time", "machine from to time"),
        "downtime": ("Machine,From,To", "machine from to"),
    }
    tables = {
        name: table(
            header,
            ([f'"{cell}"' for cell in cells(row, *keys.split())] for row in data.get(name, [])),
        )
        for name, (header, keys) in parts.items()
    }
    return tables | {"steps": table("Order,Step,Machine,Duration,Family,Wait,After", steps)}


def by_name(shop):
    """Leave out the machines' order, idle ones, and families without rules."""
    data, used = shop.to_dict(), {m for j in shop.jobs for o in j.operations for m, _ in o.modes}
    names, has_rules = {None, *(shop.machines[at] for at in used)}, bool(shop.plant.changeovers)
    for part in (*(o for job in data["jobs"] for o in job["operations"]), *data["machines"]):
        if isinstance(part, dict) and not has_rules:
            part.pop("family", None)
    special = [
        m
        for m in data["machines"]
        if isinstance(m, dict) and m["name"] in names and m.keys() - {"name"}
    ]
    rules = [
        sorted(str(row) for row in data.get(key, []) if row.get("machine") in names)
        for key in ("changeovers", "downtime")
    ]
    return data["jobs"], sorted(map(str, special)), rules


@pytest.mark.parametrize("seed", range(60))
def test_tables_can_say_whatever_json_can(read_tables, seed):
    data = real_shop(seed, jobs=6)
    settings = {key: data[key] for key in ("start", "unit", "working_hours") if key in data}
    assert by_name(read_tables(as_tables(data), **settings)) == by_name(shop_from_dict(data))
