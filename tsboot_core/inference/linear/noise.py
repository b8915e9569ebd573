"""What a fit's residuals say of the noise: its memory, its changing spread, and any unit root."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from tsboot_core.dependence.long_memory import Linearization, slow_basis
from tsboot_core.dependence.noise_spectrum import NoiseSpectrum, UncertainVariance
from tsboot_core.dependence.sieve import MOST_VALUES, degrees_of_freedom, sums_of
from tsboot_core.dependence.unit_root import UnitRoot, unit_root
from tsboot_core.least_squares import Fit, least_squares, span
from tsboot_core.types import Array

_SAMPLE = 20_000
_SPREAD_EVIDENCE = 6.0  # the 5% point of χ² with two degrees of freedom
_LEAST_SPREAD = 0.25  # of the average


class Noise:
    """The noise behind one fit. It serves every weighted sum of the same data."""

    def __init__(self, fit: Fit) -> None:
        self.fit = fit
        self.spacing = EvenSpacing(fit.places, fit.residuals)
        self.residuals = self.spacing.residuals(fit.residuals)

    @cached_property
    def _model(self) -> _Model:
        return _Model(self.residuals, self.fit)

    def sum_of(self, weights: Array) -> Linearization:
        """The error that these weights make of the noise."""
        if self.unit_root.found and np.ptp(weights) > 0:
            # A random walk is the running total of its steps, so each step carries all the later weights.
            later = -np.cumsum(weights - weights.mean())[:-1]
            return self._steps.stationary_sum(later * np.sqrt(self.spacing.steps))
        return self.stationary_sum(weights)

    def stationary_sum(self, weights: Array) -> Linearization:
        """The same, taking the noise to be stationary."""
        spread = _spread(self.residuals, weights)
        weights, residuals = self.spacing.weights(weights) * spread, self.residuals / spread
        model = self._model if np.ndim(spread) == 0 else _Model(residuals, self.fit)
        variance = model.variance(weights)
        short = math.sqrt(variance.value), degrees_of_freedom(variance.noise), model.order
        return Linearization(residuals, *short, weights=weights, fit=self.fit)

    @cached_property
    def _steps(self) -> Noise:
        fit, size = self.fit, np.sqrt(self.spacing.steps)
        phase = None if fit.phase is None else fit.phase[1:]
        fitted = span([np.diff(row) / size for row in fit.basis], phase)
        steps = least_squares(np.diff(fit.residuals) / size, fit.places[1:], [], phase, fitted)
        if steps.is_exact:  # a smooth curve with no noise at all
            steps = least_squares(np.diff(fit.residuals) / size, fit.places[1:], [])
        return Noise(steps)

    @cached_property
    def unit_root(self) -> UnitRoot:
        return unit_root(self.fit.residuals, self.fit.basis)


class _Model:
    """The spectrum of some residuals and, if they are many, that of their sums, for far lags."""

    def __init__(self, residuals: Array, fit: Fit) -> None:
        self._residuals, self._fit = residuals, fit
        self._width = math.ceil(fit.n / MOST_VALUES)
        # At short lags, fitting takes no memory worth counting from a long series.
        self.fine = NoiseSpectrum(
            residuals, fit.whole_basis() if self._width == 1 else np.empty((0, 0)), fit.rank
        )
        self._coarse = None
        if self._width > 1 and (sums := self._pooled(residuals)).std() > 1e-6 * residuals.std():
            basis = slow_basis(fit, self._width)
            rank = float((basis**2).sum()) + (fit.rank - len(basis)) / self._width
            self._coarse = NoiseSpectrum(sums, basis, rank)

    @property
    def order(self) -> int:
        return len((self._coarse or self.fine).filter) - 1

    def _pooled(self, values: Array) -> Array:
        return sums_of(values, self._width) / math.sqrt(self._width)

    def variance(self, weights: Array) -> UncertainVariance:
        value, noise = self.fine.variance(weights)
        if self._coarse and (pooled := self._pooled(weights)) @ pooled > 1e-12 * (weights @ weights):
            # The sums' account of the weights' smooth part replaces that of the short lags.
            smooth = self.fine.variance(np.repeat(pooled, self._width)[: len(weights)]).value / self._width
            share, coarse = min(smooth / value, 1.0), self._coarse.variance(pooled)
            rough, far = value * (1 - share), value * share * coarse.value / smooth
            value = rough + far
            noise = (rough**2 * noise + far**2 * coarse.noise) / value**2 + 2 * rough * far * noise / value**2
        ratio, ratio_noise = self._heteroskedasticity(weights)
        return UncertainVariance(value * ratio, noise + ratio_noise)

    @cached_property
    def _squares(self) -> Array:
        """The squared innovations, with a mean of 1. The first few are found by looking backwards."""
        taps, residuals = self.fine.filter, self._residuals
        first = np.correlate(residuals[: 2 * len(taps) - 2], taps, "valid")
        squares = np.append(first, np.convolve(residuals, taps, "valid")) ** 2
        alone = self._fit.leverage > 0.99  # such a residual is zero whatever the noise
        squares /= np.maximum(1 - self._fit.leverage, 0.01)
        usual = squares[~alone].mean() if not alone.all() else 0.0
        return np.where(alone, 1.0, squares / usual) if usual > 0 else np.ones(len(squares))

    def _heteroskedasticity(self, weights: Array) -> tuple[float, float]:
        """How much larger the innovations are where they count most (White 1980), and that ratio's noise."""
        from scipy.signal import lfilter

        shares = lfilter([1.0], self.fine.filter, weights[::-1])[::-1] ** 2
        shares /= shares.sum()
        return max(float(shares @ self._squares), _LEAST_SPREAD**2), 2 * (
            float(shares @ shares) - 1 / len(shares)
        )


def _spread(residuals: Array, weights: Array) -> Array | float:
    """The size of the noise at each time, if it plainly follows the weights or their size; else 1."""
    z = weights - weights.mean()
    sizes = np.abs(residuals) / np.abs(residuals).mean()
    if np.ptp(weights) <= 1e-9 * np.abs(weights).max() or np.ptp(sizes) < 1e-9:
        return 1.0
    rest = least_squares(sizes, z, [], None, span([z, np.abs(z)])).residuals
    explained = sizes - 1 - rest
    if not (explained.any() and rest.any()):
        return 1.0
    echo = max(_lag_one(explained) * _lag_one(rest), 0.0)
    evidence = len(z) * (explained @ explained) / (rest @ rest) * (1 - echo) / (1 + echo)
    if evidence <= _SPREAD_EVIDENCE:
        return 1.0
    return np.maximum(1 + (1 - (_SPREAD_EVIDENCE / evidence) ** 2) * explained, _LEAST_SPREAD)


def _lag_one(centred: Array) -> float:
    return float(centred[1:] @ centred[:-1] / (centred @ centred))


class EvenSpacing:
    """Rewrites a weighted sum of unevenly spaced noise as the same sum of evenly spaced noise.

    A correlation that fades with the real time between two values is taken out, and its average is put back.
    Whatever that misses stays in the residuals.
    """

    def __init__(self, places: Array, residuals: Array) -> None:
        self.steps = np.maximum(np.diff(places), 0.01)
        self._kept: Array | None = None  # each value's correlation with the one before
        if np.ptp(self.steps) > 0.2 * self.steps.min() and residuals.any():
            self._kept = np.exp(-self.steps / _fading_time(self.steps, residuals))

    def residuals(self, residuals: Array) -> Array:
        if self._kept is None:
            return residuals
        from scipy.signal import lfilter

        usual, fresh = self._kept.mean(), residuals[1:] - self._kept * residuals[:-1]
        return lfilter([1.0], [1.0, -usual], np.append(residuals[0], fresh / self._ratios()))

    def weights(self, weights: Array) -> Array:
        if self._kept is None:
            return weights
        from scipy.linalg import solve_banded

        onward = solve_banded((0, 1), np.vstack([np.append(0, -self._kept), np.ones(len(weights))]), weights)
        onward[1:] *= self._ratios()
        return onward - self._kept.mean() * np.append(onward[1:], 0)

    def _ratios(self) -> Array:
        assert self._kept is not None
        return np.sqrt((1 - self._kept**2) / (1 - self._kept.mean() ** 2))


def _fading_time(steps: Array, residuals: Array) -> float:
    """The likeliest time scale of an Ornstein–Uhlenbeck process, from pairs all along the series."""
    from scipy.optimize import minimize_scalar

    longest, stride = steps.sum(), math.ceil(len(steps) / _SAMPLE)
    steps, before, after = steps[::stride], residuals[:-1:stride], residuals[1::stride]

    def misfit(log_time: float) -> float:
        kept = np.exp(-steps / math.exp(log_time))
        fresh = 1 - kept**2
        return math.log(np.mean((after - kept * before) ** 2 / fresh) + 1e-300) + float(np.log(fresh).mean())

    # The likelihood is flat wherever nothing is kept, so a grid finds the neighbourhood first.
    grid = np.arange(math.log(steps.min() / 8), math.log(longest) + 1)
    best = min(grid, key=misfit)
    return math.exp(minimize_scalar(misfit, bounds=(best - 1, best + 1), options={"xatol": 0.02}).x)
