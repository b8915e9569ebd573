"""The pieces of a headline: what was measured, and a size with its unit and its interval."""

import math
import unicodedata
from collections.abc import Sequence
from contextvars import ContextVar
from fractions import Fraction
from typing import Any, Protocol

import pandas as pd

from tsboot_core import Series
from tsboot_core.questions import rejects
from tsboot_core.text import listed
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import sentences

# A page turns this off for its own run in the presentation view, which leaves tests out.
SHOWS_TESTS = ContextVar("shows_tests", default=True)


class Bounded(Protocol):
    @property
    def estimate(self) -> float: ...
    @property
    def low(self) -> float: ...
    @property
    def high(self) -> float: ...


def subject(analysis: Analysis, *, group: bool = True) -> str:
    """The column and its group, as in "rate for Australia", or what the presenter calls them."""
    if own := analysis.option("report", "subject", "").strip():
        return own
    name = "this simulated series" if analysis.content is None else analysis.series.name
    return name + for_group(analysis) if group else name


def for_group(analysis: Analysis) -> str:
    """As in " for Australia"; empty if the file holds no choice of groups."""
    reading = analysis.read()
    return f" for {reading.used.group}" if len(reading.groups) > 1 else ""


def some(names: Sequence[str], most: int = 3) -> str:
    """As in "“a”, “b”, “c” and 9 more"."""
    return listed(list(names), most + (len(names) == most + 1))


def units(analysis: Analysis) -> str:
    """Those of the file's own values, as the presenter gave them or else as the file does."""
    return analysis.option("report", "units", "").strip() or analysis.read().series.unit or ""


def with_unit(number: str, unit: str) -> str:
    if _is_currency(unit):
        if number[-2:-1] == ".":
            number += "0"
        return f"−{unit}{number[1:]}" if number.startswith("−") else unit + number
    return number + unit if unit in ("", "%", "°") else f"{number} {unit}"


def between(low: str, high: str, unit: str) -> str:
    """As in "1,200 to 1,880 pelts" or "31% to 39%"."""
    return f"{with_unit(low, attached(unit))} to {with_unit(high, unit)}"


def size(
    estimate: float, low: float, high: float, unit: str = "", *, per: str = "", beside: float | None = None
) -> str:
    """As in "8% (5% to 11%)", or with ``per="decade"``, "0.072 °C a decade (0.051 to 0.094)".

    Rounding never carries a limit onto zero, or onto the value that the interval is judged ``beside``.
    """
    middle, first, last = sentences.rounded(estimate, low, high, beside)
    amount = with_unit(middle, unit) + (f" {each(per)}" if per else "")
    first, last = (with_unit(text, attached(unit)) for text in (first, last))
    return f"{amount} ({limits(first, last, low, high)})" if low < high else amount


def limits(first: str, last: str, low: float, high: float) -> str:
    """The words ``first`` and ``last`` for the limits ``low`` and ``high``, either perhaps infinite."""
    if math.isinf(low):
        return "no limits" if math.isinf(high) else f"at most {last}"
    return f"at least {first}" if math.isinf(high) else f"{first} to {last}"


def movement(found: Bounded, up: str, down: str, unit: str = "", *, per: str = "", times: float = 1.0) -> str:
    """``up`` or ``down``, then the size in that direction: "fell by 248 (164 to 331)".

    An interval that holds zero has no direction: "anything from a fall of 3.9% to a rise of 4.7%".
    ``times`` rescales, as 100 does for per cent. ``leads.Change`` makes the whole sentence.
    """
    estimate, low, high = (times * value for value in (found.estimate, found.low, found.high))
    if low <= 0 <= high:
        return either_way(found, "a fall of {}", "a rise of {}", unit, per=per, times=times)
    if high < 0:
        return f"{down} {size(-estimate, -high, -low, unit, per=per)}"
    return f"{up} {size(estimate, low, high, unit, per=per)}"


def either_way(
    found: Bounded, down: str, up: str, unit: str = "", *, per: str = "", times: float = 1.0
) -> str:
    """An interval that holds zero, each end in its own words: "anything from 2% lower to 5% higher"."""
    ends = sentences.rounded(*(times * value for value in (found.estimate, found.low, found.high)))[1:]
    fall, rise = ("any amount" if "∞" in end else with_unit(end.lstrip("−"), unit) for end in ends)
    rate = f" {each(per)}" if per else ""
    if fall == rise == "any amount":
        return f"{down.format(fall)} or {up.format(rise)}"
    return f"anything from {down.format(fall)} to {up.format(rise + rate)}"


def is_clear(found: Bounded, of: float = 0.0) -> bool:
    """Whether the whole interval lies on one side of a value."""
    return found.low < found.high and (found.low > of or found.high < of)


def each(period: str) -> str:
    """As in "a decade", "an hour" or "every 15 minutes"."""
    if period[:1].isdigit():
        return f"every {period}"
    return f"{'an' if period[:1] in 'aeioh' else 'a'} {period}"


def spread_unit(unit: str) -> str:
    """The unit of a distance between two values."""
    return "percentage points" if unit == "%" else unit


def moment(series: Series, position: int) -> str:
    """A place in the series, as "1904", "Mar 1992" or "value 57"."""
    unit = sentences.time_unit(series)[1]
    if series.axis.shown is None or unit == "step":
        return f"value {position + 1:,}"
    return time_in_words(series.axis.shown[position], unit)


def time_in_words(time: Any, unit: str) -> str:
    """As finely as a series needs whose steps are of that ``unit``."""
    if not isinstance(time, pd.Timestamp):
        return str(math.floor(time)) if unit in ("year", "quarter", "month") else f"{unit} {time:g}"
    forms = {"year": "%Y", "quarter": "%b %Y", "month": "%b %Y"}
    form = forms.get(unit, "%d %b %Y" if unit.endswith(("week", "day")) else "%d %b %Y %H:%M")
    return time.strftime(form).lstrip("0")


def odds(level: float) -> str:
    """As in "19 times in 20"."""
    share = Fraction(level).limit_denominator(10_000)
    return f"{sentences.count(share.numerator, 'time')} in {share.denominator:,}"


def p_text(p_value: float, level: float) -> str:
    """As in "p = 0.042", with spaces at which no line breaks."""
    text = f"p {'' if p_value < 0.001 else '= '}{p_number(p_value, level)}"
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def about_tests(text: str) -> str:
    """Words that an audience is spared."""
    return text if SHOWS_TESTS.get() else ""


def p_aside(p_value: float, level: float) -> str:
    """As in " (p = 0.042)", to follow a verdict."""
    return about_tests(f" ({p_text(p_value, level)})")


def p_number(p_value: float, level: float) -> str:
    """With as many digits as keep it on its own side of the level."""
    if p_value < 0.001:
        return "< 0.001"
    tried, verdict = range(3 if p_value < 0.1 else 2, 13), rejects(p_value, level)
    digits = next((one for one in tried if rejects(round(float(p_value), one), level) == verdict), tried[0])
    return f"{p_value:.{digits}f}"


def p_meaning(hypothesis: str, level: float) -> str:
    return about_tests(
        f"Here p is how often chance alone would give a pattern this strong or stronger if {hypothesis}; "
        f"{1 - level:.4g} or less counts as a clear sign."
    )


def attached(unit: str) -> str:
    """The unit, if it is one that is written on every number."""
    return unit if unit == "%" or _is_currency(unit) else ""


def _is_currency(unit: str) -> bool:
    return len(unit) == 1 and unicodedata.category(unit) == "Sc"
