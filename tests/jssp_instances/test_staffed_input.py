"""Workers and tools as users state them: by hand, wrongly, and at the limits."""

import hashlib
import json
from datetime import date, timedelta

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, Step, conflicts, read, shop_from_dict
from tests.support.real_shops import PROVEN, REAL_SHOPS

WEEK = {"start": "2027-03-01 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}
AT_NIGHT = {"name": "Ann", "working_hours": "Mon 22:00-06:00"}
BY_ANN = {"machine": "saw", "worker": "Ann", "duration": 1}


def job_of(step):
    return {"jobs": [{"name": "A", "operations": [step]}]}


def sawing(**details):
    return job_of({"machine": "saw", "duration": 2} | details)


def absence(**row):
    return {"downtime": [{"worker": "Ann", "from": 1, "to": 2} | row]}


def vices(count):
    return {"tools": [{"name": "vice", "count": count}]}


def shop_with(data):
    staff = {"workers": ["Ann"], "machines": [{"name": "saw", "workers": ["Ann"]}]}
    return shop_from_dict({"format": 3} | staff | vices(1) | sawing(tool="vice") | data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (sawing(workers=["Anne"]), "A: operation 1: .* no worker 'Anne'; did you mean 'Ann'"),
        (sawing(tool="vise"), "A: operation 1: .* no tool 'vise'; did you mean 'vice'"),
        ({"workers": ["Bob"]}, "machine saw: the shop has no worker 'Ann'"),
        (absence(worker="Bob"), "downtime: the shop has no worker 'Bob'"),
        (absence(machine="saw"), r"downtime\[0\]: downtime is for a machine or for a worker"),
        (absence(to=0), r"downtime\[0\]: the downtime ends at 0, before it starts at 1"),
        (absence(to=None), r"downtime\[0\]: .* if a worker never works"),
        (absence(worker=None, operator="Ann"), r"downtime\[0\]: .*'operator' .* mean \"worker\""),
        (job_of({"modes": []}), "A: operation 1: it has no modes, so nobody can do it"),
        (job_of({"modes": 3}), 'operation 1: "modes" must be a list'),
        (job_of({"modes": [BY_ANN, BY_ANN]}), "operation 1: .*'saw' is named twice with 'Ann'"),
        (job_of({"modes": [BY_ANN | {"worker": "Bob"}]}), "operation 1: .* no worker 'Bob'"),
        (job_of({"modes": [BY_ANN | {"machine": "mill"}]}), "operation 1: .*'mill' is not among"),
        (job_of({"modes": [BY_ANN | {"duration": -1}]}), "operation 1: the duration -1 is neg"),
        (job_of({"modes": [BY_ANN | {"tool": "vice"}]}), r"operation 1: modes\[0\]: it must have"),
        (job_of({"modes": [["saw", "Ann", 1]]}), r"operation 1: modes\[0\]: it must have"),
        (sawing(modes=[BY_ANN]), "operation 1: its modes have the machines"),
        (sawing(attended=-1), "operation 1: its attended time: the duration -1 is negative"),
        (sawing(attended=False), "operation 1: its attended time: 'False' is not a number"),
        (sawing(tool=["vice"]), "operation 1: .* is not a name"),
        (sawing(workers={"Ann": 1}), "operation 1: .* is not a name"),
        (sawing(earliest_start=-1), "operation 1: its earliest start: .* is negative"),
        (sawing(earliest_start="2027-03-01"), "operation 1: its earliest start: .* needs `start`"),
        ({"workers": 3}, '"workers" must be a list'),
        ({"workers": [{"rate": 1}]}, r'workers\[0\]: it needs a "name"'),
        ({"workers": [{"name": "Ann", "rate": -1}]}, "worker Ann: the rate -1 is negative"),
        ({"workers": [{"name": "Ann", "rate": r} for r in (1, 2)]}, r"workers\[1\]: .* twice"),
        ({"workers": [AT_NIGHT]}, "worker Ann: working hours of its own need `start`"),
        ({"workers": [AT_NIGHT | {"working_hours": 8}]}, r"workers\[0\]: .* must be text"),
        (WEEK | {"workers": [AT_NIGHT | {"working_hours": "never"}]}, "Ann: .* never works"),
        (WEEK | {"workers": [AT_NIGHT]}, "'Ann' .* never meet those of machine 'saw' .* nobody"),
        (
            WEEK | {"workers": [AT_NIGHT], "machines": ["saw"]} | job_of({"modes": [BY_ANN]}),
            "job A: operation 1: the hours of worker 'Ann' .* never meet .* nobody can do it",
        ),
        (vices(0), r"tools\[0\]: tool vice: its count must be a whole number from 1 on, not 0"),
        (vices(1.5), "tool vice: its count must be a whole number from 1 on, not 1.5"),
        (vices("two"), "tool vice: its count: 'two' is not a number"),
        ({"tools": ["vice", {"name": "vice", "count": 2}]}, r"tools\[1\]: .* different counts"),
        ({"tools": {"vice": 2}}, '"tools" must be a list'),
    ],
)
def test_bad_json_names_its_place_and_cause(data, message):
    with pytest.raises(InputError, match=message):
        shop_with(data)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (Step(), "it needs machines or modes"),
        (Step(modes=3), "'3' is not a list of modes"),
        (Step(modes=[("saw", 1)]), r".* is not a \(machine, worker, duration\)"),
        (Step("saw", 1, workers={"Ann": 1}), ".* is not a list of workers' names"),
    ],
)
def test_a_bad_step_names_its_place_and_cause(step, message):
    with pytest.raises(InputError, match=f"job A: (operation 1: )?{message}"):
        ShopBuilder().add_worker("Ann").add_job("A", [step])


def test_the_builder_and_json_give_the_same_shop():
    builder = ShopBuilder(**WEEK).add_machine("saw", workers=["Ann", "Bob"])
    cutting = Step("saw", 6, attended=timedelta(minutes=30), earliest_start=date(2027, 3, 2))
    filing = Step(modes=[("saw", "Bob", 3), ("saw", None, 9)], tool="vice")
    builder.add_job("A", [cutting, filing, Step("saw", 1, workers="Ann")])
    builder.add_worker("Ann", working_hours="Mon-Fri 08:00-12:00").add_worker("Bob", rate=30)
    builder.add_tool("vice", 2).add_downtime("2027-03-03", "2027-03-03", worker="Bob")
    modes = [{"machine": "saw", "worker": "Bob", "duration": 3}, {"machine": "saw", "duration": 9}]
    steps = [
        {"machine": "saw", "duration": 6, "attended": 0.5, "earliest_start": 8},
        {"modes": modes, "tool": "vice"},
        {"machine": "saw", "duration": 1, "workers": ["Ann"]},
    ]
    data = {
        "machines": [{"name": "saw", "workers": ["Ann", "Bob"]}],
        "workers": [
            {"name": "Ann", "working_hours": "Mon-Fri 08:00-12:00"},
            {"name": "Bob", "rate": 30},
        ],
        "jobs": [{"name": "A", "operations": steps}],
        "downtime": [{"worker": "Bob", "from": 16, "to": 24}],
    }
    assert builder.build() == shop_with(WEEK | vices(2) | data)


def test_a_worker_who_never_meets_a_machine_is_left_out_if_another_can_run_it():
    machines = [{"name": "saw", "workers": ["Ann", "Bob"]}]
    shop = shop_with(WEEK | {"workers": [AT_NIGHT, "Bob"], "machines": machines})
    (warning,) = shop.warnings
    assert warning.startswith("The hours of worker 'Ann'")
    assert Schedule(shop, [[0]]).workers == (("Bob",),)


def test_workers_or_tools_that_nothing_needs_are_asked_about():
    shop = shop_with({"machines": ["saw"]} | sawing())
    assert [each.id for each in shop.questions] == ["unused-key:workers", "unused-key:tools"]


def test_the_checker_names_who_or_what_is_missing():
    builder = ShopBuilder().add_worker("Ann").add_worker("Bob").add_tool("vice")
    builder.add_job("A", [Step("saw", 4, workers="Ann", attended=1, tool="vice")])
    builder.add_job("B", [Step("mill", 2, workers="Ann", tool="vice")])
    shop = builder.add_downtime(8, 9, worker="Ann").build()

    def faults(start, worker="Ann"):
        found = conflicts(Schedule(shop, [[1], [start]], workers=[["Ann"], [worker]]))
        return [fault.split(") ")[1] for fault in found]

    assert faults(5) == []
    assert faults(5, "Bob") == ["on machine mill cannot be done by worker Bob"]
    assert faults(5, None) == ["on machine mill needs a worker"]
    assert faults(8) == ["starts while worker Ann is away"]
    assert faults(2) == ["needs tool vice from 2, but job A step 1 holds it until 5"]
    assert faults(0)[0] == "needs worker Ann from 1, but job B step 1 does until 2"


@pytest.mark.parametrize("kind", ["worker", "tool"])
def test_the_limits_on_workers_and_tools(monkeypatch, kind):
    monkeypatch.setattr(f"jssp_instances.building.resources.MAX_{kind.upper()}S", 2)
    add = getattr(ShopBuilder(), f"add_{kind}")
    for name in "aba":
        add(name)
    with pytest.raises(InputError, match=f"{kind} c: there are more than 2 {kind}s"):
        add("c")


def test_the_limit_on_choices_counts_the_copies_of_a_tool_that_is_scarce(monkeypatch):
    def shop_of(copies):
        builder = ShopBuilder().add_worker("Ann").add_worker("Bob").add_tool("vice", copies)
        step = Step(["saw", "mill", "lathe"], 1, workers=["Ann", "Bob"], tool="vice")
        return builder.add_job("A", [step]).build()

    monkeypatch.setattr("jssp_instances.model.needs.MAX_STAFFED_MODES", 11)
    assert shop_of(1).num_operations == shop_of(1000).num_operations == 1
    with pytest.raises(InputError, match="more than 11 choices of a machine, a worker and a copy"):
        shop_of(2)


def test_shops_without_workers_keep_their_fingerprints_and_saved_form():
    shops = [read(REAL_SHOPS / name) for name in sorted({case["file"] for case in PROVEN})]
    saved = json.dumps([(shop.fingerprint, shop.to_dict()) for shop in (*shops, read("ft06"))])
    assert hashlib.sha256(saved.encode()).hexdigest()[:16] == "e8d858c82d452484"
