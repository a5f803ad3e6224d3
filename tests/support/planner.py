"""Using the planning page as a planner does."""

from playwright.sync_api import expect

from tests.support.processes import PATIENCE

expect.set_options(timeout=60_000)


def press(page, text):
    page.get_by_role("button", name=text, exact=True).first.click()


def open_tab(page, name, heading):
    page.click(f"#tab-{name}")
    expect(page.locator("h1").first).to_contain_text(heading)


def enter(page, submit="Save", **values):
    """Fill in the dialog that is open, or else the screen's first form, and submit it."""
    form = (
        page.locator("form").last if page.locator("dialog").count() else page.locator("form").first
    )
    for name, value in values.items():
        control = form.locator(f"[name={name}]").first
        if isinstance(value, bool):
            control.set_checked(value)
        elif control.evaluate("(each) => each.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(value)
    form.get_by_role("button", name=submit, exact=True).click()


def in_dialog(page, opener, submit="Save", **values):
    """Open a dialog with a button, and submit it with success."""
    if isinstance(opener, str):
        press(page, opener)
    else:
        opener.click()
    expect(page.locator("dialog")).to_be_visible()
    enter(page, submit, **values)
    expect(page.locator("dialog")).to_have_count(0)


def drop(page, *files):
    """Let files fall onto the page."""
    transfer = page.evaluate_handle(
        """(files) => {
            const transfer = new DataTransfer();
            for (const [name, bytes] of files) {
                transfer.items.add(new File([new Uint8Array(bytes)], name));
            }
            return transfer;
        }""",
        [(file.name, list(file.read_bytes())) for file in files],
    )
    page.dispatch_event("main", "drop", {"dataTransfer": transfer})


def choose_files(page, button, *files):
    with page.expect_file_chooser() as chooser:
        press(page, button)
    chooser.value.set_files(files)


def search_ends(page):
    """Wait for a search to stop by itself."""
    expect(page.locator("#adopt")).to_be_visible(timeout=1000 * PATIENCE)


def stop_search(page):
    """Stop a search once it has a schedule, unless it has ended by then."""
    found = page.locator("#front .point, #adopt").first
    expect(found).to_be_visible(timeout=1000 * PATIENCE)
    page.evaluate("document.getElementById('stop')?.click()")
    search_ends(page)


def adopt(page):
    page.click("#adopt")
    expect(page.locator("#board")).to_be_visible()


def middle_of(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def texts_in_chart(page, kind):
    """Return the middle and the text of each. That takes one call, as a redraw replaces them."""
    return page.evaluate(
        """(kind) => [...document.querySelectorAll(`#gantt .${kind}`)].map((each) => {
            const { x, y, width, height } = each.getBoundingClientRect();
            return [x + width / 2, y + height / 2, each.lastChild.textContent];
        })""",
        kind,
    )


def row_height(page, name):
    """Return the height on the screen of one of the chart's rows."""
    return next(y for _, y, text in texts_in_chart(page, "row-name") if text == name)


def bar(page, label, row):
    """Return the middle of the bar in a row whose name begins with a label."""
    y, names = row_height(page, row), texts_in_chart(page, "bar-name")
    return next((x, y) for x, own, text in names if text.startswith(label) and abs(own - y) < 8)


def drag(page, origin, goal):
    page.mouse.move(*origin)
    page.mouse.down()
    page.mouse.move(*goal, steps=4)
    page.mouse.up()


def downloaded(page, text):
    with page.expect_download() as download:
        page.get_by_role("link", name=text, exact=True).first.click()
    return download.value
