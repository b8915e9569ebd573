"""Whole resampled series, for pictures and for methods of one's own."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from tsboot_core.batches import Batch, seed_sequence
from tsboot_core.cautions import Caution
from tsboot_core.dependence.correlation import centred
from tsboot_core.errors import InputError
from tsboot_core.inference.default import Automatic, scheme_or_default
from tsboot_core.limits import MAX_VALUES
from tsboot_core.schemes.base import Scheme
from tsboot_core.schemes.blocks import BlockResampler, Circular
from tsboot_core.schemes.runs import fit_to_runs
from tsboot_core.schemes.weights import WeightResampler
from tsboot_core.series.checks import input_cautions, usable_table, whole_number
from tsboot_core.series.runs import Runs
from tsboot_core.series.series import Series
from tsboot_core.statistics import Statistic, sample_of
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.statistics.moments import Mean
from tsboot_core.statistics.pooled import PooledSample
from tsboot_core.statistics.rows import Rows
from tsboot_core.types import Array, Seed

MOST_DRAWN = 50_000_000


@dataclass(frozen=True, eq=False)
class Resamples:
    """What ``resample`` drew.

    Parameters
    ----------
    values
        One resample a row: shape (size, length), or (size, length, columns) for a table.
    scheme
        The scheme, with the block length or order that was used.
    weights
        For correlated weights, which leave the values in place, the weight of each value.
    names
        The name of each column.
    warnings
        Reasons to doubt the draws, such as too few blocks.
    """

    values: Array = field(repr=False)
    scheme: Scheme
    weights: Array | None = field(default=None, repr=False)
    names: tuple[str, ...] = ()
    warnings: tuple[Caution, ...] = ()
    # The blocks, and the length of the data. What follows from them is as large as the values, so it waits.
    _source: tuple[Blocks, int] | None = field(default=None, repr=False)

    @cached_property
    def positions(self) -> Array | None:
        """For blocks, where in the data each value came from: shape (size, length). Otherwise None."""
        return None if self._source is None else self._source[0].positions(self._source[1])

    @cached_property
    def block_numbers(self) -> Array | None:
        """For blocks, which block brought each value, counted from 0. Otherwise None."""
        if self._source is None:
            return None
        blocks = self._source[0]
        lengths = np.broadcast_to(blocks.lengths, blocks.starts.shape)
        return np.repeat(np.indices(lengths.shape)[1].ravel(), lengths.ravel()).reshape(-1, blocks.total)


def resample(
    x: Any, scheme: Scheme | None = None, size: int = 1, *, length: int | None = None, rng: Seed = None
) -> Resamples:
    """Draw whole series like ``x``.

    Each starts anywhere, not where the data end, and treats the data's mean as the true one. For paths that
    carry on from the data and allow for its error, see ``futures``.

    Parameters
    ----------
    x
        One column or a table. The columns of a table are drawn together, so each row stays whole.
        From ``Runs``, no block crosses the end of a run.
    scheme
        Blocks or a fitted model. A block length left open is chosen for the mean of each column.
        By default ``Automatic()``, which draws a table or runs in circular blocks.
    size
        How many series.
    length
        The values in each: by default as many as ``x`` has.
    {rng}

    Returns
    -------
    Resamples
        Its ``values`` have the shape (size, length), or (size, length, columns) for a table.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> table = np.random.default_rng(0).normal(size=(1000, 3))
    >>> tb.resample(table, tb.Stationary(20), 5, length=252, rng=0).values.shape
    (5, 252, 3)
    """
    series, scheme = usable_table(x.pooled() if isinstance(x, Runs) else x), scheme_or_default(scheme)
    if isinstance(scheme, Automatic) and (series.is_table or isinstance(x, Runs)):
        scheme = Circular()  # its autoregression is of one unbroken column
    sample = _Columns(len(series.columns)).on(series) if series.is_table else sample_of(series)
    if isinstance(x, Runs):
        sample = PooledSample(series, sample.statistic, sample.values, x)
    length = sample.n if length is None else whole_number(length, "The length", 1, MAX_VALUES)
    most = MOST_DRAWN // (length * sample.statistic.n_columns)
    if most < 1:
        raise InputError(f"One such table would hold over {MOST_DRAWN:,} values. Choose a shorter length.")
    batch = Batch(seed_sequence(rng), 0, whole_number(size, "The number of series", 1, most))

    resampler, weights, source = fit_to_runs(scheme, sample), None, None
    if isinstance(resampler, WeightResampler):
        resampler.keep_length(length)
        values, weights = np.repeat(sample.values[..., None, :], batch.count, -2), resampler.weights(batch)
    elif isinstance(resampler, BlockResampler):
        source = resampler.series_blocks(batch, length), sample.n
        values = source[0].gather(sample.values)
    else:
        values = resampler.series(batch, length)
    names = series.names if series.is_table else series.names[:1]
    warnings = (*input_cautions(series), *resampler.warnings)
    values = np.moveaxis(values, 0, -1) if series.is_table else values
    return Resamples(values, resampler.scheme, weights, names, warnings, source)


@dataclass(frozen=True)
class _Columns(Statistic):
    """What a scheme is fitted for when a table is drawn: each column's mean, or share of one category."""

    count: int
    label = "Means of the columns"

    @property
    def n_columns(self) -> int:
        return self.count

    def values_from(self, series: Series) -> Array:
        has_words = any(column.dtype.kind in "OUS" for column in series.columns)
        return np.array(series.columns, dtype=object if has_words else float)

    def _numbers(self, values: Array) -> Array:
        if values.dtype.kind == "f":
            return values
        return np.array([one == one[0] if isinstance(one[0], str) else one for one in values], dtype=float)

    def estimates(self, values: Array) -> Array:
        return self._numbers(values).mean(axis=-1)

    def influences(self, values: Array) -> Array:
        return centred(self._numbers(values))

    def rows(self, values: Array) -> Rows:
        return Mean().rows(self._numbers(values))
