"""The resample behind one replicate of a result, drawn again from its seed."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsboot_core.batches import Batch, seed_sequence
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.inference.at_length import WholeSeries
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.default.interval import series_memory
from tsboot_core.inference.default.pivots import pivot_blocks
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.schemes.base import Resampler
from tsboot_core.schemes.weights import WeightResampler
from tsboot_core.statistics import Function, Mean, Sample, sample_of
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class Behind:
    """One resample: blocks, the ``weights`` of the values, or a new series of ``values``.

    ``positions`` says where each place of a resample of blocks came from, and ``block_numbers`` which block
    brought it. They are places in the data, or in the ``residuals`` if the automatic method drew those.
    """

    positions: Array | None = None
    block_numbers: Array | None = None
    residuals: Array | None = None
    weights: Array | None = None
    values: Array | None = None


def resample_behind(x: Any, result: BootstrapResult, number: int, *, rng: int) -> Behind:
    """The resample that gave ``result.replicates[number]``, for the data ``x`` and the seed ``rng``."""
    sample, seed, scheme = sample_of(x, result.statistic), seed_sequence(rng), result.scheme
    if isinstance(scheme, Automatic):
        if not (isinstance(sample.statistic, Function) or sample.statistic.depends_on_length):
            return _from_residuals(sample, Batch(seed, number, 1), result.replicates[number])
        assert scheme.resampling is not None
        scheme = scheme.resampling
    resampler = scheme.fit(sample)
    if sample.statistic.depends_on_length:
        resampler = WholeSeries(resampler)
    if any(warning.kind == "undefined_resamples" for warning in result.warnings):
        # Those were left out, and are never more than half.
        drawn = resampler.draw(seed, 2 * len(result.replicates))
        number = int(np.flatnonzero(np.isfinite(drawn.values))[number])
    return _from_scheme(resampler, Batch(seed, number, 1))


def _from_scheme(resampler: Resampler, batch: Batch) -> Behind:
    sample = resampler.sample
    # A statistic of windows may have one row for several values.
    step = getattr(sample.statistic, "step", None) or 1
    if isinstance(resampler, WeightResampler):
        return Behind(weights=np.repeat(resampler.weights(batch)[0], step))
    if (blocks := resampler.row_blocks(batch)) is None:
        return Behind(values=resampler.series(batch).reshape(-1, sample.n)[0])
    if resampler.blocks_hold_values:
        return _laid_out(blocks, sample.n)
    return _laid_out(blocks, sample.rows.count, step)


def _laid_out(blocks: Blocks, rows: int, step: int = 1) -> Behind:
    lengths = np.broadcast_to(blocks.lengths, blocks.starts.shape)[0]
    positions = step * blocks.positions(rows)[0, :, None] + np.arange(step)
    return Behind(positions.ravel(), np.repeat(np.arange(len(lengths)), step * lengths))


def _from_residuals(sample: Sample, batch: Batch, replicate: float) -> Behind:
    """For the mean, the memory is put back as well, round a circle, which gives a series like the data."""
    error = sample.statistic.stabiliser(sample, series_memory(sample)).error
    places = len(error.residuals)
    behind = _laid_out(pivot_blocks(batch, places, error.block_length), places)
    behind = replace(behind, residuals=error.residuals)
    if type(sample.statistic) is not Mean or error.width > 1:
        return behind
    drawn, sieve = error.residuals[behind.positions], autocorrelation_time_of(error.terms).sieve
    taken_out = np.fft.rfft(np.r_[1, -sieve.coefficients[error.order - 1, : error.order]], len(drawn))
    swings = np.fft.irfft(np.fft.rfft(drawn) / taken_out, len(drawn))
    swings *= error.terms.std() / sieve.values.std()  # the sieve has units of its own
    # The level follows from the residuals' total by the average of several autoregressions, not by this one.
    return replace(behind, values=swings - swings.mean() + replicate)
