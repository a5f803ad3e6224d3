"""The start: files, the example and the template; questions, and their answers."""

import openpyxl
import pytest
from playwright.sync_api import expect

from paretoshop import read
from tests.support.commands import DATA
from tests.support.pages import table
from tests.support.planner import choose_files, downloaded, drop, enter, open_tab, press
from tests.support.processes import ROOT

pytestmark = pytest.mark.slow
EXAMPLES = ROOT / "examples"


def test_every_screen_leads_on_while_it_is_empty(server, visit):
    page = visit(server)
    expect(page.locator("h1")).to_have_text("Plan your shop")
    for tab in ("shop", "plan", "board", "today", "questions", "lists", "versions"):
        open_tab(page, tab, "No ")
        page.get_by_role("link", name="Bring in your orders").click()
        expect(page.locator("h1")).to_have_text("Plan your shop")
    press(page, "Try the example")
    expect(page.locator("#order-rows")).to_be_visible()
    for tab in ("board", "today", "questions", "lists", "versions"):
        open_tab(page, tab, "No ")
        page.get_by_role("link", name="Make a plan").click()
        expect(page.locator("h1")).to_have_text("What matters?")


def test_the_example_is_shown_as_it_was_understood(server, visit):
    page = visit(server)
    press(page, "Try the example")
    page.fill("#find", "river")
    expect(page.locator("#order-rows")).not_to_contain_text("WO-101")
    name, _, due, _, steps = table(page, "order-rows")[1]
    assert name.startswith("WO-103") and "Quantity: 60" in name
    assert due.startswith("Thu 18 Mar") and steps.startswith("10 Saw, 2 h 15 min")
    page.click("#columns summary")
    expect(page.locator("#columns")).to_contain_text("Run (min/pc)piece-time")
    page.reload()
    expect(page.locator("#find")).to_have_value("river")


def test_the_example_is_the_manuals():
    shipped = ROOT / "paretoshop" / "workspace" / "machine-shop.xlsx"
    assert shipped.read_bytes() == (EXAMPLES / "machine-shop.xlsx").read_bytes()


def test_the_template_can_be_dropped_back_and_replaces_the_example(server, visit, tmp_path):
    page = visit(server)
    downloaded(page, "Download the template").save_as(file := tmp_path / "ours.xlsx")
    assert "Orders" in openpyxl.load_workbook(file).sheetnames
    press(page, "Try the example")
    choose_files(page, "Bring your own files", file)
    expect(page.locator("#shop-name")).to_have_text("ours")
    assert [row["row"]["name"] for row in server.get("standing")["tables"]["people"]] == [
        "Ann",
        "Ben",
    ]


def test_an_answer_is_a_button_and_is_kept_for_the_next_file(server, visit, tmp_path):
    page, book = visit(server), EXAMPLES / "order-book.csv"
    drop(page, book)
    (question,) = read(book).questions
    expect(page.locator("#questions")).to_contain_text(question.text)
    press(page, f"Instead: {question.answers[0].text}")
    expect(page.locator("#questions")).to_have_count(0)
    answered = read(book, answers={question.id: question.answers[0].name})
    weights = [job["weight"] for job in server.get("orders")["orders"]["jobs"]]
    assert weights == [job.weight for job in answered.jobs] != [1] * len(weights)

    page.click("#answers summary")
    press(page, "Take back")
    press(page, f"Instead: {question.answers[0].text}")
    expect(page.locator("#questions")).to_have_count(0)
    (later := tmp_path / "next-week.csv").write_text(book.read_text().replace("WO-1", "WO-9"))
    drop(page, later)
    expect(page.locator("#order-rows")).to_contain_text("WO-9")
    expect(page.locator("#questions")).to_have_count(0)
    assert [job["weight"] for job in server.get("orders")["orders"]["jobs"]] == weights
    page.click("#more-files summary")
    reading = downloaded(page, "Download the reading")
    assert not read(later, reading=reading.path()).questions


def test_a_file_with_dates_asks_for_the_calendar_in_a_form(server, visit):
    page = visit(server)
    drop(page, EXAMPLES / "orders-dated.csv")
    expect(page.locator("#screen")).to_contain_text("needs “Work begins”")
    expect(page.locator("#screen")).not_to_contain_text(str(server.folder))
    enter(page, "Read again", start="2027-03-01T08:00", working_hours="all week")
    expect(page.locator("#screen .notice")).to_contain_text("“Working hours”: 'all' is not a day")
    enter(page, "Read again", working_hours="Mon-Fri 08:00-16:00")
    expect(page.locator(".heading")).to_contain_text("from 2027-03-01 08:00")


def test_several_files_make_one_shop_even_if_they_come_one_by_one(server, visit):
    page, folder = visit(server), DATA / "exports" / "operation-machine-map"
    drop(page, folder / "jobs.csv")
    expect(page.locator("h1")).not_to_have_text("Plan your shop")
    choose_files(page, "Add a file", folder / "operations.csv", folder / "operation_machines.csv")
    expect(page.locator(".heading")).to_contain_text(f"{read(folder).num_operations} operations")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("cut.xlsx", (EXAMPLES / "orders.xlsx").read_bytes()[:900], "cut.xlsx: "),
        ("bad.csv", b"job,machine,duration\na,saw,soon\n", "bad.csv: line 2"),
        ("empty.csv", b"", "empty.csv: "),
    ],
    ids=["damaged", "wrong", "empty"],
)
def test_a_damaged_file_is_named_and_costs_nothing(
    planned, visit, tmp_path, name, content, message
):
    page = visit(planned)
    (tmp_path / name).write_bytes(content)
    drop(page, tmp_path / name)
    expect(page.locator("#screen .notice")).to_contain_text(message)
    press(page, "Keep the earlier orders")
    expect(page.locator("#order-rows tbody tr")).to_have_count(3)
    assert planned.get("overview")["plan"]["name"] == "given"


def test_an_oversized_file_is_told_the_limit(server, visit, tmp_path):
    page = visit(server)
    expect(page.locator(".drop")).to_contain_text("up to 50 MB")
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(50_000_001)
    choose_files(page, "Choose files", tmp_path / "huge.csv")
    expect(page.locator("#toast")).to_contain_text("huge.csv is larger than 50 MB")
