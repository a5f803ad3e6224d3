"""Workers and tools in the findings, the spreadsheets and the plot."""

import csv
import re
from collections import Counter
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

import pytest
from matplotlib.figure import Figure

from jssp_instances import Schedule, ShopBuilder, Step, conflicts
from jssp_instances.replanning.deriving import replanned_shop
from jssp_instances.times.calendar_table import seconds_of
from paretoshop import InputError, plot_gantt, schedule_table
from paretoshop.report.findings.critical_path import critical_path
from paretoshop.report.findings.delays import late_reasons
from paretoshop.report.findings.loads import loads, name_bottlenecks
from paretoshop.report.findings.queues import queues
from paretoshop.report.tables import DatedTimeline
from paretoshop.report.worker_lists import Duty, worker_lists
from tests.support.pages import csv_of, records, workbook_of
from tests.support.plans import crew_result, result_of, small_result
from tests.support.staffed_plans import attended_ticks, staffed_plan, staffed_replan


def march(day, hour=0):
    return datetime(2027, 3, day, hour)


def csv_rows(schedule):
    return list(csv.DictReader(csv_of(schedule).removeprefix("\ufeff").splitlines()))


def test_the_table_and_the_csv_file_name_workers_and_tools():
    (schedule,) = crew_result().front
    assert conflicts(schedule) == []
    table = [list(row.values())[6:] for row in schedule_table(schedule)]
    assert list(schedule_table(schedule)[0])[6:] == ["worker", "tool", "worker_free_at"]
    assert table == [
        ["Anna", "Vice", march(1, 10)],
        [None, None, None],
        ["Anna", None, None],
        ["Ben", "Vice", None],
    ]
    mill, saw, _, oven = csv_rows(schedule)
    assert list(mill)[5:8] == ["duration", "worker", "tool"]
    assert [mill["worker"], mill["tool"], oven["worker"]] == ["Anna", "Vice", ""]
    assert (mill["worker free at"], saw["worker free at"]) == ("2027-03-01 10:00:00", "")
    assert (saw["pauses at"], saw["resumes at"]) == ("2027-03-01 16:00:00", "2027-03-02 12:00:00")


@pytest.mark.parametrize("has_workers", [False, True])
def test_an_own_column_called_worker_is_renamed_only_if_the_shop_has_workers(has_workers):
    (plan, *_) = (crew_result() if has_workers else small_result()).front
    jobs = tuple(replace(job, details=(("Worker", "mine"),)) for job in plan.shop.jobs)
    plan = Schedule(replace(plan.shop, jobs=jobs), plan.starts, workers=plan.workers)
    assert csv_rows(plan)[0]["Your Worker" if has_workers else "Worker"] == "mine"
    assert ("worker" in csv_rows(plan)[0]) == has_workers
    assert ("worker" in schedule_table(plan)[0]) == has_workers


def test_the_workbook_lists_each_workers_days_and_load():
    book = workbook_of(crew_result())
    headings = "Worker", "Day", "Task", "From", "To", "Job"
    assert [tuple(map(row.get, headings)) for row in records(book, "Worker lists")] == [
        ("Anna", march(1), "Change over", march(1, 8), march(1, 9), "A"),
        ("Anna", march(1), "Start up", march(1, 9), march(1, 10), "A"),
        ("Anna", march(1), "Run", march(1, 10), march(1, 16), "B"),
        ("Anna", march(2), "Away", None, None, None),
        ("Anna", march(2), "Run", march(2, 12), march(2, 14), "B"),
        ("Ben", march(2), "Run", march(2, 8), march(2, 10), "C"),
    ]
    assert list(filter(None, (row["Note"] for row in records(book, "Worker lists")))) == [
        "Runs on unattended until Mon 1 Mar, 14:00.",
        "Away from Tue 2 Mar, 08:00 to Tue 2 Mar, 12:00",
    ]
    assert [list(row.values()) for row in records(book, "Workers")] == [
        ["Anna", 9, 1, 10, 2, 100, "yes"],
        ["Ben", 2, 0, 8, 4, 25, None],
    ]
    assert [list(row.values()) for row in records(book, "Tools")] == [
        ["Vice", 1, 7, 1, 4, 57, None]
    ]
    mill = records(book, "Work lists")[0]
    assert (mill["Worker"], mill["Tool"]) == ("Anna", "Vice")
    assert "Worker free at Mon 1 Mar, 10:00." in mill["Note"]


def test_no_name_of_a_worker_or_tool_becomes_a_formula():
    result = crew_result("=1+1", "@SUM(A1)", "=2+2")
    cells = [cell for sheet in workbook_of(result) for row in sheet.rows for cell in row]
    assert {"=1+1", "@SUM(A1)", "=2+2"} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}
    mill = csv_rows(result.front[0])[0]
    assert (mill["worker"], mill["tool"]) == ("'=1+1", "'=2+2")


def test_the_sentences_of_a_small_crew():
    timeline = DatedTimeline(crew_result().front[0])
    assert late_reasons(timeline) == {
        1: "It waited 2 hours for its worker Anna, and paused for 4 hours while its worker was "
        "away.",
        2: "It waited 4 hours for its worker Ben (who was away for 4 hours of that) and 4 hours "
        "for its tool Vice.",
    }
    assert name_bottlenecks(loads(timeline)) == "The bottleneck is the worker Anna (100% busy)."
    assert critical_path(timeline) == [2, 0]


def test_a_tool_an_earliest_start_and_a_slow_worker_are_told_apart():
    builder = ShopBuilder(unit="hours").add_worker("Fast").add_worker("Slow").add_tool("Vice")
    builder.add_job("A", [Step("Mill", 4, tool="Vice", earliest_start=1)], due=4)
    builder.add_job("B", [Step("Drill", 4, tool="Vice")], due=4)
    builder.add_job("C", [Step(modes=[("Saw", "Fast", 1), ("Saw", "Slow", 3)])], due=2)
    schedule = Schedule(builder.build(), [[1], [5], [0]], workers=[[None], [None], ["Slow"]])
    timeline = DatedTimeline(schedule)
    assert list(late_reasons(timeline).values()) == [
        "It waited 1 hour for its material (an earliest start).",
        "It waited 5 hours for its tool Vice.",
        "It took 2 hours longer than with its fastest workers.",
    ]
    assert name_bottlenecks(loads(timeline)) == "The bottleneck is the tool Vice (89% busy)."
    assert critical_path(timeline) == [1, 0]


def test_a_spare_copy_of_a_tool_is_not_waited_for():
    builder = ShopBuilder().add_tool("Vice", 2).add_job("A", [Step("Mill", 4, tool="Vice")])
    shop = builder.add_job("B", [Step("Drill", 1, tool="Vice")]).build()
    assert queues(DatedTimeline(Schedule(shop, [[0], [4]]))).for_tools.tolist() == [0, 0]


def least_own_time(simulator, run, job):
    """Add up a job's shortest durations, and its waits as far as the shop's clock counts them."""
    stays = [stay for (j, _), stay in run.stays.items() if j == job]
    waits = (range(s.end, s.end + simulator.step(*s.choice[:2]).get("wait", 0)) for s in stays)
    shortest = (min(simulator.pairs(*stay.choice[:2]).values()) for stay in stays)
    return sum(shortest) + sum(simulator.is_open(tick) for wait in waits for tick in wait)


def test_the_parts_of_a_delay_add_up():
    seen = Counter()
    for seed in range(80):
        schedule, simulator, run = staffed_plan(seed, with_gaps=seed % 3 == 0)
        timeline = DatedTimeline(schedule)
        assert min(map(min, queues(timeline))) >= 0, seed
        for index, text in late_reasons(timeline).items():
            job, work = schedule.shop.jobs[index], least_own_time(simulator, run, index)
            assert re.findall(r"needs (\d+)", text) in ([], [str(work)]), seed
            losses = re.findall(r"(?:waited|,|and|paused for|took) (\d+) ", text)
            untold = schedule.completions[index] - job.release - work - sum(map(int, losses))
            stays = [stay for (j, _), stay in run.stays.items() if j == index]
            is_plain = not any(step.after for step in job.operations) and all(
                simulator.clock(stay.end) - simulator.clock(stay.start)
                == min(simulator.pairs(*stay.choice[:2]).values())
                for stay in stays
            )
            assert untold == 0 if is_plain else untold >= 0, (seed, text)
            seen.update(re.findall("its worker W|its tool|earliest|who was|while its worker", text))
    assert len(seen) == 5


def obstacle(simulator, run, stay, tick):
    """Return what keeps an operation from starting in a tick, if that is not its machine."""
    job, position, machine, worker, _ = stay.choice
    holding = [each for each in run.stays.values() if each.begin <= tick < each.end]
    if not simulator.works(machine, tick) or any(s.choice.machine == machine for s in holding):
        return None
    if not simulator.both_work(machine, worker, tick):
        return "away"
    if worker and any(s.choice.worker == worker and tick < s.attended_end for s in holding):
        return "worker"
    tool = simulator.step(job, position).get("tool")
    held = sum(simulator.tool(each.choice) == tool for each in holding)
    return "tool" if tool and held >= simulator.tools[tool] else None


def test_a_job_waits_for_a_worker_or_a_tool_only_while_its_machine_stands_idle():
    seen = Counter()
    for seed in range(80):
        schedule, simulator, run = staffed_plan(seed)
        found, state = queues(DatedTimeline(schedule)), simulator.first
        for (job, position), stay in run.stays.items():
            step, (_, _, machine, worker, _) = simulator.step(job, position), stay.choice
            jobs = [job, *map(simulator.index.get, step.get("after", []))]
            earliest = simulator.wall(step.get("earliest_start", 0))
            arrival = max(earliest, *(state.ready[each] for each in jobs))
            free = state.machines[simulator.names.index(machine)].free
            behind = Counter(obstacle(simulator, run, stay, t) for t in range(arrival, free))
            ready = max(arrival, simulator.worked(machine, free, stay.changeover))
            idle = [t for t in range(ready, stay.start) if simulator.works(machine, t)]
            away = sum(not simulator.both_work(machine, worker, tick) for tick in idle)
            if simulator.duration(stay.choice):  # Else it may wait a tick for its turn.
                k = schedule.shop.ticks.first[job] + position
                for_worker = found.for_workers[k] - behind["worker"] - behind["away"]
                for_tool = found.for_tools[k] - behind["tool"]
                assert for_worker + for_tool == len(idle), seed
                assert for_worker >= away == found.away[k] - behind["away"], seed
                assert for_tool >= 0 if "tool" in step else for_tool == 0
                assert worker or not for_worker
                seen += behind + Counter(next_worker=for_worker, next_tool=for_tool)
            state, _ = simulator.placed(state, *stay.choice, stay.start)
    assert min(map(seen.get, ("away", "worker", "tool", "next_worker", "next_tool"))) > 20


def test_a_queue_at_an_idle_machine_waits_for_its_worker():
    builder = ShopBuilder(unit="hours").add_worker("Setter").add_machine("Mill", workers="Setter")
    builder.add_job("A", [Step("Lathe", 8, workers="Setter")], due=8)
    builder.add_job("B", [("Mill", 1)], due=9).add_job("C", [("Mill", 1)], due=2)
    reasons = late_reasons(DatedTimeline(Schedule(builder.build(), [[0], [8], [9]])))
    assert reasons == {2: "It waited 1 hour for Mill and 8 hours for its worker Setter."}


def unhindered(simulator, choice):
    """Return the state in which nothing is placed, and only an operation's own release counts."""
    releases = enumerate(simulator.first.ready)
    return simulator.first._replace(ready=[time * (job == choice.job) for job, time in releases])


def test_the_critical_path_leads_back_to_an_operation_that_no_other_held_up():
    arcs = Counter()
    for seed in range(60):
        schedule, simulator, run = staffed_plan(seed)
        stays = [stay for _, stay in sorted(run.stays.items())]
        path = [stays[k] for k in critical_path(DatedTimeline(schedule))]
        last = path[-1].choice
        if all(map(simulator.duration, (stay.choice for stay in stays))):
            assert path[-1].start == simulator.earliest(unhindered(simulator, last), *last), seed
        for later, earlier in pairwise(path):
            a, b = later.choice, earlier.choice
            if a.job != b.job and a.machine != b.machine:
                arcs["worker"] += a.worker is not None and a.worker == b.worker
                arcs["tool"] += a.worker != b.worker and simulator.tool(a) is not None
    assert min(arcs["worker"], arcs["tool"]) > 3


@pytest.mark.parametrize("plan", [staffed_plan, staffed_replan])
def test_a_workers_list_and_load_hold_every_hour_in_which_they_are_busy(plan):
    for seed in range(40):
        schedule, simulator, run = plan(seed)
        timeline = DatedTimeline(schedule)
        origin, hour = (seconds_of(simulator.origin), 3600) if simulator.origin else (0, 1)
        duties = [row for row in worker_lists(timeline) if isinstance(row, Duty)]
        for worker, name in enumerate(schedule.shop.workers):
            stays = [stay for stay in run.stays.values() if stay.choice.worker == name]
            ticks = (t for stay in stays for t in attended_ticks(simulator, stay, stay.begin))
            busy = sorted(tick for tick in ticks if tick >= simulator.at)
            listed = []
            for duty in (duty for duty in duties if duty.worker == worker):
                own = [t for t in busy if duty.begin <= origin + t * hour < duty.end]
                assert len(own) == duty.busy * timeline.resolution, seed
                assert not own or (own[-1] + 1 - own[0]) * hour == duty.end - duty.begin
                if simulator.origin:
                    assert {(simulator.origin + timedelta(hours=t)).date() for t in own} <= {
                        duty.day
                    }
                listed += own
            assert listed == busy, seed
            found = loads(timeline)["worker"]
            assert (found.work + found.changeover)[worker] * timeline.resolution == len(busy), seed


def test_a_replan_tells_who_is_away_and_what_is_reassigned():
    (plan,) = crew_result().front
    away = "Ben", "2027-03-02 08:00", "2027-03-02 12:00"
    shop = replanned_shop(plan, "2027-03-01 15:00", absent=[away])
    schedule = Schedule(shop, [[1, 6], [2], [14]], workers=[["Anna", None], ["Anna"], ["Anna"]])
    assert (conflicts(schedule), schedule.moved_operations) == ([], 0)
    lathe = csv_rows(schedule)[2]
    assert (lathe["change"], lathe["worker"], lathe["old worker"]) == ("reassigned", "Anna", "Ben")
    book = workbook_of(result_of([schedule]))
    notes = [row["Note"] for row in records(book, "Notes")]
    assert "Ben is away from Tue 2 Mar, 08:00 to Tue 2 Mar, 12:00." in notes
    assert "Was on Lathe with Ben at Tue 2 Mar, 08:00." in records(book, "Work lists")[2]["Note"]
    assert [(row["Task"], row["From"]) for row in records(book, "Worker lists")] == [
        ("Run", march(1, 15)),
        ("Away", None),
        ("Run", march(2, 12)),
        ("Run", march(2, 14)),
        ("Away", None),
    ]


def boxes(collection):
    extents = (path.get_extents() for path in collection.get_paths())
    return [(round((box.y0 + box.y1) / 2), box.x0, box.x1) for box in extents]


def test_the_plot_by_worker_shows_what_each_attends_to():
    (schedule,) = crew_result().front
    ax = plot_gantt(schedule, "worker", Figure().add_subplot())
    named = {each.get_label(): boxes(each) for each in ax.collections}
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Anna", "Ben"]
    assert boxes(ax.collections[0]) == [(0, 1, 2), (0, 2, 8), (0, 12, 14), (1, 8, 10)]
    assert (named["Changeover"], named["Absence"]) == ([(0, 0, 1)], [(0, 8, 12)])
    ax = plot_gantt(schedule, "machine", Figure().add_subplot())
    assert boxes(ax.collections[0])[0] == (0, 1, 6)
    assert {each.get_label(): boxes(each) for each in ax.collections}["Pale: unattended"] == [
        (0, 2, 6)
    ]
    with pytest.raises(InputError, match="has no workers"):
        plot_gantt(small_result().front[0], "worker")
