"""Putting rows in time order, and saying where the times repeat or are uneven."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.reading.table import CellTable
from tsboot_core.series.index import repeat_notes, uneven_notes
from tsboot_core.text.cells import Cells, is_filled, matches
from tsboot_core.text.phrases import counted, listed
from tsboot_core.text.words import TOTAL
from tsboot_core.types import Array

_HOUR = np.timedelta64(1, "h")


class Ordered(NamedTuple):
    rows: Array
    time: pd.Index
    notes: list[str]


def put_in_order(
    table: CellTable, labels: Cells, rows: Array, times: Array, foreign: Array | None
) -> Ordered:
    """``times`` and ``foreign`` are those of ``rows``; ``labels`` is the time column as it was written."""
    notes: list[str] = []
    if pd.isna(times).any():
        rows, times = _place_undated(table, labels, rows, times, foreign, notes)
    steps = np.diff(times)
    if times.dtype.kind == "M" and len(steps) and 0 < (ticks := steps.view(np.int64)).min() == ticks.max():
        return Ordered(rows, pd.DatetimeIndex(times, copy=False), notes)
    zero = np.zeros((), steps.dtype)
    if np.count_nonzero(steps < zero) > 2 * np.count_nonzero(steps > zero):
        rows, times = rows[::-1], times[::-1]
        notes.append(Caution("The rows ran from newest to oldest, and were put in time order.", "sorted"))
    if times.dtype.kind == "M":
        times = _undo_clock_changes(times, notes)
    if np.any(times[1:] < times[:-1]):
        order = np.argsort(times, kind="stable")
        rows, times = rows[order], times[order]
        notes.append(Caution("The rows were not in time order, and were sorted.", "sorted"))
    if times.dtype.kind == "f" and np.all(times == np.round(times)) and np.abs(times).max(initial=0) < 2**53:
        times = times.astype(np.int64)
    time = pd.Index(times)
    repeats = repeat_notes(time, "repeated_rows", "set the group column")
    return Ordered(rows, time, [*notes, *repeats, *uneven_notes(time)])


def _place_undated(
    table: CellTable, labels: Cells, rows: Array, times: Array, foreign: Array | None, notes: list[str]
) -> tuple[Array, Array]:
    """A total, or a row of another period, is no observation. One with a mistyped time keeps its place."""
    undated = pd.isna(times)
    cells = labels.take(rows)
    dated = np.flatnonzero(~undated)
    outside = np.ones(len(rows), bool)
    if len(dated):
        outside[dated[0] : dated[-1]] = False
    unlike_time = matches(cells, r"^\D*$|^\D{4,}\d\d?$") & (outside | is_filled(cells))
    dropped = undated & (matches(cells, TOTAL.removeprefix("^")) | unlike_time | (len(dated) == 0))
    if foreign is not None:
        dropped |= foreign
    for which, action in ((dropped, "Left out"), (undated & ~dropped, "Kept in place")):
        if which.any():
            where = f"{table.place} {table.lines[rows[which][0]]:,}"
            examples = listed([text or "empty" for text in cells.filter(which)[:2].to_pylist()])
            notes.append(
                f"{action} {counted(which.sum(), 'row')} with no time like the others ({where}: {examples})."
            )
    rows, times, undated = rows[~dropped], times[~dropped], undated[~dropped]
    if undated.any() and not undated.all():
        known = np.flatnonzero(~undated)
        start = times[known[0]]
        offsets = np.interp(np.flatnonzero(undated), known, (times[known] - start).astype(float))
        times[undated] = start + offsets.astype((times[:1] - start).dtype)
    return rows, times


def _undo_clock_changes(times: Array, notes: list[str]) -> Array:
    """Local time skips an hour in spring and repeats one in autumn, while the measurements run on evenly."""
    steps = np.diff(times)
    if len(steps) < 3 or not np.timedelta64(0, "h") < (usual := np.median(steps[:5000])) <= _HOUR:
        return times
    odd = np.flatnonzero((steps == usual + _HOUR) | (steps == usual - _HOUR))
    after = pd.DatetimeIndex(times[odd + 1])
    odd = odd[(after.day_of_week == 6) & (after.hour <= 4) & after.month.isin([3, 4, 9, 10, 11])]
    jumps = steps[odd] - usual
    if not len(odd) or np.any(jumps[1:] == jumps[:-1]):
        return times
    shifts = np.zeros(len(times), dtype=steps.dtype)
    shifts[odd + 1] = jumps
    notes.append(
        f"The clocks changed on {times[odd[0] + 1].astype('datetime64[D]')}"
        f"{' and later' if len(odd) > 1 else ''}. All times are given on the clock of the first row."
    )
    return times - np.cumsum(shifts)
