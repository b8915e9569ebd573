"""Threshold autoregressions with two regimes (Tong 1983), fitted by least squares."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.recursion import noise_length, run_recursion
from tsboot_core.errors import InputError
from tsboot_core.series.prepare import Difference
from tsboot_core.types import Array

MAX_ORDER = 8
_OPEN_ORDERS = (1, 2, 3, 4)
_SPLITS = np.linspace(0.15, 0.85, 15)
_LONGEST_FITTED = 50_000
_TRIAL = 500
_FARTHEST = 5  # a stable model stays within this many of the data's largest deviations


@dataclass(frozen=True, eq=False)
class ThresholdFit:
    """A model of (x − ``mean``) / ``spread``, in regime 1 when lag ``delay`` is above ``threshold``.

    Each row of ``coefficients`` is a regime's intercept and its weights from lag 1 on, and ``scales`` are
    the sizes of the regimes' residuals. A threshold of infinity means that one regime was enough.
    """

    mean: float
    spread: float
    delay: int
    threshold: float
    coefficients: Array
    scales: Array
    residuals: Array
    presample: int

    @property
    def order(self) -> int:
        return self.coefficients.shape[1] - 1

    def simulate(self, innovations: Array, n: int) -> Array:
        p, oldest_first = self.order, self.coefficients[:, :0:-1]

        def advance(noise: Array) -> Array:
            path = np.zeros((p + len(noise), noise.shape[1]))
            for t, shock in enumerate(noise):
                both = np.einsum("rp,pb->rb", oldest_first, path[t : t + p])
                both += self.coefficients[:, :1] + self.scales[:, None] * shock
                path[t + p] = np.where(path[t + p - self.delay] > self.threshold, both[1], both[0])
            return path[p:]

        with np.errstate(over="ignore", invalid="ignore"):
            return self.mean + self.spread * run_recursion(advance, innovations, n)


def fit_threshold(values: Array, order: int | None, presample: int = 0) -> ThresholdFit:
    """The model of smallest BIC among those that stay bounded when they are simulated."""
    orders = [p for p in (_OPEN_ORDERS if order is None else (order,)) if max(4 * p, presample) < len(values)]
    if not orders:
        raise InputError(f"{len(values):,} values are too few for order {order}. Choose a lower order.")
    farthest = _FARTHEST * np.abs(centred(values)).max()
    for _, fit in sorted(_candidates(values, orders, max(presample, *orders)), key=lambda scored: scored[0]):
        innovations = np.random.default_rng(0).choice(fit.residuals, (32, noise_length(_TRIAL)))
        if np.abs(fit.simulate(innovations, _TRIAL) - fit.mean).max() < farthest:
            return fit
    raise InputError(
        "No stationary threshold autoregression could be fitted: every one drifts off. "
        "Remove the trend or take differences, or use a block scheme.",
        remedy=Difference(),
    )


def _candidates(values: Array, orders: list[int], presample: int) -> Iterator[tuple[float, ThresholdFit]]:
    """For each order, the linear model and the best threshold at each delay, with their BIC."""
    z = centred(values)
    spread = float(z.std())
    lagged = sliding_window_view(z[:_LONGEST_FITTED] / spread, presample + 1)[:, ::-1]
    target, n = lagged[:, 0], len(lagged)
    for p in orders:
        design = np.column_stack([np.ones(n), lagged[:, 1 : p + 1]])
        trials = [(1, np.array([np.inf]))] + [
            (d, np.quantile(design[:, d], _SPLITS)) for d in range(1, p + 1)
        ]
        for delay, thresholds in trials:
            fits = [(fit, c) for c in thresholds if (fit := _regress(design, target, design[:, delay] > c))]
            if fits:
                (bic, coefficients, scales, residuals), threshold = min(fits, key=lambda found: found[0][0])
                yield (
                    bic,
                    ThresholdFit(
                        values.mean(), spread, delay, threshold, coefficients, scales, residuals, presample
                    ),
                )


def _regress(design: Array, target: Array, above: Array) -> tuple[float, Array, Array, Array] | None:
    n, width = design.shape
    regimes = [~above, above] if above.any() else [~above]
    if min(regime.sum() for regime in regimes) < (3 * width if above.any() else width + 1):
        return None
    coefficients, scales, residuals = np.zeros((2, width)), np.ones(2), np.empty(n)
    # Each regime costs its coefficients, its scale and, but for the first, a threshold and a delay.
    bic = np.log(n) * len(regimes) * (width + 3)
    for i, regime in enumerate(regimes):
        rows = design[regime]
        coefficients[i] = np.linalg.lstsq(rows.T @ rows, rows.T @ target[regime])[0]
        errors = target[regime] - rows @ coefficients[i]
        scales[i] = errors.std()
        if scales[i] < 1e-7:
            return None
        residuals[regime] = errors / scales[i]
        bic += 2 * len(errors) * np.log(scales[i])
    return bic, coefficients, scales, centred(residuals)
