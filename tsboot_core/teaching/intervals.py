"""A hundred intervals against a known truth."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtrit

from tsboot_core.inference.bootstrap import bootstrap
from tsboot_core.processes import AR1, Process
from tsboot_core.schemes import Scheme
from tsboot_core.types import Array, Progress

LEVEL = 0.95
INTERVALS_SHOWN = 100


@dataclass(frozen=True)
class UnitAR1(AR1):
    """An AR(1) of variance 1 with the same noise for every φ, so that a slider changes only the memory."""

    def coefficients(self) -> tuple[tuple[float], tuple[float]]:
        return (self.phi,), ((1 - self.phi**2) ** 0.5,)

    def _draw(self, size: int, n: int, rng: np.random.Generator) -> Array:
        noise = rng.standard_normal((size, n))
        noise[:, 0] /= (1 - self.phi**2) ** 0.5
        return self._filter(noise)


@dataclass(frozen=True, eq=False)
class HitsAndMisses:
    """95% intervals, one for each of a hundred series. ``example`` is the first series."""

    example: Array
    truth: float
    estimates: Array
    low: Array
    high: Array

    @property
    def hits(self) -> Array:
        return (self.low <= self.truth) & (self.truth <= self.high)


def hundred_intervals(
    process: Process, n: int, *, scheme: Scheme | None, rng: int, progress: Progress | None = None
) -> HitsAndMisses:
    """Student's intervals if there is no ``scheme``, and else the bootstrap's, on the same series."""
    runs = process.simulate(n, rng=rng, size=INTERVALS_SHOWN)
    means = runs.mean(axis=1)
    margin = stdtrit(n - 1, (1 + LEVEL) / 2) * runs.std(axis=1, ddof=1) / np.sqrt(n)
    low, high = means - margin, means + margin
    for i in [] if scheme is None else np.flatnonzero(margin):
        result = bootstrap(runs[i], scheme=scheme, confidence_level=LEVEL, n_resamples=300, rng=rng + int(i))
        low[i], high[i] = result.low, result.high
        if progress:
            progress((i + 1) / len(runs))
    return HitsAndMisses(runs[0].copy(), process.mean(), means, low, high)


def independent_equivalent(process: Process, n: int) -> float:
    """How many independent values fix the mean as well as ``n`` from the process."""
    return n * process.variance() / process.variance_of_mean(n)


def ordinary_coverage(process: Process, n: int) -> float:
    """How often Student's 95% interval holds the mean in the long run, by the normal approximation."""
    sample_variance = (n * process.variance() - process.variance_of_mean(n)) / (n - 1)
    half_width = stdtrit(n - 1, (1 + LEVEL) / 2) * np.sqrt(sample_variance / process.variance_of_mean(n))
    return float(2 * ndtr(half_width) - 1)


def error_of_mean(process: Process, n: int) -> float:
    """The true standard error of the mean of ``n`` values."""
    return float(np.sqrt(process.variance_of_mean(n) / n))
