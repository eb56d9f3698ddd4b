"""One tab in each browser for all the tests, which take turns to open pages in it."""

from contextlib import closing
from itertools import count

import pytest

from .browsers import Chromium, Firefox, find_program
from .records import news, page_of


@pytest.fixture(scope="package")
def chromium():
    playwright = pytest.importorskip("playwright.sync_api", reason="needs `pip install playwright`")
    path = find_program("chromium", "chromium-browser")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, args=["--disable-gpu"])


@pytest.fixture(scope="package", params=["chromium", "firefox"])
def browser(request, tmp_path_factory):
    if request.param == "chromium":
        tab = Chromium(request.getfixturevalue("chromium"), locale="en-US")
    else:
        tab = Firefox(tmp_path_factory.mktemp("downloads"))
    with closing(tab):
        yield tab


@pytest.fixture
def address(tmp_path):
    """Write a page, of records or of markup, to a file of its own."""
    numbers = count()

    def write(content):
        path = tmp_path / f"{next(numbers)}.html"
        path.write_bytes((content if isinstance(content, str) else page_of(content)).encode())
        return path.as_uri()

    return write


@pytest.fixture
def visit(browser, address):
    def go(content, view="", width=1280):
        browser.resize(width)
        browser.go(address(content) + view)
        return browser

    yield go
    problems, browser.problems[:] = list(browser.problems), []
    assert problems == []


@pytest.fixture
def page(visit):
    return visit(news())


@pytest.fixture
def chromium_page(chromium, address):
    """A tab of its own, for what only Playwright can set: the language, touch, dark colours and print."""
    tabs = []

    def go(content, view="", **options):
        tabs.append(Chromium(chromium, **{"locale": "en-US", "viewport": {"width": 1280, "height": 800}} | options))
        tabs[-1].go(address(content) + view)
        return tabs[-1]

    yield go
    for tab in tabs:
        tab.close()
        assert tab.problems == []
