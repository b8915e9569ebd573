"""Resamples described by where their blocks start, and sums over those blocks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.types import Array

_WORTH_COPYING = 4  # shorter blocks are quicker value by value


@dataclass(frozen=True, eq=False)
class Blocks:
    """One row of ``starts`` a resample. Blocks run on from the last row of the data to the first.

    ``lengths`` is one number or an array like ``starts``. Each resample holds ``total`` rows, and no
    block is longer than ``longest``.
    """

    starts: Array
    lengths: Array | int
    total: int
    longest: int

    @property
    def ends(self) -> Array:
        return self.starts + self.lengths

    def positions(self, n_rows: int) -> Array:
        """The row of the data behind each place of each resample."""
        if isinstance(self.lengths, int):
            if self.lengths == 1:
                return self.starts
            positions = self.starts[..., None] + np.arange(self.lengths)
        else:
            offsets = self.starts - (np.cumsum(self.lengths, axis=-1) - self.lengths)
            positions = np.repeat(offsets.ravel(), self.lengths.ravel()).reshape(-1, self.total)
            positions += np.arange(self.total)
        positions -= positions // n_rows * n_rows
        return positions.reshape(-1, self.total)

    def gather(self, values: Array) -> Array:
        """The resamples laid out, as ``values[..., positions]``. Blocks of one length are copied whole."""
        n, length = values.shape[-1], self.longest
        is_even = isinstance(self.lengths, int) or (self.lengths[:, :-1] == length).all()
        if length < _WORTH_COPYING or not is_even or self.starts.size * length < n // 2:
            return values.take(self.positions(n), axis=-1, mode="clip")
        ring = np.concatenate([values, values[..., np.arange(length - 1) % n]], axis=-1)
        windows = sliding_window_view(ring, length, axis=-1)
        # Indexing a first axis copies each window in one move.
        drawn = [one[self.starts] for one in windows.reshape(-1, n, length)]
        laid_out = drawn[0] if values.ndim == 1 else np.stack(drawn)
        return laid_out.reshape(*values.shape[:-1], len(self.starts), -1)[..., : self.total]

    def subset(self, chosen: Array) -> Blocks:
        lengths = self.lengths if isinstance(self.lengths, int) else self.lengths[chosen]
        return Blocks(self.starts[chosen], lengths, self.total, self.longest)


def running_sums(columns: Array, overhang: int = 0) -> Array:
    """Sums of the first 0, 1, 2 … values along the last axis, going ``overhang`` values round the circle."""
    n = columns.shape[-1]
    sums = np.zeros((*columns.shape[:-1], n + overhang + 1), dtype=np.result_type(columns, np.int64))
    sums[..., 1 : n + 1] = columns
    sums[..., n + 1 :] = columns[..., np.arange(overhang) % n]
    return np.cumsum(sums, axis=-1, out=sums)


def circular_sums(columns: Array, length: int) -> Array:
    """The sum of the block that starts at each position."""
    running = running_sums(columns, length - 1)
    return running[..., length:] - running[..., :-length]


class BlockSums:
    """Looks up sums of columns over blocks, in one or two steps a block."""

    def __init__(self, columns: Array) -> None:
        self._columns = columns
        self._tables: dict[tuple[bool, int], Array] = {}

    def __call__(self, blocks: Blocks) -> Array:
        """Shape (column, resample, block)."""
        is_even = isinstance(blocks.lengths, int)
        key = is_even, blocks.longest
        if key not in self._tables:
            self._tables[key] = (circular_sums if is_even else running_sums)(self._columns, blocks.longest)
        table = self._tables[key]
        # Every index is in range; "clip" only skips the slower check.
        at_starts = table.take(blocks.starts, axis=-1, mode="clip")
        if is_even:
            return at_starts
        sums = table.take(blocks.ends, axis=-1, mode="clip")
        sums -= at_starts
        return sums


def error_from_blocks(sums: Array, blocks: Blocks) -> Array:
    """Each resample's standard error of a mean, taking its own blocks as independent."""
    spread = sums - sums.sum(axis=-1, keepdims=True) * (blocks.lengths / blocks.total)
    return np.sqrt(np.einsum("...k,...k->...", spread, spread)) / blocks.total
