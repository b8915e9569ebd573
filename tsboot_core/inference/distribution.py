"""The sampling distribution of an estimate, from which every limit and every p-value is read.

It is kept as a confidence distribution (Xie and Singh 2013): ``limit(p)`` is the value that the truth lies
below in a share p of samples. So

    interval at level 1 − α = [limit(α/2), limit(1 − α/2)],    p-value of θ = 2 min(p, 1 − p) at limit(p) = θ,

and the two always agree. ``combining`` makes the distribution of a sum, a ratio or many numbers at once
from those of its parts.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.inference.request import Confidence
from tsboot_core.results import Estimate, SlowDrift
from tsboot_core.statistics.scales import LINEAR, LOG, Scale
from tsboot_core.types import Array

# From probabilities to limits.
Limit = Callable[[Array], Array]

_TABLE_STEPS = 40
_USUAL_TAILS = (0.25, 0.2, 0.1, 0.05, 0.025, 0.01, 0.005)
_STEADY_TAIL = 0.025
_FURTHEST_DEVIATE = 7.0  # beyond which 1 − p has too few digits


@dataclass(frozen=True, eq=False, kw_only=True)
class SamplingDistribution(ABC):
    """``standard_error`` and ``degrees_of_freedom`` include the ``allowance`` for long memory, if any."""

    estimate: float = 0.0
    standard_error: float | None = None
    degrees_of_freedom: float | None = None
    allowance: Allowance | None = None
    bounds: tuple[float, float] = (-np.inf, np.inf)
    cautions: tuple[Caution, ...] = ()

    @abstractmethod
    def limit(self, probabilities: Array) -> Array:
        """The value that the truth lies below with each of these probabilities."""

    @property
    @abstractmethod
    def short(self) -> SamplingDistribution:
        """The same limits if memory is short."""

    @property
    def possible(self) -> tuple[float, float]:
        """Where limits can lie. The data may show ends within the ``bounds``, which open sides run to."""
        return self.bounds

    def tails(self, value: float) -> tuple[float, float]:
        """The probabilities that the truth lies at or below a value, and at or above it."""
        from scipy.optimize import brentq

        def excess(z: float) -> float:
            return float(np.clip(self.limit(ndtr(np.array([z])))[0] - value, -1e300, 1e300))

        z = _FURTHEST_DEVIATE
        if (lowest := excess(-z)) == (highest := excess(z)) == 0:
            return 1.0, 1.0
        if lowest < 0 < highest:
            z = brentq(excess, -z, z, xtol=1e-10)
        elif lowest >= 0:
            z = -z
        return float(ndtr(z)), float(ndtr(-z))

    def p_value(self, null: float, alternative: str = "two-sided") -> float:
        below, above = self.tails(null)
        return {"greater": below, "less": above}.get(alternative, min(2 * below, 2 * above, 1.0))

    def interval(self, confidence: Confidence) -> tuple[float, float]:
        """The open side of a one-sided interval runs to the end of the estimate's range."""
        low, high = np.clip(
            self.limit(np.array([confidence.tail, 1 - confidence.tail])), *self.bounds
        ).tolist()
        return (
            self.bounds[0] if confidence.alternative == "less" else low,
            self.bounds[1] if confidence.alternative == "greater" else high,
        )

    def half_width(self, level: float) -> float:
        low, high = self.limit(np.array([1 - level, 1 + level]) / 2)
        return float(high - low) / 2

    def widening(self, tail: float) -> float:
        """How many times as far the allowance for long memory puts a limit with this tail."""
        return float(self.allowance.factor(1 - 2 * tail)) if self.allowance else 1.0

    def row(self, name: str, confidence: Confidence, kind: type[Estimate] = Estimate) -> Any:
        """What a result shows of it."""
        interval, drift = self.interval(confidence), None
        if self.allowance and self.allowance.probability is not None:
            widening = self.widening(confidence.tail)
            short = self.short.interval(confidence) if widening > 1 else interval
            drift = SlowDrift(self.allowance.probability, widening, *short)
        numbers = float(self.estimate), *interval, self.standard_error, self.degrees_of_freedom
        return kind(name, *numbers, drift, _distribution=self, _alternative=confidence.alternative)


@dataclass(frozen=True, eq=False, kw_only=True)
class StudentT(SamplingDistribution):
    """limit(p) = estimate + s t_ν(p) a(p), where s and ν are of short memory, and a(p) is the allowance."""

    standard_error: float
    allowance: Allowance

    @classmethod
    def of(cls, estimate: float, short_error: float, allowance: Allowance) -> Self:
        return cls(
            estimate=float(estimate),
            standard_error=short_error * allowance.error_factor,
            degrees_of_freedom=allowance.degrees_of_freedom,
            allowance=allowance,
            cautions=tuple(allowance.cautions()),
        )

    @property
    def _short_error(self) -> float:
        return self.standard_error / self.allowance.error_factor

    @property
    def short(self) -> StudentT:
        return self.of(self.estimate, self._short_error, Allowance(self.allowance.short_freedom))

    def _margin(self, probabilities: Any) -> Any:
        critical = stdtrit(self.allowance.short_freedom, probabilities)
        return self._short_error * critical * self.allowance.factor_at(critical)

    def limit(self, probabilities: Array) -> Array:
        return self.estimate + self._margin(probabilities)

    def half_width(self, level: float) -> float:
        return float(self._margin((1 + level) / 2))

    def tails(self, value: float) -> tuple[float, float]:
        distance = value - self.estimate
        if not self.standard_error:
            return float(distance >= 0), float(distance <= 0)
        t = np.copysign(self.allowance.short_critical_value(abs(distance) / self._short_error), distance)
        below, above = stdtr(self.allowance.short_freedom, np.array([t, -t])).tolist()
        return below, above


@dataclass(frozen=True, eq=False, kw_only=True)
class Tabulated(SamplingDistribution):
    """Limits from resamples, as far into the tails as they can tell.

    The usual levels, and the one that was asked for, are in the table. Between its rows a limit is linear in
    the normal deviate. Beyond the ``steady_tail`` few resamples are left, so the margin there is carried on
    as Student's t would carry it, on the ``scale``.
    """

    probabilities: Array
    limits: Array
    short_limits: Array
    steady_tail: float
    scale: Scale = LINEAR

    @classmethod
    def of(
        cls, limit: Limit, confidence: Confidence, count: int, short_limit: Limit | None = None, **fields: Any
    ) -> Self:
        """From ``count`` resamples."""
        tail = min(confidence.tail, 1 - confidence.tail)
        probabilities, bounds = _probabilities(tail, count), fields.get("bounds", cls.bounds)
        first = int(probabilities.searchsorted(tail))
        limits = short = _rising(np.clip(limit(probabilities), *bounds), first)
        if short_limit:
            short = _rising(np.clip(short_limit(probabilities), *bounds), first)
        steady = min(tail, _STEADY_TAIL)
        return cls(
            probabilities=probabilities, limits=limits, short_limits=short, steady_tail=steady, **fields
        )

    @property
    def short(self) -> Tabulated:
        freedom = self.allowance.short_freedom if self.allowance else self.degrees_of_freedom
        return replace(self, limits=self.short_limits, degrees_of_freedom=freedom, allowance=None)

    def widening(self, tail: float) -> float:
        """One limit may have been moved although the allowance's factor is 1."""
        if (factor := super().widening(tail)) > 1 or self.limits is self.short_limits:
            return factor
        level = abs(1 - 2 * tail)
        return max(self.half_width(level) / (self.short.half_width(level) or np.inf), 1.0)

    def limit(self, probabilities: Array) -> Array:
        steady = np.clip(probabilities, self.steady_tail, 1 - self.steady_tail)
        limits = np.interp(ndtri(steady), ndtri(self.probabilities), self.limits)
        if np.abs(steady - probabilities).max() < 1e-15:
            return limits
        scale = LINEAR if self.scale is LOG and min(limits.min(), self.estimate) <= 0 else self.scale
        middle = scale.forward(np.interp(0.5, self.probabilities, self.limits))
        freedom = max(
            tuning.SHARE_OF_DEGREES_IN_A_FAR_TAIL * (self.degrees_of_freedom or np.inf),
            tuning.FEWEST_DEGREES_IN_A_FAR_TAIL,
        )
        further = student_t(freedom, probabilities) / student_t(freedom, steady)
        carried = np.clip(scale.back(middle + further * (scale.forward(limits) - middle)), *self.bounds)
        return np.where(steady == probabilities, limits, carried)

    def tails(self, value: float) -> tuple[float, float]:
        """They stop at the ends of the table, beyond which resamples tell nothing."""
        below = self._probability_at(value, int(self.limits.searchsorted(value, "right")))
        return below, 1 - self._probability_at(value, int(self.limits.searchsorted(value, "left")))

    def _probability_at(self, value: float, place: int) -> float:
        """The value lies between the limits ``place − 1`` and ``place``."""
        if not 0 < place < len(self.probabilities):
            return float(self.probabilities[0 if place == 0 else -1])
        pair = slice(place - 1, place + 1)
        if not np.isfinite(self.limits[pair]).all():
            return float(self.probabilities[pair][np.isfinite(self.limits[pair]).argmax()])
        return float(ndtr(np.interp(value, self.limits[pair], ndtri(self.probabilities[pair]))))


def student_t(degrees_of_freedom: Any, probabilities: Any) -> Any:
    """Quantiles of Student's t, for ratios of them: at the median, where all are 0, those just beside it."""
    beside = np.where(np.abs(probabilities - 0.5) < 1e-6, 0.51, probabilities)
    return np.where(np.isinf(degrees_of_freedom), ndtri(beside), stdtrit(degrees_of_freedom, beside))


def _rising(limits: Array, first: int) -> Array:
    """Chance can put neighbouring limits out of order. Those that were asked for stay as they are."""
    limits, last = np.array(limits, dtype=float), len(limits) - 1 - first
    limits[first::-1] = np.fmin.accumulate(limits[first::-1])
    limits[last:] = np.fmax.accumulate(limits[last:])
    limits[first:last] = np.fmin(np.fmax.accumulate(limits[first:last]), limits[last])
    return limits


@lru_cache(maxsize=16)
def _probabilities(tail: float, count: int) -> Array:
    least = min(1 / (2 * count + 2), tail / 2)
    tails = np.union1d(ndtr(np.linspace(ndtri(least), -0.01, _TABLE_STEPS)), _USUAL_TAILS)
    tails = np.union1d(tails[(tails > 0.999 * least) & ~np.isclose(tails, tail, 1e-9, 0)], tail)
    probabilities = np.concatenate([tails, 1 - tails[::-1]])
    probabilities.flags.writeable = False
    return probabilities


def quantiles(ordered: Array, probabilities: Array) -> Array:
    """As ``np.quantile``, which is slow for many probabilities, of rows that are already sorted."""
    places = np.asarray(probabilities) * (ordered.shape[-1] - 1)
    below = np.minimum(places.astype(int), ordered.shape[-1] - 2)
    lower = ordered.take(below, axis=-1)
    return lower + (places - below) * (ordered.take(below + 1, axis=-1) - lower)
