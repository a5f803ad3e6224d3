"""Shops with many short jobs, as a planner has them."""

import random

RULES = ("machines", "changeovers", "assemblies", "pauses")
FAMILIES = [f"F{number}" for number in range(6)]
#: About how much work a job has.
JOB_WORK = 180


def order_book(seed, jobs, rules=RULES, slack=0.9, cells=10):
    """Draw a shop's JSON. A due date has up to `slack` times the plan's length to spare."""
    chance = random.Random(seed)
    groups = [[f"C{cell}-{k}" for k in range(chance.choice([1, 2, 2, 3]))] for cell in range(cells)]
    machines = [machine for group in groups for machine in group]
    length = jobs * JOB_WORK // len(machines) + 1
    data = {"format": 2, "name": f"orders {seed}", "machines": machines}
    data["jobs"] = [_job(chance, f"J{job}", groups, rules, length, slack) for job in range(jobs)]
    if "assemblies" in rules:
        _assemble(chance, data["jobs"], length)
    if "changeovers" in rules:
        pairs = [(a, b) for a in FAMILIES for b in FAMILIES if a != b]
        data["changeovers"] = [
            {"from": a, "to": b, "time": chance.randint(5, 20)} for a, b in pairs
        ]
    if "pauses" in rules:
        starts = {machine: chance.randrange(length) for machine in machines}
        data["downtime"] = [
            {"machine": machine, "from": start, "to": start + chance.randint(20, 100)}
            for machine, start in starts.items()
        ]
    return data


def _job(chance, name, groups, rules, length, slack):
    family = chance.choice(FAMILIES)
    steps = [_step(chance, groups, rules, family) for _ in range(chance.randint(3, 9))]
    work = sum(min(step["machines"].values()) for step in steps)
    release = chance.choice([0, chance.randint(0, length // 3)])
    due = int(release + 1.3 * work + chance.uniform(0, slack) * length)
    weight = chance.choice([1, 1, 2, 5, 10])
    return {"name": name, "operations": steps, "release": release, "due": due, "weight": weight}


def _step(chance, groups, rules, family):
    [group], duration = (
        chance.choices(groups, [len(g) ** 0.7 for g in groups]),
        chance.randint(4, 50),
    )
    if "machines" not in rules or chance.random() < 0.4:
        group = [chance.choice(group)]
    step = {"machines": {machine: int(duration * chance.uniform(1, 1.5)) for machine in group}}
    if "changeovers" in rules:
        step["family"] = family
    if "pauses" in rules and chance.random() < 0.1:
        step["wait"] = chance.randint(5, 40)
    return step


def _assemble(chance, jobs, length):
    """Make some jobs the parts of the next. Only their assembly's due date can be missed."""
    for first in range(0, len(jobs) - 3, 4):
        *parts, assembly = jobs[first : first + chance.randint(2, 4)]
        assembly["operations"][chance.randrange(2)]["after"] = [part["name"] for part in parts]
        assembly["due"] += JOB_WORK
        for part in parts:
            part["due"] = 100 * length
