"""Time as a number, in the unit that a rate is asked for."""

from __future__ import annotations

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.series.checks import one_of
from tsboot_core.series.spacing import DAY
from tsboot_core.types import Array

_YEAR = 365.25 * DAY
_SECONDS = {
    "second": 1.0,
    "minute": 60.0,
    "hour": 3600.0,
    "day": DAY,
    "week": 7 * DAY,
    "month": _YEAR / 12,
    "quarter": _YEAR / 4,
    "year": _YEAR,
    "decade": 10 * _YEAR,
    "century": 100 * _YEAR,
}
TIME_UNITS = (*_SECONDS, "observation")
# A rate is given in the longest of these units of which the series spans so many.
_USUAL = {"decade": 5, "year": 2, "month": 6, "day": 2, "hour": 2, "minute": 2, "second": 0}
_SHORT_NAMES = {"s": "second", "sec": "second", "min": "minute", "h": "hour", "hr": "hour", "yr": "year"}


def elapsed(observations: Observations, per: str | None = None) -> tuple[Array, str, list[Caution]]:
    """The time since the first row, its unit, and a warning if the unit asked for cannot be had."""
    if per is not None:
        one_of(per, "unit of time", TIME_UNITS)
    time, spacing, places = observations.time, observations.axis.spacing, observations.places
    if time is None or spacing is None or per == "observation":
        counted, own = places - places[0], "observation"
    elif isinstance(time, pd.DatetimeIndex):
        if spacing.unit == "month" and observations.axis.on_grid:  # every month is as long
            counted, own = (places - places[0]) * spacing.step, "month"
        else:
            counted, own = ((time - time[0]) / pd.Timedelta(seconds=1)).to_numpy(), "second"
        span = counted[-1] * _SECONDS[own]
        shortest = spacing.step * _SECONDS["month"] if spacing.unit == "month" else 0
        per = per or next(
            unit
            for unit, count in _USUAL.items()
            if span >= count * _SECONDS[unit] or _SECONDS[unit] <= shortest
        )
    else:
        counted, own = time.to_numpy(dtype=float) - float(time[0]), _unit_of_numbers(time)
    if per is None or per == own:
        return counted, own, []
    if own in _SECONDS:
        return counted * (_SECONDS[own] / _SECONDS[per]), per, []
    text = f"The series has no dates, so the rate is per {own}, not per {per}. Give it a column of dates."
    return counted, own, [Caution(text, "no_times")]


def _unit_of_numbers(time: pd.Index) -> str:
    name = str(time.name or "").strip()
    for word in name.lower().replace("(", " ").replace(")", " ").replace("_", " ").split():
        if (unit := _SHORT_NAMES.get(word, word.removesuffix("s"))) in _SECONDS:
            return unit
    if time[0] > 1000 and time[-1] < 2300:
        return "year"
    whole_steps = time.dtype.kind in "iu" and np.diff(time[:1000]).min() == 1
    return f"unit of {name}" if name else "observation" if whole_steps else "unit of time"
