"""Least squares, kept as the weights that each coefficient puts on the data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tsboot_core.types import Array

_ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Fit:
    """``values`` explained by a level for each ``phase`` of a season, and by some columns.

    ``places`` are the times, in usual steps. The rows of ``basis`` are orthonormal, and span what the
    columns add to the levels. Row i of ``weights``, times the values, is the coefficient of column i.
    """

    values: Array
    places: Array
    phase: Array | None
    basis: Array
    weights: Array
    residuals: Array

    @property
    def n(self) -> int:
        return len(self.values)

    @cached_property
    def coefficients(self) -> Array:
        found = self.weights @ (self.values - self.values.mean())
        if self.is_exact:  # an interval with no width would make rounding look like an effect
            found[np.abs(found) <= 1e-11 * np.abs(self.weights) @ np.abs(self.values)] = 0
        return found

    @cached_property
    def _sharing(self) -> Array:
        """How many values share each value's level."""
        return np.full(self.n, self.n) if self.phase is None else np.bincount(self.phase)[self.phase]

    @property
    def rank(self) -> int:
        return len(self.basis) + round(float((1 / self._sharing).sum()))

    @cached_property
    def leverage(self) -> Array:
        return 1 / self._sharing + np.einsum("kt,kt->t", self.basis, self.basis)

    def whole_basis(self) -> Array:
        """Orthonormal rows that span the levels as well as the columns."""
        phase = np.zeros(self.n) if self.phase is None else self.phase
        return np.vstack([(phase == np.unique(phase)[:, None]) / np.sqrt(self._sharing), self.basis])

    @property
    def is_exact(self) -> bool:
        return not self.residuals.any()


def without_levels(column: Array, phase: Array | None) -> Array:
    """The column less its mean in each phase."""
    centred = column - column.mean()
    if phase is None:
        return centred
    return centred - (np.bincount(phase, centred) / np.maximum(np.bincount(phase), 1))[phase]


def least_squares(values: Array, places: Array, columns: Sequence[Array], phase: Array | None = None) -> Fit:
    """A column that the levels and the earlier columns already explain gets weights of zero."""
    basis, weights = np.zeros((2, len(columns), len(values)))
    used = np.zeros(len(columns), bool)
    upper = np.eye(len(columns))
    for i, column in enumerate(columns):
        rest = without_levels(np.asarray(column, dtype=float), phase)
        for _ in range(2):  # Gram and Schmidt's method keeps its digits if it is run twice
            shares = basis[:i] @ rest
            upper[:i, i] += shares
            rest -= shares @ basis[:i]
        size = float(np.linalg.norm(rest))
        if size > 1e-8 * np.std(column) * np.sqrt(len(values)) + _ROUNDING * np.linalg.norm(column):
            basis[i], upper[i, i], used[i] = rest / size, size, True
    basis = basis if used.all() else basis[used]
    weights[used] = np.linalg.inv(upper[np.ix_(used, used)]) @ basis
    residuals = without_levels(values, phase)
    residuals -= (basis @ residuals) @ basis
    if np.abs(residuals).max() <= _ROUNDING * np.abs(values).max():
        residuals[:] = 0
    return Fit(values, places, phase, basis, weights, residuals)
