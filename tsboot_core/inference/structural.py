"""What a series would have done next, by an average of structural models (Harvey 1989).

Each model is  y(t) = design(t) β + level(t) + noise(t).  The noise is an AR(1). The level takes independent
steps, and follows a slope that is constant or fades. Any of those may be absent. A model's covariance is
known but for its scale, so β and the scale are integrated out, and it is weighted by its restricted
likelihood (Patterson and Thompson 1971). The forecast's variance includes the models' disagreement.

The future's own scale is taken to be uncertain, about that of the past. That gives Student's t its few
degrees of freedom, and lets the later values' scatter about one step (never the step) move the scale.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrf, dtrtri, dtrtrs

from tsboot_core import tuning
from tsboot_core.types import Array

# The variances are for one step, in units of the noise's.
_NOISE_CORRELATIONS = (0.0, 0.45, 0.8)
_LEVEL_VARIANCES = (0.0, 0.01, 0.05, 0.25, 1.5, 20.0)
# How much of a slope is left after a step, and its variance.
_SLOPES = ((0, 0), (1, 0.003), (1, 0.1), (1, 3), (0.97, 0.01), (0.97, 0.2), (0.85, 0.05), (0.85, 2))
_MODELS = [
    (phi, level, *slope) for phi, level, slope in product(_NOISE_CORRELATIONS, _LEVEL_VARIANCES, _SLOPES)
]
_, _LEVEL, _KEPT, _SLOPE = np.transpose(_MODELS)
# An effect that grows or fades is scatter too, so that may widen an interval only so far.
_SCATTERS = (0.7, 3.0)
HAS_SLOPE = _SLOPE > 0
IS_MOVING = (_LEVEL > 0) | (HAS_SLOPE & (_KEPT < 1))


def log_prior() -> Array:
    return np.log(tuning.ODDS_OF_A_SLOPE) * HAS_SLOPE + np.log(tuning.ODDS_OF_A_FIXED_LEVEL) * (_LEVEL == 0)


class Forecast(NamedTuple):
    """The ``errors`` of forecasts: one step ahead in the past, and from its end after that.

    ``covariance`` is that of the later ones. ``uses`` is the weight of each regressor, and ``steady`` the
    probability that the level moves neither before nor after, but for one step.
    ``sloped`` is that of a slope.
    """

    errors: Array
    covariance: Array
    degrees_of_freedom: float
    uses: Array
    steady: float
    sloped: float


@dataclass(frozen=True, eq=False)
class Fits:
    """Every model fitted to the past of some columns. The first axis runs over the models."""

    whitened: Array  # the residuals, over times and columns
    scales: Array  # of each time's innovation
    onward: Array  # from later innovations to forecast errors
    covariances: Array  # of those errors
    log_determinants: Array
    step: Array  # a step at the end of the past, whitened
    later_design: Array  # whitened, in units of its coefficients' errors
    past: int
    free: int

    @classmethod
    def of(cls, times: Array, sizes: Array, past: int, design: Array, columns: Array) -> Fits:
        """The rows are means over stretches of one step of ``times``; ``sizes`` says how full each is."""
        count, rank = len(times), design.shape[1]
        given = np.column_stack([design, np.arange(count) >= past, columns - columns[:past].mean(axis=0)])
        noises = {
            phi: phi ** np.abs(times - times[:, None]) + np.diag((1 - phi) * np.maximum(1 / sizes - 1, 1e-6))
            for phi in _NOISE_CORRELATIONS
        }
        elapsed = times - times[0]
        walk = np.minimum.outer(elapsed, elapsed)
        slopes = [slope * _of_slope(elapsed, kept) for kept, slope in _SLOPES]
        solved, scales = np.empty((len(_MODELS), *given.shape)), np.empty((len(_MODELS), count))
        onward = np.empty((len(_MODELS), count - past, count - past))
        without_slope = (noises[phi] + level * walk for phi in noises for level in _LEVEL_VARIANCES)
        for number, covariance in enumerate(one + slope for one in without_slope for slope in slopes):
            # It is symmetric, and LAPACK takes the transpose without a copy.
            factor = dpotrf(covariance.T, lower=True, overwrite_a=True)[0]
            solved[number] = dtrtrs(factor, given, lower=True)[0]
            scales[number], onward[number] = factor.diagonal(), factor[past:, past:]
        known = np.linalg.cholesky(solved[:, :past, :rank].mT @ solved[:, :past, :rank])
        basis = solved[..., :rank] @ np.linalg.inv(known).mT  # orthonormal over the past
        rest = solved[..., rank + 1 :]
        rest = rest - basis @ (basis[:, :past].mT @ rest[:, :past])
        carried = onward @ basis[:, past:]
        determinants = np.log(scales[:, :past]).sum(axis=1) + np.log(known.diagonal(0, 1, 2)).sum(axis=1)
        covariances = onward @ onward.mT + carried @ carried.mT
        return cls(
            rest,
            scales,
            onward,
            covariances,
            determinants,
            solved[:, past:, rank],
            basis[:, past:],
            past,
            past - rank,
        )

    def _log_likelihoods(self, squares: Array) -> Array:
        return -self.free / 2 * np.log(squares) - self.log_determinants[:, None]

    def _squares(self, whitened: Array) -> Array:
        return np.maximum((whitened[:, : self.past] ** 2).sum(axis=1), 1e-280)

    def deviates(self, columns: slice, weights: Array) -> Array:
        """For each column, the sum of its forecast errors with these weights, in standard errors."""
        whitened = self.whitened[..., columns]
        squares = self._squares(whitened)
        chances = _normalised(self._log_likelihoods(squares) + log_prior()[:, None], axis=0)
        errors = np.einsum("mh,mhc->mc", weights @ self.onward, whitened[:, self.past :])
        variances = (weights @ self.covariances @ weights)[:, None] * squares / self.free
        mean = (chances * errors).sum(axis=0)
        return mean / np.sqrt((chances * (variances + (errors - mean) ** 2)).sum(axis=0))

    def forecast(self, log_odds: Array, spreads: Array, allowed: Array, steady: Array) -> Forecast:
        """Of the first column, with one of the next as a regressor whose coefficient is near 1.

        Each has its prior ``log_odds``, and its coefficient one of the ``spreads``. ``allowed`` and
        ``steady`` pick among the models.
        """
        past, regressors = self.past, self.whitened[..., 1 : 1 + len(log_odds)]
        rest = self.whitened[..., :1] - regressors
        stiffness = self._squares(rest) / self.free / spreads**2
        precisions = self._squares(regressors) + stiffness
        shifts = (rest * regressors)[:, :past].sum(axis=1) / precisions
        rest = rest - shifts[:, None] * regressors
        squares = self._squares(rest) + stiffness * shifts**2
        evidence = self._log_likelihoods(squares) + np.log(stiffness / precisions) / 2
        evidence += log_prior()[:, None] + log_odds
        chances, variances = _normalised(np.where(allowed[:, None], evidence, -np.inf)), squares / self.free

        later, moved = self.onward @ rest[:, past:], self.onward @ regressors[:, past:]
        mean = np.einsum("mc,mhc->h", chances, later)
        covariance = np.einsum("m,mhk->hk", (chances * variances).sum(axis=1), self.covariances)
        for spread, shares in ((later - mean[:, None], chances), (moved, chances * variances / precisions)):
            covariance += ((spread * shares[:, None]) @ spread.mT).sum(axis=0)
        earlier = np.einsum("mc,mt,mtc->t", chances, self.scales[:, :past], rest[:, :past], optimize=True)
        future, added = tuning.DEGREES_OF_A_REAL_FUTURE, self._later_squares(rest[:, past:])
        scatter = (future + (chances * added / variances).sum()) / (future + len(mean) - 1)
        covariance *= np.clip(scatter, *_SCATTERS)
        freedom = 1 / (1 / self.free + 1 / future)
        later_fit = self.free * np.log(squares) - (self.free + len(mean) - 1) * np.log(squares + added)
        both = _normalised(evidence + later_fit / 2 - self._later_determinants[:, None])
        uses = (chances * (1 + shifts)).sum(axis=0)
        return Forecast(
            np.append(earlier, mean),
            covariance,
            freedom,
            uses,
            float(both[steady].sum()),
            float(chances[HAS_SLOPE].sum()),
        )

    @cached_property
    def _later(self) -> tuple[Array, Array]:
        """What whitens the later innovations, whose design has uncertain coefficients; and the step."""
        count = self.step.shape[1]
        factor = np.linalg.cholesky(np.eye(count) + self.later_design @ self.later_design.mT)
        whitener = np.array([dtrtri(one, lower=True)[0] for one in factor])
        return whitener, whitener @ self.step[..., None]

    def _later_squares(self, later: Array) -> Array:
        """The later values' sum of squares, if they are moved by one step of any size."""
        whitener, step = self._later
        later = whitener @ later
        return np.maximum((later**2).sum(axis=1) - (step * later).sum(axis=1) ** 2 / (step**2).sum(axis=1), 0)

    @property
    def _later_determinants(self) -> Array:
        whitener, step = self._later
        scales = self.scales[:, self.past :] / whitener.diagonal(0, 1, 2)
        return np.log(scales).sum(axis=1) + np.log((step**2).sum(axis=(1, 2))) / 2


def _of_slope(elapsed: Array, kept: float) -> Array:
    """Of the running total of a slope of variance 1: an integrated Ornstein–Uhlenbeck process."""
    if kept in (0, 1):
        return kept * np.outer(elapsed, elapsed)
    rate, left = -np.log(kept), kept**elapsed
    between = left + left[:, None] - 1 - kept ** np.abs(elapsed - elapsed[:, None])
    return (2 * rate * np.minimum.outer(elapsed, elapsed) + between) / rate**2


def _normalised(log_weights: Array, axis: int | None = None) -> Array:
    weights = np.exp(log_weights - log_weights.max(axis=axis, keepdims=True))
    return weights / weights.sum(axis=axis, keepdims=True)
