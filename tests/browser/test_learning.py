"""The lessons and the Coverage lab, as a class would use them."""

import re
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from tests.browser.driving import PATIENCE_MS

PICTURE = ".st-key-lesson-picture .js-plotly-plot"
WHERE_THE_FIRST_BLOCK_IS = """seconds => {
  const traces = [...document.querySelectorAll('.st-key-lesson-picture .trace')];
  const named = name => traces.find(node => node.__data__[0].trace.name === name);
  const [flight] = named('Tile 1').getAnimations();
  flight.pause();
  flight.currentTime = 1000 * seconds;
  const [tile, source] = [named('Tile 1'), named('Source 1')].map(node => node.getBoundingClientRect());
  return {across: tile.left - source.left, below: tile.top - source.top};
}"""


def finding(dashboard):
    return dashboard.page.locator('[class*="st-key-finding"]')


def test_stepping_through_the_lessons(dashboard):
    page = dashboard.open("Lessons").page
    for number in range(1, 7):
        expect(page.locator(PICTURE)).to_be_visible()
        before = finding(dashboard).inner_text()
        page.get_by_role("slider").first.press("ArrowLeft" if number != 5 else "End")
        expect(finding(dashboard)).not_to_have_text(before, use_inner_text=True, timeout=PATIENCE_MS)
        assert "The answer:" not in dashboard.text
        page.get_by_role("button", name="Reveal the answer").click()
        page.get_by_text("The answer:").wait_for()
        if number < 6:
            page.get_by_role("button", name="Next: ").click()
            page.wait_for_url(re.compile(f"lessons.lesson={number + 1}"))
            dashboard.wait()
    assert dict(parse_qsl(urlsplit(dashboard.wait().page.url).query))["lessons.6.lags"] == "9"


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
    page.get_by_role("button", name="Stop").click()
    stopped = count("Stopped")
    page.wait_for_timeout(1500)
    assert dashboard.wait() and count("Stopped") == stopped < 5000
    assert "only a stand-in" in dashboard.text
    assert f",{stopped}," in dashboard.download("Download the results")[1].decode().splitlines()[1]
    page.get_by_role("button", name="Continue").click()
    wait_for_more_than(stopped)
