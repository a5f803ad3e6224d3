"""Small random shops with every rule in any mix, as JSON, and the nine with proven fronts."""

import json
import random
from copy import deepcopy
from datetime import datetime, timedelta

from jssp_instances import Schedule, shop_from_dict
from jssp_instances.replanning.deriving import replanned_shop
from tests.support.commands import DATA
from tests.support.simulator import Simulator

RULES = (
    "alternatives",
    "changeovers",
    "starting families",
    "downtime",
    "waits",
    "subcontractors",
    "assemblies",
    "zeros",
    "dates",
    "working hours",  # this and the next only with dates
    "holidays",
)
FAMILIES = ("red", "green", "blue")
HOURS = (
    "Mon-Fri 08:00-16:00",
    "Mon-Fri 08:00-12:00,13:00-16:00",
    "Mon-Sat 06:00-11:00",
    "Tue-Fri 14:00-20:00",
    "Mon-Sun 22:00-04:00",
    "Mon-Sun 00:00-24:00",
)
STARTS = ("2027-03-01T08:00", "2027-03-04T10:00", "2027-03-05T05:00", "2027-03-06T23:00")

REAL_SHOPS = DATA / "real-shops"
#: Each has a `file` in that folder, its `objectives`, its `front` and that front's `schedules`.
PROVEN = json.loads((REAL_SHOPS / "expected.json").read_text())


def real_shop(seed, jobs=3, longest=3, machines=3, rules=None):
    """Draw a shop's JSON, whose tick is 1. By default each rule is in it half of the time."""
    chance = random.Random(seed)
    rules = {rule for rule in RULES if chance.random() < 0.5} if rules is None else set(rules)
    names = [f"M{index}" for index in range(machines)]
    data = {"format": 2, "name": f"real {seed}"}
    if "dates" in rules:
        data |= {
            "start": chance.choice(STARTS),
            "unit": "hours",
            "working_hours": chance.choice(HOURS),
        }
    data["machines"] = [_machine(chance, name, rules) for name in names]
    data["jobs"] = [_job(chance, f"J{index}", data, longest, rules) for index in range(jobs)]
    data["jobs"][0]["release"] = 1
    if "assemblies" in rules:
        _assemble(chance, data["jobs"])
    if "changeovers" in rules:
        data["changeovers"] = _changeovers(chance, data["machines"])
    rows = [_downtime(chance, data, names) for _ in range(4 * ("downtime" in rules))]
    rows += [random_dates(chance, data) for _ in range(2 * ({"dates", "holidays"} <= rules))]
    return data | {"downtime": rows}


def drawn_shop(seed, jobs, rates=False):
    """Return a shop and its simulator. Every third is replanned, and every fourth has all rules."""
    data = real_shop(seed, jobs, rules=RULES if seed % 4 == 0 else None)
    data["downtime"].append({"machine": "M0", "from": 900, "to": 901})  # so that none is classic
    for index, machine in enumerate(data["machines"] if rates else ()):
        machine["rate"] = (2, 0, 7, 3)[(seed + index) % 4]
    shop, simulator, chance = shop_from_dict(data), Simulator(data), random.Random(seed)
    if seed % 3:
        return shop, simulator
    run = simulator.run(simulator.random_order(chance))
    at = chance.randint(0, run.values["makespan"] // 2 + 1)
    changed, plan = changed_shop(seed, data, run, at), Schedule(shop, run.starts, run.machines)
    return replanned_shop(plan, at, shop_from_dict(changed)), simulator.replanned(run, changed, at)


def drying_shop(seed):
    """Draw a shop whose jobs end with waits, and are due at or after the first closing times."""
    data = real_shop(seed, longest=2, rules={"alternatives", "downtime", "waits", "zeros"})
    data |= {"start": "2027-03-04T08:00", "unit": "hours", "working_hours": HOURS[0]}
    chance = random.Random(seed)
    for job in data["jobs"]:
        chance.choice(job["operations"])["wait"] = chance.choice([3, 10, 20, 40])
        job["due"] = chance.choice([8, 16, 16, "2027-03-04T20:00", "2027-03-06T12:00"])
    return data


def changed_shop(seed, data, run, at):
    """Return the shop after an event at the time `at` of a `Run`, which changes nothing past."""
    chance, data = random.Random(seed), deepcopy(data)
    names = [machine["name"] for machine in data["machines"]]
    for job, ends, machines in zip(data["jobs"], run.ends, run.machines, strict=True):
        job["due"] = chance.choice([job["due"], job["due"], at + chance.randint(0, 15)])
        for step, end, machine in zip(job["operations"], ends, machines, strict=True):
            if end > at and step["machines"][machine] and chance.random() < 0.2:
                step["machines"][machine] = chance.randint(1, 7)
    if len(data["jobs"]) > 2 and chance.random() < 0.4:
        cancelled = data["jobs"].pop(chance.randrange(len(data["jobs"])))["name"]
        for step in (step for job in data["jobs"] for step in job["operations"]):
            step["after"] = [part for part in step.get("after", []) if part != cancelled]
    if chance.random() < 0.5:
        rush = _job(chance, f"rush {seed}", data, 2, {"alternatives", "changeovers", "waits"})
        data["jobs"].insert(chance.randint(0, len(data["jobs"])), rush | {"release": 1})
    if chance.random() < 0.7:
        begin = at + chance.choice([0, 0, 2])
        row = {"machine": chance.choice(names), "from": begin, "to": begin + chance.randint(1, 9)}
        data["downtime"].append(row)
    data["jobs"][0]["due"] = at + 1 + at % 2  # keeps the tick from growing
    return data


def _machine(chance, name, rules):
    machine = {"name": name}
    if {"dates", "working hours"} <= rules and chance.random() < 0.5:
        machine["working_hours"] = chance.choice(HOURS)
    if "subcontractors" in rules and chance.random() < 0.4:
        machine["unlimited"] = True
    elif "starting families" in rules and chance.random() < 0.7:
        machine["family"] = chance.choice(FAMILIES)
    return machine


def _job(chance, name, data, longest, rules):
    names = [machine["name"] for machine in data["machines"]]
    steps = [_step(chance, names, rules) for _ in range(chance.randint(1, longest))]
    due = chance.randint(-2, 7 * longest)
    if "start" in data and chance.random() < 0.3:
        due = _moment(data, chance.randint(0, 120)).isoformat()
    times = {"release": chance.choice([0, 0, 2, 7]), "due": due}
    return {"name": name, "operations": steps, "weight": chance.choice([1, 2, 3]), **times}


def _step(chance, names, rules):
    durations = (1, 2, 3, 5, 8) + (0, 0, 0) * ("zeros" in rules)
    count = chance.randint(1, min(2, len(names))) if "alternatives" in rules else 1
    step = {"machines": {name: chance.choice(durations) for name in chance.sample(names, count)}}
    if "changeovers" in rules and chance.random() < 0.85:
        step["family"] = chance.choice(FAMILIES)
    if "waits" in rules and chance.random() < 0.4:
        step["wait"] = chance.choice([1, 2, 5, 20])
    return step


def _assemble(chance, jobs):
    """Let jobs wait for others, listed before or after them, with no circle."""
    shuffled = chance.sample(jobs, len(jobs))
    for index, job in enumerate(shuffled):
        for part in shuffled[:index]:
            if chance.random() < min(0.4, 1.5 / index):
                chance.choice(job["operations"]).setdefault("after", []).append(part["name"])


def _changeovers(chance, machines):
    """Draw rules of all four kinds. A detour by a third family may be faster than a change."""
    places = [{}] + [{"machine": each["name"]} for each in machines if "unlimited" not in each]
    sources = [{}] + [{"from": family} for family in FAMILIES]
    return [
        place | source | {"to": family, "time": chance.choice([0, 1, 2, 3, 7])}
        for place in places
        for source in sources
        for family in FAMILIES
        if chance.random() < (0.1 if source.get("from") == family else 0.4)
    ]


def _downtime(chance, data, names):
    place = {"machine": chance.choice(names)} if chance.random() < 0.8 else {}
    if "start" in data and place and chance.random() < 0.6:
        return place | random_dates(chance, data)
    begin = chance.randint(0, 20)
    return place | {"from": begin, "to": begin + chance.randint(0, 6)}


def random_dates(chance, data):
    begin = _moment(data, chance.randint(-10, 100))
    end = begin + timedelta(hours=chance.randint(1, 30))
    if chance.random() < 0.4:
        begin, end = begin.date(), end.date()
    return {"from": begin.isoformat(), "to": end.isoformat()}


def _moment(data, hours):
    return datetime.fromisoformat(data["start"]) + timedelta(hours=hours)
