import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.settling import COUNT_WORK, make_actions_wait
from tests.processes import wait_until
from tests.server import serving

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--no-proxy-server"]
# This list replaces Playwright's, so it repeats what keeps Chromium steady and offline.
UNUSED_FEATURES = """
AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose PaintHolding
AvoidCorsURLLoaderRestartOnRedirect ThirdPartyStoragePartitioning
HttpsUpgrades HttpsFirstBalancedModeAutoEnable LensOverlay MediaRouter Translate
OptimizationHints NetworkTimeServiceQuerying AimEnabled PreconnectToSearch
"""
# Each window would load the address bar's menus, and each page would get a new frame.
COSTLY_FEATURES = """
WebUIOmniboxPopup WebUIOmniboxAimPopup InitialWebUI WebUIReloadButton PreloadTopChromeWebUI
SpareRendererForSitePerProcess RenderDocument
"""
LEAN = "--disable-features=" + ",".join((UNUSED_FEATURES + COSTLY_FEATURES).split())

WAIT = 120_000  # milliseconds; only a failing test uses them up

expect.set_options(timeout=WAIT)


@pytest.fixture(scope="package")
def browser():
    """Not for the session: Django refuses queries while Playwright's event loop runs."""
    path = os.environ.get("TERMPLAN_CHROMIUM") or next(
        filter(None, map(shutil.which, BROWSERS)), ""
    )
    if not path:
        give_up = pytest.fail if os.environ.get("TERMPLAN_REQUIRE_BROWSER") else pytest.skip
        give_up("needs Chromium: install it, or set TERMPLAN_CHROMIUM to its path")
    with sync_playwright() as playwright, pytest.MonkeyPatch.context() as patch:
        make_actions_wait(patch)
        yield playwright.chromium.launch(executable_path=path, args=[*OFFLINE, LEAN])


@pytest.fixture(scope="package")
def common_server(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="module")
def server(common_server):
    """Each module finds it without a term."""
    api = common_server.api
    yield common_server
    wait_until(lambda: all(job["finished_at"] for job in api("/api/solves/")["results"]))
    for term in api("/api/terms/")["results"]:
        common_server.delete(f"/api/terms/{term['id']}/")
    assert "Traceback" not in common_server.output


@pytest.fixture
def open_page(browser, server):
    """Open pages, signed out. A script error or a breach of the security policy fails the test."""
    contexts, errors = [], []

    def open_one(**options):
        contexts.append(browser.new_context(base_url=server.url, **options))
        contexts[-1].set_default_timeout(WAIT)
        contexts[-1].add_init_script(COUNT_WORK)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("console", lambda entry: entry.type == "error" and errors.append(entry.text))
        return page

    yield open_one
    for context in contexts:
        context.close()
    # Chromium logs the refusal of a save that another planner has overtaken.
    assert [error for error in errors if "409 (Conflict)" not in error] == []


@pytest.fixture
def page(open_page, server):
    """A page on which the admin has signed in."""
    page = open_page()
    page.goto("/")
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(server.password)
    page.get_by_role("button", name="Sign in").click()
    return page
