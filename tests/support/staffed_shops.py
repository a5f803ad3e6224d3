"""Small random shops with workers and tools, as JSON, and those with proven fronts."""

import json
import random
from copy import deepcopy

from jssp_instances import Schedule, shop_from_dict
from tests.support.commands import DATA
from tests.support.real_shops import HOURS, RULES, random_dates, real_shop
from tests.support.simulator import hours_of_week
from tests.support.staffed_simulator import StaffedSimulator

STAFF_RULES = (
    "skills",
    "own workers",
    "modes",
    "attended",
    "tools",
    "rates",
    "absences",
    "workers' hours",  # only with dates
    "earliest starts",
)
#: Each of these gives work to workers.
STAFFING = STAFF_RULES[:3]
#: With these alone, only who and what is busy decides the times.
PLAIN_RULES = ("alternatives", *STAFFING, "attended", "tools", "rates")

STAFFED_SHOPS = DATA / "workers"
#: Each has a `file` in that folder, its `objectives`, and a `front` of `values` with schedules.
PROVEN = json.loads((STAFFED_SHOPS / "expected.json").read_text())


def rules_of(seed):
    """Every fifth shop has all rules, and the next only plain ones. Others have each by chance."""
    chance = random.Random(f"rules {seed}")
    if seed % 5 == 0:
        return {*RULES, *STAFF_RULES}
    offered = PLAIN_RULES if seed % 5 == 1 else (*RULES, *STAFF_RULES)
    rules = {rule for rule in offered if chance.random() < 0.5}
    return rules | {chance.choice([*STAFFING, "tools"])}


def staffed_shop(seed, jobs=3, longest=3, machines=3, workers=2, rules=None):
    """Draw a shop's JSON, whose tick is 1. It has the `rules_of` its seed, unless given others."""
    chance, rules = random.Random(f"staff {seed}"), rules_of(seed) if rules is None else set(rules)
    data = real_shop(seed, jobs, longest, machines, rules) | {"format": 3}
    count = 0 if rules.isdisjoint(STAFFING) else workers
    data["workers"] = [_worker(chance, f"W{index}", data, rules) for index in range(count)]
    if "tools" in rules:
        counts = chance.choice([[1], [2], [2], [3], [1, 2]])
        data["tools"] = [{"name": f"T{index}", "count": n} for index, n in enumerate(counts)]
    for machine in data["machines"]:
        _staff_machine(chance, machine, data, rules)
    for job in data["jobs"]:
        for step in job["operations"]:
            _staff_step(chance, step, data, rules)
    if count and "absences" in rules:
        data["downtime"] += [_absence(chance, data) for _ in range(3)]
    return data


def drawn_staffed_shop(seed, **sizes):
    """Return a `staffed_shop` as the product reads it, and its simulator."""
    data = staffed_shop(seed, **sizes)
    return shop_from_dict(data), StaffedSimulator(data)


def schedule_of(shop, run):
    """Return the simulator's run as the product's schedule."""
    return Schedule(shop, run.starts, run.machines, run.workers)


def changed_staffed_shop(seed, data, at):
    """Return the shop with another job or one fewer, or a breakdown from the time `at` on."""
    chance, data = random.Random(seed), deepcopy(data)
    if len(data["jobs"]) > 2 and chance.random() < 0.3:
        cancelled = data["jobs"].pop(chance.randrange(len(data["jobs"])))["name"]
        for step in (step for job in data["jobs"] for step in job["operations"]):
            step["after"] = [part for part in step.get("after", []) if part != cancelled]
    if chance.random() < 0.3:
        rush = deepcopy(chance.choice(data["jobs"])) | {"name": f"rush {seed}", "release": 1}
        data["jobs"].insert(chance.randint(0, len(data["jobs"])), rush)
    if chance.random() < 0.3:
        machine = chance.choice(data["machines"])["name"]
        data["downtime"].append({"machine": machine, "from": at, "to": at + chance.randint(1, 9)})
    data["jobs"][0]["due"] = at + 1 + at % 2  # keeps the tick from growing
    return data


def _worker(chance, name, data, rules):
    worker = {"name": name}
    if {"dates", "workers' hours"} <= rules and chance.random() < 0.6:
        worker["working_hours"] = chance.choice(HOURS)
    if "rates" in rules:
        worker["rate"] = chance.choice([0, 1, 3, 4])
    return worker


def _staff_machine(chance, machine, data, rules):
    able = _able(data, [machine["name"]])
    if "skills" in rules and able and chance.random() < 0.85:
        machine["workers"] = _some(chance, able)
    if "rates" in rules:
        machine["rate"] = chance.choice([0, 2, 5])


def _staff_step(chance, step, data, rules):
    if "modes" in rules and chance.random() < 0.5:
        step["modes"] = _modes(chance, step.pop("machines"), data, rules)
    elif "own workers" in rules and chance.random() < 0.6:
        step["workers"] = _some(chance, _able(data, step["machines"])) * (chance.random() < 0.9)
    if "attended" in rules and data["workers"] and chance.random() < 0.6:
        step["attended"] = chance.choice([0, 0, 1, 2, 4])
    if "tools" in rules and chance.random() < 0.75:
        step["tool"] = chance.choice(data["tools"])["name"]
    if "earliest starts" in rules and chance.random() < 0.3:
        step["earliest_start"] = chance.randint(1, 15)


def _modes(chance, machines, data, rules):
    durations = (1, 2, 3, 5, 8) + (0, 0) * ("zeros" in rules)
    return [
        {"machine": machine, "worker": worker, "duration": chance.choice(durations)}
        for machine in machines
        for worker in _some(chance, _able(data, [machine]) + [None] * (chance.random() < 0.2))
        or [None]
    ]


def _absence(chance, data):
    who = {"worker": chance.choice(data["workers"])["name"]}
    if "start" in data and chance.random() < 0.5:
        return who | random_dates(chance, data)
    begin = chance.randint(0, 20)
    return who | {"from": begin, "to": begin + chance.randint(0, 8)}


def _able(data, machines):
    """List the workers whose hours meet those of each of these machines."""

    def hours(entry):
        return hours_of_week(entry.get("working_hours", data.get("working_hours", HOURS[0])))

    named = [each for each in data["machines"] if each["name"] in machines]
    return [w["name"] for w in data["workers"] if all(hours(w) & hours(m) for m in named)]


def _some(chance, names):
    return chance.sample(names, chance.randint(1, len(names))) if names else []
