"""The allowance for slow drift: how much further a short-memory interval must reach.

A stretch cannot prove that drift is absent, so the error is a mixture of Student distributions: the
short-memory one, and one for each model of drift, weighted by how well it explains the influence series.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import expit, stdtr, stdtridf, stdtrit

from tsboot_core.cautions import Caution
from tsboot_core.dependence.correlation import ranks
from tsboot_core.dependence.drift_models import DriftFit, fit_models, without_cycles
from tsboot_core.dependence.sieve import pool
from tsboot_core.types import Array

MEMORIES = ("auto", "short", "long")

_PRIOR_ODDS = 0.6
_SPREAD_ODDS = 2.25  # calm and stormy spells are that much commoner than a drifting level
_DOUBTFUL, _CONVINCING = 0.5, 1.25  # between these odds "auto" moves from no allowance to all of it
_LIKE_ITS_RANKS = 0.95  # a correlation; that of normal values is 0.98
_LIKELY = 0.85
_MATTERS = 1.2  # the least widening that is worth a second interval or a warning
_FEWEST_VALUES = 8
_FEWEST_DEGREES = 2.0
_ONE_ERROR = 0.6827  # the level of an interval that reaches one standard error
_USUAL_LEVEL = 0.95


@dataclass(frozen=True)
class SlowDrift:
    """What allowing for slow drift did to an interval.

    Attributes
    ----------
    probability
        That the series drifts slowly, judged from the data.
    widening
        How many times as many standard errors the interval reaches as the short-memory one. At least 1.
    short_low, short_high
        The limits if memory is short, as ``Automatic(memory="short")`` gives them.
    matters
        Whether the two intervals differ enough to be worth showing both.
    """

    probability: float
    widening: float
    short_low: float
    short_high: float

    @property
    def matters(self) -> bool:
        return self.widening >= _MATTERS


@dataclass(frozen=True, eq=False)
class Allowance:
    """For an error whose short-memory distribution is Student's, with these degrees of freedom.

    A short-memory reach of ``reaches[i]`` standard errors is to be multiplied by ``factors[i]``.
    """

    short_freedom: float
    probability: float | None = None  # None if memory was taken to be short
    reaches: Array = field(default_factory=lambda: np.ones(1))
    factors: Array = field(default_factory=lambda: np.ones(1))

    def factor(self, level: Any) -> Any:
        """What multiplies the reach of a two-sided interval at this level, or at each of an array of them."""
        if len(self.factors) == 1:
            return np.full(np.shape(level), self.factors[0])[()]
        return np.interp(np.abs(stdtrit(self.short_freedom, (1 + level) / 2)), self.reaches, self.factors)

    def short_reach(self, reach: float) -> float:
        """The number of short-memory standard errors that the allowance lengthens to ``reach``."""
        if not 0 < reach < math.inf or self.factors.max() == 1:
            return reach
        from scipy.optimize import brentq

        return float(
            brentq(lambda short: short * np.interp(short, self.reaches, self.factors) - reach, 0, reach)
        )

    @cached_property
    def error_factor(self) -> float:
        """What multiplies the standard error, and the replicates' deviations."""
        return float(self.factor(_ONE_ERROR))

    @property
    def degrees_of_freedom(self) -> float:
        """Those with which Student's t takes the widened standard error to the widened 95% reach."""
        extra, share = self.factor(_USUAL_LEVEL) / self.error_factor, (1 + _USUAL_LEVEL) / 2
        if extra <= 1:
            return self.short_freedom
        return min(float(stdtridf(share, extra * stdtrit(self.short_freedom, share))), self.short_freedom)

    @property
    def likely(self) -> bool:
        """Whether drift is likely, and large enough to matter."""
        return (self.probability or 0) >= _LIKELY and bool(self.factor(_USUAL_LEVEL) >= _MATTERS)

    def record(self, level: float, short_low: float, short_high: float) -> SlowDrift | None:
        """What a result keeps."""
        if self.probability is None:
            return None
        return SlowDrift(self.probability, float(self.factor(level)), float(short_low), float(short_high))

    def sentence(self, level: float) -> str:
        """For the end of an explanation, with its leading space; empty if little was added."""
        factor = self.factor(level)
        return f" To allow for slow drift, it reaches {factor:.1f} times as far." if factor >= 1.05 else ""

    def cautions(self) -> list[Caution]:
        text = (
            "The series seems to drift slowly, so another stretch of it could give another answer. "
            "The interval is widened to allow for that, but a drift slower than the whole series cannot be "
            "measured from it. A longer span of time helps more than closer readings."
        )
        return [Caution(text, "slow_drift")] if self.likely else []


def allowance_for(
    values: Array,
    standard_error: float,
    degrees_of_freedom: float,
    order: int,
    memory: str,
    *,
    spread: bool = False,
    weights: Array | None = None,
    basis: Array | None = None,
) -> Allowance:
    """For an error that is the mean of an influence series' ``values``, or their sum with ``weights``.

    The standard error, its degrees of freedom and the autoregression's order are those of short memory.
    ``spread`` says that the statistic measures spread, as a variance does. If the values are residuals,
    ``basis`` holds what was regressed out of them as orthonormal rows, a constant among them.
    """
    if memory == "short" or len(values) < _FEWEST_VALUES or not standard_error > 0:
        return Allowance(degrees_of_freedom)
    sums, width = pool(values)
    sums = without_cycles(sums / standard_error)
    if not np.ptp(sums) > 0:
        return Allowance(degrees_of_freedom)
    if basis is not None:
        basis = _pooled(basis, width) / math.sqrt(width)
    # Ranks weigh the evidence, where a few large values would hide a drift in all the others.
    ranked = ranks(sums)
    tame = sums @ ranked > _LIKE_ITS_RANKS * math.sqrt((sums @ sums) * (ranked @ ranked))
    fit = fit_models(sums if tame else ranked, order, basis)
    log_odds = fit.log_odds() + math.log(_PRIOR_ODDS * (_SPREAD_ODDS if spread else 1))
    probability, share = float(expit(log_odds)), _share(log_odds, memory)
    if not share:
        return Allowance(degrees_of_freedom, probability)
    fit = fit if tame else fit_models(sums, order, basis)
    if weights is None:
        variances = fit.variances() / len(values) ** 2
    else:
        smooth = _pooled(weights, width) / width
        # What the weights do between neighbours is no matter of drift, and keeps its share of the variance.
        variances = fit.variances(smooth) + max(1 - width * (smooth @ smooth) / (weights @ weights), 0)
    return _mixture(fit, variances, degrees_of_freedom, probability, share)


def _pooled(values: Array, width: int) -> Array:
    return np.add.reduceat(values, np.arange(0, values.shape[-1], width), axis=-1) if width > 1 else values


def _share(log_odds: float, memory: str) -> float:
    """How much of the allowance is made."""
    if memory == "long":
        return 1.0
    return min(max((log_odds - math.log(_DOUBTFUL)) / math.log(_CONVINCING / _DOUBTFUL), 0.0), 1.0)


def _mixture(fit: DriftFit, variances: Array, freedom: float, probability: float, share: float) -> Allowance:
    """``variances`` are in units of the short-memory one, below which no model may go."""
    weights = np.append(1 - probability, probability * fit.weights())
    scales = np.sqrt(np.append(1, np.maximum(variances, 1)))
    # Only the part of a variance that a model adds is as uncertain as that model.
    doubt = np.append(
        0, np.maximum(1 / np.maximum(fit.degrees_of_freedom(), _FEWEST_DEGREES) - 1 / freedom, 0)
    )
    degrees = 1 / (1 / freedom + (1 - scales**-2) * doubt)
    kept = weights > 1e-4
    weights, scales, degrees = weights[kept] / weights[kept].sum(), scales[kept], degrees[kept]
    # The mixture's tail at a few reaches, and the short-memory reach that has the same tail.
    reaches = scales.min() / 4 * (32 * scales.max() / scales.min()) ** np.linspace(0, 1, 24)
    short = -stdtrit(freedom, stdtr(degrees, -reaches[:, None] / scales) @ weights)
    return Allowance(freedom, probability, short, 1 + share * np.maximum(reaches / short - 1, 0))
