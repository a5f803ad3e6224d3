"""A headless Chromium, in which to open reports."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from paretoshop import load_result
from paretoshop.report.page import page_html
from tests.support.commands import DATA
from tests.support.pages import OFFLINE


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if chromium is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium is not installed, so the report cannot be tried in a browser")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture
def report(browser, tmp_path):
    """Open a result's page. Any console message, error or further request fails the test."""
    page = browser.new_page(viewport={"width": 1280, "height": 1000})
    page.set_default_timeout(120_000)
    file, trouble = tmp_path / "page.html", []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error.stack))
    page.on("request", lambda request: request.url == file.as_uri() or trouble.append(request.url))

    def show(result, explained=None):
        page.goto("about:blank")
        file.write_text(page_html(result, explained or range(len(result.front))), "utf-8")
        page.goto(file.as_uri())
        return page

    yield show
    page.close()
    assert trouble == []


@pytest.fixture(scope="module")
def example():
    return load_result(DATA / "format-2" / "workbook")
