"""Politis (1991), Figures 1 to 8: the variance of a mean, on a moving average and on the lynx series."""

from __future__ import annotations

from functools import partial

import numpy as np

import tsboot_core as tb
from tsboot_core.studies.papers.checks import MonteCarlo, PaperNumber, mean_of, simulated
from tsboot_core.studies.papers.plots import PAPER, TRUTH, Curves, Histogram, Line
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Array

_LENGTHS = np.arange(1, 41)
_VARIANCE = "Variance of the mean × number of values"


def _moving_curve(x: Array, seed: np.random.SeedSequence) -> Array:
    return tb.variance_curve(x, "moving", _LENGTHS).variances


def moving_average(study: Study) -> Reproduction:
    process, n = tb.processes.MA2(), 100
    truth = process.variance_of_mean(n)
    curves = study.measure(_moving_curve, study.simulate(process, n))
    average, (low, high) = curves.mean(axis=0), np.quantile(curves, [0.1, 0.9], axis=0)
    best = _LENGTHS[np.abs(curves - truth).argmin(axis=1)]
    notes = (
        "The paper's one series is not published, so its error here is the spread from series to series.",
        "The paper finds the gain over single values lost from blocks of 20 on. At 20 that happens in "
        f"{np.mean(curves[:, 19] <= curves[:, 0]):.0%} of our series: it belongs to the sample, not "
        "to the method.",
    )
    checks = (
        PaperNumber("True variance of the mean × number of values", "9", MonteCarlo(truth)),
        simulated("Estimate with blocks of 1", "3", mean_of(curves[:, 0]), 1),
        simulated("Estimate with blocks of 20", "3", mean_of(curves[:, 19]), 1),
        simulated("Length that comes closest to the truth", "10", mean_of(best), 1),
    )
    plot = Curves(
        "Figure 1. The moving-blocks variance against the block length",
        f"Single values give {average[0]:.1f} where the truth is {truth:.1f}. The average is highest, "
        f"{average.max():.1f}, with blocks of {_LENGTHS[average.argmax()]}; any one series strays far "
        "from it.",
        "Block length",
        _VARIANCE,
        (
            Line("Average, with the middle 80%", _LENGTHS, average, low=low, high=high),
            Line("One series", _LENGTHS, curves[0], "moving"),
            Line("Truth", _LENGTHS[[0, -1]], np.full(2, truth), TRUTH),
        ),
    )
    return Reproduction(checks, (plot,), f"{study.runs:,} series of {n} values", notes)


def _lynx() -> tb.Series:
    return tb.read_series(tb.sample_bytes("lynx"), column="lynx")


def _skewness(values: Array) -> float:
    deviations = values - values.mean()
    return float(np.mean(deviations**3) / np.mean(deviations**2) ** 1.5)


def lynx_variance(study: Study) -> Reproduction:
    lynx = _lynx()
    x = lynx.values
    jackknife, moving = (tb.variance_curve(x, kind, _LENGTHS).variances for kind in ("jackknife", "moving"))
    chances = np.arange(1, 51) / 100
    stationary = tb.variance_curve(x, "stationary", 1 / chances).variances
    chosen, rho = tb.select_block_length(x, "politis"), tb.acf(x, 40)
    normal, logged = (
        tb.bootstrap(x, scheme=tb.BlockJackknife(25), interval=name) for name in ("normal", "log_normal")
    )
    period = int(np.argmax(rho[5:15])) + 5
    checks = (
        PaperNumber("Mean", "1538.018", MonteCarlo(normal.estimate)),
        PaperNumber("Jackknife variance, blocks of 25", "2873828", MonteCarlo(jackknife[24])),
        PaperNumber("Jackknife variance, blocks of 22", "2853373", MonteCarlo(jackknife[21])),
        PaperNumber("Stationary bootstrap variance, p = 0.05", "2335502", MonteCarlo(stationary[4])),
        PaperNumber("Weighted sum of autocovariances", "-30533255", MonteCarlo(chosen.evidence.moment)),
        PaperNumber("Length that solves the paper's equation", "22", MonteCarlo(chosen.length)),
        PaperNumber("Length of the cycle, years", "10", MonteCarlo(period)),
        PaperNumber("Skewness of the data", "1.33", MonteCarlo(_skewness(x) * (1 - 1 / len(x)) ** 1.5)),
        PaperNumber("Standard error of the mean", "158.8", MonteCarlo(normal.standard_error)),
        PaperNumber("Normal interval, lower limit", "1226.8", MonteCarlo(normal.low)),
        PaperNumber("Normal interval, upper limit", "1849.3", MonteCarlo(normal.high)),
        PaperNumber("Log-normal interval, lower limit", "1256.3", MonteCarlo(logged.low)),
        PaperNumber("Log-normal interval, upper limit", "1882.9", MonteCarlo(logged.high)),
    )
    printed = {check.label: check.paper for check in checks}
    at_22_and_25 = np.array([printed[f"Jackknife variance, blocks of {b}"] for b in (22, 25)])
    plots = (
        Curves(
            "Figure 3. The variance against the block length",
            f"The variance rises to {jackknife.max() / 1e6:.1f} million with blocks of "
            f"{jackknife.argmax() + 1}, then swings with the cycle.",
            "Block length, years",
            _VARIANCE,
            (
                Line("Jackknife", _LENGTHS, jackknife, "jackknife"),
                Line("Moving blocks", _LENGTHS, moving, "moving"),
                Line("The paper", np.array([22, 25]), at_22_and_25, PAPER, joined=False),
            ),
        ),
        Curves(
            "Figure 2. Lynx trapped each year",
            f"The {len(x)} yearly counts run from {x.min():,.0f} to {x.max():,.0f}.",
            "Year",
            "Lynx trapped",
            (Line("Lynx", 1821 + np.arange(len(x)), x),),
        ),
        Curves(
            "Figure 4. The autocorrelations",
            f"Counts {period} years apart have a correlation of {rho[period]:.2f}.",
            "Lag, years",
            "Autocorrelation",
            (Line("Autocorrelation", np.arange(len(rho)), rho),),
        ),
        Histogram(
            "Figure 5. The counts are skewed",
            f"{np.mean(x < x.mean()):.0%} of the years lie below the mean.",
            "Lynx trapped",
            "Years",
            x,
            np.arange(0, 7001, 500),
        ),
        Curves(
            "Figure 8. The stationary bootstrap's variance",
            f"The variance is highest, {stationary.max() / 1e6:.1f} million, at p = "
            f"{chances[stationary.argmax()]:g}.",
            "Chance of starting a new block, p",
            _VARIANCE,
            (
                Line("Stationary blocks", chances, stationary, "stationary"),
                Line("The paper", chances[[4]], np.array([checks[3].paper]), PAPER, joined=False),
            ),
        ),
    )
    note = "The upper normal limit is 0.1 off because the paper works from a standard error rounded to 158.8."
    return Reproduction(checks, plots, "the paper's own data, without simulation", (note,))


def _hybrid(n_blocks: int, n_resamples: int, x: Array, seed: np.random.SeedSequence) -> tb.BootstrapResult:
    scheme = tb.Moving(25, n_blocks=n_blocks)
    return tb.bootstrap(x, scheme=scheme, interval="basic", n_resamples=n_resamples, rng=seed)


def _limits(n_blocks: int, n_resamples: int, x: Array, seed: np.random.SeedSequence) -> list[float]:
    result = _hybrid(n_blocks, n_resamples, x, seed)
    return [result.low, result.high, _skewness(result.replicates)]


def _resample(n_blocks: int, seed: np.random.SeedSequence, means: Array, number: int) -> Curves:
    x = _lynx().values
    drawn = tb.resample(x, tb.Moving(25), number + 1, length=25 * n_blocks, rng=seed).values[number]
    places = np.arange(1, len(drawn) + 1).reshape(n_blocks, -1)
    return Curves(
        "One resample",
        f"Its {n_blocks} blocks have a mean of {drawn.mean():,.0f}, which counts as {means[number]:,.0f} "
        f"once it is centred and scaled to {len(x)} years.",
        "Place in the resample",
        "Lynx trapped",
        tuple(
            Line(f"Block {i + 1}", at, drawn[at - 1], i % 2, in_legend=False) for i, at in enumerate(places)
        ),
    )


# The figure, its blocks and resamples, and the printed limits and skewness.
_HISTOGRAMS = ((6, 20, 500, ("1233.37", "1826.07", "0.333")), (7, 5, 100, ("1221.03", "1862.62")))


def lynx_histograms(study: Study) -> Reproduction:
    x, checks, plots = _lynx().values, [], []
    study.stages = len(_HISTOGRAMS)
    for figure, n_blocks, n_resamples, printed in _HISTOGRAMS:
        repeats = study.measure(partial(_limits, n_blocks, n_resamples), np.tile(x, (study.runs, 1)))
        for name, number, values in zip(
            ("lower limit", "upper limit", "skewness"), printed, repeats.T, strict=False
        ):
            checks.append(
                simulated(f"{n_blocks} blocks, {n_resamples} resamples: {name}", number, mean_of(values), 1)
            )
        seed = study.seed()
        one = _hybrid(n_blocks, n_resamples, x, seed)
        plots.append(
            Histogram(
                f"Figure {figure}. {n_resamples} resampled means, each from {n_blocks} blocks of 25",
                f"This run gives the 95% interval {one.low:,.0f} to {one.high:,.0f}.",
                "Mean number of lynx",
                "Resamples",
                one.replicates,
                np.arange(900, 2201, 50),
                resample=partial(_resample, n_blocks, seed, one.replicates),
            )
        )
    notes = (
        "The paper made each interval once. Ours is the average of many repeats, and the paper's error is "
        "their spread.",
        "Our resampled means are centred and rescaled to a series of 114 years. The paper draws them raw, so "
        "its Figure 6 is narrower.",
    )
    return Reproduction(tuple(checks), tuple(plots), f"{study.runs:,} repeats of each bootstrap", notes)
