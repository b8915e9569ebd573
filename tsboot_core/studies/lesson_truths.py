"""The numbers behind the lessons that compare many simulated series with a known truth."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, stdtrit

from tsboot_core.data.processes import AR1, Process
from tsboot_core.dependence.correlation import centred
from tsboot_core.inference.bootstrap import bootstrap
from tsboot_core.types import Array, Progress

LEVEL = 0.95
INTERVALS_SHOWN = 100
_SERIES = 500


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
    """95% intervals for the mean, one for each of a hundred series. ``example`` is the first series."""

    example: Array
    truth: float
    estimates: Array
    low: Array
    high: Array

    @property
    def hits(self) -> Array:
        return (self.low <= self.truth) & (self.truth <= self.high)


def hundred_intervals(
    process: Process, n: int, *, ordinary: bool, rng: int, progress: Progress | None = None
) -> HitsAndMisses:
    """Student's intervals if ``ordinary``, and else the default bootstrap's, on the same series."""
    runs = process.simulate(n, rng=rng, size=INTERVALS_SHOWN)
    means = runs.mean(axis=1)
    margin = stdtrit(n - 1, (1 + LEVEL) / 2) * runs.std(axis=1, ddof=1) / np.sqrt(n)
    low, high = means - margin, means + margin
    for i in [] if ordinary else np.flatnonzero(margin):
        result = bootstrap(runs[i], confidence_level=LEVEL, n_resamples=300, rng=rng + int(i))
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
    reach = stdtrit(n - 1, (1 + LEVEL) / 2) * np.sqrt(sample_variance / process.variance_of_mean(n))
    return float(2 * ndtr(reach) - 1)


@dataclass(frozen=True, eq=False)
class TradeOff:
    """The circular bootstrap's variance of the mean as a share of the true one, over many series."""

    block_lengths: Array
    examples: Array
    average: Array
    variance: Array

    @property
    def squared_bias(self) -> Array:
        return (self.average - 1) ** 2

    @property
    def total(self) -> Array:
        return self.squared_bias + self.variance

    @property
    def ripples(self) -> bool:
        """Whether the error has a second valley worth the name, as it does for a cycle."""
        slopes = np.sign(np.diff(self.total[: len(self.total) // 2]))
        return bool(np.count_nonzero(np.diff(slopes) > 0) > 1 and self.average.max() > 1.1)

    @property
    def best_length(self) -> int:
        return int(self.block_lengths[np.argmin(self.total)])


def trade_off(process: Process, n: int, *, rng: int, longest: int = 150, examples: int = 25) -> TradeOff:
    shares = circular_variances(process.simulate(n, rng=rng, size=_SERIES), min(longest, n // 2))
    shares /= process.variance_of_mean(n)
    lengths = np.arange(1, shares.shape[1] + 1)
    return TradeOff(lengths, shares[:examples].copy(), shares.mean(axis=0), shares.var(axis=0))


def circular_variances(runs: Array, longest: int) -> Array:
    """The "circular" variance curve of every row at lengths 1 to ``longest``, from one FFT."""
    n = runs.shape[-1]
    gamma = np.fft.irfft(np.abs(np.fft.rfft(centred(runs))) ** 2, n)[:, :longest] / n
    # Summing twice gives Bartlett's weights.
    return (2 * np.cumsum(gamma, axis=1) - gamma[:, :1]).cumsum(axis=1) / np.arange(1, longest + 1)
