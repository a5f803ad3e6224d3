"""Opening reports in the browser."""

import pytest

from paretoshop import load_result
from paretoshop.report.page import page_html
from tests.support.commands import DATA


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
