"""Every table tells the same times, and they are those of the wall clock."""

import csv
import random
import re
from datetime import datetime
from itertools import groupby

import pytest

from jssp_instances import shop_from_dict
from paretoshop import Schedule, ShopBuilder, Step, read
from paretoshop.check.files import check_file
from tests.support.pages import csv_of, records, saved_csv, table, workbook_of
from tests.support.plans import result_of
from tests.support.real_shops import RULES, drying_shop, real_shop
from tests.support.simulator import HOUR, Simulator
from tests.support.tables import DATED, PLANS

pytestmark = pytest.mark.slow

FRIDAY = DATED | {"start": "2027-03-19 08:00"}


def csv_rows(schedule):
    return list(csv.DictReader(csv_of(schedule).lstrip("\ufeff").splitlines()))


def by_heading(page, name):
    header, *rows = table(page, name)
    return [dict(zip(header, row, strict=True)) for row in rows if len(row) == len(header)]


def hourly_stretches(simulator, machine, start, duration):
    """Follow an operation hour by hour. Return its stretches of work, and the hour of its end."""
    first = simulator.wall(start)
    last = simulator.worked(machine, first, duration)
    hours = groupby(range(first, last), lambda hour: simulator.works(machine, hour))
    runs = [list(run) for works, run in hours if works]
    dates = [[simulator.origin + hour * HOUR for hour in (run[0], run[-1] + 1)] for run in runs]
    return " and ".join(f"{begin} to {end}" for begin, end in dates), last


def test_the_stretches_the_waits_and_the_finishes_are_those_of_the_simulator():
    paused = 0
    for seed in range(40):
        data = real_shop(seed, 5, rules=set(RULES) - {"zeros"})
        simulator, shop = Simulator(data), shop_from_dict(data)
        run = simulator.run(simulator.random_order(random.Random(seed)))
        schedule, finishes = Schedule(shop, run.starts, run.machines), {}
        for row in sorted(csv_rows(schedule), key=lambda row: int(row["step"])):
            job, position = simulator.index[row["job"]], int(row["step"]) - 1
            work = row["machine"], run.starts[job][position], int(row["duration"])
            stretches, end = hourly_stretches(simulator, *work)
            has_paused = run.ends[job][position] - work[1] > work[2]
            paused += has_paused
            assert row.get("stretches of work", "") == (stretches if has_paused else ""), seed
            ready = simulator.origin + (end + simulator.step(job, position).get("wait", 0)) * HOUR
            assert (row.get("ready at") or row["end"]) == str(ready), seed
            finishes[row["job"]] = ready
        rows = records(workbook_of(result_of([schedule])), "Jobs")
        assert {row["Job"]: row["Completion"] for row in rows} == finishes, seed
    assert paused


def test_a_job_is_late_just_if_its_dates_say_so_and_its_files_pass_the_check(tmp_path):
    for seed in range(25):
        data = drying_shop(seed)
        simulator, shop = Simulator(data), shop_from_dict(data)
        run = simulator.run(simulator.random_order(random.Random(seed)))
        result = result_of([Schedule(shop, run.starts, run.machines)])
        for row in records(workbook_of(result), "Jobs"):
            assert (row["Outcome"] == "late") == (row["Completion"] > row["Due"]), seed
        (tmp_path / "schedule.csv").write_text(csv_of(result.front[0]), "utf-8")
        (verdict,) = check_file(shop, tmp_path / "schedule.csv")
        assert (verdict.conflicts, verdict.remarks) == ([], []), seed


def test_the_jobs_finish_in_the_page_when_the_work_lists_say(report, example):
    page = report(example)
    page.select_option("#list-machine", label="All machines")
    finishes = {}
    for line in page.locator("#work-list tbody tr:not(.across)").all():
        cells = line.locator("td").evaluate_all(
            "cells => Object.fromEntries(cells.map((td) => [td.dataset.heading, td.textContent]))"
        )
        ready = re.search(r"Ready at (.*)\.$", cells.get("Note", ""))
        last = int(cells["Step"]), ready[1] if ready else cells["End"]
        finishes[cells["Job"]] = max(last, finishes.get(cells["Job"], last))
    shown = {row["Job"]: row["Finishes"] for row in by_heading(page, "jobs-table")}
    assert shown == {job: finish for job, (_, finish) in finishes.items()}
    assert saved_csv(page) == csv_of(example.recommended)


def test_the_page_shows_whole_minutes(report, example):
    page = report(example)
    page.select_option("#list-machine", label="All machines")
    assert re.search(r"\d:\d\d:(?!00)", csv_of(example.recommended))
    assert not re.search(r"\d:\d\d:\d\d|\d s\b", page.text_content("main"))


def test_a_drying_job_is_late_by_the_calendar_everywhere(report):
    result = result_of([Schedule(read(PLANS / "drying.csv", **FRIDAY), [[0], [0]])])
    page, why = report(result), "Its last wait runs on after hours, past its due date."
    late = ["A", "Fri 19 Mar, 16:00", "Sun 21 Mar, 15:00", "1 day 23 hours late", why]
    assert table(page, "jobs")[0] == late
    summary = "Done by Sun 21 Mar, 15:00. 1 of 2 jobs on time. A is 1 day 23 hours late."
    assert page.inner_text("#outcome") == summary
    assert "Ready at Sun 21 Mar, 15:00." in page.text_content("#work-list")
    row = records(workbook_of(result), "Jobs")[0]
    assert (row["Completion"], row["Late by"]) == (datetime(2027, 3, 21, 15), "1 day 23 hours")
    assert "2027-03-21 15:00" in str(result)


def test_a_delay_over_a_weekend_counts_its_days(report):
    builder = ShopBuilder(**FRIDAY).add_job("A", [("Saw", "56:42")], due="2027-03-19 08:00")
    result = result_of([Schedule(builder.build(), [[0]])])
    assert table(report(result), "jobs")[0][2:4] == ["Tue 30 Mar, 08:42", "11 days 42 min late"]
    assert records(workbook_of(result), "Jobs")[0]["Late by"] == "11 days 42 min"


def test_a_last_step_that_takes_no_time_is_done_at_closing_time(report):
    builder = ShopBuilder(**FRIDAY).add_job("A", [("Saw", 8), ("Ship", 0)], due="2027-03-19")
    page = report(result_of([Schedule(builder.build(), [[0, 8]])]))
    page.select_option("#list-machine", label="Ship")
    assert table(page, "jobs")[0][2:] == ["Fri 19 Mar, 16:00", "just in time"]
    assert table(page, "work-list")[1][2:4] == ["Fri 19 Mar, 16:00"] * 2


def test_a_work_list_names_each_working_day(report):
    builder = ShopBuilder(**DATED).add_machine("Mill", working_hours="Mon-Fri 06:00-22:00")
    builder.add_job("A", [("Lathe", 14)]).add_job("B", [("Mill", 1)])
    result = result_of([Schedule(builder.build(), [[6], [0]])])
    note = (
        "Runs only Mon 1 Mar, 14:00 to 16:00; Tue 2 Mar, 08:00 to 16:00; Wed 3 Mar, 08:00 to 12:00."
    )
    assert records(workbook_of(result), "Work lists")[1]["Note"] == note
    page = report(result)
    page.select_option("#list-machine", label="Lathe")
    assert table(page, "work-list")[1][-1] == note


def test_a_list_of_stretches_for_years_is_cut_short_and_says_so(report):
    builder = ShopBuilder(**DATED).add_machine("Mill", working_hours="24/7")
    shop = builder.add_job("A", [Step("Lathe", 9000)]).add_job("B", [("Mill", 1)]).build()
    result = result_of([Schedule(shop, [[0], [0]])])
    note = records(workbook_of(result), "Work lists")[1]["Note"]
    assert note.endswith("Fri 23 Apr, 08:00 to 16:00; and so on.")
    page = report(result)
    page.select_option("#list-machine", label="Lathe")
    assert (table(page, "work-list")[1][-1], saved_csv(page)) == (note, csv_of(result.front[0]))


def test_a_part_without_a_due_date_is_neither_late_nor_early(report):
    result = result_of([Schedule(read(PLANS / "parts.csv"), [[0], [4], [5], [6]])])
    page = report(result)
    assert table(page, "jobs")[2:] == [
        ["Door", "none", "5", "no due date"],
        ["Body", "none", "6", "no due date"],
    ]
    assert page.inner_text("#outcome") == "2 of 2 jobs on time."
    row = records(workbook_of(result), "Jobs")[1]
    assert (row["Due"], row["Outcome"]) == (None, "no due date")
