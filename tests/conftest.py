import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from relkit.i18n import set_language
from relkit.lock import lock_solvers

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def as_outside_an_assignment():
    yield
    set_language("en")
    os.environ.pop("RELKIT_CUSTOM", None)
    lock_solvers(False)


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    local_only = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"
    with sync_playwright() as playwright:
        options = ["--disable-background-networking", "--no-proxy-server", local_only]
        yield playwright.chromium.launch(executable_path=program, args=options)


@pytest.fixture
def chromium(browser):
    """A fresh page, which can reach only this machine's loopback address."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(60_000)
    yield context.new_page()
    context.close()
