"""The time axis of a pandas object, and its rows in time order."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution, as_notes
from tsboot_core.errors import InputError
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.spacing import period_starts
from tsboot_core.text.cells import strings
from tsboot_core.text.dates import read_dates
from tsboot_core.text.phrases import counted, show_time
from tsboot_core.text.spellings import is_date
from tsboot_core.text.words import is_time_name
from tsboot_core.types import Array

_DATES = ("datetime64", "datetime", "date", "period")


def in_time_order(data: Any) -> tuple[Any, pd.Index | None, tuple[Caution, ...]]:
    """A pandas Series or DataFrame sorted by its times, those times or None, and what was decided.

    The times are the index, or a data frame's only column of dates. A note that bears on the answer is a
    warning, which results repeat.
    """
    given = data.attrs.get("notes")  # as read_table leaves them
    notes = [note for note in given if isinstance(note, str)] if isinstance(given, list | tuple) else []
    if isinstance(data, pd.Series) and data.dtype.kind == "M" and not _holds_dates(data.index):
        data = data.to_frame()
    if isinstance(data, pd.DataFrame) and (place := _column_of_dates(data)) is not None:
        others = np.delete(np.arange(data.shape[1]), place)
        data = data.iloc[:, others].set_axis(pd.Index(data.iloc[:, place]))
        if not len(others):
            data = data.assign(rows=1.0)
            notes.append(Caution("The data hold only times, so each row is taken as an event.", "events"))
    time = _times(data.index, notes) if len(data) else None
    if time is None:
        return data, None, as_notes(notes)
    if time.hasnans:
        raise InputError(
            f"The time is missing in {counted(time.isna().sum(), 'row')}. Give each a time, or remove them."
        )
    if not time.is_monotonic_increasing:
        backwards = time.is_monotonic_decreasing
        order = np.arange(len(time))[::-1] if backwards else time.argsort(kind="stable")
        data, time = data.iloc[order], time[order]
        fault = "ran from newest to oldest" if backwards else "were not in time order"
        notes.append(Caution(f"The rows {fault}, and were sorted by their times.", "reordered"))
    repeats = repeat_notes(time, "repeated_times", "pass one")
    return data.set_axis(time), time, as_notes(dict.fromkeys([*notes, *repeats, *uneven_notes(time)]))


def order_of_rows(data: Any) -> Array | None:
    """How ``in_time_order`` sorts a pandas object's rows; None if it has no times."""
    dates = data if isinstance(data, pd.DataFrame) else data.to_frame()
    place = _column_of_dates(dates)
    index = data.index if place is None else pd.Index(dates.iloc[:, place])
    rows, time, _ = in_time_order(pd.Series(np.arange(len(data)), index))
    return None if time is None else rows.to_numpy()


def _column_of_dates(frame: pd.DataFrame) -> int | None:
    if _holds_dates(frame.index):
        return None
    dated = [place for place in range(frame.shape[1]) if _holds_dates(frame.iloc[:50, place])]
    return dated[0] if len(dated) == 1 else None


def _holds_dates(values: Any) -> bool:
    kind = pd.api.types.infer_dtype(values[:50] if isinstance(values, pd.Index) else values)
    if kind == "string":
        return all(map(is_date, values.dropna()[:50].tolist()))
    return kind in _DATES


def _times(index: pd.Index, notes: list[str]) -> pd.Index | None:
    if isinstance(index, pd.MultiIndex):
        return _level_of_times(index, notes)
    if isinstance(index, pd.CategoricalIndex):
        index = index.astype(index.categories.dtype)
    if isinstance(index.dtype, pd.ArrowDtype) and index.dtype.kind == "M":
        index = pd.DatetimeIndex(index)
    if isinstance(index, pd.DatetimeIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return period_starts(index)
    if index.dtype.kind == "m":
        return pd.Index(pd.TimedeltaIndex(index).total_seconds(), name="seconds")
    if index.dtype.kind in "iuf":
        return index if _counts_time(index) else None
    if not _holds_dates(index):
        return None
    read = read_dates(strings(str(time).strip() for time in index))
    if read is None:
        return None
    notes += read.notes
    return pd.DatetimeIndex(read.times, name=index.name)


def _counts_time(index: pd.Index) -> bool:
    """Whole numbers out of order are usually row labels, left behind when the rows were sorted by date."""
    if is_time_name(str(index.name or "")) or (index.min() >= 1600 and index.max() <= 2100):
        return True
    if isinstance(index, pd.RangeIndex) or index.hasnans:
        return False
    return bool(index.is_monotonic_increasing or (index.to_numpy() % 1).any())


def _level_of_times(index: pd.MultiIndex, notes: list[str]) -> pd.Index | None:
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    dated = [level for level in levels if _holds_dates(level)]
    if len(dated) != 1:
        return None
    if dated[0].is_unique:
        return _times(dated[0], notes)
    text = "The index holds several series, whose times repeat, and they were taken as one. Pass one of them."
    notes.append(Caution(text, "repeated_times"))
    return None


def repeat_notes(time: pd.Index, kind: str, advice: str) -> list[Caution]:
    if not len(repeated := np.flatnonzero(time[1:] == time[:-1])):
        return []
    text = (
        f"{counted(len(repeated), 'row')} repeated the time of another, first at "
        f"{show_time(time[repeated[0]])}. All are kept; if they belong to different series, {advice}."
    )
    return [Caution(text, kind, figures={"rows": len(repeated), "first": time[repeated[0]]})]


def uneven_notes(time: pd.Index) -> list[Caution]:
    with np.errstate(all="ignore"):
        axis = TimeAxis.of(time, len(time))
        if axis.spacing is None or axis.is_unbroken:
            return []
        steps = np.diff(axis.steps if axis.hours else axis.places)
    uneven = np.flatnonzero((np.abs(steps - 1) > 0.25) & (time[1:] != time[:-1]))
    if not len(uneven):
        return []
    longest = uneven[steps[uneven].argmax()]
    if axis.spacing.unit == "weekday" and steps[longest] <= 5 and len(uneven) < 0.08 * len(time):
        text = f"{counted(int((steps[uneven] - 1).sum()), 'weekday')} had no row: holidays, perhaps."
    else:
        text = (
            f"The times are unevenly spaced in {counted(len(uneven), 'place')}, the widest from "
            f"{show_time(time[longest])} to {show_time(time[longest + 1])}. "
            "Resampling treats the values as evenly spaced; fill the gaps or aggregate if that matters."
        )
    return [Caution(text, "uneven_times", figures={"places": len(uneven)})]
