"""A time far from all the others, as a mistyped year is. It levers a line, and a forecast starts from it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.prepare import Window
from tsboot_core.text.phrases import joined, show_time
from tsboot_core.types import Array

_MOST_STRAYS = 5  # at each end, and at most a tenth of the values
# The least gap that parts a stray from the rest: in their spans, their usual steps and their widest steps.
_SPANS, _USUAL_STEPS, _WIDEST_STEPS = 0.25, 10, 3


def stray_times(axis: TimeAxis) -> list[Caution]:
    """A warning that names them, with the window that leaves them out."""
    time = axis.time
    if time is None or not (isinstance(time, pd.DatetimeIndex) or time.dtype.kind in "fiu"):
        return []
    ticks: Array = time.asi8 if isinstance(time, pd.DatetimeIndex) else time.to_numpy()
    n, most = len(ticks), min(max(len(ticks) // 10, 1), _MOST_STRAYS)
    if n < 2 * most + 4:
        return []
    opening, closing = (np.diff(end.astype(float)) for end in (ticks[: most + 1], ticks[: -most - 2 : -1]))
    least = _SPANS * (float(ticks[-most - 1]) - float(ticks[most]))
    if max(opening.max(), -closing.min()) <= least:
        return []
    steps = np.diff(ticks[most:-most])
    least = max(least, _USUAL_STEPS * float(np.median(steps)), _WIDEST_STEPS * float(steps.max()))
    early, late = (int(np.flatnonzero(gaps > least).max(initial=-1)) + 1 for gaps in (opening, -closing))
    if not early + late:
        return []
    strays = [show_time(one) for one in (*time[:early], *time[n - late :])]
    subject, them = ("The time {} lies", "it") if len(strays) == 1 else ("The times {} lie", "them")
    text = (
        f"{subject.format(joined(strays))} far from all the others, which run from {show_time(time[early])} "
        f"to {show_time(time[-late - 1])}, and the answer leans on {them}. Check {them} for a typing error, "
        f"or leave {them} out."
    )
    rest = Window(axis.name_of(early) if early else None, axis.name_of(n - late - 1) if late else None)
    return [Caution(text, "stray_time", rest, {"times": strays})]
