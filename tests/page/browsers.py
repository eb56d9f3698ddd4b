"""Chromium through Playwright and Firefox through Selenium, behind the few actions that the tests need.

Playwright drives only its own build of Firefox. Clicks and keys are the browser's own, not events made by a script.
"""

import shutil
import time

import pytest


def find_program(*names):
    return next(filter(None, map(shutil.which, names)), None) or pytest.skip(f"needs {names[0]} on PATH")


class Browser:
    def texts(self, selector):
        return self.each(selector, "e.textContent")

    def each(self, selector, expression):
        return self.run(f"s => [...document.querySelectorAll(s)].map(e => {expression})", selector)

    def settle(self):
        """Lines are drawn, and scrolling is reported, with the next frame."""
        self.run("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done())))")

    def wait_for(self, condition):
        for _ in range(600):
            if self.run(f"() => {condition}"):
                return
            time.sleep(0.05)
        pytest.fail(f"never true: {condition}")

    def enter(self, selector, value):
        """Paste a value. Keys cannot fill a date field in the same way everywhere."""
        self.run(
            """([selector, value]) => {
              const field = Object.assign(document.querySelector(selector), {value});
              for (const type of ["input", "change"]) field.dispatchEvent(new Event(type));
            }""",
            [selector, value],
        )

    def press_button(self, key):
        self.click(f'[data-key="{key}"]')

    @property
    def shown(self):
        return self.each("article", "+e.dataset.number")

    @property
    def count(self):
        return self.texts("#count")[0]


class Chromium(Browser):
    """Offline. Any error in the page, or request for another file, is kept in `problems`."""

    def __init__(self, browser, **options):
        self.page = page = browser.new_page(offline=True, **options)
        page.set_default_timeout(30_000)
        self.problems = problems = []
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda request: request.is_navigation_request() or problems.append(request.url))
        self.go, self.reload, self.run, self.close = page.goto, page.reload, page.evaluate, page.close
        self.click, self.point, self.press = page.click, page.hover, page.keyboard.press
        self.type = page.keyboard.type

    def resize(self, width, height=800):
        self.page.set_viewport_size({"width": width, "height": height})

    def download(self, selector):
        with self.page.expect_download() as started:
            self.click(selector)
        return started.value.path().read_bytes()


class Firefox(Browser):
    def __init__(self, downloads):
        self.webdriver = webdriver = pytest.importorskip("selenium.webdriver", reason="needs `pip install selenium`")
        options = webdriver.FirefoxOptions()
        options.binary_location, options.enable_bidi = find_program("firefox-esr", "firefox"), True
        options.add_argument("-headless")
        options.set_preference("browser.download.folderList", 2)
        options.set_preference("browser.download.dir", str(downloads))
        options.set_preference("browser.download.alwaysOpenPanel", False)
        options.set_preference("general.smoothScroll", False)
        self.driver = webdriver.Firefox(options, webdriver.FirefoxService(find_program("geckodriver")))
        self.go, self.reload, self.close = self.driver.get, self.driver.refresh, self.driver.quit
        self.downloads, self.problems = downloads, []

    def run(self, function, argument=None):
        return self.driver.execute_script(f"return ({function})(arguments[0])", argument)

    def _actions(self):
        return self.webdriver.ActionChains(self.driver, duration=0)

    def _pointing_at(self, selector):
        element = self.driver.find_element("css selector", selector)
        self.run("e => e.scrollIntoView({block: 'nearest'})", element)
        return self._actions().move_to_element(element)

    def point(self, selector):
        self._pointing_at(selector).perform()

    def click(self, selector):
        self._pointing_at(selector).click().perform()

    def type(self, text):
        self._actions().send_keys(text).perform()

    def press(self, key):
        keys = self.webdriver.Keys
        self.type({"Enter": keys.ENTER, "Tab": keys.TAB, "PageDown": keys.PAGE_DOWN, "End": keys.END}.get(key, key))

    def resize(self, width, height=800):
        size = {"width": width, "height": height}
        self.driver.browsing_context.set_viewport(context=self.driver.current_window_handle, viewport=size)

    def download(self, selector):
        self.click(selector)
        file = self.downloads / "events.csv"
        for _ in range(600):
            if file.exists() and file.stat().st_size and not list(self.downloads.glob("*.part")):
                break
            time.sleep(0.05)
        content = file.read_bytes()
        file.unlink()
        return content
