"""Numbers and results in plain words. Everything here returns plain text, to be escaped where it is shown."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from tsboot_core import Caution, Series
from tsboot_core.series import DAY
from tsboot_core.text import counted, joined
from tsboot_ui.model import catalog
from tsboot_ui.model.cache import cached

count, listed = counted, joined
_CLOCK = (
    ("week", 7 * DAY),
    ("day", DAY),
    ("hour", 3600),
    ("minute", 60),
    ("second", 1),
    ("millisecond", 1e-3),
)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOPSIDED = 5
_UNSTEADY, _SYMPTOMS = (
    ("trend", "wander", "shift", "season", "warm_up"),
    ("too_short", "slow_drift", "may_wander"),
)
_ROUNDING_ERROR = 1e-10
_NAMED_UNIT = re.compile(r"(year|quarter|month|week|day|hour|minute|second|eruption)s?", re.IGNORECASE)


def number(value: float, digits: int = 3, *, scale: float = 0) -> str:
    """To so many significant digits, with no trailing zeros: 1,540 or 0.0312 or 2.5.

    A value that is only rounding error beside numbers of the size ``scale`` is 0.
    """
    value = _denoised(value, scale)
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else _unbounded(value)
    text = _to_place(value, _place(value, digits), abs(value))
    return re.sub(r"(\.\d*?[1-9])0+(?!\d)|\.0+(?!\d)", r"\1", text)


def rounded(estimate: float, low: float, high: float, beside: float | None = None) -> tuple[str, str, str]:
    """All three to two significant digits of the interval's half-width.

    A number gets more where rounding would carry it onto zero or the value ``beside``, or across it.
    """
    values = estimate, low, high
    size = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
    places = _places(estimate, low, high, beside)
    middle, first, last = (
        map(_to_place, values, places, [size] * 3) if places else map(number, values, [4] * 3)
    )
    return middle, first, last


def rounded_numbers(estimate: float, low: float, high: float) -> list[float]:
    """As ``rounded``, but still numbers, for a table that is sorted or downloaded."""
    values = estimate, low, high
    places = _places(estimate, low, high, None) or [_place(value, 4) for value in values]
    return [round(float(value), -place) + 0.0 for value, place in zip(values, places, strict=True)]


def cell(value: object) -> str:
    """A table's cell. A number that was rounded keeps its digits, any other gets six, and NaN is blank."""
    if isinstance(value, str) or pd.isna(value):
        return value if isinstance(value, str) else ""
    if not isinstance(value, float):
        return str(value)
    most = 15 if abs(value) >= 1e6 else 12  # far from zero, limits differ only in their last digits
    return number(value, most if round(float(value), -_place(value, most)) == value else 6)


def _places(estimate: float, low: float, high: float, beside: float | None) -> list[int]:
    """The power of ten to which each is rounded; none if the interval has no width, or neither end."""
    half = (high - low) / 2 if math.isfinite(high - low) else min(estimate - low, high - estimate)
    if not (math.isfinite(half) and math.isfinite(estimate) and half > 0):
        return []
    place, marks = _place(half, 2), [0.0] if beside is None else [0.0, beside]

    def for_one(value: float, marks: list[float]) -> int:
        def keeps_sides(at: int) -> bool:
            shown = round(float(value), -at)
            return all((shown > mark, shown < mark) == (value > mark, value < mark) for mark in marks)

        return next(filter(keeps_sides, range(place, place - 10, -1)), place)

    if beside is None and 0 < _LOPSIDED * low < high < math.inf and place > _place(low, 1):
        return [min(place, _place(value, 2)) for value in (estimate, low, high)]  # or the low limit is lost
    outside = [mark for mark in marks if not low <= mark <= high]
    return [for_one(estimate, outside), for_one(low, marks), for_one(high, marks)]


def _place(value: float, digits: int) -> int:
    """The power of ten of the last of so many significant digits."""
    return math.floor(math.log10(abs(value))) - digits + 1 if value and math.isfinite(value) else 0


def exact(found: Any) -> tuple[str, str, str]:
    """An estimate and its limits to six digits, or to as many more as tell them apart."""
    finite = [value for value in (found.estimate, found.low, found.high) if math.isfinite(value)] or [0.0]
    size, width = max(map(abs, finite)), max(finite) - min(finite)
    digits = min(17, max(6, 4 + int(math.log10(size / width)))) if width else 6
    estimate = _denoised(found.estimate, width)
    return f"{estimate:.{digits}g}", f"{found.low:.{digits}g}", f"{found.high:.{digits}g}"


def exact_limits(found: Any, opening: str = "") -> str:
    """As in "1.5 to 2.5", after the ``opening``; or "1.5 or more" where the data set no other limit."""
    _, low, high = exact(found)
    if math.isinf(found.low):
        return "no limits" if math.isinf(found.high) else f"{high} or less"
    return f"{low} or more" if math.isinf(found.high) else f"{opening}{low} to {high}"


def in_full(found: Any) -> str:
    """As in "2, from 1.5 to 2.5"."""
    closed = math.isfinite(found.high - found.low)
    return f"{exact(found)[0]}, {'' if closed else 'interval: '}{exact_limits(found, 'from ')}"


def percent(share: float, decimals: int | None = None) -> str:
    """0.95 is 95% and 0.999 is 99.9%, unless ``decimals`` says how many to give."""
    return f"{100 * share:.6g}%" if decimals is None else f"{100 * share:.{decimals}f}%".replace("-", "−")


def time_unit(series: Series) -> tuple[float, str]:
    """One step of the series: (1, "year"), (15, "minute"), or (1, "step") when its times have no unit."""
    return cached(_time_unit, series)


def span(series: Series, steps: float) -> str:
    """A number of steps in the series' time unit: "20 years", "5 hours", "12 steps"."""
    size, unit = time_unit(series)
    amount = steps * size
    if (seconds := dict(_CLOCK).get(unit)) and unit != "week":
        larger = (
            (name, length) for name, length in _CLOCK[1:] if amount * seconds >= 3 * length > 3 * seconds
        )
        unit, length = next(larger, (unit, seconds))
        amount *= seconds / length
    elif unit == "month" and amount >= 36:
        unit, amount = "year", amount / 12
    text = f"{round(amount):,}" if amount >= 10 else number(amount, 2)
    return f"{text} {unit}{'' if text == '1' else 's'}"


def length_and_span(series: Series, steps: int) -> str:
    """As in "22 values (22 years)"; the count alone when the times have no unit."""
    values = count(steps, "value")
    return values if time_unit(series)[1] == "step" else f"{values} ({span(series, steps)})"


def lag_title(series: Series, word: str = "Lag") -> str:
    """An axis title for lags or lengths counted in steps: "Lag (years)", "Lag (steps of 15 minutes)"."""
    size, unit = time_unit(series)
    return f"{word} ({unit}s)" if size == 1 else f"{word} (steps of {span(series, 1)})"


def frequency_title(series: Series) -> str:
    return f"Frequency (cycles per {span(series, 1).removeprefix('1 ')})"


def time_title(series: Series) -> str:
    if series.time is None:
        return "Observation"
    return str(series.time.name or ("Date" if isinstance(series.time, pd.DatetimeIndex) else "Time"))


def extent(series: Series) -> str:
    """As in "114 values, 1821 to 1934"."""
    values = count(len(series), "value")
    if series.time is None or time_unit(series)[1] in ("step", "eruption"):
        return values
    first, last = series.time[0], series.time[-1]
    if not isinstance(first, pd.Timestamp):
        return f"{values}, {first:g} to {last:g}"
    form = {"year": "%Y", "quarter": "%b %Y", "month": "%b %Y"}.get(time_unit(series)[1], "%d %b %Y")
    if last - first < pd.Timedelta(days=2):
        form += " %H:%M"
    return f"{values}, {first.strftime(form).lstrip('0')} to {last.strftime(form).lstrip('0')}"


def method(scheme: Any) -> str:
    """One of the core's schemes in a few words: "Moving blocks, length 25"."""
    key, length = catalog.key_of(scheme), getattr(scheme, "block_length", None)
    label = getattr(scheme, "label", None) if key == "auto" else None
    label = label or catalog.SCHEMES[key].label
    if isinstance(length, str):
        return f"{label}, {catalog.SELECTORS[length].label} length"
    if length is None:
        return label
    return f"{label}, {'mean length' if key == 'stationary' else 'length'} {round(length):,}"


def each_once(cautions: Iterable[Caution]) -> list[Caution]:
    """The warnings, then the notes. The long memory that an unsteady series seems to have is not told."""
    found = list(dict.fromkeys(cautions))
    kinds = {one.kind for one in found}
    if any(one.kind in _UNSTEADY and one.severity == "warning" for one in found):
        found = [one for one in found if one.kind not in _SYMPTOMS]
    elif "too_short" in kinds:
        found = [one for one in found if one.kind != "may_wander"]
    return sorted(found, key=lambda one: one.severity == "note")


def flag(cautions: Sequence[Caution]) -> str:
    """That there are warnings, which stand in full further down; empty if there are only notes."""
    found = {caution for caution in each_once(cautions) if caution.severity == "warning"}
    which = "the warning" if len(found) == 1 else f"the {len(found)} warnings"
    return f"Provisional. See {which} below." if found else ""


def in_unit(title: str, unit: str) -> str:
    """As in "Load (kW)", unless the title says so already."""
    return f"{title} ({unit})" if unit and f"({unit})" not in title and f"[{unit}]" not in title else title


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def comparison(result: Any, naive: Any) -> str:
    """How an interval compares with the one that ignores dependence."""
    width, naive_width = result.high - result.low, naive.high - naive.low
    if not (0 < width < math.inf and 0 < naive_width < math.inf):
        return "The widths cannot be compared, because one interval has no width or no end."
    if catalog.key_of(getattr(result, "scheme", None)) == "iid":
        return "This interval ignores dependence. Trust it only if the order of the values means nothing."
    change = naive_width / width - 1
    if abs(change) < 0.1:
        return "Ignoring dependence gives much the same interval here."
    if change < 0:
        return (
            f"Ignoring dependence gives an interval {percent(-change, 0)} narrower, "
            "which risks false certainty."
        )
    size = f"{percent(change, 0)} wider" if change < 1 else f"{number(change + 1, 2)} times as wide"
    return f"Ignoring dependence gives an interval {size}, so here it would be too cautious."


def _denoised(value: float, scale: float) -> float:
    return 0.0 if abs(value) < _ROUNDING_ERROR * scale < math.inf else value


def _unbounded(value: float) -> str:
    return "undefined" if math.isnan(value) else "∞" if value > 0 else "−∞"


def _to_place(value: float, place: int, size: float) -> str:
    """Rounded to 10**place, in scientific notation if numbers of this ``size`` would be mostly zeros."""
    if not math.isfinite(value):
        return _unbounded(value)
    value = round(float(value), -place) + 0.0
    if size < 1e-5 or size >= 1e15:
        power = math.floor(math.log10(size))
        digits = f"{value / 10.0**power:.{max(0, power - place)}f}".replace("-", "−")
        return f"{digits}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}10{str(power).translate(_RAISED)}"
    return f"{value:,.{max(0, -place)}f}".replace("-", "−")


def _time_unit(series: Series) -> tuple[float, str]:
    spacing = series.axis.spacing
    if spacing is None or series.time is None:
        return 1, "step"
    step = spacing.step
    if spacing.unit == "weekday":
        return 1, "working day"
    if spacing.unit == "month":
        return (step / 12, "year") if step % 12 == 0 else (1, "quarter") if step == 3 else (step, "month")
    if spacing.unit == "second":
        return next(
            ((step / length, name) for name, length in _CLOCK if step % length == 0), (step, "second")
        )
    named = _NAMED_UNIT.fullmatch(str(series.time.name).strip())
    unit = named[1].lower() if named else "year" if 1500 < series.time[0] < series.time[-1] < 2200 else "step"
    if unit == "year":
        for name, per_year in (("month", 12), ("quarter", 4)):
            if abs(step * per_year - 1) < 0.01:
                return 1, name
    return (1, unit) if unit == "step" else (step, unit)
