"""The four errands, from upload to report, on made-up files of the kinds that people bring."""

import html

import numpy as np
import pandas as pd
import pytest

SCREEN = {"width": 1280, "height": 720}
NOISE = np.random.default_rng(0).normal(size=(4, 240))


def warming():
    """A row for each year and a column for each month."""
    values = (np.arange(240) * 0.002 + NOISE[0] / 20).reshape(20, 12)
    months = pd.date_range("2000", periods=12, freq="MS").strftime("%b")
    return pd.DataFrame(values, pd.RangeIndex(2000, 2020, name="Year"), months)


def signups():
    days = pd.date_range("2025-01-01", periods=240, name="date")
    level = 500 * np.where(days >= "2025-06-10", 1.08, 1) - 120 * (days.day_of_week > 4)
    return pd.DataFrame({"signups": (level + 15 * NOISE[0]).round()}, days)


def air():
    """With no dates, and some cells missing."""
    temp = 78 + 9 * NOISE[1]
    ozone = np.where(NOISE[2] > 1, np.nan, 2.4 * temp - 140 + 9 * NOISE[0])
    return pd.DataFrame({"Ozone": ozone, "Wind": 10 + NOISE[3], "Temp": temp}, pd.RangeIndex(1, 241))


def forecasts():
    actual = 100 + NOISE[0].cumsum()
    columns = {"actual": actual, "forecast_a": actual + NOISE[1], "forecast_b": actual + 2 * NOISE[2]}
    return pd.DataFrame(columns, pd.date_range("2025-01-01", periods=240, name="date"))


def ask(dashboard, card, title):
    dashboard.page.get_by_test_id("stMain").get_by_role("link", name=card).click()
    dashboard.page.wait_for_function("title => document.title.startsWith(title)", arg=title)
    dashboard.page.mouse.move(0, 0)  # or it may rest on a tooltip of the new page
    dashboard.wait()


def take_the_suggestion(dashboard):
    """Start answers the likeliest question by itself."""


def give_the_date(dashboard):
    ask(dashboard, "Did it change, and did it work?", "Change")
    assert "no verdict without a date" in dashboard.text
    dashboard.page.get_by_test_id("stDateInput").get_by_role("spinbutton").first.click()
    dashboard.page.keyboard.type("20250610")
    dashboard.page.locator("h1").click()  # the field takes its value when it is left
    dashboard.page.get_by_text("From 10 Jun 2025 on").wait_for()


def choose_the_column(dashboard):
    ask(dashboard, "What drives it?", "Regression")
    dashboard.choose("Explain it by", "Temp")


@pytest.mark.parametrize(
    ("table", "errand", "words"),
    [
        pytest.param(warming, take_the_suggestion, "rose by 0.02", marks=pytest.mark.tour),
        (signups, give_the_date, "From 10 Jun 2025 on, signups rose by 8."),
        pytest.param(air, choose_the_column, "Ozone rises by 2.", marks=pytest.mark.tour),
        pytest.param(
            forecasts,
            take_the_suggestion,
            "As a forecast of actual, “forecast_a” is better than “forecast_b”",
            marks=pytest.mark.tour,
        ),
    ],
    ids=["slope", "change", "regression", "paired"],
)
def test_from_upload_to_report(visitor, server, table, errand, words):
    dashboard = visitor(server, viewport=SCREEN).open()
    page = dashboard.page
    page.evaluate("window.clicks = 0, addEventListener('pointerdown', () => window.clicks++, true)")
    dashboard.upload(f"{table.__name__}.csv", table().round(3).to_csv().encode())
    errand(dashboard)
    dashboard.wait()
    headline = page.locator("[class*=st-key-finding] p:not([class*=st-key-lead] p)").first.inner_text()
    assert words in headline and page.evaluate("window.clicks") <= 5
    chart = page.get_by_test_id("stPlotlyChart").first.bounding_box()
    assert chart["y"] + chart["height"] <= SCREEN["height"]

    report = html.unescape(dashboard.go("Report").download("Download the report")[1].decode())
    assert headline in report.partition('class="headline"')[2][:400], report[:200]
