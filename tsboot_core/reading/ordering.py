"""Putting rows in time order, and saying where the times repeat or are uneven."""

from __future__ import annotations

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.reading.columns.axis import Axis
from tsboot_core.reading.columns.column import restarts
from tsboot_core.reading.table import as_slice
from tsboot_core.series.calendar import Calendar
from tsboot_core.series.index import repeat_notes, uneven_notes
from tsboot_core.text.cells import is_filled, matches
from tsboot_core.text.phrases import counted, listed
from tsboot_core.text.words import TOTAL
from tsboot_core.types import Array

_HOUR = np.timedelta64(1, "h")


def put_in_order(rows: Array, axis: Axis | None) -> tuple[Array, pd.Index | None, Calendar, list[str]]:
    """The rows that are observations, their times and calendar, and the notes."""
    if axis is None:
        return rows, None, Calendar(), []
    times, notes = axis.times[as_slice(rows)].copy(), list(axis.notes)
    if len(restarts(times)):
        note = "The times start again, so the rows keep the order of the file and have no time axis."
        return rows, None, Calendar(), [note]
    if pd.isna(times).any():
        rows, times = _place_undated(rows, times, axis, notes)
    name, calendar, steps = axis.name or axis.columns[0].name or None, Calendar(axis.order), np.diff(times)
    is_even = (
        times.dtype.kind == "M" and len(steps) and 0 < (ticks := steps.view(np.int64)).min() == ticks.max()
    )
    if is_even and axis.ahead is None:
        return rows, pd.DatetimeIndex(times, copy=False, name=name), calendar, notes
    zero = np.zeros((), steps.dtype)
    if np.count_nonzero(steps < zero) > 2 * np.count_nonzero(steps > zero):
        rows, times = rows[::-1], times[::-1]
        notes.append(Caution("The rows ran from newest to oldest, and were put in time order.", "sorted"))
    ahead = _clock_changes(times) if axis.ahead is None else axis.ahead[rows]
    if ahead is not None and axis.ahead is None:
        times = times - ahead
    if np.any(times[1:] < times[:-1]):
        order = np.argsort(times, kind="stable")
        rows, times, ahead = rows[order], times[order], ahead if ahead is None else ahead[order]
        notes.append(Caution("The rows were not in time order, and were sorted.", "sorted"))
    if ahead is not None:
        times, local = times + ahead[0], times + ahead
        calendar = Calendar.of(times, local, axis.order)
        if len(changes := np.flatnonzero(ahead[1:] != ahead[:-1])):
            notes.append(
                f"The clocks changed on {local[changes[0] + 1].astype('datetime64[D]')}"
                f"{' and later' * (len(changes) > 1)}. Times are shown on the clock of the first row; "
                "days and hours follow the local clock."
            )
    if times.dtype.kind == "f" and np.all(times == np.round(times)) and np.abs(times).max(initial=0) < 2**53:
        times = times.astype(np.int64)
    time = pd.Index(times, name=name)
    repeats = repeat_notes(time, "repeated_rows", "set the group column")
    return rows, time, calendar, [*notes, *repeats, *uneven_notes(time)]


def _place_undated(rows: Array, times: Array, axis: Axis, notes: list[str]) -> tuple[Array, Array]:
    """A total, or a row of another period, is no observation. One with a mistyped time keeps its place."""
    undated, cells = pd.isna(times), axis.columns[0].cells.take(rows)
    if not len(dated := np.flatnonzero(~undated)):
        raise InputError("No row has a time. Choose another time column or group.")
    outside = np.ones(len(rows), bool)
    outside[dated[0] : dated[-1]] = False
    unlike_time = matches(cells, r"^\D*$|^\D{4,}\d\d?$") & (outside | is_filled(cells))
    dropped = undated & (matches(cells, TOTAL.removeprefix("^")) | unlike_time)
    if axis.foreign is not None:
        dropped |= undated & axis.foreign[rows]
    for which, action in ((dropped, "Left out"), (undated & ~dropped, "Kept in place")):
        if which.any():
            where = axis.columns[0].table.where(rows[which][0])
            examples = listed([text or "empty" for text in cells.filter(which)[:2].to_pylist()])
            notes.append(
                f"{action} {counted(which.sum(), 'row')} with no time like the others ({where}: {examples})."
            )
    rows, times, undated = rows[~dropped], times[~dropped], undated[~dropped]
    if undated.any():
        known = np.flatnonzero(~undated)
        start = times[known[0]]
        offsets = np.interp(np.flatnonzero(undated), known, (times[known] - start).astype(float))
        times[undated] = start + offsets.astype((times[:1] - start).dtype)
    return rows, times


def _clock_changes(times: Array) -> Array | None:
    """How far ahead each row's clock is, if it skips an hour in spring or repeats one in autumn."""
    steps = np.diff(times)
    if (
        times.dtype.kind != "M"
        or len(steps) < 3
        or not 0 * _HOUR < (usual := np.median(steps[:5000])) <= _HOUR
    ):
        return None
    odd = np.flatnonzero((steps == usual + _HOUR) | (steps == usual - _HOUR))
    after = pd.DatetimeIndex(times[odd + 1])
    odd = odd[(after.day_of_week == 6) & (after.hour <= 4) & after.month.isin([3, 4, 9, 10, 11])]
    jumps = steps[odd] - usual
    if not len(odd) or np.any(jumps[1:] == jumps[:-1]):
        return None
    shifts = np.zeros(len(times), dtype=steps.dtype)
    shifts[odd + 1] = jumps
    return np.cumsum(shifts)
