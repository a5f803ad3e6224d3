"""One flexible shop, in every format that can hold it, and what is wrong with broken ones."""

import json
from fractions import Fraction

import pytest

from jssp_instances import (
    InputError,
    Schedule,
    ShopBuilder,
    conflicts,
    library,
    read,
    shop_from_dict,
)

SHOP = (
    ShopBuilder("orders")
    .add_job("J1", [{"M1": 3, "M2": 4.5}, ("M3", 5)])
    .add_job("J2", [(["M2", "M3"], 2)])
    .build()
)
FJS = "2 3 1.67\n2 2 1 3 2 4.5 1 3 5\n1 2 2 2 3 2\n"
TABLE = "job,step,machine,duration\nJ1,10,M1,3\nJ1,20,M3,5\nJ2,10,M2 | M3,2\nJ1,10,M2,4.5\n"


def as_json(*operations, **keys):
    return json.dumps({"format": 2, "jobs": [{"operations": list(operations)}]} | keys)


@pytest.mark.parametrize(
    "text",
    [
        FJS,
        FJS.replace(" 1.67", ""),
        FJS.replace("1.67", "1,67"),
        FJS.replace("1.67", "2"),
        "\ufeff" + FJS.replace(" ", "\t").replace("\n", " \r\n\r\n"),
        "# a comment\nA title\n" + FJS,
        TABLE,
        TABLE.replace(",", "\t"),
        json.dumps(SHOP.to_dict()),
    ],
)
def test_each_spelling_gives_the_same_shop(read_text, text):
    shop = read_text(text)
    assert (shop.jobs, shop.machines) == (SHOP.jobs, SHOP.machines)


def test_machines_may_count_from_0(read_text):
    shop = read_text("2 3\n2 2 0 3 1 4.5 1 2 5\n1 2 1 2 2 2\n")
    assert (shop.jobs, shop.machines) == (SHOP.jobs, ("M0", "M1", "M2"))


def test_the_suffix_decides_where_both_layouts_fit(tmp_path):
    for name in ("a.fjs", "a.txt"):
        (tmp_path / name).write_text("1 3\n1 2 1 3 2 1\n")
    assert [read(tmp_path / name).num_operations for name in ("a.fjs", "a.txt")] == [1, 3]


@pytest.mark.parametrize("name", ["a.fjs", "a.txt"])
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2 3 1.67", "3 3 1.67", "line 1: the header declares 3 jobs but 2 job rows"),
        (" 1 3 5", "", "line 2: the line ends after 1 of its 2 operations"),
        (" 1 3 5", " 1 3", "line 2: operation 2: the line ends before its 1 pairs"),
        (" 1 3 5", " 1 3 5 7", "line 2: the line declares 2 operations, but goes on"),
        (" 1 3 5", " 0", "line 2: operation 2: it needs at least one machine"),
        (" 1 3 5", " 1 4 5", r"line 2: machine 4 is outside the 3 machines .* \(1 to 3\)"),
        (" 1 3 5", " 1 3 -5", "line 2: .*the duration -5 is negative"),
        (" 1 3 5", " 1 3 five", "line 2: operation 2: 'five' is not a number"),
        (" 1 3 5", " 1 x 5", "line 2: operation 2: 'x' is not a machine number"),
        ("2 2 3 2\n", "2 2 2 2\n", "line 3: operation 1: machine 2 is listed twice"),
        ("1 2 2 2 3 2", "999999999999 1 2 2", "line 3: the line ends after 1 of"),
    ],
)
def test_a_broken_fjs_file_is_told_its_line_and_cause(tmp_path, name, old, new, cause):
    (tmp_path / name).write_text(FJS.replace(old, new))
    with pytest.raises(InputError, match=f"{name}: {cause}"):
        read(tmp_path / name)


@pytest.mark.parametrize(
    ("operation", "cause"),
    [
        ({"machines": {}}, "it has no machine"),
        ({"machines": ["a", "b"]}, "it needs a machine and a duration"),
        ({"machines": {"a": None, "b": 1}}, "the machine 'a' has no duration"),
        ({"machines": {"a": "soon", "b": 1}}, "'soon' is not a number"),
        ({"machines": {"a": -1, "b": 1}}, "the duration -1 is negative"),
        ({"machines": {"a": 1, " a": 2}}, "the machine 'a' is named twice"),
        ({"machines": {"a": 1}, "duration": 2}, 'leave "duration" out'),
        ({"machines": {"a": 1}, "machine": "b"}, 'either "machine" or "machines"'),
        ({"machines": [["a", 1]], "duration": 2}, "is not a name"),
        ({"machines": {"a": 1, "c": 1}}, "the machine 'c' is not among \"machines\""),
    ],
)
def test_broken_json_is_told_its_key_and_cause(read_text, operation, cause):
    with pytest.raises(InputError, match=rf"jobs\[0\]: .*operation 2: .*{cause}"):
        read_text(as_json(["a", 1], operation, machines=["a", "b"]))


def test_json_lists_of_machines_share_a_duration(read_text):
    texts = [
        as_json({"machines": ["M0", "M1"], "duration": 3}),
        as_json([["M0", "M1"], 3]),
        '{"duration_matrix": [[3]], "machines_matrix": [[[0, 1]]]}',
    ]
    assert {read_text(text).jobs[0].operations[0].modes for text in texts} == {((0, 3), (1, 3))}


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("a,1,saw|,2,", "line 2, column machine: 'saw|' lacks a machine's name"),
        ("a,1,saw|saw,2,", "line 2, column machine: .* names a machine twice"),
        ("a,2,x,1,\na,1,saw,2,\na,1,saw,3,", "line 4, column step: .*twice on machine saw"),
    ],
)
def test_rows_that_may_not_be_alternatives_are_refused(read_text, rows, cause):
    with pytest.raises(InputError, match=cause.replace("|", r"\|")):
        read_text(f"job,step,machine,duration,Activity\n{rows}\n")


def test_alternatives_may_differ_in_cost_or_an_ignored_column_and_are_noted(read_text):
    text = "job,step,machine,duration,Cost,Text\na,1,saw,2,5,x\na,1,laser,1,9,y\na,2,oven,1,,\n"
    shop = read_text(text, ignore_columns=["Text"])
    assert shop.jobs[0].operations[0].modes == ((0, 2), (1, 1))
    assert any("alternatives" in note and "line 2 and line 3" in note for note in shop.notes)


def test_a_due_date_is_derived_from_the_shortest_durations():
    assert SHOP.jobs[0].due == Fraction("1.2") * (3 + 5)


def test_only_a_flexible_shop_is_saved_as_format_2_and_its_alternatives_are_in_its_digest():
    data = SHOP.to_dict()
    assert (data["format"], read("ft06").to_dict()["format"]) == (2, 1)
    assert shop_from_dict(data) == SHOP
    data["jobs"][0]["operations"][0]["machines"]["M2"] = 4
    assert shop_from_dict(data).fingerprint != SHOP.fingerprint


def test_a_schedule_takes_the_durations_of_its_machines():
    starts = [[0, 4.5], [0]]
    slow, fast = (Schedule(SHOP, starts, [[first, "M3"], ["M3"]]) for first in ("M2", "M1"))
    assert slow != fast
    assert (slow.total_workload, slow.max_workload, fast.total_workload) == (11.5, 7, 10)
    assert conflicts(slow) == []
    assert "overlap on machine M2" in conflicts(Schedule(SHOP, starts, [["M2", "M3"], ["M2"]]))[0]
    assert conflicts(Schedule(SHOP, [[0, 3], [9]], [["M1", "M3"], ["M1"]])) == [
        "job J2 step 1 (9 to 11) cannot run on machine M1"
    ]


@pytest.mark.parametrize(
    ("machines", "cause"),
    [
        (None, "a schedule needs its machines"),
        ([["M1"], ["M2"]], "job J1: 1 machines for 2 operations"),
        ([["M1", "M3"], ["M9"]], "job J2: the shop has no machine 'M9'"),
    ],
)
def test_a_schedule_without_its_machines_is_refused(machines, cause):
    with pytest.raises(InputError, match=cause):
        Schedule(SHOP, [[0, 3], [0]], machines)


@pytest.mark.slow
def test_every_flexible_shop_of_the_library_agrees_with_its_bounds():
    listed = [about for about in map(library.about, library.names()) if about.flexible]
    assert len(listed) == 247
    for about in listed:
        shop = read(about.name.upper())
        assert (shop.num_jobs, shop.num_machines) == (about.num_jobs, about.num_machines)
        assert shop.is_flexible
        longest = max(job.due for job in shop.jobs) / Fraction("1.2")
        assert longest <= about.lower_bound <= about.best_known
    assert library.about("mt10xy").credit == "Chambers and Barnes (1996)"
