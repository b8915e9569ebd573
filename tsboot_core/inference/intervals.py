"""From replicates to limits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from tsboot_core.cautions import Caution
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.dependence.sieve import degrees_of_freedom
from tsboot_core.errors import InputError
from tsboot_core.inference.bounded import Bounded, far_beyond, respecting_data
from tsboot_core.inference.cautions import model_warnings
from tsboot_core.inference.distribution import Limit, Tabulated, quantiles
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.request import Request
from tsboot_core.schemes.base import Draws, Resampler
from tsboot_core.schemes.blocks import BlockResampler
from tsboot_core.statistics import Function, Sample
from tsboot_core.statistics.scales import LINEAR, Scale
from tsboot_core.types import Array


@dataclass(eq=False)
class Replicates:
    """The draws of one number as an interval sees them, and what went wrong on the way.

    ``own_error`` gives the estimate's standard error, found as a replicate's own is.
    """

    resampler: Resampler
    sample: Sample
    draws: Draws
    influence: Callable[[], Array]
    own_error: Callable[[], Any]
    warnings: list[Caution] = field(default_factory=list)
    # The interval that stood in for one that could not be formed.
    fallback: str | None = None

    @property
    def estimate(self) -> float:
        return self.sample.estimate

    @cached_property
    def deviations(self) -> Array:
        """The replicates' errors, without those for which the statistic is undefined."""
        deviations, statistic = self.draws.deviations(), self.sample.statistic
        defined = np.isfinite(deviations)
        count, lost = len(defined), int(np.count_nonzero(~defined))
        if not lost:
            return deviations
        cause = statistic.call.faults.excuse(count) if isinstance(statistic, Function) else ""
        undefined = f"The {statistic.describe()} is undefined for {lost:,} of {count:,} resamples"
        if lost > count / 2 or count - lost < 2:
            raise InputError(
                f"{undefined}: the series varies too little. Use longer blocks, a longer series or another "
                "statistic."
            )
        text = f"{undefined}, which are left out. {cause}The interval may be too narrow."
        self.warnings.append(Caution(text, "undefined_resamples"))
        return deviations[defined]

    @cached_property
    def ordered(self) -> Array:
        return np.sort(self.deviations)

    @cached_property
    def standard_error(self) -> float:
        if self.resampler.spread_about_estimate:
            return float(np.sqrt(np.mean(self.deviations**2)))
        return float(self.deviations.std(ddof=1))

    @property
    def degrees_of_freedom(self) -> float | None:
        """How well a studentised replicate knows its own standard error; None if it has none."""
        if self.draws.errors is None:
            return None
        errors = self.draws.errors * self.sample.statistic.scale.slope(self.draws.values)
        logs = np.log(errors[(errors > 0) & (errors < np.inf)])
        return degrees_of_freedom(4 * logs.var()) if len(logs) and logs.var() else None

    def finding(
        self,
        limit: Callable[..., Array],
        request: Request,
        interval: str,
        explanation: str,
        allowance: Allowance | None = None,
        *,
        bent: bool = True,
        **evidence: Any,
    ) -> Finding:
        """The default gives an ``allowance``, and a ``limit`` that takes the factors which widen it too.

        Its limits are ``bent`` away from impossible values. Those of a named scheme are only cut off there.
        """
        resampler, statistic, deviations = self.resampler, self.sample.statistic, self.draws.deviations()
        factor, cautions, widened = 1.0, [], limit
        if allowance:
            factor, cautions = allowance.error_factor, allowance.cautions()
            deviations = deviations + (factor - 1) * (deviations - self.deviations.mean())
            explanation += allowance.sentence(request.two_sided_level)

            def widened(probabilities: Array) -> Array:
                return limit(probabilities, allowance.factor(2 * probabilities - 1))

        with np.errstate(divide="ignore", invalid="ignore"):
            freedom = allowance.degrees_of_freedom if allowance else self.degrees_of_freedom
        found = Tabulated.of(
            widened,
            request,
            len(self.deviations),
            limit if allowance and allowance.factors.max() > 1 else None,
            estimate=self.estimate,
            standard_error=self.standard_error * factor,
            degrees_of_freedom=freedom,
            allowance=allowance,
            bounds=statistic.bounds,
            scale=statistic.scale,
        )
        if allowance:
            distribution = respecting_data(found, self.sample, request, bent=bent)
            cautions += far_beyond(found, distribution, self.estimate + deviations, request)
        else:
            distribution = Bounded.of(found, self.sample.possible, bent=False)
        evidence.update(
            selection=resampler.selection, model=resampler.model, model_checks=resampler.model_checks
        )
        return Finding(
            sample=self.sample,
            distribution=distribution,
            deviations=deviations,
            scheme=resampler.scheme,
            interval=self.fallback or interval,
            explanation=explanation,
            warnings=(*resampler.warnings, *self.warnings, *model_warnings(resampler), *cautions),
            evidence=evidence,
        )


def each_number(resampler: Resampler, draws: Draws) -> list[Replicates]:
    """The replicates of each number that the statistic gives."""
    whole, own_errors = resampler.sample, cache(resampler.standard_error)
    if draws.values.ndim == 1:
        return [Replicates(resampler, whole, draws, lambda: whole.rows.influence, own_errors)]

    def one(place: int, sample: Sample) -> Replicates:
        errors = None if draws.errors is None else draws.errors[place]
        own = replace(draws, values=draws.values[place], centre=draws.centre[place], errors=errors)
        return Replicates(
            resampler, sample, own, lambda: whole.rows.influence[place], lambda: own_errors()[place]
        )

    return [one(place, sample) for place, sample in enumerate(whole.parts())]


def tails(level: float) -> list[float]:
    return [(1 - level) / 2, (1 + level) / 2]


def normal(replicates: Replicates, request: Request) -> Limit:
    return lambda probabilities: replicates.estimate + ndtri(probabilities) * replicates.standard_error


def log_normal(replicates: Replicates, request: Request) -> Limit:
    """Normal for the logarithm of the estimate, by the delta method."""
    estimate = replicates.estimate
    if estimate <= 0 or abs(ndtri(request.tail)) * replicates.standard_error > 50 * estimate:
        raise InputError(
            f"A log-normal interval needs an estimate clearly above zero, and this one is {estimate:.4g}. "
            "Choose another interval."
        )
    step = replicates.standard_error / estimate
    return lambda probabilities: estimate * np.exp(np.minimum(ndtri(probabilities) * step, 100))


def percentile(replicates: Replicates, request: Request) -> Limit:
    return lambda probabilities: replicates.estimate + quantiles(replicates.ordered, probabilities)


def basic(replicates: Replicates, request: Request) -> Limit:
    """The hybrid interval: the estimate less the quantiles of its error."""
    return lambda probabilities: replicates.estimate - quantiles(replicates.ordered, 1 - probabilities)


def bca(replicates: Replicates, request: Request) -> Limit:
    """Efron's (1987) bias-corrected and accelerated interval. Ties with the estimate count half."""
    assert isinstance(replicates.resampler, BlockResampler)
    bias = ndtri((1 - np.sign(replicates.deviations).mean()) / 2)
    acceleration = replicates.resampler.acceleration(replicates.influence())
    asked = bias + ndtri(tails(request.two_sided_level))
    if not np.isfinite(bias) or (acceleration * asked).max() >= 1:
        return _fall_back(replicates, request, "The replicates are too lopsided for BCa")

    def limit(probabilities: Array) -> Array:
        shifted = bias + ndtri(probabilities)
        stretch = np.maximum(1 - acceleration * shifted, 1e-9)
        return replicates.estimate + quantiles(replicates.ordered, ndtr(bias + shifted / stretch))

    return limit


def studentized(replicates: Replicates, request: Request) -> Limit:
    """The equal-tailed bootstrap-t of Peifer and others (2005)."""
    return _bootstrap_t(replicates, request, LINEAR, symmetric=False)


def symmetric_t(replicates: Replicates, request: Request) -> Limit:
    """The bootstrap-t from |t|, on the log scale for a variance and on Fisher's z for a correlation.

    One limit alone comes from t with its sign, since |t| gets right only the sum of the two tails.
    """
    scale = replicates.sample.statistic.scale
    return _bootstrap_t(replicates, request, scale, symmetric=not request.one_sided)


def _bootstrap_t(replicates: Replicates, request: Request, scale: Scale, *, symmetric: bool) -> Limit:
    t, estimate = replicates.draws.t_values(scale), np.float64(replicates.estimate)
    t = t[np.isfinite(t)]
    with np.errstate(divide="ignore", invalid="ignore"):
        error = replicates.own_error() * scale.slope(estimate)
    lost = len(replicates.deviations) - len(t)
    if lost > len(t) or len(t) < 2 or not 0 < error < np.inf:
        return _fall_back(replicates, request, "Too many resamples have no standard error of their own")
    if lost > len(t) * request.tail / 5:
        replicates.warnings.append(
            Caution(
                f"{lost:,} resamples do not vary from block to block, so their studentised value is "
                "undefined and they are left out. The interval may be too narrow.",
                "undefined_resamples",
            )
        )
    ordered = np.sort(np.abs(t) if symmetric else t)

    def limit(probabilities: Array) -> Array:
        if symmetric:
            critical = np.sign(probabilities - 0.5) * quantiles(ordered, np.abs(2 * probabilities - 1))
        else:
            critical = -quantiles(ordered, 1 - probabilities)
        return scale.back(scale.forward(estimate) + critical * error)

    return limit


def _fall_back(replicates: Replicates, request: Request, reason: str) -> Limit:
    replicates.warnings.append(Caution(f"{reason}, so this is the percentile interval.", "fallback"))
    replicates.fallback = "percentile"
    return percentile(replicates, request)


LIMITS: dict[str, Callable[[Replicates, Request], Limit]] = {
    "normal": normal,
    "log_normal": log_normal,
    "percentile": percentile,
    "basic": basic,
    "studentized": studentized,
    "symmetric_t": symmetric_t,
    "bca": bca,
}
INTERVALS = (*LIMITS, "calibrated")
