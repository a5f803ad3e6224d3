"""The forms of the standing data, and that the next plan goes by them."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

from tests.support.pages import table
from tests.support.planner import enter, in_dialog, middle_of, press
from tests.support.served import MONDAY, TUESDAY

pytestmark = pytest.mark.slow


def row_button(page, name, row, text):
    return page.locator(f"#table-{name} tr", has_text=row).first.get_by_role("button", name=text)


def replanned(server):
    return server.plan(kind="replan").shop.to_dict()


def test_machines_and_shifts(planned, visit):
    page = visit(planned, "#shop")
    in_dialog(page, row_button(page, "hours", "Mon-Fri", "Change"), hours="Mon-Sat 08:00-18:00")
    expect(page.locator("#table-hours")).to_contain_text("Mon-Sat 08:00-18:00")
    in_dialog(page, row_button(page, "machines", "Saw", "Change"), hours="Mon-Fri 8am-2pm")
    in_dialog(page, "Add a machine", name="Mill 2", like="Mill")
    row_button(page, "machines", "Big mill", "Remove").click()
    expect(page.locator("#table-machines")).to_contain_text("removed here")
    expect(page.locator("#saving")).to_have_text("✓ Saved")
    expect(page.locator("#banners")).to_contain_text("4 changes are not in the plan yet")
    shop = replanned(planned)
    assert shop["working_hours"].endswith("Sat 08:00-18:00")
    saw, _, second = shop["machines"]
    assert saw["working_hours"].startswith("Mon 08:00-14:00")
    assert second == {"name": "Mill 2", "workers": ["Bob"]}
    assert shop["jobs"][1]["operations"][1]["machines"] == {"Mill": 3, "Mill 2": 3}
    page.reload()
    row_button(page, "machines", "Big mill", "Put back").click()
    expect(page.locator("#table-machines")).not_to_contain_text("removed here")


def test_people_and_skills(planned, visit):
    page = visit(planned, "#shop?section=people")
    in_dialog(page, "Add a person", name="Cy", like="None of these", hours="Mon 08:00-12:00")
    page.get_by_label("Cy can run Mill").check()
    expect(page.locator("#undo")).to_have_attribute("title", "Added Cy's skill on Mill")
    row_button(page, "people", "Bob", "Remove").click()
    expect(page.get_by_label("Bob can run Mill")).to_have_count(0)
    schedule = planned.plan(kind="replan")
    assert schedule.workers[0] == ("Ann", "Cy")

    page.reload()
    page.get_by_label("Cy can run Mill").click()
    expect(page.locator("#toast")).to_contain_text("Nobody else can run 'Mill'")
    expect(page.get_by_label("Cy can run Mill")).to_be_checked()
    press(page, "Let it run without anybody")
    expect(page.get_by_label("Cy can run Mill")).not_to_be_checked()


def test_holidays_leave_the_due_dates_where_they_are(planned, visit):
    page = visit(planned, "#shop?section=calendar")
    in_dialog(page, "Add a holiday", **{"from": MONDAY, "to": MONDAY})
    expect(page.locator("#table-holidays")).to_be_visible()
    assert table(page, "table-holidays")[1][:2] == ["Mon 7 Mar 2095", "Mon 7 Mar 2095"]
    schedule = planned.plan(kind="plan")
    calendar = schedule.shop.calendar
    assert calendar.moment(min(sum(schedule.exact_starts, ())), end=False) == datetime(
        2095, 3, 8, 8
    )
    dues = [job.due_moment or calendar.moment(job.due, end=True) for job in schedule.shop.jobs]
    assert dues == [datetime(2095, 3, 7, 13), datetime(2095, 3, 7, 16), datetime(2095, 3, 8, 16)]


def test_changeovers(planned, visit):
    page = visit(planned, "#shop?section=changeovers")
    press(page, "Add a changeover")
    enter(page, machine="Mill", to="bras", time="0:30")
    expect(page.locator("dialog")).to_contain_text("No order has the family 'bras'")
    enter(page, to="brass")
    expect(page.locator("#table-changeovers")).to_contain_text("30 minutes")
    assert replanned(planned)["changeovers"] == [{"machine": "Mill", "to": "brass", "time": 0.5}]


@pytest.mark.parametrize(
    ("section", "opener", "values", "message"),
    [
        ("machines", "Add a machine", {"name": "Saw"}, "There is such a machine already"),
        ("machines", "Add a machine", {"name": "X", "hours": "9-5"}, "does not begin with days"),
        ("people", "Add a person", {"name": " "}, "Enter a name"),
        (
            "calendar",
            "Add overtime",
            {"from": f"{TUESDAY}T18:00", "to": f"{MONDAY}T18:00"},
            "It must end after it begins",
        ),
    ],
)
def test_a_wrong_entry_stays_in_its_form(planned, visit, section, opener, values, message):
    page = visit(planned, f"#shop?section={section}")
    press(page, opener)
    enter(page, **values)
    expect(page.locator("dialog [role=alert]")).to_contain_text(message)
    name, value = next(iter(values.items()))
    expect(page.locator(f"dialog [name={name}]")).to_have_value(value)
    assert planned.get("overview")["pending"] == []


def test_a_machine_that_an_order_needs_cannot_be_removed(planned, visit):
    page = visit(planned, "#shop")
    row_button(page, "machines", "Saw", "Remove").click()
    expect(page.locator("#toast")).to_contain_text("Order A: no other machine can do its step 1")


def test_a_double_click_removes_one_row(planned, visit):
    for day in ("08", "09", "10"):
        planned.change(
            "edit", table="holidays", row=dict.fromkeys(("from", "to"), f"2095-03-{day}")
        )
    page = visit(planned, "#shop?section=calendar")
    page.mouse.click(*middle_of(row_button(page, "holidays", "8 Mar", "Remove")))
    expect(page.locator("#toast")).to_contain_text("Removed holiday from Tue 8 Mar")
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    page.reload()
    expect(page.locator("#table-holidays tbody tr")).to_have_count(2)
