"""The regular grid that a time axis follows: its step, its gaps and its natural seasons."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from tsboot_core.types import Array

DAY = 86_400
_ONE_DAY, _MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")
_MICROSECONDS = 1_000_000
_SAMPLE = 20_000


@dataclass(frozen=True, eq=False)
class Spacing:
    """``slots`` counts steps from the first time, so a regular axis has 0, 1, 2 and a gap skips some."""

    unit: Literal["month", "weekday", "second", "number"]
    step: float
    slots: Array
    first: Any

    def times_at(self, slots: Array) -> pd.Index:
        offsets = slots * self.step
        if self.unit == "number":
            times = self.first + offsets
            whole = isinstance(self.first, int | np.integer) and np.all(times == np.round(times))
            return pd.Index(times.astype(np.int64) if whole else times)
        if self.unit == "second":
            return pd.DatetimeIndex(self.first + np.round(offsets * _MICROSECONDS).astype("timedelta64[us]"))
        counts = np.round(offsets).astype(np.int64)
        day = self.first.astype("datetime64[D]")
        if self.unit == "weekday":
            return pd.DatetimeIndex(np.busday_offset(day, counts) + (self.first - day))
        month = day.astype("datetime64[M]")
        last_days = (month + (counts + 1) * _MONTH).astype("datetime64[D]") - _ONE_DAY
        if (day + _ONE_DAY).astype("datetime64[M]") > month:
            return pd.DatetimeIndex(last_days)
        days = (month + counts * _MONTH).astype("datetime64[D]") + (day - month.astype("datetime64[D]"))
        return pd.DatetimeIndex(np.minimum(days, last_days))

    def slots_at(self, times: pd.DatetimeIndex) -> Array:
        """The reverse of ``times_at``. Between months or weekdays, the first slot at or after each time."""
        moments = times.to_numpy().astype("datetime64[us]")
        if self.unit == "second":
            return (moments - self.first).view(np.int64) / (self.step * _MICROSECONDS)
        if self.unit == "weekday":
            return np.busday_count(self.first.astype("datetime64[D]"), moments.astype("datetime64[D]")) * 1.0
        return (moments.astype("datetime64[M]") - self.first.astype("datetime64[M]")).view(
            np.int64
        ) / self.step

    @property
    def seasons(self) -> tuple[int, ...]:
        """The numbers of steps in a day, a week and a year, where these are whole."""
        if self.unit == "weekday":
            return (5, 261)
        if self.unit == "second":
            if self.step in (DAY, 7 * DAY):
                return (7, 365) if self.step == DAY else (52,)
            cycles = [DAY / self.step, 7 * DAY / self.step]
        elif self.unit == "month":
            cycles = [12 / self.step]
        else:
            cycles = [1 / self.step] if 1500 < self.first < 2200 else []  # decimal years
        return tuple(round(cycle) for cycle in cycles if cycle > 1.9 and abs(cycle / round(cycle) - 1) < 0.01)


def find_spacing(time: pd.Index | None) -> Spacing | None:
    """The grid of a sorted time axis, or None if it has no two different times."""
    if time is None or len(time) < 2:
        return None
    if isinstance(time, pd.DatetimeIndex):
        return _date_spacing(on_one_clock(time).to_numpy().astype("datetime64[us]", copy=False))
    if time.dtype.kind not in "iuf":
        return None
    numbers = time.to_numpy()
    step = _usual_step(numbers)
    if step is None:
        return None
    # Printed times are rounded (1990.083, 1990.167), so the whole span gives the step better than one pair.
    steps = np.diff(numbers) / step
    if np.all(np.abs(steps - np.round(steps)) < 0.2):
        step = float(numbers[-1] - numbers[0]) / max(float(np.round(steps).sum()), 1)
    return Spacing("number", step, (numbers - numbers[0]) / step, numbers[0])


def period_starts(periods: pd.PeriodIndex) -> pd.DatetimeIndex:
    """Counted in microseconds, since nanoseconds reach back only to 1677."""
    ticks = periods.asfreq("us", how="start").asi8
    return pd.DatetimeIndex(ticks.view("datetime64[us]"), name=periods.name)


def _runs_through_the_night(time: pd.DatetimeIndex) -> bool:
    return bool((time[1:100] - time[:-1][:99]).median() < pd.Timedelta(hours=23))


def on_one_clock(time: pd.Index, like: pd.Index | None = None) -> pd.Index:
    """Times without their zone. Hours run on through a change of clocks; days keep their local dates."""
    if getattr(time, "tz", None) is None:
        return time
    like = time if like is None else like
    if _runs_through_the_night(like):
        return time.tz_convert(None) + like[0].utcoffset()
    return time.tz_localize(None)


def with_zone_of(original: pd.Index, times: pd.Index) -> pd.Index:
    """The reverse of ``on_one_clock``, for other times on the same clock."""
    if (zone := getattr(original, "tz", None)) is None:
        return times
    if _runs_through_the_night(original):
        return (times - original[0].utcoffset()).tz_localize("UTC").tz_convert(zone)
    return times.tz_localize(zone, ambiguous=np.ones(len(times), bool), nonexistent="shift_forward")


def _usual_step(times: Array) -> float | None:
    steps = np.diff(times[:_SAMPLE])
    steps = np.sort(steps[steps > 0])
    return float(steps[(len(steps) - 1) // 2]) if len(steps) else None


def _date_spacing(times: Array) -> Spacing | None:
    ticks = times.view(np.int64)
    step = _usual_step(ticks)
    if step is None:
        return None
    seconds = step / _MICROSECONDS
    if seconds >= 27.5 * DAY:
        months = times.astype("datetime64[M]").view(np.int64)
        month_step = _usual_step(months)
        four_weekly = np.all(np.diff(ticks) == step) and seconds % (7 * DAY) == 0
        if month_step and not four_weekly and abs(seconds / (month_step * 30.44 * DAY) - 1) < 0.1:
            return Spacing("month", month_step, (months - months[0]) / month_step, times[0])
    if seconds == DAY:
        days = times.astype("datetime64[D]")
        if days[-1] - days[0] >= len(days) * _ONE_DAY and np.is_busday(days).all():
            return Spacing("weekday", 1, np.busday_count(days[0], days).astype(float), times[0])
    return Spacing("second", seconds, (ticks - ticks[0]) / step, times[0])


def ticks_of(times: pd.DatetimeIndex) -> Array:
    """Microseconds since 1970."""
    return times.to_numpy().astype("datetime64[us]", copy=False).view(np.int64)
