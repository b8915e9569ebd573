"""What a stretch hides of a variance or an autocorrelation, always on one side.

Centring takes the square of the mean's error out of every autocovariance, which under long memory is far more
than short memory allows (Hosking 1996). And most stretches of returns lie between the storms that make up
their variance. Each moves one limit out by its size.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from tsboot_core import tuning
from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.series.accumulation import accumulation_of
from tsboot_core.statistics import Sample
from tsboot_core.statistics.error import error_of
from tsboot_core.statistics.scales import LOG
from tsboot_core.statistics.stabilising import moved_by_adding
from tsboot_core.types import Array

_LEAST_MEMORY = 1.5  # an autocorrelation time, below which no drift would be found
# The probability of drift from which some of the loss is put back. A band's lags all lose it at once.
_DOUBTFUL, _DOUBTFUL_FOR_A_BAND, _RAMP = 0.7, 0.5, 0.2
_USUAL_STRETCH, _ENOUGH_TO_TELL = 120, 480  # in fewer, a slow cycle passes for drift


def hidden_by_drift(values: Array, series: AutocorrelationTime, memory: str, *, band: bool = False) -> float:
    """As a share of the variance."""
    if memory == "short" or (memory == "auto" and series.value < _LEAST_MEMORY):
        return 0.0
    allowance: Allowance = error_of(values - values.mean(), series, linear=True).allowance(memory)
    doubtful, enough = (_DOUBTFUL_FOR_A_BAND, _USUAL_STRETCH) if band else (_DOUBTFUL, _ENOUGH_TO_TELL)
    belief = 1.0 if memory == "long" else ((allowance.probability or 0) - doubtful) / _RAMP
    hidden = tuning.HIDDEN_BY_DRIFT * series.value / len(values) * (allowance.error_factor**2 - 1)
    return min(max(belief, 0), 1) * min(hidden, 2) * min(len(values) / enough, 1)


def unseen(sample: Sample, series: AutocorrelationTime | None, memory: str) -> float:
    """In the statistic's units, and negative if it is the lower limit that moves."""
    statistic, values = sample.statistic, sample.values
    if (
        series is None
        or memory == "short"
        or statistic.is_level
        or values.ndim > 1
        or sample.row_edges is not None
    ):
        return 0.0
    if not moved_by_adding(statistic, values, 1.0):
        return 0.0
    hidden = hidden_by_drift(values, series, memory)
    if math.isinf(statistic.bounds[1]):  # a correlation levels off by itself
        hidden /= 1 + hidden
    if (
        statistic.scale is LOG
        and statistic.span == 1
        and accumulation_of(sample.series) not in (None, "changes")
    ):
        hidden += tuning.STORMS_UNSEEN * math.sqrt(_USUAL_STRETCH / max(len(values), _USUAL_STRETCH))
    return moved_by_adding(statistic, values, hidden) if hidden else 0.0


def beyond(limits: Array, critical_values: Array, shift: Any, estimate: Any, highest: float) -> Array:
    """The limits on the side of the ``shift`` move by it, in full from one standard error on.

    Near the ``highest`` value that is possible there is less room, and they move in proportion.
    """
    room = 1.0 if math.isinf(highest) else (highest - limits) / np.maximum(highest - estimate, 1e-12)
    return limits + room * shift * np.clip(np.sign(shift) * critical_values, 0, 1)
