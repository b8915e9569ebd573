"""Whether a function depends on the order of the values, and whether on the length of the series.

For the length, it is tried on a long series of the data's values and on the pieces of that series. A number
that settles as the series grows is about the average of its pieces. A maximum or a worst drawdown lies beyond
them all, or is that of one piece.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tsboot_core.batches import Batch
from tsboot_core.series.possible import Range
from tsboot_core.statistics.fresh_tails import Tails
from tsboot_core.statistics.plain.jackknife import Many
from tsboot_core.statistics.plain.reach import ranges_of
from tsboot_core.types import Array

_TRIALS = 5
_SHORTEST_WHOLE, _MOST_CELLS = 2000, 4_000_000
# In standard deviations of the pieces, whose own bias is far less.
_NO_SHIFT, _CLEAR_SHIFT = 0.15, 0.5
# What doubling the series does to a total, a t statistic and a standard error.
_POWERS_OF_LENGTH = 2.0 ** np.array([-1, -0.5, 0.5, 1])


@dataclass(frozen=True, eq=False)
class Traits:
    """For each number. A total is not counted ``by_length``, since it is as well behaved as a mean.

    ``ranges`` hold the values that it can take, and ``quantiles`` its level if it is one, or else NaN.
    """

    by_order: Array
    by_length: Array
    ranges: Array
    quantiles: Array


def traits_of(many: Many, values: Array, possible: Sequence[Range]) -> Traits:
    with warnings.catch_warnings():  # a function may well complain of series that are made to be extreme
        warnings.simplefilter("ignore")
        ranges, quantiles = ranges_of(many, values, possible), _quantile_levels(many, values)
    by_order = _by_order(many, values)
    by_length = _by_length(many, values, by_order) & np.isnan(quantiles)
    return Traits(by_order, by_length, ranges, quantiles)


def _quantile_levels(many: Many, values: Array) -> Array:
    if values.ndim > 1 or values.dtype.kind != "f":
        return np.full(len(many(values[..., None, :])), np.nan)
    even = np.linspace(0, 1, len(values) + 1)  # of another length, or the third highest would pass
    (levels, of_cubes), own = many(np.stack([even, even**3])).T, many(values[None])[:, 0]
    inside = (levels > 0) & (levels < 1)
    tried = np.where(inside, levels, 0.5)
    alike = np.isclose([own, of_cubes], [np.quantile(values, tried), np.quantile(even**3, tried)], 1e-9, 0)
    return np.where(inside & alike.all(axis=0), levels.round(12), np.nan)


def _by_length(many: Many, values: Array, by_order: Array) -> Array:
    moves, adds_up = _growth(many, values, by_order)
    if not moves.any():
        return moves
    with np.errstate(all="ignore"):
        doubling = many(np.tile(values, 2)[..., None, :]) / many(values[..., None, :])
    power = np.isclose(doubling, _POWERS_OF_LENGTH, rtol=0.01 + 1 / values.shape[-1])
    return moves & ~np.where(by_order, adds_up & power[:, -1], power.any(axis=-1))


def _by_order(many: Many, values: Array) -> Array:
    n, first = values.shape[-1], np.atleast_2d(values)[0]
    # A shuffle alone often leaves a longest run as it was.
    orders = np.stack([np.arange(n), np.random.default_rng(0).permutation(n), first.argsort()])
    found = many(values.take(orders, axis=-1))
    rounding = 1e-12 * np.abs(values).max() if values.dtype.kind == "f" else 0
    return np.any(~np.isclose(found[:, 1:], found[:, :1], rtol=1e-6, atol=rounding), axis=-1)


def _growth(many: Many, values: Array, by_order: Array) -> tuple[Array, Array]:
    """Whether each number moves with the length, and whether it is the sum of its pieces."""
    n, count = values.shape[-1], 16 if by_order.any() else 8
    # A function may compare all pairs of values, so its series stay short.
    piece = max(min(max(2 * n, _SHORTEST_WHOLE) // 8, _MOST_CELLS * n // values.size // count), 2)
    tails, trials = Tails(values), []
    for trial in range(_TRIALS):
        batch = Batch(np.random.SeedSequence(0), trial, 1)
        series = tails.redraw(values.take(batch.integers(count * piece, n), axis=-1), batch)
        trials.append(_compare(many(series), many(series.reshape(*series.shape[:-2], count, piece))))
        beyond, shift, _ = trials[0]
        if not (beyond.any() or (by_order & (np.abs(shift) > _NO_SHIFT)).any()):
            break
    beyond, shift, adds_up = np.median(np.array(trials, dtype=float), axis=0)
    return (beyond > 0.5) | (by_order & (np.abs(shift) > _CLEAR_SHIFT)), adds_up > 0.5


def _compare(whole: Array, pieces: Array) -> tuple[Array, Array, Array]:
    with np.errstate(all="ignore"):
        gaps = np.where(np.isclose(whole, pieces, rtol=1e-9, atol=0), 0, whole - pieces)
        above, below = (gaps > 0).mean(axis=-1), (gaps < 0).mean(axis=-1)
        beyond = (np.maximum(above, below) > 0.5) & (np.minimum(above, below) == 0)
        # As the last value is, or the highest point of a falling path.
        beyond |= ((gaps == 0).sum(axis=-1) == 1) & np.diff(np.sort(pieces)).all(axis=-1)
        spread = pieces.std(axis=-1)
        shift = np.nan_to_num(gaps.mean(axis=-1) / spread, posinf=0, neginf=0)
        return beyond, shift, np.abs(whole[:, 0] - pieces.sum(axis=-1)) <= 3 * spread
