"""Install tsboot outside the checkout, from a wheel and from a git URL, and use it there in Chromium.

Run it with the development environment's Python. The git install takes what is committed.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

import psutil
from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser.driving import Dashboard, find_chromium, running_server  # noqa: E402
from tsboot_ui.shell.frame import PAGES  # noqa: E402

TOP_LEVEL = {"tsboot_core", "tsboot_ui", "tsboot_dashboard"}
LIGHT_TEXT = "rgb(28, 36, 48)"  # the theme's textColor


def main() -> None:
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        browser = playwright.chromium.launch(executable_path=find_chromium())
        subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT], check=True)
        wheel = next(folder.glob("*.whl"))
        with zipfile.ZipFile(wheel) as archive:
            top_level = {path.split("/")[0] for path in archive.namelist() if ".dist-info/" not in path}
            assert "tsboot_core/py.typed" in archive.namelist()
        assert top_level == TOP_LEVEL, f"The wheel installs {top_level}."

        venv.create(folder / "env", with_pip=True)
        pip = [folder / "env/bin/python", "-m", "pip", "--quiet"]
        for requirement in (str(wheel), f"git+{ROOT.as_uri()}"):
            subprocess.run([*pip, "install", "--no-compile", requirement], check=True, cwd=folder)
            check_installed(folder, browser)
            print(f"tsboot works when installed from {requirement}")
            subprocess.run([*pip, "uninstall", "--yes", "tsboot"], check=True, cwd=folder)


def check_installed(folder: Path, browser: Browser) -> None:
    elsewhere = folder / "some other folder"
    shutil.rmtree(elsewhere, ignore_errors=True)
    elsewhere.mkdir()
    stray = "from importlib.util import find_spec; assert not (find_spec('app') or find_spec('pages'))"
    subprocess.run([folder / "env/bin/python", "-c", stray], check=True, cwd=elsewhere)
    # A project of the user's own in the working folder must not be mistaken for the dashboard.
    (elsewhere / "app.py").write_text("raise SystemExit")

    # The port comes from STREAMLIT_SERVER_PORT, and the address is left to its default.
    with running_server([folder / "env/bin/tsboot"], cwd=elsewhere, address=None) as server:
        sockets = psutil.Process(server.pid).net_connections()
        listening = {socket.laddr.ip for socket in sockets if socket.status == psutil.CONN_LISTEN}
        assert listening and listening <= {"127.0.0.1", "::1"}, f"It listens on {listening}."

        page, requests = browser.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        dashboard = Dashboard(page, server.url).open()
        assert "The long-run average of lynx is about 1,5" in dashboard.text
        assert page.locator("h1").evaluate("heading => getComputedStyle(heading).color") == LIGHT_TEXT
        dashboard.choose("Or pick a sample", "Old Faithful")
        assert "long-run share" in dashboard.text
        dashboard.choose("Or pick a sample", "Canadian lynx")
        for title in list(PAGES)[1:]:
            assert dashboard.go(title).page.locator("h1").inner_text() == title
        page.close()
        outside = [url for url in requests if re.match("https?:", url) and not url.startswith(server.url)]
        assert not outside, f"It loads {outside}."


if __name__ == "__main__":
    main()
