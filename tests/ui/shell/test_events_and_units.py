"""Events, ratios and units, from a file to the page and the terminal."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File, Settings

RNG = np.random.default_rng(0)
DAYS = pd.date_range("2025-01-06", periods=60)
COUNTS = np.append(RNG.poisson(4, 59) * (np.arange(59) % 20 != 7), 5)
PLACED = (
    DAYS.repeat(COUNTS) + pd.to_timedelta(RNG.integers(32_000, 72_000, COUNTS.sum()), "s")
).sort_values()
ORDERS = pd.DataFrame({"placed": PLACED, "order": [f"A{number:05}" for number in range(len(PLACED))]})
SHOP = pd.DataFrame(
    {"Date": DAYS, "takings": RNG.integers(900, 1100, 60), "orders": RNG.integers(40, 60, 60)}
)
SHOP_FILE = SHOP.assign(takings="$" + SHOP["takings"].astype(str))


def analysis_of(table):
    return Analysis(File("shop.csv", table.to_csv(index=False).encode()), settings=Settings(n_resamples=200))


def test_start_offers_to_count_events(open_page):
    app = open_page(analysis=analysis_of(ORDERS))
    assert not app.error
    counted = app.button(key="events-day-count").click().run().session_state.analysis
    assert counted.series.values.tolist() == COUNTS.tolist() and not app.error
    assert "daily number of rows" in questions.named("interval").answer(counted).headline()


def test_start_offers_to_add_up_events_that_have_amounts(open_page):
    amounts = RNG.gamma(2, 20, len(ORDERS)).round(2)
    app = open_page(analysis=analysis_of(ORDERS.assign(amount=amounts)))
    totals = app.button(key="events-day-sum").click().run().session_state.analysis.series.values
    assert len(totals) == 60 and totals.sum() == pytest.approx(amounts.sum())


def test_the_data_page_divides_by_a_column_and_takes_it_back(open_page):
    app = open_page("Data", analysis_of(SHOP_FILE).with_reading(column="takings"))
    app.selectbox(key="step").select("divide").run().button(key="add-step").click().run()
    np.testing.assert_allclose(app.session_state.analysis.series.values, SHOP["takings"] / SHOP["orders"])
    assert app.button(key="remove-step-0").click().run().session_state.analysis.series.second is None


@pytest.mark.parametrize(
    ("table", "flags", "mean", "words"),
    [
        (ORDERS, "--aggregate day,count", COUNTS.mean(), "daily number of rows"),
        (SHOP_FILE, "--column takings", SHOP["takings"].mean(), " $"),
        (SHOP_FILE, "--column takings --divide orders", (SHOP["takings"] / SHOP["orders"]).mean(), " $2"),
    ],
)
def test_the_command_counts_divides_and_keeps_the_unit(tmp_path, capsys, table, flags, mean, words):
    table.to_csv(tmp_path / "shop.csv", index=False)
    assert main(["run", str(tmp_path / "shop.csv"), *flags.split(), "--json", "--workers", "1"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert record["estimate"] == pytest.approx(mean) and words in record["headline"]


def test_another_page_offers_to_count_events_too(open_page):
    app = open_page("Bootstrap", analysis_of(ORDERS)).button(key="cure-error").click().run()
    assert app.session_state.analysis.steps == (tb.Aggregate("day", "count"),)


@pytest.mark.parametrize(("version", "count"), [(1, 57), (2, 57), (3, 55)])
def test_differences_saved_across_gaps_keep_their_numbers(version, count):
    saved = json.loads(saving.dumps(replace(analysis_of(SHOP.drop([10, 30])), steps=(tb.Difference(),))))
    opened = saving.loads(json.dumps(saved | {"version": version}).encode())
    assert len(opened.series) == len(saving.loads(saving.dumps(opened)).series) == count
