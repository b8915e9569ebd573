"""Start the dashboard on loopback, and use it as a visitor would."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

import pytest

ROOT = Path(__file__).parents[2]
PATIENCE_MS = 90_000

# True once the script has ended and every chart is drawn, and has stayed so for a moment.
_SETTLED = """() => {
  const busy = !document.querySelector('[data-test-script-state="notRunning"] h1')
    || document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')
    || [...document.querySelectorAll('[data-testid="stPlotlyChart"]')]
         .some(chart => chart.checkVisibility() && !chart.querySelector('.main-svg'));
  if (busy || !window.calmSince) window.calmSince = busy ? 0 : performance.now();
  return !busy && performance.now() - window.calmSince > 350;
}"""

# With no graphics card, spinners and fades cost more processor time than the dashboard does.
_STILL = """addEventListener("DOMContentLoaded", () => document.head.insertAdjacentHTML("beforeend", `<style>
  *, ::before, ::after { animation-duration: 0s !important; transition-duration: 0s !important; }
  [data-testid="stStatusWidget"] { display: none; }
</style>`));"""


@dataclass
class Server:
    url: str
    pid: int


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def needed_chromium():
    """Without one a test is skipped, but in CI it fails."""
    missing = pytest.fail if os.environ.get("CI") else pytest.skip
    return find_chromium() or missing("The browser tests need Chromium, and there is none on the PATH.")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running_server(
    command=(sys.executable, "-m", "tsboot_ui.cli.main"), cwd=ROOT, address="127.0.0.1", port=None, base=""
):
    port = port or free_port()
    settings = {"PORT": str(port), "ADDRESS": address, "HEADLESS": "true", "BASE_URL_PATH": base}
    environment = {name: value for name, value in os.environ.items() if not name.startswith("STREAMLIT_")}
    environment |= {f"STREAMLIT_SERVER_{name}": value for name, value in settings.items() if value}
    url = f"http://127.0.0.1:{port}/{base}".rstrip("/")
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, cwd=cwd, env=environment, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + PATIENCE_MS / 1000
            while not is_up(url):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError("The server did not start.")
                time.sleep(0.1)
            yield Server(url, process.pid)
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            print(log.read().decode(errors="replace"), file=sys.stderr)


def is_up(url):
    try:
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{url}/_stcore/health", timeout=2):
            return True
    except OSError:
        return False


class Dashboard:
    """Each action waits until the page has finished, and fails if the page did. ``page`` is Playwright's."""

    def __init__(self, page, url):
        self.page, self.url = page, url
        page.set_default_timeout(PATIENCE_MS)
        page.add_init_script(_STILL)

    def open(self, title="Start", query=None):
        """Load a page by its address, which starts a new session."""
        path = "" if title == "Start" else title.replace(" ", "_")
        self.page.goto(f"{self.url}/{path}" + (f"?{urlencode(query)}" if query else ""))
        return self.wait()

    def go(self, title):
        """Follow the sidebar's link, which keeps the session."""
        self.page.locator(".st-key-links a").filter(has=self.page.get_by_text(title, exact=True)).click()
        self.page.wait_for_function("title => document.title.startsWith(title)", arg=title)
        return self.wait()

    def wait(self):
        self.page.evaluate("window.calmSince = 0")
        self.page.wait_for_function(_SETTLED, polling=50)
        assert not self.page.get_by_test_id("stException").count()
        assert "Something went wrong in tsboot" not in self.text
        return self

    @property
    def text(self):
        return self.page.get_by_test_id("stMain").inner_text()

    def click(self, name):
        self.page.get_by_role("button", name=name).first.click()
        return self.wait()

    def click_bar(self, chart, position):
        """Plotly takes a click for the bar that the pointer has rested on."""
        self.page.wait_for_function("() => document.getAnimations().every(a => a.playState !== 'running')")
        bar = self.page.locator(f"{chart} .bars .point").nth(position)
        bar.hover(force=True)
        self.page.locator(f"{chart} .hovertext").wait_for()
        bar.click(force=True)
        return self.wait()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.wait()

    def upload(self, name, content, within=None):
        """Drop bytes on the page's first uploader."""
        box = (within or self.page.get_by_test_id("stMain")).locator("input[type=file]").first
        with self.page.expect_response(lambda response: "upload_file" in response.url):
            box.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
        return self.wait()

    def download(self, name):
        """The file name and bytes behind a button."""
        with self.page.expect_download() as started:
            # Undo names the file that it would take back, such as "data.csv".
            self.page.get_by_role("button", name=name).filter(has_not_text="Undo:").first.click()
        return started.value.suggested_filename, Path(started.value.path()).read_bytes()
