"""Small random shops with pins and overtime among all other rules, as JSON."""

import random
from copy import deepcopy
from datetime import datetime

from jssp_instances import Schedule, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.schedules.objectives import objectives_of
from tests.support.pinned_simulator import PinnedSimulator
from tests.support.simulator import HOUR
from tests.support.staffed_shops import STAFF_RULES, changed_staffed_shop, rules_of, staffed_shop

#: The sizes of a shop whose orders can all be listed at once.
SMALL = {"jobs": 3, "longest": 2}


def unpinned_shop(seed, without=(), **sizes):
    """Draw a shop. Every other has no workers or tools, and a dated one may have overtime."""
    chance = random.Random(f"overtime {seed}")
    rules = rules_of(seed).difference(STAFF_RULES[:-1] if seed % 2 else (), without)
    data = staffed_shop(seed, rules=rules, **sizes)
    if "start" in data:
        data["overtime"] = [overtime_row(chance, data) for _ in range(chance.randint(0, 3))]
        data["lateness"] = chance.choice(["working", "calendar"])
    return data


def overtime_row(chance, data, first=0):
    """Draw some hours, after the `first` few, for a machine, a worker or everybody."""
    begin = datetime.fromisoformat(data["start"]) + (first + chance.randint(0, 60)) * HOUR
    owners = [{"machine": each["name"]} for each in data["machines"]]
    owners += [{"worker": each["name"]} for each in data["workers"]]
    end = begin + chance.randint(1, 12) * HOUR
    return chance.choice([{}, *owners]) | {"from": begin.isoformat(), "to": end.isoformat()}


def pinned_shop(seed, stray=0, **options):
    """Pin a shop to a random schedule. A pin may `stray` so far from that, and so be impossible."""
    chance, data = random.Random(f"pins {seed}"), unpinned_shop(seed, **options)
    simulator = PinnedSimulator(data)
    run = simulator.run(simulator.random_order(chance))
    for job, starts, ready in zip(data["jobs"], run.starts, simulator.readies(run), strict=True):
        for step, start in zip(job["operations"], starts, strict=True):
            if chance.random() < 0.2:
                step["fixed_start"] = max(start - chance.randint(0, stray), 0)
        if chance.random() < 0.35 or job is data["jobs"][0]:
            limit = max(ready + chance.randint(-stray, 3), 1)
            job["finish_by"] = (
                (simulator.origin + limit * HOUR).isoformat() if "start" in data else limit
            )
    return data


def drawn_pinned_shop(seed, **options):
    """Return a `pinned_shop` as the product reads it, and its simulator."""
    data = pinned_shop(seed, **options)
    return shop_from_dict(data), PinnedSimulator(data)


def frozen_replan(seed, **options):
    """Return a random plan's shop after a change, with some work frozen, and its simulator."""
    data, chance = unpinned_shop(seed, **options), random.Random(seed)
    simulator = PinnedSimulator(data)
    run = simulator.run(simulator.random_order(chance))
    at = chance.randint(0, run.values["makespan"] // 3)
    until = chance.randint(at, run.values["makespan"])
    changed = changed_staffed_shop(seed, deepcopy(data), at)
    plan = Schedule(shop_from_dict(data), run.starts, run.machines, run.workers)
    shop = replanned_shop(plan, at, shop_from_dict(changed), freeze=until)
    return shop_from_dict(shop.to_dict()), simulator.replanned(run, changed, at, until)


def drawn_objectives(shop, seed, count):
    return tuple(random.Random(seed).sample(objectives_of(shop), count))
