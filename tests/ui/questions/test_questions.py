import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.processes import AR1
from tsboot_core.questions.bands.lag import lag_band
from tsboot_core.questions.bands.spectrum import cross_spectrum_band, spectrum_band
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.presentation.captions import curve_bands as captions
from tsboot_ui.presentation.figures import curve_bands as figures
from tsboot_ui.questions.trend import QUESTION as trend

NOISE = AR1(0.3).simulate(240, rng=0, size=4)
MONTHS = pd.date_range("2000-01-01", periods=240, freq="MS", name="month")
QUICK = {"n_resamples": 200, "rng": 0}


def analysis_of(source=None, **reading):
    return Analysis(source or SampleSeries(), reading, settings=Settings(n_resamples=200))


def csv(name="data.csv", index=MONTHS, **columns):
    return File(name, pd.DataFrame(columns, index).to_csv().encode())


def text(app):
    return " ".join(
        part.value for kind in ("markdown", "caption", "info", "warning") for part in app.get(kind)
    )


def rerun(widget):
    app = widget.run()
    assert not app.exception and not app.error
    return app


def test_trend_removes_a_calendar_season_and_keeps_its_choices(open_page):
    season = 6 * np.sin(np.arange(240) * np.pi / 6)
    app = open_page("Trend", analysis_of(csv(level=NOISE[0] + season + np.linspace(0, 5, 240))))
    assert "The level of level really changes. Smoothed, it rose by" in text(app)
    assert "Removed a season of 12" in text(rerun(app.radio(key="form-slope").set_value("trend")))
    app.slider(key="trend.bandwidth").set_value(0.1)
    rerun(app.number_input(key="trend.order").set_value(3))
    result = trend.answer(saving.loads(saving.dumps(app.session_state.analysis))).result
    assert (result.bandwidth, result.mean.scheme) == (0.1, tb.ARSieve(3))


def test_trend_as_published_carries_its_warning():
    answer = trend.answer(analysis_of().with_options("trend", as_published=True, method="blocks"))
    assert "as_published" in [one.kind for one in answer.cautions] and "circular blocks" in answer.method()


@pytest.mark.parametrize(("title", "query"), [("Trend", {}), ("Bands", {"bands.tab": "spectrum"})])
def test_categories_are_told_why_not(open_page, title, query):
    app = open_page(title, query={"sample": "old_faithful", **query})
    assert "series of categories" in (app.info or app.error)[0].value


def test_change_compares_another_statistic_before_and_after(open_page):
    app = rerun(open_page("Change", analysis_of()).selectbox(key="change.measure").select("statistic"))
    rerun(app.selectbox(key="statistic").select("variance"))
    assert "no verdict without a date" in text(app)
    assert "the variance of lynx" in text(rerun(app.number_input(key="change.at").set_value(1900)))


def test_the_cross_spectrum_is_offered_for_two_columns(open_page):
    file = csv(first=NOISE[0], second=np.roll(NOISE[0], 1) + NOISE[1] / 4)
    analysis = analysis_of(file, column="first", second_column="second").with_options("bands", tab="spectrum")
    app = open_page("Bands", analysis)
    rerun(app.selectbox(key="bands.part").select("phase"))
    assert "first leads by about" in text(app)
    band = cross_spectrum_band(analysis.series, **QUICK)
    for part in ("coherence", "amplitude"):
        assert np.array_equal(figures.cross_spectrum(band, part, "").data[1].y, getattr(band, part).estimate)


def test_the_lag_plot_warns_of_the_local_bootstrap(open_page):
    app = open_page("Dependence", analysis_of().with_options("dependence", tab="lag_plot"))
    assert "Pairs were resampled in circular blocks" in text(app)
    rerun(app.selectbox(key="dependence.pair_method").select("local"))
    assert "treats the pairs as independent" in text(app)


def test_band_sentences_follow_the_data():
    cycle = tb.Series(np.sin(np.arange(240) * np.pi / 4) * 3 + NOISE[0])
    assert "real peak, at cycles of about 8 steps" in captions.spectrum(
        spectrum_band(cycle, window=32, **QUICK), cycle, "x"
    )
    pair = tb.Series(NOISE[0], second=NOISE[1] / 9 - NOISE[0], second_name="other")
    assert "one rises as the other falls" in captions.cross_spectrum(cross_spectrum_band(pair, **QUICK), pair)
    logistic = [0.3]
    for _ in range(300):
        logistic.append(3.99 * logistic[-1] * (1 - logistic[-1]))
    for values, words in (
        (logistic, "not in a straight line"),
        (AR1(-0.7).simulate(300, rng=1), "the lower"),
    ):
        series = tb.Series(np.array(values))
        assert words in captions.lag_plot(lag_band(series, **QUICK), series)
