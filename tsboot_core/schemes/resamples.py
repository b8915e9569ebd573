"""Whole resampled series, for pictures and for methods of one's own."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.batches import Batch, seed_sequence
from tsboot_core.data.checks import whole_number
from tsboot_core.schemes.base import Scheme, checked_scheme
from tsboot_core.schemes.blocks import BlockResampler
from tsboot_core.schemes.weights import WeightResampler
from tsboot_core.statistics import sample_of
from tsboot_core.types import Array, Seed

_MOST_VALUES = 20_000_000


@dataclass(frozen=True, eq=False)
class Resamples:
    """One resample a row.

    For blocks, ``positions`` says where in the data each value came from and ``block_numbers`` which block
    brought it. Correlated weights leave the values in place and give ``weights``.
    """

    values: Array
    scheme: Scheme
    positions: Array | None = None
    block_numbers: Array | None = None
    weights: Array | None = None


def resample(x: Any, scheme: Scheme, size: int = 1, *, rng: Seed = None) -> Resamples:
    """Draw ``size`` series as long as ``x``. A block length left open is chosen for the mean."""
    sample = sample_of(x)
    size = whole_number(size, "The number of series", 1, _MOST_VALUES // sample.n)
    resampler, batch = checked_scheme(scheme).fit(sample), Batch(seed_sequence(rng), 0, size)
    if isinstance(resampler, WeightResampler):
        return Resamples(
            np.tile(sample.values, (size, 1)), resampler.scheme, weights=resampler.weights(batch)
        )
    if not isinstance(resampler, BlockResampler):
        return Resamples(resampler.series(batch), resampler.scheme)
    blocks = resampler.series_blocks(batch)
    positions, lengths = blocks.positions(sample.n), np.broadcast_to(blocks.lengths, blocks.starts.shape)
    numbers = np.repeat(np.indices(lengths.shape)[1].ravel(), lengths.ravel()).reshape(positions.shape)
    return Resamples(sample.values[positions], resampler.scheme, positions, numbers)
