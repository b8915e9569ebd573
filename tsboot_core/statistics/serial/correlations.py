"""Autocovariances and autocorrelations, from rows of lagged products."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.correlation import autocovariances_of, centred
from tsboot_core.series.checks import whole_number
from tsboot_core.statistics.base import Sample, ratio
from tsboot_core.statistics.scales import FISHER
from tsboot_core.statistics.serial.windows import WindowStatistic
from tsboot_core.statistics.stabilising import StabilisingTransform, autocorrelation_transform
from tsboot_core.types import Array


def _lag_covariance(values: Array, lag: int) -> Array:
    z, n = centred(values), values.shape[-1]
    return np.einsum("...t,...t->...", z[..., : n - lag], z[..., lag:]) / n


@dataclass(frozen=True)
class _AtOneLag(WindowStatistic):
    lag: int = 1
    _: KW_ONLY
    window: int | None = None
    step: int | None = None

    _least_lag = 1

    def __post_init__(self) -> None:
        self._set(lag=whole_number(self.lag, "The lag", self._least_lag))
        self._check_window(self.span)

    def describe(self) -> str:
        return f"lag-{self.lag} {self.label.lower()}"

    @property
    def span(self) -> int:
        return self.lag + 1


@dataclass(frozen=True)
class Autocovariance(_AtOneLag):
    """The covariance of values ``lag`` steps apart, about the overall mean and divided by n.

    Parameters
    ----------
    lag
        How many steps apart the two values are.
    {window/step}
    """

    label = "Autocovariance"
    _least_lag = 0

    def estimates(self, values: Array) -> Array:
        return _lag_covariance(values, self.lag)

    def columns(self, z: Array) -> Array:
        return self._lagged_products(z, [self.lag])

    def from_means(self, means: Array) -> Array:
        return means[1] - means[0] ** 2

    def linearise(self, means: Array, changes: Array) -> Array:
        return changes[1] - 2 * means[0][..., None] * changes[0]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        return float(autocovariances(self.lag)[-1])


@dataclass(frozen=True)
class Autocorrelations(WindowStatistic):
    """The vector of autocorrelations at lags 1 to ``max_lag``, for bands."""

    max_lag: int
    _: KW_ONLY
    window: int | None = None
    step: int | None = None
    label = "Autocorrelations"
    bounds = (-1.0, 1.0)
    scale = FISHER

    def describe(self) -> str:
        return f"autocorrelations up to lag {self.max_lag}"

    @property
    def span(self) -> int:
        return self.max_lag + 1

    def estimates(self, values: Array) -> Array:
        gamma = np.moveaxis(autocovariances_of(values, self.max_lag), -1, 0)
        return ratio(gamma[1:], gamma[0], gamma[0])

    def columns(self, z: Array) -> Array:
        return self._lagged_products(z, range(self.span))

    def from_means(self, means: Array) -> Array:
        return np.clip(_correlations(means), -1, 1)

    def linearise(self, means: Array, changes: Array) -> Array:
        return _linearise_correlations(means, changes)

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> Array:
        gamma = autocovariances(self.max_lag)
        return gamma[1:] / gamma[0]


@dataclass(frozen=True)
class Autocorrelation(_AtOneLag):
    """The autocovariance at ``lag`` divided by the variance.

    Parameters
    ----------
    lag
        How many steps apart the two values are.
    {window/step}
    """

    label = "Autocorrelation"
    bounds = (-1.0, 1.0)
    scale = FISHER

    def estimates(self, values: Array) -> Array:
        variance = _lag_covariance(values, 0)
        return ratio(_lag_covariance(values, self.lag), variance, variance)

    def columns(self, z: Array) -> Array:
        return self._lagged_products(z, [0, self.lag])

    def from_means(self, means: Array) -> Array:
        return np.clip(_correlations(means)[0], -1, 1)

    def linearise(self, means: Array, changes: Array) -> Array:
        return _linearise_correlations(means, changes)[0]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        gamma = autocovariances(self.lag)
        return float(gamma[-1] / gamma[0])

    def stabiliser(self, sample: Sample, memory: AutocorrelationTime | None) -> StabilisingTransform:
        if memory is None or (self.step or 1) > 1 or sample.row_edges is not None:
            return super().stabiliser(sample, memory)
        return autocorrelation_transform(centred(sample.values), self.lag, memory)


def _correlations(means: Array) -> Array:
    """From the means of x[t], x[t]² and each x[t] x[t + lag]."""
    return ratio(means[2:] - means[0] ** 2, means[1] - means[0] ** 2, means[1])


def _linearise_correlations(means: Array, changes: Array) -> Array:
    covariances = changes[1:] - 2 * means[0][..., None] * changes[0]
    numerators = covariances[1:] - _correlations(means)[..., None] * covariances[0]
    return ratio(numerators, (means[1] - means[0] ** 2)[..., None], means[1][..., None])
