"""Exact quantiles and trimmed sums of block resamples, from the values near one rank of the data."""

from __future__ import annotations

import numpy as np

from tsboot_core.statistics.blocks import Blocks, circular_sums, running_sums
from tsboot_core.types import Array

_STANDARD_ERRORS = 3.3


class RankBand:
    """Counts a resample's values below a band of ranks, and how often each value in the band is drawn."""

    def __init__(self, values: Array, order: Array, q: float) -> None:
        n = len(values)
        self._n, self._q = n, q
        ranks = np.empty(n, dtype=np.int64)
        ranks[order] = np.arange(n)
        half_width = int(_STANDARD_ERRORS * _error_of_count(ranks < q * n)) + 2
        low, high = max(int(q * n) - half_width, 0), min(int(q * n) + half_width, n)
        self.lowest_rank, self.size = low, high - low
        self._sorted = values[order[low:high]]
        self.largest = float(np.abs(self._sorted).max())
        self._below_before = running_sums(ranks < low)
        self._members_before = running_sums((ranks >= low) & (ranks < high))
        self._place_in_time = self._members_before[order[low:high]]

    def _counts(self, blocks: Blocks) -> tuple[Array, Array]:
        """How many of each resample's values lie below the band, and how many more up to each member."""
        ends = blocks.ends
        laps = ends // self._n
        ends -= laps * self._n
        laps = laps.sum(axis=-1, keepdims=True)
        below = self._below_before.take(ends, mode="clip")
        below -= self._below_before.take(blocks.starts, mode="clip")
        below = below.sum(axis=-1, keepdims=True) + laps * self._below_before[-1]

        openings = self._tally(blocks.starts)
        openings -= self._tally(ends)
        openings[:, :1] += laps
        times_drawn = np.cumsum(openings, axis=-1, out=openings).take(
            self._place_in_time, axis=-1, mode="clip"
        )
        return below, np.cumsum(times_drawn, axis=-1, out=times_drawn)

    def quantiles(self, blocks: Blocks) -> Array:
        """NaN for the rare resample whose quantile lies outside the band."""
        below, filled = self._counts(blocks)
        rank, part = divmod(self._q * (blocks.total - 1), 1)
        wanted = int(rank) - below
        lower, upper = (np.argmax(filled > wanted + extra, axis=-1) for extra in (0, 1))
        inside = ((wanted >= 0) & (filled[:, -1:] > wanted + 1))[:, 0]
        return np.where(
            inside, self._sorted[lower] + part * (self._sorted[upper] - self._sorted[lower]), np.nan
        )

    def sums_up_to(self, blocks: Blocks, rank: float) -> Array:
        """The sum of those of each resample's ``rank`` lowest values that are in the band; NaN as above."""
        below, filled = self._counts(blocks)
        wanted = rank - below
        inside = ((wanted >= 0) & (filled[:, -1:] >= wanted))[:, 0]
        # Summed by parts, which needs no counts of the single members.
        rises = np.diff(self._sorted, append=0.0)
        return np.where(inside, -np.einsum("bm,m->b", np.minimum(filled, wanted), rises), np.nan)

    def _tally(self, positions: Array) -> Array:
        """For each resample, how many positions lie just before each member of the band."""
        width = self.size + 1
        slots = self._members_before.take(positions, mode="clip")
        slots += width * np.arange(len(positions))[:, None]
        return np.bincount(slots.ravel(), minlength=width * len(positions)).reshape(-1, width)


def _error_of_count(is_below: Array) -> float:
    """A generous standard error of a resample's count, whatever its block length."""
    z = is_below - is_below.mean()
    lengths = (1, 8, int(np.sqrt(len(z))))
    return float(np.sqrt(len(z) * max(np.mean(circular_sums(z, b) ** 2) / b for b in lengths)))
