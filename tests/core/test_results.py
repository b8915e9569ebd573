"""Every answer is a common result, and every warning a caution of a documented kind."""

import inspect
import pickle
import re
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb

CORE = Path(tb.__file__).parent
LYNX = tb.read_series(tb.sample_bytes("lynx"))
X, Y = tb.processes.AR1(0.5).simulate(120, rng=0, size=2)
# What each question is asked of, where one series will not do.
INPUTS = {
    "bootstrap_each": {"data": {"<a>": X, "b": Y}, "best": "lowest"},
    "change": {"at": 60},
    "compare_groups": {"groups": {"<a>": X, "b": Y}},
    "compare_paired": {"a": X, "b": Y},
    "cross_spectrum_band": {"x": np.column_stack([X, Y])},
    "experiment": {"arm": Y > 0},
    "regression": {"on": pd.DataFrame({"<a>": Y})},
}
QUESTIONS = [
    name
    for name in tb.__all__
    if inspect.isfunction(function := getattr(tb, name))
    and {"scheme", "confidence_level", "rng"} <= set(inspect.signature(function).parameters)
    and name != "stretch_test"
]


def ask(name, **options):
    function = getattr(tb, name)
    first = next(iter(inspect.signature(function).parameters))
    return function(**{first: X, **INPUTS.get(name, {})}, n_resamples=50, rng=0, **options)


answer = cache(ask)


def kinds(result):
    return {warning.kind for warning in result.warnings}


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_answer_is_a_common_result(name):
    result = answer(name)
    assert isinstance(result, tb.Result) and result.explanation
    assert all(isinstance(warning, tb.Caution) for warning in result.warnings)
    frame = result.to_frame()
    assert frame.index.is_unique and len(frame) == len(result.estimates)
    assert ((frame.low <= frame.estimate) & (frame.estimate <= frame.high)).all()
    lines = repr(result).splitlines()
    assert len(lines) <= 10 and max(map(len, lines)) <= 100
    assert result.explanation.split()[0] in result.summary()
    assert "<table" in result._repr_html_() and "<a>" not in result._repr_html_()
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_frame().equals(frame) and kinds(copy) == kinds(result)


@pytest.mark.parametrize("name", QUESTIONS)
def test_every_question_takes_the_default_as_a_scheme_and_gives_one_that_repeats_it(name):
    first = answer(name)
    taken = inspect.signature(getattr(tb, name)).parameters
    own = {key: getattr(first, key) for key in ("scheme", "interval") if key in taken}
    for again in (ask(name, scheme=tb.Automatic()), ask(name, **own)):
        assert again.to_frame().equals(first.to_frame())


def test_other_things_print_in_a_few_lines():
    things = [
        LYNX,
        tb.check_stationarity(LYNX),
        tb.envelope(LYNX),
        tb.error_by_length(LYNX),
        tb.fit_ar(LYNX),
        tb.fit_process(LYNX),
        tb.fit_vlmc("aab" * 30),
        tb.periodogram(LYNX),
        tb.resample(LYNX, tb.Automatic(), 3, rng=0),
        tb.select_block_length(LYNX, "envelope"),
        tb.variance_curve(LYNX),
        tb.CoverageStudy(tb.processes.AR1(), 30, n_runs=2, n_resamples=20).run(),
    ]
    assert [repr(thing) for thing in things if len(repr(thing)) > 250] == []


def test_warnings_are_declared_as_cautions():
    """The type checker then holds every warning to the declaration."""
    sources = [path.read_text("utf-8") for path in CORE.rglob("*.py")]
    assert not any(re.search(r"warnings: (tuple|list)\[str", source) for source in sources)


def test_a_series_goes_into_numpy_and_pandas():
    assert np.mean(LYNX) == pytest.approx(1538.0175)
    assert (LYNX.to_pandas().name, LYNX.to_pandas().idxmax()) == (LYNX.name, 1904)


def test_a_model_that_fits_badly_is_warned_of():
    curved = tb.processes.ExponentialAR().simulate(2000, rng=0)
    few = {"n_resamples": 20, "rng": 0}
    assert "poor_fit" in kinds(tb.bootstrap(LYNX, scheme=tb.NonlinearAR(), **few))
    assert "poor_fit" in kinds(tb.bootstrap(curved, scheme=tb.ARSieve(), **few))
    assert "poor_fit" in kinds(tb.acf_band(curved, scheme=tb.ARSieve(), **few))
    assert "poor_fit" not in kinds(tb.bootstrap(curved, scheme=tb.PostBlackened(), **few))
    assert "poor_fit" not in kinds(tb.bootstrap(X, scheme=tb.ARSieve(), **few))


def test_steps_that_spoil_the_question_are_warned_of():
    line, few = X + np.arange(120) / 20, {"n_resamples": 20, "rng": 0}
    level = tb.prepare(line, tb.Detrend())
    assert "detrended" in kinds(tb.bootstrap(level, tb.Median(), **few)) & kinds(tb.trend_test(level, **few))
    assert "detrended" not in kinds(tb.bootstrap(level, tb.Variance(), **few))
    assert "differenced" in kinds(tb.bootstrap(tb.prepare(line, tb.Difference()), **few))
    assert "differenced" in kinds(tb.bootstrap(tb.prepare(line, tb.Difference(12)), **few))
    for step in (tb.Difference(), tb.Difference(12)):
        assert "differenced" not in kinds(tb.bootstrap(tb.prepare(line.cumsum(), step), **few))


@pytest.mark.parametrize("name", ["trend_test", "spectrum_band", "compare_groups"])
def test_the_published_variants_are_warned_of(name):
    assert "as_published" in kinds(ask(name, as_published=True)) - kinds(answer(name))


def test_the_result_names_the_test_that_ran():
    for result, name in (
        (answer("compare_groups"), "Welch's F"),
        (ask("compare_groups", as_published=True), "χ²"),
    ):
        assert result.verdict.name == name and name in result.explanation
        assert len(result.verdict.degrees_of_freedom) == (1 if name == "χ²" else 2)


@pytest.mark.parametrize("height", [0.0, 0.5, 0.75, 0.9, 3.0])
def test_the_trend_test_removes_just_the_seasons_that_the_slope_allows_for(height):
    noise = tb.processes.WhiteNoise().simulate(240, rng=0)
    x = pd.Series(
        noise + height * np.sin(np.arange(240) * np.pi / 6), pd.date_range("2000", periods=240, freq="MS")
    )
    few = {"n_resamples": 50, "rng": 0}
    unasked, kept = tb.trend_test(x, **few), tb.trend_test(x, remove_season=False, **few)
    assert unasked.season_removed == bool(tb.slope(x).season) == (height > 0)
    assert ("season" in kinds(tb.bootstrap(x, **few))) == ("season" in kinds(kept)) == (height > 0.75)
    assert np.array_equal(kept.values, x)
    assert np.array_equal(unasked.low, tb.trend_test(x, remove_season=unasked.season_removed, **few).low)


@pytest.mark.parametrize("oscillating", [None, True, False])
def test_overruling_the_cycle_reaches_the_scheme(oscillating):
    scheme = tb.Moving("envelope", oscillating=oscillating)
    used = tb.bootstrap(LYNX, scheme=scheme, n_resamples=20, rng=0).scheme.block_length
    assert used == tb.select_block_length(LYNX, "envelope", oscillating=oscillating).length
    assert (used > 30) == (oscillating is not False)
