"""An autoregression that carries on from its data, with the uncertainty of everything that was fitted."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import ndtri

from tsboot_core.batches import Batch
from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.sieve import fit_sieve
from tsboot_core.errors import InputError
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import Mean
from tsboot_core.types import Array

_REACTIONS, _PERSISTENCES = (0.03, 0.06, 0.1, 0.2), (0.9, 0.97, 0.995)
_CLEAR_BURSTS = 8.0  # twice the gain in log likelihood
_EXACT = 1e-7  # of the series' spread
_DAMPING = 0.995


@dataclass(frozen=True, eq=False)
class Shocks:
    """Residuals as ``sizes`` of unit variance, times a spread that follows a GARCH(1, 1) (Bollerslev 1986).

    Variances are relative to the usual one: v′ = 1 + reaction (e² − 1) + inertia (v − 1).
    """

    sizes: Array
    reaction: float
    inertia: float
    next_variance: float

    @classmethod
    def of(cls, residuals: Array) -> Shocks:
        """The likeliest on a small grid, or a constant spread if none is clearly better."""
        from scipy.signal import lfilter

        squares = residuals**2 / residuals.var()
        best = float(squares.sum()) - _CLEAR_BURSTS, 0.0, 0.0, np.ones(len(squares) + 1)
        for reaction, persistence in product(_REACTIONS, _PERSISTENCES):
            variances = 1 + np.r_[0, lfilter([reaction], [1, reaction - persistence], squares - 1)]
            misfit = float(np.sum(np.log(variances[:-1]) + squares / variances[:-1]))
            if misfit < best[0]:
                best = misfit, reaction, persistence - reaction, variances
        _, reaction, inertia, variances = best
        sizes = centred(residuals / np.sqrt(variances[:-1]))
        return cls(sizes / sizes.std(), reaction, inertia, float(variances[-1]))

    def draw(self, batch: Batch, length: int, scheme: Scheme | None) -> Array:
        """Shape (step, path). Each path has its own idea of the usual spread."""
        count = len(self.sizes)
        if scheme is None:
            sizes = self.sizes.take(batch.integers(length, count))
        else:
            sizes = scheme.fit(Mean().on(self.sizes)).series(batch, length)
        shocks = np.array(sizes.T, order="C")
        if self.reaction:
            variance = np.full(batch.count, self.next_variance)
            for now in shocks:
                now *= np.sqrt(variance)
                variance = 1 + self.reaction * (now * now - 1) + self.inertia * (variance - 1)
        log_error = math.sqrt(np.var(self.sizes**2) / (4 * count))
        return shocks * np.exp(log_error * ndtri(batch.child(1).uniform(1)[:, 0]))


@dataclass(frozen=True, eq=False)
class Recursion:
    """A least-squares fit to standardised values. ``coefficients`` are those of lags 1, 2 …, then a constant.

    ``errors`` turns standard normal numbers into the coefficients' errors.
    """

    mean: float
    spread: float
    latest: Array
    coefficients: Array
    errors: Array
    residuals: Array
    shock_size: float

    @classmethod
    def fit(cls, values: Array, most_lags: int, scale: float) -> Recursion:
        """The order is chosen by AICc. Anything far below ``scale`` is rounding."""
        if (spread := float(values.std())) <= _EXACT * scale:
            raise _no_chance()
        z = centred(values) / spread
        order = fit_sieve(z, most_lags).order
        lagged = np.column_stack([sliding_window_view(z[:-1], order)[:, ::-1], np.ones(len(z) - order)])
        powers, axes = np.linalg.eigh(lagged.T @ lagged)
        root = axes / np.sqrt(np.maximum(powers, 1e-13 * powers[-1]))
        coefficients = root @ (root.T @ (z[order:] @ lagged))
        residuals = z[order:] - lagged @ coefficients
        size = math.sqrt(residuals @ residuals / (len(residuals) - order - 1))
        if size * spread < _EXACT * scale:
            raise _no_chance()
        return cls(float(values.mean()), spread, z[-order:], coefficients, size * root, residuals, size)

    @property
    def order(self) -> int:
        return len(self.latest)

    @property
    def tau(self) -> float:
        """How many standard errors the lags' coefficients sum to below 1."""
        return float((1 - self.coefficients[:-1].sum()) / np.linalg.norm(self.errors[:-1].sum(axis=0)))

    def carry_on(self, batch: Batch, shocks: Array) -> Array:
        """A row of next values for each column of ``shocks``, each with its own draw of the coefficients."""
        order, normal = self.order, ndtri(batch.uniform(self.order + 1))
        drawn = self.coefficients[:, None] + np.einsum("ij,bj->ib", self.errors, normal)
        oldest_first = _stable(drawn[:-1])[::-1]
        paths = np.empty((order + len(shocks), batch.count))
        paths[:order], paths[order:] = self.latest[:, None], self.shock_size * shocks + drawn[-1]
        for step in range(len(shocks)):
            paths[order + step] += np.einsum("pb,pb->b", oldest_first, paths[step : step + order])
        return self.mean + self.spread * paths[order:].T


def _no_chance() -> InputError:
    return InputError(
        "The series follows an exact rule, so it says nothing of what chance could bring. Choose a column "
        "that was measured, not a counter or a formula."
    )


def _stable(coefficients: Array) -> Array:
    """Columns whose paths would explode have their roots drawn in, a little at a time, until they do not."""
    shrinking = _DAMPING ** np.arange(1, len(coefficients) + 1)[:, None]
    suspects = np.arange(coefficients.shape[1])
    while len(suspects := suspects[_explodes(coefficients[:, suspects])]):
        coefficients[:, suspects] *= shrinking
    return coefficients


def _explodes(coefficients: Array) -> Array:
    """Levinson's recursion, backwards: a stable model has every partial autocorrelation within ±1."""
    found = np.zeros(coefficients.shape[1], bool)
    while len(coefficients):
        found |= np.abs(coefficients[-1]) >= 1
        partial, rest = np.where(found, 0, coefficients[-1]), coefficients[:-1]
        coefficients = (rest + partial * rest[::-1]) / (1 - partial**2)
    return found
