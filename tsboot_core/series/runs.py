"""Independent runs of one process."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.arrays import NotOneSeriesError, to_series
from tsboot_core.series.frames import DRAW_NAMES, RUN_NAMES, as_pandas, is_xarray, run_dimension
from tsboot_core.series.index import in_time_order
from tsboot_core.series.series import Series
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

_FORMS = "a list of series, a dict of them by name, or a data frame with a column for each"


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Runs:
    """Independent runs of one process, such as a sampler's chains or repeated simulations.

    ``bootstrap`` pools them, draws no block across the end of a run, and warns if they disagree.

    Parameters
    ----------
    runs
        A list of series or of tables, which may differ in length; a dict of them by name, as ``read_each``
        returns; a data frame with a column for each run; or an array with a row for each. A dimension, index
        or column called ``chain`` or ``run`` says which run each value is of.

    Attributes
    ----------
    names, series
        Of each run.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> chains = tb.processes.AR1(0.8).simulate(500, rng=0, size=4)
    >>> result = tb.bootstrap(tb.Runs(chains), rng=0)
    >>> result.n, result.low < 0 < result.high
    (2000, True)
    """

    names: tuple[str, ...]
    series: tuple[Series, ...]
    _are_arrays: bool

    def __init__(self, runs: Iterable[Any] | Mapping[Any, Any]) -> None:
        runs = _split_by_labels(runs)
        if isinstance(runs, pd.DataFrame):
            named = [(str(name), _without_padding(column)) for name, column in runs.items()]
        elif isinstance(runs, Mapping):
            named = [(str(name), as_pandas(run)) for name, run in runs.items()]
        elif np.iterable(runs) and not isinstance(runs, str | Series):
            named = [(f"run {number}", as_pandas(run)) for number, run in enumerate(runs, 1)]
        else:
            named = []
        if not named or np.isscalar(named[0][1]):
            raise InputError(f"These are not runs. Pass {_FORMS}.")
        first = _checked(*named[0], None)
        vars(self).update(
            names=tuple(name for name, _ in named),
            series=(first, *(_checked(name, run, first) for name, run in named[1:])),
            _are_arrays=not isinstance(named[0][1], pd.DataFrame | Series),
        )

    def __repr__(self) -> str:
        shortest, longest = min(map(len, self.series)), max(map(len, self.series))
        lengths = f"{shortest:,}" if shortest == longest else f"{shortest:,} to {longest:,}"
        return f"Runs: {len(self.series):,} of {lengths} values"

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NoReturn:
        raise NotOneSeriesError(
            "This takes one series, and only bootstrap and resample pool runs. Pass one run."
        )

    @cached_property
    def edges(self) -> Array:
        """Where each run starts among the pooled values, and where the last ends."""
        return np.cumsum([0, *map(len, self.series)])

    def column(self, which: str | int) -> Runs:
        """The runs of one column, by its name or its place from 0."""
        return Runs({name: run.column(which) for name, run in zip(self.names, self.series, strict=True)})

    def only(self, names: Iterable[str]) -> Runs:
        """The runs with these ``names``."""
        each = dict(zip(self.names, self.series, strict=True))
        chosen = Runs({name: each[name] for name in names})
        vars(chosen)["_are_arrays"] = self._are_arrays
        return chosen

    def pooled(self) -> Series | Array:
        """All the values end to end, with no times: as an array, if the runs were arrays of numbers."""
        columns = [np.concatenate(parts) for parts in zip(*(run.columns for run in self.series), strict=True)]
        if self._are_arrays and len(columns) > 1:
            return np.column_stack(columns)
        return replace(self.series[0].with_columns(columns), time=None, positions=None, notes=())


def _split_by_labels(runs: Any) -> Any:
    """Labels such as chain and draw say which way the runs lie, whatever the shape."""
    if is_xarray(runs) and (name := run_dimension(runs)) is not None:
        labels = runs[name].to_numpy().tolist()
        return {f"{name} {label}": runs.isel({name: place}, drop=True) for place, label in enumerate(labels)}
    if not isinstance(runs := as_pandas(runs), pd.DataFrame):
        return runs
    for name in [*runs.index.names, *runs.columns]:
        if str(name).lower() not in RUN_NAMES:
            continue
        if runs.index.names == [name] and runs.index.is_unique:
            return runs.T
        table = runs if name in runs.columns else runs.reset_index(name)
        counter = [one for one in table.columns if str(one).lower() in DRAW_NAMES][:1]
        table = table.set_index(counter[0]).sort_index(kind="stable") if counter else table
        return {
            f"{name} {label}": run.drop(columns=name) for label, run in table.groupby(name, observed=True)
        }
    return in_time_order(runs)[0]


def _without_padding(column: pd.Series) -> pd.Series:
    """A shorter run leaves empty cells at the end of its column."""
    present = np.flatnonzero(column.notna())
    return column.iloc[: present[-1] + 1] if len(present) else column


def _checked(name: str, run: Any, first: Series | None) -> Series:
    try:
        if isinstance(run, InputError):  # as read_each gives for a run that it cannot read
            raise run
        series = to_series(run)
    except InputError as error:
        raise InputError(f"In “{name}”: {error}") from error
    if len(series) < MIN_VALUES:
        raise InputError(
            f"“{name}” has only {len(series)} values, and a run needs {MIN_VALUES}. Choose only the "
            "other runs to pool. If the runs are the columns of an array, pass its transpose."
        )
    if first is None:
        return series
    if len(series.names) != len(first.names) or (first.is_table and set(series.names) != set(first.names)):
        raise InputError(
            f"“{name}” has the columns {listed(series.names)}, and the first run has {listed(first.names)}. "
            "Give every run the same."
        )
    if first.is_table and series.names != first.names:
        series = Series.of_columns(
            [series.column(one).values for one in first.names], first.names, series.time
        )
    if [one.dtype.kind == "f" for one in series.columns] != [one.dtype.kind == "f" for one in first.columns]:
        raise InputError(
            f"Of “{name}” and the first run, one holds numbers and one words. Pool only one kind."
        )
    return series
