import pickle

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model import catalog, samples
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings

LYNX = Analysis()
PAIRS = Analysis(
    File("pairs.csv", ("t,a,b\n" + "".join(f"{i},{i * 7 % 11},{i * 5 % 13}\n" for i in range(120))).encode()),
    {"column": "a", "second_column": "b"},
)


def test_the_result_is_the_core_s_own():
    analysis = LYNX.with_settings(scheme="moving", length=25, interval="basic", confidence_level=0.9, seed=4)
    direct = tb.bootstrap(
        analysis.series.values, scheme=tb.Moving(25), interval="basic", confidence_level=0.9, rng=4
    )
    assert (analysis.result().low, analysis.result().high) == (direct.low, direct.high)
    assert analysis.result().estimate == pytest.approx(1538.018, abs=1e-3)


def test_the_catalog_is_complete():
    assert len(catalog.SCHEMES) == 1 + 19 + 1  # automatic, the bootstraps, the jackknife
    for key in catalog.SCHEMES:
        assert catalog.key_of(catalog.make_scheme(key)) == key
    for key in catalog.SELECTORS:
        assert 1 <= LYNX.with_settings(scheme="iid", length=key).block_length() < 114


@pytest.mark.parametrize("statistic", catalog.STATISTICS)
def test_every_scheme_that_is_offered_gives_an_interval(statistic):
    changes = Analysis(steps=(tb.Returns(),))
    data = {"correlation": PAIRS, "ratio_of_means": PAIRS, "max_drawdown": changes, "share_above": changes}
    data = (data | {"proportion": Analysis(SampleSeries("old_faithful"))}).get(statistic, LYNX)
    settings, _ = Settings(statistic, n_resamples=50).fitted_to(data.series)
    analysis = Analysis(data.source, data.reading, data.steps, settings)
    for scheme in catalog.schemes_for(analysis.statistic, analysis.series):
        orders = {"p": 1, "q": 0} if scheme == "arma_residual" else {}
        result = analysis.with_settings(scheme=scheme, scheme_options=orders).result()
        assert np.isfinite([result.low, result.high]).all() and result.low <= result.high, scheme
    assert catalog.key_of(analysis.ignoring_dependence().result().scheme) == "iid"


def test_settings_that_do_not_suit_are_replaced_with_a_notice():
    settings, notices = Settings(scheme="moving", interval="calibrated", length=114).fitted_to(LYNX.series)
    assert settings == Settings(scheme="moving") and len(notices) == 2


def test_new_data_drop_the_choices_of_the_old_and_a_retuned_simulation_keeps_them():
    tuned = Analysis(
        SampleSeries("ar1"), settings=Settings("median", length=9), options={"report": {"title": "x"}}
    )
    assert tuned.with_source(SampleSeries()) == Analysis(settings=Settings("median"))
    retuned = tuned.with_source(SampleSeries("ar1", {"phi": 0.1}))
    assert (retuned.settings, retuned.options) == (tuned.settings, tuned.options)


@pytest.mark.parametrize("key", samples.SAMPLES)
def test_every_sample_reads(key):
    analysis = Analysis(SampleSeries(key) if key in samples.REAL else SampleSeries(key, n=60))
    rows = analysis.content.count(b"\n") - 1 if key in samples.REAL else 60
    assert len(analysis.series) == rows
    assert analysis.series.is_categorical == (key == "old_faithful")


def test_the_truth_is_known_for_simulated_series_only():
    ar1 = Analysis(SampleSeries("ar1", {"phi": 0.6}))
    assert ar1.with_settings(statistic="variance").truth == pytest.approx(1 / (1 - 0.36))
    assert ar1.with_settings(
        statistic="autocorrelation", statistic_options={"lag": 2}
    ).truth == pytest.approx(0.36)
    assert LYNX.truth is None


def test_an_analysis_can_go_to_another_process():
    assert len(PAIRS.series) == 120
    assert pickle.loads(pickle.dumps(PAIRS)) == PAIRS


def test_a_long_series_ignores_dependence_with_fewer_draws_and_the_textbook_error():
    long = Analysis(SampleSeries("ar1", n=50_000), settings=Settings(n_resamples=400))
    naive = long.ignoring_dependence().result()
    # Three standard errors of a standard deviation from 400 resamples.
    assert naive.standard_error == pytest.approx(long.series.values.std() / 50_000**0.5, rel=3 / 800**0.5)


@pytest.mark.parametrize("scheme", ["auto", "moving"])
def test_overruling_the_cycle_reaches_the_envelope_rule_its_script_and_its_pin(scheme):
    detected = Analysis().with_settings(scheme=scheme, length="envelope", n_resamples=50)
    overruled = detected.with_options("dependence", oscillation="no")
    length = tb.select_block_length(detected.series, "envelope", oscillating=False).length
    assert overruled.block_length() == questions.snapshot(overruled).block_length() == length
    assert detected.block_length() > 2 * length
    assert "oscillating=False" in "".join(questions.named("interval").answer(overruled).script_lines())
