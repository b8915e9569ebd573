"""The default beyond the suite's settings: short and very persistent series, other levels and statistics."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

import tsboot_core as tb
from benchmarks.runner import (
    Cell,
    Process,
    bootstraps,
    limits,
    series,
    warned,
)
from tsboot_core.studies.truth import true_value, true_variance
from tsboot_core.types import Array

FURTHER_HEADS = ("Statistic", "Process", "n", "Level", "Coverage", "Standard error ÷ true", "Warned")
_MODERATE = tb.processes.AR1(0.7)


@dataclass(frozen=True)
class Case:
    """A ``function`` computes the statistic in the built-in one's place."""

    statistic: tb.Statistic
    process: Process = _MODERATE
    n: int = 120
    level: float = 0.95
    function: Callable[[Array], float] | None = None


def _variance(x: Array) -> float:
    deviations = x - x.sum() / len(x)
    return float(deviations @ deviations) / len(x)


def _median(x: Array) -> float:
    ordered = np.sort(x)
    return float(ordered[len(x) // 2] + ordered[(len(x) - 1) // 2]) / 2


def _lag_one(x: Array) -> float:
    deviations = x - x.sum() / len(x)
    return float(deviations[1:] @ deviations[:-1] / (deviations @ deviations))


CASES = (
    *(Case(tb.Mean(), process, n) for process in (tb.processes.WhiteNoise(), _MODERATE) for n in (20, 50)),
    Case(tb.Variance(), n=30),
    Case(tb.Median(), n=30),
    *(Case(tb.Mean(), tb.processes.AR1(phi), n) for phi in (0.95, 0.99) for n in (120, 480)),
    *(Case(statistic, level=level) for statistic in (tb.Mean(), tb.Variance()) for level in (0.8, 0.99)),
    Case(tb.Quantile(0.9)),
    Case(tb.TrimmedMean()),
    Case(tb.Autocovariance(2)),
    Case(tb.Autocorrelation(5)),
    Case(tb.ARCoefficient(2, 1)),
    Case(tb.SpectralDensity(0.1, window=22)),
    Case(tb.Proportion([1, 1]), tb.processes.BinaryAR()),
    Case(tb.Variance(), function=_variance),
    Case(tb.Median(), function=_median),
    Case(tb.Autocorrelation(1), function=_lag_one),
)


def further_rows(runs: int) -> Iterator[list[object]]:
    for case in CASES:
        # A plain function is called once a resample, so it gets fewer.
        count = 400 if case.function else 2000
        drawn, statistic = series(case.process, case.n, runs), case.function or case.statistic
        results = bootstraps(drawn, statistic, confidence_level=case.level, n_resamples=count)
        truth = true_value(case.process, case.statistic)
        true_error = np.sqrt(true_variance(case.process, case.statistic, case.n) / case.n)
        yield [
            case.statistic.describe() + (", as a function" if case.function else ""),
            f"AR(1), φ = {case.process.phi}"
            if isinstance(case.process, tb.processes.AR1)
            else case.process.label,
            case.n,
            f"{100 * case.level:g}",
            Cell.of(limits(results), truth),
            f"{np.median([result.standard_error for result in results]) / true_error:.2f}",
            f"{warned(results, 'too_short').mean():.0%}",
        ]
