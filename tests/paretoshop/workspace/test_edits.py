"""Edits, progress and added orders through new exports, replans and restored versions."""

import json
import shutil
from contextlib import suppress
from datetime import datetime

import openpyxl
import pytest

from jssp_instances import InputError, read
from jssp_instances.model.due_dates import due_moment_of
from jssp_instances.model.shop import pairs_of
from paretoshop import schedule_table
from paretoshop.workspace.standing.building import edited_shop
from paretoshop.workspace.standing.tables import key_of
from tests.support.commands import DATA, paretoshop
from tests.support.processes import ROOT, wait_until
from tests.support.served import MONDAY, TUESDAY, serving

HEADER = "Job,Step,Machine,Duration,Due,Hours left\n"
ORDERS = f"{HEADER}A,10,Saw,20,{TUESDAY},\nA,20,Mill,2,{TUESDAY},\nB,10,Mill,1,{TUESDAY},\n"
MACHINES = "Machine,Working hours,Operators,Hourly rate\nSaw,,Ann,50\nMill,{},{},70\nLathe,,Bob,9\n"
SETTINGS = {"start": f"{MONDAY}T08:00", "unit": "hours", "working_hours": "Mon-Fri 08:00-16:00"}


def by_names_and_dates(shop):
    def told(time):
        return shop.calendar.moment(time, end=False) if shop.calendar and time else time

    def due(job):
        return due_moment_of(job, shop.calendar) if shop.calendar else job.due

    def step_of(step):
        people = (*shop.workers, None)
        modes = {
            (shop.machines[machine], people[-1 if worker is None else worker], duration)
            for machine, worker, duration in pairs_of(shop, step)
        }
        pins = told(step.earliest_start), told(step.fixed_start)
        return modes, pins, step.family, step.wait, step.after, step.step, step.progress, step.tool

    jobs = [
        (
            job.name,
            told(job.release),
            job.weight,
            job.is_due_derived,
            told(job.finish_by),
            due(job),
            job.details,
            *map(step_of, job.operations),
        )
        for job in shop.jobs
    ]
    plant, people = shop.plant, shop.resources
    rules = plant.machines, {*plant.changeovers}, {*plant.downtime}, {*people.absences}
    return jobs, rules, shop.calendar, shop.rates, {*shop.overtime}, people.tools, shop.questions


def readable_shops():
    files = [*DATA.glob("firms/*.xlsx"), *DATA.glob("tables/*"), *DATA.glob("exports/*")]
    for file in sorted([*files, *ROOT.glob("examples/*")]):
        for settings in ({}, {"start": "2027-03-01 07:30", "working_hours": "Mon-Fri 07:30-16:00"}):
            with suppress(InputError):
                yield read(file, **settings)
                break


def test_an_edit_changes_nothing_else():
    row = {"name": "Newcomer", "hours": "", "rate": 0}
    shops = list(readable_shops())
    assert len(shops) > 40
    for shop in shops:
        edited = edited_shop(shop, {"people": {key_of("people", row): row}})
        assert edited.workers == (*shop.workers, "Newcomer")
        assert by_names_and_dates(edited) == by_names_and_dates(shop), shop.name


@pytest.fixture
def server(tmp_path):
    """A server that has read and planned some orders. `export` drops files with these texts."""
    with serving(tmp_path / "planning") as started:

        def export(role="next", **texts):
            for name, text in texts.items():
                (tmp_path / f"{name}.csv").write_text(text)
            return started.drop(*(tmp_path / f"{name}.csv" for name in texts), role=role)

        started.export = export
        export(orders=ORDERS, machines=MACHINES.format("", "Bob"))
        started.change("settings", settings=SETTINGS)
        started.plan(kind="plan")
        yield started


def end_of(schedule, job, step):
    return next(r["end"] for r in schedule_table(schedule) if (r["job"], r["step"]) == (job, step))


def rows(server, table):
    entries = server.get("standing")["tables"][table]
    return [each["row"] for each in entries if each["change"] != "removed"]


def offer(server, path, **fields):
    """Return a refusal's words, and the fields with which to go on all the same."""
    status, answer = server.attempt(path, **fields)
    assert status == 422
    return answer["error"], answer["offer"]["fields"]


def add_order(server, name, machine):
    steps = [{"machine": machine, "duration": "1,5 h"}]
    server.change("edit", table="orders", row={"name": name, "due": TUESDAY, "steps": steps})


def test_an_exports_progress_counts_once_under_any_name(server):
    later = ORDERS.replace(f"Saw,20,{TUESDAY},", f"Saw,20,{TUESDAY},3")
    server.export(later=later)
    assert "set the time" in offer(server, "search", kind="replan")[0]
    server.change("now", now=f"{MONDAY}T10:00")
    assert end_of(server.plan(kind="replan"), "A", 1) == datetime(2095, 3, 7, 13)
    server.change("now", now=f"{MONDAY}T12:00")
    server.export(again=later)
    assert end_of(server.plan(kind="replan"), "A", 1) == datetime(2095, 3, 7, 13)


def test_a_tick_that_is_old_is_asked_about_and_yields_to_a_newer_export(server):
    server.change("now", now=f"{MONDAY}T10:00")
    server.change("progress", operations=[{"operation": 0, "progress": "under way", "left": "60"}])
    server.change("now", now=f"{MONDAY}T14:00")
    assert "entered for Mon 7 Mar, 10:00" in offer(server, "search", kind="replan")[0]
    server.export(later=ORDERS.replace(f"Saw,20,{TUESDAY},", f"Saw,20,{TUESDAY},2"))
    assert end_of(server.plan(kind="replan"), "A", 1) == datetime(2095, 3, 7, 16)


def test_other_hours_hold_from_now_and_for_the_next_export(server):
    server.change("now", now=f"{TUESDAY}T10:00")  # A has had 10 of its 20 hours
    server.change("edit", table="hours", key="[]", row={"hours": "Mon-Fri 06:00-22:00"})
    plan = server.plan(kind="replan")
    assert end_of(plan, "A", 1) == datetime(2095, 3, 8, 20)
    assert due_moment_of(plan.shop.jobs[0], plan.shop.calendar) == datetime(2095, 3, 8, 22)
    server.export(later=ORDERS + f"C,10,Saw,1,{TUESDAY},\n")
    assert rows(server, "hours")[0]["hours"].startswith("Mon 06:00-22:00")


def test_own_hours_that_were_the_usual_ones_follow_those(server):
    server.export(orders=ORDERS, machines=MACHINES.format("Mon-Fri 08:00-16:00", "Bob"))
    server.change("edit", table="hours", key="[]", row={"hours": "24/7"})
    assert [row["hours"] for row in rows(server, "machines")] == ["", ""]


def test_a_machine_that_follows_the_usual_hours_may_leave_the_files_and_return(server):
    server.export(orders=ORDERS, machines=MACHINES.format("Mon-Fri 08:00-16:00", "Bob"))
    server.change("edit", table="hours", key="[]", row={"hours": "24/7"})
    server.export(later=f"{HEADER}A,10,Saw,20,{TUESDAY},\n")
    server.export(orders=ORDERS, machines=MACHINES.format("Mon 08:00-12:00", "Ann"))
    assert {row["name"]: row["hours"] for row in rows(server, "machines")}[
        "Mill"
    ] == "Mon 08:00-12:00"


def test_an_added_machine_keeps_its_work_once_an_export_names_it(server):
    server.change("edit", table="machines", row={"name": "Saw 2", "like": "Saw"})
    server.export(later=ORDERS + f"C,10,Saw 2,1,{TUESDAY},\n")
    first = server.plan(kind="replan").shop.to_dict()["jobs"][0]["operations"][0]
    assert first["machines"] == {"Saw": 20, "Saw 2": 20}


def test_an_added_order_keeps_its_machine_until_the_files_have_that_again(server):
    add_order(server, "Rush", "Mill")
    server.export(later=f"{HEADER}A,10,Saw,20,{TUESDAY},\n")
    plan = server.plan(kind="replan")
    assert (plan.machines[1], plan.workers[1], plan.total_cost) == (("Mill",), ("Bob",), 1105)
    server.export(orders=ORDERS, machines=MACHINES.format("Mon 08:00-12:00", "Ann"))
    assert rows(server, "machines")[1]["hours"] == "Mon 08:00-12:00"
    assert {"person": "Bob", "machine": "Mill"} not in rows(server, "skills")
    server.export(later=ORDERS + f"Rush,10,Saw,1,{TUESDAY},\n")
    assert rows(server, "orders") == []


def test_an_added_order_takes_its_promise_along_and_is_not_done_twice(server):
    for name in ("Done", "Gone"):
        add_order(server, name, "Mill")
    server.change("edit", table="deadlines", row={"order": "Gone", "by": TUESDAY})
    server.change("edit", table="orders", key=json.dumps(["Gone"]))
    assert rows(server, "deadlines") == []
    server.plan(kind="replan")
    server.change("now", now="2095-03-14T08:00")
    server.export(later=f"{HEADER}Z,10,Mill,1,2095-03-20,\n")
    assert [job.name for job in server.plan(kind="plan").shop.jobs] == ["Z"]


def test_a_machine_whose_people_were_removed_is_warned_of(server):
    server.change("edit", table="skills", row={"person": "Ann", "machine": "Mill"})
    server.change("edit", table="people", key=json.dumps(["Bob"]))
    server.export(later=ORDERS + f"C,10,Lathe,1,{TUESDAY},\n")
    server.plan(kind="replan")
    assert any("Nobody is left to run 'Lathe'" in text for text in server.get("plan")["warnings"])


@pytest.mark.parametrize(
    ("name", "doubt"), [("Lathe", "hours and people were not read"), ("saw", "'Saw' already")]
)
def test_a_doubtful_machine_is_asked_about(server, name, doubt):
    fields = {"table": "machines", "row": {"name": name}}
    error, confirmed = offer(server, "changes/edit", **fields)
    assert doubt in error
    server.post("search", kind="what-if", edit=fields, **confirmed)


def test_another_unit_does_not_rescale_what_was_entered(server):
    add_order(server, "Rush", "Mill")
    error, confirmed = offer(server, "changes/settings", settings={"unit": "minutes"})
    assert "under orders would be wrong" in error
    server.change("settings", settings={"unit": "minutes"}, **confirmed)
    assert rows(server, "orders") == []


def test_a_change_that_is_taken_back_is_not_pending(server):
    row = {"from": TUESDAY, "to": TUESDAY}
    assert server.change("edit", table="holidays", row=row)["overview"]["pending"]
    status, answer = server.attempt("changes/move", operation=2, start=f"{TUESDAY}T09:00")
    assert status == 422 and "during the holiday from Tue 8 Mar" in answer["error"]
    key = server.get("standing")["tables"]["holidays"][0]["key"]
    assert server.change("edit", table="holidays", key=key)["overview"]["pending"] == []


def test_progress_in_the_folders_workbook_is_used_and_not_left_behind(server):
    wait_until((file := server.folder / "plan-1" / "schedules.xlsx").exists)
    sheet = (book := openpyxl.load_workbook(file))["Work lists 1"]
    header = [cell.value for cell in sheet[1]]
    row = next(row for row in sheet if {"A", "Saw"} <= {cell.value for cell in row})
    row[header.index("Hours left")].value = 1
    book.save(file)
    assert "replan first" in offer(server, "changes/pin", operation=1)[0]
    server.change("now", now=f"{MONDAY}T10:00")
    assert end_of(server.plan(kind="replan"), "A", 1) == datetime(2095, 3, 7, 11)


def test_a_commands_plan_does_not_drop_newer_orders_in_silence(server):
    out = server.folder / "ours"
    paretoshop("replan", server.folder / "plan-1", "--at", 1, "--generations", 1, "--out", out)
    server.export(later=ORDERS + f"C,10,Saw,1,{TUESDAY},\n")
    server.change("edit", table="holidays", row={"from": TUESDAY, "to": TUESDAY})
    error, confirmed = offer(server, "changes/restore", name="ours")
    assert "lack 'C'" in error
    assert server.change("restore", name="ours", **confirmed)["overview"]["pending"]
    assert server.plan(kind="replan").shop.calendar.holidays


def test_a_plan_whose_orders_are_gone_can_be_restored(tmp_path, server):
    server.change("edit", table="people", row={"name": "Cy"})
    server.plan(kind="replan")
    shutil.copytree(server.folder, tmp_path / "copy", ignore=shutil.ignore_patterns("orders", ".*"))
    with serving(tmp_path / "copy") as damaged:
        assert "orders.json" in damaged.get("overview")["problem"]
        assert damaged.change("restore", name="plan-2")["overview"]["problem"] is None
        assert "Cy" in damaged.plan(kind="replan").shop.workers


def test_the_manuals_export_goes_on_from_the_example(server):
    server.change("example")
    server.drop(ROOT / "examples" / "tuesday.csv")
    assert server.get("orders")["orders"]["isNext"] and len(rows(server, "people")) == 5


def test_only_another_shop_starts_afresh_whatever_its_files(server):
    server.change("edit", table="people", row={"name": "Cy"})
    corrected = ORDERS.replace("Saw,20", "Saw,19")
    assert server.export("more", orders=corrected)["overview"]["plan"]
    assert rows(server, "people")[-1]["name"] == "Cy"
    server.export("another", orders=corrected, machines=MACHINES.format("", "Bob"))
    assert server.change("settings", settings=SETTINGS)["overview"]["plan"] is None
    assert rows(server, "people")[-1]["name"] == "Bob"
