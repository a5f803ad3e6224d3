"""A planner's week, judged hour by hour on the wall clock from the CSV files alone."""

import csv
import random
from collections import Counter
from datetime import datetime, timedelta
from typing import NamedTuple

import pytest

from jssp_instances import shop_from_dict
from paretoshop import ParetoshopError, replan, solve

pytestmark = pytest.mark.slow

HOUR, DAY, MONDAY = timedelta(hours=1), timedelta(days=1), datetime(2027, 3, 1)
MACHINES, WORKERS = ["Saw", "Mill", "Lathe", "Drill"], ["Ann", "Bo", "Cy"]


class Row(NamedTuple):
    machine: str
    worker: str
    start: datetime
    end: datetime


def moment(day, hour):
    return MONDAY + day * DAY + hour * HOUR


def hours(begin, end):
    return [begin + k * HOUR for k in range((end - begin) // HOUR)]


def drawn_shop(chance):
    """Draw three weeks of work. The objective alone would break the pins."""
    jobs = []
    for number in range(24):
        steps = [
            {"machines": dict.fromkeys(chance.sample(MACHINES, 2), chance.randint(2, 6))}
            for _ in range(3)
        ]
        due = moment(chance.randint(1, 14), 16).isoformat()
        jobs.append({"name": f"J{number}", "due": due, "operations": steps})
    for job, day in zip(jobs[:3], (chance.randint(0, 4), 8, 9), strict=True):
        job["operations"][0]["fixed_start"] = moment(day, chance.randint(12, 15)).isoformat()
    for job in jobs[3:6]:
        job |= {"due": moment(30, 16).isoformat(), "finish_by": moment(10, 12).isoformat()}
    for job in jobs[6:10]:
        chance.choice(job["operations"])["earliest_start"] = moment(
            chance.randint(1, 7), 10
        ).isoformat()
    return {
        "format": 3,
        "unit": "hours",
        "start": moment(0, 8).isoformat(),
        "working_hours": "Mon-Fri 08:00-16:00",
        "lateness": chance.choice(["working", "calendar"]),
        "machines": [{"name": name, "workers": chance.sample(WORKERS, 2)} for name in MACHINES],
        "workers": WORKERS,
        "jobs": jobs,
    }


def row_of(stop):
    name, begin, end = stop
    owner = {} if name == "all" else {"machine" if name in MACHINES else "worker": name}
    return owner | {"from": begin.isoformat(), "to": end.isoformat()}


def rows_in(file):
    with file.open(newline="", encoding="utf-8-sig") as stream:
        return list(csv.DictReader(stream))


def key_of(row):
    return row["job"], int(row["step"])


def schedule_in(file):
    return {
        key_of(row): Row(
            row["machine"], row["worker"], *map(datetime.fromisoformat, (row["start"], row["end"]))
        )
        for row in rows_in(file)
    }


class Week:
    """What the planner knows: the shop, what has happened, and the work left of stated steps."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.data = drawn_shop(self.chance)
        self.steps = {
            (job["name"], number): step
            for job in self.data["jobs"]
            for number, step in enumerate(job["operations"], 1)
        }
        self.away, self.extra, self.left = set(), set(), {}

    def works(self, row, hour):
        is_usual = hour.weekday() < 5 and 8 <= hour.hour < 16
        return all(
            (is_usual or {(name, hour), ("all", hour)} & self.extra)
            and (name, hour) not in self.away
            for name in (row.machine, row.worker)
        )

    def state_progress(self, file, now):
        """Tick off some work, and say that a running step is finished or has more to go."""
        rows, plan = rows_in(file), schedule_in(file)
        for row in rows:
            key = key_of(row)
            row["Done"] = "x" if plan[key].end <= now and self.chance.random() < 0.5 else ""
            if plan[key].start < now < plan[key].end and self.chance.random() < 0.7:
                row["Hours left"] = left = self.chance.randint(0, 4)
                self.left[key] = now, left
        with file.open("w", newline="") as stream:
            writer = csv.DictWriter(stream, dict.fromkeys([*rows[0], "Hours left"]))
            writer.writeheader()
            writer.writerows(rows)

    def events(self, day, now):
        """Draw a breakdown, an absence, an evening or Saturday of overtime, and a freeze."""
        down, absent = (
            (self.chance.choice(names), now, now + self.chance.randint(1, 26) * HOUR)
            for names in (MACHINES, WORKERS)
        )
        begin = moment(5, 8) if day == 4 else moment(day, 16)
        names = self.chance.choice([["all"], [self.chance.choice(MACHINES), *WORKERS]])
        overtime = [(name, begin, begin + 3 * HOUR) for name in names]
        self.away |= {(name, hour) for name, *span in (down, absent) for hour in hours(*span)}
        self.extra |= {(name, hour) for name, *span in overtime for hour in hours(*span)}
        for key, stops in ("downtime", [down, absent]), ("overtime", overtime):
            self.data.setdefault(key, []).extend(map(row_of, stops))
        freeze = now + self.chance.randint(2, 28) * HOUR
        return {"down": [down], "absent": [absent], "overtime": overtime, "freeze": freeze}

    def replanned(self, plan, now, **options):
        """Replan. If the day's trouble rules out the fixed start of this week, give that up."""
        try:
            return replan(plan, at=now, **options)
        except ParetoshopError as failure:
            assert "job J0 step 1 starts" in str(failure)
            assert not options["out"].exists()
        del self.steps["J0", 1]["fixed_start"]
        return replan(plan, shop_from_dict(self.data), at=now, **options)

    def check_rules(self, plan):
        skills = {machine["name"]: machine["workers"] for machine in self.data["machines"]}
        busy = Counter()
        assert plan.keys() == self.steps.keys()
        for (job, number), row in plan.items():
            assert row.worker in skills[row.machine]
            whole = row.start, self.steps[job, number]["machines"][row.machine]
            since, work = self.left.get((job, number), whole)
            assert sum(self.works(row, hour) for hour in hours(since, row.end)) == work, (
                job,
                number,
            )
            assert number == 1 or plan[job, number - 1].end <= row.start
            busy.update((name, hour) for name in row[:2] for hour in hours(row.start, row.end))
        assert max(busy.values()) == 1

    def check_pins(self, plan):
        for key, step in self.steps.items():
            start = plan[key].start.isoformat()
            assert start == step.get("fixed_start", start) >= step.get("earliest_start", ""), key
        for job in self.data["jobs"]:
            assert plan[job["name"], 3].end.isoformat() <= job.get("finish_by", "9999"), job["name"]


def check_kept(old, new, now, until):
    """Begun work stays, and frozen work comes next on its machines and workers, in its order."""
    for key, row in old.items():
        assert new[key][:3] == row[:3] if row.start < now else new[key].start >= now, key
    for column, names in enumerate((MACHINES, WORKERS)):
        for name in names:
            before, after = (
                sorted((k for k in plan if plan[k][column] == name), key=lambda k: plan[k].start)
                for plan in (old, new)
            )
            held = [key for key in before if old[key].start < until]
            assert after[: len(held)] == held, name


@pytest.mark.parametrize("seed", range(5))
def test_five_replans_keep_every_pin_and_all_begun_and_frozen_work(seed, tmp_path):
    week, folder, frozen = Week(seed), tmp_path / "plan", 0
    search = {"generations": 3, "seed": seed, "settings": {"local-search-moves": 300}}
    solve(shop_from_dict(week.data), objectives="weighted-tardiness", out=folder, **search)
    for day in range(5):
        now, old = moment(day, week.chance.randint(9, 11)), schedule_in(folder / "schedule.csv")
        week.state_progress(folder / "schedule.csv", now)
        events, followed, folder = week.events(day, now), folder, tmp_path / f"day-{day}"
        result = week.replanned(followed, now, out=folder, **events, **search)
        files = list(folder.glob("schedules/*.csv"))
        assert len(files) == len(result.front)
        for plan in map(schedule_in, files):
            week.check_rules(plan)
            week.check_pins(plan)
            check_kept(old, plan, now, events["freeze"])
        frozen += sum(now <= row.start < events["freeze"] for row in old.values())
    assert frozen
    assert week.left
