"""How many values make a year, for annualising."""

from __future__ import annotations

import numpy as np
import pandas as pd

from tsboot_core.series.series import Series
from tsboot_core.series.spacing import DAY, find_spacing, on_one_clock

# Working days, days, weeks, fortnights, months, quarters, halves and years.
_CUSTOMARY = np.array([252, 365, 52, 26, 12, 4, 2, 1])
_YEAR = 365.25 * DAY
_NEAR = 0.06
_YEARS = (1500, 2200)


def values_a_year(series: Series) -> float | None:
    """The customary number if the data are near one, else their own rate; None without a calendar."""
    time, spacing = series.time, find_spacing(series.time)
    if time is None or spacing is None:
        return None
    if not isinstance(time, pd.DatetimeIndex):
        is_years = _YEARS[0] < time[0] and time[-1] < _YEARS[1] and spacing.step <= 1
        return _customary(1 / spacing.step) if is_years else None
    if spacing.unit == "month":
        return _customary(12 / spacing.step)
    days, counts = np.unique(on_one_clock(time).to_numpy().astype("datetime64[D]"), return_counts=True)
    if spacing.unit == "second" and spacing.step > 1.5 * DAY:
        return _customary(_YEAR / spacing.step)
    # Holidays and holes in the record do not change how long a period is, so only the pattern counts: five,
    # six or seven days a week, with so many values on a usual day.
    weekdays = np.bincount(days.view(np.int64) % 7, minlength=7)
    working = 7 if len(days) < 5 else int(np.count_nonzero(weekdays > weekdays.max() / 4))
    a_day = float(np.median(counts)) if len(days) > 2 else DAY / spacing.step
    return round((365 if working == 7 else 252 * working / 5) * a_day)


def _customary(rate: float) -> float:
    nearest = int(_CUSTOMARY[np.argmin(np.abs(_CUSTOMARY / rate - 1))])
    return nearest if abs(nearest / rate - 1) < _NEAR else float(f"{rate:.4g}")
