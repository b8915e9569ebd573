"""One coefficient of an autoregression."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import numpy as np

from tsboot_core.dependence.autoregression import levinson
from tsboot_core.dependence.correlation import autocovariances_of
from tsboot_core.errors import InputError
from tsboot_core.series.checks import whole_number
from tsboot_core.series.series import Series
from tsboot_core.statistics.serial.windows import WindowStatistic
from tsboot_core.types import Array

MAX_AR_ORDER = 20
MAX_CELLS = 30_000_000


@dataclass(frozen=True)
class ARCoefficient(WindowStatistic):
    """One Yule–Walker coefficient of an autoregression.

    Parameters
    ----------
    order
        How many past values the model uses.
    index
        The lag of the coefficient, from 1.
    {window/step}
    """

    order: int = 1
    index: int = 1
    _: KW_ONLY
    window: int | None = None
    step: int | None = None
    label = "AR coefficient"

    def __post_init__(self) -> None:
        self._set(order=whole_number(self.order, "The autoregressive order", 1, MAX_AR_ORDER))
        self._set(index=whole_number(self.index, "The coefficient's index", 1, self.order))
        self._check_window(self.span)

    def describe(self) -> str:
        return f"lag-{self.index} coefficient of an AR({self.order})"

    @property
    def span(self) -> int:
        return self.order + 1

    def values_from(self, series: Series) -> Array:
        if self.n_rows(len(series)) * self.span * (self.span + 3) // 2 > MAX_CELLS:
            raise InputError(
                f"An AR({self.order}) on {len(series):,} values needs too much memory. "
                "Choose a lower order, or a longer window with a larger step."
            )
        return super().values_from(series)

    def _solve(self, gamma: Array) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            *_, (coefficients, _variance) = levinson(gamma)
        return coefficients[..., self.index - 1]

    def estimates(self, values: Array) -> Array:
        return self._solve(autocovariances_of(values, self.order))

    def from_moments(self, mean: float, autocovariances: Callable[[int], Array]) -> float:
        return float(self._solve(autocovariances(self.order)))

    # Rows hold the whole normal equations, so that every resample is a regression that can be solved.
    def columns(self, z: Array) -> Array:
        past = [self._shifted(z, self.order - lag) for lag in range(self.span)]
        products = (past[i] * past[j] for i, j in zip(*np.triu_indices(self.span), strict=True))
        return np.stack([*map(self._by_window, past), *map(self._by_window, products)])

    def _regression(self, means: Array) -> tuple[Array, Array]:
        """The coefficients, and the row of the inverse covariance matrix that belongs to ``index``."""
        moments = np.moveaxis(means, 0, -1)
        level, (i, j) = moments[..., : self.span], np.triu_indices(self.span)
        covariance = np.empty((*level.shape, self.span))
        covariance[..., i, j] = covariance[..., j, i] = (
            moments[..., self.span :] - level[..., i] * level[..., j]
        )
        design = covariance[..., 1:, 1:]
        solvable = np.linalg.eigvalsh(design)[..., 0] > 1e-12 * moments[..., self.span :].max(axis=-1)
        inverse = np.linalg.inv(np.where(solvable[..., None, None], design, np.eye(self.order)))
        inverse = np.where(solvable[..., None, None], inverse, np.nan)
        return np.einsum("...ij,...j->...i", inverse, covariance[..., 1:, 0]), inverse[..., self.index - 1, :]

    def from_means(self, means: Array) -> Array:
        return self._regression(means)[0][..., self.index - 1]

    def linearise(self, means: Array, changes: Array) -> Array:
        coefficients, inverse_row = self._regression(means)
        left, right = np.insert(inverse_row, 0, 0, axis=-1), np.insert(-coefficients, 0, 1, axis=-1)
        outer = left[..., :, None] * right[..., None, :]
        both, (i, j) = outer + np.swapaxes(outer, -1, -2), np.triu_indices(self.span)
        for_levels = -np.einsum("...ij,j...->...i", both, means[: self.span])
        gradient = np.concatenate([for_levels, both[..., i, j] / np.where(i == j, 2, 1)], axis=-1)
        return np.einsum("...d,d...k->...k", gradient, changes)
