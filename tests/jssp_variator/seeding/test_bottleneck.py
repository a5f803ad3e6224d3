from itertools import permutations

import numpy as np
import pytest

from jssp_instances import read
from jssp_variator.core.arrays import shop_arrays
from jssp_variator.encodings.machine_order import draw_machine_orders
from jssp_variator.seeding.bottleneck import shift_bottlenecks
from jssp_variator.seeding.one_machine import MOST_NODES, new_one_machine, sequence_tasks
from tests.support.offspring import applied, makespan_of, offspring_of, shop_of, starts_of
from tests.support.shops import any_awkward_shop


def length(tasks):
    time = longest = 0
    for head, duration, tail in tasks:
        time = max(time, head) + duration
        longest = max(longest, time + tail)
    return longest


def solved(tasks, nodes):
    machine = new_one_machine(len(tasks))
    machine.heads[:], machine.durations[:], machine.tails[:] = np.transpose(tasks)
    sequence_tasks(machine, len(tasks), nodes, np.zeros(1, np.bool_))
    assert sorted(machine.best) == list(range(len(tasks)))
    return length(tasks[task] for task in machine.best)


def test_one_machine_solutions_are_exact_where_schrages_are_not():
    rng, beaten = np.random.default_rng(0), 0
    for _ in range(300):
        tasks = rng.integers(0, [25, 9, 25], (rng.integers(1, 7), 3)).tolist()
        best = min(map(length, permutations(tasks)))
        assert solved(tasks, MOST_NODES) == best
        beaten += solved(tasks, 1) > best
    assert beaten > 30


def decoded(shop, count, **keywords):
    offspring = offspring_of(shop, np.zeros((count, len(shop.machine_first) - 1)), **keywords)
    return applied(shop, offspring, draw_machine_orders, shift_bottlenecks).orders


@pytest.mark.parametrize("seed", range(10))
def test_paths_between_a_machines_operations_close_no_cycle(seed):
    for index in range(20):
        shop = shop_arrays(any_awkward_shop(20 * seed + index, most_jobs=8))
        for order in decoded(shop, 2):
            assert makespan_of(shop, order) >= shop.work_left.max()


def test_some_order_of_the_machines_solves_ft06():
    shop = shop_arrays(read("ft06", due_factor=1))
    assert min(makespan_of(shop, order) for order in decoded(shop, 50)) == 55


def test_without_makespan_the_due_dates_decide():
    shop = shop_arrays(shop_of([(0, 5)], [(0, 1)], [(0, 3)]))
    assert starts_of(shop, decoded(shop, 1, objectives=["max-tardiness"])[0]) == [4, 0, 1]
