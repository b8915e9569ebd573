"""Vector autoregressions by Yule–Walker, which are always stationary."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tsboot_core.dependence.autoregression import highest_yule_walker_order
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.series.checks import whole_number
from tsboot_core.types import Array

_FORGOTTEN = 1e-4  # what is left of an innovation once it counts as forgotten
_LONGEST_MEMORY = 1 << 20
_MOST_UNKNOWNS = 400  # in one column's equation
_VALUES_AN_UNKNOWN = 3


@dataclass(frozen=True, eq=False)
class VARFit:
    """x[t] − mean = Σ coefficients[j] @ (x[t − 1 − j] − mean) + residual. Time is the last axis."""

    mean: Array
    coefficients: Array
    residuals: Array

    @property
    def order(self) -> int:
        return len(self.coefficients)

    @cached_property
    def memory(self) -> int:
        """The steps after which an innovation has died away."""
        if not self.order:
            return 0
        width = len(self.mean)
        companion = np.eye(width * self.order, k=-width)
        companion[:width] = np.hstack(list(self.coefficients))
        slowest = np.clip(np.abs(np.linalg.eigvals(companion)).max(), 0.1, 1 - 1e-9)
        return self.order + min(int(np.log(_FORGOTTEN) / np.log(slowest)), _LONGEST_MEMORY)

    def response(self, frequencies: Array) -> Array:
        """How each column (first axis) answers each residual (second) at these frequencies (last)."""
        delays = np.exp(-2j * np.pi * np.outer(frequencies, np.arange(1, self.order + 1)))
        units = self.residuals.std(axis=-1)
        scale = units[:, None] / units
        filters = np.eye(len(self.mean)) - np.tensordot(delays, self.coefficients / scale, 1)
        return np.ascontiguousarray(np.moveaxis(np.linalg.inv(filters) * scale, 0, -1))


def fit_var(columns: Array, order: int | None = None) -> VARFit:
    """Of the given order, or of the one with the least AIC as Hurvich and Tsai (1993) correct it."""
    width, n = columns.shape
    most = min(n // (_VALUES_AN_UNKNOWN * width), _MOST_UNKNOWNS // width)
    if most < 1:
        raise InputError(
            f"{width:,} columns of {n:,} values are too many for a vector autoregression. "
            "Use fewer columns, or a block scheme."
        )
    units = columns.std(axis=-1, keepdims=True)
    z = centred(columns) / units
    if order is None:
        orders = range(min(most, highest_yule_walker_order(n)) + 1)
    else:
        orders = range(whole_number(order, "The autoregressive order", 0, most), order + 1)
    gamma = [z[:, lag:] @ z[:, : n - lag].T / n for lag in range(orders[-1] + 1)]
    if np.linalg.eigvalsh(gamma[0])[0] < 1e-10:
        raise InputError(
            "One column is a weighted sum of the others, so a vector autoregression cannot tell them apart. "
            "Leave it out, or use a block scheme."
        )

    def criterion(fit: tuple[Array, Array]) -> float:
        unknowns = len(fit[0]) * width
        parameters = unknowns * width + width * (width + 1) / 2  # the coefficients, and the covariance
        return n * np.linalg.slogdet(fit[1])[1] + 2 * parameters * n / max(n - unknowns - width - 1, 1)

    coefficients = min((_yule_walker(gamma[: p + 1]) for p in orders), key=criterion)[0]
    p = len(coefficients)
    residuals = z[:, p:] - sum(
        weights @ z[:, p - lag : n - lag] for lag, weights in enumerate(coefficients, 1)
    )
    return VARFit(columns.mean(axis=-1), coefficients * (units / units.T), centred(residuals) * units)


def _yule_walker(gamma: list[Array]) -> tuple[Array, Array]:
    """The coefficients and the residuals' covariance, from the covariances of x[t + lag] with x[t]."""
    order, width = len(gamma) - 1, len(gamma[0])
    if not order:
        return np.zeros((0, width, width)), gamma[0]
    pasts = np.block(
        [[gamma[j - i] if j >= i else gamma[i - j].T for j in range(order)] for i in range(order)]
    )
    ahead = np.hstack(gamma[1:])
    weights = np.linalg.solve(pasts + 1e-12 * np.eye(len(pasts)), ahead.T).T
    return weights.reshape(width, order, width).swapaxes(0, 1), gamma[0] - weights @ ahead.T
