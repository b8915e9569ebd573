"""The one measure of memory: how many values of a series are worth one independent value."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tsboot_core.dependence.sieve import Sieve, fit_sieve, highest_order, pool
from tsboot_core.types import Array

# Below this, chance alone moves an autocorrelation by over 0.36, which would double a variance.
FEWEST_TO_SHOW_MEMORY = 30
_ALIKE = 1e-13


@dataclass(frozen=True)
class AutocorrelationTime:
    """A series' own sieve, and how many of its values are worth one independent value for the mean."""

    sieve: Sieve
    value: float


def autocorrelation_time_of(values: Array, known: AutocorrelationTime | None = None) -> AutocorrelationTime:
    """What is ``known`` of other values is not fitted again if they are these, as a mean's influence is."""
    sums, width = pool(values)
    scaled = sums / (np.abs(sums).max() or 1)
    sieve = known.sieve if known else None
    if sieve is None or len(sieve.values) != len(scaled) or np.abs(sieve.values - scaled).max() > _ALIKE:
        sieve = fit_sieve(scaled, highest_order(len(sums)))
    return AutocorrelationTime(sieve, _in_values(sieve.ratio(), sums, width, values))


def _in_values(ratio: float, sums: Array, width: int, values: Array) -> float:
    if width > 1 and sums.any():
        ratio *= (sums / values.std()).var() / width
    return min(ratio, len(values))
