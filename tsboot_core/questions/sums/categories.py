"""Columns of words as numbered levels, with the one that the others are measured against first."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.questions.sums.observations import Column, columns_of
from tsboot_core.series.frames import as_pandas
from tsboot_core.series.index import in_time_order
from tsboot_core.series.series import Series

Levels = tuple[str, ...]  # the word for each code; empty for a column of numbers


def coded_columns(data: Any) -> list[tuple[Column, Levels]]:
    """As ``columns_of``, but a column of words holds the place of each in its levels."""
    data = as_pandas(data)
    if isinstance(data, Mapping):
        found = [(str(name), coded_columns(part)) for name, part in data.items()]
        if several := next((name for name, parts in found if len(parts) > 1), None):
            raise InputError(f"“{several}” must be one column, and has several. Choose one of them.")
        return [(column.called(name), levels) for name, [(column, levels)] in found]
    parts = _parts_with_words(data)
    if len(parts) > 1 or (parts and parts[0] is not data):
        return [one for part in parts for one in coded_columns(part)]
    if not parts:
        return [(column, ()) for column in columns_of(data)]
    words = data.values if isinstance(data, Series) else np.asarray(data, dtype=object)
    codes, levels = pd.factorize(words, sort=False)
    numbers: Any = np.where(codes < 0, np.nan, codes)
    if isinstance(data, Series):
        numbers = replace(data, values=numbers)
    elif isinstance(data, pd.Series):
        numbers = pd.Series(numbers, data.index, name=data.name)
    return [(columns_of(numbers)[0], tuple(map(str, levels)))]


def _parts_with_words(data: Any) -> list[Any]:
    """Its columns, if any of them holds words. A single one is the data themselves."""
    if isinstance(data, pd.DataFrame):
        parts = [column for _, column in in_time_order(data)[0].items()]
    elif isinstance(data, Series) and data.second is not None:
        parts = [data.column(place) for place in range(len(data.columns) if data.is_table else 1)]
    elif isinstance(data, list | tuple) and data and all(isinstance(x, Series | pd.Series) for x in data):
        parts = list(data)
    else:
        parts = [data]
    return parts if any(map(_holds_words, parts)) else []


def _holds_words(column: Any) -> bool:
    if isinstance(column, Series):
        return column.is_categorical
    if getattr(getattr(column, "dtype", None), "kind", "O") not in "OUT":
        return False
    cells = np.asarray(column, dtype=object)
    return cells.ndim == 1 and isinstance(next(iter(cells[~pd.isna(cells)]), None), str)
