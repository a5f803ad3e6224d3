"""The dispatcher's queues against a scan of every job at every step."""

import random

import numpy as np
import pytest

from jssp_instances import shop_from_dict
from jssp_variator.core.arrays import mode_rows, shop_arrays
from jssp_variator.dispatching.dispatcher import LOOK_AHEAD, dispatch, new_dispatcher
from tests.support.order_books import order_book


def scanned(data, priorities, setup_factor):
    """Return the job, step and machine of each choice. `priorities` go by the same three."""
    jobs = data["jobs"]
    setups = {(rule["from"], rule["to"]): rule["time"] for rule in data.get("changeovers", [])}
    steps, ready = [0] * len(jobs), [job["release"] for job in jobs]
    index, free, family, chosen = {job["name"]: j for j, job in enumerate(jobs)}, {}, {}, []

    def candidates():
        for j, job in enumerate(jobs):
            for step in job["operations"][steps[j] : steps[j] + 1]:
                parts = [index[name] for name in step.get("after", [])]
                if all(steps[part] == len(jobs[part]["operations"]) for part in parts):
                    arrival = max(ready[other] for other in [j, *parts])
                    for machine in step["machines"]:
                        setup = setups.get((family.get(machine), step.get("family")), 0)
                        since = free.get(machine, 0)
                        cost = max(arrival, since + setup_factor * setup)
                        start = max(arrival, since + setup)
                        yield cost + priorities[j, steps[j], machine], j, machine, start

    while best := min(candidates(), default=None):
        _, j, machine, start = best
        step = jobs[j]["operations"][steps[j]]
        ready[j] = free[machine] = start + step["machines"][machine]
        family[machine] = step.get("family")
        chosen.append((j, steps[j], machine))
        steps[j] += 1
    return chosen


def name_modes(shop, data):
    """Return the job, step and machine of each mode, as the kernels number them."""
    listed = [
        (j, k, machine)
        for j, job in enumerate(data["jobs"])
        for k, step in enumerate(job["operations"])
        for machine in step["machines"]
    ]
    return [listed[row] for row in mode_rows(shop)]


@pytest.mark.parametrize(
    "rules",
    [(), ("machines",), ("changeovers",), ("machines", "changeovers", "assemblies")],
    ids=str,
)
def test_each_choice_is_the_least_start_plus_priority(rules):
    for seed in range(20):
        chance = random.Random(seed)
        data = order_book(seed, chance.randint(1, LOOK_AHEAD // 2), rules, cells=3)
        shop = shop_from_dict(data)
        arrays, modes, tick = shop_arrays(shop), name_modes(shop, data), float(shop.ticks.tick)
        spread, setup_factor = chance.choice([0.5, 30, 1000]), chance.choice([0.5, 1.0, 20.0])
        priorities = {mode: spread * chance.random() for mode in modes}
        space = new_dispatcher(arrays)
        space.queues.priorities[:] = np.array([priorities[mode] for mode in modes]) / tick
        for _ in range(2):  # a second schedule must not depend on the first
            dispatch(arrays, space, setup_factor)
            assert [modes[mode] for mode in space.order] == scanned(data, priorities, setup_factor)
