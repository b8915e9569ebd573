"""The steps of reading, in order."""

from __future__ import annotations

import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from tsboot_core.data.reading.options import Options, Reading
from tsboot_core.data.series import Series
from tsboot_core.errors import InputError


def read_series(
    source: Any,
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    time_column: str | int | None = None,
    second_column: str | int | None = None,
    group: str | None = None,
    group_column: str | int | None = None,
    missing: Sequence[float | str] | None = None,
    layout: str | None = None,
    gaps: str | None = None,
    encoding: str | None = None,
) -> Series:
    """Read one series from a path, bytes or an open file. None leaves a decision to the reader."""
    return read_file(**locals()).series


def read_file(source: Any, **given: Any) -> Reading:
    """As ``read_series``, with the decisions taken and their alternatives."""
    options = Options.checked(given)
    try:
        data = Path(source).read_bytes() if isinstance(source, str | Path) else source
        frame = pd.read_csv(io.BytesIO(data) if isinstance(data, bytes) else data).dropna()
        columns = tuple(frame.columns)
        values = columns[1:] or columns
        name = columns[options.column] if isinstance(options.column, int) else options.column or values[0]
        numeric = frame[name].dtype.kind in "if"
        time = pd.Index(frame[columns[0]]) if len(columns) > 1 else None
        if time is not None and time.dtype.kind not in "if":
            time = pd.to_datetime(time)
        second = frame[options.second_column].to_numpy(float) if options.second_column else None
        series = Series(
            frame[name].to_numpy().astype(float if numeric else str),
            time,
            name,
            second=second,
            second_name=str(options.second_column) if options.second_column else None,
        )
    except (OSError, ValueError, LookupError) as error:
        raise InputError(f"The file cannot be read as a plain CSV: {error}") from error
    return Reading(series, Options(column=name), columns=columns, value_columns=values)


def read_each(source: Any, by: Literal["column", "group"], **given: Any) -> dict[str, Series]:
    """Every value column of a file, or one column for every group, by name."""
    names = read_file(source, **given).value_columns if by == "column" else ()
    return {name: read_file(source, **{**given, "column": name}).series for name in names}
