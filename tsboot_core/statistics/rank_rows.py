"""Rows of the statistics of ranks. Long series in long blocks are never laid out, only counted."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from tsboot_core.statistics.blocks import Blocks, BlockSums
from tsboot_core.statistics.rank_band import RankBand
from tsboot_core.statistics.rows import Rows
from tsboot_core.types import Array

_FEWEST_TO_COUNT = 2000
_WILD = 1000


class RankRows(Rows):
    def __init__(self, statistic: Any, values: Array) -> None:
        super().__init__(len(values))
        self._statistic = statistic
        self._values = values - statistic.estimates(values)

    @cached_property
    def influence(self) -> Array:
        return self._statistic.influences(self._values)

    @cached_property
    def value(self) -> Array:
        return self._statistic.estimates(self._values)

    @cached_property
    def _order(self) -> Array:
        return np.argsort(self._values)

    def of_weights(self, weights: Array) -> Array:
        low, high = self._statistic.rank_range(self.count)
        filled = np.clip(np.cumsum(weights[:, self._order], axis=-1), low, high)
        return np.einsum("bm,m->b", np.diff(filled, prepend=low), self._values[self._order]) / (high - low)

    @property
    @abstractmethod
    def _bands(self) -> list[RankBand]: ...

    @abstractmethod
    def _counted(self, blocks: Blocks) -> Array:
        """NaN for a resample that the bands do not settle."""

    def _worth_counting(self, n_blocks: int, total: int) -> bool:
        return self.count >= _FEWEST_TO_COUNT and sum(8 * n_blocks + 4 * b.size for b in self._bands) < total

    def cells(self, n_blocks: int, total: int) -> int:
        return n_blocks + max(b.size for b in self._bands) if self._worth_counting(n_blocks, total) else total

    def _laid_out(self, blocks: Blocks) -> Array:
        return self._statistic.estimates(blocks.gather(self._values))

    def of_blocks(self, blocks: Blocks) -> Array:
        if not self._worth_counting(blocks.starts.shape[-1], blocks.total):
            return self._laid_out(blocks)
        found = self._counted(blocks)
        for outside in np.flatnonzero(np.isnan(found)):
            found[outside] = self._laid_out(blocks.subset(np.array([outside])))[0]
        return found


class QuantileRows(RankRows):
    @cached_property
    def _bands(self) -> list[RankBand]:
        return [RankBand(self._values, self._order, self._statistic.q)]

    def _counted(self, blocks: Blocks) -> Array:
        return self._bands[0].quantiles(blocks)


class TrimmedRows(RankRows):
    """A mean between two ranks: block sums of the values between the two bands, put right within them."""

    @cached_property
    def _bands(self) -> list[RankBand]:
        cuts = self._statistic.rank_range(self.count)
        return [RankBand(self._values, self._order, cut / self.count) for cut in cuts]

    @cached_property
    def _sums_between(self) -> BlockSums:
        lower, upper = self._bands
        # The upper band can start first if it is the wider one. Then the stretch is counted twice.
        first, last = sorted((lower.lowest_rank, upper.lowest_rank))
        kept = np.zeros(self.count)
        kept[self._order[first:last]] = 1 if first == lower.lowest_rank else -1
        return BlockSums(self._values * kept)

    @cached_property
    def _keeps_digits(self) -> bool:
        """A wild value in a band, such as a code for "missing", is added and taken away again."""
        return max(band.largest for band in self._bands) < _WILD * np.abs(self.influence).max()

    def _worth_counting(self, n_blocks: int, total: int) -> bool:
        return super()._worth_counting(n_blocks, total) and self._keeps_digits

    def _counted(self, blocks: Blocks) -> Array:
        (lower, upper), (low, high) = self._bands, self._statistic.rank_range(blocks.total)
        sums = self._sums_between(blocks).sum(axis=-1) + upper.sums_up_to(blocks, high)
        return (sums - lower.sums_up_to(blocks, low)) / (high - low)
