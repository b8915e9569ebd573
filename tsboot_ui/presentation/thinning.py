"""Keep what goes to the browser small, however long the series."""

from typing import Any

import numpy as np
import pandas as pd

from tsboot_core import Series
from tsboot_core.types import Array

MAX_POINTS = 2_000


def peak_positions(values: Array, max_points: int = MAX_POINTS) -> Array:
    """Sorted positions to draw: both ends, and the lowest and highest value of each stretch."""
    values = np.asarray(values)
    n = len(values)
    if n <= max_points:
        return np.arange(n)
    if values.dtype.kind not in "fiub":
        return even_positions(n, max_points)
    width = -(-n // max(1, (max_points - 2) // 2))
    stretches = np.pad(values, (0, -n % width), mode="edge").reshape(-1, width)
    starts = np.arange(0, n, width)
    extremes = [[0, n - 1], starts + stretches.argmin(axis=1), starts + stretches.argmax(axis=1)]
    return np.unique(np.concatenate(extremes))


def even_positions(n: int, max_points: int = MAX_POINTS) -> Array:
    """Evenly spread positions, for scatter plots, where keeping peaks would distort the cloud."""
    return np.linspace(0, n - 1, min(n, max_points)).round().astype(int)


def thin(x: Any, y: Array, max_points: int = MAX_POINTS) -> tuple[Any, Array]:
    """The points of a line that keep its outline."""
    kept = peak_positions(y, max_points)
    return (x[kept] if isinstance(x, pd.Index) else np.asarray(x)[kept]), np.asarray(y)[kept]


def times_at(series: Series, positions: Array) -> Any:
    """Values for a time axis; observation numbers from 1 when the series has no times."""
    if series.time is None:
        return np.asarray(positions) + 1
    times = series.time[positions]
    return times.to_timestamp() if isinstance(times, pd.PeriodIndex) else times


def times_between(series: Series, positions: Array) -> Array:
    """The times at positions that need not be whole."""

    def at(whole: Array) -> Array:
        found = times_at(series, whole)
        if isinstance(found, pd.DatetimeIndex):
            return found.tz_localize(None).to_numpy().astype("datetime64[ms]")
        return np.asarray(found) if np.asarray(found).dtype.kind in "iuf" else whole + 1

    before = np.minimum(positions.astype(int), len(series) - 2)
    return at(before) + (at(before + 1) - at(before)) * (positions - before)
