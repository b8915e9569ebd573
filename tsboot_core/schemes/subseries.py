"""Schemes that draw nothing: they go through the blocks of the series one by one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tsboot_core.batches import Batch
from tsboot_core.block_length import Selection
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_RESAMPLES
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.statistics import Sample, Statistic
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.types import Array

# When going through every block would handle more numbers than this, evenly spaced blocks stand in.
_MOST_CELLS = 100_000_000
_FEWEST_STAND_INS = 1000


def _block_starts(count: int, length: int, cells: int) -> Array:
    available = count - length + 1
    used = min(available, MAX_RESAMPLES, max(_FEWEST_STAND_INS, _MOST_CELLS // cells))
    return np.linspace(0, available - 1, used).round().astype(np.int64)


_NONE_TO_LEAVE_OUT = (
    "The statistic changes with the length of the series, so no block can be left out. Use circular blocks."
)


@dataclass(frozen=True)
class Subsampling(LengthScheme):
    """The statistic on every stretch of this length, rescaled by √(length / n) (Bühlmann 2002).

    Parameters
    ----------
    block_length
        The values in a subsample: a number, or the name of a selector such as "politis_white" (see
        ``select_block_length``). By default Bühlmann and Künsch's rule chooses it.
    {oscillating}
    """

    label = "Subsampling"

    def describe(self) -> str:
        return "subsamples" + (f" of {self.length:,}" if self.has_length else "")

    def refusal(self, statistic: Statistic) -> str | None:
        if not statistic.depends_on_length:
            return None
        return (
            f"The {statistic.describe()} depends on the length of the series, so shorter stretches cannot "
            "stand in for it. Leave out the scheme, or use blocks or a fitted model."
        )

    def _length_from(self, selection: Selection, sample: Sample) -> float:
        # Unlike a block, a subsample must be long enough to give the statistic by itself.
        shortest = max(round(sample.n ** (1 / 3)), 3 * sample.statistic.span)
        return min(max(selection.length, shortest), sample.n // 2)

    def _count(self, blocked: Sample) -> int:
        # Here the length counts values, even for a statistic of windows.
        return blocked.n

    def _resampler(self, sample: Sample) -> Resampler:
        if self.length < sample.statistic.span:
            raise InputError(
                f"A subsample of {self.length:,} is too short for the {sample.statistic.describe()}. "
                f"Choose a length of at least {sample.statistic.span:,}."
            )
        return _Subsamples(self, sample)


class _Subsamples(Resampler):
    spread_about_estimate = True
    blocks_hold_values = True

    def __init__(self, scheme: Subsampling, sample: Sample) -> None:
        super().__init__(scheme, sample)
        self._length = int(scheme.length)
        self._starts = _block_starts(sample.n, self._length, self.cells)
        self.factor = float(np.sqrt(self._length / sample.n))

    @property
    def cells(self) -> int:
        return self._length * min(self.sample.statistic.span, 10)

    def count(self, n_resamples: int) -> int:
        return len(self._starts)

    def centre(self, seed: np.random.SeedSequence) -> Any:
        return self.sample.statistic.estimates(self.sample.values)

    def row_blocks(self, batch: Batch) -> Blocks:
        starts = self._starts[batch.first : batch.first + batch.count, None]
        return Blocks(starts, self._length, self._length, self._length)

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        windows = sliding_window_view(self.sample.values, self._length, axis=-1)
        chosen = self.row_blocks(batch).starts[:, 0]
        return self.sample.statistic.estimates(windows[..., chosen, :]), None


@dataclass(frozen=True)
class BlockJackknife(LengthScheme):
    """The statistic with each overlapping block left out in turn (Künsch 1989). It gives a standard error.

    Parameters
    ----------
    block_length
        How many values are left out at a time: a number, or the name of a selector such as "politis_white"
        (see ``select_block_length``). By default Bühlmann and Künsch's rule chooses it.
    {oscillating}
    """

    label = "Block jackknife"
    intervals = ("normal", "log_normal")

    def describe(self) -> str:
        return "the jackknife" + (f", leaving out blocks of {self.length:,}" if self.has_length else "")

    def refusal(self, statistic: Statistic) -> str | None:
        return _NONE_TO_LEAVE_OUT if statistic.depends_on_length else None

    def _fit(self, sample: Sample) -> Resampler:
        if sample.rows.needs_same_length:  # of a plain function, which is known only once it has been tried
            raise InputError(_NONE_TO_LEAVE_OUT)
        return super()._fit(sample)

    def _resampler(self, sample: Sample) -> Resampler:
        return _Deletions(self, sample)


class _Deletions(Resampler):
    spread_about_estimate = True

    def __init__(self, scheme: BlockJackknife, sample: Sample) -> None:
        super().__init__(scheme, sample)
        self._rows, self._length = sample.rows, int(scheme.length)
        self._total = self._rows.count - self._length
        self._starts = _block_starts(self._rows.count, self._length, self.cells)
        # Negative, since leaving out high values lowers the statistic.
        self.factor = float(-self._total / np.sqrt(self._rows.count * self._length))

    @property
    def cells(self) -> int:
        return self._rows.cells(2, self._total)

    def count(self, n_resamples: int) -> int:
        return len(self._starts)

    def row_blocks(self, batch: Batch) -> Blocks:
        gaps = self._starts[batch.first : batch.first + batch.count]
        starts = np.column_stack([np.zeros_like(gaps), (gaps + self._length) % self._rows.count])
        lengths = np.column_stack([gaps, self._total - gaps])
        return Blocks(starts, lengths, self._total, self._total)

    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        return self._rows.of_blocks(self.row_blocks(batch)), None
