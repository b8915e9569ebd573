"""Arrays, lists and pandas objects as a series."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS, MIN_VALUES
from tsboot_core.series.index import in_time_order
from tsboot_core.series.series import Series
from tsboot_core.types import Array


class NotOneSeriesError(InputError):
    """Raised by data that are several series, when they are asked for their values."""


def to_series(data: Any, keep_missing: bool = False) -> Series:
    """The data in time order. With ``keep_missing``, NaN stays in place for a step that fills it."""
    data = _without_tuple(data)
    if isinstance(data, Series):
        return data
    time, notes = None, tuple[str, ...]()
    if isinstance(data, pd.Series | pd.DataFrame):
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
        if column.dtype.kind == "f":
            _check_finite(column, keep_missing, f" of “{name}”" if len(columns) > 1 else "")
    return replace(Series.of_columns(columns, names, time), notes=notes)


def _without_tuple(data: Any) -> Any:
    """SciPy's ``(x,)`` as that series, and ``(a, b)`` as columns. A tuple of values or of rows stays."""
    if not isinstance(data, tuple) or not data:
        return data
    if not all(hasattr(one, "__len__") and np.ndim(one) for one in data):
        return data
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


def _values(data: Any) -> Array:
    try:
        values = np.asarray(data)
        absent = pd.isna(values) if values.dtype.kind == "O" else np.zeros((), bool)
        first = values.flat[absent.argmin()] if values.size else None
        if isinstance(first, str):
            values = values.astype(str)
        elif np.ma.isMaskedArray(data):
            values = np.ma.filled(data.astype(float), np.nan)
        elif values.dtype.kind not in "cM":
            values = np.array(np.where(absent, np.nan, values) if absent.any() else values, dtype=float)
    except NotOneSeriesError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError("The series must hold numbers or words. Pass a list or an array of them.") from error
    if values.dtype.kind in "cM":
        raise InputError("The series holds complex numbers or dates. Pass real numbers, or words.")
    if values.dtype.kind == "U" and absent.any():
        raise InputError(f"{absent.sum():,} of the categories are missing. Remove those rows, or name them.")
    return values


def _check_finite(values: Array, keep_missing: bool, where: str) -> None:
    if bad := int(np.count_nonzero(np.isinf(values) if keep_missing else ~np.isfinite(values))):
        remedy = "Remove them" if np.isinf(values).any() else "Remove them, or fill them with FillGaps"
        raise InputError(f"{bad:,} of the values{where} are NaN or infinite. {remedy} first.")
