"""Whether series are compared as a pair, as independent groups, or in a ranking."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.groups import MAX_RECORDINGS
from tsboot_core.questions.many.members import shared_places
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Statistic


def share_times(every: Sequence[Series], *, one_table: bool = False) -> bool:
    """Whether some series has half of its times in common with others.

    Without times only the columns of ``one_table`` can be lined up, by their rows.
    """
    times = [series.time for series in every if series.time is not None]
    clocks = {(time.dtype.kind == "M", getattr(time, "tz", None) is None) for time in times}
    comparable = len(times) == len(every) and len(clocks) == 1 and all(time.is_unique for time in times)
    if len(every) < 2 or not (comparable or one_table):
        return False
    places = shared_places(every)
    is_shared = np.bincount(np.concatenate(places)) > 1
    return any(is_shared[own].sum() >= max(len(own) / 2, MIN_VALUES) for own in places)


def choose_design(
    count: int, statistic: Statistic, *, shared: bool, repeats: bool = False, forecasts: bool = False
) -> str:
    """One of "paired", "independent" and "ranking", for so many series.

    Series with ``shared`` times may move together, so they are never taken to be independent unless the user
    has declared ``repeats``. A ranking holds however they move, and takes any statistic and any number.
    """
    if count == 2 and (forecasts or (shared and not repeats and isinstance(statistic, Mean))):
        return "paired"
    if not forecasts and (repeats or (not shared and count <= MAX_RECORDINGS)):
        return "independent"
    return "ranking"
