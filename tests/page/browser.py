"""Headless Chromium, and a report as its reader meets it."""

import os
import shutil
from itertools import count

from hdasp.report.page import render

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--window-size=1440,1000",
]
VISITS = count()


class NoBrowser(Exception):
    pass


def launch():
    try:
        from selenium import webdriver
    except ImportError:
        raise NoBrowser("selenium is not installed") from None
    binary = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not binary or not driver:
        raise NoBrowser("chromium and chromedriver are not both on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in FLAGS + ["--no-sandbox"] * is_root:
        options.add_argument(flag)
    # With the driver's path given, selenium downloads nothing.
    return webdriver.Chrome(options, webdriver.ChromeService(executable_path=driver))


class Page:
    def __init__(self, driver, folder):
        self.driver = driver
        self.folder = folder
        self.shown = 0

    def open(self, path, check=None):
        # A query of its own makes the browser load the page afresh.
        self.driver.get(f"{path.as_uri()}?{next(VISITS)}" + (f"#check-{check}" if check else ""))
        return self

    def show(self, *checks):
        self.shown += 1
        path = self.folder / f"report-{self.shown}.html"
        path.write_text(render(list(checks)), encoding="utf-8")
        return self.open(path)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector
        )

    def text(self, selector):
        (text,) = self.texts(selector)
        return " ".join(text.split())

    def click(self, selector):
        self.driver.find_element("css selector", selector).click()

    def type(self, selector, text):
        self.driver.find_element("css selector", selector).send_keys(text)

    def press(self, keys):
        self.driver.switch_to.active_element.send_keys(keys)

    def choose(self, side, action):
        """Clicks the first choice on a side that is labelled `action`."""
        index = self.texts(f".column.{side} .choice .action").index(action)
        self.driver.find_elements("css selector", f".column.{side} .choice")[index].click()

    @property
    def processes(self):
        return self.texts(".process")

    @property
    def ending(self):
        return self.run("return document.getElementById('game').dataset.ending")

    def complaints(self):
        """Script errors and breaches of the Content-Security-Policy since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]
