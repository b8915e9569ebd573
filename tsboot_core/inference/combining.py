"""The sampling distribution of a number that is made of others, from theirs."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Self

import numpy as np

from tsboot_core.dependence.sieve import satterthwaite
from tsboot_core.inference.distribution import SamplingDistribution, student_t
from tsboot_core.inference.multiplicity import Multiplicity
from tsboot_core.statistics.scales import LINEAR, Scale
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class _Derived(SamplingDistribution):
    parts: tuple[SamplingDistribution, ...]

    @property
    def short(self) -> Self:
        return replace(self, parts=tuple(part.short for part in self.parts), allowance=None)


@dataclass(frozen=True, eq=False, kw_only=True)
class Adjusted(_Derived):
    """Of the same number as its one part, with other limits."""

    @classmethod
    def _like(cls, part: SamplingDistribution, **fields: Any) -> Self:
        shared = ("estimate", "standard_error", "degrees_of_freedom", "allowance", "bounds", "cautions")
        return cls(parts=(part,), **{key: getattr(part, key) for key in shared}, **fields)

    @property
    def possible(self) -> tuple[float, float]:
        return self.parts[0].possible

    def widening(self, tail: float) -> float:
        return self.parts[0].widening(tail)


@dataclass(frozen=True, eq=False, kw_only=True)
class Transformed(_Derived):
    """Of g(θ) for a rising g, whose limits are g of those of θ."""

    function: Callable[[Any], Any]

    @classmethod
    def of(cls, part: SamplingDistribution, function: Callable[[Any], Any], **fields: Any) -> Self:
        with np.errstate(all="ignore"):
            estimate, *bounds = map(float, function(np.array([part.estimate, *part.bounds])))
        found: dict[str, Any] = {"estimate": estimate, "bounds": tuple(bounds), "allowance": part.allowance}
        return cls(parts=(part,), function=function, **(found | fields))

    @classmethod
    def affine(cls, part: SamplingDistribution, offset: float, factor: float, **fields: Any) -> Self:
        """Of offset + factor × θ, for a factor of 0 or more."""
        kept = {
            "standard_error": part.standard_error and factor * part.standard_error,
            "degrees_of_freedom": part.degrees_of_freedom,
            "bounds": cls.bounds,
            "cautions": part.cautions,
        }
        return cls.of(part, partial(_affine, offset, factor), **(kept | fields))

    def limit(self, probabilities: Array) -> Array:
        with np.errstate(over="ignore"):
            return self.function(self.parts[0].limit(probabilities))

    def widening(self, tail: float) -> float:
        return self.parts[0].widening(tail)


def _affine(offset: float, factor: float, values: Array) -> Array:
    return offset + factor * values


@dataclass(frozen=True, eq=False, kw_only=True)
class IndependentSum(_Derived):
    """Of Σ wᵢ θᵢ on a ``scale``, for independent parts: a mean of runs or repeats, or a contrast of groups.

    Each part's margin mᵢ(p) is taken on the side that moves the sum towards p, which keeps any skewness
    (Zou and Donner 2008). Together the parts know their variance better than each does (Welch 1947), so

        margin(p) = t_ν(p) √Σ (wᵢ mᵢ(p) / t_νᵢ(p))²,    with Satterthwaite's ν.
    """

    weights: Array
    centres: Array  # on the scale; the margins are measured from these
    scale: Scale

    @classmethod
    def of(
        cls,
        parts: Sequence[SamplingDistribution],
        weights: Any,
        scale: Scale = LINEAR,
        centres: Array | None = None,
        **fields: Any,
    ) -> Self:
        weights, estimates = np.asarray(weights, float), np.array([part.estimate for part in parts])
        centres = scale.forward(estimates) if centres is None else centres
        variances = (weights * scale.slope(estimates) * [part.standard_error for part in parts]) ** 2
        estimate = np.float64(scale.back(weights @ centres))
        freedom = float(satterthwaite(variances, _freedoms(parts)))
        allowances = [part.allowance for part in parts if part.allowance]
        found: dict[str, Any] = {
            "estimate": float(estimate),
            "standard_error": math.sqrt(variances.sum()) / float(scale.slope(estimate)),
            "degrees_of_freedom": freedom if math.isfinite(freedom) else None,
            "allowance": max(allowances, key=lambda one: one.factors.max(), default=None),
        }
        return cls(parts=tuple(parts), weights=weights, centres=centres, scale=scale, **(found | fields))

    def limit(self, probabilities: Array) -> Array:
        both = np.concatenate([probabilities, 1 - probabilities])
        with np.errstate(divide="ignore", invalid="ignore"):
            found = self.scale.forward(np.array([part.limit(both) for part in self.parts]))
        own, opposite = np.split(found - self.centres[:, None], 2, axis=1)
        rising = self.weights[:, None] > 0
        own, opposite = np.where(rising, own, opposite), np.where(rising, opposite, own)
        # A limit that is cut off at zero is infinitely far on the log scale; the other stands in for it.
        endless = np.isinf(own).any(axis=0) if self.scale is LINEAR else (own == np.inf).any(axis=0)
        own, opposite = (np.where(endless, 1.0, one) for one in (own, opposite))
        margins = self.weights[:, None] * np.where(np.isfinite(own), own, -opposite)
        freedoms = _freedoms(self.parts)[:, None]
        errors = margins / student_t(freedoms, probabilities)
        critical = student_t(satterthwaite(errors**2, freedoms), probabilities)
        squares = (errors * np.abs(errors)).sum(axis=0)
        margin = critical * np.sign(squares) * np.abs(squares) ** 0.5
        margin = np.where(endless, np.copysign(np.inf, probabilities - 0.5), margin)
        return self.scale.back(self.weights @ self.centres + margin)

    def widening(self, tail: float) -> float:
        if all(part.widening(tail) == 1 for part in self.parts):
            return 1.0
        level = abs(1 - 2 * tail)
        return float(np.fmax(self.half_width(level) / (self.short.half_width(level) or math.inf), 1.0))


def _freedoms(parts: Sequence[SamplingDistribution]) -> Array:
    return np.array([part.degrees_of_freedom or np.inf for part in parts])


@dataclass(frozen=True, eq=False, kw_only=True)
class Ratio(SamplingDistribution):
    """Of top ÷ bottom, by Fieller (1954): every ρ for which top − ρ × bottom could be zero.

    The squared margin of that difference is nearly quadratic in ρ. It is matched at 0, at ρ = ``near`` and
    far out, so the ratio is clear of zero just when the top is.
    """

    parts: tuple[SamplingDistribution, ...]  # the top, the bottom, and the difference at ``near``
    near: float
    steepest: float  # the most that the bottom's margin can be
    of_short_memory: Ratio | None

    @classmethod
    def of(
        cls,
        top: SamplingDistribution,
        bottom: SamplingDistribution,
        difference_at: Callable[[float], SamplingDistribution],
        level: float,
        steepest: float = math.inf,
    ) -> Self | None:
        """None unless the bottom is clearly above zero."""
        if not min(bottom.half_width(level), steepest) < bottom.estimate:
            return None
        near = math.copysign(max(abs(top.estimate), top.half_width(level)), top.estimate) / bottom.estimate
        difference_at, short = cache(difference_at), None
        if top.allowance and top.allowance.factors.max() > 1:
            short = cls.of(top.short, bottom.short, lambda at: difference_at(at).short, level, steepest)
        return cls(
            of_short_memory=short,
            parts=(top, bottom, difference_at(near) if near else top),
            estimate=top.estimate / bottom.estimate,
            allowance=top.allowance,
            near=near,
            steepest=steepest,
        )

    @property
    def short(self) -> Ratio:
        return self.of_short_memory or replace(self, parts=tuple(part.short for part in self.parts))

    def limit(self, probabilities: Array) -> Array:
        if not self.near:
            return np.zeros_like(probabilities)
        top, bottom = (part.estimate for part in self.parts[:2])
        at_zero, far_out, at_near = ((part.limit(probabilities) - part.estimate) ** 2 for part in self.parts)
        far_out = np.minimum(far_out, self.steepest**2)
        lean = (at_zero + far_out * self.near**2 - at_near) / (2 * self.near)
        a, b, c = bottom**2 - far_out, top * bottom - lean, top**2 - at_zero
        side = np.where(probabilities < 0.5, -1, 1)
        roots = (b + side * np.sqrt(np.maximum(b * b - a * c, 0))) / np.where(a > 0, a, 1)
        return np.where(a > 0, roots, side * np.inf)

    def widening(self, tail: float) -> float:
        return self.parts[0].widening(tail)


@dataclass(frozen=True, eq=False, kw_only=True)
class Simultaneous(Adjusted):
    """Limits that hold together with those of other numbers: other series, or other dates that were tried."""

    multiplicity: Multiplicity

    @classmethod
    def of(cls, single: SamplingDistribution, multiplicity: Multiplicity) -> Self:
        return cls._like(single, multiplicity=multiplicity)

    def limit(self, probabilities: Array) -> Array:
        return self.parts[0].limit(self.multiplicity.for_each(probabilities))

    def widening(self, tail: float) -> float:
        return self.parts[0].widening(float(self.multiplicity.for_each(tail)))
