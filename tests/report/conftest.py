import os

import pytest
from playwright.sync_api import sync_playwright

from tests.report.browser import LAPTOP, LEAN, QUIET, Report, find_chromium


# Playwright keeps an event loop running, which must end before other tests start Prefect's.
@pytest.fixture(scope="package")
def tab(tmp_path_factory):
    chromium = find_chromium()
    if not chromium:
        reason = "The report's tests need chromium on PATH."
        if os.environ.get("FLEETLIFE_REQUIRE_BROWSER"):
            pytest.fail(reason)
        pytest.skip(reason)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET + LEAN)
        page = browser.new_page(viewport=LAPTOP)
        yield Report(page, tmp_path_factory.mktemp("report") / "index.html")


@pytest.fixture
def open_report(tab):
    """Opens a fleet's report. Any console message, error or request then fails the test.

    Charts are slow to draw, so a report that is open already stays on its page until a `go`.
    """
    tab.page.set_viewport_size(LAPTOP)
    yield tab.load
    problems, tab.problems = tab.problems, []
    assert problems == []
