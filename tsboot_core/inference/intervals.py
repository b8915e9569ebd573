"""From replicates to limits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.schemes.base import Draws, Resampler
from tsboot_core.schemes.blocks import BlockResampler
from tsboot_core.statistics.scales import LINEAR, Scale
from tsboot_core.types import Array

Limits = tuple[float, float]


@dataclass(eq=False)
class Replicates:
    """A resampler's draws as an interval sees them, and what went wrong on the way."""

    resampler: Resampler
    draws: Draws
    warnings: list[Caution] = field(default_factory=list)
    # The interval that stood in for one that could not be formed.
    fallback: str | None = None

    @property
    def estimate(self) -> float:
        return self.resampler.sample.estimate

    @cached_property
    def deviations(self) -> Array:
        """The replicates' errors, without those for which the statistic is undefined."""
        deviations = self.draws.deviations()
        defined = np.isfinite(deviations)
        lost, name = int(np.count_nonzero(~defined)), self.resampler.sample.statistic.describe()
        if lost > len(defined) / 2 or len(defined) - lost < 2:
            raise InputError(
                f"The {name} is undefined for {lost:,} of {len(defined):,} resamples: the series varies too "
                "little. Use longer blocks, a longer series or another statistic."
            )
        if lost:
            self.warnings.append(
                Caution(
                    f"The {name} is undefined for {lost:,} of {len(defined):,} resamples, which are left "
                    "out. The interval may be too narrow.",
                    "undefined_resamples",
                )
            )
        return deviations[defined]

    @cached_property
    def standard_error(self) -> float:
        if self.resampler.spread_about_estimate:
            return float(np.sqrt(np.mean(self.deviations**2)))
        return float(self.deviations.std(ddof=1))


def tails(level: float) -> list[float]:
    return [(1 - level) / 2, (1 + level) / 2]


def normal(replicates: Replicates, level: float) -> Limits:
    margin = ndtri((1 + level) / 2) * replicates.standard_error
    return replicates.estimate - margin, replicates.estimate + margin


def log_normal(replicates: Replicates, level: float) -> Limits:
    """Normal for the logarithm of the estimate, by the delta method."""
    estimate = replicates.estimate
    exponent = ndtri((1 + level) / 2) * replicates.standard_error / estimate if estimate > 0 else np.inf
    if exponent > 50:
        raise InputError(
            f"A log-normal interval needs an estimate clearly above zero, and this one is {estimate:.4g}. "
            "Choose another interval."
        )
    return estimate * np.exp(-exponent), estimate * np.exp(exponent)


def percentile(replicates: Replicates, level: float) -> Limits:
    low, high = np.quantile(replicates.deviations, tails(level))
    return replicates.estimate + low, replicates.estimate + high


def basic(replicates: Replicates, level: float) -> Limits:
    """The hybrid interval: the estimate less the quantiles of its error."""
    low, high = np.quantile(replicates.deviations, tails(level))
    return replicates.estimate - high, replicates.estimate - low


def bca(replicates: Replicates, level: float) -> Limits:
    """Efron's (1987) bias-corrected and accelerated interval. Ties with the estimate count half."""
    assert isinstance(replicates.resampler, BlockResampler)
    bias = ndtri((1 - np.sign(replicates.deviations).mean()) / 2)
    shifted = bias + ndtri(tails(level))
    stretch = 1 - replicates.resampler.acceleration() * shifted if np.isfinite(bias) else np.zeros(1)
    if stretch.min() <= 0:
        return _fall_back(replicates, level, "The replicates are too lopsided for BCa")
    low, high = np.quantile(replicates.deviations, ndtr(bias + shifted / stretch))
    return replicates.estimate + low, replicates.estimate + high


def studentized(replicates: Replicates, level: float) -> Limits:
    """The equal-tailed bootstrap-t of Peifer and others (2005)."""
    return _bootstrap_t(replicates, level, LINEAR, lambda t: np.quantile(t, tails(level)))


def symmetric_t(replicates: Replicates, level: float) -> Limits:
    """The bootstrap-t from |t|, on the log scale for a variance and on Fisher's z for a correlation."""
    scale = replicates.resampler.sample.statistic.scale
    return _bootstrap_t(replicates, level, scale, lambda t: np.quantile(np.abs(t), level) * np.array([-1, 1]))


def _bootstrap_t(
    replicates: Replicates, level: float, scale: Scale, quantiles: Callable[[Array], Array]
) -> Limits:
    t, estimate = replicates.draws.t_values(scale), np.float64(replicates.estimate)
    t = t[np.isfinite(t)]
    with np.errstate(divide="ignore", invalid="ignore"):
        error = replicates.resampler.standard_error() * scale.slope(estimate)
    lost = len(replicates.deviations) - len(t)
    if lost > len(t) or not 0 < error < np.inf:
        return _fall_back(replicates, level, "Too many resamples have no standard error of their own")
    if lost > len(t) * (1 - level) / 10:
        replicates.warnings.append(
            Caution(
                f"{lost:,} resamples do not vary from block to block, so their studentised value is "
                "undefined and they are left out. The interval may be too narrow.",
                "undefined_resamples",
            )
        )
    high, low = scale.back(scale.forward(estimate) - quantiles(t) * error)
    return low, high


def _fall_back(replicates: Replicates, level: float, reason: str) -> Limits:
    replicates.warnings.append(Caution(f"{reason}, so this is the percentile interval.", "fallback"))
    replicates.fallback = "percentile"
    return percentile(replicates, level)


LIMITS: dict[str, Callable[[Replicates, float], Limits]] = {
    "normal": normal,
    "log_normal": log_normal,
    "percentile": percentile,
    "basic": basic,
    "studentized": studentized,
    "symmetric_t": symmetric_t,
    "bca": bca,
}
INTERVALS = (*LIMITS, "calibrated")
