"""Every lesson step, and every page's headline with its main chart, on a projector and on a phone."""

import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.learn.lessons import LESSONS
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File, Settings
from tsboot_ui.shell import frame

PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}
HEADLINE, CHART = '[class*="st-key-finding"], .finding', ".js-plotly-plot, .picture"
SHORTEST_CHART = 200
# The pages with most round their chart. The other views are measured on these, as all share one layout.
FULLEST = ("Coverage lab", "Bootstrap", "Compare", "Data")

# Its level has a trend, and there are too few resamples: two warnings.
NOISE = tb.processes.AR1(0.5).simulate(120, rng=0, size=3)
COLUMNS = {"level": 20 + NOISE[0] + np.arange(120) / 12, "other": 25 + NOISE[1], "actual": 24 + NOISE[2]}
TABLE = pd.DataFrame(COLUMNS, pd.date_range("2000", periods=120, freq="MS", name="month")).round(3)


def analysis_with_warnings():
    settings = Settings(confidence_level=0.99, n_resamples=150)
    analysis = Analysis(File("data.csv", TABLE.to_csv().encode()), {"column": "level"}, settings=settings)
    assert len(analysis.result().warnings) >= 2
    for question in questions.listed():
        analysis = analysis.with_options(question.page, **dict(question.example))
    return analysis.with_options("coverage_lab", runs=50, schemes=["iid", "moving"], lengths=[])


def box(page, selector):
    found = page.get_by_test_id("stMain").locator(selector).first.bounding_box()
    return found["x"], found["y"], found["x"] + found["width"], found["y"] + found["height"]


def faults(page, *selectors):
    """What is not wholly on the screen."""
    boxes = {selector: box(page, selector) for selector in (CHART, *selectors)}
    found = [
        f"{selector} is at {place}"
        for selector, place in boxes.items()
        if min(place) < 0 or place[2] > PROJECTOR["width"] or place[3] > PROJECTOR["height"]
    ]
    _, top, _, bottom = boxes[CHART]
    return found if bottom - top >= SHORTEST_CHART else [*found, f"the chart is {bottom - top} high"]


@pytest.mark.tour
def test_the_keys_go_through_every_step_and_each_fits_with_its_vote(visitor, server):
    dashboard = visitor(server, viewport=PROJECTOR, reduced_motion="reduce")
    page, found = dashboard.open("Lessons", {"view": "presentation"}).page, {}
    for number, lesson in LESSONS.items():
        for step in range(1, len(lesson.steps) + 1):
            page.get_by_text(f"{step} of {len(lesson.steps)}", exact=True).wait_for()
            assert lesson.question in dashboard.wait().text
            vote, controls = ".st-key-live-predict", ".st-key-live-lesson-controls"
            found[number, step] = faults(page, HEADLINE, ".st-key-narration", vote, controls)
            assert box(page, vote)[0] >= box(page, CHART)[2]
            page.keyboard.press("ArrowRight" if step % 2 else "PageDown")
    assert {place: wrong for place, wrong in found.items() if wrong} == {}
    assert dashboard.wait().page.title().startswith("Lessons")  # the last press was one too many
    page.keyboard.press("ArrowLeft")
    page.get_by_text(f"{step - 1} of {step}", exact=True).wait_for()
    dashboard.wait().click("Next").click("One slider →")
    page.wait_for_function("() => document.title.startsWith('One slider')")


def tour(dashboard, titles, measure):
    """What is wrong on each page. The sidebar's links work even while it is hidden."""
    found = {}
    for title in titles:
        link = dashboard.page.locator(".st-key-links a").filter(
            has=dashboard.page.get_by_text(title, exact=True)
        )
        link.dispatch_event("click")
        dashboard.page.wait_for_function("title => document.title.startsWith(title)", arg=title)
        found[title] = measure(dashboard.wait().page, title)
    return {title: wrong for title, wrong in found.items() if wrong}


def off_the_projector(page, title):
    return faults(page, ".st-key-one-screen .stAlert" if title == "Data" else HEADLINE)


@pytest.mark.tour
def test_every_page_fits_a_projector_and_the_fullest_fit_the_presentation_and_a_phone(visitor, server):
    dashboard = visitor(server, viewport=PROJECTOR, reduced_motion="reduce")
    dashboard.open().upload("saved.tsboot.json", saving.dumps(analysis_with_warnings()))
    found = {"usual": tour(dashboard, reversed(frame.PAGES), off_the_projector)}
    found["presentation"] = tour(dashboard.click("Presentation view"), FULLEST, off_the_projector)
    dashboard.click("Leave presentation").page.set_viewport_size(PHONE)
    found["phone"] = tour(dashboard.wait(), FULLEST, lambda page, title: page.evaluate(TOO_WIDE))
    assert found == {"usual": {}, "presentation": {}, "phone": {}}


def test_a_click_on_the_default_histogram_shows_a_resample_that_fits(visitor, server):
    dashboard = visitor(server, viewport=PROJECTOR).open("Bootstrap", {"view": "presentation"})
    dialog = dashboard.click_bar(".js-plotly-plot", 30).page.get_by_role("dialog")
    first = dialog.get_by_text("This resample gives").inner_text()
    assert 1700 < int(re.search(r"gives ([\d,]+),", first)[1].replace(",", "")) < 2100
    before = dialog.locator(".js-line").nth(2).get_attribute("d")
    another = dialog.get_by_role("button", name="Another from this bar")
    assert another.bounding_box()["y"] + another.bounding_box()["height"] < PROJECTOR["height"]
    another.click()
    expect(dialog.locator(".js-line").nth(2)).not_to_have_attribute("d", before)


# Words that run off a phone's side, in the page or in a chart. A table or a row of tabs may scroll.
TOO_WIDE = """() => {
  const main = document.querySelector('[data-testid="stMain"]');
  const words = [...main.querySelectorAll("h1, p, .js-plotly-plot text")]
    .filter(node => node.checkVisibility() && !node.closest("table, [role=tablist]"));
  const isCut = (node) => {
    const { left, right, width } = node.getBoundingClientRect();
    const room = (node.closest("svg") ?? main).getBoundingClientRect();
    return width && (left < room.left - 2 || right > room.right + 2);
  };
  const found = words.filter(isCut).map(node => node.textContent);
  return main.scrollWidth > innerWidth ? [...found, "the page scrolls sideways"] : found;
}"""
