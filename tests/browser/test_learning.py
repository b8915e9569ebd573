"""The lessons and the Coverage lab, as a class would use them."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

import tsboot_core as tb

PICTURE = ".st-key-lesson-picture .js-plotly-plot"
WHERE_THE_FIRST_BLOCK_IS = """seconds => {
  const plot = document.querySelector('.st-key-lesson-picture .js-plotly-plot');
  const named = name => plot.querySelectorAll('.trace')[plot.data.findIndex(trace => trace.name === name)];
  const [flight] = named('Tile 1').getAnimations();
  flight.pause();
  flight.currentTime = 1000 * seconds;
  const [tile, source] = [named('Tile 1'), named('Source 1')].map(node => node.getBoundingClientRect());
  return {across: tile.left - source.left, below: tile.top - source.top};
}"""

# Frame by frame, until the chart has been drawn anew a few times. The driver hides Streamlit's own Stop.
WATCH_A_STUDY = """async () => {
  [...document.querySelectorAll("style")].find(sheet => sheet.textContent.includes("0s !important")).remove();
  const drawings = new Set(), seen = {blank: 0, stops: 0};
  while (drawings.size < 4) {
    await new Promise(requestAnimationFrame);
    const traces = document.querySelectorAll('.st-key-lab-results [class*="by-method"] .trace');
    const trace = [...traces].find(one => one.getBoundingClientRect().width);
    if (!trace) seen.blank += drawings.size > 0;
    else if (trace.closest(".js-plotly-plot")) drawings.add(trace.closest(".js-plotly-plot"));
    const buttons = [...document.querySelectorAll("button")].filter(one => one.checkVisibility());
    seen.stops = Math.max(seen.stops, buttons.filter(one => /Stop$/.test(one.innerText)).length);
  }
  return {...seen, drawings: drawings.size};
}"""


def finding(dashboard):
    return dashboard.page.locator('[class*="st-key-finding"]')


@pytest.mark.tour
def test_keys_step_unless_a_control_needs_them_and_a_bar_can_be_clicked(dashboard):
    page = dashboard.open("Lessons", {"lessons.lesson": 2, "lessons.2.step": 3}).page
    page.get_by_text("It gets wider").click()
    page.keyboard.press("ArrowRight")  # the vote has the focus, and must stay as it is
    page.get_by_text("Right: it gets wider").wait_for()
    dashboard.wait().click_bar(PICTURE, 25)
    page.wait_for_url(re.compile("lessons.2.shown="))
    page.get_by_role("slider").press("ArrowRight")
    expect(finding(dashboard)).to_contain_text("Blocks of 6")
    page.keyboard.press("PageUp")
    expect(finding(dashboard)).to_contain_text("Blocks of 5")
    assert dict(parse_qsl(urlsplit(dashboard.wait().page.url).query))["lessons.2.step"] == "3"


def test_one_slider_follows_the_drag_with_no_server_and_its_file_holds_what_was_on_screen(
    dashboard, tmp_path
):
    page, sent, requests = dashboard.page, [], []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    dashboard.open("One slider", {"one_slider.series": "own"})
    page.keyboard.press("PageDown")
    expect(page.locator(".finding")).to_contain_text("Blocks of 2 ")
    dashboard.choose("Blocks", "Stationary blocks")
    expect(page.locator(".finding")).to_contain_text("Blocks of about 2 ")
    sent.clear()
    page.keyboard.press("ArrowRight")
    expect(page.locator(".finding")).to_contain_text("Blocks of about 3 ")
    shown = page.locator(".picture").inner_text()
    name, content = dashboard.download("Download as one page")
    assert not sent
    (tmp_path / name).write_bytes(content)
    page.goto((tmp_path / name).as_uri())
    assert page.locator(".picture").inner_text() == shown
    assert "contains the data" in page.locator("footer").inner_text()
    page.on("request", lambda request: requests.append(request.url))
    for position in (0, 8, 14):
        before = page.locator("svg").evaluate_all("all => all.map(svg => svg.innerHTML)")
        page.get_by_role("slider").fill(str(position))
        after = page.locator("svg").evaluate_all("all => all.map(svg => svg.innerHTML)")
        assert all(old != new for old, new in zip(before, after, strict=True))
        hits = re.search(r"(\d+) of 100", page.locator(".finding").inner_text())[1]
        assert page.locator("path.hit").get_attribute("d").count("M") == int(hits)
    page.get_by_role("button", name="Bühlmann–Künsch").click()
    lynx = tb.read_series(tb.sample_bytes("lynx"))
    assert page.locator("output").inner_text() == str(
        tb.select_block_length(lynx, scheme=tb.Stationary()).length
    )
    page.locator(".histogram rect").nth(24).click()
    assert "picked" in page.locator(".histogram rect").nth(24).get_attribute("class")
    assert 100 < float(re.search(r"off by (\S+)", page.locator(".resample").inner_text())[1]) < 200
    assert not requests


@pytest.mark.tour
def test_a_lesson_link_opens_on_a_fresh_server_and_its_blocks_fly(visitor, fresh_server):
    query = {"lessons.lesson": 2, "lessons.2.length": 20, "lessons.own": "true", "view": "presentation"}
    dashboard = visitor(fresh_server).open("Lessons", query)
    assert "Blocks of 20 break 5 of the 113 links" in dashboard.text
    expect(dashboard.page.get_by_role("slider")).to_be_attached()
    # The click and the look happen in one step, so that a slow machine cannot miss the flight.
    replayed = f"s => (document.querySelector('button.replay').click(), ({WHERE_THE_FIRST_BLOCK_IS})(s))"
    lifted, landing = (dashboard.page.evaluate(replayed, seconds) for seconds in (0.2, 1.4))
    assert abs(lifted["across"]) < 2
    assert lifted["below"] < 0 < landing["below"]


@pytest.mark.tour
def test_a_study_fills_in_stops_and_continues(dashboard):
    page = dashboard.page
    page.goto(f"{dashboard.url}/Coverage_lab?coverage_lab.runs=5000")

    def count(word):
        return int(
            re.search(r": ([\d,]+) of", page.get_by_text(f"{word}: ").inner_text())[1].replace(",", "")
        )

    def wait_for_more_than(done):
        page.get_by_text(re.compile(rf"Simulating: (?!{done:,} of)")).wait_for()
        assert count("Simulating") > done

    wait_for_more_than(count("Simulating"))
    seen = page.evaluate(WATCH_A_STUDY)
    assert seen["drawings"] > 2 and (seen["blank"], seen["stops"]) == (0, 1)
    page.get_by_role("button", name="Stop").click()
    stopped = count("Stopped")
    page.wait_for_timeout(1500)
    assert dashboard.wait() and count("Stopped") == stopped < 5000
    assert "only a stand-in" in dashboard.text
    name, table = dashboard.download("Download the results")
    assert "lynx" in name and re.search(f"(?i)file=.*lynx.*,{stopped},", table.decode().splitlines()[1])
    page.get_by_role("button", name="Continue").click()
    wait_for_more_than(stopped)
