"""What a replanned shop inherits, in cases that can be worked out by hand."""

import json
from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, Step, conflicts, read, shop_from_dict
from jssp_instances.model.shop import handover_of, modes_of
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.replanning.repair import repaired_order

WEEK = {"start": "2027-03-01 08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}
ROUTES = {"A": [("saw", 4), ("mill", 4)], "B": [("saw", 3), ("mill", 2)]}
STARTS = [[0, 4], [4, 8]]
TABLE = ["A,10,saw,4,20", "A,20,mill,4,20", "B,10,saw,3,20", "B,20,mill,2,20"]


def builder_of(settings=None, **changes):
    builder = ShopBuilder(**settings or {})
    for name, route in (ROUTES | changes).items():
        if route:
            builder.add_job(name, route, due=20)
    return builder


def shop_of(settings=None, **changes):
    return builder_of(settings, **changes).build()


def plan(settings=None):
    return Schedule(shop_of(settings), STARTS)


def begun(shop):
    """Map each begun operation, such as A1, to its start and end."""
    assert shop_from_dict(json.loads(json.dumps(shop.to_dict()))) == shop
    handover, tick = handover_of(shop), shop.ticks.tick
    names = [f"{job.name}{k + 1}" for job in shop.jobs for k in range(len(job.operations))]
    rows = zip(names, handover.begun, handover.starts.tolist(), handover.ends.tolist(), strict=True)
    return {name: (start * tick, end * tick) for name, has_begun, start, end in rows if has_begun}


@pytest.fixture
def table(tmp_path):
    def read_rows(rows, more="", header="job,step,machine,duration,due"):
        (tmp_path / "shop.csv").write_text("\n".join([header + more, *rows]))
        return read(tmp_path / "shop.csv")

    return read_rows


@pytest.mark.parametrize(("duration", "start", "ready"), [(8, 0, 11), (0, 8, 16)])
def test_the_wait_after_a_step_that_is_gone_ends_when_the_plan_has_it_end(duration, start, ready):
    # Hour 8 is Monday's close for work that ends then, and Tuesday's opening for a step of no time.
    route = [Step("oven", duration, wait=19), ("mill", 2)]
    old = Schedule(shop_of(WEEK, A=route, B=None), [[start, ready]])
    assert not conflicts(old)
    assert conflicts(Schedule(old.shop, [[start, ready - 1]]))
    shop = replanned_shop(old, 9, shop_of(WEEK, A=route[1:], B=None))
    assert shop.replanning.operations[0].earliest == ready


def test_what_starts_just_then_has_not_begun():
    assert begun(replanned_shop(plan(), 4)) == {"A1": (0, 4)}
    assert begun(replanned_shop(plan(), "4.5")) == {"A1": (0, 4), "A2": (4, 8), "B1": (4, 7)}


def test_running_work_pauses_over_a_breakdown_and_the_next_replan_remembers_it():
    shop = replanned_shop(plan(), 5, down=[("saw", 5, 15), ("saw", 16, 17)])
    assert begun(shop)["B1"] == (4, 18)
    second = Schedule(shop, [[0, 4], [4, 18]])
    assert begun(replanned_shop(second, 9))["B1"] == (4, 18)
    mended = replanned_shop(second, 9, shop_of())
    assert begun(mended)["B1"] == (4, 11)
    assert "machine saw down until 15" in mended.warnings[0]
    longer = replanned_shop(second, 9, shop_of(), [("saw", 9, 30)])
    assert (begun(longer)["B1"], longer.warnings) == ((4, 32), ())


def test_work_that_the_plan_has_gone_past_counts_as_finished_with_a_warning():
    shop = replanned_shop(plan(), 5, down=[("saw", 3, 10)])
    assert begun(shop) == {"A1": (0, 4), "A2": (4, 8), "B1": (4, 13)}
    assert "job A step 1 would not have ended" in shop.warnings[0]
    assert conflicts(Schedule(shop, [[0, 4], [4, 13]])) == []


def test_a_cancelled_job_frees_its_machine_but_leaves_its_family():
    def shop(*jobs):
        builder = ShopBuilder().add_changeover("blue", 5, from_family="red")
        for name, family in jobs:
            builder.add_job(name, [Step("booth", 10, family=family)], due=0)
        return builder.build()

    earlier = Schedule(shop(("A", "red"), ("B", "blue")), [[0], [15]])
    now = replanned_shop(earlier, 2, shop(("B", "blue")))
    assert (now.replanning.dropped, now.replanning.job_ends) == (("A",), (25,))
    assert "Dropped 'A'" in now.notes[-1]
    assert [bool(conflicts(Schedule(now, [[start]]))) for start in (6, 7)] == [True, False]


def test_a_changeover_under_way_counts_only_for_its_own_operation():
    builder = ShopBuilder().add_changeover("blue", 5)
    for name in "AB":
        builder.add_job(name, [Step("booth", 1, family="blue")], due=0)
    shop = replanned_shop(Schedule(builder.build(), [[5], [6]]), 3)
    faults = [conflicts(Schedule(shop, starts)) for starts in ([[5], [6]], [[8], [7]], [[9], [8]])]
    assert list(map(len, faults)) == [0, 1, 0]
    assert Schedule(shop, [[9], [8]]).moved_operations == 1


def test_steps_match_by_their_numbers(table):
    earlier = Schedule(table(TABLE), STARTS)
    shop = replanned_shop(earlier, 5, table([*TABLE[1:3], "B,15,drill,1,20", "B,020,mill,2,20"]))
    assert begun(shop) == {"A1": (4, 8), "B1": (4, 7)}
    assert [each.is_new for each in shop.replanning.operations] == [False, False, True, False]


@pytest.mark.parametrize("header", ["job,step,", "job,remark,"])
def test_a_plan_without_step_numbers_meets_a_shop_with_finished_rows(table, header):
    rows = [f"{row},{'done' if row == TABLE[0] else ''}" for row in TABLE]
    shop = replanned_shop(plan(), 5, table(rows, ",status", header + "machine,duration,due"))
    assert begun(shop) == {"A1": (4, 8), "B1": (4, 7)}


def test_finished_rows_may_simply_be_deleted():
    shop = replanned_shop(plan(), 5, shop_of(A=[("mill", 4)]))
    assert begun(shop) == {"A1": (4, 8), "B1": (4, 7)}


def test_hours_left_count_from_the_replanning_also_at_the_next(table):
    rows = [f"{row},{left}" for row, left in zip(TABLE, ["", "", "2.5", ""], strict=True)]
    shop = replanned_shop(plan(), 6, table(rows, ",hours left"))
    assert begun(shop)["B1"] == (4, 8.5)
    again = replanned_shop(Schedule(shop, [[0, 4], [4, 8.5]]), 7)
    assert (begun(again)["B1"], again.warnings) == ((4, 8.5), ())


def test_work_behind_the_plan_holds_up_its_job_and_its_machine(table):
    rows = [f"{row},{left}" for row, left in zip(TABLE, ["1", "", "", ""], strict=True)]
    shop = replanned_shop(plan(), 9, table(rows, ",hours left"))
    assert begun(shop) == {"A1": (0, 10)}
    assert "job A step 20 and 2 more cannot have begun" in shop.notes[-1]
    assert Schedule(shop, [[0, 10], [10, 14]]).moved_operations == 0


def test_work_ahead_of_the_plan_runs_from_now(table):
    rows = ["B,10,saw,3,20,1", "B,20,mill,2,20,", "A,20,mill,4,20,"]
    assert begun(replanned_shop(plan(), 3, table(rows, ",hours left"))) == {"B1": (3, 4)}


def test_the_wait_after_a_finished_step_outlives_its_row():
    earlier = Schedule(shop_of(WEEK, A=[Step("saw", 4, wait=22), ("mill", 4)]), [[0, 10], [4, 7]])
    shop = replanned_shop(earlier, 5, shop_of(WEEK, A=[("mill", 4)]))
    (fault,) = conflicts(Schedule(shop, [[9], [4, 7]]))
    assert fault.endswith("the wait after a finished step ends at 2027-03-02 10:00")


def test_a_derived_due_date_does_not_shrink_with_the_work_left():
    earlier = Schedule(ShopBuilder().add_job("A", ROUTES["A"]).build(), [[0, 4]])
    left = ShopBuilder().add_job("A", [("mill", 4)]).build()
    shop = replanned_shop(earlier, 5, left)
    again = replanned_shop(Schedule(shop, [[4]]), 6, left)
    assert shop.jobs[0].due == again.jobs[0].due == Fraction(48, 5)


@pytest.mark.parametrize("settings", [None, WEEK])
def test_a_finished_operation_may_lose_its_machine_and_an_open_one_then_moves(settings):
    builder = builder_of(settings, A=[("laser", 1), ("mill", 4)], B=[("laser", 1), ("mill", 2)])
    for machine in ("laser", "mill") if settings else ():
        builder.add_machine(machine, working_hours="Mon-Fri 08:00-12:00")
    shop = replanned_shop(plan(settings), 4, builder.build())
    assert begun(shop) == {"A1": (0, 4)}
    assert Schedule(shop, [[0, 4], [4, 8]]).moved_operations == 1


def test_times_keep_the_plans_origin():
    builder = ShopBuilder(**WEEK | {"start": "2027-03-02 08:00"})
    builder.add_job("B", ROUTES["B"], due=date(2027, 3, 2)).add_job("C", [("saw", 1)], due=3)
    shop = replanned_shop(
        plan(WEEK), "2027-03-02 09:00", builder.add_downtime(2, 4, machine="saw").build()
    )
    assert (shop.calendar, shop.replanning.at) == (plan(WEEK).shop.calendar, 9)
    assert [(job.release, job.due) for job in shop.jobs] == [(0, 16), (8, 11)]
    assert shop.plant.downtime == ((0, 10, 12),)
    assert begun(shop) == {"B1": (4, 7), "B2": (8, 10)}


def test_begun_work_keeps_its_dates_when_the_working_hours_change():
    longer = shop_of(WEEK | {"working_hours": "Mon-Fri 08:00-20:00"})
    shop = replanned_shop(plan(WEEK), 9, longer, [("mill", "2027-03-03", "2027-03-03")])
    assert begun(shop) == {"A1": (0, 4), "A2": (4, 8), "B1": (4, 7), "B2": (12, 14)}
    assert (shop.replanning.at, shop.plant.downtime) == (13, ((1, 24, 36),))


def test_an_order_that_the_shop_no_longer_allows_is_mended():
    shop = replanned_shop(plan(), 0, shop_of(A=[Step("saw", 4, after="B"), ("mill", 4)]))
    assert modes_of(shop).operation[repaired_order(shop)].tolist() == [2, 3, 0, 1]


@pytest.mark.parametrize(
    ("settings", "arguments", "message"),
    [
        (None, {"at": -1}, "`at`: -1 is before the plan, which begins at 0"),
        (WEEK, {"at": "2027-02-28 12:00"}, "before the plan, which begins at 2027-03-01 08:00"),
        (None, {"at": "2027-03-03"}, "is a date, but the plan has none"),
        (WEEK, {"at": "14:30"}, "has no day"),
        (None, {"at": "soon"}, "`at`: 'soon' is not a number"),
        (WEEK, {"at": 10**17}, "beyond the years"),
        (None, {"shop": shop_of(A=None, B=None, C=[("saw", 1)])}, "shares no job with the plan"),
        (
            None,
            {"shop": shop_of(A=[("saw", 4), ("lathe", 4)], B=[("saw", 3)])},
            "job A step 2 is running on the machine 'mill', which the shop no longer has",
        ),
        (None, {"shop": shop_of(WEEK)}, "the shop has dates, but the plan has none"),
        (WEEK, {"shop": shop_of()}, "the plan has dates"),
        (
            WEEK,
            {"shop": shop_of(WEEK | {"unit": "minutes"})},
            "counts in hours, but the shop in min",
        ),
        (
            None,
            {"down": [("Saw", 5, 6)]},
            "`down`: the shop has no machine 'Saw'; did you mean 'saw'",
        ),
        (None, {"down": [("saw", 7, 6)]}, "ends at 6, before it starts at 7"),
        (WEEK, {"down": [("saw", "2027-03-07", "2027-03-06")]}, "before it starts"),
        (None, {"down": ("saw", 5, 6)}, "is not a machine, a start and an end"),
    ],
)
def test_refusals(settings, arguments, message):
    with pytest.raises(InputError, match=message):
        replanned_shop(plan(settings), **{"at": 5} | arguments)


def test_a_replan_cannot_go_back_in_time():
    with pytest.raises(InputError, match="before the plan, which was replanned at 5"):
        replanned_shop(Schedule(replanned_shop(plan(), 5), STARTS), 4)


def test_a_new_step_cannot_precede_a_begun_one(table):
    with pytest.raises(
        InputError, match="step 20 has begun in the plan, but the shop puts job A step 15"
    ):
        replanned_shop(Schedule(table(TABLE), STARTS), 5, table([*TABLE, "A,15,drill,1,20"]))


def test_only_a_replan_has_another_fingerprint_and_each_its_own():
    shops = [shop_of(), *(replanned_shop(plan(), at) for at in (0, 1, 5))]
    shops.append(replanned_shop(Schedule(shop_of(), [[3, 7], [0, 3]]), 0))
    assert len({shop.fingerprint for shop in shops}) == 5
    assert replace(shops[1], replanning=None).fingerprint == shops[0].fingerprint


@pytest.mark.parametrize("junk", [None, -1, 99, 0.5, 10**17, "x", [], {}, [{}], True])
def test_damaged_history_is_read_or_refused(junk):
    def damaged(data):
        yield junk
        for key in (
            data if isinstance(data, dict) else range(len(data) if isinstance(data, list) else 0)
        ):
            for value in damaged(data[key]):
                copy = data.copy()
                copy[key] = value
                yield copy

    data, refusals = replanned_shop(plan(), 5).to_dict(), 0
    for history in damaged(data["replanning"]):
        try:
            conflicts(Schedule(shop_from_dict(data | {"replanning": history}), STARTS))
        except InputError:
            refusals += 1
    assert refusals
