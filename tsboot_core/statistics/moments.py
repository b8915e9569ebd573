"""Mean, variance, standard deviation, and the correlation of two columns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tsboot_core.statistics.base import SmoothStatistic, ratio
from tsboot_core.statistics.scales import FISHER, LOG
from tsboot_core.types import Array


@dataclass(frozen=True)
class Mean(SmoothStatistic):
    """The arithmetic mean."""

    label = "Mean"
    is_level = is_linear = True

    def estimates(self, values: Array) -> Array:
        return values.mean(axis=-1)

    def columns(self, z: Array) -> Array:
        return z[None]

    def from_means(self, means: Array) -> Array:
        return means[0]

    def linearise(self, means: Array, changes: Array) -> Array:
        return changes[0]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        return mean


@dataclass(frozen=True)
class Variance(SmoothStatistic):
    """The mean squared deviation from the mean, divided by n."""

    label = "Variance"
    bounds = (0.0, np.inf)
    scale = LOG

    def columns(self, z: Array) -> Array:
        return np.stack([z, z * z])

    def from_means(self, means: Array) -> Array:
        return _variance(means)

    def linearise(self, means: Array, changes: Array) -> Array:
        return changes[1] - 2 * means[0][..., None] * changes[0]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        return float(autocovariances(0)[0])


@dataclass(frozen=True)
class StandardDeviation(SmoothStatistic):
    """The square root of the variance."""

    label = "Standard deviation"
    bounds = (0.0, np.inf)
    scale = LOG

    def columns(self, z: Array) -> Array:
        return Variance().columns(z)

    def from_means(self, means: Array) -> Array:
        return np.sqrt(_variance(means))

    def linearise(self, means: Array, changes: Array) -> Array:
        slope = ratio(self.from_means(means) / 2, _variance(means), means[1])
        return Variance().linearise(means, changes) * slope[..., None]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        return float(np.sqrt(autocovariances(0)[0]))


def _variance(means: Array) -> Array:
    variance = means[1] - means[0] ** 2
    return np.where(variance > 1e-10 * means[1], variance, 0.0)


@dataclass(frozen=True)
class Correlation(SmoothStatistic):
    """Pearson's correlation of two columns: an (n, 2) array, or a series read with ``second_column``."""

    label = "Correlation"
    bounds = (-1.0, 1.0)
    scale = FISHER

    @property
    def n_columns(self) -> int:
        return 2

    def columns(self, z: Array) -> Array:
        x, y = z
        return np.stack([x, y, x * x, y * y, x * y])

    def _parts(self, means: Array) -> tuple[Array, Array, Array]:
        """The correlation, and the reciprocals of the two variances."""
        x, y, xx, yy, xy = means
        over_x, over_y = ratio(np.ones_like(x), xx - x * x, xx), ratio(np.ones_like(y), yy - y * y, yy)
        return np.clip((xy - x * y) * np.sqrt(over_x * over_y), -1, 1), over_x, over_y

    def from_means(self, means: Array) -> Array:
        return self._parts(means)[0]

    def linearise(self, means: Array, changes: Array) -> Array:
        x, y = means[0][..., None], means[1][..., None]
        r, over_x, over_y = (part[..., None] for part in self._parts(means))
        dx, dy, dxx, dyy, dxy = changes
        spreads = (dxx - 2 * x * dx) * over_x + (dyy - 2 * y * dy) * over_y
        return (dxy - x * dy - y * dx) * np.sqrt(over_x * over_y) - r / 2 * spreads
