"""Arrays, lists and data frames as a series."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS, MIN_VALUES
from tsboot_core.series.calendar import Calendar
from tsboot_core.series.frames import as_pandas
from tsboot_core.series.index import in_time_order
from tsboot_core.series.missing import without_missing
from tsboot_core.series.series import Series
from tsboot_core.series.spacing import DAY
from tsboot_core.series.units import unit_in_name
from tsboot_core.types import Array

_RESCALED = 20  # some of a column's rows seldom have a largest value so many times smaller


class NotOneSeriesError(InputError):
    """Raised by data that are several series, when they are asked for their values."""


def to_series(data: Any, keep_missing: bool = False) -> Series:
    """The data in time order. With ``keep_missing``, NaN stays in its row, to be filled or lined up."""
    data = _without_tuple(data)
    series = data if isinstance(data, Series) else as_given(data)
    holds_words = any(column.dtype.kind == "O" for column in series.columns)
    return series if keep_missing and not holds_words else without_missing(series)


def as_given(data: Any) -> Series:
    """With every row, even those that lack a value."""
    data, time, notes, attrs = as_pandas(data), None, tuple[Caution, ...](), {}
    if isinstance(data, pd.DatetimeIndex) or (
        isinstance(data, np.ndarray) and data.dtype.kind == "M" and data.ndim == 1
    ):
        data = pd.Series(data)
    if isinstance(data, pd.Series | pd.DataFrame):
        attrs = data.attrs
        data, time, notes = in_time_order(data)
    columns = _columns(data)
    if isinstance(data, pd.Series | pd.DataFrame):
        given = data.columns if isinstance(data, pd.DataFrame) else [data.name]
        names = ["value" if name is None else str(name) for name in given]
    elif len(columns) > 2:
        names = [f"column {place}" for place in range(len(columns))]
    else:
        names = ["value", "second value"][: len(columns)]
    for name, column in zip(names, columns, strict=True):
        if column.dtype.kind == "f" and (infinite := np.count_nonzero(np.isinf(column))):
            where = f" of “{name}”" if len(columns) > 1 else ""
            raise InputError(
                f"{infinite:,} of the values{where} are infinite. Remove them, or make them NaN."
            )
    series = replace(Series.of_columns(columns, names, time), notes=notes)
    kinds = data.dtypes if isinstance(data, pd.DataFrame) else [getattr(data, "dtype", None)] * len(columns)
    units = [
        "s" if getattr(kind, "kind", "") == "m" else _unit(name, column, attrs.get("units"))
        for name, column, kind in zip(names, columns, kinds, strict=True)
    ]
    return replace(series.with_units(units), calendar=calendar_of(series, attrs))


def _unit(name: str, column: Array, labels: Any) -> str | None:
    """The one that ``label_frame`` left, unless the column has since been rescaled; or that in the name."""
    if column.dtype.kind != "f":
        return None
    match labels.get(name) if isinstance(labels, dict) else None:
        case [str(unit), None]:
            return unit
        case [str(unit), float(size)] if size / _RESCALED < np.fmax.reduce(np.abs(column)) <= size:
            return unit
    return unit_in_name(name)


def calendar_of(series: Series, attrs: Mapping[Any, Any]) -> Calendar:
    """The one that ``label_frame`` left, or the order in which an index spelled its dates."""
    if not isinstance(label := attrs.get("calendar"), Calendar):
        return Calendar(
            next((note.figures["order"] for note in series.notes if "order" in note.figures), None)
        )
    # Rows that have since been resampled to days have no clock to change.
    spacing = series.axis.spacing if label.clock_changes else None
    return (
        label if spacing and spacing.unit == "second" and spacing.step < DAY else Calendar(label.date_order)
    )


def _without_tuple(data: Any) -> Any:
    """SciPy's ``(x,)`` as that series, and ``(a, b)`` as columns. A tuple of values or of rows stays."""
    if not isinstance(data, tuple) or not data:
        return data
    if not all(hasattr(one, "__len__") and np.ndim(one) for one in data):
        return data
    data = tuple(map(as_pandas, data))
    if len(data) == 1:
        return data[0]
    lengths = sorted({len(one) for one in data})
    if lengths[-1] < max(MIN_VALUES, len(data)) or any(np.ndim(one) > 1 for one in data):
        return data
    apart = "If they are separate samples, use compare_groups, or Runs for repeats of one process."
    if len(lengths) > 1:
        raise InputError(
            f"The series of a tuple are taken as columns, but these differ in length, from {lengths[0]:,} "
            f"to {lengths[-1]:,}. {apart}"
        )
    indexes = [one.index for one in data if isinstance(one, pd.Series)]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise InputError(
            "The series of a tuple are taken as columns, but these have different indexes. Join them in "
            f"one data frame. {apart}"
        )
    names = [getattr(one, "name", None) for one in data]
    if None in names or len(set(names)) < len(names):
        names = [f"column {place}" for place in range(len(data))]
    columns = dict(zip(names, map(_values, data), strict=True))
    return pd.DataFrame(columns, index=indexes[0] if indexes else None)


def _columns(data: Any) -> list[Array]:
    """Each column in one piece of memory. Those of a data frame may differ in kind."""
    if isinstance(data, pd.DataFrame) and data.size and any(kind.kind not in "fiub" for kind in data.dtypes):
        return [_values(column) for _, column in data.items()]
    values = _values(data)
    if values.ndim not in (1, 2) or values.size == 0 or values.size > MAX_COLUMNS * len(values):
        raise InputError(
            f"The data have shape {values.shape}. Pass some values, with a row for each time and up to "
            f"{MAX_COLUMNS:,} columns."
        )
    return list(np.ascontiguousarray(values.reshape(len(values), -1).T))


def _holds_durations(values: Array) -> bool:
    return values.dtype.kind == "O" and pd.api.types.infer_dtype(values).startswith("timedelta")


def _values(data: Any) -> Array:
    """Floats or strings. A missing value is NaN, so words that have one among them are objects."""
    try:
        values = np.asarray(data)
        if values.dtype.kind == "m" or (values.ndim == 1 and _holds_durations(values)):
            return pd.to_timedelta(values.ravel()).total_seconds().to_numpy().reshape(values.shape)
        if values.dtype.kind == "U" and isinstance(data, list | tuple) and (values == "nan").any():
            values = np.array(data, dtype=object)  # NumPy spells out a NaN among words
        absent = pd.isna(values) if values.dtype.kind == "O" else np.zeros((), bool)
        if np.ma.isMaskedArray(data):
            absent = absent | np.ma.getmaskarray(data)
        if values.size and isinstance(values.flat[absent.argmin()], str):
            values = values.astype(str)
            return np.where(absent, np.nan, values.astype(object)) if absent.any() else values
        if values.dtype.kind not in "cM":
            return np.array(np.where(absent, np.nan, values) if absent.any() else values, dtype=float)
    except NotOneSeriesError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError("The series must hold numbers or words. Pass a list or an array of them.") from error
    raise InputError(
        "The data hold complex numbers, or dates beside their times. Pass real numbers or words, "
        "with at most one column of dates."
    )
