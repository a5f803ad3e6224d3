"""Lists, downloads and versions; the page on a phone; and names that stay text."""

import csv
import io
import json

import openpyxl
import pytest
from playwright.sync_api import expect

from paretoshop import load_result
from tests.support.commands import paretoshop
from tests.support.pages import PHONE, printed, table
from tests.support.planner import (
    adopt,
    downloaded,
    drop,
    in_dialog,
    open_tab,
    press,
    search_ends,
)
from tests.support.plans import ODD_NAMES
from tests.support.served import MONDAY, TUESDAY, serving, small_plan

pytestmark = pytest.mark.slow

SCREENS = [
    "orders",
    *(
        f"shop?section={each}"
        for each in ("machines", "people", "calendar", "changeovers", "orders")
    ),
    "plan",
    "search",
    *(f"board?by={each}&step=1" for each in ("machine", "worker", "job")),
    "today",
    "questions",
    *(f"lists?by={each}" for each in ("machine", "worker", "day")),
    "versions",
]


def each_screen(page, server):
    for screen in SCREENS:
        page.goto("about:blank")
        page.goto(f"{server.address}#{screen}")
        page.wait_for_selector("#screen h1")
        assert page.inner_text("#screen h1") != "This cannot be shown"
        yield screen


def test_lists_by_machine_person_and_day_are_printed(planned, visit):
    planned.change("move", operation=4, start=f"{TUESDAY}T09:00")
    page = visit(planned, "#lists")
    page.select_option("#list-name", "Saw")
    expect(page.locator("#work-list table")).to_have_count(1)
    assert [(row[0], row[2]) for row in table(page, "work-list")[1:]] == [
        ("A", "Mon 7 Mar, 08:00"),
        ("B", "Mon 7 Mar, 10:00"),
        ("C", "Tue 8 Mar, 09:00"),
    ]
    press(page, "By person")
    expect(page.locator("#list-name")).to_contain_text("Everybody")
    ann, bob = printed(page, "#print")
    assert ann.startswith("Ann · Small · plan-1") and "Mill" not in ann and "Versions" not in ann
    assert bob.startswith("Bob") and "13:00 16:00 Run B" in bob
    press(page, "By day")
    expect(page.locator("#list-day")).to_have_value(MONDAY)
    page.select_option("#list-day", TUESDAY)
    expect(page.locator("#work-list table")).to_have_count(1)
    page.reload()
    press(page, "C")
    expect(page.locator("#board #find")).to_have_value("C")


def test_the_downloads_hold_the_plan_as_it_was_moved(planned, visit, tmp_path):
    planned.change("move", operation=4, start="0")
    page = visit(planned, "#lists")
    for text in ("Workbook", "CSV"):
        download = downloaded(page, text)
        download.save_as(file := tmp_path / download.suggested_filename)
        assert paretoshop("check", planned.folder / "plan-1" / "result.json", file).returncode == 0
    rows = list(csv.reader((tmp_path / "plan-1-schedule.csv").read_text().splitlines()))
    assert rows[1][:4] == ["C", "1", "Saw", f"{MONDAY} 08:00:00"]
    downloaded(page, "Report").save_as(tmp_path / "report.html")
    report = page.context.new_page()
    report.goto((tmp_path / "report.html").as_uri())
    expect(report.locator("#outcome")).to_contain_text("1 of 3 jobs on time")


def test_an_earlier_version_is_opened_and_restored_but_the_shop_stays(planned, visit):
    planned.change("pin", operation=0)
    first = planned.schedule
    planned.change("move", operation=4, start="8")
    planned.change("edit", table="people", row={"name": "Cy"})
    page = visit(planned, "#versions")
    assert [row[:2] for row in table(page, "versions")[1:]] == [
        ["plan-2 current", "Moved C step 1"],
        ["plan-1 ", "Pinned A step 1"],
        ["given ", "Made by a command"],
    ]
    page.locator("tr", has_text="plan-1").get_by_role("link", name="Open").click()
    expect(page.locator("#screen")).to_contain_text("This is plan-1, which is not the current plan")
    assert planned.schedule != first
    press(page, "Restore")
    expect(page.locator("#summary")).to_contain_text("plan-1")
    assert planned.schedule == first
    assert planned.plan(kind="replan").shop.workers == ("Ann", "Bob", "Cy")


def test_the_commands_and_the_page_open_each_others_plans(planned, visit):
    planned.change("move", operation=4, start="8")
    down = ["--down", "Mill", f"{MONDAY} 13:00", TUESDAY, "--generations", 2]
    folder = planned.folder
    done = paretoshop("replan", folder / "plan-1", "--at", 1, *down, "--out", folder / "plan-2")
    assert done.returncode == 0, done.stderr
    page = visit(planned, "#versions")
    press(page, "Restore")
    expect(page.locator("#summary")).to_contain_text("plan-2")
    assert planned.schedule == load_result(folder / "plan-2").recommended
    open_tab(page, "today", "Now: Mon 7 Mar, 09:00")
    press(page, "Replan")
    search_ends(page)
    adopt(page)
    assert planned.schedule.starts[2] == (8,) and planned.schedule.shop.plant.downtime
    assert planned.get("overview")["plan"]["name"] == "plan-3"


def test_a_plans_own_folder_can_be_served(tmp_path, visit):
    small_plan().save(tmp_path / "plan")
    with serving(tmp_path / "plan") as server:
        page = visit(server)
        press(page, "Restore")
        expect(page.locator("#board")).to_be_visible()


def test_no_screen_is_wider_than_a_phone(server, visit):
    server.change("example")
    server.plan(kind="plan")
    server.change("now", now="2027-03-17T10:00")
    server.search(kind="replan")
    page = visit(server, viewport=PHONE)
    for screen in each_screen(page, server):
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], screen
        if screen.startswith("lists"):
            assert page.locator("#work-list").evaluate("(e) => e.scrollWidth - e.clientWidth") == 0


def test_names_stay_text_everywhere(server, visit, tmp_path):
    script, image, _, formula, *_ = ODD_NAMES
    shop = small_plan((script, formula, image), (image, formula, script), (formula, image)).shop
    data = json.dumps(shop.to_dict() | {"name": script}).replace('"steel"', json.dumps(image))
    (file := tmp_path / "<img src=x onerror=alert(1)>.json").write_text(data)
    page = visit(server)
    drop(page, file)
    expect(page.locator("#shop-name")).to_have_text(script)
    server.plan(kind="plan")
    server.change("move", operation=0, start="16")
    page.goto(f"{server.address}#shop?section=people")
    in_dialog(page, "Add a person", name=script)
    rush = {"name": "=2+2" + image, "steps": [{"machine": image, "duration": "60"}]}
    server.search(kind="promise", edit={"table": "orders", "row": rush}, order=rush["name"])
    for screen in each_screen(page, server):
        assert page.evaluate("[window.ran, document.images.length]") == [None, 1], screen
        assert page.locator("script").count() == 1
    open_tab(page, "lists", "Lists")
    expect(page.locator("#work-list")).to_contain_text(script)

    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Workbook").path().read_bytes()))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value == formula]
    assert cells and {cell.data_type for cell in cells} == {"s"}
    lines = downloaded(page, "CSV").path().read_text("utf-8-sig").splitlines()
    texts = {cell for row in csv.reader(lines) for cell in row}
    assert f"'{formula}" in texts and not any(text.startswith("=") for text in texts)
