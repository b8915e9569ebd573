"""Where weights and residuals become a sampling distribution, by the default or by a named scheme."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from tsboot_core.batches import run_batches
from tsboot_core.dependence.long_memory import Allowance
from tsboot_core.inference.cautions import model_warnings, tail_warnings
from tsboot_core.inference.combining import Transformed
from tsboot_core.inference.default.automatic import Automatic, scheme_or_default
from tsboot_core.inference.distribution import SamplingDistribution, StudentT, Tabulated, quantiles
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.inference.narrowness import is_suspect, too_narrow
from tsboot_core.inference.request import Request
from tsboot_core.schemes.base import Resampler, Scheme
from tsboot_core.schemes.models import ModelResampler, NumericModel
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, Sample
from tsboot_core.types import Array

_FEWEST_PIVOTS = 10


def automatic(noise: Noise, weights: Array, estimate: float = 0.0, memory: str = "short") -> StudentT:
    """The default's distribution for an ``estimate`` that is the sum of weights × data.

    The checks that choose a model and its warnings call this too, with a short ``memory``.
    """
    if noise.fit.is_exact:
        return StudentT.of(estimate, 0.0, Allowance(max(noise.fit.n - noise.fit.rank, 1)))
    error = noise.sum_of(weights)
    # Noise that was taken for a random walk has been allowed more than any long memory.
    allowance = error.allowance(memory if error.fit is noise.fit else "short")
    return StudentT.of(estimate, error.standard_error, allowance)


def p_value_of(noise: Noise, column: int) -> float:
    """For a column of the fit having no effect, by the default with short memory."""
    weights = noise.fit.weights[column]
    return automatic(noise, weights, noise.fit.coefficients[column]).p_value(0) if weights.any() else 1.0


class LinearMethod:
    """The checked settings of one call. A named scheme keeps the length or order that it first chose."""

    def __init__(self, scheme: Any, request: Request) -> None:
        self.scheme: Scheme = scheme_or_default(scheme)
        self.given_scheme, self.request, self.level = self.scheme, request, request.level
        self._done, self._expected = 0, 1

    @property
    def memory(self) -> str:
        return getattr(self.scheme, "memory", "short")

    def expect(self, distributions: int) -> None:
        """How many will be asked for, so that progress runs from 0 to 1 once."""
        self._expected = distributions
        self.request.report(0.0)

    def next_part(self) -> Request:
        self._done += 1
        return self.request.part(self._done - 1, self._expected)

    def distribution(self, noise: Noise, weights: Array, estimate: float = 0.0) -> SamplingDistribution:
        request, found = self.next_part(), None
        if not isinstance(self.scheme, Automatic) and not noise.fit.is_exact:
            found = self._resampled(noise, weights, float(estimate), request)
            if estimate:
                found = self.beside_the_default(found, noise, weights)
        request.report(1.0)
        return found or automatic(noise, weights, estimate, self.memory)

    def beside_the_default(
        self, found: SamplingDistribution, noise: Noise, weights: Array, factor: float = 1.0
    ) -> SamplingDistribution:
        """With a warning if a named scheme is too narrow. The sum's error times ``factor`` is that found."""
        if isinstance(self.scheme, Automatic) or noise.fit.is_exact:
            return found
        terms = factor * noise.fit.n * np.sqrt(np.mean(weights**2)) * noise.fit.residuals
        if not is_suspect(terms, found.standard_error or 0.0):
            return found
        default = Transformed.affine(automatic(noise, weights, memory="auto"), found.estimate, factor)
        return replace(found, cautions=(*found.cautions, *too_narrow(found, default, self.request)))

    def sentence(self, noise: Noise, distribution: SamplingDistribution) -> str:
        """How it was found."""
        if noise.fit.is_exact:
            return "The fit is exact, so there is no noise to measure."
        if isinstance(self.scheme, NumericModel):
            return f"New residuals were drawn from {self.scheme.describe()}, for a symmetric interval."
        if not isinstance(self.scheme, Automatic):
            return f"The interval is symmetric, from the weighted residuals in {self.scheme.describe()}."
        source = "steps of the residuals, which wander" if noise.unit_root.found else "residuals"
        allowance = distribution.allowance
        assert allowance is not None
        return (
            "The standard error allows for memory and for changing spread, by autoregressions of the "
            f"{source}. The interval is Student's, with {allowance.short_freedom:,.0f} degrees of "
            f"freedom.{allowance.sentence(self.request.two_sided_level)}"
        )

    def _resampled(
        self, noise: Noise, weights: Array, estimate: float, request: Request
    ) -> SamplingDistribution:
        """A model draws new residuals (Bühlmann 1998). Other schemes draw residuals with their weights, which
        to first order is drawing the rows themselves (Künsch 1989, Fitzenberger 1998)."""
        fit, modelled = noise.fit, isinstance(self.scheme, NumericModel)
        terms = noise.residuals if modelled else fit.n * weights * fit.residuals
        unit = float(terms.std())
        if not unit:
            return StudentT.of(estimate, 0.0, Allowance(1.0))
        resampler = self.scheme.fit(Sample(Series(terms / unit), Mean(), terms / unit))
        self.scheme = resampler.scheme
        if isinstance(resampler, ModelResampler):
            error, pivots = _from_model(resampler, noise.spacing.weights(weights), request)
        else:
            error, pivots = _from_terms(resampler, request)
        margins = unit * error * np.sort(np.append(0.0, np.abs(pivots)))
        few = tail_warnings(len(pivots), request.two_sided_level)
        return Tabulated.of(
            lambda p: estimate + np.sign(p - 0.5) * quantiles(margins, np.abs(2 * p - 1)),
            request,
            len(pivots),
            estimate=estimate,
            standard_error=unit * error,
            cautions=(*resampler.warnings, *model_warnings(resampler), *few),
        )


def _from_model(resampler: ModelResampler, weights: Array, request: Request) -> tuple[float, Array]:
    settings = request.seed, request.n_resamples, resampler.cells
    parts = run_batches(lambda batch: resampler.series(batch) @ weights, *settings, progress=request.progress)
    sums = np.concatenate(parts)
    return float(sums.std(ddof=1)), (sums - sums.mean()) / (sums.std(ddof=1) or 1)


def _from_terms(resampler: Resampler, request: Request) -> tuple[float, Array]:
    studentise = "symmetric_t" in resampler.scheme.intervals
    draws = resampler.draw(
        request.seed, request.n_resamples, studentise=studentise, progress=request.progress
    )
    deviations = draws.deviations()
    if studentise and np.isfinite(t := draws.t_values()).sum() >= max(len(t) / 2, _FEWEST_PIVOTS):
        return float(resampler.standard_error()), t[np.isfinite(t)]
    error = float(deviations.std(ddof=1))
    return error, deviations / (error or 1)
