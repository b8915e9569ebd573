import base64
import itertools
import re
from pathlib import Path

import pytest
import streamlit

from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.report import build_report, to_html

TYPED = "<b>pelts</b>"
CONTENT = Analysis().content.replace(b"year,lynx", f"year,{TYPED}".encode())

# The report uses the reader's fonts. Its pages are counted in one that comes with Streamlit.
FONT = next(Path(streamlit.__file__).parent.rglob("SourceSansVF-Upright*.woff2"))
USE_FONT = """async ([encoded, sizeAdjust]) => {
  const bytes = Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0));
  document.fonts.clear();
  document.fonts.add(await new FontFace("known", bytes, {weight: "200 900", sizeAdjust}).load());
  document.documentElement.style.fontFamily = "known";
}"""

NOTE_PRINTING = """() => {
  window.printed = [];
  addEventListener("beforeprint", () => document.querySelectorAll(".chart").forEach((chart) => {
    const box = (part) => chart.querySelector(part).getBoundingClientRect();
    printed.push({ width: box(".main-svg").width, covered: box(".legend").bottom > box(".nsewdrag").top });
  }));
}"""


@pytest.fixture
def open_offline(browser, tmp_path):
    """Open HTML from a file with the network blocked. Any request or error fails the test."""
    context, trouble = browser.new_context(offline=True, viewport={"width": 500, "height": 800}), []

    def opened(html):
        path = tmp_path / "report.html"
        path.write_bytes(html)
        page = context.new_page()
        page.set_default_timeout(90_000)
        page.on("request", lambda request: request.url.startswith("http") and trouble.append(request.url))
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-drawn]")
        return page

    yield opened
    context.close()
    assert not trouble


def test_the_report_opens_offline_with_live_charts_and_prints(open_offline):
    analysis = Analysis(File("lynx.csv", CONTENT)).with_settings(n_resamples=200)
    report = build_report(
        analysis.with_options("report", title=TYPED, threshold=200, sections=["evidence", "methods"])
    )
    page = open_offline(to_html(report).encode())
    assert page.title() == page.locator("h1").inner_text() == TYPED
    assert f"average of {TYPED} is about" in page.locator(".headline").inner_text()
    assert page.locator(".ytitle").first.text_content() == TYPED
    charts = 1 + sum(len(section.charts) for section in report.lead.sections)
    assert page.locator(".chart:has(.cartesianlayer .trace)").count() == charts
    assert page.evaluate("document.documentElement.scrollWidth") <= 500

    page.locator(".chart .nsewdrag").first.hover(force=True)
    page.mouse.down()
    box = page.locator(".chart").first.bounding_box()
    page.mouse.move(box["x"] + box["width"] - 30, box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()
    page.wait_for_function("() => document.querySelector('.chart').layout.xaxis.range[0] > 1850")

    # Drawn in a narrow window, the charts still take the paper's width, and no legend covers the data.
    page.evaluate(NOTE_PRINTING)
    for size in ("100%", "130%"):  # the larger is as wide as DejaVu Sans or Verdana
        page.evaluate(USE_FONT, [base64.b64encode(FONT.read_bytes()).decode(), size])
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="A4"))) == 2
    assert page.evaluate("printed") == [{"width": 672, "covered": False}] * charts * 2


def test_a_presenter_words_the_report_and_downloads_it(dashboard):
    dashboard.open("Report", {"resamples": 200, "report.sections": "[]"})
    for label, text in (("Title", TYPED), ("Is it above", "200")):
        box = dashboard.page.get_by_label(label).last
        box.fill(text)
        box.press("Enter")
        dashboard.wait()
    assert TYPED in dashboard.text
    # Straight from typing to the button, with no Enter between.
    dashboard.page.get_by_label("Notes").fill("For the board")
    name, content = dashboard.download("Download the report")
    assert "For the board" in content.decode()
    assert name.endswith("report.html")
    assert "<h1>&lt;b&gt;pelts&lt;/b&gt;</h1>" in content.decode()
    assert "Yes, on this evidence." in content.decode()


def test_a_saved_picture_stands_alone(dashboard):
    dashboard.open("Bands", {"resamples": 200})
    headline = dashboard.page.locator(".st-key-finding p:not(.st-key-lead p)").first.inner_text()
    picture = dashboard.download("as SVG")[1].decode()
    # On a blank page, with none of the dashboard's fonts.
    dashboard.page.goto("about:blank")
    dashboard.page.set_content(picture)
    words = dashboard.page.locator("body > svg > text").all_text_contents()
    assert words[0] == headline and "95% level" in words[-1]
    boxes = dashboard.page.locator(".legend .traces").evaluate_all(
        "items => items.map(item => ['.layers', 'text'].map(part => "
        "item.querySelector(part).getBoundingClientRect().toJSON()))"
    )
    assert len(boxes) > 2
    for (_, name), (symbol, _) in itertools.pairwise(boxes):
        assert symbol["top"] > name["bottom"] or symbol["left"] - name["right"] > 4
