"""Block resampling of many columns at once, which the spectrum and lag bands share."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.block_length.curves import block_variances, checked_length
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.default import Automatic
from tsboot_core.questions.short_memory import short_memory_scheme
from tsboot_core.schemes import IID, Circular
from tsboot_core.schemes.blocks import BlockScheme
from tsboot_core.schemes.lengths import FEWEST_BLOCKS
from tsboot_core.statistics.blocks import Blocks, BlockSums
from tsboot_core.types import Array

_COLUMNS_FOR_LENGTH = 5


def block_scheme(scheme: Any, rows: str) -> BlockScheme:
    scheme = short_memory_scheme(scheme, "This band")
    if isinstance(scheme, Automatic | IID):
        return Circular(1 if isinstance(scheme, IID) else None)
    if not isinstance(scheme, BlockScheme):
        raise InputError(
            f"This band resamples blocks of {rows}, which {scheme!r} cannot do. "
            "Choose Circular(), Moving(), NonOverlapping() or Stationary()."
        )
    return scheme


class RowBlocks:
    """``columns`` has the shape (column, row), and each row pools ``width`` windows or pairs.

    A length left open is chosen for a few of the ``influence`` series. It is at least ``shortest``,
    and the default selector's is multiplied by ``stretch``. ``scheme`` gives it in windows or pairs.
    """

    def __init__(
        self,
        columns: Array,
        influence: Array,
        scheme: BlockScheme,
        *,
        width: int = 1,
        shortest: int = 1,
        stretch: float = 1.0,
    ) -> None:
        self.count = columns.shape[-1]
        if scheme.has_length:
            checked_length(scheme.length, self.count * width // 2 + 1, whole=scheme.whole_length)
            length = scheme.length if width == 1 else max(1, round(scheme.length / width))
        else:
            wanted = _selected_length(influence, scheme) * (1 if scheme.block_length else stretch)
            length = max(-(-shortest // width), min(round(wanted), self.count // 6), 1)
        self._blocks = replace(scheme, block_length=length)
        self._sums = BlockSums(columns)
        self.scheme = replace(self._blocks, block_length=length * width)
        self.total = self._blocks.total(self.count)
        self.factor = float(np.sqrt(self.total / self.count))
        self.cells = len(columns) * self._blocks.most_blocks(self.total)
        self.centre = columns @ self._blocks.expected_weights(self.count) / self.count
        self.warnings: list[Caution] = []
        if self.count < FEWEST_BLOCKS * length - 1:
            text = (
                "The series holds fewer than five blocks, so the band is unsteady. "
                "Use shorter blocks or windows, or a longer series."
            )
            self.warnings.append(Caution(text, "few_blocks"))

    def draw(self, batch: Batch) -> tuple[Array, Blocks]:
        """Block sums, of shape (column, resample, block), and the blocks behind them."""
        blocks = self._blocks.draw_blocks(batch, self.count, self.total)
        return self._sums(blocks), blocks

    def standard_errors(self, influence: Array) -> Array:
        """Of the mean of each series, found as a resample's own are."""
        length = np.array([self._blocks.length])
        variances = np.array([block_variances(z, self._blocks.curve, length)[0] for z in influence])
        return np.sqrt(np.maximum(variances, 0) / self.count)


def _selected_length(influence: Array, scheme: BlockScheme) -> float:
    if influence.shape[-1] < 24:  # too few rows to learn their memory from
        return 1.0
    chosen = np.unique(np.linspace(0, len(influence) - 1, _COLUMNS_FOR_LENGTH).round().astype(int))
    lengths = [scheme.select(influence[i]).length for i in chosen]
    return float(np.mean(np.power(lengths, 3.0)) ** (1 / 3))
