"""The pairs of a lag plot, binned by their earlier value so that the work grows only with their number."""

from __future__ import annotations

from typing import Any

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.series.checks import is_number
from tsboot_core.types import Array

_POINTS = 40
_MOST_POINTS = 200
_BINS = 1024
_MOST_ROWS = 1024
_KERNEL_RADIUS = 5  # bandwidths, beyond which a pair has no weight
_FEWEST_NEAR = 8  # a band needs this much kernel weight at its point
_FEWEST_BEYOND = 15  # and this many pairs further out


def reference_bandwidth(values: Array) -> float:
    """The normal reference rule, with a spread that outliers do not inflate."""
    low, high = np.quantile(values, [0.25, 0.75])
    spread = float(values.std())
    return 1.06 * min(spread, (high - low) / 1.34 or spread) * len(values) ** -0.2


def checked_bandwidth(bandwidth: Any) -> float:
    if not is_number(bandwidth) or not 1e-100 < bandwidth < 1e100:
        raise InputError(f"The bandwidth is {bandwidth!r}. Give a positive number, in the data's units.")
    return float(bandwidth)


class LagPairs:
    """``later`` holds the centred later values, ``bins`` the bin of each earlier one, and ``kernel`` the
    weight of each bin at each of the ``points``."""

    def __init__(self, values: Array, lag: int, bandwidth: float | None, points: Any) -> None:
        mean, earlier = values.mean(), values[:-lag]
        self.later, self.spread = values[lag:] - mean, float(values.std())
        self.bandwidth = reference_bandwidth(values) if bandwidth is None else checked_bandwidth(bandwidth)
        grid = _even_grid(earlier) if points is None else _checked_points(points)
        self._bin(earlier - mean, grid - mean)
        kernel = np.exp(-0.5 * (((grid - mean)[:, None] - self.centres) / self.bandwidth) ** 2)
        near = kernel @ self.counts
        kept = near >= (_FEWEST_NEAR if points is None else 1)
        if not (kept.any() if points is None else kept.all()):
            raise InputError(
                "Too few pairs lie near the points at which the curve is wanted. "
                "Use a wider bandwidth, or points within the bulk of the data."
            )
        self.points, self.kernel = grid[kept], kernel[kept]
        self._curve = self.kernel @ np.bincount(self.bins, self.later) / near[kept]
        self.estimate = mean + self._curve
        self.mean_earlier = mean + self.kernel @ (self.counts * self.centres) / near[kept]

    def _bin(self, earlier: Array, grid: Array) -> None:
        low = max(grid.min() - _KERNEL_RADIUS * self.bandwidth, earlier.min())
        high = min(grid.max() + _KERNEL_RADIUS * self.bandwidth, earlier.max())
        step = (high - low) / _BINS if high > low else self.bandwidth
        # Pairs out of reach go to one bin on either side. A bin stands at the mean of its members.
        places = np.clip(np.floor((earlier - low) / step) + 1, 0, _BINS + 1).astype(np.intp)
        occupied = np.bincount(places) > 0
        self.bins = (np.cumsum(occupied) - 1)[places]
        self.counts = np.bincount(self.bins)
        self.centres = np.bincount(self.bins, earlier) / self.counts

    def rows(self) -> tuple[Array, Array, int]:
        """Weighted residuals and weights, of shape (point, row), and how many pairs a row pools."""
        width = -(-len(self.bins) // _MOST_ROWS)
        if width == 1:
            weights = self.kernel[:, self.bins]
            return weights * (self.later - self._curve[:, None]), weights, width
        n_rows, n_bins = -(-len(self.bins) // width), len(self.counts)
        cells = self.bins * n_rows + np.arange(len(self.bins)) // width
        weights, sums = (
            self.kernel @ np.bincount(cells, amounts, n_bins * n_rows).reshape(n_bins, n_rows)
            for amounts in (None, self.later)
        )
        return sums - self._curve[:, None] * weights, weights, width


def _even_grid(earlier: Array) -> Array:
    tail = min(0.25, max(0.01, _FEWEST_BEYOND / len(earlier)))
    low, high = np.quantile(earlier, [tail, 1 - tail])
    return np.unique(np.linspace(low, high, _POINTS))


def _checked_points(points: Any) -> Array:
    try:
        grid = np.atleast_1d(np.asarray(points, dtype=float))
    except (TypeError, ValueError):
        grid = np.empty(0)
    if grid.ndim != 1 or not 1 <= len(grid) <= _MOST_POINTS or not np.isfinite(grid).all():
        raise InputError(f"The points cannot be used. Give from 1 to {_MOST_POINTS} finite numbers.")
    return grid
