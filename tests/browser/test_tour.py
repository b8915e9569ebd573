"""The dashboard as a whole, from upload to download."""

import io
import re
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import tsboot_core as tb
from tsboot_core.processes import AR1
from tsboot_ui.presentation import sentences
from tsboot_ui.shell import frame

NAME = "<b>x</b> *y* $z$"
VALUES = AR1(0.6).simulate(150, rng=1).round(3) + 50
CSV = pd.DataFrame({"year": np.arange(1850, 2000), NAME: VALUES}).to_csv(index=False).encode()


def length_slider(dashboard):
    return dashboard.page.get_by_role("slider", name="Block length")


@pytest.mark.tour
def test_an_upload_is_carried_to_every_page(dashboard):
    dashboard.open().upload("mine.csv", CSV)
    estimate, low, high = sentences.rounded(*limits(tb.bootstrap(VALUES, rng=0)))
    assert f"The long-run average of {NAME} is about {estimate} ({low} to {high})." in dashboard.text
    expect(dashboard.page.locator(".ytitle", has_text=NAME)).to_be_visible()

    for title in list(frame.PAGES)[1:]:
        dashboard.go(title)
        assert dashboard.page.locator("h1").inner_text() == title
        assert urlsplit(dashboard.page.url).path == "/" + title.replace(" ", "_")
        if frame.PAGES[title].group in ("Explore", "Ask"):
            assert f"mine.csv: {NAME}" in dashboard.text
            assert dashboard.page.locator(".js-plotly-plot").count()
            assert not dashboard.page.get_by_test_id("stAlertContentError").count()
    assert "?" not in dashboard.page.url


def limits(result):
    return result.estimate, result.low, result.high


@pytest.mark.tour
def test_the_length_goes_to_the_next_page_and_downloads_lose_nothing(dashboard):
    dashboard.open("Block length", {"scheme": "moving", "length": 24})
    length_slider(dashboard).press("ArrowRight")
    dashboard.page.wait_for_url(re.compile("length=25"))
    dashboard.wait().go("Bootstrap")
    expect(length_slider(dashboard)).to_have_value("25")
    before = dashboard.text
    assert "Moving blocks, length 25" in before

    _, content = dashboard.download(re.compile("replicates", re.IGNORECASE))
    lynx = tb.read_series(frame.dashboard_folder() / "tsboot_core/samples/lynx.csv")
    expected = tb.bootstrap(lynx, scheme=tb.Moving(25), rng=0).replicates
    table = pd.read_csv(io.BytesIO(content))
    assert any(np.allclose(table[column], expected) for column in table)
    assert dashboard.download("as PNG")[1].startswith(b"\x89PNG")
    assert dashboard.download("as SVG")[1].startswith(b"<svg")
    assert len(pd.read_csv(io.BytesIO(dashboard.download("CSV")[1]))) > 10
    assert dashboard.wait().text == before

    dashboard.page.go_back()
    expect(dashboard.page.locator("h1")).to_have_text("Block length")


@pytest.mark.tour
def test_shared_and_direct_links_work_on_a_fresh_server(visitor, fresh_server):
    dashboard = visitor(fresh_server)
    shown = dashboard.page.locator(".st-key-status, .st-key-finding")
    dashboard.open("Bootstrap", {"sample": "ar1", "sample.phi": 0.9, "length": 12, "level": "lots"})
    assert "“level” cannot be used" in dashboard.text
    dashboard.choose("Statistic", "Median").click("Save and share")
    seen = shown.all_inner_texts()
    link = dashboard.page.get_by_test_id("stPopoverBody").locator("code").inner_text()
    assert link == dashboard.page.url
    dashboard.page.goto(link)
    assert "median of this simulated series" in dashboard.wait().text and shown.all_inner_texts() == seen

    # Start comes last, so that no page can depend on its having run.
    for address, title in (("Futures", "Forecast"), ("Compare", "Compare"), ("Start", "Start")):
        assert dashboard.open(address).page.title() == f"{title} · tsboot"
        assert not dashboard.page.get_by_role("dialog").count()


@pytest.mark.tour
def test_a_saved_analysis_reopens_in_a_new_session(dashboard, visitor, server):
    dashboard.open().upload("mine.csv", CSV).go("Bootstrap").choose("Statistic", "Median")
    answer = dashboard.page.locator(".st-key-finding").inner_text()
    name, saved = dashboard.click("Save and share").download("Save this analysis")
    assert name == "mine.tsboot.json"

    dashboard = visitor(server)
    finding = dashboard.page.locator(".st-key-finding")
    box = dashboard.open().click("Save and share").page.get_by_test_id("stPopoverBody")
    assert "damaged" in dashboard.upload(name, saved[:-300], within=box).text
    expect(finding).to_contain_text("average of lynx")
    dashboard.upload(name, saved, within=box)
    expect(finding).to_have_text(answer, use_inner_text=True)


def test_the_presentation_view_hides_the_controls_and_enlarges_the_type(dashboard):
    finding = dashboard.open("Bootstrap").page.locator(".st-key-finding p").first
    statistic = dashboard.page.get_by_role("combobox", name="Statistic")

    def size():
        return finding.evaluate("text => parseFloat(getComputedStyle(text).fontSize)")

    usual = size()
    dashboard.click("Presentation view")
    expect(statistic).to_be_hidden()
    expect(dashboard.page.get_by_test_id("stSidebar")).to_be_hidden()
    assert size() > 1.25 * usual and "view=presentation" in dashboard.page.url
    dashboard.click("Leave presentation")
    expect(statistic).to_be_visible()


@pytest.mark.tour
def test_long_work_can_be_stopped(dashboard):
    query = "sample=ar1&sample.n=200000&scheme=ar_sieve&statistic=median&resamples=100000"
    dashboard.page.goto(f"{dashboard.url}/?{query}")
    expect(dashboard.page.get_by_role("progressbar")).to_be_visible()
    dashboard.page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    assert "Stopped" in dashboard.wait().text and "Start again" in dashboard.text
