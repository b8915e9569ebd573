"""Which columns of a wide table need their own check for flaws. Most can be cleared together, far quicker."""

from __future__ import annotations

import numpy as np

from tsboot_core.dependence.flaws import batch_width, dominant_places, stuck_but_for, warm_up_length
from tsboot_core.dependence.stationarity import LEAST_ECHO, LONGEST_SEARCHED
from tsboot_core.dependence.unit_root import LEAST_RATIO_OF_A_WALK, may_have_unit_root, variance_ratio
from tsboot_core.series.season import may_echo
from tsboot_core.series.series import Series
from tsboot_core.types import Array

_OPENING = 100  # a stuck series repeats itself within so many values
_LARGE = 0.25  # of the root of the sum of squares: no smaller value dominates


def suspects(series: Series, values: Array) -> Array:
    """For each row of ``values``, False only if ``series_cautions`` would find nothing wrong with it."""
    if series.time is not None or series.positions is not None or values.shape[-1] > LONGEST_SEARCHED:
        return np.ones(len(values), bool)  # a season of the calendar need not show in the autocorrelations
    exact = values - values.mean(axis=-1, keepdims=True)
    exact *= 1 / np.sqrt(np.einsum("ct,ct->c", exact, exact))[:, None]
    z = exact.astype(np.float32)  # the screens have wide margins, and are twice as quick this way
    flawed = np.zeros(len(z), bool)
    repeats = (np.abs(np.diff(exact[:, :_OPENING])) < 1e-8).any(axis=-1)
    for row in np.flatnonzero(repeats | (np.maximum(z.max(axis=-1), -z.min(axis=-1)) > _LARGE)):
        flawed[row] = bool(stuck_but_for(exact[row]) or dominant_places(exact[row]))
    width = batch_width(z.shape[-1])
    batches = np.einsum("cbw->cb", z[:, : z.shape[-1] // width * width].reshape(len(z), -1, width))
    for row in np.flatnonzero(_starts_outside(batches)):
        flawed[row] |= bool(warm_up_length(exact[row]))
    # The batches give the series' own ratio to within a few per cent.
    with np.errstate(invalid="ignore"):
        ratios = variance_ratio(batches) * np.einsum("cb,cb->c", batches, batches) / width
    return (ratios >= 0.8 * LEAST_RATIO_OF_A_WALK) | may_have_unit_root(z) | may_echo(z, LEAST_ECHO) | flawed


def _starts_outside(batches: Array) -> Array:
    """A warm-up lies half as far out again as any later stretch, so well outside those of the second half."""
    count, sums = batches.shape[-1], np.pad(np.cumsum(batches, axis=-1), ((0, 0), (1, 0)))
    found, length = np.zeros(len(batches), bool), 1
    while length <= count // 6:
        later = sums[:, count // 2 + length :] - sums[:, count // 2 : -length]
        low, high = later.min(axis=-1), later.max(axis=-1)
        found |= np.abs(sums[:, length] - (low + high) / 2) >= 0.75 * (high - low)
        length *= 2
    return found
