"""A reload, and a paste that is too large."""

import numpy as np
import pytest

from tests.browser.driving import Dashboard

PASTE = """(box, length) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", "1.5\\n".repeat(length / 4));
  return box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def table(*names):
    rows = np.random.default_rng(0).normal(size=(60, len(names))).round(3)
    return "\n".join([",".join(names), *(",".join(map(str, row)) for row in rows)]).encode()


def reload(dashboard):
    dashboard.page.reload()
    return dashboard.wait().text


@pytest.mark.tour
def test_a_reload_keeps_each_tabs_data_for_that_browser_until_they_are_forgotten(visitor, server):
    first = visitor(server).open("Data")
    assert "tsboot" not in [cookie["name"] for cookie in first.page.context.cookies()]
    first.upload("mine.csv", table("height", "weight")).choose("Column", "weight")
    second = Dashboard(first.page.context.new_page(), server).open("Data")
    assert "mine.csv: weight" in second.text
    second.upload("other.csv", table("depth"))
    assert "mine.csv: weight" in reload(first)
    second.page.close()

    stranger = visitor(server)
    stranger.page.goto(first.page.url)
    assert "lynx" in stranger.wait().text and "mine.csv" not in stranger.text

    assert "mine.csv" not in first.click("Forget my data").text
    assert "lynx" in reload(first)


def test_a_paste_that_would_close_the_socket_is_refused_and_the_page_lives_on(dashboard):
    page = dashboard.open("Data").page
    page.get_by_text("Paste from a spreadsheet").click()
    box = page.get_by_role("textbox", name="Cells, with or without")
    assert box.evaluate(PASTE, 1000)
    assert not box.evaluate(PASTE, 26_000_000)
    assert "26 MB of text" in page.locator(".paste-refused").inner_text()
    box.fill(table("pasted").decode())
    assert not page.locator(".paste-refused").count()
    assert "Pasted cells" in dashboard.click("Use these cells").text
