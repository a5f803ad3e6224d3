import random
from fractions import Fraction
from itertools import combinations

import pytest

from jssp_instances import InputError, Schedule, ShopBuilder, conflicts
from jssp_instances.schedules.objectives import objective_tick
from jssp_instances.schedules.one_operation import end_of
from jssp_instances.schedules.schedule import timeline_of
from tests.support.shops import SCORED

SHOP = (
    ShopBuilder()
    .add_job("shaft", [("saw", 2), ("mill", 1.5)], release=1, due=4, weight=0.5)
    .add_job("cover", [("mill", 2), ("saw", 0)], due=-1, weight=3)
    .build()
)


def test_objectives_of_a_worked_example():
    schedule = Schedule(SHOP, [[1, 3], [0, 3]])
    assert conflicts(schedule) == []
    assert schedule.completions == (Fraction(9, 2), 3)
    names = SCORED[:6]
    assert [schedule.value(name) for name in names] == [4.5, 4, 4.5, 12.25, 6.5, 2]
    assert all(getattr(schedule, name.replace("-", "_")) == schedule.value(name) for name in names)
    assert [objective_tick(SHOP, name) for name in names] == [0.5, 0.5, 0.5, 0.25, 0.5, 1]


def test_starts_from_ticks_are_plain_numbers():
    schedule = Schedule.from_ticks(SHOP, [2, 7, 0, 6])
    assert repr(schedule.starts) == "((1, 3.5), (0, 3))"
    assert schedule == Schedule(SHOP, schedule.starts)


def test_starts_may_lie_off_the_grid():
    schedule = Schedule(SHOP, [[1.01, Fraction(10, 3)], [0, 10**17]])
    assert schedule.completions == (Fraction(29, 6), 10**17)
    assert conflicts(schedule) == []


@pytest.mark.parametrize("third", [1 / 3, 0.333333333, 0.333333])
def test_a_printed_third_is_a_third_again(third):
    shop = ShopBuilder().add_job("a", [("saw", Fraction(1, 3)), ("saw", 1)]).build()
    assert Schedule(shop, [[0, third]]).exact_starts == ((0, Fraction(1, 3)),)
    assert conflicts(Schedule(shop, [[0, 0.33]]))


@pytest.mark.parametrize("starts", [[[1, 3]], [[1], [0, 3]], [[1, "x"], [0, 3]], [1, 2], None])
def test_starts_of_the_wrong_shape_are_refused(starts):
    with pytest.raises(InputError):
        Schedule(SHOP, starts)


def test_each_conflict_names_jobs_machine_and_times():
    assert conflicts(Schedule(SHOP, [[0.5, 2], [0, 2]])) == [
        "job shaft step 1 (0.5 to 2.5) on machine saw starts before the job's release at 1",
        "job shaft step 2 (2 to 3.5) on machine mill starts before its previous step, "
        "on machine saw, ends at 2.5",
        "job shaft step 1 (0.5 to 2.5) and job cover step 2 (2 to 2) overlap on machine saw",
    ]


def test_conflicts_give_dates_under_a_calendar(office_hours):
    shop = ShopBuilder(**office_hours).add_job("a", [("saw", 8)]).add_job("b", [("saw", 1)]).build()
    (conflict,) = conflicts(Schedule(shop, [[0], [7.5]]))
    assert "(2026-03-02 15:30 to 2026-03-03 08:30)" in conflict


def is_feasible(shop, starts):
    stays = []
    for job, row in zip(shop.jobs, starts, strict=True):
        ready = job.release
        for operation, start in zip(job.operations, row, strict=True):
            if start < ready:
                return False
            ready = start + operation.duration
            stays.append((operation.machine, start, ready))
    return all(m != n or b <= c or d <= a for (m, a, b), (n, c, d) in combinations(stays, 2))


def test_the_checker_agrees_with_the_definition():
    rng = random.Random(1)
    verdicts = []
    for _ in range(1500):
        builder = ShopBuilder()
        for job in range(3):
            route = [(rng.randrange(2), rng.choice([0, 1, 3])) for _ in range(rng.randint(1, 2))]
            builder.add_job(job, route, release=rng.randrange(2))
        shop = builder.build()
        starts = [sorted(rng.randrange(20) / 2 for _ in job.operations) for job in shop.jobs]
        verdicts.append(is_feasible(shop, starts))
        assert (not conflicts(Schedule(shop, starts))) == verdicts[-1]
    assert 100 < sum(verdicts) < 1400


def test_one_operations_end_agrees_with_the_whole_timelines():
    schedule = Schedule(SHOP, [[1, 3.25], [0, 7]])
    times = timeline_of(schedule)
    ends = [
        end_of(SHOP, job, position, start)
        for job, starts in enumerate(schedule.exact_starts)
        for position, start in enumerate(starts)
    ]
    assert ends == times.numbers(times.ends) == [3, 4.75, 2, 7]
