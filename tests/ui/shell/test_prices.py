"""A file of prices, from the upload to its drawdown and its futures."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.dependence import moves_like_prices
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.presentation.quantity import ResultAxis

GROWTH = np.random.default_rng(1).normal(0.0004, 0.012, 1000)
CLOSE = pd.Series(100 * np.exp(GROWTH.cumsum()), pd.bdate_range("2021", periods=1000), name="Close")
FILE = File("prices.csv", CLOSE.rename_axis("Date").to_csv().encode())
PRICES = Analysis(FILE, settings=Settings(n_resamples=200))
DRAWDOWN = PRICES.with_settings(statistic="max_drawdown")


def test_the_statistic_stays_only_from_sample_to_sample():
    median = Analysis(settings=Settings("median"))
    assert median.with_source(SampleSeries("ar1")).settings.statistic == "median"
    for before, source in ((median, FILE), (DRAWDOWN, File("b.csv", b"1")), (DRAWDOWN, SampleSeries())):
        assert before.with_source(source).settings.statistic == "mean"


def test_start_offers_returns_and_not_the_question_that_it_has_just_answered(open_page):
    app = open_page(analysis=questions.asking(PRICES, "slope"))
    labels = [button.label for button in app.main.button]
    assert "Take returns" in labels and f"Trend: {questions.named('slope').asks}" not in labels
    app.main.button[labels.index("Take returns")].click().run()
    assert app.session_state.analysis.steps == (tb.Returns(),)


def test_noise_and_a_trend_under_noise_are_not_prices():
    for values in (1 + GROWTH, 1 + GROWTH + np.linspace(0, 1, 1000), GROWTH.cumsum() - 1):
        assert not moves_like_prices(tb.Series(values))


def test_a_refusal_offers_the_step_that_cures_it(open_page):
    app = open_page("Bootstrap", DRAWDOWN).button(key="cure-error").click().run()
    assert not app.error and app.session_state.analysis.steps == (tb.Returns(),)


def test_the_histogram_is_in_the_headlines_per_cent(open_page):
    app = open_page("Bootstrap", replace(DRAWDOWN, steps=(tb.Returns(),)))
    figure = json.loads(app.get("plotly_chart")[0].proto.spec)
    assert figure["layout"]["xaxis"]["title"]["text"] == "Worst drawdown (%)"
    assert figure["data"][-1]["x"][1] == pytest.approx(100 * (CLOSE / CLOSE.cummax() - 1).min())


def test_a_stretch_test_is_drawn_in_per_cent_too():
    analysis = replace(PRICES, steps=(tb.Returns(),))
    test = tb.stretch_test(analysis.series, n_resamples=100, rng=0)
    drawn = ResultAxis.of(analysis).scaled(test)
    assert drawn.whole == pytest.approx(100 * CLOSE.pct_change().mean()) and (drawn.hits == test.hits).all()


def test_a_fan_that_fails_its_own_trial_warns_and_gives_no_odds():
    answer = questions.named("futures").answer(PRICES)
    assert answer.result.held_in_the_past < 0.85
    assert "too_many_misses" in {caution.kind for caution in answer.cautions}
    assert "19 times in 20" not in answer.chart().caption
