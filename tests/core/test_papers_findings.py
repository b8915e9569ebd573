"""The core against the papers' simulations. "Reference" values come from a separate implementation."""

import math
from functools import partial

import numpy as np
import pytest
from scipy.stats import binomtest

import tsboot_core as tb
from tsboot_core.studies.papers import buhlmann_chain, buhlmann_kunsch, peifer, reproduce
from tsboot_core.studies.papers.checks import AGREES, PaperNumber, mean_of, share_of, simulated
from tsboot_core.studies.papers.study import Study


def study(runs):
    return Study(runs, False, np.random.SeedSequence(0))


def assert_agrees(reference, ours, reference_runs):
    check = simulated("", reference, ours, reference_runs)
    assert check.verdict == AGREES, check


def test_the_lynx_numbers_have_every_printed_digit():
    checks = reproduce("politis-lynx").checks
    assert {check.verdict for check in checks} == {AGREES}
    inexact = [check for check in checks if round(check.ours.value, check.decimals) != check.paper]
    assert [(check.paper, round(check.ours.value, 1)) for check in inexact] == [(1849.3, 1849.2)]


@pytest.mark.parametrize(
    ("model", "runs", "mean", "spread"),
    [(0, 200, "17.5", "2.6"), (1, 200, "24.6", "3.4"), (2, 20, "29.7", "2.5")],
)
def test_the_envelope_selector_chooses_the_reference_lengths(model, runs, mean, spread):
    model, work = peifer.MODELS[model], study(runs)
    checks = peifer.length_checks(work, model, work.simulate(model.process, 1000))
    assert_agrees(mean, checks[0].ours, 1000)
    assert_agrees(spread, checks[1].ours, 1000)


@pytest.mark.parametrize(
    ("model", "n", "reference"),
    [
        ("M1", 480, "18.25"),
        ("M2", 480, "6.11"),
        ("M3", 480, "5.03"),
        ("M1", 120, "13.53"),
        ("M2", 120, "6.80"),
        ("M3", 120, "4.65"),
    ],
)
def test_blocks_of_the_plug_in_length_give_the_reference_variance(model, n, reference):
    work = study(200)
    measure = partial(buhlmann_kunsch.bootstrap_variance, tb.Mean(), buhlmann_kunsch.SCHEMES["blocks"])
    variances = work.measure(measure, work.simulate(buhlmann_kunsch.MODELS[model], n))
    assert_agrees(reference, mean_of(variances), 200)


def band_hits(process, series, length, kind):
    truth = process.autocorrelations(10)[1:]
    options = {"scheme": tb.Moving(length), "kind": kind, "n_resamples": 300}
    bands = (tb.acf_band(x, 10, rng=seed, **options) for seed, x in enumerate(series))
    return np.array([np.all((band.low <= truth) & (truth <= band.high)) for band in bands])


def hits_by_brute_force(process, series, length, *, own_mean):
    """Politis's equal-tailed band, written out. The paper keeps the data's mean in every resample."""
    rng, truth, hits = np.random.default_rng(1), np.arctanh(process.autocorrelations(10)[1:]), []

    def fisher(means):
        gamma = means[..., :-1] - own_mean * means[..., -1:] ** 2
        return np.arctanh(np.clip(gamma[..., 1:] / gamma[..., :1], -0.999999, 0.999999))

    for x in series:
        windows = np.lib.stride_tricks.sliding_window_view(x - x.mean(), 11)
        rows = np.column_stack([windows * windows[:, :1], windows[:, 0]])
        blocks = np.lib.stride_tricks.sliding_window_view(rows, length, axis=0).mean(axis=-1)
        k = math.ceil(len(rows) / length)
        resamples = blocks[rng.integers(len(blocks), size=(k, 300))].mean(axis=0)
        errors = (fisher(resamples) - fisher(blocks.mean(axis=0))) * math.sqrt(k * length / len(rows))
        actual = np.arctanh(tb.acf(x, 10)[1:]) - truth
        low, high = np.quantile(errors.min(axis=1), 0.025), np.quantile(errors.max(axis=1), 0.975)
        hits.append(low <= actual.min() and actual.max() <= high)
    return np.array(hits)


@pytest.mark.parametrize(
    ("process", "n", "length", "kind", "reference"),
    [
        (tb.processes.SignedSquareARMA(), 200, 15, "equal_tailed", "0.95"),
        (tb.processes.SignedSquareARMA(), 200, 15, "symmetric", "0.94"),
        (tb.processes.AR1(0.8), 1000, 20, "equal_tailed", "0.92"),
    ],
)
def test_the_band_has_the_reference_coverage(process, n, length, kind, reference):
    hits = band_hits(process, process.simulate(n, rng=0, size=300), length, kind)
    assert_agrees(reference, share_of(hits), 1000)


def test_the_papers_band_covers_85_in_100_on_a_short_ar1_and_removing_each_resamples_mean_helps():
    process = tb.processes.AR1(0.8)
    series = process.simulate(200, rng=0, size=400)
    ours = band_hits(process, series, 15, "equal_tailed")
    papers, own_mean = (hits_by_brute_force(process, series, 15, own_mean=flag) for flag in (False, True))
    assert_agrees("0.85", share_of(papers), 1000)
    assert PaperNumber("", "0.000", mean_of(1.0 * ours - own_mean)).verdict == AGREES
    gain = mean_of(1.0 * ours - papers)
    assert gain.value > 2 * gain.error


def test_the_sieve_beats_blocks_on_the_linear_model():
    against_fixed, against_chosen, _, *quartiles = reproduce("buhlmann-linear", rng=0).checks
    assert (against_fixed.verdict, against_chosen.verdict) == (AGREES, AGREES)
    for reference, quartile in zip(("13", "21", "33"), quartiles, strict=True):
        assert_agrees(reference, quartile.ours, 100)


def test_the_sieve_loses_to_blocks_on_the_nonlinear_model():
    claims = reproduce("buhlmann-nonlinear", runs=50, rng=0).checks[:4]
    assert [claim.verdict for claim in claims] == [AGREES] * 4


def test_the_chain_sieve_covers_as_in_the_paper():
    series = buhlmann_chain.PROCESS.simulate(buhlmann_chain.N, rng=0, size=60)
    results = [buhlmann_chain.table_interval("Chain", x, np.random.SeedSequence(0)) for x in series]
    covered = np.array([result.low <= 0.5 <= result.high for result in results])
    assert PaperNumber("", "0.81", share_of(covered), math.sqrt(0.81 * 0.19 / 100)).verdict == AGREES


def test_calibration_raises_the_coverage():
    # The chain gains 4 points, which takes thousands of runs to show. Short, persistent series gain 20.
    series = tb.processes.AR1(0.8).simulate(20, rng=0, size=60)

    def covered(interval):
        options = {"interval": interval, "confidence_level": 0.7, "n_resamples": 200, "rng": 1}
        results = [tb.bootstrap(x, scheme=tb.ARSieve(1), **options) for x in series]
        return np.array([result.low <= 0 <= result.high for result in results])

    plain, calibrated = covered("basic"), covered("calibrated")
    gained, lost = np.sum(calibrated & ~plain), np.sum(plain & ~calibrated)
    assert binomtest(int(gained), int(gained + lost), alternative="greater").pvalue < 0.05
    assert abs(calibrated.mean() - 0.7) < abs(plain.mean() - 0.7)
