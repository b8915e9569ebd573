"""Autocovariances and autocorrelations, with the mean removed and the sum divided by n."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import fft
from scipy.special import ndtri

from tsboot_core.series.checks import numeric_values, whole_number
from tsboot_core.types import Array

_FEW_LAGS = 40  # up to here, plain sums beat the FFT


def centred(values: Array) -> Array:
    """Each row less its mean. The second pass restores the digits that a large mean costs."""
    deviations = values - values.mean(axis=-1, keepdims=True)
    deviations -= deviations.mean(axis=-1, keepdims=True)
    return deviations


def autocovariances_of(values: Array, max_lag: int) -> Array:
    """Lags 0 to ``max_lag`` along the last axis, unchecked."""
    z, n = centred(values), values.shape[-1]
    if max_lag < min(_FEW_LAGS, n):
        sums = [np.einsum("...t,...t->...", z[..., : n - lag], z[..., lag:]) for lag in range(max_lag + 1)]
        return np.stack(sums, axis=-1) / n
    size = fft.next_fast_len(n + max_lag, real=True)
    transform = fft.rfft(z, size)
    return fft.irfft(transform.real**2 + transform.imag**2, size)[..., : max_lag + 1] / n


def checked_lag(max_lag: int | None, n: int) -> int:
    return min(40, n // 2) if max_lag is None else whole_number(max_lag, "The largest lag", 0, n - 1)


def autocovariance(x: Any, max_lag: int | None = None) -> Array:
    """The autocovariances.

    Parameters
    ----------
    {x, max_lag}

    Returns
    -------
    numpy.ndarray
        At each lag k from 0, Σ (x[t] − x̄)(x[t + k] − x̄) / n.
    """
    values = numeric_values(x)
    return autocovariances_of(values, checked_lag(max_lag, len(values)))


def acf(x: Any, max_lag: int | None = None) -> Array:
    """The autocorrelations.

    Parameters
    ----------
    {x, max_lag}

    Returns
    -------
    numpy.ndarray
        At each lag from 0, the autocovariance over the variance. ``acf_band`` gives them with a band.

    Examples
    --------
    >>> acf([1, -1] * 5, 2).round(2).tolist()
    [1.0, -0.9, 0.8]
    """
    gamma = autocovariance(x, max_lag)
    return gamma / gamma[0]


def first_quiet_lag(rho: Array, n: int) -> int | None:
    """The first of five lags in a row that are all within 2√(log₁₀ n / n) of zero (Politis 2003)."""
    run = max(5, int(np.log10(n)))
    quiet = np.abs(rho) < quiet_threshold(n)
    starts = np.flatnonzero(np.convolve(quiet, np.ones(run), "valid") == run)
    return int(starts[0]) if len(starts) else None


def noise_limit(n: int, lags: int = 1) -> float:
    """What the autocorrelations of ``n`` independent values stay within at all of so many ``lags``, 19 times
    in 20 (by Bonferroni's bound)."""
    return round(float(ndtri(1 - 0.025 / lags)), 2) / n**0.5


def quiet_threshold(n: int) -> float:
    return float(2 * np.sqrt(np.log10(n) / n))


def flat_top(lags: Array, cutoff: int) -> Array:
    """Weights of 1 up to half the cut-off, falling straight to 0 at it."""
    return np.clip(2 - 2 * lags / cutoff, 0, 1)


def ranks(values: Array) -> Array:
    """Centred, with ties sharing their mean rank."""
    n, order = len(values), values.argsort()
    ordered, found = values[order], np.empty(n)
    edges = np.flatnonzero(np.concatenate([[True], ordered[1:] != ordered[:-1], [True]]))
    found[order] = ((edges[:-1] + edges[1:]) / n - 1).repeat(edges[1:] - edges[:-1])
    return found
