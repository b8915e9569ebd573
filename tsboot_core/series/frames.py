"""Other libraries' tables and labelled arrays as pandas objects. None of those libraries is imported."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.series.series import Series
from tsboot_core.text.phrases import listed
from tsboot_core.text.words import is_time_name

RUN_NAMES = ("chain", "run", "member", "realization", "realisation", "replicate", "walker")
DRAW_NAMES = ("draw", "iteration", "sample", "step")


def as_pandas(data: Any) -> Any:
    """A data frame or column that Narwhals knows, or an xarray object, as its pandas like. Others stay."""
    if data is None or isinstance(data, np.ndarray | list | tuple | dict | Series | pd.Series | pd.DataFrame):
        return data
    if is_xarray(data):
        return _from_xarray(data)
    import narwhals as nw

    known = nw.from_native(data, pass_through=True, allow_series=True)
    if isinstance(known, nw.LazyFrame):
        known = known.collect()
    if isinstance(known, nw.Series):
        return known.to_pandas().rename(known.name or None)
    return known.to_pandas() if isinstance(known, nw.DataFrame) else data


def is_xarray(data: Any) -> bool:
    return type(data).__module__.startswith("xarray") and hasattr(data, "coords")


def run_dimension(array: Any) -> Any:
    """Of an xarray object: the one that is named for runs, or else the first that is not time."""
    named = [name for name in array.dims if str(name).lower() in RUN_NAMES]
    time = _time_dimension(array)
    return next(iter(named or [name for name in array.dims if name != time]), None)


def _time_dimension(array: Any) -> Any:
    """One with dates, or one that is named for time. Failing that the longest."""

    def rank(name: Any) -> tuple[bool, ...]:
        lower = str(name).lower()
        return (
            _dates_along(array, name) is not None,
            is_time_name(lower) or lower in DRAW_NAMES,
            lower not in RUN_NAMES,
        )

    return max(array.dims, key=lambda name: (*rank(name), array.sizes[name]), default=None)


def _dates_along(array: Any, dimension: Any) -> Any:
    dated = [name for name, one in array.coords.items() if one.dims == (dimension,) and one.dtype.kind == "M"]
    return dimension if dimension in dated else next(iter(dated), None)


def _from_xarray(array: Any) -> pd.Series | pd.DataFrame:
    """Time runs down the rows, in the order of its labels."""
    time, is_dataset = _time_dimension(array), hasattr(array, "data_vars")
    array = array.squeeze([name for name in array.dims if name != time and array.sizes[name] == 1], drop=True)
    if not 1 <= len(array.dims) <= 2 - is_dataset:
        raise InputError(
            f"The data have the dimensions {listed(list(array.dims)) or 'of one number'}. Select one along "
            "time, with at most one more for the columns of an array, or pass them to Runs."
        )
    if (dates := _dates_along(array, time)) not in (None, time):
        array, time = array.swap_dims({time: dates}), dates
    # Dates are sorted later, with a note. Numbers and other calendars would pass there for names of rows.
    if dates is None and time in array.coords and array[time].dtype.kind != "U":
        array = array.sortby(time)
    table = array.reset_coords(drop=True).transpose(time, ...).to_pandas()
    if time not in array.coords:
        table = table.reset_index(drop=True)
    parts = (
        array.data_vars
        if is_dataset
        else dict.fromkeys(table.columns if table.ndim > 1 else [array.name], array)
    )
    units = {str(name): one.attrs.get("units") for name, one in parts.items()}
    table.attrs = {
        "units": {
            name: ("%" if unit == "percent" else unit, None) for name, unit in units.items() if unit != "1"
        }
    }
    return table
