"""Resamples described by where their blocks start, and sums over those blocks."""

from __future__ import annotations

from dataclasses import dataclass
from threading import Lock

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.types import Array

_WORTH_COPYING = 4  # shorter blocks are quicker value by value
_WIDE = 64  # columns
_MAKING_A_TABLE = Lock()  # or every thread would make the same one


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
        self.width = columns[..., 0].size
        self.is_wide = self.width >= _WIDE

    def _table(self, blocks: Blocks) -> Array:
        """That of many columns has time as its first axis, so that one look-up brings a row of sums."""
        is_even = isinstance(blocks.lengths, int)
        key = is_even, blocks.longest
        with _MAKING_A_TABLE:
            if key not in self._tables:
                table = (circular_sums if is_even else running_sums)(self._columns, blocks.longest)
                self._tables[key] = table.reshape(self.width, -1).T.copy() if self.is_wide else table
        return self._tables[key]

    def _by_column(self, rows: Array) -> Array:
        return np.moveaxis(rows, -1, 0).reshape(*self._columns.shape[:-1], *rows.shape[:-1])

    def __call__(self, blocks: Blocks) -> Array:
        """Shape (column, resample, block)."""
        table, axis = self._table(blocks), 0 if self.is_wide else -1
        # Every index is in range; "clip" only skips the slower check.
        sums = table.take(blocks.starts, axis=axis, mode="clip")
        if not isinstance(blocks.lengths, int):
            np.subtract(table.take(blocks.ends, axis=axis, mode="clip"), sums, out=sums)
        return self._by_column(sums) if self.is_wide else sums

    def totals(self, blocks: Blocks) -> Array:
        """Shape (column, resample). Rows of many columns are added up as they are looked up."""
        if not self.is_wide:
            return self(blocks).sum(axis=-1)
        from scipy.sparse import csr_array

        table, (count, n_blocks) = self._table(blocks), blocks.starts.shape

        def added_up(places: Array) -> Array:
            chosen = np.ones(places.size), places.ravel(), n_blocks * np.arange(count + 1)
            return csr_array(chosen, shape=(count, len(table))) @ table

        if isinstance(blocks.lengths, int):
            return self._by_column(added_up(blocks.starts))
        return self._by_column(added_up(np.minimum(blocks.ends, len(table) - 1)) - added_up(blocks.starts))


def error_from_blocks(sums: Array, blocks: Blocks) -> Array:
    """Each resample's standard error of a mean, taking its own blocks as independent."""
    spread = sums - np.einsum("...k->...", sums)[..., None] * (blocks.lengths / blocks.total)
    return np.sqrt(np.einsum("...k,...k->...", spread, spread)) / blocks.total
