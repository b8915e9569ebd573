"""The variance of a weighted sum of evenly spaced noise: the weights' spectrum times the noise's.

    Var Σ wₜ eₜ = ∫ |W(f)|² σ² / |1 − Σ φⱼ exp(−2πi j f)|² df    (Grenander 1954)

The autoregressions are those of ``sieve``, whose long-run variance is the case of equal weights.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import fft

from tsboot_core import tuning
from tsboot_core.dependence.sieve import MOST_VALUES, fit_sieve, highest_order
from tsboot_core.types import Array

_ORDERS_WHEN_LONG = 24
_MOST_STRETCHED = 3.0


class UncertainVariance(NamedTuple):
    """An estimated variance, and the variance of its logarithm."""

    value: float
    noise: float


class NoiseSpectrum:
    """Burg's autoregressions of every order, for the noise behind some residuals.

    ``rank`` parameters were fitted, along the rows of ``basis``. That took memory out of the residuals at
    the frequencies of those rows, and it is put back.
    """

    def __init__(self, residuals: Array, basis: Array, rank: float) -> None:
        n = len(residuals)
        self._free = free = max(n - rank, 3.0)
        self._flat = float(residuals @ residuals) / free
        self._size = 2 * fft.next_fast_len(2 * min(n, MOST_VALUES), real=True)
        self._fitted = self._power(basis).sum(axis=0) if len(basis) else np.zeros(self._size // 2 + 1)
        most = highest_order(round(free)) if n <= MOST_VALUES else _ORDERS_WHEN_LONG
        coefficients = fit_sieve(residuals, most).coefficients
        orders, partial = np.arange(1, most + 1), coefficients.diagonal()

        # Fitting lowers each partial autocorrelation, which would hide a weak memory from the choice of
        # order.
        lost = fft.rfft(self._fitted, self._size)[1 : most + 1].real / free
        restored = np.minimum((partial + lost * (1 - np.abs(partial))) ** 2, 1 - 1e-10)
        score = free * np.cumsum(np.log1p(-restored)) + 2 * orders * free / (free - orders - 1)
        odds = np.exp((score.min() - score) / (2 * tuning.ORDER_WEIGHTS_FLATTER))
        likely = orders[odds > 1e-3]
        self._odds = odds[likely - 1] / odds[likely - 1].sum()

        filters = np.column_stack([np.ones(most + 1), -np.vstack([np.zeros(most), coefficients])])
        self.filter = filters[odds.argmax() + 1, : odds.argmax() + 2]  # 1, −φ₁, …, −φₚ of the likeliest order
        responses = fft.rfft(filters[likely], self._size)
        self._gains = 1 / (responses.real**2 + responses.imag**2)
        # The conjugate of 1 ÷ response. The ends are doubled, since a real transform counts the rest twice.
        self._inverses = responses * self._gains
        self._inverses[:, [0, -1]] *= 2
        left = np.cumprod(np.append(1.0, 1 - partial**2))
        self._innovations = float(residuals @ residuals) * left[likely] / (free - likely)
        # In terms of the backward prediction errors, the coefficients' errors are independent.
        lags = orders - 1
        self._backward = np.tril(filters[lags[:, None], lags[:, None] - lags])
        self._spreads = (lags < likely[:, None]) * left[likely, None] / left[:most] / free
        self._bias = self._gradients(self._fitted) / 2

    def variance(self, weights: Array) -> UncertainVariance:
        """Of the sum of weights × noise, averaged over the orders. Its own noise is by the delta method."""
        parts = self._power(weights) * self._gains
        totals = parts.sum(axis=1)
        gradients = self._gradients(parts) / totals[:, None]
        noises = 2 / self._free + (gradients**2 * self._spreads).sum(axis=1)
        # Near a unit root the first-order correction has no bound, and means no more than "very large".
        put_back = np.clip((gradients * self._bias * self._spreads).sum(axis=1), -2, 2)
        logs = np.log(totals * self._innovations) + put_back
        mean = float(self._odds @ logs)
        of_memory = mean - math.log(self._flat * (weights @ weights))
        stretch = min(tuning.STRETCH / math.sqrt(self._free), tuning.MOST_STRETCH)
        value = math.exp(mean + stretch * np.clip(of_memory, -_MOST_STRETCHED, _MOST_STRETCHED))
        return UncertainVariance(value, float(self._odds @ (noises + (logs - mean) ** 2)))

    def _gradients(self, shares: Array) -> Array:
        """How the log spectrum, summed with these shares, follows the coefficients of each order."""
        by_lag = fft.irfft(shares * self._inverses, self._size, norm="forward")
        return by_lag[:, 1 : len(self._backward) + 1] @ self._backward.T

    def _power(self, weights: Array) -> Array:
        """How the weights' sum of squares is shared among the frequencies from 0 to ½."""
        size = max(self._size, 2 * fft.next_fast_len(weights.shape[-1] // 2 + 256, real=True))
        size = self._size if weights.shape[-1] <= MOST_VALUES else size
        power = np.abs(fft.rfft(weights, size)) ** 2 / size
        power[..., 1:-1] *= 2
        if size == self._size:
            return power
        return np.bincount(np.rint(np.arange(len(power)) * (self._size / size)).astype(np.int64), power)
