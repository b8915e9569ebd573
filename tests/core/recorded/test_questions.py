"""Every question, with its default ``memory``, still gives the answers on record."""

import json

import numpy as np
import pytest

from tests.core.recorded import questions

RECORDED = json.loads(questions.RECORD.read_text())
NEAR = 0.15  # of the recorded interval's width
# The record's upper limits lack what centring hides of a drifting series, and held the truth too seldom.
WIDER_UNDER_DRIFT = (
    "bootstrap, Variance(), drifting",
    "bootstrap, Autocorrelation(), drifting",
    "ACF band, drifting",
)


def now_and_then(name):
    """Each has three rows: the estimates, the lower limits and the upper limits."""
    recorded = np.transpose(RECORDED[name])
    # A result may gain estimates, after those that it had.
    return np.transpose(questions.intervals(questions.CALLS[name]())[: recorded.shape[1]]), recorded


def assert_same(now, then):
    np.testing.assert_allclose(now, then, rtol=1e-7, atol=1e-10)


def assert_near(now, then):
    moved = np.abs(now - then) / (then[2] - then[1])
    assert (np.isclose(now, then) | (moved <= NEAR)).all(), f"{then.T} became {now.T}"


def test_every_call_is_on_record():
    assert list(RECORDED) == list(questions.CALLS)


@pytest.mark.parametrize("name", questions.EXACT)
def test_one_statistic_keeps_its_numbers(name):
    now, then = now_and_then(name)
    if name.startswith("bootstrap, upper limit") and not name.endswith(")"):
        # The recorded limit tripled the noise of its 499 resamples. The skewness now comes from a formula.
        assert now[2] - now[0] == pytest.approx(then[2] - then[0], rel=0.25)
        now, then = now[:2], then[:2]
    if name in WIDER_UNDER_DRIFT:
        assert now[2] > then[2]
        now, then = now[:1], then[:1]
    elif name == "bootstrap, lower limit, drifting":  # a spread that surely drifts is allowed more
        assert now[1] < then[1]
        now, then = now[:1], then[:1]
    elif name.startswith("bootstrap, Autocorrelation()"):  # its prior odds of drift are lower
        assert_near(now, then)
        now, then = now[:1], then[:1]
    assert_same(now, then)


@pytest.mark.parametrize("name", questions.FITTED)
def test_estimates_stay_and_limits_stay_near(name):
    now, then = now_and_then(name)
    assert_same(now[0], then[0])
    # A pair has bootstrap's interval, and Fieller's far limit of their ratio magnifies that move.
    if name.startswith("groups, repeats"):  # variances, whose recorded ratio held 99% to 100% of the time
        assert np.all((then[1] <= now[1]) & (now[2] <= then[2]))
        return
    main = slice(1 if name == "paired, absolute errors, short" else None)
    assert_near(now[:, main], then[:, main])


@pytest.mark.parametrize("name", questions.SIMULATED)
def test_bands_and_forecasts_stay_near(name):
    now, then = now_and_then(name)
    if not name.startswith("futures"):
        assert_same(now[0], then[0])
    if name in WIDER_UNDER_DRIFT:
        assert np.all((now[1] <= then[1]) & (then[2] < now[2]))
        return
    assert_near(now, then)


@pytest.mark.parametrize("name", questions.ESTIMATES_ONLY)
def test_pairs_and_many_series_keep_their_estimates(name):
    now, then = now_and_then(name)
    assert_same(now[0], then[0])
