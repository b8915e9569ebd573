"""Columns lined up in time, with each missing cell left in its place."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.arrays import to_series
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.checks import check_column, check_not_only_times, check_not_too_long
from tsboot_core.series.frames import as_pandas
from tsboot_core.series.index import order_of_rows
from tsboot_core.series.prepare import Aggregate, Difference, Returns, Window
from tsboot_core.series.series import Series, keep_rows
from tsboot_core.text.phrases import show_time
from tsboot_core.types import Array

UNNAMED = ("value", "second value")
_DROP_ROWS = (Aggregate, Difference, Returns, Window)


@dataclass(frozen=True, eq=False)
class Column:
    """One column in time order, NaN where a cell is missing. ``labels`` are its times or its rows' names."""

    series: Series
    labels: pd.Index | None

    def called(self, name: str) -> Column:
        return replace(self, series=replace(self.series, name=name))


@dataclass(frozen=True, eq=False)
class Observations:
    """Columns on one axis, of which ``rows`` are in use. ``labels`` are times if the axis ``is_timed``."""

    columns: tuple[Series, ...]
    labels: pd.Index
    is_timed: bool
    rows: Array

    @property
    def n(self) -> int:
        return len(self.rows)

    def values(self, column: int = 0) -> Array:
        return self.columns[column].values[self.rows]

    @cached_property
    def time(self) -> pd.Index | None:
        return self.labels[self.rows] if self.is_timed else None

    @cached_property
    def whole_axis(self) -> TimeAxis:
        """That of every row."""
        labels = self.labels
        if self.is_timed:
            calendars = (column.calendar for column in self.columns if any(column.calendar))
            return TimeAxis.of(labels, len(labels), calendar=next(calendars, None))
        counts = labels.dtype.kind in "iu" and labels.is_monotonic_increasing and labels.is_unique
        return TimeAxis.of(None, len(labels), labels.to_numpy().astype(np.int64) if counts else None)

    @cached_property
    def axis(self) -> TimeAxis:
        """That of the rows in use."""
        return self.whole_axis if self.n == len(self.labels) else self.whole_axis.take(self.rows)

    @property
    def places(self) -> Array:
        """The times of the rows in use, in usual steps from the start of the axis."""
        return self.axis.places

    def series(self, values: Array | None = None) -> Series:
        """The first column's rows in use, or other values at those rows."""
        first = self.columns[0]
        positions = None if self.is_timed else self.places.astype(np.int64)
        values = self.values() if values is None else values
        return replace(first, values=values, time=self.time, positions=positions, n_missing=self.n_dropped)

    @property
    def n_dropped(self) -> int:
        """Rows that had a missing cell, whether the reader left them out or they are left out here."""
        trimmed = max(column.n_missing - int(np.isnan(column.values).sum()) for column in self.columns)
        return len(self.labels) - self.n + max(trimmed, 0)

    def head(self, count: int) -> Observations:
        """As if the columns ended with the first ``count`` rows in use."""
        end = self.rows[count - 1] + 1
        columns = tuple(keep_rows(column, slice(end)) for column in self.columns)
        return Observations(columns, self.labels[:end], self.is_timed, self.rows[:count])

    def with_values(self, values: Array, **changes: Any) -> Observations:
        """One column that holds these at the rows in use."""
        whole = np.full(len(self.labels), np.nan)
        whole[self.rows] = values
        return replace(self, columns=(replace(self.columns[0], values=whole, **changes),))

    def complete(self, columns: Sequence[Array] = (), fewest: int = MIN_VALUES) -> Observations:
        """Only the rows in which these columns, or else all its own, have a value."""
        present = np.ones(len(self.labels), bool)
        for column in columns or [column.values for column in self.columns]:
            present &= ~np.isnan(column)
        if (count := int(present.sum())) < fewest:
            where = "The series has only" if len(self.columns) == 1 else "The columns have only"
            what = "values" if len(self.columns) == 1 else "complete rows"
            raise InputError(f"{where} {count:,} {what}. At least {fewest} are needed: use a longer stretch.")
        return replace(self, rows=np.flatnonzero(present))


def one_series(data: Any) -> Observations:
    """A single column that varies."""
    return checked_series([one_column(data, "The series")])


def checked_series(columns: Sequence[Column]) -> Observations:
    observations = lined_up(columns).complete()
    check_column(observations.values(), "The series")
    if observations.is_timed and (observations.axis.spacing is None or not np.ptp(observations.places)):
        raise InputError("All the values have the same time. Choose another time column, or none.")
    return observations


def one_column(data: Any, role: str) -> Column:
    found = columns_of(data)
    if len(found) > 1:
        raise InputError(f"{role} must be one column, and has {len(found):,}. Choose one of them.")
    return found[0]


def columns_of(data: Any) -> list[Column]:
    """Of an array, a pandas object, a series, or a list or dictionary of these."""
    data = as_pandas(data)
    if isinstance(data, list | tuple) and data and not np.isscalar(data[0]):
        data = [*map(as_pandas, data)] if isinstance(data, list) else tuple(map(as_pandas, data))
    if isinstance(data, Mapping):
        return [one_column(part, f"“{name}”").called(str(name)) for name, part in data.items()]
    if isinstance(data, list | tuple) and data and all(isinstance(x, Series | pd.Series) for x in data):
        return [column for part in data for column in columns_of(part)]
    series, labels = to_series(data, keep_missing=True), None
    check_not_only_times(series)
    check_not_too_long(series)
    if series.time is not None:
        labels = series.time
    elif isinstance(data, pd.Series | pd.DataFrame):
        labels = data.index
    elif series.positions is not None:
        labels = pd.Index(series.positions)
    columns = [series.column(i) for i in range(len(series.columns) if series.is_table else 1)]
    for column in columns:
        if column.is_categorical:
            raise InputError(
                f"“{column.name}” holds categories, and this needs numbers. Choose a numeric column, or turn "
                "each category into a column of 0 and 1."
            )
    return [Column(replace(c, values=np.asarray(c.values, dtype=float)), labels) for c in columns]


def with_shared_index(*given: Any) -> list[Any]:
    """Columns without times are sorted as a data frame of their length is, so that the rows stay together."""
    tables = [as_pandas(data) for data in given]
    for guide in tables:
        if isinstance(guide, pd.Series | pd.DataFrame) and (order := order_of_rows(guide)) is not None:
            in_order = (np.diff(order) > 0).all()
            return tables if in_order else [_sorted_alike(data, guide.index, order) for data in tables]
    return tables


def _sorted_alike(data: Any, index: pd.Index, order: Array) -> Any:
    if isinstance(data, Mapping):
        return {name: _sorted_alike(as_pandas(part), index, order) for name, part in data.items()}
    if isinstance(data, pd.Series | pd.DataFrame):
        beside = len(data) == len(order) and (
            data.index.equals(index) or isinstance(data.index, pd.RangeIndex)
        )
        return data.iloc[order].reset_index(drop=True) if beside and order_of_rows(data) is None else data
    bare = isinstance(data, np.ndarray) or (isinstance(data, list | tuple) and data and np.isscalar(data[0]))
    return np.asanyarray(data)[order] if bare and np.ndim(data) and len(data) == len(order) else data


def lined_up(columns: Sequence[Column]) -> Observations:
    """On the union of the columns' times. A column with no labels must match another row for row."""
    columns = _on_one_clock(columns)
    labels = _labels(columns)
    is_timed = any(column.series.time is not None for column in columns)
    if all(own.equals(labels[0]) for own in labels[1:]):
        axis, series = labels[0], [column.series for column in columns]
    else:
        labels = [own.tz_convert(labels[0].tz) if getattr(own, "tz", None) else own for own in labels]
        axis = _union(columns, labels, is_timed)
        series = [
            replace(
                column.series,
                values=pd.Series(column.series.values, own).reindex(axis).to_numpy(),
                time=axis if is_timed else None,
                positions=None,
            )
            for column, own in zip(columns, labels, strict=True)
        ]
    return Observations(tuple(series), axis, is_timed, np.arange(len(axis)))


def _on_one_clock(columns: Sequence[Column]) -> Sequence[Column]:
    """Each file's times are on its first row's clock, which is an hour off if one starts in summer."""
    changing = [one.series for one in columns if one.series.calendar.clock_changes and one.labels is not None]
    if not changing or len({one.series.calendar for one in columns}) < 2:
        return columns
    guide = min(changing, key=lambda series: series.calendar.clock_changes[0])

    def moved(column: Column) -> Column:
        series, axis, own = column.series, column.series.axis, column.series.time
        if not isinstance(own, pd.DatetimeIndex) or own.tz or axis.local.is_normalized:
            return column
        time = own + (guide.axis.from_local(axis.local[:1])[0] - own[0])
        return Column(replace(series, time=time, calendar=guide.calendar), time)

    return [*map(moved, columns)]


def _labels(columns: Sequence[Column]) -> list[pd.Index]:
    def kind(labels: pd.Index) -> str:
        if isinstance(labels, pd.DatetimeIndex):
            return "dates with a time zone" if labels.tz else "dates"
        return "numbers" if labels.dtype.kind in "iuf" else "names"

    labelled = [column for column in columns if column.labels is not None]
    # A plain count of rows beside dates says nothing about time.
    dated = [column for column in labelled if isinstance(column.labels, pd.DatetimeIndex)]
    guide = (dated or labelled or columns)[0]
    axis = pd.RangeIndex(len(guide.series)) if guide.labels is None else guide.labels
    found = []
    for column in columns:
        own, count = column.labels, len(column.series)
        if dated and isinstance(own, pd.RangeIndex) and column.series.time is None:
            own = None
        if own is None and count != len(axis):
            whole = (
                guide.series.time is None
                and axis.dtype.kind == "i"
                and count == len(axis) + guide.series.n_missing
                # After such a step the first value is no longer that of the first row.
                and not any(isinstance(step, _DROP_ROWS) for step in column.series.applied)
            )
            if not whole:
                raise InputError(
                    f"“{column.series.name}” has {count:,} values and “{guide.series.name}” has "
                    f"{len(axis):,}, with no times to line them up by. Give both a time index, or pass the "
                    "columns of one table."
                )
            own = pd.RangeIndex(count)
        if own is not None and kind(own) != kind(axis):
            raise InputError(
                f"“{column.series.name}” is indexed by {kind(own)} and “{guide.series.name}” by "
                f"{kind(axis)}, so they share no times. Give both the same kind of time index."
            )
        found.append(axis if own is None else own)
    return found


def _union(columns: Sequence[Column], labels: Sequence[pd.Index], is_timed: bool) -> pd.Index:
    axis = shared = labels[0]
    for column, own in zip(columns, labels, strict=True):
        name = column.series.name
        if not own.is_unique:
            raise InputError(
                f"Some times of “{name}” repeat, so it cannot be lined up with the other columns. Keep one "
                "row for each time, or pass the columns of one table."
            )
        if not own.equals(axis):
            if not len(both := shared.intersection(own)):
                raise InputError(
                    f"“{columns[0].series.name}” ({_span(shared)}) and “{name}” ({_span(own)}) share no "
                    "times. Choose columns that overlap, or aggregate both to the same days or months."
                )
            in_order = is_timed or (axis.is_monotonic_increasing and own.is_monotonic_increasing)
            axis, shared = axis.union(own, sort=None if in_order else False), both
    return axis.sort_values() if is_timed else axis


def _span(labels: pd.Index) -> str:
    return f"{show_time(labels[0])} to {show_time(labels[-1])}"
