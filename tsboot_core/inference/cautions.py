"""The warnings that every question shares."""

from __future__ import annotations

from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.dependence.cautions import lag_cautions, series_cautions
from tsboot_core.schemes.base import Resampler
from tsboot_core.series.prepare import Detrend, Difference, Returns
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Proportion, Sample, ShareAbove, Statistic, TrimmedMean
from tsboot_core.statistics.ranks import QuantileStatistic

_FEWEST_IN_A_TAIL = 5
_CANCELLING = 0.5  # of the long-run variance that independent changes would have


def is_robust(statistic: Statistic) -> bool:
    """Whether extreme values cannot move it."""
    return isinstance(statistic, QuantileStatistic | TrimmedMean | Proportion | ShareAbove)


def series_warnings(sample: Sample, *, lagged: bool = False) -> list[Caution]:
    """What is wrong with the data, whatever the method. A ``lagged`` answer pairs values by their rows."""
    robust = is_robust(sample.statistic)
    found = [
        *sample.statistic.cautions(sample),
        *series_cautions(sample.series, sample.values, robust=robust),
    ]
    return found + lag_cautions(sample.series) if lagged or sample.statistic.span > 1 else found


def was_detrended(series: Series) -> bool:
    return any(isinstance(step, Detrend) for step in series.applied)


def step_warnings(sample: Sample) -> list[Caution]:
    """Whether a preparing step has fixed the very number that is estimated, or blurred it."""
    if sample.statistic.is_level and was_detrended(sample.series):
        text = (
            "Removing a trend sets the average of what is left to zero, so this figure says little about the "
            "level of the original series."
        )
        return [Caution(text, "detrended")]
    changes = [step for step in sample.series.applied if isinstance(step, Difference | Returns)]
    if not changes or not isinstance(sample.statistic, Mean):
        return []
    # The changes of a random walk do not cancel, and their mean is the best measure of its drift. Those over
    # k steps overlap, which gives them a memory of k.
    lag = max(getattr(step, "lag", 1) for step in changes)
    if autocorrelation_time_of(sample.values).value < _CANCELLING * lag:
        text = (
            "These changes largely undo one another, and their mean rests on the first and last values "
            "alone, so it can miss a clear trend. Ask for the slope of the series itself, which uses all."
        )
        return [Caution(text, "differenced")]
    return []


def model_warnings(resampler: Resampler) -> list[Caution]:
    """Whether residuals that are drawn one by one are as independent as that assumes."""
    checks = resampler.model_checks if resampler.independent_residuals else ()
    failed = [check.finding for check in checks if not check.passed]
    advice = "This interval may mislead: compare it with blocks, which assume no model."
    return [Caution(f"{failed[-1]} {advice}", "poor_fit")] if failed else []


def tail_warnings(count: int, level: float) -> list[Caution]:
    """Whether there are too few resamples for the level."""
    in_a_tail = count * (1 - level) / 2
    if in_a_tail >= _FEWEST_IN_A_TAIL - 1e-9:
        return []
    text = (
        f"With {count:,} resamples the tails beyond a {100 * level:g}% interval are "
        f"{'empty' if in_a_tail < 1 else 'nearly empty'}, so its limits are unsteady. "
        f"Use at least {round(2 * _FEWEST_IN_A_TAIL / (1 - level)):,} resamples, or a lower level."
    )
    return [Caution(text, "few_resamples")]
