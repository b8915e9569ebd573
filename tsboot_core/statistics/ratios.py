"""The ratio of two means, and the base of all statistics that a shift of the series changes in kind."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.series.possible import ANYTHING, Range, possible_range
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Sample, SmoothStatistic
from tsboot_core.types import Array

_CLEAR_OF_ZERO = 4.0  # standard errors


class UncentredStatistic(SmoothStatistic):
    """Its ``columns`` are made from the values themselves."""

    def _columns_of(self, values: Array) -> Array:
        return self.columns(values)


@dataclass(frozen=True)
class RatioOfMeans(UncentredStatistic):
    """The mean of the first column over that of the second, such as sales per visit."""

    label = "Ratio of means"

    @property
    def n_columns(self) -> int:
        return 2

    def columns(self, z: Array) -> Array:
        return z

    def from_means(self, means: Array) -> Array:
        return means[0] / _not_zero(means[1])

    def linearise(self, means: Array, changes: Array) -> Array:
        return (changes[0] - self.from_means(means)[..., None] * changes[1]) / _not_zero(means[1])[..., None]

    def possible_on(self, series: Series) -> Range:
        """Counts that never pass the counts beside them, as orders do not pass visits, make a share."""
        if min(possible_range(series, 0)[0], possible_range(series, 1)[0]) < 0:
            return ANYTHING
        part, whole = series.columns[:2]
        return 0.0, 1.0 if (part <= whole).all() and not ((part % 1).any() or (whole % 1).any()) else np.inf

    def cautions(self, sample: Sample) -> list[Caution]:
        below = sample.values[1]
        error = below.std() * np.sqrt(autocorrelation_time_of(below).value / len(below))
        if abs(below.mean()) > _CLEAR_OF_ZERO * error:
            return []
        text = (
            "The mean of the second column is not clearly different from zero, so the ratio could lie far "
            "outside this interval. Use a longer series, or compare the two by their difference."
        )
        return [Caution(text, "denominator_near_zero")]


def _not_zero(mean: Array) -> Array:
    return np.where(mean == 0, np.nan, mean)
