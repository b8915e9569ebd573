"""Missing values: an empty cell, NaN, None or a masked cell is left out, is counted, and keeps its place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.series.series import Series, keep_rows
from tsboot_core.text.phrases import counted
from tsboot_core.types import Array

_MANY = 0.2  # the share of the rows from which a note of the gaps is not enough


def without_missing(series: Series, absent: Array | None = None) -> Series:
    """Without the rows that are ``absent``: by default, those in which any column lacks a value."""
    if absent is None:
        lacking = [pd.isna(column) for column in series.columns if _has_missing(column)]
        if not lacking:
            return series
        absent = np.logical_or.reduce(lacking)
    if not absent.any():
        return series
    if absent.all():
        cause = "Every row has a missing value" if series.is_table else "The series has no values"
        raise InputError(f"{cause}. Leave out any empty column, or choose another.", kind="no_data")
    places = np.arange(len(series)) if series.positions is None else series.positions
    kept = keep_rows(replace(series, positions=places), ~absent)
    places, count = places[~absent], int(absent.sum())
    inner = int(places[-1] - places[0]) + 1 - len(places)
    # With no times to go by, only the rows' places line up two columns, so they count from the first row.
    by_time = series.time is not None and series.time.is_unique
    return replace(
        kept.with_columns([one.astype(str) if one.dtype.kind == "O" else one for one in kept.columns]),
        positions=(places - places[0] if inner else None) if by_time else places,
        n_missing=series.n_missing + count,
        notes=(*series.notes, missing_note(count, min(inner, count), "closed")),
    )


def _has_missing(column: Array) -> bool:
    if column.dtype.kind == "f":
        return bool(np.isnan(column.min(initial=0)))
    return column.dtype.kind == "O" and bool(pd.isna(column).any())


def missing_note(count: int, inner: int, treatment: str) -> Caution:
    """Of ``count`` missing values, ``inner`` lay between others, where the gaps had this ``treatment``."""
    subject = f"{counted(count, 'value')} {'is' if count == 1 else 'are'} missing"
    gaps = f"the gaps were {treatment}"
    if not inner:
        text = f"{subject} at the start or the end, which was trimmed."
    elif inner == count:
        text = f"{subject}; {gaps}."
    else:
        ends = f"{count - inner:,} at the ends, which were trimmed"
        text = f"{subject}: {ends}, and {inner:,} inside, where {gaps}."
    return Caution(text, "missing", figures={"missing": count, "inside": inner})


def gap_warnings(series: Series) -> list[Caution]:
    """Whether many values are missing between the first and the last."""
    series = without_missing(series)
    if series.positions is None:
        return []
    rows = int(series.positions[-1] - series.positions[0]) + 1
    gaps = rows - len(series)
    if gaps <= _MANY * rows:
        return []
    # Blank weekends, or monthly values in a daily table, leave a series that is whole at its own step.
    axis = series.axis
    if axis.spacing and len(series) > (1 - _MANY) * np.ptp(axis.steps if axis.hours else axis.places):
        return []
    text = (
        f"{gaps:,} of {rows:,} values ({gaps / rows:.0%}) are missing. The answer describes the times that "
        "have a value, so check that values do not go missing when they are high or low."
    )
    return [Caution(text, "gaps_closed", figures={"missing": gaps, "rows": rows})]
