"""The dashboard under a finger."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import Dashboard
from tests.browser.test_one_screen import CHART, PHONE, analysis_with_warnings, box
from tsboot_ui.model import saving
from tsboot_ui.shell import frame

pytestmark = pytest.mark.tour

SCROLLED = "document.querySelector('[data-testid=stMain]').scrollTop"
RANGES = (
    "[...document.querySelectorAll('.js-plotly-plot')].map(plot => String(plot._fullLayout.yaxis?.range))"
)


@pytest.fixture
def phone(browser, server):
    with browser.new_context(viewport=PHONE, has_touch=True, is_mobile=True) as context:
        yield Dashboard(context.new_page(), server)


def swipe(page, x, y, across=0, down=0):
    session = page.context.new_cdp_session(page)
    for step, kind in enumerate(("touchStart", *["touchMove"] * 6, "touchEnd")):
        points = [{"x": x + across * step / 6, "y": y + down * step / 6}] * (kind != "touchEnd")
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    session.detach()


def open_the_menu(page):
    """A tap that lands while the page still glides from a swipe only stops it."""
    opener = page.get_by_test_id("stExpandSidebarButton")
    for _ in range(5):
        if not opener.count():
            break
        opener.tap()
        page.wait_for_timeout(300)
    expect(page.get_by_test_id("stSidebar")).to_be_in_viewport()


def scrolls_over_its_chart(page):
    chart = page.get_by_test_id("stMain").locator(CHART).first
    chart.evaluate("chart => chart.scrollIntoView({block: 'center'})")
    (left, top, right, bottom), before = box(page, CHART), page.evaluate(f"[{SCROLLED}, {RANGES}]")
    swipe(page, (left + right) / 2, (top + bottom) / 2, down=120 if before[0] > 20 else -120)
    page.wait_for_timeout(200)
    after = page.evaluate(f"[{SCROLLED}, {RANGES}]")
    return after[0] != before[0] and after[1] == before[1]


def test_every_page_scrolls_by_touch_and_the_menu_shuts_behind_each(phone):
    page = phone.open().upload("saved.tsboot.json", saving.dumps(analysis_with_warnings())).page
    stuck = []
    for title in reversed(frame.PAGES):
        open_the_menu(page)
        phone.go(title)
        expect(page.get_by_test_id("stSidebar")).not_to_be_in_viewport()
        stuck += [] if scrolls_over_its_chart(page) else [title]
    assert stuck == []


def test_the_vote_is_by_its_words_the_logo_hides_no_text_and_a_bar_can_be_tapped(phone):
    page = phone.open("Lessons", {"lessons.lesson": 2, "lessons.2.step": 3}).page
    assert box(page, ".st-key-narration")[3] < box(page, ".st-key-live-predict")[3] < PHONE["height"]
    header = page.get_by_test_id("stHeader")
    assert header.evaluate("bar => getComputedStyle(bar).backgroundColor").startswith("rgb(")  # opaque
    assert header.bounding_box()["height"] <= box(page, "h1")[1]
    page.get_by_role("button", name="Next").tap()
    phone.wait().page.wait_for_function(
        "() => document.getAnimations().every(a => a.playState !== 'running')"
    )
    page.locator(".js-plotly-plot .bars .point").nth(20).tap(force=True)
    page.wait_for_url("**lessons.2.shown=*")


def test_a_sideways_swipe_keeps_a_window(phone):
    page = phone.open("Data").page
    page.locator(CHART).first.scroll_into_view_if_needed()
    left, top, right, bottom = box(page, ".nsewdrag")
    swipe(page, left + (right - left) / 4, (top + bottom) / 2, across=(right - left) / 2)
    expect(page.locator(".st-key-status")).to_contain_text(re.compile(r"\b5\d (values|years)"))
