"""Yule–Walker autoregressions, and what follows from them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.dependence.correlation import autocovariances_of, centred, checked_lag
from tsboot_core.series.checks import numeric_values, whole_number
from tsboot_core.types import Array


def levinson(gamma: Array) -> Iterator[tuple[Array, Array]]:
    """Coefficients and innovation variance for orders 0, 1, 2 …, for many series at once."""
    coefficients, variance = gamma[..., :0], gamma[..., 0]
    yield coefficients, variance
    for order in range(1, gamma.shape[-1]):
        unexplained = gamma[..., order] - (coefficients * gamma[..., order - 1 : 0 : -1]).sum(axis=-1)
        partial = (unexplained / variance)[..., None]
        coefficients = np.concatenate([coefficients - partial * coefficients[..., ::-1], partial], axis=-1)
        variance = variance * (1 - partial[..., 0] ** 2)
        yield coefficients, variance


def highest_yule_walker_order(n: int) -> int:
    return min(int(10 * np.log10(n)), n // 3)


@dataclass(frozen=True, eq=False)
class ARFit:
    """The model x[t] − mean = Σ coefficients[j] (x[t − 1 − j] − mean) + residual.

    Attributes
    ----------
    mean, coefficients
        The level, and the weights from lag 1 on.
    innovation_variance, residuals
        The variance of what the past does not explain, and that itself, centred.
    aic
        The criterion for orders 0, 1, 2 …, less its smallest value.
    """

    mean: float
    coefficients: Array
    innovation_variance: float
    residuals: Array
    aic: Array

    def __repr__(self) -> str:
        shown = np.array2string(self.coefficients, precision=3, threshold=6)
        return f"ARFit(order {self.order}: {shown})"

    @property
    def order(self) -> int:
        """The number of coefficients."""
        return len(self.coefficients)

    def spectrum(self, frequencies: Array) -> Array:
        """The model's spectral density at frequencies in cycles per observation."""
        delay = np.exp(-2j * np.pi * np.asarray(frequencies))
        response = np.polynomial.polynomial.polyval(delay, np.r_[1, -self.coefficients])
        return self.innovation_variance / (2 * np.pi * np.abs(response) ** 2)


def fit_ar(x: Any, order: int | None = None) -> ARFit:
    """Fit an autoregression by Yule–Walker.

    Parameters
    ----------
    {x}
    order
        How many past values the model uses. By default the order with the smallest AIC.

    Returns
    -------
    ARFit
        The ``coefficients``, the ``residuals`` and the model's ``spectrum``.
    """
    values = numeric_values(x)
    return yule_walker(values, checked_order(order, len(values)))


def checked_order(order: int | None, n: int) -> int | None:
    return None if order is None else whole_number(order, "The autoregressive order", 0, min(n // 2, 1000))


def yule_walker(values: Array, order: int | None = None, *, penalty: float = 2.0) -> ARFit:
    n = len(values)
    fits = list(levinson(autocovariances_of(values, max(order or 0, highest_yule_walker_order(n)))))
    aic = n * np.log([variance for _, variance in fits]) + penalty * np.arange(len(fits))
    coefficients, variance = fits[int(np.argmin(aic)) if order is None else order]
    residuals = np.convolve(centred(values), np.r_[1, -coefficients], "valid")
    return ARFit(float(values.mean()), coefficients, float(variance), centred(residuals), aic - aic.min())


def long_run_variance(values: Array) -> Array:
    """The variance of √n × the mean of each row, from its autoregression of smallest AIC."""
    n = values.shape[-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        fits = list(levinson(autocovariances_of(values, highest_yule_walker_order(n))))
        aic = np.array([n * np.log(variance) + 2 * order for order, (_, variance) in enumerate(fits)])
        long_run = np.array([variance / (1 - phi.sum(axis=-1)) ** 2 for phi, variance in fits])
    return np.take_along_axis(long_run, np.argmin(aic, axis=0)[None], axis=0)[0]


def pacf(x: Any, max_lag: int | None = None) -> Array:
    """The partial autocorrelations.

    Parameters
    ----------
    {x, max_lag}

    Returns
    -------
    numpy.ndarray
        At each lag k from 0, the last coefficient of the Yule–Walker autoregression of order k.
    """
    values = numeric_values(x)
    fits = levinson(autocovariances_of(values, checked_lag(max_lag, len(values))))
    return np.array([phi[-1] if len(phi) else 1.0 for phi, _ in fits])
