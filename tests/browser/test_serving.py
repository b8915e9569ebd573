"""Which names get a session, and the dashboard behind a real proxy. All of it is on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

from tests.browser.driving import Dashboard, free_port, is_up, running_server
from tests.browser.test_nothing_is_lost import reload, table

NAME = "stats.localhost"  # which browsers take for loopback without asking anyone

# Starts a module with Streamlit's look-ups of this machine's addresses mocked. A call leaves a file.
MOCKED = """
import pathlib, runpy, sys
from streamlit import net_util

trace = pathlib.Path(sys.argv.pop(1))
for name in ("get_external_ip", "get_internal_ip", "_make_blocking_http_get"):
    assert hasattr(net_util, name)
    setattr(net_util, name, lambda *args, **kwargs: trace.touch())
runpy.run_module(sys.argv.pop(1), run_name="__main__")
"""
TSBOOT = ("tsboot_ui.cli.main", "--allow-host", NAME)
STREAMLIT = ("streamlit", "run", "app.py", "--server.allowedHosts=localhost", f"--server.allowedHosts={NAME}")

# nginx rewrites Host, unless it is told not to.
NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {}
http {
  access_log off;
  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
  server {
    listen 127.0.0.1:%d;
    location /tsboot/ {
      proxy_pass http://127.0.0.1:%d;
      proxy_http_version 1.1;
      proxy_set_header Upgrade $http_upgrade;
      proxy_set_header Connection "upgrade";
      proxy_read_timeout 1d;
      client_max_body_size 101m;
    }
  }
}
"""


@contextmanager
def with_look_ups_mocked(words, folder, **more):
    trace = folder / "looked-up"
    with running_server((sys.executable, "-c", MOCKED, str(trace), *words), **more) as server:
        yield urlsplit(server.url).port
    assert not trace.exists()


@contextmanager
def behind_nginx(port, folder):
    missing = pytest.fail if os.environ.get("CI") else pytest.skip
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin") or missing("nginx is needed.")
    (folder / "nginx.conf").write_text(NGINX % (outer := free_port(), port))
    with subprocess.Popen([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            deadline = time.monotonic() + 30
            while not is_up(f"http://127.0.0.1:{outer}/tsboot"):
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.1)
            yield f"http://{NAME}:{outer}/tsboot"
        finally:
            process.terminate()


def status(port, host, origin):
    lines = [
        "GET /_stcore/stream HTTP/1.1",
        f"Host: {host}",
        f"Origin: http://{origin}",
        "Connection: Upgrade",
        "Upgrade: websocket",
        "Sec-WebSocket-Version: 13",
        "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
    ]
    with socket.create_connection(("127.0.0.1", port), timeout=30) as connection:
        connection.sendall("\r\n".join([*lines, "", ""]).encode())
        return int(connection.recv(100).split()[1])


@pytest.mark.parametrize("words", [TSBOOT, STREAMLIT], ids=["tsboot", "streamlit"])
def test_only_known_names_get_a_session_and_a_refusal_looks_nothing_up(words, tmp_path, capfd):
    with with_look_ups_mocked(words, tmp_path) as port:
        assert status(port, "localhost", "elsewhere.invalid") == 403  # before any page has run
        assert status(port, "elsewhere.invalid", "elsewhere.invalid") == 403
        assert status(port, "localhost", "localhost") == status(port, "localhost", f"{NAME}:8080") == 101
    assert capfd.readouterr().err.count(f"URL: http://127.0.0.1:{port}") == 1


@pytest.mark.tour
@pytest.mark.parametrize(
    "words", [TSBOOT, (*STREAMLIT, "--server.allowedHosts=127.0.0.1")], ids=["tsboot", "streamlit"]
)
def test_it_works_behind_nginx_under_a_base_path(words, browser, tmp_path):
    with (
        with_look_ups_mocked(words, tmp_path, base="tsboot") as port,
        behind_nginx(port, tmp_path) as url,
        browser.new_context() as context,
    ):
        dashboard = Dashboard(context.new_page(), url).open("Data")
        dashboard.page.get_by_text("Save and share").click()
        link = dashboard.page.get_by_test_id("stPopoverBody").locator("code")
        assert link.text_content().strip() == f"{url}/Data?sample=lynx"
        dashboard.page.keyboard.press("Escape")
        dashboard.upload("mine.csv", table("height")).go("Trend")
        assert "mine.csv: height" in reload(dashboard)
        dashboard.page.get_by_text("Save and share").click()
        assert b'"question": "slope"' in dashboard.download("Save this analysis")[1]
