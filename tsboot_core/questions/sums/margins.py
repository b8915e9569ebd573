"""Where weights and residuals become a standard error, degrees of freedom and a critical value."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy.special import stdtr, stdtrit

from tsboot_core.batches import run_batches, seed_sequence
from tsboot_core.cautions import Caution
from tsboot_core.dependence.drift import Allowance, SlowDrift
from tsboot_core.inference.cautions import model_warnings, tail_warnings
from tsboot_core.inference.default.automatic import Automatic, scheme_or_default
from tsboot_core.questions.sums.noise import Noise
from tsboot_core.schemes.base import Resampler, Scheme
from tsboot_core.schemes.models import ModelResampler, NumericModel
from tsboot_core.series.checks import checked_level, checked_resamples
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Sample
from tsboot_core.types import Array, Progress, Seed

_FEWEST_DEGREES = 2.0
_FEWEST_PIVOTS = 10


@dataclass(frozen=True, eq=False)
class Margin:
    """How far an estimate may lie from the truth, alike on both sides.

    In standard errors it follows Student's t or, for a named scheme, the sorted sizes in ``pivots``.
    """

    standard_error: float
    degrees_of_freedom: float | None
    pivots: Array | None = None
    cautions: tuple[Caution, ...] = ()
    allowance: Allowance | None = field(default=None, kw_only=True)

    @property
    def short(self) -> Margin:
        """The same without the allowance for slow drift."""
        return self

    def drift(self, estimate: float, level: float) -> SlowDrift | None:
        """What the allowance did to the interval about ``estimate``."""
        if self.allowance is None or self.allowance.probability is None:
            return None
        short = self.short.reach(level)
        widening = self.reach(level) / short if short else 1.0
        return SlowDrift(self.allowance.probability, widening, estimate - short, estimate + short)

    def reach(self, level: float) -> float:
        """Half the length of the interval."""
        if self.pivots is not None:
            return self.standard_error * float(np.quantile(np.append(0.0, self.pivots), level))
        return self.standard_error * float(stdtrit(self.degrees_of_freedom, (1 + level) / 2))

    def p_value(self, distance: float) -> float:
        """1 less the level at which the interval reaches just this far."""
        if not self.standard_error:
            return float(distance == 0)
        size = abs(distance) / self.standard_error
        if self.pivots is not None:
            # Resamples cannot show a chance smaller than that of one of them.
            shares = np.linspace(1, 0, len(self.pivots) + 1)
            return max(
                float(np.interp(size, np.append(0.0, self.pivots), shares)), 1 / (len(self.pivots) + 1)
            )
        return float(2 * stdtr(self.degrees_of_freedom, -size))

    def scaled(self, factor: float) -> Margin:
        """The same in other units."""
        return replace(self, standard_error=self.standard_error * abs(factor))


@dataclass(frozen=True, eq=False, kw_only=True)
class DriftMargin(Margin):
    """A margin whose standard error and reach are those of short memory, times the ``allowance``."""

    allowance: Allowance = field()

    @property
    def short(self) -> Margin:
        return Margin(self.standard_error / self.allowance.error_factor, self.allowance.short_freedom)

    def reach(self, level: float) -> float:
        return self.short.reach(level) * float(self.allowance.factor(level))

    def p_value(self, distance: float) -> float:
        if error := self.short.standard_error:
            distance = error * self.allowance.short_reach(abs(distance) / error)
        return self.short.p_value(distance)


def automatic_margin(noise: Noise, weights: Array, memory: str = "short") -> Margin:
    """The default's margin for the sum of weights × data. Degrees of freedom are Satterthwaite's (1946).

    The checks that choose a model and its warnings call this too, with a short ``memory``.
    """
    if noise.fit.is_exact:
        return Margin(0.0, max(noise.fit.n - noise.fit.rank, 1))
    error = noise.sum_of(weights)
    size, freedom = math.sqrt(error.variance.value), max(2 / error.variance.noise, _FEWEST_DEGREES)
    # Noise that was taken for a random walk has been allowed more than any slow drift.
    if memory == "short" or error.fit is not noise.fit:
        return Margin(size, freedom)
    allowance = error.allowance(freedom, memory)
    return DriftMargin(
        size * allowance.error_factor,
        allowance.degrees_of_freedom,
        cautions=tuple(allowance.cautions()),
        allowance=allowance,
    )


class SumMethod:
    """The checked settings of one call. A named scheme keeps the length or order that it first chose."""

    def __init__(
        self, scheme: Any, confidence_level: float, n_resamples: int, rng: Seed, progress: Progress | None
    ) -> None:
        self.scheme: Scheme = scheme_or_default(scheme)
        self.level, self._n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
        self._seed, self._progress = seed_sequence(rng), progress
        self._done, self._expected = 0, 1

    def expect(self, margins: int) -> None:
        """How many margins will be asked for, so that progress runs from 0 to 1 once."""
        self._expected = margins
        self._report(0.0)

    def finish(self) -> None:
        if self._progress:
            self._progress(1.0)

    def _report(self, share: float) -> None:
        if self._progress:
            self._progress(min((self._done + share) / self._expected, 1.0))

    def margin(self, noise: Noise, weights: Array) -> Margin:
        if isinstance(self.scheme, Automatic):
            margin = automatic_margin(noise, weights, self.scheme.memory)
        elif noise.fit.is_exact:
            margin = automatic_margin(noise, weights)
        else:
            margin = self._resampled(noise, weights)
        self._done += 1
        self._report(0.0)
        return margin

    def sentence(self, noise: Noise, margin: Margin, *, contrast: bool = True) -> str:
        """How the margin was found. Only a ``contrast`` between times can be judged in a random walk."""
        if noise.fit.is_exact:
            return "The fit is exact, so there is no noise to measure."
        if isinstance(self.scheme, NumericModel):
            return f"New residuals were drawn from {self.scheme.describe()}, for a symmetric interval."
        if not isinstance(self.scheme, Automatic):
            return f"The interval is symmetric, from the weighted residuals in {self.scheme.describe()}."
        source = "steps of the residuals, which wander" if noise.unit_root.found and contrast else "residuals"
        return (
            "The standard error allows for memory and for changing spread, by autoregressions of the "
            f"{source}. The interval is Student's, with {margin.short.degrees_of_freedom:,.0f} degrees of "
            f"freedom.{margin.allowance.sentence(self.level) if margin.allowance else ''}"
        )

    def _resampled(self, noise: Noise, weights: Array) -> Margin:
        """A model draws new residuals (Bühlmann 1998). Other schemes draw residuals with their weights, which
        to first order is drawing the rows themselves (Künsch 1989, Fitzenberger 1998)."""
        fit, modelled = noise.fit, isinstance(self.scheme, NumericModel)
        terms = noise.residuals if modelled else fit.n * weights * fit.residuals
        unit = float(terms.std())
        if not unit:
            return Margin(0.0, 1.0)
        resampler = self.scheme.fit(Sample(Series(terms / unit), Mean(), terms / unit))
        self.scheme = resampler.scheme
        if isinstance(resampler, ModelResampler):
            error, pivots = self._from_model(resampler, noise.spacing.weights(weights))
        else:
            error, pivots = self._from_terms(resampler)
        cautions = (*resampler.warnings, *model_warnings(resampler), *tail_warnings(len(pivots), self.level))
        return Margin(unit * error, None, np.sort(np.abs(pivots)), cautions)

    def _from_model(self, resampler: ModelResampler, weights: Array) -> tuple[float, Array]:
        parts = run_batches(
            lambda batch: resampler.series(batch) @ weights,
            self._seed,
            self._n_resamples,
            resampler.cells,
            progress=self._report,
        )
        sums = np.concatenate(parts)
        return float(sums.std(ddof=1)), (sums - sums.mean()) / (sums.std(ddof=1) or 1)

    def _from_terms(self, resampler: Resampler) -> tuple[float, Array]:
        studentise = "symmetric_t" in resampler.scheme.intervals
        draws = resampler.draw(self._seed, self._n_resamples, studentise=studentise, progress=self._report)
        deviations = draws.deviations()
        if studentise and np.isfinite(t := draws.t_values()).sum() >= max(len(t) / 2, _FEWEST_PIVOTS):
            return float(resampler.standard_error()), t[np.isfinite(t)]
        error = float(deviations.std(ddof=1))
        return error, deviations / (error or 1)


def ratio_limits(
    top: float, bottom: float, reach_at: Callable[[float], float], reach_of_bottom: float
) -> Array:
    """Fieller's (1954) limits of top ÷ bottom: every ρ for which top − ρ × bottom could be zero.

    ``reach_at(ρ)`` is the reach of that difference. Its square is nearly quadratic in ρ, and is matched
    exactly at 0, so the ratio is clear of zero just when ``top`` is. The bottom must be clear of zero.
    """
    at_zero, curve = reach_at(0.0) ** 2, reach_of_bottom**2
    near = math.copysign(max(abs(top), math.sqrt(at_zero)), top) / bottom
    if not near:
        return np.zeros(2)
    lean = (at_zero + curve * near**2 - reach_at(near) ** 2) / (2 * near)
    a, b, c = bottom**2 - curve, top * bottom - lean, top**2 - at_zero
    return (b + np.array([-1, 1]) * math.sqrt(max(b * b - a * c, 0.0))) / a
