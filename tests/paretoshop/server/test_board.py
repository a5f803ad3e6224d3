"""The board: looking, moving by mouse, finger, keyboard and form, pinning, and undoing."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.pages import PHONE, printed
from tests.support.planner import (
    adopt,
    bar,
    drag,
    enter,
    press,
    row_height,
    search_ends,
)
from tests.support.served import MONDAY, TUESDAY

pytestmark = pytest.mark.slow


@pytest.fixture
def page(planned, visit):
    return visit(planned)


def rows(page):
    return page.locator("#gantt .row-name title").all_text_contents()


def hour(page):
    """Return the width of an hour: A and B lie side by side on the saw, and take two each."""
    return (bar(page, "B", "Saw")[0] - bar(page, "A", "Saw")[0]) / 2


def was_saved(page, label):
    expect(page.locator("#outcome h2")).to_have_text(label)
    expect(page.locator("#saving")).to_have_text("✓ Saved")


def test_rows_search_zoom_and_now_are_in_the_address(planned, visit):
    planned.change("now", now=f"{MONDAY}T10:00")
    page = visit(planned)
    assert rows(page) == ["Saw", "Mill", "Big mill"]
    line = page.evaluate("document.querySelector('#gantt .now').getBoundingClientRect().x")
    assert line == pytest.approx(bar(page, "A", "Saw")[0] + hour(page), abs=1)
    press(page, "People")
    assert rows(page) == ["Ann", "Bob"]
    press(page, "Orders")
    assert rows(page) == ["A", "B", "C"]
    page.go_back()
    expect(page.locator("#by-worker")).to_have_attribute("aria-pressed", "true")
    page.fill("#find", "b")
    assert {name[0] for name in page.locator("#gantt .bar-name").all_text_contents()} == {"B"}
    page.click("#zoom-in")
    expect(page).to_have_url(re.compile(r"#board\?by=worker&find=b&zoom=2&from="))
    where = bar(page, "B", "Ann")
    page.reload()
    expect(page.locator("#find")).to_have_value("b")
    assert bar(page, "B", "Ann") == pytest.approx(where, abs=2)


def test_a_drag_to_another_time_tells_what_became_late(planned, page):
    x, y = bar(page, "C", "Saw")
    drag(page, (x, y), (x - 4 * hour(page), y))
    was_saved(page, "Moved C step 1")
    assert planned.schedule.starts == ((1, 3), (3, 6), (0,))
    outcome = page.locator("#outcome")
    expect(outcome).to_contain_text("Orders: 2 now late, 1 sooner.")
    expect(outcome).to_contain_text("A 1 hour later, now 1 hour late")
    expect(outcome).to_contain_text("C 4 hours sooner")
    expect(page.locator("#late tbody tr")).to_have_count(2)
    assert page.get_attribute("#gantt .pin.fixed >> nth=1", "d")


def test_a_drag_to_another_machine_or_person(planned, page):
    x, _ = origin = bar(page, "B", "Mill")
    drag(page, origin, (x, row_height(page, "Big mill")))
    was_saved(page, "Moved B step 2")
    assert (planned.schedule.machines[1][1], planned.schedule.starts[1][1]) == ("Big mill", 5)
    press(page, "People")
    x, _ = origin = bar(page, "A", "Ann")
    drag(page, origin, (x, row_height(page, "Bob")))
    was_saved(page, "Moved A step 1")
    assert planned.schedule.workers[0] == ("Bob", "Bob")


def test_a_drag_that_cannot_be_says_why_and_offers_the_first_start(planned, page):
    x, y = bar(page, "A", "Mill")
    drag(page, (x, y), (x, row_height(page, "Saw")))
    expect(page.locator("#outcome [role=alert]")).to_contain_text(
        "cannot run on Saw, but only on Mill"
    )
    drag(page, (x, y), (x - hour(page), y))
    expect(page.locator("#outcome [role=alert]")).to_contain_text("starts before its previous step")
    assert [version["name"] for version in planned.get("versions")] == ["given"]
    press(page, "Start it at Mon 7 Mar, 10:00")
    was_saved(page, "Moved A step 2")


def test_escape_lets_go_of_a_drag(planned, page):
    x, y = bar(page, "C", "Saw")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + hour(page), y, steps=3)
    expect(page.locator("#tip")).to_contain_text("Saw, Mon 7 Mar, 13:00")
    page.keyboard.press("Escape")
    page.mouse.up()
    page.click("#pin")
    was_saved(page, "Pinned C step 1")
    assert planned.schedule.starts[2] == (4,)


def test_a_finger_drags_the_step_that_it_has_tapped(planned, visit):
    page = visit(planned, viewport=PHONE, has_touch=True)
    page.locator("#viewport").scroll_into_view_if_needed()
    page.touchscreen.tap(*bar(page, "B", "Mill"))
    expect(page.locator("#operation h2")).to_have_text("B step 2")
    (x, y), goal = bar(page, "B", "Mill"), row_height(page, "Big mill")
    touch = page.context.new_cdp_session(page)
    for kind, at in ("Start", y), ("Move", (y + goal) / 2), ("Move", goal), ("End", None):
        points = [] if at is None else [{"x": x, "y": at}]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    was_saved(page, "Moved B step 2")
    assert planned.schedule.machines[1][1] == "Big mill"


def test_the_keyboard_does_it_all(planned, page):
    page.focus("#viewport")
    for key in ("Enter", "ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("#operation h2")).to_have_text("B step 2")
    for key in ("Shift+ArrowDown", "Shift+ArrowRight"):
        page.keyboard.press(key)
    expect(page.locator("#outcome")).to_contain_text("To Big mill, Mon 7 Mar, 13:15")
    page.keyboard.press("Enter")
    was_saved(page, "Moved B step 2")
    assert (planned.schedule.machines[1][1], planned.schedule.starts[1][1]) == ("Big mill", 5.25)
    page.keyboard.press("p")
    was_saved(page, "Unpinned B step 2")
    page.keyboard.press("Control+z")
    expect(page.locator("#toast")).to_contain_text("Undone: Unpinned B step 2")
    expect(page.locator("#viewport")).to_be_focused()


def test_a_form_moves_it_and_undo_and_redo_survive_a_reload(planned, page):
    before = planned.schedule
    page.mouse.click(*bar(page, "C", "Saw"))
    enter(page, "Move", start=f"{TUESDAY}T09:30", worker="Bob")
    was_saved(page, "Moved C step 1")
    after = planned.schedule
    assert (after.starts[2], after.workers[2]) == ((9.5,), ("Bob",))
    page.reload()
    page.click("#undo")
    expect(page.locator("#summary")).to_contain_text("given")
    assert planned.schedule == before
    page.click("#redo")
    expect(page.locator("#summary")).to_contain_text("plan-1")
    assert planned.schedule == after


def test_improving_keeps_the_pins_until_they_are_lifted(planned, visit):
    planned.change("move", operation=4, start="0", worker=1)
    planned.change("move", operation=3, start="8", machine=1)
    page = visit(planned)
    press(page, "Improve around the pins")
    search_ends(page)
    adopt(page)
    kept = planned.schedule
    assert (kept.starts[2], kept.workers[2]) == ((0,), ("Bob",))
    assert (kept.starts[1][1], kept.machines[1][1]) == (8, "Mill")

    page.click("#pins summary")
    for left in (1, 0):
        page.locator("#pins").get_by_role("button", name="Unpin").first.click()
        expect(page.locator("#pins summary")).to_have_text(f"Pins ({left})")
    press(page, "Improve around the pins")
    search_ends(page)
    adopt(page)
    assert planned.schedule.weighted_tardiness == 0 < kept.weighted_tardiness


def test_begun_work_stays(planned, visit):
    planned.change("now", now=f"{MONDAY}T09:00")
    page = visit(planned)
    x, y = bar(page, "A", "Saw")
    drag(page, (x, y), (x + 5 * hour(page), y))
    expect(page.locator("#outcome [role=alert]")).to_contain_text("has begun by the plan")
    expect(page.locator("#operation form")).to_have_count(0)


def test_the_board_is_printed_with_its_chart(page):
    text = " ".join(printed(page))
    assert "Big mill" in text and "B · Bob" in text and "Drag it" not in text
