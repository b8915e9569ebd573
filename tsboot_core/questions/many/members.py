"""The series of a table or a mapping, each by itself, so that a fault in one stays with that one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.typing import DataFrameGroupBy, SeriesGroupBy

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.questions.sums.paired import LOSSES
from tsboot_core.series.arrays import as_given, calendar_of, to_series
from tsboot_core.series.checks import numeric_values
from tsboot_core.series.frames import as_pandas
from tsboot_core.series.index import in_time_order
from tsboot_core.series.missing import without_missing
from tsboot_core.series.prepare import Step, prepare
from tsboot_core.series.series import Series, keep_rows
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

Members = dict[str, Series | InputError]


def members_of(data: Any, steps: Sequence[Step]) -> Members:
    """Each series under a name of its own, prepared; or why it cannot be."""
    named = _named(data)
    if not 0 < len(named) <= MAX_COLUMNS:
        raise InputError(f"There are {len(named):,} series. Pass from 1 to {MAX_COLUMNS:,}.")
    members: Members = {}
    for given, make in named:
        name, copies = str(given), 1
        while name in members:
            copies += 1
            name = f"{given} ({copies})"
        try:
            members[name] = prepare(make(), steps)
        except InputError as error:
            members[name] = error
    return members


def _named(data: Any) -> list[tuple[Any, Callable[[], Series]]]:
    data = as_pandas(data)
    if isinstance(data, SeriesGroupBy | DataFrameGroupBy):
        data = {", ".join(map(str, key)) if isinstance(key, tuple) else key: part for key, part in data}
    if isinstance(data, Mapping):
        return [(name, partial(as_series, member)) for name, member in data.items()]
    if isinstance(data, Series):
        return [(name, partial(data.column, place)) for place, name in enumerate(data.names)]
    if isinstance(data, np.ndarray) and data.ndim == 2:
        data = pd.DataFrame(data).add_prefix("column ")
    if not isinstance(data, pd.DataFrame):
        raise InputError(
            "Pass a data frame, an array with a column for each series, or a mapping of names to series."
        )
    table, time, notes = in_time_order(data)
    return [(name, partial(_column, column, time, notes)) for name, column in table.items()]


def as_series(data: Any) -> Series:
    """A member that could not be read raises its error."""
    if isinstance(data, InputError):
        raise InputError(str(data))
    return to_series(data)


def _column(column: pd.Series, time: pd.Index | None, notes: tuple[Caution, ...]) -> Series:
    series = replace(as_given(column.reset_index(drop=True)), time=time, notes=notes)
    return without_missing(replace(series, calendar=calendar_of(series, column.attrs)))


def losses_of(members: Members, actual: str | None, loss: str) -> Members:
    """Each forecast's loss at the times that it shares with ``actual``; without that, each error's."""
    if actual is not None and actual not in members:
        raise InputError(f"There is no series called {actual!r}. Choose one of: {listed(list(members))}.")
    truth = None if actual is None else members[actual]
    if isinstance(truth, InputError) or (truth is not None and truth.is_categorical):
        reason = truth if isinstance(truth, InputError) else "It holds categories, not numbers."
        raise InputError(f"“{actual}” cannot stand for what happened. {reason}")
    losses: Members = {}
    for name, member in members.items():
        if name != actual:
            try:
                losses[name] = _loss(as_series(member), truth, loss)
            except InputError as error:
                losses[name] = error
    if not losses:
        raise InputError(f"There is no forecast beside “{actual}”. Add a column for each.")
    return losses


def _loss(forecast: Series, truth: Series | None, loss: str) -> Series:
    if forecast.is_categorical:
        numeric_values(forecast)
    errors = forecast.values
    if truth is not None:
        forecast_places, true_places = shared_places([forecast, truth])
        _, own, theirs = np.intersect1d(forecast_places, true_places, return_indices=True)
        if not len(own):
            raise InputError("It shares no time with what happened. Check its dates.")
        forecast = keep_rows(forecast, own)
        errors = forecast.values - truth.values[theirs]
    return replace(forecast.column(0), values=LOSSES[loss](errors))


def shared_places(every: Iterable[Series]) -> list[Array]:
    """Where each value lies among the times of all the series. If those cannot be merged, rows stand in."""
    every = list(every)
    times = [series.time for series in every if series.time is not None]
    kinds = {(time.dtype.kind == "M", getattr(time, "tz", None) is None) for time in times}
    if len(times) == len(every) and len(kinds) == 1 and all(time.is_unique for time in times):
        keys = [_as_numbers(time) for time in times]
    else:
        keys = [np.arange(len(one)) if one.positions is None else one.positions for one in every]
    axis = np.unique(np.concatenate(keys))
    return [axis.searchsorted(own) for own in keys]


def _as_numbers(time: pd.Index) -> Array:
    return time.as_unit("us").asi8 if isinstance(time, pd.DatetimeIndex) else time.to_numpy(float)
