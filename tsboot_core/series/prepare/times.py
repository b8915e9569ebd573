"""Preparing steps that change which times a series has."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.checks import is_number
from tsboot_core.series.prepare.base import Step, cells_where
from tsboot_core.series.series import Series, keep_rows, map_columns
from tsboot_core.series.spacing import on_one_clock, with_zone_of
from tsboot_core.series.typed_times import TypedTime, typed_time
from tsboot_core.text.phrases import quoted
from tsboot_core.types import Array

FILLS = {"interpolate": "by straight lines", "previous": "with the value before", "zero": "with zeros"}


@dataclass(frozen=True)
class Window(Step):
    """Keep a stretch of time.

    Parameters
    ----------
    start, end
        Both are included in whole, and either may be left open. They are numbers, or dates ("1990",
        "1990-06-15", or as the file spells them) on the local clock. Without a time axis they count
        observations from 1.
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
            elif isinstance(value, np.datetime64 | pd.Period):
                value = str(value)
            elif isinstance(value, np.generic):
                value = value.item()
            if not (value is None or isinstance(value, str) or is_number(value)):
                raise InputError(f"Window: {name} cannot be {value!r}. Give a date or a number.")
            object.__setattr__(self, name, value)

    def _change(self, series: Series) -> tuple[Series, str]:
        axis = series.axis
        if series.time is None:
            axis = TimeAxis.of(pd.RangeIndex(1, len(series) + 1), len(series))
        start, end = (None if given is None else _located(axis, given) for given in (self.start, self.end))
        kept = keep_rows(series, slice(start and start.before, end and end.through))
        stretch = f"from {start.words if start else 'the start'} to {end.words if end else 'the end'}"
        if not len(kept):
            raise InputError(
                f"No values fall in this window, {stretch}. The series {axis.extent}; "
                "choose times between these."
            )
        if any(one and one.is_ambiguous for one in (start, end)):
            text = f"The window was read month first, {stretch}. If the day is first, write year-month-day."
            kept = replace(kept, notes=(*kept.notes, Caution(text, "ambiguous_dates")))
        return kept, f"Kept {'observations ' if series.time is None else ''}{stretch}"


def _located(axis: TimeAxis, given: str | float) -> TypedTime:
    if (found := typed_time(axis, given)) is None:
        raise InputError(
            f"The window's ends must be times of this series, and {quoted(given)} is not. "
            f"The series {axis.extent}."
        )
    return found


@dataclass(frozen=True)
class FillGaps(Step):
    """Put a value at each missing time within the opening hours, and in place of each NaN.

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
    axis = series.axis
    regular = axis.is_regular and axis.in_step.all()
    if not regular and series.positions is None:
        if not cells_where(series, np.isnan).any():
            raise InputError(
                "The times repeat or follow no regular step, so there is no grid to fill. "
                "Aggregate to a coarser period first."
            )
        places = axis.places if np.all(np.diff(axis.places) > 0) else np.arange(len(series))
        return places, places, series.time
    slots = axis.steps if regular or series.positions is None else series.positions - series.positions[0]
    if slots[-1] >= MAX_VALUES:
        raise InputError(
            f"Filling the gaps would give {slots[-1] + 1:,} values, past the limit of {MAX_VALUES:,}. "
            "Keep a shorter window or aggregate first."
        )
    grid = np.arange(slots[-1] + 1)
    if series.time is None or len(grid) == len(series):
        return slots, grid, series.time
    if regular and (times := axis.times_at(grid)) is not None:
        return slots, grid, times.rename(series.time.name)
    known = on_one_clock(series.time).to_numpy()
    offsets = np.interp(grid, slots, (known - known[0]).astype(float))
    times = pd.Index(known[0] + offsets.astype((known - known[0]).dtype))
    return slots, grid, with_zone_of(series.time, times)
