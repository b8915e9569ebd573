"""Variance-stabilising transforms: the scales on which errors are nearest to normal, and the bias there."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.correlation import autocovariances_of
from tsboot_core.statistics.error import Error, error_of
from tsboot_core.statistics.scales import ARCSINE, LINEAR, LOG, Scale
from tsboot_core.types import Array

_MOST_CENTRING = 0.25  # the share of the variance that is put back at most; first order holds no further
_LEAST_CENTRING = 1e-5


@dataclass(frozen=True)
class StabilisingTransform:
    """Turns a number of standard errors into a value of the statistic: a limit, or a replicate."""

    error: Error
    limit: Callable[[Array], Array]
    replicate: Callable[[Array], Array]
    # How the limits were found, as the end of a sentence.
    note: str = ""
    # False if the limits already allow for skewness.
    skewed: bool = True


def autocorrelation_transform(z: Array, lag: int, series: AutocorrelationTime) -> StabilisingTransform:
    """From the centred series, by Burg's ratio: it treats both ends of a pair alike and stays within ±1."""
    squares = z * z
    products, spreads = z[:-lag] * z[lag:], (squares[:-lag] + squares[lag:]) / 2
    spread = float(spreads.mean() or squares.mean())
    r = float(products.mean()) / spread
    error = error_of((products - r * spreads) / spread, series, linear=False)
    lost = (1 - r) * _centring_share(series, len(z))
    return on_scale(ARCSINE, error, float(products.sum() / squares.sum()), r, lost)


def on_scale(scale: Scale, error: Error, estimate: float, centre: float, lost: float) -> StabilisingTransform:
    """Limits lie about ``centre + lost``, and replicates as far to the other side of the estimate."""
    if scale is LOG and min(estimate, centre) <= 0:
        scale = LINEAR
    step = error.standard_error * float(scale.slope(np.float64(centre)))
    # The log of an unbiased estimate is too low by half its variance.
    middle = scale.forward(centre + lost) + (step**2 / 2 if scale is LOG else 0)
    mirrored = scale.forward(estimate) + (scale.forward(estimate) - middle)
    note = "" if scale is LINEAR else f"on the {scale.name} scale"
    return StabilisingTransform(
        error, lambda z: scale.back(middle + step * z), lambda z: scale.back(mirrored + step * z), note
    )


def _centring_share(series: AutocorrelationTime, n: int) -> float:
    """Subtracting the sample mean lowers every autocovariance by the mean's variance: this share of γ(0)."""
    return min(series.value / n, _MOST_CENTRING)


def lost_by_centring(statistic: Any, values: Array, series: AutocorrelationTime | None) -> float:
    if series is None:
        return 0.0
    share = _centring_share(series, values.shape[-1])
    if values.ndim > 1 or share < _LEAST_CENTRING:
        return 0.0
    return moved_by_adding(statistic, values, share)


def moved_by_adding(statistic: Any, values: Array, share: float) -> float:
    """What adding a ``share`` of the variance to every autocovariance does to a statistic of them."""
    found = cache(lambda max_lag: autocovariances_of(values, max_lag))
    before: Any = statistic.from_moments(0.0, found)
    after: Any = statistic.from_moments(0.0, lambda max_lag: found(max_lag) + share * found(max_lag)[0])
    return 0.0 if before is None or not np.isfinite(after - before) else max(after - before, -abs(before))


def by_ranks(
    q: float, values: Array, indicators: Array, series: AutocorrelationTime | None
) -> StabilisingTransform:
    """The interval for the share of values below the quantile, read off the sorted values."""
    error = error_of(indicators, series, linear=True)
    n, ordered = len(values), np.sort(values)
    step = math.sqrt(q * (1 - q) * error.autocorrelation_time / n)

    def at(place: Array) -> Array:
        place = np.clip(place, 0, n - 1)
        below = np.minimum(place.astype(int), n - 2)
        return ordered[below] + (place - below) * (ordered[below + 1] - ordered[below])

    # On average the k-th smallest of n values has the share k / (n + 1) of the distribution below it.
    return StabilisingTransform(
        error,
        lambda z: at((q + step * z) * (n + 1) - 1),
        lambda z: at((q + step * z) * (n - 1)),
        "read off the sorted values",
    )


def by_counts(influence: Array, share: float) -> StabilisingTransform:
    """Wilson's (1927) limits, for as many independent trials as the series is worth."""
    error = error_of(influence, None, linear=True)
    trials = len(influence) / error.autocorrelation_time
    variance = share * (1 - share) / trials

    def wilson(z: Array) -> Array:
        shrinkage = z * z / trials
        return (share + shrinkage / 2 + z * np.sqrt(variance + shrinkage / (4 * trials))) / (1 + shrinkage)

    return StabilisingTransform(
        error, wilson, lambda z: share + math.sqrt(variance) * z, "by Wilson's formula", False
    )
