"""Preparing a series for the bootstrap: a list of steps, each of which returns a new series."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, asdict, fields
from typing import Any

from tsboot_core.errors import InputError
from tsboot_core.series.arrays import to_series
from tsboot_core.series.prepare.aggregate import PERIODS, SUMMARIES, Aggregate, event_steps
from tsboot_core.series.prepare.base import Step
from tsboot_core.series.prepare.times import FillGaps, Window
from tsboot_core.series.prepare.values import BoxCox, Detrend, Difference, Divide, Log, RemoveSeason, Returns
from tsboot_core.series.series import Series, keep_rows

__all__ = [
    "PERIODS",
    "STEPS",
    "SUMMARIES",
    "Aggregate",
    "BoxCox",
    "Detrend",
    "Difference",
    "Divide",
    "FillGaps",
    "Log",
    "RemoveSeason",
    "Returns",
    "Step",
    "Window",
    "event_steps",
    "keep_rows",
    "prepare",
    "step_from_dict",
    "step_to_dict",
]

# These keys are written into saved analyses.
STEPS: dict[str, type[Step]] = {
    "window": Window,
    "fill_gaps": FillGaps,
    "aggregate": Aggregate,
    "divide": Divide,
    "log": Log,
    "box_cox": BoxCox,
    "difference": Difference,
    "returns": Returns,
    "detrend": Detrend,
    "remove_season": RemoveSeason,
}


def prepare(series: Any, steps: Iterable[Step] | Step) -> Series:
    """Apply preparing steps in order. The data are left as they were.

    Parameters
    ----------
    series
        An array, a list, a pandas object or what ``read_series`` returned. An index of times is the time
        axis, and the rows are sorted by it. NaN is a missing value, which ``FillGaps`` fills.
    steps
        One step or several, such as ``[Log(), Difference()]``.

    Returns
    -------
    Series
        The prepared series. Its ``steps`` describe what was done, and its ``notes`` what was decided.

    Examples
    --------
    >>> prepare([1, 10, 100, 1000], [Log(), Difference()]).steps
    ('Took logarithms', 'Took differences')
    >>> prepare([1, float("nan"), 5], FillGaps()).values.tolist()
    [1.0, 3.0, 5.0]
    """
    steps = list(steps) if isinstance(steps, Iterable) else [steps]
    for step in steps:
        if not isinstance(step, Step):
            raise InputError(f"{step!r} is not a preparing step. Pass steps such as Log() or Difference().")
    prepared = to_series(series, keep_missing=any(isinstance(step, FillGaps) for step in steps))
    for step in steps:
        prepared = step.apply(prepared)
    return prepared


def step_to_dict(step: Step) -> dict[str, Any]:
    key = next(key for key, kind in STEPS.items() if isinstance(step, kind))
    return {"step": key} | {name: value for name, value in asdict(step).items() if value is not False}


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
