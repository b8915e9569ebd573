"""What was estimated, in the reader's words and units.

Preparing steps and statistics both change the units. A level of logarithms is turned back, which is
exact for an interval because the exponential keeps order.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

import tsboot_core as tb
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import sentences, wording

Scale = Literal["own", "log", "log_ratio", "share", "other"]


@dataclass(frozen=True)
class Conversion:
    """From the result's numbers to the reader's. ``code`` is the same in Python, for an array ``limits``."""

    apply: Callable[[Any], Any]
    code: str


AS_IS = Conversion(lambda value: value, "")
PER_CENT = Conversion(lambda value: 100 * value, "100 * limits")
FROM_LOG = Conversion(np.exp, "np.exp(limits)")
GROWTH = Conversion(lambda value: 100 * np.expm1(value), "100 * np.expm1(limits)")
_LEVELS = {"log": FROM_LOG, "log_ratio": GROWTH, "share": PER_CENT}

_SUMMARIES = {"mean": "average", "sum": "total", "last": "last value", "min": "minimum", "max": "maximum"}
_EVERY = {"minute": "minute-by-minute", "day": "daily"}
_UNIT_FREE = ("autocorrelation", "ar_coefficient", "correlation")


@dataclass(frozen=True)
class Quantity:
    """``name`` is as in "long-run average of lynx", and ``term`` is its first half. ``measured`` names the
    prepared series on the scale that ``conversion`` leads to. A level of changes is a rate, so much ``per``
    period."""

    name: str
    term: str
    measured: str
    unit: str
    conversion: Conversion
    meaning: str
    per: str = ""

    def limits(self, result: Any) -> tuple[float, float, float]:
        """The estimate and both limits, in the reader's units."""
        with np.errstate(over="ignore"):
            estimate, low, high = self.conversion.apply(np.array([result.estimate, result.low, result.high]))
        return float(estimate), float(low), float(high)

    def amount(self, number: str) -> str:
        return wording.with_unit(number, self.unit)

    def titled(self, text: str) -> str:
        """An axis title."""
        return sentences.capital(text) + f" ({self.unit})" * bool(self.unit)


def quantity_of(analysis: Analysis) -> Quantity:
    statistic, series = analysis.statistic, analysis.series
    key, term = catalog.key_of(statistic), statistic.describe()
    if key == "proportion":
        return _proportion(statistic, wording.subject(analysis))
    subject = wording.subject(analysis)
    if key == "correlation":
        subject = (
            f"{wording.subject(analysis, group=False)} and {series.second_name}{wording.for_group(analysis)}"
        )
    measured, turned_back, scale, unit = _prepared(analysis, subject, wording.units(analysis))
    conversion = AS_IS
    if statistic.is_level:
        term = term.replace("mean", "average")
        conversion = _LEVELS.get(scale, AS_IS)
        if conversion in (FROM_LOG, GROWTH):
            measured = turned_back
            term = term.replace("average", "geometric average") if scale == "log" else term
        unit = "%" if scale in ("share", "log_ratio") else "" if scale == "other" else unit
        term = f"long-run {term}"
    elif key == "standard_deviation" and scale == "share":
        conversion, unit = PER_CENT, "percentage points"
    elif key in _UNIT_FREE or scale != "own":
        unit = ""
    elif key == "standard_deviation":
        unit = wording.spread_unit(unit)
    elif unit:
        unit = _squared(unit) + " per radian" * (key == "spectral_density")
    name = f"{term} {'between' if key == 'correlation' else 'of'} {measured}"
    if key in ("mean", "median") and measured.startswith("the "):
        name = f"{term} {measured.removeprefix('the ')}"
    elif key == "ar_coefficient":
        name, term = f"{term} model of {measured}", f"lag-{statistic.index} coefficient"
    per = _period(analysis) if statistic.is_level and scale != "other" else ""
    return Quantity(name, term, measured, unit, conversion, _meaning(statistic, series, conversion), per)


def series_title(analysis: Analysis, subject: str = "") -> tuple[str, str]:
    """The name and the unit of the prepared series as it stands, with nothing turned back."""
    measured, _, scale, unit = _prepared(
        analysis, subject or wording.subject(analysis), wording.units(analysis)
    )
    return measured, unit if scale == "own" else ""


def as_computed(analysis: Analysis, *, group: bool = True) -> str:
    """The statistic on the prepared series' own scale, as in "mean of the logarithm of lynx"."""
    statistic, series, suffix = analysis.statistic, analysis.series, wording.for_group(analysis) * group
    if catalog.key_of(statistic) == "correlation":
        return f"{statistic.describe()} of {series.name} and {series.second_name}{suffix}"
    name = series_title(analysis, wording.subject(analysis, group=group))[0]
    return f"{statistic.describe()} {'in' if series.is_categorical else 'of'} {name}"


def _period(analysis: Analysis) -> str:
    """The time over which each value is a change, as "month" or "10 years"; empty if it is none."""
    changes = [at for at, step in enumerate(analysis.steps) if isinstance(step, tb.Difference | tb.Returns)]
    if len(changes) != 1 or any(isinstance(step, tb.Aggregate) for step in analysis.steps[changes[0] :]):
        return ""
    lag = getattr(analysis.steps[changes[0]], "lag", 1)
    return sentences.span(analysis.series, lag).removeprefix("1 ")


def _prepared(analysis: Analysis, noun: str, unit: str) -> tuple[str, str, Scale, str]:
    """The prepared series' name, its name once logarithms are undone, its scale and its unit."""
    scale: Scale = "own"
    back = noun
    for position, step in enumerate(analysis.steps):
        phrase = "{}"
        if isinstance(step, tb.Log):
            noun, scale = f"the logarithm of {noun}", "log" if scale == "own" else "other"
            continue
        if isinstance(step, tb.BoxCox):
            phrase, scale = "the Box–Cox transform of {}", "other"
        elif isinstance(step, tb.Difference | tb.Returns):
            change = _change_over(analysis, position, getattr(step, "lag", 1))
            in_logs = isinstance(step, tb.Returns) and step.kind == "log"
            word = (
                "change"
                if isinstance(step, tb.Difference)
                else "log return"
                if in_logs
                else "relative change"
            )
            noun, back = f"the {change.format(word)} in {noun}", f"the {change.format('growth')} in {back}"
            if isinstance(step, tb.Returns):
                scale = "other" if scale != "own" else "log_ratio" if in_logs else "share"
            else:
                scale = "own" if scale == "own" else "log_ratio" if scale == "log" else "other"
                unit = wording.spread_unit(unit)
            continue
        elif isinstance(step, tb.Aggregate):
            every = _EVERY.get(step.period, f"{step.period}ly") if isinstance(step.period, str) else None
            phrase = f"the {every or f'{step.period:,}-value'} {_SUMMARIES[step.how]} of {{}}"
            scale = "other" if scale != "own" and step.how in ("mean", "sum") else scale
        elif isinstance(step, tb.Detrend):
            phrase, scale = "{} less its trend", "own" if scale == "own" else "other"
        elif isinstance(step, tb.RemoveSeason):
            phrase = "{} (seasonally adjusted)"
        noun, back = phrase.format(noun), phrase.format(back)
    return noun, back, scale, unit


def _change_over(analysis: Analysis, position: int, lag: int) -> str:
    """As in "year-to-year {}" or "12-month {}", in the time unit that the series had at that step."""
    if any(isinstance(step, tb.Aggregate) for step in analysis.steps[position:]):
        series = tb.prepare(analysis.read().series, analysis.steps[:position])
    else:
        series = analysis.series
    size, unit = sentences.time_unit(series)
    unit = unit.removeprefix("working ")
    return f"{unit}-to-{unit} {{}}" if size * lag == 1 else f"{sentences.number(size * lag, 6)}-{unit} {{}}"


def _proportion(statistic: Any, subject: str) -> Quantity:
    term = "long-run " + statistic.describe().replace("proportion", "share", 1)
    meaning = ""
    if len(statistic.pattern) > 1:
        meaning = f"This is how often a run of {len(statistic.pattern)} values in a row follows that pattern."
    return Quantity(f"{term} in {subject}" if subject else term, term, subject, "%", PER_CENT, meaning)


def _meaning(statistic: Any, series: tb.Series, conversion: Conversion) -> str:
    """What the statistic is, for one who has not met it. The average needs no gloss."""
    key = catalog.key_of(statistic)
    lag = getattr(statistic, "lag", getattr(statistic, "index", 1))
    earlier = "the one before it" if lag == 1 else f"the one {sentences.span(series, lag)} before it"
    scale = "from −1 (opposite) through 0 (no straight-line link) to 1 (in step), and has no units"
    match key:
        case "mean" if conversion is FROM_LOG:
            return (
                "The geometric average is the average of the logarithms, turned back into the data's units. "
                "It is lower than the ordinary average, and less swayed by very large values."
            )
        case "mean" if conversion is GROWTH:
            return (
                "This average is compounded: it is the steady rate that would give the same overall change."
            )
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


def _squared(unit: str) -> str:
    unit = wording.spread_unit(unit)
    return f"{unit}²" if unit.isalpha() or len(unit) == 1 else f"({unit})²"
