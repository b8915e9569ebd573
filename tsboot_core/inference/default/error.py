"""The error of a statistic, from its influence series: its size, its shape, and how well both are known."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from tsboot_core.batches import Batch, run_batches
from tsboot_core.inference.default.sieve import Sieve, fit_sieve, highest_order, pool
from tsboot_core.statistics.blocks import circular_sums
from tsboot_core.types import Array, Progress

_FEWEST_DEGREES = 2.0
_VOLATILITY_ORDERS = 3
_BORROWED = 1 / 3  # the share of the orders' weights that comes from the series itself
# By the Edgeworth expansion, the greatest skewness that a sample can show doubles the critical value.
# Beyond that, resamples have merely missed the few values that vary.
_MOST_SHAPE = 2.0


@dataclass(frozen=True)
class Memory:
    """A series' own sieve, and how many of its values are worth one independent value for the mean."""

    sieve: Sieve
    length: float


def memory_of(values: Array) -> Memory:
    sums, width = pool(values)
    sieve = fit_sieve(sums / (np.abs(sums).max() or 1), highest_order(len(sums)))
    return Memory(sieve, _length(sieve.ratio(), sums, width, values))


def _length(ratio: float, sums: Array, width: int, values: Array) -> float:
    if width > 1 and sums.any():
        ratio *= (sums / values.std()).var() / width
    return min(ratio, len(values))


@dataclass(frozen=True)
class Error:
    """What the default knows of an estimate's error.

    ``memory`` is the influence series' long-run variance over its variance. ``residuals`` are what its
    autoregression of this ``order`` leaves, and each of them stands for ``width`` rows.
    """

    standard_error: float
    degrees_of_freedom: float
    memory: float
    order: int
    residuals: Array
    width: int

    @property
    def block_length(self) -> int:
        """In residuals. Little dependence is left in them, so the cube root will do."""
        length = round(len(self.residuals) ** (1 / 3))
        cancels = circular_sums(self.residuals, length).std() <= 1e-6 * self.residuals.std()
        return 1 if cancels else length


def error_of(influence: Array, series: Memory | None, *, linear: bool) -> Error:
    """A ``linear`` statistic is a mean of fixed terms, so its influence series is known, not estimated."""
    own = memory_of(influence)
    sieve, count = own.sieve, len(influence)
    # A season or a cycle is easier to find in the series than in its squares or signs.
    weights = sieve.weights if series is None else _mixed(sieve.weights, series.sieve.weights)
    memory = min(own.length * sieve.ratio(weights) / sieve.ratio(), count)

    residuals = sieve.residuals()
    if residuals.std() <= 1e-6 * sieve.values.std():
        residuals = sieve.values
    # Satterthwaite: the variance of the log of the squared standard error is 2 / degrees of freedom.
    noise = weights @ sieve.noises / len(residuals)
    if not linear:
        noise += _volatility(residuals) / len(residuals)
        # Memory that the influence series hides is as uncertain as an AR(1)'s of that length.
        noise += 4 * max((series.length if series else 0) - max(memory, 1), 0) / count
    return Error(
        standard_error=float(influence.std(ddof=1)) * math.sqrt(memory / count),
        degrees_of_freedom=max(2 / float(noise), _FEWEST_DEGREES),
        memory=memory,
        order=sieve.order,
        residuals=residuals,
        width=math.ceil(count / len(residuals)),
    )


def _mixed(own: Array, other: Array) -> Array:
    weights = (1 - _BORROWED) * own + _BORROWED * np.append(other, np.zeros_like(own))[: len(own)]
    return weights / weights.sum()


def _volatility(residuals: Array) -> float:
    """The long-run variance of the squared residuals, beyond the 2 of normal noise."""
    squares = (residuals / (residuals.std() or 1)) ** 2
    squares -= squares.mean()
    ratio = fit_sieve(squares, min(_VOLATILITY_ORDERS, highest_order(len(squares)))).ratio()
    return max(float(squares.var()) * ratio - 2, 0.0)


@dataclass(frozen=True)
class Pivots:
    """Each resample's total of residuals, in true standard deviations (``z``) and in its own (``t``)."""

    z: Array
    t: Array
    n_blocks: int

    def shape(self, level: float) -> float:
        """How much further |t| reaches than it would if the block sums were normal."""
        if not self.z.any():
            return 1.0
        reach = np.quantile(np.abs(self.t), level) / student(self.n_blocks - 1, level)
        return float(np.clip(reach, 1 / _MOST_SHAPE, _MOST_SHAPE))


def student(degrees_of_freedom: float, level: float) -> float:
    return float(stdtrit(degrees_of_freedom, (1 + level) / 2))


def draw_pivots(
    residuals: Array, length: int, seed: np.random.SeedSequence, count: int, progress: Progress | None
) -> Pivots:
    """Resample circular blocks. Several series of residuals, as rows, are drawn at the same places."""
    places = residuals.shape[-1]
    n_blocks = max(2, round(places / length))
    sums = circular_sums(residuals, length)
    sums /= np.maximum(sums.std(axis=-1, keepdims=True) * math.sqrt(n_blocks), 1e-300)

    def work(batch: Batch) -> Array:
        drawn = sums.take(batch.integers(n_blocks, places), axis=-1, mode="clip")
        return np.stack([drawn.sum(axis=-1), np.einsum("...k,...k->...", drawn, drawn)])

    cells = n_blocks * (sums.size // places)
    z, squares = np.concatenate(run_batches(work, seed, count, cells, progress=progress), axis=-1)
    variances = (squares - z * z / n_blocks) * n_blocks / (n_blocks - 1)
    return Pivots(z, z / np.sqrt(np.maximum(variances, 1e-12)), n_blocks)
