"""What each statistic is, for one who has not met it."""

import math
from typing import Any

import tsboot_core as tb
from tsboot_ui.model import catalog
from tsboot_ui.presentation import sentences

GEOMETRIC_AVERAGE = (
    "The geometric average is the average of the logarithms, turned back into the data's units. "
    "It is lower than the ordinary average, and less swayed by very large values."
)
COMPOUNDED_AVERAGE = (
    "This average is compounded: it is the steady rate that would give the same overall change."
)
_ADDED_UP = {
    "returns": "the values compounded as returns, where 0.01 is 1%",
    "percent_returns": "the values compounded as returns in per cent",
    "log_returns": "the values compounded as log returns",
    "changes": "the values added up as changes",
}


def meaning(statistic: Any, series: tb.Series) -> str:
    """A sentence or two; none for the average, which needs no gloss."""
    key = catalog.key_of(statistic)
    lag = getattr(statistic, "lag", getattr(statistic, "index", 1))
    earlier = "the one before it" if lag == 1 else f"the one {sentences.span(series, lag)} before it"
    scale = "from −1 (opposite) through 0 (no straight-line link) to 1 (in step), and has no units"
    match key:
        case "median":
            return "The median is the middle value: half of all values lie below it."
        case "quantile":
            return (
                f"This quantile is the value that {sentences.percent(statistic.q)} of all values stay below."
            )
        case "trimmed_mean":
            return (
                f"This average leaves out the highest and the lowest {sentences.percent(statistic.share)} "
                "of values."
            )
        case "standard_deviation":
            return "The standard deviation is the typical distance between a single value and the average."
        case "variance":
            return (
                "The variance measures spread: it is the average squared distance from the average, so "
                "its units are squared."
            )
        case "skewness":
            return (
                "Skewness measures how lopsided the values are. It is 0 if they are balanced, above 0 if the "
                "extreme ones are mostly high, and below 0 if they are mostly low."
            )
        case "share_above":
            return "This is how much of the time the series is above that value, in the long run."
        case "sharpe_ratio":
            return _sharpe_meaning(statistic)
        case "max_drawdown":
            return (
                f"The worst drawdown is the deepest fall from an earlier peak, with "
                f"{_ADDED_UP[statistic.of]}. It grows with the length of the record. The estimate is this "
                "record's, and the interval is for the average over many records as long: a single one can "
                "fall much further."
            )
        case "expected_shortfall":
            end = "highest" if statistic.tail == "upper" else "lowest"
            share = sentences.percent(statistic.share)
            return f"The expected shortfall is the average of the {end} {share} of values."
        case "ratio_of_means":
            return "This is one column's average divided by the other's, not the average of their ratios."
        case "autocorrelation":
            return f"The autocorrelation says how closely a value follows {earlier}. It runs {scale}."
        case "correlation":
            return (
                f"The correlation says how closely two series move together. It runs {scale}. It does not "
                "show that one causes the other."
            )
        case "autocovariance" if lag == 0:
            return "At lag 0 the autocovariance is the variance, a measure of spread in squared units."
        case "autocovariance":
            return (
                f"The autocovariance says how far a value moves with {earlier}, in squared units. Zero "
                "means no straight-line link."
            )
        case "ar_coefficient":
            return (
                f"When a value is predicted from earlier ones, this is the weight given to {earlier}. It "
                "has no units."
            )
        case "spectral_density":
            cycle = 1 / statistic.frequency if statistic.frequency else math.inf
            cycles = (
                f"cycles of about {sentences.span(series, cycle)}" if cycle < 1e9 else "the slowest swings"
            )
            return f"The spectral density measures the strength of {cycles}."
    return ""


def _sharpe_meaning(statistic: tb.SharpeRatio) -> str:
    text = (
        "The Sharpe ratio is the average return, beyond the risk-free one, divided by the returns' spread. "
    )
    if periods := statistic.periods_per_year:
        return f"{text}It is scaled to a year of {sentences.number(periods, 6)} values."
    return (
        f"{text}The series has no dates, so it is for one period: give the values in a year to annualise it."
    )
