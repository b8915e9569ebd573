"""Tails that go on past the largest value seen. A resample of the data alone can never beat their record."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.types import Array

_FEWEST_DISTINCT = 6
_MOST_TIES_AT_AN_END = 2  # more, and that end is a bound, as zero is for rainfall
_MOST_FITTED = 1000
# A few values say little of a tail's shape, so it is drawn from a posterior about the exponential's, 0.
_SHAPES, _SHAPE_PRIOR = np.linspace(-0.4, 0.6, 21) + 1e-6, 0.2
_SCALES = np.exp(np.linspace(-1.5, 1, 26))


@dataclass(frozen=True, eq=False)
class Tail:
    """Generalised Pareto laws for how far values lie beyond ``threshold``, with their running weights.

    ``sign`` is 1 for the upper tail and −1 for the lower, which for positive data is that of the logarithms.
    """

    sign: int
    threshold: float
    in_logs: bool
    whole: bool
    shapes: Array
    scales: Array
    cumulative: Array

    def redraw(self, series: Array, batch: Batch) -> None:
        """Replace the values beyond the threshold, in each row by one law, and keep their order of size."""
        rows, places = np.nonzero(self.sign * series > self.sign * self.threshold)
        uniform = batch.uniform(series.shape[-1] + 1)
        law = self.cumulative.searchsorted(uniform[:, -1] * self.cumulative[-1])[rows]
        excess = self.scales[law] * (uniform[rows, places] ** -self.shapes[law] - 1) / self.shapes[law]
        excess = excess[np.lexsort((excess, rows))]
        drawn = self.threshold * np.exp(-excess) if self.in_logs else self.threshold + self.sign * excess
        if self.whole:
            drawn = np.maximum(np.rint(drawn), 1) if self.in_logs else np.rint(drawn)
        by_size = np.lexsort((self.sign * series[rows, places], rows))
        series[rows[by_size], places[by_size]] = drawn


class Tails:
    """Both tails of each column of numbers in ``values``, fitted to the √n values at that end."""

    def __init__(self, values: Array) -> None:
        columns = np.atleast_2d(values) if values.dtype.kind == "f" else ()
        self._tails = [(place, tail) for place, column in enumerate(columns) for tail in _tails_of(column)]

    def redraw(self, series: Array, batch: Batch) -> Array:
        """From resamples in the shape ([column,] resample, time), a copy with fresh tails."""
        fresh = series.copy()
        for key, (place, tail) in enumerate(self._tails):
            tail.redraw(fresh if fresh.ndim == 2 else fresh[place], batch.child(key))
        return fresh


def _tails_of(column: Array) -> list[Tail]:
    ordered, tails = np.sort(column), []
    if np.count_nonzero(np.diff(ordered)) + 1 < _FEWEST_DISTINCT:
        return []
    count, whole = min(math.isqrt(len(column)), _MOST_FITTED), bool((ordered == np.rint(ordered)).all())
    for sign, inward in ((1, ordered[::-1]), (-1, ordered)):
        if inward[0] == inward[min(_MOST_TIES_AT_AN_END, count)] or inward[0] == 0:
            continue
        beyond = inward[:count][inward[:count] != inward[count]]
        threshold, in_logs = float(inward[count] + sign * whole / 2), bool(sign < 0 < inward[0])
        excess = np.log(threshold / beyond) if in_logs else sign * (beyond - threshold)
        # Towards a bound at zero, the logarithms have a tail no heavier than the exponential.
        shapes = _SHAPES[_SHAPES < 0.01] if in_logs else _SHAPES
        if excess.any():
            tails.append(Tail(sign, threshold, in_logs, whole, *_posterior(excess, shapes)))
    return tails


def _posterior(excess: Array, shapes: Array) -> tuple[Array, Array, Array]:
    shapes, scales = (grid.ravel() for grid in np.meshgrid(shapes, _SCALES * excess.mean()))
    with np.errstate(divide="ignore"):
        logs = np.log(np.maximum(1 + np.outer(shapes / scales, excess), 0)).sum(axis=-1)
    fit = -len(excess) * np.log(scales) - (1 + 1 / shapes) * logs - (shapes / _SHAPE_PRIOR) ** 2 / 2
    return shapes, scales, np.cumsum(np.exp(fit - fit.max()))
