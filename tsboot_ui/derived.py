"""Series and true values that follow from an analysis, for the pages that look behind its result."""

from typing import Any

import tsboot_core as tb
from tsboot_core import InputError, Series
from tsboot_core.studies.truth import true_variance
from tsboot_ui.analysis import Analysis
from tsboot_ui.cache import cached

OSCILLATION = {"detect": None, "yes": True, "no": False}


def influence(analysis: Analysis) -> Series:
    """The statistic's influence series, with the time at which each of its windows starts."""
    return cached(_influence, analysis.series, analysis.statistic)


def numbers(analysis: Analysis) -> Series:
    """The series; for categories, whether the chosen pattern starts at each place."""
    return influence(analysis) if analysis.series.is_categorical else analysis.series


def window_step(analysis: Analysis) -> int:
    """The values between one row of the statistic and the next. Lags and lengths count rows."""
    return cached(_window_step, analysis.series, analysis.statistic)


def oscillating(analysis: Analysis) -> bool | None:
    """The visitor's word on whether the series oscillates; None leaves it to be detected."""
    return OSCILLATION.get(analysis.option("dependence", "oscillation", "detect"))


def variance_truth(analysis: Analysis) -> float | None:
    """The true variance of √n × the statistic, for a simulated series."""
    if analysis.process is None:
        return None
    try:
        return true_variance(analysis.process, analysis.statistic, len(analysis.series))
    except InputError:
        return None


def _window_step(series: Series, statistic: Any) -> int:
    return getattr(statistic.resolved(series), "step", None) or 1


def _influence(series: Series, statistic: tb.Statistic) -> Series:
    values = statistic.influence(series)
    step = _window_step(series, statistic)
    time = None if series.time is None else series.time[::step][: len(values)]
    return Series(values, time, name=f"influence on the {statistic.describe()}")
