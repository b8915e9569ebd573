"""Generalised least squares about a moving baseline: a wandering level with a drift and a season, plus noise.

With D the differences between neighbours, the local-level model (Harvey 1989) gives D y the tridiagonal
covariance s D D′ + (1 − s) diag(time between neighbours). Its Cholesky factor turns every column into the
surprises of a Kalman filter, in time and memory linear in the rows. The noise's share s is the likeliest by
REML (Patterson and Thompson 1971). The engine then measures whatever memory is left in the surprises, so the
model sets how narrow an interval is, and not whether it holds.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpbtrf, dtbtrs

from tsboot_core.least_squares import Fit, Rows, least_squares, span
from tsboot_core.series.season_choice import Seasons
from tsboot_core.types import Array

# From a level that stays put to one with no noise about it.
_NOISE_SHARES = (1.0, *(1 / (1 + np.logspace(-4, 1.5, 12))), 0.0)
_SAMPLE = 20_000


class _Whitening:
    def __init__(self, places: Array, noise_share: float) -> None:
        steps = np.maximum(np.diff(places), 0.01)
        bands = [2 * noise_share + (1 - noise_share) * steps, np.full(len(steps), -noise_share)]
        self.factor = dpbtrf(np.array(bands), lower=1)[0]

    def __call__(self, columns: Array) -> Array:
        """Of one column, or of each row of a matrix. The first value only sets the level."""
        return dtbtrs(self.factor, np.diff(np.asarray(columns, dtype=float)).T, uplo="L")[0].T


@dataclass(frozen=True, eq=False)
class MovingFit:
    """The same columns fitted twice: to the ``whitened`` values, and about a ``fixed`` line and season."""

    whitened: Fit
    fixed: Fit
    whiten: _Whitening
    _baseline: Rows

    @classmethod
    def of(cls, values: Array, places: Array, columns: Sequence[Array], seasons: Seasons) -> MovingFit:
        fixed = least_squares(
            values, places, columns, seasons.phase, span([places], seasons.phase, seasons.span)
        )
        # Whitening bends a season's levels at the start and at gaps, so it is taken out first.
        adjusted = fixed.residuals + sum(b * x for b, x in zip(fixed.coefficients, columns, strict=True))
        share = 1.0 if fixed.is_exact else _likeliest_share(fixed.residuals, places, columns)
        whiten = _Whitening(places, share)
        phase = None if seasons.phase is None else seasons.phase[1:]
        baseline = span([whiten(one) for one in (places, *seasons.waves)], phase)
        whitened = least_squares(whiten(adjusted), places[1:], [*map(whiten, columns)], phase, baseline)
        return cls(whitened, fixed, whiten, baseline)

    def with_columns(self, columns: Sequence[Array]) -> Fit:
        """The whitened fit to other columns, about the same baseline."""
        fit = self.whitened
        return least_squares(fit.values, fit.places, [*map(self.whiten, columns)], fit.phase, self._baseline)

    @property
    def surprises(self) -> Array:
        """Each value less what the columns and the earlier values led one to expect."""
        return np.append(0.0, self.whiten.factor[0] * self.whitened.residuals)


def _likeliest_share(residuals: Array, places: Array, columns: Sequence[Array]) -> float:
    rows = np.array([one[-_SAMPLE:] for one in (places, *columns, residuals)])
    rows /= np.maximum(rows.std(axis=1, keepdims=True), 1e-300)

    def misfit(share: float) -> float:
        whiten = _Whitening(places[-_SAMPLE:], share)
        white = whiten(rows)
        products = white @ white.T
        # The last pivot is what the columns leave, and the others give REML's determinant.
        ridge = 1e-10 * np.diag(products.diagonal() + 1e-10)
        *pivots, left = np.log(np.linalg.cholesky(products + ridge).diagonal())
        return (white.shape[1] - len(pivots)) * left + math.fsum(pivots) + np.log(whiten.factor[0]).sum()

    return float(min(_NOISE_SHARES, key=misfit))
