"""The default on series that drift: the mean of three processes, and every statistic of one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import tsboot_core as tb
from benchmarks.runner import (
    LENGTHS,
    Cell,
    Process,
    bootstraps,
    ideal_width,
    limits,
    percent,
    series,
    warned,
)
from tsboot_core.types import Array

DRIFT_HEADS = ("Coverage (width)", "auto", "short", "Warned of drift")
_LONG, _SHORTER = 4000, 1000
_RUNS_FOR_TRUTH = 1000
_BAND_LAGS = 10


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


def _band_holds(runs: Array, truth: Array, memory: str) -> str:
    bands = (tb.acf_band(x, len(truth), scheme=tb.Automatic(memory), n_resamples=500, rng=0) for x in runs)
    return percent([np.all((band.low <= truth) & (truth <= band.high)) for band in bands])


def hard_rows(runs: int) -> Iterator[list[object]]:
    """Where drift hides part of the truth: a variance under drifting volatility, and the band."""
    process, noise = tb.processes.FractionalNoise(0.8), series(tb.processes.WhiteNoise(), _LONG, runs)
    stormy = np.exp(0.4 * series(process, _LONG, runs)) * noise
    yield _row(
        "Variance of exp(0.4 × H = 0.8) × noise",
        list(stormy),
        tb.Variance(),
        np.exp(0.32),
        stormy.var(axis=1),
    )
    truth = process.autocorrelations(_BAND_LAGS)[1:]
    for n in (*LENGTHS, _SHORTER):
        held = [_band_holds(series(process, n, runs), truth, memory) for memory in ("auto", "short")]
        yield [f"The band over {_BAND_LAGS} lags, H = 0.8, n = {n:,}", *held, ""]
