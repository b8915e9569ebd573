"""Runs put end to end, which show by a counter or a time that starts again."""

from __future__ import annotations

import numpy as np

from tsboot_core.types import Array

_HOUR = 3_600_000_000


def restarts(times: Array) -> Array:
    """The rows at which the times go back and run on from there, as a mistyped or shuffled time does not."""
    is_calendar = times.dtype.kind == "M"
    ticks = times.astype("datetime64[us]", copy=False).view(np.int64) if is_calendar else times
    if len(times) < 6 or np.all(ticks[1:] >= ticks[:-1]):
        return np.arange(0)
    known = np.flatnonzero(~np.isnan(times))
    ticks = ticks[known]
    steps = np.diff(ticks)
    up, down = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if not up or not down or min(up, down) > (up + down) / 4:
        return np.arange(0)
    is_calendar = is_calendar or (ticks.min() >= 1500 and ticks.max() <= 2200)
    ticks = ticks if up > down else -ticks
    rows = np.flatnonzero(ticks[2:-1] < ticks[1:-2]) + 2
    rows = rows[(ticks[rows + 1] <= ticks[rows - 2]) & (ticks[rows + 1] >= ticks[rows])]
    if is_calendar:  # stretches of a calendar may be out of order; they are runs only if dates come again
        _, firsts, which = np.unique(ticks, return_index=True, return_inverse=True)
        again = firsts[which] < np.arange(len(ticks))
        rows = rows[again[rows] & again[rows + 1]] if again.mean() < 0.2 else rows
    if times.dtype.kind == "M":
        rows = rows[ticks[rows - 1] - ticks[rows] > _HOUR]  # more than a change of clocks
    return known[rows]
