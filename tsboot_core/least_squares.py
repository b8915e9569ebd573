"""Least squares, kept as the weights that each coefficient puts on the data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tsboot_core.types import Array

_ROUNDING = 1e-13
Rows = tuple[Array, ...]


@dataclass(frozen=True, eq=False)
class Fit:
    """``values`` explained by a level for each ``phase`` of a season, and by some columns.

    ``places`` are the times, in usual steps. The rows of ``basis`` are orthonormal, and span what the
    columns add to the levels. Row i of ``weights``, times the values, is the coefficient of column i.
    """

    values: Array
    places: Array
    phase: Array | None
    basis: Rows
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

    @property
    def _sharing(self) -> Array:
        """How many values share each value's level."""
        return np.full(self.n, self.n) if self.phase is None else np.bincount(self.phase)[self.phase]

    @cached_property
    def rank(self) -> int:
        return len(self.basis) + round(float((1 / self._sharing).sum()))

    @cached_property
    def leverage(self) -> Array:
        return sum((row * row for row in self.basis), 1 / self._sharing)

    def whole_basis(self) -> Array:
        """Orthonormal rows that span the levels as well as the columns."""
        phase = np.zeros(self.n) if self.phase is None else self.phase
        return np.vstack([(phase == np.unique(phase)[:, None]) / np.sqrt(self._sharing), *self.basis])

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
    values: Array, places: Array, columns: Sequence[Array], phase: Array | None = None, known: Rows = ()
) -> Fit:
    """``known`` is the ``span`` of further columns, which get no weights, and which several fits can share.

    A column that the levels, those and the earlier columns already explain gets weights of zero.
    """
    rows, upper, used = _orthonormal(columns, phase, known)
    inverse = np.zeros((len(columns), len(used)))
    inverse[used] = np.linalg.inv(upper)
    weights, basis = inverse @ rows.reshape(len(used), len(values)), (*known, *rows)
    residuals = _without(without_levels(values, phase), basis)
    if np.abs(residuals).max() <= _ROUNDING * np.abs(values).max():
        residuals[:] = 0
    return Fit(values, places, phase, basis, weights, residuals)


def span(columns: Sequence[Array], phase: Array | None = None, known: Rows = ()) -> Rows:
    """Orthonormal rows for what is ``known``, and for what the columns add to that and to the levels."""
    return (*known, *_orthonormal(columns, phase, known)[0])


def _orthonormal(
    columns: Sequence[Array], phase: Array | None, known: Rows
) -> tuple[Array, Array, list[int]]:
    """The new rows, the triangle that makes the columns of them, and the columns that added one."""
    rows, upper = np.empty((len(columns), len(columns[0]) if columns else 0)), np.zeros((len(columns),) * 2)
    used: list[int] = []
    for i, given in enumerate(columns):
        column, rank = np.asarray(given, dtype=float), len(used)
        rest = without_levels(column, phase)
        # Gram and Schmidt's method keeps its digits if it is run twice.
        for _ in range(2 if rank or known else 0):
            shares = rows[:rank] @ _without(rest, known)
            upper[:rank, i] += shares
            rest -= shares @ rows[:rank]
        size = float(np.linalg.norm(rest))
        if size > 1e-8 * np.std(column) * np.sqrt(len(rest)) + _ROUNDING * np.linalg.norm(column):
            rows[rank], upper[rank, i] = rest / size, size
            used.append(i)
    return rows[: len(used)], upper[: len(used), used], used


def _without(column: Array, rows: Rows) -> Array:
    """In place."""
    for row in rows:
        column -= (row @ column) * row
    return column
