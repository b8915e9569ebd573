"""Checks that every method makes of its data and settings."""

from __future__ import annotations

import sys
from collections.abc import Collection
from numbers import Real
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution, as_notes
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_RESAMPLES, MAX_VALUES, MIN_VALUES
from tsboot_core.series.arrays import to_series
from tsboot_core.series.missing import gap_warnings
from tsboot_core.series.series import Series
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

# Studentising a variance takes high powers of the data, which must stay within floating point.
_SMALLEST_SPREAD, _LARGEST_SPREAD = 1e-40, 1e40
_ROUNDING = 1e-13  # a few hundred of the smallest steps that floating point can take


def usable_series(data: Any) -> Series:
    """The data as one column that is long enough, finite and not constant. It may have a companion."""
    return usable_table(without_table(to_series(data)))


def without_table(series: Series) -> Series:
    if series.is_table:
        raise InputError(
            f"This takes one column, and the data have {len(series.names):,}: {listed(series.names)}. "
            "Pass only one."
        )
    return series


def usable_table(data: Any) -> Series:
    """The data in any number of columns, each of which is long enough, finite and not constant."""
    series = to_series(data)
    check_not_only_times(series)
    if len(series) < MIN_VALUES <= len(series.names):
        raise InputError(
            f"The data have {len(series.names):,} columns of length {len(series)}, and a series needs "
            f"{MIN_VALUES} values. If each row is a series, pass the transpose, or a tuple of the series."
        )
    if len(series) < MIN_VALUES:
        raise InputError(
            f"The series has only {len(series)} values. At least {MIN_VALUES} are needed: use a longer one."
        )
    check_not_too_long(series)
    if not series.is_table:
        check_column(series.values, "The series")
        return series
    for name, column in zip(series.names, series.columns, strict=True):
        check_column(column, f"The column “{name}”")
    return series


def check_not_only_times(series: Series) -> None:
    if series.noted("events"):
        raise InputError(
            "Each row is an event with a time, and there are no numbers. Count the rows of each day, week or "
            'month first: Aggregate("day", "count"), or --aggregate day,count.',
            kind="events",
        )


def check_not_too_long(series: Series) -> None:
    if len(series) > MAX_VALUES:
        raise InputError(
            f"The series has {len(series):,} values, and the limit is {MAX_VALUES:,}. "
            "Aggregate it, or use a part of it."
        )


def numeric_columns(series: Series, count: int, subject: str) -> Array:
    """The columns, stacked, for a ``subject`` such as "A correlation" that needs ``count`` of numbers."""
    columns, needed = series.columns, "two" if count == 2 else f"{count:,}"
    if len(columns) > count:
        raise InputError(
            f"{subject} takes {needed} columns, and the data have {len(columns):,}: {listed(series.names)}. "
            f"Pass only {needed}."
        )
    if len(columns) < count or any(column.dtype.kind not in "fiub" for column in columns):
        remedy = "Choose a second column" if count == 2 else "Choose more columns"
        raise InputError(f"{subject} needs {needed} numeric columns. {remedy}.")
    if not series.is_table:
        check_column(columns[-1], "The second column")
    return np.array(columns, dtype=float)


def input_cautions(series: Series) -> list[Caution]:
    """The warnings about how the data came in, which a result repeats: that the rows were sorted, say."""
    return [*(note for note in as_notes(series.notes) if note.severity == "warning"), *gap_warnings(series)]


def check_column(values: Array, name: str) -> None:
    if values.dtype.kind in "OUS":
        spread = float((values != values[0]).any())
    else:
        low, high = float(values.min()), float(values.max())
        spread = high - low
        if not np.isfinite(spread) and (bad := np.count_nonzero(~np.isfinite(values))):
            raise InputError(f"{bad:,} of the values are infinite. Remove them, or make them NaN.")
        # Whole numbers are exact, however large.
        if 0 < spread < _ROUNDING * abs(high) and (values % 1).any():
            raise InputError(
                f"{name} is constant: all {len(values):,} values are {high:.12g}, but for rounding. "
                "Choose a column that varies."
            )
    if spread == 0:
        raise InputError(
            f"{name} is constant: all {len(values):,} values are the same. Choose a column that varies."
        )
    if not _SMALLEST_SPREAD < spread < _LARGEST_SPREAD:
        raise InputError(f"{name} spans {spread:.3g}, too extreme to compute with. Change its units.")


def numeric_values(data: Any) -> Array:
    series = usable_series(data)
    if series.is_categorical:
        raise InputError(
            "The series holds categories, and this needs numbers. "
            "Choose a numeric column, or study the proportion of one category."
        )
    return np.asarray(series.values, dtype=float)


def is_number(value: Any) -> bool:
    if not isinstance(value, Real) or isinstance(value, bool):
        return False
    return abs(value if isinstance(value, int) else float(value)) <= sys.float_info.max


def whole_number(value: Any, name: str, low: int, high: int | None = None) -> int:
    if not is_number(value) or value != int(value) or value < low or (high is not None and value > high):
        allowed = f"of {low:,} or more" if high is None else f"from {low:,} to {high:,}"
        raise InputError(f"{name} is {value!r}. Choose a whole number {allowed}.")
    return int(value)


def one_of(value: Any, name: str, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"There is no {name} called {value!r}. Choose one of: {', '.join(choices)}.")
    return value


def checked_level(confidence_level: Any) -> float:
    if not is_number(confidence_level) or not 0 < confidence_level < 1:
        raise InputError(
            f"The confidence level is {confidence_level!r}. Give a probability between 0 and 1, such as 0.95."
        )
    return float(confidence_level)


def checked_resamples(n_resamples: Any) -> int:
    return whole_number(n_resamples, "The number of resamples", 2, MAX_RESAMPLES)
