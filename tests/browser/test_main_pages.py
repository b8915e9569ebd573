"""What only a browser shows of the main pages: clicks on charts, and tabs that load when opened."""

import re

import pytest
from playwright.sync_api import expect


def click_marker(dashboard, chart, position):
    marker = dashboard.page.locator(f".st-key-chart-{chart} .trace").first.locator(".point").nth(position)
    marker.scroll_into_view_if_needed()
    box = marker.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    dashboard.page.mouse.move(x, y)
    expect(dashboard.page.locator(f".st-key-chart-{chart} .hovertext")).to_be_visible()
    dashboard.page.mouse.click(x, y)


@pytest.mark.tour
def test_a_click_on_a_curve_sets_the_length(dashboard):
    page = dashboard.open("Block length").page
    slider = page.get_by_role("slider", name="Block length")
    for length in (25, 14):
        click_marker(dashboard, "variance-by-block-length", length - 1)
        page.wait_for_url(re.compile(f"length={length}"))
        assert f"Blocks of {length} values ({length} years)" in dashboard.wait().text
        expect(slider).to_have_value(str(length))

    click_marker(dashboard, "stationary-variance-by-p", 0)  # p = 1/2
    page.wait_for_url(re.compile(r"length=2\b"))


@pytest.mark.tour
def test_a_tab_loads_when_opened_and_stays_open(dashboard):
    page = dashboard.open("Bootstrap", {"scheme": "moving", "length": 12}).page
    assert page.locator(".js-plotly-plot").count() == 1
    page.get_by_role("tab", name="One resample").click()
    page.wait_for_url(re.compile("bootstrap.tab=resample"))
    assert "10 blocks of 12 years" in dashboard.wait().text
    page.get_by_role("slider", name="Block length").press("ArrowRight")
    page.wait_for_url(re.compile("length=13"))
    assert "9 blocks of 13 years" in dashboard.wait().text

    dashboard.choose("Method", "Autoregressive sieve")
    page.get_by_role("tab", name="Model checks").click()
    expect(page.get_by_text("from the last 8 values").first).to_be_visible(timeout=90_000)
    assert "resamples give a standard error" in dashboard.choose("Method", "Moving blocks").text
