"""Planning: goals, the front as it grows, stopping and going on, comparing and adopting."""

import json

import pytest
from playwright.sync_api import expect

from paretoshop import conflicts, read
from tests.support.commands import paretoshop
from tests.support.pages import table
from tests.support.planner import adopt, enter, open_tab, press, search_ends, stop_search
from tests.support.processes import ROOT, wait_until
from tests.support.served import MONDAY

pytestmark = pytest.mark.slow


def dropped(server, tmp_path, data):
    (tmp_path / "shop.json").write_text(json.dumps(data))
    server.drop(tmp_path / "shop.json")


def test_two_schedules_are_compared_and_one_is_adopted(server, visit, tmp_path):
    # A first ends at 7 and makes B 3 late. B first ends at 9, with both on time.
    jobs = [
        {"name": "A", "due": 9, "operations": [["M1", 1], ["M2", 5]]},
        {"name": "B", "due": 4, "operations": [["M1", 3], ["M2", 1]]},
    ]
    dropped(server, tmp_path, {"jobs": jobs})
    page = visit(server, "#plan")
    goals = {"weighted-tardiness": False, "max-tardiness": True}
    enter(page, "Find schedules", **goals)
    search_ends(page)
    expect(page.locator("#front .point")).to_have_count(2)
    expect(page.locator("#screen")).to_contain_text("★ Recommended because")
    page.locator("#front .point").last.click()
    expect(page.locator("#screen")).to_contain_text("Schedule 2 of 2")
    page.select_option("#against", label="schedule 1")
    expect(page.locator("#figures")).to_be_visible()
    assert ["Late orders", "0 of 2", "1 of 2 ▲\xa0worse"] in table(page, "figures")
    assert ["All done", "9", "7 ▼\xa0better"] in table(page, "figures")
    assert table(page, "shifts")[1] == [
        "B",
        "4",
        "7",
        "3 time units later",
        "now 3 time units late",
    ]

    page.reload()
    expect(page.locator("#against")).to_have_value("1")
    page.go_back()
    expect(page.locator("#figures")).to_have_count(0)
    assert server.get("versions") == []
    adopt(page)
    assert server.schedule.starts == ((0, 1), (1, 6))
    assert paretoshop("check", tmp_path / "shop.json", server.folder / "plan-1").returncode == 0
    wait_until((server.folder / "plan-1" / "schedules.xlsx").exists)
    assert (server.folder / "plan-1" / "report.html").exists()


def test_the_front_grows_until_it_is_stopped_and_can_go_on(server, visit, tmp_path):
    dropped(server, tmp_path, read("ta21").to_dict())
    page = visit(server, "#plan")
    press(page, "Find schedules")
    expect(page.locator("#front .point").first).to_be_visible(timeout=200_000)
    first = page.inner_html("#front")
    page.wait_for_function(
        "(first) => document.getElementById('front').innerHTML !== first", arg=first
    )
    assert server.attempt("search", kind="plan")[1]["error"].startswith("A search is running")
    open_tab(page, "orders", "Orders")
    page.get_by_role("link", name="Look at it").click()
    press(page, "Stop, and choose")
    search_ends(page)
    before = server.get("overview")["search"]["points"]

    page.click("#longer")
    expect(page.locator("#stop")).to_be_visible()
    stop_search(page)
    after = server.get("overview")["search"]["points"]
    assert all(any(c <= a and d <= b for c, d in after) for a, b in before)
    adopt(page)
    assert conflicts(server.schedule) == []


def test_a_search_can_be_cancelled_and_too_many_goals_are_refused(server, visit):
    server.drop(ROOT / "examples" / "machine-shop.xlsx")
    page = visit(server, "#plan")
    enter(page, "Find schedules", **{"tardy-jobs": True, "total-changeover": True})
    expect(page.locator("form [role=alert]")).to_contain_text("between one and 3")
    enter(page, "Find schedules", **{"tardy-jobs": False})
    page.get_by_role("button", name="Cancel").or_(
        page.get_by_role("button", name="Discard")
    ).click()
    expect(page.locator("h1")).to_have_text("What matters?")
    assert server.get("overview")["search"] is None


def test_a_search_that_fails_says_why_and_leads_on(planned, visit):
    planned.change("edit", table="deadlines", row={"order": "A", "by": "2095-03-07T09:00"})
    page = visit(planned, "#today")
    press(page, "Replan")
    expect(page.locator("#screen [role=alert]")).to_contain_text("the pins cannot all be kept")
    page.get_by_role("link", name="See the promised dates").click()
    press(page, "Remove")
    expect(page.locator("#table-deadlines")).to_have_count(0)
    open_tab(page, "today", "Now")
    press(page, "Replan")
    search_ends(page)


def test_a_pin_in_a_breakdown_can_be_given_up(planned, visit):
    planned.change("pin", operation=4)
    planned.change("edit", table="downtime", row={"machine": "Saw", "from": MONDAY, "to": MONDAY})
    page = visit(planned, "#today")
    press(page, "Replan")
    expect(page.locator("#screen [role=alert]")).to_contain_text("job C step 1 starts")
    press(page, "Try without the board's pins")
    search_ends(page)
    adopt(page)
    expect(page.locator("#pins summary")).to_have_text("Pins (0)")


def test_a_schedule_cannot_be_adopted_once_the_shop_has_changed(planned, visit):
    search = planned.search(kind="replan")
    planned.change("edit", table="people", row={"name": "Cy"})
    page = visit(planned, "#search")
    expect(page.locator("#adopt")).to_have_attribute("aria-disabled", "true")
    assert planned.attempt("changes/adopt", search=search["number"], schedule=0)[0] == 422
    page.click("#undo")
    expect(page.locator("#adopt")).to_have_attribute("aria-disabled", "false")
