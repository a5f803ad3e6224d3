"""A server on an empty folder or on a small plan, and its page in the browser."""

import pytest

from tests.support.served import serving, small_plan


@pytest.fixture
def server(tmp_path):
    with serving(tmp_path / "planning") as started:
        yield started


@pytest.fixture
def planned(server):
    server.begin_with(small_plan())
    return server


@pytest.fixture
def visit(browser):
    """Open a server's page. A script's error, or a request to any other place, fails the test."""
    contexts, trouble = [], []

    def opened(server, place="", **options):
        contexts.append(
            browser.new_context(**{"viewport": {"width": 1360, "height": 900}} | options)
        )
        page = contexts[-1].new_page()
        page.set_default_timeout(60_000)

        def heard(message):
            if not message.text.startswith("Failed to load resource"):  # as for each refusal
                trouble.append(message.text)

        page.on("console", heard)
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("request", lambda each: each.url.startswith(server.address) or trouble.append(each))
        page.goto(server.address + place)
        page.wait_for_selector("#screen :is(h1, .notice)")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert trouble == []
