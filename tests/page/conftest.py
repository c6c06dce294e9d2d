import os

import pytest

from tests.page.browser import NoBrowser, Page, launch


@pytest.fixture(scope="package")
def driver():
    try:
        browser = launch()
    except NoBrowser as reason:
        if os.environ.get("HDASP_REQUIRE_BROWSER"):
            pytest.fail(f"HDASP_REQUIRE_BROWSER is set, but {reason}")
        pytest.skip(f"no browser: {reason}")
    yield browser
    browser.quit()


@pytest.fixture
def page(driver, tmp_path):
    page = Page(driver, tmp_path)
    yield page
    assert page.complaints() == []
