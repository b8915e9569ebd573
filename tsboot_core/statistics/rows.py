"""A statistic bound to data: rows that can be resampled in blocks or reweighted."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from tsboot_core.batches import BATCH_CELLS
from tsboot_core.dependence.correlation import centred
from tsboot_core.statistics.blocks import Blocks, BlockSums, error_from_blocks
from tsboot_core.types import Array


class Rows(ABC):
    """Values may be shifted by a constant to keep their digits: use their differences from ``value``.

    The resample is the last axis of every result, so a statistic may be a vector.
    """

    # True for a function, such as a sum, that must be given exactly as many rows as the data have.
    needs_same_length = False

    def __init__(self, count: int) -> None:
        self.count = count

    @property
    @abstractmethod
    def influence(self) -> Array:
        """The centred series whose mean the statistic's error follows."""

    @abstractmethod
    def of_weights(self, weights: Array) -> Array:
        """The statistic for each row of weights, which average 1."""

    @abstractmethod
    def of_blocks(self, blocks: Blocks) -> Array: ...

    def cells(self, n_blocks: int, total: int) -> int:
        """Roughly how many numbers ``of_blocks`` holds for one resample."""
        return total

    @cached_property
    def value(self) -> Array:
        return self.of_weights(np.ones((1, self.count)))[..., 0]

    @cached_property
    def _influence_sums(self) -> BlockSums:
        return BlockSums(self.influence)

    def studentised(self, blocks: Blocks) -> tuple[Array, Array]:
        """Each resample's value, and its standard error from its own blocks."""
        return self.of_blocks(blocks), error_from_blocks(self._influence_sums(blocks), blocks)


class SmoothFunction(ABC):
    """A function of column means. The column is the first axis of ``means``."""

    @abstractmethod
    def from_means(self, means: Array) -> Array: ...

    @abstractmethod
    def linearise(self, means: Array, changes: Array) -> Array:
        """The gradient at ``means`` applied to ``changes``, which have one more axis at the end."""

    def influence_of_columns(self, columns: Array) -> Array:
        return centred(self.linearise(columns.mean(axis=-1), columns))


class MeanRows(Rows):
    """Rows of a smooth function of means: a replicate needs only block sums."""

    def __init__(self, function: SmoothFunction, columns: Array) -> None:
        super().__init__(columns.shape[-1])
        self._function = function
        self._means = columns.mean(axis=-1, keepdims=True)
        self._columns = columns - self._means
        self._sums = BlockSums(self._columns)

    def only(self, kept: Array) -> MeanRows:
        return MeanRows(self._function, self._columns[..., kept] + self._means)

    @cached_property
    def influence(self) -> Array:
        return self._function.linearise(self._means[..., 0], self._columns)

    @cached_property
    def value(self) -> Array:
        return self._function.from_means(self._means)[..., 0]

    def cells(self, n_blocks: int, total: int) -> int:
        width = self._sums.width
        return 4 * (n_blocks + width) if self._sums.is_wide else n_blocks * width

    def of_weights(self, weights: Array) -> Array:
        sums = np.einsum("...m,bm->...b", self._columns, weights)
        return self._function.from_means(self._means + sums / self.count)

    def of_blocks(self, blocks: Blocks) -> Array:
        return self._function.from_means(self._means + self._sums.totals(blocks) / blocks.total)

    def studentised(self, blocks: Blocks) -> tuple[Array, Array]:
        if not self._sums.is_wide:
            return self._studentised(blocks)
        # A batch was sized for the totals alone, and this holds every block's sums.
        count = min(-(-blocks.starts.size * self._sums.width // BATCH_CELLS), len(blocks.starts))
        pieces = np.array_split(np.arange(len(blocks.starts)), count)
        values, errors = zip(*(self._studentised(blocks.subset(piece)) for piece in pieces), strict=True)
        return np.concatenate(values, axis=-1), np.concatenate(errors, axis=-1)

    def _studentised(self, blocks: Blocks) -> tuple[Array, Array]:
        sums = self._sums(blocks)
        means = self._means + np.einsum("...k->...", sums) / blocks.total
        errors = error_from_blocks(self._function.linearise(means, sums), blocks)
        return self._function.from_means(means), errors
