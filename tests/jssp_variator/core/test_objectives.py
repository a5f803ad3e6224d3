"""Each objective has four formulas. Here three meet; the tests of `prove` add the fourth."""

import numpy as np
import pytest

from jssp_instances import OBJECTIVES
from jssp_instances.schedules.objectives import objective_tick
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.core.objectives import CODES, evaluate
from jssp_variator.core.schedules import Converter
from jssp_variator.encodings.assignment import draw_modes
from jssp_variator.encodings.sequence import decode_semi_active
from jssp_variator.search.tabu.sums.job_costs import new_job_costs, tracked_cost
from jssp_variator.search.tabu.sums.simd import LANES
from pisa_protocol.kernels import allocating_kernel
from tests.support.offspring import applied, offspring_of, random_sequences
from tests.support.shops import SCORED, any_awkward_shop, flexible_shop, loads_of, values_of


@allocating_kernel
def _estimate(shop, objective, jobs, ends):
    costs = new_job_costs(shop, len(ends))
    for column, job in enumerate(jobs):
        costs.due[column], costs.weight[column] = shop.due[job], shop.weight[job]
        costs.size[column] = 1
    return tracked_cost(costs, objective, ends)


def test_the_oracle_knows_every_objective():
    by_the_simulator = {"moved-operations", "total-cost", "completion"}
    assert {*SCORED, *by_the_simulator} == set(OBJECTIVES)


@pytest.mark.parametrize("name", SCORED)
def test_definition_kernel_and_estimate_agree_with_the_oracle(name):
    for seed in range(30):
        shop = any_awkward_shop(seed) if seed < 20 else flexible_shop(seed, jobs=5)
        arrays, tick = shop_arrays(shop), objective_tick(shop, name)
        offspring = offspring_of(arrays, random_sequences(arrays, 1, seed), objectives=[name])
        drawn = [draw_modes] if shop.is_flexible else []
        applied(arrays, offspring, *drawn, decode_semi_active, evaluate)
        schedule = Converter(shop).schedule(offspring.orders[0])
        wanted = values_of(shop, schedule.completions, loads_of(schedule))[name]
        assert schedule.exact(name) == offspring.values[0, 0] * tick == wanted
        if OBJECTIVES[name].kind == "whole schedule":  # which is never estimated
            continue

        ends = np.zeros(LANES, np.float32)
        ends[: shop.num_jobs] = [end / shop.ticks.tick for end in schedule.completions]
        estimate = _estimate(arrays, CODES[name], np.arange(shop.num_jobs, dtype=np.int32), ends)
        if name == "tardy-jobs":  # each counts from a half to one
            assert wanted / 2 <= estimate <= wanted
        else:
            constant = arrays.release.sum() if name == "total-flow-time" else 0
            assert estimate - constant == pytest.approx(wanted / tick)
