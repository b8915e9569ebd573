"""From a table whose columns have their roles to a series or a data frame, in time order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution, as_notes
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES, MIN_VALUES
from tsboot_core.reading.columns.axis import Axis
from tsboot_core.reading.columns.column import Column, restarts
from tsboot_core.reading.columns.roles import Roles, choose_column
from tsboot_core.reading.options import Options, Reading
from tsboot_core.reading.parsing import Kind
from tsboot_core.reading.table import CellTable, as_slice, find_name, too_long
from tsboot_core.reading.values import Values, read_values
from tsboot_core.series.calendar import Calendar
from tsboot_core.series.index import repeat_notes, uneven_notes
from tsboot_core.series.missing import missing_note, without_missing
from tsboot_core.series.series import Series, keep_rows, label_frame
from tsboot_core.series.spacing import find_spacing
from tsboot_core.text.cells import is_filled, matches
from tsboot_core.text.phrases import counted, listed, quoted
from tsboot_core.text.words import TOTAL
from tsboot_core.types import Array

_WRAPPED = (
    "Only one column was read, but they look alike and may be one series wrapped over lines. "
    "If so, set the layout to wrapped."
)
_HOUR = np.timedelta64(1, "h")


class Rows:
    """The rows of one group, in time order."""

    def __init__(self, table: CellTable, roles: Roles, options: Options) -> None:
        self.table, self.roles, self.options = table, roles, options
        self.second = None if options.second_column is None else roles.find(options.second_column)
        self.notes, self.group, self.of_group = [*table.notes, *roles.notes], "", np.arange(len(table))
        if groups := roles.groups:
            if options.group is None:
                chosen = _first_with_values(groups.codes, roles.measures)
            else:
                chosen = find_name(groups.names, groups.called(options.group), "group", by_position=False)
            self.group, self.of_group = groups.names[chosen], np.flatnonzero(groups.codes == chosen)
            if len(groups.names) > 1:
                advice = " Choose another as the group, or set the group column to none to join them."
                text = f"The file has {groups.description}; read {quoted(self.group)} alone."
                self.notes.append(text if groups.columns else text + advice)
        if len(self.of_group) > MAX_VALUES:
            raise too_long(len(self.of_group))
        self.rows, self.time, self.calendar, self.ordering = put_in_order(self.of_group, roles.axis)

    def reading(self) -> Reading:
        table, roles, options, axis = self.table, self.roles, self.options, self.roles.axis
        if options.column is None:
            column, first, notes = choose_column(roles, self.of_group)
        else:
            column, first, notes = roles.find(options.column), roles.find(options.column), []
        if not axis and not options.layout and _look_wrapped(roles.columns):
            notes.append(Caution(_WRAPPED, "wrapped", figures={"instead": {"layout": "wrapped"}}))
        values = read_values(column, self.rows, options)
        series = self._series(column, values, [*self.notes, *notes, *self.ordering, *values.notes])
        grouped_by = roles.groups.columns if roles.groups else ()
        used = replace(
            table.used,
            column=column.label,
            second_column=series.second_name,
            time_column=axis.columns[0].label if axis else None,
            date_order=axis.order if axis else None,
            group=table.used.group or self.group or None,
            group_column=grouped_by[0].label if len(grouped_by) == 1 else None,
            decimal=values.decimal,
            durations=values.durations,
            missing=options.missing,
            gaps=options.gaps or "close",
            below_limit=options.below_limit or ("half" if series.noted("below_limit") else None),
            spellings=options.spellings or ("merge" if series.noted("respelled") else None),
        )
        offered = tuple(one.label for one in roles.columns if one is column or one in roles.measures)
        groups = table.records or tuple(roles.groups.names if roles.groups else ())
        reading = Reading(series, used, table.sheets, tuple(table.labels), offered, groups, first.label)
        return replace(reading, sections=table.sections)

    def _series(self, column: Column, first: Values, notes: list[str]) -> Series:
        series = Series(first.values, self.time, column.label, unit=first.unit, calendar=self.calendar)
        read, absent = [first], first.absent
        if self.second:
            read.append(second := read_values(self.second, self.rows, self.options))
            if first.decimal is None or second.decimal is None:
                raise InputError(
                    "A second column needs numbers in both columns. Choose others, or leave it out."
                )
            series = replace(series, second=second.values, other_units=(second.unit,))
            series = replace(series, second_name=self.second.label)
            absent = absent | second.absent
            notes += _about(self.second, [note for note in second.notes if note not in first.notes])
        if not len(kept := np.flatnonzero(~absent)):
            text = f"{quoted(column.label)} holds no numbers: all are missing. Choose another column."
            raise InputError(text, kind="no_data")
        if self.time is None and first.decimal and (total := _bare_total(first.values[kept])):
            notes += total
            series, absent, kept = keep_rows(series, slice(kept[-1])), absent[: kept[-1]], kept[:-1]
        span = slice(kept[0], kept[-1] + 1)
        if self.options.gaps != "interpolate" or not (inner := int(absent[span].sum())):
            return without_missing(replace(series, notes=as_notes(notes)), absent)
        if first.decimal is None:
            raise InputError("Categories cannot be interpolated. Close the gaps instead.")
        series = replace(
            series.with_columns([self._interpolated(one) for one in read]),
            n_missing=int(absent.sum()),
            notes=as_notes([*notes, missing_note(int(absent.sum()), inner, "interpolated")]),
            positions=np.arange(len(absent)) if self.time is None else None,
        )
        return keep_rows(series, span)

    def frame(self, columns: list[Column]) -> pd.DataFrame:
        """Several columns on their time axis, with NaN where a cell is missing."""
        notes, cells, units, totals = [*self.notes, *self.ordering], {}, {}, []
        for column in columns:
            values = (read := read_values(column, self.rows, self.options)).values
            if read.decimal is None:
                values = np.where(read.absent, np.nan, values.astype(object))
            elif self.options.gaps == "interpolate" and not read.absent.all():
                values = self._interpolated(read)
            totals += _bare_total(values) if self.time is None and read.decimal else []
            cells[column.label], units[column] = values, read.unit
            notes += _about(column, read.notes)
        frame = pd.DataFrame(cells, index=self.time).iloc[: -1 if totals else None]
        frame.attrs["notes"] = as_notes([*notes, *totals[:1]])
        label_frame(frame, list(units.values()), self.calendar)
        return frame

    def _interpolated(self, read: Values) -> Array:
        places = np.arange(len(read.values), dtype=float)
        if self.time is not None and self.time.is_unique and (spacing := find_spacing(self.time)):
            places = spacing.slots
        between = np.interp(places, places[~read.absent], read.values[~read.absent], np.nan, np.nan)
        return np.where(read.absent, between, read.values)


def _about(column: Column, notes: list[str]) -> list[Caution]:
    return [note.about(quoted(column.label), column.label) for note in as_notes(notes)]


def _first_with_values(codes: Array, measures: list[Column]) -> int:
    if not measures:
        return 0
    cells = measures[0].cells
    filled = matches(cells, r"\d") if measures[0].kind == Kind.NUMBER else is_filled(cells)
    counts = np.bincount(codes, filled)
    return int(np.argmax(counts >= min(counts.max(), MIN_VALUES)))


def _bare_total(values: Array) -> list[str]:
    """A note, if the last value is the sum of those above it, as a spreadsheet's unlabelled total is."""
    rest = values[:-1][~np.isnan(values[:-1])]
    stands_out = len(rest) > 5 and abs(values[-1]) > 3 * np.abs(rest).max()
    is_total = stands_out and np.ptp(rest) > 0 and abs(rest.sum() / values[-1] - 1) < 1e-9
    return [f"Left out the last value, {values[-1]:.10g}: it is the sum of all the others."] * bool(is_total)


def _look_wrapped(columns: list[Column]) -> bool:
    """Whether unnamed columns of numbers are so alike that they may be one series."""
    if len(columns) < 3 or any(c.name or c.kind != Kind.NUMBER or not len(c.numbers) for c in columns[:20]):
        return False
    values = [column.numbers[:200] for column in columns[:20]]
    return bool(np.ptp([np.median(one) for one in values]) <= 4 * np.median([np.ptp(one) for one in values]))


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
    is_even = times.dtype.kind == "M" and len(steps) and 0 < (ticks := steps.view("i8")).min() == ticks.max()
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
    if times.dtype.kind != "M" or len(steps) < 3 or not 0 < (usual := np.median(steps[:5000])) / _HOUR <= 1:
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
