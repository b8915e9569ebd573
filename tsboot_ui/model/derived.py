"""Series and true values that follow from an analysis, for the pages that look behind its result."""

from typing import Any

import tsboot_core as tb
from tsboot_core import Envelope, InputError, Series
from tsboot_core.dependence import full_envelope, series_cautions
from tsboot_core.studies import true_variance
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached

LAGS = (3, 5, 10, 20, 30, 40, 60, 100, 200, 400, 1000, 2000, 5000)


def influence(analysis: Analysis) -> Series:
    """The statistic's influence series, with the time at which each of its windows starts."""
    return cached(_influence, analysis.series, analysis.statistic)


def numbers(analysis: Analysis) -> Series:
    """The series; for categories, whether the chosen pattern starts at each place."""
    return influence(analysis) if analysis.series.is_categorical else analysis.series


def window_step(analysis: Analysis) -> int:
    """The values between one row of the statistic and the next. Lags and lengths count rows."""
    return cached(_window_step, analysis.series, analysis.statistic)


def decay(series: Series, oscillating: bool | None, max_lag: int = 0) -> Envelope:
    """Fitted to the paper's hundred lags, or to more when the memory or ``max_lag`` outlasts them."""
    return cached(full_envelope, series, max_lag if max_lag > 100 else 0, oscillating=oscillating)


def lag_choices(series: Series, fit: Envelope | None = None, most: int = LAGS[-1]) -> tuple[list[int], int]:
    """How many lags a chart may show, and the choice that takes in the memory."""
    most, wanted = min(len(series) // 2, most), max(20, 1.3 * fit.memory if fit else 0)
    options = [*(lag for lag in LAGS if lag < most), most]
    return options, next((lag for lag in options if lag >= wanted), most)


def variance_truth(analysis: Analysis) -> float | None:
    """The true variance of √n × the statistic, for a simulated series."""
    if analysis.process is None:
        return None
    try:
        return true_variance(analysis.process, analysis.statistic, len(analysis.series))
    except InputError:
        return None


def series_warnings(analysis: Analysis) -> list[tb.Caution]:
    """Whether the series trends, warms up or has wild values, any of which distorts its memory."""
    return cached(series_cautions, analysis.series)


def _window_step(series: Series, statistic: Any) -> int:
    return getattr(statistic.resolved(series), "step", None) or 1


def _influence(series: Series, statistic: tb.Statistic) -> Series:
    values = statistic.influence(series)
    step = _window_step(series, statistic)
    time = None if series.time is None else series.time[::step][: len(values)]
    return Series(values, time, name=f"influence on the {statistic.describe()}")
