"""What values are possible, as far as the data plainly show: amounts, counts and shares have ends."""

from __future__ import annotations

import re
from collections.abc import Iterable

import numpy as np

from tsboot_core.series.prepare import BoxCox, Detrend, Difference, Log, Returns
from tsboot_core.series.series import Series
from tsboot_core.types import Array

Range = tuple[float, float]
ANYTHING: Range = (-np.inf, np.inf)

_PER_CENT = re.compile(r"%|per[ _]?cent|(?<![a-z])(pct|share)(?![a-z]| price|_price)", re.IGNORECASE)
_CROWDED = 0.5  # standard deviations from the top
_LIKE_A_PRICE = 0.1  # the mean squared step over the variance, which for independent values is 2


def possible_range(series: Series, column: int = 0) -> Range:
    """Values that are never negative are amounts or counts. Those that also stop at 1 or 100 are shares.

    Logarithms, changes and residuals are neither, whatever their signs happen to be.
    """
    values = series.columns[column]
    signed = any(isinstance(step, BoxCox | Detrend | Difference | Log | Returns) for step in series.applied)
    if signed or values.dtype.kind not in "fiub" or not np.fmin.reduce(values) >= 0:
        return ANYTHING
    if (highest := np.fmax.reduce(values)) > 100:
        return 0.0, np.inf
    values = values[~np.isnan(values)].astype(float)
    in_per_cent = series.units[column] == "%" or bool(_PER_CENT.search(series.names[column]))
    if highest <= 1 and series.units[column] is None and not _may_be_a_price(values):
        return 0.0, 1.0
    if in_per_cent or _stops_at(values, 100):
        return 0.0, 100.0
    return 0.0, np.inf


def widest(ranges: Iterable[Range]) -> Range:
    lows, highs = zip(*ranges, strict=True)
    return min(lows), max(highs)


def of_difference(first: Range, second: Range) -> Range:
    return first[0] - second[1], first[1] - second[0]


def _may_be_a_price(values: Array) -> bool:
    """An exchange rate can wander just below 1 for years, and then pass it."""
    wanders = np.mean(np.diff(values) ** 2) < _LIKE_A_PRICE * values.var()
    return bool(wanders and 2 * values.min() > values.max() and not _stops_at(values, 1))


def _stops_at(values: Array, top: float) -> bool:
    """Whether the values pile up against it, or crowd towards it all along, as they do against a wall."""
    at_top, beside = (int(np.count_nonzero(values == value)) for value in (top, top - 1))
    if at_top > max(2 * beside if top > 1 else 0, 2):
        return True
    furthest = top - min(float(half.max()) for half in np.array_split(values, 2))
    return bool(
        furthest < _CROWDED * values.std() and max(float(values.mean()), top / 2) < float(np.median(values))
    )
