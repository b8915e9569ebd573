"""The values that a function can take, found by trying it on the most extreme series that are possible.

A share stays between 0 and 1 on all of them, and a spell between 0 and the length. A difference or a
logarithm soon turns negative.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from tsboot_core.batches import BATCH_CELLS
from tsboot_core.series.possible import Range
from tsboot_core.statistics.plain.jackknife import Many
from tsboot_core.types import Array

_FAR = 1e6  # times the data's size, for an end that is open
_SHUFFLES, _LEVELS, _MOST_CATEGORIES = 4, 7, 50
_ROUNDING = 1e-9


def ranges_of(many: Many, values: Array, possible: Sequence[Range]) -> Array:
    """A row for each of the function's numbers: its lowest and highest, if they are 0, ±1, 100 or n."""
    trials, found = _trials(values, possible), []
    while batch := list(islice(trials, max(BATCH_CELLS // values.size, 1))):
        found.append(many(np.stack(batch, axis=-2)))
    numbers, n = np.hstack(found), values.shape[-1]
    low, high = np.fmin.reduce(numbers, axis=-1), np.fmax.reduce(numbers, axis=-1)
    lowest = np.select([low >= 0, (low >= -1 - _ROUNDING) & (high <= 1 + _ROUNDING)], [0, -1], -np.inf)
    ends = [high <= 0, (high <= 1 + _ROUNDING) & (lowest >= -1), high == n, np.isclose(high, 100)]
    ranges = np.column_stack([lowest, np.select(ends, [0, 1, n, 100], np.inf)])
    # A function that refuses most of them has shown nothing.
    ranges[(np.isnan(numbers).mean(axis=-1) > 0.6) | (low == high)] = -np.inf, np.inf
    return ranges


def _trials(values: Array, possible: Sequence[Range]) -> Iterator[Array]:
    columns = np.atleast_2d(values)
    yield values
    for extreme in zip(*map(_extremes, columns, possible), strict=False):
        for changed in _choices(len(columns)):
            yield np.where(changed[:, None], np.array(extreme, values.dtype), columns).reshape(values.shape)


def _choices(count: int) -> list[Array]:
    """Which columns to change: any two are parted by some choice, in both ways."""
    halves = [np.arange(count) >> bit & 1 == 1 for bit in range((count - 1).bit_length())]
    return [np.ones(count, bool), *halves, *(~half for half in halves)]


def _extremes(column: Array, possible: Range) -> Iterator[Array]:
    n, ordered, rng = len(column), np.sort(column), np.random.default_rng(0)
    first = np.arange(n) == 0
    yield from (ordered, ordered[::-1], *(rng.permutation(column) for _ in range(_SHUFFLES)))
    yield from (ordered[places] for places in (-(np.arange(n) % 2), -1 * first, first - 1))
    if column.dtype.kind != "f":
        yield from (np.full(n, one, column.dtype) for one in np.unique(column)[:_MOST_CATEGORIES])
        return
    far, shape = _FAR * max(np.abs(column).max(), 1), (column - ordered[0]) / (np.ptp(column) or 1)
    low, high = np.clip(possible, -far, far)
    yield from (np.full(n, one) for one in (low, high, *np.quantile(column, np.linspace(0, 1, _LEVELS))))
    yield ordered[0] + ordered[-1] - column
    yield low + (high - low) * shape
    yield low + np.ptp(column) / _FAR * shape
    yield high - np.ptp(column) / 100 * shape
