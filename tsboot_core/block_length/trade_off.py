"""How wrong the block variance is likely to be at each length, judged by an autoregression."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.block_length.curves import checked_length, default_lengths
from tsboot_core.dependence.autoregression import yule_walker
from tsboot_core.dependence.correlation import autocovariances_of
from tsboot_core.statistics import StatisticLike, sample_of
from tsboot_core.types import Array

_FORGOTTEN = 1e-9


@dataclass(frozen=True, eq=False)
class ErrorCurve:
    """The mean (``expected``) and the ``variance`` of the block variance ÷ the true one, at each length."""

    block_lengths: Array
    expected: Array
    variance: Array

    @property
    def squared_bias(self) -> Array:
        return (self.expected - 1) ** 2

    @property
    def mean_squared_error(self) -> Array:
        return self.squared_bias + self.variance

    @property
    def best_length(self) -> int:
        return int(self.block_lengths[np.argmin(self.mean_squared_error)])

    @property
    def overshoots(self) -> bool:
        """Whether some lengths give clearly too much, as they do for a cycle or a zigzag."""
        return bool(self.expected.max() > 1.1)

    def of_standard_error(self) -> ErrorCurve:
        """The same for the square root, by the delta method."""
        return ErrorCurve(self.block_lengths, np.sqrt(self.expected), self.variance / (4 * self.expected))


def error_curve(
    x: Any,
    block_lengths: Iterable[float] | None = None,
    *,
    statistic: StatisticLike = None,
    overlapping: bool = True,
) -> ErrorCurve:
    """The bias and the noise of ``variance_curve``, were the series its fitted normal autoregression.

    The model keeps the signs of the autocorrelations, so a cycle's swings cancel as they do in the data.
    For 1 ≪ length ≪ n this is equation (6) of Peifer and others (2005).

    ``x``, ``block_lengths`` and ``statistic`` are as for ``variance_curve``. The model is fitted to the
    statistic's influence series. Blocks that are not ``overlapping`` are noisier.
    """
    z = sample_of(x, statistic).rows.influence
    n = len(z)
    given = default_lengths(n) if block_lengths is None else block_lengths
    lengths = np.array([checked_length(length, n) for length in given], dtype=int)
    gamma = _model_autocovariances(z / np.ptp(z)) if np.ptp(z) else np.ones(1)
    # totals[k] is the variance of the sum of k values in a row.
    totals = np.r_[0, np.cumsum(2 * np.cumsum(np.pad(gamma, (0, n - len(gamma)))) - gamma[0])]
    truth = totals[n] / n
    expected, variance = np.empty((2, len(lengths)))
    for i, b in enumerate(lengths):
        count, step = (n - b + 1, 1) if overlapping else (n // b, b)
        apart = step * np.arange(min(count, (b + len(gamma)) // step + 1))
        pairs = np.where(apart > 0, 2, 1) * (1 - apart / step / count) / count
        covariances = (totals[apart + b] + totals[np.abs(apart - b)] - 2 * totals[apart]) / (2 * b)
        # Blocks are measured from the series' own mean, which takes this much from every covariance.
        centring = pairs @ covariances
        expected[i] = max(covariances[0] - centring, _FORGOTTEN * truth)
        variance[i] = 2 * max(pairs @ covariances**2 - centring**2, 0)
    return ErrorCurve(lengths, expected / truth, variance / truth**2)


def _model_autocovariances(z: Array) -> Array:
    """Until they have died away. A Yule–Walker fit shares its first few with the data."""
    from scipy.signal import lfilter, lfiltic

    fit = yule_walker(z)
    known, polynomial = autocovariances_of(z, fit.order), np.r_[1, -fit.coefficients]
    if fit.order == 0:
        return known
    radius = np.clip(np.abs(np.roots(polynomial)).max(), _FORGOTTEN, 1 - _FORGOTTEN)
    further = min(len(z) - len(known), math.ceil(math.log(_FORGOTTEN) / math.log(radius)))
    start = lfiltic([1], polynomial, known[::-1])
    return np.r_[known, lfilter([1], polynomial, np.zeros(further), zi=start)[0]]
