"""Preparing steps that change which times a series has."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.series.checks import is_number
from tsboot_core.series.prepare.base import Step, cells_where
from tsboot_core.series.series import Series, keep_rows, map_columns
from tsboot_core.series.spacing import find_spacing, on_one_clock, whole_slots, with_zone_of
from tsboot_core.text.phrases import show_time
from tsboot_core.types import Array

PERIODS = {"minute": "min", "hour": "h", "day": "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}
SUMMARIES = {"mean": "mean", "sum": "sum", "last": "last value", "min": "minimum", "max": "maximum"}
FILLS = {"interpolate": "by straight lines", "previous": "with the value before", "zero": "with zeros"}


@dataclass(frozen=True)
class Window(Step):
    """Keep a stretch of time.

    Parameters
    ----------
    start, end
        Both are included, and either may be left open. They are dates ("1990", "1990-06-15") or numbers, as
        the time axis is. Without a time axis they count observations from 1.
    """

    start: str | float | None = None
    end: str | float | None = None
    takes_categories: ClassVar[bool] = True
    takes_missing: ClassVar[bool] = True

    def __post_init__(self) -> None:
        for name in ("start", "end"):
            value = getattr(self, name)
            if hasattr(value, "isoformat"):
                value = value.isoformat()
            elif isinstance(value, np.generic):
                value = value.item()
            if not (value is None or isinstance(value, str) or is_number(value)):
                raise InputError(f"Window: {name} cannot be {value!r}. Give a date or a number.")
            object.__setattr__(self, name, value)

    def _change(self, series: Series) -> tuple[Series, str]:
        time = pd.RangeIndex(1, len(series) + 1) if series.time is None else series.time
        dated = isinstance(time, pd.DatetimeIndex)
        convert: Any = str if dated else float
        span = f"The series runs from {show_time(time[0])} to {show_time(time[-1])}"
        try:
            rows = time.slice_indexer(
                *(None if end is None else convert(end) for end in (self.start, self.end))
            )
        except (ValueError, TypeError, KeyError, OverflowError) as error:
            raise InputError(f"The window's ends must be times of this series. {span}.") from error
        kept = keep_rows(series, rows)
        if not len(kept):
            raise InputError(f"No values fall in this window. {span}; choose times between these.")
        start = "the start" if self.start is None else self.start
        end = "the end" if self.end is None else self.end
        return kept, f"Kept {'observations ' if series.time is None else ''}from {start} to {end}"


@dataclass(frozen=True)
class FillGaps(Step):
    """Put a value at each missing time, and in place of each NaN.

    Parameters
    ----------
    method
        ``"interpolate"`` for straight lines, ``"previous"`` for the value before, or ``"zero"``. NaN at an
        end that the method cannot reach is left out.
    """

    method: str = "interpolate"
    takes_missing: ClassVar[bool] = True

    def __post_init__(self) -> None:
        self._check_choice("method", FILLS)

    def _change(self, series: Series) -> tuple[Series, str]:
        slots, grid, time = _grid(series)
        absent = cells_where(series, np.isnan)
        if len(grid) == len(series) and not absent.any():
            return series, "Found no gaps to fill"
        filled = map_columns(series, lambda column: self._fill(column, slots, grid))
        filled = replace(
            filled, time=time, positions=None, n_missing=series.n_missing + int(absent.astype(bool).sum())
        )
        reached = cells_where(filled, np.isnan) == 0
        if not reached.any():
            raise InputError("There are no values to fill the gaps from. Leave out any empty column.")
        count = len(grid) - len(series) + np.count_nonzero(absent) - (ends := np.count_nonzero(~reached))
        description = f"Filled {count:,} missing value{'s' * int(count != 1)} {FILLS[self.method]}"
        return keep_rows(filled, reached), description + f", leaving out {ends:,} at the ends" * bool(ends)

    def _fill(self, column: Array, slots: Array, grid: Array) -> Array:
        known = ~np.isnan(column)
        if not known.any():
            return np.full(len(grid), np.nan)
        if self.method == "interpolate":
            return np.interp(grid, slots[known], column[known], left=np.nan, right=np.nan)
        before = np.searchsorted(slots[known], grid, side="right") - 1
        if self.method == "previous":
            return np.where(before >= 0, column[known][before], np.nan)
        return np.where(slots[known][before] == grid, column[known][before], 0.0)


def _grid(series: Series) -> tuple[Array, Array, pd.Index | None]:
    """Each value's place, all the places that should have a value, and their times."""
    spacing = find_spacing(series.time)
    slots = whole_slots(spacing)
    if slots is None and series.positions is not None:
        spacing, slots = None, series.positions - series.positions[0]
    if slots is None:
        if series.time is not None and not cells_where(series, np.isnan).any():
            raise InputError(
                "The times repeat or follow no regular step, so there is no grid to fill. "
                "Aggregate to a coarser period first."
            )
        apart = spacing is not None and np.all(np.diff(spacing.slots) > 0)
        places = spacing.slots if spacing and apart else np.arange(len(series))
        return places, places, series.time
    if slots[-1] >= MAX_VALUES:
        raise InputError(
            f"Filling the gaps would give {slots[-1] + 1:,} values, past the limit of {MAX_VALUES:,}. "
            "Keep a shorter window or aggregate first."
        )
    grid = np.arange(slots[-1] + 1)
    if series.time is None or len(grid) == len(series):
        return slots, grid, series.time
    if spacing is not None:
        return slots, grid, with_zone_of(series.time, spacing.times_at(grid))
    known = on_one_clock(series.time).to_numpy()
    offsets = np.interp(grid, slots, (known - known[0]).astype(float))
    times = pd.Index(known[0] + offsets.astype((known - known[0]).dtype))
    return slots, grid, with_zone_of(series.time, times)


@dataclass(frozen=True)
class Aggregate(Step):
    """One value for each longer period.

    A period at either end that the series covers only in part is left out, since its value would not be
    comparable.

    Parameters
    ----------
    period
        "minute", "hour", "day", "week", "month", "quarter" or "year", or a number of values.
    how
        "mean", "sum", "last", "min" or "max".
    """

    period: str | int
    how: str = "mean"

    def __post_init__(self) -> None:
        if isinstance(self.period, str):
            self._check_choice("period", PERIODS)
        else:
            self._check_whole("period", 2, MAX_VALUES)
        self._check_choice("how", SUMMARIES)

    def _change(self, series: Series) -> tuple[Series, str]:
        if isinstance(self.period, str):
            starts, time, complete = self._calendar_periods(series, PERIODS[self.period])
            each = self.period
        else:
            starts = np.arange(0, len(series), self.period)
            time = None if series.time is None else series.time[starts]
            complete = starts + self.period <= len(series)
            each = f"{self.period:,} values"
        if complete.sum() < 2:
            raise InputError(
                f"Aggregating to each {each} leaves fewer than two values. Use a shorter period."
            )
        summarised = map_columns(series, lambda column: self._summarise(column, starts))
        description = f"Took the {SUMMARIES[self.how]} of each {each}"
        if partial := int((~complete).sum()):
            description += f", leaving out {partial} incomplete at the end{'s' * (partial > 1)}"
        return keep_rows(replace(summarised, time=time, positions=None), complete), description

    def _calendar_periods(self, series: Series, code: str) -> tuple[Array, pd.Index, Array]:
        if not isinstance(series.time, pd.DatetimeIndex):
            raise InputError(
                f"Aggregating to each {self.period} needs dates, and this series has none. "
                "Aggregate a number of values at a time instead."
            )
        local = on_one_clock(series.time) if code in ("min", "h") else series.time.tz_localize(None)
        periods = local.to_period(code)
        starts = np.flatnonzero(np.concatenate(([True], np.diff(periods.asi8) != 0)))
        if len(starts) == len(series):
            raise InputError(f"No {self.period} holds more than one value. Use a longer period.")
        counts = np.diff(starts, append=len(series))
        complete = np.ones(len(starts), dtype=bool)
        if spacing := find_spacing(series.time):
            beyond = spacing.times_at(np.array([-1, spacing.slots[-1] + 1]))
            if code not in ("min", "h"):
                beyond = with_zone_of(series.time, beyond).tz_localize(None)
            beyond = beyond.to_period(code)
            for end in (0, -1):
                # A year of prices that starts on 2 January lacks only a holiday.
                complete[end] = beyond[end] != periods[end] or counts[end] >= 0.97 * np.median(counts)
        return starts, periods[starts].to_timestamp(), complete

    def _summarise(self, column: Array, starts: Array) -> Array:
        counts = np.diff(starts, append=len(column))
        if self.how == "last":
            return column[starts + counts - 1]
        if self.how in ("min", "max"):
            return (np.minimum if self.how == "min" else np.maximum).reduceat(column, starts)
        sums = np.add.reduceat(column, starts)
        return sums if self.how == "sum" else sums / counts
