"""One server and one Chromium for each test worker, and a fresh visitor for each test."""

import os
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from tests.browser.driving import PATIENCE_MS, Dashboard, find_chromium, running_server


@pytest.fixture(scope="session")
def browser():
    missing = pytest.fail if os.environ.get("CI") else pytest.skip
    path = find_chromium()
    if path is None:
        missing("The browser tests need Chromium, and there is none on the PATH.")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu"])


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


@pytest.fixture
def visitor(browser):
    """``visitor(url)`` gives a new ``Dashboard``. Asking for anything from another host fails the test."""
    outside = []

    def watch(request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            outside.append(request.url)

    with ExitStack() as stack:

        def new(url, **options):
            context = browser.new_context(**{"viewport": {"width": 1366, "height": 900}, **options})
            stack.callback(context.close)
            context.on("request", watch)
            return Dashboard(context.new_page(), url)

        yield new
    assert not outside


@pytest.fixture
def dashboard(visitor, server):
    return visitor(server)
