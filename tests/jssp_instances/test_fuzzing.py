"""Whatever a file holds, reading gives a sound shop or one line of refusal.

Set FUZZ_EXAMPLES for a longer run with fresh randomness.
"""

import io
import json
import os
import zipfile
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from jssp_instances import InputError, read, shop_from_dict

CASES = Path(__file__).parents[1] / "data" / "cases"
SAMPLES = [path.read_bytes() for path in sorted(CASES.glob("*.[ct][sx][vt]"))]

fuzz = settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", 120)),
    derandomize="FUZZ_EXAMPLES" not in os.environ,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
ODD = (
    "0 -1 1e17 1e-99 1,250 1.250,5 1/3 1/0 1:30 9999999:59 2d 1h30m "
    "2026-03-04 03/04/26 0001-01-01 9999-12-31T24:00 46085.5 20261399 "
    "NaN ² ٣ \" ' # | ; , . \t \n \0"
)
words = st.sampled_from(ODD.split(" ")) | st.integers(0, 9).map(str) | st.text(max_size=4)
calendars = st.sampled_from(
    [
        {},
        {"unit": "days"},
        {"start": "2026-03-02", "unit": "hours", "working_hours": "Mon-Fri 22-6"},
        {"start": "9999-12-31", "unit": "days", "working_hours": "24/7", "date_order": "dmy"},
        {"start": "0001-01-01", "unit": "seconds", "working_hours": "Sun 8-9", "decimal": ","},
    ]
)
values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | words,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(words, inner, max_size=2),
    max_leaves=5,
)


@st.composite
def damaged(draw, data):
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        patch = draw(st.binary(max_size=2) | words.map(str.encode))
        data = data[:at] + patch + data[at + draw(st.integers(0, 4)) :]
    return data


def check(read_text, content, **options):
    try:
        shop = read_text(content, **options)
    except InputError as error:
        assert "orders.dat: " in str(error)
        assert str(error).isprintable()
    else:
        assert shop.ticks.duration.min() >= 0
        assert all(note.isprintable() for note in (*shop.notes, *shop.warnings))
        assert shop_from_dict(json.loads(json.dumps(shop.to_dict()))) == shop


@fuzz
@given(content=st.sampled_from(SAMPLES).flatmap(damaged) | st.binary(max_size=40))
def test_damaged_files(read_text, content):
    check(read_text, content)


@fuzz
@given(
    rows=st.lists(st.lists(st.just("1") | words, min_size=5, max_size=5), max_size=2),
    options=calendars,
)
def test_odd_cells(read_text, rows, options):
    lines = "".join(f"a;saw;{';'.join(row)}\n" for row in rows)
    check(read_text, "job;machine;duration;due;release;weight;step\n" + lines, **options)


HEADINGS = (
    "Job,Machine,Time,Step,Qty,Min/pc,Pcs/h,Setup,Unit,Efficiency,Hours left,% done,Status,Part,"
    "Version,Default,After,Parent,Wait,Due Date,Due Time,Work Center,Count,Subcontracted,Family,"
    "From,To,Date,Working Hours,Shift Start,Shift End,Available from,Route,Machine 2,Time 2,M1,M2,"
    "Op1,Op2,Setting,a"
)
CELLS = "a b 1 2 yes done min a|b a,b 1,2 a(1)>b(2) 08:00 Start Mon-Fri"
cells = st.sampled_from(["", *CELLS.split()]) | st.sampled_from(["a", "1"]) | words


@st.composite
def tables(draw, first=()):
    header = [*first, *draw(st.lists(st.sampled_from(HEADINGS.split(",")), max_size=4))]
    usual = [st.sampled_from(["a", "1", "2"])] * len(first)
    row = st.tuples(*usual, *[cells] * (len(header) - len(first)))
    return "\n".join(map(";".join, [header, *draw(st.lists(row, min_size=1, max_size=3))]))


@fuzz
@given(
    work=tables(["Job", "Machine", "Time"]) | tables(["Part", "Machine"]) | tables(["Job"]),
    others=st.dictionaries(
        st.sampled_from(["Orders", "Machines", "Setup", "Downtime", "Shifts", "Settings", "x"]),
        tables() | tables(["Job"]) | tables(["Machine"]) | tables(["Machine", "From", "To"]),
        max_size=2,
    ),
    options=calendars,
)
def test_odd_tables(tmp_path_factory, work, others, options):
    folder = tmp_path_factory.mktemp("tables") / "orders.dat"
    folder.mkdir()
    for name, text in (others | {"work": work}).items():
        (folder / f"{name}.csv").write_text(text, "utf-8")
    check(read, folder, **options)


@fuzz
@given(data=st.data(), options=calendars)
def test_odd_json(read_text, data, options):
    operation = {"machine": "saw", "duration": 1}
    job = {"name": "a", "operations": [operation], "release": 0, "due": 3, "weight": 1}
    ours = {
        "format": 1,
        "name": "x",
        "machines": ["saw"],
        "jobs": [job],
        "unit": None,
        "start": None,
    }
    theirs = {"duration_matrix": [[1]], "machines_matrix": [[0]], "due_dates_matrix": [[3]]}
    part = data.draw(st.sampled_from([operation, job, ours, theirs]))
    part[data.draw(st.sampled_from(list(part)))] = data.draw(values | values.map(lambda v: [[v]]))
    check(read_text, json.dumps(theirs if part is theirs else ours), **options)


@fuzz
@given(data=st.data(), options=calendars)
def test_odd_workers_and_tools(read_text, data, options):
    worker, tool = {"name": "ann", "working_hours": None, "rate": 1}, {"name": "vice", "count": 2}
    machine, absence = {"name": "saw", "workers": ["ann"]}, {"worker": "ann", "from": 1, "to": 2}
    mode = {"machine": "saw", "worker": "ann", "duration": 1}
    first = {"modes": [mode], "attended": 1, "tool": "vice", "earliest_start": 1}
    second = {"machine": "saw", "duration": 1, "workers": ["ann"]}
    staff = {"workers": [worker], "tools": [tool], "machines": [machine], "downtime": [absence]}
    part = data.draw(st.sampled_from([worker, tool, machine, absence, mode, first, second, staff]))
    hours = st.sampled_from(["Sun 8-9", "Mon-Fri 5-23"])
    part[data.draw(st.sampled_from(list(part)))] = data.draw(values | hours)
    jobs = [{"operations": [first, second]}]
    check(read_text, json.dumps({"format": 3, "jobs": jobs} | staff), **options)


@fuzz
@given(content=damaged(b"2 2 2\n2 1 1 2 1 5 2 4 2 1 1 1 3 2 1 2 6\n1 1 2 1 1 7\n"))
def test_damaged_files_with_workers(read_text, content):
    check(read_text, content)


@fuzz
@given(data=st.data())
def test_damaged_workbooks(read_text, data):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(CASES / "title-above-header.xlsx") as old,
        zipfile.ZipFile(packed, "w") as new,
    ):
        victim = data.draw(st.just("xl/worksheets/sheet1.xml") | st.sampled_from(old.namelist()))
        for name in old.namelist():
            new.writestr(
                name, data.draw(damaged(old.read(name))) if name == victim else old.read(name)
            )
    check(read_text, packed.getvalue())
