"""In real Chromium: python -m benchmarks.dashboard [slider new_series points long_job visitors]"""

import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
from playwright.sync_api import Browser, sync_playwright

import tsboot_core as tb
from benchmarks.dashboard_client import upload_and_read
from benchmarks.runner import run
from tests.browser.driving import PATIENCE_MS, ROOT, Dashboard, Server, find_chromium, running_server
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import frame

SLIDER_VALUES, SLIDER_MOVES = 30_000, 7
MOST_VALUES, PAGES = 2_000_000, tuple(frame.PAGES)
CROWD, ROUNDS, VISITORS_VALUES = 20, 16, 50_000
CHOICES = (
    *(("Series", name) for name in ("Strong memory", "A cycle", "Slow drift", "My series")),
    ("Statistic", "Variance"),
    ("Blocks", "Stationary blocks"),
    ("Statistic", "Median"),
    *(("Series", name) for name in ("Weak memory", "A cycle", "Slow drift")),
)

BARE_PAGE = """
import numpy as np, plotly.graph_objects as go, streamlit as st
st.title("Bare")
length = st.slider("Block length", 1, 200, 20)
st.plotly_chart(go.Figure(go.Scatter(y=np.sin(np.arange(200) / length))), key="chart")
"""

# Notes when the browser sends the move, and when a chart or the script's state last changed.
STOPWATCH = """
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) { window.sent ??= performance.now(); send.call(this, data); };
addEventListener("keydown", () => { window.pressed = performance.now(); window.sent = null; }, true);
new MutationObserver((changes) => {
  const counts = (c) => c.attributeName === "data-test-script-state" || c.target.closest?.(".js-plotly-plot");
  if (changes.some(counts)) window.drawn = performance.now();
}).observe(document, { subtree: true, childList: true, attributes: true });
"""

# One slider draws in a shadow root, which the stopwatch cannot see. Each new picture writes its note.
WATCH_THE_NOTE = """note => new MutationObserver(() => (window.drawn = performance.now()))
  .observe(note, { childList: true })"""

POINTS = """() => [...document.querySelectorAll(".js-plotly-plot")].map((plot) => plot._fullData
  .map((trace) => (trace.z ? trace.z.length * trace.z[0].length : (trace.y ?? trace.x ?? []).length))
  .reduce((sum, count) => sum + count, 0))"""


def visitor(browser: Browser, url: str) -> Dashboard:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(STOPWATCH)
    dashboard = Dashboard(page, url)
    page.set_default_timeout(3 * PATIENCE_MS)
    return dashboard


def csv_file(n: int, seed: int) -> bytes:
    values = tb.processes.AR1(0.7).simulate(n, rng=seed) + seed
    return pd.DataFrame({"t": np.arange(n), f"x{seed}": values.round(4)}).to_csv(index=False).encode()


def redraw_ms(dashboard: Dashboard) -> tuple[float, float]:
    """One move to a length not seen before, timed from the key press and from the message to the server."""
    page = dashboard.page
    page.get_by_role("slider", name="Block length").press("ArrowRight")
    page.wait_for_function("window.sent && window.drawn > window.sent")
    dashboard.wait()
    return page.evaluate("[drawn - pressed, drawn - sent]")


@contextmanager
def beside_a_bare_page(browser: Browser) -> Iterator[tuple[Dashboard, Dashboard]]:
    """The dashboard with a long series, and a page of one slider and one chart."""
    with tempfile.TemporaryDirectory() as folder, running_server() as ours:
        Path(folder, "bare.py").write_text(BARE_PAGE)
        command = [sys.executable, "-m", "streamlit", "run", Path(folder, "bare.py")]
        with running_server(command, cwd=ROOT) as theirs:
            bare = visitor(browser, theirs.url).open()
            yield visitor(browser, ours.url).open().upload("long.csv", csv_file(SLIDER_VALUES, 0)), bare


def slider(browser: Browser) -> None:
    with beside_a_bare_page(browser) as (dashboard, bare):
        for title in ("Block length", "Bootstrap"):
            dashboard.go(title)
            # In turn, so that both meet the same load; the first moves warm up.
            times = np.array([[redraw_ms(dashboard), redraw_ms(bare)] for _ in range(2 + SLIDER_MOVES)])
            (pressed, sent), (bare_pressed, bare_sent) = np.median(times[2:], axis=0)
            print(
                f"Slider on {title}, {SLIDER_VALUES:,} values: {pressed / bare_pressed:.1f}× a bare page "
                f"({pressed:.0f} and {bare_pressed:.0f} ms from the key press); "
                f"{sent / bare_sent:.1f}× from the message ({sent:.0f} and {bare_sent:.0f} ms)"
            )


def new_series(browser: Browser) -> None:
    """Each choice on One slider is one that the server has not seen. Both are timed from the message."""
    with beside_a_bare_page(browser) as (dashboard, bare):
        page, times = dashboard.go("One slider").page, []
        redraw_ms(bare)
        page.locator(".note").evaluate(WATCH_THE_NOTE)
        for label, option in CHOICES:
            page.evaluate("window.sent = null")
            dashboard.choose(label, option).page.wait_for_function(
                "window.sent && window.drawn > window.sent"
            )
            times.append([page.evaluate("drawn - sent"), redraw_ms(bare)[1]])
        ours, theirs = np.transpose(times)
        ratios = ours / np.median(theirs)
        print(
            f"A new series on One slider: {np.median(ratios):.1f}× a bare page ({np.median(ours):.0f} and "
            f"{np.median(theirs):.0f} ms); the slowest of {len(ours)}, {CHOICES[ratios.argmax()][1]}, "
            f"{ratios.max():.1f}×"
        )


def points(browser: Browser) -> None:
    with tempfile.TemporaryDirectory() as folder, running_server() as server:
        path = Path(folder, "huge.csv")  # Playwright is slow to hand over so many bytes itself
        path.write_bytes(csv_file(MOST_VALUES, 0))
        dashboard = visitor(browser, server.url).open()
        dashboard.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(path)
        dashboard.page.locator(".st-key-finding").filter(has_text="x0").wait_for()
        for title in PAGES:
            counts = dashboard.go(title).page.evaluate(POINTS)
            print(f"Points a chart, {MOST_VALUES:,} values, {title}: {counts}; {memory(server)}")


def visitors() -> None:
    """Every round a new crowd arrives at once, each with a file that nobody has used, and then leaves."""
    with running_server() as server, ThreadPoolExecutor(CROWD) as pool:
        for turn in range(ROUNDS):
            files = [csv_file(VISITORS_VALUES, turn * CROWD + k) for k in range(CROWD)]
            pages = list(pool.map(partial(upload_and_read, server.url), files))
            for content, shown in zip(files, pages, strict=True):
                analysis = Analysis(File("mine.csv", content))
                answer = questions.likeliest(analysis).answer(analysis).headline()
                assert escaping.markdown(answer) in shown, f"No “{answer}” in {list(filter(None, shown))}"
            print(f"Round {turn + 1}: {CROWD} visitors, all answered rightly; {memory(server)}")


def long_job(browser: Browser) -> None:
    with running_server() as server:
        other = visitor(browser, server.url).open("Block length")
        alone = statistics.median(redraw_ms(other)[0] for _ in range(5))
        busy = visitor(browser, server.url).page
        busy.goto(
            f"{server.url}/?sample=ar1&sample.n=200000&scheme=ar_sieve&statistic=median&resamples=100000"
        )
        busy.get_by_role("progressbar").wait_for()
        meanwhile = statistics.median(redraw_ms(other)[0] for _ in range(5))
        assert busy.get_by_role("progressbar").is_visible(), "The long job ended too soon."
        print(
            f"Beside a long job a redraw takes {meanwhile / alone:.1f}× ({meanwhile:.0f} and {alone:.0f} ms)"
        )


def memory(server: Server) -> str:
    return f"server {psutil.Process(server.pid).memory_info().rss // 1_000_000} MB"


def in_chromium(part: Callable[[Browser], None]) -> None:
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=find_chromium()) as browser,
    ):
        part(browser)


def main() -> None:
    parts = {part.__name__: partial(in_chromium, part) for part in (slider, new_series, points, long_job)}
    run(__doc__, parts | {"visitors": visitors})


if __name__ == "__main__":
    main()
