"""A band that is right at each lag, and one that is right at all lags at once."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.batches import seed_sequence
from tsboot_core.dependence.correlation import acf
from tsboot_core.errors import InputError
from tsboot_core.schemes import Circular
from tsboot_core.series.checks import numeric_values
from tsboot_core.statistics.scales import FISHER, LINEAR
from tsboot_core.statistics.serial import Autocorrelations
from tsboot_core.teaching.intervals import LEVEL
from tsboot_core.teaching.resampling import RESAMPLES
from tsboot_core.types import Array

MOST_LAGS = 20


@dataclass(frozen=True, eq=False)
class TwoBands:
    """Symmetric 95% bands as rows of lower and upper limits, and one resampled ACF in each of ``curves``."""

    lags: Array
    estimate: Array
    curves: Array
    pointwise: Array
    simultaneous: Array

    def outside(self, band: Array) -> Array:
        """For each curve and lag, whether it has left the band."""
        return (self.curves < band[0]) | (self.curves > band[1])

    def share_inside(self, band: Array) -> float:
        """The share of curves that stay within the band at every lag."""
        return float(1 - self.outside(band).any(axis=1).mean())

    @property
    def farthest(self) -> float:
        """The limit of the simultaneous band that is farthest from zero."""
        return float(self.simultaneous.flat[np.argmax(np.abs(self.simultaneous))])


def most_lags(n: int) -> int:
    return min(MOST_LAGS, n // 4)


def two_bands(x: Any, max_lag: int, *, fisher: bool, rng: int) -> TwoBands:
    """The resamples are the same for every ``max_lag``, so that adding a lag changes nothing else."""
    values = numeric_values(x)
    n, scale = len(values), FISHER if fisher else LINEAR
    sample = Autocorrelations(most_lags(n)).on(values)
    draws = Circular(round(np.sqrt(n))).fit(sample).draw(seed_sequence(rng), RESAMPLES)
    errors, estimate = draws.deviations(scale)[:max_lag].T, acf(values, max_lag)[1:]
    errors = errors[np.isfinite(errors).all(axis=1)]
    if len(errors) < RESAMPLES / 2:
        raise InputError(
            "Most resamples have no usable autocorrelations. Use a longer series, or one that varies more."
        )
    centre, sides = scale.forward(estimate), np.array([[-1], [1]])
    return TwoBands(
        np.arange(1, max_lag + 1),
        estimate,
        scale.back(centre + errors),
        scale.back(centre + sides * np.quantile(np.abs(errors), LEVEL, axis=0)),
        scale.back(centre + sides * np.quantile(np.abs(errors).max(axis=1), LEVEL)),
    )
