"""What every block length makes of many series whose truth is known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tsboot_core.dependence.correlation import centred
from tsboot_core.processes import Process
from tsboot_core.teaching.intervals import INTERVALS_SHOWN
from tsboot_core.types import Array

_SERIES, _FEWEST_SERIES, _MOST_VALUES, _EXAMPLES = 500, 100, 2_000_000, 25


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
    def fullest_length(self) -> int:
        """Beyond it the average falls again: a long block's mean is tied to the mean of its own series."""
        return int(self.block_lengths[np.argmax(self.average)])

    @property
    def sags(self) -> bool:
        """Whether that fall can be seen, and is not a cycle's doing."""
        after = self.average[self.fullest_length - 1 :]
        steady = (after - np.minimum.accumulate(after)).max() < 0.03
        return bool(steady and self.fullest_length > 1 and after[-1] + 0.05 < after[0] < 1.1 and self.works)

    @property
    def best_length(self) -> int:
        return int(self.block_lengths[np.argmin(self.total)])

    @property
    def works(self) -> bool:
        """Whether the best length is right on average to within half of the truth."""
        return bool(abs(self.average[self.best_length - 1] - 1) < 0.5)

    @property
    def longer_are_erratic(self) -> bool:
        """Whether the variance is the greater fault at most lengths up to five times the best."""
        longer = slice(self.best_length, 5 * self.best_length)
        return bool(2 * np.sum(self.variance[longer] > self.squared_bias[longer]) > len(self.total[longer]))


def trade_off(process: Process, n: int, *, rng: int, longest: int = 150) -> TradeOff:
    runs = process.simulate(n, rng=rng, size=min(_SERIES, max(_MOST_VALUES // n, _FEWEST_SERIES)))
    shares = circular_variances(runs, min(longest, n // 2))
    shares /= process.variance_of_mean(n)
    lengths = np.arange(1, shares.shape[1] + 1)
    return TradeOff(lengths, shares[:_EXAMPLES].copy(), shares.mean(axis=0), shares.var(axis=0))


def circular_variances(runs: Array, longest: int) -> Array:
    """The "circular" variance curve of every row at lengths 1 to ``longest``, from one FFT."""
    n = runs.shape[-1]
    gamma = np.fft.irfft(np.abs(np.fft.rfft(centred(runs))) ** 2, n)[:, :longest] / n
    # Summing twice gives Bartlett's weights.
    return (2 * np.cumsum(gamma, axis=1) - gamma[:, :1]).cumsum(axis=1) / np.arange(1, longest + 1)


def typical_series(process: Process, n: int, longest: int, *, rng: int) -> Array:
    """Of a hundred series, the one that the bootstrap treats most as it does the average."""
    runs = process.simulate(n, rng=rng, size=INTERVALS_SHOWN)
    return runs[most_typical(circular_variances(runs, longest))]


def most_typical(variances: Array) -> int:
    """The row whose variance curve strays least from the average one."""
    return int(np.argmin(np.abs(np.log(variances / variances.mean(axis=0))).max(axis=1)))
