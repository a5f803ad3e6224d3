"""Moving one operation: by hand on a small plan, and against the simulator on random ones."""

import random
import re
from datetime import datetime
from fractions import Fraction
from operator import le

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, Step, conflicts, shop_from_dict
from jssp_instances.model.shop import pairs_of
from jssp_instances.replanning.steps import steps_of
from jssp_instances.replanning.time_conversion import read_time
from jssp_instances.schedules.schedule import timeline_of
from paretoshop.workspace.form import CounterOfferError
from paretoshop.workspace.moves import Move, moved, start_of
from tests.support.pinned_shops import unpinned_shop
from tests.support.pinned_simulator import PinnedSimulator
from tests.support.replans import events, staffed_events
from tests.support.served import MONDAY, TUESDAY, small_plan
from tests.support.staffed_simulator import Choice

A1, A2, B1, B2, C1 = range(5)
SAW, MILL, BIG_MILL = range(3)
ANN, BOB = range(2)


def move(plan, operation, start, machine, worker=None, now=0):
    return moved(plan, Move(operation, read_time(plan.shop, start), machine, worker), Fraction(now))


@pytest.fixture
def plan():
    return small_plan().recommended


def test_work_in_the_way_is_pushed_behind_and_the_rest_follows(plan):
    assert move(plan, C1, 0, SAW).starts == ((1, 3), (3, 6), (0,))


def test_the_gap_that_is_left_is_closed(plan):
    assert move(plan, B1, 8, SAW).starts == ((0, 2), (8, 10), (2,))


def test_no_machine_stands_idle_for_work_that_was_pushed(plan):
    assert move(plan, A1, 8, SAW).starts == ((8, 10), (0, 2), (2,))


def test_another_machine_brings_its_own_duration_and_people(plan):
    new = move(plan, B2, 4, BIG_MILL)
    assert (new.machines[1], new.workers[1], new.completions[1]) == (
        ("Saw", "Big mill"),
        ("Ann", None),
        6,
    )


def test_whoever_is_free_does_it_unless_somebody_is_named(plan):
    busy = move(plan, B2, 8, MILL)
    assert move(busy, C1, 8, SAW).workers[2] == ("Ann",)
    with pytest.raises(CounterOfferError, match="job B step 2 is in the way, and is pinned"):
        move(busy, C1, 8, SAW, BOB)


def test_a_start_may_lie_between_the_shops_ticks(plan):
    new = move(plan, C1, f"{MONDAY} 14:10", SAW)
    assert new.shop.calendar.moment(start_of(new, C1), end=False) == datetime(2095, 3, 7, 14, 10)


def test_pushed_work_goes_round_a_pin(plan):
    pinned = move(plan, C1, 4, SAW)
    assert move(pinned, A1, 1, SAW).starts == ((1, 3), (5, 7), (4,))


@pytest.mark.parametrize(
    ("operation", "start", "machine", "now", "cause", "offer"),
    [
        (A2, 1, MILL, 0, "starts before its previous step", f"{MONDAY}T10:00"),
        (C1, f"{MONDAY} 20:00", SAW, 0, "no machine works on Mon 7 Mar, 20:00", f"{TUESDAY}T08:00"),
        (C1, 0, SAW, 2, "that is in the past", f"{MONDAY}T10:00"),
        (C1, 1, SAW, 1, "job A step 1 is in the way, and has begun", f"{MONDAY}T10:00"),
        (A1, 5, SAW, 1, "has begun by the plan", None),
        (B2, 5, SAW, 0, "cannot run on Saw, but only on Mill or Big mill", None),
    ],
)
def test_a_refusal_says_why_and_when_it_could_start(
    plan, operation, start, machine, now, cause, offer
):
    with pytest.raises(InputError, match=cause) as refusal:
        move(plan, operation, start, machine, now=now)
    assert getattr(refusal.value, "fields", {}).get("start") == offer


def test_a_changeover_puts_the_start_off_and_a_promise_holds():
    builder = ShopBuilder().add_job("red", [Step("booth", 2, family="red")], finish_by=6)
    builder.add_job("blue", [Step("booth", 4, family="blue")])
    shop = builder.add_changeover("blue", 1, from_family="red").build()
    plan = Schedule(shop, [[0], [3]])
    assert move(plan, 1, 2, 0).starts == ((0,), (3,))
    assert move(plan, 1, 0, 0).starts == ((4,), (0,))
    with pytest.raises(InputError, match=r"would break a pin: job red .* must be finished"):
        move(plan, 1, 1, 0)


def test_pushed_work_does_not_hold_up_what_a_pin_waits_for():
    builder = ShopBuilder().add_job("moved", [("saw", 1)])
    builder.add_job("pushed", [("saw", 2), ("mill", 3)])
    builder.add_job("pinned", [("mill", 1), Step("oven", 1, fixed_start=6)], release=5)
    plan = Schedule(builder.build(), [[2], [0, 2], [5, 6]])
    assert move(plan, 0, 0, 0).starts == ((0,), (1, 6), (5, 6))


def test_only_a_changeover_that_is_under_way_lies_in_the_past():
    builder = ShopBuilder().add_job("red", [Step("booth", 2, family="red")])
    builder.add_job("blue", [Step("booth", 4, family="blue")]).add_job("cut", [("saw", 1)])
    builder.add_changeover("blue", 3).add_changeover("red", 3)
    plan = Schedule(builder.build(), [[3], [8], [5]])
    assert move(plan, 2, 9, 1, now=2).starts == ((3,), (8,), (9,))
    assert move(plan, 0, 20, 0, now=2).starts == ((20,), (5,), (2,))


def random_move(chance, plan, now=0):
    """Move an operation that has not begun anywhere, and take any later start on offer."""
    starts = [start for job in plan.exact_starts for start in job]
    begun = timeline_of(plan).begun
    operation = chance.choice(
        [k for k, s in enumerate(starts) if s >= now and not begun[k]] or [None]
    )
    if operation is None:
        return None, plan
    pair = chance.choice(pairs_of(plan.shop, steps_of(plan.shop)[operation]))
    start = chance.randint(0, int(plan.makespan) + 3)
    for _ in range(10):
        try:
            return operation, move(plan, operation, start, pair.machine, pair.worker, now)
        except CounterOfferError as error:
            start = error.fields["start"]
    raise AssertionError("no offer could be accepted")


def drawn_plan(data, chance):
    simulator = PinnedSimulator(data)
    run = simulator.run(simulator.random_order(chance))
    return Schedule(shop_from_dict(data), run.starts, run.machines, run.workers)


@pytest.mark.parametrize("seed", range(150))
def test_all_work_starts_as_soon_as_its_new_order_allows(seed):
    chance, data = random.Random(seed), unpinned_shop(seed, ["tools", "zeros"], jobs=5)
    steps = [step for job in data["jobs"] for step in job["operations"]]
    for step in (step for step in steps if step.get("attended") == 0):
        step["attended"] = 1  # so that the starts alone tell the order
    operation, new = random_move(chance, drawn_plan(data, chance))
    steps[operation]["fixed_start"] = int(start_of(new, operation))
    order = sorted(
        (start, Choice(job, k, new.machines[job][k], new.workers[job][k]))
        for job, starts in enumerate(new.starts)
        for k, start in enumerate(starts)
    )
    run = PinnedSimulator(data).run([choice for _, choice in order])
    assert tuple(map(tuple, run.starts)) == new.starts


@pytest.mark.parametrize("seed", range(100))
def test_an_operation_that_is_put_where_it_is_delays_nothing(seed):
    chance = random.Random(seed)
    plan = drawn_plan(unpinned_shop(seed, ["zeros"], jobs=5), chance)
    times, operation = timeline_of(plan), chance.randrange(plan.shop.num_operations)
    worker = times.workers[operation] if times.workers[operation] >= 0 else None
    new = move(plan, operation, start_of(plan, operation), times.machines[operation], worker)
    assert all(map(le, sum(new.starts, ()), sum(plan.starts, ())))


@pytest.mark.parametrize("seed", range(100))
def test_a_replan_under_way_takes_any_move_and_keeps_its_past(seed):
    chance = random.Random(seed)
    for shop, _, run in (staffed_events if seed % 2 else events)(seed):
        plan = Schedule(shop, run.starts, run.machines, getattr(run, "workers", None))
        now = shop.replanning.at + chance.randint(0, 4)
        _, new = random_move(chance, plan, now)
        assert conflicts(new) == []
        for old_start, start in zip(sum(plan.starts, ()), sum(new.starts, ()), strict=True):
            assert start == old_start if old_start < now else start >= now


@pytest.mark.parametrize("seed", range(100))
def test_each_move_keeps_the_pins_of_those_before_or_is_refused(seed):
    chance, pins = random.Random(seed), {}
    plan = drawn_plan(unpinned_shop(seed, jobs=5), chance)
    for _ in range(6):
        try:
            operation, plan = random_move(chance, plan)
        except InputError as error:
            assert pins and re.search("has a fixed start at|and is pinned", str(error))
        else:
            pins[operation] = start_of(plan, operation)
    assert pins == {operation: start_of(plan, operation) for operation in pins}
