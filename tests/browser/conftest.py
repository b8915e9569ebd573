"""One server and one Chromium for each worker, and for each test a visitor with no cookies or storage."""

from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from tests.browser.driving import PATIENCE_MS, Dashboard, needed_chromium, running_server

# Optimising scripts that run for a few seconds costs more than it saves.
FLAGS = [
    "--disable-gpu",
    "--js-flags=--max-optimized-bytecode-size=0 --no-maglev",
    "--disable-features=SpareRendererForSitePerProcess,BackForwardCache",
]


def pytest_collection_modifyitems(items):
    """A click can land on a button that is being redrawn, so a wait that runs out gets one more try."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.flaky(reruns=1, only_rerun=["TimeoutError"]))


@pytest.fixture(scope="session")
def browser():
    path = needed_chromium()
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="session")
def server(browser):
    """The address of the shared server."""
    with running_server() as started:
        yield started.url


@pytest.fixture
def fresh_server(browser):
    """The address of a server that nobody has visited yet."""
    with running_server() as started:
        yield started.url


@pytest.fixture(scope="session")
def idle_tabs():
    """Each has a profile of its own. A used tab loads the dashboard in a third of the time of a new one."""
    return []


@pytest.fixture
def visitor(browser, idle_tabs):
    """``visitor(url)`` gives a new ``Dashboard``. Asking for anything from another host fails the test."""
    outside = []

    def watch(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            outside.append(request.url)

    def forget(page):
        page.context.remove_listener("request", watch)
        if page.url.startswith("http"):
            page.evaluate("localStorage.clear(), sessionStorage.clear()")
        page.goto("about:blank")
        page.context.clear_cookies()
        idle_tabs.append(page)

    with ExitStack() as stack:

        def new(url, viewport=None, reduced_motion="no-preference"):
            page = idle_tabs.pop() if idle_tabs else browser.new_context().new_page()
            page.set_viewport_size(viewport or {"width": 1366, "height": 900})
            page.emulate_media(reduced_motion=reduced_motion)
            page.context.on("request", watch)
            stack.callback(forget, page)
            return Dashboard(page, url)

        yield new
    assert not outside


@pytest.fixture
def dashboard(visitor, server):
    return visitor(server)
