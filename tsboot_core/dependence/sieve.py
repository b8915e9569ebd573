"""The long-run variance of a series from autoregressions of every order, and how well it is known.

An autoregression with innovations of variance σ² has the long-run variance σ² / (1 − Σφ)² (Berk 1974), which
is the series' variance times Π (1 + κ) / (1 − κ) over its partial autocorrelations κ. Those come from Burg's
(1968) method, and the logarithms of all orders are averaged with Akaike's weights (Hurvich and Tsai 1989).
``noise_spectrum`` carries the same fits from a mean to any weighted sum.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg.blas import ddot, drotm

from tsboot_core.types import Array

MOST_VALUES = 4096  # a longer series is seen through this many sums of neighbours
FEWEST_DEGREES = 2.0
_PREDICTABLE = 1e-10  # a series with this share of its variance left unexplained has nothing more to fit


def pool(values: Array) -> tuple[Array, int]:
    """Centred sums of neighbours, at most 4,096 of them, and how many values each holds.

    The total is kept, so its variance is too, and a few lags of the sums reach far back in the series.
    """
    width = math.ceil(len(values) / MOST_VALUES)
    return sums_of(values - values.mean(), width), width


def sums_of(values: Array, width: int) -> Array:
    """Of ``width`` neighbours at a time, along the last axis."""
    return np.add.reduceat(values, np.arange(0, values.shape[-1], width), axis=-1) if width > 1 else values


def degrees_of_freedom(log_variance_noise: float) -> float:
    """Of an estimated variance, from the variance of its logarithm, which for χ² is about 2 / ν."""
    return max(2 / float(log_variance_noise), FEWEST_DEGREES)


def satterthwaite(variances: Any, freedoms: Any) -> Any:
    """The degrees of freedom of a sum of independent variances, given as rows: (Σ v)² / Σ v²/ν (1946)."""
    shares = np.asarray(variances) / np.maximum(np.sum(variances, axis=0), 1e-300)
    with np.errstate(divide="ignore"):
        return 1 / (shares**2 / freedoms).sum(axis=0)


@dataclass(frozen=True)
class Sieve:
    """Burg's autoregressions of orders 1, 2, … on one centred series. The arrays hold one entry an order."""

    values: Array
    coefficients: Array  # row p − 1 holds those of order p, then zeros
    log_ratios: Array  # log(long-run variance ÷ variance)
    noises: Array  # n × the sampling variance of the log of the long-run variance
    weights: Array  # Akaike's

    @property
    def order(self) -> int:
        """The likeliest order."""
        return int(self.weights.argmax()) + 1

    def ratio(self, weights: Array | None = None) -> float:
        """Long-run variance ÷ variance, averaged over the orders: how many values are worth a fresh one."""
        return math.exp((self.weights if weights is None else weights) @ self.log_ratios)

    def residuals(self) -> Array:
        """What the likeliest order leaves unexplained, centred. The first few rest on fewer lags."""
        order, x = self.order, self.values
        left = np.convolve(x, np.append(1.0, -self.coefficients[order - 1, :order]))[: len(x)]
        # Unfiltered first values of a persistent series would pass for outliers.
        left[:order] = np.clip(left[:order], left[order:].min(), left[order:].max())
        return left - left.mean()


def highest_order(n: int) -> int:
    return max(1, min(int(10 * math.log10(n)), n // 5))


def fit_sieve(values: Array, orders: int) -> Sieve:
    """Fit orders 1 to ``orders`` to centred ``values``."""
    n, order = len(values), np.arange(1, orders + 1)
    partial, coefficients = _burg(values, orders)

    # Centring lowers each partial autocorrelation by about 1/n, and the first is also shrunk by 2/n.
    unbiased = partial + 1 / n
    unbiased[0] += 2 * partial[0] / n
    unbiased = np.clip(unbiased, -0.999, 1 - 2 / n)
    log_ratios = np.cumsum(np.log((1 + unbiased) / (1 - unbiased)))

    # The delta method on σ² / (1 − Σφ)²; the Gohberg–Semencul formula gives Var(Σφ) from φ alone.
    lean = order * (1 - coefficients.sum(axis=1)) + 2 * coefficients @ order
    noises = 2 + 4 * np.maximum(lean, 0) / np.maximum(np.cumprod(1 - partial), 1e-12)

    aicc = n * np.cumsum(np.log1p(-(partial**2))) + 2 * order * n / np.maximum(n - order - 1, 1)
    weights = np.exp((aicc.min() - aicc) / 2)
    return Sieve(values, coefficients, log_ratios, noises, weights / weights.sum())


def _burg(values: Array, orders: int) -> tuple[Array, Array]:
    """Partial autocorrelations, and the coefficients of each order as rows."""
    coefficients, latest = np.zeros((orders, orders)), list[float]()
    forward, backward = np.array(values[1:], dtype=float), np.array(values[:-1], dtype=float)
    floor = _PREDICTABLE * float(values @ values)
    for row in coefficients:
        energy = ddot(forward, forward) + ddot(backward, backward)
        k = 2 * ddot(forward, backward) / energy if energy > floor else 0.0
        k = min(max(k, _PREDICTABLE - 1), 1 - _PREDICTABLE)
        latest = [one - k * other for one, other in zip(latest, latest[::-1], strict=True)] + [k]
        row[: len(latest)] = latest
        # Each error less k times the other, in one pass: this loop is much of the default's time.
        forward, backward = drotm(forward, backward, (0, 1, -k, -k, 1), overwrite_x=True, overwrite_y=True)
        forward, backward = forward[1:], backward[:-1]
    return coefficients.diagonal(), coefficients
