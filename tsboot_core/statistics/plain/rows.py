"""Rows for a statistic that has no short cut."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from tsboot_core.statistics.base import Statistic
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.statistics.rows import Rows
from tsboot_core.types import Array


class PlainRows(Rows):
    """The series itself, for a statistic that has to be computed afresh on every resample."""

    def __init__(self, statistic: Statistic, values: Array) -> None:
        super().__init__(values.shape[-1])
        self._statistic, self._values = statistic, values
        steady = np.abs(statistic.attempt(np.tile(values, 2)) - self.value) <= 0.25 * np.abs(self.value)
        self.needs_same_length = statistic.depends_on_length or not np.all(steady)

    @cached_property
    def value(self) -> Array:
        return self._statistic.estimates(self._values)

    @cached_property
    def influence(self) -> Array:
        influence = self._statistic.influences(self._values)
        return np.pad(influence, [(0, 0)] * (influence.ndim - 1) + [(0, self.count - influence.shape[-1])])

    def cells(self, n_blocks: int, total: int) -> int:
        return total * self._statistic.n_columns

    def of_weights(self, weights: Array) -> Array:
        """To first order."""
        pulls = np.einsum("bm,...m->...b", weights, self.influence)
        return np.asarray(self.value)[..., None] + pulls / self.count

    def of_blocks(self, blocks: Blocks) -> Array:
        return self._statistic.estimates(blocks.gather(self._values))
