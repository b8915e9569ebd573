"""Dates chosen on a chart, with a mouse."""

import pytest

pytestmark = pytest.mark.tour


def drag(dashboard, start, end):
    """Between shares of the first chart's width. Plotly takes a click for where the pointer has rested."""
    page = dashboard.page
    box = page.locator(".nsewdrag").first.bounding_box()
    y = box["y"] + box["height"] / 2
    page.mouse.move(box["x"] + start * box["width"], y, steps=3)
    page.locator(".hovertext").first.wait_for()
    page.mouse.down()
    page.mouse.move(box["x"] + end * box["width"], y, steps=3)
    page.mouse.up()


def test_a_click_gives_the_date_and_a_drag_a_stretch(dashboard):
    def shows(words):
        dashboard.page.get_by_test_id("stMain").get_by_text(words).first.wait_for()
        return dashboard.wait()

    dashboard.open("Change", {"sample": "seat_belts"})
    drag(dashboard, 0.503, 0.503)
    shows("Jan 1977 on")
    drag(dashboard, 0.304, 0.503)
    shows("Nov 1973 to Jan 1977").click("Undo")
    shows("Jan 1977 on").go("Data")
    drag(dashboard, 0.304, 0.503)
    shows("39 values, Nov 1973 to Jan 1977").click("Undo")
    shows("192 values, Jan 1969 to Dec 1984")
