"""Blocks from several runs, none of which crosses from one run into the next."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.schemes.base import Resampler, Scheme
from tsboot_core.schemes.blocks import (
    IID,
    BlockResampler,
    BlockScheme,
    Circular,
    Moving,
    NonOverlapping,
    Stationary,
)
from tsboot_core.statistics import Sample
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.types import Array

PLAIN_BLOCKS = (IID, Circular, Stationary, Moving, NonOverlapping)


def fit_to_runs(scheme: Scheme, sample: Sample) -> Resampler:
    """As ``scheme.fit``, which it is for a single series."""
    resampler, edges = scheme.fit(sample), sample.row_edges
    if edges is None or isinstance(scheme, IID):
        return resampler
    used, shortest = resampler.scheme, int(np.diff(edges).min())
    if not isinstance(used, Circular | Stationary | Moving | NonOverlapping):
        raise InputError(f"{used.label} cannot draw from several runs at once. Use plain blocks, or one run.")
    if used.length > shortest:
        if resampler.selection is None:
            raise InputError(
                f"Blocks of {used.length:,g} do not fit the shortest run. Choose a length up to {shortest:,}."
            )
        used = replace(used, block_length=shortest)
    blocks = _WithinRuns(round(used.length), plain=used, edges=edges)
    within = BlockResampler(blocks, sample)
    within.scheme, within.selection = used, resampler.selection
    within.warnings = [warning for warning in resampler.warnings if warning.kind != "unused_values"]
    if lost := np.count_nonzero(blocks.expected_weights(edges[-1]) == 0):
        text = f"At the ends of the runs, {lost:,} of the values fill no block. Circular blocks use all."
        within.warnings.append(Caution(text, "unused_values", figures={"values": int(lost)}))
    return within


@dataclass(frozen=True)
class _WithinRuns(BlockScheme):
    """Circular and stationary blocks wrap round their own run. The others start only where they fit."""

    _: KW_ONLY
    plain: BlockScheme
    edges: Array = field(compare=False)

    def __post_init__(self) -> None:
        self._set(curve=self.plain.curve)

    @property
    def _wraps(self) -> bool:
        return isinstance(self.plain, Circular | Stationary)

    @cached_property
    def _fitting_starts(self) -> Array:
        length = int(self.length)
        step = length if isinstance(self.plain, NonOverlapping) else 1
        return np.concatenate(
            [np.arange(start, end - length + 1, step) for start, end in pairwise(self.edges)]
        )

    def total(self, count: int) -> int:
        return self.plain.total(count)

    def _starts(self, batch: Batch, count: int, n_blocks: int) -> Array:
        return self._fitting_starts[batch.integers(n_blocks, len(self._fitting_starts))]

    def draw_blocks(self, batch: Batch, count: int, total: int) -> Blocks:
        if self._wraps:
            return _wrapped(self.plain.draw_blocks(batch, count, total), self.edges)
        return super().draw_blocks(batch, count, total)

    def expected_weights(self, count: int) -> Array:
        if self._wraps:
            return np.ones(count)
        steps = np.zeros(count + 1)
        steps[self._fitting_starts] += 1
        steps[self._fitting_starts + int(self.length)] -= 1
        covering = steps.cumsum()[:-1]
        return covering / covering.mean()


def _wrapped(blocks: Blocks, edges: Array) -> Blocks:
    """What a block has left at the end of its run becomes a further block, from the start of that run."""
    run = edges.searchsorted(blocks.starts, "right") - 1
    starts, lengths = [blocks.starts], [np.minimum(blocks.lengths, edges[run + 1] - blocks.starts)]
    left = blocks.lengths - lengths[0]
    while left.any():
        starts.append(edges[run])
        lengths.append(np.minimum(left, edges[run + 1] - edges[run]))
        left -= lengths[-1]
    shape = len(blocks.starts), -1
    all_starts, all_lengths = (np.stack(parts, axis=-1).reshape(shape) for parts in (starts, lengths))
    return Blocks(all_starts, all_lengths, blocks.total, blocks.longest)
