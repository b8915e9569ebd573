"""Limits that stay within what is possible, and limits that the data cannot give."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.special import bdtr

from tsboot_core.cautions import Caution
from tsboot_core.inference.combining import Adjusted
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.request import Confidence
from tsboot_core.series.possible import Range
from tsboot_core.statistics import Sample
from tsboot_core.types import Array

_BENDS_AT = 2 / 3  # of the way from the estimate to an end


def kept_within(limits: Any, estimate: Any, possible: Range) -> Array:
    """Limits of the form estimate ± margin, bent so that they near an end and never reach it.

    An amount varies less the nearer it is to zero, so a margin that suits the estimate is too long down
    there. One that goes the share u of the way to the end is kept up to u₀ = ⅔, and after that leaves
    (1 − u₀)² / (u − 2u₀ + 1) of the way. That is always less than the 1 / (1 + u) which is exact if the error
    is in proportion to the truth.
    """
    limits = np.asarray(limits, dtype=float)
    for end in filter(math.isfinite, possible):
        with np.errstate(all="ignore"):
            way = (limits - estimate) / (end - estimate)
            left = (1 - _BENDS_AT) ** 2 / (way - 2 * _BENDS_AT + 1)
            limits = np.where((way > _BENDS_AT) & (end != estimate), end + (estimate - end) * left, limits)
    return np.clip(limits, *possible)


@dataclass(frozen=True, eq=False, kw_only=True)
class Bounded(Adjusted):
    """Limits within the ``ends`` of what is possible: ``bent`` as they near them, or else cut off there."""

    ends: Range
    bent: bool

    @property
    def possible(self) -> Range:
        return self.ends

    @classmethod
    def of(cls, part: SamplingDistribution, possible: Range, *, bent: bool = True) -> SamplingDistribution:
        """The ``part`` itself if its own bounds are as close, or if its estimate is not possible."""
        low, high = possible
        if (low <= part.bounds[0] and part.bounds[1] <= high) or not low <= part.estimate <= high:
            return part
        return cls._like(part, ends=possible, bent=bent)

    def limit(self, probabilities: Array) -> Array:
        limits = self.parts[0].limit(probabilities)
        return kept_within(limits, self.estimate, self.possible) if self.bent else limits.clip(*self.possible)

    def tails(self, value: float) -> tuple[float, float]:
        end = self.possible[int(value > self.estimate)]
        beyond = not self.possible[0] <= value <= self.possible[1]
        if self.bent and not beyond and math.isfinite(end) and self.estimate not in (value, end):
            left, beyond = (end - value) / (end - self.estimate), value == end
            if 0 < left < 1 - _BENDS_AT:
                way = (1 - _BENDS_AT) ** 2 / left + 2 * _BENDS_AT - 1
                value = self.estimate + way * (end - self.estimate)
        return self.parts[0].tails(math.copysign(1e300, value - self.estimate) if beyond else value)

    def sentence(self, confidence: Confidence) -> str:
        """For the end of an explanation, with its leading space; empty if no limit was moved."""
        if self.interval(confidence) == self.parts[0].interval(confidence):
            return ""
        low, high = (f"{end:,g}".replace("-", "−") for end in self.ends)
        span = f"below {low}" if math.isinf(self.ends[1]) else f"outside {low} to {high}"
        span = f"above {high}" if math.isinf(self.ends[0]) else span
        how = "bend away from that" if self.bent else "stop there"
        return f" For data like these it cannot lie {span}, so the limits {how}."


@dataclass(frozen=True, eq=False, kw_only=True)
class FarQuantile(Adjusted):
    """Of a quantile that may lie beyond all the ``ordered`` values, as it does with probability qⁿ or more.

    Then it has no limit on that side. On the other it reaches at least the value that is an exact limit for
    independent data (Thompson 1936).
    """

    q: float
    ordered: Array

    @classmethod
    def of(cls, part: SamplingDistribution, sample: Sample, confidence: Confidence) -> SamplingDistribution:
        """The ``part`` itself unless the statistic is such a quantile."""
        q = sample.statistic.quantile_level
        if q is None or max(q, 1 - q) ** sample.n <= confidence.tail:
            return part
        found = cls._like(part, q=q, ordered=np.sort(sample.values))
        return replace(found, standard_error=max(part.standard_error or 0.0, found._error_in_a_long_tail))

    @property
    def _error_in_a_long_tail(self) -> float:
        """That of carrying an exponential tail on from the √n furthest values (Weissman 1978).

        Resamples cannot pass the furthest, so their own spread would make any two series seem to differ.
        """
        n = len(self.ordered)
        count, outward = math.isqrt(n), self.ordered if self.q > 0.5 else -self.ordered[::-1]
        scale = float(outward[-count:].mean() - outward[-count - 1])
        return scale * math.sqrt(1 + math.log(count / (n * min(self.q, 1 - self.q))) ** 2 / count)

    def limit(self, probabilities: Array) -> Array:
        n, own = len(self.ordered), self.parts[0].limit(probabilities)
        at_most = bdtr(np.arange(n + 1), n, self.q)  # that so many values lie below the quantile
        exact = np.concatenate([[-np.inf], self.ordered, [np.inf]])
        lower = np.minimum(own, exact[at_most.searchsorted(probabilities, "right").clip(max=n)])
        upper = np.maximum(own, exact[at_most.searchsorted(probabilities).clip(max=n) + 1])
        return np.where(probabilities < 0.5, lower, upper)


def values_to_bound(sample: Sample, confidence: Confidence) -> list[Caution]:
    """For a quantile whose far limit was asked for, and lies beyond the data: how many values would do."""
    q, n = sample.statistic.quantile_level, sample.n
    if q is None or confidence.alternative == ("greater" if q > 0.5 else "less"):
        return []
    if (needed := math.ceil(math.log(confidence.tail) / math.log(max(q, 1 - q)))) <= n:
        return []
    side, end = ("upper", "above the highest") if q > 0.5 else ("lower", "below the lowest")
    text = (
        f"The data set no {side} limit on the {100 * q:g}% quantile, which may well lie {end} of these {n:,} "
        f"values. A limit would take at least {needed:,} values, and more if extremes come in clusters. Use "
        "a longer series, or a less extreme quantile."
    )
    return [Caution(text, "few_beyond", figures={"values": n, "values_needed": needed})]


def respecting_data(
    distribution: SamplingDistribution, sample: Sample, confidence: Confidence, *, bent: bool
) -> SamplingDistribution:
    """The default's limits for a statistic, held to what its data can show and what they plainly are."""
    far = FarQuantile.of(distribution, sample, confidence)
    return Bounded.of(far, sample.possible, bent=bent and far is distribution)


def far_beyond(
    plain: SamplingDistribution, shown: SamplingDistribution, replicates: Array, confidence: Confidence
) -> list[Caution]:
    """Whether a limit passes the furthest resample by more than all the resamples span.

    The ``plain`` limit is judged, before it was bent to the one that is ``shown``.
    """
    lowest, highest = np.nanmin(replicates), np.nanmax(replicates)
    sides = (("lower", -1, lowest), ("upper", 1, highest))
    limits = plain.interval(confidence), shown.interval(confidence)
    for (side, sign, furthest), reach, limit in zip(sides, *limits, strict=True):
        is_open = confidence.alternative == ("less" if sign < 0 else "greater") or math.isinf(limit)
        if not is_open and sign * (reach - furthest) > highest - lowest > 0 < sign * (limit - furthest):
            text = (
                f"The {side} limit, {limit:,.4g}, is a guess: no resample went beyond {furthest:,.4g}. The "
                "series holds too few independent stretches to say how far the truth may lie. Use a longer "
                "series."
            )
            return [Caution(text, "beyond_resamples", figures={"limit": limit, "furthest": float(furthest)})]
    return []
