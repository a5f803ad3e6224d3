"""The day's news and replanning, and the questions that change nothing until they are adopted."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

from paretoshop import conflicts, schedule_table
from tests.support.commands import DATA
from tests.support.pages import table
from tests.support.planner import (
    adopt,
    choose_files,
    drop,
    enter,
    in_dialog,
    open_tab,
    press,
    search_ends,
    stop_search,
)
from tests.support.served import MONDAY, SATURDAY, TUESDAY

pytestmark = pytest.mark.slow


def times(schedule):
    """Return each step's start and end, as a day of March and an hour."""
    return {
        f"{row['job']}{row['step']}": tuple((t.day, t.hour) for t in (row["start"], row["end"]))
        for row in schedule_table(schedule)
    }


def replan(page):
    press(page, "Replan")
    search_ends(page)


def progress(page, step, text):
    return page.locator("#progress tr", has_text=step).get_by_role("button", name=text)


def test_ticks_overrule_the_plan(planned, visit):
    page = visit(planned, "#today")
    in_dialog(page, "Set the time", "Set the time", now=f"{MONDAY}T11:00")
    expect(page.locator("h1")).to_have_text("Now: Mon 7 Mar, 11:00")
    assert [row[4] for row in table(page, "progress")[1:]] == [
        "done",
        "running",
        "to do",
        "running",
        "to do",
    ]
    progress(page, "B step 1", "Not begun").click()
    expect(progress(page, "B step 1", "Not begun")).to_have_attribute("aria-pressed", "true")
    in_dialog(page, progress(page, "A step 2", "Under way"), left="4:00")
    expect(progress(page, "A step 2", "240 minutes left")).to_be_visible()
    progress(page, "A step 1", "Done").click()
    expect(progress(page, "A step 1", "Done")).to_have_attribute("aria-pressed", "true")
    replan(page)
    adopt(page)
    found = times(planned.schedule)
    assert (found["A2"][1], found["B1"][0]) == ((7, 15), (7, 11))
    assert planned.schedule.shop.replanning.assumed == ()

    planned.change("now", now=f"{MONDAY}T12:00")
    assert times(planned.plan(kind="replan"))["A2"][1] == (7, 15)


def test_after_a_breakdown_delay_is_traded_against_moved_work(planned, visit):
    page = visit(planned, "#today")
    down = {"machine": "Mill", "from": f"{MONDAY}T13:00", "to": f"{TUESDAY}T12:00"}
    in_dialog(page, "A breakdown", **down)
    expect(page.locator("#screen")).to_contain_text("Added downtime of Mill from Mon 7 Mar, 13:00")
    replan(page)
    # B is 23 hours late if it waits for the mill, and on time on the big mill.
    assert planned.get("overview")["search"]["points"] == [[0, 1], [23, 0]]
    expect(page.locator("#changes")).to_contain_text("Big mill")
    page.click("#next")
    expect(page.locator("#shifts")).to_contain_text("now 23 hours late")
    expect(page.locator("#change-count")).to_contain_text("0 operations moved")
    adopt(page)
    assert times(planned.schedule)["B2"] == ((8, 12), (8, 15))
    expect(page.locator("#banners")).to_be_empty()


def test_an_absence_overtime_and_a_rush_order(planned, visit):
    page = visit(planned, "#today")
    away = {"person": "Ann", "from": f"{MONDAY}T08:00", "to": f"{SATURDAY}T08:00"}
    in_dialog(page, "An absence", **away)
    in_dialog(page, "Overtime", **{"from": f"{MONDAY}T16:00", "to": f"{MONDAY}T22:00"})
    press(page, "A rush order")
    page.select_option("dialog [name=like]", label="B")
    page.locator("dialog [name=duration]").last.fill("90")
    enter(page, name="Rush", due=f"{MONDAY}T12:00", weight="100")
    expect(page.locator("#screen li")).to_have_count(3)
    replan(page)
    page.goto(f"{planned.address}#search?schedule=1")
    expect(page.locator("#shifts tbody tr").first).to_contain_text("Rush")
    adopt(page)
    schedule = planned.schedule
    assert "Ann" not in sum(schedule.workers, ())
    assert {end[0] for _, end in times(schedule).values()} == {7}
    assert schedule.shop.to_dict()["jobs"][3]["operations"][1] == {
        "machines": {"Mill": 1.5, "Big mill": 1.005},
        "family": "brass",
    }


def test_lists_that_are_handed_out_are_kept(planned, visit):
    planned.change("edit", table="downtime", row={"machine": "Mill", "from": MONDAY, "to": MONDAY})
    page = visit(planned, "#today")
    page.click("#freezing summary")
    enter(page, "Replan", freeze=f"{TUESDAY}T00:00")
    search_ends(page)
    adopt(page)
    assert planned.schedule.machines[1] == ("Saw", "Mill")
    planned.change("move", operation=3, start="4", machine=2)  # the planner may, all the same


def test_what_if_changes_nothing_until_it_is_adopted(planned, visit):
    late = {"machine": "Saw", "from": MONDAY, "to": "2095-03-11"}
    planned.change("edit", table="downtime", row=late)
    before = planned.plan(kind="replan"), planned.get("standing"), planned.get("versions")
    page = visit(planned, "#questions")
    in_dialog(page, "Work on Saturday", "Find out")
    search_ends(page)
    expect(page.locator(".heading")).to_contain_text("added overtime from Sat 12 Mar, 08:00")
    assert table(page, "figures")[0] == ["", "Today's plan", "Schedule 1"]
    expect(page.locator("#figures tr", has_text="Total delay")).to_contain_text("better")
    expect(page.locator("#shifts")).to_contain_text("Sat 12 Mar")
    press(page, "Discard")
    in_dialog(page, "Add a machine", "Find out", name="Saw 2", like="Saw")
    search_ends(page)
    expect(page.locator("#figures tr", has_text="Late orders")).to_contain_text("0 of 3")
    assert (planned.schedule, planned.get("standing"), planned.get("versions")) == before
    adopt(page)
    assert {machines[0] for machines in planned.schedule.machines} == {"Saw 2"}
    tables = planned.get("standing")["tables"]
    assert (tables["machines"][-1]["row"]["name"], tables["overtime"]) == ("Saw 2", [])


def test_a_promised_date_is_kept_by_later_plans(planned, visit):
    page = visit(planned, "#questions")
    in_dialog(page, "Ask for a date", "Find out", name="New", machine="Saw", duration="120")
    search_ends(page)
    offers = table(page, "offers")[1:]
    assert offers[0][0] == "Mon 7 Mar, 10:00" and offers[0][1].strip() != "none"
    assert offers[-1] == ["Mon 7 Mar, 12:00", "none safe"]  # after A, and B takes the big mill
    assert planned.schedule.shop.num_jobs == 3
    page.click("#offer-1")
    expect(page.locator("#offer-1")).to_have_attribute("aria-pressed", "true")
    adopt(page)
    later = planned.plan(kind="improve", goals=["weighted-tardiness"])
    job = later.shop.jobs[3]
    assert (job.finish_by, job.due, later.completions[3]) == (2, 2, 2)
    assert later.weighted_tardiness > 0


@pytest.mark.parametrize("firm", ["cnc", "sauces", "sheet-metal"])
def test_a_firms_workbook_from_the_first_drop_to_a_replan(server, visit, firm):
    page = visit(server)
    drop(page, DATA / "firms" / f"{firm}.xlsx")
    expect(page.locator("h1")).to_have_text("When does work begin?")
    hours = {"working_hours": "Mon-Fri 06:00-22:00"} if firm == "sauces" else {}
    enter(page, "Read again", start="2027-03-01T07:30", **hours)
    expect(page.locator("#order-rows")).to_be_visible()
    if firm != "cnc":
        page.get_by_role("button", name="Keep:").click()
    expect(page.locator("#questions")).to_have_count(0)
    page.get_by_role("link", name="Plan these orders").click()
    press(page, "Find schedules")
    stop_search(page)
    adopt(page)
    first = server.schedule

    open_tab(page, "today", "Now")
    now = datetime(2027, 3, 5, 12) if firm == "cnc" else datetime(2027, 3, 2, 9)
    in_dialog(page, "Set the time", "Set the time", now=now.isoformat()[:16])
    expect(page.locator("h1")).to_contain_text(f"{now.day} Mar")
    in_dialog(page, "A breakdown")
    if firm == "cnc":
        choose_files(page, "Today's export", DATA / "firms" / "cnc-friday-export.csv")
        page.get_by_role("link", name="Replan").first.click()
    press(page, "Replan")
    stop_search(page)
    adopt(page)
    shop = server.schedule.shop
    assert conflicts(server.schedule) == []
    assert shop.calendar.moment(shop.replanning.at, end=False) == now
    assert (shop.lateness, shop.workers) == ("calendar", first.shop.workers)
    assert "down" in {event.kind for event in shop.replanning.events}
