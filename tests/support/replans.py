"""Replanned shops: random ones beside their simulators, and four events with proven fronts."""

import json
import random

from jssp_instances import Schedule, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from tests.support.commands import DATA
from tests.support.real_shops import RULES, changed_shop, real_shop
from tests.support.simulator import Simulator
from tests.support.staffed_shops import changed_staffed_shop, schedule_of, staffed_shop
from tests.support.staffed_simulator import StaffedSimulator

REPLANS = DATA / "replans"
#: Each has a `folder` there with a plan and a shop, the time `at`, `objectives` and a `front`.
EVENTS = json.loads((REPLANS / "expected.json").read_text())


def events(seed, jobs=4, longest=3):
    """Yield each replanned shop with its simulator, and a random schedule from which to go on."""
    chance, data = (
        random.Random(seed),
        real_shop(seed, jobs, longest, rules=RULES if seed % 4 == 0 else None),
    )
    shop, simulator, at = shop_from_dict(data), Simulator(data), 0
    run = simulator.run(simulator.random_order(chance))
    for event in range(3):
        plan = Schedule(shop, run.starts, run.machines)
        at += chance.randint(0, max(run.values["makespan"] - at, 0) // 2)
        data = changed_shop(3 * seed + event, data, run, at)
        simulator = simulator.replanned(run, data, at)
        shop = replanned_shop(plan, at, shop_from_dict(data))
        run = simulator.run(simulator.random_order(chance))
        yield shop, simulator, run


def staffed_events(seed, jobs=4, longest=3):
    """Yield as `events` does, for a shop with workers or tools. Workers fall ill without a file."""
    chance, data = random.Random(seed), staffed_shop(seed, jobs, longest)
    shop, simulator, at = shop_from_dict(data), StaffedSimulator(data), 0
    run = simulator.run(simulator.random_order(chance))
    for event in range(3):
        plan = schedule_of(shop, run)
        at += chance.randint(0, max(run.values["makespan"] - at, 0) // 2)
        given = changed_staffed_shop(3 * seed + event, data, at)
        data, absent = with_illness(chance, given, at)
        simulator = simulator.replanned(run, data, at)
        shop = replanned_shop(plan, at, shop_from_dict(given), absent=absent)
        run = simulator.run(simulator.random_order(chance))
        yield shop, simulator, run


def with_illness(chance, data, at):
    """Return a shop in which some workers are away soon after `at`, and the same as `absent`."""
    ill = [worker["name"] for worker in data["workers"] if chance.random() < 0.5]
    absent = [(name, at + chance.choice([0, 0, 2]), at + chance.randint(3, 9)) for name in ill]
    rows = [{"worker": name, "from": begin, "to": end} for name, begin, end in absent]
    return data | {"downtime": data["downtime"] + rows}, absent
