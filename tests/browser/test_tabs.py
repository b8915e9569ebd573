"""Reloads, several tabs, sleep, a restart and double clicks, which only a real browser has."""

import pytest

from tests.browser.driving import Dashboard, free_port, running_server
from tests.browser.test_nothing_is_lost import reload, table

pytestmark = pytest.mark.tour

# A dropped connection whose session has expired, as after sleep: the next socket names no session.
SLEEPER = """{
  const Socket = WebSocket;
  window.WebSocket = class extends Socket {
    constructor(url, protocols) { super(url, protocols.slice(0, 2)); window.socket = this; }
  };
}"""


def another_tab(dashboard):
    return Dashboard(dashboard.page.context.new_page(), dashboard.url)


def sleep_and_wake(dashboard):
    name = "JSON.parse(sessionStorage.tsboot).tab"
    before = dashboard.page.evaluate(name)
    dashboard.page.evaluate("socket.close()")
    dashboard.page.wait_for_function(f"before => {name} !== before", arg=before)
    return dashboard.wait().text


def test_tabs_keep_their_own_through_reloads_and_sleep_until_all_are_forgotten(browser, server):
    with browser.new_context() as context:
        context.add_init_script(SLEEPER)
        first = Dashboard(context.new_page(), server).open("Data")
        second = another_tab(first).open("Data")  # before the browser has a cookie
        first.upload("one.csv", table("height"))
        second.upload("two.csv", table("depth"))
        moment = first.page.evaluate("Date.now() + 1000")
        with first.page.expect_event("load"), second.page.expect_event("load"):
            for tab in (first, second):
                tab.page.evaluate("at => void setTimeout(() => location.reload(), at - Date.now())", moment)
        assert "one.csv: height" in first.wait().text and "two.csv: depth" in second.wait().text
        assert "one.csv: height" in sleep_and_wake(first) and "two.csv: depth" in sleep_and_wake(second)

        assert "lynx" in first.click("Undo: Use one.csv").text
        assert "lynx" in reload(first)
        assert "one.csv: height" in first.click("Redo: Use one.csv").text
        assert "two.csv: depth" in first.choose("Or pick a sample", "Back to two.csv").text

        second.page.get_by_text("Paste from a spreadsheet").click()
        box = second.page.get_by_role("textbox", name="Cells, with or without")
        box.fill(table("secret").decode())
        second.click("Use these cells").page.keyboard.press("Escape")
        first.click("Forget my data")
        second.page.get_by_text("choices are forgotten").wait_for()
        second.wait().page.get_by_text("Paste from a spreadsheet").click()
        assert box.input_value() == ""
        assert "csv" not in second.page.evaluate("JSON.stringify([sessionStorage, localStorage])")
        for text in (reload(second), reload(first)):
            assert "lynx" in text and "earlier file" not in text and "no longer" not in text


def test_after_a_restart_the_page_names_the_file_that_it_lost(visitor):
    port = free_port()
    with running_server(port=port) as started:
        dashboard = visitor(started.url).open("Data").upload("mine.csv", table("height"))
    with running_server(port=port):
        dashboard.page.get_by_text("tsboot was restarted").wait_for()
        assert "no longer has “mine.csv”" in dashboard.wait().text
        assert "no longer" not in dashboard.upload("mine.csv", table("height")).text


def test_a_double_click_applies_one_step_and_removes_one_pin(dashboard):
    def twice(name, pause):
        button = dashboard.page.get_by_role("button", name=name).first
        button.scroll_into_view_if_needed()
        button.dblclick(delay=pause)
        return dashboard.wait().text

    dashboard.open("Data").choose("Add a step", "Take differences")
    assert "1 preparing step" in twice("Apply", 150)
    for title in ("Bootstrap", "Trend", "Bands"):
        dashboard.go(title).click("Pin this finding")
    dashboard.go("Report")
    twice("Remove", 400)
    assert dashboard.page.locator(".st-key-controls-pins").get_by_role("button", name="Remove").count() == 2

    dashboard.page.set_viewport_size({"width": 1280, "height": 720})
    dashboard.click("Undo: Remove a finding")
    assert dashboard.page.locator(".st-key-links a").count() == 16
    for name in ("Undo: Pin a finding", "Redo: Remove a finding", "Forget my data"):
        box = dashboard.page.get_by_role("button", name=name).first.bounding_box()
        assert 0 < box["y"] < 720 - box["height"]
