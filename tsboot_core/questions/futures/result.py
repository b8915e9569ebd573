"""A fan of futures."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.results import Estimate, Result, along
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import checked_level
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class Futures(Result):
    """What ``futures`` drew. The limits are for the values to come, not for their mean.

    Attributes
    ----------
    estimate, low, high
        At each step ahead, the median of the paths and the prediction interval.
    paths
        One future a row: shape (n_resamples, length).
    times
        The time of each step; None if the series has no regular times.
    cumulative
        None if the paths are values of the series. Otherwise what was added up, as in ``futures``. The total
        of returns is a share: 0.08 is a gain of 8%.
    past
        The data on the same scale. A running total ends at zero, where the paths start.
    held_in_the_past
        The share of the later data that such intervals held, when drawn from up to eight earlier points in
        the series. None if it is too short to try.
    scheme, confidence_level, explanation, warnings
        How the shocks were drawn, how often each interval should hold its value, the method in words, and
        the reasons to doubt the result.
    """

    estimate: Array
    low: Array
    high: Array
    paths: Array = field(repr=False)
    times: pd.Index | None
    cumulative: str | None
    past: Array = field(repr=False)
    held_in_the_past: float | None
    scheme: Scheme
    confidence_level: float
    explanation: str
    warnings: tuple[Caution, ...]

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """One for each step ahead, from the first."""
        return along("step {}", np.arange(1, len(self.estimate) + 1), self.estimate, self.low, self.high)

    @property
    def inside_throughout(self) -> float:
        """The share of the paths that never leave the limits, which is less than the level."""
        return float(((self.low <= self.paths) & (self.paths <= self.high)).all(axis=-1).mean())

    def limits(self, confidence_level: float) -> tuple[Array, Array]:
        """The low and high limits at each step, for another ``confidence_level``."""
        return limits_of(self.paths, checked_level(confidence_level))


def limits_of(paths: Array, level: float) -> tuple[Array, Array]:
    # On average the k-th of m draws has the share k / (m + 1) below it.
    low, high = np.quantile(paths, [(1 - level) / 2, (1 + level) / 2], axis=0, method="weibull")
    return low, high
