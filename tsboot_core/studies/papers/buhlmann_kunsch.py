"""Bühlmann and Künsch (1994), section 6: blocks and correlated weights of a chosen length."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

import tsboot_core as tb
from tsboot_core.studies.papers.checks import MonteCarlo, PaperNumber, mean_of, simulated, summary_of
from tsboot_core.studies.papers.plots import PAPER, TRUTH, Line, PlotSet
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Array

PAPER_RUNS, _PAPER_TRUTH_RUNS, _RESAMPLES = 200, 1000, 500

MODELS = {
    "M1": tb.processes.BuhlmannKunschM1(),
    "M2": tb.processes.BuhlmannKunschM2(),
    "M3": tb.processes.BuhlmannKunschM3(),
}
SCHEMES = {"blocks": tb.Moving("buhlmann_kunsch"), "weights": tb.CorrelatedWeights("buhlmann_kunsch")}

# A row for each model: the true variance; then mean, standard deviation and relative MSE for each scheme.
_TABLES = {
    ("mean", 480): (
        "24.47  18.72 5.89 0.113  20.80 5.34 0.070",
        "5.79  6.40 1.47 0.076  6.19 1.47 0.069",
        "6.40  5.05 1.04 0.071  4.99 1.25 0.087",
    ),
    ("mean", 120): (
        "26.04  12.93 6.85 0.323  17.07 9.51 0.252",
        "5.81  7.02 2.27 0.196  7.83 2.60 0.322",
        "6.14  4.90 1.52 0.102  5.46 1.74 0.093",
    ),
    ("median", 480): (
        "26.31  21.54 8.90 0.147  24.06 8.70 0.117",
        "8.14  9.61 3.24 0.191  9.52 3.22 0.185",
        "7.69  7.08 2.03 0.076  7.22 2.49 0.108",
    ),
    ("median", 120): (
        "28.45  15.50 10.16 0.335  21.03 15.13 0.351",
        "7.66  10.27 4.82 0.512  12.16 5.87 0.932",
        "7.56  6.82 3.24 0.193  7.06 3.98 0.282",
    ),
}
_WEIGHTS_DIFFER = (
    "Our correlated weights tend to find a larger and less steady variance than the paper's, above all on "
    "short series, where the correction factor is large."
)
_BOUNDED = (
    "The paper's correction for correlated weights grows without bound as the length nears n/6, and "
    "the paper "
    "does not say how it dealt with that. We hold the length to n/8 and the correction to a factor of 2."
)


def bootstrap_variance(
    statistic: tb.Statistic, scheme: tb.Scheme, x: Array, seed: np.random.SeedSequence
) -> float:
    result = tb.bootstrap(x, statistic, scheme=scheme, interval="normal", n_resamples=_RESAMPLES, rng=seed)
    return len(x) * result.standard_error**2


def _true_variance(study: Study, model: str, statistic: str, n: int) -> MonteCarlo:
    if statistic == "mean":
        return MonteCarlo(MODELS[model].variance_of_mean(n))
    # These processes are symmetric about zero.
    return mean_of(n * study.sampling_distribution(MODELS[model], n, partial(np.median, axis=1)) ** 2)


def _scheme_checks(
    name: str, printed: list[str], variances: Array, truth: MonteCarlo, note: str
) -> list[PaperNumber]:
    mean, spread, relative_error = printed
    ratios = variances / truth.value
    squared = mean_of((ratios - 1) ** 2)
    # The relative MSE also inherits the error of the true variance that it is measured from.
    slope = 2 * np.mean((ratios - 1) * ratios)
    ours = MonteCarlo(squared.value, math.hypot(squared.error, slope * truth.error / truth.value))
    theirs = math.hypot(squared.error_with(PAPER_RUNS), slope * math.sqrt(2 / _PAPER_TRUTH_RUNS))
    return [
        PaperNumber(f"{name}: mean", mean, mean_of(variances), float(spread) / math.sqrt(PAPER_RUNS), note),
        simulated(f"{name}: standard deviation", spread, summary_of(np.std, variances), PAPER_RUNS, note),
        PaperNumber(f"{name}: relative MSE", relative_error, ours, theirs, note),
    ]


def variance_table(statistic: str, n: int, study: Study) -> Reproduction:
    study.stages = len(MODELS) * len(SCHEMES)
    estimator = tb.Mean() if statistic == "mean" else tb.Median()
    checks, panels, shares = [], {}, []
    for model, row in zip(MODELS, _TABLES[statistic, n], strict=True):
        printed, series = row.split(), study.simulate(MODELS[model], n)
        truth = _true_variance(study, model, statistic, n)
        truth_error = float(printed[0]) * math.sqrt(2 / _PAPER_TRUTH_RUNS)
        checks.append(PaperNumber(f"{model}: true variance", printed[0], truth, truth_error))
        means = []
        for (name, scheme), numbers, note in zip(
            SCHEMES.items(), (printed[1:4], printed[4:]), ("", _WEIGHTS_DIFFER), strict=True
        ):
            variances = study.measure(partial(bootstrap_variance, estimator, scheme), series)
            checks += _scheme_checks(f"{model}, {name}", numbers, variances, truth, note)
            means.append(checks[-3])
        panels[f"{model}: {MODELS[model].label}"] = _panel(means, truth.value)
        shares.append(means[0].ours.value / truth.value)
    plot = PlotSet(
        f"The mean bootstrap variance of the {statistic}, ± two standard errors",
        "On average, blocks find {:.0%}, {:.0%} and {:.0%} of the true variance.".format(*shares),
        "",
        f"Variance of the {statistic} × number of values",
        panels,
        same_scale=False,
    )
    size = f"{study.runs:,} series of {n} values from each model, {_RESAMPLES} resamples each"
    return Reproduction(tuple(checks), (plot,), size, (_BOUNDED,))


def _panel(means: list[PaperNumber], truth: float) -> tuple[Line, ...]:
    names = np.array([name.capitalize() for name in SCHEMES])
    ours, our_errors, paper, paper_errors = np.array(
        [(mean.ours.value, mean.ours.error, mean.paper, mean.paper_error) for mean in means]
    ).T
    return (
        Line("Ours", names, ours, error=2 * our_errors, joined=False),
        Line("The paper, with our error bars", names, paper, PAPER, error=2 * paper_errors, joined=False),
        Line("Truth", names, np.full(len(names), truth), TRUTH),
    )
