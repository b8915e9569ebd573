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


def least_squares(
    values: Array,
    places: Array,
    columns: Sequence[Array],
    phase: Array | None = None,
    others: Sequence[Array] = (),
) -> Fit:
    """The ``others`` are fitted too, but get no weights, which spares their memory.

    A column that the levels, the others and the earlier columns already explain gets weights of zero.
    """
    count = len(others) + len(columns)
    basis, upper, rank = np.empty((count, len(values))), np.zeros((count, count)), 0
    used = []
    for i, column in enumerate((*others, *columns)):
        rest = without_levels(np.asarray(column, dtype=float), phase)
        for _ in range(2 if rank else 0):  # Gram and Schmidt's method keeps its digits if it is run twice
            shares = basis[:rank] @ rest
            upper[:rank, i] += shares
            rest -= shares @ basis[:rank]
        size = float(np.linalg.norm(rest))
        if size > 1e-8 * np.std(column) * np.sqrt(len(values)) + _ROUNDING * np.linalg.norm(column):
            basis[rank], upper[rank, i], rank = rest / size, size, rank + 1
            used += [i] if i >= len(others) else []
    basis, own = basis[:rank], slice(rank - len(used), rank)
    inverse = np.zeros((count, len(used)))
    inverse[used] = np.linalg.inv(upper[own, used])
    weights = inverse[len(others) :] @ basis[own]
    residuals = without_levels(values, phase)
    residuals -= (basis @ residuals) @ basis
    if np.abs(residuals).max() <= _ROUNDING * np.abs(values).max():
        residuals[:] = 0
    return Fit(values, places, phase, basis, weights, residuals)
