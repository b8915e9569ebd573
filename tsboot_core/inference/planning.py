"""How many values would give a margin that is asked for.

With m values in place of n, each limit's distance from the estimate, on the statistic's scale, is times

    √(n/m) × t(ν m/n) / t(ν) × a(m) / a(n),    a(m) = 1 + (a(n) − 1) n/m.

A longer series knows its standard error better, so the degrees of freedom ν grow with it. It also shows that
the drift which was allowed for as a precaution is not there, so the widening a fades.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from tsboot_core.dependence.sieve import FEWEST_DEGREES
from tsboot_core.errors import InputError
from tsboot_core.inference.distribution import student_t
from tsboot_core.inference.request import Confidence
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.checks import is_number
from tsboot_core.statistics.scales import LINEAR

_MOST_VALUES = 1e15
_UNSTEADY = "The series has no steady level, so the margin shrinks more slowly than usual, if at all."
_NO_ANSWER = {
    "trend": _UNSTEADY,
    "wander": _UNSTEADY,
    "shift": _UNSTEADY,
    "warm_up": _UNSTEADY,
    "too_short": "The series is too short to show how long its memory is. Ask again with a longer one.",
    "too_narrow": "This method's margin is too narrow already. Use the automatic method.",
    "runs_disagree": "The runs disagree, so longer ones need not narrow the margin. Add more runs.",
}


def values_needed(result: Any, margin: float) -> int:
    """For a ``BootstrapResult``, whose module is built on this one."""
    from scipy.optimize import brentq

    if not is_number(margin) or not 0 < margin < math.inf:
        raise InputError(f"The margin is {margin!r}. Give a number above 0, in the estimate's units.")
    if reason := _refusal(result):
        raise InputError(f"No number of values can be given. {reason}")

    def excess(log_length: float) -> float:
        return _margin_at(result, math.exp(log_length)) - margin

    ends = math.log(MIN_VALUES), math.log(_MOST_VALUES)
    if excess(ends[1]) > 0:
        raise InputError(f"No series could be long enough for a margin of {margin:g}. Ask for a wider one.")
    needed = MIN_VALUES if excess(ends[0]) <= 0 else math.ceil(math.exp(brentq(excess, *ends)) - 1e-6)
    if needed > result.n and any(warning.kind == "slow_drift" for warning in result.warnings):
        raise InputError(
            "No number of values can be given. The series seems to drift slowly, so the margin shrinks more "
            f"slowly than usual, at a rate that these data cannot show. Expect to need more than {needed:,} "
            "in all, which would do if the drift died out."
        )
    return needed


def _limits(result: Any) -> list[float]:
    return {"less": [result.high], "greater": [result.low]}.get(result.alternative, [result.low, result.high])


def _refusal(result: Any) -> str:
    if result.expected_at_length:
        return (
            f"The {result.statistic.describe()} depends on the length of the series, so a longer one would "
            "answer another question. Ask about a quantile, or pool runs of this length."
        )
    for warning in result.warnings:
        if warning.kind in _NO_ANSWER and warning.severity == "warning":
            return _NO_ANSWER[warning.kind]
    if not 0 < np.abs(np.subtract(_limits(result), result.estimate)).sum() < math.inf:
        return "The interval has no width or no end to start from. Ask again with a longer series."
    return ""


def _margin_at(result: Any, length: float) -> float:
    """Half the width, or the distance to a limit that stands alone."""
    allowance, growth = result._distribution.allowance, length / result.n
    freedom = allowance.short_freedom if allowance else math.inf
    probability = 1 - Confidence(result.confidence_level, alternative=result.alternative).tail
    now, then = student_t(np.array([freedom, max(freedom * growth, FEWEST_DEGREES)]), probability)
    factor = then / now / math.sqrt(growth)
    if result.drift and growth > 1 and getattr(result.scheme, "memory", "auto") != "long":
        factor *= (1 + (result.drift.widening - 1) / growth) / result.drift.widening
    values, scale = np.array([result.estimate, *_limits(result)]), result.statistic.scale
    with np.errstate(all="ignore"):
        scale = scale if np.isfinite(scale.forward(values)).all() else LINEAR
        steadied = scale.forward(values)
        moved = scale.back(steadied[0] + factor * (steadied - steadied[0]))
    return min(float(abs(moved[-1] - moved[-2])) / (len(values) - 1), 1e300)
