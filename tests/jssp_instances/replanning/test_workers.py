"""What a replanned shop inherits of workers and tools, in cases that can be worked out by hand."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, Step, conflicts, shop_from_dict
from jssp_instances.model.replanning import Event
from jssp_instances.model.shop import constraints_of, modes_of, needs_of
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.replanning.repair import repaired_order
from jssp_instances.replanning.steps import steps_of, with_steps

WEEK = {"start": "2027-03-01 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}
BOTH = ("Ann", "Bob")


def builder_of(staff=BOTH, settings=None, **routes):
    """All of the `staff` can run the saw and the mill. By default, A takes 10 on the saw."""
    builder = ShopBuilder(**settings or {})
    builder.add_machine("saw", workers=staff).add_machine("mill", workers=staff)
    for name in staff:
        builder.add_worker(name)
    for name, route in (routes or {"A": [("saw", 10)]}).items():
        builder.add_job(name, route, due=20)
    return builder


def shop_of(staff=BOTH, settings=None, **routes):
    return builder_of(staff, settings, **routes).build()


def by_ann(shop, *starts):
    """Return the plan in which Ann does all. By default it has one operation, at 0."""
    starts = starts or [[0]]
    plan = Schedule(shop, starts, workers=[["Ann"] * len(row) for row in starts])
    assert conflicts(plan) == []
    return plan


def begun(shop):
    """Map each begun operation, such as A1, to its worker, when they are free, and its end."""
    assert shop_from_dict(json.loads(json.dumps(shop.to_dict()))) == shop
    real, tick, staff = constraints_of(shop), shop.ticks.tick, [*shop.workers, None]
    names = [f"{job.name}{k + 1}" for job in shop.jobs for k in range(len(job.operations))]
    rows = zip(names, *real.staff_handover, real.handover.ends, real.handover.begun, strict=True)
    return {
        name: (staff[worker], int(free) * tick, int(end) * tick)
        for name, worker, free, end, has_begun in rows
        if has_begun
    }


def with_hours_left(shop):
    """Say, as a table does, that the first operation's duration is what is left of it."""
    first, *others = steps_of(shop)
    return with_steps(shop, [replace(first, progress="left"), *others])


def test_running_work_pauses_while_its_worker_is_away():
    shop = replanned_shop(by_ann(shop_of()), 4, absent=[("Ann", 5, 8)])
    assert begun(shop) == {"A1": ("Ann", 13, 13)}
    assert shop.replanning.events == (Event("absent", "Ann", 5, 8),)
    assert shop.warnings == (
        "Worker Ann is away until 8, but is still needed for job A step 1, so it pauses. To hand "
        "it over, give a --shop in which only others can do that step.",
    )


def test_running_work_frees_its_worker_first_and_its_tool_last():
    cutting, milling = Step("saw", 10, attended=5, tool="vice"), Step("mill", 1, tool="vice")
    shop = builder_of(A=[cutting], B=[milling], C=[("mill", 1)]).add_tool("vice").build()
    shop = replanned_shop(by_ann(shop, [0], [10], [5]), 4, absent=[("Ann", 6, 9)])
    assert (begun(shop), shop.warnings) == ({"A1": ("Ann", 5, 10)}, ())
    (early,) = conflicts(Schedule(shop, [[0], [10], [4]], workers=[["Ann"]] * 3))
    assert "needs worker Ann from 4" in early
    (early,) = conflicts(Schedule(shop, [[0], [9], [5]], workers=[["Ann"]] * 3))
    assert "needs tool vice from 9" in early


@pytest.mark.parametrize(
    ("absent", "message"),
    [
        (("Anne", 1, 2), "`absent`: the shop has no worker 'Anne'; did you mean 'Ann'"),
        (("Ann", 2, 1), "`absent`: the absence ends at 1, before it starts at 2"),
        (("Ann", 2), "`absent`: .* is not a worker, a start and an end"),
        (("Ann", "2027-03-01", "2027-03-02"), "`absent`: .* is a date, but the plan has none"),
    ],
)
def test_a_bad_absence_is_refused(absent, message):
    with pytest.raises(InputError, match=message):
        replanned_shop(by_ann(shop_of()), 4, absent=[absent])


def test_absences_that_the_plan_has_been_through_are_kept():
    plan = by_ann(builder_of().add_downtime(2, 5, worker="Ann").build())
    assert begun(replanned_shop(plan, 6, shop_of())) == {"A1": ("Ann", 13, 13)}
    shorter = builder_of().add_downtime(2, 3, worker="Ann").build()
    assert begun(replanned_shop(plan, 6, shorter)) == {"A1": ("Ann", 11, 11)}
    back = replanned_shop(plan, 4, shop_of())
    assert begun(back) == {"A1": ("Ann", 12, 12)}
    assert back.warnings[0].startswith("The plan has worker Ann away until 5, but the shop")


def test_absences_and_earliest_starts_keep_their_dates_if_the_shop_starts_later():
    def dated(start):
        route = [("saw", 10), Step("mill", 1, earliest_start="2027-03-08")]
        builder = builder_of(settings=WEEK | {"start": start}, A=route)
        return builder.add_downtime("2027-03-02", "2027-03-04", worker="Ann").build()

    plan = by_ann(dated("2027-03-01 08:00"), [0, 40])
    shop = replanned_shop(plan, "2027-03-03 10:00", dated("2027-03-03 08:00"))
    assert begun(shop) == {"A1": ("Ann", 34, 34)}
    assert shop.jobs[0].operations[1].earliest_start == 40
    assert shop.warnings == ()
    assert "absent" not in [event.kind for event in shop.replanning.events]


def test_another_takes_over_from_a_worker_who_is_gone():
    routes = {"A": [("mill", 2), ("saw", 10)]}
    plan, now = by_ann(shop_of(**routes), [0, 2]), shop_of(["Bob"], **routes)
    shop = replanned_shop(plan, 8, now, absent=[("Ann", 4, 99), ("Bob", 0, 9)])
    assert begun(shop) == {"A1": ("Ann", 2, 2), "A2": ("Bob", 17, 17)}
    assert shop.warnings[0].endswith("so worker Bob takes over what is left.")
    for later in (None, now):
        again = replanned_shop(Schedule(shop, [[0, 2]]), 12, later)
        assert begun(again) == begun(shop)


def test_who_takes_over_does_the_share_that_is_left_at_their_own_pace():
    plan = by_ann(shop_of(A=[Step(modes=[("saw", "Ann", 10), ("saw", "Bob", 5)])]))
    assert replanned_shop(plan, 4).replanning.events == ()
    shop = replanned_shop(plan, 4, shop_of(A=[Step(modes=[("saw", "Bob", 5)])]))
    assert begun(shop) == {"A1": ("Bob", 7, 7)}


def test_work_that_runs_on_by_itself_keeps_a_worker_who_is_gone():
    routes = {"A": [Step("saw", 10, attended=2)]}
    shop = replanned_shop(by_ann(shop_of(**routes)), 4, shop_of(["Bob"], **routes))
    assert (begun(shop), shop.warnings) == ({"A1": ("Ann", 2, 10)}, ())


def test_a_worker_whose_hours_no_longer_meet_the_machine_is_replaced():
    routes = {"A": [("mill", 2), ("saw", 5)], "B": [Step("mill", 1, family="red")]}
    old = builder_of(BOTH, WEEK, **routes).add_changeover("red", 2).build()
    plan = Schedule(old, [[0, 2], [5]], workers=[["Ann", "Ann"], ["Bob"]])
    now = builder_of(["Cy"], WEEK, **routes).add_changeover("red", 2)
    for name in BOTH:
        now.add_worker(name, working_hours="Mon-Fri 22:00-06:00")
    shop = replanned_shop(plan, 4, now.build())
    assert begun(shop) == {"A1": (None, 2, 2), "A2": ("Cy", 7, 7)}


def test_a_plan_without_workers_is_staffed_and_its_running_work_queues_for_them():
    routes = {"A": [("saw", 1), ("saw", 9)], "B": [("mill", 8)]}
    plan = Schedule(shop_of([], **routes), [[0, 1], [2]])
    enough = replanned_shop(plan, 4, shop_of(**routes))
    assert begun(enough) == {"A1": (None, 1, 1), "A2": ("Ann", 10, 10), "B1": ("Bob", 10, 10)}
    alone = replanned_shop(plan, 4, shop_of(["Ann"], **routes))
    assert begun(alone) == {"A1": (None, 1, 1), "A2": ("Ann", 10, 10), "B1": ("Ann", 16, 16)}
    assert alone.warnings[1].startswith("The worker of job B step 1 has other work under way")
    for at in (6, 12, 20):
        again = replanned_shop(Schedule(alone, plan.starts), at, shop_of(["Ann"], **routes))
        assert (begun(again), again.warnings) == (begun(alone), ())


def test_a_shop_without_workers_goes_on_from_where_they_have_left_off():
    plan = by_ann(builder_of().add_downtime(2, 9, worker="Ann").build())
    shop = replanned_shop(plan, 4, shop_of([]))
    assert (begun(shop), shop.warnings) == ({"A1": (None, 12, 12)}, ())
    assert "worker" not in json.dumps(replanned_shop(plan, 0, shop_of([])).to_dict())


def test_work_that_takes_longer_keeps_its_worker_from_what_they_began_since():
    plan = by_ann(shop_of(A=[("saw", 4)], B=[("mill", 4)]), [0], [4])
    shop = replanned_shop(plan, 5, shop_of(A=[("saw", 7)], B=[("mill", 4)]))
    assert begun(shop) == {"A1": ("Ann", 7, 7), "B1": ("Ann", 10, 10)}


@pytest.mark.parametrize(("left", "free"), [(9, 6), (7, 4), (2, 4)])
def test_hours_left_count_against_the_attended_part_first(left, free):
    plan = by_ann(shop_of(A=[Step("saw", 10, attended=3)]))
    now = with_hours_left(shop_of(A=[Step("saw", left, attended=3)]))
    assert begun(replanned_shop(plan, 4, now)) == {"A1": ("Ann", free, 4 + left)}


def test_work_that_is_ahead_of_the_plan_goes_to_a_worker_who_is_free():
    shop = shop_of(A=[("saw", 4)], B=[("mill", 6)])
    first, second = steps_of(shop)
    now = with_steps(shop, [first, replace(second, progress="begun")])
    replanned = replanned_shop(by_ann(shop, [0], [4]), 2, now)
    assert (begun(replanned), replanned.warnings) == (
        {"A1": ("Ann", 4, 4), "B1": ("Bob", 8, 8)},
        (),
    )


def test_anyone_may_finish_a_changeover_and_its_progress_outlasts_another_replan():
    old = builder_of(A=[Step("saw", 1, family="red")]).add_changeover("red", 5).build()
    shop = replanned_shop(by_ann(old, [5]), 3, absent=[("Ann", 2, 20)])
    assert conflicts(Schedule(shop, [[6]], workers=[["Bob"]])) == []
    assert conflicts(Schedule(shop, [[5]], workers=[["Bob"]])) != []
    again = replanned_shop(by_ann(shop, [23]), 10)
    assert conflicts(Schedule(again, [[13]], workers=[["Bob"]])) == []
    assert conflicts(Schedule(again, [[12]], workers=[["Bob"]])) != []


def test_running_work_keeps_its_tools_although_there_are_fewer_now():
    def with_vices(count):
        times = {"A": ("saw", 6), "B": ("mill", 9), "C": ("saw", 1)}
        routes = {name: [Step(*step, tool="vice")] for name, step in times.items()}
        return builder_of([], **routes).add_tool("vice", count).build()

    shop = replanned_shop(Schedule(with_vices(2), [[0], [0], [6]]), 4, with_vices(1))
    assert shop.warnings[0].startswith("2 running operations need the tool vice, of which the")
    assert conflicts(Schedule(shop, [[0], [0], [9]])) == []
    assert conflicts(Schedule(shop, [[0], [0], [8]])) != []


def test_the_repaired_order_changes_a_lost_worker_but_not_the_machine():
    routes = {"A": [(["saw", "mill"], 4)], "B": [("mill", 4)]}
    plan = Schedule(shop_of(**routes), [[0], [4]], [["mill"]] * 2, [["Ann"], ["Bob"]])
    shop = replanned_shop(plan, 0, shop_of(["Bob", "Cy"], **routes))
    rows = repaired_order(shop)
    assert [shop.workers[worker] for worker in needs_of(shop).workers[rows]] == ["Cy", "Bob"]
    assert Schedule(shop, [[0], [4]], [["mill"]] * 2, [["Cy"], ["Bob"]]).moved_operations == 0
    assert modes_of(shop).machine[rows].tolist() == [1, 1]


def test_a_time_between_ticks_loses_nothing():
    shop = replanned_shop(by_ann(shop_of()), Fraction(10, 3), shop_of(["Bob"]))
    assert begun(shop) == {"A1": ("Bob", 10, 10)}


def test_a_saved_replan_with_an_unknown_worker_is_refused():
    data = replanned_shop(by_ann(shop_of()), 4).to_dict()
    data["replanning"]["jobs"]["A"]["operations"][0]["worker"] = "Zoe"
    with pytest.raises(InputError, match="job A: operation 1 cannot be done by 'Zoe'"):
        shop_from_dict(data)
