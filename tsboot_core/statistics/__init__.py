"""The statistics that can be bootstrapped."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.series.arrays import to_series
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Sample, Statistic
from tsboot_core.statistics.extremes import ExpectedShortfall, ShareAbove, Skewness
from tsboot_core.statistics.moments import Correlation, Mean, StandardDeviation, Variance
from tsboot_core.statistics.plain.function import Function
from tsboot_core.statistics.proportion import Proportion
from tsboot_core.statistics.ranks import Median, Quantile, TrimmedMean
from tsboot_core.statistics.ratios import RatioOfMeans
from tsboot_core.statistics.returns import MaxDrawdown, SharpeRatio
from tsboot_core.statistics.scales import LOG
from tsboot_core.statistics.serial import (
    ARCoefficient,
    Autocorrelation,
    Autocorrelations,
    Autocovariance,
    SpectralDensity,
)

__all__ = [
    "LOG",
    "ARCoefficient",
    "Autocorrelation",
    "Autocorrelations",
    "Autocovariance",
    "Correlation",
    "ExpectedShortfall",
    "Function",
    "MaxDrawdown",
    "Mean",
    "Median",
    "Proportion",
    "Quantile",
    "RatioOfMeans",
    "Sample",
    "ShareAbove",
    "SharpeRatio",
    "Skewness",
    "SpectralDensity",
    "StandardDeviation",
    "Statistic",
    "StatisticLike",
    "TrimmedMean",
    "Variance",
    "sample_of",
]

StatisticLike = Statistic | Callable[[Any], Any] | None

_NUMPY_FUNCTIONS: list[tuple[Any, Statistic]] = [
    (np.mean, Mean()),
    (np.median, Median()),
    (np.var, Variance()),
    (np.std, StandardDeviation()),
]


def sample_of(x: Any, statistic: StatisticLike = None, *, several: bool = False) -> Sample:
    """Check the data and bind a statistic to them: by default the mean, or a proportion for categories.

    A function may return more than one number only if ``several`` is true.
    """
    series = to_series(x)
    statistic = checked_statistic(series, statistic)
    if not isinstance(statistic, Function):
        return statistic.on(series)
    return statistic.all_on(x) if several else statistic.on(x)  # it may want the data in their own form


def checked_statistic(series: Series, statistic: StatisticLike) -> Statistic:
    if statistic is None:
        return Proportion() if series.is_categorical else Mean()
    if isinstance(statistic, type) and issubclass(statistic, Statistic):
        raise InputError(f"The statistic lacks its brackets. Write {statistic.__name__}().")
    if not isinstance(statistic, Statistic):
        if not callable(statistic):
            raise InputError(
                f"{statistic!r} is not a statistic. Pass one such as Median(), or a function of an array."
            )
        built_in = (known for function, known in _NUMPY_FUNCTIONS if function is statistic)
        statistic = next(built_in, Function(statistic))
    return statistic
