"""Files as planners keep and export them: each has its front, or is refused for its cause."""

import json
from datetime import datetime, timedelta
from functools import cache

import pytest

from jssp_instances import InputError, read
from tests.support.commands import DATA
from tests.support.shops import nondominated

CASES = {
    f"{folder}/{case['file']}": case
    for folder in ("tables", "exports")
    for case in json.loads((DATA / folder / "expected.json").read_text())
}
READABLE = [name for name, case in CASES.items() if "front" in case]


def shop_of(name):
    flags = CASES[name].get("flags", [])
    keywords = (flag[2:].replace("-", "_") for flag in flags[::2])
    return read(DATA / name, **dict(zip(keywords, flags[1::2], strict=True)))


class BruteForce:
    """Dispatches the jobs' next operations in every order, on every machine, tick by tick."""

    def __init__(self, shop):
        self.shop, self.tick, self.own = shop, shop.ticks.tick, dict(shop.plant.machines)
        self.changeovers = {
            (at, rule.source, rule.target): rule.time
            for rule in shop.plant.changeovers
            for at in range(shop.num_machines)
            if rule.machine in (None, at)
        }
        self.works, self.run = cache(self.works), cache(self.run)

    def completions(self):
        jobs = tuple((0, job.release) for job in self.shop.jobs)
        states = {(jobs, ((0, None),) * self.shop.num_machines)}
        for _ in range(self.shop.num_operations):
            states = {new for state in states for new in self.successors(*state)}
        return {tuple(ready for _, ready in jobs) for jobs, _ in states}

    def successors(self, jobs, machines):
        rest = [job.operations[done:] for job, (done, _) in zip(self.shop.jobs, jobs, strict=True)]
        for job, step in ((job, steps[0]) for job, steps in enumerate(rest) if steps):
            ready = max(jobs[each][1] for each in (job, *step.after))
            for at, duration in () if any(rest[part] for part in step.after) else step.modes:
                free, family = machines[at]
                free = self.run(at, free, self.changeovers.get((at, family, step.family), 0))
                start = max(ready, free, step.fixed_start or 0)
                if step.fixed_start not in (None, start):
                    continue
                end = self.run(at, start, duration)
                left = (
                    (0, None) if at in self.own and self.own[at].unlimited else (end, step.family)
                )
                own = jobs[job][0] + 1, self.waited(end, step.wait)
                yield (
                    (*jobs[:job], own, *jobs[job + 1 :]),
                    (*machines[:at], left, *machines[at + 1 :]),
                )

    def run(self, machine, time, work):
        if not self.shop.calendar:
            return time + work
        while work:
            time, work = time + self.tick, work - self.tick * self.works(machine, time)
        return time

    def works(self, machine, time):
        calendar = self.shop.calendar
        week = (machine in self.own and self.own[machine].working_hours) or calendar.usual_week
        second = (calendar.moment(time, end=False) - datetime.min).total_seconds() % (7 * 86_400)
        is_open = not week or any(begin <= second < end for begin, end in week.spans)
        stops = (row for row in self.shop.plant.downtime if row.machine == machine)
        return is_open and not any(row.begin <= time < row.end for row in stops)

    def waited(self, end, wait):
        if not (calendar := self.shop.calendar) or not wait:
            return end + wait
        return calendar.time(calendar.moment(end, end=True) + timedelta(hours=float(wait)))


@pytest.mark.parametrize("name", READABLE)
def test_brute_force_finds_the_expected_front(name):
    case, shop = CASES[name], shop_of(name)
    assert shop.num_operations == case["operations"]
    assert [case.get("warns") in text for text in shop.warnings] == [True] * ("warns" in case)
    points = {
        (max(ends), sum(max(end - job.due, 0) for end, job in zip(ends, shop.jobs, strict=True)))
        for ends in BruteForce(shop).completions()
    }
    assert sorted([*map(float, point)] for point in nondominated(points)) == case["front"]


@pytest.mark.parametrize("name", [name for name in READABLE if not name.endswith(".json")])
def test_a_saved_reading_gives_the_same_shop_and_questions_without_the_flags(name, tmp_path):
    shop = shop_of(name)
    shop.reading.save(tmp_path / "reading.toml")
    again = read(DATA / name, reading=tmp_path / "reading.toml")
    assert (again, again.questions) == (shop, shop.questions)
    assert again.reading.text == shop.reading.text


@pytest.mark.parametrize("name", [name for name in CASES if name not in READABLE])
def test_a_refusal_names_its_cause(name):
    with pytest.raises(InputError) as refusal:
        shop_of(name)
    assert CASES[name]["refused"] in str(refusal.value).partition(name)[2]
