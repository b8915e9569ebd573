"""From an ordinary confidence level to the far tails that many comparisons call for.

Resamples are too few to show those, so Student's t leads there.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtri, stdtr, stdtrit

from tsboot_core.inference.result import BootstrapResult
from tsboot_core.questions.groups.hypotheses import implied_freedom
from tsboot_core.results import Estimate
from tsboot_core.statistics.scales import LINEAR, LOG

# Fewer give absurd widths far out, and no more coverage: intervals that miss are those that seemed sure.
_FEWEST_DEGREES = 6.0
_USUAL_TAIL = 0.975


def at_level(result: BootstrapResult, level: float) -> Estimate:
    """The same interval at a higher level. Its width in standard errors tells how heavy its tails are."""
    own = replace(result.estimates[0], drift=None)
    if level <= result.confidence_level or not (own.low < own.high and result.standard_error):
        return own
    scale = LINEAR if result.statistic.scale is LOG and own.low <= 0 else result.statistic.scale
    centre = np.clip(own.estimate, own.low, own.high)
    middle, ends = scale.forward(centre), scale.forward(np.array([own.low, own.high]))
    reach = np.ptp(ends) / 2 / (result.standard_error * scale.slope(centre))
    freedom = min(implied_freedom(reach, result.confidence_level), result.degrees_of_freedom or np.inf)
    far, near = stdtrit(max(freedom, _FEWEST_DEGREES), (1 + np.array([level, result.confidence_level])) / 2)
    low, high = np.clip(scale.back(middle + far / near * (ends - middle)), *result.statistic.bounds)
    return replace(own, low=min(float(low), own.low), high=max(float(high), own.high))


def normal_deviate(t: Any, freedom: Any) -> Any:
    """The normal deviate that is as rare as ``t``."""
    enough = np.maximum(freedom, _FEWEST_DEGREES)
    return -ndtri(stdtr(enough, -t * stdtrit(enough, _USUAL_TAIL) / stdtrit(freedom, _USUAL_TAIL)))
