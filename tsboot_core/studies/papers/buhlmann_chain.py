"""Bühlmann (2002), Figures 8 to 10 and Table 1: the Markov chain sieve on a binary series."""

from __future__ import annotations

from functools import partial

import numpy as np
from scipy.special import chdtri

import tsboot_core as tb
from tsboot_core.studies.papers.checks import (
    Check,
    Claim,
    PaperNumber,
    mean_of,
    more_accurate,
    share_of,
    simulated,
    summary_of,
)
from tsboot_core.studies.papers.contests import PAPER_RUNS, contest, entry_boxes, quantile_panels
from tsboot_core.studies.papers.plots import PAPER, TRUTH, Curves, Line
from tsboot_core.studies.papers.study import Reproduction, Study
from tsboot_core.types import Array

PROCESS, N, LEVEL = tb.processes.BinaryAR(), 128, 0.9
_ONES = tb.Proportion((1,))
_FIVE_ONES = tb.Proportion((1,) * 5, from_model=True)
_CHOSEN_BLOCKS = tb.Moving("buhlmann_kunsch")


def binary_mean(study: Study) -> Reproduction:
    schemes: dict[str, tb.Scheme] = {
        f"Chain, {share:.0%}": tb.VLMCSieve(chdtri(1, 1 - share) / 2) for share in (0.95, 0.97, 0.99)
    }
    schemes |= {"Blocks of 5": tb.Moving(5), "Chosen blocks": _CHOSEN_BLOCKS}
    study.stages = len(schemes)
    estimates = study.sampling_distribution(PROCESS, N, _ONES.estimates)
    entries = *chains, fixed, chosen = contest(study, study.simulate(PROCESS, N), _ONES, estimates, schemes)

    def saving(errors: Array) -> float:
        means = errors.mean(axis=0)
        return 100 * (1 - means[: len(chains)].min() / means[len(chains) :].min())

    best_saving = summary_of(saving, np.column_stack([entry.variance_errors for entry in entries]))
    checks: tuple[Check, ...] = (
        *(
            more_accurate(
                f"Quantiles: “{chain.name}” beats “{chosen.name}”",
                chain.quantile_errors,
                chosen.quantile_errors,
            )
            for chain in chains
        ),
        simulated(
            "Variance: the best chain's MSE is below the best blocks', %", "20.5", best_saving, PAPER_RUNS
        ),
        more_accurate(
            f"Variance: “{chosen.name}” beats “{fixed.name}”", chosen.variance_errors, fixed.variance_errors
        ),
        *chosen.quartile_checks("6", "8", "9"),
    )
    note = (
        "A chain's percentage names the point of χ² that sets its cutoff: the higher, the shorter its memory."
    )
    size = f"{study.runs:,} series of {N} values, 500 resamples each"
    return Reproduction(checks, (entry_boxes(8, entries), quantile_panels(8, entries)), size, (note,))


def _five_ones(x: Array, seed: np.random.SeedSequence) -> float:
    return _FIVE_ONES.value(x)


def binary_pattern(study: Study) -> Reproduction:
    n, n_resamples, truth_runs = 512, study.pick(40, 200), study.pick(300, 3000)
    study.stages = 3
    estimates = study.measure(_five_ones, study.simulate(PROCESS, n, truth_runs))
    schemes = {"Chain, 95%": tb.VLMCSieve(), "Blocks of 8": tb.Moving(8)}
    entries = chain, blocks = contest(
        study, study.simulate(PROCESS, n), _FIVE_ONES, estimates, schemes, n_resamples
    )
    outliers = (
        "The paper too sees a few wild variances from the chain, and they weigh heavily in a squared error."
    )
    checks = (
        more_accurate("Quantiles: the chain beats blocks", chain.quantile_errors, blocks.quantile_errors),
        more_accurate(
            "Variance: the chain beats blocks", chain.variance_errors, blocks.variance_errors, outliers
        ),
    )
    note = f"A chain is fitted to every resample. The truth is from {truth_runs:,} further series."
    size = f"{study.runs:,} series of {n} values, {n_resamples} resamples each"
    return Reproduction(checks, (entry_boxes(9, entries), quantile_panels(9, entries)), size, (note,))


# Scheme and interval; then the printed coverage, median length and its MAD.
_TABLE_1 = {
    "Blocks": (_CHOSEN_BLOCKS, "basic", "0.71 0.262 0.041"),
    "Chain": (tb.VLMCSieve(), "basic", "0.74 0.276 0.063"),
    "Blocks, BCa": (_CHOSEN_BLOCKS, "bca", "0.75 0.258 0.041"),
    "Chain, calibrated": (tb.VLMCSieve(), "calibrated", "0.84 0.368 0.122"),
}


def table_interval(
    name: str, x: Array, seed: np.random.SeedSequence, n_resamples: int = 500
) -> tb.BootstrapResult:
    """With 500 resamples, each level of the double bootstrap has the paper's 100."""
    scheme, interval, _ = _TABLE_1[name]
    return tb.bootstrap(
        x, _ONES, scheme=scheme, interval=interval, confidence_level=LEVEL, n_resamples=n_resamples, rng=seed
    )


def _intervals(names: list[str], x: Array, seed: np.random.SeedSequence) -> list[tuple[float, float, float]]:
    results = [table_interval(name, x, seed) for name in names]
    return [
        (r.low <= PROCESS.mean() <= r.high, r.high - r.low, r.calibration.level if r.calibration else LEVEL)
        for r in results
    ]


def _mad(values: Array) -> float:
    return float(1.4826 * np.median(np.abs(values - np.median(values))))


def calibration(study: Study) -> Reproduction:
    # The uncalibrated intervals are cheap, so a small study gives them further series.
    names, further = list(_TABLE_1), min(9 * study.runs, PAPER_RUNS - study.runs)
    study.stages = 2 if further > 0 else 1
    series = study.simulate(PROCESS, N)
    outcomes = study.measure(partial(_intervals, names), series)
    hits, _, levels = outcomes.T
    columns = list(outcomes.swapaxes(0, 1))
    if further > 0:
        more = study.measure(partial(_intervals, names[:-1]), study.simulate(PROCESS, N, further))
        columns[:-1] = np.concatenate([outcomes[:, :-1], more]).swapaxes(0, 1)
    checks: list[Check] = []
    coverages = []
    for (name, (*_, printed)), column in zip(_TABLE_1.items(), columns, strict=True):
        hit, length = column[:, 0], column[:, 1]
        coverage, median, spread = printed.split()
        paper_error = np.sqrt(float(coverage) * (1 - float(coverage)) / PAPER_RUNS)
        coverages.append(PaperNumber(f"{name}: coverage", coverage, share_of(hit), paper_error))
        checks += [
            coverages[-1],
            simulated(f"{name}: median length", median, summary_of(np.median, length), PAPER_RUNS),
            simulated(f"{name}: MAD of the length", spread, summary_of(_mad, length), PAPER_RUNS),
        ]
    corrected = mean_of(levels[-1])
    checks += [
        Claim("Calibration raises the chain's coverage", "gain in coverage", mean_of(hits[3] - hits[1])),
        Claim(
            "The calibrated chain covers more often than BCa", "gain in coverage", mean_of(hits[3] - hits[2])
        ),
        simulated("Mean level after calibration", "0.973", corrected, PAPER_RUNS),
        simulated("Level after calibration, one series (Figure 10)", "0.967", corrected, 1),
    ]
    typical = series[np.argsort(levels[-1])[len(series) // 2]]
    notes = (
        "The paper does not name its first-order interval; ours is the basic one.",
        "The paper spells out MAD as mean absolute deviation. We take R's mad(), the scaled median "
        "absolute deviation.",
    )
    size = f"{len(columns[0]):,} series of {N} values with 500 resamples; {study.runs:,} are calibrated"
    plots = (_coverage_plot(coverages, hits[1], hits[3]), _calibration_plot(study, typical))
    return Reproduction(tuple(checks), plots, size, notes)


def _coverage_plot(checks: list[PaperNumber], before: Array, after: Array) -> Curves:
    names = np.array(list(_TABLE_1))
    ours, our_errors, paper, paper_errors = np.array(
        [(c.ours.value, c.ours.error, c.paper, c.paper_error) for c in checks]
    ).T
    return Curves(
        "Table 1. Coverage of 90% intervals, ± one standard error",
        f"Of the {len(before):,} series that were calibrated, the chain's interval covered the truth in "
        f"{before.sum():.0f} before calibration and in {after.sum():.0f} after.",
        "",
        "Coverage",
        (
            Line("Ours", names, ours, error=our_errors, joined=False),
            Line("The paper, with our error bars", names, paper, PAPER, error=paper_errors, joined=False),
            Line("Nominal", names, np.full(len(names), LEVEL), TRUTH),
        ),
    )


def _calibration_plot(study: Study, x: Array) -> Curves:
    inner = study.pick(100, 500)
    curve = table_interval("Chain, calibrated", x, study.seed(), 5 * inner).calibration
    assert curve is not None
    shown = curve.nominal >= 0.5
    return Curves(
        f"Figure 10. Calibration on one typical series, from {inner} × {inner} resamples",
        f"To cover {LEVEL:.0%} of the time, this series needs a nominal level of {curve.level:.1%}.",
        "Nominal level",
        "Coverage among the resamples",
        (
            Line("Double bootstrap", curve.nominal[shown], curve.actual[shown], "vlmcsieve"),
            Line(
                "Correction",
                np.array([0.5, curve.level, curve.level]),
                np.array([LEVEL, LEVEL, curve.actual[shown][0]]),
                "moving",
            ),
            Line("No correction needed", np.array([0.5, 1]), np.array([0.5, 1]), TRUTH),
        ),
    )
