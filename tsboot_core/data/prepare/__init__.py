"""Preparing a series for the bootstrap: a list of steps, each of which returns a new series."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, asdict, fields
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.data.prepare.base import Step
from tsboot_core.data.prepare.times import Aggregate, FillGaps, Window
from tsboot_core.data.prepare.values import BoxCox, Detrend, Difference, Log, RemoveSeason, Returns
from tsboot_core.data.series import Series
from tsboot_core.errors import InputError

__all__ = [
    "STEPS",
    "Aggregate",
    "BoxCox",
    "Detrend",
    "Difference",
    "FillGaps",
    "Log",
    "RemoveSeason",
    "Returns",
    "Step",
    "Window",
    "prepare",
    "step_from_dict",
    "step_to_dict",
]

# These keys are written into saved analyses.
STEPS: dict[str, type[Step]] = {
    "window": Window,
    "fill_gaps": FillGaps,
    "aggregate": Aggregate,
    "log": Log,
    "box_cox": BoxCox,
    "difference": Difference,
    "returns": Returns,
    "detrend": Detrend,
    "remove_season": RemoveSeason,
}


def prepare(series: Any, steps: Iterable[Step] | Step) -> Series:
    """Apply the steps in order to a series, array, list or pandas object, which is left as it was.

    >>> prepare([1, 10, 100, 1000], [Log(), Difference()]).steps
    ('Took logarithms', 'Took differences')
    """
    prepared = to_series(series)
    for step in [steps] if isinstance(steps, Step) else steps:
        if not isinstance(step, Step):
            raise InputError(f"{step!r} is not a preparing step. Pass steps such as Log() or Difference().")
        prepared = step.apply(prepared)
    return prepared


def to_series(data: Any) -> Series:
    if isinstance(data, Series):
        return data
    try:
        values = np.asarray(data)
        if values.size and isinstance(values.flat[0], str):
            values = values.astype(str)
        elif np.ma.isMaskedArray(data):
            values = np.ma.filled(data.astype(float), np.nan)
        elif values.dtype.kind not in "cM":
            values = np.array(data, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError("The series must hold numbers or words. Pass a list or an array of them.") from error
    if values.dtype.kind in "cM":
        raise InputError("The series holds complex numbers or dates. Pass real numbers, or words.")
    if values.ndim not in (1, 2) or values.size == 0 or (values.ndim == 2 and values.shape[1] > 2):
        raise InputError(f"The data have shape {values.shape}. Pass one or two columns with some values.")
    if values.dtype.kind == "f" and (bad := int(np.count_nonzero(~np.isfinite(values)))):
        raise InputError(f"{bad:,} of the values are NaN or infinite. Remove or fill them first.")
    columns = values.reshape(len(values), -1).T
    names, time = ["value", "second value"], None
    if isinstance(data, pd.Series | pd.DataFrame):
        given = data.columns if isinstance(data, pd.DataFrame) else [data.name]
        names = ["value" if name is None else str(name) for name in given]
        index = data.index.to_timestamp() if isinstance(data.index, pd.PeriodIndex) else data.index
        if (
            index.dtype.kind in "Mif"
            and not isinstance(index, pd.RangeIndex)
            and index.is_monotonic_increasing
        ):
            time = index
    if len(columns) == 2:
        return Series(columns[0], time, names[0], second=columns[1], second_name=names[1])
    return Series(columns[0], time, names[0])


def step_to_dict(step: Step) -> dict[str, Any]:
    key = next(key for key, kind in STEPS.items() if isinstance(step, kind))
    return {"step": key, **asdict(step)}


def step_from_dict(saved: Any) -> Step:
    key = saved.get("step") if isinstance(saved, Mapping) else None
    if not isinstance(key, str) or key not in STEPS:
        raise InputError(f"{str(saved)[:60]} is not a preparing step. The steps are {', '.join(STEPS)}.")
    settings = {name: value for name, value in saved.items() if name != "step"}
    known = {field.name: field.default for field in fields(STEPS[key])}
    for name in settings.keys() - known.keys():
        raise InputError(f"The step {key} has no setting {name!r}. Remove it.")
    for name in known.keys() - settings.keys():
        if known[name] is MISSING:
            raise InputError(f"The step {key} needs the setting {name!r}. Add it.")
    return STEPS[key](**settings)
