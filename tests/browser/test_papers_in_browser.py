"""The papers page in Chromium."""

import csv

import pytest


@pytest.mark.tour
def test_a_table_is_recomputed_on_a_click_and_can_be_downloaded(dashboard):
    dashboard.open("The papers")
    assert "2,873,828" in dashboard.text
    dashboard.page.get_by_text("resampled lynx means").click()
    dashboard.page.get_by_text("Computed here from 100 repeats").wait_for()
    dashboard.wait()
    assert dashboard.page.locator(".js-plotly-plot").count() == 2
    assert "the_papers.exhibit=politis-histograms" in dashboard.page.url
    _, content = dashboard.download("Download the comparison")
    first = next(csv.DictReader(content.decode("utf-8-sig").splitlines()))
    assert f"{float(first['ours']):,.2f}" in dashboard.text
