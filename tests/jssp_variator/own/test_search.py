"""The search for a user's objective, against brute force and the schedules' own timelines."""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from jssp_instances import conflicts, read, shop_from_dict
from jssp_instances.model.shop import modes_of
from jssp_instances.schedules.schedule import timeline_of
from jssp_variator import variator as variator_module
from jssp_variator.core.arrays import NEVER
from jssp_variator.core.schedules import Converter
from jssp_variator.core.units import own_amounts, own_ticks
from jssp_variator.own.objectives import LARGEST_VALUE
from jssp_variator.own.shift import Shift
from paretoshop import Objective
from paretoshop.methods import METHODS
from tests.support.order_books import order_book
from tests.support.own_parts import LATE_ENDS, MISSED_DUES, missed_dues_of
from tests.support.real_shops import drawn_shop
from tests.support.searches import bred, search
from tests.support.shops import awkward_shop, exact_values, flexible_shop, nondominated, true_front

SHORT = {"local-search-moves": 200}
VALUES = st.floats(-LARGEST_VALUE, LARGEST_VALUE).filter(lambda v: v == 0 or abs(v) > 1e-75)


@given(st.lists(VALUES, min_size=1))
def test_ticks_keep_every_value_and_their_order(values):
    ticks = own_ticks(np.array(sorted(values)))

    assert own_amounts(ticks).tolist() == sorted(values)
    assert (np.sign(np.diff(ticks)) == np.sign(np.diff(sorted(values)))).all()
    assert np.abs(ticks).max() < NEVER


@given(VALUES, st.lists(VALUES, min_size=2))
def test_a_shift_keeps_later_values_above_zero_and_in_order(first, later):
    shift = Shift(np.array([False, True]), np.array([[5, first]]))

    sent = shift.applied_to(np.array([[5, value] for value in sorted(later)]))

    assert (sent[:, 0] == 5).all()
    assert (sent[:, 1] > 0).all()
    assert (np.diff(sent[:, 1]) >= 0).all()


def shops_of_every_kind(count, jobs):
    for seed in range(count):
        yield awkward_shop(seed, jobs)
        yield flexible_shop(seed, jobs)
        yield drawn_shop(seed, jobs)[0]


def test_every_batch_holds_feasible_schedules_with_their_own_times():
    for shop in shops_of_every_kind(24, 5):
        batches = []

        def keep(batch, batches=batches):
            batches.append(batch)
            return batch.completions.std(axis=1)

        objectives = [Objective("kept", keep, batched=True), "makespan"]
        bred(shop, 1, objectives=objectives, population=4, settings={"local-search-moves": 24})

        assert len(batches) > 4
        for batch in random.Random(0).sample(batches, 4):
            for row in range(len(batch)):
                schedule = batch.schedule(row)
                times = timeline_of(schedule)
                assert not conflicts(schedule), shop.name
                assert batch.machines[row].tolist() == times.machines.tolist()
                for name in ("starts", "ends", "completions"):
                    expected = times.numbers(getattr(times, name))
                    assert getattr(batch, name)[row].tolist() == expected, (shop.name, name)


def flow_time(batch):
    return batch.completions.sum(axis=1) - float(sum(job.release for job in batch.shop.jobs))


@pytest.mark.parametrize("draw", [awkward_shop, flexible_shop])
@pytest.mark.parametrize("others", [[], ["max-tardiness"]])
def test_a_built_in_objective_written_anew_has_the_front_of_brute_force(draw, others):
    own = Objective("flow", flow_time, batched=True)
    for seed in range(15):
        shop = draw(seed)
        result = search(
            shop, objectives=[own, *others], generations=8, population=8, settings=SHORT
        )
        assert exact_values(result) == true_front(shop, ["total-flow-time", *others]), seed


def test_an_objective_that_gains_from_later_ends_has_the_front_of_brute_force():
    """The most flow time that a semi-active schedule has, on real and replanned shops."""
    own = Objective("slow", lambda batch: -flow_time(batch), batched=True)
    for seed in range(45):
        shop, simulator = drawn_shop(seed, 3)
        if (modes_of(shop).duration == 0).any():
            continue  # the simulator may keep those a tick apart where nothing needs that
        points = [(each["makespan"], -each["total-flow-time"]) for each in simulator.outcomes]
        options = {"generations": 10, "population": 10, "settings": SHORT}
        result = search(shop, objectives=["makespan", own], **options)
        assert result.values == nondominated(points), seed


@pytest.mark.slow
@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"msxf"}))
def test_every_method_reports_what_the_functions_return(method):
    shop, objectives = read("ft06"), [LATE_ENDS, "makespan", MISSED_DUES]
    settings = {"local-search-moves": 20, "local-search-rate": 0.5, "local-search-period": 1}

    variator = bred(shop, 2, method=method, objectives=objectives, population=8, settings=settings)

    for found in (variator.archive, variator.population[variator.population.ids]):
        for point, order in zip(variator.units.floats(found.values), found.orders, strict=True):
            schedule = Converter(shop).schedule(order)
            ends = Fraction(-sum(schedule.completions), 7)
            assert point == pytest.approx([ends, schedule.makespan, missed_dues_of(schedule)])


def test_local_search_lowers_an_own_objective_and_never_raises_it():
    options = {"objectives": MISSED_DUES, "population": 10}
    before, after = (
        bred(read("la16"), 0, local_search=name, settings=SHORT, **options).population.values
        for name in ("none", "tabu")
    )

    assert (after <= before).all()
    assert (after < before).any()


def test_on_many_jobs_some_first_schedules_learn_the_jobs_order(monkeypatch):
    shop = shop_from_dict(order_book(1, 80, ("machines", "changeovers"), 0.5))
    own = Objective("squares", lambda batch: (batch.completions**2).sum(axis=1), batched=True)
    options = {"objectives": own, "population": 8, "local_search": "none"}

    one, two = (bred(shop, 0, threads=count, **options).archive for count in (1, 2))
    monkeypatch.setattr(variator_module, "stand_in_orders", lambda *_: None)
    without = bred(shop, 0, **options).archive

    assert one.orders.tolist() == two.orders.tolist()
    assert one.values[0, 0] < without.values[0, 0]
