"""The one piece of inference behind the four questions, against the exact variance w'Σw."""

import numpy as np
import pytest
from pytest import approx

import tsboot_core as tb
from tests.core.sums.made_up import SHORT, E, F, N, numbers

PHI = 0.7
QUESTIONS = {
    "slope": lambda y, x, **options: tb.slope(y, **options).estimates[0],
    "change": lambda y, x, **options: tb.change(
        y, at=2 * len(y) // 3, baseline="average", **options
    ).estimates[0],
    "regression": lambda y, x, **options: tb.regression(y, on=x, **options)["x"],
    "paired": lambda y, x, **options: tb.compare_paired(y + x, x, **options).estimates[0],
}
each_question = pytest.mark.parametrize("question", QUESTIONS)


def simulated(n, size=None):
    noise, x = (tb.processes.AR1(phi).simulate(n, rng=seed, size=size) for seed, phi in enumerate([PHI, 0.8]))
    return noise, x


def exact_error(question, x, present):
    from scipy.signal import fftconvolve

    n = len(x)
    column = {"slope": np.arange(n), "change": np.arange(n) >= 2 * n // 3, "regression": x}.get(question)
    weights = present * (1.0 if column is None else column - column[present].mean())
    weights /= weights @ weights
    covariances = PHI ** np.abs(np.arange(-200, 201)) / (1 - PHI**2)
    return np.sqrt(weights @ fftconvolve(weights, covariances, "same"))


@each_question
@pytest.mark.parametrize(("n", "missing"), [(4000, 0), (4000, 0.4), (20_000, 0)])
def test_the_standard_error_is_the_exact_one(question, n, missing):
    noise, x = simulated(n)
    present = np.random.default_rng(0).random(n) >= missing
    found = QUESTIONS[question](np.where(present, noise, np.nan), x, scheme=SHORT)
    assert found.standard_error == approx(exact_error(question, x, present), rel=0.15)


@each_question
@pytest.mark.parametrize("scheme", [tb.Circular(30), tb.Stationary(30), tb.Tapered(40), tb.ARSieve()])
def test_named_schemes_find_it_too(question, scheme):
    noise, x = simulated(2000)
    found = QUESTIONS[question](noise, x, scheme=scheme, n_resamples=200, rng=0)
    assert found.standard_error == approx(exact_error(question, x, np.ones(2000, bool)), rel=0.3)


def test_intervals_hold_the_truth_under_memory():
    """160 intervals. Those that ignore the memory hold about 60%; the benchmark has the fine measure."""
    found = [ask(y, x) for y, x in zip(*simulated(N, 40), strict=True) for ask in QUESTIONS.values()]
    assert np.mean([one.low < 0 < one.high for one in found]) >= 0.9


def test_a_random_walk_is_given_the_error_of_a_random_walk():
    walk = np.random.default_rng(0).normal(size=1000).cumsum()
    assert tb.slope(walk).standard_error == approx(np.sqrt(6 / 5 / len(walk)), rel=0.2)


@each_question
def test_units_and_level_do_not_matter(question):
    plain, scaled = QUESTIONS[question](E, F), QUESTIONS[question](1e-6 * E, F)
    assert numbers(scaled) == approx(tuple(1e-6 * value for value in numbers(plain)), rel=1e-5)
    assert QUESTIONS[question](E + 1e7, F).standard_error == approx(plain.standard_error, rel=1e-4)


@each_question
@pytest.mark.parametrize("scheme", [SHORT, tb.Automatic("long"), tb.Circular(5)])
def test_the_p_value_agrees_with_the_interval(question, scheme):
    found = QUESTIONS[question](E, F, scheme=scheme, confidence_level=0.9, n_resamples=200, rng=0)
    assert [found.p_value(found.low), found.p_value(found.high)] == approx([0.1, 0.1], abs=1e-3)


@each_question
def test_the_allowance_for_drift_widens_and_keeps_the_short_limits(question):
    y = E + 1.5 * np.sin(np.arange(N) / 11)
    short, long = (QUESTIONS[question](y, F, scheme=tb.Automatic(memory)) for memory in ("short", "long"))
    assert long.low < short.low and short.high < long.high
    assert (long.drift.short_low, long.drift.short_high) == approx((short.low, short.high))
