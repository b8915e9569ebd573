"""The matched-block bootstrap (Carlstein, Do, Hall, Hesterberg and Künsch 1998)."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.blocks import BlockResampler, BlockScheme
from tsboot_core.series.checks import whole_number
from tsboot_core.statistics import Sample
from tsboot_core.types import Array


@dataclass(frozen=True)
class MatchedBlocks(BlockScheme):
    """Circular blocks, each of which follows on from a value like the one that ended the last.

    This is the rank matching of Carlstein and others (1998). It keeps much of the dependence across the
    joins, so the variance is less biased, most of all if the last value is all that the series remembers.
    Several columns are matched on their first principal component.

    Parameters
    ----------
    {block_length, oscillating, n_blocks}
    neighbours
        A match is drawn from this many ranks to either side: by default √n.
    """

    _: KW_ONLY
    neighbours: int | None = None
    # The rows from the lowest to the highest, once the scheme has seen the data.
    _order: Array = field(init=False, compare=False, default_factory=lambda: np.arange(0))

    label = "Matched blocks"
    curve = "circular"

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_whole("neighbours", "The number of neighbours", 1)

    def _resampler(self, sample: Sample) -> Resampler:
        count = sample.rows.count
        half_width = whole_number(self.neighbours or round(count**0.5), "The number of neighbours", 1, count)
        fitted = replace(self, neighbours=half_width)
        fitted._set(_order=_ranked_rows(sample))
        resampler = BlockResampler(fitted, sample)
        resampler.scheme, resampler.threads = self, False
        resampler.warnings += self._warnings(sample)
        return resampler

    def _starts(self, batch: Batch, count: int, n_blocks: int) -> Array:
        half_width, order = int(self.neighbours or 0), self._order
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(order))
        rank_at_end = np.roll(ranks, 1 - int(self.length))
        # Ranks are mirrored at both ends, so that every row is drawn equally often.
        follower = (np.pad(order, half_width, mode="symmetric") + 1) % len(order)
        starts = batch.child(0).integers(n_blocks, 2 * half_width + 1).T.copy()
        starts[0] = batch.integers(1, len(order))[:, 0]
        for block in range(1, n_blocks):
            starts[block] = follower[rank_at_end[starts[block - 1]] + starts[block]]
        return np.ascontiguousarray(starts.T)


def _ranked_rows(sample: Sample) -> Array:
    """By the last value that each row looks at. Ties are shuffled, or only neighbours in time would match."""
    level = _level(np.atleast_2d(sample.values))
    count, span = sample.rows.count, sample.statistic.span
    at_ends = level[np.linspace(min(span - 1, sample.n - count), sample.n - 1, count).round().astype(int)]
    shuffled = np.random.default_rng(0).permutation(count)
    return shuffled[np.argsort(at_ends[shuffled], kind="stable")]


def _level(columns: Array) -> Array:
    numbers = [np.unique(one, return_inverse=True)[1] if isinstance(one[0], str) else one for one in columns]
    if len(numbers) == 1:
        return numbers[0]
    z = np.array(numbers, dtype=float)
    z = (z - z.mean(axis=-1, keepdims=True)) / z.std(axis=-1, keepdims=True)
    loadings = np.linalg.eigh(z @ z.T).eigenvectors[:, -1]
    return np.copysign(1, loadings[0]) * loadings @ z
