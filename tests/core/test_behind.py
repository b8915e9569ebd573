"""A replicate's resample, drawn again, must give that replicate."""

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core.studies.papers import reproduce
from tsboot_core.teaching import resample_behind

X = tb.processes.AR1(0.6).simulate(120, rng=3) + 10
NUMBERS = range(0, 100, 9)
SCHEMES = [
    *(kind(7) for kind in (tb.Moving, tb.Circular, tb.NonOverlapping, tb.Stationary, tb.MatchedBlocks)),
    *(kind(7) for kind in (tb.Subsampling, tb.BlockJackknife, tb.CorrelatedWeights, tb.DependentWild)),
    *(kind() for kind in (tb.IID, tb.ARSieve, tb.PostBlackened, tb.MarkovLocal, tb.GaussianProcess)),
]


def replayed(x, statistic=None, scheme=None):
    result = tb.bootstrap(x, statistic, scheme=scheme, n_resamples=100, rng=5)
    return result.replicates[NUMBERS], [resample_behind(x, result, i, rng=5) for i in NUMBERS]


def in_line(a, b):
    """Replicates are centred and scaled."""
    return abs(np.corrcoef(a, b)[0, 1]) == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("scheme", SCHEMES, ids=repr)
def test_the_mean_of_the_resample_is_the_replicate(scheme):
    replicates, drawn = replayed(X, scheme=scheme)
    values = [X[one.positions] if one.positions is not None else one.values for one in drawn]
    if drawn[0].weights is not None:
        values = [X * one.weights for one in drawn]
    assert in_line(replicates, [one.mean() for one in values])


def test_tapered_blocks_are_those_that_were_faded():
    replicates, drawn = replayed(X, scheme=tb.Tapered(8))
    assert in_line(
        replicates, [(X[one.positions].reshape(-1, 8) @ tb.Tapered(8).taper()).sum() for one in drawn]
    )


def test_a_median_and_a_function_are_of_the_same_blocks():
    replicates, drawn = replayed(X, tb.Median(), tb.Circular(10))
    assert replicates == pytest.approx([np.median(X[one.positions]) for one in drawn])
    replicates, drawn = replayed(X, lambda v: np.mean(v**3), tb.Automatic("short"))
    assert in_line(replicates, [np.mean(X[one.positions] ** 3) for one in drawn])


@pytest.mark.parametrize("scheme", [None, tb.Circular(10)], ids=repr)
def test_a_drawdown_is_that_of_the_whole_series_drawn(scheme):
    replicates, drawn = replayed((X - 10) / 100, tb.MaxDrawdown(), scheme)
    assert in_line(replicates, [tb.MaxDrawdown().estimates(one.values) for one in drawn])


def test_the_default_draws_residuals_and_its_new_series_keeps_the_memory():
    replicates, drawn = replayed(X)
    assert in_line(replicates, [one.residuals[one.positions].sum() for one in drawn])
    assert np.mean([tb.acf(one.values, 1)[1] for one in drawn]) == pytest.approx(tb.acf(X, 1)[1], abs=0.1)
    assert np.mean([one.values.std() for one in drawn]) == pytest.approx(X.std(), rel=0.1)
    replicates, drawn = replayed(X, tb.Variance())
    assert in_line(np.log(replicates), [one.residuals[one.positions].sum() for one in drawn])


def test_resamples_that_were_left_out_do_not_shift_the_numbers():
    x = np.r_[np.zeros(40), 1, 3, 2, 5, np.zeros(16)]
    result = tb.bootstrap(
        x, tb.Skewness(), scheme=tb.Circular(6), interval="percentile", n_resamples=200, rng=0
    )
    assert len(result.replicates) < 200
    last = len(result.replicates) - 1
    drawn = x[resample_behind(x, result, last, rng=0).positions]
    assert result.replicates[last] == pytest.approx(tb.Skewness().estimates(drawn))


def test_a_bands_replicates_give_its_largest_errors():
    band = tb.acf_band(X, 4, n_resamples=100, rng=0)
    errors = np.abs(np.arctanh(band.replicates) - np.arctanh(band.estimate)).max(axis=1)
    assert band.max_modulus == pytest.approx(errors * 120**0.5)


def test_the_papers_resamples_are_those_of_their_histogram():
    plot = reproduce("politis-histograms", runs=5).plots[0]
    means = [np.mean([line.y for line in plot.resample(i).lines]) for i in NUMBERS]
    assert in_line(plot.values[NUMBERS], means)
