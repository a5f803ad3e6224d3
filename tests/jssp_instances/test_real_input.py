"""Real shops as users state them: by hand, wrongly, and at the limits."""

import tracemalloc
from datetime import datetime, timedelta

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, Step, conflicts, shop_from_dict
from jssp_instances.limits import MAX_FAMILIES

WEEK = {"start": "2027-03-01 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}


def job(name, *after):
    return {"name": name, "operations": [{"machine": "saw", "duration": 1, "after": list(after)}]}


def saw(**settings):
    return {"machines": [{"name": "saw", **settings}]}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            {"jobs": [job("A", "B"), job("B", "C"), job("C", "B")]},
            "circle: 'B' waits for 'C' waits for 'B'",
        ),
        ({"jobs": [job("A", "A")]}, "job 'A' waits for itself"),
        (
            {"jobs": [job("A", "leg")]},
            "job A: operation 1: it waits for 'leg', but there is no such job",
        ),
        (
            {"changeovers": [{"machine": "mill", "to": "red", "time": 1}]},
            r"changeovers\[0\]: the shop has no machine 'mill'",
        ),
        (
            {"downtime": [{"machine": "mill", "from": 1, "to": 2}]},
            r"downtime\[0\]: the shop has no machine 'mill'",
        ),
        (
            {"downtime": [{"from": 3, "to": 2}]},
            r"downtime\[0\]: the downtime ends at 2, before it starts at 3",
        ),
        (WEEK | {"downtime": [{"from": "2027-03-03", "to": "2027-03-02"}]}, "before it starts"),
        (
            WEEK | {"downtime": [{"from": 1, "to": "2027-03-02"}]},
            "both be dates, or both be numbers",
        ),
        ({"downtime": [{"from": "2027-03-01", "to": "2027-03-02"}]}, "needs `start`"),
        ({"downtime": [{"machine": "saw", "from": 0}]}, "if a machine never works"),
        (
            WEEK | {"downtime": [{"machine": "saw", "from": "2027-03-01", "to": "9999-12-31"}]},
            "never works",
        ),
        (WEEK | saw(working_hours="none"), r"machines\[0\]: machine saw: it has no working hours"),
        (saw(working_hours="Mon 08:00-16:00"), "working hours of its own need `start`"),
        (
            {"changeovers": [{"to": "red", "time": 1}, {"to": "red", "time": 2}]},
            r"changeovers\[1\]: .* takes 2 here, but 1",
        ),
        ({"changeovers": [{"to": "red", "time": -1}]}, "negative"),
        ({"changeovers": [{"from": "red", "time": 1}]}, "needs the family that it changes to"),
        (
            saw(unlimited=True) | {"changeovers": [{"machine": "saw", "to": "red", "time": 1}]},
            "has no changeovers",
        ),
        ({"downtime": [{"from": 0, "to": 10**18 - 1}], "jobs": [job("A"), job("B")]}, "too large"),
    ],
)
def test_bad_input_names_its_place_and_cause(data, message):
    with pytest.raises(InputError, match=message):
        shop_from_dict({"format": 2, "jobs": [job("A")]} | data)


def test_the_builder_and_json_give_the_same_shop():
    builder = ShopBuilder(**WEEK).add_machine("saw", family="steel")
    builder.add_machine("plater", unlimited=True, working_hours="24/7")
    builder.add_job("leg", [Step("saw", 2, family="brass", wait=timedelta(days=1))], due=9)
    builder.add_job("frame", [Step({"saw": 4, "plater": 6}, after="leg")], due=30)
    builder.add_changeover("brass", "0:30", from_family="steel", machine="saw")
    builder.add_downtime("2027-03-02", "2027-03-03")
    frame = {"machines": {"saw": 4, "plater": 6}, "after": ["leg"]}
    leg = {"machine": "saw", "duration": 2, "family": "brass", "wait": 24}
    data = {
        "machines": [
            {"name": "saw", "family": "steel"},
            {"name": "plater", "unlimited": True, "working_hours": "24/7"},
        ],
        "jobs": [
            {"name": "leg", "due": 9, "operations": [leg]},
            {"name": "frame", "due": 30, "operations": [frame]},
        ],
        "changeovers": [{"machine": "saw", "from": "steel", "to": "brass", "time": 0.5}],
        "downtime": [{"from": "2027-03-02", "to": "2027-03-03"}],
    }
    assert builder.build() == shop_from_dict(WEEK | data)


def test_a_derived_due_date_counts_the_shortest_durations_and_the_waits():
    route = [Step({"saw": 4, "laser": 2}, wait=5), ("mill", 3)]
    assert ShopBuilder().add_job("A", route, release=1).build().jobs[0].due == 13


def test_a_days_wait_is_24_hours_though_a_days_work_is_not():
    builder = ShopBuilder(**WEEK | {"unit": "days"})
    shop = builder.add_job("A", [Step("booth", 4.5, wait=3), ("pack", 1)]).build()
    (fault,) = conflicts(Schedule(shop, [[0, 5.25]]))
    assert fault.endswith("ends at 2027-03-08 12:00")


def test_a_long_chain_of_assemblies_needs_no_recursion():
    jobs = [job(f"J{k}", f"J{k + 1}") for k in range(3000)]
    shop = shop_from_dict({"jobs": [*jobs, job("J3000")]})
    assert conflicts(Schedule(shop, [[3000 - k] for k in range(3001)])) == []


def test_the_limits_on_families_and_downtime(monkeypatch):
    builder = ShopBuilder()
    with pytest.raises(InputError, match=f"more than {MAX_FAMILIES:,} families"):
        builder.add_job("A", [Step("saw", 1, family=k) for k in range(MAX_FAMILIES + 1)])
    monkeypatch.setattr("jssp_instances.building.downtime.MAX_DOWNTIME", 2)
    with pytest.raises(InputError, match="more than 2 rows of downtime"):
        builder.add_downtime(0, 1).add_downtime(2, 3).add_downtime(4, 5)


def test_years_of_shifts_in_seconds_cost_nothing_per_tick():
    tracemalloc.start()
    builder = ShopBuilder(**WEEK | {"unit": "seconds", "working_hours": "24/7"})
    builder.add_machine("saw", working_hours="Mon-Fri 08:00-16:00").add_machine("oven")
    builder.add_job("A", [Step("saw", 260 * 40 * 3600 + 1, wait=1)], due=0)
    schedule = Schedule(builder.add_downtime("2027-03-01", "2027-03-07").build(), [[8 * 3600]])
    ends = schedule.shop.calendar.moment(schedule.exact("makespan"), end=True)
    faults, peak = conflicts(schedule), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (ends, faults) == (datetime(2027, 3, 1, 8) + timedelta(weeks=261, seconds=2), [])
    assert peak < 10**6
