"""Why jobs are late, and which machines are loaded, against the tick-by-tick simulator."""

import random
import re
from collections import Counter

import pytest

from jssp_instances import Schedule, ShopBuilder, shop_from_dict
from paretoshop.report.findings.critical_path import critical_path
from paretoshop.report.findings.delays import late_reasons
from paretoshop.report.findings.loads import loads, name_bottlenecks
from paretoshop.report.tables import DatedTimeline
from tests.support.plans import small_result
from tests.support.real_shops import real_shop
from tests.support.simulator import Simulator


def simulated(seed):
    data = real_shop(seed, jobs=5)
    simulator = Simulator(data)
    run = simulator.run(simulator.random_order(random.Random(seed)))
    return simulator, run, DatedTimeline(Schedule(shop_from_dict(data), run.starts, run.machines))


def ready_after(simulator, run, job, position):
    step, start = simulator.step(job, position), simulator.wall(run.starts[job][position])
    machine = run.machines[job][position]
    end = simulator.worked(machine, start, step["machines"][machine])
    return simulator.clock(end + step.get("wait", 0))


def account(simulator, run, job):
    """Return a job's least own time, its completion, and how long it waits for what."""
    work, waits, ready = 0, Counter(), simulator.jobs[job]["release"]
    for position, step in enumerate(simulator.jobs[job]["operations"]):
        parts = {
            name: ready_after(simulator, run, part, len(run.starts[part]) - 1)
            for name in step.get("after", [])
            for part in [simulator.index[name]]
        }
        arrival = max([ready, *parts.values()])
        for name in (name for name in parts if parts[name] == arrival):
            waits[f"its part {name}"] += arrival - ready
        waits[run.machines[job][position]] += run.starts[job][position] - arrival
        ready = ready_after(simulator, run, job, position)
        work += min(step["machines"].values()) + ready - run.ends[job][position]
    return work, ready, waits


def test_every_late_job_has_one_sentence_and_it_is_true():
    seen = Counter()
    for seed in range(60):
        simulator, run, table = simulated(seed)
        reasons = late_reasons(table)
        for index, job in enumerate(table.shop.jobs):
            work, end, waits = account(simulator, run, index)
            assert (index in reasons) == (end > job.due)
            if not (text := reasons.get(index)):
                continue
            assert re.fullmatch(r"Its? \w[^.]+\.", text)
            assert ("does not fit" in text) == (work > job.due - job.release)
            assert re.findall(r"needs (\d+)", text) in ([], [str(work)])
            told = dict(map(reversed, re.findall(r"(\d+) [a-z ]+? for (M\d|its part J\d)", text)))
            assert all(waits[cause] == int(told[cause]) for cause in told), (seed, text)
            longest = max(waits[machine] for machine in simulator.names)
            assert [int(told[c]) for c in told if c[0] == "M"] == [longest] * (longest > 0)
            seen.update(word for word in ("fit", "part", "paused", "of that") if word in text)
    assert len(seen) == 4


def test_a_load_is_the_busy_share_of_the_machines_own_working_time():
    for seed in range(30):
        simulator, run, table = simulated(seed)
        ticks = range(simulator.wall(run.values["makespan"]))
        busy, families = Counter(), {n: m.get("family") for n, m in simulator.machines.items()}
        for job, position, name in simulator.order_of(run.starts, run.machines):
            step = simulator.step(job, position)
            busy[name] += simulator.changeover(name, families[name], step.get("family"))
            busy[name] += step["machines"][name]
            families[name] = step.get("family")
        for name, percent in zip(simulator.names, loads(table)["machine"].percent, strict=True):
            available = sum(simulator.works(name, tick) for tick in ticks)
            share = pytest.approx(100 * busy[name] / max(available, 1), abs=0.501)
            assert percent == (None if simulator.machines[name].get("unlimited") else share)


def test_the_critical_path_of_a_tight_schedule_leads_from_the_finish_to_a_release():
    for seed in range(30):
        _, run, table = simulated(seed)
        path = critical_path(table)
        assert table.readies[path[0]] == run.values["makespan"]
        job, first = table.jobs[path[-1]], path[-1] in table.shop.ticks.first
        is_alone = table.predecessors[path[-1]] < 0 or table.durations[path[-1]] == 0
        assert is_alone or (first and table.arrivals.times[path[-1]] == table.releases[job]), seed


def test_the_sentences_of_a_small_shop():
    table = DatedTimeline(small_result(unit="hours").front[0])
    assert late_reasons(table) == {1: "It waited 2 hours for Paint and 1 hour for other machines."}
    assert name_bottlenecks(loads(table)) == "The bottleneck is Paint (86% busy)."
    builder = ShopBuilder(unit="hours").add_job("A", [("Saw", "3:05")], due=2)
    shop = builder.add_job("B", [{"New": 1, "Old": 3}], due=2).build()
    table = DatedTimeline(Schedule(shop, [[0], [0]], [["Saw"], ["Old"]]))
    assert list(late_reasons(table).values()) == [
        "Its own work does not fit: it needs 3 h 05 min, but has only 2 hours before its due date.",
        "It took 2 hours longer than on its fastest machines.",
    ]
    bottlenecks = name_bottlenecks(loads(table))
    assert bottlenecks == "The bottlenecks are Saw (100% busy) and Old (97% busy)."
