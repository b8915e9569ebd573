"""A Plotly axis as a spreadsheet's: plain numbers between two ends, with a step and a number format."""

import datetime as dt
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.types import Array
from tsboot_ui.presentation.escaping import from_plotly

_DAY_ZERO = np.datetime64("1899-12-30")
_FIRST_TRUE_DAY = 61  # Excel believes in 29 February 1900
_DAYS_A_YEAR = 365.2425
_MOST_TICKS = 8
# Steps in days. Those of months err on the long side, so that no month is named twice.
_DATE_STEPS = (
    *((seconds / 86_400, "hh:mm:ss") for seconds in (1, 5, 15, 30)),
    *((minutes / 1_440, "hh:mm") for minutes in (1, 5, 15, 30, 60, 180)),
    *((days, "d mmm hh:mm") for days in (0.25, 0.5)),
    *((days, "d mmm yyyy") for days in (1, 2, 7, 14)),
    *((days, "mmm yyyy") for days in (31, 62, 92, 184)),
)


@dataclass(frozen=True)
class AxisScale:
    """``numbers`` places a trace's values on it. ``ticks`` are words that stand in for its numbers."""

    title: str
    numbers: Callable[[Any], Array]
    low: float
    high: float
    step: float | None = None
    format: str = "General"
    ticks: tuple[tuple[float, str], ...] = ()
    log: bool = False
    reversed: bool = False
    grid: bool = False

    def at(self, share: Any) -> Any:
        """The value that lies this share of the way from the left, or from the bottom."""
        share = 1 - share if self.reversed else share
        if self.log:
            return self.low * (self.high / self.low) ** share
        return self.low + (self.high - self.low) * share


def scale(axis: Mapping[str, Any], drawn: Sequence[Any], *, upright: bool) -> AxisScale:
    """For an axis of a Plotly layout, and the arrays that are drawn against it."""
    title, log = from_plotly(axis.get("title", {}).get("text") or ""), axis.get("type") == "log"
    known = [value for values in drawn for value in pd.Series(values).dropna()]
    numbers, ticks = _floats, ()  # type: Callable[[Any], Array], tuple[tuple[float, str], ...]
    dated = bool(known) and (axis.get("type") == "date" or isinstance(known[0], dt.date | np.datetime64))
    in_days = dated and _days(known).min() >= _FIRST_TRUE_DAY and np.ptp(_days(known)) < 4 * _DAYS_A_YEAR
    if dated:
        numbers = _days if in_days else _years
    elif known and isinstance(known[0], str):
        places = {name: float(place) for place, name in enumerate(dict.fromkeys(known))}
        numbers = lambda values: _floats([places.get(value, value) for value in values])  # noqa: E731
        ticks = tuple((place, from_plotly(name)) for name, place in places.items())
    if axis.get("ticktext") is not None:
        ticks = tuple(zip(numbers(axis["tickvals"]), map(from_plotly, axis["ticktext"]), strict=False))
    first, last = _ends(axis, numbers(known), numbers, padded=upright or bool(ticks))
    low, high, step, form = min(first, last), max(first, last), None, "General"
    if ticks:
        ticks = tuple(tick for tick in ticks if low <= tick[0] <= high)
    elif log:
        low = 10.0 ** math.floor(math.log10(low))
        form = "#,##0" if low >= 1 and high < 1e10 else form
    elif in_days:
        low, step, form = _date_ticks(low, high)
    else:
        step = max(_round_step(high - low), axis["dtick"] if isinstance(axis.get("dtick"), int) else 0)
        step = max(step, 1) if dated else step
        low = step * math.floor(low / step + (1e-3 if dated else 1e-9))
        if upright and low < 0 <= min(numbers(known), default=-1):
            low = 0.0  # a little padding must not grow into a whole step of impossible values
        form = _number_format(axis, step, max(-low, high), thousands=axis.get("separatethousands", upright))
    backwards = first > last or axis.get("autorange") == "reversed"
    return AxisScale(
        title, numbers, low, high, step, form, ticks, log, backwards, axis.get("showgrid", upright)
    )


def _floats(values: Any) -> Array:
    return pd.to_numeric(pd.Series(values), errors="coerce").to_numpy(float, na_value=np.nan)


def _days(values: Any) -> Array:
    times = pd.DatetimeIndex(pd.to_datetime(list(values), format="mixed")).tz_localize(None)
    return (times.to_numpy().astype("datetime64[ms]") - _DAY_ZERO) / np.timedelta64(1, "D")


def _years(values: Any) -> Array:
    """A spreadsheet has no dates before 1900, and no step of exactly a year."""
    return 1900 + (_days(values) - 2) / _DAYS_A_YEAR


def _ends(
    axis: Mapping[str, Any], values: Array, numbers: Callable[[Any], Array], *, padded: bool
) -> tuple[float, float]:
    log = axis.get("type") == "log"
    if axis.get("range") is not None and not any(end is None for end in axis["range"]):
        first, last = numbers(axis["range"])
    else:
        values = np.log10(values[values > 0]) if log else values
        values = np.r_[values[np.isfinite(values)], [0.0] * (axis.get("rangemode") == "tozero" and not log)]
        first, last = (values.min(), values.max()) if len(values) else (0.0, 1.0)
        margin = 0.04 * padded * (last - first) if last > first else abs(last) / 10 or 1.0
        first, last = max(first - margin, 0) if first >= 0 and not log else first - margin, last + margin
    return (10**first, 10**last) if log else (first, last)


def _round_step(span: float) -> float:
    power = 10.0 ** math.floor(math.log10(span / _MOST_TICKS))
    return next(size * power for size in (1, 2, 5, 10) if size * power * _MOST_TICKS >= span)


def _date_ticks(low: float, high: float) -> tuple[float, float, str]:
    """Ticks count from the axis's start, so that is moved back to a round time."""
    fitting = (pair for pair in _DATE_STEPS if pair[0] * (_MOST_TICKS - 1) >= high - low)
    step, form = next(fitting, _DATE_STEPS[-1])
    if step < 31:
        return min(step, 1) * math.floor(low / min(step, 1)), step, form
    month = (_DAY_ZERO + np.timedelta64(int(low), "D")).astype("datetime64[M]")
    return float(_days([month.astype("datetime64[D]")])[0]), step, form


def _number_format(axis: Mapping[str, Any], step: float, largest: float, *, thousands: bool) -> str:
    per_cent = "%" in axis.get("tickformat", "")
    decimals = max(0, -math.floor(math.log10(step * (100 if per_cent else 1)) + 1e-9))
    if decimals > 7 or largest >= 1e10:
        return "General"
    suffix = from_plotly(axis.get("ticksuffix", "")).replace('"', "")
    form = ("#,##0" if thousands else "0") + ("." + "0" * decimals if decimals else "")
    return form + ("%" if per_cent else "") + (f'"{suffix}"' if suffix else "")
