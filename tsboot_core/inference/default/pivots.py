"""The shape of the studentised error, from blocks of residuals."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtrit

from tsboot_core import tuning
from tsboot_core.batches import Batch, run_batches
from tsboot_core.inference.distribution import quantiles
from tsboot_core.statistics.blocks import Blocks, circular_sums
from tsboot_core.types import Array, Progress

# By the Edgeworth expansion, the greatest skewness that a sample can show doubles the critical value.
# Beyond that, resamples have merely missed the few values that vary.
_MOST_SHAPE = 2.0


@dataclass(frozen=True)
class Pivots:
    """Each resample's total of residuals, in true standard deviations (``z``) and in its own (``t``)."""

    z: Array
    t: Array
    n_blocks: int
    skewness: Any  # of z, exactly

    @cached_property
    def _sizes(self) -> Array:
        return np.sort(np.abs(self.t))

    def shape(self, level: Any) -> Any:
        """How much further |t| goes than it would if the block sums were normal."""
        if not self.z.any():
            return 1.0
        level = np.maximum(level, 0.01)
        ratio = quantiles(self._sizes, level) / student(self.n_blocks - 1, level)
        return np.clip(ratio, 1 / _MOST_SHAPE, _MOST_SHAPE)

    def one_sided_shape(self, probabilities: Array) -> Array:
        """The same for one limit, from t with its sign.

        A limit misses in just those series that lack their share of the long tail, and so show too little
        skewness. What they do show is therefore made more of on that side. That part comes from the
        Cornish–Fisher expansion of t (Hall 1992), since resamples' own noise would be multiplied with it.
        """
        if not self.z.any():
            return np.ones_like(probabilities)
        probabilities = 0.5 + np.where(probabilities < 0.5, -1, 1) * np.maximum(
            np.abs(probabilities - 0.5), 0.25
        )
        ratio = -quantiles(np.sort(self.t), 1 - probabilities) / student(
            self.n_blocks - 1, 2 * probabilities - 1
        )
        deviate = ndtri(probabilities)
        by_skewness = np.maximum(self.skewness * (2 * deviate**2 + 1) / (6 * deviate), 0)
        return np.clip(ratio + (tuning.UNSEEN_SKEWNESS - 1) * by_skewness, 1 / _MOST_SHAPE, _MOST_SHAPE)


def student(degrees_of_freedom: float, level: Any) -> Any:
    return stdtrit(degrees_of_freedom, (1 + level) / 2)


def _block_count(places: int, length: int) -> int:
    return max(2, round(places / length))


def pivot_blocks(batch: Batch, places: int, length: int) -> Blocks:
    """The blocks of residuals behind a batch of pivots."""
    n_blocks = _block_count(places, length)
    return Blocks(batch.integers(n_blocks, places), length, n_blocks * length, length)


def draw_pivots(
    residuals: Array,
    length: int,
    seed: np.random.SeedSequence,
    count: int,
    progress: Progress | None,
    edges: Array | None = None,
) -> Pivots:
    """Resample circular blocks. Several series of residuals, as rows, are drawn at the same places."""
    places = residuals.shape[-1]
    n_blocks = _block_count(places, length)
    sums = sums_within(residuals, length, edges)
    sums /= np.maximum(sums.std(axis=-1, keepdims=True) * math.sqrt(n_blocks), 1e-300)

    def work(batch: Batch) -> Array:
        drawn = sums.take(pivot_blocks(batch, places, length).starts, axis=-1, mode="clip")
        return np.stack([drawn.sum(axis=-1), np.einsum("...k,...k->...", drawn, drawn)])

    cells = n_blocks * (sums.size // places)
    z, squares = np.concatenate(run_batches(work, seed, count, cells, progress=progress), axis=-1)
    variances = (squares - z * z / n_blocks) * n_blocks / (n_blocks - 1)
    skewness = n_blocks * np.einsum("...k,...k,...k->...", sums, sums, sums) / places
    return Pivots(z, z / np.sqrt(np.maximum(variances, 1e-12)), n_blocks, skewness)


def sums_within(values: Array, length: int, edges: Array | None) -> Array:
    """Sums over circular blocks, each of which wraps round its own run if there are ``edges``."""
    if edges is None:
        return circular_sums(values, length)
    return np.concatenate([circular_sums(run, length) for run in np.split(values, edges[1:-1]) if len(run)])
