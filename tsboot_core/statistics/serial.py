"""Statistics of serial dependence. Their rows are windows of the series, so that no join breaks a pair.

These are the "blocks of blocks" of Politis (1991): row i covers ``window`` values from position
i × ``step``, and a block length counts rows.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.data.checks import is_number, whole_number
from tsboot_core.data.series import Series
from tsboot_core.dependence.autoregression import levinson
from tsboot_core.dependence.correlation import autocovariances_of, centred
from tsboot_core.dependence.spectrum import hann_taper
from tsboot_core.errors import InputError
from tsboot_core.statistics.base import SmoothStatistic, Statistic, ratio
from tsboot_core.statistics.scales import FISHER, LOG
from tsboot_core.types import Array

MIN_ROWS = 4
MAX_AR_ORDER = 20
MAX_CELLS = 30_000_000


class WindowStatistic(SmoothStatistic):
    window: int | None
    step: int | None

    def _check_window(self, shortest: int) -> None:
        if self.window is not None:
            self._set(window=whole_number(self.window, "The window's length", shortest))
        if self.step is not None:
            self._set(step=whole_number(self.step, "The window's step", 1))

    def n_rows(self, n: int) -> int:
        return max(0, (n - (self.window or self.span)) // (self.step or 1) + 1)

    def values_from(self, series: Series) -> Array:
        if self.n_rows(len(series)) < MIN_ROWS:
            raise InputError(
                f"{len(series):,} values are too few for the {self.describe()}: they give fewer than "
                f"{MIN_ROWS} windows. Choose a smaller lag, window or step."
            )
        return super().values_from(series)

    def _shifted(self, z: Array, lag: int) -> Array:
        """The value ``lag`` places into each stretch of ``span`` values."""
        return z[..., lag : z.shape[-1] - self.span + 1 + lag]

    def _by_window(self, terms: Array) -> Array:
        """Average one term for each stretch of ``span`` values over each window."""
        per_window = (self.window or self.span) - self.span + 1
        windows = sliding_window_view(terms, per_window, axis=-1)[..., :: self.step or 1, :]
        return windows[..., 0] if per_window == 1 else windows.mean(axis=-1)

    def _lagged_products(self, z: Array, lags: Sequence[int]) -> Array:
        first = self._shifted(z, 0)
        return np.stack(
            [self._by_window(first), *(self._by_window(first * self._shifted(z, k)) for k in lags)]
        )


def _lag_covariance(values: Array, lag: int) -> Array:
    z, n = centred(values), values.shape[-1]
    return np.einsum("...t,...t->...", z[..., : n - lag], z[..., lag:]) / n


@dataclass(frozen=True)
class Autocovariance(WindowStatistic):
    """The covariance of values ``lag`` steps apart, about the overall mean and divided by n."""

    lag: int = 1
    _: KW_ONLY
    window: int | None = None
    step: int | None = None
    label = "Autocovariance"

    def __post_init__(self) -> None:
        self._set(lag=whole_number(self.lag, "The lag", 0))
        self._check_window(self.span)

    def describe(self) -> str:
        return f"lag-{self.lag} autocovariance"

    @property
    def span(self) -> int:
        return self.lag + 1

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
class Autocorrelation(WindowStatistic):
    """The autocovariance at ``lag`` divided by the variance."""

    lag: int = 1
    _: KW_ONLY
    window: int | None = None
    step: int | None = None
    label = "Autocorrelation"
    bounds = (-1.0, 1.0)
    scale = FISHER

    def __post_init__(self) -> None:
        self._set(lag=whole_number(self.lag, "The lag", 1))
        self._check_window(self.span)

    def describe(self) -> str:
        return f"lag-{self.lag} autocorrelation"

    @property
    def span(self) -> int:
        return self.lag + 1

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


def _correlations(means: Array) -> Array:
    """From the means of x[t], x[t]² and each x[t] x[t + lag]."""
    return ratio(means[2:] - means[0] ** 2, means[1] - means[0] ** 2, means[1])


def _linearise_correlations(means: Array, changes: Array) -> Array:
    covariances = changes[1:] - 2 * means[0][..., None] * changes[0]
    numerators = covariances[1:] - _correlations(means)[..., None] * covariances[0]
    return ratio(numerators, (means[1] - means[0] ** 2)[..., None], means[1][..., None])


@dataclass(frozen=True)
class ARCoefficient(WindowStatistic):
    """The Yule–Walker coefficient at lag ``index``, counted from 1, in a model of this ``order``."""

    order: int = 1
    index: int = 1
    _: KW_ONLY
    window: int | None = None
    step: int | None = None
    label = "AR coefficient"

    def __post_init__(self) -> None:
        self._set(order=whole_number(self.order, "The autoregressive order", 1, MAX_AR_ORDER))
        self._set(index=whole_number(self.index, "The coefficient's index", 1, self.order))
        self._check_window(self.span)

    def describe(self) -> str:
        return f"lag-{self.index} coefficient of an AR({self.order})"

    @property
    def span(self) -> int:
        return self.order + 1

    def values_from(self, series: Series) -> Array:
        if self.n_rows(len(series)) * self.span * (self.span + 3) // 2 > MAX_CELLS:
            raise InputError(
                f"An AR({self.order}) on {len(series):,} values needs too much memory. "
                "Choose a lower order, or a longer window with a larger step."
            )
        return super().values_from(series)

    def _solve(self, gamma: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            *_, (coefficients, _variance) = levinson(gamma)
        return coefficients[..., self.index - 1]

    def estimates(self, values: Array) -> Array:
        return self._solve(autocovariances_of(values, self.order))

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        return float(self._solve(autocovariances(self.order)))

    # Rows hold the whole normal equations, so that every resample is a regression that can be solved.
    def columns(self, z: Array) -> Array:
        past = [self._shifted(z, self.order - lag) for lag in range(self.span)]
        products = (past[i] * past[j] for i, j in zip(*np.triu_indices(self.span), strict=True))
        return np.stack([*map(self._by_window, past), *map(self._by_window, products)])

    def _regression(self, means: Array) -> tuple[Array, Array]:
        """The coefficients, and the row of the inverse covariance matrix that belongs to ``index``."""
        moments = np.moveaxis(means, 0, -1)
        level, (i, j) = moments[..., : self.span], np.triu_indices(self.span)
        covariance = np.empty((*level.shape, self.span))
        covariance[..., i, j] = covariance[..., j, i] = (
            moments[..., self.span :] - level[..., i] * level[..., j]
        )
        design = covariance[..., 1:, 1:]
        solvable = np.linalg.eigvalsh(design)[..., 0] > 1e-12 * moments[..., self.span :].max(axis=-1)
        inverse = np.linalg.inv(np.where(solvable[..., None, None], design, np.eye(self.order)))
        inverse = np.where(solvable[..., None, None], inverse, np.nan)
        return np.einsum("...ij,...j->...i", inverse, covariance[..., 1:, 0]), inverse[..., self.index - 1, :]

    def from_means(self, means: Array) -> Array:
        return self._regression(means)[0][..., self.index - 1]

    def linearise(self, means: Array, changes: Array) -> Array:
        coefficients, inverse_row = self._regression(means)
        left, right = np.insert(inverse_row, 0, 0, axis=-1), np.insert(-coefficients, 0, 1, axis=-1)
        outer = left[..., :, None] * right[..., None, :]
        both, (i, j) = outer + np.swapaxes(outer, -1, -2), np.triu_indices(self.span)
        for_levels = -np.einsum("...ij,j...->...i", both, means[: self.span])
        gradient = np.concatenate([for_levels, both[..., i, j] / np.where(i == j, 2, 1)], axis=-1)
        return np.einsum("...d,d...k->...k", gradient, changes)


@dataclass(frozen=True)
class SpectralDensity(WindowStatistic):
    """The average tapered periodogram of the windows at ``frequency``, in cycles per observation.

    White noise has the density variance / 2π. Windows hold 2√n values and overlap by three quarters
    unless they are set.
    """

    frequency: float
    _: KW_ONLY
    window: int | None = None
    step: int | None = None
    label = "Spectral density"
    bounds = (0.0, np.inf)
    scale = LOG

    def __post_init__(self) -> None:
        if not is_number(self.frequency) or not 0 <= self.frequency <= 0.5:
            raise InputError(
                f"The frequency is {self.frequency!r}. Give cycles per observation, from 0 to 0.5: "
                "a cycle of ten values is 0.1."
            )
        self._set(frequency=float(self.frequency))
        self._check_window(2)

    def describe(self) -> str:
        return f"spectral density at frequency {self.frequency:g}"

    @property
    def span(self) -> int:
        return self.window or 2

    def resolved(self, series: Series) -> Statistic:
        window = self.window or min(round(2 * np.sqrt(len(series))), len(series) // 2)
        return replace(self, window=window, step=self.step or max(1, window // 4))

    def _wave(self) -> Array:
        turns = np.exp(-2j * np.pi * self.frequency * np.arange(self.span))
        return hann_taper(self.span) * turns / np.sqrt(2 * np.pi * self.span)

    def columns(self, z: Array) -> Array:
        windows, wave = sliding_window_view(z, self.span, axis=-1)[..., :: self.step, :], self._wave()
        real, imaginary = (np.einsum("...mw,w->...m", windows, part) for part in (wave.real, wave.imag))
        return (real**2 + imaginary**2)[None]

    def from_means(self, means: Array) -> Array:
        return np.maximum(means[0], 0)

    def linearise(self, means: Array, changes: Array) -> Array:
        return changes[0]

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        wave = self._wave()
        weights = np.correlate(wave, wave, "full").real[self.span - 1 :]
        gamma = autocovariances(self.span - 1)
        return float(2 * weights @ gamma - weights[0] * gamma[0])
