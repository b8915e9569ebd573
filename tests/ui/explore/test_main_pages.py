"""The Dependence, Block length, Bootstrap and Bands pages, against the core and the papers' values."""

import base64
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.signal import hilbert

import tsboot_core as tb
from tsboot_core.processes import AR1
from tsboot_ui.model import catalog, comparison
from tsboot_ui.model.analysis import Analysis, File, SampleSeries
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation.captions import dependence
from tsboot_ui.shell import pages

PAGES = ["Dependence", "Block length", "Bootstrap", "Bands"]
NOISE = np.random.default_rng(0).normal(size=200)


def sample(key="lynx", parameters=None, n=480, **settings):
    return fitted(Analysis(SampleSeries(key, parameters or {}, n)), **settings)


def uploaded(columns, **settings):
    return fitted(Analysis(File("mine.csv", pd.DataFrame(columns).to_csv(index=False).encode())), **settings)


def fitted(analysis, **settings):
    wanted = analysis.settings.changed(**{"n_resamples": 300, **settings})
    return replace(analysis, settings=wanted.fitted_to(analysis.series)[0])


def on_tab(analysis, tab, page="bootstrap"):
    return analysis.with_options(page, tab=tab)


def unpacked(value):
    return np.frombuffer(base64.b64decode(value["bdata"]), value["dtype"]) if "bdata" in value else value


def figures(app):
    return [json.loads(chart.proto.spec, object_hook=unpacked) for chart in app.get("plotly_chart")]


def traces(app, chart=0):
    return {trace["name"]: trace for trace in figures(app)[chart]["data"]}


def text(app):
    return " ".join(element.value for element in [*app.main.markdown, *app.main.caption, *app.warning])


def rerun(widget):
    app = widget.run()
    assert not app.exception
    return app


def test_the_memory_of_an_ar1_is_its_closed_form(open_page):
    analysis = sample("ar1", {"phi": 0.8}, n=20_000)
    app = open_page("Dependence", analysis)
    # 0.8 ** 10.3 is 0.1.
    assert any(f"related for about {lags} steps." in text(app) for lags in (9, 10, 11))
    assert "Hilbert envelope" not in traces(app)
    worth = f"worth about {round(tb.effective_sample_size(analysis.series), -2):,.0f} independent"
    drift = open_page("Dependence", on_tab(analysis, "drift", "dependence"))
    assert worth in text(app) and worth in text(drift)
    # The error of the mean is √((1 + φ) / (1 − φ)) = 3 times that of independent values.
    drawn = traces(drift)
    assert drawn["Error in use"]["y"][0] / drawn["If values were independent"]["y"][1] == pytest.approx(
        3, rel=0.1
    )


def test_a_warm_up_is_dropped_with_one_click(open_page):
    values = tb.processes.AR1(0.8).simulate(3000, rng=0) + 20 * np.exp(-np.arange(3000) / 50)
    app = open_page("Data", uploaded({"energy": values}))
    assert "still settling" in text(app)
    app = rerun(next(button for button in app.button if button.label == "Drop the warm-up").click())
    assert 2500 < len(app.session_state.analysis.series) < 2900
    assert any("looks stationary" in verdict.value for verdict in app.success)


def test_a_wild_value_is_not_taken_for_independence(open_page):
    values = tb.processes.AR1(0.9).simulate(2000, rng=0) + 400 * (np.arange(2000) == 0)
    app = open_page("Dependence", uploaded({"energy": values}))
    assert "hide how long values stay related" in text(app) and "worth about" not in text(app)
    app = rerun(next(button for button in app.button if button.label == "Drop the wild values").click())
    assert dependence.worth(tb.effective_sample_size(values[1:]), 1999) in text(app)


def test_the_detection_of_a_cycle_can_be_overruled_for_both_pages(open_page):
    app = open_page("Dependence")
    assert "in a cycle of about" in text(app) and "Hilbert envelope" in traces(app)
    app = rerun(app.segmented_control(key="dependence.oscillation").set_value("no"))
    assert "in a cycle" not in text(app) and "Hilbert envelope" not in traces(app)
    app = rerun(app.toggle(key="dependence.log").set_value(True))
    assert figures(app)[0]["layout"]["yaxis"]["type"] == "log"

    analysis = app.session_state.analysis
    expected = tb.select_block_length(analysis.series, "envelope", oscillating=False).length
    assert f"  Envelope: {expected}  " in traces(open_page("Block length", analysis))["Rules"]["text"]


def test_the_influence_tab_draws_the_statistics_own_memory(open_page):
    analysis = sample(statistic="variance")
    drawn = traces(open_page("Dependence", on_tab(analysis, "influence", "dependence")))["Autocorrelation"][
        "y"
    ]
    squares = (analysis.series.values - analysis.series.values.mean()) ** 2
    assert drawn == pytest.approx(tb.acf(squares, len(drawn) - 1))


def test_the_partial_and_spectrum_tabs_find_what_was_put_in(open_page):
    wave = uploaded({"year": np.arange(1801, 2001), "x": NOISE + 3 * np.sin(np.arange(200) * np.pi / 6)})
    assert "repeats about every 12 years" in text(
        open_page("Dependence", on_tab(wave, "spectrum", "dependence"))
    )
    app = open_page("Dependence", on_tab(sample("ar1"), "partial", "dependence"))
    assert "The strongest direct link reaches back 1 step." in text(app)


def test_the_curves_hold_the_papers_lynx_values(open_page):
    app = open_page("Block length", sample(length=22))
    jackknife, stationary = traces(app)["Block jackknife"], traces(app, 1)["Stationary bootstrap"]
    assert 114 * np.interp([22, 25], jackknife["x"], jackknife["y"]) ** 2 == pytest.approx(
        [2_853_373, 2_873_828], abs=1
    )
    assert 114 * np.interp(0.05, stationary["x"][::-1], stationary["y"][::-1]) ** 2 == pytest.approx(
        2_335_502, rel=1e-3
    )
    assert {"Politis: 22", "Politis–White: 3"} <= {name.strip() for name in traces(app)["Rules"]["text"]}
    assert "22 values (22 years) give the mean a standard error of 158." in text(app)
    assert "Single values give 148," in text(app) and "so the length matters" in text(app)
    assert "True standard error" not in traces(app)

    app = rerun(app.slider(key="length").set_value(25))
    assert app.session_state.analysis.settings.length == 25 and "Blocks of 25" in traces(app)
    app = rerun(app.multiselect(key="block_length.curves").set_value(["circular"]))
    circular = traces(app)["Circular blocks"]
    assert 114 * np.interp(25, circular["x"], circular["y"]) ** 2 == pytest.approx(2_511_990, abs=1)


def test_a_simulated_series_shows_its_true_standard_error(open_page):
    truth = traces(open_page("Block length", sample("ar1", {"phi": 0.5}, n=2000)))["True standard error"][
        "y"
    ][0]
    assert 2000 * truth**2 == pytest.approx(AR1(0.5).variance() * 3, rel=0.01)


def test_each_rule_shows_its_evidence_and_can_be_followed(open_page):
    app = open_page("Block length")
    for selector in catalog.SELECTORS:
        app = rerun(app.pills(key="evidence").set_value(selector))
        length = tb.select_block_length(app.session_state.analysis.series, selector).length
        assert f"and so blocks of {length} values" in text(app)
        assert len(figures(app)) == (3 if selector == "cube_root" else 4)
    app = rerun(next(button for button in app.button if button.label.startswith("Use blocks")).click())
    assert app.session_state.analysis.settings.length == 5


def test_the_histogram_is_of_the_cores_result(open_page):
    analysis = sample(scheme="moving", length=25, interval="basic")
    result = tb.bootstrap(analysis.series, scheme=tb.Moving(25), interval="basic", n_resamples=300, rng=0)
    app = open_page("Bootstrap", analysis)
    drawn = traces(app)
    assert next(drawn[name] for name in drawn if name.startswith("95% interval, mirrored"))[
        "x"
    ] == pytest.approx([result.low, result.estimate, result.high])
    assert drawn["Resamples"]["y"].sum() == 300 and result.explanation in text(app)
    assert len(figures(app)) == 1


@pytest.mark.parametrize("scheme", catalog.SCHEMES)
def test_every_scheme_draws_a_resample_and_says_when_to_use_it(open_page, scheme):
    analysis = sample("old_faithful" if scheme == "vlmc_sieve" else "lynx", scheme=scheme)
    app = open_page("Bootstrap", on_tab(analysis, "resample"))
    assert app.session_state.analysis.settings.scheme == scheme and not app.error
    assert catalog.SCHEMES[scheme].help in text(app) and len(traces(app)) >= 2


def test_another_resample_leaves_the_interval_alone(open_page):
    app = open_page("Bootstrap", on_tab(sample(scheme="moving", length=10), "resample"))
    before, settings = str(figures(app)), app.session_state.analysis.settings
    app = rerun(next(button for button in app.button if button.label == "Draw another").click())
    assert str(figures(app)) != before and app.session_state.analysis.settings == settings


def test_the_methods_stand_side_by_side(open_page):
    analysis = sample(scheme="moving", length=10, interval="percentile")
    drawn = traces(open_page("Bootstrap", on_tab(analysis, "methods")))
    assert len(drawn) == len(catalog.SCHEMES) - 1  # all but the chain, which is for categories
    for label, scheme in (("▶ Moving blocks, 10", tb.Moving(10)), ("Ignoring dependence *", tb.IID())):
        result = tb.bootstrap(analysis.series, scheme=scheme, interval="percentile", n_resamples=300, rng=0)
        assert drawn[label]["x"] == pytest.approx([result.low, result.estimate, result.high])


def test_slow_methods_wait_to_be_asked_for(open_page, monkeypatch):
    monkeypatch.setattr(comparison, "_ALL_QUICK", 0)
    app = open_page("Bootstrap", on_tab(sample(), "methods"))
    assert "Ignoring dependence *" in traces(app) and "Autoregressive sieve" not in traces(app)
    app = rerun(next(button for button in app.button if "slower methods" in button.label).click())
    assert "Autoregressive sieve" in traces(app)
    assert "Autoregressive sieve" not in traces(rerun(app.slider(key="length").set_value(9)))


def test_stopping_the_slow_methods_keeps_the_quick_ones(open_page, monkeypatch):
    monkeypatch.setattr(comparison, "_ALL_QUICK", 0)
    app = open_page("Bootstrap", on_tab(sample(), "methods"))
    analysis = app.session_state.analysis
    app.session_state.stopped_jobs = {f"{digest('methods', analysis.series, analysis.settings)}-2"}
    app = rerun(next(button for button in app.button if "slower methods" in button.label).click())
    assert "Moving blocks, 5" in traces(app) and "Autoregressive sieve" not in traces(app)
    assert any("slower methods" in button.label for button in app.button)


def test_a_trend_is_not_taken_for_a_long_memory(open_page):
    ramp = uploaded({"x": np.arange(200) + NOISE})
    assert all(open_page(page, ramp).warning for page in ("Dependence", "Block length"))


def test_the_sieve_shows_its_fit_and_warns_of_a_nonlinear_series(open_page):
    app = open_page("Bootstrap", on_tab(sample(scheme="ar_sieve"), "model"))
    assert np.argmin(traces(app)["AIC"]["y"]) == 8 and {"Model", "Smoothed"} <= set(traces(app, 1))
    assert "does not look linear" in text(
        open_page("Bootstrap", sample("bilinear", n=2000, scheme="ar_sieve"))
    )
    assert not open_page("Bootstrap", sample("ar1", n=2000, scheme="ar_sieve")).warning


def test_the_calibration_curve_is_the_results(open_page):
    analysis = sample("ar1", n=60, scheme="ar_sieve", interval="calibrated")
    curve = traces(open_page("Bootstrap", on_tab(analysis, "calibration")))["Found by the double bootstrap"]
    found = analysis.result().calibration
    assert curve["y"] == pytest.approx(np.interp(curve["x"], found.nominal, found.actual))


def test_the_band_is_the_cores_on_either_scale(open_page):
    analysis = sample(scheme="moving", length=15)
    band = tb.acf_band(analysis.series, 10, scheme=tb.Moving(15), n_resamples=300, rng=0)
    app = open_page("Bands", analysis)
    drawn = traces(app)
    assert drawn["95% Fisher-z confidence band"]["y"][1:11] == pytest.approx(band.high)
    assert list(drawn["Clearly not zero"]["x"]) == list(band.lags[band.low * band.high > 0])
    assert drawn["Usual test band"]["y"][0] == pytest.approx(1.96 / 114**0.5)
    assert "excludes zero at lags 1" in text(app)
    app = rerun(app.toggle(key="bands.fisher").set_value(True))
    assert traces(app)["95% Fisher-z confidence band"]["y"][1:11] == pytest.approx(np.arctanh(band.high))


def test_a_scheme_that_gives_no_band_is_replaced_and_says_so(open_page):
    app = open_page("Bands", sample(scheme="jackknife"))
    assert "“Block jackknife” does not suit a band" in text(app) and figures(app)
    assert app.session_state.analysis.settings.scheme == "jackknife"


def test_categories_get_a_context_tree(open_page):
    for page, analysis in (
        ("Dependence", on_tab(sample("old_faithful"), "tree", "dependence")),
        ("Bootstrap", on_tab(sample("old_faithful", scheme="vlmc_sieve"), "model")),
    ):
        assert "After “short” the chance of “long” is 100%" in text(open_page(page, analysis))


@pytest.mark.parametrize("page", PAGES)
def test_categories_pairs_and_awkward_series_have_a_chart(open_page, page):
    pair = uploaded({"x": NOISE, "y": NOISE + NOISE[::-1]}).with_reading(column="x", second_column="y")
    for analysis in (
        sample("old_faithful"),
        fitted(pair, statistic="correlation"),
        sample(statistic="spectral_density"),
        uploaded({"x": NOISE[:8]}),
        uploaded({"x": np.diff(NOISE) * 1e-12}),
    ):
        app = open_page(page, analysis)
        assert figures(app) and not app.error and "nan" not in text(app).split()


@pytest.mark.parametrize("page", PAGES)
def test_a_constant_series_is_explained_and_keeps_the_settings(open_page, page):
    analysis = uploaded({"x": [0.1] * 50}, length=7)
    app = open_page(page, analysis)
    assert ["constant" in error.value for error in app.error] == [True]
    assert app.session_state.analysis == analysis


def test_a_long_series_sends_few_points(open_page):
    analysis = sample("ar1", n=60_000, scheme="circular", length=2000, n_resamples=50)
    for page, tab in [
        *((page, None) for page in PAGES),
        ("Dependence", "spectrum"),
        ("Bootstrap", "resample"),
    ]:
        for figure in figures(open_page(page, on_tab(analysis, tab, page.lower()))):
            assert sum(len(trace["x"]) for trace in figure["data"]) < 3000


def test_a_capped_rule_says_so_and_the_automatic_error_is_beside_the_curve(open_page):
    app = rerun(open_page("Block length", sample()).pills(key="evidence").set_value("envelope"))
    assert "more than the cap of 38, and so blocks of 38" in text(app)
    assert f"finds a standard error of {sample().result().standard_error:.0f}." in text(app)
    assert "The automatic method is in use" not in text(open_page("Block length", sample(length=22)))


def test_a_band_does_not_pass_off_its_last_lag_as_the_end_of_the_memory(open_page):
    slow = sample("ar1", {"phi": 0.8}, n=2000).with_options("bands", max_lag=3)
    assert "excludes zero at lags 1 to 3. The relation may reach further." in text(open_page("Bands", slow))


def test_a_wide_band_does_not_call_related_values_uncorrelated():
    series = sample().series
    wide = replace(tb.acf_band(series, 5, n_resamples=200, rng=0), low=-np.ones(5), high=np.ones(5))
    assert "too wide" in dependence.band(wide, series)
    assert "may be uncorrelated" in dependence.band(replace(wide, estimate=np.full(5, 0.1)), series)


def test_the_mean_of_a_detrended_series_comes_with_a_warning(open_page):
    detrended = replace(uploaded({"x": NOISE + np.arange(200)}), steps=(tb.Detrend(),))
    assert "sets the average of what is left to zero" in open_page("Bootstrap", detrended).warning[0].value
    assert not open_page("Bootstrap", detrended.with_settings(statistic="variance")).warning


def test_next_leads_from_an_upload_through_the_papers_pictures(open_page):
    def onward(app, title):
        app = rerun(app.button(key="next-page").click())
        assert app.title[0].value == title
        return app.switch_page(pages.script(title))  # an AppTest forgets where a page sent it

    values = AR1(0.5).simulate(300, rng=0)
    length = tb.select_block_length(values).length
    app = onward(open_page("Start", uploaded({"x": values})), "Dependence")
    drawn = traces(app)["Hilbert envelope"]["y"]
    assert drawn == pytest.approx(np.abs(hilbert(tb.acf(values, 100)))[: len(drawn)])
    assert "fitted to the autocorrelations themselves" in text(app)

    app = onward(app, "Block length")
    assert f"Use blocks of about {length} values" in text(app) and "The curve levels off" in text(app)
    assert app.slider(key="length").value == length and f"Blocks of {length}" in traces(app)

    app = onward(app, "Bootstrap")
    assert app.session_state.analysis.result().scheme == tb.Circular(length)
    assert traces(app)["Resamples"]["y"].sum() == 300
    assert "95% Fisher-z confidence band" in traces(onward(app, "Bands"))


def test_the_curves_switch_to_politiss_variance_and_the_slider_works_under_any_method(open_page):
    app = open_page("Block length", sample(scheme="ar_sieve"))
    app = rerun(app.segmented_control(key="block_length.scale").set_value("variance"))
    app = rerun(app.slider(key="length").set_value(22))
    assert traces(app)["Blocks of 22"]["y"][0] == pytest.approx(2_853_373, abs=1)
    stationary = traces(app, 1)["Stationary bootstrap"]
    assert np.interp(0.05, stationary["x"][::-1], stationary["y"][::-1]) == pytest.approx(2_335_502, rel=1e-3)
    assert rerun(app.button(key="next-page").click()).session_state.analysis.scheme == tb.Circular(22)
