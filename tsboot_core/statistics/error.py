"""The error of a statistic, from its influence series: its size, and how well that is known."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tsboot_core import tuning
from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime, autocorrelation_time_of
from tsboot_core.dependence.long_memory import Linearization
from tsboot_core.dependence.sieve import degrees_of_freedom, fit_sieve, highest_order
from tsboot_core.statistics.blocks import circular_sums
from tsboot_core.types import Array

_VOLATILITY_ORDERS = 3
_VANISHING = 1e-12  # of a variance


@dataclass(frozen=True, eq=False)
class Error(Linearization):
    """A statistic's error as the mean of its influence series, whose standard error is s √(τ / n).

    The ``autocorrelation_time`` τ is that series' long-run variance over its variance s². ``residuals`` are
    what its autoregression leaves, and each of them stands for ``width`` rows.
    """

    autocorrelation_time: float
    residuals: Array
    width: int

    @cached_property
    def block_length(self) -> int:
        """In residuals. Little dependence is left in them, so the cube root will do."""
        length = round(len(self.residuals) ** (1 / 3))
        sums = circular_sums(self.residuals, length)
        return 1 if sums @ sums <= _VANISHING * (self.residuals @ self.residuals) else length


def error_of(influence: Array, series: AutocorrelationTime | None, *, linear: bool) -> Error:
    """A ``linear`` statistic is a mean of fixed terms, so its influence series is known, not estimated."""
    own = autocorrelation_time_of(influence, series)
    sieve, count = own.sieve, len(influence)
    # A season or a cycle is easier to find in the series than in its squares or signs.
    weights = sieve.weights if series is None else _mixed(sieve.weights, series.sieve.weights)
    memory = min(own.value * sieve.ratio(weights) / sieve.ratio(), count)

    residuals = sieve.residuals()
    if residuals @ residuals <= _VANISHING * (sieve.values @ sieve.values):
        residuals = sieve.values
    noise = weights @ sieve.noises / len(residuals)
    if not linear:
        noise += _volatility(residuals) / len(residuals)
        # Memory that the influence series hides is as uncertain as an AR(1)'s of that length.
        noise += 4 * max((series.value if series else 0) - max(memory, 1), 0) / count
    return Error(
        standard_error=float(influence.std(ddof=1)) * math.sqrt(memory / count),
        degrees_of_freedom=degrees_of_freedom(noise),
        autocorrelation_time=memory,
        order=sieve.order,
        residuals=residuals,
        width=math.ceil(count / len(residuals)),
        terms=influence,
    )


def _mixed(own: Array, other: Array) -> Array:
    weights = (1 - tuning.BORROWED_ORDER_WEIGHT) * own + tuning.BORROWED_ORDER_WEIGHT * np.append(
        other, np.zeros_like(own)
    )[: len(own)]
    return weights / weights.sum()


def _volatility(residuals: Array) -> float:
    """The long-run variance of the squared residuals, beyond the 2 of normal noise."""
    squares = (residuals / (residuals.std() or 1)) ** 2
    squares -= squares.mean()
    ratio = fit_sieve(squares, min(_VOLATILITY_ORDERS, highest_order(len(squares)))).ratio()
    return max(float(squares.var()) * ratio - 2, 0.0)
