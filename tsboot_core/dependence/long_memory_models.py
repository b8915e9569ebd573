"""Models of slow drift, and how well each explains a series' cosine transforms (after Müller and Watson).

A model is a *shape*, the variance that drift gives each transform, times an autoregression for the short
memory. The transforms are nearly independent under every model, so all are fitted in a few matrix products.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.fft import dct, next_fast_len, rfft
from scipy.linalg.lapack import dtrtri

from tsboot_core.dependence.sieve import highest_order
from tsboot_core.types import Array

_FRACTIONAL_ORDERS = (0.1, 0.2, 0.3, 0.4)
_FRACTIONAL_SHARE = 1 / 3  # of the prior on drift; the rest is on a wandering level under noise
_CORNERS = 0.5 * 4.0 ** np.arange(5)  # the transform at which a wandering level's power has halved
_HEIGHTS = (3.0, 12.0, 48.0)  # its power at the first transform, in units of the noise's
_SLOW = 16  # a level is slow if its corner lies in the lowest sixteenth of the transforms
_USUAL_ORDERS = 6
_PENALTY = 1.3  # for each order, between Akaike's 1 and Schwarz's, since odds are wanted and not a forecast
_RIDGE = 1e-9
_FEWEST_CYCLES, _MOST_LINES = 4, 8
_NEIGHBOURS, _PADDING = 16, 4
_LINE = 25  # times the median of its neighbours, which noise reaches less than once in 10,000 frequencies


@dataclass(frozen=True)
class Models:
    """The shapes for one length, as rows. The first is flat: no drift. ``prior`` is for the others."""

    shapes: Array
    prior: Array
    cosines: Array  # of lag × frequency

    @property
    def n(self) -> int:
        return self.shapes.shape[1]

    @cached_property
    def inverse_shapes(self) -> Array:
        return 1 / self.shapes

    @cached_property
    def log_shapes(self) -> Array:
        return np.log(self.shapes)

    @cached_property
    def log_determinants(self) -> Array:
        """Of each shape, once the mean is taken out."""
        return self.log_shapes[:, 1:].sum(axis=1)

    @cached_property
    def sines(self) -> Array:
        return np.sin(_angles(self.n))


def _angles(n: int) -> Array:
    return np.outer(np.arange(highest_order(n) + 1), np.pi * np.arange(n) / n)


@lru_cache(maxsize=8)
def _models(n: int) -> Models:
    lags = np.arange(n)
    d = np.array(_FRACTIONAL_ORDERS)[:, None]
    fractional = np.cumprod(np.where(lags > 0, (lags - 1 + d) / (lags - d), 1), axis=1)
    corners = _CORNERS[: max(1, (n >= _CORNERS * _SLOW).sum()), None]
    variances = _cosine_variances(np.vstack([fractional, np.exp(-np.pi * corners * lags / n)]))
    levels = [1 + height * level / level[1] for level in variances[len(d) :] for height in _HEIGHTS]
    counts = len(d), len(levels)
    prior = np.repeat(np.array([_FRACTIONAL_SHARE, 1 - _FRACTIONAL_SHARE]) / counts, counts)
    shapes = np.vstack([np.ones(n), variances[: len(d)], levels])
    return Models(shapes, prior, np.cos(_angles(n)))


def _cosine_variances(autocovariances: Array) -> Array:
    """The exact variance of each orthonormal cosine transform of series with these autocovariances."""
    n = autocovariances.shape[1]
    lags = np.arange(n)
    variances = 2 * rfft(autocovariances * (1 - lags / n), 2 * n).real[:, :n] - autocovariances[:, :1]
    variances[:, 1:] += 2 * rfft(autocovariances, 2 * n).imag[:, 1:n] / (n * np.sin(np.pi * lags[1:] / n))
    return variances


@dataclass(frozen=True)
class DriftFit:
    """Every model fitted to one series. The arrays run over shapes, then autoregressive orders, then lags."""

    models: Models
    log_evidence: Array
    order_weights: Array
    filters: Array  # each turns the series, less its shape, into noise of variance 1

    def log_odds(self) -> float:
        """The log of the Bayes factor for drift."""
        top = self.log_evidence[1:].max()
        return float(
            np.log(self.models.prior @ np.exp(self.log_evidence[1:] - top)) + top - self.log_evidence[0]
        )

    def weights(self) -> Array:
        """The probability of each drifting shape, if there is drift."""
        weights = self.models.prior * np.exp(self.log_evidence[1:] - self.log_evidence[1:].max())
        return weights / weights.sum()

    def variances(self, weights: Array | None = None) -> Array:
        """For each drifting shape, the variance of the series' total, or of its sum with these weights."""
        shapes, filters = self.models.shapes[1:], self.filters[1:]
        if weights is None:
            by_order = self.models.n * shapes[:, :1] / filters.sum(axis=2) ** 2
        else:
            gains = sum(
                (filters @ table[: filters.shape[2]]) ** 2
                for table in (self.models.cosines, self.models.sines)
            )
            by_order = np.einsum("spj,sj->sp", 1 / gains, shapes * dct(weights, norm="ortho") ** 2)
        return np.exp((self.order_weights[1:] * np.log(np.maximum(by_order, 1e-300))).sum(axis=1))

    def degrees_of_freedom(self) -> Array:
        """How well each of those variances is known, by the delta method that ``fit_sieve`` uses."""
        filters = self.filters[1:]
        orders = np.arange(filters.shape[1])
        lean = (filters * (2 * orders - orders[:, None])).sum(axis=2) / filters.sum(axis=2)
        return self.models.n / (self.order_weights[1:] * (1 + 2 * np.maximum(lean, 0))).sum(axis=1)


def fit_models(values: Array, order: int, basis: Array | None = None) -> DriftFit:
    """``order`` is that of the autoregression which suits the values best if they do not drift.

    ``basis`` has orthonormal rows that were regressed out of the values; by default, a constant.
    """
    models = _models(len(values))
    if basis is None:
        count, log_determinants = models.n - 1, models.log_determinants
    else:
        left = 1 - (dct(basis, norm="ortho") ** 2).sum(axis=0)  # the share of each transform
        count, log_determinants = left.sum(), models.log_shapes @ left
    terms = models.cosines[: max(order, _USUAL_ORDERS) + 1] * (dct(values, norm="ortho") ** 2 / count)
    autocovariances = models.inverse_shapes @ terms.T
    autocovariances[:, 0] *= 1 + _RIDGE
    orders = np.arange(autocovariances.shape[1])
    # The rows of the inverse Cholesky factor are the prediction-error filters, with the oldest lag first.
    factors = np.linalg.cholesky(autocovariances[:, np.abs(orders - orders[:, None])])
    filters = np.array([dtrtri(factor, lower=True)[0] for factor in factors])
    precisions = np.diagonal(filters, axis1=1, axis2=2)
    # The sum over frequencies lacks both ends, 0 and π, that the likelihood's integral has.
    ends = np.abs(filters.sum(axis=2) * (filters @ (-1.0) ** orders)) / precisions**2
    fits = (
        count * np.log(precisions) - np.log(ends) / 2 - _PENALTY * orders * models.n / (models.n - orders - 1)
    )
    best = fits.max(axis=1)
    weights = np.exp(fits - best[:, None])
    totals = weights.sum(axis=1)
    log_evidence = best + np.log(totals) - log_determinants / 2
    return DriftFit(models, log_evidence, weights / totals[:, None], filters)


def without_cycles(values: Array) -> Array:
    """Less any sharp lines of the spectrum. No autoregression fits a season, which would pass for drift."""
    n, size = len(values), next_fast_len(_PADDING * len(values), real=True)
    step = size / n  # between independent frequencies
    first = round(_FEWEST_CYCLES * step)
    for _ in range(_MOST_LINES if n > 4 * _FEWEST_CYCLES else 0):
        heights = np.abs(rfft(values, size))
        heights = np.append(heights, heights[-2::-1])
        top = first + int(heights[first : size // 2 + 1].argmax())
        half_width = min(_NEIGHBOURS, int(top / step))
        around = np.sort(heights[top + (step * np.arange(1 - half_width, half_width)).astype(int)])
        before, peak, after = heights[top - 1 : top + 2]
        if peak <= before or peak**2 <= _LINE * around[half_width - 1] ** 2:
            break
        place = top + (after - before) / (2 * (2 * peak - before - after))
        angles = 2 * np.pi * place / size * np.arange(n)
        waves = np.stack([np.ones(n), np.cos(angles), np.sin(angles)], axis=1)
        values = values - waves @ np.linalg.lstsq(waves, values, rcond=1e-6)[0]
    return values
