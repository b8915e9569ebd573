"""The default on series that drift: the mean of three processes, and every statistic of one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import tsboot_core as tb
from benchmarks.runner import (
    Cell,
    Process,
    bootstraps,
    ideal_width,
    limits,
    series,
    warned,
)
from tsboot_core.types import Array

DRIFT_HEADS = ("Coverage (width)", "auto", "short", "Warned of drift")
_LONG, _SHORTER = 4000, 1000
_RUNS_FOR_TRUTH = 1000


@dataclass(frozen=True)
class FaintLevel(Process):
    """White noise plus 0.3 × an AR(1) of variance 1 with φ = 0.99."""

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        level = tb.processes.AR1(0.99).simulate(n, rng=rng, size=size) * np.sqrt(1 - 0.99**2)
        return rng.standard_normal((size, n)) + 0.3 * level


def interquartile_range(x: Array) -> float:
    ordered = np.sort(x)
    return float(ordered[3 * len(x) // 4] - ordered[len(x) // 4])


def mean_of_peaks(x: Array) -> float:
    return float(np.maximum(x[1:], x[:-1]).mean())


def _row(name: str, runs: Sequence[Any], statistic: Any, truth: float, spread: Array) -> list[object]:
    """``spread`` holds estimates from many series, whose central 95% is the ideal width."""
    count = 2000 if isinstance(statistic, tb.Statistic) and not statistic.depends_on_length else 300
    results = bootstraps(runs, statistic, n_resamples=count)
    cells = (Cell.of(limits(results, memory), truth, ideal_width(spread)) for memory in ("auto", "short"))
    return [name, *cells, f"{warned(results, 'slow_drift').mean():.0%}"]


def mean_rows(runs: int) -> Iterator[list[object]]:
    processes = {
        "Fractional noise, H = 0.7": tb.processes.FractionalNoise(0.7),
        "Fractional noise, H = 0.8": tb.processes.FractionalNoise(0.8),
        "White noise + 0.3 × AR(1), φ = 0.99": FaintLevel(),
    }
    for name, process in processes.items():
        means = process.simulate(_LONG, rng=0, size=2 * _RUNS_FOR_TRUTH).mean(axis=1)
        yield _row(name, list(series(process, _LONG, runs)), tb.Mean(), 0.0, means)


def statistic_rows(runs: int) -> Iterator[list[object]]:
    """Of fractional noise with H = 0.85. The truth is the statistic of all the runs put end to end."""
    runs = min(runs, _RUNS_FOR_TRUTH)
    x, other = np.split(series(tb.processes.FractionalNoise(0.85), _SHORTER, 2 * _RUNS_FOR_TRUTH), 2)
    pairs, returns = 10 + np.stack([x, (x + other) / np.sqrt(2)], axis=-1), 0.01 * x + 0.002
    plain = (
        *(tb.Mean(), tb.Median(), tb.Quantile(0.9), tb.TrimmedMean(), tb.ShareAbove(1.0)),
        *(tb.Variance(), tb.StandardDeviation(), tb.Skewness(), tb.Autocovariance(1), tb.Autocorrelation(1)),
        *(tb.ARCoefficient(2, 1), tb.SpectralDensity(0.1, window=40), interquartile_range, mean_of_peaks),
    )
    cases: list[tuple[Any, Array]] = [
        *((statistic, x) for statistic in plain),
        *((statistic, returns) for statistic in (tb.SharpeRatio(), tb.ExpectedShortfall(), tb.MaxDrawdown())),
        *((statistic, pairs) for statistic in (tb.Correlation(), tb.RatioOfMeans())),
        (tb.Proportion("wet"), np.where(x > 0.5, "wet", "dry")),
    ]
    for statistic, data in cases:
        bound = tb.bootstrap(data[0], statistic, n_resamples=99, rng=0).statistic
        spread = np.array([bound.value(one) for one in data])
        truth = spread.mean() if bound.depends_on_length else bound.value(np.concatenate(data))
        yield _row(bound.describe(), list(data[:runs]), statistic, truth, spread)
