"""What was estimated, in the reader's words and units.

Preparing steps and statistics both change the units. A level of logarithms is turned back, which is
exact for an interval because the exponential keeps order.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

import tsboot_core as tb
from tsboot_core.series.prepare import SUMMARIES
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis, Settings
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import meanings, sentences, wording

Scale = Literal["own", "log", "log_ratio", "share", "other"]


@dataclass(frozen=True)
class Conversion:
    """From the result's numbers to the reader's. ``code`` is the same in Python, for an array ``limits``."""

    apply: Callable[[Any], Any]
    code: str
    undo: Callable[[Any], Any]


AS_IS = Conversion(lambda value: value, "", lambda value: value)
PER_CENT = Conversion(lambda value: 100 * value, "100 * limits", lambda value: value / 100)
FROM_LOG = Conversion(np.exp, "np.exp(limits)", np.log)
GROWTH = Conversion(
    lambda value: 100 * np.expm1(value), "100 * np.expm1(limits)", lambda value: np.log1p(value / 100)
)
_AVERAGES = {FROM_LOG: meanings.GEOMETRIC_AVERAGE, GROWTH: meanings.COMPOUNDED_AVERAGE}
_LEVELS = {"log": FROM_LOG, "log_ratio": GROWTH, "share": PER_CENT}

_SUMMARIES = SUMMARIES | {"mean": "average", "sum": "total", "count": "number"}
_ONE_PERIOD = {"12 months": "year", "4 quarters": "year", "7 days": "week", "24 hours": "day"}
_EVERY = {"minute": "minute-by-minute", "day": "daily"}
_LONGEST_TITLE = 50
_IN_THE_STATISTICS_UNITS = (
    "estimate",
    "low",
    "high",
    "standard_error",
    "replicates",
    "whole",
    "short_low",
    "short_high",
)
_UNIT_FREE = (
    "autocorrelation",
    "ar_coefficient",
    "correlation",
    "skewness",
    "sharpe_ratio",
    "ratio_of_means",
)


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
    is_rate: bool = (
        False  # of events: shown in per cent, but a target for it is typed and saved as a fraction
    )

    def from_typed(self, value: float | None) -> float | None:
        """A target or a threshold, in the reader's units."""
        return float(f"{100 * value:.12g}") if value and self.is_rate else value

    def limits(self, result: Any) -> tuple[float, float, float]:
        """The estimate and both limits, in the reader's units."""
        with np.errstate(over="ignore"):
            estimate, low, high = self.conversion.apply(np.array([result.estimate, result.low, result.high]))
        return float(estimate), float(low), float(high)

    def gap(self, found: Any, base: float) -> tuple[tb.Estimate, str]:
        """A step up from the value ``base``, and its unit. Between logarithms it is in per cent."""
        steps = np.array([found.estimate, found.low, found.high])
        with np.errstate(over="ignore"):
            if self.conversion is FROM_LOG:
                return tb.Estimate("", *GROWTH.apply(steps)), "%"
            if self.conversion is not AS_IS:
                steps = self.conversion.apply(base + steps) - self.conversion.apply(base)
        return tb.Estimate("", *steps), wording.spread_unit(self.unit)

    def amount(self, number: str) -> str:
        return wording.with_unit(number, self.unit)

    def titled(self, text: str) -> str:
        """An axis title."""
        return sentences.in_unit(sentences.capital(text), self.unit)


@dataclass(frozen=True)
class ResultAxis:
    """For charts of results: in the headline's unit if that is a ``factor`` away, and else as computed."""

    title: str
    factor: float = 1.0
    unit: str = ""

    @classmethod
    def of(cls, analysis: Analysis) -> "ResultAxis":
        found, full = quantity_of(analysis), as_computed(analysis)
        short = analysis.resolved_statistic.describe()
        if found.conversion is PER_CENT:
            return cls(found.titled(short), 100.0, found.unit)
        is_too_long = found.conversion is AS_IS and len(full) > _LONGEST_TITLE
        return cls(sentences.capital(short if is_too_long else full))

    def scaled(self, result: Any) -> Any:
        """A copy of a bootstrap's result or a stretch test, only to be drawn."""
        numbers = {name: getattr(result, name, None) for name in _IN_THE_STATISTICS_UNITS}
        return replace(result, **{name: self.factor * x for name, x in numbers.items() if x is not None})

    def place(self, value: float | None) -> float | None:
        return None if value is None else self.factor * value


def quantity_of(analysis: Analysis, *, group: bool = True) -> Quantity:
    """``group=False`` leaves the group unnamed, for a sentence about several."""
    statistic, series = analysis.resolved_statistic, analysis.series
    key, term = catalog.key_of(statistic), statistic.describe()
    subject = wording.subject(analysis, group=group)
    if key == "proportion":
        return _proportion(statistic, subject)
    if statistic.n_columns == 2:
        subject = _pair(analysis, wording.subject(analysis, group=False))
        subject += wording.for_group(analysis) if group else ""
    measured, turned_back, scale, unit = _prepared(analysis, subject, wording.units(analysis))
    conversion = AS_IS
    if key == "share_above" or (key == "max_drawdown" and statistic.of != "changes"):
        conversion, unit = PER_CENT, "%"
    elif key == "max_drawdown":
        unit = wording.spread_unit(unit) if scale == "own" else ""
    elif statistic.is_level:
        term = term.replace("mean", "average")
        conversion = _LEVELS.get(scale, AS_IS)
        if conversion in (FROM_LOG, GROWTH):
            measured = turned_back
            term = term.replace("average", "geometric average") if scale == "log" else term
        unit = "%" if scale in ("share", "log_ratio") else "" if scale == "other" else unit
        term = term if key == "expected_shortfall" else f"long-run {term}"
    elif key == "standard_deviation" and scale == "share":
        conversion, unit = PER_CENT, "percentage points"
    elif key in _UNIT_FREE or scale != "own":
        unit = ""
    elif key == "standard_deviation":
        unit = wording.spread_unit(unit)
    elif unit:
        unit = _squared(unit) + (" per radian" if key == "spectral_density" else "")
    name = f"{term} {'between' if key == 'correlation' else 'of'} {measured}"
    if key in ("mean", "median") and measured.startswith("the "):
        name = f"{term} {measured.removeprefix('the ')}"
    elif key == "share_above":
        name = f"share of time that {measured} is {term.removeprefix('share of time ')}"
    elif key == "ratio_of_means":
        name, term = f"ratio of average {measured}", "ratio of averages"
    elif statistic.depends_on_length:
        of = measured
        if key == "max_drawdown" and analysis.steps and isinstance(analysis.steps[-1], tb.Returns):
            of = series_title(replace(analysis, steps=analysis.steps[:-1]), subject)[0]  # the price falls
        name = f"{term} to expect in {sentences.span(series, len(series))} of {of}"
        term = f"expected {term}"
    elif key == "ar_coefficient":
        name, term = f"{term} model of {measured}", f"lag-{statistic.index} coefficient"
    per = _period(analysis) if statistic.is_level and scale != "other" and key != "expected_shortfall" else ""
    meaning = _AVERAGES.get(conversion, "") if key == "mean" else meanings.meaning(statistic, series)
    if conversion is AS_IS and not unit and not analysis.steps and cached(_is_rate, series, key):
        return Quantity(name, term, measured, "%", PER_CENT, meaning, is_rate=True)
    return Quantity(name, term, measured, unit, conversion, meaning, per)


def _is_rate(series: tb.Series, statistic: str) -> bool:
    """The mean of noughts and ones, or the ratio of one count to a larger: orders per visit."""
    values = series.values
    if statistic == "ratio_of_means":
        counts = np.array(series.columns[:2])
        return bool(((values >= 0) & (values <= counts[-1])).all() and not (counts % 1).any())
    return statistic == "mean" and not series.is_categorical and bool(((values == 0) | (values == 1)).all())


def level_of(analysis: Analysis) -> Quantity:
    """The series' own level, whatever statistic is chosen."""
    return quantity_of(replace(analysis, settings=Settings()))


def series_title(analysis: Analysis, subject: str = "") -> tuple[str, str]:
    """The name and the unit of the prepared series as it stands, with nothing turned back."""
    measured, _, scale, unit = _prepared(
        analysis, subject or wording.subject(analysis), wording.units(analysis)
    )
    return measured, unit if scale == "own" else ""


def as_computed(analysis: Analysis, *, group: bool = True) -> str:
    """The statistic on the prepared series' own scale, as in "mean of the logarithm of lynx"."""
    statistic, series = analysis.resolved_statistic, analysis.series
    if statistic.n_columns == 2:
        suffix = wording.for_group(analysis) if group else ""
        return f"{statistic.describe()} of {_pair(analysis, series.name)}{suffix}"
    name = series_title(analysis, wording.subject(analysis, group=group))[0]
    is_share = isinstance(statistic, tb.Proportion | tb.ShareAbove)
    return f"{statistic.describe()} {'in' if is_share else 'of'} {name}"


def _pair(analysis: Analysis, first: str) -> str:
    word = "to" if analysis.settings.statistic == "ratio_of_means" else "and"
    return f"{first} {word} {analysis.series.second_name}"


def _period(analysis: Analysis) -> str:
    """The time over which each value is a change, as "month" or "10 years"; empty if it is none."""
    changes = [at for at, step in enumerate(analysis.steps) if isinstance(step, tb.Difference | tb.Returns)]
    if len(changes) != 1 or any(isinstance(step, tb.Aggregate) for step in analysis.steps[changes[0] :]):
        return ""
    lag = getattr(analysis.steps[changes[0]], "lag", 1)
    period = sentences.span(analysis.series, lag).removeprefix("1 ")
    return _ONE_PERIOD.get(period, period)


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
            word = "log return" if in_logs else "relative change"
            if isinstance(step, tb.Difference):
                word, noun = ("log growth", back) if scale == "log" else ("change", noun)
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
            if any(isinstance(later, tb.Divide) for later in analysis.steps[position:]):
                phrase = f"the {every or f'{step.period:,}-value'} ratio {{}}"
            scale = "other" if scale != "own" and step.how in ("mean", "sum") else scale
            scale, unit = ("own", "") if step.how == "count" else (scale, unit)
        elif isinstance(step, tb.Divide):
            scale, unit = (
                scale if scale == "own" else "other",
                "" if analysis.read().series.units[-1] else unit,
            )
        elif isinstance(step, tb.Detrend):
            unit = wording.spread_unit(unit)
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


def _squared(unit: str) -> str:
    unit = wording.spread_unit(unit)
    return f"{unit}²" if unit.isalpha() or len(unit) == 1 else f"({unit})²"
