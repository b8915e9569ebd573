"""The median of the slopes between all pairs of points (Theil 1950, Sen 1968), with memory allowed for."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from tsboot_core.inference.combining import Transformed
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.least_squares import least_squares
from tsboot_core.types import Array

_ALL_PAIRS = 2000  # values, up to which every slope is listed
_ROUGH_PAIRS = 200_000


class PairSlopes:
    """Quantiles of the slopes between pairs. Of many values they are found by counting, in time n log n."""

    def __init__(self, x: Array, y: Array) -> None:
        self._x, self._y, n = x, y, len(x)
        ties = np.unique(x, return_counts=True)[1].astype(float)
        self.count = n * (n - 1) / 2 - float(ties @ (ties - 1)) / 2
        if n <= _ALL_PAIRS:
            first, second = np.triu_indices(n, 1)
        else:  # golden-ratio strides spread some pairs evenly, to start the search from
            turns = np.arange(_ROUGH_PAIRS)
            first, second = (
                turns * n // _ROUGH_PAIRS,
                (turns * (math.sqrt(5) - 1) / 2 % 1 * n).astype(np.int64),
            )
        run = x[second] - x[first]
        self._listed = np.sort((y[second] - y[first])[run != 0] / run[run != 0])
        self._share_below = cache(self._count_below)

    def rough(self, share: float) -> float:
        return float(np.quantile(self._listed, min(max(share, 0), 1)))

    def quantile(self, share: float, precision: float = 1e-6) -> float:
        """``precision`` is in shares of the pairs, times the root of the number of values."""
        if len(self._x) <= _ALL_PAIRS or not 0.02 < share < 0.98:
            return self.rough(share)
        from scipy.optimize import brentq

        for span in (0.01, 0.1, 1):
            low, high = self.rough(share - span), self.rough(share + span)
            if low == high:
                return low
            if self._share_below(low) <= share <= self._share_below(high):
                close = precision * (high - low) / (2 * span * math.sqrt(len(self._x)))
                return float(brentq(lambda slope: self._share_below(slope) - share, low, high, xtol=close))
        return self.rough(share)

    def _count_below(self, slope: float) -> float:
        from scipy.stats import kendalltau

        n, tau = len(self._x), kendalltau(self._x, self._y - slope * self._x, method="asymptotic").statistic
        return 0.5 - float(np.nan_to_num(tau)) * math.sqrt(n * (n - 1) / 2 / self.count) / 2


def ties_matter(x: Array, y: Array) -> bool:
    """Whether tied values would move the median of the slopes by as much as its standard error.

    Their pairs all have the slope 0, to which the median sticks. A line that climbs through many distinct
    values spreads that effect thinly.
    """
    distinct, counts = np.unique(y, return_counts=True)
    tied, error = float(counts @ (counts - 1.0)) / (len(y) * (len(y) - 1)), 1 / (3 * math.sqrt(len(y)))
    if tied <= error or len(distinct) < 2:
        return False
    climbed = abs(PairSlopes(x, y).rough(0.5)) * np.ptp(x) / np.median(np.diff(distinct))
    return bool(tied > error * climbed)


def theil_sen(x: Array, y: Array, places: Array, method: LinearMethod) -> tuple[SamplingDistribution, Noise]:
    """Sen's interval, with the variance of Kendall's sum taken as that of a weighted sum of ranks."""
    from scipy.stats import rankdata

    slopes, n = PairSlopes(x, y), len(x)
    estimate = slopes.quantile(0.5, 1e-4)
    rest = y - estimate * x
    exact = np.ptp(rest) <= 1e-12 * np.abs(y).max()
    order = 2 * rankdata(x) - n - 1
    noise = Noise(least_squares(np.zeros(n) if exact else 2 * rankdata(rest) / n, places, [order]))
    weights = order / (2 * slopes.count)
    of_ranks = method.distribution(noise, weights)
    factor = half_width = of_ranks.short.half_width(0.95)
    if half_width:
        factor = (slopes.quantile(0.5 + half_width, 0.02) - slopes.quantile(0.5 - half_width, 0.02)) / (
            2 * half_width
        )
    found = Transformed.affine(of_ranks, estimate, factor)
    return method.beside_the_default(found, noise, weights, factor), noise
